"""Read a shear diagram, which is written like 0:440 / 2012:394 / 2012:-118 / 6820:-230."""

from __future__ import annotations

from itertools import pairwise

from bsfgeom.inputs.keys.quantities import read_quantity, refuse_dates, shown
from bsfgeom.model.shear_diagram import MOST_UNCLOSED, ShearDiagram, Station

EXAMPLE = "0:440 / 2012:394 / 2012:-118 / 6820:-230"
MOST_STATIONS = 200
SHORTEST_SPAN = 1000
LONGEST_SPAN = 60_000
GREATEST_SHEAR = 100_000  # kN


def read_shear_diagram(value: object) -> ShearDiagram:
    """Return the diagram of a pinned beam, or raise ValueError with the cause and the remedy."""
    refuse_dates(value)
    pairs = str(value).split("/")
    if not 2 <= len(pairs) <= MOST_STATIONS or any(pair.count(":") != 1 for pair in pairs):
        raise ValueError(
            f"{shown(value)} is not a shear diagram. Give 2 to {MOST_STATIONS} pairs of mm from the point of support "
            f'and kN, like "{EXAMPLE}"'
        )
    diagram = ShearDiagram(tuple(_station(pair) for pair in pairs))
    _refuse_wrong_places(diagram)
    _refuse_wrong_shears(diagram)
    return diagram


def _station(pair: str) -> Station:
    x, shear = pair.split(":")
    return Station(read_quantity(x.strip(), "mm"), read_quantity(shear.strip(), "kN"))


def _refuse_wrong_places(diagram: ShearDiagram) -> None:
    first = diagram.stations[0].x
    if first != 0:
        raise ValueError(f"it starts at x = {first:g}. Start it at 0, which is this end's point of support")
    for before, after in pairwise(diagram.stations):
        if after.x < before.x:
            raise ValueError(f"x = {after.x:g} comes after x = {before.x:g}. Give the pairs in order, from this end")
    if not SHORTEST_SPAN <= diagram.span <= LONGEST_SPAN:
        raise ValueError(
            f"it ends at x = {diagram.span:g} mm. End it at the other support, {SHORTEST_SPAN} to {LONGEST_SPAN} mm "
            "away. Bare numbers are mm"
        )


def _refuse_wrong_shears(diagram: ShearDiagram) -> None:
    if any(abs(station.shear) > GREATEST_SHEAR for station in diagram.stations):
        raise ValueError(f"a shear is above {GREATEST_SHEAR} kN. Bare numbers are kN")
    if diagram.reaction <= 0:
        raise ValueError(
            f"its first shear is {diagram.reaction:g} kN. That is this end's reaction, so it has to be positive. "
            "If your analysis has the other sign, turn the sign of every shear"
        )
    if diagram.peak.moment <= 0 or not diagram.closes:
        raise ValueError(
            f"its moment does not close: {diagram.left_over / 1e3:.1f} kNm is left at the other support, and more than "
            f"{MOST_UNCLOSED:.0%} of the greatest, {diagram.peak.moment / 1e3:.1f} kNm, is refused. Give the shear of "
            "one combination on the pinned beam, from support to support"
        )
    if hogging := diagram.hogging:
        raise ValueError(
            f"its moment hogs, by {-hogging.moment / 1e3:.1f} kNm at {hogging.x:.0f} mm, and no top steel is checked. "
            "Give the shear of the pinned beam, as far as its other support"
        )
