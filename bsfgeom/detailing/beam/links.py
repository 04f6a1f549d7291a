"""Lay the beam end's links: P1 along the box, P2 beyond it, P6 along the lap, and any inner and ledge links."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bsfgeom.catalog import over_ribs
from bsfgeom.design.beam_end import BEYOND_BOX, LAP_PITCH, BeamEndDesign, lap_steel
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.layout import Bottom, Links, OtherEnd
from bsfgeom.detailing.beam.ledges import lay_ledge_links, ledge_diameter
from bsfgeom.detailing.beam.link_checks import LinkNeeds
from bsfgeom.detailing.beam.refusals import no_room_in
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import UNCOUNTED, Row, closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import Check
from bsfgeom.model.space import Frame

TO_TAILS = 40  # from the cover to the tails' centroid, as a first guess
LAST_LINK = 4  # diameters from a lap's end, at most (Figure 8.9)
COARSE_ABOVE = 80  # a wider pitch along the lap is rounded to 10 mm, not 5
_EASY_PITCH = {8: 70, 10: 70, 12: 50, 16: 0}  # below this, the next diameter is easier to fix and to cast round
# The order in which a link's two closures are tried: True for 135° hooks, and False for 90° bends.
_HOOKS_FIRST = (True, False)
_BENDS_FIRST = (False, True)
_HOOKS_ONLY = (True,)  # as 9.2.3(1) asks of a link that takes torsion


def link_options(design: BeamEndDesign) -> list[int]:
    """Return the diameters to try for the links, the preferred first."""
    spec = design.spec
    if given := [bars.diameters[0] for bars in (spec.p1, spec.p2) if bars]:
        return [max(*given, spec.link_diameter or 0)]
    if spec.link_diameter:
        return [spec.link_diameter]

    covered = [diameter for diameter in _EASY_PITCH if design.materials.least_cover(diameter) <= spec.cover] or [8]
    depth = length("d", spec.beam_height - spec.cover - TO_TAILS, "")
    # Where the strut does not reach the outer links, the inner ones between them carry it all.
    share = 1 if design.reaches(spec.beam_width / 2 - spec.cover, 0, depth) else 0.5
    pitches = {diameter: share * design.pitch(design.forces.front, depth, diameter) for diameter in covered}

    easy = [diameter for diameter in covered if pitches[diameter] >= _EASY_PITCH[diameter]]
    best = easy[0] if easy else covered[-1]
    possible = [diameter for diameter in covered if pitches[diameter] >= closest_pitch(diameter, design.materials)]
    thinner = [diameter for diameter in reversed(possible) if diameter < best]
    thicker = [diameter for diameter in possible if diameter > best]
    return [best, *thinner, *thicker]


def lay_links(design: BeamEndDesign, bottom: Bottom, obstacles: Obstacles, other: OtherEnd | None = None) -> Links:
    """Return all the links of the end zone. Where `other` has links near, ours run on into them."""
    cage = bottom.inner.outer
    spacing = _spacing(design, bottom, other)
    if spacing.box_pitch < spacing.closest:
        clear = spacing.box_pitch / _links_in_a_pitch(bottom) - cage.link
        too_close = no_room_in(design.terms, f"links at a pitch of {spacing.box_pitch:g}", "each other")
        return Links(refusal=[design.link_spacing_check(cage.link, clear), too_close])
    links = _outer_links(design, cage, obstacles, spacing)
    if bottom.inner.centres and not links.refusal:
        links = _with_inner_links(links, design, bottom, obstacles)
    if cage.section.ledges and not links.refusal:
        links = _with_ledge_links(links, cage, obstacles)
    return links


@dataclass(frozen=True)
class _Spacing:
    """Where along the beam the outer links should stand."""

    first: float  # the x of the first link
    closest: float  # the least pitch that leaves room for all that stands between two links
    box_pitch: float  # of P1 and P2
    lap_pitch: float  # of P6
    zone_end: float  # P2 has to reach this x
    last: float  # P6 has to reach this x
    limit: float  # no link is aimed past this x
    beyond: Sequence[float]  # the x of each link of the beam's other end


def _spacing(design: BeamEndDesign, bottom: Bottom, other: OtherEnd | None) -> _Spacing:
    cage = bottom.inner.outer
    needs = LinkNeeds(design, bottom)
    first = up_to(design.spec.end_cover + half_thickness(cage.link), 5)
    closest = _links_in_a_pitch(bottom) * closest_pitch(cage.link, design.materials)
    if cage.section.ledges:
        closest += up_to(over_ribs(ledge_diameter(cage)), 5)

    box_pitch, lap_pitch = _widest_pitches(needs, closest)
    if other:
        box_pitch = min(box_pitch, other.pitch)
        lap_pitch = min(lap_pitch, other.pitch)
    box_pitch = _pitch_of_given_links(needs, first, box_pitch)

    beyond = other.stations if other else ()
    if beyond:
        limit = down_to(beyond[0] - closest, 5)
        last = max(limit + closest - lap_pitch, 0)
    else:
        limit = math.inf
        last = bottom.lap_end - LAST_LINK * needs.thickest
    return _Spacing(first, closest, box_pitch, lap_pitch, needs.zone_end, last, limit, beyond)


def _links_in_a_pitch(bottom: Bottom) -> int:
    """Return how many links follow each other in one pitch: inner links stand between the outer ones."""
    return 2 if bottom.inner.centres else 1


def _widest_pitches(needs: LinkNeeds, closest: float) -> tuple[float, float]:
    """Return the widest round pitches that suffice: along the box, and along the rest of the lap."""
    design = needs.design
    bottom = needs.bottom
    cage = bottom.inner.outer
    legs = max(needs.reached([*needs.outer_legs, *bottom.inner.legs]), 1)
    box_pitch = design.pitch(design.end_shear(needs.zone_end + LAP_PITCH), needs.depth, _thinnest(design, cage), legs)
    lap_pitch = design.pitch(design.bending.greatest_shear(bottom.lap_end + LAP_PITCH), needs.depth, cage.link, legs)
    if needs.transverse:
        links_in_third = math.ceil(lap_steel(design.terms, needs.thickest, needs.layers).value / bar_area(cage.link))
        transverse_pitch = min(leg.anchored for leg in bottom.front.legs) / 3 / links_in_third
        box_pitch = min(box_pitch, transverse_pitch)
        lap_pitch = min(lap_pitch, transverse_pitch)
    lap_step = 10 if lap_pitch > COARSE_ABOVE else 5
    return max(down_to(box_pitch, 5), closest), max(down_to(lap_pitch, lap_step), closest)


def _pitch_of_given_links(needs: LinkNeeds, first: float, own_pitch: float) -> float:
    """Return the pitch at which given links P1 and P2 cover their stretch, or `own_pitch` where none are given."""
    p1 = needs.design.spec.p1
    p2 = needs.design.spec.p2
    if p1 and p2:
        return math.ceil((needs.zone_end - first) / (len(p1.diameters) + len(p2.diameters) - 1))
    if p1:
        return math.ceil((needs.design.unit.box_length - first) / max(len(p1.diameters) - 1, 1))
    if p2:
        return math.ceil((BEYOND_BOX + own_pitch) / len(p2.diameters))
    return own_pitch


def _diameter(given: BarSet | None, cage: Cage) -> float:
    return given.diameters[0] if given else cage.link


def _thinnest(design: BeamEndDesign, cage: Cage) -> float:
    """Return the lesser diameter of P1 and P2."""
    return min(_diameter(design.spec.p1, cage), _diameter(design.spec.p2, cage))


@dataclass(frozen=True)
class _RowPlan:
    """One row of outer links, before it is laid."""

    mark: str
    called: str  # in a refusal
    given: BarSet | None  # these links are laid, however far they reach
    pitch: float
    until: float  # otherwise the row ends with the first link that reaches this x
    hooks: Sequence[bool]
    optional: bool = False  # it is left out where the row before it reaches far enough, or leaves it no room


def _row_plans(design: BeamEndDesign, spacing: _Spacing) -> list[_RowPlan]:
    terms = design.terms
    along_box = _RowPlan(
        mark=terms.box_link_mark,
        called=f"the links {terms.box_link_mark}",
        given=design.spec.p1,
        pitch=spacing.box_pitch,
        until=design.unit.box_length - spacing.box_pitch + 1e-6,
        hooks=_BENDS_FIRST,
    )
    beyond_box = _RowPlan(
        mark=terms.beyond_box_link_mark,
        called=f"the links {terms.beyond_box_link_mark}",
        given=design.spec.p2,
        pitch=spacing.box_pitch,
        until=spacing.zone_end,
        hooks=_HOOKS_FIRST,
    )
    along_lap = _RowPlan(
        mark=terms.lap_link_mark,
        called=f"the {terms.lap_links}",
        given=None,
        pitch=spacing.lap_pitch,
        until=spacing.last,
        hooks=_HOOKS_FIRST,
        optional=True,
    )
    plans = [along_box, beyond_box, along_lap]
    if design.torsion:
        return [replace(plan, hooks=_HOOKS_ONLY) for plan in plans]
    return plans


def _row(design: BeamEndDesign, cage: Cage, mark: str, name: str, width: float, diameter: float) -> Row:
    """Return a row of links of this outer width, which take the section's whole height inside the cover."""

    def frame(x: float) -> Frame:
        return Frame((x, 0, -cage.height / 2))

    height = cage.height - 2 * cage.cover
    return Row(mark, name, design.terms.member, design.materials, width, height, diameter, frame)


def _outer_links(design: BeamEndDesign, cage: Cage, obstacles: Obstacles, spacing: _Spacing) -> Links:
    """Return the rows of outer links, each of which carries on from the one before."""
    width = cage.width - 2 * cage.cover
    bars: list[Bar] = []
    rows: list[list[float]] = []
    last = -math.inf
    for plan in _row_plans(design, spacing):
        if plan.optional and (last >= plan.until or last + spacing.closest > spacing.limit):
            continue
        row = _row(design, cage, plan.mark, "Link", width, _diameter(plan.given, cage))
        start = last + plan.pitch if rows else spacing.first
        laid = row.lay(
            obstacles,
            start,
            plan.pitch,
            until=math.inf if plan.given else plan.until,
            count=len(plan.given.diameters) if plan.given else UNCOUNTED,
            after=last,
            limit=spacing.limit,
            hooks=plan.hooks,
        )
        if isinstance(laid, str):
            return Links(bars, refusal=[no_room_in(design.terms, plan.called, laid)])
        bar, stations = laid
        bars.append(bar)
        rows.append(stations)
        last = stations[-1]
    return Links(bars, rows, first=spacing.first, beyond=spacing.beyond)


def _with_inner_links(links: Links, design: BeamEndDesign, bottom: Bottom, obstacles: Obstacles) -> Links:
    terms = design.terms
    inner = bottom.inner
    row = _row(design, inner.outer, terms.inner_link_mark, "Inner link", inner.width, _thinnest(design, inner.outer))
    laid = row.between(obstacles.with_bars(links.bars), links.stations, inner.centres)
    if not laid:
        refusal = no_room_in(terms, f"the inner links {terms.inner_link_mark}", f"the {terms.saddle}s and the unit")
        return Links(links.bars, refusal=[refusal])
    bar, stations = laid
    return replace(links, bars=[*links.bars, bar], between=stations)


def _with_ledge_links(links: Links, cage: Cage, obstacles: Obstacles) -> Links:
    laid = lay_ledge_links(cage, obstacles.with_bars(links.bars), links.stations)
    if isinstance(laid, Check):
        return Links(links.bars, refusal=[laid])
    return replace(links, bars=[*links.bars, *laid])
