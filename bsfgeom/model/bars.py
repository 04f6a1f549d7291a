"""Reinforcing bars: the shape that is bent, and where it is fixed."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from bsfgeom.model.bodies import Tube
from bsfgeom.model.centreline import Arc, CentreLine, fine
from bsfgeom.model.lean import Lean
from bsfgeom.model.space import Array, Frame, Vec, angle_between, cross, dot, sub, unit

STEEL_DENSITY = 7.85e-6  # kg/mm³
TELLS_APART = 20.0  # two saddles differ by at least this, in a dimension that a tape shows
LARGE_MANDREL = 400  # many benders have none above this

# Shape codes of BS 8666
SADDLE_CODE = "99"  # the standard's code for any shape that it does not list; ours are all saddles or hangers
LINK_CODE = "51"  # a closed link with 90° ends
HOOKED_LINK_CODE = "52"  # a closed link with 135° hooks


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


@dataclass(frozen=True)
class Bend:
    """One pull round one mandrel. A hairpin's two arcs are one bend."""

    arcs: tuple[Arc, ...]
    mandrel: float

    @property
    def angle(self) -> float:
        return sum(arc.angle for arc in self.arcs)


@dataclass(frozen=True)
class Shape:
    """A bar as it leaves the bender, in its own axes. A flat shape lies in x = 0.

    A saddle's hairpin lies in x = 0 with its crown at the origin and its legs towards -z; it is
    symmetric about y = 0, and its tails leave along +x (or stay in the plane, and spread along y).
    """

    code: str  # BS 8666
    diameter: float
    corners: tuple[Vec, ...]  # where the centre lines of the straight legs meet, with both ends
    radii: tuple[float, ...] = ()  # inner radius at each corner between the ends

    @cached_property
    def line(self) -> CentreLine:
        return CentreLine.through(self.corners, [r + self.diameter / 2 for r in self.radii])

    @cached_property
    def bends(self) -> tuple[Bend, ...]:
        groups: list[list[Arc]] = []
        for before, segment in pairwise((None, *self.line.segments)):
            if not isinstance(segment, Arc):
                continue
            if isinstance(before, Arc) and math.dist(before.centre, segment.centre) < 0.01:
                groups[-1].append(segment)
            else:
                groups.append([segment])
        return tuple(Bend(tuple(g), round(2 * g[0].radius - self.diameter, 1)) for g in groups)

    @property
    def mandrels(self) -> tuple[float, ...]:
        return tuple(bend.mandrel for bend in self.bends)

    @cached_property
    def cut_length(self) -> float:
        return self.line.length

    @property
    def mass(self) -> float:
        return bar_area(self.diameter) * self.cut_length * STEEL_DENSITY

    @property
    def flat(self) -> bool:
        return all(abs(corner[0]) < 1e-6 for corner in self.corners)

    @cached_property
    def key(self) -> str:
        """Equal for shapes that are the same piece of steel, however they are turned."""
        legs = [sub(b, a) for a, b in pairwise(self.corners)]
        normals = [unit(cross(a, b)) for a, b in pairwise(legs)]
        twists = [
            round(math.degrees(math.atan2(dot(cross(m, n), unit(leg)), dot(m, n))), 1) % 360
            for (m, n), leg in zip(pairwise(normals), legs[1:], strict=False)
        ]
        groups = (
            [math.hypot(*leg) for leg in legs],
            [math.degrees(angle_between(a, b)) for a, b in pairwise(legs)],
            twists,
            self.radii,
        )
        return f"{self.diameter:g}|" + "|".join(",".join(f"{v:.1f}" for v in group) for group in groups)


@dataclass(frozen=True)
class Bar(Lean):
    """All the bars of one mark in one connection."""

    mark: str  # the role: P1, P3a, H1...
    name: str  # in words: "Front saddle"
    member: str  # a Member's name
    grade: str
    shape: Shape
    frames: tuple[Frame, ...]  # one for each bar: the shape's axes in the connection's
    sprung: CentreLine | None = None  # a link as fixed, with its ends side by side; in the shape's axes

    @property
    def count(self) -> int:
        return len(self.frames)

    @property
    def diameter(self) -> float:
        return self.shape.diameter

    @property
    def line(self) -> CentreLine:
        """The centre line of the solid, in the shape's axes."""
        return self.sprung or self.shape.line

    @cached_property
    def tubes(self) -> tuple[Tube, ...]:
        """Each bar in the connection's axes."""
        return tuple(Tube(self.line.placed(frame), self.diameter) for frame in self.frames)

    @cached_property
    def polylines(self) -> tuple[Array, ...]:
        points = fine(self.line)
        return tuple(frame.points(points) for frame in self.frames)

    @property
    def pitches(self) -> list[float]:
        """From each bar of a row to the next. Bars that stand side by side in their plane count once."""
        along = sorted({round(dot(frame.origin, self.frames[0].x), 1) for frame in self.frames})
        return [b - a for a, b in pairwise(along)] if self.shape.code != "00" else []

    def placed(self, frame: Frame) -> Bar:
        return replace(self, frames=tuple(map(frame.place, self.frames)))

    @property
    def key(self) -> str:
        """Equal for bars that share a schedule mark."""
        return f"{self.grade}|{self.shape.key}"
