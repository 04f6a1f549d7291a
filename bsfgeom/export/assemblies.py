"""Named, coloured cadquery assemblies. Importing this module loads the CAD kernel."""

from __future__ import annotations

from collections.abc import Iterable

import cadquery as cq

from bsfgeom.export.palette import CONCRETE, bar_colour
from bsfgeom.model.bodies import Tube
from bsfgeom.model.detail import Detail, Part
from bsfgeom.model.piece import Piece
from bsfgeom.model.space import Frame
from bsfgeom.solids.brep import location, solid_of


def _colour(code: str, alpha: float = 1.0) -> cq.Color:
    red, green, blue = (int(code[i : i + 2], 16) / 255 for i in (1, 3, 5))
    return cq.Color(red, green, blue, alpha)


def with_parts(assembly: cq.Assembly, parts: Iterable[Part]) -> cq.Assembly:
    """A knife is there twice: deployed and retracted."""
    for part in parts:
        places = {part.name: Frame()}
        if part.retracts:
            places = {f"{part.name} (deployed)": Frame(), f"{part.name} (retracted)": Frame(part.retracts)}
        for name, frame in places.items():
            assembly.add(solid_of(part.body.placed(frame)), name=name, color=_colour(part.colour))
    return assembly


def of_piece(piece: Piece) -> cq.Assembly:
    return with_parts(cq.Assembly(name=piece.name), piece.parts)


def of_connection(name: str, detail: Detail) -> cq.Assembly:
    whole = cq.Assembly(name=f"{name} {detail.unit}")
    for member in detail.members:
        half = cq.Assembly(name=member.name)
        half.add(solid_of(member.body), name=f"Concrete of the {member.name}", color=_colour(CONCRETE, 0.3))
        with_parts(half, (part for part in detail.parts + detail.guests.parts if part.member == member.name))
        for bar in (bar for bar in detail.bars if bar.member == member.name):
            solid, paint = solid_of(Tube(bar.line, bar.diameter)), _colour(bar_colour(bar))
            for i, frame in enumerate(bar.frames, 1):
                half.add(
                    solid, loc=location(frame), name=bar.mark if bar.count == 1 else f"{bar.mark}.{i}", color=paint
                )
        whole.add(half)
    return whole
