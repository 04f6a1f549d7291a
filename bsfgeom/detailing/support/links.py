"""The supporting beam's extra links H3, in a row on each side of the box."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from bsfgeom.design.beam_beam import Support
from bsfgeom.design.materials import Materials
from bsfgeom.detailing.results import failing, no_room
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import Row, closest_pitch, half_thickness, open_pitch
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.checking import link_checks
from bsfgeom.detailing.support.layout import ExtraLinks, SupportLayout
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Check, passes
from bsfgeom.model.space import Frame, Y

DIAMETERS = (10, 12, 16, 20)
ROUND_OWN_BARS = 8  # tried last, where the long bars are fixed and may lie in links that thin
MOST_DIAMETERS = 3  # that are tried
WIDEST_PITCH = 100
EASY_COUNT = 6  # on each side. With more, the next diameter is taken
TO_FIRST_LINK = 50  # from the half-round past the hangers: a guess, before those are laid
PAST_HANGERS = 2  # the least clear distance from a hanger's leg to the first link


def height_under(design: Support, box: BbBox) -> float:
    """Return the height of the concrete under the half-round, on which the reach of the links depends."""
    return box.under - design.spec.support_rise + design.spec.support_height


def _count(design: Support, diameter: float) -> int:
    """Return the number of links on each side of the box, which is two at the least."""
    required = design.bottom_tie.value
    return next(count for count in range(2, 1000) if passes(required / (2 * count * bar_area(diameter))))


def link_diameters(design: Support, box: BbBox, *, packed: bool) -> list[int]:
    """Return the diameters to try. The thinnest whose row is short enough comes first.

    Of `packed` links, those with the shortest row do.
    """
    unit = design.unit
    materials = design.materials
    reach = design.link_reach(height_under(design, box)).value
    longest_row = reach + unit.pocket_width / 2 - unit.bb_diameter / 2 - TO_FIRST_LINK

    def row_length(diameter: int, pitch: Callable[[float, Materials], float]) -> float:
        return (_count(design, diameter) - 1) * pitch(diameter, materials)

    def drawbacks(diameter: int) -> tuple[bool, bool, bool]:
        """Return what speaks against a diameter, the weightiest first."""
        thickest = diameter == DIAMETERS[-1]
        crowded_closures = row_length(diameter, open_pitch) > longest_row
        many = _count(design, diameter) > EASY_COUNT
        return thickest, crowded_closures, many

    covered = [diameter for diameter in DIAMETERS if materials.least_cover(diameter) <= design.spec.cover]
    if not covered:
        covered = [DIAMETERS[0]]
    fitting = [diameter for diameter in covered if row_length(diameter, closest_pitch) <= longest_row]
    if not fitting:
        fitting = sorted(covered, reverse=True)[:2]  # the thickest come nearest to it
    if packed:
        return sorted(fitting, key=lambda diameter: row_length(diameter, closest_pitch))[:MOST_DIAMETERS]
    return sorted(fitting, key=drawbacks)[:MOST_DIAMETERS]


def row_cannot_fit(design: Support, box: BbBox, diameter: int, hanger_diameter: int) -> bool:
    """Say whether a row of links would reach too far, however the hangers lay."""
    unit = design.unit
    first = unit.bb_diameter / 2 + hanger_diameter + half_thickness(diameter)
    last = first + (_count(design, diameter) - 1) * closest_pitch(diameter, design.materials)
    past_box = last - unit.pocket_width / 2 - unit.box_wall
    return not passes(past_box / design.link_reach(height_under(design, box)).value)


def lay_links(
    design: Support, layout: SupportLayout, obstacles: Obstacles, *, packed: bool
) -> ExtraLinks | list[Check]:
    """Return links that pass, spread out if they can be and else at their closest; or the checks that show why not.

    `packed` links lie at their closest in any case, to leave room for those of another box.
    """
    diameter = layout.cage.link
    count = _count(design, diameter)
    under = height_under(design, layout.box)
    box_side = design.unit.pocket_width / 2 + design.unit.box_wall
    hangers_side = max(leg.wrap + leg.diameter / 2 for leg in layout.legs)
    start = up_to(hangers_side + half_thickness(diameter) + PAST_HANGERS, 5)
    closest = closest_pitch(diameter, design.materials)
    last_place = min(box_side + design.link_reach(under).value, design.room_along(diameter) - half_thickness(diameter))
    filling_reach = down_to((last_place - start) / (count - 1), 5)
    widest = min(filling_reach, WIDEST_PITCH)
    rows = [(start, widest)] if widest > closest and not packed else []
    rows.append((start, closest))
    last_start = down_to(last_place - (count - 1) * closest, 5)
    if packed and last_start > start:  # beyond those of the other box
        rows.append((last_start, closest))

    checks: list[Check] = []
    blockers = []
    for (first, pitch), hooked in product(rows, (True, False)):
        right = _row(layout, side=-1).lay(obstacles, first, pitch, count=count, hooks=[hooked])
        if isinstance(right, str):
            blockers.append(right)
            continue
        left = _row(layout, side=1).lay(obstacles, first, pitch, count=count, hooks=[hooked])
        if isinstance(left, str):
            blockers.append(left)
            continue
        right_links, right_distances = right
        left_links, left_distances = left
        both_rows = replace(right_links, frames=(*reversed(right_links.frames), *left_links.frames))
        links = ExtraLinks(both_rows, under, furthest=max(*right_distances, *left_distances) - box_side)
        checks = link_checks(links, design)
        if not failing(*checks):
            return links
    if checks:
        return checks
    return [no_room("support", "the extra links H3", blockers[0])]


def _row(layout: SupportLayout, side: int) -> Row:
    """Return the row that runs from the box towards +y (1) or -y (-1)."""
    cage = layout.cage
    x = layout.box.face - cage.width / 2
    z = layout.top - cage.height / 2
    return Row(
        mark="H3",
        name="Extra link",
        member="support",
        materials=cage.materials,
        width=cage.width - 2 * cage.cover,
        height=cage.height - 2 * cage.cover,
        diameter=cage.link,
        frame=lambda distance: Frame((x, side * distance, z), Y),
    )
