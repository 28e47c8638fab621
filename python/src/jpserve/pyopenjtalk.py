"""The text functions of pyopenjtalk 0.4, answered by jpserve."""

from __future__ import annotations

import json
import os
import shutil
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal, NoReturn, TypedDict, overload

from ._converter import Converter, shared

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


_LABEL_FIELDS = ("pos", "pos_group1", "ctype", "cform", "pron", "acc", "chain_flag")


class OpenJTalk:
    """A front end with a user dictionary of its own. dn_mecab is ignored: the dictionary is built in."""

    def __init__(self, dn_mecab: str | bytes = b"", userdic: str | bytes = b"") -> None:
        self._converter = _opened(os.fsdecode(userdic)) if userdic else shared

    def run_frontend(self, text: str | bytes) -> list[Feature]:
        features: list[Feature] = json.loads(self._converter._ask("features", texts=[_decoded(text)])[0])
        return features

    def make_label(self, features: Iterable[Mapping[str, object]]) -> list[str]:
        words = [{name: word[name] for name in _LABEL_FIELDS} for word in features]
        return _split(self._converter._ask("labels", features=words)[0])

    def g2p(self, text: str | bytes, kana: bool = False, join: bool = True) -> str | list[str]:
        if not kana:
            phones = [label[label.index("-") + 1 : label.index("+")] for label in self._labels(text)[1:-1]]
            return " ".join(phones) if join else phones
        words = [w["pron"].replace("’", "") if w["mora_size"] else w["string"] for w in self.run_frontend(text)]
        return "".join(words) if join else words

    def _labels(self, text: str | bytes) -> list[str]:
        return _split(self._converter._phonemes([_decoded(text)], {"format": "labels"})[0])


def _decoded(text: str | bytes) -> str:
    if not isinstance(text, (str, bytes)):
        raise TypeError(f"a text must be a str, not {type(text).__name__}")
    return text.decode() if isinstance(text, bytes) else text


def _split(labels: str) -> list[str]:
    return labels.split(" ") if labels else []


def _opened(dictionary: str) -> Converter:
    """Return a converter that has read the dictionary, so that a bad one fails now."""
    if not Path(dictionary).exists():
        raise FileNotFoundError(f"no such file or directory: {dictionary}")
    converter = Converter(dictionary)
    converter.convert("")
    return converter


_global = OpenJTalk()


@overload
def g2p(text: str | bytes, kana: bool = False, join: Literal[True] = True) -> str: ...
@overload
def g2p(text: str | bytes, kana: bool = False, *, join: Literal[False]) -> list[str]: ...
@overload
def g2p(text: str | bytes, kana: bool = False, join: bool = True) -> str | list[str]: ...


def g2p(text: str | bytes, kana: bool = False, join: bool = True) -> str | list[str]:
    """Return the phones of text, or its katakana; with join=False, as a list."""
    return _global.g2p(text, kana, join)


def extract_fullcontext(text: str | bytes, run_marine: bool = False) -> list[str]:
    """Return the full-context labels of text."""
    if run_marine:
        estimate_accent([])
    return _global._labels(text)


def run_frontend(text: str | bytes, run_marine: bool = False) -> list[Feature]:
    """Return the words of text, which may be edited and given to make_label."""
    if run_marine:
        estimate_accent([])
    return _global.run_frontend(text)


def make_label(njd_features: Iterable[Mapping[str, object]]) -> list[str]:
    """Return the full-context labels of the words."""
    return _global.make_label(njd_features)


def mecab_dict_index(path: str, out_path: str, dn_mecab: str | None = None) -> None:
    """Check the CSV at path and copy it to out_path: jpserve reads it as it is."""
    _opened(path).close()
    partial = Path(f"{out_path}.{os.getpid()}.partial")
    try:
        shutil.copyfile(path, partial)
        partial.replace(out_path)
    finally:
        partial.unlink(missing_ok=True)


def update_global_jtalk_with_user_dict(path: str) -> None:
    """Use the dictionary at path, from mecab_dict_index or in any format that `jpserve --trie` takes."""
    global _global
    _global = OpenJTalk(userdic=os.fspath(path))


def unset_user_dict() -> None:
    """Stop using the user dictionary."""
    global _global
    _global = OpenJTalk()


def estimate_accent(njd_features: Iterable[Mapping[str, object]]) -> NoReturn:
    raise NotImplementedError("jpserve does not run marine: its own accent model is always on")


def tts(*args: object, **kwargs: object) -> NoReturn:
    raise NotImplementedError("jpserve does not synthesise speech: give its labels to a synthesiser")


synthesize = tts


def install() -> None:
    """Make `import pyopenjtalk` give this module. Call it before importing the libraries that do so."""
    sys.modules["pyopenjtalk"] = sys.modules[__name__]
