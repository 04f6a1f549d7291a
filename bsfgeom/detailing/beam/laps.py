"""Lap the front saddles' tails with the main bars, and measure those laps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise

from bsfgeom.design.beam_end import BeamEndDesign, lap_conditions
from bsfgeom.design.bottom_steel import BottomSteel, MainBar
from bsfgeom.design.saddles import Group
from bsfgeom.design.strands import Prestress, Pretensioned, Tail
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.ec2.bond import lap_addition, lap_spacing
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Condition, Step, passes

LONGEST_TAIL = 4000  # beside strands
LAP_STEP = 50  # lapped tails are cut to multiples of this


def tail_depth(legs: Sequence[Leg]) -> Step:
    depth = -sum(leg.z * bar_area(leg.diameter) for leg in legs) / sum(bar_area(leg.diameter) for leg in legs)
    return length("d", depth, "beam top to the centroid of the P3 tails")


def over_tails(legs: Sequence[Leg]) -> float:
    return max(2 * leg.y + leg.diameter for leg in legs)


def tails_of(legs: Sequence[Leg]) -> list[BarPosition]:
    """On both sides of the beam's centre."""
    return [BarPosition(sign * leg.y, leg.z, leg.diameter) for leg in legs for sign in (1, -1)]


def layers(bars: Sequence[BarPosition]) -> int:
    ordered = sorted(bars, key=lambda bar: bar.z)
    return 1 + sum(b.z - a.z >= (a.diameter + b.diameter) / 2 for a, b in pairwise(ordered))


def with_lap(leg: Leg, lap: float, gap: float, bars_start: float) -> Leg:
    """The lap starts past the bend, or where the main bars do."""
    start, d = max(leg.reach, bars_start - leg.x), leg.diameter
    run = up_to(start + lap + d / 2, LAP_STEP) - d / 2
    return leg.with_tail(run=run, anchored=run - start, lap_gap=gap)


def _nearest(bars: Sequence[BarPosition], legs: Sequence[Leg]) -> list[tuple[int, float]]:
    """For each main bar: the leg that it laps with, and what the distance between them adds to the lap."""
    tails = tuple([leg.spot for leg in legs])
    return [_nearest_tail(bar, tails) for bar in bars]


@lru_cache(maxsize=1024)
def _nearest_tail(bar: BarPosition, tails: tuple[BarPosition, ...]) -> tuple[int, float]:
    gaps = list(map(bar.folded.gap, tails))
    index = gaps.index(gap := min(gaps))
    return index, lap_addition(gap, min(bar.diameter, tails[index].diameter))


@lru_cache(maxsize=256)
def _closest_laps(tails: tuple[BarPosition, ...], lapped: tuple[BarPosition, ...]) -> tuple[float, float]:
    """Their clear distance and thicker bar. Two bars belong to one lap where either is the other's nearest."""
    paired = {
        frozenset((a, min(others, key=a.gap)))
        for these, others in ((tails, lapped), (lapped, tails))
        for a in these * bool(lapped)
    }
    pairs = (pair for pair in combinations((*tails, *lapped), 2) if frozenset(pair) not in paired)
    gaps = ((a.gap(b), max(a.diameter, b.diameter)) for a, b in pairs)
    return min(gaps, key=lambda found: found[0] / lap_spacing(found[1]))


@dataclass(frozen=True)
class Laps:
    legs: Sequence[Leg]
    mains: OwnBars
    lapped: Sequence[BarPosition]  # those of the main bars that count
    steel: BottomSteel

    @cached_property
    def conditions(self) -> list[Condition]:
        tails, lapped = tuple(tails_of(self.legs)), tuple(spot for spot in self.lapped if not spot.strand)
        return lap_conditions(*_closest_laps(tails, lapped), max(layers(tails), layers(lapped)))


@dataclass(frozen=True)
class Lapper:
    design: BeamEndDesign
    group: Group

    def measured(
        self, legs: Sequence[Leg], mains: OwnBars, lapped: Sequence[BarPosition], depth: Step | None = None
    ) -> Laps:
        design, height = self.design, self.design.spec.beam_height
        beside = _nearest(lapped, legs)
        bars = [
            MainBar(s.diameter, -s.z, added, legs[i].anchored) for s, (i, added) in zip(lapped, beside, strict=True)
        ]
        good = design.materials.good_bond(height, height + max(spot.z for spot in lapped))
        measures = (max(leg.x + leg.run for leg in legs), depth or tail_depth(legs), good, mains.assumed)
        if not (strands := [bar for bar, spot in zip(bars, lapped, strict=True) if spot.strand]):
            return Laps(legs, mains, lapped, BottomSteel(design, bars, *measures))
        bars = [bar for bar, spot in zip(bars, lapped, strict=True) if not spot.strand]
        tails = [Tail(leg.diameter, leg.x + leg.reach, leg.x + leg.run, leg.good_bond) for leg in legs]
        start, prestress = max(mains.start, design.spec.end_cover), Prestress(design.spec, design.materials, good)
        return Laps(legs, mains, lapped, Pretensioned(design, bars, *measures, strands, tails, start, prestress))

    def _beside_strands(self, legs: Sequence[Leg], mains: OwnBars) -> Laps:
        """The shortest tails that carry the tension until the strands do; or else those that come nearest to it."""
        span, tried = self.design.spec.span, list[Laps]()
        furthest = min(LONGEST_TAIL, mains.end, span / 2 if span else math.inf)
        for more in range(0, LONGEST_TAIL, LAP_STEP):
            longer = [leg.with_tail(run=leg.run + more, anchored=leg.anchored + more) for leg in legs]
            tried.append(self.measured(longer, mains, mains.all))
            if tried[-1].steel.used <= 1 or tried[-1].steel.lap_end + LAP_STEP > furthest:
                break
        return min(tried, key=lambda laps: max(round(laps.steel.used, 3), 1))

    def _long_enough(self, legs: Sequence[Leg], mains: OwnBars, lapped: Sequence[BarPosition]) -> Laps:
        """A longer lap ends under more tension, and so may ask for a longer one still."""
        gaps = [max(min(map(tail.gap, lapped)) for tail in tails_of([leg])) for leg in legs]
        beside = _nearest(lapped, legs)
        added = [max((added for index, added in beside if index == i), default=0) for i in range(len(legs))]
        least = 0.0
        while True:
            laps = (
                self.group.lap(leg.diameter, leg.splay, leg.good_bond, gap, least)
                for leg, gap in zip(legs, gaps, strict=True)
            )
            longer = [
                with_lap(leg, max(lap, least + more), gap, mains.start)
                for leg, lap, more, gap in zip(legs, laps, added, gaps, strict=True)
            ]
            found = self.measured(longer, mains, lapped)
            if found.steel.lap.value <= least:
                return found
            least = found.steel.lap.value

    def lap(self, legs: Sequence[Leg], mains: OwnBars) -> Laps:
        """The tails run on for the nearest main bars, and for those further off only while the tension needs them."""
        if any(spot.strand for spot in mains.all):
            return self._beside_strands(legs, mains)
        added = {spot: more for spot, (_, more) in zip(mains.all, _nearest(mains.all, legs), strict=True)}
        rings = [[spot for spot in added if added[spot] <= limit] for limit in sorted(set(added.values()))]
        tried: list[Laps] = []
        for lapped in rings:
            tried.append(self._long_enough(legs, mains, lapped))
            if passes(tried[-1].steel.used):
                break
        needed = self.design.forces.front.value
        best = min(tried, key=lambda laps: (not passes(needed / laps.steel.capacity.value), laps.steel.used))
        for lapped in reversed(rings[tried.index(best) + 1 :]):
            more = self.measured(best.legs, mains, lapped)
            if more.steel.lap_check().ok and more.steel.used < best.steel.used:
                return more
        return best
