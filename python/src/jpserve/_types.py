"""The options and results, under the names that the HTTP API gives them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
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
    known: str
    known_words: Collection[str]
    furigana: str
    split: str
    max_length: int
    overrides: Mapping[str, str]


class Unread(TypedDict):
    text: str
    start: int
    end: int


class Alternative(TypedDict):
    reading: str
    pronunciation: str
    confidence: float


class _Read(TypedDict, total=False):
    reading: str


class FuriganaPart(_Read):
    text: str


class _Described(TypedDict, total=False):
    alternatives: list[Alternative]
    lemma: str
    lemma_reading: str
    accent: int
    furigana: list[FuriganaPart]


class Word(_Described):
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


class Chunk(TypedDict):
    start: int
    end: int
    phonemes: str


class _Chunked(TypedDict, total=False):
    chunks: list[Chunk]


class Result(_Chunked):
    phonemes: str
    unread: list[Unread]
    words: list[Word]
    accent_phrases: list[AccentPhrase]


class WordOptions(TypedDict, total=False):
    word_type: str
    priority: int


class UserWord(TypedDict):
    """A word of the service's user dictionary, as VOICEVOX exports it."""

    surface: str
    priority: int
    context_id: int
    part_of_speech: str
    part_of_speech_detail_1: str
    part_of_speech_detail_2: str
    part_of_speech_detail_3: str
    inflectional_type: str
    inflectional_form: str
    stem: str
    yomi: str
    pronunciation: str
    accent_type: int
    mora_count: int
    accent_associative_rule: str
