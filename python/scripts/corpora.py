"""Make the corpus files from clones of their upstream repositories.

    corpora.py CLONES OUT

CLONES holds a git directory for each repository of REPOS, at OWNER+NAME. A hash of each
sentence's id, or of its dialogue's, puts it in `train`, `dev` or neither. Only those two are written.
"""

import hashlib
import io
import json
import re
import subprocess
import sys
import tarfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

REPOS = {
    "bench": ("o24s/japanese-g2p-benchmark", "d53c6ea75dcc"),
    "jsut": ("prj-beatrice/jsut-label", "4e4575949c0b"),
    "jsut-twice": ("Hiroshiba/jsut_hiho", "98e253b244dd"),
    "rohan": ("mmorise/rohan4600", "a1edeed74999"),
    "rohan-accent": ("Hiroshiba/rohan_hiho", "b21d108ae31e"),
    "gsd": ("UniversalDependencies/UD_Japanese-GSD", "7bc20119f476"),
    "wiki": ("ku-nlp/WikipediaAnnotatedCorpus", "7d87af5ebb4d"),
    "anthy": ("akaza-im/akaza", "b7dace72e7ce"),
    "chat": ("nu-dialogue/real-persona-chat", "28d0b6b3865b"),
    "jglue": ("yahoojapan/JGLUE", "6f071c09316b"),
    "pitch": ("mifunetoshiro/kanjium", "d9e26733a2a7"),
}
KANJI = re.compile("[一-鿿]")
KATAKANA = {c: c + 0x60 for c in range(0x3041, 0x3097)}

Row = tuple[str, ...]
Rows = Iterator[tuple[str | None, Row]]  # each with its part: train, dev or neither


class Clones:
    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)

    def git(self, repo: str, verb: str, *paths: str) -> bytes:
        name, commit = REPOS[repo]
        where = self.folder / name.replace("/", "+")
        if not where.exists():
            sys.exit(f"{where} is missing: clone https://github.com/{name} there")
        arguments = [f"{commit}:{paths[0]}"] if verb == "show" else [commit, *paths]
        return subprocess.check_output(["git", "-C", where, verb, *arguments])

    def text(self, repo: str, path: str) -> str:
        return self.git(repo, "show", path).decode("utf-8-sig")

    def lines(self, repo: str, path: str) -> list[str]:
        return [line for line in self.text(repo, path).splitlines() if line.strip()]

    def files(self, repo: str, folder: str) -> Iterator[tuple[str, str]]:
        with tarfile.open(fileobj=io.BytesIO(self.git(repo, "archive", folder))) as tar:
            for member in tar:
                if file := tar.extractfile(member):
                    yield Path(member.name).stem, file.read().decode("utf-8-sig")


def part(ident: str, train: int = 60, dev: int = 15) -> str | None:
    n = int(hashlib.sha256(ident.encode()).hexdigest(), 16) % 100
    return "train" if n < train else "dev" if n < train + dev else None


def jsut(clones: Clones) -> Rows:
    prosody = dict(line.split(": ") for line in clones.lines("jsut", "e2e_symbol/phoneme.yaml"))
    kana = dict(line.split(": ") for line in clones.lines("jsut", "e2e_symbol/katakana.yaml"))
    for r in map(json.loads, clones.lines("bench", "benchmarks/jsut_phoneme.jsonl")):
        i = r["id"]
        yield part(i), (i, r["text"], kana[i], " ".join(r["phonemes"]), prosody[i].replace("-", " "))


def aquestalk(label: str) -> str:
    return label.translate(KATAKANA).replace("ウ゛", "ヴ").replace("|、|", "、").replace("|", "/").replace("?", "")


def jsut_twice(clones: Clones) -> Rows:
    """Two independent labellings of accent. The second is finished for the first 3,000 sentences."""
    labels = clones.lines("jsut-twice", "basic5000_modified_openjtalk.txt")[1:6000:2]
    second = {f"BASIC5000_{n:04}": aquestalk(label) for n, label in enumerate(labels, 1)}
    for where, (ident, text, first, *_) in jsut(clones):
        if ident in second:
            yield where, (ident, text, first, second[ident])


def ruby_corpus(clones: Clones, repo: str, path: str) -> Rows:
    for line in clones.lines(repo, path):
        ident, rest = line.split(":", 1)
        ruby, kana = rest.rsplit(",", 1)
        yield part(ident), (ident, re.sub(r"\([ぁ-ゖァ-ヺー]+\)", "", ruby), kana, ruby)


def rohan(clones: Clones) -> Rows:
    return ruby_corpus(clones, "rohan", "Rohan4600_transcript_utf8.txt")


def rohan_accent(clones: Clones) -> Rows:
    labels = clones.lines("rohan-accent", "rohan4600_memo.txt")[1::2]
    for (where, (ident, text, *_)), label in zip(rohan(clones), labels, strict=True):
        yield where, (ident, text, aquestalk(label))


def gsd(clones: Clones) -> Rows:
    """Fully pronounced sentences, less those with long numbers: the corpus spells them digit by digit."""
    for block in clones.text("gsd", "ja_gsd-ud-dev.conllu").strip().split("\n\n"):
        meta = dict(re.findall(r"^# (\w+) = (.*)$", block, re.M))
        words = [line.split("\t") for line in block.splitlines() if line[0] != "#"]
        pron = [re.findall(r"UnidicInfo=(.*)", w[9])[0].split(",") for w in words]
        if re.search(r"\d[.,]?\d", meta["text"]):
            continue
        if all(
            w[3] == "PUNCT" or (len(p) == 10 and re.fullmatch("[ァ-ヺー]+", p[4]))
            for w, p in zip(words, pron, strict=True)
        ):
            yield (
                "dev",
                (
                    meta["sent_id"],
                    meta["text"],
                    "".join(p[4] for w, p in zip(words, pron, strict=True) if w[3] != "PUNCT"),
                ),
            )


def knp(document: str) -> Iterator[tuple[str, list[list[str]]]]:
    """The sentences of a Kyoto corpus file, each as its id and its words' fields."""
    for block in document.split("EOS\n")[:-1]:
        words = [line.split(" ") for line in block.splitlines() if not re.match(r"# S-ID|[*+] -?\d+[A-Z]", line)]
        yield re.findall(r"S-ID:(\S+)", block)[0], words


def wiki(clones: Clones) -> Rows:
    unfit = set(clones.lines("wiki", "id/inappropriate.id"))
    for name, document in clones.files("wiki", "knp"):
        for ident, words in knp(document) if name not in unfit else ():
            if any(KANJI.search(w[0]) for w in words) and all(
                "/" not in w[0] + w[1] and "\\" not in w[0] for w in words
            ):
                yield "train", (ident, "".join(w[0] for w in words), " ".join(f"{w[0]}/{w[1]}" for w in words))


def anthy(clones: Clones) -> Rows:
    """What people typed into an input method, and the text that they meant."""
    seen: set[str] = set()
    for n in (1, 2, 3, 5):
        for i, line in enumerate(clones.text("anthy", f"akaza-data/anthy-corpus/corpus.{n}.txt").splitlines()):
            if found := re.fullmatch(r"\|(.+)\| \|(.+)\|", line.strip()):
                typed, text = (side.replace("|", "") for side in found.groups())
                if (
                    KANJI.search(text)
                    and not KANJI.search(typed)
                    and not re.search("[0-9０-９A-Za-zＡ-Ｚａ-ｚ~!\t]", line)
                    and text not in seen
                ):
                    seen.add(text)
                    yield part(text, 70, 15), (f"anthy{n}_{i}", text, typed.translate(KATAKANA))


def chat(clones: Clones) -> Rows:
    """Unlabelled lines, divided by dialogue."""
    for name, document in clones.files("chat", "real_persona_chat/dialogues"):
        for i, utterance in enumerate(json.loads(document)["utterances"]):
            yield part(name, 80, 10), (f"chat{name}_{i}", re.sub("[\r\n\t]+", " ", utterance["text"]))


def plain(clones: Clones) -> Rows:
    """Unlabelled captions of photographs and questions of common sense."""
    pairs = map(json.loads, clones.lines("jglue", "datasets/jsts-v1.3/train-v1.3.json"))
    questions = map(json.loads, clones.lines("jglue", "datasets/jcommonsenseqa-v1.3/train-v1.3.json"))
    texts = [r[key] for r in pairs for key in ("sentence1", "sentence2")] + [r["question"] for r in questions]
    for i, text in enumerate(dict.fromkeys(texts)):
        yield "train", (f"plain{i}", re.sub("[\r\n\t]+", " ", text))


def pitch(clones: Clones) -> Rows:
    """Dictionary accents: every common word of Debian's edict, and one in five of its other nouns."""
    tags: dict[tuple[str, str], set[str]] = defaultdict(set)
    for line in Path("/usr/share/edict/edict").read_text("euc-jp", "replace").splitlines():
        if m := re.match(r"(\S+) (?:\[(\S+)\] )?/(.*)", line):
            tags[m[1], (m[2] or m[1]).translate(KATAKANA)] |= {
                t for group in re.findall(r"\(([\w,-]+)\)", m[3]) for t in group.split(",")
            }
    for word, reading, accents in (
        line.split("\t") for line in clones.lines("pitch", "data/source_files/raw/accents.txt")
    ):
        reading = (reading or word).translate(KATAKANA)
        has = tags.get((word, reading), set())
        if (
            len(word) < 2
            or not re.fullmatch("[一-鿿々ぁ-んァ-ヶー]+", word)
            or re.fullmatch("[ぁ-んー]+", word)
            or has & {"uk", "iK", "oK", "io", "arch", "obs", "obsc"}
        ):
            continue
        inflects = any(re.fullmatch("v[15].*|adj-i", tag) for tag in has)
        kind = (
            "inflected"
            if inflects and "P" in has
            else None
            if inflects or "n" not in has
            else "common"
            if "P" in has
            else "rare"
        )
        if kind:
            share = 10 if kind == "rare" else 50
            where = part(word, 100 - 2 * share, share)
            if where != "train":
                yield where, (kind, word, reading, ",".join(re.findall(r"\d+", accents)))


def table(rows: Iterable[Row]) -> bytes:
    return "".join("\t".join(row) + "\n" for row in rows).encode()


def main(folder: str, into: str) -> None:
    clones, out = Clones(folder), Path(into)
    for source in (jsut, jsut_twice, rohan, rohan_accent, gsd, wiki, anthy, pitch):
        rows = list(source(clones))
        for split in {where for where, _ in rows if where}:
            (out / f"{source.__name__.replace('_', '-')}-{split}.tsv").write_bytes(
                table(row for where, row in rows if where == split)
            )
    for source in (chat, plain):
        (out / f"{source.__name__}-unlabelled.tsv").write_bytes(
            table(row for where, row in source(clones) if where == "train")
        )


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 3 else sys.exit(__doc__)
