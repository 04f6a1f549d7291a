"""Check a column's layout for a load."""

from __future__ import annotations

import math
from collections.abc import Sequence

from bsfgeom.design import column_links
from bsfgeom.design.anchorage import Anchors
from bsfgeom.design.beam_column import OWN_RULES, ColumnDesign
from bsfgeom.design.node import COUPLED, OPPOSITE_FACES, OWN_RULE, SAME_FACE, NodeDesign
from bsfgeom.design.working import length, work
from bsfgeom.detailing.column import pockets
from bsfgeom.detailing.column.bar_faults import bar_checks
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.layout import ColumnLayout, SeatedBox
from bsfgeom.detailing.column.own_bars import THINNEST_LINK
from bsfgeom.detailing.results import failing
from bsfgeom.detailing.rod_ties import Ties, corner_condition
from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.inputs.keys.column_notation import CORNERS
from bsfgeom.model.calculation import Check, Findings, Step
from bsfgeom.model.site import Opening

NO_TIES = "No ties C2 fit near enough to the rods: use a deeper column, so that they run further."


def check(layout: ColumnLayout, node: NodeDesign, index: int = 0) -> Findings:
    """Check the layout for the connection of one box, which is number `index` in the node."""
    design = node.columns[index]
    diameter = layout.links.diameter
    links = layout.splitting_links[index]
    ties = layout.ties[index]

    found = box_findings(design)
    found += Findings(
        checks=[design.splitting_check(diameter, links), design.first_link_check(links)],
        conditions=[*design.conditions(), *design.bond_conditions()],
        values=[design.splitting_steel()],
    )
    if len(node.columns) > 1:
        together = [node.splitting_check(diameter, layout.splitting_links), node.beams_check()]
        found += Findings(together, node.conditions(), own_rules=[OWN_RULE])
    if layout.boxes[index].coupled_to is not None:
        found += Findings(own_rules=[COUPLED])
    if ties and layout.corners:
        found += Findings(conditions=[corner_condition(ties)])
    found += ties_of(node, layout.boxes, index).findings(ties, NO_TIES)
    found += _column_findings(layout, design, node.share.openings)
    return found + Findings([*_next_node_checks(layout, node), *layout.cover])


def _column_findings(layout: ColumnLayout, design: ColumnDesign, openings: Sequence[Opening]) -> Findings:
    """Check the column's own bars at the pockets, and return what its designer has to see to."""
    given = design.spec.column_bars if layout.own else None
    gross = design.width * design.depth
    conditions = [
        pockets.links_of(layout).condition(
            pockets.where_own_links_go(layout), bars_are_assumed=bool(layout.own) and not given
        ),
        column_links.net_section_condition(gross, pockets.most_in_one_section(layout.boxes, openings)),
    ]
    if given and not given.placed and len(given.diameters) > CORNERS:
        conditions.append(column_links.gathering_condition(given))
    return Findings([pockets.spacing_check(layout)], conditions, own_rules=[column_links.OWN_RULE])


def _next_node_checks(layout: ColumnLayout, node: NodeDesign) -> list[Check]:
    """Check that the node's steel ends above the next node down, where that lies near."""
    if node.share.next_beam == -math.inf:
        return []
    detail = layout.detail
    bodies = [*(part.body for part in detail.parts), *(tube for bar in detail.bars for tube in bar.tubes)]
    foot = min(float(body.bounds()[0][2]) for body in bodies)
    reach = length("z_foot", round(-foot, 1), "from the top of the first beam down to the end of the node's steel")
    room = length("z_next", -node.share.next_beam, "from there down to the top of the next beam")
    remedy = (
        "The node's steel reaches further down than its rows let us expect. Give unit and unit_depth as the design has "
        "taken them, so that the two nodes are designed as one."
    )
    name = "clear of the next node"
    return [Check(name, "the 3D model", "ours", "detailing", reach, room, remedy, id="clear_of_the_next_node")]


def passes_at_every_box(layout: ColumnLayout, node: NodeDesign) -> bool:
    """Say whether the layout passes for all the node's connections."""
    return all(check(layout, node, index).ok for index in range(len(node.columns)))


def anchors_its_rods(layout: ColumnLayout, node: NodeDesign) -> bool:
    """Say whether the rods of every box are held, by their cone or by their ties."""
    return all(ties_of(node, layout.boxes, index).findings(tie, NO_TIES).ok for index, tie in enumerate(layout.ties))


def box_findings(design: ColumnDesign) -> Findings:
    """Return the findings that need no layout."""
    cover = length("c_nom", design.spec.cover, "cover")
    checks = [
        *design.checks(),
        *failing(design.front_leg_check(THINNEST_LINK)),
        _depth_check(design, cover),
        _width_check(design, cover),
        *bar_checks(design),
    ]
    return Findings(checks, own_rules=OWN_RULES)


def _least_reach(design: ColumnDesign, suffix: str = "") -> tuple[Step, Step]:
    """Return the lengths that a box takes of the column's depth: its base plate, and its shortest rod behind that."""
    box = ColumnBox.of(design, floor=0)
    plate = length(f"l_p{suffix}", design.unit.plate_length, "base plate")
    rod = length(
        f"l_rod{suffix}", box.rods.shortest_cut - box.rods.thread.thread_depth, "shortest rod with plate and nuts"
    )
    return plate, rod


def _depth_check(design: ColumnDesign, cover: Step) -> Check:
    plate, rod = _least_reach(design)
    needed = work("D_req", "mm", "l_p + l_rod + c_nom", plate, rod, cover)
    has = length("D_c", design.depth, "column depth")
    remedy = "Use a deeper column."
    return Check("column depth", "the 3D model", "ours", "detailing", needed, has, remedy, id="column_depth")


def _width_check(design: ColumnDesign, cover: Step) -> Check:
    rods = ColumnBox.of(design, floor=0).rods
    over_anchor_plates = 2 * rods.ys[1] + rods.thread.plate_side
    steel = length("w_u", max(design.plate_width, over_anchor_plates), "base plate or anchor plates")
    offset = length("e_y", abs(design.spec.column_offset), "offset")
    needed = work("B_req", "mm", "w_u + 2 * (e_y + c_nom)", steel, offset, cover)
    has = length("B_c", design.width, "column width")
    remedy = "Use a wider column."
    return Check("column width", "the 3D model", "ours", "detailing", needed, has, remedy, id="column_width")


def opposite_check(design: ColumnDesign, other: ColumnDesign) -> Check:
    """Check the column's depth for two boxes on opposite faces, whose rods would meet."""
    both = work("D_req_2", "mm", "l_p + l_rod + l_p_2 + l_rod_2", *_least_reach(design), *_least_reach(other, "_2"))
    has = length("D_2", design.depth, "column depth between the two faces")
    remedy = (
        "The column takes a beam on the opposite face too, and is too shallow for two column boxes: make it deeper."
    )
    return Check(
        "column depth for two boxes",
        "the 3D model",
        "ours",
        "detailing",
        both,
        has,
        remedy,
        id="column_depth_for_two_boxes",
    )


def _anchor_depth(node: NodeDesign, boxes: Sequence[SeatedBox], index: int) -> float:
    """Return the distance from a box's face to what anchors its rods: their plates, or the opposite box."""
    seated = boxes[index]
    if seated.coupled_to is None:
        return seated.box.face - seated.box.rods.plate_face(seated.rod)
    return node.columns[index].depth - boxes[seated.coupled_to].box.unit.plate_length


def _cone_levels(node: NodeDesign, boxes: Sequence[SeatedBox], index: int) -> tuple[float, float]:
    """Return the foot and the top of a box's cone, in the node's axes."""
    radius = CONE_SPREAD * _anchor_depth(node, boxes, index)
    z = boxes[index].rise + boxes[index].box.rods.z
    return z - radius, z + radius


def _cone_shares(node: NodeDesign, boxes: Sequence[SeatedBox], index: int) -> int:
    """Return into how many shares the concrete of a box's cone is split.

    Each cone on its face that overlaps it takes one, its own included. Those on perpendicular faces take one together.
    Cones that open towards opposite faces take nothing from each other.
    """
    foot, top = _cone_levels(node, boxes, index)
    turns = []
    for other in range(len(boxes)):
        other_foot, other_top = _cone_levels(node, boxes, other)
        if other_foot < top and other_top > foot:
            turns.append(node.turn(other, index))
    shares = turns.count(SAME_FACE)
    if any(turn not in (SAME_FACE, OPPOSITE_FACES) for turn in turns):
        shares += 1
    return shares


def ties_of(node: NodeDesign, boxes: Sequence[SeatedBox], index: int = 0) -> Ties:
    """Return the anchorage of one box's rods, against which any ties C2 are laid and checked."""
    design = node.columns[index]
    spec = design.spec
    seated = boxes[index]
    box = seated.box
    rods = box.rods
    depth = _anchor_depth(node, boxes, index)
    to_side = design.width / 2 - rods.ys[-1]  # with no offset
    level = seated.rise + rods.z
    anchors = Anchors(
        member="column",
        force=design.forces.friction,
        thread=rods.thread,
        count=len(rods.ys),
        spacing=rods.ys[-1] - rods.ys[0],
        shared_plate=None,
        depth=depth,
        behind=design.depth - depth,
        sides=(to_side - spec.column_offset, to_side + spec.column_offset),
        levels=(math.inf, math.inf),
        materials=design.materials,
        may_end_above=box.roof + box.unit.box_wall + spec.cover - rods.z,
        sharers=_cone_shares(node, boxes, index),
        box_back=None if seated.coupled_to is None else boxes[seated.coupled_to].box.back_area,
        own_levels=node.share.concrete_round(level),
    )
    good_bond = design.ties_bond_well(node.share.column_top - seated.top)
    return Ties(anchors, rods, box.face, good_bond, seated.frame)
