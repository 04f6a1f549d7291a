"""The concrete beams and columns of a model, judged by material, size and shape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.reading.boxes import boxes_meeting
from bsfgeom.bim.reading.matrices import matrix_into, moved, unit_vector
from bsfgeom.bim.reading.meshes import normals_and_sizes
from bsfgeom.bim.reading.shapes import Placed, Solid, bounds_of
from bsfgeom.bim.reading.source import Entity
from bsfgeom.model.host import global_id_in
from bsfgeom.model.space import Array, Frame, Vec, X, Z

# The least size of a member of the frame, in mm.
LEAST_WIDTH = 140.0
LEAST_HEIGHT = 240.0
LEAST_LENGTH = 600.0
SLENDEREST = 6.0  # height over width
IN_LINE = 0.99  # the cosine between two directions that are roughly the same
TOUCHING = 2.0  # mm between the boxes round two members
STRAIGHT = 0.6  # of the rectangle round it, which a straight beam fills when seen from above
EDGES_TRIED = 200  # the longest of a member's edges, one of which is taken for its axis
SMALL = "too small for a frame beam"


@dataclass(frozen=True, eq=False)
class Part:
    """One of the elements that a member's concrete is made of."""

    element: Entity
    key: str
    bounds: Array  # in the world

    @property
    def foot(self) -> float:
        return float(self.bounds[0, 2])

    @property
    def top(self) -> float:
        return float(self.bounds[1, 2])


@dataclass(frozen=True, eq=False)
class Extents:
    """The box round a member, in axes that have x along it and y level."""

    frame: Frame
    low: Array
    high: Array

    @property
    def size(self) -> Array:
        """Return the length, the width and the height."""
        return self.high - self.low

    @property
    def middle(self) -> Vec:
        """Return its middle, in its own axes."""
        x, y, z = ((self.low + self.high) / 2).tolist()
        return x, y, z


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

    @property
    def keys(self) -> list[str]:
        """Return its own key, and those of its elements."""
        return [self.key, *(part.key for part in self.parts)]

    def answers_to(self, key: str) -> bool:
        """Say whether a row may name it so: by its own key, or by that of any of its elements."""
        return any(key in (own, global_id_in(own)) for own in self.keys)

    def key_at(self, level: float) -> str:
        """Return the key of the element that holds this level of a split column, or else the member's own."""
        if not self.splits:
            return self.key
        return next((part.key for part in self.parts if part.foot <= level <= part.top), self.key)

    def element_of(self, key: str) -> Entity:
        """Return the element that has this key, or else the one that names the member."""
        return next((part.element for part in self.parts if part.key == key), self.element)

    def meets(self, other: Member) -> bool:
        """Say whether the boxes round the two touch."""
        low, high = self.body.bounds
        other_low, other_high = other.body.bounds
        return bool((low < other_high + TOUCHING).all() and (high > other_low - TOUCHING).all())

    @property
    def foot(self) -> float:
        """Return its lowest level in the world."""
        return float(self.body.bounds[0, 2])

    @property
    def top(self) -> float:
        """Return its highest level in the world."""
        return float(self.body.bounds[1, 2])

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
        """Return its concrete in the axes of a frame of the world."""
        return self.body.solid_in(matrix_into(frame))

    @cached_property
    def axis(self) -> Array:
        """Return its direction in the world, from its start to its end."""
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
        axis = _main_direction(self._solid.triangles)
        to_middle = self._solid.corners.mean(axis=0) @ axis
        if abs(to_middle) > 1:
            sign = np.sign(to_middle)
        else:  # it is placed by its middle, so it runs the way of the nearest of its own axes
            nearest = int(np.abs(axis).argmax())
            sign = np.sign(axis[nearest])
        return unit_vector(self.body.matrix[:3, :3] @ axis * sign)

    @cached_property
    def extents(self) -> Extents:
        """Return the box round it, in axes along it."""
        x = self.axis
        up = np.array(Z if abs(x[2]) < IN_LINE else X)
        z = unit_vector(up - (up @ x) * x)
        frame = Frame(self.world_axes.origin, tuple(x.tolist()), tuple(z.tolist()))
        points = frame.to_local(moved(self.body.matrix, self._solid.triangles.reshape(-1, 3)))
        return Extents(frame, points.min(axis=0), points.max(axis=0))

    @property
    def length(self) -> float:
        return float(self.extents.size[0])

    @property
    def plumb(self) -> bool:
        """Say whether its axis is vertical, or nearly so."""
        return bool(abs(self.axis[2]) > IN_LINE)

    @cached_property
    def upright(self) -> bool:
        """Say whether it stands. One that the model calls a column may lean, but not lie level like a beam."""
        if self.plumb:
            return True
        length, width, height = self.extents.size.tolist()
        lies_level = abs(self.axis[2]) < 0.01 and length > SLENDEREST * max(width, height)
        return self.element.is_a("IfcColumn") and not lies_level

    @property
    def frame_sized(self) -> bool:
        """Say whether it is large enough to be a beam or a column of the frame."""
        length, width, height = self.extents.size.tolist()
        return bool(length >= LEAST_LENGTH and min(width, height) >= LEAST_WIDTH and max(width, height) >= LEAST_HEIGHT)

    @cached_property
    def straight(self) -> bool:
        """Say whether it is straight. Seen from above, a bent or curved beam fills little of the rectangle round it."""
        length, width, _ = self.extents.size.tolist()
        plan = self.seen_from(self.extents.frame).project()
        return bool(plan.area() > STRAIGHT * (length * width))

    @property
    def panel(self) -> bool:
        """Say whether it is a wall or a slab by its shape. Some programs export those as beams."""
        if self.element.is_a("IfcColumn"):
            return False
        _, width, height = self.extents.size.tolist()
        return bool(max(width, height) > SLENDEREST * min(width, height))

    @property
    def is_beam(self) -> bool:
        return not self.upright and not self.panel

    @property
    def is_column(self) -> bool:
        return self.upright and not self.panel


def _main_direction(triangles: Array) -> Array:
    """Return the direction of the edge that most of the surface runs along."""
    normals, areas = normals_and_sizes(triangles)
    edges = (triangles - np.roll(triangles, 1, axis=1)).reshape(-1, 3)
    lengths = np.linalg.norm(edges, axis=1)
    longest = np.argsort(-lengths, kind="stable")[:EDGES_TRIED]
    directions = edges[longest] / lengths[longest, None]
    area_facing_each = np.abs(directions @ normals.T) @ areas
    return np.asarray(directions[int(area_facing_each.argmin())])


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Members, by where they are."""

    members: Sequence[Member]

    @cached_property
    def _boxes(self) -> Array:
        return bounds_of([member.body for member in self.members])

    def near(self, box: Array) -> list[Member]:
        """Return those whose extents meet this box of the world."""
        return [self.members[i] for i in boxes_meeting(self._boxes, box)]
