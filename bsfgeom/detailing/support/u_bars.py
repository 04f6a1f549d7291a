"""The U-bars H4, which are the transverse steel across the anchorage of thick hangers H1."""

from __future__ import annotations

import math
from collections.abc import Sequence

from bsfgeom.catalog import over_ribs
from bsfgeom.design.beam_end import TRANSVERSE_FROM
from bsfgeom.design.materials import Materials
from bsfgeom.detailing.results import no_room
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import closest_pitch
from bsfgeom.detailing.routing.shapes import down_to, u_bar, up_to
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import Check
from bsfgeom.model.centreline import FINE
from bsfgeom.model.space import Frame, X

DIAMETER = 10
LEG_LENGTH = 30 * DIAMETER
WIDEST_PITCH = 100
PLACE_STEP = 5  # between the places that are tried


def lay_u_bars(hangers: Sequence[Leg], materials: Materials, obstacles: Obstacles) -> Bar | Check | None:
    """Return U-bars astride the tails of the `hangers` H1, or else the check that says what is in their way.

    Return None where the hangers are too thin to need any.
    """
    thickest = max(leg.diameter for leg in hangers)
    if thickest < TRANSVERSE_FROM:
        return None
    count = math.ceil(sum(bar_area(leg.diameter) for leg in hangers) / (2 * bar_area(DIAMETER)))
    rib_to_rib = (over_ribs(thickest) + over_ribs(DIAMETER)) / 2
    width = up_to(2 * (max(leg.y for leg in hangers) + rib_to_rib) + 3 * DIAMETER, 10)
    shape = u_bar(width, LEG_LENGTH, DIAMETER, materials.bender)
    points = shape.line.polyline(FINE)

    start = max(leg.x - leg.reach for leg in hangers)  # the x at which the anchorage starts
    end = min(leg.x - leg.run for leg in hangers)
    places = _places(hangers, start, end, rib_to_rib)
    closest = closest_pitch(DIAMETER, materials)
    even = min(down_to((start - end) / (count + 1), 10), WIDEST_PITCH)

    blocker = "each other"
    for pitch in (max(closest, even), closest):
        frames: list[Frame] = []
        in_place = obstacles
        for frame in places:
            if frames and math.dist(frame.origin, frames[-1].origin) < pitch:
                continue
            if cut := in_place.blocker(frame.points(points), DIAMETER):
                blocker = cut
                continue
            frames.append(frame)
            if len(frames) == count:
                return Bar("H4", "U-bar", "support", materials.grade, shape, tuple(frames))
            in_place = in_place.with_wires([("U-bar H4", frame.points(points), DIAMETER)])
    return no_room("support", "the U-bars H4", blocker)


def _places(hangers: Sequence[Leg], start: float, end: float, rib_to_rib: float) -> list[Frame]:
    """Return places along the top of the tails from x = `start` to `end`, and then round their turned-down ends."""
    top = max(leg.z for leg in hangers)
    lowest = min(leg.z - leg.back * math.cos(leg.angle) for leg in hangers)
    over_tails = top + math.ceil(rib_to_rib)
    along_top = [Frame((x, 0, over_tails), X, (0, 0, -1)) for x in range(int(start), int(end), -PLACE_STEP)]
    down_ends = [Frame((end - rib_to_rib, 0, z), (0, 0, -1), X) for z in range(int(top), int(lowest), -PLACE_STEP)]
    return along_top + down_ends
