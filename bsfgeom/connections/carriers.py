"""The members that a knife can rest in, behind one face."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from bsfgeom.catalog import BsfUnit
from bsfgeom.connections.assembly import Half
from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column import checking as column_checking
from bsfgeom.detailing.column import laying as column_laying
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.results import Findings, Refusal
from bsfgeom.detailing.routing.forms import SaddleForm
from bsfgeom.detailing.routing.legs import Leg
from bsfgeom.inputs.keys.specs import BeamBeam, BeamColumn, BsfSpec
from bsfgeom.model.calculation import Step
from bsfgeom.model.detail import Detail, Part
from bsfgeom.model.site import Site
from bsfgeom.model.views import Drawing
from bsfgeom.views import column as column_views
from bsfgeom.views import node as node_views

L = TypeVar("L", bound="Layout")


class Layout(Protocol):
    @property
    def detail(self) -> Detail: ...

    @property
    def chosen(self) -> dict[str, str | float]: ...


class Carrier(ABC, Generic[L]):
    """A member under one load. `floor` is always the level of the knife's underside."""

    name: ClassVar[str]
    index: int = 0
    lever: Step  # from the beam's point of support to its end face
    chosen: dict[str, str | float]  # values that are taken before any layout

    @abstractmethod
    def first(self) -> Findings:
        """What can be checked without a layout."""

    @abstractmethod
    def fixed_parts(self, floor: float) -> Sequence[Part]:
        """The steel that cannot move."""

    @abstractmethod
    def lay_out(self, floor: float) -> L | Refusal: ...

    @abstractmethod
    def check(self, layout: L) -> Findings: ...

    @abstractmethod
    def describe(self, layout: L) -> Drawing: ...

    def hangers(self, layout: L) -> Sequence[Leg]:
        """The bars that wrap its half-round, where it has one."""
        return ()

    def rehung(self, layout: L, forms: Sequence[SaddleForm]) -> L:
        """With those bars in other forms, and unchecked."""
        return layout

    def findings(self, layout: L | Refusal) -> Findings:
        return self.first() + Findings(layout.checks) if isinstance(layout, Refusal) else self.check(layout)

    def half(self, layout: L | Refusal, *, drawn: bool = True) -> Half:
        if isinstance(layout, Refusal):
            return Half(self.name, self.findings(layout), layout.detail, chosen=self.chosen)
        return Half(
            self.name,
            self.check(layout),
            layout.detail,
            self.describe(layout) if drawn else Drawing(),
            self.chosen | layout.chosen,
            self.index,
        )


class InColumn(Carrier[ColumnLayout]):
    """For the connection of one of the `node`'s boxes. It lays out a column that has no other."""

    name = "column"

    def __init__(self, node: NodeDesign, site: Site, index: int = 0) -> None:
        self.node, self.index, self.design = node, index, node.columns[index]
        self.site, self.lever = site, self.design.lever
        self.chosen = {
            "column_width": self.design.width,
            "column_depth": self.design.depth,
            "column_concrete": self.design.materials.concrete,
        }

    def first(self) -> Findings:
        return column_checking.box_findings(self.design)

    def fixed_parts(self, floor: float) -> Sequence[Part]:
        return ColumnBox.of(self.design, floor).parts

    def lay_out(self, floor: float) -> ColumnLayout | Refusal:
        return column_laying.lay_out(self.design, self.site, floor)

    def check(self, layout: ColumnLayout) -> Findings:
        return column_checking.check(layout, self.node, self.index)

    def describe(self, layout: ColumnLayout) -> Drawing:
        if self.index:
            return Drawing()
        return node_views.describe(layout) if len(layout.boxes) > 1 else column_views.describe(layout)


def carrier_of(spec: BsfSpec, unit: BsfUnit, forces: Reactions, site: Site) -> Carrier[Any]:
    if isinstance(spec, BeamColumn):
        return InColumn(NodeDesign([ColumnDesign(spec, unit, Materials.of(spec, spec.column_concrete), forces)]), site)
    from bsfgeom.connections.supports import InEnd, InSide  # only now, so that a job without them starts sooner

    assert isinstance(spec, BeamBeam)
    return (InEnd if spec.support_face == "end" else InSide)(spec, unit, forces, site)
