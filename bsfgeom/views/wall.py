"""The sheets of a wall joint."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.design.wall_joint import NOTES, grout_note
from bsfgeom.detailing.wall.layout import STUB, WallLayout
from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.model.space import X, Y, Z
from bsfgeom.model.views import Dimension, Drawing, Sheet, View
from bsfgeom.views.dimensions import FROM_THE_SPAN, chain

STEPS = (
    "Fix a strip to each edge form, for the recess. Its mouth and floor are dimensioned.",
    "Nail the boxes to it at their levels, and tie their rope ends to the wall's bars.",
    "After stripping, take the covers off and fold the loops out.",
    "Set the walls, thread J1 through all the loops, and grout the joint.",
)


def describe(layout: WallLayout, spec: WallJoint) -> Drawing:
    notes = [
        f"Walls {spec.concrete}. Grout {spec.grout}, {spec.mortar}. Joint bar {spec.steel_grade}.",
        "Levels are to the boxes' centres, and are the same in wall A (U1) and wall B (U2).",
        "Opposite loops may differ by at most 20 mm in height.",
        "Fold the loops out square to the edge, and thread J1 through all of them before grouting.",
        "Assumed, not printed in the manual's text: the gap, the recess, the sheet's thickness and the rope's path.",
        grout_note(spec.mortar),
        *NOTES,
    ]
    return Drawing(_sheets(spec, layout), notes)


def _pair(layout: WallLayout) -> View:
    """The lowest two boxes, with the sizes that the wall's own bars have to keep clear of."""
    box, level = layout.box, layout.levels[0]
    floor, foot, top = box.gap / 2 + box.recess_depth, level - box.length / 2, level + box.length / 2
    names = (p.name for wall in layout.walls for p in wall.parts if foot <= p.body.bounds()[1][2] <= top + 1)
    dimensions = (
        chain("z", "+x", *((floor + box.height, 0, z) for z in (foot, level, top))),
        chain("x", "-z", (floor, 0, foot), (floor + box.height, 0, foot), (floor + box.anchor_length, 0, level)),
    )
    return View("One pair of boxes", Y, dimensions=dimensions, optional=True, enlarged=True, parts=tuple(names))


def _sheets(spec: WallJoint, layout: WallLayout) -> list[Sheet]:
    box, levels = layout.box, layout.levels
    edge, y, top, level = box.gap / 2, spec.wall_thickness / 2, spec.joint_length, levels[0]
    floor, far = edge + box.recess_depth, edge + STUB
    ends = tuple((floor, 0.0, z) for z in (0, levels[0], levels[-1], top))
    elevation = (
        Dimension(ends, Z, X, (1, len(levels) - 1, 1)) if len(levels) > 1 else chain("z", "+x", *ends),
        chain("z", "-x", (-far, 0, 0), *((-floor, 0, z) for z in levels), (-far, 0, top)),
        chain("z", "-x", (-far, 0, 0), (-far, 0, top)),
    )
    section = (
        chain(
            "x", "+y", *((x, box.recess_floor / 2, level) for x in (-floor, floor)), (-edge, y, level), (edge, y, level)
        ),
        chain("x", "-y", *((x, 0, level) for x in (floor - box.loop_length, floor, floor + box.anchor_length))),
        chain(
            "y",
            "+x",
            (far, -y, level),
            (floor, -box.recess_floor / 2, level),
            (floor, box.recess_floor / 2, level),
            (far, y, level),
            names=("", "floor"),
        ),
        chain(
            "y",
            "-x",
            (-far, -y, level),
            (-edge, -box.recess_mouth / 2, level),
            (-edge, box.recess_mouth / 2, level),
            (-far, y, level),
            names=("", "mouth"),
        ),
        chain("y", "-x", (-far, -y, level), (-far, y, level)),
    )
    walls = (("Wall A", (20 - far, y / 2, level)), ("Wall B", (far - 20, y / 2, level)))
    members = ("wall A", "wall B", "joint")
    cut = View("Section A-A", (0, 0, -1), Y, (0, 0, level + box.length / 2 - 10), box.length, section, "A", walls)
    views = (
        View("Elevation", Y, dimensions=elevation, labels=walls),
        replace(cut, optional=True, enlarged=True),
        _pair(layout),
        View("Isometric", FROM_THE_SPAN, optional=True),
    )
    return [Sheet("Wall joint", members, views, "joint", STEPS)]
