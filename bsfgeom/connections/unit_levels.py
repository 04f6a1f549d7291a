"""Move the units of a node up or down in their beams, so that their rods pass and their links have room."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product, takewhile

from bsfgeom.connections.beams import End
from bsfgeom.connections.bsf import Laid
from bsfgeom.connections.carriers import InColumn
from bsfgeom.design.beam_column import FIRST_LINK_WITHIN, ColumnDesign
from bsfgeom.design.node import Face
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.node_bars import nearest_to_plate
from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.shapes import up_to

LOWER_BY = (80, 160, 60)  # below the units of the square faces, for rods that have to pass theirs
RODS_APART, RAISE_BY = 2, (0, 6, 4, 8, 2)
THICKEST_LINK = 12  # of C1
ROOM_FOR_A_LINK = 65  # from a base plate down to the pocket of another box, for a link to pass between them
MOST_MOVES = 4  # of single units, to make room for the links
MOST_KEPT = 200
_MOVED: dict[object, BeamLayout | Refusal] = {}  # the same beam end meets many kinds of node


def column_of(laid: Laid) -> ColumnDesign:
    assert isinstance(laid.loaded.carrier, InColumn)
    return laid.loaded.carrier.design


def floors_of(rows: Sequence[Laid]) -> list[float]:
    return [row.beam.placed.floor for row in rows if isinstance(row.beam, BeamLayout)]


def _boxes_of(rows: Sequence[Laid]) -> list[ColumnBox]:
    return [ColumnBox.of(column_of(row), floor) for row, floor in zip(rows, floors_of(rows), strict=True)]


def _moved(row: Laid, down: float) -> Laid | None:
    """With its unit so much lower, if the beam end passes like that."""
    assert isinstance(row.beam, BeamLayout)
    spec, depth = row.loaded.design.spec, row.beam.placed.depth + down
    if not down:
        return row
    if row.meets or spec.unit_depth:
        return None
    key = (
        str(End(spec).beam_side),
        row.loaded.design.unit.name,
        row.loaded.site,
        str((row.other, row.beam.chosen)),
        depth,
    )
    if key not in _MOVED:
        if len(_MOVED) > MOST_KEPT:
            _MOVED.clear()
        _MOVED[key] = row.loaded.move_unit(row.beam, row.other, depth)
    beam = _MOVED[key]
    return replace(row, beam=beam) if isinstance(beam, BeamLayout) and row.loaded.findings(beam).ok else None


def _to_lie_under(above: float, by: float) -> int:
    """Return the drop that puts rods `by` under those that they are now `above`. It is 0 where they are clear."""
    down = math.ceil(above + by)
    return down if 0 < down <= 2 * by else 0


def staggered(rows: Sequence[Laid], faces: Sequence[Face]) -> Iterator[list[Laid]]:
    """With the rods of one axis below those of the other: just enough to cross, and then by more than their plates."""
    rods = [box.rods for box in _boxes_of(rows)]
    levels = [each.z + face.rise for each, face in zip(rods, faces, strict=True)]
    crossing = max(each.thread.diameter for each in rods) + RODS_APART
    for by, axis in product((crossing, *LOWER_BY), (1, 0)):
        lower = [face.quarter % 2 == axis for face in faces]
        upper = min((level for level, low in zip(levels, lower, strict=True) if not low), default=math.inf)
        if upper == math.inf:
            continue
        # A low beam has too little room below its unit, so the others go up.
        for up in RAISE_BY if by == crossing else (0,):
            downs = [
                _to_lie_under(level - upper - up, by) if low else -up for level, low in zip(levels, lower, strict=True)
            ]
            if any(down > 0 for down in downs):
                moved = list(takewhile(bool, map(_moved, rows, downs)))
                if len(moved) == len(rows):
                    yield list(filter(None, moved))
                    break


@dataclass(frozen=True)
class ShutOut:
    """A box under which no link C1 can lie soon enough, since the pocket of a lower box is in the way."""

    upper: int
    lower: int
    between_plates: float
    to_share_a_link: float  # the upper unit would have to come down by this
    to_pass_between: float  # or the lower unit by this


def shut_out(rows: Sequence[Laid], faces: Sequence[Face]) -> ShutOut | None:
    """Return the lowest pair of boxes that leave no room for the upper one's first link, if there is one."""
    boxes = _boxes_of(rows)
    plates = [box.under + face.rise for box, face in zip(boxes, faces, strict=True)]
    roofs = [box.roof + box.unit.box_wall + face.rise for box, face in zip(boxes, faces, strict=True)]
    furthest_to_share = FIRST_LINK_WITHIN - nearest_to_plate(THICKEST_LINK, column_of(rows[0]).materials)
    upwards = sorted(range(len(rows)), key=plates.__getitem__)
    for lower, upper in combinations(upwards, 2):
        between_plates = plates[upper] - plates[lower]
        to_share_a_link = between_plates - furthest_to_share
        to_pass_between = roofs[lower] + ROOM_FOR_A_LINK - plates[upper]
        if to_share_a_link > 0 and to_pass_between > 0:
            return ShutOut(upper, lower, between_plates, up_to(to_share_a_link, 5), up_to(to_pass_between, 5))
    return None


def _under_welded_bar(rows: Sequence[Laid], faces: Sequence[Face], upper: int) -> Sequence[Laid]:
    """Where the welded bar of `upper` now reaches the next box down its face, lower that unit too."""
    boxes = _boxes_of(rows)
    plate = boxes[upper].under + faces[upper].rise
    foot = plate - boxes[upper].unit.welded_length
    for i, (box, face) in enumerate(zip(boxes, faces, strict=True)):
        roof = box.roof + box.unit.box_wall + face.rise
        reached = face.quarter == faces[upper].quarter and foot < roof < plate
        if reached and (lowered := _moved(rows[i], up_to(roof - foot + 1, 5))):
            return [*rows[:i], lowered, *rows[i + 1 :]]
    return rows


def with_room_for_links(
    rows: Sequence[Laid], faces: Sequence[Face], moves_left: int = MOST_MOVES
) -> Iterator[Sequence[Laid]]:
    """Yield the ways to lower units so that each box has its first link: the rows as they are, if they need none."""
    pair = shut_out(rows, faces)
    if pair is None:
        yield rows
        return
    if not moves_left:
        return
    # Plates at one level take a longer move than sharing a link does, but leave the ties C2 more room.
    moves = [(pair.to_share_a_link, pair.upper), (pair.between_plates, pair.upper), (pair.to_pass_between, pair.lower)]
    for down, i in sorted(moves):
        if lowered := _moved(rows[i], down):
            after = _under_welded_bar([*rows[:i], lowered, *rows[i + 1 :]], faces, i)
            yield from with_room_for_links(after, faces, moves_left - 1)
