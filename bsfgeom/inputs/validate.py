"""Check raw entries against the input model, and tell every problem with its place."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.keys.key import Key, folded, nearest
from bsfgeom.inputs.keys.project import Project
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.record import Record, keys_of, required
from bsfgeom.inputs.keys.specs import DEFAULT_KIND, KIND, KINDS, Input, Spec, all_keys
from bsfgeom.inputs.keys.unsupported import UNSUPPORTED
from bsfgeom.inputs.members.grouping import group_rows
from bsfgeom.inputs.problems import by_cause, by_note

MOST_IN_ALL = 50_000  # the sum of the quantities
MOST_TOLD = 50
_LONGEST_KEY = 60  # characters of a key that a message repeats
R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class _Settings:
    """The keys under [project] or [defaults], from all sources together."""

    values: Mapping[str, object]  # those that can be read, as they were typed
    unreadable: frozenset[str]
    problems: Sequence[str]


@dataclass
class _Connections:
    """Validates one entry after another, and keeps those that are valid and what there is to tell."""

    defaults: _Settings
    specs: list[Spec] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)  # one for each spec
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _first_with_id: dict[str, Entry] = field(default_factory=dict)
    _first_spelling: dict[str, str] = field(default_factory=dict)  # of each id without case or spaces

    def add(self, entry: Entry) -> None:
        kind = self._kind_of(entry)
        if kind is None:
            return
        keys = keys_of(kind)
        own = {key: value for key, value in entry.values.items() if key != "kind"}
        inherited = {key: value for key, value in self.defaults.values.items() if key in keys}
        spec, problems = field_problems(kind, inherited | own)
        if spec:
            self.specs.append(spec)
            self.entries.append(entry)

        told_already = entry.unreadable | self.defaults.unreadable.difference(own)
        for key, words in problems.items():
            if key not in told_already:
                self.problems.append(f"{entry.at(key[:_LONGEST_KEY])}: {words}")
        if "id" in own and "id" not in problems:
            self._add_id(keys["id"].read(own["id"]), entry)

    def _kind_of(self, entry: Entry) -> type[Spec] | None:
        """Return the class for the entry's kind, or None where the kind cannot be read."""
        default = self.defaults.values.get("kind", DEFAULT_KIND)
        try:
            kind = KIND.read(entry.values.get("kind", default))
        except ValueError as error:
            self.problems.append(f"{entry.at('kind')}: {error}.")
            return None
        unreadable = "kind" in self.defaults.unreadable or "kind" in entry.unreadable
        if unreadable and "kind" not in entry.values:
            return None
        return KINDS[kind]

    def _add_id(self, identity: str, entry: Entry) -> None:
        """Refuse an id that is taken, and warn of one that nearly is."""
        if first := self._first_with_id.get(identity):
            self.problems.append(
                f"{entry.at('id')}: {shown(identity)} is repeated from {first.place}. Remove the row if "
                "it is the same connection, and rename it only if it is another. If the rows are load "
                "combinations, name them in a column 'combination'."
            )
            return
        self._first_with_id[identity] = entry
        if twin := self._first_spelling.get(folded(identity)):
            self.warnings.append(
                f"{entry.at('id')}: {shown(identity)} and {shown(twin)} differ only in case or spaces. They are "
                "read as two connections, and both are ordered."
            )
        else:
            self._first_spelling[folded(identity)] = identity


def validate(name: str, raw: Raw) -> Input:
    """Return the input of the source that is called `name`, or raise InputError with every problem."""
    project_settings = _merged(raw.project, keys_of(Project))
    defaults = _merged(raw.defaults, all_keys())
    connections = _Connections(defaults)
    for entry in raw.connections:
        connections.add(entry)

    problems = [*raw.problems, *project_settings.problems, *defaults.problems, *connections.problems]
    problems += _problems_between_rows(connections.specs, connections.entries)
    if not raw.connections and not problems:
        problems.append(f"{name}: it holds no connection. Add one; 'bsfgeom init' writes an example.")
    total = sum(spec.quantity for spec in connections.specs)
    if total > MOST_IN_ALL:
        problems.append(
            f"{name}: the quantities add up to {total:,}, over the limit of {MOST_IN_ALL:,}. Split the job."
        )
    if problems:
        raise InputError(*_shortened(name, problems), *raw.advice)

    project, _ = field_problems(Project, project_settings.values)
    assert project  # each value could be read, and no key is required
    rows = list(zip(connections.specs, connections.entries, strict=True))
    notes = by_note((spec.id, entry.note) for spec, entry in rows if entry.note)
    warnings = dict.fromkeys([*raw.warnings, *connections.warnings, *notes])  # each is told once
    joined = frozenset(spec.id for spec, entry in rows if entry.joined)
    return Input(project, tuple(connections.specs), tuple(warnings), joined)


def _problems_between_rows(specs: Sequence[Spec], entries: Sequence[Entry]) -> list[str]:
    """Return what the rows of one beam or one column disagree on, where it lies in what the user typed."""
    grouping = group_rows(specs)
    entry_of = dict(zip(grouping.rows, entries, strict=True))
    typed = [problem for problem in grouping.problems if not problem.measured]
    return [f"{entry_of[problem.row].at(problem.key)}: {problem.words}" for problem in typed]


def _shortened(name: str, problems: Sequence[str]) -> list[str]:
    causes = by_cause(problems)
    if len(causes) <= MOST_TOLD:
        return causes
    return [*causes[:MOST_TOLD], f"{name}: and {len(causes) - MOST_TOLD} more problems. Mend those above first."]


def _merged(entries: Iterable[Entry], keys: Mapping[str, Key]) -> _Settings:
    """Check each value by itself, and let a later entry override an earlier one."""
    values: dict[str, object] = {}
    unreadable = set()
    problems = []
    for entry in entries:
        for key, value in entry.values.items():
            if key not in keys:
                problems.append(f"{entry.at(key[:_LONGEST_KEY])}: {_not_a_key(key, keys)}")
                continue
            try:
                keys[key].read(value)
            except ValueError as error:
                problems.append(f"{entry.at(key)}: {error}.")
                unreadable.add(key)
            else:
                values[key] = value
    return _Settings(values, frozenset(unreadable), problems)


def field_problems(record: type[R], values: Mapping[str, object]) -> tuple[R | None, dict[str, str]]:
    """Return the record that the values make and no problems, or else None and what is wrong with each key."""
    keys = keys_of(record)
    unknown = {name: _not_a_key_of(record, name) for name in values if name not in keys}
    read: dict[str, Any] = {}
    unreadable: dict[str, str] = {}
    for name, key in keys.items():
        if name in values:
            try:
                read[name] = key.read(values[name])
            except ValueError as error:
                unreadable[name] = f"{error}."
        elif required(record, name):
            unit = f" in {key.measure}" if key.measure else ""
            unreadable[name] = f"is missing ({key.help}). Give it{unit}, like {key.example}."
    if unreadable:
        return None, unknown | unreadable

    made = record(**read, given=frozenset(read))
    problems = unknown | dict(made.conflicts())
    if problems:
        return None, problems
    return made, {}


def _not_a_key_of(record: type[Record], key: str) -> str:
    """Return the problem with a key that this record lacks, and that another kind of connection may have."""
    if issubclass(record, Spec) and key in all_keys():
        kinds = " or ".join(f'"{kind}"' for kind, spec in KINDS.items() if key in keys_of(spec))
        return f"does not apply to the kind {record.kind}. Remove it, or set kind to {kinds}."
    return _not_a_key(key, keys_of(record))


def _not_a_key(key: str, known: Collection[str]) -> str:
    if key in UNSUPPORTED:
        return f"{UNSUPPORTED[key]}."
    if near := nearest(key, known):
        return f"is not a key. Did you mean {near}?"
    return "is not a key. Remove it; 'bsfgeom init' lists the keys."
