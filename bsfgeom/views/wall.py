"""The sheets of a wall joint. The middle of the joint lies at x = 0, with wall A on the negative side."""

from __future__ import annotations

from bsfgeom.design.wall_joint import NOTES, grout_note
from bsfgeom.detailing.wall.layout import STUB, WallLayout
from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.model.space import Vec, X, Y, Z
from bsfgeom.model.views import Dimension, Drawing, Sheet, View
from bsfgeom.views.dimensions import FROM_THE_SPAN, chain

STEPS = (
    "Fix a strip to each edge form, for the recess. Its mouth and floor are dimensioned.",
    "Nail the boxes to it at their levels, and tie their rope ends to the wall's bars.",
    "After stripping, take the covers off and fold the loops out.",
    "Set the walls, thread J1 through all the loops, and grout the joint.",
)


def describe(layout: WallLayout, spec: WallJoint) -> Drawing:
    """Return the sheet and the notes of a wall joint."""
    notes = [
        f"Walls {spec.concrete}. Grout {spec.grout}, {spec.mortar}. Joint bar {spec.steel_grade}.",
        "Levels are to the boxes' centres, and are the same in wall A (U1) and wall B (U2).",
        "Opposite loops may differ by at most 20 mm in height.",
        "Fold the loops out square to the edge, and thread J1 through all of them before grouting.",
        "Assumed, not printed in the manual's text: the gap, the recess, the sheet's thickness and the rope's path.",
        grout_note(spec.mortar),
        *NOTES,
    ]
    views = (
        _elevation(layout, spec),
        _section(layout, spec),
        _lowest_pair(layout),
        View("Isometric", FROM_THE_SPAN, optional=True),
    )
    sheet = Sheet("Wall joint", ("wall A", "wall B", "joint"), views, about="joint", steps=STEPS)
    return Drawing([sheet], notes)


def _recess_floor_x(layout: WallLayout) -> float:
    return layout.box.gap / 2 + layout.box.recess_depth


def _stub_end_x(layout: WallLayout) -> float:
    """Return where the modelled stretch of wall B is cut off."""
    return layout.box.gap / 2 + STUB


def _wall_labels(layout: WallLayout, spec: WallJoint) -> tuple[tuple[str, Vec], ...]:
    x = _stub_end_x(layout) - 20
    y = spec.wall_thickness / 4
    z = layout.levels[0]
    return ("Wall A", (-x, y, z)), ("Wall B", (x, y, z))


def _elevation(layout: WallLayout, spec: WallJoint) -> View:
    """Show the boxes' levels: as one even run on one side, and one by one on the other."""
    levels = layout.levels
    floor = _recess_floor_x(layout)
    far = _stub_end_x(layout)
    top = spec.joint_length

    ends = tuple((floor, 0.0, z) for z in (0, levels[0], levels[-1], top))
    if len(levels) > 1:
        even_run = Dimension(ends, along=Z, side=X, runs=(1, len(levels) - 1, 1))
    else:
        even_run = chain("z", "+x", *ends)
    boxes = [(-floor, 0, z) for z in levels]
    dimensions = (
        even_run,
        chain("z", "-x", (-far, 0, 0), *boxes, (-far, 0, top)),
        chain("z", "-x", (-far, 0, 0), (-far, 0, top)),
    )
    return View("Elevation", Y, dimensions=dimensions, labels=_wall_labels(layout, spec))


def _section(layout: WallLayout, spec: WallJoint) -> View:
    """Cut through the lowest boxes, and show the gap, the recesses and the reach of the ropes."""
    box = layout.box
    edge = box.gap / 2
    floor = _recess_floor_x(layout)
    far = _stub_end_x(layout)
    y = spec.wall_thickness / 2
    z = layout.levels[0]
    floor_y = box.recess_floor / 2
    mouth_y = box.recess_mouth / 2

    rope = [(floor - box.loop_length, 0, z), (floor, 0, z), (floor + box.anchor_length, 0, z)]
    dimensions = (
        chain("x", "+y", (-floor, floor_y, z), (floor, floor_y, z), (-edge, y, z), (edge, y, z)),
        chain("x", "-y", *rope),
        chain("y", "+x", (far, -y, z), (floor, -floor_y, z), (floor, floor_y, z), (far, y, z), names=("", "floor")),
        chain("y", "-x", (-far, -y, z), (-edge, -mouth_y, z), (-edge, mouth_y, z), (-far, y, z), names=("", "mouth")),
        chain("y", "-x", (-far, -y, z), (-far, y, z)),
    )
    return View(
        "Section A-A",
        (0, 0, -1),
        up=Y,
        cut=(0, 0, z + box.length / 2 - 10),
        depth=box.length,
        dimensions=dimensions,
        letter="A",
        labels=_wall_labels(layout, spec),
        optional=True,
        enlarged=True,
    )


def _lowest_pair(layout: WallLayout) -> View:
    """Show the lowest two boxes, with the sizes that the wall's own bars have to keep clear of."""
    box = layout.box
    level = layout.levels[0]
    foot = level - box.length / 2
    top = level + box.length / 2
    floor = _recess_floor_x(layout)
    box_back = floor + box.height

    names = []
    for wall in layout.walls:
        for part in wall.parts:
            _, (_, _, part_top) = part.body.bounds()
            if foot <= part_top <= top + 1:
                names.append(part.name)
    dimensions = (
        chain("z", "+x", (box_back, 0, foot), (box_back, 0, level), (box_back, 0, top)),
        chain("x", "-z", (floor, 0, foot), (box_back, 0, foot), (floor + box.anchor_length, 0, level)),
    )
    return View("One pair of boxes", Y, dimensions=dimensions, optional=True, enlarged=True, parts=tuple(names))
