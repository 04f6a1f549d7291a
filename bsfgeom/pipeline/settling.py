"""What a failure means for the rest of its beam or node, and what would remedy it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import permutations

from bsfgeom.connections.cures import cured, with_cure
from bsfgeom.design import joint_forces
from bsfgeom.inputs.keys.specs import JOINT_FORCES, BsfSpec, Spec, all_keys
from bsfgeom.model.calculation import Condition, Setting, Step
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.pipeline.designing import MOST_CURES, Design, Designed, input_rule


def _relied_on(design: Design) -> Iterator[tuple[int, int, str]]:
    """Each row, a row without whose steel it does not hold, and why."""
    for meeting in design.meetings:
        for i, j in permutations(meeting.rows, 2):
            if j == meeting.rows[0] or "column" in design.rows[j].detail.at_fault:
                yield i, j, "The column is one design with that of"
    for pair in design.elements.beams:
        for i, j in permutations(pair):
            if design.rows[i].laid and design.laid(i).meets:
                yield i, j, "The beam's links are one row with those of"


def _tell_incomplete(design: Design, lacking: Mapping[tuple[int, str], int]) -> None:
    """Put a condition on each row whose beam or node has a connection that fails, or that has no row."""
    counts = Counter(lacking)
    for member, groups in (("beam", design.elements.beams), ("column", design.elements.nodes)):
        for group in groups:
            failing = sum(not design.rows[i].detail.ok for i in group)
            counts.update({(i, member): failing for i in group})
    for (i, member), count in counts.items():
        if count and design.rows[i].detail.ok:
            waits_for = "have a row and pass" if (i, member) in lacking else "pass"
            text = (
                f"Do not cast the {member} before its other connections {waits_for}, since their steel is part of it "
                "and may change this."
            )
            name = "node" if member == "column" else member
            design.amend(i, conditions=[Condition(f"{name} incomplete", text, Step("n", count, ""), member)])


def settle(design: Design, lacking: Mapping[tuple[int, str], int] = {}) -> None:
    """Fail the rows that rely on a failure, and tell those that only stand beside one.

    `lacking` counts the ends of a model that are not designed, by the row and the member that they belong with.
    """
    own = {i: row.detail for i, row in design.rows.items() if not row.detail.ok}
    relied = list(_relied_on(design))
    while lost := {i: (j, why) for i, j, why in relied if design.rows[i].detail.ok and not design.rows[j].detail.ok}:
        for i, (j, why) in lost.items():
            failed = design.rows[j].detail
            words = f"{why} {design.specs[j].id}, which fails: {failed.failures[0].reason}"
            design.amend(i, checks=[input_rule("whole element", words)])
    _tell_incomplete(design, lacking)
    if design.remedy:
        _cures(design, {i for i, detail in own.items() if detail.calculation.settings and detail.at_fault})
    _add_joint_forces(design)


def _add_joint_forces(design: Design) -> None:
    """They change no steel, so rows that differ only in them were designed once. Each row now gets its own."""
    for i, spec in enumerate(design.own):
        if isinstance(spec, BsfSpec) and (conditions := joint_forces.conditions(spec)):
            design.amend(i, conditions=conditions)
            row, given = design.rows[i], [key for key in JOINT_FORCES if getattr(spec, key)]
            was = row.detail.calculation
            settings = (*was.settings, *(Setting(k, getattr(spec, k), all_keys()[k].measure, True) for k in given))
            design.rows[i] = replace(row, detail=row.detail.recalculated(replace(was, settings=settings)))


def _cures(design: Design, failed: Collection[int]) -> None:
    at_nodes = {i for meeting in design.meetings for i in meeting.rows}
    grouped = {i for group in (*design.elements.beams, *design.elements.nodes) for i in group}
    tasks, kinds = [], dict[object, int]()
    for i in (i for i in sorted(failed) if i not in at_nodes):
        detail, how = design.rows[i].detail, (i not in grouped, bool(design.sites[i].obstacles))
        cause = (design.specs[i].design_key(), detail.reason, how)
        if kinds.setdefault(cause, len(kinds)) < MOST_CURES:
            tasks.append((i, cause, partial(_cure, design.specs[i], detail, *how)))
    distinct = {cause: task for _, cause, task in tasks if cause not in design.memory.remedies}
    design.memory.remedies.update(
        zip(distinct, design.workers.run("Seeking cures", list(distinct.values())), strict=True)
    )
    known: dict[object, Designed] = {}
    for i, cause, _ in tasks:
        row, remedy = design.rows[i], design.memory.remedies[cause]
        design.rows[i] = known.setdefault((row, remedy), replace(row, detail=cured(row.detail, remedy)))


def _cure(spec: Spec, failed: ConnectionDesign, alone: bool, hindered: bool) -> str:
    return with_cure(spec, failed, alone=alone, hindered=hindered).calculation.remedy
