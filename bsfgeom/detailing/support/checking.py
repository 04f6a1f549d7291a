"""Check a supporting beam's layout for a load."""

from __future__ import annotations

from bsfgeom.design import shared_cone
from bsfgeom.design.beam_beam import ASSUMPTIONS, OWN_RULES, Support, cross_bar_condition, transverse_check
from bsfgeom.design.shared_cone import SharedAnchors
from bsfgeom.design.working import length, work
from bsfgeom.detailing.rod_ties import Ties, corner_condition
from bsfgeom.detailing.routing.rows import crowding
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.layout import ExtraLinks, SupportLayout
from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import wire_bounds
from bsfgeom.model.calculation import Check, Condition, Findings, Step
from bsfgeom.model.stretch import Stretch

NO_TIES = "No ties H7 that suffice fit near the rods: use a wider supporting beam, so that the rods run further."
CUT_BY_THE_END = "The support's end cuts it."
LEAST_EDGE = 1.0  # mm from a rod to the support's end, so that a box which lies past that end can be checked


def check(layout: SupportLayout, design: Support) -> Findings:
    """Check as much of the layout as is laid."""
    spreading = design.spreading_steel(len(layout.legs), len(layout.sideways_legs))
    found = box_findings(design) + _hanger_findings(layout, design) + Findings(values=[spreading])
    if layout.links:
        warnings = crowding([layout.links.bar], design.materials)
        found += Findings(link_checks(layout.links, design), warnings=warnings)
    if layout.u_bars:
        hangers = [leg.diameter for leg in layout.inward_legs]
        found += Findings([transverse_check(hangers, layout.u_bars.diameter, layout.u_bars.count)])
    if layout.under:
        found += Findings([design.splitting_check(layout.under.splitting_bars.diameter, layout.under.measured)])
    if layout.rod is None:
        return found + Findings(layout.refusal)
    ties = ties_of(design, layout.box, layout.rod, layout.ties)
    at_the_ends = Findings(_cover_at_the_ends(layout, design))
    found += at_the_ends + ties.findings(layout.ties, NO_TIES if at_the_ends.ok else CUT_BY_THE_END)
    if anchors_of(design, layout.box, layout.rod).is_shared:
        found += Findings(own_rules=[shared_cone.OWN_RULE])
    return found + Findings(layout.cover, _conditions(layout, design, ties, spreading))


def _cover_at_the_ends(layout: SupportLayout, design: Support) -> list[Check]:
    """Check the bar that has the least cover to spare at the support's ends, where a model tells those."""
    if not design.stretch:
        return []
    right_end, left_end = design.stretch.ends
    checks = []
    for bar in layout.bars:
        bounds = [wire_bounds(points, bar.diameter) for points in bar.polylines]
        to_right = -min(float(low[1]) for low, _ in bounds)
        to_left = max(float(high[1]) for _, high in bounds)
        checks.append(design.end_cover_check(right_end, bar.mark, bar.diameter, to_right))
        checks.append(design.end_cover_check(left_end, bar.mark, bar.diameter, to_left))
    return [min(checks, key=lambda check: check.capacity.value - check.demand.value)]


def _hanger_findings(layout: SupportLayout, design: Support) -> Findings:
    group = design.group(layout.diameters)
    checks = [
        group.steel_check(),
        group.splay_check(layout.facts),
        group.block_check(layout.box.seat.diameter),
        *group.bend_checks(layout.facts),
        group.anchorage_check(layout.facts, "the end of its top bend"),
    ]
    # A first bend that needs no a_b is one round a top bar, for which Eq. 8.1 is waived.
    conditions = [cross_bar_condition(mark, leg.diameter) for mark, leg in layout.marked_legs if not leg.least_a_b[0]]
    return Findings(checks, conditions + group.bend_departures(layout.facts, "support"))


def _conditions(layout: SupportLayout, design: Support, ties: Ties, spreading: Step) -> list[Condition]:
    """Return what the support's designer has to provide. Without ties, that includes the concrete of the rods' cone."""
    conditions = []
    if layout.ties:
        conditions.append(corner_condition(layout.ties))
        runs_on = layout.reach
    else:
        cone_reach = up_to(ties.rods.ys[-1] + CONE_SPREAD * ties.anchors.depth, 100)
        runs_on = max(layout.reach, cone_reach)
    conditions += design.conditions(spreading, layout.box.floor)
    conditions += design.length_conditions(runs_on)
    height = layout.cage.height
    above_soffit = [leg.z - layout.top + height for leg in layout.legs]
    conditions += design.materials.bond_conditions("support", height, above_soffit)
    return conditions


def link_checks(links: ExtraLinks, design: Support) -> list[Check]:
    """Check the steel of the extra links H3, and how far their rows reach."""
    return design.link_checks(links.bar.diameter, links.bar.count, links.under_unit, links.furthest)


def box_findings(design: Support) -> Findings:
    """Return the findings that need no layout."""
    checks = [*design.checks(), _width_check(design)]
    return Findings(checks, values=design.values(), assumptions=ASSUMPTIONS, own_rules=OWN_RULES)


def _width_check(design: Support) -> Check:
    spec = design.spec
    box = BbBox(design.unit, -spec.gap, floor=0)
    block = length("l_u", design.unit.bb_length, "half-round")
    rod = length("l_rod", box.rods.shortest_cut - box.rods.thread.thread_depth, "shortest rod with plate and nuts")
    cover = length("c_nom", spec.cover, "cover")
    needed = work("B_req", "mm", "l_u + l_rod + c_nom", block, rod, cover)
    has = length("B_s", spec.support_width, "support width")
    remedy = "Use a wider supporting beam."
    return Check("support width", "the 3D model", "ours", "detailing", needed, has, remedy, id="support_width")


def anchors_of(design: Support, box: BbBox, rod: float) -> SharedAnchors:
    """Return rods of the length `rod`, with the concrete that they have."""
    spec = design.spec
    rods = box.rods
    depth = box.face - rods.plate_face(rod)
    to_top = spec.support_rise - rods.z
    to_soffit = spec.support_height - to_top
    stretch = design.stretch or Stretch()
    to_right, to_left = (max(end.distance - rods.ys[-1], LEAST_EDGE) for end in stretch.ends)
    return SharedAnchors(
        member="support",
        force=design.forces.friction,
        thread=rods.thread,
        count=len(rods.ys),
        spacing=rods.ys[-1] - rods.ys[0],
        shared_plate=rods.shared_plate,
        depth=depth,
        behind=spec.support_width - depth,
        sides=(to_right, to_left),
        levels=(to_top, to_soffit),
        materials=design.materials,
        stretch=stretch,
    )


def ties_of(design: Support, box: BbBox, rod: float, tie: Bar | None = None) -> Ties:
    """Return the anchorage of rods of the length `rod`, against which any ties H7 are laid and checked.

    The bond is that at the level of the `tie`'s upper leg, or else at that of the rods.
    """
    anchors = anchors_of(design, box, rod)
    _, to_soffit = anchors.levels
    half_tie_height = tie.diameter / 2 - min(z for _, _, z in tie.shape.corners) if tie else 0
    good_bond = design.materials.good_bond(design.spec.support_height, to_soffit + half_tie_height)
    return Ties(anchors, box.rods, box.face, good_bond)
