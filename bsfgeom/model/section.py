"""A member's cross-section: a web, any ledges, and any strands. y is across, and z is 0 at the top."""

from __future__ import annotations

from dataclasses import dataclass

from bsfgeom.model.bodies import Extrusion, along_x, cuboid, polygon


@dataclass(frozen=True)
class StrandRow:
    count: int
    diameter: float
    height: float  # above the soffit


@dataclass(frozen=True)
class Section:
    width: float  # of the web, on whose centre the unit sits
    height: float
    left: float = 0.0  # how far a ledge stands out towards +y
    right: float = 0.0
    ledge_height: float = 0.0
    strands: tuple[StrandRow, ...] = ()

    @property
    def ledges(self) -> list[tuple[int, float]]:
        """For each, its side and the y of its toe."""
        return [(sign, sign * (self.width / 2 + out)) for sign, out in ((-1, self.right), (1, self.left)) if out]

    @property
    def edges(self) -> tuple[float, float]:
        return -self.width / 2 - self.right, self.width / 2 + self.left

    @property
    def outline(self) -> list[tuple[float, float]]:
        """Anticlockwise in y and z."""
        toes, seat = dict(self.ledges), self.ledge_height - self.height

        def side(sign: int) -> list[tuple[float, float]]:
            web = sign * self.width / 2
            ledge = [(web, seat), (toes[sign], seat)] if sign in toes else []
            return [(web, 0.0), *ledge, (toes.get(sign, web), -self.height)]

        return side(-1) + side(1)[::-1]

    def prism(self, length: float) -> Extrusion:
        """From x = 0."""
        if self.ledges:
            return along_x(polygon(*self.outline), 0, length, 0, 0)
        return cuboid((0, -self.width / 2, -self.height), (length, self.width / 2, 0))
