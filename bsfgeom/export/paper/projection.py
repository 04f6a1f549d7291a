"""Bodies as one view sees them: the edges to draw, and the triangles that hide what lies behind.

A view's axes are u to the right, v up and the depth away from the eye.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
from manifold3d import Manifold

from bsfgeom.model.bodies import Body, Extrusion, Tube
from bsfgeom.model.centreline import Arc, CentreLine, fine
from bsfgeom.model.space import ORIGIN, Array, Frame, Vec, cross, dot, scale, unit
from bsfgeom.model.views import View
from bsfgeom.solids.mesh import manifold_of

TOLERANCE = 0.3
ROUGH = 0.6  # for pictures, which have no scale and are small
_UNCUT = (-math.inf, math.inf)
_TURN = np.linspace(0, 2 * math.pi, 13)
_RING = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


@dataclass
class Seen:
    edges: Array  # n × 2 × 3
    triangles: Array  # m × 3 × 3
    circles: list[tuple[float, float, float]] = field(default_factory=list)  # on which edges may lie
    cut: list[Array] = field(default_factory=list)  # rings in the plane of a section
    axis: Array | None = None  # of a bar, as edges

    def moved(self, by: Array) -> Seen:
        u, v, _ = by.tolist()
        circles = [(x + u, y + v, radius) for x, y, radius in self.circles]
        axis = None if self.axis is None else self.axis + by
        return Seen(self.edges + by, self.triangles + by, circles, [ring + by[:2] for ring in self.cut], axis)


@lru_cache(maxsize=128)
def _solid(body: Extrusion) -> Manifold:
    return manifold_of(body, TOLERANCE)


@lru_cache(maxsize=1024)
def _at_origin(body: Body, look: Vec, up: Vec, near: float, far: float, turn: Frame = Frame()) -> Seen | None:
    eye = Eye(View("", look, up=up))
    eye.near, eye.far = near, far
    return eye.see(body.placed(turn)) if isinstance(body, Tube) else eye.prism_in_place(body)


class Eye:
    def __init__(self, view: View) -> None:
        self.look = view.look
        self.right = unit(cross(view.look, view.up))
        self.up = cross(self.right, view.look)
        self.axes = np.array([self.right, self.up, self.look], dtype=float)
        self.tolerance = TOLERANCE if view.square_on else ROUGH
        self.near = dot(view.cut, view.look) if view.cut else -math.inf
        self.far = self.near + view.depth if view.depth else math.inf

    def see(self, body: Body, *, hides: bool = True) -> Seen | None:
        seen = self._tube(body) if isinstance(body, Tube) else self._prism(body)
        if seen and not hides:
            seen.triangles = seen.triangles[:0]
        return seen

    def copies(self, tube: Tube, frames: Sequence[Frame], *, hides: bool, whole: bool = False) -> Iterator[Seen]:
        """Those that lie between the view's planes, or are cut by them, less those that a nearer one covers.

        Those that are to be `whole` are not cut.
        """
        covered, points = set[object](), fine(tube.line) if math.isfinite(self.near) else None
        for frame in sorted(frames, key=lambda frame: dot(frame.origin, self.look)):
            shift, turn = self.axes @ frame.origin, Frame(ORIGIN, frame.x, frame.z)
            if (place := (turn, round(shift[0], 3), round(shift[1], 3))) in covered:
                continue
            planes = _UNCUT
            if points is not None:
                depths = frame.points(points) @ self.axes[2]
                if (most := depths.max()) <= self.near - 1 or (least := depths.min()) >= self.far + 1:
                    continue
                planes = _UNCUT if whole else self._planes(shift, least - tube.diameter, most + tube.diameter)
            if planes == _UNCUT and hides:
                covered.add(place)
            # A joint shows its members' bars again, and types share shapes.
            if seen := _at_origin(tube, self.look, self.up, *planes, turn):
                yield (seen if hides else replace(seen, triangles=seen.triangles[:0])).moved(shift)

    def wires(self, line: CentreLine, frames: Sequence[Frame]) -> Iterator[Seen]:
        """Centre lines alone, which hide nothing."""
        known: dict[Frame, Seen] = {}
        for frame in frames:
            if (turn := Frame(ORIGIN, frame.x, frame.z)) not in known:
                known[turn] = self._wire(line.placed(turn))
            yield known[turn].moved(self.axes @ frame.origin)

    def _planes(self, shift: Array, least: float, most: float) -> tuple[float, float]:
        """The near and the far one, for a body between these depths that is seen at the origin."""
        near, far = round(self.near - float(shift[2]), 6), round(self.far - float(shift[2]), 6)
        return near if least <= self.near else -math.inf, far if most >= self.far else math.inf

    def _wire(self, line: CentreLine) -> Seen:
        points = line.polyline(2 * self.tolerance) @ self.axes.T
        return Seen(np.stack([points[:-1], points[1:]], axis=1), np.empty((0, 3, 3)), self._circles(line, (0,)))

    def _circles(self, line: CentreLine, offsets: tuple[float, ...]) -> list[tuple[float, float, float]]:
        facing = [s for s in line.segments if isinstance(s, Arc) and abs(dot(s.normal, self.look)) > 1 - 1e-9]
        return list(
            {
                (round(dot(a.centre, self.right), 5), round(dot(a.centre, self.up), 5), round(a.radius + o, 5))
                for a in facing
                for o in offsets
            }
        )

    def _prism(self, body: Extrusion) -> Seen | None:
        """Most parts come again in other types and places, so they are seen at the origin, once."""
        shift, planes = self.axes @ body.frame.origin, _UNCUT
        if math.isfinite(self.near):
            depths = np.array(body.bounds()) * self.look
            least, most = depths.min(axis=0).sum() - 1, depths.max(axis=0).sum() + 1
            if most < self.near or least > self.far:
                return None
            planes = self._planes(shift, least, most)
        seen = _at_origin(body.at_origin, self.look, self.up, *planes)
        return seen and seen.moved(shift)

    def prism_in_place(self, body: Extrusion) -> Seen | None:
        solid = _solid(body)
        if self.near > -math.inf:
            solid = solid.trim_by_plane(self.look, self.near)
        if self.far < math.inf:
            solid = solid.trim_by_plane(scale(self.look, -1), -self.far)
        if solid.is_empty():
            return None
        mesh = solid.to_mesh64()
        world, faces = np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.int64)
        points = world @ self.axes.T
        normals = np.cross(world[faces[:, 1]] - world[faces[:, 0]], world[faces[:, 2]] - world[faces[:, 0]])
        normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-12)
        front = normals @ self.axes[2] < -1e-6
        # Each edge belongs to two faces, which sorting brings together.
        ends = np.sort(faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
        order = np.argsort(ends[:, 0] * len(points) + ends[:, 1], kind="stable")
        a, b = order[::2] // 3, order[1::2] // 3
        creased = (normals[a] * normals[b]).sum(axis=1) < 0.8
        drawn = (front[a] != front[b]) | (creased & front[a])
        circles = [c for piece in (body, *body.voids) for c in self._circles(piece.profile.placed(piece.frame), (0,))]
        seen = Seen(points[ends[order[::2]][drawn]], points[faces[front]], circles)
        if points[:, 2].min() < self.near + 1e-6:
            turned = solid.transform(np.column_stack([self.axes * [[1], [1], [-1]], np.zeros(3)]))
            seen.cut = [np.array(ring) for ring in turned.slice(-self.near - 0.01).to_polygons()]
        return seen

    def _tube(self, tube: Tube) -> Seen | None:
        """A ribbon through the axis that faces the eye, and a disk where the bar ends or points at the eye."""
        most = 0.5 if self.tolerance == TOLERANCE else 0.6  # radians
        centres, tangents = tube.line.stations(
            lambda arc: math.ceil(arc.angle / min(math.sqrt(8 * self.tolerance / arc.radius), most))
        )
        p, t, r = np.array(centres) @ self.axes.T, np.array(tangents) @ self.axes.T, tube.diameter / 2
        across = np.hypot(t[:, 0], t[:, 1])
        padded = np.concatenate([[9], across, [9]])
        disk = (across < 0.3) & (across <= padded[:-2] + 1e-9) & (across <= padded[2:] + 1e-9)
        disk[[0, -1]] = True
        disks = [(p[i], t[i]) for i in np.flatnonzero(disk & (p[:, 2] >= self.near) & (p[:, 2] <= self.far))]

        pieces3, normals = np.stack([p[:-1], p[1:]], axis=1), np.stack([t[:-1], t[1:]], axis=1)[..., :2]
        step = pieces3[:, 1] - pieces3[:, 0]
        cut = []
        for i in np.flatnonzero((p[:-1, 2] < self.near) != (p[1:, 2] < self.near)):
            point = p[i] + step[i] * (self.near - p[i, 2]) / step[i, 2]
            disks.append((point, np.array([0.0, 0.0, 1.0])))
            cut.append(point[:2] + r * _RING)
        depth = pieces3[..., 2]
        inside = (depth.max(axis=1) >= self.near) & (depth.min(axis=1) <= self.far)
        slope = np.where(np.abs(step[:, 2]) > 1e-9, step[:, 2], np.inf)
        pieces3 = pieces3 + step[:, None] * ((depth.clip(self.near, self.far) - depth) / slope[:, None])[..., None]
        flat = np.hypot(step[:, 0], step[:, 1])
        keep = inside & (flat > 0.05)
        heading = step[keep, None, :2] / flat[keep, None, None]
        normals = normals[keep] / np.maximum(np.linalg.norm(normals[keep], axis=2, keepdims=True), 1e-9)
        normals = np.where((normals * heading).sum(axis=2, keepdims=True) > 0.7, normals, heading)
        side = r * np.stack([-normals[..., 1], normals[..., 0], np.zeros(normals.shape[:2])], axis=2)
        left, right = pieces3[keep] + side, pieces3[keep] - side
        edges = [left, right]
        triangles = [np.concatenate([left, right[:, :1]], axis=1), np.concatenate([right, left[:, 1:]], axis=1)]
        circles = self._circles(tube.line, (-r, r))
        for centre, tangent in disks:
            size = math.hypot(tangent[0], tangent[1])
            first = (-tangent[1] / size, tangent[0] / size, 0.0) if size > 1e-6 else (1.0, 0.0, 0.0)
            ring = centre + r * _RING @ np.array([first, cross(tuple(tangent), first)])
            if size > 0.9999:
                edges.append(ring[None, [0, 6]])
                continue
            edges.append(np.stack([ring[:-1], ring[1:]], axis=1))
            triangles.append(np.stack([np.repeat(ring[:1], 10, axis=0), ring[1:11], ring[2:12]], axis=1))
            if size < 0.02:
                circles.append((centre[0], centre[1], r))
        seen = Seen(np.concatenate(edges), np.concatenate(triangles), circles, cut, pieces3[keep])
        return seen if len(seen.edges) else None
