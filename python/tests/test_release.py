"""Holds the package to the names and signatures of each release. Run as a script, it prints a record."""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from pathlib import Path

import jpserve
from jpserve import pyopenjtalk

RECORDS = sorted((Path(__file__).parent / "released").glob("*.txt"))
PROTOCOLS = {"__init__", "__enter__", "__exit__", "__iter__", "__call__"}
# In 7ce4b4b these took any arguments, and only raised NotImplementedError. They now take pyopenjtalk's.
ONLY_RAISED = ("pyopenjtalk.tts ", "pyopenjtalk.synthesize ")


def describe(name: str, value: object) -> Iterator[str]:
    """Yields a line for each thing about value that a program may rely on."""
    yield name
    if inspect.isclass(value):
        for base in value.__mro__[1:]:
            if base.__module__ == "builtins":
                yield f"{name} is a {base.__name__}"
            yield from (f"{name}.{field}" for field in getattr(base, "__annotations__", {}) if field[0] != "_")
        yield from (f"{name}.{field}" for field in getattr(value, "__annotations__", {}) if field[0] != "_")
        for member, child in inspect.getmembers(value, lambda m: inspect.isfunction(m) or isinstance(m, property)):
            if member[0] != "_" or member in PROTOCOLS:
                yield from describe(f"{name}.{member}", child)
    elif inspect.isroutine(value):
        for place, p in enumerate(inspect.signature(value).parameters.values()):
            if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
                yield f"{name} takes {p.kind.description} arguments"
                continue
            if p.kind != p.KEYWORD_ONLY:
                yield f"{name} takes {p.name} at {place}"
            if p.default is p.empty:
                yield f"{name} requires {p.name}"
            else:
                plain = p.default is None or isinstance(p.default, (str, int, float, tuple))
                yield f"{name} defaults {p.name}" + (f" to {p.default!r}" if plain else "")


def facts() -> set[str]:
    public = {f"jpserve.{name}": getattr(jpserve, name) for name in jpserve.__all__}
    for name, value in vars(pyopenjtalk).items():
        if name[0] != "_" and getattr(value, "__module__", None) == pyopenjtalk.__name__:
            public[f"pyopenjtalk.{name}"] = value
    return {line for name, value in public.items() for line in describe(name, value)}


def test_released_names_still_hold() -> None:
    current = facts()
    assert RECORDS
    for record in RECORDS:
        released = set(record.read_text(encoding="utf-8").splitlines())
        changed = {line for line in released ^ current if not line.startswith(ONLY_RAISED)}
        lost = {line for line in changed & released if " requires " not in line}
        demanded = {line for line in changed & current if line.partition(" requires ")[0] in released}
        assert not lost, record.name
        assert not demanded, record.name


if __name__ == "__main__":
    print(*sorted(facts()), sep="\n")
