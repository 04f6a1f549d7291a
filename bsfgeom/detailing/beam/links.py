"""The beam end's links P1, P2, P6 and P7, and its U-bars P5."""

from __future__ import annotations

import math
from itertools import product

from bsfgeom.catalog import over_ribs
from bsfgeom.design import beam_end as rules
from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.checking import LinkNeeds
from bsfgeom.detailing.beam.layout import Bottom, Links, OtherEnd
from bsfgeom.detailing.beam.ledges import lay_ledge_links, ledge_diameter
from bsfgeom.detailing.results import no_room
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import UNCOUNTED, Row, closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import down_to, narrowest_u, u_bar, up_to
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import Check
from bsfgeom.model.space import Frame, X

TO_TAILS = 40  # from the cover to the tails' centroid, as a first guess
LAST_LINK = 4  # diameters from a lap's end, at most (Figure 8.9)
U_BAR_PLAY = 30  # how far P5 may move up or down to clear something
U_BAR_WITHIN = 400  # of the end face
_EASY_PITCH = {8: 70, 10: 70, 12: 50, 16: 0}  # below this, the next diameter is easier to fix and to cast round


def link_options(design: BeamEndDesign) -> list[int]:
    """Diameters to try, the preferred first."""
    spec = design.spec
    if pinned := [bars.diameters[0] for bars in (spec.p1, spec.p2) if bars]:
        return [max(*pinned, spec.link_diameter or 0)]
    if spec.link_diameter:
        return [spec.link_diameter]
    depth = length("d", spec.beam_height - spec.cover - TO_TAILS, "")
    covered = [d for d in _EASY_PITCH if design.materials.least_cover(d) <= spec.cover] or [8]
    # Where the strut does not reach the outer links, the inner ones between them carry it all.
    share = 1 if design.reaches(spec.beam_width / 2 - spec.cover, 0, depth) else 0.5
    pitches = {d: share * design.pitch(design.forces.front, depth, d) for d in covered}
    best = next((d for d in covered if pitches[d] >= _EASY_PITCH[d]), covered[-1])
    others = [d for d in pitches if d != best and pitches[d] >= closest_pitch(d, design.materials)]
    return [best, *sorted(others, key=lambda d: (d > best, abs(d - best)))]


def lay_u_bars(design: BeamEndDesign, cage: Cage, room: Obstacles, under_unit: float) -> Bar | Check | None:
    spec, materials = design.spec, design.materials
    if cage.height <= rules.P5_ABOVE and not spec.p5:
        return None
    d = spec.p5.diameters[0] if spec.p5 else rules.P5_DIAMETER
    free = under_unit - cage.bottom
    count = len(spec.p5.diameters) if spec.p5 else max(1, math.ceil(free / rules.P5_PITCH) - 1)
    pitch = free / (count + 1)
    good = materials.good_bond(cage.height, cage.height + under_unit - pitch)
    leg = up_to(materials.full_anchorage(d, good) + 3 * d, 50)
    if 2 * cage.side < narrowest_u(d, materials.bender) or pitch < d + materials.clear_spacing(d):
        return no_room("beam", "the U-bars P5", "the links")
    shape, frames = u_bar(2 * cage.side, leg, d, materials.bender), []
    points = shape.line.polyline(0.1)
    play = int(min(U_BAR_PLAY, max(0, rules.P5_PITCH - pitch) / 2, (pitch - d - materials.clear_spacing(d)) / 2))
    for i in range(1, count + 1):
        level, blocker = round(under_unit - i * pitch), ""
        # As near the end face as the front saddles allow.
        for x, shift in product(range(0, U_BAR_WITHIN, 10), dict.fromkeys((0, -play, play))):
            frame = Frame((spec.end_cover + d / 2 + x, 0, level + shift), (0, 0, -1), X)
            if not (blocker := room.blocker(frame.points(points), d)):
                frames.append(frame)
                break
        else:
            return no_room("beam", "the U-bars P5", blocker)
    return Bar("P5", "U-bar", "beam", materials.grade, shape, tuple(frames))


def _pitches(needs: LinkNeeds, thinnest: float, closest: float) -> tuple[float, float]:
    """The widest round ones: along the box, and along the rest of the lap."""
    design, bottom, link = needs.design, needs.bottom, needs.bottom.inner.outer.link
    legs = max(needs.reached([*needs.outer, *bottom.inner.legs]), 1)
    in_third = math.ceil(rules.lap_steel(needs.thickest, needs.layers).value / bar_area(link))
    for_lap = min(leg.anchored for leg in bottom.front.legs) / 3 / in_third if needs.transverse else math.inf
    at_box = min(design.pitch(design.forces.front, needs.depth, thinnest, legs), for_lap)
    at_lap = min(design.pitch(design.forces.load, needs.depth, link, legs), for_lap)
    return max(down_to(at_box, 5), closest), max(down_to(at_lap, 10 if at_lap > 80 else 5), closest)


def lay_links(design: BeamEndDesign, bottom: Bottom, room: Obstacles, other: OtherEnd | None = None) -> Links:
    spec, materials, inner, needs = design.spec, design.materials, bottom.inner, LinkNeeds(design, bottom)
    cage, box_end, sets = inner.outer, design.unit.box_length, 2 if inner.centres else 1
    d1, d2 = (bars.diameters[0] if bars else cage.link for bars in (spec.p1, spec.p2))
    n1, n2 = (len(bars.diameters) if bars else 0 for bars in (spec.p1, spec.p2))
    first, closest = up_to(spec.end_cover + half_thickness(cage.link), 5), sets * closest_pitch(cage.link, materials)
    closest += up_to(over_ribs(ledge_diameter(cage)), 5) if cage.section.ledges else 0
    widest, beyond = (other.pitch, other.stations) if other else (math.inf, ())
    pitch, lap_pitch = (min(step, widest) for step in _pitches(needs, min(d1, d2), closest))
    limit = down_to(beyond[0] - closest, 5) if beyond else math.inf
    last_link = max(limit + closest - lap_pitch, 0) if beyond else bottom.lap_end - LAST_LINK * needs.thickest
    if n1 and n2:
        pitch = math.ceil((needs.zone_end - first) / (n1 + n2 - 1))
    elif n1:
        pitch = math.ceil((box_end - first) / max(n1 - 1, 1))
    elif n2:
        pitch = math.ceil((rules.BEYOND_BOX + pitch) / n2)
    if pitch < closest:
        spacing = rules.spacing_check("link", materials, cage.link, pitch / sets - cage.link)
        return Links(refusal=[spacing, no_room("beam", f"links at a pitch of {pitch:g}", "each other")])

    def row(mark: str, d: float, name: str = "Link", width: float = cage.width - 2 * cage.cover) -> Row:
        height = cage.height - 2 * cage.cover
        return Row(mark, name, "beam", materials, width, height, d, lambda x: Frame((x, 0, -cage.height / 2)))

    bars, rows, last = list[Bar](), list[list[float]](), -math.inf
    for mark, d, step, until, count, hooks in (
        ("P1", d1, pitch, math.inf if n1 else box_end - pitch + 1e-6, n1, (False, True)),
        ("P2", d2, pitch, math.inf if n2 else needs.zone_end, n2, (True, False)),
        ("P6", cage.link, lap_pitch, last_link, 0, (True, False)),
    ):
        if mark == "P6" and (last >= until or last + closest > limit):
            break
        start = last + step if rows else first
        laid = row(mark, d).lay(
            room, start, step, until=until, count=count or UNCOUNTED, after=last, limit=limit, hooks=hooks
        )
        if isinstance(laid, str):
            return Links(bars, refusal=[no_room("beam", f"the links {mark}", laid)])
        bars, rows, last = [*bars, laid[0]], [*rows, laid[1]], laid[1][-1]
    stations, between = [x for places in rows for x in places], list[float]()
    if inner.centres:
        inside = row("P7", min(d1, d2), "Inner link", inner.width).between(
            room.with_bars(bars), stations, inner.centres
        )
        if not inside:
            return Links(bars, refusal=[no_room("beam", "the inner links P7", "the saddles and the unit")])
        bars, between = [*bars, inside[0]], inside[1]
    if cage.section.ledges:
        if isinstance(ledge := lay_ledge_links(cage, room.with_bars(bars), stations), Check):
            return Links(bars, refusal=[ledge])
        bars += ledge
    return Links(bars, rows, between, first, beyond=beyond)
