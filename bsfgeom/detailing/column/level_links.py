"""Level links in a column, and the ways to close them so that their ends pass the long bars."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from bsfgeom.design.bender import Bender
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import link
from bsfgeom.model.bars import HOOKED_LINK_CODE, Shape
from bsfgeom.model.centreline import CentreLine, fine
from bsfgeom.model.space import Array, Frame, X, Z, scale

# A link closes at the +y, +z corner of its own axes. These x and z of its frame turn that corner to the column's back
# left, back right, front right and front left.
_TURNS = ((Z, scale(X, -1)), (scale(Z, -1), scale(X, -1)), (Z, X), (scale(Z, -1), X))


class Outline(NamedTuple):
    """A rectangle as it is seen from above, in the node's axes."""

    back: float  # the least x
    front: float
    right: float  # the least y
    left: float

    @staticmethod
    def round(points: Array) -> Outline:
        """Return the least one that holds all the `points`."""
        back, right, _ = points.min(axis=0).tolist()
        front, left, _ = points.max(axis=0).tolist()
        return Outline(back, front, right, left)

    @property
    def depth(self) -> float:
        return self.front - self.back

    @property
    def width(self) -> float:
        return self.left - self.right

    @property
    def centre(self) -> tuple[float, float]:
        return (self.back + self.front) / 2, (self.right + self.left) / 2

    def inset(self, by: float) -> Outline:
        """Return the rectangle that lies so far inside it."""
        return Outline(self.back + by, self.front - by, self.right + by, self.left - by)


@dataclass(frozen=True)
class LevelBar:
    """A flat bar that has its place in the column's section, but no level yet."""

    outline: Outline
    shape: Shape
    frame: Frame  # at the level 0
    sprung: CentreLine | None = None  # a closed link as it is fixed

    @property
    def hooked(self) -> bool:
        return self.shape.code == HOOKED_LINK_CODE

    def frame_at(self, level: float) -> Frame:
        x, y, _ = self.frame.origin
        return replace(self.frame, origin=(x, y, level))

    def points_at(self, level: float) -> Array:
        """Return the polyline of its solid at this level."""
        return self.frame_at(level).points(fine(self.sprung or self.shape.line))


def closures(outline: Outline, diameter: float, bender: Bender) -> Iterator[LevelBar]:
    """Yield the link with this `outline`: hooked at each corner in turn, and then with its ends along two sides."""
    x, y = outline.centre
    for hooked in (True, False):
        if bent := link(outline.width, outline.depth, diameter, hooked, bender):
            for axes in _TURNS if hooked else _TURNS[:1]:
                yield LevelBar(outline, bent.shape, Frame((x, y, 0.0), *axes), bent.sprung)


def passing(bars: Iterable[LevelBar], long_bars: Obstacles) -> Iterator[LevelBar]:
    """Yield those of the `bars` that clear the column's `long_bars`, which run through every level."""
    return (bar for bar in bars if not long_bars.blocker(bar.points_at(0), bar.shape.diameter, ribs=False))
