"""Build the structure that a job's rows describe."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bsfgeom.inputs.keys.specs import BeamBeam, BeamColumn, BsfSpec, Spec, WallJoint
from bsfgeom.inputs.members.beams import BeamRows
from bsfgeom.inputs.members.columns import ColumnRows
from bsfgeom.inputs.members.grouping import Grouping, group_rows
from bsfgeom.inputs.members.rows import Row
from bsfgeom.model.calculation import Check
from bsfgeom.model.job import OnElements
from bsfgeom.structure.ends import BeamEnd, End, WallEdge
from bsfgeom.structure.forces import beside
from bsfgeom.structure.in_column import set_in_column
from bsfgeom.structure.members import Beam, Column, Node, Structure, Wall


def structure_from_rows(rows: Sequence[Spec]) -> Structure:
    """Return the structure of a job that has no model."""
    return structure_from_ends([end_of(row) for row in rows])


def end_of(row: Spec) -> End:
    """Return the end that one row describes, as far as the row itself tells."""
    if isinstance(row, WallJoint):
        return WallEdge(row)
    assert isinstance(row, BsfSpec)
    support = row.support_guid
    face = None
    if isinstance(row, BeamColumn):
        support = row.column_mark or row.support_guid
        face = row.column_face
    beam = row.beam_mark or row.beam_guid
    return BeamEnd(row, OnElements(beam or "", row.beam_end or "", support or "", face, row.beam_top_level))


def structure_from_ends(loose_ends: Sequence[End]) -> Structure:
    """Gather ends into their members. Each takes over what only the other rows of its member give."""
    by_id = sorted(loose_ends, key=lambda end: end.id)
    grouping = group_rows([end.row for end in by_id])
    rows = _with_other_loads(grouping)
    contradictions = _contradictions(grouping)
    ends: dict[Row[Spec], End] = {}
    for row, end in zip(grouping.rows, by_id, strict=True):
        ends[row] = replace(end, row=rows[row], fault=end.fault or contradictions.get(row))
    beam_ends = {row: end for row, end in ends.items() if isinstance(end, BeamEnd)}
    for column in grouping.columns:
        beam_ends |= set_in_column(column, beam_ends)
    ends.update(beam_ends)
    gathered = dict(zip(by_id, ends.values(), strict=True))
    return Structure(
        as_listed=tuple(gathered[end] for end in loose_ends),
        beams=_beams(grouping.beams, beam_ends),
        columns=tuple(_column(column, beam_ends) for column in grouping.columns),
        walls=tuple(wall for end in ends.values() if isinstance(end, WallEdge) for wall in _walls(end)),
    )


def _with_other_loads(grouping: Grouping) -> dict[Row[Spec], Spec]:
    """Return the completed rows, in which the lighter end of a beam knows the heavier end's load."""
    rows = dict(grouping.completed)
    for beam in grouping.beams:
        if beam.paired:
            first, second = (rows[end] for end in beam.ends)
            assert isinstance(first, BsfSpec) and isinstance(second, BsfSpec)
            rows[beam.ends[0]] = beside(first, second)
            rows[beam.ends[1]] = beside(second, first)
    return rows


def _contradictions(grouping: Grouping) -> dict[Row[Spec], Check]:
    """Return the first contradiction of each row. One that the user typed has been refused as bad input already."""
    found: dict[Row[Spec], Check] = {}
    for problem in grouping.problems:
        if problem.row not in found:
            fault = f"{problem.key} {problem.words}"
            found[problem.row] = Check.refusal("agrees_with_its_element", "agrees with its element", fault)
    return found


def _beams(groups: Sequence[BeamRows], ends: Mapping[Row[Spec], BeamEnd]) -> tuple[Beam, ...]:
    carried: dict[str, list[BeamEnd]] = defaultdict(list)  # by the GlobalId of the beam that carries them
    for end in ends.values():
        if isinstance(end.row, BeamBeam) and end.row.support_guid:
            carried[end.row.support_guid].append(end)
    beams = []
    for group in groups:
        its_ends = tuple(ends[row] for row in group.ends)
        in_it = carried.pop(its_ends[0].row.beam_guid or "", [])
        beams.append(Beam(its_ends[0].names.beam, its_ends, group.paired, tuple(in_it)))
    only_carrying = [Beam(guid, ends=(), carried=tuple(in_it)) for guid, in_it in carried.items()]
    return (*beams, *only_carrying)


def _column(group: ColumnRows, ends: Mapping[Row[Spec], BeamEnd]) -> Column:
    nodes = tuple(Node(tuple(ends[row] for row in node)) for node in group.nodes)
    return Column(nodes[0].ends[0].names.support, nodes)


def _walls(edge: WallEdge) -> tuple[Wall, Wall]:
    wall = Wall(edge.row.wall_thickness, edge.row.joint_length, (edge,))
    return wall, replace(wall)
