"""The prestress of a beam's strands, and the bond by which they take it up."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.materials import Materials
from bsfgeom.design.terms import Terms
from bsfgeom.design.working import length, work
from bsfgeom.ec2 import prestress as rules
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Condition, Step

OWN_RULE = (
    "Strands in the bottom third count as bottom steel, with the stress that EN 1992-1-1 8.10.2 lets them take at "
    "each place. Using 8.10.2 so is our rule."
)
NOT_CHECKED = "Bursting and spalling from the prestress, and the stresses at release."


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

    @cached_property
    def _terms_by_diameter(self) -> dict[float, dict[str, Step]]:
        return {}

    def terms(self, diameter: float) -> dict[str, Step]:
        """Return all that a strand's stress rests on, but for its place. The report works each out once."""
        if diameter not in self._terms_by_diameter:
            self._terms_by_diameter[diameter] = self._new_terms(diameter)
        return self._terms_by_diameter[diameter]

    def _new_terms(self, diameter: float) -> dict[str, Step]:
        phi = length("phi", diameter, "strand")
        transmission = rules.transmission_length.step("l_pt2", phi=phi, **self._release)
        return {"l_pt2": transmission, "phi": phi, "sigma_pm": self.final, "f_bpd": self.bond, "f_pd": self.strength}

    def requirement(self, terms: Terms) -> Condition:
        spec = self.spec
        text = (
            "The strands have to be straight and bonded from the end face, and lie as drawn. They have to keep "
            f"{self.final} after all losses, from at most {spec.strand_stress:g} MPa, with a {spec.release} release "
            f"into concrete of {spec.release_strength:g} MPa or more, and a proof stress of "
            f"{spec.strand_proof_stress:g} MPa."
        )
        name = terms.name("prestress")
        return Condition(name, text, self.final, terms.member, id=terms.id("prestress"), reader="factory")
