"""The forms of a connection's saddles and hangers, and the same connection with other forms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from bsfgeom.connections.bsf import Laid
from bsfgeom.connections.carriers import Layout
from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.layout import BeamLayout, Saddled
from bsfgeom.detailing.beam.reshaping import reshaped
from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.forms import SaddleForm
from bsfgeom.detailing.routing.legs import Leg


def _legs(laid: Laid) -> tuple[Sequence[Leg], Sequence[Leg], Sequence[Leg]]:
    """The front saddles, the rear ones, and any hangers."""
    beam, support = laid.beam, laid.support
    assert isinstance(beam, BeamLayout) and isinstance(beam.rear, Saddled)
    hangers = laid.loaded.carrier.hangers(support)
    return beam.bottom.front.legs, beam.rear.legs, hangers


def forms_of(laid: Laid) -> tuple[SaddleForm, ...]:
    """Of a connection that passes."""
    return tuple(SaddleForm.of(leg) for legs in _legs(laid) for leg in legs)


def _hung(laid: Laid, forms: Sequence[SaddleForm]) -> Layout | Refusal | None:
    """Only a hanger's tail may change, since the steel round it is not laid again."""
    support, legs = laid.support, _legs(laid)[2]
    if list(forms) == (old := list(map(SaddleForm.of, legs))):
        return support
    if any(a._replace(tail=0, back=0) != b._replace(tail=0, back=0) for a, b in zip(old, forms, strict=True)):
        return None
    rehung: Layout = laid.loaded.carrier.rehung(support, forms)
    cast = rehung.detail
    sound = laid.loaded.carrier.findings(rehung).ok and not verify.clashes(
        cast.parts, cast.bars, cast.own_bars, laid.loaded.site
    )
    return rehung if sound else None


def with_forms(laid: Laid, forms: Sequence[SaddleForm]) -> Laid | None:
    """None where it does not pass with them."""
    old, beam, (front, rear, _) = forms_of(laid), laid.beam, _legs(laid)
    assert isinstance(beam, BeamLayout)
    if len(forms) != len(old) or not all(a.kin(b) for a, b in zip(old, forms, strict=True)):
        return None
    count = len(front) + len(rear)
    try:
        if tuple(forms[:count]) != old[:count]:
            pairs = zip(forms, old, (*front, *rear), strict=False)
            legs = [leg if form == was else form.put_on(leg, beam.cage) for form, was, leg in pairs]
            found = reshaped(beam, laid.loaded.design, laid.loaded.site, legs[: len(front)], legs[len(front) :])
            if not found or not laid.loaded.findings(found).ok:
                return None
            beam = found
        support = _hung(laid, forms[count:])
    except ValueError:  # a leg that is too short for its bends
        return None
    return None if support is None else replace(laid, beam=beam, support=support)
