"""The text functions of pyopenjtalk 0.4, answered by jpserve."""

from __future__ import annotations

import json
import operator
import os
import shutil
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal, NoReturn, SupportsIndex, TypedDict, Union, overload

from . import _real
from ._calls import encode, utf8
from ._converter import Converter, shared
from ._plus import Keywords, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

__version__ = "0.4.1"  # of the pyopenjtalk whose calls these are; callers test it


class Feature(TypedDict):
    """A word of run_frontend's result."""

    string: str
    pos: str
    pos_group1: str
    pos_group2: str
    pos_group3: str
    ctype: str
    cform: str
    orig: str
    read: str
    pron: str
    acc: int
    mora_size: int
    chain_rule: str
    chain_flag: int


class UserDictionaryEntry(TypedDict):
    """A dictionary as pyopenjtalk-plus may name one. A user's reading is always protected here."""

    dic_path: str
    is_reading_protected: bool


_Path = Union[str, bytes, "os.PathLike[str]"]
_Waveform = tuple[Any, int]  # a NumPy array and its sampling rate

_LABEL_FIELDS = ("pos", "pos_group1", "ctype", "cform", "pron", "acc", "chain_flag")


class OpenJTalk:
    """A front end with a user dictionary of its own. dn_mecab is ignored: the dictionary is built in."""

    def __init__(self, dn_mecab: str | bytes = b"", userdic: _Path | Sequence[_Path] = b"") -> None:
        paths = [userdic] if isinstance(userdic, (str, bytes, os.PathLike)) else userdic
        self._converter = _opened(*map(os.fsdecode, paths)) if userdic else shared

    def run_frontend(self, text: str | bytes) -> list[Feature]:
        features: list[Feature] = json.loads(self._ask(b"features", b"", utf8(_decoded(text))))
        return features

    def make_label(self, features: Iterable[Mapping[str, object]]) -> list[str]:
        words = [{name: _plain(word[name]) for name in _LABEL_FIELDS} for word in features]
        return _split(self._ask(b"labels", b"", encode(words)))

    def g2p(self, text: str | bytes, kana: bool = False, join: bool = True) -> str | list[str]:
        return g2p(text, kana, join, jtalk=self)

    def _labels(self, text: str) -> list[str]:
        return _split(self._ask(b"phonemes", b'{"format":"labels"}', utf8(text)))

    def _ask(self, want: bytes, options: bytes, argument: bytes) -> str:
        return self._converter._coprocess.ask(want, options, argument)[0]


def _plain(value: object) -> object:
    """Return a bool, or an integer of NumPy, as an int."""
    return int(operator.index(value)) if isinstance(value, SupportsIndex) else value


def _decoded(text: str | bytes) -> str:
    if not isinstance(text, (str, bytes)):
        raise TypeError(f"a text must be a str, not {type(text).__name__}")
    return text.decode() if isinstance(text, bytes) else text


def _split(labels: str) -> list[str]:
    return labels.split(" ") if labels else []


def _opened(*dictionaries: str) -> Converter:
    """Return a converter that has read the dictionaries, so that a bad one fails now."""
    for path in dictionaries:
        if not Path(path).exists():
            raise FileNotFoundError(f"no such file or directory: {path}")
    converter = Converter(dictionaries)
    converter.convert("")
    return converter


_global = OpenJTalk()


@overload
def g2p(
    text: str | bytes, kana: bool = ..., join: Literal[True] = ..., *, run_marine: bool = ..., **plus: Unpack[Keywords]
) -> str: ...
@overload
def g2p(
    text: str | bytes, kana: bool = ..., *, join: Literal[False], run_marine: bool = ..., **plus: Unpack[Keywords]
) -> list[str]: ...
@overload
def g2p(
    text: str | bytes, kana: bool = ..., join: bool = ..., *, run_marine: bool = ..., **plus: Unpack[Keywords]
) -> str | list[str]: ...


def g2p(
    text: str | bytes, kana: bool = False, join: bool = True, *, run_marine: bool = False, **plus: Unpack[Keywords]
) -> str | list[str]:
    """Return the phones of text, or its katakana; with join=False, as a list."""
    if kana:
        words = run_frontend(text, run_marine, **plus)
        spoken = [word["pron"].replace("’", "") if word["mora_size"] else word["string"] for word in words]
        return "".join(spoken) if join else spoken
    labels = extract_fullcontext(text, run_marine, **plus)
    phones = [label[label.index("-") + 1 : label.index("+")] for label in labels[1:-1]]
    return " ".join(phones) if join else phones


def extract_fullcontext(text: str | bytes, run_marine: bool = False, **plus: Unpack[Keywords]) -> list[str]:
    """Return the full-context labels of text."""
    if not (run_marine or plus):
        return _global._labels(_decoded(text))
    settings = Settings(**plus)
    if run_marine or settings.respells:
        return make_label(run_frontend(text, run_marine, **plus), jtalk=settings.jtalk)
    return (settings.jtalk or _global)._labels(settings.normalized(_decoded(text)))


def run_frontend(text: str | bytes, run_marine: bool = False, **plus: Unpack[Keywords]) -> list[Feature]:
    """Return the words of text, which may be edited and given to make_label."""
    if run_marine:
        estimate_accent([])
    settings = Settings(**plus)
    words = (settings.jtalk or _global).run_frontend(settings.normalized(_decoded(text)))
    for word in words:
        if settings.respells and word["mora_size"]:
            settings.respell(word)
    return words


def make_label(njd_features: Iterable[Mapping[str, object]], *, jtalk: OpenJTalk | None = None) -> list[str]:
    """Return the full-context labels of the words."""
    return (jtalk or _global).make_label(njd_features)


def mecab_dict_index(path: str, out_path: str, dn_mecab: str | None = None) -> None:
    """Check the CSV at path and copy it to out_path: jpserve reads it as it is."""
    _opened(path).close()
    partial = Path(f"{out_path}.{os.getpid()}.partial")
    try:
        shutil.copyfile(path, partial)
        partial.replace(out_path)
    finally:
        partial.unlink(missing_ok=True)


def update_global_jtalk_with_user_dict(
    path: _Path | Sequence[_Path | UserDictionaryEntry] = (),
    *,
    paths: _Path | Sequence[_Path | UserDictionaryEntry] = (),
) -> None:
    """Use dictionaries from mecab_dict_index, or in any format that `jpserve --trie` takes; a later one wins.

    pyopenjtalk calls the argument path, and pyopenjtalk-plus paths.
    """
    global _global
    given = path or paths
    entries = [given] if isinstance(given, (str, bytes, os.PathLike)) else given
    _global = OpenJTalk(userdic=[entry["dic_path"] if isinstance(entry, dict) else entry for entry in entries])


def unset_user_dict() -> None:
    """Stop using the user dictionary."""
    global _global
    _global = OpenJTalk()


def estimate_accent(njd_features: Iterable[Mapping[str, object]]) -> NoReturn:
    raise NotImplementedError("jpserve does not run marine: its own accent model is always on")


def _synthesiser() -> ModuleType:
    real = _real.module(sys.modules[__name__])
    if real is None:
        raise NotImplementedError("jpserve does not synthesise speech: install pyopenjtalk, and it gets our labels")
    return real


def synthesize(labels: list[str] | tuple[object, list[str]], speed: float = 1.0, half_tone: float = 0.0) -> _Waveform:
    """Have the real pyopenjtalk speak the labels."""
    waveform: _Waveform = _synthesiser().synthesize(labels, speed, half_tone)
    return waveform


def tts(
    text: str | bytes, speed: float = 1.0, half_tone: float = 0.0, run_marine: bool = False, **plus: Unpack[Keywords]
) -> _Waveform:
    """Have the real pyopenjtalk speak text, with jpserve's readings and accents."""
    _synthesiser()
    return synthesize(extract_fullcontext(text, run_marine, **plus), speed, half_tone)


def __getattr__(name: str) -> object:
    """Give the rest of the real pyopenjtalk's synthesiser, and let `import pyopenjtalk.htsengine` find it."""
    found: object = None
    if name == "__path__":
        found = _real.package_path()
    elif name in ("HTSEngine", "DEFAULT_HTS_VOICE", "htsengine"):
        real = _real.module(sys.modules[__name__])
        found = sys.modules.get(f"{_real.NAME}.{name}") or getattr(real, name, None)
    if found is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return found


def install() -> None:
    """Make `import pyopenjtalk` give this module. Call it before importing the libraries that do so."""
    _real.replace(sys.modules[__name__])
