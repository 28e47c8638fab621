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

_HEADER = struct.Struct("<cQ")
_END_OF_ANSWER = b"\xff"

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

    def ask(self, request: bytes) -> list[str]:
        with self._turn:
            try:
                payload = self._exchange(request)
            except _Died:  # perhaps long ago; a request changes nothing, so it can be sent again
                payload = self._exchange(request)
        return [answer.decode() for answer in payload.split(_END_OF_ANSWER)[:-1]]

    def close(self) -> None:
        with self._turn:
            self._stop()

    def __del__(self) -> None:
        if self._process:
            self._stop()

    def _exchange(self, request: bytes) -> bytes:
        try:
            process = self._process or self._start()
            rest = memoryview(request + b"\n")
            while rest:
                rest = rest[cast(io.FileIO, process.stdin).write(rest) :]
            ok, payload = _receive(process)
        except (OSError, EOFError):
            raise _Died(f"jpserve ended without an answer, with status {self._stop()}") from None
        except BaseException:  # after an interrupt, the next reply would be that to this request
            self._stop()
            raise
        if not ok:
            raise Error(payload.decode(errors="replace"))
        return payload

    def _start(self) -> subprocess.Popen[bytes]:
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
        ok, message = _receive(process)
        if not ok:
            raise Error(message.decode(errors="replace"))
        return process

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


def _receive(process: subprocess.Popen[bytes]) -> tuple[bool, bytes]:
    """Read a reply, most often in one call. Nothing follows it in the pipe."""
    pipe = cast(io.FileIO, process.stdout)
    start = b""
    while len(start) < _HEADER.size:
        start += _read(pipe)
    status, size = _HEADER.unpack_from(start)
    parts = [start[_HEADER.size :]]
    missing = size - len(parts[0])
    while missing > 0:
        parts.append(_read(pipe))
        missing -= len(parts[-1])
    return status == b"+", b"".join(parts)


def _read(pipe: io.FileIO) -> bytes:
    if data := pipe.read(1 << 16):
        return data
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
