"""Links, U-bars and straight bars, and the round numbers that a fixer works to."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache

from bsfgeom.catalog import over_ribs
from bsfgeom.design.bender import Bender
from bsfgeom.model.bars import Bar, Shape
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.space import Frame, Vec, X, Z, cross


def up_to(value: float, step: float) -> float:
    return step * math.ceil(value / step - 1e-9)


def down_to(value: float, step: float) -> float:
    return step * math.floor(value / step + 1e-9)


def rib(diameter: float) -> float:
    """How far the ribs stand out."""
    return (over_ribs(diameter) - diameter) / 2


@lru_cache(maxsize=256)
def link(width: float, height: float, diameter: float, hooked: bool, bender: Bender) -> tuple[Shape, CentreLine] | None:
    """A closed link of these outer sizes about its centre, flat and as fixed; None where it cannot be bent.

    It closes at its +y, +z corner: with 135° hooks and tails of 5Ø, or with 90° bends and tails of 10Ø
    (Figure 8.5).
    """
    inner = bender.least(diameter) / 2
    r, y, z = inner + diameter / 2, (width - diameter) / 2, (height - diameter) / 2
    tail = max(5 * diameter, 50) if hooked else max(10 * diameter, 70)
    if 2 * min(y, z) < 2 * r + (tail / math.sqrt(2) if hooked else tail):
        return None
    if hooked:
        reach = r * math.tan(math.radians(67.5))
        slant = (reach + tail) / math.sqrt(2)
        start = [(y - slant, z - r + reach - slant), (y, z - r + reach)]
        end = [(y - r + reach, z), (y - r + reach - slant, z - slant)]
    else:
        start, end = [(y - r - tail, z), (y, z)], [(y, z), (y, z - r - tail)]
    corners = [*start, (y, -z), (-y, -z), (-y, z), *end]
    shape = Shape("52" if hooked else "51", diameter, tuple((0.0, u, v) for u, v in corners), (inner,) * 5)
    # The bottom leg runs askew, so that the two ends lie rib to rib and every bend keeps its angle.
    shift = over_ribs(diameter) / 2
    sprung = [(-shift if i < 3 else shift, u, v) for i, (u, v) in enumerate(corners)]
    return shape, CentreLine.through(sprung, [r] * 5)


def u_bar(width: float, leg: float, diameter: float, bender: Bender) -> Shape:
    """By its outer sizes. The base runs along y through the origin, and the legs towards +z."""
    y, z = (width - diameter) / 2, leg - diameter / 2
    corners = ((0.0, -y, z), (0.0, -y, 0.0), (0.0, y, 0.0), (0.0, y, z))
    return Shape("21", diameter, corners, (bender.least(diameter) / 2,) * 2)


def narrowest_u(diameter: float, bender: Bender) -> float:
    return bender.least(diameter) + 3 * diameter


def straight_bars(
    mark: str, name: str, member: str, grade: str, starts: Iterable[tuple[Vec, float]], direction: Vec, length: float
) -> list[Bar]:
    """One `Bar` for each diameter among the `starts`."""
    up = X if direction == Z else Z
    frames: dict[float, list[Frame]] = {}
    for start, diameter in starts:
        frames.setdefault(diameter, []).append(Frame(start, cross(direction, up), up))
    corners = ((0.0, 0.0, 0.0), (0.0, float(length), 0.0))
    return [Bar(mark, name, member, grade, Shape("00", d, corners), tuple(f)) for d, f in frames.items()]
