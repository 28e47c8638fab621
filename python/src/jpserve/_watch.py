"""Waiting for a reply without sleeping. watchedPipe in internal/serve/coprocess is the other end, and says why."""

from __future__ import annotations

import io
import select
import sys
from time import perf_counter

_SECONDS = 200e-6
_MAX_REST = 256  # replies


class Watch:
    def __init__(self, pipe: io.FileIO) -> None:
        self._rest = self._resting = 0  # the replies that did without after the last miss, and those that are yet to
        if sys.platform == "linux":
            self._poller = select.poll()
            self._poller.register(pipe, select.POLLIN)

    def wait(self) -> None:
        """Poll the pipe for a moment, unless that has been in vain of late."""
        if self._resting:
            self._resting -= 1
        elif sys.platform == "linux":
            end = perf_counter() + _SECONDS
            while not self._poller.poll(0) and perf_counter() < end:
                pass
            if perf_counter() < end:
                self._rest //= 2
            else:
                self._rest = self._resting = min(4 * self._rest + 1, _MAX_REST)
