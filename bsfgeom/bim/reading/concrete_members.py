"""Read a model's concrete beams and columns, whatever classes and elements it holds them in."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from bsfgeom.bim.reading.axes import axis_shapes, drawn_axis
from bsfgeom.bim.reading.bodies import BodyReader, needs_body
from bsfgeom.bim.reading.candidates import LAYER, called_a_member, candidates, owner_of
from bsfgeom.bim.reading.materials import is_concrete, other_material
from bsfgeom.bim.reading.members import SMALL, Member, Neighbours, Part
from bsfgeom.bim.reading.pieces import cast_units, parted_at_columns, separate_pieces, whole_columns
from bsfgeom.bim.reading.shapes import Unread, unread
from bsfgeom.bim.reading.source import FAULTS, PROXY, Entity, Source, named, parts_of, whole_of
from bsfgeom.model.host import STUB, numbered
from bsfgeom.model.text import counted, some
from bsfgeom.progress import Progress

DEFLECTION = 0.5  # mm that a facet may stray from a curved face of concrete


@dataclass(frozen=True)
class NoMember:
    """An element that is called a beam, or is of concrete, and that is no member of the frame."""

    element: Entity
    key: str
    reason: str
    shape: Member | None = None  # of one that is of concrete


@dataclass(frozen=True)
class Concrete:
    """All that a model was found to hold of beams and columns."""

    members: Sequence[Member]
    others: Sequence[NoMember]
    unread: Sequence[Unread]
    warnings: Sequence[str]


def read_concrete(source: Source, tell: Progress) -> Concrete:
    """Return a model's beams and columns as they are cast, in the order of their elements."""
    reader = BodyReader(source, DEFLECTION)
    elements = candidates(source)
    modelled = _as_modelled(reader, elements, tell)
    units = []
    others = list(modelled.others)
    for assembly in _by_assembly(modelled.members):
        for unit in cast_units(assembly):
            if unit.frame_sized or unit.element.is_a("IfcColumn"):
                units.append(unit)
            elif unit.element.is_a("IfcBeam") or is_concrete(unit.element):
                others.append(NoMember(unit.element, unit.key, SMALL, unit))
    place_in_file = {element.id(): i for i, element in enumerate(elements)}
    members = sorted(_as_cast(reader, units), key=lambda member: place_in_file[member.element.id()])
    return Concrete(members, others, modelled.unread, [*modelled.warnings, *_warnings(source, members)])


def _as_modelled(reader: BodyReader, elements: Sequence[Entity], tell: Progress) -> Concrete:
    """Read each element as a member of its own."""
    keys = _keys(elements)
    members = []
    others = []
    missed = []
    for done, element in enumerate(elements):
        tell("Reading beams and columns", done, len(elements))
        try:
            material = other_material(element)
            if material and element.is_a("IfcBeam"):
                others.append(NoMember(element, keys[element.id()], material))
            elif not material and not _left_to_its_parts(element, keys):
                members.append(_read_member(reader, element, keys))
        except FAULTS as error:
            if called_a_member(element) or element.is_a(LAYER) or is_concrete(element):
                missed.append(unread(element, error))
    return Concrete(members, others, missed, list(_repeated_ids_warning(elements)))


def _keys(elements: Sequence[Entity]) -> dict[int, str]:
    """Return each element's GlobalId by its entity number, numbered where several have the same."""
    uses = Counter(str(element.GlobalId).strip() for element in elements)
    seen = Counter[str]()
    keys = {}
    for element in elements:
        guid = str(element.GlobalId).strip()
        seen[guid] += 1
        keys[element.id()] = numbered(guid, seen[guid]) if uses[guid] > 1 else guid
    return keys


def _left_to_its_parts(element: Entity, keys: Mapping[int, str]) -> bool:
    return not needs_body(element) and any(part.id() in keys for part in parts_of(element))


def _read_member(reader: BodyReader, element: Entity, keys: Mapping[int, str]) -> Member:
    if not needs_body(element):
        raise ValueError("its body is in its parts, and none of them is named as concrete")
    owner = owner_of(element)
    body = reader.whole(element)
    axis = drawn_axis(reader.source, owner)
    part = Part(element, keys[element.id()], body.bounds)
    return Member(body, owner, keys[owner.id()], (part,), heading=axis, has_axis=axis is not None)


def _by_assembly(parts: Iterable[Member]) -> Iterable[list[Member]]:
    groups = defaultdict[int, list[Member]](list)
    for part in parts:
        assembly = whole_of(part.element) or part.element
        groups[assembly.id()].append(part)
    return groups.values()


def _as_cast(reader: BodyReader, units: Sequence[Member]) -> list[Member]:
    """Part the units that are several pieces, and join the columns that are split at a node."""
    upright_units = Neighbours([unit for unit in units if unit.upright])
    pieces = []
    for unit in units:
        pieces += _in_pieces(reader, unit, upright_units)
    pieces = list(_with_own_keys(pieces))
    lying = [piece for piece in pieces if not piece.upright]
    columns = [piece for piece in pieces if piece.upright]
    beams = Neighbours([piece for piece in lying if not piece.panel])
    return lying + whole_columns(columns, beams)


def _in_pieces(reader: BodyReader, member: Member, columns: Neighbours) -> list[Member]:
    pieces = separate_pieces(member)
    if member.upright or len(member.parts) != 1:
        return pieces
    solids = reader.shapes(member.parts[0].element, wires=False)
    if len(solids) == 1:
        return pieces
    return [each for piece in pieces for each in parted_at_columns(piece, solids, columns)]


def _with_own_keys(members: Sequence[Member]) -> Iterator[Member]:
    """Number the pieces that come from one element."""
    uses = Counter(member.key for member in members)
    seen = Counter[str]()
    for member in members:
        if uses[member.key] == 1:
            yield member
            continue
        seen[member.key] += 1
        number = seen[member.key]
        yield replace(member, key=numbered(member.key, number), piece=number)


def _repeated_ids_warning(elements: Sequence[Entity]) -> Iterator[str]:
    names_by_id = defaultdict[str, list[str]](list)
    for element in elements:
        name = str(element.Name or "")[:40]
        names_by_id[str(element.GlobalId)].append(repr(name))
    if repeated := [f"{guid!r} ({some(names, 3)})" for guid, names in names_by_id.items() if len(names) > 1]:
        yield (
            f"A GlobalId is repeated in the model: {some(repeated, 5)}. Those elements are numbered in the order of "
            "the file, which may change. Give each a GlobalId of its own, and scan again."
        )


def _warnings(source: Source, members: Sequence[Member]) -> Iterator[str]:
    if split := list(dict.fromkeys(named(member.element) for member in members if member.piece)):
        yield f"Read as several members, since its concrete is in separate pieces: {some(split, 5)}."

    beams = (member for member in members if member.is_beam)
    if unsure := [named(beam.element) for beam in beams if axis_shapes(beam.element) and not beam.has_axis]:
        yield (
            f"The Axis cannot be read, so the start is the end that is nearer the placement: {some(unsure, 5)}. "
            "Check that each end gets its own load."
        )

    if twins := [" and ".join(named(each.element) for each in same) for same in _in_one_place(members)]:
        yield f"Modelled twice, in the same place: {some(twins, 3)}. Delete one of each."

    proxies = (proxy for proxy in source.elements(PROXY) if proxy.Representation and proxy.Description != STUB)
    if unknown := [proxy for proxy in proxies if not (is_concrete(proxy) or other_material(proxy))]:
        yield (
            f"Not taken as a beam or a column, since neither its class nor its material says so: "
            f"{counted(len(unknown), 'element')} of the class {PROXY}."
        )


def _in_one_place(members: Sequence[Member]) -> list[list[Member]]:
    """Return each group of members that have the same middle, the same size and the same direction."""
    places = defaultdict[tuple[int, ...], list[Member]](list)
    for member in members:
        extents = member.extents
        middle = extents.frame.point(extents.middle)
        direction = 100 * abs(member.axis)  # in hundredths, either way round
        place = tuple(round(figure) for figure in (*middle, *extents.size, *direction))
        places[place].append(member)
    return [same for same in places.values() if len(same) > 1]
