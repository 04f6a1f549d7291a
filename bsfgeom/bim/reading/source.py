"""Somebody's IFC file: its elements, and where they stand."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import ifcopenshell
import numpy as np

from bsfgeom.bim.reading.files import ifc_text, parsed
from bsfgeom.bim.reading.matrices import in_3d, matrix_of_axes, unit_vector
from bsfgeom.bim.reading.units import Units, units_of
from bsfgeom.errors import InputError
from bsfgeom.model.host import CONNECTION_SET
from bsfgeom.model.space import Array, Z

Entity = Any  # ifcopenshell's instances have their attributes only at run time
PROXY = "IfcBuildingElementProxy"  # the class of an element that has no class of its own
# What reading a malformed entity can raise. The element is then reported as unread.
FAULTS = (ValueError, TypeError, AttributeError, IndexError, KeyError, RuntimeError, ArithmeticError)
_DIRECTION_RATIOS = 0  # of IfcDirection. An attribute is several times quicker to read by position than by name


def named(element: Entity) -> str:
    """Return an element's class, name and GlobalId, as a message gives them."""
    name = "".join(letter for letter in str(element.Name or "")[:40] if letter.isprintable())
    return f"{element.is_a()} '{name}' {element.GlobalId}"


def by_number(entities: Iterable[Entity]) -> dict[int, Entity]:
    """Return entities by their numbers in the file, and so each of them once."""
    return {entity.id(): entity for entity in entities}


def whole_of(element: Entity) -> Entity | None:
    """Return the element that this one is a part of."""
    wholes = (relation.RelatingObject for relation in element.Decomposes)
    return next((whole for whole in wholes if whole and whole.is_a("IfcElement")), None)


def parts_of(element: Entity) -> list[Entity]:
    """Return the elements that are parts of this one."""
    return [part for relation in element.IsDecomposedBy for part in relation.RelatedObjects or ()]


@dataclass(eq=False)
class Source:
    """An IFC file that is open. Its matrices and points come out in mm, whatever its own units are."""

    path: Path
    data: bytes = field(repr=False)  # its text
    file: Any  # as ifcopenshell has parsed it
    project: Entity
    units: Units
    _matrices: dict[int, Array] = field(default_factory=dict, init=False, repr=False)  # by entity number

    @classmethod
    def open(cls, path: Path) -> Source:
        """Read an .ifc or .ifczip file. Raise InputError where it cannot be used."""
        data = ifc_text(path)
        try:
            file = parsed(path, data)
            projects = file.by_type("IfcProject")
            if len(projects) != 1:
                raise ValueError(f"it has {len(projects)} projects")
            units = units_of(projects[0])
        except (ifcopenshell.Error, OSError, *FAULTS) as error:
            raise InputError(
                f"{path}: cannot be read as IFC with one project and a unit of length ({str(error)[:100]}). "
                "Export it again as IFC2X3, IFC4 or IFC4X3."
            ) from None
        return cls(path, data, file, projects[0], units)

    def elements(self, *classes: str) -> list[Entity]:
        """Return the entities of these classes. A class that the file's schema lacks gives none."""
        found = []
        for name in classes:
            try:
                found += self.file.by_type(name)
            except RuntimeError:
                continue
        return found

    def lost(self, *classes: str) -> int:
        """Return how many entities of these classes stand in the text and were not parsed."""
        names = b"|".join(name.upper().encode() for name in classes)
        in_text = len(re.findall(rb"= *(?:" + names + rb") *\(", self.data))
        return max(0, in_text - len(self.elements(*classes)))

    def our_assemblies(self) -> list[Entity]:
        """Return the assemblies that an earlier merge has left."""
        if CONNECTION_SET.encode() not in self.data:
            return []
        found = []
        for relation in self.file.by_type("IfcRelDefinesByProperties"):
            if getattr(relation.RelatingPropertyDefinition, "Name", "") == CONNECTION_SET:
                found += [element for element in relation.RelatedObjects if element.is_a("IfcElementAssembly")]
        return found

    def points(self, coordinates: Any) -> Array:
        """Return rows of two or three coordinates, which are in the file's unit, as points in mm."""
        points = np.asarray(np.array([in_3d(row) for row in coordinates], dtype=float) * self.units.length)
        if not (np.abs(points) < 1e12).all():
            raise ValueError("a coordinate is out of all range")
        return points

    def point(self, entity: Entity) -> Array:
        """Return an IfcCartesianPoint in mm."""
        return np.asarray(self.points([entity.Coordinates])[0])

    def matrix(self, entity: Entity) -> Array:
        """Return the matrix of a placement, a set of axes or a transformation. None stands for no movement."""
        if entity is None:
            return np.eye(4)
        number = entity.id()
        if number not in self._matrices:
            self._matrices[number] = self._read_matrix(entity)
        return self._matrices[number]

    def mapping_matrix(self, item: Entity) -> Array:
        """Return the matrix by which an IfcMappedItem places the items that it stands for."""
        return self.matrix(item.MappingTarget) @ self.matrix(item.MappingSource.MappingOrigin)

    def _read_matrix(self, entity: Entity) -> Array:
        kind = entity.is_a()
        if kind == "IfcLocalPlacement":
            return self.matrix(entity.PlacementRelTo) @ self.matrix(entity.RelativePlacement)
        if kind in ("IfcAxis2Placement3D", "IfcAxis2Placement2D"):
            return self._axes(entity.Location, getattr(entity, "Axis", None), entity.RefDirection)
        if kind == "IfcGridPlacement":
            return self._on_grid(entity)
        if kind.startswith("IfcCartesianTransformationOperator"):
            return self._transformation(entity)
        raise ValueError(f"{kind} is not supported")

    def _axes(self, origin: Entity, z: Entity | None, x: Entity | None) -> Array:
        point = self.point(origin)
        z_ratios = tuple(z[_DIRECTION_RATIOS]) if z else None
        x_ratios = tuple(x[_DIRECTION_RATIOS]) if x else None
        return matrix_of_axes(point, z_ratios, x_ratios)

    def _transformation(self, operator: Entity) -> Array:
        matrix = self._axes(operator.LocalOrigin, getattr(operator, "Axis3", None), operator.Axis1)
        mirrors = operator.Axis2 and unit_vector(operator.Axis2.DirectionRatios) @ matrix[:3, 1] < 0
        if mirrors:
            matrix[:3, 1] *= -1
        x_scale = operator.Scale or 1.0
        y_scale = getattr(operator, "Scale2", None) or x_scale
        z_scale = getattr(operator, "Scale3", None) or x_scale
        matrix[:3, :3] *= [x_scale, y_scale, z_scale]
        return matrix

    def _on_grid(self, placement: Entity) -> Array:
        axis = placement.PlacementLocation.IntersectingAxes[0]
        grid = (axis.PartOfU or axis.PartOfV or axis.PartOfW)[0]
        origin = self._grid_point(placement.PlacementLocation)
        towards = placement.PlacementRefDirection
        if not towards:
            x = np.array([1.0, 0.0, 0.0])
        elif towards.is_a("IfcDirection"):
            x = unit_vector(towards.DirectionRatios[:2])
        else:
            x = unit_vector((self._grid_point(towards) - origin)[:2])
        matrix = np.eye(4)
        matrix[:2, :2] = [[x[0], -x[1]], [x[1], x[0]]]
        matrix[:3, 3] = origin
        return self.matrix(grid.ObjectPlacement) @ matrix

    def _grid_point(self, intersection: Entity) -> Array:
        """Return where two grid axes cross, each moved to its left by its offset. A third offset is the height."""
        offsets = [*intersection.OffsetDistances, 0.0, 0.0, 0.0]
        normals = []
        distances = []
        for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False):
            start, end = self._grid_line(axis)
            left = np.cross(Z, unit_vector(end - start))
            normals.append(left[:2])
            distances.append(left @ start + offset * self.units.length)
        x, y = np.linalg.solve(normals, distances)
        return np.array([x, y, offsets[2] * self.units.length])

    def _grid_line(self, axis: Entity) -> tuple[Array, Array]:
        """Return the start and the end of a grid axis."""
        curve = axis.AxisCurve
        if not curve.is_a("IfcPolyline") or len(curve.Points) != 2:
            raise ValueError("a grid axis that is not one straight line is not supported")
        start, end = curve.Points if axis.SameSense else reversed(curve.Points)
        return self.point(start), self.point(end)
