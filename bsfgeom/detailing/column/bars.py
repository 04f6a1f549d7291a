"""The own bars and the splitting links C1 of a column round one box. A node of several boxes builds on them."""

from __future__ import annotations

import math
from itertools import combinations

from bsfgeom.design.beam_column import ColumnDesign, SplittingLink
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.checking import THINNEST_LINK
from bsfgeom.detailing.routing.cage import BarPosition, Cage, host_bars
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import Row, closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame, Z

WIDE = 450  # from this width, a column's bars are taken as Ø20, not Ø16
HOST_BARS_OVER = 200  # a host's bar is the column's where it runs upright for this length under the knife
EASY_LEGS = 8  # of C1. With more, the next diameter is taken
FEWEST_LINKS = 3  # of C1, so that they are spread over the splitting zone
WIDEST_PITCH = 100  # of C1, for the same reason
UNDER_PLATE = 25  # clear, from the base plate to the first link
PAST_CORNER = 100  # a bar that does not go round the corner bars stays this far from the side


def own_bars(design: ColumnDesign, cage: Cage, site: Site, floor: float) -> list[BarPosition] | None:
    """Return the column's long bars: in the corners, and the rest along the two side faces.

    A position's z runs into the column. The list is empty where the host's own bars serve. Return None where the bars
    do not fit.
    """
    given = design.spec.column_bars
    if given:
        diameters = given.diameters
    elif host_bars(site, 2, floor - HOST_BARS_OVER, floor):
        return []
    else:
        usual = 16 if design.width < WIDE else 20
        diameters = (usual,) * 4

    inset = cage.inset(diameters[0])
    near = cage.top - inset
    far = cage.bottom + inset
    positions = []
    # The bars are dealt to the two sides in turn. The first two on each side take its corners.
    for sign, on_side in ((1, diameters[::2]), (-1, diameters[1::2])):
        near_corner, far_corner, *between = on_side
        row = [near_corner, *between, far_corner]
        for place, diameter in enumerate(row):
            z = near + (far - near) * place / (len(row) - 1)
            positions.append(BarPosition(sign * (cage.side - inset), z, diameter))
    if all(cage.apart(one, other) for one, other in combinations(positions, 2)):
        return positions
    return None


def cover_edges(design: ColumnDesign) -> tuple[float, float]:
    """Return the y of the right and the left outside of a link round the whole column."""
    spec = design.spec
    right = spec.column_offset - design.width / 2 + spec.cover
    left = spec.column_offset + design.width / 2 - spec.cover
    return right, left


def link_edges(design: ColumnDesign) -> tuple[float, float]:
    """Return the y of C1's outsides. It goes round the whole column, or in a wide one as far as the load spreads."""

    def within_spread(y: float) -> float:
        if abs(y) <= design.side_reach:
            return y
        return math.copysign(down_to(design.side_reach - PAST_CORNER, 10), y)

    right, left = cover_edges(design)
    return within_spread(right), within_spread(left)


def preferred_link(design: ColumnDesign, required: float) -> int:
    """Return the diameter of C1 that gives the `required` area with few legs.

    A thinner one is taken where that lacks cover, or cannot pass in front of the welded bar.
    """
    for_few_legs = next((diameter for diameter in (8, 10) if EASY_LEGS * bar_area(diameter) >= required), 12)
    for diameter in (12, 10):
        if diameter > for_few_legs or design.materials.least_cover(diameter) > design.spec.cover:
            continue
        if design.front_leg_check(diameter).utilisation <= 1:
            return diameter
    return THINNEST_LINK


def usual_drop(diameter: float) -> float:
    """Return the usual distance from a base plate down to the centre of the first link."""
    return up_to(half_thickness(diameter) + UNDER_PLATE, 10)


def _link_count(design: ColumnDesign, diameter: int) -> int:
    right, left = link_edges(design)
    to_centre_line = design.spec.cover + diameter / 2
    just_under = SplittingLink(below=1, front=to_centre_line, back=design.depth - to_centre_line, sides=(-right, left))
    legs = max(design.legs_that_work(just_under), 1)
    return max(FEWEST_LINKS, math.ceil(design.splitting_steel().value / (legs * bar_area(diameter))))


def lay_links(design: ColumnDesign, box: ColumnBox, diameter: int, obstacles: Obstacles) -> Bar | str:
    """Return the links C1, spread over the splitting zone under the `box`, or else what is in their way."""
    count = _link_count(design, diameter)
    first = usual_drop(diameter)
    widest = min(design.splitting_zone / count, (design.lowest_link - first) / (count - 1), WIDEST_PITCH)
    pitch = max(down_to(widest, 10), closest_pitch(diameter, design.materials))
    right, left = link_edges(design)
    x = box.face - design.depth / 2
    y = (right + left) / 2
    row = Row(
        mark="C1",
        name="Splitting link",
        member="column",
        materials=design.materials,
        width=left - right,
        height=design.depth - 2 * design.spec.cover,
        diameter=diameter,
        frame=lambda down: Frame((x, y, box.under - down), Z, (-1, 0, 0)),
    )
    laid = row.lay(obstacles, first, pitch, count=count)
    if isinstance(laid, str):
        return laid
    links, _ = laid
    return links
