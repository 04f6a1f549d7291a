"""Compare today's sheets with those of release 1.1.0, which carried every condition, whatever its kind.

Forces and departures have left the sheets since. That alone changes nothing that is cast or erected, so it gives no
type a new revision. A requirement that the old sheet lacked does, and so does a hold on casting that has been lifted.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from bsfgeom.issue.ledger import Ledger, State
from bsfgeom.issue.state import REQUIREMENTS_PREFIX, UNREADABLE, requirements_digest
from bsfgeom.model.job import ConnectionType, Job

# That release's conditions had no ids. These are its names of those that forbid casting.
_HOLDS = ("beam incomplete", "node incomplete", "support incomplete")
_Sheets = Mapping[str, Any]  # what each type's sheets say, by its name; None for a type that a draft did not have


def with_current_conditions(ledger: Ledger, job: Job, result: Path) -> Ledger:
    """Return the ledger with today's digest for each old sheet that asks the same of the factory and the erector.

    `result` is the folder's earlier result.json, which tells what the old sheets said.
    """
    old = [kind for kind in job.types if _is_old(ledger.sheets.get(kind.name, {}))]
    if not old:
        return ledger
    said = _earlier_conditions(result)
    renewed = {}
    for kind in old:
        if _asks_the_same(kind, said.get(kind.name, {})):
            renewed[kind.name, ledger.sheets[kind.name]["conditions"]] = requirements_digest(kind)
    return replace(
        ledger,
        sheets=_renewed(ledger.sheets, renewed),
        issued=_with_renewed_types(ledger.issued, renewed),
        drafts=_with_renewed_types(ledger.drafts, renewed),
    )


def _is_old(sheet: Mapping[str, str]) -> bool:
    return "conditions" in sheet and not sheet["conditions"].startswith(REQUIREMENTS_PREFIX)


def _earlier_conditions(result: Path) -> dict[str, dict[str, str]]:
    """Return for each type the names of its conditions, by their texts. There are none where the file is lost."""
    said: dict[str, dict[str, str]] = {}
    try:
        for connection in json.loads(result.read_text("utf-8"))["connections"]:
            for condition in connection["conditions"]:
                said.setdefault(connection["type"], {})[condition["text"]] = condition["name"]
    except UNREADABLE:
        return {}
    return said


def _asks_the_same(kind: ConnectionType, said: Mapping[str, str]) -> bool:
    asked = {requirement.text for requirement in kind.requirements_on_sheets}
    holds = {text for text, name in said.items() if name in _HOLDS}
    return holds <= asked <= said.keys()


def _with_renewed_types(state: State, renewed: Mapping[tuple[str, str], str]) -> State:
    if "types" not in state:
        return state
    return state | {"types": _renewed(state["types"], renewed)}


def _renewed(sheets: _Sheets, renewed: Mapping[tuple[str, str], str]) -> dict[str, Any]:
    """Return the `sheets` with the new digests, which are given by a type's name and its old digest."""
    updated = dict(sheets)
    for name, sheet in sheets.items():
        if sheet and (digest := renewed.get((name, sheet.get("conditions")))):
            updated[name] = sheet | {"conditions": digest}
    return updated
