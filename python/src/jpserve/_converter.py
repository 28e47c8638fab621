"""Conversion on this machine."""

from __future__ import annotations

import itertools
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from ._calls import Calls, encode, utf8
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
        self._abandoned: list[int] = []  # streams that the process still holds

    def close(self) -> None:
        """End the process. A later call starts another, which reads the dictionaries again."""
        self._coprocess.close()

    def __enter__(self) -> Converter:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[partial[Converter], tuple[()]]:
        return partial(Converter, self._dictionaries, cache_dir=self._cache_dir), ()

    def _phonemes(self, texts: list[str], options: Options) -> list[str]:
        return self._coprocess.ask(b"phonemes", encode(options), *map(utf8, texts))

    def _results(self, texts: list[str], options: Options) -> list[Result]:
        return [json.loads(answer) for answer in self._coprocess.ask(b"result", encode(options), *map(utf8, texts))]

    def _result(self, text: str, options: Options) -> Result:
        result: Result = json.loads(self._coprocess.ask(b"chunks", encode(options), utf8(text))[0])
        return result

    def _feed(self, options: Mapping[str, object], **fragment: object) -> list[str]:
        return self._coprocess.ask(b"stream", encode(options), encode(fragment))

    def _stream(self, fragments: Iterator[str], options: Options, *, detail: bool) -> Iterator[Result]:
        while self._abandoned:
            with suppress(IndexError):  # another thread took it
                self._feed({}, stream=self._abandoned.pop(), drop=True)
        stream = next(_streams)
        self._feed({**options, "detail": detail}, stream=stream, first=True)
        try:
            for text in fragments:
                yield from map(json.loads, self._feed({}, stream=stream, text=text))
        except BaseException:
            # The garbage collector may get here in the middle of another request, so this cannot be one.
            self._abandoned.append(stream)
            raise
        self._feed({}, stream=stream, last=True)


_streams = itertools.count()
shared = Converter()
