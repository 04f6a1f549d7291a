"""Closed triangle meshes of bodies, made without the CAD kernel, for pictures and the viewer."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection, Manifold
from numpy.typing import NDArray

from bsfgeom.model.bodies import Body, Extrusion, Tube
from bsfgeom.model.space import Array, X, Y, cross, unit


@dataclass(frozen=True)
class Mesh:
    points: Array
    triangles: NDArray[np.int64]  # anticlockwise from outside


def mesh_of(body: Body, tolerance: float = 0.3) -> Mesh:
    if isinstance(body, Tube):
        return _tube(body, tolerance)
    mesh = manifold_of(body, tolerance).to_mesh64()
    return Mesh(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.int64))


def manifold_of(body: Extrusion, tolerance: float = 0.3) -> Manifold:
    frame = body.frame
    section = CrossSection([body.profile.polyline(tolerance)[:-1, :2]])
    matrix = np.array([frame.x, frame.y, frame.z, frame.origin], dtype=float).T
    solid = section.extrude(body.depth).transform(matrix)
    for void in body.voids:
        solid -= manifold_of(void, tolerance)
    return solid


def _tube(tube: Tube, tolerance: float) -> Mesh:
    centres, tangents = tube.line.stations(
        lambda arc: max(2, math.ceil(arc.angle / math.sqrt(8 * tolerance / arc.radius)))
    )

    # Carry one side vector along the bar, so that the rings do not twist.
    across = cross(tangents[0], X if abs(tangents[0][0]) < 0.9 else Y)
    axes = []
    for tangent in tangents:
        up = unit(cross(tangent, across))
        across = cross(up, tangent)
        axes.append((across, up))

    sides = max(8, math.ceil(2 * math.pi / math.sqrt(16 * tolerance / tube.diameter)))
    turn = np.linspace(0, 2 * math.pi, sides, endpoint=False)
    disk = tube.diameter / 2 * np.column_stack([np.cos(turn), np.sin(turn)])
    rings = np.array(centres)[:, None] + disk @ np.array(axes)
    index = np.arange(len(centres) * sides).reshape(-1, sides)
    a, d = index[:-1].ravel(), index[1:].ravel()
    b, c = np.roll(index[:-1], -1, axis=1).ravel(), np.roll(index[1:], -1, axis=1).ravel()
    fan = np.column_stack([np.zeros(sides - 2, int), np.arange(1, sides - 1), np.arange(2, sides)])
    faces = [np.column_stack([a, b, c]), np.column_stack([a, c, d]), fan[:, ::-1], fan + index[-1, 0]]
    return Mesh(rings.reshape(-1, 3), np.vstack(faces))
