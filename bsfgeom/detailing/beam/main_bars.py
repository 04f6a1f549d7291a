"""Place the main bars, and size those that we assume, by filling the room that the saddles' tails leave."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import product

from bsfgeom.detailing.beam.inner_links import InnerLinks
from bsfgeom.detailing.beam.laps import Lapper, Laps, layers, tails_of
from bsfgeom.detailing.beam.own_bars import OwnBars, assumed_diameters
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


def preference(laps: Laps) -> tuple[float, ...]:
    """The lowest is best: enough steel, or else the most; then the fewest departures, layers and the thinnest bars."""
    used, thickest = laps.steel.used, max(spot.diameter for spot in laps.lapped)
    if not passes(used):
        return 1 + (thickest >= LONG_LAPS), -laps.steel.capacity.value, len(laps.conditions)
    return 0, thickest >= LONG_LAPS, len(laps.conditions), layers(laps.lapped), thickest


@dataclass
class Filler:
    lapper: Lapper
    cage: Cage
    legs: Sequence[Leg]
    inner: InnerLinks
    room: Obstacles  # with the saddles in it
    most_layers: int
    _free: dict[BarPosition, bool] = field(default_factory=dict)

    @cached_property
    def _tails(self) -> list[BarPosition]:
        return tails_of(self.legs)

    def _places(self, d: int, *, roomy: bool) -> list[BarPosition]:
        """On the +u side, the preferred first. The corners of the links lead."""
        cage, tails = self.cage, [leg.spot for leg in self.legs]
        pitch = up_to(d + (lap_spacing(d) if roomy else cage.materials.clear_spacing(d)), 5)
        corner = BarPosition(cage.side - cage.inset(d), cage.bottom + cage.inset(d), d)
        levels = [cage.bottom + d / 2, *(corner.z + k * pitch for k in range(1, self.most_layers))]
        across = [corner.u, *range(0, int(corner.u), 5)]

        def rank(spot: BarPosition) -> tuple[float, ...]:
            gap = min(map(spot.gap, tails))
            return gap // NEAR, spot.z, lap_addition(gap, d) if roomy or gap > NEAR else 0, -spot.u

        spots = (BarPosition(u, z, d) for z in levels if z < -cage.height * 2 / 3 for u in across)
        return [corner, *(s for s in self.inner.corners(d, top=False) if s.u > 0), *sorted(spots, key=rank)]

    def _fits(self, spot: BarPosition, bars: Sequence[BarPosition], *, roomy: bool) -> bool:
        """It may lie against the one tail that it laps with, unless another bar does."""
        apart, mirrored = partial(self.cage.apart, laps=roomy), BarPosition(-spot.u, spot.z, spot.diameter)
        # The bar that was placed last is the likeliest to be in the way.
        if not all(apart(spot, bar) for bar in reversed(bars)) or (spot.u and not apart(spot, mirrored)):
            return False
        close = [tail for tail in self._tails if not apart(spot, tail)]
        if len(close) > 1 or any(not apart(tail, bar) for tail in close for bar in bars):
            return False
        if any(spot.gap(tail) < rib(spot.diameter) + rib(tail.diameter) for tail in close):
            return False
        if spot not in self._free:
            inside = self.cage.holds(spot) and self.inner.clears(spot)
            self._free[spot] = inside and passes_through(self.room, spot) and passes_through(self.room, mirrored)
        return self._free[spot]

    def _filled(self, seed: Sequence[BarPosition], d: int, *, roomy: bool) -> Laps | None:
        bars, tension = list(seed), 0.0
        corner, *places = self._places(d, roomy=roomy)
        if not seed and not self._fits(corner, bars, roomy=roomy):
            return None
        for spot in [corner, *places]:
            if not self._fits(spot, bars, roomy=roomy):
                continue
            pair = list(dict.fromkeys((spot, BarPosition(-spot.u, spot.z, d))))
            area = sum(bar_area(bar.diameter) for bar in bars + pair)
            if area > MOST_STEEL * self.cage.width * self.cage.height:
                break
            bars += pair
            if passes(tension / (area * self.cage.materials.f_yd.value)):
                laps = self.lapper.lap(self.legs, OwnBars(tuple(bars), assumed=True))
                if passes(laps.steel.used):
                    return laps
                tension = 0.8 * laps.steel.tension.value  # nearer bars may yet shorten the lap
        return self.lapper.lap(self.legs, OwnBars(tuple(bars), assumed=True))

    def _options(self, seed: Sequence[BarPosition]) -> Iterator[Laps | None]:
        for d in assumed_diameters(self.cage):
            for roomy in (True, False):
                yield self._filled((), d, roomy=roomy)
        yield self.lapper.lap(self.legs, OwnBars(seed, assumed=True))
        yield self._filled(seed, round(seed[0].diameter), roomy=False)

    def best(self, seed: Sequence[BarPosition]) -> Laps | None:
        """`seed` are the bars that the tails were laid round. None where not even R_VO can be taken."""
        found = []
        for laps in filter(None, self._options(seed)):
            if passes(self.lapper.design.forces.front.value / laps.steel.capacity.value):
                found.append(laps)
                if preference(laps)[:4] == (0, 0, 0, 1):
                    break
        return min(found, key=preference, default=None)

    def kept(self, mains: OwnBars) -> Laps | None:
        """These bars in these very places, where the tails leave room for them."""
        bars = list(mains.ours)
        fit = (self._fits(spot, [bar for bar in bars if bar is not spot], roomy=False) for spot in bars if spot.u >= 0)
        return self.lapper.lap(self.legs, mains) if all(fit) else None

    def given(self, diameters: Sequence[int]) -> Laps | None:
        """These very bars, in the places that assumed ones would take."""
        found = []
        for roomy, pairs_first in product((True, False), repeat=2):
            bars: list[BarPosition] = []
            for d in dict.fromkeys(diameters):
                left = diameters.count(d)
                for spot in self._places(d, roomy=roomy):
                    pair = list(dict.fromkeys((spot, BarPosition(-spot.u, spot.z, d))))
                    if (
                        len(pair) <= left
                        and (spot.u or left % 2 or not pairs_first)
                        and self._fits(spot, bars, roomy=roomy)
                    ):
                        bars, left = bars + pair, left - len(pair)
            if len(bars) == len(diameters):
                found.append(self.lapper.lap(self.legs, OwnBars(tuple(bars))))
        return min(found, key=preference, default=None)
