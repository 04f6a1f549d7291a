"""All that the engine knows of a product. A new product implements `Product`, and is entered in `registry.py`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, Protocol, Self, TypeVar

from bsfgeom.inputs.keys.specs import DesignKey, Spec
from bsfgeom.model.calculation import Check, Findings
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.faces import Face
from bsfgeom.model.saddles import SaddleForm, SaddleRoom
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array, Frame
from bsfgeom.model.stretch import Stretch

Row = TypeVar("Row", bound=Spec)
MAY_GROW = 300  # mm that a stub may grow, when its bars have to move


@dataclass(frozen=True)
class Demand(Generic[Row]):
    """What one end is to be laid out for: its row, and what is in the way there."""

    row: Row
    site: Site = Site()

    @property
    def key(self) -> tuple[DesignKey, Site]:
        """Equal for demands that need to be laid out only once."""
        return self.row.design_key(), self.site


@dataclass(frozen=True)
class Rating:
    """The capacity of the unit that a row's load asks for."""

    unit: str
    capacity: float  # kN
    next_capacity: float  # the least of all the product's capacities that carries the load, whatever unit is given


@dataclass(frozen=True)
class PlaceAtNode:
    """Where a connection's box sits in a node that has several."""

    number: int  # from 0, in the node's own order
    letter: str
    frame: Frame  # the connection's axes in the node's


class Layout(Protocol):
    """A beam end's steel and its support's, with the forces that they are checked for. It equals only itself."""

    @property
    def design(self) -> ConnectionDesign: ...

    @property
    def lever(self) -> float:
        """From the beam's point of support to its end face, in mm."""

    @property
    def steel_length(self) -> float:
        """How far its bars run into the beam, in mm."""

    @property
    def meets_other_end(self) -> bool:
        """Whether its links are one row with those of the beam's other end."""

    @property
    def lacks_main_bars(self) -> bool:
        """Whether it passes only up to a span, since its main bars are too few for a longer one."""

    @property
    def place_at_node(self) -> PlaceAtNode | None:
        """None for a box that is alone in its support."""

    @property
    def saddle_room(self) -> SaddleRoom: ...

    @property
    def saddles_are_given(self) -> bool:
        """Whether the user has fixed their bends."""

    def under(self, row: Any) -> Self:
        """Return the same steel, checked for a row that differs in no more than its load and its span."""

    def with_saddles(self, forms: Sequence[SaddleForm]) -> Self | None:
        """Return it with its saddles in these forms, or None where it would not pass with them."""


Laid = TypeVar("Laid", bound=Layout)


class Neighbour(NamedTuple, Generic[Laid]):
    """A connection that has steel in a supporting beam."""

    layout: Laid
    frame: Frame  # its axes in those of the beam's first box
    member: str  # its half that lies in that beam: "support" for a box in the side, "beam" for the beam's own end
    stretch: Stretch | None  # of its own support

    @property
    def zone(self) -> Array:
        """The box round its stub in the beam."""
        stub = next(stub for stub in self.layout.design.stubs if stub.name == self.member)
        return self.frame.box(*stub.body.bounds())

    def is_near(self, other: Neighbour[Laid]) -> bool:
        """Say whether the steel of the two could meet. Both have to pass."""
        low, high = self.zone
        other_low, other_high = other.zone
        return bool((low < other_high + MAY_GROW).all() and (high > other_low - MAY_GROW).all())


@dataclass(frozen=True, eq=False)
class Result:
    """How one end stands after a stage. Ends that are designed alike have the very same result."""

    design: ConnectionDesign
    layout: Layout | None = None  # None where later stages have nothing to adjust

    @staticmethod
    def of(layout: Layout) -> Result:
        return Result(layout.design, layout)

    @property
    def ok(self) -> bool:
        return self.design.ok

    def amended(self, more: Findings) -> Result:
        return replace(self, design=self.design.amended(more))


class Product(Protocol[Row]):
    """A maker's connection system.

    `lay_out` alone is enough for one whose ends stand by themselves, as a wall joint does. The defaults of the other
    methods add nothing and share nothing. Each method is a pure function, and may run in a worker process.
    """

    def lay_out(self, ends: Sequence[Demand[Row]]) -> list[Result]:
        """Lay out and check the ends of one member. The two ends of a beam come together, the heavier first."""

    def remedy(self, row: Row, failed: ConnectionDesign, *, alone: bool, hindered: bool) -> str:
        """Return words for a change of input that has been tried and passes, if one is found.

        The end is `alone` where it shares no beam or node, and `hindered` where a model has steel round it.
        """
        return ""

    def with_passing_forces(self, design: ConnectionDesign, row: Row) -> ConnectionDesign:
        """Add the requirements for the row's forces that pass the connection by, and so change no steel."""
        return design

    def rating(self, row: Row) -> Rating | None:
        """Return None for a product that is never laid out for more than its own load."""
        return None

    def check_under(self, layouts: Sequence[Any], rows: Sequence[Row]) -> list[Result]:
        """Check one layout, or those of one node together, under the forces of these rows."""
        return [Result.of(layout.under(row)) for layout, row in zip(layouts, rows, strict=True)]

    def lay_out_in_beam(self, boxes: Sequence[Neighbour[Any]], own_ends: Sequence[Neighbour[Any]]) -> list[Result]:
        """Lay out the boxes in a beam's sides again: between its real ends, and clear of each other and of its own."""
        return [Result.of(box.layout) for box in boxes]

    def check_in_beam(self, boxes: Sequence[Neighbour[Any]], own_ends: Sequence[Neighbour[Any]]) -> list[Findings]:
        """Return for each of those boxes what is found between its steel and the others', under any load."""
        return [Findings() for _ in boxes]

    def forces_on_beam(self, boxes: Sequence[Neighbour[Any]]) -> list[Findings]:
        """Return for each of a beam's boxes what they put on that beam together."""
        return [Findings() for _ in boxes]

    def is_cramped(self, rows: Sequence[Row], faces: Sequence[Face]) -> bool:
        """Say whether the beams at this node have to leave their units some play in level."""
        return False

    def faults_beside(self, layout: Any, other: Any) -> list[Check]:
        """Return what is wrong between two boxes of a node, whatever else is wrong with their connections."""
        return []

    def lay_out_node(self, results: Sequence[Result], faces: Sequence[Face], *, with_remedy: bool) -> list[Result]:
        """Lay out one column round the boxes of ends that pass by themselves. They come in the node's order."""
        fault = Check.refusal("shared_column", "shared column", "This kind cannot share a column with another box.")
        return [result.amended(Findings([fault])) for result in results]
