"""Read all that models hold besides the concrete of their frames: bars, cast-in parts and glazing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.reading.bodies import BodyReader, needs_body
from bsfgeom.bim.reading.mapping import on_the_map
from bsfgeom.bim.reading.materials import is_concrete, is_glazing
from bsfgeom.bim.reading.shapes import BARS, PARTS, Placed, Unread, unread
from bsfgeom.bim.reading.source import FAULTS, PROXY, Entity, by_number, named, parts_of
from bsfgeom.model.host import STUB
from bsfgeom.model.text import some
from bsfgeom.progress import Progress

# Exporters give ducts, anchors and starter bars these classes too.
LOOSE = ("IfcBeam", "IfcColumn", "IfcMember", PROXY, "IfcBuildingElementPart", "IfcFlowSegment")
DEFLECTION = 0.2  # mm that a facet may stray from a curved face


@dataclass(frozen=True)
class Contents:
    """What one or more models hold besides the concrete of the frame."""

    cast_in: list[Placed]
    glazing: list[Placed]
    unread: list[tuple[str, Unread]]  # each after the name of its file
    warnings: tuple[str, ...] = ()
    perhaps_copies: frozenset[Entity] = frozenset()  # these are obstacles, but give a beam no strength


def read_contents(frames: Frames, others: Sequence[Frames], tell: Progress) -> Contents:
    """Read the model that holds the frame, and bring the contents of the `others` into its coordinates."""
    contents = _of_one_model(frames, tell)
    for other in others:
        contents = _with_another_model(contents, frames, other, tell)
    return contents


def _of_one_model(frames: Frames, tell: Progress) -> Contents:
    source = frames.source
    reader = BodyReader(source, DEFLECTION)
    left_out = _ours_or_of_the_frame(frames)
    elements = by_number(each for each in source.elements(*BARS, *PARTS, *LOOSE) if each.id() not in left_out)
    cast_in = []
    glazing = []
    missed = list(frames.concrete.unread)
    told = {(item.global_id, item.what) for item in missed}
    for done, element in enumerate(elements.values()):
        tell("Reading bars and parts", done, len(elements))
        try:
            if not needs_body(element):
                continue
            if is_glazing(element):
                glazing += reader.shapes(element)
            else:
                cast_in += reader.shapes(element)
        except FAULTS as error:
            item = unread(element, error)
            if not is_glazing(element) and (item.global_id, item.what) not in told:
                missed.append(item)
    return Contents(cast_in, glazing, [(source.path.name, item) for item in missed])


def _ours_or_of_the_frame(frames: Frames) -> set[int]:
    """Return the entity numbers of the steel of an earlier merge or of our stubs, and of the frame's own concrete."""
    numbers = {part.id() for assembly in frames.source.our_assemblies() for part in parts_of(assembly)}
    numbers |= {proxy.id() for proxy in frames.source.elements(PROXY) if proxy.Description == STUB}
    for member in frames.members.values():
        if not member.frame_sized:
            continue
        for part in member.parts:
            # An IfcMember that is taken for a beam by its shape alone may be steel that is cast in.
            if not part.element.is_a("IfcMember") or is_concrete(part.element):
                numbers.add(part.element.id())
    return numbers


def _with_another_model(contents: Contents, frames: Frames, other: Frames, tell: Progress) -> Contents:
    """Return the contents with those of a further model.

    A bar that two models hold is taken once, or it would be counted twice among a beam's main bars.
    """
    name = other.source.path.name
    more = _of_one_model(other, tell)
    missed = contents.unread + more.unread
    frame = [member.body for member in frames.members.values()]
    if not (more.cast_in and frame):
        warning = f"{name}: no bar or cast-in part was taken from it."
        return replace(contents, unread=missed, warnings=(*contents.warnings, warning))

    mapped = on_the_map(frames.source, frame, other.source, more.cast_in + more.glazing, clearance=0)
    cast_in = mapped.items[: len(more.cast_in)]
    glazing = mapped.items[len(more.cast_in) :]
    taken = {_place_of(item) for item in contents.cast_in}
    added = [item for item in cast_in if _place_of(item) not in taken]

    warnings = [*contents.warnings, *mapped.warnings]
    known_ids = {item.element.GlobalId for item in contents.cast_in}
    repeated = list(dict.fromkeys(item.element for item in added if item.element.GlobalId in known_ids))
    if repeated:
        names = [named(element) for element in repeated]
        warnings.append(
            f"{name}: another model has the same GlobalId in another place: {some(names, 3)}. "
            "Both are avoided, and the one in this file is not counted among a beam's own bars."
        )
    return Contents(
        cast_in=[*contents.cast_in, *added],
        glazing=[*contents.glazing, *glazing],
        unread=missed,
        warnings=tuple(warnings),
        perhaps_copies=contents.perhaps_copies.union(repeated),
    )


def _place_of(item: Placed) -> bytes:
    """Return a key for an item's box, to the nearest mm. Adding 0.0 turns -0.0 into 0.0."""
    return bytes((item.bounds.round() + 0.0).tobytes())
