"""Read a curve as points, in mm. A curve that is not understood raises ValueError, and is never guessed at."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bsfgeom.bim.reading.matrices import moved, unit_vector
from bsfgeom.bim.reading.source import Entity, Source
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.space import Array, Vec, add, dot, scale, sub, unit

MOST_POINTS = 200_000
MOST_CHORDS = MOST_POINTS // 10  # in one arc
CHORD = 0.035  # chords stray this far from their arcs, which keeps a distance between two bars within 0.07 mm
WIDEST_CHORD = 0.5  # radians
GAP = 1.0  # mm that are allowed between the segments of a composite curve
_TOO_MANY_POINTS = "its directrix has too many points"


def directrix(source: Source, solid: Entity) -> Array:
    """Return the centre line of an IfcSweptDiskSolid.

    Exporters disagree on the end parameters of a bounded curve, and all mean the whole of it. So the parameters are
    used only for a line or a circle.
    """
    curve = solid.Directrix
    if curve.is_a("IfcLine") or (curve.is_a("IfcCircle") and solid.EndParam is not None):
        points = _between(source, curve, solid.StartParam or 0.0, solid.EndParam, forwards=True)
    else:
        points = outline(source, curve)
    points = _without_repeats(points, 1e-4)
    if len(points) < 2:
        raise ValueError("its directrix has no length")
    if fillet := getattr(solid, "FilletRadius", None):
        corners = corners_of(points)
        radii = [fillet * source.units.length] * (len(corners) - 2)
        return CentreLine.through(corners, radii).polyline(CHORD)
    return points


def _without_repeats(points: Array, within: float) -> Array:
    moves_on = np.abs(np.diff(points, axis=0)).sum(axis=1) > within
    return np.asarray(points[np.concatenate([[True], moves_on])])


def corners_of(points: Array) -> list[Vec]:
    """Return the ends and the corners of a line, without the points that lie within a straight run."""
    points = _without_repeats(points, 0.01)
    directions = np.diff(points, axis=0)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    turns = np.abs(np.diff(directions, axis=0)).sum(axis=1) > 1e-5
    corners = points[np.concatenate([[True], turns, [True]])]
    return [(x, y, z) for x, y, z in corners.tolist()]


def outline(source: Source, curve: Entity) -> Array:
    """Return the points of a whole curve, which may be open or closed."""
    return _CurveReader(source).points_of(curve)


class _CurveReader:
    """Reads one curve. It counts the points of all the curves within it, since nesting can multiply them."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._points_read = 0

    def points_of(self, curve: Entity) -> Array:
        points = self._read(curve)
        self._points_read += len(points)
        if self._points_read > MOST_POINTS:
            raise ValueError(_TOO_MANY_POINTS)
        return points

    def _read(self, curve: Entity) -> Array:
        source = self._source
        kind = curve.is_a()
        if kind == "IfcPolyline":
            return source.points([point.Coordinates for point in curve.Points])
        if kind == "IfcIndexedPolyCurve":
            return _indexed(source, curve)
        if kind == "IfcCircle":
            return _between(source, curve, 0.0, 2 * math.pi / source.units.angle, forwards=True)
        if kind == "IfcTrimmedCurve":
            start = _parameter(source, curve.BasisCurve, curve.Trim1)
            end = _parameter(source, curve.BasisCurve, curve.Trim2)
            return _between(source, curve.BasisCurve, start, end, forwards=curve.SenseAgreement)
        if kind == "IfcCompositeCurve":
            return _chained([self._segment(segment) for segment in curve.Segments])
        raise ValueError(f"a directrix of {kind} is not supported")

    def _segment(self, segment: Entity) -> Array:
        points = self.points_of(segment.ParentCurve)
        return points if segment.SameSense else points[::-1]


def _chained(segments: Sequence[Array]) -> Array:
    """Join segments end to end. Some exporters get a segment's sense wrong, so the sense that joins up is taken."""
    ends = [(segment[0].tolist(), segment[-1].tolist()) for segment in segments]
    first_start, first_end = ends[0]
    if len(segments) > 1 and min(math.dist(first_end, point) for point in ends[1]) > GAP:
        chain = [segments[0][::-1]]
        reached = first_start
    else:
        chain = [segments[0]]
        reached = first_end
    for segment, (start, end) in zip(segments[1:], ends[1:], strict=True):
        to_start = math.dist(reached, start)
        to_end = math.dist(reached, end)
        gap = min(to_start, to_end)
        if gap > GAP:
            raise ValueError(f"its directrix has a gap of {gap:.0f} mm")
        if to_start <= to_end:
            reached = end
        else:
            segment = segment[::-1]
            reached = start
        chain.append(segment[1:])  # the chain has its first point already
    return np.vstack(chain)


def _indexed(source: Source, curve: Entity) -> Array:
    """Return the points of an IfcIndexedPolyCurve. With no segments, it runs straight through all its points."""
    points = source.points(curve.Points.CoordList)
    if not curve.Segments:
        return points
    rows = points.tolist()
    segments = []
    count = 0
    for segment in curve.Segments:
        numbers = segment[0]  # IFC counts from 1
        if min(numbers) < 1:
            raise ValueError("its directrix names a point that is not there")
        through = [rows[number - 1] for number in numbers]
        segments.append(_arc_through(*through) if segment.is_a("IfcArcIndex") else np.array(through))
        count += len(segments[-1])
        if count > MOST_POINTS:
            raise ValueError(_TOO_MANY_POINTS)
    return _chained(segments)


def _parameter(source: Source, basis: Entity, trim: Entity) -> float:
    """Return the parameter at which a line or a circle is trimmed. Where the trim gives a point, the point holds."""
    values = [item.wrappedValue for item in trim if item.is_a("IfcParameterValue")]
    points = [source.point(item) for item in trim if item.is_a("IfcCartesianPoint")]
    if not points:
        return float(values[0])
    if basis.is_a("IfcLine"):
        step = _step(source, basis)
        return float((points[0] - source.point(basis.Pnt)) @ step) / float(step @ step)
    into_circle = np.asarray(np.linalg.inv(source.matrix(basis.Position)))
    x, y, _ = moved(into_circle, points[0])
    return math.atan2(y, x) / source.units.angle


def _step(source: Source, line: Entity) -> Array:
    """Return the way that an IfcLine runs for each unit of its parameter."""
    return unit_vector(line.Dir.Orientation.DirectionRatios) * float(line.Dir.Magnitude) * source.units.length


def _between(source: Source, basis: Entity, start: float, end: float, *, forwards: bool) -> Array:
    """Return the points of a line or a circle, between two of its parameters."""
    units = source.units
    if basis.is_a("IfcLine"):
        ends = source.point(basis.Pnt) + np.array([[start], [end]]) * _step(source, basis)
        return source.points(ends / units.length)  # which checks that they are in range
    if not basis.is_a("IfcCircle"):
        raise ValueError(f"a trimmed {basis.is_a()} is not supported")
    sign = 1 if forwards else -1
    sweep = (sign * (end - start) * units.angle) % (2 * math.pi)
    if sweep < 1e-9 and end != start:
        sweep = 2 * math.pi
    return circle(source.matrix(basis.Position), basis.Radius * units.length, start * units.angle, sign * sweep)


def circle(matrix: Array, radius: float, start: float = 0.0, sweep: float = 2 * math.pi) -> Array:
    """Return the points of a circle, or of an arc of it, about the matrix's z axis. Angles are in radians."""
    if not 0 < radius < 1e9:
        raise ValueError("a circle has no radius")
    x, y, _, centre = matrix[:3].T.tolist()
    return _arc(centre, scale(x, radius), scale(y, radius), start, sweep)


def _arc_through(a: Vec, b: Vec, c: Vec) -> Array:
    """Return the arc from a through b to c, or the three points where they lie in a line."""
    u = sub(b, a)
    v = sub(c, a)
    uu, uv, vv = dot(u, u), dot(u, v), dot(v, v)
    area_squared = uu * vv - uv * uv  # of the parallelogram on u and v
    if area_squared <= 1e-14 * uu * vv:
        return np.array([a, b, c])
    share_of_u = vv * (uu - uv) / (2 * area_squared)
    share_of_v = uu * (vv - uv) / (2 * area_squared)
    to_centre = add(scale(u, share_of_u), v, share_of_v)
    # From a, the arc sets out on the side of the chord a-c where b lies.
    along_chord = unit(v)
    to_bulge = unit(add(u, v, -uv / vv))
    behind_chord = -dot(to_centre, to_bulge)  # how far the centre lies on the other side
    tangent = add(scale(to_bulge, dot(to_centre, along_chord)), along_chord, behind_chord)
    sweep = 2 * math.atan2(math.sqrt(vv) / 2, behind_chord)
    return _arc(add(a, to_centre), scale(to_centre, -1), tangent, 0.0, sweep)


def _arc(centre: Vec, u: Vec, v: Vec, start: float, sweep: float) -> Array:
    """Return centre + u cos θ + v sin θ, at steps of θ that keep the chords within `CHORD` of the arc."""
    radius = math.hypot(*u)
    step = min(math.sqrt(8 * CHORD / radius), WIDEST_CHORD)
    chords = max(1, math.ceil(abs(sweep) / step))
    if chords > MOST_CHORDS:
        raise ValueError(_TOO_MANY_POINTS)
    return np.asarray(_unit_arc(start, round(sweep, 9), chords) @ (centre, u, v))


@lru_cache(maxsize=512)
def _unit_arc(start: float, sweep: float, chords: int) -> Array:
    """Return a row of (1, cos θ, sin θ) for each point. A model's bends are nearly all alike."""
    angles = start + sweep / chords * np.arange(chords + 1)
    return np.column_stack([np.ones(chords + 1), np.cos(angles), np.sin(angles)])
