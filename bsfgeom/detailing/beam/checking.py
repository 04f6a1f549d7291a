"""Check a beam end's layout for a load. Nothing is moved, and nothing is searched for."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations, pairwise

from bsfgeom.catalog import thread
from bsfgeom.design import ledges, torsion
from bsfgeom.design.beam_end import P5_ABOVE, P5_PITCH, BeamEndDesign, waived_bend
from bsfgeom.design.bottom_findings import findings_of
from bsfgeom.design.knife import limits
from bsfgeom.design.rods import rod_checks
from bsfgeom.design.saddles import Group
from bsfgeom.design.terms import Noun
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.laps import Lapper, over_tails
from bsfgeom.detailing.beam.layout import BeamLayout, Bottom, Saddled
from bsfgeom.detailing.beam.ledges import is_ledge_link
from bsfgeom.detailing.beam.link_checks import link_findings
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.places import all_given
from bsfgeom.detailing.beam.refusals import no_room_in
from bsfgeom.detailing.results import failing
from bsfgeom.model.calculation import GREATEST_SPAN, Check, Condition, Findings, Step

UPPER_STEEL = Noun("upper steel", "upper_steel")


def check(layout: BeamLayout, design: BeamEndDesign) -> Findings:
    """Return all that is found of `layout` under the load of `design`, which need not be the one it was laid for."""
    found = Findings(unit_checks(design)) + bottom_findings(layout.bottom, design)
    rear = layout.rear
    if isinstance(rear, Check):
        return found + Findings([rear])
    found += _rear_findings(rear, design)
    found += Findings(_u_bar_checks(layout))
    found += link_findings(layout.links, layout.bottom, design)
    greatest_span = next((value.value for value in found.values if value.symbol == GREATEST_SPAN), None)
    found += _ledge_findings(layout, design, greatest_span)
    found += _torsion_findings(layout, design)
    found += Findings(conditions=[*_bond_conditions(rear, design), *_moved_steel(layout.tops, design, UPPER_STEEL)])
    found += _span_findings(layout, design, design.spec.shortest_span or greatest_span)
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
    laps = Lapper(design, group, bottom.top_bars).measured(front.legs, bottom.mains, bottom.lapped, bottom.depth)
    steel = laps.steel.as_checked
    found = _saddle_findings(front, group, design.forces.front, design)
    found += Findings([group.lap_check(front.facts)])
    found += findings_of(steel)
    found += Findings(conditions=[*_moved_steel(bottom.mains, design, design.terms.bottom_steel), *laps.conditions])
    return found + Findings(_tail_checks(bottom, design))


def _tail_checks(bottom: Bottom, design: BeamEndDesign) -> list[Check]:
    front = bottom.front
    checks = [_crushing_check(bottom, design)]
    if len(front.legs) > 1:
        clear = min(one.position.gap(other.position) for one, other in combinations(front.legs, 2))
        checks.append(design.tail_spacing_check(min(front.diameters), clear))
    if not any(bottom.mains.reaches(bar, bottom.lap_end) for bar in bottom.lapped):
        lap = f"a lap that ends {bottom.lap_end:.0f} mm from the end face"
        checks.append(no_room_in(design.terms, lap, f"the end of the model's {design.terms.main_bar}s"))
    return checks


def _crushing_check(bottom: Bottom, design: BeamEndDesign) -> Check:
    return design.crushing_check(bottom.depth, over_tails(bottom.front.legs), bottom.lap_end)


def _moved_steel(bars: OwnBars, design: BeamEndDesign, called: Noun) -> list[Condition]:
    """Return the requirement for a beam's own steel that does not lie where the factory would put it."""
    if not bars.moved:
        return []
    terms = design.terms
    levels: dict[float, list[float]] = defaultdict(list)
    for bar in sorted(bars.ours):
        levels[round(design.spec.beam_height + bar.z)].append(round(bar.u))
    rows = [
        f"at {' / '.join(map(str, places))} across and {height} from the {terms.soffit}"
        for height, places in sorted(levels.items())
    ]
    text = f"The {called} has no room in its usual places. It has to lie, in mm, {'; '.join(rows)}."
    grid = design.spec.strand_grid
    if any(bar.strand and bar.u % grid and bar not in all_given(design.spec) for bar in bars.ours):
        text += f" That takes strands off the bed's grid of {grid:g} mm."
    name = terms.name(f"moved {called}")
    return [
        Condition(
            name, text, Step("n", len(bars.ours), ""), terms.member, id=terms.id(f"moved_{called.id}"), reader="factory"
        )
    ]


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
    return Findings(checks + bends, group.bend_departures(saddles.facts, design.terms.member))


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


def _ledge_findings(layout: BeamLayout, design: BeamEndDesign, greatest_span: float | None) -> Findings:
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
    return Findings(checks, ledges.conditions(design, greatest_span), own_rules=[ledges.OWN_RULE])


def _torsion_findings(layout: BeamLayout, design: BeamEndDesign) -> Findings:
    """Return the checks of the struts and the top bars. The links and the bottom steel have the torsion in theirs."""
    if not design.torsion:
        return Findings()
    checks = [
        design.torsion.crushing_check(_crushing_check(layout.bottom, design)),
        design.torsion.top_bar_check([bar.diameter for bar in layout.tops.all if not bar.strand]),
    ]
    return Findings(checks, values=[design.torsion.moment], own_rules=[torsion.OWN_RULE])


def _span_findings(layout: BeamLayout, design: BeamEndDesign, span: float | None) -> Findings:
    """Return whether the bars leave room for those of the beam's other end."""
    if not span:
        return Findings()
    bends_end = max(leg.x + leg.reach for leg in layout.bottom.front.legs)
    checks = [design.span_check(span, layout.bars_end, bends_end)]
    if layout.links.beyond:  # the other end was laid out with this one, so nothing is left to its designer
        return Findings(checks)
    return Findings(checks, design.span_conditions(span, layout.bars_end))
