"""One front end, run in its own environment by peers.py.

peer.py NAME phones|kana|spelled|labels    convert standard input, a line for each line
peer.py NAME time                          print the seconds a call and a list take, for each sentence, and the MB
peer.py NAME start                         convert one sentence
"""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple


class Peer(NamedTuple):
    """A program's calls, with the settings that its makers give as best for each kind of label."""

    labels: Callable[[str], list[str]]
    phones: Callable[[str], str]
    kana: Callable[[str], str]
    spelled: Callable[[str], str] | None = None  # kana with long vowels as they are written
    batch: Callable[[list[str]], object] | None = None


def jpserve() -> Peer:
    from jpserve import convert, pyopenjtalk

    def batch(texts: list[str]) -> object:
        return [labels.split(" ") for labels in convert(texts, format="labels")]

    return Peer(
        pyopenjtalk.extract_fullcontext, partial(convert, format="phones"), partial(convert, format="kana"), batch=batch
    )


def pyopenjtalk() -> Peer:
    from pyopenjtalk import extract_fullcontext, g2p

    return Peer(extract_fullcontext, g2p, partial(g2p, kana=True))


def pyopenjtalk_plus() -> Peer:
    from pyopenjtalk import extract_fullcontext, g2p

    model = bool(os.environ.get("TSQYOMI"))
    if model:
        from pyopenjtalk import tsqyomi

        tsqyomi.load_model()
    return Peer(
        partial(extract_fullcontext, use_tsqyomi=model, iu_pronunciation="YuuBase"),
        partial(g2p, use_tsqyomi=model, iu_pronunciation="YuuBase"),
        partial(g2p, use_tsqyomi=model, iu_pronunciation="YuuBase", kana=True),
        partial(g2p, use_tsqyomi=model, kana=True, revert_long_vowels=True, revert_yotsugana=True),
    )


def haqumei() -> Peer:
    from haqumei import Haqumei, IuPronunciation

    if sys.argv[2] == "spelled":
        h = Haqumei(revert_long_vowels=True, revert_yotsugana=True)
    else:
        h = Haqumei(normalize_iu=IuPronunciation.YuuBase)
    return Peer(
        h.extract_fullcontext_string,
        lambda text: " ".join(h.g2p(text)),
        h.g2k,
        h.g2k,
        h.extract_fullcontext_string_batch,
    )


def jpreprocess() -> Peer:
    import jpreprocess

    dictionary = os.environ.get("JPREPROCESS_DICT")
    j = jpreprocess.JPreprocess(dictionary) if dictionary else jpreprocess.jpreprocess()
    return Peer(j.extract_fullcontext, j.g2p, partial(j.g2p, kana=True))


PEERS = {p.__name__.replace("_", "-"): p for p in (jpserve, pyopenjtalk, pyopenjtalk_plus, haqumei, jpreprocess)}


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def peak_megabytes() -> float:
    """The peak resident memory of this process and its children, on Linux."""
    children = [pid for task in Path("/proc/self/task").iterdir() for pid in (task / "children").read_text().split()]
    status = [line for pid in ["self", *children] for line in Path("/proc", pid, "status").read_text().splitlines()]
    return sum(int(line.split()[1]) for line in status if line.startswith("VmHWM:")) * 1024 / 1e6


def main(name: str, job: str) -> None:
    # Some print to standard output as they load.
    out = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    peer = PEERS[name]()
    peer.labels("今日は何をしますか。")
    texts = [] if job == "start" else sys.stdin.buffer.read().decode().removesuffix("\n").split("\n")
    if job == "time":
        each = seconds(lambda: [len(peer.labels(text)) for text in texts])
        memory = peak_megabytes()
        batch = seconds(partial(peer.batch, texts)) if peer.batch else each
        print(each / len(texts), batch / len(texts), memory, file=out)
    elif job != "start":
        calls: dict[str, Callable[[str], str]] = {
            "phones": peer.phones,
            "kana": peer.kana,
            "spelled": peer.spelled or peer.kana,
            "labels": lambda text: " ".join(peer.labels(text)),
        }
        out.writelines(calls[job](text) + "\n" for text in texts)
    out.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
