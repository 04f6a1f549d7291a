"""Design strengths of one member, from the input's classes and national choices."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from bsfgeom.design.bender import Bender
from bsfgeom.design.working import work
from bsfgeom.ec2 import bond, strength
from bsfgeom.ec2.rule import Q
from bsfgeom.inputs.keys.annexes import ANNEXES, SAFETY_FACTORS
from bsfgeom.inputs.keys.notation import cylinder_strength, yield_strength
from bsfgeom.inputs.keys.specs import Spec
from bsfgeom.model.calculation import Check, Condition, Step

ALPHA_6 = Step("alpha_6", 1.5, "", "all bars are lapped at one place")
USUAL_ALLOWANCE = 10  # 4.4.1.3(1)


def conditions(spec: Spec) -> list[Condition]:
    """Input that is more favourable than the standard allows without proof."""
    found = []
    for key, value in spec.factors.items():
        usual = ANNEXES[spec.annex][key]
        divides = key in SAFETY_FACTORS
        favourable = value < usual if divides else value > usual
        if favourable:
            grounds = ", by EN 1992-1-1 Annex A or for an accidental load" if divides else ""
            text = (
                f"{key} = {value:g} is more favourable than the {usual:g} of annex {spec.annex}. The checker has to "
                f"accept it{grounds}."
            )
            found.append(Condition(key, text, Step(key, value, ""), least=divides, id=key, kind="departure"))
    return found + cover_conditions(spec)


def cover_conditions(spec: Spec) -> list[Condition]:
    if spec.cover_allowance >= USUAL_ALLOWANCE:
        return []
    allowance = Step("Delta_c_dev", spec.cover_allowance, "mm")
    text = (
        f"The factory has to hold the cover to within {allowance}, not the usual {USUAL_ALLOWANCE} mm, under the "
        "control that EN 1992-1-1 4.4.1.3(3) asks for."
    )
    return [Condition("cover allowance", text, allowance, least=True, id="cover_allowance", reader="factory")]


def joint_cover_check(member: str, piece: str, diameter: float, cover: float) -> Check:
    """The grout adds to the cover, so we ask only the least for bond, with no allowance."""
    needed = work("c_req", "mm", "max(phi, 10)", Step("phi", diameter, "mm", piece))
    name, has = f"{member} cover for bond at the joint", Step("c", cover, "mm", f"to {piece}")
    check_id = f"{member}_cover_for_bond_at_the_joint"
    return Check(name, "EN 1992-1-1 4.4.1.2(9)", "ours", "detailing", needed, has, "Give more end_cover.", id=check_id)


@dataclass(frozen=True, eq=False)
class Materials:
    concrete: str
    grade: str
    bond: str
    aggregate: Step
    allowance: Step  # for deviation in the cover
    gamma_c: Step
    gamma_s: Step
    f_ck: Step
    f_cd: Step
    f_cd_bend: Step  # for Eq. 8.1
    f_ctd: Step
    f_yk: Step
    f_yd: Step
    bender: Bender
    alpha_6: Step = ALPHA_6  # a field, so that a cantilever's copy of the materials has a step of its own

    @staticmethod
    def of(spec: Spec, concrete: str | None = None) -> Materials:
        concrete = concrete or spec.concrete
        gamma_c, gamma_s, alpha_cc, alpha_ct = (
            Step(name, value, "", "given" if getattr(spec, name) else f"annex {spec.annex}")
            for name, value in spec.factors.items()
        )
        f_ck = Step("f_ck", cylinder_strength(concrete), "MPa", concrete)
        f_ctk = Step("f_ctk", strength.F_CTK[int(f_ck.value)], "MPa", f"{concrete}, 5 % fractile, Table 3.1")
        f_yk = Step("f_yk", yield_strength(spec.steel_grade), "MPa", spec.steel_grade)
        f_cd = f_cd_bend = strength.design_compression.step("f_cd", alpha_cc=alpha_cc, f_ck=f_ck, gamma_c=gamma_c)
        if f_ck.value > 55:
            f_cd_bend = work("f_cd_55", "MPa", "alpha_cc * 55 / gamma_c", alpha_cc, gamma_c, note="8.3(3)")
        return Materials(
            concrete,
            spec.steel_grade,
            spec.bond,
            Step("d_g", spec.aggregate, "mm", "largest aggregate"),
            Step("Delta_c_dev", spec.cover_allowance, "mm", "cover_allowance"),
            gamma_c,
            gamma_s,
            f_ck,
            f_cd,
            f_cd_bend,
            strength.design_tension.step("f_ctd", alpha_ct=alpha_ct, f_ctk=f_ctk, gamma_c=gamma_c),
            f_yk,
            strength.design_yield.step("f_yd", f_yk=f_yk, gamma_s=gamma_s),
            Bender(spec.bender),
        )

    @property
    def strengths(self) -> tuple[Step, ...]:
        return (self.f_cd, self.f_ctd, self.f_yd)

    def good_bond(self, height: float, above_soffit: float) -> bool:
        return bond.good_bond(height, above_soffit) if self.bond == "auto" else self.bond == "good"

    def bond_stress(self, diameter: float, good: bool) -> Step:
        return _bond_stress(self.f_ctd, diameter, good)

    def anchorage(self, phi: Q, stress: Q, good: bool) -> Q:
        basic = self.basic_length(phi, stress, good)
        least = bond.least_anchorage.like(phi, "l_b_min", l_b_rqd=basic, phi=phi)
        return bond.anchorage_length.like(phi, "l_bd", l_b_rqd=basic, l_b_min=least)

    def lap(self, phi: Q, stress: Q, good: bool) -> Q:
        basic = self.basic_length(phi, stress, good)
        return bond.lap_length.like(phi, "l_0", alpha_6=self.alpha_6, l_b_rqd=basic, phi=phi)

    def basic_length(self, phi: Q, stress: Q, good: bool) -> Q:
        f_bd = self.bond_stress(phi.value if isinstance(phi, Step) else phi, good)
        return bond.basic_length.like(phi, "l_b_rqd", phi=phi, sigma_sd=stress, f_bd=f_bd)

    def full_anchorage(self, diameter: float, good: bool) -> float:
        return self.anchorage(diameter, self.f_yd.value, good)

    def clear_spacing(self, diameter: float) -> float:
        return bond.clear_spacing(diameter, self.aggregate.value)

    def least_cover(self, diameter: float) -> float:
        return bond.cover_for_bond(diameter, self.allowance.value)

    def bond_cover_check(self, member: str, piece: str, diameter: float, cover: float) -> Check:
        rule = bond.cover_for_bond
        needed = rule.step("c_req", phi=Step("phi", diameter, "mm", piece), Delta_c_dev=self.allowance)
        remedy = "Give more cover, or a smaller cover_allowance where the factory measures its cover."
        has = Step("c", cover, "mm", f"to {piece}")
        name = f"{member} cover for bond"
        return Check(name, rule.source, "standard", "detailing", needed, has, remedy, id=f"{member}_cover_for_bond")

    def bond_conditions(self, member: str, height: float, levels: Iterable[float]) -> list[Condition]:
        """`levels` are those of the anchored bars, above the soffit."""
        if self.bond != "good" or all(bond.good_bond(height, level) for level in levels):
            return []
        text = (
            f"The {member}'s upper bars are anchored with good bond (η1 = 1), as given, where EN 1992-1-1 Figure 8.2 "
            "gives 0.7. The checker has to accept that the way of casting justifies it."
        )
        eta_1 = Step("eta_1", 1.0, "")
        return [Condition(f"{member} bond", text, eta_1, member, id=f"{member}_bond", kind="departure")]

    def at_least(self, f_ck: float, member: str, source: str) -> Check:
        needed = Step("f_ck_min", f_ck, "MPa", "the maker's basis")
        remedy = f"The maker's figures do not hold for weaker concrete: use a stronger class in the {member}."
        name = f"{member} concrete class"
        return Check(name, source, "maker", "limit", needed, self.f_ck, remedy, id=f"{member}_concrete_class")


@lru_cache(maxsize=256)
def _bond_stress(f_ctd: Step, diameter: float, good: bool) -> Step:
    eta_1 = Step("eta_1", 1.0 if good else 0.7, "", "good bond" if good else "poor bond")
    eta_2 = Step("eta_2", bond.size_factor(diameter), "", f"Ø{diameter:g}")
    return bond.bond_stress.step("f_bd", eta_1=eta_1, eta_2=eta_2, f_ctd=f_ctd)
