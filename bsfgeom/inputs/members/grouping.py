"""Group rows by the beams and the columns that they name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar, cast

from bsfgeom.inputs.keys.key import folded
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec, Spec
from bsfgeom.inputs.members.beams import BeamRows, beams_of
from bsfgeom.inputs.members.columns import ColumnRows, column_of
from bsfgeom.inputs.members.rows import Agreement, Problem, Row

Kind = TypeVar("Kind", bound=Spec)


@dataclass(frozen=True)
class Grouping:
    """A job's rows, by member. A row that names no beam or no column has one to itself."""

    rows: Sequence[Row[Spec]]  # in the input's order
    beams: Sequence[BeamRows]
    columns: Sequence[ColumnRows]
    completed: Mapping[Row[Spec], Spec]  # each row, with the keys that only another row of its member gives
    problems: Sequence[Problem]


@dataclass(frozen=True)
class _Name:
    """What a member is known by. A GlobalId goes before a mark."""

    guid: str = ""
    mark: str = ""


def group_rows(specs: Sequence[Spec]) -> Grouping:
    """Return the rows by member, with what they take from each other and where they contradict each other."""
    rows = [Row(spec) for spec in specs]
    boxes = _of_kind(rows, BeamColumn)
    # A GlobalId with no mark and no face may be that of any support, so it joins no rows.
    placed = {row for row in boxes if row.typed.column_mark or row.typed.column_face}
    by_beam, beam_problems = _by_name(_of_kind(rows, BsfSpec), "beam_guid", "beam_mark")
    by_column, column_problems = _by_name([row for row in boxes if row in placed], "support_guid", "column_mark")
    by_column += [[row] for row in boxes if row not in placed]

    agreements = [Agreement(problems=[*beam_problems, *column_problems])]
    beams: list[BeamRows] = []
    for ends in by_beam:
        found, agreement = beams_of(ends)
        beams += found
        agreements.append(agreement)
    columns: list[ColumnRows] = []
    for its_boxes in by_column:
        column, agreement = column_of(its_boxes)
        columns.append(column)
        agreements.append(agreement)

    problems = [problem for agreement in agreements for problem in agreement.problems]
    return Grouping(rows, beams, columns, _completed(rows, agreements), problems)


def _of_kind(rows: Sequence[Row[Spec]], kind: type[Kind]) -> list[Row[Kind]]:
    return [cast(Row[Kind], row) for row in rows if isinstance(row.typed, kind)]


def _completed(rows: Sequence[Row[Spec]], agreements: Sequence[Agreement]) -> dict[Row[Spec], Spec]:
    taken: dict[Row[Spec], dict[str, object]] = defaultdict(dict)
    for agreement in agreements:
        for row, key, value in agreement.taken:
            taken[row][key] = value
    return {row: row.typed.changed(taken[row]) if row in taken else row.typed for row in rows}


def _by_name(rows: Sequence[Row[Kind]], guid_key: str, mark_key: str) -> tuple[list[list[Row[Kind]]], list[Problem]]:
    """Group the rows that name one member. A row with only a mark joins the rows that have that mark and a GlobalId."""
    names = {row: _Name(getattr(row.typed, guid_key) or "", getattr(row.typed, mark_key) or "") for row in rows}
    guids_of_mark: dict[str, set[str]] = defaultdict(set)
    for name in names.values():
        if name.guid and name.mark:
            guids_of_mark[name.mark].add(name.guid)
    spellings = {folded(mark): mark for mark in guids_of_mark}

    groups: dict[_Name, list[Row[Kind]]] = defaultdict(list)
    unnamed = []
    problems = []
    for row, name in names.items():
        if name.guid:
            groups[_Name(guid=name.guid)].append(row)
        elif name.mark in guids_of_mark:
            guids = guids_of_mark[name.mark]
            if len(guids) > 1:
                problems.append(Problem(row, guid_key, f"is missing, and {mark_key} names several. Give it."))
            groups[_Name(guid=min(guids))].append(row)
        elif name.mark:
            first_spelling = spellings.setdefault(folded(name.mark), name.mark)
            if first_spelling != name.mark:
                words = f"differs from {shown(first_spelling)} only in case or spaces. "
                problems.append(Problem(row, mark_key, f"{words}Spell them alike, or clearly apart."))
            groups[name].append(row)
        else:
            unnamed.append([row])
    return [*groups.values(), *unnamed], problems
