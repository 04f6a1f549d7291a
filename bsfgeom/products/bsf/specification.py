"""What a BSF connection's sheets specify besides the places of its steel: as figures, and as notes."""

from __future__ import annotations

from collections.abc import Iterable

from bsfgeom.catalog import BsfUnit
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.results import Refusal
from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec
from bsfgeom.model.connection_design import Note
from bsfgeom.model.strands import STRANDS
from bsfgeom.products.assembly import Half
from bsfgeom.products.bsf.carrier import CarrierLayout
from bsfgeom.views.box import ERECTION

Specified = dict[str, str | float]  # these are part of a type's key: see `identity`
_MATERIALS = ("aggregate", "steel_grade", "cover")
_PRESTRESS = ("strand_stress", "release", "release_strength", "strand_final_stress", "strand_proof_stress")
_ASSUMED_PARTS = (
    "Assumed, not printed by the maker: the places of rods, inserts and welded bars, and the inside of "
    "some boxes. Check them against the delivered unit."
)


def of_beam(row: BsfSpec, beam: BeamLayout | Refusal) -> Specified:
    """Return the beam's materials and covers, any prestress, and where its other end's links start if they meet."""
    specified = _from_row(row, ("concrete", *_MATERIALS, "end_cover"))
    if any(bar.name == STRANDS for bar in beam.detail.own_bars):
        specified |= _from_row(row, _PRESTRESS)
    if isinstance(beam, BeamLayout) and beam.links.beyond:
        specified["other_links_from"] = round(beam.links.beyond[0])
    return specified


def of_support(row: BsfSpec, half: Half, support: CarrierLayout | Refusal) -> Specified:
    """Return the support's materials and covers, and the edition of a column's box."""
    specified = _from_row(row, _MATERIALS)
    specified["concrete"] = half.chosen[f"{half.member}_concrete"]
    if isinstance(row, BeamColumn):
        specified["edition"] = row.edition
    else:
        specified["end_cover"] = row.end_cover
    if isinstance(support, ColumnLayout):  # a node takes the least favourable of all its rows
        specified["aggregate"] = support.cage.materials.aggregate.value
        specified["steel_grade"] = support.cage.materials.grade
        specified["cover"] = support.cage.cover
    return specified


def _from_row(row: BsfSpec, keys: Iterable[str]) -> Specified:
    return {key: getattr(row, key) for key in keys}


def notes(unit: BsfUnit, halves: tuple[Half, Half]) -> list[Note]:
    """Return the notes on tolerances and materials, each with the member on whose sheet it stands."""
    within = f"±10 mm in level and ±{unit.tolerance_across:g} mm across"
    found = [Note(ERECTION, f"Tolerances (Memo 504): gap as built 10 mm to 30 mm; unit to unit {within}.")]
    for half in halves:
        its = half.specified
        made_of = (
            f"Concrete {its['concrete']}, largest aggregate {its['aggregate']:g} mm. Bars {its['steel_grade']}. "
            f"Cover {its['cover']:g} mm"
        )
        if "end_cover" in its:
            made_of += f"; {its['end_cover']:g} mm at the grouted joint face"
        found.append(Note(half.member, f"{made_of}."))
        found.append(Note(half.member, f"The box has to meet the other member's within {within} (Memo 504)."))
        found.append(Note(half.member, _ASSUMED_PARTS))
    return found
