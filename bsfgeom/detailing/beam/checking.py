"""Check a beam end's layout for a load. Nothing is moved, and nothing is searched for."""

from __future__ import annotations

from itertools import combinations, pairwise

from bsfgeom.catalog import thread
from bsfgeom.design import ledges, strands
from bsfgeom.design.beam_end import P5_ABOVE, P5_PITCH, BeamEndDesign, waived_bend
from bsfgeom.design.knife import limits
from bsfgeom.design.rods import rod_checks
from bsfgeom.design.saddles import Group
from bsfgeom.design.strands import Pretensioned
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.laps import Lapper, Laps, over_tails
from bsfgeom.detailing.beam.layout import BeamLayout, Bottom, Saddled
from bsfgeom.detailing.beam.ledges import is_ledge_link
from bsfgeom.detailing.beam.link_checks import link_findings
from bsfgeom.detailing.beam.refusals import no_room_in
from bsfgeom.detailing.results import failing
from bsfgeom.model.calculation import Check, Condition, Findings, Step


def check(layout: BeamLayout, design: BeamEndDesign) -> Findings:
    """Return all that is found of `layout` under the load of `design`, which need not be the one it was laid for."""
    found = Findings(unit_checks(design)) + bottom_findings(layout.bottom, design)
    rear = layout.rear
    if isinstance(rear, Check):
        return found + Findings([rear])
    found += _rear_findings(rear, design)
    found += Findings(_u_bar_checks(layout))
    found += link_findings(layout.links, layout.bottom, design)
    found += _ledge_findings(layout, design)
    found += Findings(conditions=_bond_conditions(rear, design))
    found += _span_findings(layout, design)
    return found + Findings(layout.cover)


def unit_checks(design: BeamEndDesign) -> list[Check]:
    """Return the checks of the unit and its rods, which need no layout."""
    unit = design.unit
    forces = design.forces
    materials = design.materials
    return [
        *limits(design.spec, unit, materials, forces.load),
        *rod_checks("front", unit, forces.front_friction, 2, thread(unit.front_thread), materials),
        *rod_checks("rear", unit, forces.rear_friction, 1, thread(unit.rear_thread), materials),
    ]


def bottom_findings(bottom: Bottom, design: BeamEndDesign) -> Findings:
    """Return what is found of the front saddles, their laps and the bottom steel."""
    front = bottom.front
    group = design.front_group(front.diameters)
    laps = Lapper(design, group).measured(front.legs, bottom.mains, bottom.lapped, bottom.depth)
    steel = laps.steel
    found = Findings(conditions=[*steel.conditions(), *laps.conditions], values=steel.values())
    if isinstance(steel, Pretensioned):
        found += Findings(own_rules=[strands.OWN_RULE], not_checked=[strands.NOT_CHECKED], plots=steel.plots())
    found += _saddle_findings(front, group, design.forces.front, design)
    return found + Findings(_tail_checks(bottom, group, laps, design))


def _tail_checks(bottom: Bottom, group: Group, laps: Laps, design: BeamEndDesign) -> list[Check]:
    front = bottom.front
    checks = [
        group.lap_check(front.facts),
        *laps.steel.checks(),
        design.crushing_check(laps.steel.tail_depth, over_tails(front.legs)),
    ]
    if len(front.legs) > 1:
        clear = min(one.position.gap(other.position) for one, other in combinations(front.legs, 2))
        checks.append(design.tail_spacing_check(min(front.diameters), clear))
    if bottom.mains.end < bottom.lap_end:
        lap = f"a lap that ends {bottom.lap_end:.0f} mm from the end face"
        checks.append(no_room_in(design.terms, lap, f"the end of the model's {design.terms.main_bar}s"))
    return checks


def _saddle_findings(saddles: Saddled, group: Group, force: Step, design: BeamEndDesign) -> Findings:
    """Return the checks that front and rear saddles share. The user may make a failing bend a condition."""
    legs = saddles.legs
    smallest_mandrel = 2 * min(leg.radius for leg in legs)
    checks = [
        group.steel_check(),
        group.splay_check(saddles.facts),
        group.block_check(legs[0].seat.diameter),
        design.strut_check(group, force, smallest_mandrel, over_tails(legs)),
    ]
    bends = group.bend_checks(saddles.facts)
    if design.spec.bend_check == "strut" and (waived := failing(*bends)):
        return Findings(checks, [waived_bend(design.terms, bend) for bend in waived])
    return Findings(checks + bends)


def _rear_findings(rear: Saddled, design: BeamEndDesign) -> Findings:
    group = design.rear_group(rear.diameters)
    anchorage = group.anchorage_check(rear.facts, "the start of its large bend")
    return _saddle_findings(rear, group, design.forces.rear, design) + Findings([anchorage])


def _bond_conditions(rear: Saddled, design: BeamEndDesign) -> list[Condition]:
    height = rear.cage.height
    above_soffit = [height + leg.z for leg in rear.legs]
    return design.materials.bond_conditions("beam", height, above_soffit)


def _u_bar_checks(layout: BeamLayout) -> list[Check]:
    if isinstance(layout.u_bars, Check):
        return [layout.u_bars]
    if not layout.u_bars or layout.cage.height <= P5_ABOVE:
        return []
    u_bar_levels = [frame.origin[2] for frame in layout.u_bars.frames]
    levels = [layout.placed.box_bottom, *u_bar_levels, layout.cage.bottom]
    widest = max(upper - lower for upper, lower in pairwise(levels))
    has = length("s", widest, "widest gap below the unit")
    most = length("s_max", P5_PITCH, "our rule")
    return [Check("U-bar pitch", "Memo 522d", "ours", "detailing", has, most, "Use more U-bars P5.", id="u_bar_pitch")]


def _ledge_findings(layout: BeamLayout, design: BeamEndDesign) -> Findings:
    section = layout.cage.section
    if not section.ledges:
        return Findings()
    stations: list[float] = []
    for bar in layout.links.bars:
        if is_ledge_link(bar):
            stations += [frame.origin[0] for frame in bar.frames]
    checks = []
    if stations:
        widest = max(after - before for before, after in pairwise([0, *sorted(stations)]))
        checks.append(ledges.pitch_check(widest))
    return Findings(checks, ledges.conditions(section, design.forces.load), own_rules=[ledges.OWN_RULE])


def _span_findings(layout: BeamLayout, design: BeamEndDesign) -> Findings:
    """Return whether the bars leave room for those of the beam's other end."""
    bends_end = max(leg.x + leg.reach for leg in layout.bottom.front.legs)
    checks = design.span_check(layout.bars_end, bends_end)
    if layout.links.beyond:  # the other end was laid out with this one, so nothing is left to its designer
        return Findings(checks)
    return Findings(checks, design.span_conditions(layout.bars_end))
