"""A column as it is laid out round its boxes, with no load in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bsfgeom.design.beam_column import SplittingLink
from bsfgeom.detailing import verify
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.level_links import Outline
from bsfgeom.detailing.hardware import Kit
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.shapes import straight_bars
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Article, Box, Detail, Part, Stub
from bsfgeom.model.space import Array, Frame, Z

COLUMN_BARS = "Column bars"
ABOVE = 200.0  # the stub runs this far above the beam and the box
BELOW = 100  # and this far below our steel
RUNNING_ON = (-1e6, 1e6)  # the column's own bars do not end with the stub, so nothing finds room by leaving them


@dataclass(frozen=True)
class SeatedBox:
    """One box with its rods, in its own connection's axes, and where it sits in the node."""

    box: ColumnBox
    rod: float  # the length of each
    frame: Frame = Frame()  # those axes in the node's
    letter: str = ""
    coupled_to: int | None = None  # the opposite box, where its rods run on into that one's
    couplers: bool = False  # it has the nuts that join the two

    @property
    def rise(self) -> float:
        """Return how far the top of its beam lies above that of the node's first beam."""
        return self.frame.origin[2]

    @property
    def top(self) -> float:
        """Return the level of the top of its box, in the node's axes."""
        return self.rise + self.box.roof + self.box.unit.box_wall

    def steel_between(self, foot: float, top: float) -> list[Array]:
        """Return the bounds of its box and its welded bars, as far as those reach between two of the node's levels."""
        upright = [part.body.bounds() for part in self.parts if part.sheet or part.welded_bar]
        return [np.array([low, high]) for low, high in upright if low[2] < top and high[2] > foot]

    @cached_property
    def kit(self) -> Kit:
        """Return all that is bought for the box, in its own connection's axes."""
        rods = self.box.rods
        if self.coupled_to is None:
            return self.box.kit(rods.kit(self.rod))
        return self.box.kit(rods.coupled(self.rod, couplers=self.couplers))

    @cached_property
    def parts(self) -> list[Part]:
        """Return its parts in the node's axes."""
        return [replace(part, body=part.body.placed(self.frame)) for part in self.kit.parts]

    @property
    def unit_parts(self) -> list[Part]:
        """Return its parts in the node's axes, without the rods and their plates and nuts."""
        return [part for part in self.parts if part.form == "unit"]

    @property
    def lettered_parts(self) -> list[Part]:
        """Return its parts in the node's axes, with marks and names that tell them from those of the first box."""
        return [
            replace(part, mark=f"{part.mark}-{self.letter}", name=f"{part.name} at {self.letter}")
            for part in self.parts
        ]

    @property
    def lettered_articles(self) -> list[Article]:
        """Return its lines of the order, with the marks of `lettered_parts`."""
        return [replace(article, mark=f"{article.mark}-{self.letter}") for article in self.kit.articles]

    def in_column(self, column: Stub) -> Box:
        """Return the box with the stretch of the `column` that lies round it alone."""
        low, high = self.frame.inverse().box(*column.body.bounds()).tolist()
        foot, top = stub_ends([SeatedBox(self.box, rod=0)])  # in its own axes
        body = cuboid((low[0], low[1], foot), (high[0], high[1], top)).less(self.box.pocket)
        return Box(self.letter, self.frame, self.kit.parts, self.kit.articles, replace(column, body=body))


def stub_ends(boxes: Sequence[SeatedBox]) -> tuple[float, float]:
    """Return the levels of the stub's foot and top, for the boxes alone."""
    lowest = min(seated.rise + seated.box.under - seated.box.unit.welded_length for seated in boxes)
    highest = max(seated.rise + max(0, seated.box.roof) for seated in boxes)
    return lowest - BELOW, highest + ABOVE


def long_bars(
    name: str,
    positions: Sequence[BarPosition],
    cage: Cage,
    face: float,
    offset: float,
    ends: tuple[float, float] = RUNNING_ON,
) -> list[Bar]:
    """Return a column's long bars, between the two levels `ends`.

    A position's z runs into the column from its `face`, and its u from the column's centre, which lies at y = `offset`.
    """
    foot, top = ends
    starts = [((face + position.z, offset + position.u, foot), position.diameter) for position in positions]
    return straight_bars("", name, "column", cage.materials.grade, starts, Z, top - foot)


@dataclass(frozen=True)
class ColumnLayout:
    """The steel round one box or several. It lies in the axes of the first box's connection, which holds the links."""

    cage: Cage  # its height is the column's depth
    offset: float  # of the column's centre, along y
    boxes: Sequence[SeatedBox]
    own: Sequence[BarPosition]  # the column's long bars
    links: Bar  # C1
    ties: Sequence[Bar | None] = (None,)  # C2 for each box; two may have the very same
    corners: Sequence[BarPosition] = ()  # long bars that only the ties need
    corner_ties: Sequence[Bar] = ()  # C3
    modelled: Sequence[BarPosition] = ()  # the model's long bars
    modelled_links: Sequence[float] = ()  # the levels of the model's links, and of the top of its cage

    @property
    def column_bars(self) -> Sequence[BarPosition]:
        """Return the long bars that the column's links have to hold."""
        return self.own or self.modelled

    @cached_property
    def outline(self) -> Outline:
        """Return the column's concrete."""
        face = self.boxes[0].box.face
        half_width = self.cage.width / 2
        return Outline(face - self.cage.height, face, self.offset - half_width, self.offset + half_width)

    def place_of(self, bar: BarPosition) -> tuple[float, float]:
        """Return the x and the y of a long bar."""
        return self.outline.front + bar.z, self.offset + bar.u

    @cached_property
    def detail(self) -> Detail:
        """Return the steel of all the boxes, in a stub of the column."""
        bars = [self.links]
        for tie in self.ties:
            if tie is not None and tie not in bars:
                bars.append(tie)
        bars += self.corner_ties

        first, *others = self.boxes
        parts = list(first.kit.parts)
        articles = list(first.kit.articles)
        for seated in others:
            parts += seated.lettered_parts
            articles += seated.lettered_articles

        foot, top = stub_ends(self.boxes)
        for bar in bars:
            foot = min(foot, *(frame.origin[2] - BELOW for frame in bar.frames))
        stub = self._stub(foot, top)
        own_bars = [
            *long_bars(COLUMN_BARS, self.own, self.cage, first.box.face, self.offset, (foot, top)),
            *long_bars("Corner bars of C2", self.corners, self.cage, first.box.face, self.offset, (foot, top)),
        ]
        return Detail(stub, parts, articles, bars, own_bars, [seated.in_column(stub) for seated in self.boxes])

    def _stub(self, foot: float, top: float) -> Stub:
        first, *others = self.boxes
        back, front, right, left = self.outline
        block = cuboid((front, right, foot), (back, left, top))
        pockets = [first.box.pocket, *(seated.box.pocket.placed(seated.frame) for seated in others)]
        return Stub("column", "column", block.less(*pockets), self.cage.materials.concrete)

    @cached_property
    def cover(self) -> list[Check]:
        """Return the checks of the cover at the column's four faces, which hold under any load."""
        faces = dict.fromkeys(("-x", "+x", "-y", "+y"), self.cage.cover)
        return verify.cover_checks(self.detail, self.cage.materials, faces, {})

    @cached_property
    def splitting_links(self) -> list[list[SplittingLink]]:
        """Return the links C1 as each box sees them."""
        points = self.links.shape.line.polyline(1)
        links = [frame.points(points) for frame in self.links.frames]
        return [[measure_link(link, seated) for link in links] for seated in self.boxes]

    @property
    def chosen(self) -> dict[str, str | float]:
        """Return the inputs that the layout has settled, by their keys."""
        if not self.own:
            return {}
        return {"column_bars": str(BarSet.of(position.diameter for position in self.own))}


def measure_link(centre_line: Array, seated: SeatedBox) -> SplittingLink:
    """Return a link as one box sees it. The points of its `centre_line` are in the node's axes."""
    points = seated.frame.to_local(centre_line)
    back, right, level = points.min(axis=0).tolist()
    front, left, _ = points.max(axis=0).tolist()
    box = seated.box
    return SplittingLink(below=box.under - level, front=box.face - front, back=box.face - back, sides=(-right, left))
