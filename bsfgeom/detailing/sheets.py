"""The views and dimensions that a factory needs of a BSF connection."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

import numpy as np

from bsfgeom.detailing.beam_unit import BeamUnit
from bsfgeom.detailing.half import Half
from bsfgeom.detailing.legs import Leg
from bsfgeom.model.bars import Bar
from bsfgeom.model.space import Vec, X, Y, Z, dot, scale, unit
from bsfgeom.model.views import Dimension, Sheet, View

_AXES = {"x": X, "y": Y, "z": Z}
FROM_THE_JOINT, FROM_THE_SPAN = unit((1.0, 1.25, -0.8)), unit((-1.0, 1.25, -0.8))


def towards(side: str) -> Vec:
    """The direction that a name such as "-z" stands for."""
    return scale(_AXES[side[1]], 1 if side[0] == "+" else -1)


def chain(axis: str, side: str, *points: Vec, names: Sequence[str] = ()) -> Dimension:
    along = _AXES[axis]
    by_station = {round(dot(point, along), 1): point for point in reversed(points)}
    return Dimension(tuple(by_station[s] for s in sorted(by_station)), along, towards(side), names=tuple(names))


def row_chain(axis: str, side: str, start: Vec, bars: Iterable[Bar]) -> Dimension:
    """From `start` through rows of links. An even run of one mark is one figure."""
    i = "xyz".index(axis)
    marks = {round(frame.origin[i], 1): bar.mark for bar in bars for frame in bar.frames} | {start[i]: ""}
    stations = sorted(marks)
    spans = [(round(b - a, 1), marks[a] and marks[b], b) for a, b in pairwise(stations)]
    runs = [(mark, list(run)) for (_, mark), run in groupby(spans, lambda span: (span[0], span[1] or span[2]))]

    def at(station: float) -> Vec:
        x, y, z = (station if j == i else start[j] for j in range(3))
        return x, y, z

    points = (at(stations[0]), *(at(run[-1][2]) for _, run in runs))
    names = tuple(run[0][1] if len(run) > 1 else "" for _, run in runs)
    return Dimension(points, _AXES[axis], towards(side), tuple(len(run) for _, run in runs), names)


def marked(half: Half, *marks: str) -> list[Bar]:
    return [bar for bar in half.bars if bar.mark[:2] in marks]


def extents(half: Half) -> tuple[Vec, Vec]:
    assert half.member
    (x0, y0, z0), (x1, y1, z1) = (corner.tolist() for corner in half.member.body.bounds())
    return (x0, y0, z0), (x1, y1, z1)


def _saddle_section(letter: str, legs: Sequence[Leg], width: float, height: float, others: Sequence[Vec]) -> View:
    """The saddles' tails are dimensioned on two sides, and the `others` on the other two."""
    sign, y = legs[0].seat.sign, width / 2
    x = sign * min(sign * leg.x - leg.diameter / 2 - 1 for leg in legs)
    far = max(abs(leg.x - x) + leg.reach for leg in legs) + 30
    side, face = ("-z", -height) if sign > 0 else ("+z", 0.0)
    right = "-y" if sign > 0 else "+y"
    edge = y * towards(right)[1]
    tails = [(x, leg.y * edge / y, leg.z) for leg in legs]
    return View(
        f"Section {letter}-{letter}: {'front' if sign > 0 else 'rear'} saddles",
        scale(X, sign),
        cut=(x, 0, 0),
        depth=far,
        letter=letter,
        dimensions=(
            chain("y", side, (x, -y, face), (x, 0, face), *tails, (x, y, face)),
            chain("z", right, (x, edge, face), *tails, (x, edge, -height - face)),
            chain("y", "+z" if sign > 0 else "-z", (x, -y, -height - face), *others, (x, y, -height - face)),
            chain(
                "z",
                "+y" if sign > 0 else "-y",
                (x, -edge, 0),
                *((x, -edge, z) for *_, z in others),
                (x, -edge, -height),
            ),
        ),
    )


def beam_end(half: Half, placed: BeamUnit, front: Sequence[Leg], rear: Sequence[Leg], cover: float) -> list[Sheet]:
    (_, _, bottom), (end, y, _) = extents(half)
    bsf, top, floor, box = placed.unit, -placed.depth, placed.box_bottom, placed.unit.box_width / 2
    u_bars = [frame.origin for bar in marked(half, "P5") for frame in bar.frames]
    faces = (part.body.bounds() for part in half.parts if part.form == "plate")
    plates = [(float(low[0]), 0.0, float(high[2])) for low, high in faces]
    elevation = [
        chain(
            "x",
            "+z",
            (0, 0, 0),
            (bsf.front_x, 0, top),
            (bsf.rear_x, 0, floor),
            (bsf.box_length, 0, top),
            names=("", "saddle centroids"),
        ),
        chain("x", "+z", (0, 0, 0), *plates),
        row_chain("x", "-z", (0, 0, bottom), marked(half, "P1", "P2", "P6")),
        *(row_chain("x", "-z", (0, 0, bottom), [bar]) for bar in marked(half, "P7")),
        chain("x", "-z", (0, 0, bottom), max((leg.x + leg.run, 0.0, leg.z) for leg in front)),
        chain("z", "-x", (0, 0, 0), (0, 0, top), (0, 0, floor), (0, 0, bottom)),
        chain("z", "-x", (0, 0, 0), *u_bars, (0, 0, bottom)),
    ]
    plan = [chain("y", "-x", (0, -y, 0), (0, 0, 0), (0, y, 0)), chain("y", "+x", (end, -y, 0), (end, y, 0))]
    for bar in marked(half, "P7"):
        edges = [(end, round(float(corner[1])), 0.0) for tube in bar.tubes for corner in tube.bounds()]
        plan.insert(1, chain("y", "+x", (end, -y, 0), *edges, (end, y, 0)))
    if u_bars:
        plan.append(chain("x", "-y", (0, -y, 0), *((x, -y, 0) for x, _, _ in u_bars)))
    face = (
        chain("y", "+z", (0, -y, 0), (0, -box, top), (0, box, top), (0, y, 0)),
        chain("z", "+y", (0, y, 0), (0, box, top), (0, box, floor), (0, y, bottom)),
        chain("y", "-z", (0, -y, bottom), (0, y, bottom)),
        chain("z", "-y", (0, -y, 0), (0, -y, bottom)),
    )
    own = (frame.origin for bar in half.context if bar.name == "Main bars" for frame in bar.frames)
    mains: list[Vec] = [(0.0, round(u), round(z - bottom) + bottom) for _, u, z in own if u >= 0]
    mains.append((0.0, 0.0, mains[0][2]) if mains else (0.0, 0.0, bottom))
    long_views = (
        View("Elevation", Y, dimensions=tuple(elevation)),
        View("Plan", scale(Z, -1), Y, dimensions=tuple(plan)),
    )
    end_views = (
        View("End view", X, cut=(-1, 0, 0), depth=6, dimensions=face),
        _saddle_section(
            "A", front, 2 * y, -bottom, [(0, cover - y, -cover), (0, y - cover, -cover), (0, y - cover, bottom + cover)]
        ),
        _saddle_section("B", rear, 2 * y, -bottom, mains),
        View("Isometric", FROM_THE_JOINT),
    )
    return [
        Sheet("Beam end: elevation and plan", ("beam",), long_views, lists=False),
        Sheet("Beam end: sections and parts", ("beam",), end_views),
    ]


def support(
    half: Half, title: str, placed: BeamUnit, rod_end: Vec, side: Sequence[Dimension], face: Sequence[Dimension]
) -> list[Sheet]:
    """`side` and `face` are the member's own dimensions, for the section and for the view of its face."""
    (back, y0, z0), (x, y1, z1) = extents(half)
    bsf, floor, box = placed.unit, placed.floor, placed.unit.pocket_width / 2
    roof = floor + bsf.pocket_height
    across = [(x, -box, roof), (x, box, roof)]
    levels = [(x, 0.0, z1), (x, 0.0, roof), (x, 0.0, floor), (x, 0.0, z0)]
    plan = [chain("x", "-y", (back, y0, 0), (x, y0, 0))]
    # Only the member's real faces are measured from: the other two are where its stub is cut off.
    if upright := half.member is not None and half.member.form == "column":
        across, levels = [(x, y0, z1), *across, (x, y1, z1)], [(x, 0.0, 0.0), *levels[1:3]]
        plan.append(chain("y", "+x", (x, y0, 0), (x, 0, 0), (x, y1, 0)))
    rods = [np.mean(part.body.bounds(), axis=0) for part in half.parts if part.form == "rod"]
    plan.append(chain("y", "-x", *((rod_end[0], float(middle[1]), 0) for middle in rods)))
    datum = (("Top of the beam", (x, y1, 0.0)),) if upright else ()
    depths = chain("x", "+z", (back, 0, z1), rod_end, (x - bsf.pocket_depth, 0, roof), (x, 0, z1))
    views = (
        View("Face", scale(X, -1), dimensions=(chain("y", "+z", *across), *face), labels=datum),
        View("Side", Y, dimensions=(depths, chain("z", "+x", *levels), *side), labels=datum),
    )
    more = (
        View(
            "Section C-C",
            scale(Z, -1),
            Y if upright else scale(X, -1),
            cut=(0, 0, roof - 20),
            dimensions=tuple(plan),
            letter="C",
        ),
        View("Isometric", FROM_THE_SPAN),
    )
    return [
        Sheet(f"{title}: face and side", (half.name,), views, lists=False),
        Sheet(f"{title}: section and parts", (half.name,), more),
    ]


def joint(beam: Half, held_by: Half, placed: BeamUnit) -> Sheet:
    (_, y0, bottom), (end, y1, _) = extents(beam)
    (back, s0, _), (face, s1, top) = extents(held_by)
    tip = face - placed.unit.pocket_depth
    elevation = (
        chain("x", "+z", (back, 0, top), (tip, 0, placed.floor), (face, 0, top), (0, 0, 0)),
        chain("z", "+x", (end, 0, 0), (end, 0, bottom)),
        chain("z", "-x", (0, 0, 0), (tip, 0, placed.floor)),
    )
    faces = [(back, s0, 0.0), (back, s1, 0.0)] if held_by.member and held_by.member.form == "column" else []
    plan = (chain("y", "+x", (end, y0, 0), (end, 0, 0), (end, y1, 0)), chain("y", "-x", (back, 0, 0), *faces))
    views = (
        View("Elevation, knife deployed", Y, dimensions=elevation),
        View("Plan", scale(Z, -1), Y, dimensions=plan),
        View("Isometric", FROM_THE_SPAN),
    )
    return Sheet("Assembled joint", (beam.name, held_by.name), views, lists=False)
