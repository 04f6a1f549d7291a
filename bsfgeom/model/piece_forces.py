"""The forces that a job's joints put on each of its pieces: a table for each beam, column, supporting beam and wall."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bsfgeom.model.calculation import Condition
from bsfgeom.model.detail import Stub
from bsfgeom.model.job import Connection
from bsfgeom.model.text import natural_order

_FORMS = ("beam", "column", "wall")  # in the order of the tables. A joint's grout is no piece


@dataclass(frozen=True)
class ForceRow:
    """One force, with the connections that each put it on the piece."""

    force: Condition
    connections: Sequence[str]  # their ids

    @property
    def where(self) -> str:
        return ", ".join(self.connections)


@dataclass(frozen=True)
class ForceTable:
    """All that the joints put on one piece."""

    title: str  # "Column C12"; or "Column at B1-A", where the input gives no mark
    rows: Sequence[ForceRow]


class _Piece(NamedTuple):
    form: str
    title: str


class _Load(NamedTuple):
    force: Condition
    connection: Connection


def force_tables(connections: Sequence[Connection]) -> list[ForceTable]:
    """Return a table for each piece that these connections load: the beams, then the columns, then the walls."""
    marks = _marks_of_beams(connections)
    loading: dict[_Piece, list[_Load]] = {}
    for connection in connections:
        forces = connection.design.member_forces
        for stub in connection.design.stubs:
            piece = _Piece(stub.form, _title(connection, stub, marks))
            for force in forces_on(stub, forces):
                loading.setdefault(piece, []).append(_Load(force, connection))
    pieces = sorted(loading, key=lambda piece: (_FORMS.index(piece.form), natural_order(piece.title)))
    return [ForceTable(piece.title, _rows(piece, loading[piece])) for piece in pieces]


def forces_on(stub: Stub, forces: Sequence[Condition]) -> list[Condition]:
    """Return those of a connection's `forces` that act on this member. One that names no member acts on both."""
    if stub.form not in _FORMS:
        return []
    return [force for force in forces if force.member in ("", stub.name)]


def _marks_of_beams(connections: Sequence[Connection]) -> dict[str, str]:
    """Return the marks of a model's beams by their keys, since a row gives no mark for its supporting beam."""
    marks = {}
    for connection in connections:
        if connection.placement and connection.on.beam:
            marks[dict(connection.placement.hosts)["beam"]] = connection.on.beam
    return marks


def _title(connection: Connection, stub: Stub, marks_of_beams: Mapping[str, str]) -> str:
    """Return the name of the piece that a stub belongs to. A beam that also supports others is one piece."""
    mark = connection.on.beam if stub.name == "beam" else connection.on.support
    noun = stub.name[0].upper() + stub.name[1:]
    if stub.name == "support":
        key = dict(connection.placement.hosts)["support"] if connection.placement else ""
        if key in marks_of_beams:
            return f"Beam {marks_of_beams[key]}"
        noun = "Supporting beam"
    return f"{noun} {mark}" if mark else f"{noun} at {connection.id}"


def _rows(piece: _Piece, loads: Sequence[_Load]) -> list[ForceRow]:
    """Return the forces of one id together. Connections that give the very same force share its row."""
    if piece.form == "column":
        loads = sorted(loads, key=_rising)
    by_id: dict[str, dict[str, list[_Load]]] = {}
    for load in loads:
        by_id.setdefault(load.force.id, {}).setdefault(load.force.text, []).append(load)
    return [
        ForceRow(alike[0].force, [load.connection.id for load in alike])
        for by_text in by_id.values()
        for alike in by_text.values()
    ]


def _rising(load: _Load) -> tuple[float, int]:
    on = load.connection.on
    return on.level or 0, on.face or 0
