"""The main bars that we assume where none are given. They have to be able to be the real ones.

So they are of one diameter, evenly spaced in each layer, and as few as carry the beam.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from bsfgeom.design.beam_end import P5_ABOVE, BeamEndDesign
from bsfgeom.design.bonded_steel import LongBar, Tail
from bsfgeom.design.bottom_steel import BottomSteel
from bsfgeom.design.compression_zone import TopBar
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.places import in_layers
from bsfgeom.detailing.beam.top_bars import in_compression, top_bars
from bsfgeom.detailing.routing.cage import MOST_LAYERS, BarPosition, Cage
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import passes
from bsfgeom.model.site import Site

DIAMETERS = (16, 20, 25, 32)
LONG_LAPS = 32  # bars this thick are assumed only where thinner ones would need another layer
EASY_PITCH = 90  # leaves room for a tail between two bars
WIDEST_PITCH = 250
MOST_STEEL = 0.04  # of the section, 9.2.1.1(3)
DEEPEST_BLOCK = 0.5  # of d. Steel that a deeper stress block would have to balance is of no use
LAYERS_UNDER_U_BARS = 2
MOST_SETS = 6
MOST_ALIKE = 2  # of the strongest sets
LIKELY_BEND_END = 300  # from the end face to the start of the tails


@dataclass(frozen=True)
class Pattern:
    """Bars of one diameter, with the same number in each layer but the last."""

    diameter: int
    in_a_layer: int
    count: int

    @property
    def layers(self) -> int:
        return math.ceil(self.count / self.in_a_layer)

    @property
    def area(self) -> float:
        return self.count * bar_area(self.diameter)


@dataclass(frozen=True)
class AssumedBars:
    """Chooses sets of bars before any saddle is laid, by an estimate. The layout's own check decides."""

    design: BeamEndDesign
    cage: Cage
    site: Site

    @cached_property
    def sufficient(self) -> list[list[BarPosition]]:
        """A few sets that are likely to carry the beam, the simplest first."""
        return list(islice(self._likely_to_suffice(), MOST_SETS))

    @cached_property
    def strongest(self) -> list[list[BarPosition]]:
        """Sets that take R_VO, from the greatest moment down. None is stronger than those that should suffice.

        Of those that fill several layers alike, all but the strongest few come last, so that a search soon finds room.
        """
        front_steel = self.design.forces.front_steel.value
        most = max(map(self._moment, self.sufficient), default=math.inf)
        alike: dict[tuple[int, bool], list[list[BarPosition]]] = defaultdict(list)
        for pattern in self._patterns:
            if passes(front_steel / pattern.area) and (bars := self._laid(pattern)) and self._moment(bars) <= most:
                alike[pattern.layers, self._is_crowded(pattern)].append(bars)
        first = []
        last = []
        for (layers, _), sets in alike.items():
            sets.sort(key=self._moment, reverse=True)
            few = MOST_ALIKE if layers > 1 else len(sets)
            first += sets[:few]
            last += sets[few:]
        return [*sorted(first, key=self._moment, reverse=True), *sorted(last, key=self._moment, reverse=True)]

    def _likely_to_suffice(self) -> Iterator[list[BarPosition]]:
        least_area = dict.fromkeys(self._diameters, self.design.forces.front_steel.value)
        for pattern in sorted(self._patterns, key=self._simplicity):
            if not passes(least_area[pattern.diameter] / pattern.area) or not (bars := self._laid(pattern)):
                continue
            steel = self._estimate(bars)
            if passes(steel.utilisation):
                yield bars
            elif not passes(steel.compression_utilisation) and pattern.layers == 1:
                least_area[pattern.diameter] = math.inf
            elif pattern.layers == 1:  # no other set of these bars lies lower, or needs less
                least_area[pattern.diameter] = steel.greatest_tension / self.design.materials.f_yd.value

    @cached_property
    def _top_bars(self) -> list[TopBar]:
        tops = top_bars(self.design, self.cage, self.site)
        return in_compression(tops, self.design) if tops else []

    @cached_property
    def _diameters(self) -> list[int]:
        """Those that have enough cover for their bond."""
        cage = self.cage
        covered = [each for each in DIAMETERS if cage.materials.least_cover(each) <= cage.cover + cage.link]
        return covered or [12]

    @cached_property
    def _patterns(self) -> list[Pattern]:
        cage = self.cage
        has_u_bars = cage.height > P5_ABOVE or self.design.spec.p5
        most_layers = LAYERS_UNDER_U_BARS if has_u_bars else MOST_LAYERS
        patterns = []
        for diameter in self._diameters:
            fewest = max(math.ceil(self._across(diameter) / WIDEST_PITCH), 1) + 1
            most = int(self._across(diameter) / (diameter + cage.materials.clear_spacing(diameter))) + 1
            for in_a_layer in range(fewest, most + 1):
                # A last layer has a bar in each corner, or is full, so that its bars stand over those below.
                counts = [in_a_layer]
                for full_layers in range(1, most_layers):
                    counts += [full_layers * in_a_layer + last for last in sorted({2, in_a_layer})]
                patterns += [Pattern(diameter, in_a_layer, count) for count in counts]
        return [pattern for pattern in patterns if pattern.area <= self._most_area]

    @cached_property
    def _most_area(self) -> float:
        cage = self.cage
        materials = cage.materials
        in_concrete = DEEPEST_BLOCK * -cage.bottom * cage.width * materials.f_cd.value / materials.f_yd.value
        in_top_bars = sum(bar_area(bar.diameter) for bar in self._top_bars)
        return min(MOST_STEEL * cage.width * cage.height, in_concrete + in_top_bars)

    def _across(self, diameter: int) -> float:
        """Return the distance between the centres of the two corner bars."""
        return 2 * (self.cage.side - self.cage.inset(diameter))

    def _is_crowded(self, pattern: Pattern) -> bool:
        return pattern.in_a_layer > 2 and self._across(pattern.diameter) / (pattern.in_a_layer - 1) < EASY_PITCH

    def _simplicity(self, pattern: Pattern) -> tuple[float, ...]:
        """A layer that is crowded counts as one more, since the tails then have to lie over it."""
        is_crowded = self._is_crowded(pattern)
        return pattern.layers + is_crowded, pattern.diameter >= LONG_LAPS, is_crowded, pattern.area

    def _laid(self, pattern: Pattern) -> list[BarPosition] | None:
        return in_layers((pattern.diameter,) * pattern.count, pattern.in_a_layer, self.cage, top=False)

    def _moment(self, bars: Sequence[BarPosition]) -> float:
        """Return roughly what the bars carry in bending."""
        materials = self.cage.materials
        force = sum(bar_area(bar.diameter) for bar in bars) * materials.f_yd.value
        block = force / (self.cage.width * materials.f_cd.value)
        return force * (_depth(bars) - block / 2)

    def _estimate(self, bars: Sequence[BarPosition]) -> BottomSteel:
        """Return the steel as it would be, if all the bars were lapped with tails at their own level."""
        design = self.design
        materials = design.materials
        diameter = bars[0].diameter
        good_bond = materials.good_bond(self.cage.height, self.cage.height + bars[-1].z)
        lap = materials.lap(diameter, materials.f_yd.value, good_bond)
        lap_end = LIKELY_BEND_END + lap
        long_bars = [LongBar(diameter, -bar.z, 0.0, design.far_end, lap=lap) for bar in bars]
        tails = [Tail(diameter, lap_end, lap_end, good_bond)]
        knife_depth = design.unit.unit_depth + design.unit.knife_height
        depth = length("d", _depth(bars), "")
        return BottomSteel(
            design, design.bending, tails, long_bars, self._top_bars, depth, knife_depth, good_bond, assumed=True
        )


def _depth(bars: Sequence[BarPosition]) -> float:
    return -sum(bar.z for bar in bars) / len(bars)
