"""The beam end's links P1, P2 and P6, and its U-bars P5."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from bsfgeom.design import beam_end as rules
from bsfgeom.design.beam_end import BeamEnd
from bsfgeom.design.working import length
from bsfgeom.detailing.cage import Cage
from bsfgeom.detailing.half import Half
from bsfgeom.detailing.legs import Leg
from bsfgeom.detailing.links import Row, closest_pitch, crowding, half_thickness
from bsfgeom.detailing.room import Room
from bsfgeom.detailing.shapes import down_to, narrowest_u, u_bar, up_to
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import Check, Step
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
    pitches = {d: design.pitch(design.forces.front, depth, d) for d in _EASY_PITCH}
    best = next(d for d, easy in _EASY_PITCH.items() if pitches[d] >= easy)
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


def lay_links(
    half: Half, design: BeamEnd, cage: Cage, room: Room, front: Sequence[Leg], main_bar: float, depth: Step
) -> None:
    spec, forces, materials = design.spec, design.forces, design.materials
    d1, d2 = (bars.diameters[0] if bars else cage.link for bars in (spec.p1, spec.p2))
    n1, n2 = (len(bars.diameters) if bars else 0 for bars in (spec.p1, spec.p2))
    first = up_to(spec.end_cover + half_thickness(cage.link), 5)
    box_end = design.unit.box_length
    zone_end = box_end + rules.BEYOND_BOX
    closest = closest_pitch(cage.link, materials)
    lap_start, lap_end = min(leg.x + leg.run - leg.anchored for leg in front), max(leg.x + leg.run for leg in front)
    thickest, layers = max(leg.diameter for leg in front), len({leg.z for leg in front})
    third, transverse = min(leg.anchored for leg in front) / 3, max(thickest, main_bar) >= rules.TRANSVERSE_FROM
    for_lap = third / math.ceil(layers * bar_area(thickest) / 2 / bar_area(cage.link)) if transverse else math.inf
    lap_pitch = min(design.pitch(forces.load, depth, cage.link), for_lap)
    lap_pitch = max(down_to(lap_pitch, 10 if lap_pitch > 80 else 5), closest)
    pitch = max(down_to(min(design.pitch(forces.front, depth, min(d1, d2)), for_lap), 5), closest)
    if n1 and n2:
        pitch = math.ceil((zone_end - first) / (n1 + n2 - 1))
    elif n1:
        pitch = math.ceil((box_end - first) / max(n1 - 1, 1))
    elif n2:
        pitch = math.ceil((rules.BEYOND_BOX + pitch) / n2)

    def row(mark: str, d: float) -> Row:
        width, height = cage.width - 2 * cage.cover, cage.height - 2 * cage.cover
        return Row(mark, "Link", "beam", materials, width, height, d, lambda x: Frame((x, 0, -cage.height / 2)))

    if pitch < closest:
        half.checks.append(rules.spacing_check("link", materials, cage.link, pitch - cage.link))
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
    mean = (max(zone[-1], zone_end) - zone[0]) / (len(zone) - 1)
    half.checks.append(design.link_check("links P1 and P2", forces.front, depth, min(d1, d2), mean))
    if "P6" in rows:
        mean = (last - zone[-1]) / len(rows["P6"])
        half.checks.append(design.link_check("links P6", forces.load, depth, cage.link, mean))
    if transverse:
        thirds = ((lap_start, lap_start + third), (lap_end - third, lap_end))
        fewest = min(sum(a - 1 <= x <= b + 1 for x in everywhere) for a, b in thirds)
        half.checks.append(rules.lap_steel_check(thickest, layers, min(d1, d2), fewest))
    half.checks.append(design.link_pitch_check(max(b - a for a, b in pairwise(everywhere)), depth))
    half.warnings += crowding(half.bars, materials)
    half.chosen |= {"link_diameter": cage.link, "p1": f"{len(rows['P1'])}x{d1:g}", "p2": f"{len(rows['P2'])}x{d2:g}"}
    if 2 * cage.side + cage.link > min(0.75 * depth.value, 600):
        half.warnings.append(
            "The links' two legs lie further apart than EN 1992-1-1 9.2.2(8) recommends. "
            "Add inner legs with the beam's own links."
        )
