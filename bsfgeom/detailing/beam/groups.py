"""The sets of bars that are worth a search on one half-round."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.saddles import Group, bar_sets
from bsfgeom.detailing.beam.refusals import no_room_in
from bsfgeom.detailing.results import failing
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.calculation import Check

MOST_GROUPS = 4  # sets of bars that are tried on one half-round


@dataclass(frozen=True)
class GroupOptions:
    """The groups that bear on a half-round, the preferred first, and the checks that fail before any search."""

    groups: Sequence[Group]
    faults: Sequence[Check]


def front_options(design: BeamEndDesign, seat: Seat) -> GroupOptions:
    """Return the options for the front saddles on `seat`."""
    return _options(design, design.front_group, seat, design.unit.front_x, design.spec.p3)


def rear_options(design: BeamEndDesign, seat: Seat) -> GroupOptions:
    """Return the options for the rear saddles on `seat`."""
    return _options(design, design.rear_group, seat, design.unit.rear_x, design.spec.p4)


def _options(
    design: BeamEndDesign,
    group_of: Callable[[tuple[int, ...]], Group],
    seat: Seat,
    centroid: float,
    given: BarSet | None,
) -> GroupOptions:
    without_bars = group_of(())
    faults = []
    if given:
        sets = [given.diameters]
        group = group_of(given.diameters)
        faults += failing(group.steel_check(), group.block_check(seat.diameter))
    else:
        sets = list(bar_sets(without_bars.required.value, seat.diameter))

    bearing = [
        group_of(diameters)
        for diameters in sets
        if seat.bears(seat.places(diameters, centroid), 0, design.spec.end_cover)
    ]
    if not bearing:
        steel = BarSet(sets[0]) if sets else without_bars.required
        in_the_way = f"the end cover and the {seat.end - seat.start:g} mm length of the half-round"
        faults.append(no_room_in(design.terms, f"the {without_bars.name}s ({steel})", in_the_way))
    return GroupOptions(bearing, faults)
