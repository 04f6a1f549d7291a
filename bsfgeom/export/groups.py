"""A connection or a bought piece as a tree of named, coloured solids. It needs no CAD kernel."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bsfgeom.export.palette import CONCRETE, bar_colour
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Body, Tube
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Part, Stub
from bsfgeom.model.library_part import LibraryPart
from bsfgeom.model.space import Frame

CONCRETE_OPACITY = 0.3  # the steel shows through


@dataclass(frozen=True)
class Solid:
    """One body, at one place or at several."""

    body: Body
    colour: str  # "#rrggbb"
    places: dict[str, Frame]  # by name, which has to be unique within the group
    opacity: float = 1.0

    @property
    def rgb(self) -> list[float]:
        """Return the colour's red, green and blue, each from 0 to 1."""
        return [channel / 255 for channel in bytes.fromhex(self.colour.removeprefix("#"))]


@dataclass(frozen=True)
class Group:
    """Solids and further groups under one name."""

    name: str
    items: Sequence[Solid | Group]


def of_library_part(piece: LibraryPart) -> Group:
    """Return a knife or a box by itself, as one group."""
    return Group(piece.name, _part_solids(piece.parts))


def of_connection(name: str, design: ConnectionDesign) -> Group:
    """Return the connection of the type `name`, with a group for each of its members."""
    members = [_member_group(design, stub) for stub in design.stubs]
    return Group(f"{name} {design.unit}", members)


def _member_group(design: ConnectionDesign, stub: Stub) -> Group:
    """Return a member's concrete, and the parts and bars that are cast into it."""
    concrete = Solid(stub.body, CONCRETE, {f"Concrete of the {stub.name}": Frame()}, CONCRETE_OPACITY)
    parts = _part_solids(part for part in design.drawn_parts if part.member == stub.name)
    bars = [_bar_solid(bar) for bar in design.bars if bar.member == stub.name]
    return Group(stub.name, [concrete, *parts, *bars])


def _part_solids(parts: Iterable[Part]) -> list[Solid]:
    """Return a solid for each part. A knife is there twice: deployed and retracted."""
    solids = []
    for part in parts:
        if part.retracts:
            retracted = part.body.placed(Frame(part.retracts))
            solids.append(Solid(part.body, part.colour, {f"{part.name} (deployed)": Frame()}))
            solids.append(Solid(retracted, part.colour, {f"{part.name} (retracted)": Frame()}))
        else:
            solids.append(Solid(part.body, part.colour, {part.name: Frame()}))
    return solids


def _bar_solid(bar: Bar) -> Solid:
    """Return the bars of one mark. A single bar is named P3a, and several are named P1.1, P1.2 and so on."""
    if bar.count == 1:
        places = {bar.mark: bar.frames[0]}
    else:
        places = {f"{bar.mark}.{number}": frame for number, frame in enumerate(bar.frames, 1)}
    return Solid(Tube(bar.line, bar.diameter), bar_colour(bar), places)
