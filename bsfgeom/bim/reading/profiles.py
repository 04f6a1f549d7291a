"""Write a derived profile out as a plain outline.

ifcopenshell 0.9 applies the operator of a derived rectangle or L-shape twice, which moves a beam off its level.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from manifold3d import CrossSection, Manifold

from bsfgeom.bim.reading.source import Entity, Source
from bsfgeom.model.space import Array


def spell_out_derived_profiles(source: Source, item: Entity, solid_of: Callable[[Entity], Manifold]) -> None:
    """Change each solid in `item` that sweeps a derived profile. Only the file in memory is changed."""
    for solid in source.file.traverse(item):
        swept = solid.is_a("IfcSweptAreaSolid") and not solid.is_a().endswith("Tapered")
        if not (swept and solid.SweptArea.is_a("IfcDerivedProfileDef")):
            continue
        derived = solid.SweptArea
        parent = solid_of(_extruded(source, derived.ParentProfile))
        if derived.is_a("IfcMirroredProfileDef"):
            operator = np.diag([-1.0, 1.0, 1.0, 1.0])
        else:
            operator = source.matrix(derived.Operator)
        section = parent.transform(operator[:3]).project().simplify(1e-4)
        solid.SweptArea = _as_profile(source, section)


def _extruded(source: Source, profile: Entity) -> Entity:
    """Return a short prism of a profile. The outline of any profile can be read off its prism."""
    file = source.file
    up = file.createIfcDirection((0.0, 0.0, 1.0))
    axes = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, 0.0)))
    return file.createIfcExtrudedAreaSolid(profile, axes, up, 100 / source.units.length)


def _as_profile(source: Source, section: CrossSection) -> Entity:
    """Return a profile in the file's units, with any holes that the section has."""
    file = source.file
    profiles = []
    for island in section.decompose():
        largest_first = sorted(island.to_polygons(), key=lambda ring: -np.ptp(ring, axis=0).prod())
        outer, *holes = [_as_polyline(source, np.array(ring)) for ring in largest_first]
        if holes:
            profiles.append(file.createIfcArbitraryProfileDefWithVoids("AREA", None, outer, holes))
        else:
            profiles.append(file.createIfcArbitraryClosedProfileDef("AREA", None, outer))
    return profiles[0] if len(profiles) == 1 else file.createIfcCompositeProfileDef("AREA", None, profiles)


def _as_polyline(source: Source, ring: Array) -> Entity:
    points = [source.file.createIfcCartesianPoint(point) for point in (ring / source.units.length).tolist()]
    return source.file.createIfcPolyline([*points, points[0]])
