"""A detail is the steel at one place in one member: a beam's end, a column's node, a box in a beam, a wall's edge.

A detail holds no load. It lies in the axes of its connection, and a node in those of its first box's connection.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Body, Extrusion
from bsfgeom.model.space import Frame, Vec

SHEET_STEEL = "Steel sheet"


@dataclass(frozen=True)
class Stub:
    """The stretch of a member's concrete that is modelled round a detail. Its voids are the pockets of the boxes."""

    name: str  # "beam", "column", "support", "wall A"...
    form: Literal["beam", "column", "wall", "grout"]
    body: Extrusion
    concrete: str


@dataclass(frozen=True)
class Article:
    """A line of the order."""

    name: str  # "BSF700 beam box", "Threaded rod M16×750, 8.8"
    mass: float  # kg each
    count: int  # in one connection
    member: str
    mark: str  # of the parts that it consists of


@dataclass(frozen=True)
class Part:
    """One piece of bought steel."""

    mark: str  # of its Article, for leaders and parts lists: "U1"
    name: str  # unique in the connection, and free of dimensions: "Front rod 1"
    member: str
    form: Literal["unit", "plate", "rod", "nut", "loop", "loop box"]
    body: Body
    material: str
    colour: str  # "#rrggbb"
    retracts: Vec | None = None  # the knife is given deployed; this moves it into its box
    properties: tuple[tuple[str, str | float], ...] = ()  # a float is a length in mm

    @property
    def sheet(self) -> bool:
        """A thin box, which only keeps the concrete out."""
        return self.material == SHEET_STEEL

    @property
    def welded_bar(self) -> bool:
        """Whether it is a reinforcing bar that comes welded to a bought unit, and so needs cover."""
        return self.form == "unit" and self.material == "B500C"


@dataclass(frozen=True)
class Box:
    """What is bought for one of the connections at a node. It lies in that connection's own axes."""

    letter: str  # on the node's drawing
    frame: Frame  # the connection's axes in the node's
    parts: Sequence[Part]
    articles: Sequence[Article]
    stub: Stub  # the column round this box alone


@dataclass(frozen=True, eq=False)
class Detail:
    """The steel at one place in one member. One that could not be laid out may lack any of it."""

    stub: Stub | None = None
    parts: Sequence[Part] = ()  # those of all its boxes, in their order
    articles: Sequence[Article] = ()
    bars: Sequence[Bar] = ()
    own_bars: Sequence[Bar] = ()  # the member's long bars and strands: avoided and drawn, never scheduled
    boxes: Sequence[Box] = ()  # only a node has them
    host_bars: Sequence[Bar] = ()  # the long bars that the design took from the host model: never drawn, and in no key

    def marked(self, *marks: str) -> list[Bar]:
        """Return the bars of these roles. The role P3 has the marks P3, P3a, P3b and so on."""
        return [bar for bar in self.bars if bar.mark[:2] in marks]
