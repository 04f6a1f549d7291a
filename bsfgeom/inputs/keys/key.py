"""An input key, and the ways to compare the names and values that people type."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from bsfgeom.inputs.keys.quantities import Measure

_ZERO_WIDTH = "\u200b\ufeff"  # spaces that nobody can see in a cell
_LONGEST_COMPARED = 80  # characters


@dataclass(frozen=True)
class Key:
    """The one description of an input key, from which files, tables, templates and the form are all made.

    It stands in the `Annotated` of a record's field, and is that field's validator.
    """

    help: str
    group: str  # the heading that it stands under in a form or a template
    read: Callable[[object], Any]  # raises ValueError with the cause and the remedy
    measure: Measure = ""
    choices: tuple[str, ...] = ()
    example: str = ""


def squeezed(text: object) -> str:
    """Return the text without case, spaces or punctuation, for comparing names as people type them."""
    return "".join(filter(str.isalnum, str(text).casefold()))


def folded(text: str) -> str:
    """Return the text without case or spaces. Its punctuation stays, since B1-1 and B11 are two marks."""
    return "".join(text.casefold().split())


def as_text(value: object) -> str:
    """Return the value as a spreadsheet shows it, where a whole number has no point."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)


def plain(cell: object) -> str:
    """Return the text that a spreadsheet shows for the cell, without spaces round it."""
    return as_text(cell).strip().strip(_ZERO_WIDTH)


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the known name that is most like `word`, unless its likeness, from 0 to 1, is under `cutoff`."""
    by_squeezed = {squeezed(name): name for name in known}
    matches = difflib.get_close_matches(squeezed(word[:_LONGEST_COMPARED]), by_squeezed, n=1, cutoff=cutoff)
    return by_squeezed[matches[0]] if matches else None
