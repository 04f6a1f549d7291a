"""The member that a knife rests in. Each kind of support is a `Carrier`, and all of them share the whole beam end."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Generic, Protocol, TypeVar

from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.model.calculation import Findings, Step
from bsfgeom.model.detail import Detail, Part
from bsfgeom.model.saddles import SaddleForm
from bsfgeom.model.site import Site
from bsfgeom.model.views import Drawing
from bsfgeom.products.assembly import Half


class CarrierLayout(Protocol):
    """Where a support's steel lies. It holds no load."""

    @property
    def detail(self) -> Detail: ...

    @property
    def chosen(self) -> dict[str, str | float]:
        """The values that it stands for, by input key."""


L = TypeVar("L", bound=CarrierLayout)


class Carrier(ABC, Generic[L]):
    """A support under one load. `floor` is always the level of the knife's underside, against the beam's top."""

    # The support's name. Its stub, its bars and its parts have to give the same as their member's.
    member: ClassVar[str]
    box: int = 0  # which of a node's boxes is this connection's

    def __init__(self, site: Site) -> None:
        self.site = site
        self._layouts: dict[float, L | Refusal] = {}  # by floor

    @property
    @abstractmethod
    def lever(self) -> Step:
        """From the beam's point of support to its end face."""

    @property
    @abstractmethod
    def chosen(self) -> dict[str, str | float]:
        """The values that are taken for input keys before any layout. `<member>_concrete` has to be among them."""

    @abstractmethod
    def check_without_layout(self) -> Findings:
        """Check what does not depend on where the steel lies: the member's sizes, and the maker's limits."""

    @abstractmethod
    def fixed_parts(self, floor: float) -> Sequence[Part]:
        """Return the box and whatever else cannot move once the knife's level is chosen."""

    @abstractmethod
    def lay_out(self, floor: float) -> L | Refusal:
        """Find room for the support's steel."""

    @abstractmethod
    def check(self, layout: L) -> Findings:
        """Check a layout under this load, whatever load it was laid out for."""

    @abstractmethod
    def describe(self, layout: L) -> Drawing:
        """Return the support's sheets and their notes."""

    def hangers(self, layout: L) -> Sequence[Leg]:
        """Return the bars that wrap its half-round, where it has one."""
        return ()

    def rehung(self, layout: L, forms: Sequence[SaddleForm]) -> L:
        """Return the layout with its hangers in other forms. It is not checked."""
        return layout

    def layout_at(self, floor: float) -> L | Refusal:
        """Lay out the support, once for each level of the knife."""
        if floor not in self._layouts:
            self._layouts[floor] = self.lay_out(floor)
        return self._layouts[floor]

    def findings(self, layout: L | Refusal) -> Findings:
        if isinstance(layout, Refusal):
            return self.check_without_layout() + Findings(layout.checks)
        return self.check(layout)

    def half(self, layout: L | Refusal, *, needs_sheets: bool) -> Half:
        """Return the support's side of the connection. Its sheets are described only with `needs_sheets`."""
        findings = self.findings(layout)
        if isinstance(layout, Refusal):
            return Half(self.member, findings, layout.detail, chosen=self.chosen)
        drawing = self.describe(layout) if needs_sheets else Drawing()
        return Half(self.member, findings, layout.detail, drawing, self.chosen | layout.chosen, self.box)
