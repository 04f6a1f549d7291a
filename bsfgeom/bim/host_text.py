"""The text that our elements are appended to: the whole host for a merge, or its skeleton for an overlay."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from ifcopenshell.util.element import get_container

from bsfgeom.bim.reading.members import Member, as_frame
from bsfgeom.bim.reading.position import map_relations
from bsfgeom.bim.reading.source import Entity, Source
from bsfgeom.errors import InputError
from bsfgeom.model.host import OPENING, OUR_HISTORY, SHAPE_CODES, Container, HostElement, IfcBase

_STATEMENT = re.compile(rb"/\*.*?\*/|'[^']*'|#([0-9]+)\s*=(?:[^;']++|'[^']*+')*+;\s*", re.DOTALL)
_NO_HISTORY = re.compile(
    rb"^(#[0-9]+=(?:IFCPROJECT|IFCSITE|IFCBUILDING|IFCBUILDINGSTOREY|IFCPROPERTYSET|IFCREL\w+)\('[^']*',)\$",
    re.MULTILINE,
)


def _line(entity: Entity) -> bytes:
    return bytes(entity.to_string(True).encode("utf-8")) + b";\n"


def _skeleton(source: Source) -> bytes:
    """The project and its places, with their GlobalIds, units and map position, but no geometry or author."""
    places = source.elements("IfcSite", "IfcBuilding", "IfcBuildingStorey", "IfcFacility", "IfcFacilityPart")
    for place in places:
        place.Representation = None
    roots = [
        source.project,
        *places,
        *source.elements("IfcGeometricRepresentationContext", "IfcCoordinateOperation", "IfcWellKnownText"),
    ]
    for relation in map_relations(source).values():
        relation.RelatedObjects = [o for o in relation.RelatedObjects if o in roots] or [source.project]
        roots.append(relation)
    for relation in source.elements("IfcRelAggregates"):
        if relation.RelatingObject in roots and (held := [o for o in relation.RelatedObjects if o in places]):
            relation.RelatedObjects = held
            roots.append(relation)
    for entity in _closure(source.file, roots).values():
        if entity.is_a("IfcRoot"):
            entity.OwnerHistory = None
    entities = _closure(source.file, roots)
    lines = b"".join(_line(entities[number]) for number in sorted(entities))
    return _NO_HISTORY.sub(rb"\1" + OUR_HISTORY, lines) if source.file.schema == "IFC2X3" else lines


def _earlier(source: Source) -> tuple[set[int], dict[int, Entity]]:
    """What an earlier merge added and nothing else uses, and the relations that it shares with the host."""
    file, wholes = source.file, source.our_assemblies()
    ours = {e.id(): e for whole in wholes for r in whole.IsDecomposedBy for e in r.RelatedObjects} | {
        e.id(): e for e in wholes
    }
    documents = (r for r in source.elements("IfcRelAssociatesDocument") if r.RelatingDocument.Name == SHAPE_CODES)
    voids = [r for r in source.elements("IfcRelVoidsElement") if r.RelatedOpeningElement.Description == OPENING]
    cuts = (e for relation in voids for e in (relation, relation.RelatedOpeningElement))
    roots, shared = ours | {e.id(): e for e in (*documents, *cuts)}, {}
    for relation in {
        r.id(): r for e in ours.values() for r in file.get_inverse(e) if r.is_a("IfcRelationship")
    }.values():
        lists = [
            i
            for i, value in enumerate(relation)
            if isinstance(value, tuple) and any(hasattr(v, "id") and v.id() in ours for v in value)
        ]
        if lists and (rest := [e for e in relation[lists[0]] if e.id() not in ours]):
            relation[lists[0]] = rest
            shared[relation.id()] = relation
        else:
            roots[relation.id()] = relation
    below = _closure(file, roots.values())
    styled = [s for s in source.elements("IfcStyledItem") if s.Item and s.Item.id() in below]
    below |= _closure(file, styled)
    # Keep whatever the host itself refers to, and all that that refers to.
    needed = [
        e for n, e in below.items() if n not in roots and any(user.id() not in below for user in file.get_inverse(e))
    ]
    kept = _closure(
        file,
        needed
        + [relation.RelatingBuildingElement for relation in voids]
        + [
            e
            for e in below.values()
            if e.is_a("IfcSpatialStructureElement") or e == source.project or e.is_a("IfcRepresentationContext")
        ],
    )
    kept |= _closure(file, [s for s in styled if s.Item.id() in kept])
    return below.keys() - kept.keys(), shared


def _closure(file: Entity, roots: Iterable[Entity]) -> dict[int, Entity]:
    found, waiting = {}, list(roots)
    while waiting:
        entity = waiting.pop()
        if entity.id() and entity.id() not in found:
            found[entity.id()] = entity
            waiting += file.traverse(entity, max_levels=1)[1:]
    return found


def _without_ours(source: Source) -> bytes:
    """The host's own lines stay byte for byte."""
    head = source.data[: source.data.rindex(b"ENDSEC")]
    gone, shared = _earlier(source)

    def edited(match: re.Match[bytes]) -> bytes:
        number = int(match[1] or 0)
        return b"" if number in gone else _line(shared[number]) if number in shared else match[0]

    return _STATEMENT.sub(edited, head) if gone else head


def host_base(source: Source, hosts: Mapping[str, Member], *, merge: bool) -> IfcBase:
    """`hosts` are the members that our assemblies go into, by key. This is the last use of `source`: it edits it."""
    contexts = [c for c in source.elements("IfcGeometricRepresentationContext") if c.CoordinateSpaceDimension != 2]
    contexts.sort(key=lambda c: (c.ContextIdentifier != "Body", c.is_a() != "IfcGeometricRepresentationContext"))
    places = source.elements("IfcBuildingStorey", "IfcBuilding", "IfcSite")
    if source.file.schema not in ("IFC2X3", "IFC4", "IFC4X3") or not contexts or not places:
        raise InputError(
            f"{source.path}: it needs a 3D context and a storey. Export it again as IFC2X3, IFC4 or IFC4X3."
        )

    def located(product: Entity) -> Container:
        at = product.ObjectPlacement
        return Container(product.GlobalId, product.id(), at and at.id(), as_frame(source.matrix(at)))

    def container(place: Entity) -> Container:
        while place and place.is_a("IfcSpace"):
            place = place.Decomposes[0].RelatingObject if place.Decomposes else None
        return located(place or places[0])

    def elements(member: Member) -> list[HostElement]:
        return [HostElement(located(part.element), *map(tuple, part.bounds.tolist())) for part in member.parts]

    containers = {"": container(None)}
    containers |= {key: container(get_container(member.element_of(key))) for key, member in hosts.items()}
    head = _without_ours(source) if merge else _skeleton(source)
    last = max(map(int, re.findall(rb"#([0-9]{1,15})\s*=", head)))
    return IfcBase(
        source.file.schema,
        head,
        merge,
        last,
        contexts[0].id(),
        source.project.id(),
        containers,
        source.length,
        source.area * 1e6,
        source.mass,
        source.angle,
        {key: elements(member) for key, member in hosts.items() if merge},
    )
