"""The calls that a converter and a client have in common."""

from __future__ import annotations

import codecs
import json
import operator
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Literal, SupportsIndex, overload

from ._types import Chunk, Error, Options, Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Calls(ABC):
    # A str is also an iterable of str, and the first overload that fits wins.
    @overload
    def convert(self, text: str, *, detail: Literal[False] = False, **options: Unpack[Options]) -> str: ...  # type: ignore[overload-overlap]
    @overload
    def convert(self, text: str, *, detail: Literal[True], **options: Unpack[Options]) -> Result: ...  # type: ignore[overload-overlap]
    @overload
    def convert(
        self, text: Iterable[str], *, detail: Literal[False] = False, **options: Unpack[Options]
    ) -> list[str]: ...
    @overload
    def convert(self, text: Iterable[str], *, detail: Literal[True], **options: Unpack[Options]) -> list[Result]: ...

    def convert(
        self, text: str | Iterable[str], *, detail: bool = False, **options: Unpack[Options]
    ) -> str | Result | list[str] | list[Result]:
        """Return the pronunciation of a text, or a list with that of each text.

        With detail, each is a Result, which also has the words, the accent phrases and what was not read.
        """
        texts = [text] if isinstance(text, (str, bytes)) else list(text)
        for item in texts:
            if not isinstance(item, str):
                raise TypeError(f"a text must be a str, not {type(item).__name__}")
        answers = self._results(texts, options) if detail else self._phonemes(texts, options)
        return answers[0] if isinstance(text, str) else answers

    def chunks(self, text: str, **options: Unpack[Options]) -> list[Chunk]:
        """Return the parts of a text that a voice takes one at a time: with max_length alone, as few as fit.

        Without max_length, split is "sentence" by default.
        """
        if not isinstance(text, str):
            raise TypeError(f"a text must be a str, not {type(text).__name__}")
        if not options.get("max_length"):
            options.setdefault("split", "sentence")
        result = self._result(text, options)
        return result.get("chunks", [Chunk(start=0, end=len(text), phonemes=result["phonemes"])])

    @overload
    def stream(
        self, fragments: Iterable[str | bytes], *, detail: Literal[False] = False, **options: Unpack[Options]
    ) -> Iterator[str]: ...
    @overload
    def stream(
        self, fragments: Iterable[str | bytes], *, detail: Literal[True], **options: Unpack[Options]
    ) -> Iterator[Result]: ...

    def stream(
        self, fragments: Iterable[str | bytes], *, detail: bool = False, **options: Unpack[Options]
    ) -> Iterator[str] | Iterator[Result]:
        """Yield the pronunciation of each sentence of a text as soon as its end mark has arrived.

        The fragments, str or UTF-8, may be cut anywhere. With max_length a long sentence gives several
        answers, and with detail each sentence gives one Result.
        """
        options.setdefault("split", "sentence")
        whole = [fragments] if isinstance(fragments, (str, bytes)) else fragments
        results = self._stream(_decoded(whole), options, detail=detail)
        return results if detail else _spoken(results)

    @abstractmethod
    def _result(self, text: str, options: Options) -> Result:
        """Return a result that need not have the words."""

    @abstractmethod
    def _stream(self, fragments: Iterator[str], options: Options, *, detail: bool) -> Iterator[Result]: ...

    @abstractmethod
    def _phonemes(self, texts: list[str], options: Options) -> list[str]: ...

    @abstractmethod
    def _results(self, texts: list[str], options: Options) -> list[Result]: ...


def _decoded(fragments: Iterable[str | bytes]) -> Iterator[str]:
    """Yield the fragments that are not empty, in whole characters, and end the last line."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    last = "\n"
    for fragment in fragments:
        if not isinstance(fragment, (str, bytes)):
            raise TypeError(f"a fragment must be a str or bytes, not {type(fragment).__name__}")
        if text := decoder.decode(fragment) if isinstance(fragment, bytes) else fragment:
            last = text
            yield text
    decoder.decode(b"", final=True)
    if not last.endswith("\n"):
        yield "\n"


def _spoken(results: Iterator[Result]) -> Iterator[str]:
    for result in results:
        if "chunks" in result:
            yield from (chunk["phonemes"] for chunk in result["chunks"] if chunk["phonemes"])
        else:
            yield result["phonemes"]


def _plain(value: object) -> object:
    """Convert what json does not know: any mapping or collection, and NumPy's integers."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, SupportsIndex):
        return operator.index(value)
    if isinstance(value, Collection) and not isinstance(value, (bytes, bytearray)):
        return list(value)
    raise TypeError(f"jpserve cannot take a {type(value).__name__}")


_to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_plain).encode


def encode(value: object) -> bytes:
    """Return a value as one line of JSON, without its end."""
    return utf8(_to_json(value))


def utf8(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError as e:
        place = e.object[max(0, e.start - 20) : e.end]
        raise Error(f"U+{ord(e.object[e.start]):04X} is half of a surrogate pair, at the end of {place!r}") from None
