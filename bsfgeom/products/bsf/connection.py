"""One BSF connection with one unit, under its forces. It lays out its two members, and checks any layout of them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from bsfgeom.catalog import BsfUnit
from bsfgeom.design import knife
from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.beam import checking
from bsfgeom.detailing.beam.laying import BeamSearch, refusal_at_once
from bsfgeom.detailing.beam.layout import BeamLayout, OtherEnd
from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.inputs.keys.specs import BeamBeam, BeamColumn, BsfSpec
from bsfgeom.model.calculation import Check, Findings
from bsfgeom.model.site import Site
from bsfgeom.products.bsf.carrier import Carrier, CarrierLayout
from bsfgeom.products.bsf.in_column import InColumn


def carrier_of(row: BsfSpec, unit: BsfUnit, forces: Reactions, site: Site) -> Carrier[Any]:
    """Return the support that the row's kind names. A new kind of support gets a branch here."""
    if isinstance(row, BeamColumn):
        column = ColumnDesign(row, unit, Materials.of(row, row.column_concrete), forces)
        return InColumn(NodeDesign([column]), site)

    # A support's code is loaded only by a job that has it, so that a small job starts sooner.
    from bsfgeom.design.beam_beam import Support
    from bsfgeom.design.cantilever import Cantilever
    from bsfgeom.products.bsf.in_beam import InEnd, InSide

    assert isinstance(row, BeamBeam)
    support = Support(row, unit, Materials.of(row, row.support_concrete), forces)
    if row.support_face == "end":
        return InEnd(Cantilever(support), site)
    return InSide(support, site)


@dataclass(frozen=True)
class BsfConnection:
    beam_end: BeamEndDesign  # the rules of the beam's end, with its forces
    carrier: Carrier[Any]
    site: Site

    @staticmethod
    def of(row: BsfSpec, unit: BsfUnit, site: Site) -> BsfConnection:
        """Work out the forces that the row's load gives in this unit."""
        materials = Materials.of(row)
        forces = knife.reactions(row, unit, materials)
        carrier = carrier_of(row, unit, forces, site)
        beam_end = BeamEndDesign(row, unit, materials, forces, carrier.lever, length=site.length)
        return BsfConnection(beam_end, carrier, site)

    @property
    def row(self) -> BsfSpec:
        return self.beam_end.spec

    @property
    def unit(self) -> BsfUnit:
        return self.beam_end.unit

    def lay_out_beam(
        self, other_end: OtherEnd | None = None, depth: float | None = None, *, hasty: bool = False
    ) -> BeamLayout | Refusal:
        """Find room for the beam's steel, with the unit at this `depth` where one is given.

        A `hasty` search gives up early. It serves the search for a remedy, which tries many sizes.
        """
        if not self.carrier.check_without_layout().ok:
            return Refusal(refusal_at_once(self.beam_end))
        search = BeamSearch(self.beam_end, self.site, self.carrier.fixed_parts, other_end, self._depths(depth))
        return search.lay_out(hasty=hasty)

    def _depths(self, wanted: float | None) -> tuple[float, float]:
        """Return the least and the greatest depth of the unit. A column that ends low has to cover its box."""
        least = 0.0 if wanted is None else wanted
        most = math.inf if wanted is None else wanted
        if self.site.top is not None:
            over_knife = self.unit.pocket_height - self.unit.knife_height + self.unit.box_wall + self.row.cover
            least = max(least, up_to(over_knife - self.site.top, 5))
        return least, max(least, most)

    def move_unit(self, beam: BeamLayout, other_end: OtherEnd | None, depth: float) -> BeamLayout | Refusal:
        """Return the beam's layout with its unit at another depth, and with as little else changed as can be."""
        moved = BeamSearch(self.beam_end, self.site, self.carrier.fixed_parts, other_end).moved(beam, depth)
        may_leave_the_column = self.site.top is not None and depth <= beam.placed.depth
        if moved and not may_leave_the_column:
            return moved
        return self.lay_out_beam(other_end, depth)

    def lay_out_support(self, beam: BeamLayout | Refusal) -> CarrierLayout | Refusal:
        """Find room for the support's steel at the level of the beam's knife. A beam that fails gets none."""
        if isinstance(beam, BeamLayout) and self.check_beam(beam).ok:
            support: CarrierLayout | Refusal = self.carrier.layout_at(beam.placed.floor)
            return support
        return Refusal(())

    def check_beam(self, beam: BeamLayout | Refusal) -> Findings:
        """Check a layout of the beam's end under these forces, whatever it was laid out for."""
        if isinstance(beam, Refusal):
            return Findings([*checking.unit_checks(self.beam_end), *beam.checks])
        return checking.check(beam, self.beam_end)

    def support_faults(self, other_end: OtherEnd | None = None) -> list[Check]:
        """Return what fails in the support, with the knife where it is likely to be. No beam is laid out for this."""
        if faults := self.carrier.check_without_layout().failures:
            return faults
        floor = BeamSearch(self.beam_end, self.site, self.carrier.fixed_parts, other_end).likely_floor()
        if floor is None:
            return []
        return self.carrier.findings(self.carrier.layout_at(floor)).failures
