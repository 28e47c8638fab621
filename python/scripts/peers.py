"""Compare jpserve with other Japanese front ends, and print a table.

    peers.py CORPORA ENVIRONMENTS

CORPORA holds the -dev files, score.py and words.py. ENVIRONMENTS gets a virtual environment for each program:
a peer's is kept, with its scores, and jpserve's is installed afresh. docs/peers.md has the method. Linux only.
"""

from __future__ import annotations

import importlib
import json
import os
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
REQUIREMENTS = {
    "jpserve": str(HERE.parent),
    "pyopenjtalk": "pyopenjtalk==0.4.1",
    "pyopenjtalk-plus": f"pyopenjtalk-plus[onnxruntime{',tsqyomi' if os.environ.get('TSQYOMI') else ''}]==0.4.1.post10",
    "haqumei": "haqumei==0.12.3",
    "jpreprocess": "jpreprocess==0.1.7",
}
DICTIONARIES = {"pyopenjtalk": "OPEN_JTALK_DICT_DIR", "jpreprocess": "JPREPROCESS_DICT"}
WORD_SETS = ["common", "alone", "rare", "people", "surnames", "stations", "places"]
ROUNDS = 5

Column = dict[str, float]  # by the name of the row


class Program:
    def __init__(self, name: str, environments: Path) -> None:
        self.name, self.home = name, environments / name
        self.python = self.home / "bin" / "python"
        self.variables = {**os.environ, "JPSERVE_CACHE_DIR": str(self.home / "cache")}
        if name != "pyopenjtalk":  # its forks have dictionaries of their own
            self.variables.pop("OPEN_JTALK_DICT_DIR", None)
        if name == "haqumei":  # which unpacks its dictionary there
            self.variables["XDG_CACHE_HOME"] = str(self.home / "cache")

    def install(self) -> None:
        if not self.python.exists():
            subprocess.run([sys.executable, "-m", "venv", self.home], check=True)
        again = ["--force-reinstall"] if self.name == "jpserve" else []
        pip = [str(self.python), "-m", "pip", "install", "-q", "--disable-pip-version-check"]
        subprocess.run([*pip, *again, REQUIREMENTS[self.name]], check=True)
        if again:
            shutil.rmtree(self.home / "cache", ignore_errors=True)
        self.run("start", [])

    def run(self, job: str, texts: list[str]) -> list[str]:
        command = [str(self.python), str(HERE / "peer.py"), self.name, job]
        text = "".join(text + "\n" for text in texts)
        run = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", env=self.variables)
        if run.returncode:
            sys.exit(f"{self.name} {job}: {run.stderr[-2000:]}")
        return run.stdout.split("\n")[:-1]

    def megabytes(self) -> float:
        """The size of its packages, their dependencies, its dictionary and its cache."""
        tools = ("pip", "setuptools", "pkg_resources")
        roots = [p for p in self.home.glob("lib/*/site-packages/*") if not p.name.startswith(tools)]
        roots.append(self.home / "cache")
        if dictionary := os.environ.get(DICTIONARIES.get(self.name, "")):
            roots.append(Path(dictionary))
        files = [f for root in roots for f in (root, *root.rglob("*")) if f.is_file() and f.suffix != ".pyc"]
        return sum(f.stat().st_size for f in files) / 1e6


def prosody(labels: str) -> str:
    """Full-context labels as the phones, borders and falls that score.py compares."""
    pattern = r"-(\w+)\+\w+=\w+/A:([-\w]+)\+(\w+)\+(\w+)/"
    out = []
    for phone, from_nucleus, _, to_end in re.findall(pattern, labels)[1:-1]:
        out.append("_" if phone == "pau" else phone)
        if phone in ("N", "cl", *"aiueoAIUEO"):
            out.append("#" if to_end == "1" else "]" if from_nucleus == "0" else "")
    return " ".join(out)


def read(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text("utf-8").removesuffix("\n").split("\n")]


def accuracy(program: Program, corpora: Path, word_sets: dict[str, dict[str, list[str]]]) -> Column:
    score, words = importlib.import_module("score"), importlib.import_module("words")

    def measure(metric: str, file: str, job: str) -> float:
        rows = read(corpora / f"{file}.tsv")
        answers = program.run(job, [row[1] for row in rows])
        if job == "labels":
            answers = [prosody(labels) for labels in answers]
        return float(score.METRICS[metric](rows, answers, False).split()[0])

    # Where a program has two ways to write kana, the better counts.
    kana_jobs = ["kana", "spelled"] if program.name in ("pyopenjtalk-plus", "haqumei") else ["kana"]
    column = {"Wrong phones, jsut-dev, %": measure("per", "jsut-dev", "phones")}
    for file in "jsut-dev", "rohan-dev", "gsd-dev":
        column[f"Wrong kana, {file}, %"] = min(measure("ker", file, job) for job in kana_jobs)
    column["Accent phrases right, jsut-dev, F1"] = measure("accent", "jsut-dev", "labels")
    for name, readings in word_sets.items():
        _, text, reading = words.SETS[name]
        accepted = [[score.kana(reading.format(r)) for r in rs] for rs in readings.values()]
        runs = [program.run(job, [text.format(word) for word in readings]) for job in kana_jobs]
        wrong = min(sum(score.kana(got) not in right for got, right in zip(run, accepted)) for run in runs)
        column[f"Misread words, {name}, %"] = 100 * wrong / len(readings)
    return column


def kept_accuracy(program: Program, corpora: Path, word_sets: dict[str, dict[str, list[str]]]) -> Column:
    """A peer's scores take minutes and do not change, so they are kept in its environment."""
    kept = program.home / f"accuracy{os.environ.get('WORDS_SAMPLE', '')}{'-tsqyomi' * ('TSQYOMI' in os.environ)}.json"
    if program.name == "jpserve" or not kept.exists():
        kept.write_text(json.dumps(accuracy(program, corpora, word_sets)))
    return dict(json.loads(kept.read_text()))


def cost(program: Program, texts: list[str]) -> Column:
    each, batch, memory = map(float, program.run("time", texts)[0].split())
    start = time.perf_counter()
    program.run("start", [])
    return {
        "Labels of a sentence, µs": 1e6 * each,
        "The same in a list, µs": 1e6 * batch,
        "Start and one sentence, ms": 1e3 * (time.perf_counter() - start),
        "Peak memory, MB": memory,
        "Installed, MB": program.megabytes(),
    }


def print_table(columns: dict[str, Column]) -> None:
    print("| |", " | ".join(columns), "|")
    print("| --- " * (len(columns) + 1) + "|")
    for row in columns["jpserve"]:
        digits = 2 if row.endswith("%") else 1 if row.endswith("F1") else 0
        cells = [f"{column[row]:.{digits}f}" for column in columns.values()]
        best = (max if row.endswith("F1") else min)(cells, key=float)
        print(f"| {row} |", " | ".join(f"**{cell}**" if cell == best else cell for cell in cells), "|")


def main(corpora: Path, environments: Path) -> None:
    sys.dont_write_bytecode = True
    sys.path.append(str(corpora))
    programs = [Program(name, environments) for name in REQUIREMENTS]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        installed = pool.map(Program.install, programs)
        word_sets = {name: importlib.import_module("words").SETS[name][0]() for name in WORD_SETS}
        list(installed)
        columns = list(pool.map(lambda program: kept_accuracy(program, corpora, word_sets), programs))
    # The programs take turns, and each keeps its best round.
    texts = [row[1] for row in read(corpora / "jsut-dev.tsv")]
    for _ in range(ROUNDS):
        for program, column in zip(programs, columns):
            for row, value in cost(program, texts).items():
                column[row] = min(value, column.get(row, value))
    print_table(dict(zip(REQUIREMENTS, columns)))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
