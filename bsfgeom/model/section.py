"""A member's cross-section: a web, any ledges, and any strands. y is across, and z is 0 at the top."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from bsfgeom.model.bodies import Extrusion, along_x, cuboid, polygon


@dataclass(frozen=True)
class SteelRow:
    """Long bars or strands of one diameter, at one level."""

    count: int
    diameter: float
    height: float  # above the soffit
    places: tuple[float, ...] = field(default=(), repr=False)  # the y of each, rising; none where they are not given

    @property
    def mirrored(self) -> SteelRow:
        """The row as the beam's other end sees it."""
        return replace(self, places=tuple(0.0 - y for y in reversed(self.places)))

    @property
    def is_symmetric(self) -> bool:
        return self == self.mirrored

    def __str__(self) -> str:
        row = f"{self.count}x{self.diameter:g}@{self.height:g}"
        if not self.places:
            return row
        one_side = [y for y in self.places if y > 0]
        written = one_side if one_side and self.is_symmetric else self.places
        return f"{row}:{'/'.join(f'{y:g}' for y in written)}"


@dataclass(frozen=True)
class Section:
    width: float  # of the web, on whose centre the unit sits
    height: float
    left: float = 0.0  # how far a ledge stands out towards +y
    right: float = 0.0
    ledge_height: float = 0.0
    strands: tuple[SteelRow, ...] = ()

    @property
    def ledges(self) -> list[tuple[int, float]]:
        """For each, its side and the y of its toe."""
        return [(sign, sign * (self.width / 2 + out)) for sign, out in ((-1, self.right), (1, self.left)) if out]

    @property
    def edges(self) -> tuple[float, float]:
        return -self.width / 2 - self.right, self.width / 2 + self.left

    def in_bottom_third(self, z: float) -> bool:
        """Say whether steel at this level counts as bottom steel."""
        return -self.height < z < -self.height * 2 / 3

    def in_top_third(self, z: float) -> bool:
        return -self.height / 3 < z < 0

    @property
    def bottom_strands(self) -> list[SteelRow]:
        return [row for row in self.strands if self.in_bottom_third(row.height - self.height)]

    @property
    def upper_strands(self) -> list[SteelRow]:
        """Those that lie too high to count as bottom steel."""
        return [row for row in self.strands if row not in self.bottom_strands]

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
