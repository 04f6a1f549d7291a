"""Lay the saddle bars of a beam end: P3 down to the main bars, and P4 up to the top."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import takewhile

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.saddles import MOST_SPLAY, Group
from bsfgeom.detailing.beam.laps import over_tails, tail_depth, with_lap
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.legs import anchored, tail_places
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Choices, Effort, Search
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import ROUND, rib, up_to
from bsfgeom.ec2.bond import lap_spacing
from bsfgeom.model.calculation import Step, passes

ROOMY_RADII = 3  # tried with 2Ø between the laps, before the tails are let closer


@dataclass
class Saddles:
    """With `strict` off, only room is sought, so that the checks can put figures on what is wrong."""

    design: BeamEndDesign
    cage: Cage
    effort: Effort
    strict: bool
    passing: Sequence[BarPosition] = ()  # tails that come from the beam's other end
    rounded: bool = False  # the bars' heights are to be round
    _known: dict[object, Choices] = field(default_factory=dict)

    def _search(self, room: Obstacles) -> Search:
        half = self.cage.width / 2
        return Search(room, self.cage, self.effort, lambda _: (-half, half), bends=self.strict)

    def _radii(self, group: Group, force: Step) -> list[float]:
        """The likeliest first: the smallest that holds with the legs a little apart."""
        d = max(group.diameters)
        strut, least = (self.design.strut_mandrel(force, over).value for over in (0, math.inf))
        likely = group.mandrel(group.force(d, 0), d, 2 * d) if self.design.spec.bend_check == "both" else 0
        larger = self.design.materials.bender.radii(max(strut, likely), d)
        smaller = [
            r for r in reversed(self.design.materials.bender.radii(least if self.strict else 0, d)) if r not in larger
        ]
        return larger[:4] + smaller

    def _strut_holds(self, force: Step, legs: Sequence[Leg]) -> bool:
        needed = self.design.strut_mandrel(force, over_tails(legs)).value
        return not self.strict or passes(needed / 2 / min(leg.radius for leg in legs))

    def _legs(self, group: Group, seat: Seat, x: float, d: int, radius: float, levels: Sequence[float]) -> Choices:
        if (key := (group, seat, x, d, radius, *levels)) not in self._known:
            self._known[key] = Choices(self._new_legs(group, seat, x, d, radius, levels))
        return self._known[key]

    def _new_legs(
        self, group: Group, seat: Seat, x: float, d: int, radius: float, levels: Sequence[float]
    ) -> Iterator[Leg]:
        cage, most = self.cage, group.most_splay if self.strict else MOST_SPLAY
        for leg in tail_places(seat, x, d, radius, levels, most, cage.side - d / 2):
            if not cage.holds(leg.spot):
                continue
            both = self.design.spec.bend_check == "both"
            least = group.least_a_b(group.force(d, leg.splay), d, 2 * radius) if both else 0.0
            if not self.strict or least <= cage.width / 4:
                yield leg.with_tail(
                    least_a_b=(least,), good_bond=cage.materials.good_bond(cage.height, cage.height + leg.z)
                )

    def _levels(self, seat: Seat, d: float, own: Sequence[BarPosition], *, top: bool, clear: float = 0) -> list[float]:
        """On the links, a layer or two further in, and just past the beam's own bars."""
        cage, sign = self.cage, -1 if top else 1
        first = (cage.top if top else cage.bottom) + sign * d / 2
        pitch = math.ceil(d + max(clear, cage.materials.clear_spacing(d)))
        past = max((sign * (s.z - first) + s.diameter / 2 + rib(s.diameter) + d / 2 + rib(d) for s in own), default=0)
        steps = [0, pitch, *([math.ceil(past)] if pitch < past < 4 * pitch else []), 2 * pitch]
        # A tail keeps its distance from a strand, and from a tail that it does not lap with.
        for spot in (s for s in own if s.strand) if top else (*(s for s in own if s.strand), *self.passing):
            over = math.ceil(sign * (spot.z - first) + (spot.diameter + d) / 2 + cage.materials.clear_spacing(d))
            steps += [over, over + pitch]
        if self.rounded:
            return [seat.round_level(first, d) + sign * step for step in sorted({up_to(s, ROUND) for s in steps})]
        return [first + sign * step for step in sorted(set(steps))]

    def front(self, group: Group, seat: Seat, room: Obstacles, own: OwnBars, *, roomy: bool) -> list[Leg] | None:
        """With `roomy`, the laps keep 2Ø clear. The tails get their own lap, and may be made longer afterwards."""
        design, cage, mains, thickest = self.design, self.cage, own.all, max(group.diameters)
        places = seat.places(group.diameters, design.unit.front_x)
        levels = self._levels(seat, thickest, mains, top=False, clear=lap_spacing(thickest) * roomy)
        beside: dict[tuple[float, float, int], tuple[list[BarPosition], float]] = {}
        crushes: dict[tuple[float, float], bool] = {}

        def apart(a: BarPosition, b: BarPosition) -> bool:
            return cage.apart(a, b, laps=roomy)

        def neighbours(leg: Leg) -> tuple[list[BarPosition], float]:
            """The main bars that the two tails lie close to, and the wider lap gap."""
            key = (leg.y, leg.z, leg.diameter)
            if key not in beside:
                tails = (leg.spot, BarPosition(-leg.y, leg.z, leg.diameter))
                close = [main for tail in tails for main in mains if not apart(tail, main)]
                beside[key] = close, max(min(tail.gap(main) for main in mains) for tail in tails)
            return beside[key]

        def lapped(leg: Leg) -> Leg | None:
            close, gap = neighbours(leg)
            # A tail may lie against the one bar that it laps with. Between two it would dam the concrete.
            if gap < 0 or len({(abs(main.u), main.z) for main in close}) > 1 or any(main.strand for main in close):
                return None
            if not all(cage.apart(leg.spot, other) for other in self.passing):
                return None
            # A tail that is made longer afterwards has to clear the rear saddles too.
            past_rear = design.unit.rear_x + design.unit.rear_length / 2 - leg.x - leg.reach
            return with_lap(
                leg, max(group.lap(leg.diameter, leg.splay, leg.good_bond, gap, 0), past_rear), gap, own.start
            )

        def promising(legs: list[Leg]) -> bool:
            crowd, done = Counter(main for leg in legs for main in neighbours(leg)[0]), len(legs) == len(places)
            if max(crowd.values(), default=0) > 2 or not all(apart(legs[-1].spot, leg.spot) for leg in legs[:-1]):
                return False
            depth = tail_depth(legs + legs[-1:] * (len(places) - len(legs)))
            if (key := (depth.value, over_tails(legs) if done else math.inf)) not in crushes:
                crushes[key] = self.strict and not design.crushing_check(depth, key[1]).ok
            return not crushes[key] and (not done or self._strut_holds(design.forces.front, legs))

        pinned = design.spec.p3_radius
        tries = (
            [pinned * (len(places) // len(pinned))]
            if pinned
            else [(r,) * len(places) for r in self._radii(group, design.forces.front)[: ROOMY_RADII if roomy else None]]
        )
        for radii in tries:
            if self.effort.left <= 0:
                break
            choices = [
                Choices(map(lapped, self._legs(group, seat, x, d, radius, levels)))
                for (x, d), radius in zip(places, radii, strict=True)
            ]
            if legs := self._search(room).fit(choices, promising):
                return legs
        return None

    def rear(
        self, group: Group, seat: Seat, room: Obstacles, tops: Sequence[BarPosition], stop: float | None
    ) -> list[Leg] | None:
        """The tails run straight towards the end face, or to x = `stop` and there turn down."""
        design = self.design
        places = seat.places(group.diameters, design.unit.rear_x)[::-1]
        levels = self._levels(seat, max(group.diameters), tops, top=True)

        @cache
        def clears_tops(spot: BarPosition) -> bool:
            return all(self.cage.apart(spot, top.folded) for top in tops)

        def tailed(leg: Leg) -> Leg | None:
            if not clears_tops(leg.spot):
                return None
            longest = leg.x - (design.spec.end_cover if stop is None else stop)
            done = anchored(leg, group, longest, bend_counts=True, turn_back=stop is not None)
            if done or self.strict or stop is not None or longest < leg.reach + leg.diameter:
                return done
            return replace(leg, run=longest, anchored=leg.arc + longest - leg.reach)

        def promising(legs: list[Leg]) -> bool:
            return len(legs) < len(places) or self._strut_holds(design.forces.rear, legs)

        for radius in self._radii(group, design.forces.rear):
            if self.effort.left <= 0:
                break
            # The bar that is nearest the end face has the least room, so it is the first to have no choice.
            lists = (Choices(map(tailed, self._legs(group, seat, *p, radius, levels))) for p in places[::-1])
            choices = list(takewhile(bool, lists))[::-1]
            if len(choices) < len(places):
                continue
            if legs := self._search(room).fit(choices, promising):
                return legs
        return None
