"""What a model says of a bar besides its body: its nominal size, and its steel."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

from bsfgeom.bim.reading.materials import material_names
from bsfgeom.bim.reading.source import Entity
from bsfgeom.bim.reading.units import units_of

LEAST_NOMINAL = 0.6  # of the drawn diameter. A smaller figure is in another unit, or is a placeholder
KSI = 6.895  # MPa
_NOT_STEEL = re.compile(r"FRP|GFK|fib(?:er|re)|glas|basalt", re.IGNORECASE)
_IN_MPA = re.compile(r"(?<![A-Z0-9])(?:B|BST|S|FE|FEE|SD|SR|HRB|HPB|A|K|KS)[ -]?([2-6][0-9][05])(?![0-9])")
_IN_KSI = re.compile(r"\b(?:GRADE|GR\.?) ?([4-9][05])\b")


def nominal_diameter(element: Entity, drawn: float) -> float:
    """Return the diameter that gives a bar its strength, in mm. Some programs draw bars over their ribs."""
    stated = getattr(element, "NominalDiameter", None)
    if not isinstance(stated, int | float):
        return drawn
    nominal = round(stated * _unit_of_length(element.file), 1)
    return nominal if LEAST_NOMINAL * drawn <= nominal < drawn - 0.1 else drawn


@lru_cache(maxsize=1)
def _unit_of_length(file: Any) -> float:
    return units_of(file.by_type("IfcProject")[0]).length


def yield_strength(element: Entity) -> float | None:
    """Return a bar's f_yk in MPa, where its grade or its material tells that. It is 0 for any but ribbed steel."""
    words = f"{getattr(element, 'SteelGrade', None) or ''} {material_names(element)}".upper()
    if getattr(element, "BarSurface", None) == "PLAIN" or _NOT_STEEL.search(words):
        return 0.0
    strengths = [float(figure) for figure in _IN_MPA.findall(words)]
    strengths += [round(KSI * float(figure)) for figure in _IN_KSI.findall(words)]
    return min(strengths, default=None)
