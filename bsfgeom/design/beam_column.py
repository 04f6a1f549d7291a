"""The column under a BSF column box. The model of bearing and splitting is ours."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.design import anchorage, knife
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.rods import rod_checks
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.ec2 import bond, strength
from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.model.calculation import Check, Condition, Step

FIRST_LINK_WITHIN = 100  # mm from the underside of the base plate to the centre of a link C1
POOR_AT_THE_TOP = 300  # mm of a tall pour, Figure 8.2
OWN_RULES = (
    "The column bears on the base plate at fcd, and each welded bar adds the lesser of its yield force and "
    "its bond. The maker's own model is in Memo 521, which we do not have.",
    "The splitting links C1 are ours (6.5.3). A link counts where it encloses the welded bars within their length, and "
    "lies no further under the base plate than the column's smaller side. The first lies within "
    f"{FIRST_LINK_WITHIN} mm of the plate. A leg counts no further from the plate than the load can spread.",
    "A column that is cast flat has poor bond wherever Figure 8.2 could put it, whichever face lies up.",
    anchorage.OWN_RULE,
)


@dataclass(frozen=True)
class SplittingLink:
    """The centre lines of its legs, as measured on the model."""

    below: float  # the base plate
    front: float  # behind the face
    back: float
    sides: tuple[float, float]  # from the load, each way


class _Depth(NamedTuple):
    """A bar in a column that lies on one of two opposite faces."""

    height: float  # between those faces
    to_nearer_face: float


def _good_lying_flat(depths: Sequence[_Depth]) -> bool:
    """Say whether Figure 8.2 gives a bar good bond whichever face lies up, since we do not know which one does."""
    return all(bond.good_bond(depth.height, depth.height - depth.to_nearer_face) for depth in depths)


@dataclass(frozen=True)
class ColumnDesign:
    spec: BeamColumn
    unit: BsfUnit
    materials: Materials
    forces: Reactions

    @property
    def lever(self) -> Step:
        return knife.lever(self.spec, self.unit)

    @property
    def width(self) -> float:
        spec = self.spec
        if spec.column_width:
            return spec.column_width
        in_face, _ = self._gathered_lengths
        least = self.plate_width + 200 + 2 * in_face
        return max(spec.beam_width, least) + 2 * abs(spec.column_offset)

    @property
    def _gathered_lengths(self) -> tuple[float, float]:
        """How far the bars reach from each corner bar: along the box's face, and along a side."""
        bars = self.spec.column_bars
        if not bars:
            return 0, 0
        in_face, in_side = bars.beside_each_corner
        pitch = self.bar_pitch(bars.diameters[0])
        return in_face * pitch, in_side * pitch

    def bar_pitch(self, diameter: float) -> float:
        """Return the round distance between the centres of long bars that gather at a corner (8.2)."""
        return 5 * math.ceil((diameter + self.materials.clear_spacing(diameter)) / 5)

    @property
    def depth(self) -> float:
        _, in_side = self._gathered_lengths
        return self.spec.column_depth or 50 * (max(self.unit.plate_length + 300, 2 * in_side + 250) // 50)

    @property
    def plate_width(self) -> float:
        return (self.spec.edition == "2014" and self.unit.plate_width_2014) or self.unit.plate_width

    @property
    def plate_thickness(self) -> float:
        return (self.spec.edition == "2014" and self.unit.plate_thickness_2014) or self.unit.plate_thickness

    def _bonds_well(self, depths: Sequence[_Depth]) -> bool:
        if self.materials.bond != "auto":
            return self.materials.bond == "good"
        return self.spec.column_cast == "upright" or _good_lying_flat(depths)

    @property
    def _welded_bar_depths(self) -> list[_Depth]:
        off_centre = abs(self.spec.column_offset) + self.unit.welded_y
        from_a_face = min(self.unit.load_point, self.depth - self.unit.load_point)
        return [_Depth(self.depth, from_a_face), _Depth(self.width, self.width / 2 - off_centre)]

    @property
    def _tie_depths(self) -> list[_Depth]:
        """A leg of C2 lies level only with a side up, and may then be as high as the cover allows."""
        return [_Depth(self.width, self.spec.cover)]

    @property
    def welded_bar_bonds_well(self) -> bool:
        return self._bonds_well(self._welded_bar_depths)

    def ties_bond_well(self, concrete_above: float) -> bool:
        """Say whether the ties C2 have good bond, where the column runs on for so far above the highest of them."""
        near_top_of_pour = self.spec.column_cast == "upright" and concrete_above < POOR_AT_THE_TOP
        if near_top_of_pour and self.materials.bond == "auto":
            return False
        return self._bonds_well(self._tie_depths)

    def bond_conditions(self) -> list[Condition]:
        """Return the condition, where the input claims a better bond than a column that is cast flat has."""
        if self.materials.bond == "poor" or _good_lying_flat([*self._welded_bar_depths, *self._tie_depths]):
            return []
        eta_1 = Step("eta_1", 1.0, "")
        if self.spec.column_cast == "upright":
            text = (
                "The column has to be cast upright, since its bars are anchored with good bond (η1 = 1). Unless a "
                f"model shows its top, {POOR_AT_THE_TOP} mm of concrete have to be poured over any ties C2."
            )
            return [Condition("column cast upright", text, eta_1, "column", id="column_cast_upright", reader="factory")]
        if self.materials.bond == "good":
            text = (
                "The column's bars are anchored with good bond (η1 = 1), as given, where EN 1992-1-1 Figure 8.2 gives "
                "0.7 in a column that is cast flat. The checker has to accept that the way of casting justifies it."
            )
            return [Condition("column bond", text, eta_1, "column", id="column_bond", kind="departure")]
        return []

    def checks(self) -> list[Check]:
        """Those that do not depend on where the bars lie."""
        unit, m = self.unit, self.materials
        phi = length("phi", unit.welded_diameter, "welded bar")
        f_bd = m.bond_stress(unit.welded_diameter, self.welded_bar_bonds_well)
        f_yk = Step("f_yk_w", 500, "MPa", "the maker's welded bar")
        formula = "min(pi * phi**2 / 4 * f_yk_w / gamma_s, pi * phi * l_w * f_bd)"
        bar = work("F_bar", "N", formula, phi, f_yk, m.gamma_s, length("l_w", unit.welded_length, "its length"), f_bd)
        capacity = work(
            "F_c_Rd",
            "N",
            "f_cd * l_p * w_p + n * F_bar",
            m.f_cd,
            length("l_p", unit.plate_length, "base plate"),
            length("w_p", self.plate_width, f"base plate, {self.spec.edition} edition"),
            Step("n", unit.welded_count, "", "welded bars"),
            bar,
        )
        table = "Memo 502 Table 2" if self.spec.edition == "2020" else "Memo 551 Table 10"
        made = self.spec.edition == "2020" or unit.plate_width_2014 is not None
        upright = "" if self.welded_bar_bonds_well or m.bond == "poor" else ", or cast it upright"
        return [
            m.at_least(unit.column_concrete, "column", "Memo 502 note 1"),
            Check.rule(
                "column box edition",
                table,
                "maker",
                "limit",
                holds=made,
                remedy=f"{unit.name} has no column box of 2014. Use edition = 2020.",
                id="column_box_edition",
            ),
            Check(
                "column bearing",
                f"{table}, EN 1992-1-1 8.4",
                "ours",
                "strength",
                self.forces.load,
                capacity,
                f"Use stronger concrete in the column{upright}.",
                id="column_bearing",
            ),
            *rod_checks("column", unit, self.forces.friction, 2, thread(unit.column_thread), m),
        ]

    @cached_property
    def splitting_forces(self) -> tuple[Step, Step]:
        """Along the beam, and across it."""
        rule, load = strength.splitting_force, self.forces.load
        width, depth = length("B_c", self.width, "column width"), length("D_c", self.depth, "column depth")
        across = rule.step("T_y", F=load, a=length("w_p", self.plate_width, "base plate"), b=width)
        return rule.step("T_x", F=load, a=length("l_p", self.unit.plate_length, "base plate"), b=depth), across

    def splitting_steel(self) -> Step:
        forces = self.splitting_forces[::-1]
        return work("As_splitting_required", "mm2", "max(T_y, T_x) / f_yd", *forces, self.materials.f_yd)

    @property
    def splitting_zone(self) -> float:
        """Under the base plate."""
        return min(self.width, self.depth)

    @property
    def lowest_link(self) -> float:
        """Return how far under the base plate a link still counts: in the load's spread, and round the welded bar."""
        return min(self.splitting_zone, self.unit.welded_length)

    @property
    def side_reach(self) -> float:
        """From the load to the furthest side leg that counts."""
        return (self.plate_width + self.depth) / 2

    def legs_each_way(self, link: SplittingLink) -> tuple[int, int]:
        """Those that work: along the beam, and across it."""
        unit = self.unit
        encloses = link.front < unit.load_point < link.back and min(link.sides) > unit.welded_y
        if not encloses or not 0 < link.below <= self.lowest_link:
            return 0, 0
        along = sum(side <= self.side_reach for side in link.sides)
        across = 2 if link.back <= unit.plate_length + self.width else 1
        return along, across

    def legs_that_work(self, link: SplittingLink) -> int:
        return min(self.legs_each_way(link))

    def splitting_check(self, diameter: float, links: Sequence[SplittingLink]) -> Check:
        legs = sum(map(self.legs_that_work, links))
        n = Step("n", legs, "", f"legs that work, of {len(links)} links")
        has = work("A_s", "mm2", "n * A_s_1", n, steel_area("A_s_1", [diameter], 1))
        source, remedy = strength.splitting_force.source, "Use a larger column."
        return Check(
            "column splitting links",
            source,
            "ours",
            "strength",
            self.splitting_steel(),
            has,
            remedy,
            id="column_splitting_links",
        )

    def first_link_check(self, links: Sequence[SplittingLink]) -> Check:
        """Check that the links start just under the base plate, where the splitting does."""
        under = [link.below for link in links if self.legs_that_work(link)]
        first = length("s_1", min(under, default=self.lowest_link), "base plate to the first link C1 that works")
        limit = length("s_1_max", FIRST_LINK_WITHIN, "our limit")
        remedy = "Other steel keeps the links C1 from lying just under the box. Move it, or use a larger column."
        return Check(
            "first splitting link",
            strength.splitting_force.source,
            "ours",
            "detailing",
            first,
            limit,
            remedy,
            id="first_splitting_link",
        )

    def front_leg_check(self, diameter: float) -> Check:
        """C1 has to pass between the cover and the welded bar."""
        unit = self.unit
        cover, link = length("c_nom", self.spec.cover, "cover"), length("phi", diameter, "thinnest link C1")
        bar = length("phi_w", unit.welded_diameter, "welded bar")
        has = work("x_w", "mm", "x_F - phi_w / 2", length("x_F", unit.load_point, "face to the load"), bar)
        remedy = f"The links C1 cannot pass in front of {unit.name}'s welded bar. Use less cover."
        needed = work("x_req", "mm", "c_nom + phi", cover, link)
        return Check(
            "room for C1 round the load",
            "the 3D model",
            "ours",
            "limit",
            needed,
            has,
            remedy,
            id="room_for_c1_round_the_load",
        )

    def conditions(self) -> list[Condition]:
        """Return the forces that the joint puts on the column."""
        load, friction = self.forces.load, self.forces.friction
        e = length("e", abs(self.depth / 2 - self.unit.load_point), "load point to the column's centre")
        moment = work("M_c", "Nmm", "F_V * e", load, e)
        text = f"The column has to be designed for {load} at {e} from its centre, a moment of {moment}."
        pull = f"The column has to be designed for {friction} along the beam, either way, at the knife's underside."
        found = [
            Condition("column moment", text, moment, "column", id="column_moment", kind="force"),
            Condition("column horizontal force", pull, friction, "column", id="column_horizontal_force", kind="force"),
        ]
        if self.spec.column_offset:
            e = length("e", abs(self.spec.column_offset), "offset")
            moment = work("M_y", "Nmm", "F_V * e", load, e)
            text = f"The offset of {e} bends the column by {moment} across the beam."
            found.append(
                Condition("column moment across", text, moment, "column", id="column_moment_across", kind="force")
            )
            twist = work("T_c", "Nmm", "R_H * e", friction, e)
            text = f"At the offset of {e}, the friction twists the column by {twist}."
            found.append(Condition("column torsion", text, twist, "column", id="column_torsion", kind="force"))
        return found
