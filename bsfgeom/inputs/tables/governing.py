"""Give each beam end of a table one downward load: that of its governing combination."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.keys.key import plain
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import JOINT_FORCES
from bsfgeom.inputs.tables.beam_ends import OWN_TO_A_ROW
from bsfgeom.inputs.tables.combination_names import is_unfactored
from bsfgeom.inputs.tables.diagrams import with_covering_diagram
from bsfgeom.model.text import counted, some


def _load(entry: Entry) -> float:
    """Return the row's load, or 0 where it has none."""
    load = entry.values.get("load")
    return load if isinstance(load, float) else 0.0


def downward(name: str, entries: Sequence[Entry], raw: Raw) -> list[Entry]:
    """Return the rows of one file with downward loads positive. Loads may all be negative, but not of both signs."""
    negative = [entry for entry in entries if _load(entry) < 0]
    positive = [entry for entry in entries if _load(entry) > 0]
    if not negative:
        return list(entries)
    if not positive:
        raw.warnings.append(f"{name}: every load is negative, so negative is read as downward.")
        return [_with_other_sign(entry) for entry in entries]

    fewer, more = sorted((negative, positive), key=len)
    for entry in fewer:
        raw.problems.append(
            f"{entry.at('load')}: {_load(entry):g} kN has the other sign than the {counted(len(more), 'other load')}. "
            "That may be uplift, which a BSF unit is not rated for. Give such an end another connection and remove its "
            "rows, or mend the sign."
        )
    return [replace(entry, unreadable=entry.unreadable | {"load"}) for entry in entries]


def _with_other_sign(entry: Entry) -> Entry:
    if not _load(entry):
        return entry
    return replace(entry, values=entry.values | {"load": -_load(entry)})


def governing(name: str, entries: Sequence[Entry], raw: Raw) -> list[Entry]:
    """Return one row, with the greatest load, for all the rows that have one id and name their combinations."""
    connections = []
    for rows in _by_connection(entries):
        raw.problems += _disagreements(rows)
        connections.append(with_covering_diagram(_envelope(rows), rows, raw.problems))

    for entry in connections:
        combination = entry.values.get("combination", "")
        if "load" in entry.values and is_unfactored(combination):
            raw.problems.append(
                f"{entry.at('combination')}: {shown(combination)} gives the greatest load, and is named like an "
                "unfactored one. Give the loads of the ultimate limit state."
            )
    if len(connections) < len(entries):
        combinations = [plain(entry.values["combination"]) for entry in entries if "combination" in entry.values]
        distinct = list(dict.fromkeys(combinations))
        raw.warnings.append(
            f"{name}: {len(entries)} rows are {counted(len(connections), 'connection')}, each under the worst of its "
            f"combinations ({some(distinct, 6)})."
        )
    return connections


def _by_connection(entries: Sequence[Entry]) -> list[list[Entry]]:
    """Group the rows by id. A row that lacks an id or a combination stands alone, under its index."""
    groups: dict[str | int, list[Entry]] = defaultdict(list)
    for index, entry in enumerate(entries):
        if "id" in entry.values and "combination" in entry.values:
            groups[plain(entry.values["id"])].append(entry)
        else:
            groups[index].append(entry)
    return list(groups.values())


def _first_to_give(rows: Sequence[Entry]) -> dict[str, Entry]:
    """Return the first row that has each key, of the keys that hold for all of one connection's combinations."""
    first: dict[str, Entry] = {}
    for entry in rows:
        for key in entry.values:
            if key not in OWN_TO_A_ROW and key not in first:
                first[key] = entry
    return first


def _disagreements(rows: Sequence[Entry]) -> list[str]:
    """Return what stops the rows from being the combinations of one connection."""
    first_to_give = _first_to_give(rows)
    greatest_load = max(_load(entry) for entry in rows)
    by_combination: dict[str, Entry] = {}
    problems = []
    for entry in rows:
        combination = plain(entry.values.get("combination"))
        if twin := by_combination.get(combination):
            problems.append(
                f"{entry.at('id')}: it has the id and the combination of {twin.place}. Remove the row if it is the "
                "same connection, and give it a mark of its own if it is another, such as on another floor."
            )
        else:
            by_combination[combination] = entry

        for key, value in entry.values.items():
            if key in OWN_TO_A_ROW:
                continue
            first = first_to_give[key]
            here = plain(value)
            there = plain(first.values[key])
            if here.casefold() != there.casefold():
                problems.append(
                    f"{entry.at(key)}: is {shown(here)}, but {shown(there)} in {first.place}, "
                    "which is the same connection. Only the load may differ between its combinations."
                )
        if greatest_load and entry.lacks("load"):
            problems.append(f"{entry.at('load')}: is empty, so the worst combination is not known. Give it.")
    return problems


def _envelope(rows: Sequence[Entry]) -> Entry:
    """Return the row with the greatest load, with the keys that only the others give, and the worst joint forces."""
    worst = max(rows, key=_load)
    shared = {key: entry.values[key] for key, entry in _first_to_give(rows).items()}
    unreadable: frozenset[str] = frozenset()
    for entry in rows:
        unreadable |= entry.unreadable
    return replace(worst, values=shared | worst.values | _greatest_joint_forces(rows), unreadable=unreadable)


def _greatest_joint_forces(rows: Sequence[Entry]) -> dict[str, object]:
    """Return the greatest of each among one end's combinations, whichever of them gives the greatest load."""
    greatest: dict[str, object] = {}
    for key in JOINT_FORCES:
        cells = [entry.values.get(key) for entry in rows]
        if forces := [cell for cell in cells if isinstance(cell, float)]:
            # A negative one is passed on, to be refused: its sign may mean either way.
            greatest[key] = min(forces) if min(forces) < 0 else max(forces)
    return greatest
