"""Lay out a wall joint: the boxes with their loops folded out, the recesses and the joint bar J1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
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
_TURNED = Frame(x=(-1.0, 0.0, 0.0))  # wall A is wall B turned about the joint's axis


@dataclass(frozen=True)
class WallLayout:
    box: VsBox
    levels: Sequence[float]  # of the boxes' centres
    walls: Sequence[Detail]
    joint: Detail


def lay_out(spec: WallJoint, box: VsBox, count: int) -> WallLayout:
    levels, recess = _levels(spec, box, count), _recess(box)
    walls = [_wall(name, spec, box, levels, turned) for name, turned in (("wall A", True), ("wall B", False))]
    grout = Extrusion(Frame(), polygon(*recess, *((-x, -y) for x, y in recess)), spec.joint_length)
    bars = straight_bars(
        "J1", "Joint bar", "joint", spec.steel_grade, [((0, 0, 0), box.joint_bar)], Z, spec.joint_length
    )
    return WallLayout(box, levels, walls, Detail(Stub("joint", "grout", grout, spec.grout), bars=bars))


def _levels(spec: WallJoint, box: VsBox, count: int) -> list[float]:
    """Of the boxes' centres."""
    widest = (spec.joint_length - 2 * box.edge - box.length) / max(count - 1, 1)
    pitch = max(down_to(min(widest, spec.joint_length / count), 5), box.length + box.spacing)
    first = (spec.joint_length - pitch * (count - 1)) / 2
    return [first + i * pitch for i in range(count)]


def _recess(box: VsBox) -> list[tuple[float, float]]:
    """Wall B's, anticlockwise."""
    edge, floor = box.gap / 2, box.gap / 2 + box.recess_depth
    mouth, back = box.recess_mouth / 2, box.recess_floor / 2
    return [(edge, -mouth), (floor, -back), (floor, back), (edge, mouth)]


def _box_parts(box: VsBox, name: str, mark: str, level: float, shift: float) -> Iterator[Part]:
    """In wall B. The rope runs from its ferrule, through the box and round the joint bar."""
    floor, t = box.gap / 2 + box.recess_depth, box.sheet
    back, start = floor + box.height, Frame((0, 0, level - box.length / 2))
    mouth, width = box.mouth / 2, box.width / 2
    outside = polygon((floor, -mouth), (back, -width), (back, width), (floor, mouth))
    inside = polygon((floor - 1, t - mouth), (back - t, t - width), (back - t, width - t), (floor - 1, mouth - t))
    hollow = Extrusion(Frame((0, 0, start.origin[2] + t)), inside, box.length - 2 * t)
    r, y, end = box.rope / 2, (box.loop_width - box.rope) / 2, floor + box.anchor_length
    tip = floor - box.loop_length + r
    heights = [level + shift + (i - (box.loops - 1) / 2) * box.length / 2 for i in range(box.loops)]
    slots = [cuboid((back - 2 * t, -width + t, z - r), (back + 1, width - t, z + r)) for z in heights]
    shell = Extrusion(start, outside, box.length).less(hollow, *slots)
    yield Part(mark, name, "", "loop box", shell, SHEET_STEEL, SHEET)
    sizes = (
        ("WireDiameter", box.rope),
        ("WireEmbeddingLength", box.anchor_length),
        ("WireLoopLength", box.loop_length),
        ("WireLoopBasePlateLength", box.length),
        ("WireLoopBasePlateWidth", box.width),
        ("WireLoopBasePlateThickness", box.sheet),
    )
    for i, z in enumerate(heights, 1):
        neck, wide, ferrule = box.rope + 1, tip + y + 10, end - 30
        half = [(ferrule, neck - r), (floor, neck + 3), (wide, y), (tip, y)]
        corners = [(x, -v, z) for x, v in half] + [(x, v, z) for x, v in reversed(half)]
        rope = Tube(CentreLine.through(corners, [20, 20, y, y, 20, 20]), box.rope)
        yield Part(mark, f"{name} loop {i}", "", "loop", rope, "Wire rope", STEEL, None, sizes)
        block = cuboid((ferrule, -neck - 2, z - r - 2), (end, neck + 2, z + r + 2))
        yield Part(mark, f"{name} ferrule {i}", "", "loop box", block, "Steel", ZINC)


def _wall(name: str, spec: WallJoint, box: VsBox, levels: Sequence[float], turned: bool) -> Detail:
    frame, mark = _TURNED if turned else Frame(), "U1" if turned else "U2"
    shift = box.loop_offset / 2 * (1 if turned else -1)
    parts = [
        replace(part, member=name, body=part.body.placed(frame))
        for i, level in enumerate(levels, 1)
        for part in _box_parts(box, f"Box {name[-1]}{i}", mark, level, shift)
    ]
    article = Article(f"PFEIFER {box.name} ({box.reference})", box.mass, len(levels), name, mark)
    edge, y = box.gap / 2, spec.wall_thickness / 2
    low, *rest = _recess(box)
    outline = polygon((edge, -y), (edge + STUB, -y), (edge + STUB, y), (edge, y), *rest[::-1], low)
    return Detail(Stub(name, "wall", Extrusion(frame, outline, spec.joint_length), spec.concrete), parts, [article])
