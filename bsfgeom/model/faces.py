"""The face of a column that a beam meets."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Face:
    """Where a beam meets the column, against the node's first beam."""

    quarter: int = 0  # turns anticlockwise, seen from above
    rise: float = 0.0  # of the beam's top
