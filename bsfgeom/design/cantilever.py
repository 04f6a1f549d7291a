"""A BB box in the end of a cantilever (a Gerber joint). Its hangers are front saddles, upside down."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bsfgeom.design import anchorage
from bsfgeom.design.beam_beam import Support, for_the_designer
from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.materials import Materials
from bsfgeom.design.terms import CANTILEVER
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.ec2 import strength
from bsfgeom.model.calculation import Check, Condition, Step

OWN_RULES = (
    "Memo 551 gives the hangers of a BB box in a beam's end, and Memo 525 is not to be had, so their path is ours: "
    "under the half-round, up, and along the cantilever's top bars. They, their bends, their laps and the links H3 "
    "follow the rules of the supported beam's front saddles, upside down, for the force of Memo 526 2.2.",
    "The U-bars H6 are ours. They take the splitting across the cantilever (6.5.3), within 45° of the half-round.",
    anchorage.OWN_RULE,
)
# These inputs are for the supported beam, and do not hold in the cantilever.
_UNPINNED = (
    "strands",
    "span",
    "shear_diagram",
    "top_bars",
    "link_diameter",
    "unit_depth",
    "p1",
    "p2",
    "p3",
    "p4",
    "p5",
    "p3_radius",
)


class _CastUpright(Materials):
    """Levels are given upside down, and the bond is that of the member as it is cast."""

    def good_bond(self, height: float, above_soffit: float) -> bool:
        return super().good_bond(height, height - above_soffit)


@dataclass(frozen=True)
class Cantilever:
    support: Support

    @cached_property
    def upside_down(self) -> BeamEndDesign:
        """Return the cantilever as a beam end, whose front saddles are the hangers."""
        # The report works each `Step` out once. With steps of its own, this part of it can be read by itself.
        materials, forces = copy.deepcopy((self.support.materials, self.support.forces))
        support = replace(self.support, materials=materials, forces=forces)
        spec = support.spec
        unit = support.unit
        sizes = {"beam_width": spec.support_width, "beam_height": spec.support_height, "ledges": "none"}
        sizes["midspan"] = "checked"
        turned = spec.changed({**dict.fromkeys(_UNPINNED), **sizes, "main_bars": spec.support_top_bars})
        box = replace(
            unit,
            front_x=unit.load_point,
            front_diameter=unit.bb_diameter,
            box_length=unit.pocket_depth,
            box_width=unit.pocket_width,
        )
        hung = work("R_h", "N", "2 * S1", support.leg_force, note="in the hangers")
        forces = replace(support.forces, front=hung, front_steel=support.hanger_steel)
        lever = length("x_0", -unit.load_point, "the load lies inside the end face")
        return BeamEndDesign(
            turned,
            box,
            _CastUpright(**vars(materials)),
            forces,
            lever,
            cantilever=True,
            overhang=spec.cantilever_length,
            terms=CANTILEVER,
        )

    @cached_property
    def splitting_steel(self) -> Step:
        s = self.support
        block, width = (
            length("D", s.unit.bb_diameter, "the half-round"),
            length("B_s", s.spec.support_width, "support width"),
        )
        force = strength.splitting_force.step("T_split", F=s.forces.load, a=block, b=width)
        return work("As_splitting_required", "mm2", "T_split / f_yd", force, s.materials.f_yd)

    def splitting_check(self, diameter: float, bases: Sequence[tuple[float, float]]) -> Check:
        """Each U-bar's base lies so far behind the face, and so far below the half-round."""
        counted = [diameter for behind, below in bases if self.support.splits_at(behind, below)]
        has = steel_area("A_s", counted, 1)
        source, remedy = strength.splitting_force.source, "Use a higher supporting beam."
        name = "support splitting steel"
        return Check(name, source, "ours", "strength", self.splitting_steel, has, remedy, id="support_splitting_steel")

    def conditions(self, runs_on: float) -> list[Condition]:
        load, reach = self.support.forces.load, length("l", runs_on, "")
        text = (
            f"The cantilever has to be designed for {load} at the box. Its own weight and any other load on it come on "
            "top of what its links and top bars are checked for here."
        )
        long = f"The supporting beam has to run on for {reach} from its end face, in this section."
        return [
            Condition("support load", text, load, "support", id="support_load", kind="force"),
            for_the_designer("support length", long, reach, id="support_length"),
        ]
