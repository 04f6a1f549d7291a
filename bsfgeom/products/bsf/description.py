"""Check a BSF connection's two layouts, describe their sheets, and join them into its design."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.design import beam_end, bottom_steel, knife, materials
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.results import Refusal
from bsfgeom.model.calculation import Findings, Force
from bsfgeom.model.connection_design import ConnectionDesign, Note
from bsfgeom.model.detail import Detail
from bsfgeom.model.shares import own_part
from bsfgeom.model.space import X, Z
from bsfgeom.model.strands import STRANDS
from bsfgeom.model.views import Drawing
from bsfgeom.products.assembly import Half, assemble
from bsfgeom.products.bsf.carrier import SupportLayout
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.views import beam as beam_views
from bsfgeom.views.box import ERECTION, joint

_BEND_RULES = {
    "strut": 'With bend_check = "strut", a bend of P3 or P4 that misses Eq. 8.1 is a condition.',
    "both": "The large bends also meet Eq. 8.1. We read a_b as half the distance in space to the nearest other leg, "
    "at the middle of the bend. That often gives larger radii than the maker's.",
}
_ASSUMED_PARTS = (
    "Assumed, not printed by the maker: the places of rods, inserts and welded bars, and the inside of "
    "some boxes. Check them against the delivered unit."
)
_DOWN = (0.0, 0.0, -1.0)
_TO_THE_SUPPORT = (-1.0, 0.0, 0.0)


def design_of(
    connection: BsfConnection,
    beam: BeamLayout | Refusal,
    support: SupportLayout | Refusal,
    described: ConnectionDesign | None = None,
) -> ConnectionDesign:
    """Check these layouts under the connection's forces. `described` has their sheets already, if it is given."""
    drawn = described is None
    beam_half = _beam_half(connection, beam, drawn=drawn)
    support_half = connection.carrier.half(support, drawn=drawn)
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
        notes=_notes(connection, beam.detail, support_half, support),
        described=described,
    )


def _beam_half(connection: BsfConnection, beam: BeamLayout | Refusal, *, drawn: bool) -> Half:
    row = connection.row
    findings = Findings(values=connection.beam_end.forces.values) + connection.check_beam(beam)
    findings += Findings(
        conditions=[*knife.gap_conditions(row), *materials.conditions(row)],
        assumptions=knife.assumptions(connection.unit),
        own_rules=[*beam_end.OWN_RULES, bottom_steel.OWN_RULE, _BEND_RULES[row.bend_check]],
        not_checked=beam_end.NOT_CHECKED,
    )
    chosen: dict[str, str | float] = {**materials.factors(row), "unit": connection.unit.name}
    if isinstance(beam, BeamLayout):
        chosen |= beam.chosen
    return Half("beam", findings, beam.detail, beam_views.describe(beam) if drawn else Drawing(), chosen)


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


def _notes(connection: BsfConnection, beam: Detail, support_half: Half, support: SupportLayout | Refusal) -> list[Note]:
    """Return the notes on materials and tolerances, each with the member on whose sheet it stands."""
    row = connection.row
    within = f"±10 mm in level and ±{connection.unit.tolerance_across:g} mm across"
    notes = [Note(ERECTION, f"Tolerances (Memo 504): gap as built 10 mm to 30 mm; unit to unit {within}.")]
    support_concrete = support_half.chosen[f"{support_half.member}_concrete"]
    for member, concrete in (("beam", row.concrete), (support_half.member, support_concrete)):
        aggregate = row.aggregate
        grade = row.steel_grade
        cover = row.cover
        if member == "column" and isinstance(support, ColumnLayout):  # a node's may be those of another row
            aggregate = support.cage.materials.aggregate.value
            grade = support.cage.materials.grade
            cover = support.cage.cover
        made_of = f"Concrete {concrete}, largest aggregate {aggregate:g} mm. Bars {grade}. Cover {cover:g} mm"
        if member != "column":
            made_of += f"; {row.end_cover:g} mm at the grouted joint face"
        notes.append(Note(member, f"{made_of}."))
        notes.append(Note(member, f"The box has to meet the other member's within {within} (Memo 504)."))
        notes.append(Note(member, _ASSUMED_PARTS))
    if any(bar.name == STRANDS for bar in beam.own_bars):
        stressed = (
            f"Strands: {row.strand_stress:g} MPa at a {row.release} release into {row.release_strength:g} MPa, "
            f"{row.strand_final_stress:g} MPa after losses, proof stress {row.strand_proof_stress:g} MPa."
        )
        notes.append(Note("beam", stressed))
    return notes
