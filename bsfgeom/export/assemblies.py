"""Groups as cadquery assemblies. Importing this module loads cadquery."""

from __future__ import annotations

import cadquery as cq

from bsfgeom.export.groups import Group
from bsfgeom.solids.brep import motion, solid_of


def as_assembly(group: Group) -> cq.Assembly:
    assembly = cq.Assembly(name=group.name)
    for item in group.items:
        if isinstance(item, Group):
            assembly.add(as_assembly(item))
            continue
        # A copy, since the user may move or mesh it, and the kernel's own is used again.
        (red, green, blue), shape = item.rgb, cq.Shape.cast(solid_of(item.body)).copy()
        for name, frame in item.places.items():
            assembly.add(
                shape, loc=cq.Location(motion(frame)), name=name, color=cq.Color(red, green, blue, item.opacity)
            )
    return assembly
