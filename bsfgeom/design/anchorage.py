"""The concrete that holds a support's rods, and the bars that tie it back (EN 1992-4 7.2.1)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.catalog import Thread
from bsfgeom.design.materials import Materials
from bsfgeom.design.working import length, steel_area, work, worst
from bsfgeom.ec2 import fastenings as rules
from bsfgeom.model.calculation import Check, Step

TIES = f"{rules.PART} 7.2.1.9"
OWN_RULE = (
    "The rods' anchorage follows EN 1992-4:2018 7.2.1 for cracked concrete, as second-hand sources give it: we have "
    "not read the standard. Where the cone is too weak, ties take the whole force. A tie's leg counts within "
    "0.75 h_ef of a rod, for no more than its bond inside the cone, and only with its match on the other side."
)


@dataclass(frozen=True)
class TieLeg:
    """A leg that runs beside the rods, as measured on the model."""

    side: int  # of the rods' middle: 1 or -1
    distance: float  # to the nearest rod
    inside: float  # its length inside the cone
    outside: float  # from the cone to its closed end
    bent: bool  # at its end inside the cone


@dataclass(frozen=True)
class Anchors:
    """A level row of rods, and the distances from it to the member's faces."""

    member: str
    force: Step
    thread: Thread
    count: int
    spacing: float  # between the outer rods
    shared_plate: float | None
    depth: float  # face to the plates
    behind: float  # plates to the far face
    sides: tuple[float, float]  # infinite where the member runs on
    levels: tuple[float, float]  # above and below
    materials: Materials
    may_end_above: float | None = None  # a column may stop as low as this
    sharers: int = 1  # the cone's concrete is split between so many groups of rods
    box_back: float | None = None  # the area of an opposite box, where that takes the place of plates
    own_levels: tuple[float, float] = (math.inf, math.inf)  # above and below. Beyond, the concrete holds other rods

    @cached_property
    def h_ef(self) -> Step:
        return length("h_ef", self.depth, "face to the opposite box" if self.box_back else "face to the anchor plates")

    def _design(self, symbol: str, characteristic: Step, note: str = "") -> Step:
        formula = f"{characteristic.symbol} / gamma_c"
        return work(symbol, "N", formula, characteristic, self.materials.gamma_c, note=note)

    def _cone(self, symbol: str, levels: tuple[float, float], note: str) -> Step:
        h, s = self.h_ef, length("s", self.spacing, "between the outer rods")
        near = [c for c in (*self.sides, *levels) if c < rules.CONE_SPREAD * self.depth]
        if len(near) >= 3:
            furthest = length("c_max", max(near), "furthest of the edges that cut the cone")
            h = rules.depth_in_narrow_member.step("h_ef_n", c_max=furthest, s_max=s)
        radius = rules.CONE_SPREAD * h.value
        edges = [
            length(f"c_{i}", min(c, radius), f"{where}, within the cone")
            for i, (c, where) in enumerate(
                zip((*self.sides, *levels), ("to one side", "to the other", "upwards", "downwards"), strict=True), 1
            )
        ]
        resistance = rules.cone.step(
            "N_Rk_c",
            N_0=rules.basic_cone.step("N_0", f_ck=self.materials.f_ck, h_ef=h),
            A_c=self._cone_area(s, edges),
            h_ef=h,
            psi_s=rules.edge_factor.step("psi_s", c=min(edges, key=lambda edge: edge.value), h_ef=h),
            psi_re=rules.spalling_factor.step("psi_re", h_ef=h),
        )
        if self.sharers > 1:
            n = Step("n_g", self.sharers, "", "shares of the cone, which the rods of other boxes load too")
            resistance = work("N_Rk_c_n", "N", "N_Rk_c / n_g", resistance, n)
        return self._design(symbol, resistance, note)

    def _cone_area(self, s: Step, edges: Sequence[Step]) -> Step:
        """Return the cone's area at the face. Cones that overlap are a group, and each has its own part of that."""
        c_1, c_2, *levels = edges
        c_3, c_4 = (
            edge
            if edge.value <= own
            else length(f"{edge.symbol}_g", max(own, 0), "to an opening, or half way to other rods")
            for edge, own in zip(levels, self.own_levels, strict=True)
        )
        return work("A_c", "mm2", f"(c_1 + s + c_2) * ({c_3.symbol} + {c_4.symbol})", s, c_1, c_2, c_3, c_4)

    @cached_property
    def cones(self) -> tuple[Step, ...]:
        running_on = self._cone("N_Rd_c", self.levels, f"the cone in the {self.member}'s plain concrete")
        if self.may_end_above is None:
            return (running_on,)
        note = f"the same, where the {self.member} ends just above the box"
        return running_on, self._cone("N_Rd_c_top", (self.may_end_above, self.levels[1]), note)

    def cone_check(self, remedy: str) -> Check:
        least = min(self.cones, key=lambda cone: cone.value)
        return Check(
            f"{self.member} concrete cone",
            rules.cone.source,
            "ours",
            "strength",
            self.force,
            least,
            remedy,
            id=f"{self.member}_concrete_cone",
        )

    @property
    def cone_holds(self) -> bool:
        """Say whether plain concrete holds the rods, so that they need no ties."""
        return self.cone_check(remedy="").ok

    @cached_property
    def _head(self) -> Step:
        if self.box_back:
            return Step(
                "A_h", self.box_back / self.count, "mm2", "of the opposite box's base plate and inserts, for one rod"
            )
        t = self.thread
        rod, side = length("D", t.diameter, "rod"), length("b_p", t.plate_side, "side of the plate")
        width = length("w_p", self.shared_plate / self.count if self.shared_plate else t.plate_side, "for one rod")
        formula = "min(w_p * b_p, pi * (6 * t + D)**2 / 4) - pi * D**2 / 4"
        thick = length("t", t.plate_thickness, "thickness of the plate")
        return work("A_h", "mm2", formula, width, side, thick, rod, note="a head counts as at most 6 t + D across")

    def _share(self, rods: int) -> Step:
        n, all_rods = Step("n", rods, "", "rods"), Step("n_all", self.count, "", "rods in all")
        return work("N_Ed", "N", f"{self.force.symbol} * n / n_all", self.force, n, all_rods)

    def _blow_out(self, edge: float, rods: int, corners: tuple[float, float], remedy: str) -> Check:
        """Of the `rods` that lie nearest to one face."""
        c, n = length("c_1", edge, "rod to the face"), Step("n", rods, "", "rods")
        s = length("s_2", self.spacing if rods > 1 else 0, "between those rods")
        along = [length(f"c_{i}", min(d, 2 * edge), "along that face, at most 2 c_1") for i, d in enumerate(corners, 2)]
        behind = length("f", self.behind, "plates to the far face")
        formula = "(c_2 + s_2 + c_3) * (min(2 * c_1, h_ef) + min(2 * c_1, f))"
        resistance = rules.blow_out.step(
            "N_Rk_cb",
            c_1=c,
            A_h=self._head,
            f_ck=self.materials.f_ck,
            A_c=work("A_c", "mm2", formula, *along, s, c, self.h_ef, behind),
            psi_s=rules.corner_factor.step("psi_s", c_1=c, c_2=min(along, key=lambda step: step.value)),
            psi_g=rules.row_factor.step("psi_g", n=n, s_2=s, c_1=c),
        )
        name, has = f"{self.member} side blow-out", self._design("N_Rd_cb", resistance)
        return Check(
            name,
            rules.blow_out.source,
            "ours",
            "strength",
            self._share(rods),
            has,
            remedy,
            id=f"{self.member}_side_blow_out",
        )

    def head_checks(self) -> list[Check]:
        """Failures at the plates, which ties do not prevent."""
        rule, member = rules.pull_out, self.member
        has = self._design("N_Rd_p", rule.step("N_Rk_p", A_h=self._head, f_ck=self.materials.f_ck))
        remedy = f"Use stronger concrete in the {member}."
        checks = [
            Check(
                f"{member} rod pull-out",
                rule.source,
                "ours",
                "strength",
                self._share(1),
                has,
                remedy,
                id=f"{member}_rod_pull_out",
            )
        ]
        if self.box_back:
            bears = work("N_Rd_b", "N", "A_h * f_cd", self._head, self.materials.f_cd)
            checks.append(
                Check(
                    "bearing of the opposite box",
                    "EN 1992-1-1 6.5.4",
                    "ours",
                    "strength",
                    self._share(1),
                    bears,
                    remedy,
                    id="bearing_of_the_opposite_box",
                )
            )
        levels = (self.may_end_above or self.levels[0], self.levels[1])
        faces = [(min(self.sides), 1, levels), (min(levels), self.count, self.sides)]
        remedy = f"The rods lie too near a face: use a larger {member}."
        near = [self._blow_out(*face, remedy) for face in faces if face[0] <= rules.BLOW_OUT_WITHIN * self.depth]
        return [*checks, worst(near)] if near else checks

    def works(self, leg: TieLeg, diameter: float) -> bool:
        return (
            diameter <= rules.THICKEST_TIE
            and leg.distance <= rules.TIES_WITHIN * self.depth
            and leg.inside >= rules.least_in_cone(diameter, bent=leg.bent)
            and leg.outside >= rules.least_in_cone(diameter, bent=True)
        )

    def tie_checks(self, legs: Sequence[TieLeg], diameter: float, good_bond: bool) -> list[Check]:
        m, phi = self.materials, length("phi", diameter, "tie")
        to_yield = m.basic_length(phi, m.f_yd, good_bond).value
        sides = [
            [min(leg.inside, to_yield) for leg in legs if leg.side == side and self.works(leg, diameter)]
            for side in (-1, 1)
        ]
        area = steel_area("A_s", [diameter] * min(map(len, sides)), 2)
        inside = length("l_1", 2 * min(map(math.fsum, sides)), "of all those legs inside the cone, each up to l_b,rqd")
        steel = work("N_Rd_re", "N", "A_s * f_yd", area, m.f_yd)
        bond = work("N_Rd_a", "N", "pi * phi * l_1 * f_bd", phi, inside, m.bond_stress(diameter, good_bond))
        remedy = f"No more ties fit near enough to the rods: use a larger {self.member}, so that the rods run further."
        return [
            Check(
                f"{self.member} rod ties",
                TIES,
                "ours",
                "strength",
                self.force,
                steel,
                remedy,
                id=f"{self.member}_rod_ties",
            ),
            Check(
                f"{self.member} rod ties' bond",
                TIES,
                "ours",
                "strength",
                self.force,
                bond,
                remedy,
                id=f"{self.member}_rod_ties_bond",
            ),
        ]
