"""The column under a BSF column box. The model of bearing and splitting is ours."""

from __future__ import annotations

from dataclasses import dataclass

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.rods import rod_checks
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.ec2 import strength
from bsfgeom.inputs.specs import BeamColumn
from bsfgeom.model.calculation import Check, Step

OWN_RULES = (
    "The column bears on the base plate at fcd, and each welded bar adds the lesser of its yield force and "
    "its bond. The maker's own model is in Memo 521, which we do not have.",
    "The splitting links C1 are ours (6.5.3).",
)
NOT_CHECKED = ("The column's own design, including the moment from Fv and the friction force R_H.",)


@dataclass(frozen=True)
class Column:
    spec: BeamColumn
    unit: BsfUnit
    materials: Materials
    forces: Reactions

    @property
    def width(self) -> float:
        spec = self.spec
        return spec.column_width or max(spec.beam_width, self.plate_width + 200) + 2 * abs(spec.column_offset)

    @property
    def depth(self) -> float:
        return self.spec.column_depth or 50 * ((self.unit.plate_length + 300) // 50)

    @property
    def plate_width(self) -> float:
        return (self.spec.edition == "2014" and self.unit.plate_width_2014) or self.unit.plate_width

    @property
    def plate_thickness(self) -> float:
        return (self.spec.edition == "2014" and self.unit.plate_thickness_2014) or self.unit.plate_thickness

    def checks(self) -> list[Check]:
        """Those that do not depend on where the bars lie."""
        unit, m = self.unit, self.materials
        phi = length("phi", unit.welded_diameter, "welded bar")
        f_bd = m.bond_stress(unit.welded_diameter, m.bond != "poor")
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
        return [
            m.at_least(unit.column_concrete, "column", "Memo 502 note 1"),
            Check.rule(
                "column box edition",
                table,
                "maker",
                "limit",
                holds=made,
                cure=f"{unit.name} has no column box of 2014. Use edition = 2020.",
            ),
            Check(
                "column bearing",
                f"{table}, EN 1992-1-1 8.4",
                "ours",
                "strength",
                self.forces.load,
                capacity,
                "Use stronger concrete in the column.",
            ),
            *rod_checks("column", self.forces.friction, 2, thread(unit.column_thread), m),
        ]

    def splitting_steel(self) -> Step:
        rule, load = strength.splitting_force, self.forces.load
        width, depth = length("B_c", self.width, "column width"), length("D_c", self.depth, "column depth")
        across = rule.step("T_y", F=load, a=length("w_p", self.plate_width, "base plate"), b=width)
        along = rule.step("T_x", F=load, a=length("l_p", self.unit.plate_length, "base plate"), b=depth)
        return work("As_splitting_required", "mm2", "max(T_y, T_x) / f_yd", across, along, self.materials.f_yd)


def splitting_check(required: Step, diameter: float, count: int) -> Check:
    has, source = steel_area("A_s", [diameter] * count, 2), strength.splitting_force.source
    return Check("column splitting links", source, "ours", "strength", required, has, "Use a larger column.")
