"""Conversion on this machine."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Literal

from ._calls import Calls, encode
from ._coprocess import Coprocess
from ._types import Options, Result


class Converter(Calls):
    """Converts with dictionaries of your own, in any format that `jpserve --trie` takes; a later one wins.

    Its process starts on first use and reads the files then. Threads and forked children may share a converter,
    and it can be pickled.
    """

    def __init__(
        self,
        dictionaries: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] = (),
        *,
        cache_dir: str | os.PathLike[str] | None = None,
    ) -> None:
        if isinstance(dictionaries, (str, os.PathLike)):
            dictionaries = [dictionaries]
        self._dictionaries = [Path(path).absolute() for path in dictionaries]
        self._cache_dir = None if cache_dir is None else Path(cache_dir).absolute()
        flags = [f"--trie={path}" for path in self._dictionaries]
        if self._cache_dir:
            flags.append(f"--cache-dir={self._cache_dir}")
        self._coprocess = Coprocess(flags)

    def close(self) -> None:
        """End the process. A later call starts another, which reads the dictionaries again."""
        self._coprocess.close()

    def __enter__(self) -> Converter:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[partial[Converter], tuple[()]]:
        return partial(Converter, self._dictionaries, cache_dir=self._cache_dir), ()

    def _ask(self, want: Literal["phonemes", "result", "features", "labels"], **request: object) -> list[str]:
        return self._coprocess.ask(encode({"want": want, **request}))

    def _phonemes(self, texts: list[str], options: Options) -> list[str]:
        return self._ask("phonemes", texts=texts, options=options)

    def _results(self, texts: list[str], options: Options) -> list[Result]:
        return [json.loads(answer) for answer in self._ask("result", texts=texts, options=options)]


shared = Converter()
