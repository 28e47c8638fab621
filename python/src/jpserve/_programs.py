"""The Go programs that the wheel carries, and the commands that run them."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NoReturn


def path(name: str) -> str:
    return str(Path(__file__).with_name("bin") / (f"{name}.exe" if sys.platform == "win32" else name))


def _become(name: str) -> NoReturn:
    if sys.platform == "win32":  # where exec does not keep the process
        sys.exit(subprocess.call([path(name), *sys.argv[1:]]))
    os.execv(path(name), [name, *sys.argv[1:]])


def jpserve() -> NoReturn:
    _become("jpserve")


def trieconv() -> NoReturn:
    _become("trieconv")
