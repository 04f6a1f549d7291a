"""Design a wall joint: choose its boxes, lay them out in both edges, check them and describe them."""

from __future__ import annotations

from bsfgeom.design import wall_joint as rules
from bsfgeom.detailing.wall import checking
from bsfgeom.detailing.wall.layout import STUB, lay_out
from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.model.calculation import Findings, Force
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.site import Site
from bsfgeom.model.space import X
from bsfgeom.products.assembly import Half, assemble
from bsfgeom.views import wall as views

OWN_RULE = "The boxes are spread evenly, on a pitch rounded down to 5 mm, about the joint's middle."


def design_of(row: WallJoint, site: Site) -> ConnectionDesign:
    """Return the joint with the fewest boxes that pass, or else with the reasons why none do."""
    joint, count = checking.choose(row)
    box = joint.box
    chosen: dict[str, str | float] = {"box": box.name, "boxes": count}
    findings = checking.check(joint, count) + Findings(
        assumptions=[*joint.assumptions(), *rules.ASSUMPTIONS, rules.grout_note(row.mortar)],
        own_rules=[OWN_RULE],
        not_checked=rules.NOT_CHECKED,
    )
    if count > joint.most_boxes or not findings.values:  # the boxes do not fit, or the tables do not reach this far
        walls = (Half("wall A"), Half("wall B"))
        return assemble(row, box.name, walls, site, infill=Half("joint", findings, chosen=chosen))

    layout = lay_out(row, box, count)
    tension_check = next(check for check in findings.checks if check.id == "tension")
    findings += Findings(conditions=joint.conditions(tension_check.demand))
    drawing = views.describe(layout, row)
    edge_a, edge_b = layout.walls
    walls = (Half("wall A", detail=edge_a), Half("wall B", detail=edge_b))
    specified = {"concrete": row.concrete, "grout": row.grout, "mortar": row.mortar, "steel_grade": row.steel_grade}
    infill = Half("joint", findings, layout.joint, drawing, chosen, specified=specified)
    return assemble(row, box.name, walls, site, infill=infill, forces=_arrows(row, box.gap, findings))


def _arrows(row: WallJoint, gap: float, findings: Findings) -> list[Force]:
    tension, shear_along = findings.values[:2]
    far_edge = gap / 2 + STUB
    return [
        Force(tension, (far_edge, 0, row.joint_length / 2), X),
        Force(shear_along, (far_edge / 2, 0, row.joint_length), (0, 0, -1)),
    ]
