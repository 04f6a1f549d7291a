"""Where the inner links P7 of a wide beam stand in its section."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bsfgeom.detailing.routing.cage import CORNER_BAR, FAR, BarPosition, Cage, passes_through
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import down_to, link, up_to
from bsfgeom.ec2.strength import widest_leg_spacing
from bsfgeom.model.bodies import Extrusion, cuboid
from bsfgeom.model.section import Section


@dataclass(frozen=True)
class InnerLinks:
    """Side by side across the beam, and as high as the outer links. A narrow beam has none."""

    outer: Cage
    width: float = 0.0  # outer, of each
    centres: tuple[float, ...] = ()

    @cached_property
    def _cage(self) -> Cage:
        return replace(self.outer, section=Section(self.width + 2 * self.outer.cover, self.outer.height))

    @property
    def legs(self) -> list[float]:
        return [centre + sign * (self.width - self.outer.link) / 2 for centre in self.centres for sign in (-1, 1)]

    def _inside(self, spot: BarPosition) -> bool:
        return any(self._cage.holds(spot._replace(u=spot.u - centre)) for centre in self.centres)

    def clears(self, spot: BarPosition) -> bool:
        outside = all(abs(spot.u - centre) >= (self.width + spot.diameter) / 2 + 1 for centre in self.centres)
        return outside or self._inside(spot)

    def corners(self, diameter: float, *, top: bool) -> list[BarPosition]:
        cage = self._cage
        inset = cage.inset(diameter)
        z = cage.top - inset if top else cage.bottom + inset
        return [
            BarPosition(centre + sign * (cage.side - inset), z, diameter) for centre in self.centres for sign in (-1, 1)
        ]

    def corner_bars(self, bars: Sequence[BarPosition]) -> list[BarPosition] | None:
        """For the corners that are empty; None where a bar outside the link keeps one of them so."""
        added = []
        for corner in (*self.corners(CORNER_BAR, top=True), *self.corners(CORNER_BAR, top=False)):
            close = [bar for bar in bars if not self.outer.apart(corner, bar)]
            if not close:
                added.append(corner)
            elif not any(map(self._inside, close)):
                return None
        return added

    def lanes(self) -> list[tuple[str, Extrusion]]:
        """What the upright legs sweep along the beam."""
        half, cage = self.outer.link / 2, self.outer
        return [("Inner links P7", cuboid((0, y - half, cage.bottom), (FAR, y + half, cage.top))) for y in self.legs]


def _arrangements(cage: Cage, depth: float, beside: float) -> Iterator[InnerLinks]:
    """The fewest links first. Of those, the middle link's legs just outside `beside`, or else evenly spread."""
    across, widest = 2 * cage.side + cage.link, widest_leg_spacing(depth)
    fewest = max(1, math.ceil((across / widest - 1) / 2)) | 1
    for count in (fewest, fewest + 2):
        sizes = range(int(up_to(cage.link, 10)), int(down_to(widest + cage.link, 10)) + 1, 10)
        for width in sorted(sizes, key=lambda w: (w < 2 * beside, abs(w - across / (2 * count + 1)))):
            between = (across - count * (width - cage.link)) / (count + 1)
            pitch = 5 * round((width - cage.link + between) / 5)
            inner = InnerLinks(cage, width, tuple(pitch * (i - count // 2) for i in range(count)))
            gaps = (across / 2 - max(inner.legs), *[pitch - width + cage.link] * (count > 1))
            if min(gaps) >= 4 * cage.link and max(gaps) <= widest:
                yield inner


def inner_links(
    cage: Cage, depth: float, tails: Sequence[BarPosition], bars: Sequence[BarPosition], room: Obstacles, unit: float
) -> InnerLinks | None:
    """`unit` is how far the unit's steel reaches from the centre, and `bars` are the beam's own. None: no room."""
    if 2 * cage.side + cage.link <= widest_leg_spacing(depth):
        return InnerLinks(cage)
    beside = max(tail.u + tail.diameter / 2 for tail in tails) + cage.link
    for inner in _arrangements(cage, depth, beside):
        bendable = link(inner.width, cage.height - 2 * cage.cover, cage.link, True, cage.materials.bender)
        if not bendable or inner.width / 2 - cage.link < unit or not all(map(inner.clears, (*tails, *bars))):
            continue
        added = inner.corner_bars((*tails, *bars))
        if added is not None and all(passes_through(room, spot) for spot in added):
            return inner
    return None
