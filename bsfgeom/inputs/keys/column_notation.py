"""Read a column's long bars, which are written like 8x25, or with their places like 8x25@190:140/190.

Places are measured from the column's centre, and each is mirrored both ways. The figures before the colon run towards
the faces 1 and 3, and those after it towards the faces 2 and 4. So they mean the same bars in every row of a column.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

from bsfgeom.inputs.keys.notation import MOST_BARS, BarSet, read_bars
from bsfgeom.inputs.keys.quantities import shown

EXAMPLE = "8x25@190:140/190"
CORNERS = 4
_FIGURES = r"[0-9]{1,4}(?:\.[0-9])?(?:/[0-9]{1,4}(?:\.[0-9])?)*"
_PLACES = re.compile(rf"(?P<along>{_FIGURES}):(?P<across>{_FIGURES})")


class ColumnBar(NamedTuple):
    """One bar, from the column's centre: `along` towards one face, and `across` towards the next one anticlockwise."""

    along: float
    across: float
    diameter: int

    def turned(self, quarters: int) -> ColumnBar:
        """Return it as it is seen from the face that lies so many quarter turns further anticlockwise."""
        along = self.along
        across = self.across
        for _ in range(quarters % 4):
            along, across = across, -along
        return ColumnBar(along, across, self.diameter)


@dataclass(frozen=True, order=True)
class PlacedBars:
    """Bars of one diameter, at each of the distances `along` with each of those `across`, and their mirror images."""

    diameter: int
    along: tuple[float, ...]  # towards the faces 1 and 3
    across: tuple[float, ...]  # towards the faces 2 and 4

    @property
    def bars(self) -> list[ColumnBar]:
        """Each bar, as it is seen from face 1."""
        places = product(_mirrored(self.along), _mirrored(self.across))
        return [ColumnBar(along, across, self.diameter) for along, across in places]

    def __str__(self) -> str:
        return f"{len(self.bars)}x{self.diameter}@{_written(self.along)}:{_written(self.across)}"


@dataclass(frozen=True)
class ColumnBars:
    """A column's long bars, as the row of one face sees them."""

    diameters: tuple[int, ...]  # one for each bar, thickest first
    # The next two are left out of the repr, by which the two ends of a beam are ordered.
    placed: tuple[PlacedBars, ...] = field(default=(), repr=False)  # empty where no places are given
    quarter: int = field(default=0, repr=False)  # turns from the face that the bars are set out from to the row's

    def seen_after(self, quarters: int) -> ColumnBars:
        """Return them for a row that lies so many quarter turns anticlockwise from the face they are set out from.

        Rows that see the same pattern get equal values, so that they are designed only once.
        """
        return replace(self, quarter=quarters % self._turns_to_repeat)

    @property
    def beside_each_corner(self) -> tuple[int, int]:
        """The most bars that gather beside a corner bar: in the row's own face, and in a side face."""
        more = math.ceil(len(self.diameters) / CORNERS) - 1
        in_main_face = more // 2
        in_its_sides = more - in_main_face
        return (in_its_sides, in_main_face) if self.quarter % 2 else (in_main_face, in_its_sides)

    @property
    def _turns_to_repeat(self) -> int:
        counts = list(Counter(self.diameters).values())
        if counts == [CORNERS] and not self.placed:
            return 1
        if self.placed or all(count % 2 == 0 for count in counts):
            return 2
        return 4

    def __str__(self) -> str:
        if self.placed:
            return "+".join(str(group) for group in self.placed)
        return str(BarSet.of(self.diameters))


def _mirrored(distances: tuple[float, ...]) -> list[float]:
    return sorted({*distances, *(-distance for distance in distances)})


def _written(distances: tuple[float, ...]) -> str:
    return "/".join(f"{distance:g}" for distance in distances)


def read_column_bars(value: object) -> ColumnBars:
    """Return the bars, with or without places, or raise ValueError with the cause and the remedy."""
    bars = _with_places(value) if "@" in str(value) else ColumnBars(read_bars(value).diameters)
    if len(bars.diameters) < CORNERS:
        raise ValueError(f'give at least {CORNERS} bars, one for each corner, like "4x25"')
    return bars


def _with_places(value: object) -> ColumnBars:
    groups = [_placed_group(group, value) for group in "".join(str(value).split()).split("+")]
    bars = [bar for group in groups for bar in group.bars]
    if len(bars) > MOST_BARS:
        raise ValueError(f"a column may hold at most {MOST_BARS} bars")
    (along, across), count = Counter((bar.along, bar.across) for bar in bars).most_common(1)[0]
    if count > 1:
        raise ValueError(f"{count} bars lie at {abs(along):g}:{abs(across):g}. Give each place once")
    diameters = BarSet.of(bar.diameter for bar in bars).diameters
    return ColumnBars(diameters, tuple(sorted(groups, reverse=True)))


def _placed_group(group: str, value: object) -> PlacedBars:
    bars, _, places = group.partition("@")
    match = _PLACES.fullmatch(places.replace(",", "."))
    if not match:
        raise ValueError(
            f"{shown(value)} does not give the places of all its bars. After each count and diameter, give the mm from "
            f'the centre towards the faces 1 and 3, and then towards 2 and 4, like "{EXAMPLE}"'
        )
    diameters = read_bars(bars).diameters
    placed = PlacedBars(diameters[0], _distances(match["along"]), _distances(match["across"]))
    if len(placed.bars) != len(diameters):
        raise ValueError(
            f"{shown(group)} has places for {len(placed.bars)} bars, since each figure but 0 is mirrored. "
            f'Write "{placed}", or give other places'
        )
    return placed


def _distances(figures: str) -> tuple[float, ...]:
    return tuple(sorted({float(figure) for figure in figures.split("/")}))
