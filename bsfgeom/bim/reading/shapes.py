"""An element's body as wires, where it has a directrix, and otherwise as closed meshes. Each is read once."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold, ManifoldError, Mesh64

from bsfgeom.bim.reading.curves import circle, corners_of, directrix, outline
from bsfgeom.bim.reading.profiles import spell_out_derived_profiles
from bsfgeom.bim.reading.source import FAULTS, Entity, Source, moved, unit_vector
from bsfgeom.model.host import OPENING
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
THICKEST_BAR = 50.0
_NOT_BODIES = ("Axis", "Box", "FootPrint", "Annotation", "Profile", "Clearance", "CoG", "Reference")


@dataclass(frozen=True, eq=False)
class Wire:
    points: Array
    radius: float

    @cached_property
    def length(self) -> float:
        return float(np.linalg.norm(np.diff(self.points, axis=0), axis=1).sum())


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
    body: int = 0  # which of the element's representations it is from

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


def needs_body(element: Entity) -> bool:
    """Say whether it has a body or ought to have one. An element that has parts may leave its body to them."""
    shapes = product[2] if (product := element[6]) else ()
    return any(shape[1] not in _NOT_BODIES for shape in shapes) or not element.IsDecomposedBy


def _stretched(wire: Wire, matrix: Array) -> Wire | None:
    """None where it would no longer be round."""
    along = unit_vector(wire.points[-1] - wire.points[0]) if len(corners_of(wire.points)) == 2 else np.zeros(3)
    across = matrix[:3, :3] @ (np.eye(3) - np.outer(along, along))
    sizes = np.linalg.svd(across)[1][: 2 if along.any() else 3]
    square = np.abs((matrix[:3, :3] @ along) @ across).max() < 1e-6 * np.abs(matrix[:3, :3]).max() ** 2
    return (
        Wire(moved(matrix, wire.points), wire.radius * float(sizes[0]))
        if square and np.ptp(sizes) < 1e-6 * sizes[0]
        else None
    )


def _scaled(shape: Wire | Solid, matrix: Array) -> Solid:
    assert isinstance(shape, Solid)
    return Solid(shape.manifold.transform(matrix[:3]), None if shape.surface is None else moved(matrix, shape.surface))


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
        """At its own size, which a mapping may change. A round extrusion may yet turn out to be a disk."""
        source = self.source
        if item.is_a("IfcSweptDiskSolid"):
            points, radius = directrix(source, item), item.Radius
        elif item.is_a() == "IfcExtrudedAreaSolid" and item.SweptArea.is_a() == "IfcCircleProfileDef":
            start, radius = source.matrix(item.SweptArea.Position)[:3, 3], item.SweptArea.Radius
            along = unit_vector(item.ExtrudedDirection.DirectionRatios)
            if abs(along[2]) < 1 - 1e-9 or not 0 < item.Depth < 1e9:
                return None
            points = moved(source.matrix(item.Position), np.array([start, start + along * item.Depth * source.length]))
        else:
            return None
        return Wire(points, radius * source.length)

    def _prism(self, item: Entity) -> Solid | None:
        """A square extrusion of a circle or of an outline, which needs no CAD kernel."""
        source, profile = self.source, item.SweptArea
        try:
            if profile.is_a() == "IfcCircleProfileDef":
                ring = circle(source.matrix(profile.Position), profile.Radius * source.length)
            elif profile.is_a("IfcArbitraryClosedProfileDef"):
                ring = outline(source, profile.OuterCurve)
            else:
                return None
            holes = [outline(source, curve) for curve in getattr(profile, "InnerCurves", ())]
        except ValueError:
            return None
        if unit_vector(item.ExtrudedDirection.DirectionRatios)[2] < 1 - 1e-12 or not 0 < item.Depth < 1e9:
            return None
        section = CrossSection.non_zero([ring[:, :2]])
        for hole in holes:
            section -= CrossSection.non_zero([hole[:, :2]])
        solid = section.extrude(item.Depth * source.length)
        return None if solid.is_empty() else Solid(solid.transform(source.matrix(item.Position)[:3]))

    def _triangles(self, item: Entity) -> tuple[Array, Any]:
        if item.is_a() == "IfcTriangulatedFaceSet" and not item.PnIndex:
            return self.source.points(item.Coordinates.CoordList), np.array(item.CoordIndex).reshape(-1, 3) - 1
        geom, settings = self._mesher
        try:
            made = geom.create_shape(settings, item)
        except RuntimeError:
            raise ValueError(f"its {item.is_a()} cannot be meshed") from None
        return np.reshape(made.verts, (-1, 3)) * 1000, np.reshape(made.faces, (-1, 3))

    @cached_property
    def _has_derived_profiles(self) -> bool:
        return bool(self.source.elements("IfcDerivedProfileDef"))

    def _solid(self, item: Entity) -> Solid:
        if self._has_derived_profiles:
            spell_out_derived_profiles(self.source, item, lambda parent: self._solid(parent).manifold)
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
        corners, triangles = self._triangles(item)
        points, index = np.unique(corners.round(5), axis=0, return_inverse=True)
        faces = index.ravel()[triangles].astype(np.uint64)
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

    def _bodies(self, element: Entity) -> list[tuple[int, Entity, Array | None]]:
        """Each item of each body, with the body's number and the item's matrix."""
        # By position, which is several times quicker than by name: the product's representations, and their
        # identifiers and items.
        shapes = [(shape[1], shape) for shape in product[2]] if (product := element[6]) else []
        bodies = [s for name, s in shapes if name == "Body"] or [s for name, s in shapes if name not in _NOT_BODIES]
        if not bodies and element.is_a("IfcOpeningElement"):
            # A Reference View gives an opening only for reference. Taking it out of a body that lacks it does no harm.
            bodies = [shape for name, shape in shapes if name == "Reference"]
        return [(i, *pair) for i, body in enumerate(bodies) for item in body[3] for pair in self._items(item)]

    def of(self, element: Entity, *, wires: bool = True) -> list[Placed]:
        """Raises one of `FAULTS` where any of it cannot be read."""
        if not (items := self._bodies(element)):
            raise ValueError("it has no body")
        world = self.source.matrix(element[5])
        return [Placed(element, *self._placed(item, wires, world, inner), body) for body, item, inner in items]

    def only_bars(self, element: Entity) -> bool:
        """Whether its body is nothing but slender round rods. Nothing is meshed to find that out."""
        items, world = self._bodies(element), np.eye(4)
        if not items or not all(self._wire(item) for _, item, _ in items):
            return False
        shapes = (self._placed(item, True, world, inner)[0] for _, item, inner in items)
        return all(isinstance(s, Wire) and s.radius <= THICKEST_BAR / 2 and s.length > 10 * s.radius for s in shapes)

    def _placed(self, item: Entity, wires: bool, world: Array, inner: Array | None) -> tuple[Wire | Solid, Array]:
        shape = self._shape(item, wires)
        if inner is not None and np.abs(inner[:3, :3].T @ inner[:3, :3] - np.eye(3)).max() > 1e-8:
            if not 1e-6 < (sizes := np.linalg.svd(inner[:3, :3])[1]).min() <= sizes.max() < 1e6:
                raise ValueError("it is scaled out of all range")
            wire = _stretched(shape, inner) if isinstance(shape, Wire) else None
            shape, matrix = (
                wire if wire and self._slender(item, wire) else _scaled(self._shape(item, False), inner),
                world,
            )
        else:
            shape = self._shape(item, False) if isinstance(shape, Wire) and not self._slender(item, shape) else shape
            matrix = world if inner is None else world @ inner
        return shape, matrix

    @staticmethod
    def _slender(item: Entity, wire: Wire) -> bool:
        """A short round extrusion is a disk, such as a washer."""
        if not item.is_a("IfcSweptDiskSolid") and wire.length <= wire.radius:
            return False
        if not 0.05 <= wire.radius <= 250:
            raise ValueError(f"a radius of {wire.radius:g} mm is no bar's")
        return True

    def whole(self, element: Entity) -> Placed:
        """One solid, less the element's openings but for those of an earlier merge, in its own axes."""
        world = self.source.matrix(element.ObjectPlacement)
        back = np.linalg.inv(world)

        def solids(owner: Entity) -> Iterator[Manifold]:
            for placed in self.of(owner, wires=False):
                if not isinstance(placed.shape, Solid) or placed.shape.surface is not None:
                    raise ValueError("it is not a closed solid")
                yield placed.shape.manifold.transform((back @ placed.matrix)[:3])

        solid = sum(solids(element), Manifold())
        for opening in (relation.RelatedOpeningElement for relation in element.HasOpenings):
            if opening.Description != OPENING and opening.Representation:
                try:
                    solid -= sum(solids(opening), Manifold())
                except ValueError as error:
                    raise ValueError(f"one of its openings cannot be read: {error}") from None
        if solid.is_empty():
            raise ValueError("its openings leave nothing of it")
        return Placed(element, Solid(solid), world)
