"""Read a model's concrete beams and columns, whatever classes and elements it holds them in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from bsfgeom.bim.clash.search import PROXY, Tell
from bsfgeom.bim.reading.axes import axis_shapes, drawn_axis
from bsfgeom.bim.reading.candidates import LAYER, called_a_member, candidates, owner_of
from bsfgeom.bim.reading.materials import is_concrete, other_material
from bsfgeom.bim.reading.members import SMALL, Member, Neighbours, Part
from bsfgeom.bim.reading.pieces import cast_units, parted_at_columns, separate_pieces, whole_columns
from bsfgeom.bim.reading.shapes import Shapes, Unread, needs_body, unread
from bsfgeom.bim.reading.source import FAULTS, Entity, Source, named, parts_of, whole_of
from bsfgeom.model.host import STUB, numbered
from bsfgeom.model.text import counted, some


@dataclass(frozen=True)
class NoMember:
    """An element that is called a beam, or is of concrete, and that is no member of the frame."""

    element: Entity
    key: str
    reason: str
    shape: Member | None = None  # of one that is of concrete


@dataclass(frozen=True)
class Concrete:
    members: Sequence[Member]
    others: Sequence[NoMember]
    unread: Sequence[Unread]
    warnings: Sequence[str]


def _keys(elements: Sequence[Entity]) -> dict[int, str]:
    """Return each element's GlobalId, numbered where several have the same."""
    uses, seen, keys = Counter(str(e.GlobalId).strip() for e in elements), Counter[str](), {}
    for element in elements:
        guid = str(element.GlobalId).strip()
        seen[guid] += 1
        keys[element.id()] = numbered(guid, seen[guid]) if uses[guid] > 1 else guid
    return keys


def _repeated(elements: Sequence[Entity]) -> Iterator[str]:
    having: dict[str, list[str]] = {}
    for element in elements:
        having.setdefault(str(element.GlobalId), []).append(repr(str(element.Name or "")[:40]))
    if repeated := [f"{guid!r} ({some(names, 3)})" for guid, names in having.items() if len(names) > 1]:
        yield (
            f"A GlobalId is repeated in the model: {some(repeated, 5)}. Those elements are numbered in the order of "
            "the file, which may change. Give each a GlobalId of its own, and scan again."
        )


def _read(shapes: Shapes, element: Entity, keys: Mapping[int, str]) -> Member:
    if not needs_body(element):
        raise ValueError("its body is in its parts, and none of them is named as concrete")
    owner = owner_of(element)
    body, axis = shapes.whole(element), drawn_axis(shapes.source, owner)
    part = Part(element, keys[element.id()], body.bounds)
    return Member(body, owner, keys[owner.id()], (part,), heading=axis, has_axis=axis is not None)


def _by_assembly(parts: Iterable[Member]) -> Iterable[list[Member]]:
    groups: dict[int, list[Member]] = {}
    for part in parts:
        groups.setdefault((whole_of(part.element) or part.element).id(), []).append(part)
    return groups.values()


def _in_pieces(shapes: Shapes, member: Member, columns: Neighbours) -> list[Member]:
    pieces = separate_pieces(member)
    if (
        not member.upright
        and len(member.parts) == 1
        and len(solids := shapes.of(member.parts[0].element, wires=False)) > 1
    ):
        pieces = [each for piece in pieces for each in parted_at_columns(piece, solids, columns)]
    return pieces


def _with_own_keys(members: Sequence[Member]) -> Iterator[Member]:
    """Number the pieces that come from one element."""
    uses, seen = Counter(member.key for member in members), Counter[str]()
    for member in members:
        seen[member.key] += 1
        number = seen[member.key]
        yield replace(member, key=numbered(member.key, number), piece=number) if uses[member.key] > 1 else member


def _in_one_place(members: Sequence[Member]) -> list[list[Member]]:
    """Return each group of members that have the same middle, the same size and the same direction."""
    places: dict[tuple[float, ...], list[Member]] = {}
    for member in members:
        along, low, high = member.extents
        middle = along.point(tuple(((low + high) / 2).tolist()))
        place = (*middle, *(high - low), *(100 * abs(member.axis)))
        places.setdefault(tuple(map(round, place)), []).append(member)
    return [same for same in places.values() if len(same) > 1]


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
    if count := sum(not (is_concrete(proxy) or other_material(proxy)) for proxy in proxies):
        yield (
            f"Not taken as a beam or a column, since neither its class nor its material says so: "
            f"{counted(count, 'element')} of the class {PROXY}."
        )


def _left_to_its_parts(element: Entity, keys: Mapping[int, str]) -> bool:
    return not needs_body(element) and any(part.id() in keys for part in parts_of(element))


def _as_modelled(shapes: Shapes, elements: Sequence[Entity], tell: Tell) -> Concrete:
    """Read each element as a member of its own."""
    keys, members, others, missed = _keys(elements), list[Member](), list[NoMember](), list[Unread]()
    for done, element in enumerate(elements):
        tell("Reading beams and columns", done, len(elements))
        try:
            material = other_material(element)
            if material and element.is_a("IfcBeam"):
                others.append(NoMember(element, keys[element.id()], material))
            elif not material and not _left_to_its_parts(element, keys):
                members.append(_read(shapes, element, keys))
        except FAULTS as error:
            if called_a_member(element) or element.is_a(LAYER) or is_concrete(element):
                missed.append(unread(element, error))
    return Concrete(members, others, missed, list(_repeated(elements)))


def _as_cast(shapes: Shapes, units: Sequence[Member]) -> list[Member]:
    """Part the units that are several pieces, and join the columns that are split at a node."""
    around = Neighbours([unit for unit in units if unit.upright])
    pieces = list(_with_own_keys([piece for unit in units for piece in _in_pieces(shapes, unit, around)]))
    beams, columns = [piece for piece in pieces if not piece.upright], [piece for piece in pieces if piece.upright]
    return beams + whole_columns(columns, Neighbours([beam for beam in beams if not beam.panel]))


def read_concrete(source: Source, tell: Tell) -> Concrete:
    shapes = Shapes(source, 0.5)
    elements = candidates(source)
    read = _as_modelled(shapes, elements, tell)
    units, too_small = [], []
    for unit in (unit for group in _by_assembly(read.members) for unit in cast_units(group)):
        if unit.frame_sized or unit.element.is_a("IfcColumn"):
            units.append(unit)
        elif unit.element.is_a("IfcBeam") or is_concrete(unit.element):
            too_small.append(NoMember(unit.element, unit.key, SMALL, unit))
    place_in_file = {element.id(): i for i, element in enumerate(elements)}
    members = sorted(_as_cast(shapes, units), key=lambda member: place_in_file[member.element.id()])
    return Concrete(members, [*read.others, *too_small], read.unread, [*read.warnings, *_warnings(source, members)])
