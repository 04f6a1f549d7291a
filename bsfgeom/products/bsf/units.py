"""Choose the unit for one beam end: the smallest with which the whole connection passes."""

from __future__ import annotations

from bsfgeom import catalog
from bsfgeom.catalog import BsfUnit
from bsfgeom.detailing.beam.laying import far_short
from bsfgeom.detailing.beam.layout import OtherEnd
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.site import Site
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.products.bsf.layout import BsfLayout


def candidates(row: BsfSpec) -> list[BsfUnit]:
    """Return the units that have the capacity, the smallest first; or else the largest."""
    units = list(catalog.units().values()) if row.unit == "auto" else [catalog.units()[row.unit]]
    strong_enough = [unit for unit in units if row.load <= unit.capacity]
    return strong_enough or [units[-1]]


def lay_out_end(row: BsfSpec, site: Site, other_end: OtherEnd | None = None) -> BsfLayout:
    """Lay out the smallest unit that passes; or else the smallest that has the capacity, with its reasons."""
    smallest_unit, *larger_units = candidates(row)
    smallest = _lay_out(BsfConnection.of(row, smallest_unit, site), other_end)
    if smallest.design.ok:
        return smallest
    for unit in larger_units:
        connection = BsfConnection.of(row, unit, site)
        if _no_better(connection, smallest):
            continue
        why = (
            f"{smallest_unit.name} has the capacity, but does not pass, so {unit.name} is used. "
            f"{smallest.design.failures[0].reason}"
        )
        larger = _lay_out(connection, other_end, why)
        if larger.design.ok:
            return larger
    return smallest


def _lay_out(connection: BsfConnection, other_end: OtherEnd | None, why: str = "") -> BsfLayout:
    beam = connection.lay_out_beam(other_end)
    return BsfLayout(connection, beam, connection.lay_out_support(beam), other_end, why)


def _no_better(larger: BsfConnection, failed: BsfLayout) -> bool:
    """Say whether a larger unit is bound to fail as well, as far as can be told without laying out its beam."""
    if larger.site.obstacles or larger.site.top is not None:
        return False
    if far_short(larger.beam_end, failed.design.failures):
        return True
    return "beam" not in failed.design.at_fault and bool(larger.support_faults(failed.other_end))
