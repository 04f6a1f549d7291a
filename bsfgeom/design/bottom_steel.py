"""The tension in the beam's bottom steel where the saddles' tails end, and the main bars that take it over."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.terms import Terms
from bsfgeom.design.working import Along, length, steel_area, work, work_along, worst
from bsfgeom.ec2 import bond
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Check, Condition, Step, passes

SOURCE = "EN 1992-1-1 6.2.3(7), Memo 526 2.4"
LONGEST_SPAN = 60_000
LARGE_BAR = 32  # 8.8(1): thicker bars have rules of their own
OWN_RULE = (
    "The bottom steel is checked for T = M/z + V/2, and at least R_VO, where the longest P3 tail ends, with z = 0.9 d "
    "to the tails or to the main bars, whichever lie higher. A main bar counts only where the lap is long enough for "
    "its own clear distance to a tail. The friction R_H is not part of T."
)


@dataclass(frozen=True)
class MainBar:
    """One bottom bar beside the tail that is nearest to it, as measured on the model."""

    diameter: float
    depth: float
    addition: float  # to the lap, for the clear distance between the two
    lap: float


@dataclass(frozen=True)
class BottomSteel:
    """Main bars, all of which are taken as lapped."""

    design: BeamEndDesign
    bars: Sequence[MainBar]
    lap_end: float
    tail_depth: Step
    good_bond: bool
    assumed: bool

    @property
    def terms(self) -> Terms:
        return self.design.terms

    @cached_property
    def area(self) -> Step:
        return steel_area("A_s_main", sorted((bar.diameter for bar in self.bars), reverse=True), 1)

    @cached_property
    def capacity(self) -> Step:
        note = f"the lapped {self.terms.main_bar}s"
        return work("T_Rd", "N", "A_s_main * f_yd", self.area, self.design.materials.f_yd, note=note)

    @cached_property
    def _arm(self) -> Step:
        centroid = sum(bar.depth * bar_area(bar.diameter) for bar in self.bars) / self.area.value
        mains = length(
            "d_main", centroid, f"{self.terms.beam_top} to the centroid of the lapped {self.terms.main_bar}s"
        )
        return work("z", "mm", "0.9 * min(d, d_main)", self.tail_depth, mains)

    def forces_at(self, x: Along, span: float | None, at: str = "lap") -> tuple[Along, Along]:
        """The moment and the tension at `x` from the end face, whose symbol is x_ and `at`."""
        forces, lever, z = self.design.forces, self.design.lever, self._arm
        load, front, (x_, m_, v_, t_) = forces.load, forces.front, (f"{letter}_{at}" for letter in "xMVT")
        if self.design.overhang:
            long = length("L_c", self.design.overhang, "end face to the cantilever's root")
            moment = work_along(
                x, m_, "Nmm", f"F_V * ({lever.symbol} + min({x_}, L_c))", load, lever, long, note="", **{x_: x}
            )
            greatest = work("M_max", "Nmm", f"F_V * ({lever.symbol} + L_c)", load, lever, long)
            formula = f"max(min({m_} / z + F_V / 2, M_max / z), {front.symbol})"
            return moment, work_along(x, t_, "N", formula, z, load, greatest, front, note="", **{m_: moment})
        if not span:
            moment = work_along(x, m_, "Nmm", f"F_V * ({lever.symbol} + {x_})", load, lever, note="", **{x_: x})
            formula = f"max({m_} / z + F_V / 2, {front.symbol})"
            note = f"no {self.terms.span_key} is given, so the shear stays F_V"
            return moment, work_along(x, t_, "N", formula, z, load, front, note=note, **{m_: moment})
        whole, note = length("L", span, "span, uniformly loaded"), "from the point of support"
        s = work_along(x, "s", "mm", f"min({lever.symbol} + {x_}, L / 2)", lever, whole, note=note, **{x_: x})
        terms, share, heavier = [load, whole], "s", load
        if self.design.spec.other_load > self.design.spec.load:
            heavier = Step("F_far", self.design.spec.other_load * 1e3, "N", "at the beam's other end")
            note = "what is left at this end of a load that grows evenly towards the other, which is our rule"
            terms.append(work("k_w", "", "max(2 - F_far / F_V, 0)", heavier, load, note=note))
            share = "k_w * s"
        moment = work_along(x, m_, "Nmm", f"F_V * s * (1 - {share} / L)", *terms, s=s)
        shear = work_along(x, v_, "N", f"F_V * (1 - 2 * {share} / L)", *terms, s=s)
        greatest = work("M_max", "Nmm", f"{heavier.symbol} * L / 4", heavier, whole)
        formula = f"max(min({m_} / z + {v_} / 2, M_max / z), {front.symbol})"
        return moment, work_along(x, t_, "N", formula, z, greatest, front, note="", **{m_: moment, v_: shear})

    def _forces(self, span: float | None) -> tuple[Step, Step]:
        return self.forces_at(length("x_lap", self.lap_end, "end face to the far end of the lap"), span)

    @cached_property
    def _at_lap_end(self) -> tuple[Step, Step]:
        return self._forces(self.design.spec.span)

    @property
    def tension(self) -> Step:
        return self._at_lap_end[1]

    @property
    def used(self) -> float:
        return self.tension.value / self.capacity.value

    @cached_property
    def lap(self) -> Step:
        """Before any addition. Bars that we assumed are taken as fully used."""
        m = self.design.materials
        stress = m.f_yd
        if not self.assumed:
            stress = work("sigma_sd", "MPa", "min(T_lap / A_s_main, f_yd)", self.tension, self.area, m.f_yd)
        thickest = length("phi", self._thickest, f"thickest {self.terms.main_bar}")
        return m.lap(thickest, stress, self.good_bond)

    def lap_check(self) -> Check:
        main_bar = self.terms.main_bar
        name = self.terms.name(f"{main_bar} lap")
        check_id = self.terms.id(f"{main_bar.id}_lap")

        def check(addition: float, lap: float) -> Check:
            needed = self.lap
            if addition:
                gap = length("s_lap", addition, f"clear distance from a {main_bar} to the nearest tail, 8.7.2(3)")
                needed = work("l_0_s", "mm", "l_0 + s_lap", needed, gap)
            has = length("l_prov", lap, f"that tail beside the {main_bar}s, past its bend")
            source = bond.lap_length.source
            return Check(name, source, "standard", "detailing", needed, has, "Use thinner bars.", id=check_id)

        return worst(check(*pair) for pair in dict.fromkeys((bar.addition, bar.lap) for bar in self.bars))

    @cached_property
    def longest_span(self) -> int:
        """Uniformly loaded, and in whole 100 mm. The tension grows with the span."""
        low, high = 0, LONGEST_SPAN // 100
        while low < high:
            middle = (low + high + 1) // 2
            holds = self._forces(100 * middle)[1].value <= self.capacity.value
            low, high = (middle, high) if holds else (low, middle - 1)
        return 100 * low

    def values(self) -> list[Step]:
        moment, tension = self._at_lap_end
        plain = work("S_lap", "N", "M_lap / (0.9 * d)", moment, self.tail_depth, note="M/z alone, without the shift")
        return [self.tail_depth, moment, plain, tension]

    @property
    def _is_bound(self) -> bool:
        return not (self.design.spec.span or self.design.overhang)

    @property
    def _left_to_designer(self) -> bool:
        """Without a span the tension is only a bound, so assumed bars that miss it need not be too few."""
        return self.assumed and self._is_bound and not passes(self.used)

    def checks(self) -> list[Check]:
        checks = [self.lap_check(), self.design.main_bar_check([bar.diameter for bar in self.bars])]
        if not self._left_to_designer:
            checks.append(self._steel_check(SOURCE, self.tension, self._remedy()))
        return checks + self._large_bar_checks()

    def _steel_check(self, source: str, tension: Step, remedy: str) -> Check:
        name = self.terms.name(self.terms.bottom_steel)
        check_id = self.terms.id(self.terms.bottom_steel.id)
        return Check(name, source, "ours", "strength", tension, self.capacity, remedy, id=check_id)

    def _remedy(self) -> str:
        terms = self.terms
        if self._is_bound:
            remedy = (
                f"With no {terms.span_key}, the shear is taken as Fv all along the lap. "
                f"Give {terms.span_key}, or add to the {terms.main_bar}s."
            )
        elif self.assumed:
            remedy = f"No more {terms.main_bar}s fit beside the {terms.saddle}s."
        else:
            remedy = f"Add to the {terms.main_bar}s."
        if not passes(self.used) and not self.design.cantilever and self.longest_span:
            remedy += f" These suit a uniform span of up to {self.longest_span} mm."
        return remedy

    def _large_bar_checks(self) -> list[Check]:
        spec = self.design.spec
        if self._thickest <= LARGE_BAR or min(spec.beam_width, spec.beam_height) >= 1000:
            return []
        stress = work("sigma_sd", "MPa", "T_lap / A_s_main", self.tension, self.area)
        most = work("sigma_max", "MPa", "0.8 * f_yd", self.design.materials.f_yd)
        remedy = f"Use {self.terms.main_bar}s of at most Ø{LARGE_BAR}."
        name = self.terms.name("lap of large bars")
        check_id = self.terms.id("lap_of_large_bars")
        return [Check(name, "EN 1992-1-1 8.8(4)", "standard", "detailing", stress, most, remedy, id=check_id)]

    @property
    def _thickest(self) -> float:
        return max((bar.diameter for bar in self.bars), default=0)

    def _compression(self) -> list[Condition]:
        """z = 0.9 d leaves the concrete a block 0.2 d deep. Top steel has to take what that cannot."""
        m, moment, z = self.design.materials, self._at_lap_end[0], self._arm
        formula = "M_lap / z - min(1, 1 - (f_ck - 50) / 200) * f_cd * W * 0.2 * z / 0.9"
        rest = work("F_sc", "N", formula, moment, z, m.f_ck, m.f_cd, self.design.width)
        if rest.value <= 0:
            return []
        terms = self.terms
        text = (
            f"The lever arm of {z} needs {terms.top_steel} for {rest} of compression where the lap ends, under "
            f"{moment}. With less, the {terms.beam}'s designer has to add {terms.bottom_steel} for a shorter arm."
        )
        return [Condition(terms.name(terms.top_steel), text, rest, terms.member, id=terms.id(terms.top_steel.id))]

    def _assumed_bars(self) -> Condition:
        """Return the tension that the beam's real main bars have to take, where we have only assumed them."""
        terms = self.terms
        steel = terms.bottom_steel
        drawn = BarSet.of(bar.diameter for bar in self.bars)
        text = f"The {terms.beam}'s {steel} has to take {self.tension} at {self.lap_end:.0f} mm from the end face. "
        if not self._left_to_designer:
            text += (
                f"The {terms.main_bar}s are assumed, and not scheduled: {drawn} take it, in the places that are drawn."
            )
            return Condition(terms.name(steel), text, self.tension, terms.member, id=terms.id(f"real_{steel.id}"))
        suits = "" if self.design.cantilever else f", which suits a uniform span of up to {self.longest_span} mm"
        text += (
            f"The assumed {terms.main_bar}s ({drawn}) fall short, and no more fit beside the {terms.saddle}s: they "
            f"take {self.capacity}{suits}. Give {terms.span_key} to settle it."
        )
        return Condition(terms.name(f"more {steel}"), text, self.tension, terms.member, id=terms.id(f"more_{steel.id}"))

    def conditions(self) -> list[Condition]:
        found = [self._assumed_bars()] if self.assumed else []
        found += self._compression()
        if self._thickest > LARGE_BAR:
            terms = self.terms
            text = f"Bars of {self._thickest:g} mm need the confining and surface steel of EN 1992-1-1 8.8."
            thickest = length("phi", self._thickest, "")
            found.append(Condition(terms.name("large bars"), text, thickest, terms.member, id=terms.id("large_bars")))
        return found
