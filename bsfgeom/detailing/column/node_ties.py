"""The closed ties C2, which stand on edge and tie back the rods of a column with several boxes."""

from __future__ import annotations

import string
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.design.node import OPPOSITE_FACES, NodeDesign
from bsfgeom.detailing.column.checking import ties_of
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.rod_ties import Ties, suffice, tie_diameters, upright_ties
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.model.bars import Bar

# Opposite boxes share ties where their rods lie this near to one line: sideways, and in level.
SHARED_WITHIN_Y = 30
SHARED_WITHIN_Z = 60


def with_closed_ties(node: NodeDesign, most: int | None, layout: ColumnLayout, obstacles: Obstacles) -> ColumnLayout:
    """Return the layout with its ties C2, for which the first `most` sets are tried, or all of them."""
    return replace(layout, ties=_lay_closed_ties(node, layout, obstacles, most))


def _lay_closed_ties(
    node: NodeDesign, layout: ColumnLayout, obstacles: Obstacles, most: int | None
) -> list[Bar | None]:
    """Return the ties of each box, or None for a box that has none.

    The first `most` sets are tried for a box, or all of them. Where none suffices, the box gets a set that shows how
    far it falls short, and the boxes that are still to come get none.
    """
    boxes = layout.boxes
    ties = [ties_of(node, boxes, index) for index in range(len(boxes))]
    groups = _groups(node, ties)
    found: list[Bar | None] = [None] * len(boxes)
    taken: list[tuple[float, float]] = []
    for number, group in enumerate(groups):
        mark = "C2" if len(groups) == 1 else f"C2{string.ascii_lowercase[number]}"
        served = [ties[index] for index in group]
        options = _options(node.columns[group[0]], served, mark, layout, obstacles, taken)
        bar = _best(served, islice(options, most))
        for index in group:
            found[index] = bar
        if bar is None or not suffice(served, bar):
            break
        obstacles = obstacles.with_bars([bar])
        low, high = bar.tubes[0].bounds()
        taken.append((float(low[2]), float(high[2])))
    return found


def _groups(node: NodeDesign, ties: Sequence[Ties]) -> list[list[int]]:
    """Return the boxes whose cones are too weak, the most loaded first: each alone, or two opposite ones together."""
    weak = [index for index, each in enumerate(ties) if not each.anchors.cone_holds]
    weak.sort(key=lambda index: -ties[index].anchors.force.value)
    groups: list[list[int]] = []
    for index in weak:
        for group in groups:
            if len(group) == 1 and _can_share(node, ties, group[0], index):
                group.append(index)
                break
        else:
            groups.append([index])
    return groups


def _can_share(node: NodeDesign, ties: Sequence[Ties], one: int, other: int) -> bool:
    """Say whether one set of ties can serve both boxes."""
    if node.turn(other, one) != OPPOSITE_FACES:
        return False
    other_axes = ties[one].frame.inverse().place(ties[other].frame)
    _, y, z = other_axes.point((0, 0, ties[other].rods.z))
    return abs(y) <= SHARED_WITHIN_Y and abs(z - ties[one].rods.z) <= SHARED_WITHIN_Z


def _options(
    design: ColumnDesign,
    served: Sequence[Ties],
    mark: str,
    layout: ColumnLayout,
    obstacles: Obstacles,
    taken: Sequence[tuple[float, float]],
) -> Iterator[Bar]:
    """Yield sets of ties from face to face: for each diameter, first out to the cover and then inside the links C1.

    `taken` has the foot and the top of each set that is laid already, in the node's axes.
    """
    first = served[0]
    rise = first.frame.origin[2]
    materials = design.materials
    cover = design.spec.cover
    corner_levels = [frame.origin[2] for bar in layout.corner_ties for frame in bar.frames]

    def can_be_fixed(foot: float, top: float) -> bool:
        if any(foot + rise < level < top + rise for level in corner_levels):
            return False
        return not any(_interlock((foot + rise, top + rise), other) for other in taken)

    for diameter in tie_diameters(first.anchors.force.value, materials.f_yd.value):
        for inset in (cover, cover + layout.cage.link):
            if materials.least_cover(diameter) <= inset:
                ends = (first.face - inset, first.face - design.depth + inset)
                yield from upright_ties(served, mark, diameter, ends, obstacles, can_be_fixed, cover)


def _interlock(one: tuple[float, float], other: tuple[float, float]) -> bool:
    """Say whether two closed links, each given by its foot and top, would pass through each other like a chain's."""
    foot, top = one
    other_foot, other_top = other
    apart = top < other_foot or foot > other_top
    nested = (foot - other_foot) * (top - other_top) <= 0
    return not (apart or nested)


def _best(served: Sequence[Ties], options: Iterable[Bar]) -> Bar | None:
    """Return the first of the `options` that suffices, or else the very first."""
    first = None
    for bar in options:
        if suffice(served, bar):
            return bar
        if first is None:
            first = bar
    return first
