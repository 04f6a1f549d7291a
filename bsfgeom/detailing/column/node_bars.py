"""The bars of a column with several boxes: its own, one set of links C1, and the closed ties C2."""

from __future__ import annotations

import string
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, permutations

import numpy as np

from bsfgeom.design.beam_column import FIRST_LINK_WITHIN, ColumnDesign, SplittingLink
from bsfgeom.design.materials import Materials
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column.bars import FEWEST_LINKS, UNDER_PLATE, WIDEST_PITCH, ColumnBars, link_edges
from bsfgeom.detailing.column.checking import ties_of
from bsfgeom.detailing.column.layout import Seated, splitting_link
from bsfgeom.detailing.rod_ties import Ties, suffice, tie_diameters, upright_ties
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import link, up_to
from bsfgeom.model.bars import Bar
from bsfgeom.model.centreline import FINE
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array, Frame, Z

EVERY = 10  # mm between the levels that are tried for a link
ASIDE = 30  # opposite boxes share ties where their rods lie this near to one line


def own_bars(node: NodeDesign, cage: Cage, site: Site, floor: float) -> list[BarPosition] | None:
    """In the corners and next to them, since a box may sit in the middle of any face."""
    lead, given = node.columns[0], node.columns[0].spec.column_bars
    if not given or len(given.diameters) == 4:
        return ColumnBars(lead, site, floor).own(cage)
    d = given.diameters[0]
    inset, pitch = cage.inset(d), up_to(d + cage.materials.clear_spacing(d), 5)
    shifts = [
        (0.0, 0.0),
        *(shift for k in range(1, len(given.diameters)) for shift in ((0, k * pitch), (k * pitch, 0))),
    ]
    places = (
        (sign * (cage.side - inset - across), edge + inwards * (inset + along))
        for across, along in shifts
        for edge, inwards in ((cage.top, -1), (cage.bottom, 1))
        for sign in (1, -1)
    )
    spots = [BarPosition(u, z, size) for (u, z), size in zip(places, given.diameters, strict=False)]
    return spots if all(cage.holds(a) and cage.apart(a, b) for a, b in permutations(spots, 2)) else None


def _outline(node: NodeDesign, boxes: Sequence[Seated]) -> Array:
    """Of C1, in x and y: round the whole column, or in a wide one round all that the loads spread to."""
    corners = []
    for design, seated in zip(node.columns, boxes, strict=True):
        (right, left), face, cover = link_edges(design), seated.box.face, design.spec.cover
        corners += [
            *seated.frame.box(np.array([face - design.depth + cover, right, 0]), np.array([face - cover, left, 0]))
        ]
    return np.array([np.min(corners, axis=0), np.max(corners, axis=0)])[:, :2]


def nearest_to_plate(diameter: float, materials: Materials) -> float:
    """Return the least distance from a base plate to the centre of a link, which keeps the clear spacing of 8.2."""
    return half_thickness(diameter) + materials.clear_spacing(diameter)


def _link_levels(plates: Sequence[float], zone: float, diameter: float, materials: Materials) -> list[float]:
    """Return the levels at which a link may lie, from the top down. `plates` are the base plates' undersides.

    A link comes closer to a plate than usual only where that brings it within reach of a box a little higher up.
    """

    def clear_of_plates(level: float, distance: float) -> bool:
        return not any(0 < plate - level < distance for plate in plates)

    usual = up_to(half_thickness(diameter) + UNDER_PLATE, 10)
    every = (max(plates) - usual - down for down in range(0, int(max(plates) - min(plates) + zone), EVERY))
    levels = [level for level in every if clear_of_plates(level, usual)]
    for plate in plates:
        last_chance = plate - FIRST_LINK_WITHIN
        within_reach = any(last_chance <= level < min(p for p in plates if p > last_chance) for level in levels)
        if not within_reach and clear_of_plates(last_chance, nearest_to_plate(diameter, materials)):
            levels.append(last_chance)
    return sorted(set(levels), reverse=True)


def lay_node_links(node: NodeDesign, boxes: Sequence[Seated], d: int, room: Obstacles) -> Bar | str:
    """The widest even pitch that suffices, less the links that are not needed; or else what is in the way."""
    m, ((x0, y0), (x1, y1)) = node.columns[0].materials, _outline(node, boxes).tolist()
    if not (made := link(y1 - y0, x1 - x0, d, True, m.bender)):
        return "the link's own bends, which need a larger section"
    one = Bar("C1", "Splitting link", "column", m.grade, made[0], (), made[1])
    sprung, flat, blockers = made[1].polyline(FINE), made[0].line.polyline(1), Counter[str]()
    plates = [s.frame.origin[2] + s.box.under for s in boxes]
    free: list[tuple[Frame, list[SplittingLink]]] = []
    for level in _link_levels(plates, node.columns[0].splitting_zone, d, m):
        frame = Frame(((x0 + x1) / 2, (y0 + y1) / 2, level), Z, (-1, 0, 0))
        seen = [splitting_link(s.frame.to_local(frame.points(flat)), s.box) for s in boxes]
        if any(map(ColumnDesign.legs_that_work, node.columns, seen)):
            if cut := room.link_blocker(frame.points(sprung), d, m.clear_spacing(d)):
                blockers[cut] += 1
            else:
                free.append((frame, seen))

    def enough(row: Sequence[tuple[Frame, list[SplittingLink]]]) -> bool:
        each = [[seen[i] for _, seen in row] for i in range(len(boxes))]
        for design, links in zip(node.columns, each, strict=True):
            if (
                sum(design.legs_that_work(s) > 0 for s in links) < FEWEST_LINKS
                or not design.splitting_check(d, links).ok
                or not design.first_link_check(links).ok
            ):
                return False
        return node.splitting_check(d, each).ok

    for pitch in range(WIDEST_PITCH, int(closest_pitch(d, m)) - 1, -EVERY):
        row = free[:1]
        for place in free:
            row += [place] * (row[-1][0].origin[2] - place[0].origin[2] >= pitch)
        if enough(row):
            for place in row[::-1]:
                row = fewer if enough(fewer := [other for other in row if other is not place]) else row
            return replace(one, frames=tuple(frame for frame, _ in row))
    return next((name for name, _ in blockers.most_common(1)), "the column's faces, which leave too short a zone")


def _sharing(node: NodeDesign, ties: Sequence[Ties]) -> list[list[int]]:
    """The boxes whose cones are too weak, the most loaded first, and opposite ones together."""
    groups: list[list[int]] = []
    weak = (i for i, each in enumerate(ties) if not each.anchors.cone_check("").ok)
    for i in sorted(weak, key=lambda i: -ties[i].anchors.force.value):
        for group in groups:
            other = ties[group[0]]
            _, y, z = other.frame.inverse().place(ties[i].frame).point((0, 0, ties[i].rods.z))
            if (
                len(group) == 1
                and node.turn(i, group[0]) == 2
                and abs(y) <= ASIDE
                and abs(z - other.rods.z) <= 2 * ASIDE
            ):
                group.append(i)
                break
        else:
            groups.append([i])
    return groups


def lay_closed_ties(
    node: NodeDesign, boxes: Sequence[Seated], cage: Cage, room: Obstacles, most: int | None
) -> list[Bar | None]:
    """For each box. Where none of the first `most` sets suffice, those that show how far they fall short."""
    ties, found = [ties_of(node, boxes, i) for i in range(len(boxes))], list[Bar | None]([None] * len(boxes))
    groups, spans = _sharing(node, ties), list[tuple[float, float]]()
    for letter, group in zip(string.ascii_lowercase, groups, strict=False):
        design, served, rise = node.columns[group[0]], [ties[i] for i in group], boxes[group[0]].frame.origin[2]
        face, cover, m = served[0].face, design.spec.cover, design.materials

        def fits(foot: float, top: float, rise: float = rise) -> bool:
            """Two closed links cannot be fixed through each other like a chain's."""
            foot, top = foot + rise, top + rise
            return all(top < low or foot > high or (foot - low) * (top - high) <= 0 for low, high in spans)

        options = (
            bar
            for d in tie_diameters(served[0].anchors.force.value, m.f_yd.value)
            for inset in (cover, cover + cage.link)
            if m.least_cover(d) <= inset
            for bar in upright_ties(
                served,
                "C2" + letter * (len(groups) > 1),
                d,
                (face - inset, face - design.depth + inset),
                room,
                fits,
                cover,
            )
        )
        best = None
        for bar in islice(options, most):
            best = best or bar
            if suffice(served, bar):
                best = bar
                break
        for i in group:
            found[i] = best
        if not best or not suffice(served, best):
            break
        low, high = best.tubes[0].bounds()
        room = room.with_bars([best])
        spans.append((float(low[2]), float(high[2])))
    return found
