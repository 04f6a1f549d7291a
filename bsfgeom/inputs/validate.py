"""Check raw entries against the input model, and tell every problem with its place."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeVar

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.keys.key import Key, folded, nearest
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.record import Record, keys_of, required
from bsfgeom.inputs.keys.specs import DEFAULT_KIND, KIND, KINDS, UNSUPPORTED, Input, Project, Spec, all_keys
from bsfgeom.inputs.members.grouping import group_rows
from bsfgeom.inputs.problems import by_cause, by_note

MOST_IN_ALL = 50_000  # the sum of the quantities
MOST_TOLD = 50
R = TypeVar("R", bound=Record)


def field_problems(record: type[R], values: Mapping[str, object]) -> tuple[R | None, dict[str, str]]:
    """The record, or else what is wrong with each key."""
    keys = keys_of(record)
    problems = {key: _unknown(key, keys, record) for key in values if key not in keys}
    read, unread = dict[str, Any](), dict[str, str]()
    for name, key in keys.items():
        if name in values:
            try:
                read[name] = key.read(values[name])
            except ValueError as error:
                unread[name] = f"{error}."
        elif required(record, name):
            unit = f" in {key.measure}" if key.measure else ""
            unread[name] = f"is missing ({key.help}). Give it{unit}, like {key.example}."
    if unread:
        return None, problems | unread
    made = record(**read, given=frozenset(read))
    problems |= dict(made.conflicts())
    return None if problems else made, problems


def _unknown(key: str, known: Collection[str], record: type[Record] = Record) -> str:
    if issubclass(record, Spec) and key in all_keys():
        kinds = " or ".join(f'"{kind}"' for kind, spec in KINDS.items() if key in keys_of(spec))
        return f"does not apply to the kind {record.kind}. Remove it, or set kind to {kinds}."
    if key in UNSUPPORTED:
        return f"{UNSUPPORTED[key]}."
    if near := nearest(key, known):
        return f"is not a key. Did you mean {near}?"
    return "is not a key. Remove it; 'bsfgeom init' lists the keys."


def _merged(
    entries: Iterable[Entry], keys: Mapping[str, Key], problems: list[str]
) -> tuple[dict[str, object], set[str]]:
    """The values that can be read, and the keys of those that cannot."""
    values: dict[str, object] = {}
    unreadable = set()
    for entry in entries:
        for key, value in entry.values.items():
            if key not in keys:
                problems.append(f"{entry.at(key[:60])}: {_unknown(key, keys)}")
                continue
            try:
                keys[key].read(value)
                values[key] = value
            except ValueError as error:
                problems.append(f"{entry.at(key)}: {error}.")
                unreadable.add(key)
    return values, unreadable


def validate(name: str, raw: Raw) -> Input:
    problems = list(raw.problems)
    project, _ = field_problems(Project, _merged(raw.project, keys_of(Project), problems)[0])
    assert project
    defaults, unreadable = _merged(raw.defaults, all_keys(), problems)
    specs: list[Spec] = []
    entries: list[Entry] = []
    seen: dict[str, Entry] = {}
    alike: dict[str, str] = {}
    for entry in raw.connections:
        values = dict(entry.values)
        try:
            record = KINDS[KIND.read(values.pop("kind", defaults.get("kind", DEFAULT_KIND)))]
        except ValueError as error:
            problems.append(f"{entry.at('kind')}: {error}.")
            continue
        if "kind" in unreadable | entry.unreadable and "kind" not in entry.values:
            continue
        keys = keys_of(record)
        spec, found = field_problems(record, {k: v for k, v in defaults.items() if k in keys} | values)
        told = entry.unreadable | (unreadable - values.keys())
        problems += [f"{entry.at(key[:60])}: {words}" for key, words in found.items() if key not in told]
        if spec:
            specs.append(spec)
            entries.append(entry)
        if "id" in values and "id" not in found:
            identity = keys["id"].read(values["id"])
            if seen.setdefault(identity, entry) is not entry:
                problems.append(
                    f"{entry.at('id')}: {shown(identity)} is repeated from {seen[identity].place}. Remove the row if "
                    "it is the same connection, and rename it only if it is another. If the rows are load "
                    "combinations, name them in a column 'combination'."
                )
            elif (twin := alike.setdefault(folded(identity), identity)) != identity:
                raw.warnings.append(
                    f"{entry.at('id')}: {shown(identity)} and {shown(twin)} differ only in case or spaces. They are "
                    "read as two connections, and both are ordered."
                )
    grouping = group_rows(specs)
    entry_of = dict(zip(grouping.rows, entries, strict=True))
    problems += [f"{entry_of[p.row].at(p.key)}: {p.words}" for p in grouping.problems if not p.measured]
    if not raw.connections and not problems:
        problems.append(f"{name}: it holds no connection. Add one; 'bsfgeom init' writes an example.")
    if (total := sum(spec.quantity for spec in specs)) > MOST_IN_ALL:
        problems.append(
            f"{name}: the quantities add up to {total:,}, over the limit of {MOST_IN_ALL:,}. Split the job."
        )
    problems = by_cause(problems)
    if len(problems) > MOST_TOLD:
        problems[MOST_TOLD:] = [f"{name}: and {len(problems) - MOST_TOLD} more problems. Mend those above first."]
    if problems:
        raise InputError(*problems, *raw.advice)
    notes = by_note((spec.id, entry.note) for spec, entry in zip(specs, entries, strict=True) if entry.note)
    joined = frozenset(spec.id for spec, entry in zip(specs, entries, strict=True) if entry.joined)
    return Input(project, tuple(specs), tuple(dict.fromkeys([*raw.warnings, *notes])), joined)
