"""Choose the elements of a model that may be the concrete of a beam or a column, before any shape is read."""

from __future__ import annotations

from bsfgeom.bim.reading.materials import is_concrete, is_glazing, material_names, other_material
from bsfgeom.bim.reading.source import PROXY, Entity, Source, parts_of, whole_of
from bsfgeom.model.host import STUB

LAYER = "IfcBuildingElementPart"
ASSEMBLY = "IfcElementAssembly"
_LAYERED = ("IfcBeam", "IfcColumn", "IfcMember", PROXY)  # the classes of a member whose body may be in its layers


def called_a_member(element: Entity) -> bool:
    """Say whether the model calls it a beam or a column."""
    return bool(element.is_a("IfcBeam") or element.is_a("IfcColumn"))


def _may_have_layers(element: Entity) -> bool:
    return any(element.is_a(name) for name in _LAYERED)


def owner_of(element: Entity) -> Entity:
    """Return the element that names this concrete. A layer goes by the name of the member that it belongs to."""
    whole = whole_of(element) if element.is_a(LAYER) else None
    return whole if whole and _may_have_layers(whole) else element


def _is_concrete_layer(layer: Entity) -> bool:
    """Say whether a layer is concrete. Where the layers differ it has to say so, since insulation has many names."""
    whole = whole_of(layer)
    if not whole:
        return is_concrete(layer)
    if whole.is_a(ASSEMBLY):
        return is_concrete(layer if material_names(layer) else whole)
    if not _may_have_layers(whole) or other_material(whole) or is_glazing(whole):
        return False
    materials = {material_names(part) for part in parts_of(whole) if part.is_a(LAYER)}
    return is_concrete(layer) or (len(materials) == 1 and _could_be_a_member(whole))


def _could_be_a_member(element: Entity) -> bool:
    """Say whether its class allows that, or else its material. An IfcMember is left to be judged by its shape."""
    if called_a_member(element):
        return True
    if other_material(element) or is_glazing(element) or element.Description == STUB:
        return False
    if element.is_a(LAYER):
        return _is_concrete_layer(element)
    if element.is_a(ASSEMBLY):
        return bool(element.Representation and is_concrete(element) and not _has_concrete_parts(element))
    return bool(element.is_a("IfcMember") or is_concrete(element))


def _has_concrete_parts(assembly: Entity) -> bool:
    parts = (part for part in parts_of(assembly) if part.is_a(LAYER) or _may_have_layers(part))
    return any(_could_be_a_member(part) for part in parts)


def candidates(source: Source) -> list[Entity]:
    """Return the elements that may be concrete of the frame, and the members that lend their names to layers."""
    elements = source.elements(*_LAYERED, LAYER, ASSEMBLY)
    chosen = [element for element in elements if _could_be_a_member(element)]
    owners = [owner_of(element) for element in chosen]
    wanted = {element.id() for element in chosen + owners}
    return [element for element in elements if element.id() in wanted]
