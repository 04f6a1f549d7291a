"""What is already in the place where a connection goes, in the connection's axes."""

from __future__ import annotations

from dataclasses import dataclass

from bsfgeom.model.bodies import Body


@dataclass(frozen=True)
class Obstacle:
    name: str  # as a message should call it
    body: Body  # an extrusion's voids count as solid
    reinforcement: bool = False  # a member's own bar, which a saddle may lap with


@dataclass(frozen=True)
class Site:
    obstacles: tuple[Obstacle, ...] = ()
    reach: float | None = None  # how far into the support the rods may run, where it is shared
