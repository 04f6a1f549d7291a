"""What a shop drawing has to show, in the connection's axes. Where it goes on paper is not said here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bsfgeom.model.space import Vec, Z


@dataclass(frozen=True)
class Dimension:
    """A chain of distances between `points`, which rise along `along` and are measured along it.

    It stands outside the view, on the side that `side` points to. Both directions lie in the view's plane.
    """

    points: tuple[Vec, ...]
    along: Vec
    side: Vec
    runs: tuple[int, ...] = ()  # for each distance, the number of equal pitches in it: "11×55"
    names: tuple[str, ...] = ()  # for each distance, words that stand before its figure


@dataclass(frozen=True)
class View:
    title: str
    look: Vec  # from the eye into the picture; not along an axis for an isometric
    up: Vec = Z
    cut: Vec | None = None  # a section's plane passes through this point; what is nearer is removed
    depth: float | None = None  # what lies further than this behind the cut is left out
    dimensions: tuple[Dimension, ...] = ()
    letter: str = ""  # names a section, for its cutting line in the other views
    labels: tuple[tuple[str, Vec], ...] = ()  # words with a leader to a point
    marks: tuple[str, ...] = ("",)  # the marks that start with one of these are labelled
    plain: tuple[float, float] | None = None  # a stretch of x in which nothing changes, so that it may be broken out
    optional: bool = False  # it is drawn only where there is room
    enlarged: bool = False  # an optional view that takes the largest scale that fits, not the sheet's
    parts: tuple[str, ...] = ()  # where given, it shows only the parts of these names, with no concrete and no bars

    @property
    def square_on(self) -> bool:
        return max(map(abs, self.look)) > 0.999


@dataclass(frozen=True)
class Sheet:
    title: str
    members: tuple[str, ...]  # with their parts and bars
    views: tuple[View, ...]  # in reading order
    about: str  # the member whose notes it carries
    steps: tuple[str, ...] = ()  # the order of assembly
    lists: bool = True  # it lists the members' parts, and shows how to bend their bars


@dataclass(frozen=True)
class Drawing:
    """Of one member."""

    sheets: Sequence[Sheet] = ()
    notes: Sequence[str] = ()
