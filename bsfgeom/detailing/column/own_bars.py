"""Where a column's own long bars lie: as they are given, gathered at the corners, or as a model has them.

A position's u runs from the column's centre along the first box's face, and its z from that face into the column.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, count

from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.detailing.routing.cage import BarPosition, Cage, host_bars
from bsfgeom.inputs.keys.column_notation import CORNERS, ColumnBar, ColumnBars
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site

THINNEST_LINK = 8  # of C1
THICKEST_LINK = 12
LOOSEST = 15  # clear, from a corner bar to each leg of the thickest link
WIDE = 450  # from this width, a column's bars are taken as Ø20, not Ø16
HOST_BARS_OVER = 200  # a host's bar is the column's where it runs upright for this length under the knife
IN_A_CORNER = 100  # from both faces. Bars that lie further in, such as dowels, are not the cage of the column
UNDER_THE_ROOF = 50  # below the top of the pocket, where the bars of a column that ends over its box may stop
FLAT_LINK = 50  # the greatest height of a link in a model, whose ends may lie one over the other
# The corners take their bars in this order, so that an even number of bars is the same from opposite faces.
_CORNER_SIGNS = ((1, 1), (-1, -1), (1, -1), (-1, 1))


def cage_of(design: ColumnDesign, link: float) -> Cage:
    """Return the column's section inside links of this diameter. Its height is the column's depth."""
    return Cage(Section(design.width, design.depth), design.spec.cover, link, design.materials)


def given_bars(design: ColumnDesign) -> list[BarPosition]:
    """Return the bars that `column_bars` gives, if any. No load and no box has a say in where they lie."""
    given = design.spec.column_bars
    if not given:
        return []
    set_out = [bar for group in given.placed for bar in group.bars] or _gathered(design, given)
    seen = [bar.turned(given.quarter) for bar in set_out]
    return [BarPosition(bar.across, bar.along - design.depth / 2, bar.diameter) for bar in seen]


def _gathered(design: ColumnDesign, given: ColumnBars) -> list[ColumnBar]:
    """Return the bars at the corners and next to them, with room for the thickest link, from the main face."""
    thickest = given.diameters[0]
    in_bend = design.spec.cover + THICKEST_LINK + cage_of(design, THICKEST_LINK).inset(thickest)
    from_face = math.ceil(max(in_bend, design.materials.least_cover(thickest) + thickest / 2))
    pitch = design.bar_pitch(thickest)
    along = design.depth / 2 - from_face
    across = design.width / 2 - from_face
    if given.quarter % 2:
        along, across = across, along
    places = _from_the_corners(along, across, pitch)
    return [ColumnBar(*place, diameter) for diameter, place in zip(given.diameters, places, strict=False)]


def _from_the_corners(along: float, across: float, pitch: float) -> Iterator[tuple[float, float]]:
    """Yield places without end: the corners, and then ever further from them, beside the main face first."""

    def at_each_corner(along: float, across: float) -> list[tuple[float, float]]:
        return [(along_sign * along, across_sign * across) for along_sign, across_sign in _CORNER_SIGNS]

    yield from at_each_corner(along, across)
    for steps in count(1):
        yield from at_each_corner(along - steps * pitch, across)
        yield from at_each_corner(along, across - steps * pitch)


def modelled_bars(design: ColumnDesign, site: Site, floor: float, up_to: float = 0.0) -> list[BarPosition]:
    """Return the model's bars that run up the column as far as `up_to` above the knife's underside, the `floor`."""
    spec = design.spec
    positions = []
    for bar in host_bars(site, 2, floor - HOST_BARS_OVER, floor + up_to):
        x, y, _ = bar.line.start
        position = BarPosition(y - spec.column_offset, x + spec.gap, bar.diameter)
        if abs(position.u) < design.width / 2 and -design.depth < position.z < 0:
            positions.append(position)
    return positions


def has_modelled_cage(design: ColumnDesign, site: Site, floor: float) -> bool:
    """Say whether the model has a bar in each of the column's corners that runs past the pocket."""
    corners = set()
    for bar in modelled_bars(design, site, floor, design.unit.pocket_height - UNDER_THE_ROOF):
        along = bar.z + design.depth / 2
        if max(design.width / 2 - abs(bar.u), design.depth / 2 - abs(along)) <= IN_A_CORNER:
            corners.add((bar.u > 0, along > 0))
    return len(corners) == CORNERS


def modelled_links(design: ColumnDesign, site: Site, floor: float) -> list[float]:
    """Return the levels of the links of the model's cage, and of the top of its bars, which need no link above it.

    The list is empty where the model has no links, and so leaves them to the designer.
    """
    levels = []
    for obstacle in site.obstacles:
        low, high = obstacle.body.bounds()
        depth, width, height = high - low
        in_column = high[0] < -design.spec.gap
        if (
            obstacle.reinforcement
            and in_column
            and height < FLAT_LINK
            and min(depth, width) > design.splitting_zone / 2
        ):
            levels.append(float(low[2] + high[2]) / 2)
    if not levels or not has_modelled_cage(design, site, floor):
        return []
    upright = host_bars(site, 2, floor - HOST_BARS_OVER, floor)
    return sorted([*levels, max(max(bar.line.start[2], bar.line.end[2]) for bar in upright)])


def own_bars(design: ColumnDesign, cage: Cage, site: Site, floor: float) -> list[BarPosition] | None:
    """Return the long bars that we draw: those that are given, or else one that we assume in each bend of the `cage`.

    The list is empty where the model has the column's cage, which outranks the row's. Return None where the assumed
    bars do not fit.
    """
    if has_modelled_cage(design, site, floor):
        return []
    if design.spec.column_bars:
        return given_bars(design)
    diameter = 16 if design.width < WIDE else 20
    inset = cage.inset(diameter)
    depths = (cage.top - inset, cage.bottom + inset)
    corners = [BarPosition(sign * (cage.side - inset), z, diameter) for sign in (1, -1) for z in depths]
    return None if too_close(cage, corners) else corners


def looseness(cage: Cage, bar: BarPosition) -> float:
    """Return the greater of the gaps between a long bar and the two nearest legs of the `cage`'s links."""
    across = cage.side - abs(bar.u)
    along = min(cage.top - bar.z, bar.z - cage.bottom)
    return max(across, along) - bar.diameter / 2


def too_close(cage: Cage, bars: Sequence[BarPosition]) -> tuple[BarPosition, BarPosition] | None:
    """Return the two closest of the `bars`, if any lack the clear spacing of 8.2."""
    pairs = [(one, other) for one, other in combinations(bars, 2) if not cage.apart(one, other)]
    return min(pairs, key=lambda pair: pair[0].gap(pair[1]), default=None)


def links_round_bars(design: ColumnDesign, diameters: Sequence[int]) -> list[int]:
    """Return the `diameters` for C1, each made as much thinner as it takes to pass between the cover and given bars."""
    bars = given_bars(design)

    def fitting(diameter: int) -> int:
        thinner = range(diameter, THINNEST_LINK, -2)
        return next((each for each in thinner if all(map(cage_of(design, each).holds, bars))), THINNEST_LINK)

    return list(dict.fromkeys(fitting(diameter) for diameter in diameters))


def place_of(design: ColumnDesign, position: BarPosition) -> ColumnBar:
    """Return a given bar as `column_bars` has it, or would have it, with no signs."""
    given = design.spec.column_bars
    assert given
    seen = ColumnBar(position.z + design.depth / 2, position.u, round(position.diameter))
    along, across, diameter = seen.turned(-given.quarter)
    return ColumnBar(abs(along), abs(across), diameter)


def name_of(design: ColumnDesign, position: BarPosition) -> str:
    """Return what a message calls a bar whose place is given."""
    bar = place_of(design, position)
    return f"the column's Ø{bar.diameter} bar at {bar.along:g}:{bar.across:g}"
