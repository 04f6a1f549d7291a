"""Open somebody's IFC file, and know its units and where its elements stand."""

from __future__ import annotations

import math
import re
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell.util.unit import get_prefix_multiplier

from bsfgeom.errors import InputError
from bsfgeom.model.host import CONNECTION_SET
from bsfgeom.model.space import Array, Vec, Z, add, cross, dot, unit

Entity = Any  # ifcopenshell's instances have their attributes only at run time
MOST_BYTES = 500_000_000
# What reading a malformed entity can raise. The element is then reported as unread.
FAULTS = (ValueError, TypeError, AttributeError, IndexError, KeyError, RuntimeError, ArithmeticError)


def _content(path: Path) -> bytes:
    too_large = InputError(f"{path}: larger than the limit of {MOST_BYTES // 10**6} MB. Export a part of the model.")
    try:
        if path.stat().st_size > MOST_BYTES:
            raise too_large
        if not zipfile.is_zipfile(path):
            with path.open("rb") as stream:
                return stream.read(MOST_BYTES)
        with zipfile.ZipFile(path) as archive:
            inner = [item for item in archive.infolist() if item.filename.lower().endswith(".ifc")]
            if len(inner) != 1:
                raise InputError(f"{path}: the archive holds {len(inner)} .ifc files. Give one that holds one.")
            if inner[0].file_size > MOST_BYTES:
                raise too_large
            return archive.read(inner[0])
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the name.") from None
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise InputError(f"{path}: the archive is damaged or has a password. Export the model again.") from None


def _escaped(letters: re.Match[bytes]) -> bytes:
    text = letters[0].decode("utf-8", "replace")
    text = letters[0].decode("latin-1") if "\ufffd" in text else text
    return b"\\X2\\" + text.encode("utf-16-be").hex().upper().encode() + b"\\X0\\"


def _parsed(path: Path, data: bytes) -> Any:
    """ifcopenshell knows one edition of IFC4X3, and drops raw letters, so it may need an edited copy."""
    older = re.search(rb"'IFC4X3(_ADD1|_TC1)?'", data[:100_000])
    if not older and data.isascii() and path.suffix.lower() == ".ifc" and path.stat().st_size == len(data):
        return ifcopenshell.open(path)
    data = data.replace(older[0], b"'IFC4X3_ADD2'", 1) if older else data
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder) / "model.ifc").write_bytes(re.sub(rb"[\x80-\xff]+", _escaped, data))
        return ifcopenshell.open(copy)


def _direction(values: Any) -> Vec:
    x, y, z = (*values, 0.0)[:3]
    if not 1e-12 < math.hypot(x, y, z) < 1e300:
        raise ValueError("a direction has no length")
    return unit((x, y, z))


def unit_vector(values: Any) -> Array:
    return np.array(_direction(values), dtype=float)


def _axes(origin: Array, z: Entity, x: Entity) -> Array:
    """In plain numbers, since a model has thousands of these."""
    up = _direction(z[0] if z else (0, 0, 1))
    along = _direction(x[0] if x else (1, 0, 0) if abs(up[0]) < 1 - 1e-9 else (0, 1, 0))
    along = _direction(add(along, up, -dot(along, up)))
    return np.array([*zip(along, cross(up, along), up, origin.tolist(), strict=True), (0, 0, 0, 1)], dtype=float)


def moved(matrix: Array, points: Array) -> Array:
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def named(element: Entity) -> str:
    name = "".join(c for c in str(element.Name or "")[:40] if c.isprintable())
    return f"{element.is_a()} '{name}' {element.GlobalId}"


def whole_of(element: Entity) -> Entity | None:
    """Return the element that this one is a part of."""
    wholes = (relation.RelatingObject for relation in element.Decomposes)
    return next((whole for whole in wholes if whole and whole.is_a("IfcElement")), None)


def parts_of(element: Entity) -> list[Entity]:
    return [part for relation in element.IsDecomposedBy for part in relation.RelatedObjects or ()]


class Source:
    """Matrices and points come out in mm."""

    def __init__(self, path: Path) -> None:
        self.path, self.data = path, _content(path).removeprefix(b"\xef\xbb\xbf")
        if (
            not self.data[:2000].lstrip().startswith((b"ISO-10303-21", b"/*"))
            or b"FILE_SCHEMA" not in self.data[:100_000]
        ):
            raise InputError(f"{path}: this is not an IFC file. Give an .ifc or .ifczip, as a BIM program exports it.")
        if b"END-ISO-10303-21" not in self.data[-2000:]:
            raise InputError(f"{path}: the file is truncated: its end is missing. Export or copy it again.")
        try:
            self.file = _parsed(path, self.data)
            projects = self.file.by_type("IfcProject")
            if len(projects) != 1:
                raise ValueError(f"it has {len(projects)} projects")
            self.project: Entity = projects[0]
            units = {u.UnitType: u for u in self.project.UnitsInContext.Units if u.is_a("IfcNamedUnit")}
            self.length = 1000 * in_si(units["LENGTHUNIT"])
            self.angle, self.area, self.mass = (
                in_si(units[k]) if k in units else 1.0 for k in ("PLANEANGLEUNIT", "AREAUNIT", "MASSUNIT")
            )
        except (ifcopenshell.Error, OSError, *FAULTS) as error:
            raise InputError(
                f"{path}: cannot be read as IFC with one project and a unit of length ({str(error)[:100]}). "
                "Export it again as IFC2X3, IFC4 or IFC4X3."
            ) from None
        self._matrices: dict[int, Array] = {}

    def elements(self, *classes: str) -> list[Entity]:
        """Classes that this schema lacks are passed over."""
        found = []
        for name in classes:
            try:
                found += self.file.by_type(name)
            except RuntimeError:
                continue
        return found

    def lost(self, *classes: str) -> int:
        """How many entities of these classes stand in the text and were not parsed."""
        pattern = rb"= *(?:" + b"|".join(name.upper().encode() for name in classes) + rb") *\("
        return max(0, len(re.findall(pattern, self.data)) - len(self.elements(*classes)))

    def our_assemblies(self) -> list[Entity]:
        """Those that an earlier merge has left."""
        relations = self.file.by_type("IfcRelDefinesByProperties") if CONNECTION_SET.encode() in self.data else []
        ours = (r for r in relations if getattr(r.RelatingPropertyDefinition, "Name", "") == CONNECTION_SET)
        return [o for relation in ours for o in relation.RelatedObjects if o.is_a("IfcElementAssembly")]

    def points(self, coordinates: Any) -> Array:
        points = np.asarray(np.array([(*row, 0.0)[:3] for row in coordinates], dtype=float) * self.length)
        if not (np.abs(points) < 1e12).all():
            raise ValueError("a coordinate is out of all range")
        return points

    def point(self, entity: Entity) -> Array:
        return np.asarray(self.points([entity.Coordinates])[0])

    def matrix(self, entity: Entity) -> Array:
        """Of a placement, a set of axes or a transformation. None stands for no movement."""
        if entity is None:
            return np.eye(4)
        if (number := entity.id()) not in self._matrices:
            self._matrices[number] = self._matrix(entity)
        return self._matrices[number]

    def _matrix(self, entity: Entity) -> Array:
        kind = entity.is_a()
        if kind == "IfcLocalPlacement":
            return self.matrix(entity[0]) @ self.matrix(entity[1])
        if kind in ("IfcAxis2Placement3D", "IfcAxis2Placement2D"):
            return _axes(self.point(entity.Location), getattr(entity, "Axis", None), entity.RefDirection)
        if kind == "IfcGridPlacement":
            return self._on_grid(entity)
        if not kind.startswith("IfcCartesianTransformationOperator"):
            raise ValueError(f"{kind} is not supported")
        matrix = _axes(self.point(entity.LocalOrigin), getattr(entity, "Axis3", None), entity.Axis1)
        if entity.Axis2 and unit_vector(entity.Axis2.DirectionRatios) @ matrix[:3, 1] < 0:
            matrix[:3, 1] *= -1
        first = entity.Scale or 1.0
        matrix[:3, :3] *= [first, getattr(entity, "Scale2", None) or first, getattr(entity, "Scale3", None) or first]
        return matrix

    def _crossing(self, intersection: Entity) -> Array:
        lines = []
        offsets = [*intersection.OffsetDistances, 0.0, 0.0, 0.0]
        for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False):
            if not axis.AxisCurve.is_a("IfcPolyline") or len(axis.AxisCurve.Points) != 2:
                raise ValueError("a grid axis that is not one straight line is not supported")
            start, end = map(self.point, axis.AxisCurve.Points[:: 1 if axis.SameSense else -1])
            left = np.cross(Z, unit_vector(end - start))
            lines.append((left[:2], left @ start + offset * self.length))
        x, y = np.linalg.solve([normal for normal, _ in lines], [distance for _, distance in lines])
        return np.array([x, y, offsets[2] * self.length])

    def _on_grid(self, placement: Entity) -> Array:
        axis, towards = placement.PlacementLocation.IntersectingAxes[0], placement.PlacementRefDirection
        grid = (axis.PartOfU or axis.PartOfV or axis.PartOfW)[0]
        origin = self._crossing(placement.PlacementLocation)
        x = np.array([1.0, 0.0, 0.0])
        if towards:
            way = towards.DirectionRatios if towards.is_a("IfcDirection") else self._crossing(towards) - origin
            x = unit_vector(way[:2])
        matrix = np.eye(4)
        matrix[:2, :2], matrix[:3, 3] = [[x[0], -x[1]], [x[1], x[0]]], origin
        return self.matrix(grid.ObjectPlacement) @ matrix


def in_si(measure: Entity) -> float:
    """Metres, square metres, radians or kilograms in one of the unit."""
    if measure.is_a("IfcConversionBasedUnit"):
        size = float(measure.ConversionFactor.ValueComponent[0]) * in_si(measure.ConversionFactor.UnitComponent)
    else:
        size = float(get_prefix_multiplier(measure.Prefix)) ** (2 if measure.Name == "SQUARE_METRE" else 1)
        size /= 1000 if measure.Name == "GRAM" else 1
    if not 1e-12 <= size <= 1e12:
        raise ValueError("a unit has no size")
    return size
