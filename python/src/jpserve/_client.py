"""Conversion by a running service, and its user dictionary."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, TypeVar

from ._calls import Calls, encode
from ._types import Error, Options, Result, UserWord, WordOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

_T = TypeVar("_T")

# A batch stays well within the service's default limits of 1000 texts and 1 MiB.
_BATCH_TEXTS = 1000
_BATCH_CHARACTERS = 100_000


class Client(Calls):
    """Converts by calling the service at url. timeout is in seconds, for each request."""

    def __init__(self, url: str, *, token: str | None = None, timeout: float = 60) -> None:
        if not url.startswith(("http://", "https://")):
            raise ValueError(f"{url!r} does not start with http:// or https://")
        self._url = url.rstrip("/")
        self._token = token
        self._timeout = timeout

    def furigana(self, text: str, **options: Unpack[Options]) -> str:
        """Return a document with furigana added, in the notation of its markup."""
        body = encode({**options, "text": text})
        return self._call("POST", "/furigana", lambda answer: str(json.loads(answer)["text"]), body)

    def words(self) -> dict[str, UserWord]:
        """Return the user dictionary, each word by its UUID. The service must have been started with --user-dict."""
        return self._call("GET", "/user_dict", lambda answer: dict(json.loads(answer)))

    def add_word(self, surface: str, pronunciation: str, accent_type: int, **options: Unpack[WordOptions]) -> str:
        """Add a word, and return its UUID. pronunciation is katakana, and accent_type the nucleus, or 0 for flat."""
        query = _query(surface=surface, pronunciation=pronunciation, accent_type=accent_type, **options)
        return self._call("POST", f"/user_dict_word?{query}", lambda answer: str(json.loads(answer)))

    def update_word(
        self, uuid: str, surface: str, pronunciation: str, accent_type: int, **options: Unpack[WordOptions]
    ) -> None:
        """Replace the word that has a UUID."""
        query = _query(surface=surface, pronunciation=pronunciation, accent_type=accent_type, **options)
        self._call("PUT", f"{_word_route(uuid)}?{query}", bytes)

    def delete_word(self, uuid: str) -> None:
        """Remove the word that has a UUID."""
        self._call("DELETE", _word_route(uuid), bytes)

    def import_words(self, words: Mapping[str, UserWord], *, override: bool) -> None:
        """Add all of words, or none. With override, they replace those that have the same UUIDs."""
        self._call("POST", f"/import_user_dict?{_query(override=override)}", bytes, encode(words))

    def _phonemes(self, texts: list[str], options: Options) -> list[str]:
        return [result["phonemes"] for batch in _batches(texts) for result in self._post(batch, options, detail=False)]

    def _results(self, texts: list[str], options: Options) -> list[Result]:
        return [result for batch in _batches(texts) for result in self._post(batch, options, detail=True)]

    def _result(self, text: str, options: Options) -> Result:
        return self._post([text], options, detail=False)[0]

    def _stream(self, fragments: Iterator[str], options: Options, *, detail: bool) -> Iterator[Result]:
        from ._duplex import stream  # it takes longer to import than the rest of the package

        return stream(self._url + "/phonemes", self._token, self._timeout, fragments, {**options, "detail": detail})

    def _post(self, texts: list[str], options: Options, *, detail: bool) -> list[Result]:
        body = encode({**options, "texts": texts, "detail": detail})
        return self._call("POST", "/phonemes", lambda answer: list(json.loads(answer)["results"]), body)

    def _call(self, method: str, route: str, decode: Callable[[bytes], _T], body: bytes | None = None) -> _T:
        # These take longer to import than the rest of the package.
        from http.client import HTTPException
        from urllib.error import HTTPError
        from urllib.request import Request, urlopen

        url = self._url + route.partition("?")[0]
        request = Request(self._url + route, body, {"Content-Type": "application/json"}, method=method)
        if self._token:
            request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        try:
            try:
                with urlopen(request, timeout=self._timeout) as response:
                    return decode(response.read())
            except HTTPError as refusal:
                with refusal:
                    if refusal.headers.get_content_type() == "application/problem+json":
                        raise Error(json.load(refusal)["detail"]) from refusal
                raise
        except (OSError, HTTPException) as e:
            raise Error(f"{url}: {e}") from e
        except (ValueError, KeyError, TypeError) as e:
            raise Error(f"{url}: the answer is not jpserve's") from e


def _query(**parameters: object) -> str:
    from urllib.parse import urlencode

    return urlencode(parameters, errors="surrogatepass")  # for the service to refuse


def _word_route(uuid: str) -> str:
    from urllib.parse import quote

    return "/user_dict_word/" + quote(uuid, safe="")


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
