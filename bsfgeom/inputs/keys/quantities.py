"""Read a number with an optional unit, as mm, kN or kNm, however people space and punctuate it."""

from __future__ import annotations

import datetime as dt
import math
import re
import unicodedata
from typing import Literal

from bsfgeom.model.calculation import KIP

Measure = Literal["mm", "kN", "kNm", ""]

# For each measure, the units that may be typed, in lower case, and how much of the measure each is.
UNITS: dict[Measure, dict[str, float]] = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "inch": 25.4, "inches": 25.4, '"': 25.4, "ft": 304.8, "'": 304.8},
    "kN": {"kn": 1, "n": 1e-3, "mn": 1e3, "kip": KIP, "kips": KIP, "lbf": KIP / 1000},
    "kNm": {"knm": 1, "nm": 1e-3, "kipft": KIP * 0.3048},
    "": {},
}
_EXAMPLES = {"mm": '550 or "21.65 in"', "kN": '700 or "157 kip"', "kNm": '45 or "33 kipft"', "": "2 or 1.5"}
_SMALL_UNITS = ("", "mm", "kn", "n")  # in these, 1.050 is as likely to mean a thousand and fifty
_LARGEST = 1e15
_LONGEST_NUMBER = 60  # characters
_LONGEST_SHOWN = 60  # characters

_QUANTITY = re.compile(
    r"(?P<sign>[+-]?) ?"
    r"(?P<digits>[0-9.,][0-9.,' ]*?)"
    r"(?P<exponent>e[+-]?[0-9]{1,3})? ?"
    r"(?P<unit>[a-z]*|[\"'])"
)
# Thousands are set apart by one mark, and decimals by another: 1,234.5 or 1.234,5 or 1 234 or 1'234.
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[.,' ])[0-9]{3}(?:(?P=mark)[0-9]{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<decimals>[0-9]+))?"
)
_UNGROUPED = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_TYPOGRAPHY = str.maketrans("−–’″”“", '--\'"""')  # the dashes and quotes that a word processor puts in


def shown(value: object) -> str:
    """Return a user's value for a message, which must stay short. Text is put in quotes."""
    text = repr(value) if isinstance(value, str) else str(value)
    if len(text) <= _LONGEST_SHOWN:
        return text
    return text[: _LONGEST_SHOWN - 3] + "..."


def refuse_dates(value: object) -> None:
    """Raise ValueError for a date or a time, which is what a spreadsheet makes of a value such as 1-2."""
    if isinstance(value, dt.date | dt.time | dt.timedelta):
        raise ValueError(f"{value} is a date or a time. Type the value again, as text or as a number")


def read_quantity(value: object, measure: Measure, unit: str = "", *, decimal_comma: bool = False) -> float:
    """Return the value in `measure`, or raise ValueError with the cause and the remedy.

    `unit` applies where the value names none. `decimal_comma` says that the value's file writes decimals with a comma,
    so that a point is suspect.
    """
    refuse_dates(value)
    number = math.nan
    if isinstance(value, int | float) and not isinstance(value, bool):
        if abs(value) <= _LARGEST:  # an int may be too large for a float
            number = float(value)
    elif isinstance(value, str) and (parts := _parts_of(value)):
        unit = parts["unit"] or unit
        one_digit_before_point = parts["digits"].find(".") == 1
        in_small_unit = measure != "" and unit in _SMALL_UNITS
        point_is_suspect = decimal_comma or (in_small_unit and one_digit_before_point)
        number = _number(parts, point_is_suspect)

    if not math.isfinite(number) or abs(number) > _LARGEST:
        raise ValueError(f"{shown(value)} is not a finite number. Write it like {_EXAMPLES[measure]}")
    if unit and unit not in UNITS[measure]:
        raise ValueError(f"'{unit}' is not a unit for this value. Write it like {_EXAMPLES[measure]}")
    converted = round(number * UNITS[measure].get(unit, 1), 6)
    return converted + 0.0  # turns -0.0 into 0.0


def _parts_of(text: str) -> re.Match[str] | None:
    """Return the sign, the digits, the exponent and the unit, if the text looks like a quantity."""
    if len(text) > _LONGEST_NUMBER:
        return None
    text = unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).lower()
    return _QUANTITY.fullmatch(" ".join(text.split()))


def _number(parts: re.Match[str], point_is_suspect: bool) -> float:
    """Return the number that the parts spell, or NaN. Raise ValueError where they can be read in two ways."""
    digits = parts["digits"]
    exponent = parts["exponent"] or ""
    grouped = _GROUPED.fullmatch(digits)
    ungrouped = _UNGROUPED.fullmatch(digits)
    if grouped and ungrouped and ("," in digits or (point_is_suspect and not exponent)):
        raise _ambiguous(digits)

    if ungrouped:
        with_point = digits.replace(",", ".")
    elif grouped:
        whole = grouped["whole"].replace(grouped["mark"], "")
        with_point = f"{whole}.{grouped['decimals'] or 0}"
    else:
        return math.nan
    return float(parts["sign"] + with_point + exponent)


def _ambiguous(digits: str) -> ValueError:
    """Return the error for digits such as 1,050, with a spelling of each reading that leaves no doubt."""
    mark = "comma" if "," in digits else "point"
    as_thousands = re.sub("[.,]", "", digits)
    as_decimals = digits.replace(",", ".")
    # Any count of decimals but three is clear.
    if as_decimals.endswith("0"):
        as_decimals = as_decimals.rstrip("0").rstrip(".")
    else:
        as_decimals += "0"
    return ValueError(
        f"{digits} is ambiguous: the {mark} may mark thousands or decimals. Write {as_thousands} or {as_decimals}"
    )
