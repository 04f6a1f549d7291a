"""The face of a column that a beam meets."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Face:
    """Where a beam meets the column, against the node's first beam."""

    quarter: int = 0  # turns anticlockwise, seen from above
    rise: float = 0.0  # of the beam's top

    def own_axis(self, axis: int) -> int:
        """Return 0 where the node's `axis` (0 for x, 1 for y) runs along this face's beam, and 1 where across it."""
        return (axis + self.quarter) % 2
