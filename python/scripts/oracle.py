"""Compare our labels with Open JTalk's, and time the two.

    oracle.py CORPORA

It needs jpserve and pyopenjtalk, and OPEN_JTALK_DICT_DIR naming Debian's dictionary. It fails if any labels differ.
"""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable
from pathlib import Path

import pyopenjtalk as theirs

import jpserve
from jpserve import pyopenjtalk as ours

Words = list[ours.Feature]
MARKS = ("、", "？")


def analysis(words: Words, labels: list[str]) -> object:
    """What both must agree on: the spoken words with their grammar, the phones, and the accent phrases."""
    spoken = [w for w in words if w["pron"] not in MARKS]
    grammar = [(w["pos"], w["pos_group1"], w["ctype"], w["cform"], w["mora_size"]) for w in spoken]
    phrases: list[list[int]] = []  # the morae and the nucleus of each
    for w in spoken:
        if w["chain_flag"] != 1 or not phrases:
            phrases.append([0, w["acc"]])
        phrases[-1][0] += w["mora_size"]
    questions = [sum(w["mora_size"] for w in words[:i]) for i, mark in enumerate(words) if mark["pron"] == "？"]
    phones = [re.split("[-+]", label)[1] for label in labels]
    return grammar, phones, [(morae, nucleus or morae) for morae, nucleus in phrases], questions


def report(name: str, differing: list[str], total: int) -> bool:
    print(f"{name}: {total - len(differing)} of {total} equal", *differing[:5], sep="\n    ")
    return total > 0 and not differing


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def main(corpora: Path) -> bool:
    texts = [line.split("\t")[1] for line in (corpora / "jsut-dev.tsv").read_text("utf-8").splitlines()]
    # These pass every limit on a count, and have questions and lone words.
    extremes = ["猫", "え？", "本当？嘘でしょう？", "ア" * 60, "赤い花が咲いて" * 40, "雨が降り、" * 60, "あーー、ーん"]
    agreed, unequal, from_theirs, from_ours = 0, [], [], []
    for text in texts:
        our_words, our_labels = ours.run_frontend(text), ours.extract_fullcontext(text)
        their_words, their_labels = theirs.run_frontend(text), theirs.extract_fullcontext(text)
        if analysis(our_words, our_labels) == analysis(their_words, their_labels):
            agreed += 1
            if our_labels != their_labels:
                unequal.append(text)
    for text in texts + extremes:
        words = theirs.run_frontend(text)
        if ours.make_label(words) != theirs.make_label(words):
            from_theirs.append(text)
        # Open JTalk has no way to say that a mark brings no pause.
        words = [w for w in ours.run_frontend(text) if (w["pron"], w["chain_flag"]) != ("、", 1)]
        if theirs.make_label(words) != ours.extract_fullcontext(text):
            from_ours.append(text)
    passed = [
        report(f"Sentences, of {len(texts)}, whose words, phones and accents agree", unequal, agreed),
        report("Both programs' labels for Open JTalk's words", from_theirs, len(texts + extremes)),
        report("Both programs' labels for our words", from_ours, len(texts + extremes)),
    ]

    calls: dict[str, Callable[[], object]] = {
        "pyopenjtalk.extract_fullcontext": lambda: [len(theirs.extract_fullcontext(text)) for text in texts],
        "our extract_fullcontext": lambda: [len(ours.extract_fullcontext(text)) for text in texts],
        "our make_label(run_frontend())": lambda: [len(ours.make_label(ours.run_frontend(text))) for text in texts],
        "jpserve.convert of the list": lambda: jpserve.convert(texts, format="labels"),
    }
    rounds = [[seconds(call) for call in calls.values()] for _ in range(5)]
    for name, times in zip(calls, zip(*rounds)):
        print(f"{name}: {1e6 * min(times) / len(texts):.0f} µs a sentence")
    return all(passed)


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) != 2 else not main(Path(sys.argv[1])))
