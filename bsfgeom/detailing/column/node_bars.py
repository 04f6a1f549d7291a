"""The one set of links C1 that serves all the boxes of a node."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bsfgeom.design.beam_column import FIRST_LINK_WITHIN, SplittingLink
from bsfgeom.design.materials import Materials
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column.bars import FEWEST_LINKS, TOO_SMALL, WIDEST_PITCH, link_edges, links_that_pass, usual_drop
from bsfgeom.detailing.column.layout import SeatedBox, measure_link
from bsfgeom.detailing.column.level_links import LevelBar, Outline
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import closest_pitch, half_thickness
from bsfgeom.model.bars import Bar
from bsfgeom.model.space import Frame

LEVEL_STEP = 10  # between the levels that are tried for a link


@dataclass(frozen=True)
class _LinkPlace:
    """A level at which a link C1 has room."""

    frame: Frame
    seen: Sequence[SplittingLink]  # the link there, as each box sees it

    @property
    def level(self) -> float:
        return self.frame.origin[2]


def lay_node_links(
    node: NodeDesign, boxes: Sequence[SeatedBox], diameter: int, bars: Sequence[Bar], obstacles: Obstacles
) -> Bar | str:
    """Return the links C1 round the long `bars`, with the first closure that has room; or else what is in the way."""
    blocker = TOO_SMALL
    for outline in _outlines(node, boxes):
        for one_link in links_that_pass(node.columns[0], outline, diameter, bars):
            laid = _lay_row(node, boxes, one_link, obstacles)
            if isinstance(laid, Bar):
                return laid
            blocker = laid
    return blocker


def _lay_row(node: NodeDesign, boxes: Sequence[SeatedBox], one_link: LevelBar, obstacles: Obstacles) -> Bar | str:
    """Return the links at the widest even pitch that suffices, less those that are not needed.

    Where no row suffices, return what is in the way.
    """
    first = node.columns[0]
    materials = first.materials
    diameter = one_link.shape.diameter
    flat_points = one_link.shape.line.polyline(1)

    plates = [seated.rise + seated.box.under for seated in boxes]
    free = []
    blockers = Counter[str]()
    for level in _link_levels(plates, first.splitting_zone, diameter, materials):
        frame = one_link.frame_at(level)
        centre_line = frame.points(flat_points)
        seen = [measure_link(centre_line, seated) for seated in boxes]
        if not any(design.legs_that_work(each) for design, each in zip(node.columns, seen, strict=True)):
            continue
        if blocker := obstacles.link_blocker(one_link.points_at(level), diameter, materials.clear_spacing(diameter)):
            blockers[blocker] += 1
        else:
            free.append(_LinkPlace(frame, seen))

    for pitch in range(WIDEST_PITCH, int(closest_pitch(diameter, materials)) - 1, -LEVEL_STEP):
        row = _at_pitch(free, pitch)
        if _suffices(node, row, diameter):
            frames = tuple(place.frame for place in _thinned(node, row, diameter))
            return Bar("C1", "Splitting link", "column", materials.grade, one_link.shape, frames, one_link.sprung)
    if not blockers:
        return "the column's faces, which leave too short a zone, or lie too far from a box for a link's legs to count"
    commonest, _ = blockers.most_common(1)[0]
    return commonest


def _outlines(node: NodeDesign, boxes: Sequence[SeatedBox]) -> list[Outline]:
    """Return the outsides of C1 to try.

    The first goes round the whole column, or in a wide one round all that the loads spread to. In an oblong column its
    ends may lie too far from a box in a long side. So the second comes in at each face that has no box.
    """
    for_each_box = []
    for design, seated in zip(node.columns, boxes, strict=True):
        right, left = link_edges(design)
        front = seated.box.face - design.spec.cover
        back = seated.box.face - design.depth + design.spec.cover
        for_each_box.append(Outline.round(seated.frame.box(np.array([back, right, 0]), np.array([front, left, 0]))))
    backs, fronts, rights, lefts = zip(*for_each_box, strict=True)
    widest = Outline(min(backs), max(fronts), min(rights), max(lefts))
    has_box = {face.quarter for face in node.faces}
    narrowest = Outline(
        back=widest.back if 2 in has_box else max(backs),
        front=widest.front,
        right=widest.right if 3 in has_box else max(rights),
        left=widest.left if 1 in has_box else min(lefts),
    )
    return [widest] if np.allclose(narrowest, widest) else [widest, narrowest]


def nearest_to_plate(diameter: float, materials: Materials) -> float:
    """Return the least distance from a base plate to the centre of a link, which keeps the clear spacing of 8.2."""
    return half_thickness(diameter) + materials.clear_spacing(diameter)


def _link_levels(plates: Sequence[float], zone: float, diameter: float, materials: Materials) -> list[float]:
    """Return the levels at which a link may lie, from the top down. `plates` are the base plates' undersides.

    A link comes closer to a plate than usual only where that brings it within reach of a box a little higher up.
    """

    def clear_of_plates(level: float, distance: float) -> bool:
        return not any(0 < plate - level < distance for plate in plates)

    usual = usual_drop(diameter)
    height = max(plates) - min(plates) + zone
    every = [max(plates) - usual - down for down in range(0, int(height), LEVEL_STEP)]
    levels = [level for level in every if clear_of_plates(level, usual)]
    for plate in plates:
        last_chance = plate - FIRST_LINK_WITHIN
        next_plate_up = min(other for other in plates if other > last_chance)
        within_reach = any(last_chance <= level < next_plate_up for level in levels)
        if not within_reach and clear_of_plates(last_chance, nearest_to_plate(diameter, materials)):
            levels.append(last_chance)
    return sorted(set(levels), reverse=True)


def _at_pitch(free: Sequence[_LinkPlace], pitch: float) -> list[_LinkPlace]:
    """Return the highest of the `free` places, and then each next one that lies a `pitch` or more further down."""
    row: list[_LinkPlace] = []
    for place in free:
        if not row or row[-1].level - place.level >= pitch:
            row.append(place)
    return row


def _suffices(node: NodeDesign, row: Sequence[_LinkPlace], diameter: float) -> bool:
    """Say whether the links serve each box alone, and all the boxes together."""
    links_by_box = []
    for index, design in enumerate(node.columns):
        links = [place.seen[index] for place in row]
        working = [each for each in links if design.legs_that_work(each) > 0]
        if len(working) < FEWEST_LINKS:
            return False
        if not design.splitting_check(diameter, links).ok or not design.first_link_check(links).ok:
            return False
        links_by_box.append(links)
    return node.splitting_check(diameter, links_by_box).ok


def _thinned(node: NodeDesign, row: Sequence[_LinkPlace], diameter: float) -> list[_LinkPlace]:
    """Return the `row` without the links that it can do without, which are left out from the bottom up."""
    kept = list(row)
    for place in reversed(row):
        fewer = [other for other in kept if other is not place]
        if _suffices(node, fewer, diameter):
            kept = fewer
    return kept
