"""Bars that tie a support's rods back, where the cone of plain concrete is too weak: C2 and H7."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from bsfgeom.design.anchorage import Anchors, TieLeg
from bsfgeom.design.working import length
from bsfgeom.detailing.hardware import Rods
from bsfgeom.detailing.results import Findings
from bsfgeom.detailing.routing.legs import SHORTEST_TAIL
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import link
from bsfgeom.ec2.fastenings import CONE_SPREAD, TIES_WITHIN
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check, Condition
from bsfgeom.model.centreline import FINE, Line
from bsfgeom.model.space import Frame, Y

MOST_HEIGHTS = 8  # of upright ties that are tried


def tie_diameters(force: float, f_yd: float) -> list[int]:
    """The likeliest first. Bond limits a tie more often than its steel does, so about half of that counts."""
    likely = next((d for d in (8, 10) if 3 * math.pi * d**2 / 4 * f_yd >= force), 12)
    return sorted((8, 10, 12, 16), key=lambda d: (d < likely, abs(d - likely)))


@dataclass(frozen=True)
class Ties:
    anchors: Anchors
    rods: Rods
    face: float
    good_bond: bool
    frame: Frame = Frame()  # the rods' axes, in those that the bars are given in

    def legs(self, bar: Bar) -> Iterator[TieLeg]:
        """A closed link's bend lies inside the cone too, with the 5Ø after it."""
        plates, closed = self.face - self.anchors.depth, bar.sprung is not None
        for frame in map(self.frame.inverse().place, bar.frames):
            for segment in (segment for segment in bar.shape.line.segments if isinstance(segment, Line)):
                (x0, y, z), (x1, *_) = frame.point(segment.start), frame.point(segment.end)
                if abs(x1 - x0) > 0.999 * segment.length:
                    distance = min(math.hypot(y - rod, z - self.rods.z) for rod in self.rods.ys)
                    cone, bend = plates + distance / CONE_SPREAD, bar.shape.radii[0] + bar.diameter / 2
                    inside = max(x0, x1) - cone
                    if closed and inside >= 0:
                        inside += bend * math.pi / 2 + SHORTEST_TAIL * bar.diameter
                    outside = cone - min(x0, x1) + bend * math.pi / 2
                    yield TieLeg(1 if y > 0 else -1, distance, inside, outside, closed)

    def checks(self, bar: Bar) -> list[Check]:
        return self.anchors.tie_checks(list(self.legs(bar)), bar.diameter, self.good_bond)

    def findings(self, bar: Bar | None, remedy: str) -> Findings:
        """Of the rods' anchorage, with `bar` where there are ties."""
        anchors, cone = self.anchors, self.anchors.cone_check(remedy)
        found = Findings(anchors.head_checks(), values=[anchors.h_ef, *anchors.cones])
        if not bar:
            return found + Findings([cone])
        tied = (
            f"The cone in the {anchors.member} takes {cone.capacity} of the rods' {cone.demand}, so it is not relied "
            f"on: {bar.mark} take the whole force."
        )
        return found + Findings(self.checks(bar), assumptions=[tied])


def corner_condition(bar: Bar) -> Condition:
    """For ties whose closed end is not round the member's corner bars."""
    text = (
        f"The {bar.member} needs a long bar of {bar.diameter:g} mm or more in each far corner of {bar.mark}, as drawn, "
        f"anchored each way, to hand the ties' force to its own links."
    )
    return Condition(f"bars in the corners of {bar.mark}", text, length("phi", bar.diameter, ""), bar.member)


def lay_ties(served: Sequence[Ties], one: Bar, rows: Sequence[Sequence[Frame]], pitch: float, room: Obstacles) -> Bar:
    """Take the nearest free place of each of the `rows` in turn, until the ties suffice or no place is left.

    The places of a row differ only in their origins.
    """
    points, frames = one.line.polyline(FINE), list[Frame]()

    def works(frame: Frame) -> bool:
        alone = replace(one, frames=(frame,))
        return all(ties.anchors.works(leg, one.diameter) for ties in served for leg in ties.legs(alone))

    def free(row: Sequence[Frame]) -> Iterator[Frame]:
        origins, taken = np.array([frame.origin for frame in row]), np.zeros(len(row), bool)
        for i, frame in enumerate(row):
            if not taken[i] and all(math.dist(frame.origin, o.origin) >= pitch for o in frames) and works(frame):
                if (cut := room.cut_when_moved(frame.points(points), one.diameter, origins[i:] - origins[i])) is None:
                    yield frame
                else:
                    taken[i:] |= cut

    waiting = deque(map(free, rows))
    while waiting:
        row = waiting.popleft()
        if frame := next(row, None):
            frames.append(frame)
            waiting.append(row)
            if len(frames) >= len(rows) and suffice(served, replace(one, frames=tuple(frames))):
                break
    return replace(one, frames=tuple(sorted(frames, key=lambda frame: frame.origin[::-1])))


def suffice(served: Sequence[Ties], bar: Bar) -> bool:
    return all(check.ok for ties in served for check in ties.checks(bar))


def upright_ties(
    served: Sequence[Ties],
    mark: str,
    d: int,
    ends: tuple[float, float],
    room: Obstacles,
    fits: Callable[[float, float], bool],
    cover: float,
) -> Iterator[Bar]:
    """Sets of closed links on edge, on each side of the rods and astride them. The lowest links come first.

    The links run between the two `ends`, along the x of the first of the `served`. `fits` judges the levels of a
    link's foot and top, in the same axes. The links keep `cover` to the member's sides.
    """
    first, m = served[0], served[0].anchors.materials
    reach, long = int(TIES_WITHIN * min(ties.anchors.depth for ties in served)), abs(ends[0] - ends[1])
    middles = [first.frame.inverse().place(ties.frame).point((0, 0, ties.rods.z)) for ties in served]
    level = round(sum(z for *_, z in middles) / len(served))
    heights = [h for h in range(80, 2 * reach + d, 10) if link(long, h, d, True, m.bender)]
    for height, rise in product(heights[:MOST_HEIGHTS], (0, 10, -10, 20)):
        made, z = link(long, height, d, True, m.bender), level + rise
        if made and fits(z - height / 2, z + height / 2):
            one = Bar(mark, "Rod tie", first.anchors.member, m.grade, made[0], (), made[1])
            furthest = first.rods.ys[-1] + math.sqrt(max(reach**2 - (height - d) ** 2 / 4, 0))
            sides = (
                min(furthest, first.rods.ys[-1] + side - cover - half_thickness(d)) for side in first.anchors.sides
            )
            rows = [
                [first.frame.place(Frame((sum(ends) / 2, sign * y, z), Y)) for y in range(25, int(last) + 1, 5)]
                for sign, last in zip((-1, 1), sides, strict=True)
            ]
            if (laid := lay_ties(served, one, rows, closest_pitch(d, m), room)).frames:
                yield laid
