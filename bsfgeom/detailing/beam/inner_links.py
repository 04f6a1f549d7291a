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

CLOSEST_LEGS = 4  # diameters between the legs of two different links
PLAY = 1  # between an inner link and a long bar outside it


@dataclass(frozen=True)
class InnerLinks:
    """Links that stand side by side across the beam, as high as the outer links. A narrow beam has none."""

    outer: Cage
    width: float = 0.0  # outer, of each
    centres: tuple[float, ...] = ()

    @cached_property
    def _cage(self) -> Cage:
        """Return the place inside one inner link, about its own centre."""
        return replace(self.outer, section=Section(self.width + 2 * self.outer.cover, self.outer.height))

    @property
    def legs(self) -> list[float]:
        """Return the y of each upright leg."""
        half = (self.width - self.outer.link) / 2
        legs = []
        for centre in self.centres:
            legs += [centre - half, centre + half]
        return legs

    def _inside(self, bar: BarPosition) -> bool:
        return any(self._cage.holds(bar._replace(u=bar.u - centre)) for centre in self.centres)

    def clears(self, bar: BarPosition) -> bool:
        """Say whether a long bar lies outside all the links, or wholly inside one."""
        least = (self.width + bar.diameter) / 2 + PLAY
        outside = all(abs(bar.u - centre) >= least for centre in self.centres)
        return outside or self._inside(bar)

    def corners(self, diameter: float, *, top: bool) -> list[BarPosition]:
        """Return the places of bars that sit in the links' top corners, or else in their bottom ones."""
        cage = self._cage
        inset = cage.inset(diameter)
        z = cage.top - inset if top else cage.bottom + inset
        half = cage.side - inset
        corners = []
        for centre in self.centres:
            corners += [BarPosition(centre - half, z, diameter), BarPosition(centre + half, z, diameter)]
        return corners

    def corner_bars(self, bars: Sequence[BarPosition]) -> list[BarPosition] | None:
        """Return a bar for each corner that `bars` leave empty, or None where one outside the link keeps it so."""
        added = []
        for corner in (*self.corners(CORNER_BAR, top=True), *self.corners(CORNER_BAR, top=False)):
            close = [bar for bar in bars if not self.outer.apart(corner, bar)]
            if not close:
                added.append(corner)
            elif not any(self._inside(bar) for bar in close):
                return None
        return added

    def lanes(self) -> list[tuple[str, Extrusion]]:
        """Return what the upright legs sweep along the beam, as obstacles to the rear saddles."""
        cage = self.outer
        half = cage.link / 2
        return [("Inner links P7", cuboid((0, y - half, cage.bottom), (FAR, y + half, cage.top))) for y in self.legs]


def inner_links(
    cage: Cage,
    depth: float,
    tails: Sequence[BarPosition],
    own_bars: Sequence[BarPosition],
    obstacles: Obstacles,
    unit_reach: float,
) -> InnerLinks | None:
    """Return the inner links that a beam of this effective `depth` needs, or None where they have no room.

    `unit_reach` is how far from the centre the middle link has to leave the section to the unit's steel.
    """
    if 2 * cage.side + cage.link <= widest_leg_spacing(depth):
        return InnerLinks(cage)
    bars = (*tails, *own_bars)
    beside_tails = max(tail.u + tail.diameter / 2 for tail in tails) + cage.link
    for inner in _arrangements(cage, depth, beside_tails):
        can_be_bent = link(inner.width, cage.height - 2 * cage.cover, cage.link, True, cage.materials.bender)
        if not can_be_bent or inner.width / 2 - cage.link < unit_reach:
            continue
        if not all(inner.clears(bar) for bar in bars):
            continue
        added = inner.corner_bars(bars)
        if added is not None and all(passes_through(obstacles, bar) for bar in added):
            return inner
    return None


def _arrangements(cage: Cage, depth: float, beside_tails: float) -> Iterator[InnerLinks]:
    """Yield each set of links whose legs are well spaced, the fewest links first."""
    across = 2 * cage.side + cage.link  # between the outer link's legs
    widest_gap = widest_leg_spacing(depth)
    fewest = max(1, math.ceil((across / widest_gap - 1) / 2))
    if fewest % 2 == 0:
        fewest += 1  # one link has to stand round the unit, on the centre
    widths = range(int(up_to(cage.link, 10)), int(down_to(widest_gap + cage.link, 10)) + 1, 10)
    for count in (fewest, fewest + 2):
        even_gap = across / (2 * count + 1)
        # A middle link that takes in the tails is preferred, and then the one that spreads the legs most evenly.
        for width in sorted(widths, key=lambda width: (width < 2 * beside_tails, abs(width - even_gap))):
            between = (across - count * (width - cage.link)) / (count + 1)
            pitch = 5 * round((width - cage.link + between) / 5)
            inner = InnerLinks(cage, width, tuple(pitch * (i - count // 2) for i in range(count)))
            gaps = [across / 2 - max(inner.legs)]
            if count > 1:
                gaps.append(pitch - width + cage.link)
            if min(gaps) >= CLOSEST_LEGS * cage.link and max(gaps) <= widest_gap:
                yield inner
