"""The splitting links C1 of a column round one box. A node of several boxes builds on them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from bsfgeom.design.beam_column import ColumnDesign, SplittingLink
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.layout import COLUMN_BARS, long_bars
from bsfgeom.detailing.column.level_links import LevelBar, Outline, closures, passing
from bsfgeom.detailing.column.own_bars import THINNEST_LINK, name_of
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import Row, closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.model.bars import Bar, bar_area

EASY_LEGS = 8  # of C1. With more, the next diameter is taken
FEWEST_LINKS = 3  # of C1, so that they are spread over the splitting zone
WIDEST_PITCH = 100  # of C1, for the same reason
UNDER_PLATE = 25  # clear, from the base plate to the first link
PAST_CORNER = 100  # a bar that does not go round the corner bars stays this far from the side
TOO_SMALL = "the link's own bends, which need a larger section"
NARROWING = range(0, 60, 10)  # by which the side of such a link may move in, to pass between two long bars


def as_obstacles(design: ColumnDesign, bars: Sequence[BarPosition], cage: Cage) -> list[Bar]:
    """Return the column's long bars, running on without end. One whose place is given is named by that."""
    spec = design.spec
    if not spec.column_bars or not spec.column_bars.placed:
        return long_bars(COLUMN_BARS, bars, cage, -spec.gap, spec.column_offset)
    named = [long_bars(name_of(design, bar), [bar], cage, -spec.gap, spec.column_offset) for bar in bars]
    return [bar for (bar,) in named]


def links_that_pass(design: ColumnDesign, outline: Outline, diameter: int, bars: Sequence[Bar]) -> Iterator[LevelBar]:
    """Yield the links C1 that clear the long `bars`: the first that is hooked, and one that closes along its sides.

    Where neither does, the sides of the `outline` that lie inside the cage move in. Where nothing helps, the usual
    links are yielded all the same, so that laying them names what is in the way.
    """
    in_the_way = Obstacles().with_bars(bars)
    bender = design.materials.bender
    for narrower in dict.fromkeys(_narrowed(design, outline, by) for by in NARROWING):
        if links := list(passing(closures(narrower, diameter, bender), in_the_way)):
            break
    else:
        links = list(closures(outline, diameter, bender))
    for hooked in (True, False):
        yield from [each for each in links if each.hooked == hooked][:1]


def _narrowed(design: ColumnDesign, outline: Outline, by: float) -> Outline:
    """Move each side of the `outline` in, unless it lies at the cover."""
    spec = design.spec
    front = -spec.gap - spec.cover
    at_cover = Outline(front - design.depth + 2 * spec.cover, front, *cover_edges(design))
    sides = zip(outline, at_cover, outline.inset(by), strict=True)
    return Outline(*(side if math.isclose(side, outer, abs_tol=1) else inner for side, outer, inner in sides))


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


def lay_links(
    design: ColumnDesign, box: ColumnBox, diameter: int, bars: Sequence[Bar], obstacles: Obstacles
) -> Bar | str:
    """Return the links C1 round the long `bars`, spread over the zone under the `box`; or else what is in their way."""
    count = _link_count(design, diameter)
    first = usual_drop(diameter)
    widest = min(design.splitting_zone / count, (design.lowest_link - first) / (count - 1), WIDEST_PITCH)
    pitch = max(down_to(widest, 10), closest_pitch(diameter, design.materials))
    cover = design.spec.cover
    outline = Outline(box.face - design.depth + cover, box.face - cover, *link_edges(design))
    links = list(links_that_pass(design, outline, diameter, bars))
    if not links:
        return TOO_SMALL
    preferred = links[0]
    row = Row(
        mark="C1",
        name="Splitting link",
        member="column",
        materials=design.materials,
        width=preferred.outline.width,
        height=preferred.outline.depth,
        diameter=diameter,
        frame=lambda down: preferred.frame_at(box.under - down),
    )
    laid = row.lay(obstacles, first, pitch, count=count, hooks=[each.hooked for each in links])
    return laid if isinstance(laid, str) else laid.bar
