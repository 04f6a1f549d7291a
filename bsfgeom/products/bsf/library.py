"""The knife and the boxes of a BSF unit by themselves, without rods, bars or concrete."""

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
from bsfgeom.model.detail import Part
from bsfgeom.model.library_part import LibraryPart
from bsfgeom.model.space import Frame

# The parts of the library, each with the mark that it has in a connection.
MARKS = {"knife": "U1", "beam_box": "U2", "column_box": "U3", "bb_box": "U3"}
CURRENT_EDITION = "2020"
OLD_EDITION = "2014"


def unit_named(name: str) -> BsfUnit:
    """Return the unit of this name, in any spelling that the input accepts."""
    try:
        return catalog.units()[all_keys()["unit"].read(name)]
    except ValueError as error:
        raise InputError(f"unit: {error}.") from None
    except KeyError:
        raise InputError(f"unit: give one of {', '.join(catalog.units())}.") from None


def editions(unit: BsfUnit) -> tuple[str, ...]:
    """Return the editions in which its column box has been made, the current one first."""
    return (CURRENT_EDITION, OLD_EDITION) if unit.plate_width_2014 else (CURRENT_EDITION,)


def library_part(unit: BsfUnit, which: str, edition: str = CURRENT_EDITION) -> LibraryPart:
    """Return one of the parts that `MARKS` names. Only the column box differs between the editions."""
    if edition not in editions(unit):
        raise InputError(f"edition: {unit.name} has no edition '{edition}'. Use {' or '.join(editions(unit))}.")
    kit = _kit(unit, which, edition)
    article = next(article for article in kit.articles if article.mark == MARKS[which])
    facts: dict[str, str | float] = {
        "Unit": unit.name,
        "Maker": "Invisible Connections",
        "CapacityInKN": unit.capacity,
        "MassInKg": round(article.mass, 1),
        "MassIs": "modelled" if which == "column_box" and edition == OLD_EDITION else "published",
        "Note": "Some sizes are assumed, and the maker has not approved this model. See 'bsfgeom catalog'.",
    }
    if which == "column_box":
        facts["Edition"] = edition
    return LibraryPart(article.name, tuple(_slid_in(part) for part in kit.parts if part.mark == article.mark), facts)


def _kit(unit: BsfUnit, which: str, edition: str) -> Kit:
    if which == "bb_box":
        box = BbBox(unit, face=0, floor=0)
        return box.kit(box.rods.shortest)
    if which == "column_box":
        width = unit.plate_width
        thickness = unit.plate_thickness
        if edition == OLD_EDITION:
            width = unit.plate_width_2014 or 0
            thickness = unit.plate_thickness_2014 or 0
        return ColumnBox(unit, edition, width, thickness, face=0, floor=0).kit(Kit("column"))
    return BeamUnit(unit, -unit.knife_height, 0).kit


def _slid_in(part: Part) -> Part:
    if part.retracts is None:
        return part
    return replace(part, body=part.body.placed(Frame(part.retracts)), retracts=None)
