"""Bring what a second file holds into the coordinates of the first, by way of the map."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bsfgeom.bim.reading.position import Position
from bsfgeom.bim.reading.shapes import Placed
from bsfgeom.bim.reading.source import Source, moved
from bsfgeom.model.space import Array


def _extents(items: Sequence[Placed]) -> Array:
    boxes = np.array([item.bounds for item in items])
    return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])


def _apart(a: Sequence[Placed], b: Sequence[Placed]) -> float:
    one, other = _extents(a), _extents(b)
    return float(np.linalg.norm(np.maximum(np.maximum(one[0] - other[1], other[0] - one[1]), 0)))


def _carried(item: Placed, matrix: Array) -> Placed:
    """It keeps its size: a map's scale only moves its middle."""
    rigid, middle = np.eye(4), item.bounds.mean(axis=0)
    left, _, right = np.linalg.svd(matrix[:3, :3])
    rigid[:3, :3] = left @ right
    rigid[:3, 3] = moved(matrix, middle) - rigid[:3, :3] @ middle
    return replace(item, matrix=rigid @ item.matrix)


def on_the_map(
    sources: Sequence[Source], first: list[Placed], second: list[Placed], clearance: float, warnings: list[str]
) -> list[Placed]:
    """Return the items of the second file in the first one's coordinates."""
    (a, b), (here, there) = (source.path.name for source in sources), map(Position, sources)
    warnings += filter(None, (here.fault, there.fault))
    if here.system and there.system and here.system != there.system:
        warnings.append(f"{a} is on the map {here.system}, and {b} on {there.system}. They are compared as if on one.")
    matrix = there.into(here)
    placed = second if np.array_equal(matrix, np.eye(4)) else [_carried(item, matrix) for item in second]
    if (apart := _apart(first, placed)) <= clearance:
        return placed
    if here.stated != there.stated and _apart(first, second) <= clearance:
        warnings.append(
            f"Only {a if here.stated else b} has a place on the map. {a} and {b} meet in their own coordinates, and "
            "are compared in those."
        )
        return second
    warnings.append(f"{a} and {b} do not meet: they lie {apart / 1000:,.2f} m apart on the map. Check their positions.")
    return placed
