"""The stretches of a column in which its pockets let no closed link pass, and how long its bars go unheld there."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from bsfgeom.design.column_links import ColumnLinks
from bsfgeom.detailing.column.layout import ColumnLayout, SeatedBox
from bsfgeom.detailing.column.own_bars import LOOSEST, THICKEST_LINK, looseness
from bsfgeom.detailing.routing.rows import half_thickness
from bsfgeom.ec2.columns import HELD_WITHIN
from bsfgeom.model.bars import Bar, Shape
from bsfgeom.model.calculation import Check
from bsfgeom.model.centreline import Arc
from bsfgeom.model.site import Opening
from bsfgeom.model.space import Frame

ABOVE_ROOF = 40  # from the top of a box to the centre of the column's next link
PLAY_IN_A_BEND = 20  # clear, from a long bar to the middle of a bend that holds it


@dataclass(frozen=True)
class Gap:
    """The stretch between two closed links that has the pockets of these boxes in it."""

    foot: float  # the levels of those links
    top: float
    boxes: Sequence[SeatedBox]


def links_of(layout: ColumnLayout) -> ColumnLinks:
    """Return what 9.5.3 asks of this column."""
    diameters = [bar.diameter for bar in layout.column_bars]
    return ColumnLinks(diameters, min(layout.cage.width, layout.cage.height), layout.cage.materials)


def gaps(layout: ColumnLayout) -> list[Gap]:
    """Return the gaps from the bottom up. Each starts at a link C1, and ends where the next closed link has room."""
    levels = [frame.origin[2] for frame in layout.links.frames]
    over_link: defaultdict[float, list[SeatedBox]] = defaultdict(list)
    for seated in layout.boxes:
        plate = seated.rise + seated.box.under
        over_link[max((level for level in levels if level < plate), default=plate)].append(seated)

    # A link C1 that is too narrow or too thin to be the column's has one of those right under it.
    to_own_link = 0.0 if serves_as_column_link(layout) else 2 * half_thickness(layout.links.diameter)
    found = []
    for foot, boxes in sorted(over_link.items()):
        roof = max(seated.top for seated in boxes)
        top = next((level for level in layout.modelled_links if level > roof), roof + ABOVE_ROOF)
        if not to_own_link:
            top = min([top, *(level for level in levels if level > foot)])
        found.append(Gap(foot - to_own_link, top, boxes))
    return found


def serves_as_column_link(layout: ColumnLayout) -> bool:
    """Say whether the links C1 can stand in for the column's own: thick enough, and snug round all its bars."""
    links = layout.links
    low, high = links.tubes[0].bounds()
    depth, width, _ = high - low
    at_cover = layout.outline.inset(layout.cage.cover + 1)
    goes_round_all = depth >= at_cover.depth and width >= at_cover.width
    in_thickest = replace(layout.cage, link=THICKEST_LINK)
    is_snug = min(looseness(in_thickest, bar) for bar in layout.column_bars) <= LOOSEST
    return bool(goes_round_all) and is_snug and links.diameter >= links_of(layout).least_diameter


def where_own_links_go(layout: ColumnLayout) -> str:
    """Return the words for the places of the column's own links, on which the check of their spacing relies."""
    words = f"One lies within {ABOVE_ROOF} mm above the pockets, unless the column ends there."
    if serves_as_column_link(layout):
        return words
    return f"{words} The links C1 do not replace them, so one lies right under the first C1 below each box."


def outer_bars(layout: ColumnLayout) -> list[tuple[float, float]]:
    """Return x and y of each long bar that could buckle outwards. One that lies deep in the core cannot."""
    core = layout.outline.inset(HELD_WITHIN)
    places = [layout.place_of(bar) for bar in layout.column_bars]
    return [(x, y) for x, y in places if not (core.back < x < core.front and core.right < y < core.left)]


def in_bends(layout: ColumnLayout, shape: Shape, frame: Frame) -> set[tuple[float, float]]:
    """Return x and y of each long bar that lies inside a bend of one level bar."""
    bends = [segment.placed(frame) for segment in shape.line.segments if isinstance(segment, Arc)]
    found = set()
    for bar in layout.column_bars:
        x, y = layout.place_of(bar)
        reach = (bar.diameter + shape.diameter) / 2 + PLAY_IN_A_BEND
        for bend in bends:
            middle_x, middle_y, _ = bend.middle
            inside = (x - middle_x) * (bend.centre[0] - middle_x) + (y - middle_y) * (bend.centre[1] - middle_y) > 0
            if inside and math.hypot(x - middle_x, y - middle_y) <= reach:
                found.add((x, y))
    return found


def is_held(place: tuple[float, float], restrained: Collection[tuple[float, float]]) -> bool:
    """Say whether the bar at this place lies near enough to one of those that are `restrained` by a bend."""
    return any(math.dist(place, other) <= HELD_WITHIN for other in restrained)


def _levels_holding(layout: ColumnLayout, ties: Sequence[Bar]) -> dict[tuple[float, float], list[float]]:
    """Return, for each outer bar, the levels at which one of the `ties` holds it."""
    levels: dict[tuple[float, float], list[float]] = {place: [] for place in outer_bars(layout)}
    for tie in ties:
        for frame in tie.frames:
            restrained = in_bends(layout, tie.shape, frame)
            for place, its_levels in levels.items():
                if is_held(place, restrained):
                    its_levels.append(frame.origin[2])
    return levels


def spacing_check(layout: ColumnLayout) -> Check:
    """Check that no long bar goes unheld at the pockets for longer than 9.5.3 allows."""
    check = links_of(layout).spacing_check(_longest_unheld(layout))
    roof = max(seated.top for seated in layout.boxes)
    if layout.modelled_links and gaps(layout)[-1].top > roof + ABOVE_ROOF:
        remedy = (
            f"Give the model's column a link within {ABOVE_ROOF} mm above the pockets, whose top lies {-roof:.0f} mm "
            "under that of the beam."
        )
        return replace(check, remedy=remedy)
    return check


def holds_its_bars(layout: ColumnLayout) -> bool:
    """Say whether the layout has all the ties C3 that it needs."""
    return spacing_check(layout).ok


def _longest_unheld(layout: ColumnLayout) -> float:
    """Return the longest stretch in any gap over which a long bar has no tie C3."""
    longest = 0.0
    holding = _levels_holding(layout, layout.corner_ties)
    for gap in gaps(layout):
        for levels in holding.values():
            stations = sorted([gap.foot, gap.top, *(level for level in levels if gap.foot < level < gap.top)])
            longest = max(longest, *(upper - lower for lower, upper in pairwise(stations)))
    return longest


def most_in_one_section(boxes: Sequence[SeatedBox], openings: Sequence[Opening]) -> float:
    """Return the greatest area that the pockets take from the column at any one level, with any `openings` there."""

    def area_at(level: float) -> float:
        units = [seated.box.unit for seated in boxes if seated.rise + seated.box.floor <= level < seated.top]
        if not units:
            return 0.0
        pockets = sum((unit.pocket_width + 2 * unit.box_wall) * (unit.pocket_depth + unit.box_wall) for unit in units)
        return pockets + sum(opening.area for opening in openings if opening.foot <= level < opening.top)

    floors = [seated.rise + seated.box.floor for seated in boxes]
    return max(map(area_at, [*floors, *(opening.foot for opening in openings)]))
