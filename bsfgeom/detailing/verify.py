"""Measure the finished model, whatever the search believed: overlaps, cover and awkward bars."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from bsfgeom.design.materials import Materials, joint_cover_check
from bsfgeom.design.working import length
from bsfgeom.detailing.results import Cast
from bsfgeom.detailing.routing.legs import GOOD_GRIP
from bsfgeom.detailing.routing.room import Hit, Room, label
from bsfgeom.model.bars import LARGE_MANDREL, Bar
from bsfgeom.model.bodies import wire_bounds
from bsfgeom.model.calculation import Check
from bsfgeom.model.centreline import Line
from bsfgeom.model.detail import Clash, Part
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array

STOCK_LENGTH = 12_000


def clashes(parts: Sequence[Part], bars: Sequence[Bar], context: Sequence[Bar], site: Site) -> list[Clash]:
    """The worst overlap of each pair. The parts of a bought unit belong together, and are not compared."""
    worst: dict[tuple[str, str], Clash] = {}

    def note(name: str, hits: Iterator[Hit]) -> None:
        for other, distance, (x, y, z) in hits:
            if (name, other) not in worst or distance < worst[name, other].distance:
                worst[name, other] = Clash(name, other, distance, (float(x), float(y), float(z)))

    room = Room(site.obstacles).with_bars(context)
    for part in parts:
        note(part.name, room.body_hits(part.body))
    room = room.with_parts(parts)
    for bar in bars:
        for points in bar.polylines:
            note(label(bar), room.hits(points, bar.diameter, ribs=False))
        room = room.with_bars([bar])
        for a, b in pairwise(bar.polylines):
            note(label(bar), Room().with_wires([(label(bar), a, bar.diameter)]).hits(b, bar.diameter, ribs=False))
    return list(worst.values())


def clash_check(found: Sequence[Clash]) -> Check:
    told = "; ".join(f"{c.a} cuts {c.b} by {-c.distance:.1f} mm" for c in found[:3])
    more = f"; and {len(found) - 3} more" if len(found) > 3 else ""
    return Check.rule("no clash", "the 3D model", "ours", "detailing", holds=not found, cure=f"{told}{more}.")


def cover_checks(
    cast: Cast, materials: Materials, faces: Mapping[str, float], grouted: Mapping[str, float]
) -> list[Check]:
    """Cover of the bars, rods and plates. A face is named by its outward direction: "-z" is the soffit."""
    assert cast.member
    member, concrete = cast.member.name, cast.member.body.bounds()

    def cover(box: tuple[Array, Array], face: str) -> float:
        axis, end = "xyz".index(face[1]), int(face[0] == "+")
        return round(float(concrete[end][axis] - box[end][axis]) * (1 if end else -1), 1)

    def pieces(bars: Sequence[Bar]) -> list[tuple[str, tuple[Array, Array], float]]:
        return [(label(b), wire_bounds(points, b.diameter), b.diameter) for b in bars for points in b.polylines]

    bars = pieces(cast.bars)
    parts = [
        (p.name, p.body.bounds(), 0.0) for p in cast.parts if p.form in ("rod", "plate") or p.name.startswith("Welded")
    ]
    checks = []
    for name, needs in (("cover", faces), ("cover at the joint", grouted)):
        measured = [(cover(box, face), needs[face], piece) for face in needs for piece, box, _ in bars + parts]
        if measured:
            least, needed, piece = min(measured, key=lambda m: m[0] - m[1])
            has = length("c", least, f"least in the model, at {piece}")
            cure = f"{piece} lies too near the face: use a larger {member}."
            given = length("c_nom", needed, "given")
            checks.append(Check(f"{member} {name}", "the 3D model", "ours", "detailing", given, has, cure))
    bonded = [(piece, d, min(cover(box, face) for face in faces)) for piece, box, d in bars + pieces(cast.context)]
    checks.append(materials.bond_cover_check(member, *min(bonded, key=lambda b: b[2] - materials.least_cover(b[1]))))
    if at_joint := [(piece, d, cover(box, face)) for piece, box, d in bars for face in grouted]:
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
