"""The forces on a beam's end, and its row under other forces."""

from __future__ import annotations

from typing import NamedTuple

from bsfgeom.inputs.keys.specs import BsfSpec

EVEN = 1.02  # the ratio of two ends' loads, up to which their beam counts as uniformly loaded


class Loading(NamedTuple):
    """What a beam's end is loaded with. Loadings sort by their load, and then by their span."""

    load: float  # kN
    span: float  # mm; 0 where none is given

    @staticmethod
    def of(row: BsfSpec) -> Loading:
        return Loading(row.load, row.span or 0.0)

    def covers(self, other: Loading) -> bool:
        """Say whether this is at least as great as the other, in its load and in its span."""
        return self.load >= other.load and self.span >= other.span


def evenly_loaded(row: BsfSpec) -> BsfSpec:
    """Return the row as if its beam's other end were no heavier."""
    if row.other_load:
        return row.changed({"other_load": 0})
    return row


def under(row: BsfSpec, loading: Loading) -> BsfSpec:
    """Return the row with another load and span, in a beam that is loaded evenly."""
    if loading == Loading.of(row):
        return row
    forces = {"load": loading.load}
    if loading.span:
        forces["span"] = loading.span
    return evenly_loaded(row).changed(forces)


def beside(row: BsfSpec, other_end: BsfSpec) -> BsfSpec:
    """Return the row with the load of its beam's other end, where that is greater.

    The shear then falls more slowly from this end than in a beam that is loaded uniformly.
    """
    if row.span and other_end.load > EVEN * row.load:
        return row.changed({"other_load": other_end.load})
    if row.other_load:
        return row.without("other_load")
    return row
