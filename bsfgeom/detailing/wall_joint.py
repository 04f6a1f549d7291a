"""Detail a wall joint: the boxes with their loops folded out, the recesses and the joint bar J1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bsfgeom import catalog
from bsfgeom.catalog import VsBox
from bsfgeom.design import wall_joint as rules
from bsfgeom.design.wall_joint import Joint
from bsfgeom.detailing.assembly import assemble
from bsfgeom.detailing.half import Half
from bsfgeom.detailing.hardware import SHEET, STEEL, ZINC
from bsfgeom.detailing.shapes import down_to, straight_bars
from bsfgeom.detailing.sheets import FROM_THE_SPAN, chain
from bsfgeom.inputs.specs import WallJoint
from bsfgeom.model.bodies import Extrusion, Tube, cuboid, polygon
from bsfgeom.model.calculation import Force
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.detail import SHEET_STEEL, Article, Detail, Member, Part
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame, X, Y, Z
from bsfgeom.model.views import Dimension, Sheet, View

STUB = 280.0
_TURNED = Frame(x=(-1.0, 0.0, 0.0))  # wall A is wall B turned about the joint's axis


def connect(spec: WallJoint, site: Site) -> Detail:
    """The fewest boxes that pass, and among equals the lightest box."""
    boxes = catalog.boxes().values() if spec.box == "auto" else [catalog.boxes()[spec.box]]

    def judged(box: VsBox) -> tuple[tuple[float, ...], Joint, int, Half]:
        joint = Joint(spec, box)
        count = spec.boxes or joint.fewest() or max(joint.most_boxes, 2)
        half = Half("joint", joint.limits(count))
        if joint.cells.keys() == {"N", "V", "v"}:
            half.values, checks = joint.verify(count)
            half.checks += checks
        failures = [check for check in half.checks if not check.ok]
        limits = sum(check.topic == "limit" for check in failures)
        return (limits, max((c.utilisation for c in failures), default=0), count, box.mass), joint, count, half

    _, joint, count, half = min(map(judged, boxes), key=lambda option: option[0])
    box = joint.box
    half.chosen |= {"box": box.name, "boxes": count}
    half.assumptions, half.not_checked = [*joint.assumptions(), *rules.ASSUMPTIONS], list(rules.NOT_CHECKED)
    half.own_rules.append("The boxes are spread evenly, on a pitch rounded down to 5 mm, about the joint's middle.")
    if count > joint.most_boxes or not half.values:
        return assemble(spec, box.name, [half], site)

    levels = _levels(spec, box, count)
    walls = [_wall(name, spec, box, levels, turned) for name, turned in (("wall A", True), ("wall B", False))]
    recess = _recess(box)
    outline = polygon(*recess, *((-x, -y) for x, y in recess))
    half.member = Member("joint", "grout", Extrusion(Frame(), outline, spec.joint_length), spec.grout)
    half.bars = straight_bars(
        "J1", "Joint bar", "joint", spec.steel_grade, [((0, 0, 0), box.joint_bar)], Z, spec.joint_length
    )
    half.conditions = joint.conditions(next(check.demand for check in half.checks if check.name == "tension"))
    half.notes = [
        f"Walls {spec.concrete}. Grout {spec.grout}, {spec.mortar}. Joint bar {spec.steel_grade}.",
        "Levels are to the boxes' centres, and are the same in wall A (U1) and wall B (U2).",
        "Opposite loops may differ by at most 20 mm in height.",
        "Fold the loops out square to the edge, and thread J1 through all of them before grouting.",
        "Assumed, not printed in the manual's text: the gap, the recess, the sheet's thickness and the rope's path.",
        *rules.NOTES,
    ]
    half.sheets = _sheets(spec, box, levels)
    tension, along = half.values[:2]
    middle, edge = spec.joint_length / 2, box.gap / 2 + STUB
    arrows = [Force(tension, (edge, 0, middle), X), Force(along, (edge / 2, 0, spec.joint_length), (0, 0, -1))]
    former = (*half.notes[: -len(rules.NOTES)], *rules.FORMER_NOTES)
    return replace(assemble(spec, box.name, [*walls, half], site, forces=arrows), former_notes=former)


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


def _wall(name: str, spec: WallJoint, box: VsBox, levels: Sequence[float], turned: bool) -> Half:
    half, frame, mark = Half(name), _TURNED if turned else Frame(), "U1" if turned else "U2"
    shift = box.loop_offset / 2 * (1 if turned else -1)
    for i, level in enumerate(levels, 1):
        for part in _box_parts(box, f"Box {name[-1]}{i}", mark, level, shift):
            half.parts.append(replace(part, member=name, body=part.body.placed(frame)))
    half.articles.append(Article(f"PFEIFER {box.name} ({box.reference})", box.mass, len(levels), name, mark))
    edge, y = box.gap / 2, spec.wall_thickness / 2
    low, *rest = _recess(box)
    outline = polygon((edge, -y), (edge + STUB, -y), (edge + STUB, y), (edge, y), *rest[::-1], low)
    half.member = Member(name, "wall", Extrusion(frame, outline, spec.joint_length), spec.concrete)
    return half


def _sheets(spec: WallJoint, box: VsBox, levels: Sequence[float]) -> list[Sheet]:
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
        ),
        chain(
            "y",
            "-x",
            (-far, -y, level),
            (-edge, -box.recess_mouth / 2, level),
            (-edge, box.recess_mouth / 2, level),
            (-far, y, level),
        ),
        chain("y", "-x", (-far, -y, level), (-far, y, level)),
    )
    walls = (("Wall A", (20 - far, y / 2, level)), ("Wall B", (far - 20, y / 2, level)))
    members = ("wall A", "wall B", "joint")
    cut = View("Section A-A", (0, 0, -1), Y, (0, 0, level + box.length / 2 - 10), box.length, section, "A", walls)
    views = (View("Elevation", Y, dimensions=elevation, labels=walls), View("Isometric", FROM_THE_SPAN))
    return [
        Sheet("Wall joint: elevation and parts", members, views),
        Sheet("Wall joint: section", members, (cut,), lists=False),
    ]
