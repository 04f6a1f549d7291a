"""Compare two states of a job, and say in words what has happened to each type, mark and connection."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from bsfgeom.issue.baseline import Baseline
from bsfgeom.issue.ledger import State
from bsfgeom.model.job import Changed, Changes
from bsfgeom.model.text import some

LONGEST_LINE = 120  # letters, in a table of revisions
_WITH_FIGURES = ("quantity", "design load")  # what a sheet says, of which the old and the new value are told
_Rows = Mapping[str, Mapping[str, str]]


def changes_since(since: Baseline, now: State) -> Changes:
    """Return what is new, what has changed and what is withdrawn."""
    before = since.state
    return Changes(
        since.revision,
        _types(before, now),
        _marks(before["marks"], now["marks"]),
        _connections(before["connections"], now["connections"]),
        since.redrafted,
    )


def _only_in(these: Mapping[str, Any], those: Mapping[str, Any]) -> list[str]:
    return [name for name in these if name not in those]


def _differing(before: Mapping[str, Any], now: Mapping[str, Any]) -> list[str]:
    return [name for name in now if name in before and before[name] != now[name]]


def _types(before: State, now: State) -> Changed:
    old = before["types"]
    new = now["types"]
    changed = {}
    for name in _differing(old, new):
        moves = _gains_and_losses(name, before["connections"], now["connections"])
        changed[name] = _of_a_sheet(old[name], new[name], moves)
    return Changed(
        new=dict.fromkeys(_only_in(new, old), "First issue"),
        changed=changed,
        withdrawn=dict.fromkeys(_only_in(old, new), "No longer used"),
    )


def _of_a_sheet(old: Mapping[str, str], new: Mapping[str, str], moves: str) -> str:
    if not old:
        return "Drawn anew"  # release 1.0.0 did not record what its sheets said
    told = []
    for key, value in new.items():
        if old.get(key) == value:
            continue
        if key in _WITH_FIGURES:
            told.append(f"{key} {old.get(key)} to {value}")
        elif key == "connections" and 0 < len(moves) <= LONGEST_LINE // 2:
            told.append(moves)
        else:
            told.append(key)
    words = ", ".join(told)
    return words[:1].upper() + words[1:]


def _gains_and_losses(kind: str, before: _Rows, now: _Rows) -> str:
    """Say which connections a type has gained and lost."""
    old = {name: row for name, row in before.items() if row.get("type") == kind}
    new = {name: row for name, row in now.items() if row.get("type") == kind}
    told = []
    if gained := _only_in(new, old):
        told.append(f"gains {some(gained, 2)}")
    if lost := _only_in(old, new):
        told.append(f"loses {some(lost, 2)}")
    return ", ".join(told)


def _marks(old: Mapping[str, int], new: Mapping[str, int]) -> Changed:
    return Changed(
        new={mark: str(new[mark]) for mark in _only_in(new, old)},
        changed={mark: f"{old[mark]} to {new[mark]}" for mark in _differing(old, new)},
        withdrawn={mark: str(old[mark]) for mark in _only_in(old, new)},
    )


def _connections(old: _Rows, new: _Rows) -> Changed:
    return Changed(
        new={name: new[name]["type"] for name in _only_in(new, old)},
        changed={name: _of_a_connection(old[name], new[name]) for name in _differing(old, new)},
        withdrawn={name: old[name].get("type", "") for name in _only_in(old, new)},
    )


def _of_a_connection(old: Mapping[str, str], new: Mapping[str, str]) -> str:
    told = [f"{key} {old.get(key)} to {new[key]}" for key in ("type", "quantity") if old.get(key) != new[key]]
    if old.get("on") != new["on"]:
        told.append("on another element, end, face or level")
    if old.get("place") != new["place"]:
        told.append("moved")
    return ", ".join(told) or "input changed, same type"
