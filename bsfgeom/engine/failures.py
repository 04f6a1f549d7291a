"""What one end's failure means for the other ends of its beam and of its node."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from bsfgeom.engine.results import Results, amended, boxes_of
from bsfgeom.model.calculation import Check, Condition, Findings, Step
from bsfgeom.structure.ends import End
from bsfgeom.structure.members import Structure


class _Reliance(NamedTuple):
    """An end that does not hold without the steel of another."""

    end: End
    on: End
    why: str


def fail_dependants(structure: Structure, results: Results) -> Results:
    """Fail each end that relies on one that fails, and then those that rely on it in turn."""
    reliances = list(_reliances(structure, results))
    while True:
        failures: dict[End, Findings] = {}
        for end, other, why in reliances:
            if results[end].ok and not results[other].ok:
                fault = f"{why} {other.id}, which fails: {results[other].design.failures[0].reason}"
                failures[end] = Findings([Check.refusal("whole_element", "whole element", fault)])
        if not failures:
            return results
        results = amended(results, failures)


def _reliances(structure: Structure, results: Results) -> Iterator[_Reliance]:
    for node in structure.shared_nodes:
        boxes = boxes_of(node, results)
        for end, other in permutations(boxes, 2):
            # The outputs list a node's links under its first box, so without that one no box has them.
            if other is boxes[0] or "column" in results[other].design.at_fault:
                yield _Reliance(end, other, "The column is one design with that of")
    for beam in structure.paired_beams:
        for end, other in permutations(beam.ends, 2):
            layout = results[end].layout
            if layout and layout.meets_other_end:
                yield _Reliance(end, other, "The beam's links are one row with those of")


def note_incomplete_members(structure: Structure, results: Results) -> Results:
    """Put a requirement on each end that passes, but one of whose members has a joint that fails or has no row."""
    open_joints = {end: Counter(end.joints_without_row) for end in structure.ends}
    groups = [("beam", beam.ends) for beam in structure.paired_beams]
    groups += [("column", column.ends) for column in structure.columns]
    for member, ends in groups:
        failing = [end for end in ends if not results[end].ok]
        for beside in ends:
            open_joints[beside][member] += len(failing)
    for beam in structure.beams:
        failing_boxes = sum(not results[box].ok for box in beam.carried)
        failing_ends = sum(not results[end].ok for end in beam.ends)
        for box in beam.carried:
            open_joints[box]["support"] += failing_boxes + failing_ends
        for own_end in beam.ends:
            open_joints[own_end]["beam"] += failing_boxes

    additions = {}
    for end, by_member in open_joints.items():
        conditions = [_incomplete(end, member, count) for member, count in by_member.items() if count]
        if conditions and results[end].ok:
            additions[end] = Findings(conditions=conditions)
    return amended(results, additions)


def _incomplete(end: End, member: str, open_joints: int) -> Condition:
    waits_for = "have a row and pass" if member in end.joints_without_row else "pass"
    text = (
        f"Do not cast the {member} before its other connections {waits_for}, since their steel is part of it "
        "and may change this."
    )
    place = "node" if member == "column" else member
    count = Step("n", open_joints, "")
    return Condition(f"{place} incomplete", text, count, member, id=f"{place}_incomplete", reader="factory")
