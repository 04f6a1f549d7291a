"""Read a number with an optional unit, as mm or kN."""

from __future__ import annotations

import math
import re
from typing import Literal

Measure = Literal["mm", "kN", ""]

UNITS: dict[Measure, dict[str, float]] = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "inch": 25.4, '"': 25.4, "ft": 304.8, "'": 304.8},
    "kN": {"kn": 1, "n": 1e-3, "mn": 1e3, "kip": 4.4482216152605, "kips": 4.4482216152605},
    "": {},
}
_NUMBER = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?)\s*([a-z\"']*)")


def read_quantity(value: object, measure: Measure) -> float:
    """Raises ValueError with the cause and the cure."""
    example = {"mm": '550 or "21.65 in"', "kN": '700 or "157 kip"', "": "1.5"}[measure]
    match = _NUMBER.fullmatch(str(value).strip().lower()[:60])
    if isinstance(value, bool) or not match or not math.isfinite(float(match[1])):
        raise ValueError(f"{value!r} is not a finite number. Write it like {example}")
    if match[2] and match[2] not in UNITS[measure]:
        raise ValueError(f"'{match[2]}' is not a unit for this value. Write it like {example}")
    return round(float(match[1]) * UNITS[measure].get(match[2], 1), 6)
