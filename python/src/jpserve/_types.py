"""The options and results, under the names that the HTTP API gives them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypedDict


class Error(RuntimeError):
    """A conversion failed. The message is jpserve's own."""


class Options(TypedDict, total=False):
    format: str
    mode: str
    hints: str
    emoji: str
    markup: str
    urls: str
    overrides: Mapping[str, str]


class Unread(TypedDict):
    text: str
    start: int
    end: int


class Alternative(TypedDict):
    reading: str
    pronunciation: str
    confidence: float


class _Doubted(TypedDict, total=False):
    alternatives: list[Alternative]


class Word(_Doubted):
    surface: str
    start: int
    end: int
    phonemes: str
    reading: str
    pronunciation: str
    pos: str
    source: str
    confidence: float


class Mora(TypedDict):
    text: str
    consonant: str | None
    consonant_length: float | None
    vowel: str
    vowel_length: float
    pitch: float


class AccentPhrase(TypedDict):
    moras: list[Mora]
    accent: int
    pause_mora: Mora | None
    is_interrogative: bool


class Result(TypedDict):
    phonemes: str
    unread: list[Unread]
    words: list[Word]
    accent_phrases: list[AccentPhrase]
