"""Bring what a second file holds into the coordinates of the first, by way of the map."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bsfgeom.bim.reading.matrices import moved
from bsfgeom.bim.reading.position import position_of
from bsfgeom.bim.reading.shapes import Placed, bounds_of
from bsfgeom.bim.reading.source import Source
from bsfgeom.model.space import Array


@dataclass(frozen=True)
class Mapped:
    """The items of a second file in the coordinates of the first, and what a user has to know about their place."""

    items: Sequence[Placed]
    warnings: Sequence[str]


def on_the_map(
    first: Source, first_items: Sequence[Placed], second: Source, second_items: Sequence[Placed], clearance: float
) -> Mapped:
    """Bring the second file's items to the first's. Neither may be empty, and they should meet within `clearance`."""
    first_name = first.path.name
    second_name = second.path.name
    here = position_of(first)
    there = position_of(second)
    warnings = [position.fault for position in (here, there) if position.fault]
    if here.system and there.system and here.system != there.system:
        warnings.append(
            f"{first_name} is on the map {here.system}, and {second_name} on {there.system}. "
            "They are compared as if on one."
        )

    matrix = there.into(here)
    carried = second_items
    if not np.array_equal(matrix, np.eye(4)):
        carried = [_carried(item, matrix) for item in second_items]
    apart = _apart(first_items, carried)
    if apart <= clearance:
        return Mapped(carried, warnings)

    if here.stated != there.stated and _apart(first_items, second_items) <= clearance:
        with_a_place = first_name if here.stated else second_name
        warnings.append(
            f"Only {with_a_place} has a place on the map. {first_name} and {second_name} meet in their own "
            "coordinates, and are compared in those."
        )
        return Mapped(second_items, warnings)
    warnings.append(
        f"{first_name} and {second_name} do not meet: they lie {apart / 1000:,.2f} m apart on the map. "
        "Check their positions."
    )
    return Mapped(carried, warnings)


def _box_round_all(items: Sequence[Placed]) -> Array:
    boxes = bounds_of(items)
    return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])


def _apart(items: Sequence[Placed], others: Sequence[Placed]) -> float:
    """Return the distance between the box round all the items and that round all the others."""
    low, high = _box_round_all(items)
    other_low, other_high = _box_round_all(others)
    gaps = np.maximum(low - other_high, other_low - high)
    return float(np.linalg.norm(np.maximum(gaps, 0)))


def _carried(item: Placed, matrix: Array) -> Placed:
    """Return an item where the matrix puts it. It keeps its size: a map's scale only moves its middle."""
    left, _, right = np.linalg.svd(matrix[:3, :3])
    middle = item.bounds.mean(axis=0)
    rigid = np.eye(4)
    rigid[:3, :3] = left @ right  # the matrix's turn, without its scale
    rigid[:3, 3] = moved(matrix, middle) - rigid[:3, :3] @ middle
    return replace(item, matrix=rigid @ item.matrix)
