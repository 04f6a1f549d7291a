"""Measure the finished model, whatever the search believed: overlaps, cover and awkward bars."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from bsfgeom.design.materials import Materials, joint_cover_check
from bsfgeom.design.working import length
from bsfgeom.detailing.routing.legs import GOOD_GRIP
from bsfgeom.detailing.routing.obstacles import Hit, Obstacles, label
from bsfgeom.model.bars import LARGE_MANDREL, Bar
from bsfgeom.model.bodies import polygon, wire_bounds
from bsfgeom.model.calculation import Check
from bsfgeom.model.centreline import CentreLine, Line, fine
from bsfgeom.model.connection_design import Clash
from bsfgeom.model.detail import Detail, Part
from bsfgeom.model.distance import TOUCH, gaps_to_itself, nearest_points, to_prism
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array
from bsfgeom.model.strands import STRANDS

STOCK_LENGTH = 12_000


def _pairs(bar: Bar) -> Iterable[tuple[Array, Array]]:
    """Each two neighbours in a row; but only once where they lie to each other as two others do."""
    apart = (a.inverse().place(b) for a, b in pairwise(bar.frames))
    return dict(zip(apart, pairwise(bar.polylines), strict=True)).values()


@lru_cache(maxsize=1024)
def _own_overlap(line: CentreLine, diameter: float) -> tuple[float, Array] | None:
    """Return the deepest overlap of a bar with itself and its place in the shape's axes, if there is one."""
    points = fine(line)
    if len(points) < 4:
        return None
    gaps, p, q = gaps_to_itself(points, diameter, *np.triu_indices(len(points) - 1, 2))
    worst = gaps.argmin()
    if gaps[worst] >= -TOUCH:
        return None
    return float(gaps[worst]), (p[worst] + q[worst]) / 2


def clashes(parts: Sequence[Part], bars: Sequence[Bar], own_bars: Sequence[Bar], site: Site) -> list[Clash]:
    """The worst overlap of each pair. The parts of a bought unit belong together, and are not compared."""
    worst: dict[tuple[str, str], Clash] = {}

    def note(name: str, hits: Iterable[Hit]) -> None:
        for other, distance, (x, y, z) in hits:
            if (name, other) not in worst or distance < worst[name, other].distance:
                worst[name, other] = Clash(name, other, distance, (float(x), float(y), float(z)))

    room = Obstacles(site.obstacles).with_bars(own_bars)
    for part in parts:
        note(part.name, room.body_hits(part.body))
    room = room.with_parts(parts)
    for bar in bars:
        for points in bar.polylines:
            note(label(bar), room.hits(points, bar.diameter, ribs=False))
        if bar.frames and (overlap := _own_overlap(bar.line, bar.diameter)):
            distance, point = overlap
            note(label(bar), [("itself", distance, bar.frames[0].points(point))])
        room = room.with_bars([bar])
        for a, b in _pairs(bar):
            note(label(bar), Obstacles().with_wires([(label(bar), a, bar.diameter)]).hits(b, bar.diameter, ribs=False))
    return list(worst.values())


def clash_check(found: Sequence[Clash]) -> Check:
    told = "; ".join(f"{c.a} cuts {c.b} by {-c.distance:.1f} mm" for c in found[:3])
    more = f"; and {len(found) - 3} more" if len(found) > 3 else ""
    return Check.rule("no clash", "the 3D model", "ours", "detailing", holds=not found, remedy=f"{told}{more}.")


def _inside(outline: Array, points: Array) -> float:
    """The least distance in y and z from a line through `points` to a closed outline; negative where it is outside."""
    flat = np.column_stack([points[:, 1:], np.zeros(len(points))])
    if (deepest := float(to_prism(np.add(flat, (0, 0, 1e6)), outline, 2e6).max())) >= 0:
        return -deepest
    mine, edges = (index.ravel() for index in np.indices((len(flat) - 1, len(outline) - 1)))
    near, far = nearest_points(flat[mine], flat[mine + 1], outline[edges], outline[edges + 1])
    return min(-deepest, float(np.nanmin(np.linalg.norm(near - far, axis=1))))


def cover_checks(
    detail: Detail,
    materials: Materials,
    faces: Mapping[str, float],
    grouted: Mapping[str, float],
    section: Section | None = None,
) -> list[Check]:
    """Cover of the bars, rods and plates. A face is named by its outward direction: "-z" is the soffit.

    With a `section` that has ledges, the `faces` are measured to its outline.
    """
    assert detail.stub
    member, concrete = detail.stub.name, detail.stub.body.bounds()
    outline = polygon(*section.outline).polyline(1) if section and section.ledges else None

    def measured(
        name: str, points: Array, diameter: float, box: tuple[Array, Array]
    ) -> tuple[str, float, dict[str, float]]:
        covers = {}
        for face in (*faces, *grouted):
            axis, end = "xyz".index(face[1]), int(face[0] == "+")
            covers[face] = round(float(concrete[end][axis] - box[end][axis]) * (1 if end else -1), 1)
        if outline is not None:
            covers |= dict.fromkeys(faces, round(_inside(outline, points) - diameter / 2, 1))
        return name, diameter, covers

    def pieces(bars: Sequence[Bar]) -> list[tuple[str, float, dict[str, float]]]:
        return [measured(label(b), p, b.diameter, wire_bounds(p, b.diameter)) for b in bars for p in b.polylines]

    def round_box(low: Array, high: Array) -> Array:
        return np.array([low, (low[0], high[1], low[2]), high, (high[0], low[1], high[2]), low])

    bars, checks = pieces(detail.bars), []
    steel = [
        (p.name, p.body.bounds()) for p in detail.parts if p.form in ("rod", "plate") or p.name.startswith("Welded")
    ]
    parts = [measured(name, round_box(*box), 0, box) for name, box in steel]
    for name, needs in (("cover", faces), ("cover at the joint", grouted)):
        if found := [(covers[face], needs[face], piece) for face in needs for piece, _, covers in bars + parts]:
            least, needed, piece = min(found, key=lambda m: m[0] - m[1])
            has, given = length("c", least, f"least in the model, at {piece}"), length("c_nom", needed, "given")
            remedy = f"{piece} lies too near the face: use a larger {member}."
            checks.append(Check(f"{member} {name}", "the 3D model", "ours", "detailing", given, has, remedy))
    # 4.4.1.2(3) asks 1.5 diameters round a strand.
    bonded = [
        (piece, d * (1.5 if piece == STRANDS else 1), min(covers[face] for face in faces))
        for piece, d, covers in bars + pieces(detail.own_bars)
    ]
    checks.append(materials.bond_cover_check(member, *min(bonded, key=lambda b: b[2] - materials.least_cover(b[1]))))
    if at_joint := [(piece, d, covers[face]) for piece, d, covers in bars for face in grouted]:
        checks.append(joint_cover_check(member, *min(at_joint, key=lambda b: b[2] - max(b[1], 10))))
    return checks


def bending_warnings(bars: Sequence[Bar]) -> Iterator[str]:
    def marks(found: Iterator[Bar]) -> str:
        return ", ".join(bar.mark for bar in found)

    def cramped(bar: Bar) -> bool:
        inner = [s.length for s in bar.shape.line.segments[1:-1] if isinstance(s, Line)]
        missing = len(inner) < len(bar.shape.bends) - 1 and not bar.shape.flat
        return missing or any(straight < GOOD_GRIP * bar.diameter for straight in inner)

    if found := marks(bar for bar in bars if max(bar.shape.mandrels, default=0) > LARGE_MANDREL):
        yield f"{found}: a mandrel above {LARGE_MANDREL} mm, which many benders lack."
    if found := marks(filter(cramped, bars)):
        yield f"{found}: less than 4Ø of straight bar between two bends. Ask the bender."
    if found := marks(bar for bar in bars if bar.shape.cut_length > STOCK_LENGTH):
        yield f"{found}: longer than the usual stock of {STOCK_LENGTH // 1000} m."
