"""Give a job's rows their loads from a table of reactions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.keys.key import folded, plain, squeezed
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import JOINT_FORCES, WallJoint, all_keys
from bsfgeom.inputs.tables.beam_ends import OWN_TO_A_ROW
from bsfgeom.inputs.tables.diagrams import DIAGRAM, stale_diagram
from bsfgeom.inputs.tables.headings import heading
from bsfgeom.model.text import counted

_Name = tuple[str, ...]  # a beam end's id, or its beam's mark and its end
_ANALYSIS_SHEARS = {"v2", "vz"}  # headings


@dataclass
class _Unmatched:
    """The rows and the reactions that found no partner."""

    with_own_load: list[Entry] = field(default_factory=list)
    without_load: list[Entry] = field(default_factory=list)
    reactions: list[Entry] = field(default_factory=list)


def join(raw: Raw, name: str, reactions: Raw, *, partly: bool) -> None:
    """Give the connections in `raw` the loads in `reactions`, which were read from the file called `name`.

    With `partly`, a row that is left without a load is no problem.
    """
    _refuse_other_tables(name, reactions)
    raw.problems += reactions.problems
    raw.warnings += reactions.warnings
    index_by_name = _index_by_name(reactions.connections, raw.problems)
    defaults: dict[str, object] = {}
    for entry in raw.defaults:
        defaults |= entry.values

    rows = []
    used = set()
    unmatched = _Unmatched()
    for row in raw.connections:
        values = defaults | row.values
        partner = _partner_of(row, index_by_name)
        if partner is not None:
            reaction = reactions.connections[partner]
            raw.problems += _problems_between(row, reaction)
            stale = stale_diagram(row, defaults, reaction)
            raw.problems += stale
            rows.append(_loaded(row, reaction, diagram_is_refused=bool(stale)))
            used.add(partner)
        elif squeezed(values.get("kind", "")) == squeezed(WallJoint.kind):  # it takes no reaction
            rows.append(row)
        elif "load" in values:
            unmatched.with_own_load.append(row)
            rows.append(row)
        else:
            unmatched.without_load.append(row)
            rows.append(replace(row, unreadable=row.unreadable | {"load"}))
    raw.connections = rows
    unmatched.reactions = [reaction for index, reaction in enumerate(reactions.connections) if index not in used]

    warnings = _warnings(name, unmatched, partly=partly)
    raw.warnings += warnings
    lacks_loads = bool(unmatched.without_load) and not partly
    if (lacks_loads or not used) and not reactions.problems:
        raw.problems.append(_no_reaction(name, unmatched, any_matched=bool(used)))
        if unmatched.reactions:
            raw.problems.append(warnings[-1])


def _refuse_other_tables(name: str, reactions: Raw) -> None:
    """Raise InputError unless the file is a table of reactions."""
    unread = {squeezed(heading(reading.heading).words) for reading in reactions.readings if not reading.key}
    if unread & _ANALYSIS_SHEARS:
        raise InputError(
            f"{name}: this looks like an analysis program's table of forces. Run 'bsfgeom loads' on it first."
        )
    if not any("load" in entry.values or "load" in entry.columns for entry in reactions.connections):
        raise InputError(
            *reactions.problems, f"{name}: it has no loads. Give it the columns id and load.", *reactions.advice
        )


def _names(entry: Entry) -> list[_Name]:
    """Return the names by which a beam end finds its partner, the surer first. Case and spaces do not count."""
    names = []
    for keys in (("id",), ("beam_mark", "beam_end")):
        if all(key in entry.values for key in keys):
            names.append(tuple(folded(plain(entry.values[key])) for key in keys))
    return names


def _index_by_name(reactions: Sequence[Entry], problems: list[str]) -> dict[_Name, int]:
    """Return the index of the first reaction with each name. A second one is added to `problems`."""
    indices: dict[_Name, int] = {}
    for index, reaction in enumerate(reactions):
        for name in _names(reaction):
            if name in indices:
                first = reactions[indices[name]]
                problems.append(
                    f"{reaction.place}: it is the same beam end as {first.place}. "
                    "Add a column 'combination' if both hold."
                )
                break
            indices[name] = index
    return indices


def _partner_of(row: Entry, index_by_name: Mapping[_Name, int]) -> int | None:
    for name in _names(row):
        if name in index_by_name:
            return index_by_name[name]
    return None


def _problems_between(row: Entry, reaction: Entry) -> list[str]:
    problems = []
    ends = {squeezed(entry.values["beam_end"]) for entry in (row, reaction) if "beam_end" in entry.values}
    if len(ends) > 1:
        problems.append(f"{row.at('beam_end')}: is not that of the same id in {reaction.place}. Mend one of them.")
    if reaction.lacks("load"):
        why = f" ({plain(reaction.values['combination'])})" if "combination" in reaction.values else ""
        note = reaction.note or "An end with uplift needs another kind of connection."
        problems.append(
            f"{row.place}: {_called([row])} has no load in {reaction.place}{why}. {note} Mend that, or remove its row."
        )
    return problems


def _loaded(row: Entry, reaction: Entry, *, diagram_is_refused: bool) -> Entry:
    """Return the row with the reaction's forces in place of its own."""
    own = {key: value for key, value in row.values.items() if key not in ("load", "combination")}
    taken = {key: reaction.values[key] for key in OWN_TO_A_ROW if key in reaction.values}
    for key in JOINT_FORCES:
        if key in own and key in taken:
            taken[key] = _greater(key, own[key], taken[key])
    places = {key: f"{key} from {reaction.place}" for key in ("load", *taken)}
    unreadable = row.unreadable
    if "load" not in taken or "load" in reaction.unreadable:
        unreadable |= {"load"}
    if diagram_is_refused:
        unreadable |= {DIAGRAM}
    return replace(
        row,
        values=own | taken,
        columns={**row.columns, **places},
        unreadable=unreadable,
        note=reaction.note,
        joined=True,
    )


def _greater(key: str, typed: object, joined: object) -> object:
    """Return the greater joint force: one that the user has typed is never lowered.

    One that cannot be read is returned instead, to be refused.
    """
    try:
        return max(typed, joined, key=all_keys()[key].read)
    except ValueError:
        joined_is_sound = isinstance(joined, float) and joined >= 0
        return typed if joined_is_sound else joined


def _warnings(name: str, unmatched: _Unmatched, *, partly: bool) -> list[str]:
    warnings = []
    if rows := unmatched.with_own_load:
        warnings.append(
            f"{name}: no reaction for {counted(len(rows), 'row')}, whose own load is kept: {_called(rows)}."
        )
    if reactions := unmatched.reactions:
        warnings.append(f"{name}: no row for {counted(len(reactions), 'reaction')}: {_called(reactions)}.")
    if partly and (rows := unmatched.without_load):
        warnings.append(f"{name}: no reaction for {counted(len(rows), 'row')}: {_called(rows)}.")
    return warnings


def _no_reaction(name: str, unmatched: _Unmatched, *, any_matched: bool) -> str:
    rows = unmatched.without_load or unmatched.with_own_load
    remedy = "Mend those, or give each such row a load." if any_matched else "Not one row matches: mend those."
    return (
        f"{name}: no reaction for {counted(len(rows), 'row')}: {_called(rows)}. Rows are matched by id, or "
        f"else by beam_mark and beam_end. {remedy}"
    )


def _called(entries: Sequence[Entry]) -> str:
    return ", ".join(shown(plain(entry.values.get("id", entry.place))) for entry in entries)
