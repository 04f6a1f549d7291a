"""How far a column box and its steel are expected to reach, as far as its row tells before anything is laid out.

This decides which boxes are one node. The design then checks the real steel against the node below.
"""

from __future__ import annotations

from bsfgeom import catalog
from bsfgeom.catalog import BsfUnit
from bsfgeom.inputs.keys.specs import BeamColumn

MAY_BE_LOWERED = 200  # mm, by which a unit may come to lie under its usual level


def beam_top(row: BeamColumn) -> float:
    """Return the level of the beam's top. Rows that give none lie at one level."""
    return row.beam_top_level or 0


def likely_unit(row: BeamColumn) -> BsfUnit:
    """Return the unit that is given, or else the smallest that has the capacity."""
    units = catalog.units()
    if row.unit != "auto":
        return units[row.unit]
    *smaller, largest = units.values()
    return next((unit for unit in smaller if row.load <= unit.capacity), largest)


def usual_floor(row: BeamColumn) -> float:
    """Return the level of the knife's underside, unless its unit has to move."""
    unit = likely_unit(row)
    return beam_top(row) - (row.unit_depth or unit.unit_depth) - unit.knife_height


def lowest_level(row: BeamColumn) -> float:
    """Return the level of the end of the box's welded bar, or that of the beam's soffit where that is lower."""
    unit = likely_unit(row)
    soffit = beam_top(row) - row.beam_height
    floor = usual_floor(row)
    if not row.unit_depth:
        floor = max(floor - MAY_BE_LOWERED, soffit)
    return min(floor - unit.plate_thickness - unit.welded_length, soffit)


def deepest_anchorage(row: BeamColumn) -> float:
    """Return the furthest that the box's rods can be anchored from the column's face."""
    if row.column_depth:
        return row.column_depth - row.cover
    return max(unit.plate_length + unit.column_rod_length for unit in catalog.units().values())
