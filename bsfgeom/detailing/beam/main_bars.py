"""Place the main bars, and size those that we assume, by filling the room that the saddles' tails leave."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import product

from bsfgeom.detailing.beam.inner_links import InnerLinks
from bsfgeom.detailing.beam.laps import Lapper, Laps, layers, tails_of
from bsfgeom.detailing.beam.own_bars import OwnBars, assumed_diameters
from bsfgeom.detailing.beam.strands import in_bottom_third
from bsfgeom.detailing.routing.cage import BarPosition, Cage, passes_through
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import rib, up_to
from bsfgeom.ec2.bond import lap_addition, lap_spacing
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import passes

MOST_STEEL = 0.04  # of the section, 9.2.1.1(3)
NEAR = 150.0  # bars that lie further from a tail are the last to be added, since they lengthen the lap
LONG_LAPS = 32  # bars this thick are assumed only where they, and no thinner ones, take the tension
RETRY_AT = 0.8  # of the tension that was last found. Bars that are added may yet shorten the lap, and so lower it


def preference(laps: Laps) -> tuple[float, ...]:
    """Return a key by which the best laps sort first.

    Enough steel comes first: then no long laps, the fewest departures, the fewest layers and the thinnest bars.
    Where the steel falls short, bars without long laps come first, and of those the most steel.
    """
    thickest = _thickest(laps)
    long_laps = thickest >= LONG_LAPS
    departures = len(laps.conditions)
    if passes(laps.steel.used):
        return 0, long_laps, departures, layers(laps.lapped), thickest
    return 1, long_laps, -laps.steel.capacity.value, departures


def _thickest(laps: Laps) -> float:
    return max(bar.diameter for bar in laps.lapped)


def _is_ideal(laps: Laps) -> bool:
    """Say whether only thinner bars could be preferred to these."""
    if not passes(laps.steel.used) or _thickest(laps) >= LONG_LAPS:
        return False
    return not laps.conditions and layers(laps.lapped) == 1


def _with_mirror(bar: BarPosition) -> list[BarPosition]:
    """Return the bar and its twin on the other side. A bar on the centre has none."""
    return [bar, bar.mirrored] if bar.u else [bar]


@dataclass
class Filler:
    """Puts main bars round one set of tails. Wherever it takes `roomy`, that keeps 2Ø clear between the laps."""

    lapper: Lapper
    cage: Cage
    legs: Sequence[Leg]
    inner: InnerLinks
    obstacles: Obstacles  # with the saddles among them
    most_layers: int
    _free: dict[BarPosition, bool] = field(default_factory=dict, init=False)

    def best(self, seed: Sequence[BarPosition]) -> Laps | None:
        """Return the best set of assumed bars, or None where not even R_VO can be taken.

        `seed` are the bars that the tails were laid round.
        """
        found = []
        for laps in self._options(seed):
            if laps and self.lapper.takes_front_force(laps):
                found.append(laps)
                if _is_ideal(laps):
                    break
        return min(found, key=preference, default=None)

    def kept(self, mains: OwnBars) -> Laps | None:
        """Return the laps with these bars in these very places, or None where the tails leave no room for them."""
        for bar in mains.ours:
            others = [other for other in mains.ours if other is not bar]
            if bar.u >= 0 and not self._fits(bar, others, roomy=False):
                return None
        return self.lapper.lap(self.legs, mains)

    def given(self, diameters: Sequence[int]) -> Laps | None:
        """Return the laps with these very bars, in the places that assumed ones would take, if they all fit."""
        found = []
        for roomy, pairs_first in product((True, False), repeat=2):
            bars = self._placed(diameters, roomy=roomy, pairs_first=pairs_first)
            if len(bars) == len(diameters):
                found.append(self.lapper.lap(self.legs, OwnBars(tuple(bars))))
        return min(found, key=preference, default=None)

    def _placed(self, diameters: Sequence[int], *, roomy: bool, pairs_first: bool) -> list[BarPosition]:
        """Return as many of these bars as fit. With `pairs_first`, only an odd bar may take the centre."""
        bars: list[BarPosition] = []
        for diameter in dict.fromkeys(diameters):
            missing = diameters.count(diameter)
            for place in self._places(diameter, roomy=roomy):
                pair = _with_mirror(place)
                splits_a_pair = len(pair) == 1 and missing % 2 == 0
                if len(pair) > missing or (pairs_first and splits_a_pair):
                    continue
                if self._fits(place, bars, roomy=roomy):
                    bars += pair
                    missing -= len(pair)
        return bars

    def _options(self, seed: Sequence[BarPosition]) -> Iterator[Laps | None]:
        """Yield a fresh filling with each diameter, then the seed alone, and then the seed with more bars."""
        for diameter in assumed_diameters(self.cage):
            for roomy in (True, False):
                yield self._filled((), diameter, roomy=roomy)
        yield self.lapper.lap(self.legs, OwnBars(seed, assumed=True))
        yield self._filled(seed, round(seed[0].diameter), roomy=False)

    def _filled(self, seed: Sequence[BarPosition], diameter: int, *, roomy: bool) -> Laps | None:
        """Add bars to `seed` until they take the tension or no more fit. None means that the corners stay empty."""
        cage = self.cage
        bars = list(seed)
        places = self._places(diameter, roomy=roomy)
        corner = places[0]
        if not seed and not self._fits(corner, bars, roomy=roomy):
            return None
        least_tension = 0.0  # laps take long to work out, so none is tried for bars that cannot take this
        for place in places:
            if not self._fits(place, bars, roomy=roomy):
                continue
            pair = _with_mirror(place)
            area = sum(bar_area(bar.diameter) for bar in bars + pair)
            if area > MOST_STEEL * cage.width * cage.height:
                break
            bars += pair
            if passes(least_tension / (area * cage.materials.f_yd.value)):
                laps = self.lapper.lap(self.legs, OwnBars(tuple(bars), assumed=True))
                if passes(laps.steel.used):
                    return laps
                least_tension = RETRY_AT * laps.steel.tension.value
        return self.lapper.lap(self.legs, OwnBars(tuple(bars), assumed=True))

    def _places(self, diameter: int, *, roomy: bool) -> list[BarPosition]:
        """Return the places on the +u side, the preferred first. The corners of the links lead."""
        cage = self.cage
        tails = [leg.position for leg in self.legs]
        clear = lap_spacing(diameter) if roomy else cage.materials.clear_spacing(diameter)
        pitch = up_to(diameter + clear, 5)
        inset = cage.inset(diameter)
        corner = BarPosition(cage.side - inset, cage.bottom + inset, diameter)
        inner_corners = [place for place in self.inner.corners(diameter, top=False) if place.u > 0]

        levels = [cage.bottom + diameter / 2]
        levels += [corner.z + layer * pitch for layer in range(1, self.most_layers)]
        across = [corner.u, *range(0, int(corner.u), 5)]
        places: list[BarPosition] = []
        for z in levels:
            if in_bottom_third(cage.section, z):
                places += [BarPosition(u, z, diameter) for u in across]

        def rank(place: BarPosition) -> tuple[float, ...]:
            """Prefer a place near a tail, then a low one, then one that adds little to the lap, then an outer one."""
            gap = min(map(place.gap, tails))
            addition = lap_addition(gap, diameter) if roomy or gap > NEAR else 0
            return gap // NEAR, place.z, addition, -place.u

        return [corner, *inner_corners, *sorted(places, key=rank)]

    @cached_property
    def _tails(self) -> list[BarPosition]:
        return tails_of(self.legs)

    def _fits(self, place: BarPosition, bars: Sequence[BarPosition], *, roomy: bool) -> bool:
        """Say whether a bar and its twin can be added to `bars`.

        It may lie against the one tail that it laps with, unless another bar does.
        """
        apart = partial(self.cage.apart, laps=roomy)
        # The bar that was placed last is the likeliest to be in the way.
        if not all(apart(place, bar) for bar in reversed(bars)):
            return False
        if place.u and not apart(place, place.mirrored):
            return False
        close_tails = [tail for tail in self._tails if not apart(place, tail)]
        if len(close_tails) > 1:
            return False
        for tail in close_tails:
            if not all(apart(tail, bar) for bar in bars):
                return False
            if place.gap(tail) < rib(place.diameter) + rib(tail.diameter):
                return False
        if place not in self._free:
            self._free[place] = self._is_free(place)
        return self._free[place]

    def _is_free(self, place: BarPosition) -> bool:
        """Say whether a bar and its twin lie inside the links and clear of the obstacles."""
        if not (self.cage.holds(place) and self.inner.clears(place)):
            return False
        return passes_through(self.obstacles, place) and passes_through(self.obstacles, place.mirrored)
