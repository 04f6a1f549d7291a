"""The forms of saddles, as a bender sees them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple


class SaddleForm(NamedTuple):
    """What a saddle or a hanger is to its bender. Sizes are outer, and radii inner.

    Users' folders store a form as a list, so its fields and their order have to stay.
    """

    diameter: float
    block: float  # the diameter of the half-round that it wraps
    flat: bool
    height: float
    width: float
    tail: float
    back: float  # 0 where the tail does not turn back
    radius: float
    back_radius: float

    @property
    def turns_back(self) -> bool:
        """Whether the tail has a second bend."""
        return self.back != 0

    def kin(self, other: SaddleForm) -> bool:
        """Say whether one could take the other's place, if there were room."""
        return (
            self.diameter == other.diameter
            and self.block == other.block
            and self.flat == other.flat
            and self.back_radius == other.back_radius
        )

    def unlike(self, other: SaddleForm) -> float:
        """Return the greatest difference that a tape shows. It is infinite for bars that nobody would mix up."""
        if self.diameter != other.diameter or self.flat != other.flat or self.turns_back != other.turns_back:
            return math.inf
        return max(
            abs(self.height - other.height),
            abs(self.width - other.width),
            abs(self.tail - other.tail),
            abs(self.back - other.back),
        )


@dataclass(frozen=True)
class SaddleRoom:
    """All that decides which other forms a layout's saddles could take."""

    forms: tuple[SaddleForm, ...]
    width: float
    height: float
    bars: tuple[tuple[str, str | float], ...]  # the beam's other steel, by input key
    unit: str
