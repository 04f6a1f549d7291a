"""Where a model lies on the map: by a map conversion, a world coordinate system, or its placements alone."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from bsfgeom.bim.reading.source import FAULTS, Entity, Source, in_si
from bsfgeom.model.space import Array

CONVERSION, SYSTEM = "epset_mapconversion", "epset_projectedcrs"  # how IFC2X3 says it; programs differ in the case
GRID_SCALE = 0.01  # a projection's scale is this near to 1. Any other scale stands for a change of unit


def map_relations(source: Source) -> dict[str, Entity]:
    """The relations that give an IFC2X3 project or site its place on the map, by their set's name."""
    if b"epset_" not in source.data.lower():
        return {}
    return {
        name: relation
        for relation in source.elements("IfcRelDefinesByProperties")
        if (name := str(getattr(relation.RelatingPropertyDefinition, "Name", "")).lower()) in (CONVERSION, SYSTEM)
    }


def _values(relation: Entity | None) -> dict[str, Any]:
    properties = relation.RelatingPropertyDefinition.HasProperties if relation else ()
    return {p.Name: p.NominalValue.wrappedValue for p in properties if getattr(p, "NominalValue", None)}


def _conversion(source: Source, values: Mapping[str, Any], map_unit: float | None) -> Array:
    """`map_unit` is in mm, where the file states it."""
    scale = float(values.get("Scale") or 1)
    if map_unit is None:
        map_unit = (
            source.length if abs(scale - 1) < GRID_SCALE else 1000.0 if source.length != 1000 else source.length / scale
        )
    grid = scale * map_unit / source.length
    grid = next((s for s in (grid, scale) if abs(s - 1) < GRID_SCALE), 1.0)
    turn = math.atan2(
        values.get("XAxisOrdinate") or 0.0, 1.0 if values.get("XAxisAbscissa") is None else values["XAxisAbscissa"]
    )
    matrix, (c, s) = np.eye(4), (math.cos(turn), math.sin(turn))
    matrix[:3, :3] = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]) * [
        grid * (values.get(f"Factor{a}") or 1) for a in "XYZ"
    ]
    matrix[:3, 3] = [float(values.get(name) or 0) * map_unit for name in ("Eastings", "Northings", "OrthogonalHeight")]
    return matrix


class Position:
    def __init__(self, source: Source) -> None:
        self.to_map: Array = np.eye(4)  # from the file's coordinates, both in mm
        self.system, self.fault = "", ""
        try:
            self._read(source)
        except FAULTS:
            self.fault = f"The place of {source.path.name} on the map cannot be read, so its own coordinates are used."

    @property
    def stated(self) -> bool:
        return not np.array_equal(self.to_map, np.eye(4))

    def _read(self, source: Source) -> None:
        contexts = [
            c for c in source.project.RepresentationContexts or () if c.is_a("IfcGeometricRepresentationContext")
        ]
        context = min(contexts, key=lambda c: c.CoordinateSpaceDimension != 3, default=None)
        world = source.matrix(context and context.WorldCoordinateSystem)
        operations = sorted(source.elements("IfcCoordinateOperation"), key=lambda o: o.SourceCRS != context)
        if operations:
            values, target = operations[0].get_info(), operations[0].TargetCRS
            if operations[0].is_a("IfcRigidOperation"):
                first, second = (values[name].wrappedValue for name in ("FirstCoordinate", "SecondCoordinate"))
                values = {"Eastings": first, "Northings": second, "OrthogonalHeight": values["Height"]}
            system, unit = target.Name, getattr(target, "MapUnit", None)
            map_unit = 1000 * in_si(unit) if unit else None
        else:
            sets = map_relations(source)
            values, described = (_values(sets.get(name)) for name in (CONVERSION, SYSTEM))
            system, unit = described.get("Name"), str(described.get("MapUnit", "")).upper().replace("METER", "METRE")
            map_unit = {"METRE": 1000.0, "M": 1000.0, "MILLIMETRE": 1.0, "MM": 1.0, "FOOT": 304.8}.get(unit)
        # A conversion starts from the world coordinate system, as ifcopenshell reads it too.
        to_map = _conversion(source, values, map_unit) @ np.linalg.inv(world) if values else world
        if not (np.isfinite(to_map).all() and abs(np.linalg.det(to_map) - 1) < 10 * GRID_SCALE):
            raise ValueError("it is out of all range")
        self.to_map, self.system = to_map, "".join(str(system or "").upper().split())

    def into(self, other: Position) -> Array:
        """From this file's coordinates to the other's."""
        if np.array_equal(self.to_map, other.to_map):
            return np.eye(4)
        back, matrix = np.linalg.inv(other.to_map[:3, :3]), np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = back @ self.to_map[:3, :3], back @ (self.to_map[:3, 3] - other.to_map[:3, 3])
        return matrix
