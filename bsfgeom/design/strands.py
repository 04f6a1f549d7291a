"""The bottom steel of a pretensioned beam: tails, bars and strands together, at every place along the end zone."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bsfgeom.design.bottom_steel import BottomSteel, MainBar
from bsfgeom.design.materials import Materials
from bsfgeom.design.working import Along, length, steel_area, work, work_along
from bsfgeom.ec2 import prestress as rules
from bsfgeom.ec2.rule import bare
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Check, Condition, Plot, Step
from bsfgeom.model.space import Array
from bsfgeom.model.strands import strand_area

EVERY = 10.0  # mm between the places that are tried, besides each tail's end
SHIFT_STEP = 25  # a strand's distance from the tails is rounded up to this, so that the working stays short
OWN_RULE = (
    "Strands in the bottom third count as bottom steel, with the stress that EN 1992-1-1 8.10.2 lets them take. At "
    "every place along the tails, and with a span on to where the strands are anchored, tails, bars and strands have "
    "to take T together. Tails and bars take what their bond gives, with α6 = 1.5. A bar or strand counts as if it "
    "started further in, by what its distance from the tails would add to a lap. Using 8.10.2 so is our rule."
)
NOT_CHECKED = "Bursting and spalling from the prestress, and the stresses at release."


@dataclass(frozen=True)
class Tail:
    """The two tails of one saddle, as measured on the model."""

    diameter: float
    start: float  # where its bend ends
    end: float
    good_bond: bool


@dataclass(frozen=True)
class Prestress:
    spec: BsfSpec
    materials: Materials
    good_bond: bool

    def _given(self, symbol: str, key: str) -> Step:
        note = key if key in self.spec.given else f"{key}, assumed"
        return Step(symbol, getattr(self.spec, key), "MPa", note)

    @cached_property
    def _eta(self) -> Step:
        return self.materials.bond_stress(0, self.good_bond).terms[0]

    @cached_property
    def final(self) -> Step:
        return self._given("sigma_pm", "strand_final_stress")

    @cached_property
    def strength(self) -> Step:
        proof = self._given("f_p01k", "strand_proof_stress")
        return work("f_pd", "MPa", "f_p01k / gamma_s", proof, self.materials.gamma_s, note="EN 1992-1-1 3.3.6(6)")

    @cached_property
    def bond(self) -> Step:
        return rules.bond_for_anchorage.step("f_bpd", eta_1=self._eta, f_ctd=self.materials.f_ctd)

    @cached_property
    def _release(self) -> dict[str, Step]:
        m, sudden = self.materials, self.spec.release == "sudden"
        tension = rules.mean_tension.step("f_ctm_t", f_ck_t=self._given("f_ck_t", "release_strength"))
        alpha_ct = m.f_ctd.terms[0]
        return {
            "alpha_1": Step("alpha_1", 1.25 if sudden else 1.0, "", f"{self.spec.release} release"),
            "sigma_pm0": self._given("sigma_pm0", "strand_stress"),
            "f_bpt": rules.bond_at_release.step(
                "f_bpt", eta_1=self._eta, alpha_ct=alpha_ct, f_ctm_t=tension, gamma_c=m.gamma_c
            ),
        }

    def terms(self, diameter: float) -> dict[str, Step]:
        """All that a strand's stress rests on, but for its place."""
        phi = length("phi", diameter, "strand")
        transmission = rules.transmission_length.step("l_pt2", phi=phi, **self._release)
        return {"l_pt2": transmission, "phi": phi, "sigma_pm": self.final, "f_bpd": self.bond, "f_pd": self.strength}


@dataclass(frozen=True)
class Pretensioned(BottomSteel):
    strands: Sequence[MainBar]
    tails: Sequence[Tail]
    bars_start: float
    prestress: Prestress

    @cached_property
    def _arm(self) -> Step:
        depths = [
            sum(bar.depth * bar.diameter**2 for bar in bars) / sum(bar.diameter**2 for bar in bars)
            for bars in (self.strands, self.bars)
            if bars
        ]
        note = f"{self.terms.beam_top} to the centroid of the strands, or of {self.terms.main_bar}s that lie higher"
        mains = length("d_main", min(depths), note)
        return work("z", "mm", "0.9 * min(d, d_main)", self.tail_depth, mains)

    @staticmethod
    def _alike(bars: Sequence[MainBar]) -> Counter[tuple[float, float]]:
        return Counter(sorted((bar.diameter, SHIFT_STEP * math.ceil(bar.addition / SHIFT_STEP)) for bar in bars))

    @cached_property
    def _strand_terms(self) -> dict[float, dict[str, Step]]:
        return {diameter: self.prestress.terms(diameter) for diameter, _ in self._alike(self.strands)}

    def _bonded(self, x: Along, name: str, count: int, diameter: float, good: bool, run: str, *terms: Step) -> Along:
        """The force that so many bars can take by the bond along `run`."""
        m, kind = self.design.materials, name.removeprefix("F_")[0]  # t for tails, s for main bars
        area, phi = steel_area(f"A_{kind}", [diameter] * count, 1), length(f"phi_{kind}", diameter, "bar")
        formula = f"A_{kind} * min(f_yd, 4 * f_bd * max({run}, 0) / (alpha_6 * phi_{kind}))"
        return work_along(
            x, name, "N", formula, area, m.f_yd, m.bond_stress(diameter, good), m.alpha_6, phi, *terms, x_c=x
        )

    def _shares(self, x: Along) -> dict[str, dict[str, Along]]:
        """What each group can take, by its symbol, under the name of its kind."""
        shares: dict[str, dict[str, Along]] = {"tails": {}, "bars": {}, "strands": {}}
        for i, tail in enumerate(self.tails, 1):
            end = length("x_t", tail.end, "end face to the end of these tails")
            shares["tails"][f"F_t{i}"] = self._bonded(x, f"F_t{i}", 2, tail.diameter, tail.good_bond, "x_t - x_c", end)
        for i, ((diameter, shift), count) in enumerate(self._alike(self.bars).items(), 1):
            start = length("x_s", self.bars_start + shift, f"where these {self.terms.main_bar}s count from")
            shares["bars"][f"F_s{i}"] = self._bonded(x, f"F_s{i}", count, diameter, self.good_bond, "x_c - x_s", start)
        for i, ((diameter, shift), count) in enumerate(self._alike(self.strands).items(), 1):
            start, rule = length("x_p", shift, "where these strands count from"), rules.strand_stress
            bonded = work_along(x, "x", "mm", "max(x_c - x_p, 0)", start, x_c=x)
            terms = self._strand_terms[diameter].values()
            stress = work_along(x, "sigma_p", "MPa", rule.formula, *terms, note=rule.source, x=bonded)
            area = Step("A_p", count * strand_area(diameter), "mm2", f"{count} strands Ø{diameter:g}")
            shares["strands"][f"F_p{i}"] = work_along(x, f"F_p{i}", "N", "A_p * sigma_p", area, sigma_p=stress)
        return shares

    def _capacity(self, x: Along) -> Along:
        forces = {symbol: force for kind in self._shares(x).values() for symbol, force in kind.items()}
        return work_along(x, "T_Rd", "N", " + ".join(forces), note="tails, bars and strands together", **forces)

    @cached_property
    def _xs(self) -> Array:
        span, last = self.design.spec.span, self.lap_end
        if span:
            terms = self._strand_terms
            anchored = max(
                rules.anchorage_of_strand(**bare(terms[d])) + shift for d, shift in self._alike(self.strands)
            )
            last = max(last, min(anchored, span / 2 - self.design.lever.value))
        first = max(tail.start for tail in self.tails)
        return np.unique([*np.arange(first, last, EVERY), last, *(tail.end for tail in self.tails)])

    @cached_property
    def _used(self) -> Array:
        tension = self.forces_at(self._xs, self.design.spec.span, "c")[1]
        return np.asarray(tension / np.maximum(self._capacity(self._xs), 1))

    @property
    def used(self) -> float:
        return float(self._used.max())

    @cached_property
    def _worst(self) -> Step:
        return length("x_c", float(self._xs[self._used.argmax()]), "end face to where the steel is most used")

    @cached_property
    def capacity(self) -> Step:
        return self._capacity(self._worst)

    def checks(self) -> list[Check]:
        span = self.design.spec.span
        terms = self.terms
        if span:
            remedy = f"Longer tails do not help. Add strands or {terms.main_bars_key}, or give the real prestress."
        else:
            remedy = (
                f"With no {terms.span_key}, the shear is taken as Fv all along the tails. "
                f"Give {terms.span_key}, or add strands or {terms.main_bars_key}."
            )
        _, tension = self.forces_at(self._worst, span, "c")
        return [self._steel_check("EN 1992-1-1 6.2.3(7), 8.10.2", tension, remedy), *self._large_bar_checks()]

    def values(self) -> list[Step]:
        return [*super().values(), self._strand_terms[max(self._strand_terms)]["l_pt2"]]

    def conditions(self) -> list[Condition]:
        spec, final = self.design.spec, self.prestress.final
        text = (
            "The strands have to be straight and bonded from the end face, and lie as drawn. They have to keep "
            f"{final} after all losses, from at most {spec.strand_stress:g} MPa, with a {spec.release} release into "
            f"concrete of {spec.release_strength:g} MPa or more, and a proof stress of "
            f"{spec.strand_proof_stress:g} MPa."
        )
        terms = self.terms
        prestress = Condition(terms.name("prestress"), text, final, terms.member, id=terms.id("prestress"))
        return [prestress, *super().conditions()]

    def plots(self) -> list[Plot]:
        xs = self._xs
        curves = {
            "Tension T": self.forces_at(xs, self.design.spec.span, "c")[1],
            "The steel can take": self._capacity(xs),
        }
        curves |= {
            f"Of that, {kind}": np.sum(list(forces.values()), axis=0)
            for kind, forces in self._shares(xs).items()
            if forces
        }
        rounded = tuple((name, tuple(values.round().tolist())) for name, values in curves.items())
        return [Plot("Bottom steel along the end zone", tuple(xs.tolist()), rounded, self._worst.value)]
