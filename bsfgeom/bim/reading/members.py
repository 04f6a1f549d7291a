"""The concrete beams and columns of a model, judged by material, size and shape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.reading.shapes import Placed, Solid
from bsfgeom.bim.reading.source import Entity, moved, unit_vector
from bsfgeom.model.host import global_id_in
from bsfgeom.model.space import Array, Frame

LEAST_WIDTH, LEAST_HEIGHT, LEAST_LENGTH = 140.0, 240.0, 600.0
SLENDEREST = 6.0  # height over width
SMALL = "too small for a frame beam"


def as_matrix(frame: Frame) -> Array:
    return np.vstack([np.array([frame.x, frame.y, frame.z, frame.origin], dtype=float).T, [0, 0, 0, 1]])


def as_frame(matrix: Array) -> Frame:
    origin, x, z = (tuple(matrix[:3, column].tolist()) for column in (3, 0, 2))
    return Frame(origin, x, z)


@dataclass(frozen=True, eq=False)
class Part:
    """One of the elements that a member's concrete is made of."""

    element: Entity
    key: str
    bounds: Array  # in the world


@dataclass(frozen=True, eq=False)
class Member:
    """A beam or a column as it is cast. The model may hold it in several elements, or several in one element."""

    body: Placed
    element: Entity  # that names it
    key: str  # by which a row names it: its GlobalId, numbered where other members have the same
    parts: Sequence[Part]
    heading: Array | None = None  # roughly from its start to its end, in the world
    has_axis: bool = False  # the model says which end is its start
    piece: int = 0  # its number among the pieces of one element
    splits: Sequence[float] = ()  # the levels at which the elements of a column meet

    def answers_to(self, key: str) -> bool:
        """Say whether a row may name it so: by its own key, or by that of any of its elements."""
        keys = (self.key, *(part.key for part in self.parts))
        return key in keys or key in map(global_id_in, keys)

    def key_at(self, level: float) -> str:
        """Return the key of the element that holds this level of a split column, or else the member's own."""
        holding = (part.key for part in self.parts if self.splits and part.bounds[0, 2] <= level <= part.bounds[1, 2])
        return next(holding, self.key)

    def element_of(self, key: str) -> Entity:
        return next((part.element for part in self.parts if part.key == key), self.element)

    def meets(self, other: Member) -> bool:
        """Say whether the boxes round the two touch."""
        (low, high), (other_low, other_high) = self.body.bounds, other.body.bounds
        return bool((low < other_high + 2).all() and (high > other_low - 2).all())

    @property
    def volume(self) -> float:
        return float(self._solid.manifold.volume())

    @property
    def world_axes(self) -> Frame:
        """Return axes that lie as the world's do, with their origin at its placement."""
        return Frame(tuple(self.body.matrix[:3, 3].tolist()))

    @property
    def _solid(self) -> Solid:
        assert isinstance(self.body.shape, Solid)
        return self.body.shape

    def seen_from(self, frame: Frame) -> Manifold:
        return self._solid.manifold.transform((as_matrix(frame.inverse()) @ self.body.matrix)[:3])

    @cached_property
    def axis(self) -> Array:
        """In the world, from its start to its end."""
        return -self._from_placement if self._heads_back else self._from_placement

    @property
    def _heads_back(self) -> bool:
        return self.heading is not None and bool(self.heading @ self._from_placement < 0)

    @property
    def swapped_since_1_1(self) -> bool:
        """Say whether release 1.1.0, which did not read an Axis, called its ends the other way round."""
        return self.has_axis and self._heads_back

    @cached_property
    def _from_placement(self) -> Array:
        """Return its axis, from the end that is nearer its placement."""
        triangles = self._solid.triangles
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        areas = np.maximum(np.linalg.norm(normals, axis=1), 1e-12)
        normals /= areas[:, None]
        edges = (triangles - np.roll(triangles, 1, axis=1)).reshape(-1, 3)
        lengths = np.linalg.norm(edges, axis=1)
        longest = np.argsort(-lengths, kind="stable")[:200]
        ways = edges[longest] / lengths[longest, None]
        # The axis is the edge that most of the surface runs along.
        axis = ways[int((np.abs(ways @ normals.T) @ areas).argmin())]
        middle = self._solid.corners.mean(axis=0) @ axis
        sign = np.sign(middle if abs(middle) > 1 else axis[int(np.abs(axis).argmax())])
        return unit_vector(self.body.matrix[:3, :3] @ axis * sign)

    @cached_property
    def extents(self) -> tuple[Frame, Array, Array]:
        """Axes along the member, with y level, and its least and greatest coordinates in them."""
        x = self.axis
        up = np.array([0.0, 0.0, 1.0]) if abs(x[2]) < 0.99 else np.array([1.0, 0.0, 0.0])
        z = unit_vector(up - (up @ x) * x)
        frame = Frame(tuple(self.body.matrix[:3, 3].tolist()), tuple(x.tolist()), tuple(z.tolist()))
        points = frame.to_local(moved(self.body.matrix, self._solid.triangles.reshape(-1, 3)))
        return frame, points.min(axis=0), points.max(axis=0)

    @property
    def length(self) -> float:
        _, low, high = self.extents
        return float(high[0] - low[0])

    @cached_property
    def upright(self) -> bool:
        """Say whether it stands. One that the model calls a column may lean, but not lie level like a beam."""
        if abs(self.axis[2]) > 0.99:
            return True
        _, low, high = self.extents
        lies_level = abs(self.axis[2]) < 0.01 and self.length > SLENDEREST * (high - low)[1:].max()
        return self.element.is_a("IfcColumn") and not lies_level

    @property
    def frame_sized(self) -> bool:
        _, low, high = self.extents
        length, width, height = (high - low).tolist()
        return bool(length >= LEAST_LENGTH and min(width, height) >= LEAST_WIDTH and max(width, height) >= LEAST_HEIGHT)

    @cached_property
    def straight(self) -> bool:
        """Seen from above, a bent or curved beam fills little of the rectangle round it."""
        frame, low, high = self.extents
        return bool(self.seen_from(frame).project().area() > 0.6 * (high - low)[:2].prod())

    @property
    def panel(self) -> bool:
        """Some programs export walls and slabs as beams."""
        _, low, high = self.extents
        thin, wide = sorted((high - low)[1:].tolist())
        return bool(not self.element.is_a("IfcColumn") and wide > SLENDEREST * thin)

    @property
    def is_beam(self) -> bool:
        return not self.upright and not self.panel

    @property
    def is_column(self) -> bool:
        return self.upright and not self.panel


class Neighbours:
    """Members, by where they are."""

    def __init__(self, members: Sequence[Member]) -> None:
        self._members = members
        self._boxes = np.array([member.body.bounds for member in members]).reshape(-1, 2, 3)

    def near(self, box: Array) -> list[Member]:
        """Return those whose extents meet this box of the world."""
        meets = ((self._boxes[:, 0] < box[1]) & (self._boxes[:, 1] > box[0])).all(axis=1)
        return [self._members[i] for i in np.flatnonzero(meets).tolist()]
