"""The beam end's links P1, P2, P6 and P7, and its U-bars P5."""

from __future__ import annotations

import math
from itertools import pairwise

from bsfgeom.design import beam_end as rules
from bsfgeom.design.beam_end import BeamEnd, LinkRow
from bsfgeom.design.working import length
from bsfgeom.detailing.cage import Cage
from bsfgeom.detailing.half import Half
from bsfgeom.detailing.inner_links import InnerLinks
from bsfgeom.detailing.laps import Laps, layers, over_tails, tails_of
from bsfgeom.detailing.links import Row, closest_pitch, crowding, half_thickness
from bsfgeom.detailing.room import Room
from bsfgeom.detailing.shapes import down_to, narrowest_u, u_bar, up_to
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import Check
from bsfgeom.model.space import Frame, X

_EASY_PITCH = {8: 70, 10: 70, 12: 50, 16: 0}  # below this, the next diameter is easier to fix and to cast round


def link_options(design: BeamEnd) -> list[int]:
    """Diameters to try, the preferred first."""
    spec = design.spec
    if pinned := [bars.diameters[0] for bars in (spec.p1, spec.p2) if bars]:
        return [max(*pinned, spec.link_diameter or 0)]
    if spec.link_diameter:
        return [spec.link_diameter]
    depth = length("d", spec.beam_height - spec.cover - 40, "")
    covered = [d for d in _EASY_PITCH if design.materials.least_cover(d) <= spec.cover] or [8]
    # Where the strut does not reach the outer links, the inner ones between them carry it all.
    share = 1 if design.reaches(spec.beam_width / 2 - spec.cover, 0, depth) else 0.5
    pitches = {d: share * design.pitch(design.forces.front, depth, d) for d in covered}
    best = next((d for d in covered if pitches[d] >= _EASY_PITCH[d]), covered[-1])
    others = [d for d in pitches if d != best and pitches[d] >= closest_pitch(d, design.materials)]
    return [best, *sorted(others, key=lambda d: (d > best, abs(d - best)))]


def lay_u_bars(half: Half, design: BeamEnd, cage: Cage, room: Room, under_unit: float) -> None:
    spec = design.spec
    if spec.beam_height <= rules.P5_ABOVE and not spec.p5:
        return
    d = spec.p5.diameters[0] if spec.p5 else rules.P5_DIAMETER
    free = under_unit - cage.bottom
    count = len(spec.p5.diameters) if spec.p5 else max(1, math.ceil(free / rules.P5_PITCH) - 1)
    pitch = free / (count + 1)
    good = design.materials.good_bond(cage.height, cage.height + under_unit - pitch)
    leg = up_to(design.materials.anchorage(length("phi", d, ""), design.materials.f_yd, good).value + 3 * d, 50)
    if 2 * cage.side < narrowest_u(d) or pitch < d + design.materials.clear_spacing(d):
        half.no_room("the U-bars P5", "the links")
        return
    shape, frames = u_bar(2 * cage.side, leg, d), []
    points = shape.line.polyline(0.1)
    play = min(30, max(0, rules.P5_PITCH - pitch) / 2, (pitch - d - design.materials.clear_spacing(d)) / 2)
    for i in range(1, count + 1):
        level, blocker = round(under_unit - i * pitch), ""
        # As near the end face as the front saddles allow.
        for x, shift in ((x, s) for x in range(0, 400, 10) for s in dict.fromkeys((0, -int(play), int(play)))):
            frame = Frame((spec.end_cover + d / 2 + x, 0, level + shift), (0, 0, -1), X)
            if not (blocker := room.blocker(frame.points(points), d)):
                frames.append(frame)
                break
        else:
            half.no_room("the U-bars P5", blocker)
            return
    half.bars.append(Bar("P5", "U-bar", "beam", design.materials.grade, shape, tuple(frames)))
    half.chosen["p5"] = f"{count}x{d}"
    if spec.beam_height > rules.P5_ABOVE:
        widest = max(a - b for a, b in pairwise([under_unit, *(f.origin[2] for f in frames), cage.bottom]))
        has, most = length("s", widest, "widest gap below the unit"), length("s_max", rules.P5_PITCH, "our rule")
        half.checks.append(Check("U-bar pitch", "Memo 522d", "ours", "detailing", has, most, "Use more U-bars P5."))


def lay_links(half: Half, design: BeamEnd, inner: InnerLinks, room: Room, laps: Laps) -> None:
    spec, forces, materials, cage = design.spec, design.forces, design.materials, inner.outer
    front, depth, lap_end = laps.legs, laps.steel.tail_depth, laps.steel.lap_end
    d1, d2 = (bars.diameters[0] if bars else cage.link for bars in (spec.p1, spec.p2))
    n1, n2 = (len(bars.diameters) if bars else 0 for bars in (spec.p1, spec.p2))
    first = up_to(spec.end_cover + half_thickness(cage.link), 5)
    box_end = design.unit.box_length
    zone_end = box_end + rules.BEYOND_BOX
    closest = closest_pitch(cage.link, materials) * (2 if inner.centres else 1)
    outer = [sign * (cage.side + cage.link / 2) for sign in (-1, 1)]
    outer_legs, inner_legs = (
        sum(design.reaches(y, over_tails(front), depth) for y in ys) for ys in (outer, inner.legs)
    )
    legs = max(outer_legs + inner_legs, 1)
    thickest, tail_layers = max(leg.diameter for leg in front), layers(tails_of(front))
    transverse = max(thickest, *(spot.diameter for spot in laps.lapped)) >= rules.TRANSVERSE_FROM
    in_third = math.ceil(tail_layers * bar_area(thickest) / 2 / bar_area(cage.link))
    for_lap = min(leg.anchored for leg in front) / 3 / in_third if transverse else math.inf
    lap_pitch = min(design.pitch(forces.load, depth, cage.link, legs), for_lap)
    lap_pitch = max(down_to(lap_pitch, 10 if lap_pitch > 80 else 5), closest)
    pitch = max(down_to(min(design.pitch(forces.front, depth, min(d1, d2), legs), for_lap), 5), closest)
    if n1 and n2:
        pitch = math.ceil((zone_end - first) / (n1 + n2 - 1))
    elif n1:
        pitch = math.ceil((box_end - first) / max(n1 - 1, 1))
    elif n2:
        pitch = math.ceil((rules.BEYOND_BOX + pitch) / n2)

    def row(mark: str, d: float, name: str = "Link", width: float = cage.width - 2 * cage.cover) -> Row:
        height = cage.height - 2 * cage.cover
        return Row(mark, name, "beam", materials, width, height, d, lambda x: Frame((x, 0, -cage.height / 2)))

    if pitch < closest:
        half.checks.append(
            rules.spacing_check("link", materials, cage.link, pitch / (2 if inner.centres else 1) - cage.link)
        )
        half.no_room(f"links at a pitch of {pitch:g}", "each other")
        return
    rows: dict[str, list[float]] = {}
    last = -math.inf
    for mark, d, step, until, count, hooks in (
        ("P1", d1, pitch, math.inf if n1 else box_end - pitch + 1e-6, n1, (False, True)),
        ("P2", d2, pitch, math.inf if n2 else zone_end, n2, (True, False)),
        ("P6", cage.link, lap_pitch, lap_end - 4 * thickest, 0, (True, False)),
    ):
        if mark == "P6" and last >= until:
            break
        start = last + step if rows else first
        laid = row(mark, d).lay(room, start, step, until=until, count=count or 10_000, after=last, hooks=hooks)
        if isinstance(laid, str):
            half.no_room(f"the links {mark}", laid)
            return
        half.bars.append(laid[0])
        rows[mark], last = laid[1], laid[1][-1]

    zone, everywhere = rows["P1"] + rows["P2"], [x for places in rows.values() for x in places]
    between: list[float] = []
    if inner.centres:
        inside = row("P7", min(d1, d2), "Inner link", inner.width).between(
            room.with_bars(half.bars[-len(rows) :]), everywhere, inner.centres
        )
        if not inside:
            half.no_room("the inner links P7", "the saddles and the unit")
            return
        half.bars.append(inside[0])
        between = inside[1]

    def measured(start: float, end: float) -> LinkRow:
        """The stretch that has to be covered counts from `start` to `end`, wherever its links have moved to."""
        stations = dict.fromkeys((start, end), 0) | {x: outer_legs for x in everywhere if start <= x <= end}
        stations |= {x: inner_legs for x in between if start < x < end}
        return LinkRow(sorted(stations.items()), min(d1, d2))

    half.checks.append(
        design.link_check("links P1 and P2", forces.front, depth, measured(first, max(zone[-1], zone_end)))
    )
    if "P6" in rows:
        half.checks.append(design.link_check("links P6", forces.load, depth, measured(zone[-1], last)))
    if transverse:
        ends = [(leg.x + leg.run - leg.anchored, leg.x + leg.run, leg.anchored / 3) for leg in front]
        thirds = [third for a, b, long in ends for third in ((a, a + long), (b - long, b))]
        fewest = min(sum(a - 1 <= x <= b + 1 for x in everywhere) for a, b in thirds)
        half.checks.append(rules.lap_steel_check(thickest, tail_layers, min(d1, d2), fewest))
    lines = [everywhere, *[[first, *between, last]] * bool(between)]
    half.checks.append(design.link_pitch_check(max(b - a for line in lines for a, b in pairwise(line)), depth))
    half.checks.append(design.leg_spacing_check([*outer, *inner.legs], depth))
    half.conditions += design.conditions(last)
    half.warnings += crowding(half.bars, materials)
    half.chosen |= {"link_diameter": cage.link, "p1": f"{len(rows['P1'])}x{d1:g}", "p2": f"{len(rows['P2'])}x{d2:g}"}
