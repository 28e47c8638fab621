"""Write votes.tsv: what three independent readers make of the unlabelled corpora.

    votes.py DIR --jpserve PATH

DIR holds the corpora of corpora.py. The readers are Sudachi, MeCab with IPADIC, and the build of
jpserve that docs/maintainers/training.md names. A row is a line's id and then three fields for
each piece of its text, in order:

    text   the piece
    vote   its reading in katakana, if the three agree and jpserve is sure; empty for kana, signs and
           numbers; or else "?" and the readings of jpserve, Sudachi and MeCab and the tenths of
           jpserve's confidence, with "/" between them
    word   if Sudachi and MeCab both have the piece as one word: its class, or "word" where they
           differ on that. "words" if they only share its two borders. Otherwise empty
"""

import argparse
import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import IO, NamedTuple

from sudachipy import Dictionary, SplitMode

SURE = 0.9
KANJI = re.compile("[㐀-鿿々〆ヶ]")
NOT_LEXICAL = re.compile("[0-9０-９A-Za-zＡ-Ｚａ-ｚ]")
KATAKANA = {c: c + 0x60 for c in range(0x3041, 0x3097)}
# Spellings of one sound, and a reading that a dictionary prefers and speakers do not.
FOLDS = {"ヅ": "ズ", "ヂ": "ジ", "ワタクシ": "ワタシ"}
# The class of a part of speech is that of its longest prefix here. Both tag sets are in one table.
CLASSES = {
    "名詞": "content", "代名詞": "content", "形状詞": "content", "副詞": "content", "連体詞": "content",
    "接続詞": "content", "名詞,数": "numeral", "名詞,数詞": "numeral", "名詞,固有名詞": "proper",
    "名詞,固有名詞,人名": "person", "名詞,接尾": "suffix", "接尾辞": "suffix", "接頭詞": "prefix",
    "接頭辞": "prefix", "動詞": "verb", "形容詞": "adjective", "助詞": "function", "助動詞": "function",
    "感動詞": "interjection",
}  # fmt: skip
# Where the two divide one of these from its ending in different ways, the lexicon does as MeCab does.
GRAMMATICAL = {"verb", "adjective", "function"}


class Word(NamedTuple):
    end: int  # in code points
    reading: str
    tag: str  # its class; from jpserve, its source
    confidence: float = 1


def class_of(pos: list[str]) -> str:
    return next((CLASSES[p] for n in (3, 2, 1) if (p := ",".join(pos[:n])) in CLASSES), "word")


def sudachi(lines: list[str]) -> Iterator[list[Word]]:
    tokenizer = Dictionary().create(SplitMode.C)
    classes: dict[int, str] = {}
    for line in lines:
        words = []
        for m in tokenizer.tokenize(line):
            if (pos := m.part_of_speech_id()) not in classes:
                classes[pos] = class_of(list(m.part_of_speech()))
            words.append(Word(m.end(), m.reading_form(), classes[pos]))
        yield words


def output(command: list[str], path: Path) -> IO[str]:
    with path.open() as text:
        out = subprocess.Popen(command, stdin=text, stdout=subprocess.PIPE, encoding="utf-8").stdout
    assert out
    return out


def mecab(path: Path, dictionary: str) -> Iterator[list[Word]]:
    formats = [r"-F%M\v%f[7]\v%F,[0,1,2]\t", r"-U%M\v\v\t", r"-E\n"]
    classes: dict[str, str] = {}
    for row in output(["mecab", "-d", dictionary, "-b", "100000", *formats], path):
        words, end = [], 0
        for field in row.split("\t")[:-1]:
            surface, reading, pos = field.split("\v")
            if pos not in classes:
                classes[pos] = class_of(pos.split(","))
            end += len(surface)
            words.append(Word(end, reading, classes[pos]))
        yield words


def jpserve(path: Path, program: str) -> Iterator[list[Word]]:
    for row in output([program, "phonemes", "--format", "kana", "--json"], path):
        words = json.loads(row)["words"]
        yield [Word(w["end"], w["reading"].translate(KATAKANA), w["source"], w["confidence"]) for w in words]


def cut(words: list[Word], borders: list[int]) -> Iterator[list[Word]]:
    """The words between each two borders."""
    at = 0
    for end in borders[1:]:
        first = at
        while at < len(words) and words[at].end <= end:
            at += 1
        yield words[first:at]


def shared(start: int, end: int, *analyses: list[Word]) -> list[int]:
    return sorted(set.intersection(*({w.end for w in words} for words in analyses)) | {start, end})


def reading_of(words: list[Word]) -> str:
    kana = "".join(w.reading for w in words)
    for spelling, folded in FOLDS.items():
        kana = kana.replace(spelling, folded)
    return kana


def agreed(text: str, start: int, end: int, a: list[Word], b: list[Word], read: bool) -> Iterator[str]:
    """The pieces that Sudachi and MeCab share, with MeCab's readings if they are to be read."""
    borders = shared(start, end, a, b)
    for (i, j), x, y in zip(pairwise(borders), cut(a, borders), cut(b, borders), strict=True):
        if len(x) == len(y) == 1:
            y = [y[0]._replace(tag=y[0].tag if x[0].tag == y[0].tag else "word")]
        elif not x or not y or x[0].tag != y[0].tag or y[0].tag not in GRAMMATICAL:
            y = [Word(j, reading_of(y), "words")]
        for (m, n), word in zip(pairwise([i, *(w.end for w in y[:-1]), j]), y, strict=True):
            yield from (text[m:n], reading_of([word]) if read and KANJI.search(text[m:n]) else "", word.tag)


def disputed(text: str, votes: list[str], confidence: float) -> Iterator[str]:
    """A disputed piece, apart from the kana around it that all readings have."""
    kana, head, tail = text.translate(KATAKANA), 0, 0
    given = [v for v in votes if v]
    while not KANJI.match(kana[head]) and all(v[head:].startswith(kana[head]) for v in given):
        head += 1
    while not KANJI.match(kana[-1 - tail]) and all(v.endswith(kana[-1 - tail :]) for v in given):
        tail += 1
    vote = "/".join([v[head : len(v) - tail] for v in votes] + [str(min(int(confidence * 10), 9))])
    for piece in (
        (text[:head], "", ""),
        (text[head : len(text) - tail], "?" + vote, ""),
        (text[len(text) - tail :], "", ""),
    ):
        if piece[0]:
            yield from piece


def pieces(text: str, ours: list[Word], a: list[Word], b: list[Word]) -> Iterator[str]:
    borders = shared(0, len(text), ours, a, b)
    for (i, j), o, x, y in zip(pairwise(borders), cut(ours, borders), cut(a, borders), cut(b, borders), strict=True):
        if not KANJI.search(text[i:j]) or NOT_LEXICAL.search(text[i:j]):
            yield from agreed(text, i, j, x, y, read=False)
            continue
        votes, confidence = [reading_of(w) for w in (o, x, y)], min((w.confidence for w in o), default=0)
        if votes[0] == votes[1] == votes[2] and confidence >= SURE:
            yield from agreed(text, i, j, x, y, read=True)
        elif any(w.tag == "number" for w in o):
            yield from agreed(text, i, j, x, y, read=False)
        else:
            yield from disputed(text[i:j], votes, confidence)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write DIR/votes.tsv from the unlabelled corpora in DIR.")
    parser.add_argument("dir", type=Path)
    parser.add_argument("--jpserve", required=True, help="the build that votes")
    parser.add_argument("--ipadic", default="/var/lib/mecab/dic/ipadic-utf8", help="MeCab's dictionary")
    args = parser.parse_args()
    ids: dict[str, str] = {}  # by text, as a line that is repeated teaches nothing more
    for name in "chat", "plain":
        with (args.dir / f"{name}-unlabelled.tsv").open(encoding="utf-8") as rows:
            for row in rows:
                key, text = row.rstrip("\n").split("\t")
                ids.setdefault(text, key)
    lines = list(ids)
    with tempfile.TemporaryDirectory(dir=args.dir) as scratch:
        path, votes = Path(scratch, "lines.txt"), Path(scratch, "votes.tsv")
        path.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
        with votes.open("w", encoding="utf-8") as out:
            readers = jpserve(path, args.jpserve), sudachi(lines), mecab(path, args.ipadic)
            for text, ours, a, b in zip(lines, *readers, strict=True):
                print(ids[text], *pieces(text, ours, a, b), sep="\t", file=out)
        votes.replace(args.dir / "votes.tsv")


if __name__ == "__main__":
    main()
