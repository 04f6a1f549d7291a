"""Check a beam end's layout for a load. Nothing is moved, and nothing is searched for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from bsfgeom.catalog import thread
from bsfgeom.design import ledges, strands
from bsfgeom.design.beam_end import (
    BEYOND_BOX,
    P5_ABOVE,
    P5_PITCH,
    TRANSVERSE_FROM,
    BeamEndDesign,
    LinkRow,
    lap_steel_check,
    spacing_check,
    waived_bend,
)
from bsfgeom.design.knife import limits
from bsfgeom.design.rods import rod_checks
from bsfgeom.design.saddles import Group
from bsfgeom.design.strands import Pretensioned
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.laps import Lapper, layers, over_tails, tails_of
from bsfgeom.detailing.beam.layout import BeamLayout, Bottom, Links, Saddled
from bsfgeom.detailing.results import failing, no_room
from bsfgeom.detailing.routing.rows import crowding
from bsfgeom.model.calculation import Check, Findings, Step


def check(layout: BeamLayout, design: BeamEndDesign) -> Findings:
    front, cage = layout.bottom.front, layout.cage
    found = Findings(unit_checks(design)) + bottom_findings(layout.bottom, design)
    if isinstance(rear := layout.rear, Check):
        return found + Findings([rear])
    group = design.rear_group(rear.diameters)
    found += _saddle_findings(rear, group, design.forces.rear, design)
    found += Findings([group.anchorage_check(rear.facts, "the start of its large bend"), *_u_bar_checks(layout)])
    found += link_findings(layout.links, layout.bottom, design)
    found += _ledge_findings(layout, design)
    bends_end, levels = max(leg.x + leg.reach for leg in front.legs), (cage.height + leg.z for leg in rear.legs)
    return found + Findings(
        [*design.span_check(layout.bars_end, bends_end), *layout.cover],
        [
            *design.materials.bond_conditions("beam", cage.height, levels),
            *([] if layout.links.beyond else design.span_conditions(layout.bars_end)),
        ],
    )


def unit_checks(design: BeamEndDesign) -> list[Check]:
    """Those that need no layout."""
    unit, forces, materials = design.unit, design.forces, design.materials
    return [
        *limits(design.spec, unit, materials, forces.load),
        *rod_checks("front", unit, forces.front_friction, 2, thread(unit.front_thread), materials),
        *rod_checks("rear", unit, forces.rear_friction, 1, thread(unit.rear_thread), materials),
    ]


def _saddle_findings(saddles: Saddled, group: Group, force: Step, design: BeamEndDesign) -> Findings:
    legs, bends = saddles.legs, group.bend_checks(saddles.facts)
    waived = failing(*bends) if design.spec.bend_check == "strut" else []
    checks = [
        group.steel_check(),
        group.splay_check(saddles.facts),
        group.block_check(legs[0].seat.diameter),
        design.strut_check(group.name, force, 2 * min(leg.radius for leg in legs), over_tails(legs)),
    ]
    return Findings(checks + ([] if waived else bends), [waived_bend(check) for check in waived])


def bottom_findings(bottom: Bottom, design: BeamEndDesign) -> Findings:
    front, legs, group = bottom.front, bottom.front.legs, design.front_group(bottom.front.diameters)
    laps = Lapper(design, group).measured(legs, bottom.mains, bottom.lapped, bottom.depth)
    checks = [
        group.lap_check(front.facts),
        *laps.steel.checks(),
        design.crushing_check(laps.steel.tail_depth, over_tails(legs)),
    ]
    if len(legs) > 1:
        clear = min(a.spot.gap(b.spot) for a, b in combinations(legs, 2))
        checks.append(spacing_check("front tail", design.materials, min(front.diameters), clear))
    if bottom.mains.end < bottom.lap_end:
        checks.append(
            no_room("beam", f"a lap that ends {bottom.lap_end:.0f} mm in", "the end of the model's main bars")
        )
    found = Findings(conditions=[*laps.steel.conditions(), *laps.conditions], values=laps.steel.values())
    if isinstance(laps.steel, Pretensioned):
        found += Findings(own_rules=[strands.OWN_RULE], not_checked=[strands.NOT_CHECKED], plots=laps.steel.plots())
    return found + _saddle_findings(front, group, design.forces.front, design) + Findings(checks)


def _ledge_findings(layout: BeamLayout, design: BeamEndDesign) -> Findings:
    if not layout.cage.section.ledges:
        return Findings()
    xs = sorted(frame.origin[0] for bar in layout.links.bars if bar.mark[:2] == "P8" for frame in bar.frames)
    checks = [ledges.pitch_check(max(b - a for a, b in pairwise([0, *xs])))] if xs else []
    return Findings(checks, ledges.conditions(layout.cage.section, design.forces.load), own_rules=[ledges.OWN_RULE])


def _u_bar_checks(layout: BeamLayout) -> list[Check]:
    if isinstance(layout.u_bars, Check):
        return [layout.u_bars]
    if not layout.u_bars or layout.cage.height <= P5_ABOVE:
        return []
    levels = [layout.placed.box_bottom, *(frame.origin[2] for frame in layout.u_bars.frames), layout.cage.bottom]
    has = length("s", max(a - b for a, b in pairwise(levels)), "widest gap below the unit")
    most = length("s_max", P5_PITCH, "our rule")
    return [Check("U-bar pitch", "Memo 522d", "ours", "detailing", has, most, "Use more U-bars P5.")]


@dataclass(frozen=True)
class LinkNeeds:
    """What the tails ask of the links."""

    design: BeamEndDesign
    bottom: Bottom

    @property
    def depth(self) -> Step:
        return self.bottom.depth

    @property
    def outer(self) -> list[float]:
        """The y of the outer links' legs."""
        cage = self.bottom.inner.outer
        return [sign * (cage.side + cage.link / 2) for sign in (-1, 1)]

    def reached(self, ys: Sequence[float]) -> int:
        return sum(self.design.reaches(y, over_tails(self.bottom.front.legs), self.depth) for y in ys)

    @property
    def zone_end(self) -> float:
        return self.design.unit.box_length + BEYOND_BOX

    @property
    def thickest(self) -> int:
        return max(self.bottom.front.diameters)

    @property
    def layers(self) -> int:
        return layers(tails_of(self.bottom.front.legs))

    @property
    def transverse(self) -> bool:
        return max(self.thickest, *(spot.diameter for spot in self.bottom.lapped)) >= TRANSVERSE_FROM


def link_findings(links: Links, bottom: Bottom, design: BeamEndDesign) -> Findings:
    if links.refusal:
        return Findings(links.refusal)
    needs, forces, first = LinkNeeds(design, bottom), design.forces, links.first
    own, depth = links.stations, needs.depth
    everywhere = [*own, *links.beyond[:1]]
    zone_last, last, thinnest = links.rows[1][-1], everywhere[-1], min(bar.diameter for bar in links.bars[:2])
    outer_legs, inner_legs = needs.reached(needs.outer), needs.reached(bottom.inner.legs)

    def measured(start: float, end: float) -> LinkRow:
        """The stretch that has to be covered counts from `start` to `end`, wherever its links have moved to."""
        stations = dict.fromkeys((start, end), 0) | {x: outer_legs for x in everywhere if start <= x <= end}
        stations |= {x: inner_legs for x in links.between if start < x < end}
        return LinkRow(sorted(stations.items()), thinnest)

    checks = [
        design.link_check("links P1 and P2", forces.front, depth, measured(first, max(zone_last, needs.zone_end)))
    ]
    if last > zone_last:
        checks.append(design.link_check("links P6", forces.load, depth, measured(zone_last, last)))
    if needs.transverse:
        ends = [(leg.x + leg.run - leg.anchored, leg.x + leg.run, leg.anchored / 3) for leg in bottom.front.legs]
        thirds = [third for a, b, long in ends for third in ((a, a + long), (b - long, b))]
        fewest = min(sum(a - 1 <= x <= b + 1 for x in (*own, *links.beyond)) for a, b in thirds)
        checks.append(lap_steel_check(needs.thickest, needs.layers, thinnest, fewest))
    lines = [everywhere, *[[first, *links.between, last]] * bool(links.between)]
    checks.append(design.link_pitch_check(max(b - a for line in lines for a, b in pairwise(line)), depth))
    checks.append(design.leg_spacing_check([*needs.outer, *bottom.inner.legs], depth))
    return Findings(
        checks,
        design.conditions(None if links.beyond else last),
        warnings=crowding([b for b in links.bars if b.mark[:2] != "P8"], design.materials),
    )
