"""The real pyopenjtalk, if it is installed: it has the synthesiser, and install() hides it."""

from __future__ import annotations

import importlib
import sys
import threading
from importlib.machinery import PathFinder
from types import ModuleType

NAME = "pyopenjtalk"

_lock = threading.RLock()
_module: ModuleType | None = None


def replace(stand_in: ModuleType) -> None:
    """Put stand_in under the name, and keep the real module if it has been imported."""
    global _module
    with _lock:
        if sys.modules.get(NAME) not in (None, stand_in):
            _module = sys.modules[NAME]
        sys.modules[NAME] = stand_in


def package_path() -> list[str] | None:
    """Return where its submodules are, without importing it."""
    spec = PathFinder.find_spec(NAME)
    return list(spec.submodule_search_locations) if spec and spec.submodule_search_locations else None


def module(stand_in: ModuleType) -> ModuleType | None:
    """Import it, under its own name for as long as that takes."""
    global _module
    with _lock:
        if _module is not None:
            return _module
        hidden = sys.modules.get(NAME) is stand_in
        if hidden:
            del sys.modules[NAME]
        try:
            _module = importlib.import_module(NAME)
        except ModuleNotFoundError as error:
            if error.name != NAME:
                raise
        finally:
            if hidden:
                sys.modules[NAME] = stand_in
        return _module
