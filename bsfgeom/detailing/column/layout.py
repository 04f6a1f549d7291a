"""A column as it is laid out round one box, with no load in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.beam_column import SplittingLink
from bsfgeom.detailing import verify
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.results import Cast
from bsfgeom.detailing.routing.cage import Cage, Spot
from bsfgeom.detailing.routing.shapes import straight_bars
from bsfgeom.inputs.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Member
from bsfgeom.model.space import Array, Z

ABOVE = 200.0  # the stub runs this far above the beam and the box
BELOW = 100  # and this far below our steel


def stub_ends(box: ColumnBox) -> tuple[float, float]:
    """Its foot and its top, for the box alone."""
    return box.under - box.unit.welded_length - BELOW, max(ABOVE, box.roof + ABOVE)


def upright(name: str, spots: Sequence[Spot], cage: Cage, box: ColumnBox, offset: float) -> list[Bar]:
    """A Spot's z runs into the column."""
    (foot, top), starts = stub_ends(box), [((s.z + box.face, offset + s.u), s.diameter) for s in spots]
    return straight_bars(
        "", name, "column", cage.materials.grade, [((*at, foot), d) for at, d in starts], Z, top - foot
    )


@dataclass(frozen=True)
class ColumnLayout:
    cage: Cage  # its height is the column's depth
    offset: float  # of the column's centre, along y
    box: ColumnBox
    rod: float
    own: Sequence[Spot]
    links: Bar
    ties: Bar | None = None
    corners: Sequence[Spot] = ()  # long bars that only the ties need

    @cached_property
    def cast(self) -> Cast:
        cage, box, kit, bars = self.cage, self.box, self.box.kit(self.rod), [self.links, *filter(None, [self.ties])]
        foot, top = stub_ends(box)
        foot, y = min(foot, *(frame.origin[2] - BELOW for bar in bars for frame in bar.frames)), cage.width / 2
        body = cuboid((box.face, self.offset - y, foot), (box.face - cage.height, self.offset + y, top))
        own = (("Column bars", self.own), ("Corner bars of C2", self.corners))
        context = [bar for name, spots in own for bar in upright(name, spots, cage, box, self.offset)]
        member = Member("column", "column", body.less(box.pocket), cage.materials.concrete)
        return Cast(member, kit.parts, kit.articles, bars, context)

    @cached_property
    def cover(self) -> list[Check]:
        faces = dict.fromkeys(("-x", "+x", "-y", "+y"), self.cage.cover)
        return verify.cover_checks(self.cast, self.cage.materials, faces, {})

    @cached_property
    def splitting_links(self) -> list[SplittingLink]:
        return [
            splitting_link(frame.points(self.links.shape.line.polyline(1)), self.box) for frame in self.links.frames
        ]

    @property
    def chosen(self) -> dict[str, str | float]:
        return {"column_bars": str(BarSet.of(spot.diameter for spot in self.own))} if self.own else {}


def splitting_link(points: Array, box: ColumnBox) -> SplittingLink:
    """From its centre line, in the box's axes."""
    (back, right, z), (front, left, _) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return SplittingLink(box.under - z, box.face - front, box.face - back, (-right, left))
