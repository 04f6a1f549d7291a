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
        return Loading(row.load, row.loaded_span or 0.0)

    def covers(self, other: Loading) -> bool:
        """Say whether this is at least as great as the other, in its load and in its span."""
        return self.load >= other.load and self.span >= other.span


def evenly_loaded(row: BsfSpec) -> BsfSpec:
    """Return the row as if its beam's other end were no heavier."""
    if row.other_load:
        return row.changed({"other_load": 0})
    return row


def under(row: BsfSpec, loading: Loading) -> BsfSpec:
    """Return the row with another load and span, in a beam that is loaded evenly.

    A shear diagram that a uniform load does not stand for stays, and is scaled up to the load.
    """
    if loading == Loading.of(row):
        return row
    forces = {"load": loading.load}
    if row.shear_diagram and not row.shear_diagram.is_like_uniform:
        return row.changed(forces)
    if loading.span:
        forces["span"] = loading.span
    return evenly_loaded(row).without("shear_diagram", "other_end_has_diagram").changed(forces)


def beside(row: BsfSpec, other_end: BsfSpec) -> BsfSpec:
    """Return the row with what it has to know of the forces at its beam's other end."""
    if row.other_load or row.other_end_has_diagram:
        row = row.without("other_load", "other_end_has_diagram")
    if row.shear_diagram and other_end.shear_diagram:
        from_there = row.shear_diagram.scaled_to(row.load).from_far_end
        if other_end.shear_diagram.scaled_to(other_end.load).covers(from_there):
            return row.changed({"other_end_has_diagram": True})
    elif row.span and other_end.load > EVEN * row.load:
        # The shear then falls more slowly from this end than in a beam that is loaded uniformly.
        return row.changed({"other_load": other_end.load})
    return row
