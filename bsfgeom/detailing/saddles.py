"""Lay the saddle bars of a beam end: P3 down to the main bars, and P4 up to the top."""

from __future__ import annotations

import math
import string
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from bsfgeom.design.beam_end import BeamEnd
from bsfgeom.design.saddles import Group, LegFacts
from bsfgeom.design.working import length
from bsfgeom.detailing.cage import Cage, Spot
from bsfgeom.detailing.legs import Leg, Seat, anchored, radii_from, tail_places
from bsfgeom.detailing.own_bars import OwnBars
from bsfgeom.detailing.room import Room
from bsfgeom.detailing.search import Effort, Search
from bsfgeom.detailing.shapes import rib, up_to
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import Step


def tail_depth(legs: Sequence[Leg]) -> Step:
    depth = -sum(leg.z * bar_area(leg.diameter) for leg in legs) / sum(bar_area(leg.diameter) for leg in legs)
    return length("d", depth, "beam top to the centroid of the P3 tails")


def finished(legs: Sequence[Leg], mark: str, name: str, cage: Cage) -> tuple[list[Bar], list[LegFacts]]:
    """The bars, lettered from the end face inwards, and what was measured on them."""
    marked = [
        (mark + letter, leg)
        for letter, leg in zip(string.ascii_lowercase, sorted(legs, key=lambda leg: leg.x), strict=False)
    ]
    faces = (-cage.width / 2, cage.width / 2)
    return (
        [leg.bar(m, name, "beam", cage.materials.grade) for m, leg in marked],
        [leg.facts(m, legs, faces) for m, leg in marked],
    )


@dataclass
class Saddles:
    """With `strict` off, only room is sought, so that the checks can put figures on what is wrong."""

    design: BeamEnd
    cage: Cage
    effort: Effort
    strict: bool

    def _search(self, room: Room) -> Search:
        half = self.cage.width / 2
        return Search(room, self.cage, self.effort, lambda _: (-half, half), bends=self.strict)

    def _radii(self, group: Group, force: Step) -> list[float]:
        """The likeliest first: the smallest that holds with the legs a little apart."""
        d = max(group.diameters)
        strut = self.design.strut_mandrel(force).value
        likely = group.mandrel(group.force(d, 0), d, 2 * d) if self.design.spec.bend_check == "both" else 0
        larger = radii_from(max(strut, likely), d)
        smaller = [r for r in reversed(radii_from(strut if self.strict else 0, d)) if r not in larger]
        return larger[:4] + smaller

    def _legs(
        self, group: Group, seat: Seat, x: float, d: int, radius: float, levels: Sequence[float]
    ) -> Iterator[Leg]:
        cage, most = self.cage, group.most_splay if self.strict else 30
        for leg in tail_places(seat, x, d, radius, levels, most, cage.side - d / 2):
            if not cage.holds(leg.spot):
                continue
            both = self.design.spec.bend_check == "both"
            least = group.least_a_b(group.force(d, leg.splay), d, 2 * radius) if both else 0.0
            if not self.strict or least <= cage.width / 4:
                yield replace(
                    leg, least_a_b=(least,), good_bond=cage.materials.good_bond(cage.height, cage.height + leg.z)
                )

    def _levels(self, d: float, own: Sequence[Spot], *, top: bool) -> list[float]:
        """On the links, a layer or two further in, and just past the beam's own bars."""
        cage, sign = self.cage, -1 if top else 1
        first = (cage.top if top else cage.bottom) + sign * d / 2
        pitch = math.ceil(d + cage.materials.clear_spacing(d))
        past = max((sign * (s.z - first) + s.diameter / 2 + rib(s.diameter) + d / 2 + rib(d) for s in own), default=0)
        steps = [0, pitch, *([math.ceil(past)] if pitch < past < 4 * pitch else []), 2 * pitch]
        return [first + sign * step for step in sorted(set(steps))]

    def front(self, group: Group, seat: Seat, room: Room, own: OwnBars, least_lap: float) -> list[Leg] | None:
        """`least_lap` is the one that the main bars need."""
        design, cage, mains = self.design, self.cage, own.all
        places = seat.places(group.diameters, design.unit.front_x)
        levels = self._levels(max(group.diameters), mains, top=False)
        at_one = design.crushing_check(length("d", 1, "")).utilisation
        beside: dict[tuple[float, float, int], tuple[list[Spot], float]] = {}

        def neighbours(leg: Leg) -> tuple[list[Spot], float]:
            """The main bars that the two tails lie closer to than 8.2 allows, and the wider lap gap."""
            key = (leg.y, leg.z, leg.diameter)
            if key not in beside:
                tails = (leg.spot, Spot(-leg.y, leg.z, leg.diameter))
                close = [main for tail in tails for main in mains if not cage.apart(tail, main)]
                beside[key] = close, max(min(tail.gap(main) for main in mains) for tail in tails)
            return beside[key]

        def lapped(leg: Leg) -> Leg | None:
            close, gap = neighbours(leg)
            # A tail may lie against the one bar that it laps with. Between two it would dam the concrete.
            if gap < 0 or len({abs(main.u) + main.z * 1e4 for main in close}) > 1:
                return None
            d = leg.diameter
            start = max(leg.reach, own.start - leg.x)
            run = up_to(start + group.lap(d, leg.splay, leg.good_bond, gap, least_lap) + d / 2, 50) - d / 2
            return replace(leg, run=run, anchored=run - start, lap_gap=gap)

        def promising(legs: list[Leg]) -> bool:
            crowd = Counter(main for leg in legs for main in neighbours(leg)[0])
            best = tail_depth(legs + legs[-1:] * (len(places) - len(legs))).value
            return max(crowd.values(), default=0) <= 2 and (not self.strict or at_one / best < 1.005)

        pinned = design.spec.p3_radius
        tries = (
            [pinned * (len(places) // len(pinned))]
            if pinned
            else [(r,) * len(places) for r in self._radii(group, design.forces.front)]
        )
        for radii in tries:
            if self.effort.left <= 0:
                break
            choices = [
                list(filter(None, map(lapped, self._legs(group, seat, x, d, radius, levels))))
                for (x, d), radius in zip(places, radii, strict=True)
            ]
            if legs := self._search(room).fit(choices, promising):
                return legs
        return None

    def rear(self, group: Group, seat: Seat, room: Room, tops: Sequence[Spot], stop: float | None) -> list[Leg] | None:
        """The tails run straight towards the end face, or to x = `stop` and there turn down."""
        design = self.design
        places = seat.places(group.diameters, design.unit.rear_x)[::-1]
        levels = self._levels(max(group.diameters), tops, top=True)

        def tailed(leg: Leg) -> Leg | None:
            if not all(self.cage.apart(leg.spot, replace(top, u=abs(top.u))) for top in tops):
                return None
            longest = leg.x - (design.spec.end_cover if stop is None else stop)
            done = anchored(leg, group, longest, bend_counts=True, turn_back=stop is not None)
            if done or self.strict or stop is not None or longest < leg.reach + leg.diameter:
                return done
            return replace(leg, run=longest, anchored=leg.arc + longest - leg.reach)

        for radius in self._radii(group, design.forces.rear):
            if self.effort.left <= 0:
                break
            # The bar that is nearest the end face has the least room, so it is the first to have no choice.
            lists = (list(filter(None, map(tailed, self._legs(group, seat, *p, radius, levels)))) for p in places[::-1])
            choices = list(takewhile(bool, lists))[::-1]
            if len(choices) < len(places):
                continue
            if legs := self._search(room).fit(choices, lambda _: True):
                return legs
        return None
