"""Read a number with an optional unit, as mm, kN or kNm, however people space and punctuate it."""

from __future__ import annotations

import datetime as dt
import math
import re
import unicodedata
from typing import Literal

from bsfgeom.model.calculation import KIP

Measure = Literal["mm", "kN", "kNm", ""]

UNITS: dict[Measure, dict[str, float]] = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "inch": 25.4, "inches": 25.4, '"': 25.4, "ft": 304.8, "'": 304.8},
    "kN": {"kn": 1, "n": 1e-3, "mn": 1e3, "kip": KIP, "kips": KIP, "lbf": KIP / 1000},
    "kNm": {"knm": 1, "nm": 1e-3, "kipft": KIP * 0.3048},
    "": {},
}
_EXAMPLES = {"mm": '550 or "21.65 in"', "kN": '700 or "157 kip"', "kNm": '45 or "33 kipft"', "": "2 or 1.5"}
_QUANTITY = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ]*?)(e[+-]?[0-9]{1,3})? ?([a-z]*|[\"'])")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}(?:([.,' ])[0-9]{3})(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_PLAIN = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_TYPOGRAPHY = str.maketrans("−–’″”“", '--\'"""')


def shown(value: object) -> str:
    """A user's value for a message, which must stay short."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."


def refuse_dates(value: object) -> None:
    if isinstance(value, dt.date | dt.time | dt.timedelta):
        raise ValueError(f"{value} is a date or a time. Type the value again, as text or as a number")


def _digits(text: str, could_be_thousands: bool) -> str | None:
    """The number with a decimal point and no other separator."""
    grouped, plain = _GROUPED.fullmatch(text), _PLAIN.fullmatch(text)
    if grouped and plain and ("," in text or could_be_thousands):
        whole, decimal = re.sub("[.,]", "", text), text.replace(",", ".")
        decimal = decimal.rstrip("0").rstrip(".") if decimal.endswith("0") else decimal + "0"
        raise ValueError(
            f"{text} is ambiguous: the {'comma' if ',' in text else 'point'} may mark thousands or decimals. "
            f"Write {whole} or {decimal}"
        )
    if plain:
        return text.replace(",", ".")
    return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}" if grouped else None


def read_quantity(value: object, measure: Measure, unit: str = "", *, decimal_comma: bool = False) -> float:
    """`unit` applies where the value names none. Raises ValueError with the cause and the remedy.

    `decimal_comma` says that the value's file writes decimals with a comma, so that a point is suspect.
    """
    refuse_dates(value)
    number = math.nan
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = float(value) if abs(value) < 1e300 else math.nan
    elif isinstance(value, str) and len(value) <= 60:
        text = " ".join(unicodedata.normalize("NFKC", value.translate(_TYPOGRAPHY)).lower().split())
        if match := _QUANTITY.fullmatch(text):
            unit = match[4] or unit
            small = bool(measure) and unit in ("", "mm", "kn", "n") and match[2].find(".") == 1
            if digits := _digits(match[2], not match[3] and (small or decimal_comma)):
                number = float(match[1] + digits + (match[3] or ""))
    if not math.isfinite(number) or abs(number) > 1e15:
        raise ValueError(f"{shown(value)} is not a finite number. Write it like {_EXAMPLES[measure]}")
    if unit and unit not in UNITS[measure]:
        raise ValueError(f"'{unit}' is not a unit for this value. Write it like {_EXAMPLES[measure]}")
    return round(number * UNITS[measure].get(unit, 1), 6) + 0.0
