"""Read an item of an element's body as a wire, where it is a round bar."""

from __future__ import annotations

import numpy as np

from bsfgeom.bim.reading.curves import corners_of, directrix
from bsfgeom.bim.reading.matrices import moved, unit_vector
from bsfgeom.bim.reading.shapes import Wire
from bsfgeom.bim.reading.source import Entity, Source
from bsfgeom.model.space import Array

LEAST_RADIUS = 0.05  # mm
MOST_RADIUS = 250.0


def read_wire(source: Source, item: Entity) -> Wire | None:
    """Return a swept disk or a round extrusion as a wire, and None for any other item.

    The wire has the item's own size, which a mapping may change. Ask `is_slender` once it has its real size.
    """
    if item.is_a("IfcSweptDiskSolid"):
        return Wire(directrix(source, item), item.Radius * source.units.length)
    if item.is_a() == "IfcExtrudedAreaSolid" and item.SweptArea.is_a() == "IfcCircleProfileDef":
        return _extruded_circle(source, item)
    return None


def _extruded_circle(source: Source, item: Entity) -> Wire | None:
    start = source.matrix(item.SweptArea.Position)[:3, 3]
    along = unit_vector(item.ExtrudedDirection.DirectionRatios)
    is_oblique = abs(along[2]) < 1 - 1e-9
    if is_oblique or not 0 < item.Depth < 1e9:
        return None
    end = start + along * item.Depth * source.units.length
    points = moved(source.matrix(item.Position), np.array([start, end]))
    return Wire(points, item.SweptArea.Radius * source.units.length)


def is_slender(item: Entity, wire: Wire) -> bool:
    """Say whether an item's wire is a bar. A short round extrusion is a disk, such as a washer.

    Raise ValueError for a radius that no bar has.
    """
    if not item.is_a("IfcSweptDiskSolid") and wire.length <= wire.radius:
        return False
    if not LEAST_RADIUS <= wire.radius <= MOST_RADIUS:
        raise ValueError(f"a radius of {wire.radius:g} mm is no bar's")
    return True


def stretched(wire: Wire, matrix: Array) -> Wire | None:
    """Return the wire as a matrix scales it, or None where it would not stay round.

    A bent wire has to be scaled alike in all three directions. A straight one may have another scale along itself.
    """
    if len(corners_of(wire.points)) == 2:
        along = unit_vector(wire.points[-1] - wire.points[0])
        directions_across = 2
    else:
        along = np.zeros(3)
        directions_across = 3
    scaling = matrix[:3, :3]
    scaling_across = scaling @ (np.eye(3) - np.outer(along, along))
    _, scales, _ = np.linalg.svd(scaling_across)
    scales = scales[:directions_across]
    stays_round = np.ptp(scales) < 1e-6 * scales[0]
    ends_stay_square = np.abs((scaling @ along) @ scaling_across).max() < 1e-6 * np.abs(scaling).max() ** 2
    if not (stays_round and ends_stay_square):
        return None
    return Wire(moved(matrix, wire.points), wire.radius * float(scales[0]))
