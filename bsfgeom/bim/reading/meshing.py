"""Read an item of an element's body as a solid. The CAD kernel is slow, so it gets only what nothing else can do."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold, ManifoldError, Mesh64

from bsfgeom.bim.reading.curves import circle, outline
from bsfgeom.bim.reading.matrices import unit_vector
from bsfgeom.bim.reading.profiles import spell_out_derived_profiles
from bsfgeom.bim.reading.shapes import Solid
from bsfgeom.bim.reading.source import Entity, Source
from bsfgeom.model.space import Array


class Mesher:
    """Makes solids of the items of one file. The kernel's facets stray from a curved face by `deflection` mm."""

    def __init__(self, source: Source, deflection: float) -> None:
        self._source = source
        self._deflection = deflection

    def solid(self, item: Entity) -> Solid:
        """Return an item as a solid, in the axes that it is given in. Raise one of `FAULTS` where it is none."""
        if self._has_derived_profiles:
            spell_out_derived_profiles(self._source, item, lambda parent: self.solid(parent).manifold)
        if _is_difference_of_solids(item) and (rest := self._difference(item)):
            return rest
        if item.is_a() == "IfcExtrudedAreaSolid" and (prism := _prism(self._source, item)):
            return prism
        solid = _solid_of_mesh(*self._mesh(item))
        if solid.manifold.is_empty():
            raise ValueError(f"its {item.is_a()} has no volume")
        return solid

    @cached_property
    def _has_derived_profiles(self) -> bool:
        return bool(self._source.elements("IfcDerivedProfileDef"))

    def _difference(self, item: Entity) -> Solid | None:
        """Take one closed solid out of another, which is many times quicker than in the CAD kernel."""
        first = self.solid(item.FirstOperand)
        second = self.solid(item.SecondOperand)
        if not (first.is_closed and second.is_closed):
            return None
        rest = first.manifold - second.manifold
        return None if rest.is_empty() else Solid(rest)

    def _mesh(self, item: Entity) -> tuple[Array, Any]:
        """Return an item's points in mm, and the indices of the three points of each triangle."""
        if item.is_a() == "IfcTriangulatedFaceSet" and not item.PnIndex:
            points = self._source.points(item.Coordinates.CoordList)
            return points, np.array(item.CoordIndex).reshape(-1, 3) - 1
        kernel, settings = self._kernel
        try:
            made = kernel.create_shape(settings, item)
        except RuntimeError:
            raise ValueError(f"its {item.is_a()} cannot be meshed") from None
        return np.reshape(made.verts, (-1, 3)) * 1000, np.reshape(made.faces, (-1, 3))

    @cached_property
    def _kernel(self) -> tuple[Any, Any]:
        """Load the CAD kernel, and return it with its settings. It works in metres."""
        import ifcopenshell.geom

        settings: Any = ifcopenshell.geom.settings()
        settings.set("mesher-linear-deflection", self._deflection / 1000)
        return ifcopenshell.geom, settings


def _is_difference_of_solids(item: Entity) -> bool:
    if item.is_a() != "IfcBooleanResult":
        return False
    return bool(item.Operator == "DIFFERENCE" and item.SecondOperand.is_a("IfcSolidModel"))


def _prism(source: Source, item: Entity) -> Solid | None:
    """Return a square extrusion of a circle or of an outline, and None for any other extrusion."""
    profile = item.SweptArea
    try:
        if profile.is_a() == "IfcCircleProfileDef":
            ring = circle(source.matrix(profile.Position), profile.Radius * source.units.length)
        elif profile.is_a("IfcArbitraryClosedProfileDef"):
            ring = outline(source, profile.OuterCurve)
        else:
            return None
        holes = [outline(source, curve) for curve in getattr(profile, "InnerCurves", ())]
    except ValueError:
        return None  # the kernel knows more curves than we do
    along = unit_vector(item.ExtrudedDirection.DirectionRatios)
    if along[2] < 1 - 1e-12 or not 0 < item.Depth < 1e9:
        return None
    section = CrossSection.non_zero([ring[:, :2]])
    for hole in holes:
        section -= CrossSection.non_zero([hole[:, :2]])
    prism = section.extrude(item.Depth * source.units.length)
    if prism.is_empty():
        return None
    return Solid(prism.transform(source.matrix(item.Position)[:3]))


def _solid_of_mesh(corners: Array, triangles: Any) -> Solid:
    """Weld the corners that coincide, and return the solid. A mesh that does not close is kept as a surface."""
    points, welded = np.unique(corners.round(5), axis=0, return_inverse=True)
    faces = welded.ravel()[triangles]
    # Some exporters turn a mesh inside out, which gives it a volume below zero.
    if np.linalg.det(points[faces] - points[:1]).sum() < 0:
        faces = np.ascontiguousarray(faces[:, ::-1])
    try:
        return Solid(Manifold(Mesh64(points, faces.astype(np.uint64))))
    except ManifoldError:
        return Solid(Manifold.hull_points(points), points[faces])
