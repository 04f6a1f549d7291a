"""The steel under a BB box: the splitting bars H5 along the beam, and the U-bar H6 that holds them.

H6 stands in the box's plane, and is open towards the far side.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product

from bsfgeom.catalog import over_ribs
from bsfgeom.design.beam_beam import SplittingBar, Support
from bsfgeom.detailing.results import no_room
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import down_to, narrowest_u, rib, straight_bars, u_bar, up_to
from bsfgeom.detailing.support.layout import SupportLayout, UnderBox
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import Check
from bsfgeom.model.space import Frame, Vec, Y

U_DIAMETER = 10  # of H6
UNDER_HANGERS = 5  # clear, from the hangers' crowns down to H6
OVER_BOTTOM_BARS = 45  # from the links up to H6
SPARE_HEIGHT = 20  # that H6 needs, beyond the narrowest U that can be bent
MOST_INWARD = 60  # how far H6 may move from the links to clear something
SIDEWAYS = (0, 15, -15)  # and where it may stand along the beam
IN_THE_BEND = 30  # from the outside of H6 to the nearest H5
EASY_COUNT = 3  # of H5. With more, the next diameter is taken
SHORTEST = 20  # diameters of H5, so that each half has the least anchorage of 8.4.4
MOST_STACKS = 4  # of H5, one behind the other


@dataclass(frozen=True)
class _Space:
    """The levels between which the steel lies."""

    foot: float  # over the bottom bars
    ceiling: float  # under the hangers

    @property
    def height(self) -> float:
        """Return the outer height of H6, which stands on the `foot`."""
        return down_to(self.ceiling - self.foot, 5)


def lay_under_box(design: Support, layout: SupportLayout, obstacles: Obstacles) -> UnderBox | Check:
    """Return H5 and H6, or else the check that says what is in their way."""
    thickest_hanger = max(leg.diameter for leg in layout.legs)
    space = _Space(
        foot=layout.top + layout.cage.bottom + OVER_BOTTOM_BARS,
        ceiling=layout.box.under - over_ribs(thickest_hanger) - UNDER_HANGERS,
    )
    if space.height < narrowest_u(U_DIAMETER, design.materials.bender) + SPARE_HEIGHT:
        return no_room("support", "the steel under the box, H5 and H6", "the soffit")
    holder = _lay_u_bar(layout, space, obstacles)
    if isinstance(holder, str):
        return no_room("support", "the U-bar H6", holder)
    return _lay_splitting_bars(design, layout, space, holder, obstacles.with_bars([holder]))


def _anchorage(layout: SupportLayout, diameter: float, level: float) -> float:
    """Return the round length that anchors a bar at this level fully."""
    materials = layout.cage.materials
    height = layout.cage.height
    good_bond = materials.good_bond(height, height + level - layout.top)
    return up_to(materials.full_anchorage(diameter, good_bond), 50)


def _length_between_ends(design: Support, diameter: float, full_length: float) -> float:
    """Return the length of the bars H5. Near an end of the beam they are shorter, so that each counts for less."""
    room = 2 * design.room_along(diameter)
    if room >= full_length:
        return full_length
    return max(down_to(room, 50), SHORTEST * diameter)


def _lay_u_bar(layout: SupportLayout, space: _Space, obstacles: Obstacles) -> Bar | str:
    """Return H6 as near to the box's face as it has room, or else what is in its way."""
    cage = layout.cage
    longest_leg = down_to(2 * cage.side - MOST_INWARD, 10)
    anchored_leg = _anchorage(layout, U_DIAMETER, space.ceiling) + 50
    shape = u_bar(space.height, min(longest_leg, anchored_leg), U_DIAMETER, cage.materials.bender)
    outermost = layout.box.face - cage.cover - (cage.link - U_DIAMETER) - U_DIAMETER / 2
    z = space.foot + space.height / 2
    blocker = ""
    for inward, y in product(range(0, MOST_INWARD, 5), SIDEWAYS):
        frame = Frame((outermost - inward, y, z), Y, (-1, 0, 0))
        bar = Bar("H6", "U-bar", "support", cage.materials.grade, shape, (frame,))
        blocker = obstacles.bar_blocker(bar, ribs=False)
        if not blocker:
            return bar
    return blocker


def _lay_splitting_bars(
    design: Support, layout: SupportLayout, space: _Space, holder: Bar, obstacles: Obstacles
) -> UnderBox | Check:
    """Return the `holder` with the bars H5 in the first free places inside it, or else the check that fails."""
    box = layout.box
    required = design.splitting_steel.value
    diameter = next((diameter for diameter in (10, 12) if EASY_COUNT * bar_area(diameter) >= required), 16)
    full_length = 2 * _anchorage(layout, diameter, space.ceiling)
    length = _length_between_ends(design, diameter, full_length)
    count = max(2, math.ceil(required / bar_area(diameter) * full_length / length))

    def bars_from(starts: list[Vec]) -> Bar:
        with_diameters = [(start, diameter) for start in starts]
        return straight_bars("H5", "Splitting bar", "support", design.materials.grade, with_diameters, Y, length)[0]

    pitch = up_to(diameter + design.materials.clear_spacing(diameter), 10)
    outermost = math.floor(holder.frames[0].origin[0] - (U_DIAMETER + diameter) / 2 - rib(diameter))
    highest = space.foot + space.height - IN_THE_BEND
    layers = int((space.height - 2 * IN_THE_BEND - U_DIAMETER) / pitch) + 1
    starts: list[Vec] = []
    measured = []
    for stack, layer in product(range(MOST_STACKS), range(layers)):
        x = outermost - stack * pitch
        z = highest - layer * pitch
        start = (x, -length / 2, z)
        behind = box.face - x
        below = box.under - z
        if not design.splits_at(behind, below) or obstacles.bar_blocker(bars_from([start]), ribs=False):
            continue
        starts.append(start)
        measured.append(SplittingBar(behind, below, anchored=length / 2 / _anchorage(layout, diameter, z)))
        if len(starts) == count:
            return UnderBox(bars_from(starts), measured, holder)
    return no_room("support", "the splitting bars H5", "the soffit and the other bars")
