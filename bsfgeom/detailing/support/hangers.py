"""Lay the hangers of a BB box: H1 into the supporting beam's section, and H2 along the beam."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from bsfgeom.design.bender import Bender
from bsfgeom.design.saddles import Group
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.legs import GOOD_GRIP, ROUND, Leg, Seat, anchored, tail_places
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Effort, Search
from bsfgeom.detailing.routing.shapes import rib, up_to
from bsfgeom.detailing.support.layout import TOP_BARS, bend_faces

CROSS_BAR_GAP = 5.0  # a cross bar counts where it lies this close to the inside of the bend
WIDEST_SPREAD = 150  # of H1's tails, beyond the half-round
LOWEST_BEND = 80  # below the cover, for a hanger that is bent round a top bar
LIKELY_A_B = 1.6  # diameters, between hangers that lie a layer apart


def cross_bar_radius(diameter: float, bender: Bender) -> float:
    """Memo 526 bends Ø16 round the top bar on a mandrel of 80."""
    return (bender.radii(5 * diameter, diameter) or Bender().radii(5 * diameter, diameter))[0]


def bent_round(leg: Leg, bar: BarPosition) -> bool:
    """8.3(3): a bar at least as thick lies inside the bend, and against it. `bar.u` is its x."""
    along, up = bar.u - (leg.x - leg.reach), bar.z - (leg.z - leg.reach)
    gap = leg.radius - math.hypot(along, up) - bar.diameter / 2
    return bar.diameter >= leg.diameter and min(along, up) >= 0 and -0.05 <= gap <= CROSS_BAR_GAP


@dataclass(frozen=True)
class Hangers:
    """All places are in the connection's axes; a top bar's `u` is its x."""

    group: Group
    seat: Seat
    places: Sequence[tuple[float, int]]
    cage: Cage
    top: float  # level of the support's top
    tops: Sequence[BarPosition]
    effort: Effort
    _known: dict[tuple[float, int, float], list[Leg]] = field(default_factory=dict)

    @property
    def _back(self) -> float:
        return self.seat.end - self.cage.width

    def _graded(self, leg: Leg, *, waived: bool = False) -> Leg:
        group, height = self.group, self.cage.height
        least = 0.0 if waived else group.least_a_b(group.force(leg.diameter, leg.splay), leg.diameter, 2 * leg.radius)
        return leg.with_tail(
            least_a_b=(least,), good_bond=self.cage.materials.good_bond(height, height + leg.z - self.top)
        )

    def _levels(self, d: float) -> list[float]:
        """Just under the top bars, and two layers below."""
        cage, highest = self.cage, max(self.tops, key=lambda s: s.z, default=None)
        under = highest.z - highest.diameter / 2 - rib(highest.diameter) if highest else self.top + cage.top
        pitch = up_to(d + cage.materials.clear_spacing(d), ROUND)
        return [self.seat.round_level(under - d / 2 - rib(d), d) - k * pitch for k in range(3)]

    def _tailed(self, leg: Leg, highest: float) -> Leg | None:
        """A tail under the `highest` level turns down sooner, so that the tails nest."""
        lower = max(highest - leg.z, 0)
        longest = leg.x - self._back - self.cage.cover - self.cage.link - lower
        for turn_back in (False, True):
            done = anchored(leg, self.group, longest, bend_counts=False, turn_back=turn_back)
            if done and done.z - done.back * math.cos(done.angle) >= self.top + self.cage.bottom:
                return done
        return None

    def _inward(self, x: float, d: int, radius: float) -> list[Leg]:
        """A leg that leans further carries more, so a level ends with its first tail that cannot be anchored."""
        if (x, d, radius) not in self._known:
            found, widest = [], self.seat.diameter / 2 + WIDEST_SPREAD
            for layer, z in enumerate(levels := self._levels(d)):
                places = tail_places(self.seat, x, d, radius, [z], self.group.most_splay, widest, layer)
                legs = filter(None, takewhile(bool, (self._tailed(self._graded(leg), levels[0]) for leg in places)))
                found += [leg for leg in legs if leg.least_a_b[0] <= leg.y]
            self._known[x, d, radius] = sorted(found, key=lambda leg: (leg.y, leg.rank))
        return self._known[x, d, radius]

    def _along(self, x: float, d: int, radii: Sequence[float]) -> Iterator[Leg]:
        centre = self.seat.end - self.cage.width / 2
        for z in self._levels(d):
            for radius in radii:
                leg = Leg(self.seat, x, d, (self.seat.diameter + d) / 2, z, radius, sideways=True)
                if 0 < leg.straight < GOOD_GRIP * d:
                    leg = replace(leg, z=z - leg.straight)  # one bend then runs into the next
                inside = self.cage.holds(BarPosition(x - centre, leg.z - self.top, d))
                if leg.straight > -1e-6 and inside and all(self.cage.apart(leg.spot, top) for top in self.tops):
                    done = anchored(self._graded(leg), self.group, 1e5, bend_counts=False, turn_back=False)
                    yield from filter(None, [done])

    def _round_a_bar(self, x: float, d: int) -> list[Leg]:
        """At each level at which a top bar lies in the bend."""
        z, radius = (
            math.floor(self.top - max(self.cage.cover, self.cage.materials.least_cover(d)) - d / 2),
            cross_bar_radius(d, self.cage.materials.bender),
        )
        legs = [Leg(self.seat, x, d, (self.seat.diameter + d) / 2, z - down, radius) for down in range(LOWEST_BEND)]
        held = [leg for leg in legs if leg.gripped and any(bent_round(leg, bar) for bar in self.tops)]
        return list(filter(None, (self._tailed(self._graded(leg, waived=True), self._levels(d)[0]) for leg in held)))

    def layouts(self, room: Obstacles, *, cross_bar: bool) -> Iterator[list[Leg]]:
        """The preferred first. With `cross_bar`, only those whose innermost hanger is bent round a top bar."""
        group, count, d = self.group, len(self.places), max(self.group.diameters)
        force = group.force(d, 0)
        radii = group.materials.bender.radii(group.mandrel(force, d, (self.seat.diameter + d) / 2), d)[:7]
        likely = group.mandrel(force, d, LIKELY_A_B * d) / 2
        search = Search(
            room, self.cage, self.effort, lambda leg: bend_faces(leg, self.cage.width), touching=[TOP_BARS] * cross_bar
        )
        # Places rise in x, so the first is the furthest from the face. Each pattern names those that are H2.
        patterns = dict.fromkeys([(count - 1,), (0,), (0, count - 1), ()])
        for along in (p for p in patterns if len(set(p)) == len(p) < count and not (cross_bar and 0 in p)):
            inward = [i for i in reversed(range(count)) if i not in along]
            crowded = sorted(radii, key=lambda r: abs(r - likely))[:4]
            for radius in radii[:5] if len(inward) == 1 else crowded:
                if self.effort.left <= 0:
                    return
                choices = [self._round_a_bar(*self.places[0])] if cross_bar else []
                choices += [self._inward(*self.places[i], radius) for i in inward[: len(inward) - cross_bar]]
                if not all(choices):
                    continue
                choices += [list(self._along(*self.places[i], sorted(radii, key=radius.__ne__))) for i in along]
                if legs := search.fit(choices, lambda _: True, ordered=False):
                    yield legs
                    break
