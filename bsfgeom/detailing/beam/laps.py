"""Lap the front saddles' tails with the main bars, and measure those laps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, pairwise

from bsfgeom.design.beam_end import BeamEndDesign, lap_conditions
from bsfgeom.design.bottom_steel import BottomSteel, MainBar
from bsfgeom.design.saddles import Group
from bsfgeom.design.strands import Prestress, Pretensioned, Tail
from bsfgeom.design.terms import Terms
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


def tail_depth(legs: Sequence[Leg], terms: Terms) -> Step:
    """Return the effective depth, to the centroid of the tails."""
    depth = -sum(leg.z * bar_area(leg.diameter) for leg in legs) / sum(bar_area(leg.diameter) for leg in legs)
    return length("d", depth, f"{terms.beam_top} to the centroid of the {terms.front_saddle_mark} tails")


def over_tails(legs: Sequence[Leg]) -> float:
    """Return the width over the outermost tails."""
    return max(2 * leg.y + leg.diameter for leg in legs)


def tails_of(legs: Sequence[Leg]) -> list[BarPosition]:
    """Return the tails in the section, on both sides of the beam's centre."""
    return [BarPosition(sign * leg.y, leg.z, leg.diameter) for leg in legs for sign in (1, -1)]


def layers(bars: Sequence[BarPosition]) -> int:
    """Return the number of layers. Bars that overlap in height are in the same one."""
    count = 1
    for lower, upper in pairwise(sorted(bars, key=lambda bar: bar.z)):
        if upper.z - lower.z >= (lower.diameter + upper.diameter) / 2:
            count += 1
    return count


def lap_gap(leg: Leg, bars: Sequence[BarPosition]) -> float:
    """Return the clear distance from a tail to the nearest of the `bars`, on the side where it is greater."""
    return max(min(map(tail.gap, bars)) for tail in tails_of([leg]))


def with_lap(leg: Leg, lap: float, gap: float, bars_start: float) -> Leg:
    """Return the leg with a tail that laps for at least `lap`. The lap starts past the bend, or where the bars do."""
    start = max(leg.reach, bars_start - leg.x)
    run = up_to(start + lap + leg.diameter / 2, LAP_STEP) - leg.diameter / 2
    return replace(leg, run=run, anchored=run - start, lap_gap=gap)


@dataclass(frozen=True)
class _Partner:
    """The tail that a main bar laps with."""

    index: int  # of its leg
    addition: float  # what the distance between the two adds to the lap


def _partners(bars: Sequence[BarPosition], legs: Sequence[Leg]) -> list[_Partner]:
    tails = tuple(leg.position for leg in legs)
    return [_partner(bar, tails) for bar in bars]


@lru_cache(maxsize=1024)
def _partner(bar: BarPosition, tails: tuple[BarPosition, ...]) -> _Partner:
    gaps = [bar.folded.gap(tail) for tail in tails]
    gap = min(gaps)
    index = gaps.index(gap)
    return _Partner(index, lap_addition(gap, min(bar.diameter, tails[index].diameter)))


@dataclass(frozen=True)
class _Neighbours:
    """Two bars of different laps."""

    clear: float
    thicker: float  # the greater diameter


@lru_cache(maxsize=256)
def _closest_laps(tails: tuple[BarPosition, ...], lapped: tuple[BarPosition, ...]) -> _Neighbours:
    """Return the two laps that fall shortest of their spacing.

    A tail and a bar belong to one lap where either is the other's nearest.
    """
    same_lap: set[frozenset[BarPosition]] = set()
    if lapped:
        same_lap.update(frozenset((tail, min(lapped, key=tail.gap))) for tail in tails)
        same_lap.update(frozenset((bar, min(tails, key=bar.gap))) for bar in lapped)
    neighbours = [
        _Neighbours(one.gap(other), max(one.diameter, other.diameter))
        for one, other in combinations((*tails, *lapped), 2)
        if frozenset((one, other)) not in same_lap
    ]
    return min(neighbours, key=lambda pair: pair.clear / lap_spacing(pair.thicker))


@dataclass(frozen=True)
class Laps:
    """The tails with the main bars beside them, and the bottom steel that they make together."""

    legs: Sequence[Leg]
    mains: OwnBars
    lapped: Sequence[BarPosition]  # those of the main bars that count
    steel: BottomSteel

    @cached_property
    def conditions(self) -> list[Condition]:
        """Return the departures from the standard's rules for laps, which the checker has to accept."""
        tails = tuple(tails_of(self.legs))
        bars = tuple(bar for bar in self.lapped if not bar.strand)
        closest = _closest_laps(tails, bars)
        return lap_conditions(self.steel.terms, closest.clear, closest.thicker, max(layers(tails), layers(bars)))


@dataclass(frozen=True)
class Lapper:
    """Measures the laps of one group of front saddles, and finds how long their tails have to be."""

    design: BeamEndDesign
    group: Group

    def measured(
        self, legs: Sequence[Leg], mains: OwnBars, lapped: Sequence[BarPosition], depth: Step | None = None
    ) -> Laps:
        """Return the laps as they are. `depth` is the tails' depth, where the caller has it already."""
        design = self.design
        bars: list[MainBar] = []
        strands: list[MainBar] = []
        for position, partner in zip(lapped, _partners(lapped, legs), strict=True):
            bar = MainBar(position.diameter, -position.z, partner.addition, legs[partner.index].anchored)
            if position.strand:
                strands.append(bar)
            else:
                bars.append(bar)
        height = design.spec.beam_height
        good_bond = design.materials.good_bond(height, height + max(position.z for position in lapped))
        lap_end = max(leg.x + leg.run for leg in legs)
        depth = depth or tail_depth(legs, design.terms)
        if not strands:
            return Laps(legs, mains, lapped, BottomSteel(design, bars, lap_end, depth, good_bond, mains.assumed))
        steel = Pretensioned(
            design,
            bars,
            lap_end,
            depth,
            good_bond,
            mains.assumed,
            strands=strands,
            tails=[Tail(leg.diameter, leg.x + leg.reach, leg.x + leg.run, leg.good_bond) for leg in legs],
            bars_start=max(mains.start, design.spec.end_cover),
            prestress=Prestress(design.spec, design.materials, good_bond),
        )
        return Laps(legs, mains, lapped, steel)

    def lap(self, legs: Sequence[Leg], mains: OwnBars) -> Laps:
        """Return the laps with tails that are long enough.

        The tails run on for the nearest main bars, and for those further off only while the tension needs them.
        """
        if any(bar.strand for bar in mains.all):
            return self._beside_strands(legs, mains)
        rings = _rings(mains.all, legs)
        tried: list[Laps] = []
        for lapped in rings:
            laps = self._long_enough(legs, mains, lapped)
            tried.append(laps)
            if passes(laps.steel.used):
                break
        best = min(tried, key=lambda laps: (not self.takes_front_force(laps), laps.steel.used))
        # Tails of that length may happen to be long enough for more bars.
        wider_rings = rings[tried.index(best) + 1 :]
        for lapped in reversed(wider_rings):
            more = self.measured(best.legs, mains, lapped)
            if more.steel.lap_check().ok and more.steel.used < best.steel.used:
                return more
        return best

    def takes_front_force(self, laps: Laps) -> bool:
        """Say whether the lapped bars can take R_VO, which is the least that they ever have to."""
        return passes(self.design.forces.front.value / laps.steel.capacity.value)

    def _beside_strands(self, legs: Sequence[Leg], mains: OwnBars) -> Laps:
        """Return the shortest tails that carry the tension until the strands do, or else those that come nearest."""
        span = self.design.spec.span
        middle = span / 2 if span else math.inf
        furthest = min(LONGEST_TAIL, mains.end, middle)
        tried = []
        for extra in range(0, LONGEST_TAIL, LAP_STEP):
            longer = [replace(leg, run=leg.run + extra, anchored=leg.anchored + extra) for leg in legs]
            laps = self.measured(longer, mains, mains.all)
            tried.append(laps)
            if laps.steel.used <= 1 or laps.steel.lap_end + LAP_STEP > furthest:
                break
        return min(tried, key=lambda laps: max(round(laps.steel.used, 3), 1))

    def _long_enough(self, legs: Sequence[Leg], mains: OwnBars, lapped: Sequence[BarPosition]) -> Laps:
        """Return the laps with tails that suit both their own stress and that of the `lapped` bars.

        A longer lap ends under more tension, and so may ask for a longer one still.
        """
        gaps = [lap_gap(leg, lapped) for leg in legs]
        additions = [0.0] * len(legs)
        for partner in _partners(lapped, legs):
            additions[partner.index] = max(additions[partner.index], partner.addition)
        main_bar_lap = 0.0
        while True:
            longer = []
            for leg, gap, addition in zip(legs, gaps, additions, strict=True):
                own_lap = self.group.lap(leg.diameter, leg.splay, leg.good_bond, gap, main_bar_lap)
                longer.append(with_lap(leg, max(own_lap, main_bar_lap + addition), gap, mains.start))
            laps = self.measured(longer, mains, lapped)
            if laps.steel.lap.value <= main_bar_lap:
                return laps
            main_bar_lap = laps.steel.lap.value


def _rings(bars: Sequence[BarPosition], legs: Sequence[Leg]) -> list[list[BarPosition]]:
    """Return ever larger sets of the `bars`: first those that add least to a lap, and last all of them."""
    additions = {bar: partner.addition for bar, partner in zip(bars, _partners(bars, legs), strict=True)}
    rings = []
    for limit in sorted(set(additions.values())):
        rings.append([bar for bar, addition in additions.items() if addition <= limit])
    return rings
