"""Bars that wrap a half-round, saddles and hangers alike: stress, bends, anchorage and laps."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from bsfgeom.design.materials import Materials
from bsfgeom.design.terms import BEAM_END, Terms
from bsfgeom.design.working import length, steel_area, work, work_like, worst
from bsfgeom.ec2 import bond
from bsfgeom.ec2.rule import Q
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Check, Condition, Step, passes

MOST_SPLAY = 30.0  # degrees. Beyond it the legs no longer hang the load but tie it
_LEG_FORCE = "sigma_sd * pi * phi**2 / 4"
# Each rung has more steel than the last and no thinner bars, so more load never takes less.
_SMALL_BLOCK = ((2, 10), (2, 12), (2, 16), (3, 16), (4, 16), (5, 16))
_LARGE_BLOCK = ((2, 10), (2, 12), (2, 16), (2, 20), (2, 25), (3, 25), (4, 25), (5, 25))
_OFF_THE_LADDER = ((3, 10), (3, 12), (4, 12), (3, 16), (4, 16), (3, 20), (4, 20), (5, 20), (1, 10), (1, 12), (1, 16))


def bar_sets(required: float, block_diameter: float) -> Iterator[tuple[int, ...]]:
    """Sets with enough steel that can be bent round the block, the preferred first."""
    ladder = _LARGE_BLOCK if block_diameter >= bond.least_mandrel(25) else _SMALL_BLOCK
    for count, diameter in dict.fromkeys(ladder + _OFF_THE_LADDER):
        if bond.least_mandrel(diameter) <= block_diameter and passes(required / (2 * count * bar_area(diameter))):
            yield (diameter,) * count


@dataclass(frozen=True)
class BendFacts:
    """A bend in the concrete, as measured on the model."""

    mandrel: float
    a_b: float
    anchored: float  # anchorage length that lies before the bend, and has taken its part of the force
    a_b_square: float  # a_b, where it is measured square to the plane of the bend


@dataclass(frozen=True)
class LegFacts:
    """One bar, as measured on the model."""

    mark: str
    diameter: float
    splay: float  # degrees
    good_bond: bool
    length: float  # of its lap or its anchorage
    bends: tuple[BendFacts, ...]  # those to which Eq. 8.1 applies
    lap_gap: float = 0.0  # clear distance to the bar that it laps with


@dataclass(frozen=True)
class _KnownFigures:
    """What a search asks a group for again and again. A leg is known by its diameter, its splay and its bond."""

    stresses: dict[float, float] = field(default_factory=dict)  # by splay
    anchorages: dict[tuple[float, float, bool], float] = field(default_factory=dict)
    laps: dict[tuple[float, float, bool], float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Group:
    """The bars on one half-round. They share its force in proportion to their areas."""

    name: str  # "front saddle"
    source: str
    required: Step
    diameters: tuple[int, ...]
    materials: Materials
    id: str = field(kw_only=True)  # starts the ids of its checks: "front_saddle"
    terms: Terms = field(default=BEAM_END, kw_only=True)

    @cached_property
    def _known(self) -> _KnownFigures:
        return _KnownFigures()

    @cached_property
    def area(self) -> Step:
        return steel_area("A_s", self.diameters, 2)

    def stress(self, theta: Q) -> Q:
        """In a leg that splays by `theta` degrees."""
        if isinstance(theta, Step):
            return self._stress(theta)
        if theta not in self._known.stresses:
            self._known.stresses[theta] = self._stress(theta)
        return self._known.stresses[theta]

    def _stress(self, theta: Q) -> Q:
        formula = f"{self.required.symbol} * f_yd / (A_s * cos(theta))"
        terms = {self.required.symbol: self.required, "f_yd": self.materials.f_yd, "A_s": self.area}
        return work_like(theta, "sigma_sd", "MPa", formula, **terms, theta=theta)

    @cached_property
    def most_splay(self) -> float:
        return min(MOST_SPLAY, math.degrees(math.acos(min(1.0, self.stress(0.0) / self.materials.f_yd.value))))

    def force(self, phi: Q, theta: Q) -> Q:
        return work_like(phi, "F_bt", "N", _LEG_FORCE, sigma_sd=self.stress(theta), phi=phi)

    def anchorage(self, phi: Q, theta: Q, good: bool) -> Q:
        if isinstance(phi, Step):
            return self.materials.anchorage(phi, self.stress(theta), good)
        leg = (phi, theta, good)
        if leg not in self._known.anchorages:
            self._known.anchorages[leg] = self.materials.anchorage(phi, self.stress(theta), good)
        return self._known.anchorages[leg]

    def lap(self, diameter: float, splay: float, good: bool, gap: float, least: float) -> float:
        leg = (diameter, splay, good)
        if leg not in self._known.laps:
            self._known.laps[leg] = self.materials.lap(diameter, self.stress(splay), good)
        return max(self._known.laps[leg], least) + bond.lap_addition(gap, diameter)

    def mandrel(self, force: Q, phi: Q, a_b: Q) -> Q:
        rule = bond.mandrel_for_concrete
        return rule.like(force, "phi_m_min", F_bt=force, a_b=a_b, phi=phi, f_cd=self.materials.f_cd_bend)

    def least_a_b(self, force: float, diameter: float, mandrel: float) -> float:
        return bond.spacing_for_mandrel(force, mandrel, diameter, self.materials.f_cd_bend.value)

    def steel_check(self) -> Check:
        remedy = "Use more or thicker bars."
        name = f"{self.name} steel"
        return Check(name, self.source, "maker", "strength", self.required, self.area, remedy, id=f"{self.id}_steel")

    def block_check(self, block_diameter: float) -> Check:
        thickest = max(self.diameters)
        needed = length("phi_m_min", bond.least_mandrel(thickest), f"for Ø{thickest}")
        has = length("D", block_diameter, "the half-round")
        name, remedy = f"{self.name} bend on the half-round", "Use thinner bars."
        check_id = f"{self.id}_bend_on_the_half_round"
        return Check(name, "EN 1992-1-1 Table 8.1N", "standard", "detailing", needed, has, remedy, id=check_id)

    def splay_check(self, legs: Sequence[LegFacts]) -> Check:
        stress = self.stress(_theta(max(legs, key=lambda leg: leg.splay)))
        name = f"{self.name} leg stress"
        source = "equilibrium of a splayed leg"
        remedy = f"Use more steel, or a wider or higher {self.terms.beam}."
        return Check(name, source, "ours", "strength", stress, self.materials.f_yd, remedy, id=f"{self.id}_leg_stress")

    def bend_checks(self, legs: Sequence[LegFacts]) -> list[Check]:
        checks = [self._bend_check(leg, bend) for leg in legs for bend in leg.bends]
        return [worst(checks)] if checks else []

    def bend_departures(self, legs: Sequence[LegFacts], member: str) -> list[Condition]:
        """Return the departure, where Eq. 8.1 is met as we read a_b, and not as the standard words it."""
        checks = [self._bend_check(leg, replace(bend, a_b=bend.a_b_square)) for leg in legs for bend in leg.bends]
        if not checks or worst(checks).ok:
            return []
        literal = worst(checks)
        text = (
            f"The {self.name}s meet EN 1992-1-1 Eq. 8.1 with a_b measured in space to the nearest leg. Measured square "
            f"to the plane of the bend, a_b asks a mandrel of {literal.demand}, and they have {literal.capacity}."
        )
        name = f"{self.name} bend spacing"
        return [Condition(name, text, literal.demand, member, id=f"{self.id}_bend_spacing", kind="departure")]

    def _bend_check(self, leg: LegFacts, bend: BendFacts) -> Check:
        phi = _phi(leg)
        if bend.anchored:
            stress = self.stress(_theta(leg))
            before = length("l_1", bend.anchored, "anchorage before this bend")
            whole = self.materials.anchorage(phi, stress, leg.good_bond)
            force = force_left(stress, phi, before, whole)
        else:
            force = self.force(phi, _theta(leg))
        a_b = length("a_b", bend.a_b, "half the way in space to the nearest leg, or the way to the face, at mid-bend")
        needed, rule = self.mandrel(force, phi, a_b), bond.mandrel_for_concrete
        has = length("phi_m", bend.mandrel, f"mandrel of {leg.mark}")
        remedy = "The bend needs a larger radius, and the height for it."
        return Check(f"{self.name} bend", rule.source, "ours", "detailing", needed, has, remedy, id=f"{self.id}_bend")

    def anchorage_check(self, legs: Sequence[LegFacts], counted_from: str) -> Check:
        return worst(
            Check(
                f"{self.name} anchorage",
                "EN 1992-1-1 8.4.4",
                "standard",
                "detailing",
                self.anchorage(_phi(leg), _theta(leg), leg.good_bond),
                length("l_prov", leg.length, f"{leg.mark}, from {counted_from}"),
                "Use more steel, so that each bar carries less.",
                id=f"{self.id}_anchorage",
            )
            for leg in legs
        )

    def lap_check(self, legs: Sequence[LegFacts]) -> Check:
        main_bar = self.terms.main_bar

        def check(leg: LegFacts) -> Check:
            needed = self.materials.lap(_phi(leg), self.stress(_theta(leg)), leg.good_bond)
            if addition := bond.lap_addition(leg.lap_gap, leg.diameter):
                gap = length("s_lap", addition, f"clear distance from the tail to the nearest {main_bar}, 8.7.2(3)")
                needed = work("l_0_s", "mm", "l_0 + s_lap", needed, gap)
            has = length("l_prov", leg.length, f"{leg.mark} beside the {main_bar}s, past its bend")
            name, source = f"{self.name} lap", bond.lap_length.source
            return Check(name, source, "standard", "detailing", needed, has, "Use thinner bars.", id=f"{self.id}_lap")

        return worst(map(check, legs))


def force_left(stress: Q, phi: Q, before: Q, whole: Q) -> Q:
    """In a leg, once `before` of its `whole` anchorage length has taken its part."""
    formula = f"{_LEG_FORCE} * max(1 - l_1 / l_bd, 0)"
    return work_like(phi, "F_bt", "N", formula, sigma_sd=stress, phi=phi, l_1=before, l_bd=whole)


def _theta(leg: LegFacts) -> Step:
    return Step("theta", leg.splay, "deg", f"splay of the legs of {leg.mark}")


def _phi(leg: LegFacts) -> Step:
    return length("phi", leg.diameter, leg.mark)
