"""The places where a member is connected: a beam's end, and a wall's edge. Each row of the input is one of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

from bsfgeom.inputs.keys.specs import BsfSpec, Spec, WallJoint
from bsfgeom.model.calculation import Check, Findings
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import OnElements, Placement
from bsfgeom.model.site import Site
from bsfgeom.model.stretch import Stretch
from bsfgeom.structure.forces import Loading


class InHost(Protocol):
    """An end's joint in the user's model."""

    @property
    def placement(self) -> Placement: ...

    @property
    def support_levels(self) -> tuple[float, float]:
        """The levels of the foot and of the top of the member that carries the end."""

    def check(self, design: ConnectionDesign) -> Findings:
        """Return what only the model can tell about this design."""


@dataclass(frozen=True, eq=False)
class End:
    """A place where a member is connected. It equals only itself, and the stages keep their results by it."""

    row: Spec  # with what its member's other rows and the model add
    names: OnElements = OnElements()
    site: Site = Site()  # what is in the way there
    # What a model has on each side of a box in a beam. It is no part of the site, so that like ends share a layout.
    stretch: Stretch | None = None
    host: InHost | None = None
    fault: Check | None = None  # why it cannot be designed at all
    # By member ("beam", "column" or "support"), the joints of the model whose steel belongs there and that have no row.
    joints_without_row: Mapping[str, int] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return self.row.id

    @property
    def quantity(self) -> int:
        return self.row.quantity

    @property
    def placement(self) -> Placement | None:
        return self.host.placement if self.host else None


@dataclass(frozen=True, eq=False)
class BeamEnd(End):
    """The end of a beam, which rests on a column or on another beam."""

    row: BsfSpec
    load_given: float | None = None  # kN, where the row's load has been rounded up from this

    @property
    def loading(self) -> Loading:
        """Its own forces. Its detail may be laid out for greater ones."""
        return Loading.of(self.row)


@dataclass(frozen=True, eq=False)
class WallEdge(End):
    """The vertical edge at which two walls meet."""

    row: WallJoint
