"""Write a derived profile out as a plain outline.

ifcopenshell 0.9 applies the operator of a derived rectangle or L-shape twice, which moves a beam off its level.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from manifold3d import CrossSection, Manifold

from bsfgeom.bim.reading.source import Entity, Source


def _outline(source: Source, section: CrossSection) -> Entity:
    """Return a profile in the file's units, with any holes that the section has."""
    file, profiles = source.file, []
    for piece in section.decompose():
        curves = []
        for ring in sorted(piece.to_polygons(), key=lambda ring: -np.ptp(ring, axis=0).prod()):
            points = [file.createIfcCartesianPoint(point) for point in (np.array(ring) / source.length).tolist()]
            curves.append(file.createIfcPolyline([*points, points[0]]))
        outer, *holes = curves
        if holes:
            profiles.append(file.createIfcArbitraryProfileDefWithVoids("AREA", None, outer, holes))
        else:
            profiles.append(file.createIfcArbitraryClosedProfileDef("AREA", None, outer))
    return profiles[0] if len(profiles) == 1 else file.createIfcCompositeProfileDef("AREA", None, profiles)


def spell_out_derived_profiles(source: Source, item: Entity, solid_of: Callable[[Entity], Manifold]) -> None:
    """Change each solid in `item` that sweeps a derived profile. Only the file in memory is changed."""
    file = source.file
    for solid in file.traverse(item):
        swept = solid.is_a("IfcSweptAreaSolid") and not solid.is_a().endswith("Tapered")
        if not (swept and solid.SweptArea.is_a("IfcDerivedProfileDef")):
            continue
        derived, up = solid.SweptArea, file.createIfcDirection((0.0, 0.0, 1.0))
        axes = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, 0.0)))
        parent = solid_of(file.createIfcExtrudedAreaSolid(derived.ParentProfile, axes, up, 100 / source.length))
        mirrored = derived.is_a("IfcMirroredProfileDef")
        operator = np.diag([-1.0, 1.0, 1.0, 1.0]) if mirrored else source.matrix(derived.Operator)
        solid.SweptArea = _outline(source, parent.transform(operator[:3]).project().simplify(1e-4))
