"""Make the legs that a search chooses from: the places for a tail, and the tail that anchors a leg."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bsfgeom.design.saddles import Group, force_left
from bsfgeom.detailing.routing.leg import LEAST_GRIP, Leg
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import ROUND, down_to, up_to

SHORTEST_TAIL = 5  # diameters past a bend (Figure 8.1)
TAIL_STEP = 25  # anchored tails are cut to multiples of this
NESTED_A_B = 1.2  # diameters: the a_b that a second bend can count on, among tails that nest
FINE_WITHIN = 120  # a tail that can move no further than this is tried every 5 mm, and otherwise every 10
PAST_ESTIMATE = 10  # places are tried this far past the estimate of where the splay becomes too great
RANKS_IN_LAYER = 10_000  # more than any tail's y, so that a whole layer is preferred to the next


def tail_places(
    seat: Seat,
    x: float,
    d: int,
    radius: float,
    levels: Sequence[float],
    most_splay: float,
    widest: float,
    first: int = 0,
) -> Iterator[Leg]:
    """Yield a leg of diameter `d`, with no tail yet, for each place that its tail could take.

    They come layer by layer, and outwards to about y = `widest`: first with no splay, and then on round outer widths.
    `first` is the number of the layer that the `levels` start with.
    """
    upright_y = (seat.diameter + d) / 2
    for layer, z in enumerate(levels, first):
        splayed_y = upright_y + abs(z - seat.axis_z) * math.tan(math.radians(most_splay))
        play = min(widest, splayed_y + PAST_ESTIMATE) - upright_y
        step = 5 if play < FINE_WITHIN else 10
        first_round_y = up_to(upright_y + d / 2 + 1, step) - d / 2
        round_ys = [first_round_y + step * count for count in range(int(play / step) + 1)]
        for y in (upright_y, *round_ys):
            leg = Leg(seat, x, d, y, z, radius, rank=RANKS_IN_LAYER * layer + round(y))
            if leg.gripped and leg.splay <= most_splay + 1e-6:
                yield leg


def anchored(leg: Leg, group: Group, longest: float, *, bend_counts: bool, turn_back: bool) -> Leg | None:
    """Return the leg with a tail that anchors it, or None where there is no room for one.

    The outside of the tail lies at most `longest` from the corner of the large bend. With `bend_counts`, that bend is
    a part of the anchorage. With `turn_back`, the tail runs as far as it may, and there turns back.
    """
    needed = group.anchorage(leg.diameter, leg.splay, leg.good_bond)
    in_bend = leg.arc if bend_counts else 0.0
    if turn_back:
        return _with_turned_tail(leg, group, longest, needed, in_bend)
    return _with_straight_tail(leg, longest, needed, in_bend)


def _with_straight_tail(leg: Leg, longest: float, needed: float, in_bend: float) -> Leg | None:
    """Return the leg with a straight tail of a round outer length. `in_bend` of the `needed` anchorage is given."""
    diameter = leg.diameter
    least_run = leg.reach + max(needed - in_bend, SHORTEST_TAIL * diameter)
    preferred_run = up_to(least_run + diameter / 2, TAIL_STEP) - diameter / 2
    longest_run = down_to(longest + diameter / 2, ROUND) - diameter / 2
    run = min(preferred_run, longest_run)
    if run < least_run:
        return None
    return replace(leg, run=run, anchored=in_bend + run - leg.reach)


def _with_turned_tail(leg: Leg, group: Group, longest: float, needed: float, in_bend: float) -> Leg | None:
    """Return the leg with a tail that turns back, on the smallest radius that holds the force that is left there."""
    diameter = leg.diameter
    run = down_to(longest + diameter / 2, ROUND) - diameter
    stress = group.stress(leg.splay)
    for radius in group.materials.bender.radii(0, diameter):
        centre_radius = radius + diameter / 2
        between_bends = run - leg.reach - centre_radius
        if between_bends < LEAST_GRIP * diameter:
            return None
        before_bend = in_bend + between_bends
        force = force_left(stress, diameter, before_bend, needed)
        least_a_b = group.least_a_b(force, diameter, 2 * radius)
        if least_a_b <= NESTED_A_B * diameter:
            through_bend = before_bend + centre_radius * math.pi / 2
            past_bend = max(needed - through_bend, SHORTEST_TAIL * diameter)
            back = up_to(centre_radius + past_bend + diameter / 2, TAIL_STEP) - diameter / 2
            return replace(
                leg,
                run=run,
                back=back,
                back_radius=radius,
                anchored=through_bend + back - centre_radius,
                before_back=before_bend,
                least_a_b=(leg.least_a_b[0], least_a_b),
            )
    return None
