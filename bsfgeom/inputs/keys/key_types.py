"""Make the keys for each type of value: numbers, choices, text, sizes and bars."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Mapping

from bsfgeom.inputs.keys.groups import MATERIAL, SECTION
from bsfgeom.inputs.keys.key import Key, as_text, squeezed
from bsfgeom.inputs.keys.notation import BarSet, read_bars, read_concrete
from bsfgeom.inputs.keys.quantities import Measure, read_quantity, refuse_dates, shown

_TRUE = ("true", "yes", "ja", "sann", "wahr", "1", "1.0")
_FALSE = ("false", "no", "nei", "nein", "usann", "falsch", "0", "0.0")
# Unicode's categories for control characters, surrogates, and the separators of lines and of paragraphs.
_CONTROL_CATEGORIES = ("Cc", "Cs", "Zl", "Zp")
_NONCHARACTERS = "\ufffe\uffff"


def number(help: str, group: str, measure: Measure, low: float, high: float, example: str = "") -> Key:
    """Return a key for a number from `low` to `high`, which may be typed with a unit."""

    def read(value: object) -> float:
        figure = read_quantity(value, measure)
        if low <= figure <= high:
            return figure
        unit = f" {measure}" if measure else ""
        problem = f"{figure:g}{unit} is out of range. Give {low:g} to {high:g}{unit}"
        fits_as_metres = 0 < figure < low and low <= figure * 1000 <= high
        if measure == "mm" and fits_as_metres:
            problem += f'. Bare numbers are mm: if you mean metres, write "{figure:g} m"'
        raise ValueError(problem)

    return Key(help, group, read, measure, example=example)


def whole(help: str, group: str, low: int, high: int, example: str = "") -> Key:
    """Return a key for a whole number from `low` to `high`."""

    def read(value: object) -> int:
        figure = read_quantity(value, "")
        if figure != int(figure) or not low <= figure <= high:
            raise ValueError(f"{figure:g} cannot be used. Give a whole number from {low} to {high}")
        return int(figure)

    return Key(help, group, read, example=example)


def choice(help: str, group: str, *choices: str, hints: Mapping[str, str] | None = None) -> Key:
    """Return a key for one of `choices`. `hints` are remedies for wrong values that people are known to type."""

    def read(value: object) -> str:
        typed = squeezed(as_text(value))
        for name in choices:
            if typed == squeezed(name):
                return name
        for wrong, remedy in (hints or {}).items():
            if typed == squeezed(wrong):
                raise ValueError(remedy)
        raise ValueError(f"{shown(value)} is not known. Use one of {', '.join(choices)}")

    return Key(help, group, read, choices=choices)


def flag(help: str, group: str) -> Key:
    """Return a key for true or false, in the words that spreadsheets of several languages use."""

    def read(value: object) -> bool:
        word = str(value).strip().casefold()
        if word in _TRUE:
            return True
        if word in _FALSE:
            return False
        raise ValueError(f"{shown(value)} is neither true nor false. Write one of the two")

    return Key(help, group, read, choices=("true", "false"))


def text(help: str, group: str, longest: int, example: str = "") -> Key:
    """Return a key for one line of text, of at most `longest` characters. A number counts as text."""

    def read(value: object) -> str:
        refuse_dates(value)
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise ValueError(f"{shown(value)} is not text. Put it in quotes")
        line = unicodedata.normalize("NFC", as_text(value).strip())
        line = line.replace("\xa0", " ").replace("\u202f", " ")  # no-break spaces
        if not 0 < len(line) <= longest:
            raise ValueError(f"it has {len(line)} characters. Give 1 to {longest}")
        if any(_is_control(character) for character in line):
            raise ValueError(f"{shown(line)} holds a line break or a control character. Remove it")
        return line

    return Key(help, group, read, example=example)


def _is_control(character: str) -> bool:
    return unicodedata.category(character) in _CONTROL_CATEGORIES or character in _NONCHARACTERS


def size(help: str, example: str = "") -> Key:
    """Return a key for one size of a cross-section."""
    return number(help, SECTION, "mm", 50, 5000, example)


def bar_set(
    help: str,
    group: str,
    example: str,
    *,
    least: int = 1,
    mixed: bool = True,
    reader: Callable[[object], BarSet] = read_bars,
) -> Key:
    """Return a key for a set of at least `least` bars. Only a `mixed` set may have several diameters."""

    def read(value: object) -> BarSet:
        bars = reader(value)
        if not mixed and len(set(bars.diameters)) > 1:
            raise ValueError(f'these bars have one diameter. Write it like "{example}"')
        if len(bars.diameters) < least:
            raise ValueError(f'give at least {least} bars, one for each corner, like "{example}"')
        return bars

    return Key(help, group, read, example=example)


def strength_class(help: str, example: str = "C35/45") -> Key:
    """Return a key for the strength class of a concrete or a grout."""
    return Key(help, MATERIAL, read_concrete, example=example)
