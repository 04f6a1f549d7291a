"""A BSF connection as it is laid out: the beam's steel and the support's, with the forces that they are checked for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.detailing.beam.layout import BeamLayout, OtherEnd
from bsfgeom.detailing.results import Refusal
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import GREATEST_SPAN
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.saddles import SaddleForm, SaddleRoom
from bsfgeom.model.site import Obstacle
from bsfgeom.products.bsf import saddles
from bsfgeom.products.bsf.carrier import CarrierLayout
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.products.bsf.description import design_of
from bsfgeom.products.bsf.in_column import InColumn
from bsfgeom.products.protocol import PlaceAtNode

_ONE_BEAM = "The beam's two ends are designed together, with the same long bars and the same link diameter."


@dataclass(frozen=True, eq=False)
class BsfLayout:
    """It is the engine's `Layout`, which says what each public method is for."""

    connection: BsfConnection
    beam: BeamLayout | Refusal
    support: CarrierLayout | Refusal
    other_end: OtherEnd | None = None  # what the beam's other end has fixed
    why: str = ""  # it has a larger unit or more steel than its load asks for
    earlier: ConnectionDesign | None = None  # the same steel, as it was described under another load

    @cached_property
    def design(self) -> ConnectionDesign:
        design = design_of(self.connection, self.beam, self.support, self.earlier)
        conditions = design.calculation.conditions
        assumptions = design.calculation.assumptions
        if self.why:
            assumptions = (self.why, *assumptions)
        if self.other_end and self.row.shortest_span:
            conditions = tuple(condition for condition in conditions if condition.id != "other_end")
        if self.other_end:
            assumptions = (*assumptions, _ONE_BEAM)
        return replace(design, calculation=replace(design.calculation, conditions=conditions, assumptions=assumptions))

    @property
    def row(self) -> BsfSpec:
        return self.connection.row

    @property
    def laid_beam(self) -> BeamLayout:
        """The beam's layout, of a connection that is known to have one."""
        assert isinstance(self.beam, BeamLayout)
        return self.beam

    @property
    def in_column(self) -> InColumn:
        """The carrier, of a connection that is known to rest on a column."""
        assert isinstance(self.connection.carrier, InColumn)
        return self.connection.carrier

    @property
    def column(self) -> ColumnDesign:
        return self.in_column.column

    @property
    def lever(self) -> float:
        return self.connection.beam_end.lever.value

    @property
    def steel_length(self) -> float:
        return self.laid_beam.bars_end

    @property
    def meets_other_end(self) -> bool:
        return isinstance(self.beam, BeamLayout) and bool(self.beam.links.beyond)

    @property
    def lacks_main_bars(self) -> bool:
        return any(condition.id == GREATEST_SPAN for condition in self.design.conditions)

    @property
    def place_at_node(self) -> PlaceAtNode | None:
        carrier = self.connection.carrier
        if not isinstance(carrier, InColumn) or len(carrier.node.columns) == 1:
            return None
        return PlaceAtNode(carrier.box, carrier.node.letters[carrier.box], carrier.node.frames[carrier.box])

    @property
    def saddle_room(self) -> SaddleRoom:
        beam = self.laid_beam
        forms = saddles.forms_of(self.connection, beam, self.support)
        return SaddleRoom(
            forms, beam.cage.width, beam.cage.height, tuple(beam.chosen.items()), self.connection.unit.name
        )

    @property
    def saddles_are_given(self) -> bool:
        return bool(self.row.p3_radius)

    def with_saddles(self, forms: Sequence[SaddleForm]) -> BsfLayout | None:
        reshaped = saddles.with_forms(self.connection, self.laid_beam, self.support, forms)
        if reshaped is None:
            return None
        beam, support = reshaped
        return replace(self, beam=beam, support=support)

    def with_support_clear_of(self, obstacles: Sequence[Obstacle]) -> BsfLayout:
        """Return it with its support's steel laid out again, round these obstacles too."""
        site = self.connection.site.with_obstacles(obstacles)
        connection = BsfConnection.of(self.row, self.connection.unit, site)
        return replace(self, connection=connection, support=connection.lay_out_support(self.beam))

    def under(self, row: BsfSpec) -> BsfLayout:
        why = self.why
        if row.load != self.row.load:
            why = f"The bars are those that were laid out for {self.row.load:g} kN, so that connections are alike."
        connection = BsfConnection.of(row, self.connection.unit, self.connection.site)
        return replace(self, connection=connection, why=why, earlier=self.design)
