"""The top of a beam in bending: the lever arm that it leaves the bottom steel, and the most that it can take."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.strands import Prestress
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.ec2 import bending
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.strands import strand_area

HELD_EVERY = 15  # diameters between the links that hold a bar in compression, at most (9.2.1.2(3))
THINNEST_IN_COMPRESSION = 10  # our own links stand close enough to hold such a bar


class TopBar(NamedTuple):
    diameter: float
    depth: float


class LeverArm(NamedTuple):
    z: Step
    in_top_bars: Step | None  # the compression that they take, where they take any


@dataclass(frozen=True)
class CompressionZone:
    """The concrete of the web, and any top bars that may be counted on.

    The arm is 0.9 d while a block 0.2 d deep takes the moment. Top bars take what comes next, and only then does the
    block grow and shorten the arm. Strands that lie high use up some of the concrete, and their help is left out.
    """

    design: BeamEndDesign
    top_bars: Sequence[TopBar]
    depth: Step  # `d_s`, to the bottom steel
    prestress: Prestress | None  # of the bottom steel, where that has strands

    def arm(self, moment: Step) -> LeverArm:
        """Return the lever arm under a moment, whose symbol is M_z."""
        design = self.design
        at_usual_arm = work("M_0", "Nmm", "0.18 * sigma_c * W * d_s**2", self._stress, design.width, self.depth)
        if moment.value <= at_usual_arm.value and self._concrete_depth is self.depth:
            return LeverArm(work("z", "mm", "0.9 * d_s", self.depth, note="the stress block allows that"), None)
        if moment.value <= at_usual_arm.value or not self.top_bars:
            return LeverArm(work("z", "mm", "min(0.9 * d_s, z_c)", self.depth, self._block_arm(moment)), None)

        top = self._top_depth
        formula = "min(F_sc_Rd, (M_z - M_0) / (d_s - d_2))"
        in_bars = work("F_sc", "N", formula, self._top_strength, moment, at_usual_arm, self.depth, top)
        in_concrete = work("M_cc", "Nmm", "M_z - F_sc * (d_s - d_2)", moment, in_bars, self.depth, top)
        formula = "min(0.9 * d_s, M_z / (F_sc + M_cc / z_c))"
        arm = work("z", "mm", formula, self.depth, moment, in_bars, in_concrete, self._block_arm(in_concrete))
        return LeverArm(arm, in_bars)

    def check(self, moment: Step) -> Check:
        """Return the check that the bottom steel reaches its strength before the concrete crushes."""
        terms = self.design.terms
        remedy = f"Use a wider or higher {terms.beam}, or stronger concrete."
        if not self.design.cantilever:
            remedy += " Given top_bars count too."
        name = terms.name("compression zone")
        source = bending.deepest_block.source
        return Check(
            name, source, "ours", "strength", moment, self.most_moment, remedy, id=terms.id("compression_zone")
        )

    @cached_property
    def most_moment(self) -> Step:
        depth = self._concrete_depth
        block = bending.deepest_block.step(
            "a_max", k_x=self._block_share, d=self.depth, sigma_cu=self._at_crushing, sigma_s=self._stress_to_gain
        )
        if self._used_by_strands:
            block = work("a_net", "mm", "max(a_max - a_p, 0)", block, self._used_by_strands)
        formula = f"sigma_c * W * {block.symbol} * ({depth.symbol} - {block.symbol} / 2)"
        terms = [self._stress, self.design.width, block, depth]
        if self.top_bars:
            formula += " + F_sc_Rd * (d_s - d_2)"
            terms += [self._top_strength, self.depth, self._top_depth]
        return work("M_Rd_c", "Nmm", formula, *dict.fromkeys(terms))

    def _block_arm(self, moment: Step) -> Step:
        return bending.block_arm.step(
            "z_c", M=moment, d=self._concrete_depth, b=self.design.width, sigma_c=self._stress
        )

    @cached_property
    def _stress(self) -> Step:
        materials = self.design.materials
        return bending.block_stress.step("sigma_c", f_ck=materials.f_ck, f_cd=materials.f_cd)

    @cached_property
    def _block_share(self) -> Step:
        return bending.block_share.step("k_x", f_ck=self.design.materials.f_ck)

    @cached_property
    def _at_crushing(self) -> Step:
        return bending.stress_at_crushing.step("sigma_cu", f_ck=self.design.materials.f_ck)

    @property
    def _stress_to_gain(self) -> Step:
        """What bending has to add to the stress in the bottom steel, as if all of that had a bar's modulus."""
        f_yd = self.design.materials.f_yd
        if not self.prestress:
            return f_yd
        formula = f"max(f_yd, (f_pd - sigma_pm) * {bending.E_S} / {bending.E_P})"
        return work("sigma_s", "MPa", formula, f_yd, self.prestress.strength, self.prestress.final)

    @cached_property
    def _used_by_strands(self) -> Step | None:
        """The depth of the block that the upper strands' prestress takes for itself."""
        design = self.design
        rows = design.spec.section.upper_strands
        if not rows:
            return None
        area = Step("A_p2", sum(row.count * strand_area(row.diameter) for row in rows), "mm2", "the upper strands")
        final = Prestress(design.spec, design.materials, good_bond=True).final
        return work("a_p", "mm", "A_p2 * sigma_pm / (sigma_c * W)", area, final, self._stress, design.width)

    @cached_property
    def _concrete_depth(self) -> Step:
        if not self._used_by_strands:
            return self.depth
        return work("d_net", "mm", "max(d_s - a_p, 1)", self.depth, self._used_by_strands)

    @cached_property
    def _top_depth(self) -> Step:
        return length("d_2", max(bar.depth for bar in self.top_bars), "to the lowest of the top bars")

    @cached_property
    def _top_strength(self) -> Step:
        """What the top bars take when the block is 0.2 d deep. A deeper one strains them more."""
        area = steel_area("A_s2", [bar.diameter for bar in self.top_bars], 1)
        formula = "A_s2 * min(f_yd, sigma_cu * max(1 - k_x * d_2 / (0.2 * d_s), 0))"
        terms = (area, self.design.materials.f_yd, self._at_crushing, self._block_share, self._top_depth, self.depth)
        return work("F_sc_Rd", "N", formula, *terms)
