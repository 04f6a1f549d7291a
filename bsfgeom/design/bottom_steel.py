"""The beam's bottom steel, followed from the saddles' bends to the greatest moment, or further."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.bending import Bending
from bsfgeom.design.bonded_steel import BondedSteel, LongBar, Tail
from bsfgeom.design.compression_zone import CompressionZone, LeverArm, TopBar
from bsfgeom.design.strands import Prestress
from bsfgeom.design.tension import Stretch, Tension
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.model.calculation import Step, passes
from bsfgeom.model.space import Array

ALONG_TAILS_EVERY = 10.0  # mm between the places that are tried, besides each end of a bar and each station
BEYOND_TAILS_EVERY = 25.0
PAST_THE_PEAK = 200.0  # mm. A bar that ends within this of the greatest moment counts as ending before it
PAST_A_JUMP = 0.01  # mm
TRIED_LENGTHS = range(1000, 60_001, 100)  # for the greatest span
OWN_RULE = (
    "The bottom steel takes T = M/z + V/2, at most M_max/z, at every place as far as the greatest moment, and to the "
    "other end zone where steel ends early or a diagram loads that end. Friction adds to T until 0.9 d beyond the "
    "tails, and along the tails T is at least R_VO. z is that of the stress block, and at most 0.9 d; along the "
    "tails, d is to the tails or the beam's own steel, whichever lie higher. Tails and bars take what their bond "
    "gives from both of their ends, with α6 = 1.5. A main bar counts along the tails only where the lap is long "
    "enough for its own clear distance to a tail."
)


@dataclass(frozen=True)
class BottomSteel:
    """The front saddles' tails and the beam's own steel, under the forces of `bending`."""

    design: BeamEndDesign
    bending: Bending
    tails: Sequence[Tail]
    bars: Sequence[LongBar]
    top_bars: Sequence[TopBar]  # those that may be counted on in compression
    tail_depth: Step
    knife_depth: float  # from the beam's top to the knife's underside
    good_bond: bool
    assumed: bool

    @cached_property
    def lap_end(self) -> float:
        return max(tail.end for tail in self.tails)

    @cached_property
    def lapped(self) -> list[LongBar]:
        """The bars and strands that count along the tails."""
        return [bar for bar in self.bars if bar.lap is not None]

    @cached_property
    def is_pretensioned(self) -> bool:
        return any(bar.strand for bar in self.bars)

    @cached_property
    def prestress(self) -> Prestress:
        return Prestress(self.design.spec, self.design.materials, self.good_bond)

    @property
    def utilisation(self) -> float:
        """The greatest, of the steel anywhere and of the compression zone."""
        own = max(self.steel_utilisation, self.compression_utilisation)
        return max(own, self.if_uniform.utilisation) if self.if_uniform else own

    @property
    def steel_utilisation(self) -> float:
        return self.governing_stretch.utilisation

    @property
    def stretches(self) -> list[Stretch]:
        return [self.along_tails, *self.beyond_tails]

    @property
    def governing_stretch(self) -> Stretch:
        return max(self.stretches, key=lambda stretch: stretch.utilisation)

    @property
    def greatest_tension(self) -> float:
        return max(float(stretch.tensions.max()) for stretch in self.stretches)

    @property
    def compression_utilisation(self) -> float:
        return max(moment.value / max(zone.most_moment.value, 1) for zone, moment in self.zones)

    # Along the tails

    @cached_property
    def along_tails(self) -> Stretch:
        steel = self._bonded(self.tails, self.lapped)
        first = max(tail.start for tail in self.tails)
        return Stretch(self._places(first, self.lap_end, ALONG_TAILS_EVERY, steel), self._tension_along_tails, steel)

    @cached_property
    def at_lap_end(self) -> Step:
        return length("x_c", self.lap_end, "end face to the far end of the lap")

    @cached_property
    def lap_tension(self) -> Step:
        return replace(self._tension_along_tails.at(self.at_lap_end), symbol="T_lap")

    @cached_property
    def lapped_area(self) -> Step:
        diameters = sorted((bar.diameter for bar in self.lapped if not bar.strand), reverse=True)
        return steel_area("A_s_main", diameters, 1)

    @cached_property
    def lap(self) -> Step:
        """The lap that the main bars need, before any addition. Bars that we assumed are taken as fully used."""
        materials = self.design.materials
        stress = materials.f_yd
        if not self.assumed:
            formula = "min(T_lap / A_s_main, f_yd)"
            stress = work("sigma_sd", "MPa", formula, self.lap_tension, self.lapped_area, materials.f_yd)
        thickest = length("phi", max(bar.diameter for bar in self.lapped), f"thickest {self.design.terms.main_bar}")
        return materials.lap(thickest, stress, self.good_bond)

    @cached_property
    def _zone_along_tails(self) -> CompressionZone:
        terms = self.design.terms
        kinds = ([bar for bar in self.lapped if bar.strand], [bar for bar in self.lapped if not bar.strand])
        highest = min(_centroid(bars) for bars in kinds if bars)
        steel = f"lapped {terms.main_bar}s"
        if self.is_pretensioned:
            steel = f"strands, or of {terms.main_bar}s that lie higher"
        own = length("d_main", highest, f"{terms.beam_top} to the centroid of the {steel}")
        return self._zone(work("d_s", "mm", "min(d, d_main)", self.tail_depth, own))

    @cached_property
    def _moment_along_tails(self) -> Step:
        greatest = self.bending.greatest_moment
        if greatest and self.bending.peak <= self.lap_end:
            return work("M_z", "Nmm", "M_max", greatest)
        return self._shifted_moment(self.at_lap_end, self._zone_along_tails.depth)

    @cached_property
    def _tension_along_tails(self) -> Tension:
        zone = self._zone_along_tails
        arm = zone.arm(self._moment_along_tails).z
        return self._tension(arm, self._friction(zone, arm), least=self.design.forces.front)

    # Beyond the tails

    @cached_property
    def friction_end(self) -> float:
        """The x up to which the friction is part of the tension. That is a lever arm past the tails, or more."""
        return self.lap_end + 0.9 * max(self.tail_depth.value, *(bar.depth for bar in self.bars))

    @cached_property
    def last(self) -> float:
        """The x up to which the steel is checked."""
        peak = max(self.bending.peak, self.lap_end)
        if peak < math.inf and self.design.spec.midspan == "checked":
            return max(peak, self._far_end_zone) if self._may_fall_short_past_peak else peak
        # Where a bar that has been counted stops short of the other support, the rest have to do without it.
        middle = min(self.bending.middle, (self.design.length or math.inf) / 2)
        furthest = peak if peak < math.inf else middle
        ends = [bar.end for bar in self.bars if bar.start < self.friction_end and bar.end < furthest + PAST_THE_PEAK]
        return max([min(self.friction_end, peak), *ends])

    @property
    def _may_fall_short_past_peak(self) -> bool:
        """Steel that is the same all along cannot. That which ends, or which starts further in, can."""
        return (
            self.bending.tells_far_half
            and not self.is_limited
            and any(bar.end < math.inf or bar.start > self.lap_end for bar in self.bars)
        )

    @property
    def _far_end_zone(self) -> float:
        """The x from which the other support's own design answers for the steel. Its tails are taken as ours."""
        return self.design.far_face - self.lap_end

    @property
    def reaches_greatest_moment(self) -> bool:
        return self.last >= self.bending.peak

    @cached_property
    def beyond_tails(self) -> list[Stretch]:
        """The stretch with friction, and the one past it, as far as the check goes."""
        if self.last <= self.lap_end:
            return []
        steel = self._steel_beyond_tails
        zone = self._zone_beyond_tails
        arm = zone.arm(self._moment_beyond_tails).z
        near = self._places(self.lap_end, min(self.friction_end, self.last), BEYOND_TAILS_EVERY, steel)
        stretches = [Stretch(near, self._tension(arm, self._friction(zone, arm)), steel)]
        if self.last > self.friction_end:
            far = self._places(self.friction_end + PAST_A_JUMP, self.last, BEYOND_TAILS_EVERY, steel)
            stretches.append(Stretch(far, self._tension(arm), steel))
        return stretches

    @cached_property
    def _steel_beyond_tails(self) -> BondedSteel:
        return self._bonded((), self.bars)

    @cached_property
    def _zone_beyond_tails(self) -> CompressionZone:
        steel = self._steel_beyond_tails
        depth = steel.least_depth(self._places(self.lap_end, self.last, BEYOND_TAILS_EVERY, steel))
        note = f"{self.design.terms.beam_top} to the resultant of the steel beyond the tails, where that lies highest"
        return self._zone(length("d_s", depth, note))

    @cached_property
    def _moment_beyond_tails(self) -> Step:
        greatest = self.bending.greatest_moment
        if greatest and self.reaches_greatest_moment:
            return work("M_z", "Nmm", "M_max", greatest)
        last = length("x_c", self.last, "end face to where the check stops")
        return self._shifted_moment(last, self._zone_beyond_tails.depth)

    # The compression zone

    @cached_property
    def zones(self) -> list[tuple[CompressionZone, Step]]:
        """Each compression zone, with the greatest moment on it."""
        zones = [(self._zone_along_tails, self._moment_along_tails)]
        if self.last > self.lap_end:
            zones.append((self._zone_beyond_tails, self._moment_beyond_tails))
        return zones

    @property
    def arms(self) -> list[LeverArm]:
        return [zone.arm(moment) for zone, moment in self.zones]

    def _zone(self, depth: Step) -> CompressionZone:
        return CompressionZone(self.design, self.top_bars, depth, self.prestress if self.is_pretensioned else None)

    def _shifted_moment(self, x: Step, depth: Step) -> Step:
        """Return the moment that the chords take at x: that of the section half an arm further on."""
        moment, shear = self.bending.at(x)
        formula = "M_x + 0.45 * d_s * V_x"
        if greatest := self.bending.greatest_moment:
            return work("M_z", "Nmm", f"min({formula}, M_max)", moment, depth, shear, greatest)
        return work("M_z", "Nmm", formula, moment, depth, shear)

    # The greatest span

    @cached_property
    def longest(self) -> BottomSteel | None:
        """The same steel in the longest beam that it suits, under a uniform load; or in the longest cantilever."""

        def with_length(length: int) -> BottomSteel:
            return replace(self, bending=self.design.bending_up_to(length))

        too_long = bisect_left(TRIED_LENGTHS, True, key=lambda length: not passes(with_length(length).utilisation))
        return with_length(TRIED_LENGTHS[too_long - 1]) if too_long else None

    @cached_property
    def if_uniform(self) -> BottomSteel | None:
        """The same steel under a uniform load, where a model tells the length and nothing tells the moment.

        The load may be worse than that, but a beam that cannot carry this much is not left to its designer.
        """
        design = self.design
        if self.bending.greatest_moment or not design.length or design.spec.midspan != "checked":
            return None
        return replace(self, bending=design.bending_up_to(round(design.length + 2 * design.lever.value)))

    @property
    def is_limited(self) -> bool:
        """Whether it is checked for the greatest length that it suits, and not for one that is given."""
        return self.bending is not self.design.bending

    @cached_property
    def as_checked(self) -> BottomSteel:
        """Itself; or `longest`, where the bars that we assume fall short of a bound that a real beam need not reach."""
        if self.assumed and self.design.may_limit_length and not passes(self.utilisation):
            return self.longest or self
        return self

    def _bonded(self, tails: Sequence[Tail], bars: Sequence[LongBar]) -> BondedSteel:
        return BondedSteel(self.design.materials, self.prestress, tails, bars, self.good_bond)

    def _friction(self, zone: CompressionZone, arm: Step) -> Step:
        knife = length("h_k", self.knife_depth, f"{self.design.terms.beam_top} to the knife's underside")
        formula = "R_H * max(h_k - 0.1 * d_s, 0) / z"
        return work("T_H", "N", formula, self.design.forces.friction, knife, zone.depth, arm, note="from friction")

    def _tension(self, arm: Step, friction: Step | None = None, least: Step | None = None) -> Tension:
        torsion = self.design.torsion
        return Tension(self.bending, arm, friction, torsion.chord_share if torsion else None, least)

    def _places(self, first: float, last: float, every: float, steel: BondedSteel) -> Array:
        particular = [x for x in (*steel.ends, *self.bending.jumps, self.bending.peak) if first < x < last]
        return np.unique(np.concatenate([np.arange(first, last, every), particular, [last]]))


def _centroid(bars: Sequence[LongBar]) -> float:
    return sum(bar.depth * bar.diameter**2 for bar in bars) / sum(bar.diameter**2 for bar in bars)
