"""A half-round, and where the bars that wrap it lie along it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from bsfgeom.catalog import over_ribs
from bsfgeom.detailing.routing.shapes import ROUND, down_to, side_by_side
from bsfgeom.model.bars import bar_area
from bsfgeom.model.bodies import Extrusion, along_x, circular_segment


@dataclass(frozen=True)
class Seat:
    """A half-round: a steel block along x, with a flat face on its box and a round face that bars bear on."""

    name: str  # of the part
    start: float  # the x of its two ends
    end: float
    flat_z: float  # the level of its flat face
    diameter: float
    height: float
    sign: int  # 1 where the legs hang from it and turn to +x, -1 where they rise and turn to -x

    @property
    def axis_z(self) -> float:
        """The level of the centre of its round face."""
        return self.flat_z + self.sign * (self.height - self.diameter / 2)

    def round_level(self, z: float, diameter: float) -> float:
        """Return the nearest level, from `z` towards the block, at which a tail gives its bar a round height."""
        outer_height = diameter + (self.diameter + diameter) / 2 + self.sign * (self.axis_z - z)
        return z + self.sign * (outer_height - down_to(outer_height, ROUND))

    def places(self, diameters: Sequence[int], centroid: float) -> list[tuple[float, int]]:
        """Return each bar's x and diameter, rising in x, with the centre of their steel at x = `centroid`.

        The bars lie rib to rib. The first ones, which are the thickest, lie outermost.
        """
        order = side_by_side(diameters)
        offsets = [0.0]
        for before, after in pairwise(order):
            offsets.append(offsets[-1] + (over_ribs(before) + over_ribs(after)) / 2)
        bars = list(zip(offsets, order, strict=True))
        moment = sum(offset * bar_area(diameter) for offset, diameter in bars)
        middle = moment / sum(bar_area(diameter) for diameter in order)
        return [(round(centroid + offset - middle, 3), diameter) for offset, diameter in bars]

    def bears(self, places: Sequence[tuple[float, int]], face: float, cover: float) -> bool:
        """Say whether each bar bears well inside the block's ends, and keeps its cover to the face at x = `face`."""
        for x, diameter in places:
            on_block = self.start + diameter / 4 <= x <= self.end - diameter / 4
            covered = abs(x - face) - diameter / 2 >= max(cover, diameter) - 1e-6
            if not (on_block and covered):
                return False
        return True

    def crown(self, diameters: Sequence[int], centroid: float) -> Extrusion:
        """Return the space that the bars' hairpins take round the block."""
        xs = [x for x, _ in self.places(diameters, centroid)]
        thickest = max(diameters)
        with_ribs = over_ribs(thickest)
        thickness = (with_ribs + thickest) / 2  # the bar, and the ribs on its outer side
        profile = circular_segment(self.diameter + 2 * thickness, self.diameter / 2 + thickness, self.sign)
        return along_x(profile, xs[0] - with_ribs / 2, xs[-1] + with_ribs / 2, 0, self.axis_z)
