"""Sort the rows of one column into nodes, and make the rows of each stretch of it agree."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.inputs.members.box_reach import beam_top, lowest_level
from bsfgeom.inputs.members.rows import Agreement, Cell, Problem, Row, agree_on, agree_on_quantity

ONE_STRETCH = 1500.0  # mm. Between beams whose tops lie closer than this, a column keeps its section and its bars
_RELATION = "on the same column"
_SIZES_HINT = " A face's width is the depth of the next face."
_OTHER_SIZE = {"column_width": "column_depth", "column_depth": "column_width"}


@dataclass(frozen=True)
class ColumnRows:
    """The rows of one column, node by node from its foot. A box that is alone is a node too."""

    nodes: Sequence[Sequence[Row[BeamColumn]]]


def column_of(rows: Sequence[Row[BeamColumn]]) -> tuple[ColumnRows, Agreement]:
    """Compare rows that name the same column."""
    if len(rows) == 1:
        return ColumnRows([rows]), _bars_without_section(rows)
    if problems := _missing_places(rows):
        return ColumnRows([[row] for row in rows]), Agreement(problems=problems)
    agreement = agree_on([Cell(row, "column_cast") for row in rows], _RELATION)
    for stretch in _chains(rows, _foot_of_stretch):
        agreement += _agreement(stretch) + _bars_without_section(stretch)
    return ColumnRows(_chains(rows, lowest_level)), agreement


def _missing_places(rows: Sequence[Row[BeamColumn]]) -> list[Problem]:
    """Every row needs its face, and its level too where any row has one."""
    words = "is missing, and other rows have this column_mark. Give it in each of them."
    if no_face := [row for row in rows if row.typed.column_face is None]:
        return [Problem(row, "column_face", words) for row in no_face]
    no_level = [row for row in rows if row.typed.beam_top_level is None]
    if len(no_level) < len(rows):
        return [Problem(row, "beam_top_level", words) for row in no_level]
    return []


def _foot_of_stretch(box: BeamColumn) -> float:
    return min(beam_top(box) - ONE_STRETCH, lowest_level(box))


def _chains(rows: Sequence[Row[BeamColumn]], foot_of: Callable[[BeamColumn], float]) -> list[list[Row[BeamColumn]]]:
    """Join each row with the beams whose tops lie above its foot. The lowest chain is first, and keeps its order."""
    chains: list[list[Row[BeamColumn]]] = []
    foot = math.inf
    for row in sorted(rows, key=lambda row: -beam_top(row.typed)):
        if beam_top(row.typed) <= foot:
            chains.append([])
        chains[-1].append(row)
        foot = min(foot, foot_of(row.typed))
    position = {row: index for index, row in enumerate(rows)}
    return [sorted(chain, key=lambda row: position[row]) for chain in reversed(chains)]


def _agreement(stretch: Sequence[Row[BeamColumn]]) -> Agreement:
    agreement = Agreement(problems=_boxes_in_one_place(stretch))
    for key in _OTHER_SIZE:
        agreement += _agree_on_size(stretch, key)
    for key in ("column_concrete", "column_bars"):
        agreement += agree_on([Cell(row, key) for row in stretch], _RELATION)
    return agreement + agree_on_quantity(stretch, _RELATION)


def _boxes_in_one_place(stretch: Sequence[Row[BeamColumn]]) -> list[Problem]:
    first_at: dict[tuple[int | None, float | None, float], BeamColumn] = {}
    problems = []
    for row in stretch:
        box = row.typed
        place = (box.column_face, box.beam_top_level, box.column_offset)
        if place in first_at:
            words = f"is that of {shown(first_at[place].id)}, on the same column. Give another face, or beam_top_level."
            problems.append(Problem(row, "column_face", words, measured=bool(box.support_guid)))
        else:
            first_at[place] = box
    return problems


def _agree_on_size(stretch: Sequence[Row[BeamColumn]], key: str) -> Agreement:
    """Agree on the size that the faces 1 and 3 give as `key`. The faces 2 and 4 give it as the other size."""
    cells = [Cell(row, key if row.typed.column_face in (1, 3) else _OTHER_SIZE[key]) for row in stretch]
    agreement = agree_on(cells, _RELATION, _SIZES_HINT)
    measured = {row for row in stretch if row.typed.support_guid}
    problems = [replace(problem, measured=problem.row in measured) for problem in agreement.problems]
    return replace(agreement, problems=problems)


def _bars_without_section(stretch: Sequence[Row[BeamColumn]]) -> Agreement:
    """Find a row that gives its bars' places in a column whose section is left to the design."""
    given = set()
    for row in stretch:
        for key in row.typed.given.intersection(_OTHER_SIZE):
            given.add(_OTHER_SIZE[key] if row.typed.column_face in (2, 4) else key)
    if given == set(_OTHER_SIZE):
        return Agreement()
    words = "gives places, which need the column's section. Give column_width and column_depth."
    with_places = [row for row in stretch if row.typed.column_bars and row.typed.column_bars.placed]
    return Agreement(problems=[Problem(row, "column_bars", words) for row in with_places if not row.typed.support_guid])
