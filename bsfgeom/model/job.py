"""A whole project as the exporters see it: connections, their types and the bar schedule."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from bsfgeom.model.bars import Bar, Shape
from bsfgeom.model.bodies import Extrusion
from bsfgeom.model.calculation import Condition, ConditionKind, hardest, of_kind
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.space import Frame, Vec
from bsfgeom.model.text import counted, some


@dataclass(frozen=True)
class Placement:
    """Where a connection sits in a host model."""

    frame: Frame  # the connection's axes in the host's world coordinates, in mm
    hosts: tuple[tuple[str, str], ...]  # each member's name, and the key of the host's member
    cut_back: float = 0.0  # taken off the modelled beam at this end
    beam_length: float = 0.0  # once both ends are cut
    off_cut: Extrusion | None = None  # round what is taken off, in the connection's axes


@dataclass(frozen=True)
class FramePicture:
    """A host's frame, as far as a picture of it needs. In world mm."""

    members: tuple[tuple[Frame, Vec, Vec], ...]  # each one's axes, and the box round it in those
    passed_over: tuple[tuple[Frame, str, str], ...]  # each beam end that has no row: its axes, its name, and why


@dataclass(frozen=True)
class EndWithoutRow:
    """A beam end in a host model that no row designs."""

    id: str  # as `scan` would call it
    beam_guid: str
    beam_end: str
    support_guid: str | None
    joint: bool  # `scan` lists it. Otherwise it passes it over
    reason: str


@dataclass(frozen=True)
class AtNode:
    """A connection's place among those that meet one column."""

    lead: str  # the id of the connection that holds the column and its links
    lead_type: str
    box: str  # the letter of its box on that type's drawing
    frame: Frame  # its axes in the lead's


@dataclass(frozen=True)
class OnElements:
    """The beam and the support that a connection joins, as far as they are named."""

    beam: str = ""
    end: str = ""
    support: str = ""
    face: int | None = None
    level: float | None = None


@dataclass(frozen=True)
class Saving:
    """What making connections alike has done, against laying out each for its own load."""

    types_before: int | None  # None where the steel is estimated, since not every load was laid out
    extra_steel: float  # kg
    percent: float


@dataclass(frozen=True)
class Revision:
    letter: str  # the user's text
    date: str
    what: str


@dataclass(frozen=True)
class Changed:
    """Each maps a name to words that say what happened to it."""

    new: Mapping[str, str] = field(default_factory=dict)
    changed: Mapping[str, str] = field(default_factory=dict)
    withdrawn: Mapping[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.new or self.changed or self.withdrawn)


@dataclass(frozen=True)
class Changes:
    since: str  # the revision that they are counted from; the job's own where that is its first
    types: Changed
    marks: Changed
    connections: Changed
    redrafted: Sequence[str] = ()  # types that also changed between the builds of that revision


@dataclass(frozen=True)
class Connection:
    id: str  # the user's text
    quantity: int
    design: ConnectionDesign  # the very same object for connections with the same input
    type: str | None  # "T1": safe in a file name. None where the connection fails
    type_key: str = ""  # what its type is known by; see `identity`
    placement: Placement | None = None
    load_given: float | None = None  # kN, where the load was rounded up into a group
    node: AtNode | None = None
    on: OnElements = OnElements()
    combination: str = ""  # that gives its load; the user's text


@dataclass(frozen=True)
class ConnectionType:
    """Connections that are made alike. Their loads, and so their calculations, may differ."""

    name: str
    connections: tuple[Connection, ...]

    @property
    def design(self) -> ConnectionDesign:
        return self.connections[0].design

    @property
    def key(self) -> str:
        return self.connections[0].type_key

    @property
    def quantity(self) -> int:
        return sum(connection.quantity for connection in self.connections)

    @cached_property
    def loads(self) -> dict[str, float]:
        """The greatest of each, in kN. They need not be of one connection."""
        given = [setting for c in self.connections for setting in c.design.loads]
        return {
            key: max((float(s.value) for s in given if s.key == key), key=abs)
            for key in dict.fromkeys(s.key for s in given)
        }

    @cached_property
    def requirements_on_sheets(self) -> list[Condition]:
        """Those that the factory or the erector has to meet. They cover every connection of the type."""
        requirements = (each for connection in self.connections for each in connection.design.requirements)
        return hardest(each for each in requirements if each.reader != "designer")


@dataclass(frozen=True)
class JobCondition:
    """The conditions of one kind and one id, in a whole job."""

    governing: Condition  # the one that asks most
    at: str  # the id of its connection
    connections: Sequence[str]  # the ids of all that have such a condition

    @property
    def where(self) -> str:
        if len(self.connections) == 1:
            return self.at
        return f"{len(self.connections)} connections, governed by {self.at}"


@dataclass(frozen=True)
class ScheduleRow:
    mark: str  # the schedule mark
    shape: Shape
    grade: str
    count: int  # in the whole project
    uses: tuple[tuple[str, str], ...]  # each type's name and the bar's role in it

    @property
    def mass(self) -> float:
        return self.count * self.shape.mass


@dataclass(frozen=True)
class Job:
    name: str  # the user's text
    revision: str  # the user's text
    units: Literal["metric", "imperial"]  # for display alone
    made: dt.datetime  # the only clock that an exporter may use
    version: str  # of bsfgeom
    connections: tuple[Connection, ...]
    marks: Mapping[str, str]  # a Bar's key to its schedule mark, which is a whole number
    grouping_steel: float | None = None  # kg of bars that rounding the loads up has added
    input_warnings: tuple[str, ...] = ()  # what was left out of the input, or guessed
    picture: FramePicture | None = None
    saving: Saving | None = None
    drawn: str = ""  # the user's text
    checked: str = ""
    revisions: Mapping[str, Sequence[Revision]] = field(default_factory=dict)  # of each type, the newest last
    changes: Changes | None = None  # None for a first build
    flags: Mapping[str, str] = field(default_factory=dict)  # of the schedule marks that this revision has changed
    ends_without_row: tuple[EndWithoutRow, ...] | None = None  # None where there is no model

    def mark_of(self, bar: Bar) -> str:
        return self.marks[bar.key]

    def revision_of(self, kind: str) -> Revision:
        """The newest of a type's."""
        return (self.revisions.get(kind) or [Revision(self.revision, f"{self.made:%Y-%m-%d}", "")])[-1]

    @property
    def has_elements(self) -> bool:
        """Whether any beam or column is named, so that there are element sheets."""
        return any(c.on.beam or (c.on.support and c.design.kind == "beam-column") for c in self.connections)

    @cached_property
    def built(self) -> tuple[Connection, ...]:
        return tuple(c for c in self.connections if c.type)

    @cached_property
    def failed(self) -> tuple[Connection, ...]:
        """Left out of the model, the schedules and the machine file, which have to say so."""
        return tuple(c for c in self.connections if not c.type)

    @cached_property
    def left_out(self) -> str:
        """What those outputs say; empty where all pass."""
        ids = [c.id for c in self.failed]
        return f"Left out, since they fail their checks: {some(ids, 5)}." if ids else ""

    @cached_property
    def not_designed(self) -> list[str]:
        """Return a sentence for each reason that ends of the model have no row, the joints first."""
        ids: dict[str, list[str]] = {}
        for end in sorted(self.ends_without_row or (), key=lambda end: not end.joint):
            reason = "A joint is there. Scan again, and add its row." if end.joint else f"Passed over: {end.reason}."
            ids.setdefault(reason, []).append(end.id)
        return [f"{counted(len(names), 'beam end')} ({some(names)}): {reason}" for reason, names in ids.items()]

    @cached_property
    def requirements(self) -> list[JobCondition]:
        return self.conditions("requirement")

    @cached_property
    def departures(self) -> list[JobCondition]:
        return self.conditions("departure")

    def conditions(self, kind: ConditionKind) -> list[JobCondition]:
        """Return the conditions of this kind, once for each id."""
        having: dict[str, list[tuple[Condition, str]]] = {}
        for connection in self.built:
            for condition in of_kind(kind, connection.design.conditions):
                having.setdefault(condition.id, []).append((condition, connection.id))
        found = []
        for alike in having.values():
            governing, at = max(alike, key=lambda pair: pair[0].weight)
            ids = dict.fromkeys(connection for _, connection in alike)
            found.append(JobCondition(governing, at, list(ids)))
        return found

    @cached_property
    def types(self) -> tuple[ConnectionType, ...]:
        groups: dict[str, list[Connection]] = {}
        for connection in self.connections:
            if connection.type:
                groups.setdefault(connection.type, []).append(connection)
        return tuple(ConnectionType(n, tuple(groups[n])) for n in sorted(groups, key=lambda n: (len(n), n)))

    @cached_property
    def schedule(self) -> tuple[ScheduleRow, ...]:
        uses: dict[str, list[tuple[ConnectionType, Bar]]] = {}
        for kind in self.types:
            for bar in kind.design.bars:
                uses.setdefault(self.mark_of(bar), []).append((kind, bar))
        return tuple(
            ScheduleRow(
                mark,
                used[0][1].shape,
                used[0][1].grade,
                sum(kind.quantity * bar.count for kind, bar in used),
                tuple((kind.name, bar.mark) for kind, bar in used),
            )
            for mark, used in sorted(uses.items(), key=lambda item: int(item[0]))
        )

    @cached_property
    def order(self) -> tuple[tuple[str, int, float], ...]:
        """Each article to buy: its name, its number in the project, and the mass of one."""
        totals: dict[str, tuple[int, float]] = {}
        for kind in self.types:
            quantity = kind.quantity
            for article in kind.design.articles:
                so_far, _ = totals.get(article.name, (0, 0.0))
                totals[article.name] = (so_far + quantity * article.count, article.mass)
        return tuple((name, *totals[name]) for name in sorted(totals))


def steel_by_diameter(schedule: Sequence[ScheduleRow]) -> list[tuple[float, float, float]]:
    """Each diameter, with its length in mm and its mass in kg."""
    groups = {d: [r for r in schedule if r.shape.diameter == d] for d in sorted({r.shape.diameter for r in schedule})}
    return [
        (d, sum(r.count * r.shape.cut_length for r in rows), sum(r.mass for r in rows)) for d, rows in groups.items()
    ]
