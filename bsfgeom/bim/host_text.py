"""The text that our elements are appended to: the whole host for a merge, or its skeleton for an overlay.

Making it edits the parsed file in memory. An entity's number is the figure after the # that starts its line.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from ifcopenshell.util.element import get_container

from bsfgeom.bim.reading.matrices import as_frame
from bsfgeom.bim.reading.members import Member
from bsfgeom.bim.reading.position import map_relations
from bsfgeom.bim.reading.source import Entity, Source, by_number, parts_of
from bsfgeom.errors import InputError
from bsfgeom.model.host import OPENING, OUR_HISTORY, SHAPE_CODES, Container, HostElement, IfcBase

Entities = dict[int, Entity]  # by number

_SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
# An entity's whole line, with its number as the group. A comment or a string matches too, so that it is stepped over.
_STATEMENT = re.compile(rb"/\*.*?\*/|'[^']*'|#([0-9]+)\s*=(?:[^;']++|'[^']*+')*+;\s*", re.DOTALL)
_NUMBER = re.compile(rb"#([0-9]{1,15})\s*=")
# The start of a line whose owner history is empty. The group is all that stands before that.
_NO_HISTORY = re.compile(
    rb"^(#[0-9]+=(?:IFCPROJECT|IFCSITE|IFCBUILDING|IFCBUILDINGSTOREY|IFCPROPERTYSET|IFCREL\w+)\('[^']*',)\$",
    re.MULTILINE,
)


def host_base(source: Source, hosts: Mapping[str, Member], *, merge: bool) -> IfcBase:
    """Return what the IFC writer needs of the host. This edits `source`, and so has to be the last use of it.

    `hosts` are the members that our assemblies go into, by key.
    """
    context = _body_context(source)
    places = source.elements("IfcBuildingStorey", "IfcBuilding", "IfcSite")
    if source.file.schema not in _SCHEMAS or context is None or not places:
        raise InputError(
            f"{source.path}: it needs a 3D context and a storey. Export it again as IFC2X3, IFC4 or IFC4X3."
        )
    containers = {"": _located(source, places[0])}
    for key, member in hosts.items():
        place = _place_of(member.element_of(key)) or places[0]
        containers[key] = _located(source, place)
    if merge:
        head = _without_earlier_merge(source)
        members = {key: _host_elements(source, member) for key, member in hosts.items()}
    else:
        head = _skeleton(source)
        members = {}
    return IfcBase(
        schema=source.file.schema,
        head=head,
        merged=merge,
        last_id=max(int(number) for number in _NUMBER.findall(head)),
        context=context.id(),
        project=source.project.id(),
        containers=containers,
        length=source.units.length,
        area=source.units.area * 1e6,
        mass=source.units.mass,
        angle=source.units.angle,
        members=members,
    )


def _body_context(source: Source) -> Entity | None:
    """Return the 3D context for our bodies: one that is called Body, or else one that is no subcontext."""
    main_class = "IfcGeometricRepresentationContext"
    contexts = [context for context in source.elements(main_class) if context.CoordinateSpaceDimension != 2]
    return min(contexts, key=lambda each: (each.ContextIdentifier != "Body", each.is_a() != main_class), default=None)


def _place_of(element: Entity) -> Entity | None:
    """Return the storey or the like that holds an element. A space does not count, but what holds the space does."""
    place = get_container(element)
    while place and place.is_a("IfcSpace"):
        place = place.Decomposes[0].RelatingObject if place.Decomposes else None
    return place


def _located(source: Source, product: Entity) -> Container:
    placement = product.ObjectPlacement
    frame = as_frame(source.matrix(placement))
    return Container(product.GlobalId, product.id(), placement.id() if placement else None, frame)


def _host_elements(source: Source, member: Member) -> list[HostElement]:
    elements = []
    for part in member.parts:
        low, high = part.bounds.tolist()
        elements.append(HostElement(_located(source, part.element), tuple(low), tuple(high)))
    return elements


def _line(entity: Entity) -> bytes:
    return bytes(entity.to_string(True).encode("utf-8")) + b";\n"


def _with_all_below(source: Source, roots: Iterable[Entity]) -> Entities:
    """Return these entities, and all that they refer to at any depth."""
    found = {}
    waiting = list(roots)
    while waiting:
        entity = waiting.pop()
        if entity.id() and entity.id() not in found:  # a typed value has the number 0
            found[entity.id()] = entity
            _itself, *referred_to = source.file.traverse(entity, max_levels=1)
            waiting += referred_to
    return found


def _skeleton(source: Source) -> bytes:
    """Return the project and its places, with their GlobalIds, units and map position, but no geometry or author."""
    places = source.elements("IfcSite", "IfcBuilding", "IfcBuildingStorey", "IfcFacility", "IfcFacilityPart")
    for place in places:
        place.Representation = None
    contexts = source.elements("IfcGeometricRepresentationContext", "IfcCoordinateOperation", "IfcWellKnownText")
    roots = [source.project, *places, *contexts]

    # The relations that are kept may name nothing else, or that would be written too.
    for relation in map_relations(source).values():
        relation.RelatedObjects = [each for each in relation.RelatedObjects if each in roots] or [source.project]
        roots.append(relation)
    for relation in source.elements("IfcRelAggregates"):
        if relation.RelatingObject in roots and (held := [each for each in relation.RelatedObjects if each in places]):
            relation.RelatedObjects = held
            roots.append(relation)

    for entity in _with_all_below(source, roots).values():
        if entity.is_a("IfcRoot"):
            entity.OwnerHistory = None
    entities = _with_all_below(source, roots)
    lines = b"".join(_line(entities[number]) for number in sorted(entities))
    if source.file.schema == "IFC2X3":  # which requires an owner history
        return _NO_HISTORY.sub(rb"\1" + OUR_HISTORY, lines)
    return lines


def _without_earlier_merge(source: Source) -> bytes:
    """Return the host's text up to the end of its entities, less what we added. Its own lines stay byte for byte."""
    head = source.data[: source.data.rindex(b"ENDSEC")]
    elements = _our_elements(source)
    voids = [
        each for each in source.elements("IfcRelVoidsElement") if each.RelatedOpeningElement.Description == OPENING
    ]
    ours = elements | _our_documents(source)
    for relation in voids:
        ours |= by_number([relation, relation.RelatedOpeningElement])
    shared = {}
    for number, relation in _relations_of(source, elements.values()).items():
        if _take_out_of_relation(relation, elements):
            shared[number] = relation
        else:
            ours[number] = relation
    gone = _used_only_by(source, ours, [relation.RelatingBuildingElement for relation in voids])

    def edited(statement: re.Match[bytes]) -> bytes:
        number = int(statement[1] or 0)
        if number in gone:
            return b""
        if number in shared:
            return _line(shared[number])
        return statement[0]

    return _STATEMENT.sub(edited, head) if gone else head


def _our_elements(source: Source) -> Entities:
    """Return the assemblies of an earlier merge, and their parts."""
    assemblies = source.our_assemblies()
    parts = [part for assembly in assemblies for part in parts_of(assembly)]
    return by_number(parts + assemblies)


def _our_documents(source: Source) -> Entities:
    relations = source.elements("IfcRelAssociatesDocument")
    return by_number(relation for relation in relations if relation.RelatingDocument.Name == SHAPE_CODES)


def _relations_of(source: Source, elements: Iterable[Entity]) -> Entities:
    users = (user for element in elements for user in source.file.get_inverse(element))
    return by_number(user for user in users if user.is_a("IfcRelationship"))


def _take_out_of_relation(relation: Entity, ours: Collection[int]) -> bool:
    """Take our elements out of a relation that lists some of the host's too, and say whether it is such a one."""
    for position, value in enumerate(relation):
        lists_ours = isinstance(value, tuple) and any(hasattr(each, "id") and each.id() in ours for each in value)
        if not lists_ours:
            continue
        of_the_host = [each for each in value if each.id() not in ours]
        if of_the_host:
            relation[position] = of_the_host
        return bool(of_the_host)
    return False


def _used_only_by(source: Source, ours: Entities, cut_members: Sequence[Entity]) -> set[int]:
    """Return the numbers of our entities, and of all below them that the host has no use for."""
    below = _with_all_below(source, ours.values())
    # A style refers to its item, and nothing refers to the style.
    styles = [style for style in source.elements("IfcStyledItem") if style.Item and style.Item.id() in below]
    below |= _with_all_below(source, styles)

    of_the_host = list(cut_members)
    for number, entity in below.items():
        has_other_users = number not in ours and any(user.id() not in below for user in source.file.get_inverse(entity))
        if has_other_users or _is_of_the_skeleton(source, entity):
            of_the_host.append(entity)
    kept = _with_all_below(source, of_the_host)
    kept |= _with_all_below(source, [style for style in styles if style.Item.id() in kept])
    return below.keys() - kept.keys()


def _is_of_the_skeleton(source: Source, entity: Entity) -> bool:
    is_a_place = entity.is_a("IfcSpatialStructureElement") or entity == source.project
    return bool(is_a_place or entity.is_a("IfcRepresentationContext"))
