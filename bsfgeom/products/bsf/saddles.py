"""The forms of a connection's saddles and hangers, and its layouts with other forms."""

from __future__ import annotations

from collections.abc import Sequence

from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.layout import BeamLayout, Saddled
from bsfgeom.detailing.beam.reshaping import reshaped
from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.forms import form_of, in_form
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.model.saddles import SaddleForm
from bsfgeom.products.bsf.carrier import CarrierLayout
from bsfgeom.products.bsf.connection import BsfConnection


def forms_of(connection: BsfConnection, beam: BeamLayout, support: CarrierLayout | Refusal) -> tuple[SaddleForm, ...]:
    """Return the forms of the front saddles, the rear saddles and any hangers, of a connection that passes."""
    return tuple(form_of(leg) for leg in (*_saddles(beam), *connection.carrier.hangers(support)))


def with_forms(
    connection: BsfConnection, beam: BeamLayout, support: CarrierLayout | Refusal, forms: Sequence[SaddleForm]
) -> tuple[BeamLayout, CarrierLayout | Refusal] | None:
    """Return the two layouts with these forms, in the order of `forms_of`; or None where they do not pass with them."""
    own = forms_of(connection, beam, support)
    if len(forms) != len(own) or not all(old.kin(new) for old, new in zip(own, forms, strict=True)):
        return None
    in_beam = len(_saddles(beam))
    try:
        new_beam = _with_saddles(connection, beam, forms[:in_beam])
        if new_beam is None:
            return None
        new_support = _with_hangers(connection, support, forms[in_beam:])
    except ValueError:  # a leg is too short for its bends
        return None
    if new_support is None:
        return None
    return new_beam, new_support


def _saddles(beam: BeamLayout) -> list[Leg]:
    assert isinstance(beam.rear, Saddled)
    return [*beam.bottom.front.legs, *beam.rear.legs]


def _with_saddles(connection: BsfConnection, beam: BeamLayout, forms: Sequence[SaddleForm]) -> BeamLayout | None:
    old_legs = _saddles(beam)
    if list(forms) == [form_of(leg) for leg in old_legs]:
        return beam
    legs = [
        leg if form == form_of(leg) else in_form(leg, form, beam.cage)
        for form, leg in zip(forms, old_legs, strict=True)
    ]
    in_front = len(beam.bottom.front.legs)
    layout = reshaped(beam, connection.beam_end, connection.site, legs[:in_front], legs[in_front:])
    if layout and connection.check_beam(layout).ok:
        return layout
    return None


def _with_hangers(
    connection: BsfConnection, support: CarrierLayout | Refusal, forms: Sequence[SaddleForm]
) -> CarrierLayout | Refusal | None:
    """Only a hanger's tail may change, since the steel round it is not laid out again."""
    carrier = connection.carrier
    own = [form_of(leg) for leg in carrier.hangers(support)]
    if list(forms) == own:
        return support
    for old, new in zip(own, forms, strict=True):
        if old._replace(tail=new.tail, back=new.back) != new:
            return None
    rehung: CarrierLayout = carrier.rehung(support, forms)
    detail = rehung.detail
    if carrier.findings(rehung).ok and not verify.clashes(detail.parts, detail.bars, detail.own_bars, connection.site):
        return rehung
    return None
