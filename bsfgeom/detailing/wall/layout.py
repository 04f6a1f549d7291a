"""Lay out a wall joint: the boxes with their loops folded out, the recesses and the joint bar J1.

Each piece is made as it lies in wall B, which is on the +x side of the joint. Wall A is wall B turned about the joint.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bsfgeom.catalog import VsBox
from bsfgeom.detailing.hardware import SHEET, STEEL, ZINC
from bsfgeom.detailing.routing.shapes import down_to, straight_bars
from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.model.bodies import Extrusion, Tube, cuboid, polygon
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.detail import SHEET_STEEL, Article, Detail, Part, Stub
from bsfgeom.model.space import Frame, Z

STUB = 280.0  # of each wall: it holds the longest rope's anchorage
FERRULE_LENGTH = 30
FERRULE_WALL = 2  # round the rope's two ends
ROPE_BEND = 20  # the radius of the rope's gentle bends, between its ferrule and its eye


@dataclass(frozen=True)
class WallLayout:
    """The steel in the two walls, and the grout with its bar between them."""

    box: VsBox
    levels: Sequence[float]  # of the boxes' centres
    walls: Sequence[Detail]
    joint: Detail


@dataclass(frozen=True)
class _Side:
    """What tells the two walls apart."""

    letter: str
    mark: str  # of its boxes
    frame: Frame  # wall B's axes, as this wall has them
    loop_shift: int  # 1 for up and -1 for down, so that the two walls' loops pass each other

    @property
    def member(self) -> str:
        return f"wall {self.letter}"


_SIDES = (_Side("A", "U1", Frame(x=(-1.0, 0.0, 0.0)), loop_shift=1), _Side("B", "U2", Frame(), loop_shift=-1))


def lay_out(spec: WallJoint, box: VsBox, count: int) -> WallLayout:
    """Return the joint with `count` boxes in each wall."""
    levels = _levels(spec, box, count)
    walls = [_wall(side, spec, box, levels) for side in _SIDES]
    return WallLayout(box, levels, walls, _joint(spec, box))


def _levels(spec: WallJoint, box: VsBox, count: int) -> list[float]:
    """Return the levels of the boxes' centres, on an even pitch about the joint's middle."""
    widest = (spec.joint_length - 2 * box.edge - box.length) / max(count - 1, 1)
    closest = box.length + box.spacing
    pitch = max(down_to(min(widest, spec.joint_length / count), 5), closest)
    first = (spec.joint_length - pitch * (count - 1)) / 2
    return [first + index * pitch for index in range(count)]


def _recess_floor(box: VsBox) -> float:
    """Return the x of the recess's floor, in which the boxes' open sides lie."""
    return box.gap / 2 + box.recess_depth


def _recess(box: VsBox) -> list[tuple[float, float]]:
    """Return the corners of the recess in plan, anticlockwise."""
    edge = box.gap / 2
    floor = _recess_floor(box)
    half_mouth = box.recess_mouth / 2
    half_floor = box.recess_floor / 2
    return [(edge, -half_mouth), (floor, -half_floor), (floor, half_floor), (edge, half_mouth)]


def _joint(spec: WallJoint, box: VsBox) -> Detail:
    """Return the grout that fills both recesses, with the joint bar in its middle."""
    in_wall_b = _recess(box)
    in_wall_a = [(-x, -y) for x, y in in_wall_b]
    grout = Extrusion(Frame(), polygon(*in_wall_b, *in_wall_a), spec.joint_length)
    starts = [((0, 0, 0), box.joint_bar)]
    bars = straight_bars("J1", "Joint bar", "joint", spec.steel_grade, starts, Z, spec.joint_length)
    return Detail(Stub("joint", "grout", grout, spec.grout), bars=bars)


def _wall(side: _Side, spec: WallJoint, box: VsBox, levels: Sequence[float]) -> Detail:
    parts = []
    for number, level in enumerate(levels, 1):
        for part in _box_parts(side, box, f"Box {side.letter}{number}", level):
            parts.append(replace(part, body=part.body.placed(side.frame)))
    article = Article(f"PFEIFER {box.name} ({box.reference})", box.mass, len(levels), side.member, side.mark)

    edge = box.gap / 2
    y = spec.wall_thickness / 2
    outline = polygon((edge, -y), (edge + STUB, -y), (edge + STUB, y), (edge, y), *reversed(_recess(box)))
    stub = Stub(side.member, "wall", Extrusion(side.frame, outline, spec.joint_length), spec.concrete)
    return Detail(stub, parts, [article])


def _box_parts(side: _Side, box: VsBox, name: str, level: float) -> list[Part]:
    """Return the box whose centre lies at `level`, and each of its loops with its ferrule."""
    middle = level + box.loop_offset / 2 * side.loop_shift
    loop_levels = [middle + (index - (box.loops - 1) / 2) * box.length / 2 for index in range(box.loops)]
    sizes = (
        ("WireDiameter", box.rope),
        ("WireEmbeddingLength", box.anchor_length),
        ("WireLoopLength", box.loop_length),
        ("WireLoopBasePlateLength", box.length),
        ("WireLoopBasePlateWidth", box.width),
        ("WireLoopBasePlateThickness", box.sheet),
    )
    mark = side.mark
    member = side.member
    parts = [Part(mark, name, member, "loop box", _shell(box, level, loop_levels), SHEET_STEEL, SHEET)]
    for number, z in enumerate(loop_levels, 1):
        parts += [
            Part(mark, f"{name} loop {number}", member, "loop", _rope(box, z), "Wire rope", STEEL, properties=sizes),
            Part(mark, f"{name} ferrule {number}", member, "loop box", _ferrule(box, z), "Steel", ZINC),
        ]
    return parts


def _shell(box: VsBox, level: float, loop_levels: Sequence[float]) -> Extrusion:
    """Return the sheet box, open towards the joint, with a slot in its back for each loop."""
    floor = _recess_floor(box)
    back = floor + box.height
    foot = level - box.length / 2
    sheet = box.sheet
    half_mouth = box.mouth / 2
    half_width = box.width / 2
    outside = polygon((floor, -half_mouth), (back, -half_width), (back, half_width), (floor, half_mouth))
    # The voids pass the sheet by 1 mm, to leave clean openings.
    inside = polygon(
        (floor - 1, sheet - half_mouth),
        (back - sheet, sheet - half_width),
        (back - sheet, half_width - sheet),
        (floor - 1, half_mouth - sheet),
    )
    hollow = Extrusion(Frame((0, 0, foot + sheet)), inside, box.length - 2 * sheet)
    radius = box.rope / 2
    slots = [
        cuboid((back - 2 * sheet, -half_width + sheet, z - radius), (back + 1, half_width - sheet, z + radius))
        for z in loop_levels
    ]
    return Extrusion(Frame((0, 0, foot)), outside, box.length).less(hollow, *slots)


def _half_neck(box: VsBox) -> float:
    """Return half the width of the rope's two ends, where they lie side by side in the ferrule."""
    return box.rope + 1


def _rope(box: VsBox, z: float) -> Tube:
    """Return a loop, which runs from its ferrule through the box, round the joint bar and back."""
    floor = _recess_floor(box)
    radius = box.rope / 2
    eye_radius = (box.loop_width - box.rope) / 2
    tip = floor - box.loop_length + radius
    one_side = [
        (floor + box.anchor_length - FERRULE_LENGTH, _half_neck(box) - radius),  # at the ferrule
        (floor, _half_neck(box) + 3),  # where it leaves the box
        (tip + eye_radius + 10, eye_radius),  # where the eye has its full width
        (tip, eye_radius),
    ]
    out = [(x, -y, z) for x, y in one_side]
    back = [(x, y, z) for x, y in reversed(one_side)]
    radii = [ROPE_BEND, ROPE_BEND, eye_radius, eye_radius, ROPE_BEND, ROPE_BEND]
    return Tube(CentreLine.through([*out, *back], radii), box.rope)


def _ferrule(box: VsBox, z: float) -> Extrusion:
    end = _recess_floor(box) + box.anchor_length
    y = _half_neck(box) + FERRULE_WALL
    radius = box.rope / 2
    return cuboid((end - FERRULE_LENGTH, -y, z - radius - FERRULE_WALL), (end, y, z + radius + FERRULE_WALL))
