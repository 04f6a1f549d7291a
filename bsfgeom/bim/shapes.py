"""An element's body as wires, where it has a directrix, and otherwise as closed meshes. Each is read once."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold, ManifoldError, Mesh64

from bsfgeom.bim.curves import circle, directrix, outline
from bsfgeom.bim.source import FAULTS, Entity, Source, moved, unit_vector
from bsfgeom.model.space import Array

BARS = ("IfcReinforcingBar", "IfcReinforcingMesh", "IfcTendon")
PARTS = (
    "IfcDiscreteAccessory",
    "IfcMechanicalFastener",
    "IfcFastener",
    "IfcTendonAnchor",
    "IfcTendonConduit",
    "IfcPlate",
)
MOST_ITEMS = 20_000  # in one element
_NOT_BODIES = ("Axis", "Box", "FootPrint", "Annotation", "Profile", "Clearance", "CoG", "Reference")


@dataclass(frozen=True, eq=False)
class Wire:
    points: Array
    radius: float


@dataclass(frozen=True, eq=False)
class Solid:
    manifold: Manifold
    surface: Array | None = None  # the triangles of a mesh that is not closed; `manifold` is then its hull

    @cached_property
    def triangles(self) -> Array:
        if self.surface is not None:
            return self.surface
        mesh = self.manifold.to_mesh64()
        return np.asarray(np.array(mesh.vert_properties)[:, :3][np.array(mesh.tri_verts, dtype=np.int64)])

    @cached_property
    def faces(self) -> tuple[Array, Array, Array]:
        """Each triangle's least and greatest corner, and its unit normal."""
        t = self.triangles
        normals = np.cross(t[:, 1] - t[:, 0], t[:, 2] - t[:, 0])
        return t.min(axis=1), t.max(axis=1), normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-12)

    @cached_property
    def corners(self) -> Array:
        low, high = np.reshape(self.manifold.bounding_box(), (2, 3))
        return np.array([[(low, high)[k >> axis & 1][axis] for axis in range(3)] for k in range(8)])


@dataclass(frozen=True, eq=False)
class Placed:
    element: Entity
    shape: Wire | Solid
    matrix: Array  # rigid, or mirrored

    @cached_property
    def bounds(self) -> Array:
        points = moved(self.matrix, self.shape.points if isinstance(self.shape, Wire) else self.shape.corners)
        reach = self.shape.radius if isinstance(self.shape, Wire) else 0
        return np.array([points.min(axis=0) - reach, points.max(axis=0) + reach])


@dataclass(frozen=True)
class Unread:
    global_id: str
    what: str
    reason: str


def unread(element: Entity, error: Exception) -> Unread:
    reason = str(error) if type(error) is ValueError else "its geometry is malformed"
    return Unread(str(element.GlobalId), f"{element.is_a()} {str(element.Name or '')[:60]!r}", reason[:120])


def has_body(element: Entity) -> bool:
    """Whether it should have one: an element may leave that to its parts."""
    return element[6] is not None or not element.IsDecomposedBy


class Shapes:
    def __init__(self, source: Source, deflection: float = 0.03) -> None:
        self.source, self.deflection = source, deflection
        self._shapes: dict[tuple[int, bool], Wire | Solid | Exception] = {}
        self._mapped: dict[int, list[tuple[Entity, Array | None]]] = {}

    @cached_property
    def _mesher(self) -> tuple[Any, Any]:
        import ifcopenshell.geom

        settings: Any = ifcopenshell.geom.settings()
        settings.set("mesher-linear-deflection", self.deflection / 1000)
        return ifcopenshell.geom, settings

    def _items(self, item: Entity) -> list[tuple[Entity, Array | None]]:
        """The items that it stands for, with their matrices; None where they stay as they are."""
        if (number := item.id()) not in self._mapped:
            if not item.is_a("IfcMappedItem"):
                return [(item, None)]
            source = item.MappingSource
            matrix = self.source.matrix(item.MappingTarget) @ self.source.matrix(source.MappingOrigin)
            inner = (pair for mapped in source.MappedRepresentation.Items for pair in self._items(mapped))
            same = np.array_equal(matrix, np.eye(4))
            found = [(i, m if same else matrix if m is None else matrix @ m) for i, m in islice(inner, MOST_ITEMS + 1)]
            if len(found) > MOST_ITEMS:
                raise ValueError("it holds too many items")
            self._mapped[number] = found
        return self._mapped[number]

    def _shape(self, item: Entity, wires: bool) -> Wire | Solid:
        key = item.id(), wires
        if key not in self._shapes:
            try:
                self._shapes[key] = (self._wire(item) if wires else None) or self._solid(item)
            except FAULTS as error:
                self._shapes[key] = error
        if isinstance(shape := self._shapes[key], Exception):
            raise shape.with_traceback(None)
        return shape

    def _wire(self, item: Entity) -> Wire | None:
        source = self.source
        if item.is_a("IfcSweptDiskSolid"):
            points, radius = directrix(source, item), item.Radius
        elif item.is_a() == "IfcExtrudedAreaSolid" and item.SweptArea.is_a() == "IfcCircleProfileDef":
            start, radius = source.matrix(item.SweptArea.Position)[:3, 3], item.SweptArea.Radius
            along = unit_vector(item.ExtrudedDirection.DirectionRatios)
            if abs(along[2]) < 1 - 1e-9 or not radius < item.Depth < 1e9:
                return None
            points = moved(source.matrix(item.Position), np.array([start, start + along * item.Depth * source.length]))
        else:
            return None
        if not 0.05 <= radius * source.length <= 250:
            raise ValueError(f"a radius of {radius * source.length:g} mm is no bar's")
        return Wire(points, radius * source.length)

    def _prism(self, item: Entity) -> Solid | None:
        """A square extrusion of a circle or of one plain outline, which needs no CAD kernel."""
        source, profile = self.source, item.SweptArea
        try:
            if profile.is_a() == "IfcCircleProfileDef":
                ring = circle(source.matrix(profile.Position), profile.Radius * source.length)
            elif profile.is_a() == "IfcArbitraryClosedProfileDef":
                ring = outline(source, profile.OuterCurve)
            else:
                return None
        except ValueError:
            return None
        if unit_vector(item.ExtrudedDirection.DirectionRatios)[2] < 1 - 1e-12 or not 0 < item.Depth < 1e9:
            return None
        solid = CrossSection.non_zero([ring[:, :2]]).extrude(item.Depth * source.length)
        return None if solid.is_empty() else Solid(solid.transform(source.matrix(item.Position)[:3]))

    def _solid(self, item: Entity) -> Solid:
        if (
            item.is_a() == "IfcBooleanResult"
            and item.Operator == "DIFFERENCE"
            and item.SecondOperand.is_a("IfcSolidModel")
        ):
            first, second = self._solid(item.FirstOperand), self._solid(item.SecondOperand)
            # Many times quicker than in the CAD kernel.
            if (
                first.surface is None
                and second.surface is None
                and not (rest := first.manifold - second.manifold).is_empty()
            ):
                return Solid(rest)
        if item.is_a() == "IfcExtrudedAreaSolid" and (simple := self._prism(item)):
            return simple
        geom, settings = self._mesher
        try:
            made = geom.create_shape(settings, item)
        except RuntimeError:
            raise ValueError(f"its {item.is_a()} cannot be meshed") from None
        points, index = np.unique((np.reshape(made.verts, (-1, 3)) * 1000).round(5), axis=0, return_inverse=True)
        faces = index.ravel()[np.reshape(made.faces, (-1, 3))].astype(np.uint64)
        # Meshes whose faces are turned inside out are met with.
        if np.linalg.det(points[faces.astype(np.int64)] - points[:1]).sum() < 0:
            faces = np.ascontiguousarray(faces[:, ::-1])
        try:
            solid = Solid(Manifold(Mesh64(points, faces)))
        except ManifoldError:
            solid = Solid(Manifold.hull_points(points), points[faces.astype(np.int64)])
        if solid.manifold.is_empty():
            raise ValueError(f"its {item.is_a()} has no volume")
        return solid

    def of(self, element: Entity, *, wires: bool = True) -> list[Placed]:
        """Raises one of `FAULTS` where any of it cannot be read."""
        # By position, which is several times quicker than by name: the product's representations, and their
        # identifiers and items.
        shapes = [(shape[1], shape) for shape in product[2]] if (product := element[6]) else []
        bodies = [s for name, s in shapes if name == "Body"] or [s for name, s in shapes if name not in _NOT_BODIES]
        items = [pair for body in bodies[:1] for item in body[3] for pair in self._items(item)]
        if not items:
            raise ValueError("it has no body")
        world = self.source.matrix(element[5])
        return [self._placed(element, self._shape(item, wires), world, inner) for item, inner in items]

    def _placed(self, element: Entity, shape: Wire | Solid, world: Array, inner: Array | None) -> Placed:
        if inner is None:
            return Placed(element, shape, world)
        sizes = np.linalg.norm(inner[:3, :3], axis=0)
        if np.abs(sizes - 1).max() < 1e-9:
            return Placed(element, shape, world @ inner)
        if not 1e-6 < sizes.min() <= sizes.max() < 1e6 or (isinstance(shape, Wire) and np.ptp(sizes) > 1e-9):
            raise ValueError("it is scaled out of shape")
        if isinstance(shape, Wire):
            return Placed(element, Wire(moved(inner, shape.points), shape.radius * float(sizes[0])), world)
        return Placed(
            element,
            Solid(shape.manifold.transform(inner[:3]), None if shape.surface is None else moved(inner, shape.surface)),
            world,
        )

    def whole(self, element: Entity) -> Placed:
        """One solid, less the element's openings, in its own axes."""
        world = self.source.matrix(element.ObjectPlacement)
        back = np.linalg.inv(world)

        def solids(owner: Entity) -> Iterator[Manifold]:
            for placed in self.of(owner, wires=False):
                if not isinstance(placed.shape, Solid) or placed.shape.surface is not None:
                    raise ValueError("it is not a closed solid")
                yield placed.shape.manifold.transform((back @ placed.matrix)[:3])

        solid = sum(solids(element), Manifold())
        for opening in element.HasOpenings:
            for void in solids(opening.RelatedOpeningElement):
                solid -= void
        if solid.is_empty():
            raise ValueError("its openings leave nothing of it")
        return Placed(element, Solid(solid), world)
