"""Bars that tie a support's rods back, where the cone of plain concrete is too weak: C2 and H7."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bsfgeom.design.anchorage import Anchors, TieLeg
from bsfgeom.design.working import length
from bsfgeom.detailing.hardware import Rods
from bsfgeom.detailing.results import Findings
from bsfgeom.detailing.routing.legs import SHORTEST_TAIL
from bsfgeom.detailing.routing.room import Room
from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check, Condition
from bsfgeom.model.centreline import FINE, Line
from bsfgeom.model.space import Frame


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

    def legs(self, bar: Bar) -> Iterator[TieLeg]:
        """A closed link's bend lies inside the cone too, with the 5Ø after it."""
        plates, closed = self.face - self.anchors.depth, bar.sprung is not None
        for frame in bar.frames:
            for segment in bar.shape.line.placed(frame).segments:
                (x0, y, z), (x1, *_) = segment.start, segment.end
                if isinstance(segment, Line) and abs(x1 - x0) > 0.999 * segment.length:
                    distance = min(math.hypot(y - rod, z - self.rods.z) for rod in self.rods.ys)
                    cone, bend = plates + distance / CONE_SPREAD, bar.shape.radii[0] + bar.diameter / 2
                    inside = max(x0, x1) - cone
                    if closed and inside >= 0:
                        inside += bend * math.pi / 2 + SHORTEST_TAIL * bar.diameter
                    outside = cone - min(x0, x1) + bend * math.pi / 2
                    yield TieLeg(1 if y > 0 else -1, distance, inside, outside, closed)

    def checks(self, bar: Bar) -> list[Check]:
        return self.anchors.tie_checks(list(self.legs(bar)), bar.diameter, self.good_bond)

    def lay(self, one: Bar, rows: Sequence[Sequence[Frame]], pitch: float, room: Room) -> Bar:
        """Take the nearest free place of each of the `rows` in turn, until the ties suffice or no place is left."""
        points, frames = one.line.polyline(FINE), list[Frame]()

        def free(row: Sequence[Frame]) -> Iterator[Frame]:
            for frame in row:
                if all(math.dist(frame.origin, other.origin) >= pitch for other in frames):
                    works = (self.anchors.works(leg, one.diameter) for leg in self.legs(replace(one, frames=(frame,))))
                    if all(works) and not room.blocker(frame.points(points), one.diameter, ribs=False):
                        yield frame

        waiting = deque(map(free, rows))
        while waiting:
            row = waiting.popleft()
            if frame := next(row, None):
                frames.append(frame)
                waiting.append(row)
                if len(frames) >= len(rows) and all(c.ok for c in self.checks(replace(one, frames=tuple(frames)))):
                    break
        return replace(one, frames=tuple(sorted(frames, key=lambda frame: frame.origin[::-1])))

    def findings(self, bar: Bar | None, cure: str) -> Findings:
        """Of the rods' anchorage, with `bar` where there are ties."""
        anchors, cone = self.anchors, self.anchors.cone_check(cure)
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
