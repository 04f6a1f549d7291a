"""An L-beam that is held against rolling at its ends alone, so that its torsion runs through our end zone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.materials import Materials
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.ec2 import strength, torsion
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.section import Section

OWN_RULE = (
    "The torsion is that of all the load at the middle of the ledge, and the web alone takes it (EN 1992-1-1 6.3.2). "
    "Eq. 6.29 is met with R_VO as the shear. Each chord takes half of the long force of Eq. 6.28. Only the outer links "
    "count, and they close with 135° hooks."
)
TO_CORNER_BARS = 25  # from the cover to the centre of a corner bar: a link of Ø12, and half a bar of Ø25


def ledge_arm(section: Section) -> Step:
    return length("e", (section.width + max(section.left, section.right)) / 2, "unit to the middle of the ledge")


@dataclass(frozen=True)
class Torsion:
    section: Section
    cover: float
    materials: Materials
    load: Step

    @cached_property
    def arm(self) -> Step:
        return ledge_arm(self.section)

    @cached_property
    def moment(self) -> Step:
        return work("T_Ed", "Nmm", "F_V * e", self.load, self.arm)

    @cached_property
    def _sides(self) -> tuple[Step, Step]:
        return length("W", self.section.width, "web width"), length("H", self.section.height, "beam height")

    @cached_property
    def _wall(self) -> Step:
        width, height = self._sides
        to_bars = length("c_l", self.cover + TO_CORNER_BARS, f"cover + {TO_CORNER_BARS} mm, to the corner bars")
        return torsion.wall_thickness.step("t_ef", b=width, h=height, c=to_bars)

    @cached_property
    def _core(self) -> Step:
        return work("A_k", "mm2", "max(W - t_ef, 1) * max(H - t_ef, 1)", *self._sides, self._wall)

    @cached_property
    def chord_share(self) -> Step:
        """`k_t`: the tension that the torsion gives each chord, for each unit of shear."""
        perimeter = work("u_k", "mm", "2 * (W + H - 2 * t_ef)", *self._sides, self._wall)
        note = f"half of {torsion.long_force.source}"
        return work("k_t", "", "e * u_k / (4 * A_k)", self.arm, perimeter, self._core, note=note)

    @cached_property
    def chord_force(self) -> Step:
        return work("F_t", "N", "k_t * F_V", self.chord_share, self.load, note="in each chord, at the support")

    @cached_property
    def links(self) -> Step:
        """`a_sw_T`, of the outer links' two legs together."""
        return torsion.links_for_torsion.step("a_sw_T", T=self.moment, A_k=self._core, f_yd=self.materials.f_yd)

    @cached_property
    def widest_pitch(self) -> Step:
        width, height = self._sides
        return torsion.widest_link_pitch.step("s_max", b=width, h=height)

    def crushing_check(self, shear: Check) -> Check:
        """Return the check of the struts under the torsion, on top of the `shear` that they are checked for."""
        materials = self.materials
        stress = strength.cracked_strut.step("sigma_Rd", f_ck=materials.f_ck, f_cd=materials.f_cd)
        most = torsion.crushing_torsion.step("T_Rd_max", sigma_Rd=stress, A_k=self._core, t_ef=self._wall)
        formula = f"T_Ed / T_Rd_max + {shear.demand.symbol} / V_Rd_max"
        used = work("u", "", formula, self.moment, most, shear.demand, shear.capacity)
        remedy = 'Use a wider or higher beam, or tie it to the floor and give ledge_restraint = "floor".'
        name = "strut crushing with torsion"
        source = "EN 1992-1-1 6.3.2(4) Eq. 6.29"
        return Check(name, source, "ours", "strength", used, Step("u_max", 1, ""), remedy, id="torsion_crushing")

    def link_check(self, diameter: float, widest_gap: float) -> Check:
        area = steel_area("A_s", [diameter], 2)
        has = work("a_sw", "mm2/mm", "A_s / s", area, length("s", widest_gap, "widest gap between the outer links"))
        source = torsion.links_for_torsion.source
        remedy = "Use more or thicker links."
        return Check("torsion links", source, "ours", "strength", self.links, has, remedy, id="torsion_links")

    def pitch_check(self, widest_gap: float) -> Check:
        has = length("s", widest_gap, "widest gap between the outer links")
        source = torsion.widest_link_pitch.source
        name = "torsion link pitch"
        return Check(
            name, source, "standard", "detailing", has, self.widest_pitch, "Use more links.", id="torsion_pitch"
        )

    @cached_property
    def top_steel(self) -> Step:
        return work("A_sl_req", "mm2", "F_t / f_yd", self.chord_force, self.materials.f_yd)

    def top_bar_check(self, diameters: Sequence[float]) -> Check:
        """Near the support, no compression from bending helps the top bars."""
        has = steel_area("A_s2", diameters, 1)
        name = "top bars for torsion"
        source = torsion.long_force.source
        return Check(name, source, "ours", "strength", self.top_steel, has, "Add to top_bars.", id="torsion_top_bars")
