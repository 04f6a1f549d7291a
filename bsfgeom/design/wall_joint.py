"""A wall joint with PFEIFER VS loops: the manual's limits and its three verifications."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from bsfgeom import catalog
from bsfgeom.catalog import Cell, VsBox
from bsfgeom.design.working import length, work
from bsfgeom.inputs.keys.annexes import ANNEXES, SAFETY_FACTORS
from bsfgeom.inputs.keys.notation import cylinder_strength, yield_strength
from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.model.calculation import Check, Condition, Step

SOURCE = "VS manual 6.5"
_GROUT = (
    "Grout: grain at most 8 mm; expansion at least +0.1 vol-% after 24 hours; shrinkage after 91 days at most "
    "1.5 ‰ (mean) and 2.0 ‰ (single)"
)
_CONSISTENCY = {
    "flowable": "Flowable: F5, or a slump flow of 550 mm.",
    "thixotropic": "Thixotropic: a slump diameter of 130 mm, placed by instructed workers.",
}
# The tables' symbols in words, for ids: V and v differ only in their case.
_RESISTANCES = {"N": "tension", "V": "parallel_shear", "v": "perpendicular_shear"}
NOTES = (
    "The loops carry nothing until the grout has its strength. Prop the walls until then.",
    "Fire: the rope's critical temperature is 350 °C. Load-bearing walls follow EN 1992-1-2 5.4. The boxes may "
    "not be used in fire walls that have to resist impact (criterion M).",
)
ASSUMPTIONS = (
    "The loads are static, and spread evenly along the joint. The two walls are alike and in one plane.",
    "The tables are never interpolated: the next lower wall, grout and concrete are taken. They hold the "
    "maker's partial factors, so annex, gamma and alpha have no effect.",
    "The joint's section (gap, recess and the loops' place in it) is assumed. Confirm it with the manual's figures.",
    *NOTES,
)
NOT_CHECKED = (
    "T-joints, corners and bent anchor loops: their limits are in ETA-22/0224, which we do not have.",
    "The cover that exposure asks for, and fire resistance.",
)


def grout_note(mortar: str) -> str:
    return f"{_GROUT}. {_CONSISTENCY[mortar]}"


@dataclass(frozen=True)
class Joint:
    spec: WallJoint
    box: VsBox

    @property
    def most_boxes(self) -> int:
        box = self.box
        return max(
            0,
            math.floor((self.spec.joint_length - 2 * box.edge + box.spacing) / (box.length + box.spacing) + 1e-9),
        )

    @property
    def spacing_assumed(self) -> bool:
        return any(figure.key == "spacing" and figure.status == "assumed" for figure in self.box.figures)

    def limits(self, count: int) -> list[Check]:
        spec, box = self.spec, self.box
        checks = [
            Check.rule(
                "mortar for the box type",
                "VS manual Table 2",
                "maker",
                "limit",
                holds=spec.mortar == "flowable" or box.thixotropic_factor is not None,
                remedy=f"{box.name} may not be used with thixotropic mortar. Use an EASYFILL box, or flowable grout.",
                id="mortar_for_the_box_type",
            ),
            Check(
                "wall thickness",
                "VS manual 6.4",
                "maker",
                "limit",
                length("h_min", 100, "thinnest tabled wall"),
                length("h", spec.wall_thickness, "wall thickness"),
                "The manual has no figures for thinner walls.",
                id="wall_thickness",
            ),
        ]
        for material, least, source, given in (
            ("concrete", 25, "VS manual chapter 6", spec.concrete),
            ("grout", 30, "VS manual 6.4", spec.grout),
        ):
            needed, has = (
                Step("f_ck_min", least, "MPa", "weakest tabled class"),
                Step("f_ck", cylinder_strength(given), "MPa", given),
            )
            remedy = f"Use stronger {material}."
            checks.append(
                Check(f"{material} class", source, "maker", "limit", needed, has, remedy, id=f"{material}_class")
            )
        n = Step("n", count, "", "boxes in each wall")
        room = work(
            "l_req",
            "mm",
            "2 * c_box + n * l_box + (n - 1) * s_box",
            length("c_box", box.edge, "edge distance"),
            n,
            length("l_box", box.length, "box length"),
            length("s_box", box.spacing, "clear distance"),
        )
        short = spec.wall_thickness < 140 and spec.shear_perpendicular > 0 and spec.joint_length < 1000
        return [
            *checks,
            Check(
                "at least two boxes",
                "VS manual 6.4",
                "maker",
                "limit",
                Step("n_min", 2, "", "the maker's least"),
                n,
                "Use two boxes or more.",
                id="at_least_two_boxes",
            ),
            Check.rule(
                "joint bar grade",
                "VS manual 3.1",
                "maker",
                "limit",
                holds=yield_strength(spec.steel_grade) == box.joint_bar_yield,
                remedy=f"The manual's figures hold for a joint bar of B{box.joint_bar_yield}, not {spec.steel_grade}.",
                id="joint_bar_grade",
            ),
            Check(
                "loop cover",
                "VS manual 3.2",
                "maker",
                "limit",
                length("c_nom", spec.cover, "cover"),
                work(
                    "c",
                    "mm",
                    "(h - w) / 2",
                    length("h", spec.wall_thickness, "wall thickness"),
                    length("w", max(box.loop_width, box.mouth), "the wider of loop and box"),
                ),
                "Use thicker walls, or less cover where the exposure allows it.",
                id="loop_cover",
            ),
            Check(
                "greatest spacing of boxes",
                "the rating for each metre in VS manual Table 10",
                "ours",
                "detailing",
                work("s", "mm", "l / n", self.length, n),
                length("s_max", box.most_spacing, "the manual gives none"),
                "Use more boxes.",
                id="greatest_spacing_of_boxes",
            ),
            Check(
                "room for the boxes",
                "VS manual chapter 7",
                "ours" if self.spacing_assumed else "maker",
                "detailing",
                room,
                self.length,
                f"The joint has room for {self.most_boxes} of these boxes.",
                id="room_for_the_boxes",
            ),
            Check.rule(
                "1 m rule for thin walls",
                "VS manual 6.4",
                "maker",
                "limit",
                holds=not short,
                remedy="In walls under 140 mm thick, a joint under 1 m long may carry no perpendicular shear.",
                id="one_metre_rule_for_thin_walls",
            ),
        ]

    @cached_property
    def length(self) -> Step:
        return length("l", self.spec.joint_length, "joint length")

    @cached_property
    def cells(self) -> dict[str, Cell]:
        """The cells for N, V and v; empty where the joint lies below the tables."""
        spec = self.spec
        grout, concrete = cylinder_strength(spec.grout), cylinder_strength(spec.concrete)
        usable = [
            cell
            for cell in catalog.cells(self.box.table) + catalog.cells(10)
            if cell.wall <= spec.wall_thickness
            and cylinder_strength(cell.grout) <= grout
            and cylinder_strength(cell.concrete) <= concrete
        ]
        return {cell.symbol: cell for cell in sorted(usable, key=lambda c: (c.wall, c.grout, c.concrete))}

    def _tabled(self, symbol: str, key: str) -> Step:
        cell = self.cells[key]
        note = f"Table {cell.table}: wall {cell.wall}, grout {cell.grout}, concrete {cell.concrete}"
        note += ", rebuilt cell" if cell.rebuilt else ""
        return Step(symbol, cell.value, "N/mm", note) if key == "v" else Step(symbol, cell.value * 1e3, "N", note)

    def verify(self, count: int) -> tuple[list[Step], list[Check]]:
        spec = self.spec
        n = Step("boxes", count, "", "in each wall")
        tension = Step("N_Ed", spec.tension * 1e3, "N", "tension")
        along = Step("V_Ed_parallel", spec.shear_parallel * 1e3, "N", "shear along the joint")
        across = Step("V_Ed_perpendicular", spec.shear_perpendicular * 1e3, "N", "shear across the walls")
        factor = (spec.mortar == "thixotropic" and self.box.thixotropic_factor) or 1.0
        eta = Step("eta", factor, "", f"{spec.mortar} mortar, Table 5")
        n_rd = work("N_Rd", "N", "eta * N_table", eta, self._tabled("N_table", "N"), note="for a pair of boxes")
        v_rd = work(
            "V_Rd_parallel",
            "N",
            "eta * V_table",
            eta,
            self._tabled("V_table", "V"),
            note="for a pair of boxes",
        )
        v_across = self._tabled("v_Rd_perpendicular", "v")
        formula = "(N_Ed + 0.75 * V_Ed_parallel + 0.25 * V_Ed_perpendicular) / boxes"
        more = "Use more or stronger boxes, or stronger grout."
        checks = {
            "u_parallel": Check(
                "parallel shear",
                SOURCE,
                "maker",
                "strength",
                work("V_box", "N", "V_Ed_parallel / boxes", along, n),
                v_rd,
                more,
                id="parallel_shear",
            ),
            "u_perpendicular": Check(
                "perpendicular shear",
                SOURCE,
                "maker",
                "strength",
                work("v_Ed", "N/mm", "V_Ed_perpendicular / l", across, self.length),
                v_across,
                "More boxes do not help: use thicker walls or stronger concrete.",
                id="perpendicular_shear",
            ),
            "u_tension": Check(
                "tension",
                "VS manual Table 11",
                "maker",
                "strength",
                work("N_box", "N", formula, tension, along, across, n),
                n_rd,
                more,
                id="tension",
            ),
        }
        used = [
            work(symbol, "", f"{c.demand.symbol} / {c.capacity.symbol}", c.demand, c.capacity)
            for symbol, c in checks.items()
        ]
        return [tension, along, across, n, n_rd, v_rd, v_across, *used], list(checks.values())

    def assumptions(self) -> list[str]:
        words = (
            f"The least spacing and edge distance of {self.box.name} are assumed: the manual prints them for "
            "VS-Box EASYFILL only."
        )
        return [words] if self.spacing_assumed else []

    def conditions(self, pull: Step) -> list[Condition]:
        """`pull` is the tension in one pair of boxes."""
        grout = max(cell.grout for cell in self.cells.values())
        cube, prism = catalog.grout_strengths(grout)
        strong = f"The grout needs a mean cube strength of {cube} MPa or a prism strength of {prism} MPa, as {grout}."
        tied = f"Each wall's own bars have to take up {pull} of tension at each box, and the joint's shear."
        cracks = "The walls' design has to keep restraint cracks in the joint within 0.3 mm."
        found = [
            Condition("grout strength", strong, Step("f_cm_cube", cube, "MPa"), id="grout_strength", reader="erector"),
            Condition("wall reinforcement", tied, pull, id="wall_reinforcement", kind="force"),
            Condition("crack width", cracks, length("w_k", 0.3, ""), least=True, id="crack_width"),
        ]
        for name, value in self.spec.factors.items():
            usual = ANNEXES[self.spec.annex][name]
            stricter = value > usual if name in SAFETY_FACTORS else value < usual
            if stricter:
                text = f"The maker's tables hold its own factors, so {name} = {value:g} is not applied. Allow for it."
                found.append(
                    Condition(
                        f"{name} not applied",
                        text,
                        Step(name, value, ""),
                        least=value < usual,
                        id=f"{name}_not_applied",
                    )
                )
        for key, cell in self.cells.items():
            if cell.rebuilt:
                tabled = self._tabled(key, key)
                text = (
                    f"The result rests on a rebuilt cell of Table {cell.table}: {key} = {tabled} for wall {cell.wall}, "
                    f"grout {cell.grout}, concrete {cell.concrete}. Confirm it in the printed manual."
                )
                found.append(
                    Condition(f"rebuilt table value {key}", text, tabled, id=f"rebuilt_table_value_{_RESISTANCES[key]}")
                )
        return found

    def fewest(self) -> int | None:
        """The fewest boxes that pass, where any number does."""
        if self.cells:
            for count in range(2, self.most_boxes + 1):
                if all(check.ok for check in (*self.limits(count), *self.verify(count)[1])):
                    return count
        return None
