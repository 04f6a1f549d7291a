"""The triangles of a solid, and its lumps. A triangle is an array of its three corners."""

from __future__ import annotations

import numpy as np
from manifold3d import Manifold

from bsfgeom.model.space import Array


def triangles_of(solid: Manifold) -> Array:
    """Return the triangles of a solid's surface."""
    mesh = solid.to_mesh64()
    points = np.array(mesh.vert_properties)[:, :3]
    return np.asarray(points[np.array(mesh.tri_verts, dtype=np.int64)])


def normals_and_sizes(triangles: Array) -> tuple[Array, Array]:
    """Return each triangle's unit normal, and twice its area."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    sizes = np.maximum(np.linalg.norm(normals, axis=1), 1e-12)
    return normals / sizes[:, None], sizes


def lumps_thicker_than(solid: Manifold, thickness: float) -> list[Manifold]:
    """Return the separate lumps of a solid, less the slivers. A sheet's thickness is twice its volume over its area."""
    return [lump for lump in solid.decompose() if 2 * lump.volume() > thickness * lump.surface_area()]
