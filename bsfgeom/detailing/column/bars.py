"""The column's own bars, its splitting links C1, and the U-bars C2 that tie its rods back."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from bsfgeom.design.beam_column import ColumnDesign, SplittingLink
from bsfgeom.detailing.rod_ties import Ties, lay_ties
from bsfgeom.detailing.routing.cage import BarPosition, Cage, host_bars
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import Row, closest_pitch, half_thickness
from bsfgeom.detailing.routing.shapes import down_to, narrowest_u, u_bar, up_to
from bsfgeom.ec2.fastenings import TIES_WITHIN
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame, X, Z

WIDE = 450  # from this width, a column's bars are taken as Ø20, not Ø16
FEWEST_LINKS, WIDEST_PITCH = 3, 100  # of C1, so that they are spread over the splitting zone
UNDER_PLATE = 25  # clear, from the base plate to the first link
PAST_CORNER = 100  # a bar that does not go round the corner bars stays this far from the side


def _edges(design: ColumnDesign) -> tuple[float, float]:
    """The y of the outsides of a link round the whole column."""
    spec = design.spec
    return spec.column_offset - design.width / 2 + spec.cover, spec.column_offset + design.width / 2 - spec.cover


def link_edges(design: ColumnDesign) -> tuple[float, float]:
    """Of C1: round the whole column; in a wide one, only as far as the load spreads."""
    reach = design.side_reach
    right, left = (y if abs(y) <= reach else math.copysign(down_to(reach - PAST_CORNER, 10), y) for y in _edges(design))
    return right, left


@dataclass(frozen=True)
class ColumnBars:
    design: ColumnDesign
    site: Site
    floor: float  # the knife's underside

    @property
    def under(self) -> float:
        return self.floor - self.design.plate_thickness

    def own(self, cage: Cage) -> list[BarPosition] | None:
        """In the corners, and the rest along the two side faces. A BarPosition's z runs into the column."""
        design, given = self.design, self.design.spec.column_bars
        if host_bars(self.site, 2, self.floor - 200, self.floor) and not given:
            return []
        diameters = given.diameters if given else (16 if design.width < WIDE else 20,) * 4
        inset = cage.inset(diameters[0])
        near, far, spots = cage.top - inset, cage.bottom + inset, []
        for sign, side in ((1, diameters[::2]), (-1, diameters[1::2])):
            order = [side[0], *side[2:], side[1]]
            spots += [
                BarPosition(sign * (cage.side - inset), near + (far - near) * i / (len(order) - 1), d)
                for i, d in enumerate(order)
            ]
        return spots if all(cage.apart(a, b) for i, a in enumerate(spots) for b in spots[:i]) else None

    def links(self, room: Obstacles, diameter: int) -> Bar | str:
        design, spec, (right, left) = self.design, self.design.spec, link_edges(self.design)
        axis = spec.cover + diameter / 2
        legs = design.legs_that_work(SplittingLink(1, axis, design.depth - axis, (-right, left))) or 1
        count = max(FEWEST_LINKS, math.ceil(design.splitting_steel().value / (legs * bar_area(diameter))))
        first = up_to(half_thickness(diameter) + UNDER_PLATE, 10)
        widest = min(design.splitting_zone / count, (design.lowest_link - first) / (count - 1), WIDEST_PITCH)
        pitch = max(down_to(widest, 10), closest_pitch(diameter, design.materials))
        x, y = -spec.gap - design.depth / 2, (right + left) / 2
        row = Row(
            "C1",
            "Splitting link",
            "column",
            design.materials,
            left - right,
            design.depth - 2 * spec.cover,
            diameter,
            lambda down: Frame((x, y, self.under - down), Z, (-1, 0, 0)),
        )
        laid = row.lay(room, first, pitch, count=count)
        return laid if isinstance(laid, str) else laid[0]

    def _tie_edges(self, ties: Ties, d: float) -> Iterator[tuple[float, float]]:
        """Round the corner bars, or else with one or both legs nearer the rods."""
        right, left = _edges(self.design)
        yield right, left
        nearest = max(self.design.plate_width / 2, ties.rods.ys[-1] + ties.rods.thread.plate_side / 2) + d
        for half in (up_to(nearest + more, 10) for more in (10, 50)):
            edges = (-half if -half > right + PAST_CORNER else right, half if half < left - PAST_CORNER else left)
            if edges != (right, left):
                yield edges

    def ties(
        self, ties: Ties, cage: Cage, d: int, links: Bar, room: Obstacles
    ) -> Iterator[tuple[Bar, list[BarPosition]]]:
        """U-bars, open towards the box, each set with the bars that its corners need beyond the column's own."""
        design, spec, rods = self.design, self.design.spec, ties.rods
        clear = design.materials.clear_spacing(max(d, links.diameter))
        taken = [frame.origin[2] for frame in links.frames]
        reach, roof = int(TIES_WITHIN * ties.anchors.depth), self.floor + design.unit.pocket_height - d / 2
        levels = [
            [
                z
                for z in (self.floor + sign * step for step in range(0, reach, 5))
                if z <= roof and all(abs(z - other) >= (d + links.diameter) / 2 + clear for other in taken)
            ]
            for sign in (1, -1)
        ]
        levels = [[z for z in row if (z - rods.z) * sign > 0] for row, sign in zip(levels, (1, -1), strict=True)]
        back = -spec.gap - design.depth + spec.cover + d / 2
        for right, left in dict.fromkeys(self._tie_edges(ties, d)):
            if left - right < narrowest_u(d, design.materials.bender):
                continue
            shape = u_bar(left - right, design.depth - 2 * spec.cover, d, design.materials.bender)
            rows = [[Frame((back, (right + left) / 2, z), (0, 0, -1), X) for z in row] for row in levels]
            one = Bar("C2", "Rod tie", "column", design.materials.grade, shape, ())
            size = max(d, 12)
            inset = cage.inset(size)
            corners = [
                BarPosition(y - sign * (cage.link + inset) - spec.column_offset, cage.bottom + inset, size)
                for y, edge, sign in zip((right, left), _edges(design), (-1, 1), strict=True)
                if y != edge
            ]
            yield lay_ties([ties], one, rows, closest_pitch(d, design.materials), room), corners
