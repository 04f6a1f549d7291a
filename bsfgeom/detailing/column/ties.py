"""The U-bars C2, which tie back the rods of a column's only box."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.detailing.column.bars import PAST_CORNER, cover_edges
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.hardware import Rods
from bsfgeom.detailing.rod_ties import Ties, lay_ties
from bsfgeom.detailing.routing.cage import CORNER_BAR, BarPosition, Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import closest_pitch
from bsfgeom.detailing.routing.shapes import narrowest_u, u_bar, up_to
from bsfgeom.ec2.fastenings import TIES_WITHIN
from bsfgeom.model.bars import Bar
from bsfgeom.model.space import Frame, X

LEVEL_STEP = 5  # between the levels that are tried
PAST_PLATES = (10, 50)  # how far outside the box's steel a leg is tried, where it leaves its corner


@dataclass(frozen=True)
class TieOption:
    """A set of U-bars, which may fall short or be empty."""

    bar: Bar
    corners: list[BarPosition]  # the long bars that its corners need, beyond the column's own


def tie_options(
    design: ColumnDesign, layout: ColumnLayout, ties: Ties, diameter: int, obstacles: Obstacles
) -> Iterator[TieOption]:
    """Yield a set of level U-bars, open towards the box, for each width that is worth trying."""
    materials = design.materials
    cover = design.spec.cover
    above = _levels(layout, ties, diameter, direction=1)
    below = _levels(layout, ties, diameter, direction=-1)
    back = ties.face - design.depth + cover + diameter / 2
    for right, left in _edges(design, ties.rods, diameter):
        if left - right < narrowest_u(diameter, materials.bender):
            continue
        shape = u_bar(left - right, design.depth - 2 * cover, diameter, materials.bender)
        unplaced = Bar("C2", "Rod tie", "column", materials.grade, shape, ())
        y = (right + left) / 2
        rows = [[Frame((back, y, z), (0, 0, -1), X) for z in levels] for levels in (above, below)]
        laid = lay_ties([ties], unplaced, rows, closest_pitch(diameter, materials), obstacles)
        yield TieOption(laid, _corner_bars(design, layout.cage, right, left, diameter))


def _levels(layout: ColumnLayout, ties: Ties, diameter: int, direction: int) -> list[float]:
    """Return the levels for a tie above the rods (1) or below them (-1), the nearest first.

    They keep clear of the links C1 and any ties C3, and lie no higher than the box's roof.
    """
    box = layout.boxes[0].box
    links = layout.links
    clear = layout.cage.materials.clear_spacing(max(diameter, links.diameter))
    least_apart = (diameter + links.diameter) / 2 + clear
    link_levels = [frame.origin[2] for bar in (links, *layout.corner_ties) for frame in bar.frames]
    highest = box.roof - diameter / 2
    levels = []
    for distance in range(0, int(TIES_WITHIN * ties.anchors.depth), LEVEL_STEP):
        z = box.floor + direction * distance
        past_rods = (z - ties.rods.z) * direction > 0
        if past_rods and z <= highest and all(abs(z - level) >= least_apart for level in link_levels):
            levels.append(z)
    return levels


def _edges(design: ColumnDesign, rods: Rods, diameter: int) -> list[tuple[float, float]]:
    """Return the y of a tie's outsides: first round the corner bars, and then with one or both legs nearer the rods."""
    outer_right, outer_left = cover_edges(design)
    nearest = max(design.plate_width / 2, rods.ys[-1] + rods.thread.plate_side / 2) + diameter
    found = [(outer_right, outer_left)]
    for margin in PAST_PLATES:
        y = up_to(nearest + margin, 10)
        right = -y if -y > outer_right + PAST_CORNER else outer_right
        left = y if y < outer_left - PAST_CORNER else outer_left
        if (right, left) not in found:
            found.append((right, left))
    return found


def _corner_bars(design: ColumnDesign, cage: Cage, right: float, left: float, diameter: int) -> list[BarPosition]:
    """Return a long bar for each bend of a tie that does not go round one of the column's corner bars."""
    outer_right, outer_left = cover_edges(design)
    offset = design.spec.column_offset
    size = max(diameter, CORNER_BAR)
    inset = cage.inset(size)
    from_outside = cage.link + inset
    corners = []
    if right != outer_right:
        corners.append(BarPosition(right + from_outside - offset, cage.bottom + inset, size))
    if left != outer_left:
        corners.append(BarPosition(left - from_outside - offset, cage.bottom + inset, size))
    return corners
