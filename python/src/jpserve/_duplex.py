"""A stream over HTTP, whose answers are read while its text is still being sent. urllib cannot do that."""

from __future__ import annotations

import json
import socket
import threading
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from urllib.parse import urlencode, urlsplit

from ._calls import utf8
from ._types import Error, Result


class _Sender(threading.Thread):
    """Sends the fragments as a chunked body. If taking one fails, it breaks the connection."""

    def __init__(self, connection: socket.socket, fragments: Iterator[str]) -> None:
        super().__init__(daemon=True)
        self._connection, self._fragments = connection, fragments
        self.failure: BaseException | None = None

    def run(self) -> None:
        try:
            for fragment in self._fragments:
                data = utf8(fragment)
                if not self._send(b"%x\r\n%s\r\n" % (len(data), data)):
                    return
            self._send(b"0\r\n\r\n")
        except BaseException as e:
            self.failure = e
            self.hang_up()

    def _send(self, data: bytes) -> bool:
        try:
            self._connection.sendall(data)
        except OSError:  # the reader learns why
            return False
        return True

    def hang_up(self) -> None:
        with suppress(OSError):
            self._connection.shutdown(socket.SHUT_RDWR)


def stream(
    url: str, token: str | None, timeout: float, fragments: Iterator[str], options: Mapping[str, object]
) -> Iterator[Result]:
    if options.get("overrides"):
        raise Error("a stream over HTTP takes no overrides")
    address = urlsplit(url)
    query = {name: _in_query(value) for name, value in options.items() if value}
    connect = HTTPSConnection if address.scheme == "https" else HTTPConnection
    sender = None
    try:
        with closing(connect(address.netloc, timeout=timeout)) as connection:
            connection.putrequest("POST", f"{address.path}?{urlencode(query)}")
            connection.putheader("Content-Type", "text/plain; charset=utf-8")
            connection.putheader("Accept", "application/x-ndjson")
            connection.putheader("Transfer-Encoding", "chunked")
            if token:
                connection.putheader("Authorization", f"Bearer {token}")
            connection.endheaders()
            sender = _Sender(connection.sock, fragments)
            sender.start()
            with connection.getresponse() as response:
                try:
                    if response.headers.get_content_type() == "application/problem+json":
                        raise Error(json.load(response)["detail"])
                    if response.status != 200:
                        raise HTTPException(f"HTTP Error {response.status}: {response.reason}")
                    yield from _results(response)
                finally:
                    sender.hang_up()
    except (OSError, HTTPException) as e:
        raise (sender and sender.failure) or Error(f"{url}: {e}") from e
    except (ValueError, KeyError, TypeError) as e:
        raise (sender and sender.failure) or Error(f"{url}: the answer is not jpserve's") from e


def _in_query(value: object) -> object:
    if isinstance(value, Collection) and not isinstance(value, str):
        return ",".join(value)
    return str(value).lower() if isinstance(value, bool) else value


def _results(response: HTTPResponse) -> Iterator[Result]:
    # Unlike readline, read1 raises if the connection breaks before the last chunk.
    pending = bytearray()
    while data := response.read1():
        pending += data
        if b"\n" in data:
            *lines, pending = pending.split(b"\n")
            for line in lines:
                yield _result(line)
        if pending.startswith(b'{"error"') and pending.endswith(b"}}"):  # the service's last words have no line end
            _result(pending)


def _result(line: bytearray) -> Result:
    answer = json.loads(line)
    if "error" in answer:
        raise Error(answer["error"]["detail"])
    result: Result = answer
    return result
