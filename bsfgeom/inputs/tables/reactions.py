"""Give a job's rows their loads from a table of reactions."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.keys.key import folded, plain, squeezed
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import JOINT_FORCES, WallJoint, all_keys
from bsfgeom.inputs.tables.headings import heading
from bsfgeom.model.text import counted


def _names(entry: Entry) -> list[tuple[str, ...]]:
    """By which it finds its partner, the surer first. Case and spaces do not count."""
    keys = (each for each in (("id",), ("beam_mark", "beam_end")) if entry.values.keys() >= set(each))
    return [tuple(folded(plain(entry.values[key])) for key in each) for each in keys]


def _called(entries: list[Entry]) -> str:
    return ", ".join(shown(plain(entry.values.get("id", entry.place))) for entry in entries)


def _differ(row: Entry, reaction: Entry, key: str) -> bool:
    return len({squeezed(entry.values[key]) for entry in (row, reaction) if key in entry.values}) > 1


def _greater(key: str, typed: object, joined: object) -> object:
    """A joint force that the user has typed is never lowered. One that cannot be read is kept, to be refused."""
    read = all_keys()[key].read
    try:
        return max(typed, joined, key=read)
    except ValueError:
        return typed if isinstance(joined, float) and joined >= 0 else joined


def _loaded(row: Entry, reaction: Entry, raw: Raw) -> Entry:
    if _differ(row, reaction, "beam_end"):
        raw.problems.append(f"{row.at('beam_end')}: is not that of the same id in {reaction.place}. Mend one of them.")
    if "load" not in reaction.values.keys() | reaction.unreadable:
        why = f" ({plain(reaction.values['combination'])})" if "combination" in reaction.values else ""
        note = reaction.note or "An end with uplift needs another kind of connection."
        raw.problems.append(
            f"{row.place}: {_called([row])} has no load in {reaction.place}{why}. {note} Mend that, or remove its row."
        )
    own = {key: value for key, value in row.values.items() if key not in ("load", "combination")}
    taken = {key: reaction.values[key] for key in ("load", "combination", *JOINT_FORCES) if key in reaction.values}
    for key in taken.keys() & own.keys() & JOINT_FORCES.keys():
        taken[key] = _greater(key, own[key], taken[key])
    places = {key: f"{key} from {reaction.place}" for key in ("load", *taken)}
    unreadable = row.unreadable | ({"load"} - taken.keys()) | (reaction.unreadable & {"load"})
    return replace(
        row,
        values=own | taken,
        columns={**row.columns, **places},
        unreadable=unreadable,
        note=reaction.note,
        joined=True,
    )


def join(raw: Raw, name: str, reactions: Raw, *, partly: bool) -> None:
    """`name` is that of the reactions' file."""
    if {"v2", "vz"} & {squeezed(heading(r.heading).words) for r in reactions.readings if not r.key}:
        raise InputError(
            f"{name}: this looks like an analysis program's table of forces. Run 'bsfgeom loads' on it first."
        )
    if not any("load" in entry.values.keys() | entry.columns.keys() for entry in reactions.connections):
        raise InputError(
            *reactions.problems, f"{name}: it has no loads. Give it the columns id and load.", *reactions.advice
        )
    raw.problems += reactions.problems
    raw.warnings += reactions.warnings
    known: dict[tuple[str, ...], Entry] = {}
    for reaction in reactions.connections:
        if first := next(
            (known[key] for key in _names(reaction) if known.setdefault(key, reaction) is not reaction), None
        ):
            raw.problems.append(
                f"{reaction.place}: it is the same beam end as {first.place}. Add a column 'combination' if both hold."
            )
    defaults = {key: value for entry in raw.defaults for key, value in entry.values.items()}
    used, alone = set[int](), list[Entry]()
    for i, row in enumerate(raw.connections):
        if partner := next((known[key] for key in _names(row) if key in known), None):
            raw.connections[i] = _loaded(row, partner, raw)
            used.add(id(partner))
        elif squeezed((defaults | row.values).get("kind", "")) != squeezed(WallJoint.kind):
            alone.append(row)
            raw.connections[i] = replace(row, unreadable=row.unreadable | ({"load"} - (defaults | row.values).keys()))
    unloaded = [row for row in alone if "load" not in defaults | row.values]
    told = []
    if keeping := [row for row in alone if "load" in defaults | row.values]:
        told.append(
            f"{name}: no reaction for {counted(len(keeping), 'row')}, whose own load is kept: {_called(keeping)}."
        )
    if unused := [reaction for reaction in reactions.connections if id(reaction) not in used]:
        told.append(f"{name}: no row for {counted(len(unused), 'reaction')}: {_called(unused)}.")
    if partly and unloaded:
        told.append(f"{name}: no reaction for {counted(len(unloaded), 'row')}: {_called(unloaded)}.")
    if ((unloaded and not partly) or not used) and not reactions.problems:
        lacking = unloaded or alone
        remedy = "Mend those, or give each such row a load." if used else "Not one row matches: mend those."
        raw.problems.append(
            f"{name}: no reaction for {counted(len(lacking), 'row')}: {_called(lacking)}. Rows are matched by id, or "
            f"else by beam_mark and beam_end. {remedy}"
        )
        raw.problems += told[-1:] * bool(unused)
    raw.warnings += told
