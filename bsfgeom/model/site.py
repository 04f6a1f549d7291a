"""What is already in the place where a connection goes, in the connection's axes."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Body
from bsfgeom.model.detail import Part
from bsfgeom.model.distance import lengths
from bsfgeom.model.space import Array, Frame, Vec
from bsfgeom.model.stretch import Stretch

SHORTEST_LONG_BAR = 950.0  # mm along a beam. No shorter bar of a model counts as its top or bottom steel
LEVEL = 0.01  # mm between the levels of a tail's two ends
# How a box's bars share a supporting beam with those of other boxes. "compact" takes few links and few
# hangers across the beam. "splayed" also spreads those hangers, so that an opposite box's can pass between their legs.
Sharing = Literal["usual", "compact", "splayed"]


@dataclass(frozen=True)
class Obstacle:
    name: str  # as a message should call it
    body: Body  # an extrusion's voids count as solid
    reinforcement: bool = False  # a member's own bar, which a saddle may lap with
    strand: bool = False  # that bar is a pretensioned strand
    nominal_diameter: float | None = None  # of that bar, which a model may draw over its ribs
    yield_strength: float | None = None  # of that bar, where the model tells it; 0 for any but ribbed steel

    def placed(self, frame: Frame) -> Obstacle:
        return replace(self, body=self.body.placed(frame))


@dataclass(frozen=True, eq=False)
class Hairpin:
    """One leg of another connection's hanger or saddle. Its bends and its tail need room from ours."""

    name: str
    diameter: float
    points: Array  # along its centre line
    bends: tuple[tuple[Vec, float], ...]  # the middle of each, with the a_b that Eq. 8.1 needs there

    @cached_property
    def bounds(self) -> tuple[list[float], list[float]]:
        """The least and the greatest corner of the box round its centre line."""
        return self.points.min(axis=0).tolist(), self.points.max(axis=0).tolist()

    @cached_property
    def tail(self) -> tuple[Array, Array]:
        """The ends of its longest level piece."""
        steps = np.diff(self.points, axis=0)
        longest = int(np.where(abs(steps[:, 2]) < LEVEL, lengths(steps), 0).argmax())
        return self.points[longest], self.points[longest + 1]


class Opening(NamedTuple):
    """An opening that a model has in a column, taken as the box round it."""

    foot: float
    top: float
    area: float  # as it is seen from above


@dataclass(frozen=True)
class ColumnShare:
    """The part of a column that one node has to itself. Its levels are measured from the top of one of its beams."""

    cone_top: float = math.inf  # the concrete between these two anchors its rods, and no other node's
    cone_foot: float = -math.inf
    next_beam: float = -math.inf  # the top of the highest beam of the node below, whose steel starts there
    column_top: float = math.inf  # where a model has it so near that it spoils the bond of a column cast upright
    openings: tuple[Opening, ...] = ()

    def concrete_round(self, level: float) -> tuple[float, float]:
        """Return how far the concrete that anchors rods at this level reaches above them, and below them."""
        top = min([self.cone_top, *(opening.foot for opening in self.openings if opening.top > level)])
        foot = max([self.cone_foot, *(opening.top for opening in self.openings if opening.foot < level)])
        return top - level, level - foot


@dataclass(frozen=True)
class Site:
    obstacles: tuple[Obstacle, ...] = ()
    reach: float | None = None  # how far into the support the rods may run, where it is shared
    length: float | None = None  # of the beam, from this end face to the other
    top: float | None = None  # the level of a column's top, where that is below the beam's
    share: ColumnShare = ColumnShare()  # of a column that has another node, an opening or its top close by
    thin_links: bool = False  # they are tried first, to leave a low beam's unit some play in level
    stretch: Stretch | None = None  # of a supporting beam. With none, it is taken to run on and to have no other box
    hairpins: tuple[Hairpin, ...] = ()  # in a supporting beam. They are among the obstacles too
    sharing: Sharing = "usual"

    def with_obstacles(self, more: Iterable[Obstacle]) -> Site:
        return replace(self, obstacles=(*self.obstacles, *more))


def as_obstacles(whose: str, parts: Iterable[Part], bars: Iterable[Bar], frame: Frame) -> list[Obstacle]:
    """Another connection's steel, whose axes are `frame`."""
    found = [Obstacle(f"{part.name} of {whose}", part.body.placed(frame)) for part in parts]
    return found + [Obstacle(f"{bar.mark} of {whose}", tube.placed(frame)) for bar in bars for tube in bar.tubes]
