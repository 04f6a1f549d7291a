"""Shorten a list of messages, so that one cause is told once.

This is presentation, and the one place that reads our own messages. It decides nothing: a message that it does not
recognise is told by itself.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from bsfgeom.model.text import some

MOST_NAMED = 8
# Such as "job.csv, row 7, column C (Load): ..." or "job.toml, connection 2 ('B1'), load: ...".
_PLACED = re.compile(
    r"(?P<source>.*?), (?P<noun>row|connection) (?P<number>[0-9]+)(?: \(.*?\))?(?P<rest>[,:] .*)", re.DOTALL
)
_VALUES = re.compile(r"(?<!\w)'.*?'(?!\w)|(?<![\w.])-?[0-9][0-9.,]*")  # text in quotes, and numbers


@dataclass
class _Cause:
    """The first problem that has one cause, and the numbers of all the rows or connections that have it."""

    first: str
    noun: str = ""
    numbers: list[str] = field(default_factory=list)

    def told(self) -> str:
        if len(self.numbers) <= 1:
            return self.first
        return f"{self.first} It is so in {len(self.numbers)} {self.noun}s: {some(self.numbers, MOST_NAMED)}."


def _without_values(message: str) -> str:
    return _VALUES.sub("", message)


def by_cause(problems: Iterable[str]) -> list[str]:
    """Return one message for the problems that differ only in their rows, and in the values that they quote."""
    causes: dict[tuple[str, ...], _Cause] = {}
    for problem in dict.fromkeys(problems):
        placed = _PLACED.fullmatch(problem)
        if not placed:
            causes[(problem,)] = _Cause(problem)
            continue
        key = (placed["source"], _without_values(placed["rest"]))
        if key not in causes:
            causes[key] = _Cause(problem, placed["noun"])
        causes[key].numbers.append(placed["number"])
    return [cause.told() for cause in causes.values()]


def by_note(notes: Iterable[tuple[str, str]]) -> list[str]:
    """Return each note once, with the ids that have it. `notes` are pairs of a beam end's id and its note."""
    alike: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for name, note in notes:
        alike[_without_values(note)].append((name, note))
    return [_shared_note(group) for group in alike.values()]


def _shared_note(group: list[tuple[str, str]]) -> str:
    """Return one line for notes that are alike. Where their figures differ, the first id's stand for all."""
    first_name, first_note = group[0]
    if len(group) == 1:
        return f"{first_name}: {first_note}"
    names = [name for name, _ in group]
    ends = f"{len(group)} beam ends ({some(names, MOST_NAMED)})"
    if all(note == first_note for _, note in group):
        return f"{ends}: {first_note}"
    return f"{ends}: For {first_name}: {first_note}"
