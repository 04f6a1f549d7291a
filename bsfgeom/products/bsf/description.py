"""Check a BSF connection's two layouts, describe their sheets, and join them into its design."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.design import beam_end, bottom_steel, knife, materials
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.results import Refusal
from bsfgeom.model.calculation import Findings, Force
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.shares import own_part
from bsfgeom.model.space import X, Z
from bsfgeom.model.views import Drawing
from bsfgeom.products.assembly import Half, assemble
from bsfgeom.products.bsf import specification
from bsfgeom.products.bsf.carrier import CarrierLayout
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.views import beam as beam_views
from bsfgeom.views.box import joint

_BEND_RULES = {
    "strut": 'With bend_check = "strut", a bend of P3 or P4 that misses Eq. 8.1 is a condition.',
    "both": "The large bends also meet Eq. 8.1. We read a_b as half the distance in space to the nearest other leg, "
    "at the middle of the bend. That often gives larger radii than the maker's.",
}
_DOWN = (0.0, 0.0, -1.0)
_TO_THE_SUPPORT = (-1.0, 0.0, 0.0)


def design_of(
    connection: BsfConnection,
    beam: BeamLayout | Refusal,
    support: CarrierLayout | Refusal,
    earlier: ConnectionDesign | None = None,
) -> ConnectionDesign:
    """Check these layouts under the connection's forces. `earlier` has their sheets already, if it is given."""
    needs_sheets = earlier is None
    beam_half = _beam_half(connection, beam, needs_sheets=needs_sheets)
    support_half = connection.carrier.half(support, needs_sheets=needs_sheets)
    support_half = replace(support_half, specified=specification.of_support(connection.row, support_half, support))
    if isinstance(beam, BeamLayout) and beam_half.drawing.sheets and support_half.detail.stub:
        assembled = joint(beam.detail, own_part(support_half.detail, support_half.box), beam.placed)
        sheets = [*support_half.drawing.sheets, assembled]
        support_half = replace(support_half, drawing=replace(support_half.drawing, sheets=sheets))
    return assemble(
        connection.row,
        connection.unit.name,
        (beam_half, support_half),
        connection.site,
        materials=connection.beam_end.materials.strengths,
        forces=_arrows(connection, beam) if isinstance(beam, BeamLayout) else (),
        notes=specification.notes(connection.unit, (beam_half, support_half)),
        earlier=earlier,
    )


def _beam_half(connection: BsfConnection, beam: BeamLayout | Refusal, *, needs_sheets: bool) -> Half:
    row = connection.row
    findings = Findings(values=connection.beam_end.forces.values) + connection.check_beam(beam)
    findings += Findings(
        conditions=[*knife.gap_conditions(row), *materials.conditions(row)],
        assumptions=knife.assumptions(connection.unit),
        own_rules=[*beam_end.OWN_RULES, bottom_steel.OWN_RULE, _BEND_RULES[row.bend_check]],
        not_checked=beam_end.NOT_CHECKED,
    )
    chosen: dict[str, str | float] = {**row.factors, "unit": connection.unit.name}
    if isinstance(beam, BeamLayout):
        chosen |= beam.chosen
    drawing = beam_views.describe(beam) if needs_sheets else Drawing()
    return Half("beam", findings, beam.detail, drawing, chosen, specified=specification.of_beam(row, beam))


def _arrows(connection: BsfConnection, beam: BeamLayout) -> list[Force]:
    """Return the forces on the knife, for the report's diagram."""
    unit = connection.unit
    forces = connection.beam_end.forces
    front = (unit.front_x, 0.0, -beam.placed.depth)
    rear = (unit.rear_x, 0.0, beam.placed.floor)
    tip = (-beam.placed.gap - unit.load_point, 0.0, beam.placed.floor)
    return [
        Force(forces.load, tip, Z),
        Force(forces.front, front, _DOWN),
        Force(forces.rear, rear, Z),
        Force(forces.friction, tip, _TO_THE_SUPPORT),
        Force(forces.front_friction, front, X),
        Force(forces.rear_friction, rear, X),
    ]
