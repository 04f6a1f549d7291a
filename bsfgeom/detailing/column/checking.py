"""Check a column's layout for a load."""

from __future__ import annotations

import math
from collections.abc import Sequence

from bsfgeom.design.anchorage import Anchors
from bsfgeom.design.beam_column import OWN_RULES, ColumnDesign
from bsfgeom.design.node import COUPLED, OWN_RULE, NodeDesign
from bsfgeom.design.working import length, work
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.layout import ColumnLayout, Seated
from bsfgeom.detailing.results import Findings, failing
from bsfgeom.detailing.rod_ties import Ties, corner_condition
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.model.calculation import Check, Step

THINNEST_LINK = 8
TWO_BOXES = "column depth for two boxes"


def check(layout: ColumnLayout, node: NodeDesign, index: int = 0) -> Findings:
    """For the connection of one box."""
    design, ties, links = node.columns[index], layout.ties[index], layout.splitting_links
    splitting = [design.splitting_check(layout.links.diameter, links[index]), design.first_link_check(links[index])]
    found = box_findings(design) + Findings(splitting, design.conditions(), [design.splitting_steel()])
    if len(node.columns) > 1:
        together = [node.splitting_check(layout.links.diameter, links), node.beams_check()]
        found += Findings(together, node.conditions(), own_rules=[OWN_RULE])
    if layout.boxes[index].coupled_to is not None:
        found += Findings(own_rules=[COUPLED])
    if ties and layout.corners:
        found += Findings(conditions=[corner_condition(ties)])
    remedy = "No ties C2 fit near enough to the rods: use a deeper column, so that they run further."
    return found + ties_of(node, layout.boxes, index).findings(ties, remedy) + Findings(layout.cover)


def _reach(design: ColumnDesign, suffix: str = "") -> tuple[Step, Step]:
    """The base plate and the shortest rod."""
    rods = ColumnBox.of(design, 0).rods
    rod = up_to(rods.shortest, 10) - rods.thread.thread_depth
    plate = length(f"l_p{suffix}", design.unit.plate_length, "base plate")
    return plate, length(f"l_rod{suffix}", rod, "shortest rod with plate and nuts")


def opposite_check(design: ColumnDesign, other: ColumnDesign) -> Check:
    """For two boxes whose rods would meet."""
    both = work("D_req_2", "mm", "l_p + l_rod + l_p_2 + l_rod_2", *_reach(design), *_reach(other, "_2"))
    has = length("D_2", design.depth, "column depth between the two faces")
    remedy = (
        "The column takes a beam on the opposite face too, and is too shallow for two column boxes: make it deeper."
    )
    return Check(TWO_BOXES, "the 3D model", "ours", "detailing", both, has, remedy)


def box_findings(design: ColumnDesign) -> Findings:
    """Those that need no layout."""
    spec, rods = design.spec, ColumnBox.of(design, 0).rods
    cover, (plate, rod) = length("c_nom", spec.cover, "cover"), _reach(design)
    steel = length(
        "w_u", max(design.plate_width, 2 * rods.ys[1] + rods.thread.plate_side), "base plate or anchor plates"
    )
    offset = length("e_y", abs(spec.column_offset), "offset")
    deep, wide = (
        work("D_req", "mm", "l_p + l_rod + c_nom", plate, rod, cover),
        work("B_req", "mm", "w_u + 2 * (e_y + c_nom)", steel, offset, cover),
    )
    sizes = [
        ("depth", deep, length("D_c", design.depth, "column depth"), "Use a deeper column."),
        ("width", wide, length("B_c", design.width, "column width"), "Use a wider column."),
    ]
    fits = [Check(f"column {what}", "the 3D model", "ours", "detailing", a, b, remedy) for what, a, b, remedy in sizes]
    return Findings([*design.checks(), *failing(design.front_leg_check(THINNEST_LINK)), *fits], own_rules=OWN_RULES)


def _depth(node: NodeDesign, boxes: Sequence[Seated], index: int) -> float:
    """From the face to what anchors the rods."""
    seated = boxes[index]
    if seated.coupled_to is None:
        return seated.box.face - seated.box.rods.plate_face(seated.rod)
    return node.columns[index].depth - boxes[seated.coupled_to].box.unit.plate_length


def _sharers(node: NodeDesign, boxes: Sequence[Seated], index: int) -> int:
    """Cones that open towards opposite faces take nothing from each other."""

    def span(i: int) -> tuple[float, float]:
        radius, z = CONE_SPREAD * _depth(node, boxes, i), boxes[i].frame.origin[2] + boxes[i].box.rods.z
        return z - radius, z + radius

    (foot, top), spans = span(index), enumerate(map(span, range(len(boxes))))
    turns = [node.turn(i, index) for i, (low, high) in spans if low < top and high > foot]
    return turns.count(0) + any(turn % 2 for turn in turns)


def ties_of(node: NodeDesign, boxes: Sequence[Seated], index: int = 0) -> Ties:
    design, box, other = node.columns[index], boxes[index].box, boxes[index].coupled_to
    spec, rods = design.spec, box.rods
    depth, free = _depth(node, boxes, index), design.width / 2 - rods.ys[-1]
    anchors = Anchors(
        "column",
        design.forces.friction,
        rods.thread,
        len(rods.ys),
        rods.ys[-1] - rods.ys[0],
        None,
        depth,
        design.depth - depth,
        (free - spec.column_offset, free + spec.column_offset),
        (math.inf, math.inf),
        design.materials,
        box.roof + box.unit.box_wall + spec.cover - rods.z,
        _sharers(node, boxes, index),
        None if other is None else boxes[other].box.back,
    )
    return Ties(anchors, rods, box.face, design.materials.bond != "poor", boxes[index].frame)
