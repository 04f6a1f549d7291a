"""Lap the front saddles' tails with the main bars, and measure those laps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, pairwise

from bsfgeom.design.beam_end import BeamEndDesign, lap_conditions
from bsfgeom.design.bonded_steel import LongBar, Tail
from bsfgeom.design.bottom_findings import lap_check
from bsfgeom.design.bottom_steel import BottomSteel
from bsfgeom.design.compression_zone import TopBar
from bsfgeom.design.saddles import Group
from bsfgeom.design.terms import Terms
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.own_bars import HostRun, OwnBars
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

    @property
    def used_along_tails(self) -> float:
        return self.steel.along_tails.utilisation

    @cached_property
    def conditions(self) -> list[Condition]:
        """Return the departures from the standard's rules for laps, which the checker has to accept."""
        tails = tuple(tails_of(self.legs))
        bars = tuple(bar for bar in self.lapped if not bar.strand)
        closest = _closest_laps(tails, bars)
        return lap_conditions(self.steel.design.terms, closest.clear, closest.thicker, max(layers(tails), layers(bars)))


@dataclass(frozen=True)
class Lapper:
    """Measures the laps of one group of front saddles, and finds how long their tails have to be."""

    design: BeamEndDesign
    group: Group
    top_bars: Sequence[TopBar]

    def measured(
        self, legs: Sequence[Leg], mains: OwnBars, lapped: Sequence[BarPosition], depth: Step | None = None
    ) -> Laps:
        """Return the laps as they are. `depth` is the tails' depth, where the caller has it already."""
        design = self.design
        height = design.spec.beam_height
        steel = BottomSteel(
            design,
            design.bending,
            tails=[Tail(leg.diameter, leg.x + leg.reach, leg.x + leg.run, leg.good_bond) for leg in legs],
            bars=self._long_bars(legs, mains, lapped),
            top_bars=self.top_bars,
            tail_depth=depth or tail_depth(legs, design.terms),
            knife_depth=design.knife_depth(-legs[0].seat.flat_z),
            good_bond=design.materials.good_bond(height, height + max(bar.z for bar in mains.all)),
            assumed=mains.assumed,
        )
        return Laps(legs, mains, lapped, steel)

    def _long_bars(self, legs: Sequence[Leg], mains: OwnBars, lapped: Sequence[BarPosition]) -> list[LongBar]:
        """Return each of the beam's own bars and strands, with its ends and its lap."""
        design = self.design
        runs = [HostRun(bar, 0.0, math.inf) for bar in mains.ours] + list(mains.runs)
        beside_strands = any(run.position.strand for run in runs)
        bars = []
        for run, partner in zip(runs, _partners([run.position for run in runs], legs), strict=True):
            _, z, diameter, strand = run.position
            start = run.start
            end = run.end
            # A row at the other end that has the same diagram checks the bond there, with its own tails.
            if end == math.inf or (run.reaches_other_end(design.length) and design.spec.other_end_has_diagram):
                end = design.far_end
            if not strand:
                start = max(start, design.spec.end_cover)
                end = min(end, design.far_end - design.spec.end_cover)
            lap = None
            if beside_strands or (run.position in lapped and run.is_in_end_zone):
                leg = legs[partner.index]
                lap = leg.anchored - max(leg.x + leg.run - run.end, 0)
            bars.append(LongBar(diameter, -z, start, end, strand, partner.addition, lap))
        return bars

    def lap(self, legs: Sequence[Leg], mains: OwnBars) -> Laps:
        """Return the laps with tails that are long enough. A bar that ends within them is left out, if others stay."""
        if any(bar.strand for bar in mains.all):
            return self._beside_strands(legs, mains)
        bars = mains.all
        while True:
            laps = self._beside_bars(legs, mains, bars)
            reaching = [bar for bar in bars if mains.reaches(bar, laps.steel.lap_end)]
            if not reaching or reaching == bars:
                return self._with_bond_at_the_bends(laps)
            bars = reaching

    def _with_bond_at_the_bends(self, laps: Laps) -> Laps:
        """Lengthen the tails while that helps near their bends, where the bars beside them take little yet."""
        while laps.used_along_tails > 1:
            longer = self.measured(_longer(laps.legs, LAP_STEP), laps.mains, laps.lapped)
            if round(longer.used_along_tails, 3) >= round(laps.used_along_tails, 3):
                break
            if laps.steel.along_tails.governing.value >= laps.steel.lap_end or not lap_check(longer.steel).ok:
                break
            laps = longer
        return laps

    def _beside_bars(self, legs: Sequence[Leg], mains: OwnBars, bars: Sequence[BarPosition]) -> Laps:
        """The tails run on for the nearest of the `bars`, and for others only while the tension needs them."""
        rings = _rings(bars, legs)
        tried: list[Laps] = []
        for lapped in rings:
            laps = self._long_enough(legs, mains, lapped)
            tried.append(laps)
            if self._takes_front_force(laps) and passes(laps.used_along_tails):
                break
        best = min(tried, key=lambda laps: (not self._takes_front_force(laps), laps.used_along_tails))
        # Tails of that length may happen to be long enough for more bars.
        wider_rings = rings[tried.index(best) + 1 :]
        for lapped in reversed(wider_rings):
            more = self.measured(best.legs, mains, lapped)
            if lap_check(more.steel).ok and more.used_along_tails < best.used_along_tails:
                return more
        return best

    def _takes_front_force(self, laps: Laps) -> bool:
        """Say whether the lapped bars can take R_VO, which is the least that they ever have to."""
        return passes(self.design.forces.front_steel.value / laps.steel.lapped_area.value)

    def _beside_strands(self, legs: Sequence[Leg], mains: OwnBars) -> Laps:
        """Return the shortest tails that carry the tension until the strands do, or else those that come nearest."""
        furthest = min(LONGEST_TAIL, self.design.bending.middle)
        tried = []
        for extra in range(0, LONGEST_TAIL, LAP_STEP):
            laps = self.measured(_longer(legs, extra), mains, mains.all)
            tried.append(laps)
            if laps.steel.steel_utilisation <= 1 or laps.steel.lap_end + LAP_STEP > furthest:
                break
            if laps.steel.governing_stretch.governing.value + LAP_STEP > furthest > laps.steel.friction_end:
                break  # no tail reaches the place where the steel falls short
        return min(tried, key=lambda laps: max(round(laps.steel.steel_utilisation, 3), 1))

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


def _longer(legs: Sequence[Leg], extra: float) -> list[Leg]:
    return [replace(leg, run=leg.run + extra, anchored=leg.anchored + extra) for leg in legs]


def _rings(bars: Sequence[BarPosition], legs: Sequence[Leg]) -> list[list[BarPosition]]:
    """Return ever larger sets of the `bars`: first those that add least to a lap, and last all of them."""
    additions = {bar: partner.addition for bar, partner in zip(bars, _partners(bars, legs), strict=True)}
    rings = []
    for limit in sorted(set(additions.values())):
        rings.append([bar for bar, addition in additions.items() if addition <= limit])
    return rings
