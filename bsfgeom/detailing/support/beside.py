"""The room between a box's hangers and the hangers or saddles of other connections in the same beam."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from bsfgeom.design.materials import Materials
from bsfgeom.design.working import length, worst
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.ec2 import bond
from bsfgeom.model.calculation import Check
from bsfgeom.model.distance import nearest_points, to_polyline
from bsfgeom.model.site import Hairpin
from bsfgeom.model.space import Frame

PARALLEL = 0.999  # the least cosine between two tails that run beside each other
_REMEDY = "Move the box along the supporting beam, or use a larger one."


class _Room(NamedTuple):
    needed: float
    has: float


def hairpins_of(name: str, leg: Leg, frame: Frame = Frame()) -> list[Hairpin]:
    """Return both legs of a bar, in the axes in which its connection's are the `frame`."""
    legs = []
    for side in (-1, 1):
        points = frame.points(leg.course.points * (1, side, 1))
        middles = [frame.point((x, side * y, z)) for x, y, z in leg.course.bend_middles]
        bends = tuple((middle, a_b) for middle, a_b in zip(middles, leg.least_a_b, strict=True) if a_b)
        legs.append(Hairpin(name, leg.diameter, points, bends))
    return legs


def crowded_by(leg: Leg, others: Sequence[Hairpin], materials: Materials) -> str:
    """Name one of the `others` that a hanger would lie too near, or return "" where it has room."""
    if not others:
        return ""
    for own in hairpins_of("", leg):
        for other in others:
            if _far_apart(own, other, materials):
                continue
            rooms = chain(_at_bends(own, other), _at_bends(other, own), _between_tails(own, other, materials))
            if any(room.has < room.needed for room in rooms):
                return other.name
    return ""


def _far_apart(own: Hairpin, other: Hairpin, materials: Materials) -> bool:
    """Say whether the boxes round two legs leave them all the room that they could need. That is quick to tell."""
    (low, high), (other_low, other_high) = own.bounds, other.bounds
    apart = max(max(low[axis] - other_high[axis], other_low[axis] - high[axis]) for axis in range(3))
    thicker = max(own.diameter, other.diameter)
    for_bends = [2 * a_b for _, a_b in (*own.bends, *other.bends)]
    return apart > max([thicker + materials.clear_spacing(thicker), *for_bends])


def checks_beside(hangers: Sequence[Hairpin], others: Sequence[Hairpin], materials: Materials) -> list[Check]:
    """Check the bend and the tail that have the least room between a box's `hangers` and the `others`."""
    bends = []
    tails = []
    for own in hangers:
        for other in others:
            bends += [_bend_check(room, own, other) for room in _at_bends(own, other)]
            bends += [_bend_check(room, other, own) for room in _at_bends(other, own)]
            tails += [_tail_check(room, own, other) for room in _between_tails(own, other, materials)]
    return [worst(checks) for checks in (bends, tails) if checks]


def _bend_check(room: _Room, bent: Hairpin, passing: Hairpin) -> Check:
    needed = length("a_b_req", room.needed, f"that the bend of {bent.name} needs")
    has = length("a_b", room.has, f"half the way in space to {passing.name}, at mid-bend")
    name, source = "bends beside other connections", bond.mandrel_for_concrete.source
    remedy = f"{passing.name} crowds a bend of {bent.name}. {_REMEDY}"
    return Check(name, source, "ours", "detailing", needed, has, remedy, id="bends_beside_other_connections")


def _tail_check(room: _Room, own: Hairpin, other: Hairpin) -> Check:
    needed = length("s_req", room.needed, "least clear spacing")
    has = length("s", room.has, f"clear, between {own.name} and {other.name}")
    name, source = "tails beside other connections", "EN 1992-1-1 8.2(2)"
    remedy = f"{own.name} lies too near {other.name}. {_REMEDY}"
    return Check(name, source, "standard", "detailing", needed, has, remedy, id="tails_beside_other_connections")


def _at_bends(bent: Hairpin, passing: Hairpin) -> Iterator[_Room]:
    """Yield a_b at each bend, which is half the way to the leg that passes it."""
    for middle, least_a_b in bent.bends:
        yield _Room(least_a_b, to_polyline(np.array(middle), passing.points) / 2)


def _between_tails(own: Hairpin, other: Hairpin, materials: Materials) -> Iterator[_Room]:
    """Yield the clear spacing of the two tails, if they run beside each other."""
    start, end = own.tail
    other_start, other_end = other.tail
    run = np.linalg.norm(end - start)
    along = (end - start) / run
    first, last = sorted(float((point - start) @ along) for point in (other_start, other_end))
    parallel = last - first > PARALLEL * np.linalg.norm(other_end - other_start)
    if parallel and first < run and last > 0:
        here, there = nearest_points(start[None], end[None], other_start[None], other_end[None])
        clear = float(np.linalg.norm(here - there)) - (own.diameter + other.diameter) / 2
        yield _Room(materials.clear_spacing(max(own.diameter, other.diameter)), clear)
