"""The keyword arguments that pyopenjtalk-plus adds to pyopenjtalk's text functions."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypedDict, get_args

if TYPE_CHECKING:
    from .pyopenjtalk import Feature, OpenJTalk

NormalizeMode = Literal["None", "NFC", "NFKC"]
IuPronunciation = Literal["Iu", "Yuu", "KanjiIu", "KanjiYuu", "YuuBase", "KanjiYuuBase"]


class Keywords(TypedDict, total=False):
    """The fields of Settings, as a caller gives them."""

    jtalk: OpenJTalk | None
    normalize_mode: NormalizeMode
    iu_pronunciation: IuPronunciation | None
    use_read_as_pron: bool
    revert_long_vowels: bool
    revert_yotsugana: bool
    use_vanilla: bool
    use_tsqyomi: bool
    use_sudachi_kanji_yomi: bool
    predict_nani: bool


@dataclass(frozen=True)
class Settings:
    """What the keyword arguments ask for."""

    jtalk: OpenJTalk | None = None
    normalize_mode: NormalizeMode = "None"
    iu_pronunciation: IuPronunciation | None = None
    use_read_as_pron: bool = False
    revert_long_vowels: bool = False
    revert_yotsugana: bool = False
    # These choose among its ways to mend readings. jpserve has one reader, which is always on.
    use_vanilla: bool = False
    use_tsqyomi: bool = False
    use_sudachi_kanji_yomi: bool = True
    predict_nani: bool = True

    def __post_init__(self) -> None:
        for name, value, values in (
            ("normalize_mode", self.normalize_mode, get_args(NormalizeMode)),
            ("iu_pronunciation", self.iu_pronunciation, (None, *get_args(IuPronunciation))),
        ):
            if value not in values:
                raise ValueError(f"{name} must be one of {values}, not {value!r}")

    @property
    def respells(self) -> bool:
        return bool(self.iu_pronunciation or self.use_read_as_pron or self.revert_long_vowels or self.revert_yotsugana)

    def normalized(self, text: str) -> str:
        return text if self.normalize_mode == "None" else unicodedata.normalize(self.normalize_mode, text)

    def respell(self, word: Feature) -> None:
        """Change the pron of a word that is spoken."""
        if self.use_read_as_pron:
            word["pron"] = word["read"]
            return
        reverted = set()
        if self.revert_long_vowels and "ー" not in word["string"]:
            reverted |= {"ー" + vowel for vowel in "アイウエオ"}
        if self.revert_yotsugana:
            reverted |= {"ズヅ", "ジヂ"}
        if len(word["pron"].replace("’", "")) == len(word["read"]):
            spelled = iter(word["read"])
            pairs = (kana if kana == "’" else kana + next(spelled) for kana in word["pron"])
            word["pron"] = "".join(pair[-1] if pair in reverted else pair[0] for pair in pairs)
        if self.iu_pronunciation:
            word["pron"] = _with_iu(word, self.iu_pronunciation)


# 言う, alone or at the end of そういう, という and the like. In kana, only this form can be told from 行く and いい.
_IU = re.compile("(?:^|[とてそこどあ]う?|ああ)いう$|[言云謂]う$")
_IU_INFLECTED = re.compile("[言云謂][わいえおっ]")


def _with_iu(word: Feature, mode: IuPronunciation) -> str:
    text, pron = word["string"], word["pron"]
    if mode.startswith("Kanji") and not re.search("[言云謂]", text):
        return pron
    if _IU.search(text):
        sound = "イウ" if mode.endswith("Iu") else "ユー" if mode.endswith("Base") else "ユウ"
        return re.sub("[イユ][ウー]$", sound, pron)
    if word["pos"] == "動詞" and _IU_INFLECTED.match(text) and mode.endswith("Yuu"):
        return re.sub("^イ", "ユ", re.sub("^イー", "イイ", pron))
    return pron
