"""Move the units of a node up or down in their beams, so that their rods pass and their links have room."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations, product

from bsfgeom.design.beam_column import FIRST_LINK_WITHIN
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.node_bars import nearest_to_plate
from bsfgeom.detailing.column.own_bars import THICKEST_LINK
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.model.faces import Face
from bsfgeom.products.bsf.layout import BsfLayout

LOWER_BY = (80, 160, 60)  # mm below the rods of the perpendicular faces, for rods that have to pass their plates
RODS_APART = 2  # mm between two rods that just cross
RAISE_BY = (0, 6, 4, 8, 2)  # mm that the upper units may go up, where a low beam has too little room below its unit
ROOM_FOR_A_LINK = 65  # from a base plate down to the pocket of another box, for a link to pass between them
MOST_MOVES = 4  # of single units, to make room for the links
Boxes = Sequence[BsfLayout]  # the connections of a node, in its order


@dataclass(frozen=True)
class ShutOut:
    """A box under which no link C1 can lie soon enough, since the pocket of a lower box is in the way."""

    upper: int  # the two boxes' numbers in their node
    lower: int
    between_plates: float
    to_share_a_link: float  # the upper unit would have to come down by this
    to_pass_between: float  # or the lower unit by this


@dataclass(frozen=True)
class _Levels:
    """Those of one box, against the top of the node's first beam."""

    roof: float  # the top of its pocket's wall
    rods: float
    plate: float  # the underside of its base plate

    @staticmethod
    def of(layout: BsfLayout, face: Face) -> _Levels:
        box = _box_of(layout)
        return _Levels(box.roof + box.unit.box_wall + face.rise, box.rods.z + face.rise, box.under + face.rise)


def floors_of(boxes: Boxes) -> list[float]:
    """Return the level of each knife's underside, against the top of its own beam."""
    return [box.laid_beam.placed.floor for box in boxes]


def _box_of(layout: BsfLayout) -> ColumnBox:
    return ColumnBox.of(layout.column, layout.laid_beam.placed.floor)


def _levels_of(boxes: Boxes, faces: Sequence[Face]) -> list[_Levels]:
    return [_Levels.of(box, face) for box, face in zip(boxes, faces, strict=True)]


@lru_cache(maxsize=200)  # the same beam end meets many kinds of node
def _lowered(layout: BsfLayout, down: float) -> BsfLayout | None:
    """Return the connection with its unit so much lower, if its beam end passes like that."""
    if not down:
        return layout
    if layout.meets_other_end or layout.row.unit_depth:
        return None
    beam = layout.connection.move_unit(layout.laid_beam, layout.other_end, layout.laid_beam.placed.depth + down)
    if isinstance(beam, BeamLayout) and layout.connection.check_beam(beam).ok:
        return replace(layout, beam=beam)
    return None


def _with_one_lowered(boxes: Boxes, number: int, down: float) -> Boxes | None:
    lowered = _lowered(boxes[number], down)
    if lowered is None:
        return None
    return [*boxes[:number], lowered, *boxes[number + 1 :]]


def _with_all_lowered(boxes: Boxes, downs: Sequence[float]) -> Boxes | None:
    moved = []
    for box, down in zip(boxes, downs, strict=True):
        lowered = _lowered(box, down)
        if lowered is None:
            return None
        moved.append(lowered)
    return moved


def _to_lie_under(above: float, by: float) -> int:
    """Return the drop that puts rods `by` under those that they are now `above`. It is 0 where they are clear."""
    down = math.ceil(above + by)
    return down if 0 < down <= 2 * by else 0


def staggered(boxes: Boxes, faces: Sequence[Face]) -> Iterator[Boxes]:
    """Yield the node with the rods of one axis below those of the other: just enough to cross, and then by more."""
    rods = [levels.rods for levels in _levels_of(boxes, faces)]
    to_cross = max(_box_of(box).rods.thread.diameter for box in boxes) + RODS_APART
    for by, lower_axis in product((to_cross, *LOWER_BY), (1, 0)):
        goes_down = [face.quarter % 2 == lower_axis for face in faces]
        staying = [level for level, down in zip(rods, goes_down, strict=True) if not down]
        if not staying:
            continue
        for up in RAISE_BY if by == to_cross else (0,):
            downs = [
                _to_lie_under(level - min(staying) - up, by) if down else -up
                for level, down in zip(rods, goes_down, strict=True)
            ]
            if max(downs) > 0 and (moved := _with_all_lowered(boxes, downs)):
                yield moved
                break


def shut_out(boxes: Boxes, faces: Sequence[Face]) -> ShutOut | None:
    """Return the lowest pair of boxes that leave no room for the upper one's first link, if there is one."""
    levels = _levels_of(boxes, faces)
    furthest_to_share = FIRST_LINK_WITHIN - nearest_to_plate(THICKEST_LINK, boxes[0].column.materials)
    upwards = sorted(range(len(boxes)), key=lambda number: levels[number].plate)
    for lower, upper in combinations(upwards, 2):
        between_plates = levels[upper].plate - levels[lower].plate
        to_share_a_link = between_plates - furthest_to_share
        to_pass_between = levels[lower].roof + ROOM_FOR_A_LINK - levels[upper].plate
        if to_share_a_link > 0 and to_pass_between > 0:
            return ShutOut(upper, lower, between_plates, up_to(to_share_a_link, 5), up_to(to_pass_between, 5))
    return None


def _clear_of_welded_bar(boxes: Boxes, faces: Sequence[Face], upper: int) -> Boxes:
    """Where the welded bar of the box `upper` reaches the next box down its face, lower that unit too."""
    levels = _levels_of(boxes, faces)
    plate = levels[upper].plate
    foot = plate - boxes[upper].connection.unit.welded_length
    for number, face in enumerate(faces):
        roof = levels[number].roof
        is_reached = face.quarter == faces[upper].quarter and foot < roof < plate
        if is_reached and (cleared := _with_one_lowered(boxes, number, up_to(roof - foot + 1, 5))):
            return cleared
    return boxes


def with_room_for_links(boxes: Boxes, faces: Sequence[Face], moves_left: int = MOST_MOVES) -> Iterator[Boxes]:
    """Yield the ways to lower units so that each box has its first link: the boxes as they are, if they need none."""
    pair = shut_out(boxes, faces)
    if pair is None:
        yield boxes
        return
    if not moves_left:
        return
    # Plates at one level take a longer move than sharing a link does, but leave the ties C2 more room.
    moves = [(pair.to_share_a_link, pair.upper), (pair.between_plates, pair.upper), (pair.to_pass_between, pair.lower)]
    for down, number in sorted(moves):
        if lowered := _with_one_lowered(boxes, number, down):
            yield from with_room_for_links(_clear_of_welded_bar(lowered, faces, number), faces, moves_left - 1)
