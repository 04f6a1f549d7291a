"""One connection of a result, as users' scripts see it. Figures are in mm, kN, kNm and MPa."""

from __future__ import annotations

import io
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from bsfgeom.errors import InputError

if TYPE_CHECKING:
    import cadquery
    import ifcopenshell
    from ezdxf.document import Drawing

    from bsfgeom.model import job as model

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Line:
    start: Point
    end: Point


@dataclass(frozen=True)
class Arc:
    """Of less than 180°."""

    start: Point
    middle: Point
    end: Point


@dataclass(frozen=True)
class Bar:
    """One bar, in its connection's axes."""

    mark: str
    schedule_mark: str
    member: str
    diameter: float
    grade: str
    cut_length: float
    centre_line: tuple[Line | Arc, ...]


@dataclass(frozen=True)
class Check:
    name: str
    source: str
    basis: str  # "standard", "maker" or "ours"
    demand: float
    capacity: float
    unit: str
    utilisation: float
    ok: bool
    id: str = ""  # unique in its connection. It stays the same from release to release, while the name may not


@dataclass(frozen=True)
class Condition:
    """What a pass leaves to someone else: a force to design for, a requirement to meet, or a departure to accept."""

    name: str
    text: str
    value: float
    unit: str
    id: str = ""
    kind: str = "requirement"  # or "force", or "departure"
    member: str | None = None  # None where it is about the whole joint
    reader: str | None = None  # who has to meet a requirement: "designer", "factory" or "erector"


class Connection:
    """What `result[id]` gives. It is not made by hand.

    Its axes start at the middle of the top edge of the beam's end face, with x into the span and z up. Those of a wall
    joint start at the middle of its foot, with x along the walls.
    """

    def __init__(self, job: model.Job, connection: model.Connection) -> None:
        self._job, self._own, self._design = job, connection, connection.design
        self.id: str = connection.id
        self.ok: bool = connection.design.ok
        self.unit: str = connection.design.unit
        self.type: str | None = connection.type
        self.reason: str = connection.design.reason
        span = connection.design.greatest_span
        self.greatest_span: float | None = span.value if span else None  # where it passes only up to a uniform span

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        from bsfgeom.model.calculation import by_id

        return tuple(
            Check(c.name, c.source, c.basis, c.demand.shown[0], *c.capacity.shown, c.utilisation, c.ok, id)
            for id, c in by_id(self._design.calculation.checks).items()
        )

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        from bsfgeom.model.calculation import by_id

        return tuple(
            Condition(c.name, c.text, *c.value.shown, id, c.kind, c.member or None, c.addressed_to)
            for id, c in by_id(self._design.conditions).items()
        )

    @property
    def requirements(self) -> tuple[Condition, ...]:
        """The conditions that have to be true, and could be missed."""
        return self._of_kind("requirement")

    @property
    def departures(self) -> tuple[Condition, ...]:
        """The conditions in which the design leaves the standard, and which the checker has to accept."""
        return self._of_kind("departure")

    @property
    def forces(self) -> tuple[Condition, ...]:
        """The conditions that give what the joint puts on its members."""
        return self._of_kind("force")

    def _of_kind(self, kind: str) -> tuple[Condition, ...]:
        return tuple(condition for condition in self.conditions if condition.kind == kind)

    @cached_property
    def bars(self) -> tuple[Bar, ...]:
        """Every single one. A connection that fails has none."""
        from bsfgeom.model import centreline

        def public(s: centreline.Line | centreline.Arc) -> Line | Arc:
            return Arc(s.start, s.middle, s.end) if isinstance(s, centreline.Arc) else Line(s.start, s.end)

        return tuple(
            Bar(
                b.mark,
                self._job.mark_of(b),
                b.member,
                b.diameter,
                b.grade,
                b.shape.cut_length,
                tuple(map(public, tube.line.segments)),
            )
            for b in (self._design.bars if self.ok else ())
            for tube in b.tubes
        )

    def _passing_type(self) -> str:
        if not self._own.type:
            raise InputError(f"{self.id}: it fails, so it has no geometry to make. {self.reason}")
        return self._own.type

    def _alone(self) -> model.Job:
        one = replace(self._own, quantity=1, placement=None, node=None)
        return replace(self._job, connections=(one,), picture=None)

    def assembly(self) -> cadquery.Assembly:
        """The bars, the parts and stubs of the concrete, by member. The knife is there both deployed and retracted."""
        from bsfgeom.export.groups import of_connection
        from bsfgeom.export.step import load_kernel

        name = self._passing_type()
        load_kernel()
        from bsfgeom.export.assemblies import as_assembly

        return as_assembly(of_connection(name, self._design))

    def to_ifc(self) -> ifcopenshell.file:
        """IFC4, in the connection's own axes."""
        import tempfile

        import ifcopenshell

        from bsfgeom.export.ifc.model import write_ifc

        self._passing_type()
        with tempfile.TemporaryDirectory() as folder:
            write_ifc(self._alone(), path := Path(folder, "model.ifc"), "IFC4")
            return ifcopenshell.file.from_string(path.read_text("ascii"))

    def to_dxf(self) -> Drawing:
        """The shop drawings of its type."""
        from ezdxf.filemanagement import read

        from bsfgeom.export.drawings import drawing_pages
        from bsfgeom.export.paper.dxf import as_dxf

        name = self._passing_type()
        pages = drawing_pages(self._job, next(kind for kind in self._job.types if kind.name == name))
        return read(io.StringIO(as_dxf(pages, self._job.made)))

    def _verdict(self) -> str:
        from bsfgeom.model.verdict import terms, up_to

        if not self.ok:
            return f"{self.unit} FAILS"
        passes = f"{self.unit} passes{up_to(self._design.greatest_span)}"
        on = terms(self.requirements, self.departures)
        return f"{passes} on {on}" if on else passes

    def __repr__(self) -> str:
        return f"<bsfgeom.Connection {self.id!r}: {self._verdict()}>"

    def _repr_html_(self) -> str:
        """For a notebook. The verdict is plain text too, since a notebook that is not trusted runs no script."""
        from html import escape

        from bsfgeom.export.page.overview import overview

        lines = [self.reason] if self.reason else []
        lines += [f"{each.kind.capitalize()}: {each.text}" for each in (*self.requirements, *self.departures)]
        told = "".join(f"<li>{escape(line)}</li>" for line in lines)
        page = escape(overview(self._alone(), (), bare=True))
        frame = f'<iframe sandbox="allow-scripts" srcdoc="{page}" style="width:100%;height:640px;border:0"></iframe>'
        return f"<p><b>{escape(self.id)}</b>: {escape(self._verdict())}</p><ul>{told}</ul>{frame}"
