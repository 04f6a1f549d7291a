"""A whole wall joint."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.connections.assembly import Half, assemble
from bsfgeom.design import wall_joint as rules
from bsfgeom.detailing.results import Findings
from bsfgeom.detailing.wall import checking
from bsfgeom.detailing.wall import layout as wall
from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.model.calculation import Force
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.site import Site
from bsfgeom.model.space import X
from bsfgeom.views import wall as views

OWN_RULE = "The boxes are spread evenly, on a pitch rounded down to 5 mm, about the joint's middle."


def connect(spec: WallJoint, site: Site) -> ConnectionDesign:
    joint, count = checking.choose(spec)
    box, assumptions = joint.box, [*joint.assumptions(), *rules.ASSUMPTIONS, rules.grout_note(spec.mortar)]
    found = checking.check(joint, count) + Findings(
        assumptions=assumptions, own_rules=[OWN_RULE], not_checked=rules.NOT_CHECKED
    )
    chosen: dict[str, str | float] = {"box": box.name, "boxes": count}
    if count > joint.most_boxes or not found.values:
        return assemble(spec, box.name, [Half("joint", found, chosen=chosen)], site)
    layout = wall.lay_out(spec, box, count)
    found += Findings(conditions=joint.conditions(next(c.demand for c in found.checks if c.name == "tension")))
    drawing = views.describe(layout, spec)
    halves = [Half(wall.stub.name, cast=wall) for wall in layout.walls if wall.stub]
    halves.append(Half("joint", found, layout.joint, drawing, chosen))
    (tension, along), middle, edge = found.values[:2], spec.joint_length / 2, box.gap / 2 + wall.STUB
    arrows = [Force(tension, (edge, 0, middle), X), Force(along, (edge / 2, 0, spec.joint_length), (0, 0, -1))]
    former = (*drawing.notes[: -1 - len(rules.NOTES)], *rules.FORMER_NOTES)
    return replace(assemble(spec, box.name, halves, site, forces=arrows), former_notes=former)
