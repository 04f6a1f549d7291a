"""From a table's rows to one row for each beam end: marks with their ends, signs, and combinations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.keys.key import plain, squeezed
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import JOINT_FORCES
from bsfgeom.inputs.tables.combination_names import is_unfactored
from bsfgeom.inputs.tables.headings import END
from bsfgeom.model.text import counted, some

LETTERS = {"start": "A", "end": "B"}
_PAIRS = (("start", "end"), ("a", "b"), ("1", "2"), ("i", "j"))
_OWN_TO_A_ROW = ("load", "combination", *JOINT_FORCES)
_OWN_TO_AN_END = ("column_offset", "column_mark", "column_face", "support_rise", "support_guid", "cut_back")


def _handed_down(above: Entry, entry: Entry) -> dict[str, object]:
    values = {key: value for key, value in above.values.items() if key not in (*_OWN_TO_A_ROW, *entry.defaulted)}
    if all(plain(entry.values[key]) == plain(values.get(key)) for key in (END, "beam_end") if key in entry.values):
        return values
    if "ledges" in values:  # they are seen from each end's own support
        values["ledges"] = {"left": "right", "right": "left"}.get(squeezed(values["ledges"]), values["ledges"])
    return {key: value for key, value in values.items() if key not in _OWN_TO_AN_END}


def _continued(entries: Sequence[Entry], name: str, raw: Raw) -> list[Entry]:
    """A row with no mark goes on with the one above: with its beam, and with its end unless it names another."""
    found, count = list[Entry](), 0
    for entry in entries:
        goes_on = name not in entry.values.keys() | entry.unreadable and entry.values.keys() & {END, "combination"}
        if goes_on and found and not entry.headed:
            above = _handed_down(found[-1], entry)
            entry, count = replace(entry, values=above | entry.values), count + 1
        found.append(entry)
    if count:
        raw.warnings.append(
            f"{entries[0].table}: in {counted(count, 'row')} with no mark, empty cells are read as in the row above."
        )
    return found


def with_ids(entries: Sequence[Entry], raw: Raw, *, exact: bool) -> list[Entry]:
    """Of one table. Where a mark and an end make up the id. An `exact` id is taken so only where it is repeated."""
    columns = entries[0].columns if entries else {}
    name = "id" if "id" in columns else "beam_mark"
    end = END if END in columns else "beam_end"
    entries = _continued(entries, name, raw) if name in columns else entries
    if not {name, end} <= columns.keys():
        return [replace(e, values={k: v for k, v in e.values.items() if k != END}) for e in entries]
    pairs = [(plain(e.values.get(name, "")), plain(e.values.get(end, ""))) for e in entries]
    repeated = len(set(pairs)) > len({mark for mark, _ in pairs})
    letters = {word: LETTERS.get(word.casefold(), word) for _, word in pairs if word}
    joins = repeated or name != "id" or not (exact or all(mark.endswith(letters.get(w, "")) for mark, w in pairs))
    words = {word.casefold() for word in letters}
    sides = next((dict(zip(pair, LETTERS, strict=True)) for pair in _PAIRS if words <= set(pair)), {})
    found = []
    for entry, (mark, word) in zip(entries, pairs, strict=True):
        values = {key: value for key, value in entry.values.items() if key != END}
        if joins and mark and word:
            values["id"] = f"{mark}-{letters[word]}"
        if "beam_mark" in values and word.casefold() in sides:
            values.setdefault("beam_end", sides[word.casefold()])
        found.append(replace(entry, values=values))
    if joins and found:
        apart = ' The ends are designed apart. For one beam, read that column as "beam_mark" under [columns].'
        raw.warnings.append(
            f"{found[0].table}: each id is made of {columns[name]} and {columns[end]}, such as "
            f"{shown(found[0].values.get('id', ''))}.{apart * ('beam_mark' not in columns)}"
        )
    return found


def _load(entry: Entry) -> float:
    return load if isinstance(load := entry.values.get("load"), float) else 0.0


def downward(name: str, entries: Sequence[Entry], raw: Raw) -> list[Entry]:
    """Of one file. Its loads may all be negative."""
    below, above = [e for e in entries if _load(e) < 0], [e for e in entries if _load(e) > 0]
    if not below:
        return list(entries)
    if not above:
        raw.warnings.append(f"{name}: every load is negative, so negative is read as downward.")
        return [replace(e, values=e.values | {"load": -_load(e)}) if _load(e) else e for e in entries]
    odd, usual = sorted((below, above), key=len)
    raw.problems += [
        f"{entry.at('load')}: {_load(entry):g} kN has the other sign than the {counted(len(usual), 'other load')}. "
        "That may be uplift, which a BSF unit is not rated for. Give such an end another connection and remove its "
        "rows, or mend the sign."
        for entry in odd
    ]
    return [replace(e, unreadable=e.unreadable | {"load"}) for e in entries]


def _greatest_joint_forces(rows: Sequence[Entry]) -> dict[str, object]:
    """Return the greatest of each among one end's combinations, whichever of them gives the greatest load."""
    greatest: dict[str, object] = {}
    for key in JOINT_FORCES:
        if forces := [force for entry in rows if isinstance(force := entry.values.get(key), float)]:
            # A negative one is passed on, to be refused: its sign may mean either way.
            greatest[key] = min(forces) if min(forces) < 0 else max(forces)
    return greatest


def _worst(rows: Sequence[Entry], raw: Raw) -> Entry:
    worst, values = max(rows, key=_load), dict[str, tuple[object, Entry]]()
    named: dict[str, Entry] = {}
    for entry in rows:
        if (twin := named.setdefault(plain(entry.values.get("combination")), entry)) is not entry:
            raw.problems.append(
                f"{entry.at('id')}: it has the id and the combination of {twin.place}. Remove the row if it is the "
                "same connection, and give it a mark of its own if it is another, such as on another floor."
            )
        for key, value in ((k, v) for k, v in entry.values.items() if k not in _OWN_TO_A_ROW):
            if plain((first := values.setdefault(key, (value, entry)))[0]).casefold() != plain(value).casefold():
                raw.problems.append(
                    f"{entry.at(key)}: is {shown(plain(value))}, but {shown(plain(first[0]))} in {first[1].place}, "
                    "which is the same connection. Only the load may differ between its combinations."
                )
        if _load(worst) and "load" not in entry.values.keys() | entry.unreadable:
            raw.problems.append(f"{entry.at('load')}: is empty, so the worst combination is not known. Give it.")
    unreadable = frozenset().union(*(entry.unreadable for entry in rows))
    shared = {key: value for key, (value, _) in values.items()}
    return replace(worst, values=shared | worst.values | _greatest_joint_forces(rows), unreadable=unreadable)


def governing(name: str, entries: Sequence[Entry], raw: Raw) -> list[Entry]:
    """Rows that have one id and name their combinations become one, with the greatest load."""
    groups: dict[object, list[Entry]] = {}
    for i, entry in enumerate(entries):
        named = {"id", "combination"} <= entry.values.keys()
        groups.setdefault(plain(entry.values["id"]) if named else i, []).append(entry)
    found = [_worst(rows, raw) for rows in groups.values()]
    raw.problems += [
        f"{entry.at('combination')}: {shown(combination)} gives the greatest load, and is named like an unfactored "
        "one. Give the loads of the ultimate limit state."
        for entry in found
        if "load" in entry.values and is_unfactored(combination := entry.values.get("combination", ""))
    ]
    if len(found) < len(entries):
        names = list(dict.fromkeys(plain(e.values["combination"]) for e in entries if "combination" in e.values))
        raw.warnings.append(
            f"{name}: {len(entries)} rows are {counted(len(found), 'connection')}, each under the worst of its "
            f"combinations ({some(names, 6)})."
        )
    return found
