"""Describe an input key once: files, tables, templates and the form are all made from it."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from bsfgeom.inputs.keys.quantities import Measure, read_quantity, refuse_dates, shown


@dataclass(frozen=True)
class Key:
    """Stands in a field's `Annotated`, and is that field's validator."""

    help: str
    group: str  # the heading that it stands under in a form or a template
    read: Callable[[object], Any]  # raises ValueError with the cause and the remedy
    measure: Measure = ""
    choices: tuple[str, ...] = ()
    example: str = ""


def squeezed(text: object) -> str:
    """Text without case, spaces or punctuation, for comparing names as people type them."""
    return "".join(filter(str.isalnum, str(text).casefold()))


def folded(text: str) -> str:
    """Text without case or spaces. Its punctuation stays, since B1-1 and B11 are two marks."""
    return "".join(text.casefold().split())


def plain(cell: object) -> str:
    """As a spreadsheet shows it: a whole number has no point."""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip().strip("\u200b\ufeff")


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_squeezed = {squeezed(name): name for name in known}
    match = difflib.get_close_matches(squeezed(word[:80]), by_squeezed, n=1, cutoff=cutoff)
    return by_squeezed[match[0]] if match else None


def number(help: str, group: str, measure: Measure, low: float, high: float, example: str = "") -> Key:
    def read(value: object) -> float:
        result = read_quantity(value, measure)
        if not low <= result <= high:
            unit = f" {measure}" if measure else ""
            hint = ""
            if measure == "mm" and 0 < result < low <= result * 1000 <= high:
                hint = f'. Bare numbers are mm: if you mean metres, write "{result:g} m"'
            raise ValueError(f"{result:g}{unit} is out of range. Give {low:g} to {high:g}{unit}{hint}")
        return result

    return Key(help, group, read, measure, example=example)


def whole(help: str, group: str, low: int, high: int, example: str = "") -> Key:
    def read(value: object) -> int:
        result = read_quantity(value, "")
        if result != int(result) or not low <= result <= high:
            raise ValueError(f"{result:g} cannot be used. Give a whole number from {low} to {high}")
        return int(result)

    return Key(help, group, read, example=example)


def choice(help: str, group: str, *choices: str, hints: dict[str, str] | None = None) -> Key:
    """`hints` are remedies for wrong values that people are known to type."""

    def read(value: object) -> str:
        typed = squeezed(int(value) if isinstance(value, float) and value.is_integer() else value)
        for name in choices:
            if typed == squeezed(name):
                return name
        for wrong, remedy in (hints or {}).items():
            if typed == squeezed(wrong):
                raise ValueError(remedy)
        raise ValueError(f"{shown(value)} is not known. Use one of {', '.join(choices)}")

    return Key(help, group, read, choices=choices)


def flag(help: str, group: str) -> Key:
    def read(value: object) -> bool:
        word = str(value).strip().casefold()
        if word in ("true", "yes", "ja", "sann", "wahr", "1", "1.0"):
            return True
        if word in ("false", "no", "nei", "nein", "usann", "falsch", "0", "0.0"):
            return False
        raise ValueError(f"{shown(value)} is neither true nor false. Write one of the two")

    return Key(help, group, read, choices=("true", "false"))


def text(help: str, group: str, longest: int, example: str = "") -> Key:
    def read(value: object) -> str:
        refuse_dates(value)
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise ValueError(f"{shown(value)} is not text. Put it in quotes")
        result = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
        result = unicodedata.normalize("NFC", result).replace("\xa0", " ").replace("\u202f", " ")
        if not 0 < len(result) <= longest:
            raise ValueError(f"it has {len(result)} characters. Give 1 to {longest}")
        if any(unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in "\ufffe\uffff" for c in result):
            raise ValueError(f"{shown(result)} holds a line break or a control character. Remove it")
        return result

    return Key(help, group, read, example=example)
