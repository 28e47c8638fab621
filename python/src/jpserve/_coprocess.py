"""A `jpserve coprocess` at the end of two pipes. internal/serve/coprocess describes the protocol."""

from __future__ import annotations

import atexit
import io
import os
import struct
import subprocess
import sys
import threading
import weakref
from collections.abc import Sequence
from typing import cast

from . import _programs
from ._types import Error
from ._watch import Watch

_HEADER = struct.Struct("<cQ")
_BETWEEN_FIELDS, _END_OF_REQUEST = b"\xff", b"\xfe"

# Held while pipes are made or closed, so that a fork inherits only pipes that it knows of.
_plumbing = threading.RLock()
_coprocesses: weakref.WeakSet[Coprocess] = weakref.WeakSet()


class Coprocess:
    """Starts on first use, and again after its death or a fork. Threads take turns."""

    def __init__(self, flags: Sequence[str]) -> None:
        self._flags = flags
        self._turn = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        with _plumbing:
            _coprocesses.add(self)

    def ask(self, *fields: bytes) -> list[str]:
        request = _BETWEEN_FIELDS.join(fields) + _END_OF_REQUEST
        with self._turn:
            try:
                return self._exchange(request)
            except _Died:  # perhaps long ago; a request changes nothing, so it can be sent again
                return self._exchange(request)

    def close(self) -> None:
        with self._turn:
            self._stop()

    def __del__(self) -> None:
        if self._process:
            self._stop()

    def _exchange(self, request: bytes) -> list[str]:
        try:
            if not self._process:
                self._start()
            sent = self._requests.write(request)
            while sent < len(request):
                sent += self._requests.write(memoryview(request)[sent:])
            self._watch.wait()
            answers, failure = _receive(self._replies)
        except (OSError, EOFError):
            raise _Died(f"jpserve ended without an answer, with status {self._stop()}") from None
        except BaseException:  # after an interrupt, the next reply would be that to this request
            self._stop()
            raise
        if failure is not None:
            raise Error(failure)
        return answers

    def _start(self) -> None:
        command = [_programs.path("jpserve"), "coprocess", *self._flags]
        # It is kept from the terminal's Ctrl-C, and ends when its input does, however Python ends.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW
        pipe = subprocess.PIPE
        try:
            with _plumbing:
                self._process = process = subprocess.Popen(
                    command, bufsize=0, stdin=pipe, stdout=pipe, start_new_session=True, creationflags=flags
                )
        except OSError as e:
            raise Error(f"jpserve cannot be started: {e}") from e
        # Only the pipes themselves are ever closed: a buffer has a lock, which a fork may leave taken.
        self._requests, replies = cast(io.FileIO, process.stdin), cast(io.FileIO, process.stdout)
        self._replies, self._watch = io.BufferedReader(replies, 1 << 16), Watch(replies)
        _, failure = _receive(self._replies)
        if failure is not None:
            raise Error(failure)

    def _stop(self) -> int | None:
        process = self._detach()
        if not process:
            return None
        process.kill()
        return process.wait()

    def _detach(self) -> subprocess.Popen[bytes] | None:
        with _plumbing:
            process, self._process = self._process, None
            if process and process.stdin and process.stdout:
                process.stdin.close()
                process.stdout.close()
        return process

    def _disown(self) -> None:
        """In a forked child, leave the process to the parent, and the lock to the thread that is gone."""
        self._turn = threading.Lock()
        if process := self._detach():
            process.returncode = 0  # so that Popen neither waits for it nor warns


class _Died(Error):
    pass


def _receive(pipe: io.BufferedIOBase) -> tuple[list[str], str | None]:
    """Read a reply: its answers, or why there are none."""
    answers: list[str] = []
    while len(header := pipe.read(_HEADER.size)) == _HEADER.size:
        kind, size = _HEADER.unpack(header)
        if kind == b".":
            return answers, None
        if len(payload := pipe.read(size)) < size:
            break
        if kind == b"-":
            return [], payload.decode(errors="replace")
        answers.append(payload.decode())
    raise EOFError


def _after_fork_in_child() -> None:
    global _plumbing
    _plumbing = threading.RLock()
    for coprocess in _coprocesses:
        coprocess._disown()


@atexit.register
def _stop_idle() -> None:
    for coprocess in list(_coprocesses):
        if coprocess._turn.acquire(blocking=False):
            coprocess._stop()
            coprocess._turn.release()


if sys.platform != "win32":
    os.register_at_fork(
        before=lambda: _plumbing.acquire(),
        after_in_parent=lambda: _plumbing.release(),
        after_in_child=_after_fork_in_child,
    )
