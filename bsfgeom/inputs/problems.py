"""Tell one cause once."""

from __future__ import annotations

import re
from collections.abc import Iterable

from bsfgeom.model.text import some

MOST_NAMED = 8
_PLACED = re.compile(r"(.*?), (row|connection) ([0-9]+)(?: \(.*?\))?([,:] .*)", re.DOTALL)
_VALUES = re.compile(r"(?<!\w)'.*?'(?!\w)|(?<![\w.])-?[0-9][0-9.,]*")


def by_cause(problems: Iterable[str]) -> list[str]:
    """Problems have one cause where they differ only in their rows, and in the values that they quote."""
    causes: dict[object, tuple[str, str, list[str]]] = {}
    for problem in dict.fromkeys(problems):
        found = _PLACED.fullmatch(problem)
        key = (found[1], _VALUES.sub("", found[4])) if found else problem
        causes.setdefault(key, (problem, found[2] if found else "", []))[2].append(found[3] if found else "")
    return [
        first + f" It is so in {len(rows)} {noun}s: {some(rows, MOST_NAMED)}." * (len(rows) > 1)
        for first, noun, rows in causes.values()
    ]
