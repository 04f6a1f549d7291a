"""The ties C3, which hold a column's long bars where its pockets let no closed link pass, and their levels."""

from __future__ import annotations

import string
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from bsfgeom.design.column_links import ColumnLinks
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column.checking import anchors_its_rods
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.column.level_links import LevelBar
from bsfgeom.detailing.column.pockets import Gap, gaps, holds_its_bars, links_of
from bsfgeom.detailing.column.tie_places import Layer, TiePlaces
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import half_thickness
from bsfgeom.detailing.routing.shapes import down_to
from bsfgeom.model.bars import Bar, Shape
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.space import Frame, Z, dot

MARK = "C3"
LEVEL_STEP = 5  # between the levels that are tried


def with_all_ties(
    node: NodeDesign,
    layout: ColumnLayout,
    obstacles: Obstacles,
    add_rod_ties: Callable[[ColumnLayout, Obstacles], ColumnLayout],
) -> ColumnLayout:
    """Return the layout with its ties C2 and C3. C2 take their places first, unless that leaves C3 none."""
    with_rod_ties = add_rod_ties(layout, obstacles)
    complete = replace(with_rod_ties, corner_ties=_lay_corner_ties(with_rod_ties, obstacles))
    if holds_its_bars(complete) or not any(complete.ties) or not anchors_its_rods(complete, node):
        return complete
    held = replace(layout, corner_ties=_lay_corner_ties(layout, obstacles))
    if not holds_its_bars(held):
        return complete
    return add_rod_ties(held, obstacles.with_bars(held.corner_ties))


def _lay_corner_ties(layout: ColumnLayout, obstacles: Obstacles) -> list[Bar]:
    """Return the ties that the layout needs, as far as they find room among its bars and the other `obstacles`."""
    links = links_of(layout)
    places = TiePlaces(layout, links)
    spacing = links.greatest_spacing.value
    laid: list[tuple[LevelBar, float]] = []
    for gap in gaps(layout):
        if gap.top - gap.foot <= spacing:
            continue
        for layer in places.layers(gap):
            taken = [*_taken_levels(layout), *(_thickness(level, links.tie_diameter) for _, level in laid)]
            laid += [(tie, level) for level in _levels(layer, gap, links, taken, obstacles) for tie in layer]
    return _marked(laid, links)


def _thickness(level: float, diameter: float) -> tuple[float, float]:
    return level - diameter / 2, level + diameter / 2


def _taken_levels(layout: ColumnLayout) -> Iterator[tuple[float, float]]:
    """Yield the foot and the top of each link C1 and tie C2. A tie C3 could not be threaded through an upright one."""
    for bar in (layout.links, *layout.ties):
        if bar is None:
            continue
        for frame, tube in zip(bar.frames, bar.tubes, strict=True):
            if dot(frame.x, Z):
                yield _thickness(frame.origin[2], bar.diameter)
            else:
                low, high = tube.bounds()
                yield float(low[2]), float(high[2])


def _levels(
    layer: Layer, gap: Gap, links: ColumnLinks, taken: Sequence[tuple[float, float]], obstacles: Obstacles
) -> list[float]:
    """Return the levels of one layer in the gap, from the bottom up. Each is as high as can be, away from the rods."""
    diameter = links.tie_diameter
    spacing = links.greatest_spacing.value
    clear = links.materials.clear_spacing(diameter)
    apart = diameter + clear + half_thickness(diameter)

    def is_free(level: float) -> bool:
        low, high = _thickness(level, diameter)
        if any(low - clear < top and high + clear > foot for foot, top in taken):
            return False
        return not any(obstacles.link_blocker(tie.points_at(level), diameter, clear) for tie in layer)

    under_roof = max(seated.top for seated in gap.boxes) - half_thickness(diameter)  # a column may end over its box
    levels: list[float] = []
    below = gap.foot
    while gap.top - below > spacing:
        highest = down_to(min(below + spacing, gap.top - apart, under_roof), LEVEL_STEP)
        level = next(filter(is_free, np.arange(highest, below + apart, -LEVEL_STEP).tolist()), None)
        if level is None:
            break
        levels.append(level)
        below = level
    return levels


def _marked(laid: Sequence[tuple[LevelBar, float]], links: ColumnLinks) -> list[Bar]:
    """Return one mark for each shape: C3, or C3a, C3b and so on."""
    frames: defaultdict[tuple[Shape, CentreLine | None], list[Frame]] = defaultdict(list)
    for tie, level in laid:
        frames[tie.shape, tie.sprung].append(tie.frame_at(level))
    bars = []
    for letter, ((shape, sprung), its_frames) in zip(string.ascii_lowercase, frames.items(), strict=False):
        mark = MARK if len(frames) == 1 else f"{MARK}{letter}"
        bars.append(Bar(mark, "Corner tie", "column", links.materials.grade, shape, tuple(its_frames), sprung))
    return bars
