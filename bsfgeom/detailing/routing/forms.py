"""The form of a leg as its bender sees it, and a leg in another form."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.model.saddles import SaddleForm


def form_of(leg: Leg) -> SaddleForm:
    """Return the form of the bar that `leg` describes."""
    diameter = leg.diameter
    if leg.back:
        tail = leg.run + diameter
        back = leg.back + diameter / 2
    else:
        tail = leg.run + diameter / 2
        back = 0.0
    return SaddleForm(
        diameter=diameter,
        block=leg.seat.diameter,
        flat=leg.sideways,
        height=round(diameter + leg.wrap + leg.drop, 3),
        width=round(2 * leg.y + diameter, 3),
        tail=round(tail, 3),
        back=round(back, 3),
        radius=leg.radius,
        back_radius=leg.back_radius,
    )


def in_form(leg: Leg, form: SaddleForm, cage: Cage, top: float = 0.0) -> Leg:
    """Return the leg in this form, with the anchorage and bond that it then has.

    `top` is the level of its member's top.
    """
    bent = _bent(leg, form)
    # A larger bend takes from the straight tail. Its arc counts in a rear saddle; a hanger's stays as it is.
    gained = (bent.run - bent.reach) - (leg.run - leg.reach)
    if leg.seat.sign < 0:
        gained += bent.arc - leg.arc
    above_soffit = cage.height + bent.z - top
    return replace(
        bent,
        anchored=leg.anchored + gained + bent.back - leg.back,
        before_back=leg.before_back + gained if leg.before_back else 0.0,
        good_bond=leg.good_bond and cage.materials.good_bond(cage.height, above_soffit),
    )


def _bent(leg: Leg, form: SaddleForm) -> Leg:
    """Return the leg with the sizes and radii of this form, and all else as it is."""
    diameter = leg.diameter
    if form.turns_back:
        run = form.tail - diameter
        back = form.back - diameter / 2
    else:
        run = form.tail - diameter / 2
        back = 0.0
    return replace(
        leg,
        y=(form.width - diameter) / 2,
        z=leg.z + leg.seat.sign * (form_of(leg).height - form.height),
        radius=form.radius,
        run=run,
        back=back,
        back_radius=form.back_radius,
    )
