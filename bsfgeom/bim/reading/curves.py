"""A directrix as points, in mm. A curve that is not understood raises ValueError, and is never guessed at."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from bsfgeom.bim.reading.source import Entity, Source, moved, unit_vector
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.space import Array, Vec, add, dot, scale, sub, unit

MOST_POINTS = 200_000
CHORD = 0.035  # chords stray this far from their arcs, which keeps a distance between two bars within 0.07 mm
GAP = 1.0  # between the pieces of a composite curve


def directrix(source: Source, solid: Entity) -> Array:
    """Exporters disagree on the end parameters of a bounded curve, and all mean the whole of it."""
    curve = solid.Directrix
    if curve.is_a("IfcLine") or (curve.is_a("IfcCircle") and solid.EndParam is not None):
        points = _between(source, curve, solid.StartParam or 0.0, solid.EndParam, True)
    else:
        points = outline(source, curve)
    points = points[np.concatenate([[True], np.abs(np.diff(points, axis=0)).sum(axis=1) > 1e-4])]
    if len(points) < 2:
        raise ValueError("its directrix has no length")
    if fillet := getattr(solid, "FilletRadius", None):
        corners = corners_of(points)
        return CentreLine.through(corners, [fillet * source.length] * (len(corners) - 2)).polyline(CHORD)
    return np.asarray(points)


def corners_of(points: Array) -> list[tuple[float, float, float]]:
    """Without the points that lie within a straight run."""
    steps = np.diff(points, axis=0)
    points = points[np.concatenate([[True], np.abs(steps).sum(axis=1) > 0.01])]
    ways = np.diff(points, axis=0)
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    turns = np.abs(np.diff(ways, axis=0)).sum(axis=1) > 1e-5
    return [(x, y, z) for x, y, z in points[np.concatenate([[True], turns, [True]])].tolist()]


def outline(source: Source, curve: Entity) -> Array:
    return _curve(source, curve, [MOST_POINTS])


def circle(matrix: Array, radius: float, start: float = 0.0, sweep: float = 2 * math.pi) -> Array:
    if not 0 < radius < 1e9:
        raise ValueError("a circle has no radius")
    x, y, _, centre = matrix[:3].T.tolist()
    return _arc(centre, scale(x, radius), scale(y, radius), start, sweep)


def _curve(source: Source, curve: Entity, budget: list[int]) -> Array:
    kind = curve.is_a()
    if kind == "IfcPolyline":
        points = source.points([point.Coordinates for point in curve.Points])
    elif kind == "IfcIndexedPolyCurve":
        points = _indexed(source, curve)
    elif kind == "IfcCircle":
        points = _between(source, curve, 0.0, 2 * math.pi / source.angle, True)
    elif kind == "IfcTrimmedCurve":
        ends = (_parameter(source, curve, trim) for trim in (curve.Trim1, curve.Trim2))
        points = _between(source, curve.BasisCurve, next(ends), next(ends), curve.SenseAgreement)
    elif kind == "IfcCompositeCurve":
        points = _chained([_curve(source, s.ParentCurve, budget)[:: 1 if s.SameSense else -1] for s in curve.Segments])
    else:
        raise ValueError(f"a directrix of {kind} is not supported")
    budget[0] -= len(points)
    if budget[0] < 0:
        raise ValueError("its directrix has too many points")
    return points


def _chained(pieces: list[Array]) -> Array:
    """Some exporters get a piece's sense wrong, so the one that joins up is taken."""
    ends = [(piece[0].tolist(), piece[-1].tolist()) for piece in pieces]
    turn = len(pieces) > 1 and min(math.dist(ends[0][1], end) for end in ends[1]) > GAP
    pieces[0], here = pieces[0][:: -1 if turn else 1], ends[0][not turn]
    for i in range(1, len(pieces)):
        start, end = (math.dist(here, point) for point in ends[i])
        if min(start, end) > GAP:
            raise ValueError(f"its directrix has a gap of {min(start, end):.0f} mm")
        pieces[i], here = pieces[i][:: 1 if start <= end else -1], ends[i][start <= end]
    return np.vstack([pieces[0], *(piece[1:] for piece in pieces[1:])])


def _arc(centre: Vec, u: Vec, v: Vec, start: float, sweep: float) -> Array:
    count = max(1, math.ceil(abs(sweep) / min(math.sqrt(8 * CHORD / math.hypot(*u)), 0.5)))
    if count > MOST_POINTS // 10:
        raise ValueError("its directrix has too many points")
    return np.asarray(_turns(start, round(sweep, 9), count) @ (centre, u, v))


@lru_cache(maxsize=512)
def _turns(start: float, sweep: float, count: int) -> Array:
    angles = start + sweep / count * np.arange(count + 1)
    return np.column_stack([np.ones(count + 1), np.cos(angles), np.sin(angles)])


def _through(a: Vec, b: Vec, c: Vec) -> Array:
    u, v = sub(b, a), sub(c, a)
    uu, uv, vv = dot(u, u), dot(u, v), dot(v, v)
    if (area := uu * vv - uv * uv) <= 1e-14 * uu * vv:
        return np.array([a, b, c])
    offset = add(scale(u, vv * (uu - uv) / (2 * area)), v, uu * (vv - uv) / (2 * area))
    # From a, the arc sets out on the side of the chord a-c where b lies.
    bulge, chord = unit(add(u, v, -uv / vv)), unit(v)
    sideways = add(scale(bulge, dot(offset, chord)), chord, -dot(offset, bulge))
    sweep = 2 * math.atan2(math.sqrt(vv) / 2, -dot(offset, bulge))
    return _arc(add(a, offset), scale(offset, -1), sideways, 0.0, sweep)


def _indexed(source: Source, curve: Entity) -> Array:
    points = source.points(curve.Points.CoordList)
    pieces, total, rows = [], 0, points.tolist()
    for segment in curve.Segments or ():
        if min(indices := segment[0]) < 1:
            raise ValueError("its directrix names a point that is not there")
        named = [rows[i - 1] for i in indices]
        pieces.append(_through(*named) if segment.is_a("IfcArcIndex") else np.array(named))
        if (total := total + len(pieces[-1])) > MOST_POINTS:
            raise ValueError("its directrix has too many points")
    return _chained(pieces) if pieces else points


def _parameter(source: Source, curve: Entity, trim: Entity) -> float:
    values = [item.wrappedValue for item in trim if item.is_a("IfcParameterValue")]
    points = [source.point(item) for item in trim if item.is_a("IfcCartesianPoint")]
    if not points:
        return float(values[0])
    basis = curve.BasisCurve
    if basis.is_a("IfcLine"):
        step = _step(source, basis)
        return float((points[0] - source.point(basis.Pnt)) @ step) / float(step @ step)
    x, y, _ = moved(np.asarray(np.linalg.inv(source.matrix(basis.Position))), points[0])
    return math.atan2(y, x) / source.angle


def _step(source: Source, line: Entity) -> Array:
    return unit_vector(line.Dir.Orientation.DirectionRatios) * float(line.Dir.Magnitude) * source.length


def _between(source: Source, basis: Entity, start: float, end: float, forwards: bool) -> Array:
    if basis.is_a("IfcLine"):
        return source.points(
            (source.point(basis.Pnt) + np.array([[start], [end]]) * _step(source, basis)) / source.length
        )
    if not basis.is_a("IfcCircle"):
        raise ValueError(f"a trimmed {basis.is_a()} is not supported")
    sign = 1 if forwards else -1
    sweep = (sign * (end - start) * source.angle) % (2 * math.pi)
    if sweep < 1e-9 and end != start:
        sweep = 2 * math.pi
    return circle(source.matrix(basis.Position), basis.Radius * source.length, start * source.angle, sign * sweep)
