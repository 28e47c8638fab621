"""Conversion by a running service."""

from __future__ import annotations

import json
from collections.abc import Iterator

from ._calls import Calls, encode
from ._types import Error, Options, Result

# A batch stays well within the service's default limits of 1000 texts and 1 MiB.
_BATCH_TEXTS = 1000
_BATCH_CHARACTERS = 100_000


class Client(Calls):
    """Converts by calling the service at url. timeout is in seconds, for each request."""

    def __init__(self, url: str, *, token: str | None = None, timeout: float = 60) -> None:
        if not url.startswith(("http://", "https://")):
            raise ValueError(f"{url!r} does not start with http:// or https://")
        self._url = url.rstrip("/") + "/phonemes"
        self._token = token
        self._timeout = timeout

    def _phonemes(self, texts: list[str], options: Options) -> list[str]:
        return [result["phonemes"] for batch in _batches(texts) for result in self._post(batch, options, detail=False)]

    def _results(self, texts: list[str], options: Options) -> list[Result]:
        return [result for batch in _batches(texts) for result in self._post(batch, options, detail=True)]

    def _post(self, texts: list[str], options: Options, *, detail: bool) -> list[Result]:
        # These take longer to import than the rest of the package.
        from http.client import HTTPException
        from urllib.error import HTTPError
        from urllib.request import Request, urlopen

        body = encode({**options, "texts": texts, "detail": detail})
        request = Request(self._url, body, {"Content-Type": "application/json"})
        if self._token:
            request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        try:
            try:
                with urlopen(request, timeout=self._timeout) as response:
                    results: list[Result] = json.load(response)["results"]
                    return results
            except HTTPError as refusal:
                with refusal:
                    if refusal.headers.get_content_type() == "application/problem+json":
                        raise Error(json.load(refusal)["detail"]) from refusal
                raise
        except (OSError, HTTPException) as e:
            raise Error(f"{self._url}: {e}") from e
        except (ValueError, KeyError, TypeError) as e:
            raise Error(f"{self._url}: the answer is not jpserve's") from e


def _batches(texts: list[str]) -> Iterator[list[str]]:
    batch: list[str] = []
    size = 0
    for text in texts:
        if batch and (len(batch) == _BATCH_TEXTS or size + len(text) > _BATCH_CHARACTERS):
            yield batch
            batch, size = [], 0
        batch.append(text)
        size += len(text)
    if batch:
        yield batch
