"""Check a supporting beam's layout for a load."""

from __future__ import annotations

import math

from bsfgeom.design.anchorage import Anchors
from bsfgeom.design.beam_beam import ASSUMPTIONS, OWN_RULES, Support, cross_bar_condition, transverse_check
from bsfgeom.design.working import length, work
from bsfgeom.detailing.results import Findings
from bsfgeom.detailing.rod_ties import Ties, corner_condition
from bsfgeom.detailing.routing.rows import crowding
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.layout import ExtraLinks, SupportLayout
from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check

NO_TIES = "No ties H7 that suffice fit near the rods: use a wider supporting beam, so that the rods run further."


def check(layout: SupportLayout, design: Support) -> Findings:
    group, facts, legs = design.group(layout.diameters), layout.facts, layout.legs
    spreading = design.spreading_steel(len(legs), sum(leg.sideways for leg in legs))
    checks = [
        group.steel_check(),
        group.splay_check(facts),
        group.block_check(layout.box.seat.diameter),
        *group.bend_checks(facts),
        group.anchorage_check(facts, "the end of its top bend"),
    ]
    round_a_bar = [cross_bar_condition(mark, leg.diameter) for mark, leg in layout.marked_legs if not leg.least_a_b[0]]
    found = box_findings(design) + Findings(checks, round_a_bar, [spreading])
    if links := layout.links:
        found += Findings(link_checks(links, design), warnings=crowding([links.bar], design.materials))
    if u_bars := layout.u_bars:
        inward = [leg.diameter for leg in legs if not leg.sideways]
        found += Findings([transverse_check(inward, u_bars.diameter, u_bars.count)])
    if under := layout.under:
        found += Findings([design.splitting_check(under.bars[0].diameter, under.facts)])
    if layout.rod is None:
        return found + Findings(layout.refusal)
    ties, height = ties_of(design, layout.box, layout.rod, layout.ties), layout.cage.height
    cone = up_to(ties.rods.ys[-1] + CONE_SPREAD * ties.anchors.depth, 100)
    conditions = [
        *([corner_condition(layout.ties)] if layout.ties else []),
        *design.conditions(spreading, layout.reach if layout.ties else max(layout.reach, cone), layout.box.floor),
        *design.materials.bond_conditions("support", height, (leg.z - layout.top + height for leg in legs)),
    ]
    return found + ties.findings(layout.ties, NO_TIES) + Findings(layout.cover, conditions)


def link_checks(links: ExtraLinks, design: Support) -> list[Check]:
    return design.link_checks(links.bar.diameter, links.bar.count, links.under_unit, links.furthest)


def box_findings(design: Support) -> Findings:
    """Those that need no layout."""
    spec, rods = design.spec, BbBox(design.unit, -design.spec.gap, 0).rods
    block, cover = length("l_u", design.unit.bb_length, "half-round"), length("c_nom", spec.cover, "cover")
    rod = length("l_rod", up_to(rods.shortest, 10) - rods.thread.thread_depth, "shortest rod with plate and nuts")
    needed, has = (
        work("B_req", "mm", "l_u + l_rod + c_nom", block, rod, cover),
        length("B_s", spec.support_width, "support width"),
    )
    wide = Check("support width", "the 3D model", "ours", "detailing", needed, has, "Use a wider supporting beam.")
    return Findings([*design.checks(), wide], values=design.values(), assumptions=ASSUMPTIONS, own_rules=OWN_RULES)


def ties_of(design: Support, box: BbBox, rod: float, tie: Bar | None = None) -> Ties:
    """The bond is that of the `tie`'s upper leg."""
    spec, rods, height = design.spec, box.rods, design.spec.support_height
    depth, above = box.face - rods.plate_face(rod), spec.support_rise - rods.z
    anchors = Anchors(
        "support",
        design.forces.friction,
        rods.thread,
        len(rods.ys),
        rods.ys[-1] - rods.ys[0],
        rods.shared_plate,
        depth,
        spec.support_width - depth,
        (math.inf, math.inf),
        (above, height - above),
        design.materials,
    )
    upper = (tie.diameter / 2 - min(z for *_, z in tie.shape.corners)) if tie else 0
    return Ties(anchors, rods, box.face, design.materials.good_bond(height, height - above + upper))
