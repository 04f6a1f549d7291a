"""A connection or a bought piece as a tree of named, coloured solids."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from bsfgeom.export.palette import CONCRETE, bar_colour
from bsfgeom.model.bodies import Body, Tube
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Part, Stub
from bsfgeom.model.library_part import LibraryPart
from bsfgeom.model.space import Frame


@dataclass(frozen=True)
class Solid:
    """One body, at one place or at several."""

    body: Body
    colour: str
    places: dict[str, Frame]  # by name
    opacity: float = 1.0

    @property
    def rgb(self) -> list[float]:
        return [int(self.colour[i : i + 2], 16) / 255 for i in (1, 3, 5)]


@dataclass(frozen=True)
class Group:
    name: str
    items: Sequence[Solid | Group]


def _parts(parts: Iterable[Part]) -> Iterator[Solid]:
    """A knife is there twice: deployed and retracted."""
    for part in parts:
        if part.retracts:
            yield Solid(part.body, part.colour, {f"{part.name} (deployed)": Frame()})
            yield Solid(part.body.placed(Frame(part.retracts)), part.colour, {f"{part.name} (retracted)": Frame()})
        else:
            yield Solid(part.body, part.colour, {part.name: Frame()})


def of_library_part(piece: LibraryPart) -> Group:
    return Group(piece.name, list(_parts(piece.parts)))


def _cast(design: ConnectionDesign, member: Stub) -> Iterator[Solid]:
    yield Solid(member.body, CONCRETE, {f"Concrete of the {member.name}": Frame()}, 0.3)
    yield from _parts(part for part in design.drawn_parts if part.member == member.name)
    for bar in (bar for bar in design.bars if bar.member == member.name):
        places = {bar.mark + f".{i}" * (bar.count > 1): frame for i, frame in enumerate(bar.frames, 1)}
        yield Solid(Tube(bar.line, bar.diameter), bar_colour(bar), places)


def of_connection(name: str, design: ConnectionDesign) -> Group:
    return Group(f"{name} {design.unit}", [Group(each.name, list(_cast(design, each))) for each in design.stubs])
