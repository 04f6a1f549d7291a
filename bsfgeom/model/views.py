"""What a shop drawing has to show, in the connection's axes. Where it goes on paper is not said here."""

from __future__ import annotations

from dataclasses import dataclass

from bsfgeom.model.space import Vec, Z


@dataclass(frozen=True)
class Dimension:
    """A chain of distances between `points`, measured along `along`.

    It stands outside the view, on the side that `side` points to. Both directions lie in the view's plane.
    """

    points: tuple[Vec, ...]
    along: Vec
    side: Vec
    label: str = ""  # stands before the figure of a chain of two points: "11 P1 at 55 ="


@dataclass(frozen=True)
class View:
    title: str
    look: Vec  # from the eye into the picture; not along an axis for an isometric
    up: Vec = Z
    cut: Vec | None = None  # a section's plane passes through this point; what is nearer is removed
    depth: float | None = None  # what lies further than this behind the cut is left out
    dimensions: tuple[Dimension, ...] = ()
    letter: str = ""  # names a section, for its cutting line in the other views


@dataclass(frozen=True)
class Sheet:
    title: str
    members: tuple[str, ...]  # with their parts and bars
    views: tuple[View, ...]  # the most important first
