"""The table that `loads` writes. It carries all that was left out or corrected, so that this reaches the report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bsfgeom.inputs.forces.analysis import NOISE
from bsfgeom.inputs.forces.ends import Reaction, that_matter
from bsfgeom.inputs.forces.reactions import Reactions
from bsfgeom.inputs.keys.specs import JOINT_FORCES, all_keys
from bsfgeom.inputs.tables.combination_names import has_no_factor, is_unfactored
from bsfgeom.inputs.tables.diagrams import DIAGRAM
from bsfgeom.inputs.tables.headings import END_NOTE, FILE_NOTES
from bsfgeom.model.calculation import figure
from bsfgeom.model.text import counted, some

LONGEST_NAME = 120
_ALWAYS = ("id", "beam_mark", "beam_end", "load", "combination")


def _forces_that_matter(reaction: Reaction) -> dict[str, float]:
    return that_matter(reaction.other_forces, reaction.load or 0.0)


def row_of(reaction: Reaction) -> dict[str, object]:
    row: dict[str, object] = {"id": reaction.id, "beam_mark": reaction.beam, "beam_end": reaction.end}
    if reaction.uplift:
        row["combination"] = f"uplift of {reaction.uplift:.2f} kN under {reaction.combination}"[:LONGEST_NAME]
    elif reaction.load is not None:
        # With its factor, a design combination that is called "Live" is not refused later for its name.
        name = f"1.0*{reaction.combination}" if is_unfactored(reaction.combination) else reaction.combination
        row |= {"load": round(reaction.load, 2), "combination": name[:LONGEST_NAME]}
    if reaction.diagram:
        row[DIAGRAM] = str(reaction.diagram)
    row |= {key: round(force, 2) for key, force in _forces_that_matter(reaction).items()}
    if reaction.note:
        row[END_NOTE] = reaction.note
    return row


def _other_forces(ends: Sequence[Reaction]) -> Iterator[str]:
    """Yield which ends carry forces that a pin cannot take, and the greatest of those that are too small to matter."""
    small = []
    for key, words in JOINT_FORCES.items():
        unit = all_keys()[key].measure
        if carrying := [end.id for end in ends if key in _forces_that_matter(end)]:
            turned = " If a member's axes are turned, part of that is vertical load." if "shear" in key else ""
            yield (
                f"The analysis sends {words} through {counted(len(carrying), 'beam end')} ({some(carrying, 6)}). "
                f"A BSF joint cannot take it, so it goes with their rows as {key}.{turned}"
            )
        others = [(end.other_forces.get(key, 0.0), end.id) for end in ends if key not in _forces_that_matter(end)]
        force, where = max(others, default=(0.0, ""))
        if force > NOISE:
            small.append(f"{words} of {figure(force)} {unit} at {where}")
    if small:
        yield f"Forces that are small beside their load are left out. The greatest: {', '.join(small)}."


def notes_of(reactions: Reactions) -> list[str]:
    """Return the notes on the file as a whole."""
    notes = [*reactions.notes, *_other_forces(reactions.ends)]
    governing = dict.fromkeys(end.combination for end in reactions.ends if end.load is not None)
    if doubtful := [name for name in governing if is_unfactored(name) or has_no_factor(name)]:
        notes.append(f"Named like unfactored loads, but taken as design combinations: {some(doubtful, 20)}.")
    return notes


def table_of(ends: Sequence[Reaction], notes: Sequence[str]) -> tuple[list[dict[str, object]], list[str]]:
    """Return its rows and its columns.

    The notes on the whole file stand in the first and in the last row that has a load, so that they outlast the
    removal of other rows.
    """
    rows = [row_of(end) for end in ends]
    if notes:
        loaded = [row for row in rows if "load" in row] or rows
        loaded[0][FILE_NOTES] = loaded[-1][FILE_NOTES] = "\n".join(notes)
    used = [key for key in (DIAGRAM, *JOINT_FORCES, END_NOTE, FILE_NOTES) if any(key in row for row in rows)]
    return rows, [*_ALWAYS, *used]
