import multiprocessing
import os
import signal
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import jpserve

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")

WORDS = [("猫", "ネコ"), ("犬", "イヌ"), ("机", "ツクエ"), ("椅子", "イス")]


def reads_right(i):
    text, kana = WORDS[i % len(WORDS)]
    return all(jpserve.convert(text, format="kana") == kana for _ in range(50))


def pid(converter):
    converter.convert("")
    return converter._coprocess._process.pid


def test_threads():
    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(reads_right, range(16)))


def test_fork_while_a_thread_converts():
    done = threading.Event()

    def keep_busy():
        while not done.is_set():
            assert reads_right(0)

    assert reads_right(0)
    with ThreadPoolExecutor(1) as threads:
        busy = threads.submit(keep_busy)
        try:
            with multiprocessing.get_context("fork").Pool(3) as pool:
                assert all(pool.map_async(reads_right, range(12)).get(60))
        finally:
            done.set()
        busy.result()


def test_death_of_the_coprocess():
    with jpserve.Converter() as converter:
        os.kill(pid(converter), signal.SIGKILL)
        assert converter.convert("食べた") == "tabeta"


def test_interrupt(monkeypatch):
    def interrupt(pipe):
        raise KeyboardInterrupt

    jpserve.convert("")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("jpserve._coprocess._receive", interrupt)
        jpserve.convert("猫")
    assert jpserve.convert("食べた") == "tabeta"


def test_a_list_that_fails_partway_leaves_no_answers_behind():
    with pytest.raises(jpserve.Error, match=r"texts\[3000\]"):
        jpserve.convert(["猫"] * 3000 + ["<a></b>"], format="labels", markup="ssml")
    assert jpserve.convert(["猫", "犬"] * 3000, format="kana") == ["ネコ", "イヌ"] * 3000


def test_a_dropped_converter_ends_its_process():
    process = pid(jpserve.Converter())
    with pytest.raises(ProcessLookupError):
        os.kill(process, 0)


@pytest.mark.parametrize("ending", ["pass", "os.kill(os.getpid(), 9)"])
def test_nothing_is_left_behind(ending):
    # The coprocess shares standard error, so run returns only when both have ended.
    script = f"import jpserve, os; print(jpserve.convert('食べた'), flush=True); {ending}"
    run = subprocess.run([sys.executable, "-W", "error", "-c", script], capture_output=True, timeout=60)
    assert (run.stdout, run.stderr) == (b"tabeta\n", b"")


@pytest.mark.parametrize("program", ["jpserve", "trieconv"])
def test_programs_are_on_the_path(program):
    command = [Path(sysconfig.get_path("scripts"), program), "--version"]
    assert subprocess.check_output(command, text=True).startswith(program)
