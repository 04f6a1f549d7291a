"""Measure the finished model, whatever the search believed: overlaps, awkward bars and cover."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from bsfgeom.design.materials import Materials, joint_cover_check
from bsfgeom.design.working import length
from bsfgeom.detailing.routing.leg import GOOD_GRIP
from bsfgeom.detailing.routing.obstacles import Obstacles, label
from bsfgeom.detailing.routing.steel import Hit
from bsfgeom.model.bars import LARGE_MANDREL, Bar
from bsfgeom.model.bodies import polygon, wire_bounds
from bsfgeom.model.calculation import Caution, Check
from bsfgeom.model.centreline import CentreLine, Line, fine
from bsfgeom.model.connection_design import Clash
from bsfgeom.model.detail import Detail, Part
from bsfgeom.model.distance import TOUCH, gaps_to_itself, lengths, nearest_points, to_prism
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array, Frame
from bsfgeom.model.strands import STRANDS

STOCK_LENGTH = 12_000
MOST_TOLD = 3  # of the clashes, in the words of their check
ROUND_A_STRAND = 1.5  # diameters of cover for bond, 4.4.1.2(3)
LEAST_BOND_COVER = 10  # whatever the diameter, as `joint_cover_check` asks
ENDLESS = 2e6  # the depth of a prism whose ends are too far away to matter


def clashes(parts: Sequence[Part], bars: Sequence[Bar], own_bars: Sequence[Bar], site: Site) -> list[Clash]:
    """Return the worst overlap of each pair. The parts of a bought unit belong together, and are not compared."""
    worst: dict[tuple[str, str], Clash] = {}
    for name, hit in _all_hits(parts, bars, own_bars, site):
        pair = (name, hit.name)
        if pair not in worst or hit.gap < worst[pair].distance:
            x, y, z = hit.point
            worst[pair] = Clash(name, hit.name, hit.gap, (float(x), float(y), float(z)))
    return list(worst.values())


def _all_hits(
    parts: Sequence[Part], bars: Sequence[Bar], own_bars: Sequence[Bar], site: Site
) -> Iterator[tuple[str, Hit]]:
    """Put the steel in place piece by piece, and yield each hit after the name of the piece that makes it."""
    in_place = Obstacles(site.obstacles).with_bars(own_bars)
    for part in parts:
        for hit in in_place.body_hits(part.body):
            yield part.name, hit
    in_place = in_place.with_parts(parts)
    for bar in bars:
        for hit in _bar_hits(bar, in_place):
            yield label(bar), hit
        in_place = in_place.with_bars([bar])


def _bar_hits(bar: Bar, in_place: Obstacles) -> Iterator[Hit]:
    """Yield where the bars of one mark cut what is `in_place`, themselves, and each other."""
    for points in bar.polylines:
        yield from in_place.hits(points, bar.diameter, ribs=False)
    if bar.frames and (overlap := _own_overlap(bar.line, bar.diameter)):
        gap, point = overlap
        yield Hit("itself", gap, bar.frames[0].points(point))
    for points, next_points in _neighbours(bar):
        neighbour = Obstacles().with_wires([(label(bar), points, bar.diameter)])
        yield from neighbour.hits(next_points, bar.diameter, ribs=False)


def _neighbours(bar: Bar) -> Iterable[tuple[Array, Array]]:
    """Return the polylines of each two neighbours in a row, but only one pair of those that lie alike."""
    by_placing: dict[Frame, tuple[Array, Array]] = {}
    for index, (frame, next_frame) in enumerate(pairwise(bar.frames)):
        placing = frame.inverse().place(next_frame)
        by_placing[placing] = (bar.polylines[index], bar.polylines[index + 1])
    return by_placing.values()


@lru_cache(maxsize=1024)
def _own_overlap(line: CentreLine, diameter: float) -> tuple[float, Array] | None:
    """Return the deepest overlap of a bar with itself and its place in the shape's axes, if there is one."""
    points = fine(line)
    piece_count = len(points) - 1
    if piece_count < 3:
        return None
    earlier, later = np.triu_indices(piece_count, 2)  # each two pieces that have another between them
    middles = (points[:-1] + points[1:]) / 2
    reaches = lengths(np.diff(points, axis=0)) / 2 + diameter / 2
    could_touch = lengths(middles[earlier] - middles[later]) < reaches[earlier] + reaches[later]
    if not could_touch.any():
        return None
    earlier = earlier[could_touch]
    later = later[could_touch]
    gaps, on_earlier, on_later = gaps_to_itself(points, diameter, earlier, later)
    worst = gaps.argmin()
    if gaps[worst] >= -TOUCH:
        return None
    return float(gaps[worst]), (on_earlier[worst] + on_later[worst]) / 2


def clash_check(found: Sequence[Clash]) -> Check:
    """Return the check that nothing clashes, which tells the first few of the clashes that were `found`."""
    told = [f"{clash.a} cuts {clash.b} by {-clash.distance:.1f} mm" for clash in found[:MOST_TOLD]]
    if len(found) > MOST_TOLD:
        told.append(f"and {len(found) - MOST_TOLD} more")
    remedy = "; ".join(told) + "."
    return Check.rule("no clash", "the 3D model", "ours", "detailing", holds=not found, remedy=remedy, id="no_clash")


def bending_warnings(bars: Sequence[Bar]) -> Iterator[Caution]:
    """Yield a warning for each kind of bar among `bars` that a bender may find hard to make."""
    large_bends = [bar.mark for bar in bars if max(bar.shape.mandrels, default=0) > LARGE_MANDREL]
    if large_bends:
        yield Caution(f"a mandrel above {LARGE_MANDREL} mm, which many benders lack.", tuple(large_bends))
    cramped = [bar.mark for bar in bars if _hard_to_grip(bar)]
    if cramped:
        yield Caution("less than 4Ø of straight bar between two bends. Ask the bender.", tuple(cramped))
    too_long = [bar.mark for bar in bars if bar.shape.cut_length > STOCK_LENGTH]
    if too_long:
        yield Caution(f"longer than the usual stock of {STOCK_LENGTH // 1000} m.", tuple(too_long))


def _hard_to_grip(bar: Bar) -> bool:
    """Say whether two bends have too little straight bar between them. In a flat bar they may have none at all."""
    inner_segments = bar.shape.line.segments[1:-1]
    straights = [segment.length for segment in inner_segments if isinstance(segment, Line)]
    bends_meet = len(straights) < len(bar.shape.bends) - 1
    if bends_meet and not bar.shape.flat:
        return True
    return any(straight < GOOD_GRIP * bar.diameter for straight in straights)


@dataclass(frozen=True)
class _Covered:
    """One piece of steel, and the cover that it has."""

    name: str
    diameter: float  # that decides its cover for bond; 0 for a part
    covers: Mapping[str, float]  # by face

    def least(self, faces: Sequence[str]) -> float:
        """Return the least of its covers at these faces."""
        return min(self.covers[face] for face in faces)


@dataclass(frozen=True)
class _Concrete:
    """The surfaces of a member that cover is measured to."""

    low: Array  # the least and the greatest corner of its stub
    high: Array
    faces: Sequence[str]
    grouted: Sequence[str]
    outline: Array | None  # of a section with ledges, which is measured to in place of each of the `faces`

    def round_bars(self, bars: Sequence[Bar]) -> list[_Covered]:
        """Measure the cover of each single bar."""
        measured = []
        for bar in bars:
            bond_diameter = bar.diameter * ROUND_A_STRAND if bar.name == STRANDS else bar.diameter
            for points in bar.polylines:
                low, high = wire_bounds(points, bar.diameter)
                measured.append(_Covered(label(bar), bond_diameter, self._covers(low, high, points, bar.diameter)))
        return measured

    def round_part(self, part: Part) -> _Covered:
        """Measure the cover of the box round a part."""
        low, high = part.body.bounds()
        round_box = np.array([low, (low[0], high[1], low[2]), high, (high[0], low[1], high[2]), low])
        return _Covered(part.name, 0, self._covers(low, high, round_box, 0))

    def _covers(self, low: Array, high: Array, points: Array, diameter: float) -> dict[str, float]:
        """Return the cover at each face, of a piece that runs along `points` and has the corners `low` and `high`."""
        covers = {face: round(self._to_face(face, low, high), 1) for face in (*self.faces, *self.grouted)}
        if self.outline is not None:
            to_outline = round(_depth_inside(self.outline, points) - diameter / 2, 1)
            for face in self.faces:
                covers[face] = to_outline
        return covers

    def _to_face(self, face: str, low: Array, high: Array) -> float:
        """Return how far a piece with the corners `low` and `high` lies inside the `face`, such as "-z"."""
        axis = "xyz".index(face[1])
        if face[0] == "+":
            return float(self.high[axis] - high[axis])
        return -float(self.low[axis] - low[axis])


def _depth_inside(outline: Array, points: Array) -> float:
    """Return the least distance in y and z from a polyline to a closed outline. It is negative where it is outside."""
    in_section = np.column_stack([points[:, 1:], np.zeros(len(points))])
    half_way_up = np.add(in_section, (0, 0, ENDLESS / 2))
    furthest_out = float(to_prism(half_way_up, outline, ENDLESS).max())
    if furthest_out >= 0:
        return -furthest_out
    # Between two of its points, a bar may pass nearer to an inner corner of the outline than it is at either.
    piece_grid, edge_grid = np.indices((len(in_section) - 1, len(outline) - 1))
    pieces = piece_grid.ravel()
    edges = edge_grid.ravel()
    on_bar, on_outline = nearest_points(in_section[pieces], in_section[pieces + 1], outline[edges], outline[edges + 1])
    return min(-furthest_out, float(np.nanmin(np.linalg.norm(on_bar - on_outline, axis=1))))


def cover_checks(
    detail: Detail,
    materials: Materials,
    faces: Mapping[str, float],
    grouted: Mapping[str, float],
    section: Section | None = None,
) -> list[Check]:
    """Check the cover of the bars, rods and plates.

    `faces` gives the cover that each free face asks for, and `grouted` that of each face at the joint. A face is named
    by its outward direction: "-z" is the soffit. With a `section` that has ledges, the `faces` are measured to its
    outline.
    """
    assert detail.stub
    member = detail.stub.name
    low, high = detail.stub.body.bounds()
    outline = polygon(*section.outline).polyline(1) if section and section.ledges else None
    concrete = _Concrete(low, high, list(faces), list(grouted), outline)
    bars = concrete.round_bars(detail.bars)
    own_bars = concrete.round_bars(detail.own_bars)
    parts = [concrete.round_part(part) for part in detail.parts if part.form in ("rod", "plate") or part.welded_bar]
    steel = bars + parts

    checks = []
    if steel and faces:
        checks.append(_given_cover_check(f"{member} cover", f"{member}_cover", member, steel, faces))
    if steel and grouted:
        name = f"{member} cover at the joint"
        checks.append(_given_cover_check(name, f"{member}_cover_at_the_joint", member, steel, grouted))
    if host_bars := concrete.round_bars(detail.host_bars):
        checks.append(_host_cover_check(member, host_bars, faces))
    checks.append(_bond_check(member, bars + own_bars, list(faces), materials))
    if bars and grouted:
        checks.append(_joint_bond_check(member, bars, list(grouted)))
    return checks


def _given_cover_check(name: str, id: str, member: str, steel: Sequence[_Covered], given: Mapping[str, float]) -> Check:
    """Check the piece and the face that have the least to spare over the cover that is `given` for that face."""

    def spare(pair: tuple[_Covered, str]) -> float:
        piece, face = pair
        return piece.covers[face] - given[face]

    piece, face = min([(piece, face) for face in given for piece in steel], key=spare)
    has = length("c", piece.covers[face], f"least in the model, at {piece.name}")
    needed = length("c_nom", given[face], "given")
    remedy = f"{piece.name} lies too near the face: use a larger {member}."
    return Check(name, "the 3D model", "ours", "detailing", needed, has, remedy, id=id)


def _host_cover_check(member: str, bars: Sequence[_Covered], given: Mapping[str, float]) -> Check:
    """Check the model's long bars. One that has the cover, and that no link cuts, lies inside the links."""
    check = _given_cover_check("cover of the model's bars", f"{member}_cover_of_modelled_bars", member, bars, given)
    return replace(check, remedy="They count only inside our links. Correct the model, or give the cover that it has.")


def _bond_check(member: str, bars: Sequence[_Covered], faces: Sequence[str], materials: Materials) -> Check:
    """Check the bar that has the least to spare, at the free `faces`, over the cover that its bond needs."""
    worst = min(bars, key=lambda bar: bar.least(faces) - materials.least_cover(bar.diameter))
    return materials.bond_cover_check(member, worst.name, worst.diameter, worst.least(faces))


def _joint_bond_check(member: str, bars: Sequence[_Covered], grouted: Sequence[str]) -> Check:
    """Check the bar that has the least to spare, at the `grouted` faces, over the cover that its bond needs."""
    worst = min(bars, key=lambda bar: bar.least(grouted) - max(bar.diameter, LEAST_BOND_COVER))
    return joint_cover_check(member, worst.name, worst.diameter, worst.least(grouted))
