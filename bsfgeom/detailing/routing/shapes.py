"""Links, U-bars and straight bars, and the round numbers that a fixer works to."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from bsfgeom.catalog import over_ribs
from bsfgeom.design.bender import Bender
from bsfgeom.model.bars import HOOKED_LINK_CODE, LINK_CODE, Bar, Shape
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.space import Frame, Vec, X, Z, cross

ROUND = 5  # a bar's dimensions are multiples of this, where there is room
LINK_BENDS = 5  # three plain corners, and a bend at each end in the fourth


def up_to(value: float, step: float) -> float:
    """Round up to a multiple of `step`. A value that is over one only by a rounding error stays on it."""
    return step * math.ceil(value / step - 1e-9)


def down_to(value: float, step: float) -> float:
    """Round down to a multiple of `step`. A value that is under one only by a rounding error stays on it."""
    return step * math.floor(value / step + 1e-9)


def rib(diameter: float) -> float:
    """Return how far the ribs of a bar stand out."""
    return (over_ribs(diameter) - diameter) / 2


def side_by_side(diameters: Sequence[int]) -> list[int]:
    """Return the bars as they lie side by side, when they are dealt out to the two sides in turn from the outside."""
    near_side = diameters[0::2]
    far_side = diameters[1::2]
    return [*near_side, *reversed(far_side)]


class Link(NamedTuple):
    """A closed link about its centre."""

    shape: Shape  # flat, as it is bent and scheduled
    sprung: CentreLine  # as it is fixed, with its two ends side by side


@lru_cache(maxsize=256)
def link(width: float, height: float, diameter: float, hooked: bool, bender: Bender) -> Link | None:
    """Return a closed link of these outer sizes, or None where it is too small to be bent.

    It closes at its +y, +z corner: with 135° hooks and tails of 5Ø, or with 90° bends and tails of 10Ø
    (Figure 8.5).
    """
    inner_radius = bender.least(diameter) / 2
    radius = inner_radius + diameter / 2
    y = (width - diameter) / 2
    z = (height - diameter) / 2
    if hooked:
        tail = max(5 * diameter, 50)
        tail_along_side = tail / math.sqrt(2)
        reach = radius * math.tan(math.radians(135 / 2))  # from the corner of a hook to each end of its bend
        slant = (reach + tail) / math.sqrt(2)
        start = [(y - slant, z - radius + reach - slant), (y, z - radius + reach)]
        end = [(y - radius + reach, z), (y - radius + reach - slant, z - slant)]
    else:
        tail = max(10 * diameter, 70)
        tail_along_side = tail
        start = [(y - radius - tail, z), (y, z)]
        end = [(y, z), (y, z - radius - tail)]
    if 2 * min(y, z) < 2 * radius + tail_along_side:
        return None

    before_bottom_leg = [*start, (y, -z)]
    after_bottom_leg = [(-y, -z), (-y, z), *end]
    flat = tuple((0.0, u, v) for u, v in before_bottom_leg + after_bottom_leg)
    shape = Shape(HOOKED_LINK_CODE if hooked else LINK_CODE, diameter, flat, (inner_radius,) * LINK_BENDS)
    # The bottom leg runs askew, so that the two ends lie rib to rib and every bend keeps its angle.
    shift = over_ribs(diameter) / 2
    sprung = [(-shift, u, v) for u, v in before_bottom_leg] + [(shift, u, v) for u, v in after_bottom_leg]
    return Link(shape, CentreLine.through(sprung, [radius] * LINK_BENDS))


def u_bar(width: float, leg: float, diameter: float, bender: Bender) -> Shape:
    """Return a U-bar of these outer sizes. Its base runs along y through the origin, and its legs towards +z."""
    y = (width - diameter) / 2
    z = leg - diameter / 2
    corners = ((0.0, -y, z), (0.0, -y, 0.0), (0.0, y, 0.0), (0.0, y, z))
    radius = bender.least(diameter) / 2
    return Shape("21", diameter, corners, (radius, radius))


def narrowest_u(diameter: float, bender: Bender) -> float:
    """Return the least outer width of a U-bar, which leaves one diameter of straight bar between its bends."""
    return bender.least(diameter) + 3 * diameter


def straight_bars(
    mark: str, name: str, member: str, grade: str, starts: Iterable[tuple[Vec, float]], direction: Vec, length: float
) -> list[Bar]:
    """Return one `Bar` for each diameter among the `starts`, each of which is a bar's first point and diameter."""
    up = X if direction == Z else Z
    frames_by_diameter: dict[float, list[Frame]] = defaultdict(list)
    for start, diameter in starts:
        frames_by_diameter[diameter].append(Frame(start, cross(direction, up), up))
    corners = ((0.0, 0.0, 0.0), (0.0, float(length), 0.0))
    return [
        Bar(mark, name, member, grade, Shape("00", diameter, corners), tuple(frames))
        for diameter, frames in frames_by_diameter.items()
    ]
