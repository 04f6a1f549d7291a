"""Bars that tie a support's rods back, where the cone of plain concrete is too weak: C2 and H7."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bsfgeom.design.anchorage import Anchors, TieLeg
from bsfgeom.design.working import length
from bsfgeom.detailing.hardware import Rods
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import Link, link
from bsfgeom.detailing.routing.tails import SHORTEST_TAIL
from bsfgeom.ec2.fastenings import CONE_SPREAD, TIES_WITHIN
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check, Condition, Findings
from bsfgeom.model.centreline import FINE, Line
from bsfgeom.model.space import Array, Frame, Vec, Y

TIE_DIAMETERS = (8, 10, 12, 16)
LIKELY_LEGS = 3  # whose steel is counted on. Bond limits a tie more often than its steel does, so about half counts
ALONG_RODS = 0.999  # the least cosine between the rods and a leg that counts as running beside them

# What is tried for upright ties.
LOWEST_HEIGHT = 80
HEIGHT_STEP = 10
MOST_HEIGHTS = 8
RISES = (0, 10, -10, 20)  # of a link's middle above the rods
NEAREST_Y = 25  # of a link, to each side of the rods' middle
Y_STEP = 5


def tie_diameters(force: float, f_yd: float) -> list[int]:
    """Return the diameters to try for ties that carry `force`: the likeliest, the thicker ones, then the thinner."""
    likeliest = _likeliest_diameter(force, f_yd)
    thick_enough = [diameter for diameter in TIE_DIAMETERS if diameter >= likeliest]
    thinner = [diameter for diameter in reversed(TIE_DIAMETERS) if diameter < likeliest]
    return thick_enough + thinner


def _likeliest_diameter(force: float, f_yd: float) -> int:
    for diameter in (8, 10):
        if LIKELY_LEGS * math.pi * diameter**2 / 4 * f_yd >= force:
            return diameter
    return 12


@dataclass(frozen=True)
class Ties:
    """Measures and checks a bar as the ties of one box's rods."""

    anchors: Anchors
    rods: Rods
    face: float  # the x of the support's face
    good_bond: bool
    frame: Frame = Frame()  # the rods' axes, in those that the bars are given in

    def legs(self, bar: Bar) -> Iterator[TieLeg]:
        """Yield each straight run of `bar` that lies along the rods, as measured against their cone."""
        to_rods_axes = self.frame.inverse()
        lines = [segment for segment in bar.shape.line.segments if isinstance(segment, Line)]
        for bar_frame in bar.frames:
            frame = to_rods_axes.place(bar_frame)
            for line in lines:
                start = frame.point(line.start)
                end = frame.point(line.end)
                if abs(end[0] - start[0]) > ALONG_RODS * line.length:
                    yield self._leg(bar, start, end)

    def _leg(self, bar: Bar, start: Vec, end: Vec) -> TieLeg:
        """Measure the straight run of `bar` between two points, which are in the rods' axes."""
        start_x, y, z = start
        end_x = end[0]
        distance = min(math.hypot(y - rod_y, z - self.rods.z) for rod_y in self.rods.ys)
        plates_x = self.face - self.anchors.depth
        cone_x = plates_x + distance / CONE_SPREAD  # where the leg passes through the cone's surface
        bend_length = (bar.shape.radii[0] + bar.diameter / 2) * math.pi / 2
        closed = bar.sprung is not None
        inside = max(start_x, end_x) - cone_x
        if closed and inside >= 0:
            # A closed link's bend lies inside the cone too, with the 5Ø after it.
            inside += bend_length + SHORTEST_TAIL * bar.diameter
        outside = cone_x - min(start_x, end_x) + bend_length
        side = 1 if y > 0 else -1
        return TieLeg(side, distance, inside, outside, closed)

    def checks(self, bar: Bar) -> list[Check]:
        """Check that `bar` takes the rods' whole force, by its steel and by its bond."""
        return self.anchors.tie_checks(list(self.legs(bar)), bar.diameter, self.good_bond)

    def findings(self, bar: Bar | None, remedy: str) -> Findings:
        """Check the rods' anchorage: by the ties `bar` where there are any, and otherwise by the cone of concrete."""
        anchors = self.anchors
        cone = anchors.cone_check(remedy)
        found = Findings(anchors.head_checks(), values=[anchors.h_ef, *anchors.cones])
        if not bar:
            return found + Findings([cone])
        tied = (
            f"The cone in the {anchors.member} takes {cone.capacity} of the rods' {cone.demand}, so it is not relied "
            f"on: {bar.mark} take the whole force."
        )
        return found + Findings(self.checks(bar), assumptions=[tied])


def corner_condition(bar: Bar) -> Condition:
    """Return what the member has to provide for ties whose closed end is not round its corner bars."""
    text = (
        f"The {bar.member} needs a long bar of {bar.diameter:g} mm or more in each far corner of {bar.mark}, as drawn, "
        f"anchored each way, to hand the ties' force to its own links."
    )
    return Condition(
        f"bars in the corners of {bar.mark}",
        text,
        length("phi", bar.diameter, ""),
        bar.member,
        id=f"{bar.member}_bars_in_the_tie_corners",
        reader="factory",
    )


def suffice(served: Sequence[Ties], bar: Bar) -> bool:
    """Say whether `bar` passes its checks as the ties of each of the `served` boxes."""
    return all(check.ok for ties in served for check in ties.checks(bar))


def lay_ties(
    served: Sequence[Ties], one: Bar, rows: Sequence[Sequence[Frame]], pitch: float, obstacles: Obstacles
) -> Bar:
    """Return the tie `one` at the first free place of each of the `rows` in turn, until the ties suffice.

    Where they never do, it takes every place that is free. The places of a row differ only in their origins, and the
    ties keep `pitch` from each other.
    """
    points = one.line.polyline(FINE)
    laid: list[Frame] = []

    def worth_trying(frame: Frame) -> bool:
        keeps_pitch = all(math.dist(frame.origin, other.origin) >= pitch for other in laid)
        return keeps_pitch and _every_leg_works(served, replace(one, frames=(frame,)))

    turns = deque(_free_places(row, points, one.diameter, obstacles, worth_trying) for row in rows)
    while turns:
        places = turns.popleft()
        frame = next(places, None)
        if frame is None:
            continue
        laid.append(frame)
        turns.append(places)
        if len(laid) >= len(rows) and suffice(served, replace(one, frames=tuple(laid))):
            break
    return replace(one, frames=tuple(sorted(laid, key=_upwards)))


def _upwards(frame: Frame) -> Vec:
    x, y, z = frame.origin
    return (z, y, x)


def _every_leg_works(served: Sequence[Ties], tie: Bar) -> bool:
    return all(ties.anchors.works(leg, tie.diameter) for ties in served for leg in ties.legs(tie))


def _free_places(
    row: Sequence[Frame], points: Array, diameter: float, obstacles: Obstacles, worth_trying: Callable[[Frame], bool]
) -> Iterator[Frame]:
    """Yield the places of `row` at which a tie along `points` has room. Each is judged only when it is asked for."""
    origins = np.array([frame.origin for frame in row])
    blocked = np.zeros(len(row), bool)
    for index, frame in enumerate(row):
        if blocked[index] or not worth_trying(frame):
            continue
        shifts = origins[index:] - origins[index]
        also_blocked = obstacles.cut_when_moved(frame.points(points), diameter, shifts)
        if also_blocked is None:
            yield frame
        else:
            blocked[index:] |= also_blocked


def upright_ties(
    served: Sequence[Ties],
    mark: str,
    d: int,
    ends: tuple[float, float],
    obstacles: Obstacles,
    fits: Callable[[float, float], bool],
    cover: float,
    *,
    astride: Sequence[Ties] = (),
) -> Iterator[Bar]:
    """Yield sets of closed links of diameter `d` on edge, on each side of the rods and astride them, the lowest first.

    The links run between the two `ends`, along the x of the first of the `served`. `fits` judges the levels of a
    link's foot and top, in the same axes. The links keep `cover` to the member's sides. They are centred on the rods
    that they serve, and on those of the boxes that they stand `astride` too.
    """
    first = served[0]
    materials = first.anchors.materials
    reach = int(TIES_WITHIN * min(ties.anchors.depth for ties in served))  # from a rod to a leg that counts
    middle_x = sum(ends) / 2
    level = _rods_level([*served, *astride])
    for height, upright in _upright_links(first, abs(ends[0] - ends[1]), d, reach).items():
        tie = Bar(mark, "Rod tie", first.anchors.member, materials.grade, upright.shape, (), upright.sprung)
        reach_sideways = math.sqrt(max(reach**2 - (height - d) ** 2 / 4, 0))
        for rise in RISES:
            z = level + rise
            if not fits(z - height / 2, z + height / 2):
                continue
            rows = []
            for ys in _ys_on_each_side(first, reach_sideways, d, cover):
                rows.append([first.frame.place(Frame((middle_x, y, z), Y)) for y in ys])
            laid = lay_ties(served, tie, rows, closest_pitch(d, materials), obstacles)
            if laid.frames:
                yield laid


def _rods_level(served: Sequence[Ties]) -> int:
    """Return the level midway between the highest and the lowest rods, in the axes of the first of the `served`."""
    to_first = served[0].frame.inverse()
    levels = [to_first.place(ties.frame).point((0, 0, ties.rods.z))[2] for ties in served]
    return round((min(levels) + max(levels)) / 2)


def _upright_links(ties: Ties, link_length: float, diameter: int, reach: int) -> dict[int, Link]:
    """Return the lowest links that can be bent and whose legs can lie within `reach` of a rod, by outer height."""
    links = {}
    for height in range(LOWEST_HEIGHT, 2 * reach + diameter, HEIGHT_STEP):
        if upright := link(link_length, height, diameter, True, ties.anchors.materials.bender):
            links[height] = upright
        if len(links) == MOST_HEIGHTS:
            break
    return links


def _ys_on_each_side(ties: Ties, reach_sideways: float, diameter: int, cover: float) -> list[list[int]]:
    """Return the ys for an upright link on the -y side and on the +y side, each from the middle outwards."""
    outer_rod = ties.rods.ys[-1]
    within_reach = outer_rod + reach_sideways
    sides = []
    for sign, rod_to_face in zip((-1, 1), ties.anchors.sides, strict=True):
        within_cover = outer_rod + rod_to_face - cover - half_thickness(diameter)
        furthest = int(min(within_reach, within_cover))
        sides.append([sign * y for y in range(NEAREST_Y, furthest + 1, Y_STEP)])
    return sides
