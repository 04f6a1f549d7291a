"""The knife and the boxes of a BSF unit, without rods, bars or concrete."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom import catalog
from bsfgeom.catalog import BsfUnit
from bsfgeom.detailing.beam.unit import BeamUnit
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.hardware import Kit
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.errors import InputError
from bsfgeom.inputs.keys.specs import all_keys
from bsfgeom.model.library_part import LibraryPart
from bsfgeom.model.space import Frame

PIECES = ("knife", "beam_box", "column_box", "bb_box")
EDITIONS = ("2020", "2014")


def unit_named(name: str) -> BsfUnit:
    try:
        return catalog.units()[all_keys()["unit"].read(name)]
    except (ValueError, KeyError) as error:
        words = error if isinstance(error, ValueError) else f"give one of {', '.join(catalog.units())}"
        raise InputError(f"unit: {words}.") from None


def editions(unit: BsfUnit) -> tuple[str, ...]:
    return EDITIONS if unit.plate_width_2014 else EDITIONS[:1]


def _kit(unit: BsfUnit, which: str, edition: str) -> Kit:
    if which == "bb_box":
        box = BbBox(unit, 0, 0)
        return box.kit(box.rods.shortest)
    if which == "column_box":
        old = unit.plate_width_2014 or 0, unit.plate_thickness_2014 or 0
        plate = old if edition == "2014" else (unit.plate_width, unit.plate_thickness)
        return ColumnBox(unit, edition, *plate, 0, 0).kit(Kit("column"))
    return BeamUnit(unit, -unit.knife_height, 0).kit


def piece(unit: BsfUnit, which: str, edition: str = EDITIONS[0]) -> LibraryPart:
    """Only the column box differs between the editions."""
    if edition not in editions(unit):
        raise InputError(f"edition: {unit.name} has no edition '{edition}'. Use {' or '.join(editions(unit))}.")
    kit, mark = _kit(unit, which, edition), {"knife": "U1", "beam_box": "U2"}.get(which, "U3")
    article = next(article for article in kit.articles if article.mark == mark)
    parts = (part for part in kit.parts if part.mark == mark)
    slid_in = (replace(p, body=p.body.placed(Frame(p.retracts)), retracts=None) if p.retracts else p for p in parts)
    facts: dict[str, str | float] = {
        "Unit": unit.name,
        "Maker": "Invisible Connections",
        "CapacityInKN": unit.capacity,
        "MassInKg": round(article.mass, 1),
        "MassIs": "modelled" if which == "column_box" and edition == "2014" else "published",
        "Note": "Some sizes are assumed, and the maker has not approved this model. See 'bsfgeom catalog'.",
    }
    return LibraryPart(article.name, tuple(slid_in), facts | ({"Edition": edition} if which == "column_box" else {}))
