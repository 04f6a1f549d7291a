"""The supporting beam's extra links H3, U-bars H4, the steel under the box, H5 and H6, and the rod ties H7."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bsfgeom.catalog import over_ribs
from bsfgeom.design.beam_beam import Support
from bsfgeom.design.beam_end import TRANSVERSE_FROM
from bsfgeom.detailing.results import failing, no_room
from bsfgeom.detailing.rod_ties import lay_ties, tie_diameters
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.legs import Leg, Seat
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import Row, closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import down_to, link, narrowest_u, rib, straight_bars, u_bar, up_to
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.checking import link_checks, ties_of
from bsfgeom.detailing.support.layout import ExtraLinks, UnderBox
from bsfgeom.ec2.fastenings import TIES_WITHIN
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import Check, passes
from bsfgeom.model.centreline import FINE
from bsfgeom.model.space import Frame, X, Y

U_DIAMETER = 10
U_LEGS = 30  # diameters, for H4
WIDEST_PITCH = 100  # of H3 and H4
IN_THE_BEND = 30  # from the outside of H6 to the nearest H5
FAR = 4000.0  # beyond any hanger's tail
OVER_BOTTOM_BARS = 45  # from the links up to H6
MOST_INWARD = 60  # how far H6 may move from the links to clear something


def link_count(design: Support, diameter: float) -> int:
    """On each side of the box."""
    return next(n for n in range(2, 1000) if passes(design.bottom_tie.value / (2 * n * bar_area(diameter))))


@dataclass(frozen=True)
class SupportBars:
    design: Support
    cage: Cage
    seat: Seat
    legs: Sequence[Leg]

    @property
    def _top(self) -> float:
        return self.design.spec.support_rise

    def _anchorage(self, diameter: float, level: float) -> float:
        m, height = self.design.materials, self.cage.height
        good = m.good_bond(height, height + level - self._top)
        return up_to(m.full_anchorage(diameter, good), 50)

    def links(self, room: Obstacles) -> ExtraLinks | list[Check]:
        """Or else the checks that fail."""
        design, cage, d = self.design, self.cage, self.cage.link
        count, under = link_count(design, d), self.seat.flat_z - self.seat.height - self._top + cage.height
        box = design.unit.pocket_width / 2 + design.unit.box_wall
        start = up_to(max(leg.wrap + leg.diameter / 2 for leg in self.legs) + half_thickness(d) + 2, 5)
        closest = closest_pitch(d, design.materials)
        roomy = max(
            closest, min(down_to((box + design.link_reach(under).value - start) / (count - 1), 5), WIDEST_PITCH)
        )
        x, z, blocker = self.seat.end - cage.width / 2, self._top - cage.height / 2, ""

        def row(sign: int) -> Row:
            sizes = (cage.width - 2 * cage.cover, cage.height - 2 * cage.cover, d)
            return Row("H3", "Extra link", "support", design.materials, *sizes, lambda y: Frame((x, sign * y, z), Y))

        checks: list[Check] = []
        for pitch, hooked in dict.fromkeys((p, h) for p in (roomy, closest) for h in (True, False)):
            laid = [row(sign).lay(room, start, pitch, count=count, hooks=[hooked]) for sign in (-1, 1)]
            if isinstance(laid[0], str) or isinstance(laid[1], str):
                blocker = blocker or next(side for side in laid if isinstance(side, str))
                continue
            (left, to_left), (right, to_right) = laid[0], laid[1]
            links = ExtraLinks(
                replace(left, frames=left.frames[::-1] + right.frames), under, max(to_left + to_right) - box
            )
            if not failing(*(checks := link_checks(links, design))):
                return links
        return checks or [no_room("support", "the extra links H3", blocker)]

    def u_bars(self, room: Obstacles) -> Bar | Check | None:
        """Astride the tails of H1 along the top, and then round their turned-down ends."""
        inward, d = [leg for leg in self.legs if not leg.sideways], U_DIAMETER
        thickest = max(leg.diameter for leg in inward)
        if thickest < TRANSVERSE_FROM:
            return None
        count = math.ceil(sum(bar_area(leg.diameter) for leg in inward) / (2 * bar_area(d)))
        clear = (over_ribs(thickest) + over_ribs(d)) / 2
        width = up_to(2 * (max(leg.y for leg in inward) + clear) + 3 * d, 10)
        level, far = max(leg.z for leg in inward), min(leg.x - leg.run for leg in inward)
        shape = u_bar(width, U_LEGS * d, d, self.design.materials.bender)
        first = max(leg.x - leg.reach for leg in inward)  # the anchorage starts here
        lowest = min(leg.z - leg.back * math.cos(leg.angle) for leg in inward)
        places = [Frame((x, 0, level + math.ceil(clear)), X, (0, 0, -1)) for x in range(int(first), int(far), -5)]
        places += [Frame((far - clear, 0, z), (0, 0, -1), X) for z in range(int(level), int(lowest), -5)]
        points, closest, blocker = shape.line.polyline(FINE), closest_pitch(d, self.design.materials), "each other"
        for pitch in (max(closest, min(down_to((first - far) / (count + 1), 10), WIDEST_PITCH)), closest):
            frames: list[Frame] = []
            taken = room
            for frame in places:
                if len(frames) == count or (frames and math.dist(frame.origin, frames[-1].origin) < pitch):
                    continue
                if cut := taken.blocker(frame.points(points), d):
                    blocker = cut
                else:
                    frames.append(frame)
                    taken = taken.with_wires([("U-bar H4", frame.points(points), d)])
            if len(frames) == count:
                return Bar("H4", "U-bar", "support", self.design.materials.grade, shape, tuple(frames))
        return no_room("support", "the U-bars H4", blocker)

    def under_the_box(self, room: Obstacles) -> UnderBox | Check:
        """A U-bar lies in the box's plane, open towards the far side, and holds the splitting bars."""
        design, cage, seat, d = self.design, self.cage, self.seat, U_DIAMETER
        grade, thickest = design.materials.grade, max(leg.diameter for leg in self.legs)
        ceiling = seat.flat_z - seat.height - over_ribs(thickest) - 5
        soffit = self._top + cage.bottom + OVER_BOTTOM_BARS
        height = down_to(ceiling - soffit, 5)
        if height < narrowest_u(d, self.design.materials.bender) + 20:
            return no_room("support", "the steel under the box, H5 and H6", "the soffit")
        blocker = ""
        shape = u_bar(
            height,
            min(down_to(2 * cage.side - MOST_INWARD, 10), self._anchorage(d, ceiling) + 50),
            d,
            self.design.materials.bender,
        )
        for inward, y in ((i, y) for i in range(0, MOST_INWARD, 5) for y in (0, 15, -15)):
            frame = Frame(
                (seat.end - cage.cover - (cage.link - d) - d / 2 - inward, y, soffit + height / 2), Y, (-1, 0, 0)
            )
            bar = Bar("H6", "U-bar", "support", grade, shape, (frame,))
            if not (blocker := room.bar_blocker(bar, ribs=False)):
                break
        else:
            return no_room("support", "the U-bar H6", blocker)
        room = room.with_bars([bar])

        required = design.splitting_steel.value
        d = next((d for d in (10, 12) if 3 * bar_area(d) >= required), 16)
        count, long = max(2, math.ceil(required / bar_area(d))), 2 * self._anchorage(d, ceiling)
        pitch = up_to(d + design.materials.clear_spacing(d), 10)
        outer, first = math.floor(frame.origin[0] - (U_DIAMETER + d) / 2 - rib(d)), soffit + height - IN_THE_BEND
        under = seat.flat_z - seat.height
        starts = [
            (outer - column * pitch, -long / 2, first - layer * pitch)
            for column in range(4)
            for layer in range(int((height - 2 * IN_THE_BEND - U_DIAMETER) / pitch) + 1)
        ]
        free = [
            s
            for s in starts
            if design.splits_at(seat.end - s[0], under - s[2])
            and not room.bar_blocker(straight_bars("", "", "", grade, [(s, d)], Y, long)[0], ribs=False)
        ]
        if len(free) < count:
            return no_room("support", "the splitting bars H5", "the soffit and the other bars")
        splitting = straight_bars("H5", "Splitting bar", "support", grade, [(s, d) for s in free[:count]], Y, long)
        facts = [(seat.end - x, under - z, long / 2 / self._anchorage(d, z)) for x, _, z in free[:count]]
        return UnderBox([*splitting, bar], facts)

    def rod_ties(
        self, box: BbBox, rod: float, room: Obstacles, own: Sequence[BarPosition]
    ) -> tuple[Bar | None, list[BarPosition]]:
        """Where the cone needs them: closed links inside H3 and astride the rods, with bars for their far corners."""
        if (ties := ties_of(self.design, box, rod)).anchors.cone_check("").ok:
            return None, []
        cage, m, z = self.cage, self.design.materials, ties.rods.z
        reach, x = int(TIES_WITHIN * ties.anchors.depth), self.seat.end - cage.width / 2
        rows = [[Frame((x, sign * y, z), Y) for y in range(30, reach, 5)] for sign in (-1, 1)]
        for d in tie_diameters(ties.anchors.force.value, m.f_yd.value):
            heights = [
                h for h in range(100, 2 * reach, 20) if link(2 * cage.side, h, d, True, self.design.materials.bender)
            ]
            for height in (
                h for h in heights[:8] if cage.bottom <= z - self._top - h / 2 and z - self._top + h / 2 <= cage.top
            ):
                made, size = link(2 * cage.side, height, d, True, self.design.materials.bender), max(d, 12)
                assert made
                inset = d + replace(cage, link=d).inset(size)
                corners = [
                    BarPosition(x - cage.side + inset, z + sign * (height / 2 - inset), size) for sign in (-1, 1)
                ]
                long = straight_bars("", "", "", m.grade, [((s.u, -FAR, s.z), size) for s in corners], Y, 2 * FAR)[0]
                if room.bar_blocker(long, ribs=False) or not all(cage.apart(a, b) for a in corners for b in own):
                    continue
                one = Bar("H7", "Rod tie", "support", m.grade, made[0], (), made[1])
                bonded = ties_of(self.design, box, rod, one)
                laid = lay_ties([bonded], one, rows, closest_pitch(d, m), room.with_bars([long]))
                if not failing(*bonded.checks(laid)):
                    return laid, corners
        return None, []
