"""Weigh the cases that were left out against the loads that were chosen."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from bsfgeom.errors import InputError
from bsfgeom.inputs.forces.analysis import LEAST_LOAD, NOISE, Analysis, Standing
from bsfgeom.inputs.forces.combinations import Choice
from bsfgeom.inputs.forces.ends import END_NAMES, Reaction, other_forces, that_matter
from bsfgeom.inputs.forces.pins import Span
from bsfgeom.inputs.forces.supports import AtSupport
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import JOINT_FORCES, all_keys
from bsfgeom.model.calculation import figure
from bsfgeom.model.text import counted

Compared = Sequence[tuple[Reaction, float, AtSupport]]  # each loaded end, its load, and its forces under one case


def _compared(case: str, analysis: Analysis, spans: Mapping[str, Span], ends: Sequence[Reaction]) -> Compared:
    found = []
    for end in ends:
        forces = spans[end.beam].supports.under(case, either_way=analysis.cases[case].either_way)
        if forces and end.load is not None:
            found.append((end, end.load, forces[END_NAMES.index(end.end)]))
    return found


def _where_it_governs(standing: Standing, compared: Compared) -> Iterator[str]:
    for end, load, forces in compared:
        reaction = forces.reaction
        if reaction.high > max(load + NOISE, LEAST_LOAD):
            yield f"gives {shown(end.id)} {figure(reaction.high)} kN, in place of {figure(load)} kN"
        elif reaction.low < -LEAST_LOAD and standing is not Standing.LOAD_CASE:  # wind by itself lifts many an end
            yield f"lifts {shown(end.id)} by {figure(-reaction.low)} kN"


def _greater_joint_forces(compared: Compared) -> list[str]:
    """Return words for the greatest of each force that matters, and that exceeds the one that goes with its row."""
    greatest: dict[str, tuple[float, str]] = {}
    for end, load, forces in compared:
        for key, force in that_matter(other_forces([forces]), load).items():
            if force > end.other_forces[key] + NOISE:
                greatest[key] = max(greatest.get(key, (0.0, "")), (force, end.id))
    return [
        f"{JOINT_FORCES[key]} of {figure(force)} {all_keys()[key].measure} at {where}"
        for key, (force, where) in greatest.items()
    ]


def _question(case: str, standing: Standing, governs: str) -> str:
    take = f'To design for it, add --take "{case}".'
    if standing.is_load_case:
        take = f'Give its combinations with --combine, or add --take "{case}" if it holds its factors already.'
    why = "not in --combine" if standing is Standing.DESIGN else standing.value
    return (
        f"{shown(case)} is left out, since it is {why}, but {governs} {take} "
        f'To go on without it, add --leave-out "{case}".'
    )


def weigh_left_out(
    analysis: Analysis, choice: Choice, spans: Mapping[str, Span], ends: Sequence[Reaction]
) -> list[str]:
    """Raise InputError where a case that was left out would govern. Return notes on what needs no question."""
    notes, questions = [], []
    for case in choice.left_out:
        standing, compared = analysis.cases[case].standing, _compared(case, analysis, spans, ends)
        if places := list(_where_it_governs(standing, compared)):
            governs = f"would govern at {counted(len(places), 'beam end')}: it {places[0]}."
            if case in choice.waived or standing is Standing.SERVICEABILITY:
                notes.append(f"{analysis.name}: {shown(case)} is left out, but {governs}")
            else:
                questions.append(f"{analysis.name}: {_question(case, standing, governs)}")
        if standing is not Standing.SERVICEABILITY and (forces := _greater_joint_forces(compared)):
            notes.append(
                f"{analysis.name}: {shown(case)} is left out, but has {', '.join(forces)}. "
                "No row carries that, and a BSF joint cannot take it."
            )
    if questions:
        raise InputError(*questions)
    return notes
