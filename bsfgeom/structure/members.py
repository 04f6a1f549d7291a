"""Beams, columns and walls, which own the ends and the nodes that are designed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from bsfgeom.inputs.keys.column_notation import ColumnBars
from bsfgeom.inputs.keys.notation import BarSet, StrandSet
from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.model.section import Section
from bsfgeom.structure.ends import BeamEnd, End, WallEdge
from bsfgeom.structure.forces import beside


@dataclass(frozen=True)
class LongSteel:
    """A beam's own long bars and strands. What the user has not given is None, and the design assumes it."""

    main_bars: BarSet | None = None
    top_bars: BarSet | None = None
    strands: StrandSet | None = None

    @property
    def is_given(self) -> bool:
        """Whether any of it is."""
        return self != LongSteel()


@dataclass(frozen=True, eq=False)
class Beam:
    """A beam, with those of its ends that have a row, and the ends of other beams that rest in it."""

    name: str  # its mark, or else its GlobalId; empty where it has neither
    ends: tuple[BeamEnd, ...]  # none for a beam that only carries others
    paired: bool = False  # its two ends have one section, and are laid out with the same long bars
    carried: tuple[BeamEnd, ...] = ()

    @property
    def section(self) -> Section | None:
        """As it is seen from its first end."""
        return self.ends[0].row.section if self.ends else None

    @property
    def own_steel(self) -> LongSteel:
        if not self.ends:
            return LongSteel()
        row = self.ends[0].row
        return LongSteel(row.main_bars, row.top_bars, row.strands)

    @property
    def span(self) -> float | None:
        """From one point of support to the other, in mm, where that is given."""
        return self.ends[0].row.shortest_span if self.ends else None

    @property
    def length(self) -> float | None:
        """From one end face to the other, in mm. Only a model tells it."""
        for end in self.ends:
            if end.placement:
                return end.placement.beam_length
        return None


@dataclass(frozen=True, eq=False)
class Node:
    """The ends whose boxes meet one stretch of a column. Their steel in it is one detail."""

    ends: tuple[BeamEnd, ...]

    @property
    def is_shared(self) -> bool:
        return len(self.ends) > 1

    @property
    def rows(self) -> list[BeamColumn]:
        return [end.row for end in self.ends if isinstance(end.row, BeamColumn)]

    @property
    def own_bars(self) -> ColumnBars | None:
        """The column's long bars here, where they are given."""
        return self.rows[0].column_bars

    @property
    def load(self) -> float:
        """What its beams put on the column together, in kN."""
        return sum(end.row.load for end in self.ends)


@dataclass(frozen=True, eq=False)
class Column:
    """A column. Its section and its bars may change from node to node."""

    name: str  # its mark, or else its GlobalId; empty where it has neither
    nodes: tuple[Node, ...]  # from its foot

    @property
    def ends(self) -> tuple[BeamEnd, ...]:
        return tuple(end for node in self.nodes for end in node.ends)

    @property
    def levels(self) -> tuple[float, float] | None:
        """Those of its foot and of its top, in mm. Only a model tells them."""
        for end in self.ends:
            if end.host:
                return end.host.support_levels
        return None


@dataclass(frozen=True, eq=False)
class Wall:
    """A wall. No row names a wall, so each joint has two of its own, which share its edge."""

    thickness: float
    height: float  # as far as its joint runs
    edges: tuple[WallEdge, ...]


@dataclass(frozen=True, eq=False)
class Structure:
    """All the members of a job. Each beam end is in one beam, and in one node if it rests on a column.

    All but `as_listed` is in the order of the ids, so that no design can depend on the order of the input's rows.
    """

    as_listed: tuple[End, ...]  # one for each row, in the input's order, which the outputs keep
    beams: tuple[Beam, ...]
    columns: tuple[Column, ...]
    walls: tuple[Wall, ...]

    @cached_property
    def ends(self) -> tuple[End, ...]:
        return tuple(sorted(self.as_listed, key=lambda end: end.id))

    @cached_property
    def beam_ends(self) -> tuple[BeamEnd, ...]:
        """Those that can be designed."""
        return tuple(end for end in self.ends if isinstance(end, BeamEnd) and not end.fault)

    @cached_property
    def paired_beams(self) -> tuple[Beam, ...]:
        return tuple(beam for beam in self.beams if beam.paired)

    @cached_property
    def shared_nodes(self) -> tuple[Node, ...]:
        return tuple(node for column in self.columns for node in column.nodes if node.is_shared)

    @cached_property
    def groups(self) -> tuple[tuple[BeamEnd, ...], ...]:
        """The ends that are designed together: those of each paired beam, and those of each shared node."""
        return (*(beam.ends for beam in self.paired_beams), *(node.ends for node in self.shared_nodes))

    def tied_to(self, end: End) -> list[End]:
        """Return this end and all that it reaches through beams and nodes, in the input's order."""
        reached = {end}
        while more := {other for group in self.groups if reached.intersection(group) for other in group} - reached:
            reached |= more
        return [other for other in self.as_listed if other in reached]

    def with_loads(self, loads: Mapping[BeamEnd, float]) -> Structure:
        """Return the same members with these loads, in kN, on some of their ends."""
        rows = {end: end.row.changed({"load": load}) for end, load in loads.items()}
        for beam in self.paired_beams:
            first, second = (rows.get(end, end.row) for end in beam.ends)
            rows[beam.ends[0]] = beside(first, second)
            rows[beam.ends[1]] = beside(second, first)
        new: dict[BeamEnd, BeamEnd] = {}
        for end, row in rows.items():
            load_given = end.row.load if row.load != end.row.load else None
            new[end] = replace(end, row=row, load_given=load_given)
        return self.with_ends(new)

    def with_ends(self, new: Mapping[BeamEnd, BeamEnd]) -> Structure:
        """Return the same members, in which each of these ends takes the place of the one that is its key."""

        def renewed(ends: tuple[BeamEnd, ...]) -> tuple[BeamEnd, ...]:
            return tuple(new.get(end, end) for end in ends)

        return Structure(
            tuple(new.get(end, end) if isinstance(end, BeamEnd) else end for end in self.as_listed),
            tuple(replace(beam, ends=renewed(beam.ends), carried=renewed(beam.carried)) for beam in self.beams),
            tuple(Column(c.name, tuple(Node(renewed(node.ends)) for node in c.nodes)) for c in self.columns),
            self.walls,
        )
