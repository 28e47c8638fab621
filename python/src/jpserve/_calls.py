"""The calls that a converter and a client have in common."""

from __future__ import annotations

import json
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, SupportsIndex, overload

from ._types import Error, Options, Result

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

    @abstractmethod
    def _phonemes(self, texts: list[str], options: Options) -> list[str]: ...

    @abstractmethod
    def _results(self, texts: list[str], options: Options) -> list[Result]: ...


def _plain(value: object) -> object:
    """Convert what json does not know: any mapping, and NumPy's integers."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, SupportsIndex):
        return operator.index(value)
    raise TypeError(f"jpserve cannot take a {type(value).__name__}")


_to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_plain).encode


def encode(request: Mapping[str, object]) -> bytes:
    """Return a request as one line of JSON, without its end."""
    try:
        return _to_json(request).encode()
    except UnicodeEncodeError as e:
        place = e.object[max(0, e.start - 20) : e.end]
        raise Error(f"U+{ord(e.object[e.start]):04X} is half of a surrogate pair, at the end of {place!r}") from None
