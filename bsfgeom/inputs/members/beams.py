"""Make the rows of one beam's two ends agree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bsfgeom.inputs.keys.groups import PRESTRESS
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import ROUNDED_SHEAR, BsfSpec
from bsfgeom.inputs.members.rows import Agreement, Cell, Problem, Row, agree_on, agree_on_quantity, differ

SUPPORTS_WIDTH = 1000  # mm by which a span from centre to centre may exceed that between the knives
_SECTION = ("beam_width", "beam_height", "ledges", "ledge_width", "ledge_height")
_OWN_STEEL = ("main_bars", "top_bars", "link_diameter")
_STRANDS = tuple(name for name, key in keys_of(BsfSpec).items() if key.group == PRESTRESS)
_LOADING = ("span", "midspan", "ledge_restraint")
_SHARED_KEYS = (*_SECTION, *_LOADING, "concrete", "cover", "steel_grade", *_OWN_STEEL, *_STRANDS)
_RELATION = "the same beam's other end"
_LEDGES_HINT = " Left and right are seen from each end's own support."


@dataclass(frozen=True)
class BeamRows:
    """The rows of one beam: one for each end that is ours."""

    ends: Sequence[Row[BsfSpec]]
    paired: bool = False  # its two ends have one section, and so share their long bars


def beams_of(rows: Sequence[Row[BsfSpec]]) -> tuple[list[BeamRows], Agreement]:
    """Compare rows that name the same beam. Rows that cannot be its two ends stay beams of their own."""
    if len(rows) == 1:
        return [BeamRows(rows)], Agreement()
    first, second = rows[:2]
    measured = bool(first.typed.beam_guid)
    if problem := _one_row_too_many(rows):
        apart = [BeamRows([row]) for row in rows]
        if measured:
            return apart, Agreement()  # the model tells which row is one too many
        return apart, Agreement(problems=[problem])
    if measured and _sections_differ(first, second):
        return [BeamRows(rows)], Agreement()  # a modelled beam may change its section along the span
    return [BeamRows(rows, paired=True)], _agreement(first, second)


def _one_row_too_many(rows: Sequence[Row[BsfSpec]]) -> Problem | None:
    first = rows[0].typed
    second = rows[1].typed
    if len(rows) > 2:
        words = (
            f"is on a third row, after {shown(first.id)} and {shown(second.id)}, and a beam has two ends. "
            "Give each beam a mark of its own, and use quantity for beams that are alike."
        )
        return Problem(rows[2], "beam_mark", words)
    if first.beam_end is not None and first.beam_end == second.beam_end:
        words = f"is {first.beam_end} for {shown(first.id)} too, which has the same beam_mark. Give start and end."
        return Problem(rows[1], "beam_end", words)
    return None


def _cells(first: Row[BsfSpec], second: Row[BsfSpec], key: str) -> tuple[Cell, Cell]:
    return Cell(first, key), Cell(second, key, from_far_end=True)


def _sections_differ(first: Row[BsfSpec], second: Row[BsfSpec]) -> bool:
    for key in _SECTION:
        near, far = _cells(first, second, key)
        if near.is_given and far.is_given and differ(near.value, far.value):
            return True
    return False


def _diagram_for_both(first: Row[BsfSpec], second: Row[BsfSpec]) -> Agreement:
    """Let an end with no shear diagram take the other's. Two that are given may differ, as their combinations may."""
    for giver, taker in ((first, second), (second, first)):
        diagram = giver.typed.shear_diagram
        if diagram and not taker.typed.shear_diagram and diagram.from_far_end.reaction > 0:
            return Agreement([(taker, "shear_diagram", diagram.from_far_end)])
    return Agreement()


def _between_diagrams(first: Row[BsfSpec], second: Row[BsfSpec]) -> Agreement:
    """Where both ends have a diagram, those have to be of one beam, and neither may overload the other end."""
    problems = []
    for row, other in ((first, second), (second, first)):
        diagram = row.typed.shear_diagram
        others = other.typed.shear_diagram
        if not diagram or not others:
            continue
        other_end = f"{shown(other.typed.id)}, {_RELATION}"
        far_reaction = diagram.from_far_end.reaction
        if diagram.span < others.span - SUPPORTS_WIDTH:
            words = (
                f"ends at {diagram.span:g} mm, but that of {other_end}, ends at {others.span:g}. Give the whole span."
            )
            problems.append(Problem(row, "shear_diagram", words))
        elif far_reaction > other.typed.load + ROUNDED_SHEAR:
            words = (
                f"puts {far_reaction:g} kN on {other_end}, whose load is {other.typed.load:g} kN. Give that end the "
                "greatest load of all the combinations."
            )
            problems.append(Problem(row, "shear_diagram", words))
    return Agreement(problems=problems)


def _agreement(first: Row[BsfSpec], second: Row[BsfSpec]) -> Agreement:
    agreement = Agreement()
    for key in _SHARED_KEYS:
        hint = _LEDGES_HINT if key == "ledges" else ""
        agreement += agree_on(_cells(first, second, key), _RELATION, hint)
    agreement += _diagram_for_both(first, second) + _between_diagrams(first, second)
    agreement += agree_on_quantity((first, second), _RELATION)

    # Keys that come from the two rows have to suit each other too. Each conflict is told once.
    conflicts: dict[str, Problem] = {}
    for row in (first, second):
        if taken := agreement.taken_by(row):
            for key, words in row.typed.changed(taken).conflicts():
                conflicts[key] = Problem(row, key, f"with the keys of the other end, it {words}")
    return agreement + Agreement(problems=list(conflicts.values()))
