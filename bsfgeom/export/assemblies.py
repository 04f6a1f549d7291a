"""Groups as cadquery assemblies. Importing this module loads cadquery, so call `load_kernel` first."""

from __future__ import annotations

import cadquery as cq

from bsfgeom.export.groups import Group, Solid
from bsfgeom.solids.brep import location_of, solid_of


def as_assembly(group: Group) -> cq.Assembly:
    """Return `group` as an assembly with the same tree of names, for a user's script or for a STEP file."""
    assembly = cq.Assembly(name=group.name)
    for item in group.items:
        if isinstance(item, Group):
            assembly.add(as_assembly(item))
        else:
            _add_instances(assembly, item)
    return assembly


def _add_instances(assembly: cq.Assembly, solid: Solid) -> None:
    """Add `solid` at each of its places. They share one shape, so a STEP file holds its faces only once."""
    shape = solid_of(solid.body)
    red, green, blue = solid.rgb
    colour = cq.Color(red, green, blue, solid.opacity)
    for name, frame in solid.places.items():
        assembly.add(shape, name=name, loc=location_of(frame), color=colour)
