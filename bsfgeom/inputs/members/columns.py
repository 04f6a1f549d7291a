"""Sort the rows of one column into nodes, and make the rows of each node agree."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.inputs.members.rows import Agreement, Cell, Problem, Row, agree_on, agree_on_quantity

ONE_NODE = 1500.0  # mm. Beams whose tops lie closer than this load one stretch of their column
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
        return ColumnRows([rows]), Agreement()
    if problems := _missing_places(rows):
        return ColumnRows([[row] for row in rows]), Agreement(problems=problems)
    nodes = _nodes(rows)
    agreement = Agreement()
    for node in nodes:
        agreement += _agreement(node)
    return ColumnRows(nodes), agreement


def _missing_places(rows: Sequence[Row[BeamColumn]]) -> list[Problem]:
    """Every row needs its face, and its level too where any row has one."""
    words = "is missing, and other rows have this column_mark. Give it in each of them."
    if no_face := [row for row in rows if row.typed.column_face is None]:
        return [Problem(row, "column_face", words) for row in no_face]
    no_level = [row for row in rows if row.typed.beam_top_level is None]
    if len(no_level) < len(rows):
        return [Problem(row, "beam_top_level", words) for row in no_level]
    return []


def _level(row: Row[BeamColumn]) -> float:
    return row.typed.beam_top_level or 0


def _nodes(rows: Sequence[Row[BeamColumn]]) -> list[list[Row[BeamColumn]]]:
    """Start a new node at each gap in level. Within a node, the rows keep their order."""
    nodes: list[list[Row[BeamColumn]]] = []
    level_below = -math.inf
    for row in sorted(rows, key=_level):
        if _level(row) - level_below >= ONE_NODE:
            nodes.append([])
        nodes[-1].append(row)
        level_below = _level(row)
    position = {row: index for index, row in enumerate(rows)}
    return [sorted(node, key=lambda row: position[row]) for node in nodes]


def _agreement(node: Sequence[Row[BeamColumn]]) -> Agreement:
    agreement = Agreement(problems=_boxes_in_one_place(node))
    for key in _OTHER_SIZE:
        agreement += _agree_on_size(node, key)
    for key in ("column_concrete", "column_bars"):
        agreement += agree_on([Cell(row, key) for row in node], _RELATION)
    return agreement + agree_on_quantity(node, _RELATION)


def _boxes_in_one_place(node: Sequence[Row[BeamColumn]]) -> list[Problem]:
    first_at: dict[tuple[int | None, float | None, float], BeamColumn] = {}
    problems = []
    for row in node:
        box = row.typed
        place = (box.column_face, box.beam_top_level, box.column_offset)
        if place in first_at:
            words = f"is that of {shown(first_at[place].id)}, on the same column. Give another face, or beam_top_level."
            problems.append(Problem(row, "column_face", words, measured=bool(box.support_guid)))
        else:
            first_at[place] = box
    return problems


def _agree_on_size(node: Sequence[Row[BeamColumn]], key: str) -> Agreement:
    """Agree on the size that the faces 1 and 3 give as `key`. The faces 2 and 4 give it as the other size."""
    cells = [Cell(row, key if row.typed.column_face in (1, 3) else _OTHER_SIZE[key]) for row in node]
    agreement = agree_on(cells, _RELATION, _SIZES_HINT)
    measured = {row for row in node if row.typed.support_guid}
    problems = [replace(problem, measured=problem.row in measured) for problem in agreement.problems]
    return replace(agreement, problems=problems)
