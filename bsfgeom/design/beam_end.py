"""The end zone of the supported beam: struts, links and main bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.catalog import BsfUnit
from bsfgeom.design.knife import Reactions, reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.ec2 import bond, strength
from bsfgeom.inputs.specs import BsfSpec
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Check, Step, passes

BEYOND_BOX = 200.0  # the end zone's links run this far past the box
LAP_PITCH = 150.0  # Figure 8.9
TRANSVERSE_FROM = 20  # bars this thick need transverse steel where they are lapped or anchored (8.7.4)
P5_ABOVE, P5_PITCH, P5_DIAMETER = 750.0, 200.0, 12

OWN_RULES = (
    "The large bends are sized so that a 45° strut does not crush the concrete (6.5.2), on the beam's width "
    "less the box. We derived this from the radii in Memo 551 Tables 6 and 7.",
    "Links P1 and P2 carry R_VO with 45° struts, to 200 mm beyond the box, with d to the centroid of the P3 "
    "tails. This is our reading of Memo 522d.",
    "Links P6 are ours: they carry Fv with 45° struts along the lap, and are its transverse steel.",
    "P4 is anchored from the start of its bend. Its shape is ours, not that of Memo 522d.",
    "All P3 tails are lapped at one place, as in Memo 522d, with α6 = 1.5. Where they lie in two layers that departs "
    "from 8.7.2(4), which allows 50 %. The lap's transverse steel (8.7.4) is sized on one tail for each layer.",
    "The number of U-bars P5 is ours: at most 200 mm apart below the unit.",
)
NOT_CHECKED = (
    "The beam outside its end zone: bending, shear, torsion, and any prestress.",
    "The main bars for the beam's bending, within the lap too. They are checked for R_VO alone, and S_lap is given.",
    "The steel of the unit itself, which the maker rates.",
    "Fire, fatigue, earthquake, crack widths, and the stages of lifting and erection.",
)


@dataclass(frozen=True)
class BeamEnd:
    spec: BsfSpec
    unit: BsfUnit
    materials: Materials

    @cached_property
    def forces(self) -> Reactions:
        return reactions(self.spec, self.unit, self.materials)

    @cached_property
    def width(self) -> Step:
        return length("W", self.spec.beam_width, "beam width")

    @cached_property
    def effective_width(self) -> Step:
        box = length("w_box", self.unit.box_width, "inside width of the box (assumed)")
        return work("b_eff", "mm", "W - w_box", self.width, box)

    @cached_property
    def strut_strength(self) -> Step:
        return strength.cracked_strut.step("sigma_Rd", f_ck=self.materials.f_ck, f_cd=self.materials.f_cd)

    def strut_mandrel(self, force: Step) -> Step:
        formula = f"2 * {force.symbol} / (b_eff * sigma_Rd)"
        return work("phi_m_min", "mm", formula, force, self.effective_width, self.strut_strength)

    def strut_check(self, name: str, force: Step, mandrel: float) -> Check:
        has = length("phi_m", mandrel, "smallest mandrel of these large bends")
        cure = "The bend needs a larger radius and the height for it, or a wider beam."
        source = "EN 1992-1-1 6.5.2"
        return Check(f"{name} strut", source, "ours", "detailing", self.strut_mandrel(force), has, cure)

    def crushing_check(self, depth: Step) -> Check:
        m, rule = self.materials, strength.web_crushing
        capacity = rule.step("V_Rd_max", b_w=self.effective_width, d=depth, f_ck=m.f_ck, f_cd=m.f_cd)
        cure = "Use a wider or higher beam, or stronger concrete."
        return Check("strut crushing", rule.source, "ours", "strength", self.forces.front, capacity, cure)

    def links_required(self, force: Step, depth: Step) -> Step:
        m = self.materials
        needed = strength.links_required.step("a_sw_V", V=force, d=depth, f_yd=m.f_yd)
        least = strength.least_links.step("a_sw_min", f_ck=m.f_ck, f_yk=m.f_yk, b_w=self.width)
        return work("a_sw_req", "mm2/mm", "max(a_sw_V, a_sw_min)", needed, least)

    def pitch(self, force: Step, depth: Step, diameter: float) -> float:
        """The widest pitch of two-legged links."""
        return min(2 * bar_area(diameter) / self.links_required(force, depth).value, LAP_PITCH)

    def link_check(self, name: str, force: Step, depth: Step, diameter: float, pitch: float) -> Check:
        area, s = steel_area("A_sw", [diameter], 2), length("s", pitch, "mean pitch")
        has = work("a_sw", "mm2/mm", "A_sw / s", area, s)
        source, cure = strength.links_required.source, "Use more or thicker links."
        return Check(name, source, "ours", "strength", self.links_required(force, depth), has, cure)

    def link_pitch_check(self, widest: float, depth: Step) -> Check:
        has, most = length("s", widest, "widest gap between links"), work("s_max", "mm", "0.75 * d", depth)
        return Check("link pitch", "EN 1992-1-1 9.2.2(6)", "standard", "detailing", has, most, "Use more links.")

    def main_bar_check(self, diameters: Sequence[float]) -> Check:
        has, cure = steel_area("A_s_main", diameters, 1), "The main bars have to take R_VO: add to main_bars."
        return Check("main bar steel", "Memo 551", "ours", "strength", self.forces.front_steel, has, cure)

    def main_lap(self, diameters: Sequence[float], good: bool, *, assumed: bool) -> Step:
        """The lap has to suit the main bars as well as the tails. Bars that we assumed are taken as fully used."""
        stress = self.materials.f_yd
        if not assumed:
            area = steel_area("A_s_main", diameters, 1)
            stress = work("sigma_sd", "MPa", "R_VO / A_s_main", self.forces.front, area)
        return self.materials.lap(length("phi", max(diameters), "thickest main bar"), stress, good)

    def main_bar_warnings(self, diameters: Sequence[float], tension: Step) -> list[str]:
        if passes(tension.value / self.materials.f_yd.value / sum(map(bar_area, diameters))):
            return []
        return [
            "The main bars shown carry R_VO, but not the beam's M/z at the far end of the lap (S_lap in the "
            "calculation). The beam's designer has to add to them."
        ]

    def tension_at_lap_end(self, lap_end: float, depth: Step, lever: Step) -> tuple[Step, ...]:
        """For the beam's designer. `lever` runs from the beam's point of support to its end face."""
        x = length("x_lap", lap_end, "end face to the far end of the lap")
        moment = work("M_lap", "Nmm", f"F_V * ({lever.symbol} + x_lap)", self.forces.load, lever, x)
        note = "M/z in the main bars there, for the beam's designer, before any shift rule"
        return depth, moment, work("S_lap", "N", "M_lap / (0.9 * d)", moment, depth, note=note)


def lap_steel_check(diameter: float, layers: int, link: float, links_in_third: int) -> Check:
    """8.7.4.1(3) and (4), where a lapped bar is Ø20 or more. The bottom leg of each link counts."""
    n = Step("n_l", layers, "", "layers of P3 tails")
    needed = work("A_st_req", "mm2", "n_l * A_s_1 / 2", n, steel_area("A_s_1", [diameter], 1))
    has = Step("A_st", links_in_third * bar_area(link), "mm2", f"{links_in_third} Ø{link:g} in an outer third")
    return Check("lap transverse steel", "EN 1992-1-1 8.7.4", "standard", "detailing", needed, has, "Use more links.")


def spacing_check(name: str, materials: Materials, diameter: float, clear: float) -> Check:
    rule = bond.clear_spacing
    needed = rule.step("s_min", phi=length("phi", diameter, "thicker bar"), d_g=materials.aggregate)
    has = length("s_clear", clear, "least clear distance")
    return Check(f"{name} spacing", rule.source, "standard", "detailing", needed, has, "Use fewer, thicker bars.")
