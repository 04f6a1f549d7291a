"""The state of one build: all about its types, marks and connections whose change has to be told."""

from __future__ import annotations

import contextlib
import json
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path

from bsfgeom.identity import digest
from bsfgeom.issue.ledger import Ledger, State
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import Connection, ConnectionType, Job

FAILING = "failing"  # stands for the type of a connection that has none
UNREADABLE = (OSError, ValueError, LookupError, TypeError)
REQUIREMENTS_PREFIX = "2:"  # tells a digest of a sheet's requirements from release 1.1.0's of all its conditions
# The keys that release 1.1.0 did not have, with their defaults. A row that leaves them so has the same input as before.
_LATER_DEFAULTS = {"midspan": "checked", "ledge_restraint": "floor", "column_cast": "flat"}


def state_of(job: Job) -> State:
    """Return the state of this build."""
    designs = dict.fromkeys(connection.design for connection in job.connections)
    inputs = {design: _input_digest(design) for design in designs}
    return {
        "types": {kind.name: _sheet(job, kind) for kind in job.types},
        "marks": {row.mark: row.count for row in job.schedule},
        "connections": {each.id: _connection(each, inputs[each.design]) for each in job.connections},
    }


def last_state(ledger: Ledger, now: State) -> State:
    """Return the state of the folder's last build. An older ledger lacks the elements, which count as unchanged."""
    connections = {}
    for name, stored in ledger.connections.items():
        connections[name] = {"on": now["connections"].get(name, {}).get("on", "")} | stored
    return {"types": ledger.sheets, "marks": ledger.counts, "connections": connections}


def with_first_state(ledger: Ledger, result: Path) -> Ledger:
    """Fill in what a ledger of release 1.0.0 lacks, from the folder's earlier `result`."""
    if ledger.revision or not ledger.connections:
        return ledger
    types = [connection.get("type", FAILING) for connection in ledger.connections.values()]
    sheets: dict[str, dict[str, str]] = {name: {} for name in types if name != FAILING}
    return replace(ledger, sheets=sheets, counts=_earlier_counts(result), revision=_earlier_revision(result))


def requirements_digest(kind: ConnectionType) -> str:
    """Return a digest of what a type's sheets require, and of whom."""
    return REQUIREMENTS_PREFIX + digest(sorted((each.reader, each.text) for each in kind.requirements_on_sheets))


def _input_digest(design: ConnectionDesign) -> str:
    settings = [(setting.key, setting.value) for setting in design.calculation.settings]
    return digest([(key, value) for key, value in settings if _LATER_DEFAULTS.get(key) != value])


def _connection(connection: Connection, input_digest: str) -> dict[str, str]:
    place = ""
    if connection.placement:
        frame = connection.placement.frame
        place = str([round(figure, 1) for figure in (*frame.origin, *frame.x)])
    return {
        "type": connection.type or FAILING,
        "quantity": str(connection.quantity),
        "input": input_digest + str(connection.load_given or ""),
        "place": place,
        "on": digest(asdict(connection.on)),
    }


def _sheet(job: Job, kind: ConnectionType) -> dict[str, str]:
    """Return all that a type's drawings say beyond its steel. Each key names that in its table of revisions."""
    listed = []
    for connection in sorted(kind.connections, key=lambda connection: connection.id):
        box = (connection.node.box, connection.node.lead_type) if connection.node else None
        length = connection.placement.beam_length if connection.placement else None
        cut_back = connection.placement.cut_back if connection.placement else None
        listed.append((connection.id, box, length, cut_back))
    warnings = {str(line) for connection in kind.connections for line in connection.design.calculation.warnings}
    return {
        "quantity": str(kind.quantity),
        "connections": digest(listed),
        "design load": " / ".join(f"{load:g}" for load in kind.loads.values()),
        "conditions": requirements_digest(kind),
        "notes": digest(sorted(warnings)),
        "title block": digest([job.name, job.units, job.drawn, job.checked]),
    }


def _earlier_counts(result: Path) -> dict[str, int]:
    counts: Counter[str] = Counter()
    with contextlib.suppress(*UNREADABLE):
        for connection in json.loads(result.read_text("utf-8"))["connections"]:
            for bar in connection["bars"]:
                counts[str(bar["schedule_mark"])] += int(bar["count"]) * int(connection["quantity"])
    return dict(counts)


def _earlier_revision(result: Path) -> str:
    with contextlib.suppress(*UNREADABLE):
        return str(json.loads(result.read_text("utf-8"))["project"]["revision"])
    return "?"
