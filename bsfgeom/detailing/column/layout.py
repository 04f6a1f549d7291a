"""A column as it is laid out round its boxes, with no load in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bsfgeom.design.beam_column import SplittingLink
from bsfgeom.detailing import verify
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.hardware import Kit
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.shapes import straight_bars
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Article, Box, Detail, Part, Stub
from bsfgeom.model.space import Array, Frame, Z

ABOVE = 200.0  # the stub runs this far above the beam and the box
BELOW = 100  # and this far below our steel
RUNNING_ON = (-1e6, 1e6)  # the column's own bars do not end with the stub, so nothing finds room by leaving them


@dataclass(frozen=True)
class Seated:
    """One box with its rods, in its own connection's axes."""

    box: ColumnBox
    rod: float
    frame: Frame = Frame()  # those axes in the node's
    letter: str = ""
    coupled_to: int | None = None  # the opposite box, where its rods run on into that one's
    couplers: bool = False  # it has the nuts that join the two

    @cached_property
    def kit(self) -> Kit:
        rods = self.box.rods
        return self.box.kit(
            rods.kit(self.rod) if self.coupled_to is None else rods.coupled(self.rod, couplers=self.couplers)
        )

    @cached_property
    def parts(self) -> list[Part]:
        """In the node's axes."""
        return [replace(part, body=part.body.placed(self.frame)) for part in self.kit.parts]

    @property
    def lettered_parts(self) -> list[Part]:
        """Its parts in the node's axes, with marks and names that tell them from those of the first box."""
        return [replace(p, mark=f"{p.mark}-{self.letter}", name=f"{p.name} at {self.letter}") for p in self.parts]

    @property
    def lettered_articles(self) -> list[Article]:
        return [replace(article, mark=f"{article.mark}-{self.letter}") for article in self.kit.articles]

    def in_column(self, column: Stub) -> Box:
        """Return the box with the stretch of the `column` that lies round it alone."""
        low, high = self.frame.inverse().box(*column.body.bounds()).tolist()
        foot, top = stub_ends([Seated(self.box, 0)])
        body = cuboid((low[0], low[1], foot), (high[0], high[1], top)).less(self.box.pocket)
        return Box(self.letter, self.frame, self.kit.parts, self.kit.articles, replace(column, body=body))


def stub_ends(boxes: Sequence[Seated]) -> tuple[float, float]:
    """Its foot and its top, for the boxes alone."""
    foot = min(s.frame.origin[2] + s.box.under - s.box.unit.welded_length for s in boxes)
    return foot - BELOW, max(s.frame.origin[2] + max(0, s.box.roof) for s in boxes) + ABOVE


def upright(
    name: str,
    spots: Sequence[BarPosition],
    cage: Cage,
    face: float,
    offset: float,
    ends: tuple[float, float] = RUNNING_ON,
) -> list[Bar]:
    """Return a column's long bars, between the two levels `ends`. Each z runs into the column from its `face`."""
    foot, top = ends
    starts = [((face + spot.z, offset + spot.u, foot), spot.diameter) for spot in spots]
    return straight_bars("", name, "column", cage.materials.grade, starts, Z, top - foot)


@dataclass(frozen=True)
class ColumnLayout:
    """In the axes of the first box's connection, which holds the links."""

    cage: Cage  # its height is the column's depth
    offset: float  # of the column's centre, along y
    boxes: Sequence[Seated]
    own: Sequence[BarPosition]
    links: Bar
    ties: Sequence[Bar | None] = (None,)  # for each box; two may have the very same
    corners: Sequence[BarPosition] = ()  # long bars that only the ties need

    @cached_property
    def detail(self) -> Detail:
        cage, (first, *others) = self.cage, self.boxes
        bars, face, y = [self.links, *dict.fromkeys(filter(None, self.ties))], first.box.face, cage.width / 2
        foot, top = stub_ends(self.boxes)
        foot = min(foot, *(frame.origin[2] - BELOW for bar in bars for frame in bar.frames))
        body = cuboid((face, self.offset - y, foot), (face - cage.height, self.offset + y, top))
        body = body.less(first.box.pocket, *(s.box.pocket.placed(s.frame) for s in others))
        own = (("Column bars", self.own), ("Corner bars of C2", self.corners))
        own_bars = [bar for name, spots in own for bar in upright(name, spots, cage, face, self.offset, (foot, top))]
        stub = Stub("column", "column", body, cage.materials.concrete)
        parts = [*first.kit.parts, *(part for seated in others for part in seated.lettered_parts)]
        articles = [*first.kit.articles, *(article for seated in others for article in seated.lettered_articles)]
        return Detail(stub, parts, articles, bars, own_bars, [seated.in_column(stub) for seated in self.boxes])

    @cached_property
    def cover(self) -> list[Check]:
        faces = dict.fromkeys(("-x", "+x", "-y", "+y"), self.cage.cover)
        return verify.cover_checks(self.detail, self.cage.materials, faces, {})

    @cached_property
    def splitting_links(self) -> list[list[SplittingLink]]:
        """As each box sees them."""
        points = self.links.shape.line.polyline(1)
        return [
            [splitting_link(s.frame.to_local(f.points(points)), s.box) for f in self.links.frames] for s in self.boxes
        ]

    @property
    def chosen(self) -> dict[str, str | float]:
        return {"column_bars": str(BarSet.of(spot.diameter for spot in self.own))} if self.own else {}


def splitting_link(points: Array, box: ColumnBox) -> SplittingLink:
    """From its centre line, in the box's axes."""
    (back, right, z), (front, left, _) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return SplittingLink(box.under - z, box.face - front, box.face - back, (-right, left))
