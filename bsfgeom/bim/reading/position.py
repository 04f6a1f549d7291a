"""Where a model lies on the map: by a map conversion, a world coordinate system, or its placements alone."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bsfgeom.bim.reading.source import FAULTS, Entity, Source
from bsfgeom.bim.reading.units import in_si
from bsfgeom.model.space import Array

# The property sets by which IFC2X3 says it. Programs differ in the case.
CONVERSION = "epset_mapconversion"
SYSTEM = "epset_projectedcrs"
GRID_SCALE = 0.01  # a projection's scale is this near to 1. Any other scale stands for a change of unit
_MAP_UNITS = {"METRE": 1000.0, "M": 1000.0, "MILLIMETRE": 1.0, "MM": 1.0, "FOOT": 304.8}  # in mm


@dataclass(frozen=True, eq=False)
class Position:
    """A file's place on the map."""

    to_map: Array  # from the file's coordinates, both in mm
    system: str = ""  # the name of the map, where the file gives one
    fault: str = ""  # a warning, where the place cannot be read

    @property
    def stated(self) -> bool:
        """Say whether the file has a place on the map that differs from its own coordinates."""
        return not np.array_equal(self.to_map, np.eye(4))

    def into(self, other: Position) -> Array:
        """Return the matrix from this file's coordinates to the other's."""
        matrix = np.eye(4)
        if np.array_equal(self.to_map, other.to_map):
            return matrix
        from_map = np.linalg.inv(other.to_map[:3, :3])
        matrix[:3, :3] = from_map @ self.to_map[:3, :3]
        matrix[:3, 3] = from_map @ (self.to_map[:3, 3] - other.to_map[:3, 3])
        return matrix


@dataclass(frozen=True)
class _Conversion:
    """What a file states of its map, in whichever schema."""

    values: Mapping[str, Any]  # by the names of IfcMapConversion's attributes
    system: str | None
    map_unit: float | None  # in mm


def position_of(source: Source) -> Position:
    """Return a file's place on the map, or its own coordinates where that cannot be read."""
    try:
        return _read_position(source)
    except FAULTS:
        fault = f"The place of {source.path.name} on the map cannot be read, so its own coordinates are used."
        return Position(np.eye(4), fault=fault)


def map_relations(source: Source) -> dict[str, Entity]:
    """Return the relations that give an IFC2X3 project or site its place on the map, by their set's name."""
    if b"epset_" not in source.data.lower():
        return {}
    found = {}
    for relation in source.elements("IfcRelDefinesByProperties"):
        name = str(getattr(relation.RelatingPropertyDefinition, "Name", "")).lower()
        if name in (CONVERSION, SYSTEM):
            found[name] = relation
    return found


def _read_position(source: Source) -> Position:
    context = _model_context(source)
    world = source.matrix(context.WorldCoordinateSystem if context else None)
    if operations := source.elements("IfcCoordinateOperation"):
        of_the_context = [operation for operation in operations if operation.SourceCRS == context]
        conversion = _from_operation((of_the_context or operations)[0])
    else:
        conversion = _from_property_sets(source)
    to_map = world
    if conversion.values:
        # A conversion starts from the world coordinate system, as ifcopenshell reads it too.
        to_map = _conversion_matrix(conversion, source.units.length) @ np.linalg.inv(world)
    if not (np.isfinite(to_map).all() and abs(np.linalg.det(to_map) - 1) < 10 * GRID_SCALE):
        raise ValueError("it is out of all range")
    system = "".join(str(conversion.system or "").upper().split())
    return Position(to_map, system)


def _model_context(source: Source) -> Entity | None:
    """Return the project's first geometric context in 3D, or else its first of any kind."""
    contexts = source.project.RepresentationContexts or ()
    geometric = [context for context in contexts if context.is_a("IfcGeometricRepresentationContext")]
    in_space = [context for context in geometric if context.CoordinateSpaceDimension == 3]
    return next(iter(in_space or geometric), None)


def _from_operation(operation: Entity) -> _Conversion:
    values = operation.get_info()
    if operation.is_a("IfcRigidOperation"):
        values = {
            "Eastings": values["FirstCoordinate"].wrappedValue,
            "Northings": values["SecondCoordinate"].wrappedValue,
            "OrthogonalHeight": values["Height"],
        }
    unit = getattr(operation.TargetCRS, "MapUnit", None)
    return _Conversion(values, operation.TargetCRS.Name, 1000 * in_si(unit) if unit else None)


def _from_property_sets(source: Source) -> _Conversion:
    relations = map_relations(source)
    values = _properties(relations.get(CONVERSION))
    system = _properties(relations.get(SYSTEM))
    unit = str(system.get("MapUnit", "")).upper().replace("METER", "METRE")
    return _Conversion(values, system.get("Name"), _MAP_UNITS.get(unit))


def _properties(relation: Entity | None) -> dict[str, Any]:
    properties = relation.RelatingPropertyDefinition.HasProperties if relation else ()
    return {each.Name: each.NominalValue.wrappedValue for each in properties if getattr(each, "NominalValue", None)}


def _conversion_matrix(conversion: _Conversion, file_unit: float) -> Array:
    values = conversion.values
    scale = float(values.get("Scale") or 1)
    map_unit = conversion.map_unit
    if map_unit is None:
        map_unit = _implied_map_unit(scale, file_unit)
    grid_scale = _grid_scale(scale, map_unit, file_unit)

    abscissa = values.get("XAxisAbscissa")
    turn = math.atan2(values.get("XAxisOrdinate") or 0.0, 1.0 if abscissa is None else abscissa)
    cos, sin = math.cos(turn), math.sin(turn)
    factors = [grid_scale * (values.get(name) or 1) for name in ("FactorX", "FactorY", "FactorZ")]

    matrix = np.eye(4)
    matrix[:3, :3] = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) * factors
    matrix[:3, 3] = [float(values.get(name) or 0) * map_unit for name in ("Eastings", "Northings", "OrthogonalHeight")]
    return matrix


def _is_grid_scale(scale: float) -> bool:
    return abs(scale - 1) < GRID_SCALE


def _implied_map_unit(scale: float, file_unit: float) -> float:
    """Return the map's unit in mm, for a file that does not state it."""
    if _is_grid_scale(scale):
        return file_unit
    if file_unit != 1000:
        return 1000.0
    return file_unit / scale


def _grid_scale(scale: float, map_unit: float, file_unit: float) -> float:
    """Return the scale of the projection alone. The stated `scale` may or may not hold the change of unit too."""
    without_units = scale * map_unit / file_unit
    if _is_grid_scale(without_units):
        return without_units
    if _is_grid_scale(scale):
        return scale
    return 1.0
