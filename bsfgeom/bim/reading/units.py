"""The units of an IFC file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ifcopenshell.util.unit import get_prefix_multiplier


@dataclass(frozen=True)
class Units:
    """The size of each of a file's units."""

    length: float  # mm
    angle: float  # radians
    area: float  # m²
    mass: float  # kg


def units_of(project: Any) -> Units:
    """Return the units of an IfcProject. It has to state its unit of length, and the others are SI unless it says."""
    stated = {unit.UnitType: unit for unit in project.UnitsInContext.Units if unit.is_a("IfcNamedUnit")}

    def size_of(kind: str) -> float:
        return in_si(stated[kind]) if kind in stated else 1.0

    return Units(
        length=1000 * in_si(stated["LENGTHUNIT"]),
        angle=size_of("PLANEANGLEUNIT"),
        area=size_of("AREAUNIT"),
        mass=size_of("MASSUNIT"),
    )


def in_si(unit: Any) -> float:
    """Return the metres, square metres, radians or kilograms in one of an IfcNamedUnit."""
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        size = float(factor.ValueComponent[0]) * in_si(factor.UnitComponent)
    else:
        size = float(get_prefix_multiplier(unit.Prefix))
        if unit.Name == "SQUARE_METRE":
            size **= 2
        elif unit.Name == "GRAM":
            size /= 1000
    if not 1e-12 <= size <= 1e12:
        raise ValueError("a unit has no size")
    return size
