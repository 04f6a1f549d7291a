"""The order of the boxes in a node. Nodes that differ only in how they are turned get the same order and faces."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.model.faces import Face
from bsfgeom.structure.ends import BeamEnd


@dataclass(frozen=True)
class Arrangement:
    """Some ends of one node, in its order. The first gives the node its axes."""

    ends: tuple[BeamEnd, ...]
    faces: tuple[Face, ...]


class _Rank(NamedTuple):
    """A box that sorts earlier has a lower, higher and wider beam, in that order."""

    rise: float
    less_height: float
    less_width: float
    quarter: int
    offset: float


def arranged(ends: Sequence[BeamEnd]) -> Arrangement:
    """Order the boxes anticlockwise and then downwards, from the largest of the beams that lie highest."""
    return min((_starting_at(first, ends) for first in ends), key=_preference)


def column_row(end: BeamEnd) -> BeamColumn:
    """Return the row of an end that is known to rest on a column."""
    assert isinstance(end.row, BeamColumn)
    return end.row


def _starting_at(first: BeamEnd, ends: Sequence[BeamEnd]) -> Arrangement:
    def face_of(end: BeamEnd) -> Face:
        quarter = ((column_row(end).column_face or 0) - (column_row(first).column_face or 0)) % 4
        rise = (end.row.beam_top_level or 0) - (first.row.beam_top_level or 0)
        return Face(quarter, rise)

    others = [end for end in ends if end is not first]
    others.sort(key=lambda end: (face_of(end).quarter, -face_of(end).rise, column_row(end).column_offset))
    in_order = (first, *others)
    return Arrangement(in_order, tuple(face_of(end) for end in in_order))


def _preference(arrangement: Arrangement) -> tuple[float, list[_Rank], int]:
    """Return what sorts first for the arrangement to take. The faces' own numbers decide only between equals."""
    highest = max(face.rise for face in arrangement.faces)
    ranks = [
        _Rank(face.rise, -end.row.beam_height, -end.row.beam_width, face.quarter, column_row(end).column_offset)
        for end, face in zip(arrangement.ends, arrangement.faces, strict=True)
    ]
    return highest, ranks, column_row(arrangement.ends[0]).column_face or 0
