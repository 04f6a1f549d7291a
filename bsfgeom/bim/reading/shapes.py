"""What an element's body is read as: wires, where it has a directrix, and otherwise solids."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.reading.boxes import box_round
from bsfgeom.bim.reading.matrices import moved
from bsfgeom.bim.reading.meshes import normals_and_sizes, triangles_of
from bsfgeom.bim.reading.source import Entity
from bsfgeom.model.space import Array

# The classes of reinforcement, and those of cast-in parts.
BARS = ("IfcReinforcingBar", "IfcReinforcingMesh", "IfcTendon")
PARTS = (
    "IfcDiscreteAccessory",
    "IfcMechanicalFastener",
    "IfcFastener",
    "IfcTendonAnchor",
    "IfcTendonConduit",
    "IfcPlate",
)


@dataclass(frozen=True, eq=False)
class Wire:
    """A round bar with flat ends, by the points of its centre line."""

    points: Array
    radius: float

    @cached_property
    def length(self) -> float:
        return float(np.linalg.norm(np.diff(self.points, axis=0), axis=1).sum())


@dataclass(frozen=True, eq=False)
class Faces:
    """A row for each triangle of a solid: the corners of the box round it, and its unit normal."""

    low: Array
    high: Array
    normals: Array


@dataclass(frozen=True, eq=False)
class Solid:
    """A mesh of triangles."""

    manifold: Manifold
    surface: Array | None = None  # the triangles of a mesh that is not closed; `manifold` is then its hull

    @property
    def is_closed(self) -> bool:
        return self.surface is None

    @cached_property
    def triangles(self) -> Array:
        return triangles_of(self.manifold) if self.surface is None else self.surface

    @cached_property
    def faces(self) -> Faces:
        normals, _ = normals_and_sizes(self.triangles)
        return Faces(self.triangles.min(axis=1), self.triangles.max(axis=1), normals)

    @cached_property
    def box(self) -> Array:
        return box_round(self.manifold)

    @cached_property
    def corners(self) -> Array:
        """Return the eight corners of the box round it."""
        xs, ys, zs = self.box.T.tolist()
        return np.array([(x, y, z) for z in zs for y in ys for x in xs])

    def transformed(self, matrix: Array) -> Solid:
        """Return it as a matrix moves and scales it."""
        surface = None if self.surface is None else moved(matrix, self.surface)
        return Solid(self.manifold.transform(matrix[:3]), surface)


@dataclass(frozen=True, eq=False)
class Placed:
    """A shape of an element, and where it stands in the world. Many elements may share one shape."""

    element: Entity
    shape: Wire | Solid
    matrix: Array  # rigid, or mirrored
    body: int = 0  # which of the element's representations it is from

    @cached_property
    def bounds(self) -> Array:
        """Return a box of the world that holds it."""
        if isinstance(self.shape, Wire):
            points = moved(self.matrix, self.shape.points)
            reach = self.shape.radius
        else:
            points = moved(self.matrix, self.shape.corners)
            reach = 0
        return np.array([points.min(axis=0) - reach, points.max(axis=0) + reach])

    def solid_in(self, from_world: Array) -> Manifold:
        """Return its shape, which has to be a solid, in the axes that a matrix takes the world into."""
        assert isinstance(self.shape, Solid)
        return self.shape.manifold.transform((from_world @ self.matrix)[:3])


def bounds_of(items: Sequence[Placed]) -> Array:
    """Return the box of each item, in one array."""
    return np.array([item.bounds for item in items]).reshape(-1, 2, 3)


@dataclass(frozen=True)
class Unread:
    """An element whose body could not be read."""

    global_id: str
    what: str  # its class and its name
    reason: str


def unread(element: Entity, error: Exception) -> Unread:
    """Describe an element whose reading raised `error`. Only a plain ValueError has words that suit a user."""
    reason = str(error) if type(error) is ValueError else "its geometry is malformed"
    name = str(element.Name or "")[:60]
    return Unread(str(element.GlobalId), f"{element.is_a()} {name!r}", reason[:120])
