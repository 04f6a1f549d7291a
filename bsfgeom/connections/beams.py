"""Lay out both ends of one beam, with the same long bars and links."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from bsfgeom.connections.bsf import Laid, Loaded, lay
from bsfgeom.design.beam_end import LAP_PITCH
from bsfgeom.detailing.beam.laps import tails_of
from bsfgeom.detailing.beam.layout import BeamLayout, OtherEnd
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import OCCURRENCE_KEYS, BsfSpec
from bsfgeom.model.site import Site, as_obstacles
from bsfgeom.model.space import Frame

BETWEEN_ZONES = 150.0  # where less than this is left between the two ends' steel, their links become one row
PAST_MIDDLE = 40  # the first end's links stop about this far short of the other's


@dataclass(frozen=True)
class End:
    spec: BsfSpec
    site: Site = Site()

    @property
    def key(self) -> object:
        """Equal for ends that are designed alike."""
        return self.spec.design_key(), self.site

    @property
    def beam_side(self) -> object:
        """The input that the beam's half rests on."""
        own = (key for key in keys_of(BsfSpec) if key not in OCCURRENCE_KEYS)
        return [getattr(self.spec, key) for key in own]


def _fixed_by(layout: BeamLayout, *, mirrored: bool) -> OtherEnd:
    mains, tops = layout.bottom.mains, layout.tops
    return OtherEnd(layout.cage.link, *((mains.mirrored, tops.mirrored) if mirrored else (mains, tops)))


def _layout(laid: Laid) -> BeamLayout:
    assert isinstance(laid.beam, BeamLayout)
    return laid.beam


def _options(first: Laid, end: End, alike: bool) -> Iterator[Laid]:
    """For the second end. With `alike`, the two differ in no more than their loads and supports."""
    layout, unit, load = _layout(first), first.loaded.design.unit, first.loaded.design.spec.load
    other, loaded = _fixed_by(layout, mirrored=True), Loaded.of(end.spec, unit, end.site)
    symmetric = {*other.mains.all, *other.tops.all} == {*layout.bottom.mains.all, *layout.tops.all}

    def copied() -> Iterator[Laid]:
        if alike and symmetric and first.loaded.site.obstacles == end.site.obstacles:
            yield Laid(loaded, layout, loaded.lay_support(layout), other, first.why)

    yield from copied() if load == end.spec.load else ()
    yield lay(end.spec, end.site, other)
    yield from copied() if load > end.spec.load else ()


def _in_order(a: End, b: End) -> tuple[Laid, Laid]:
    first = lay(a.spec, a.site)
    if not first.detail.ok:
        return first, first if a.key == b.key else lay(b.spec, b.site)
    first, failed = replace(first, other=_fixed_by(_layout(first), mirrored=False)), None
    alike = a.beam_side == End(b.spec.changed({"load": a.spec.load})).beam_side
    for second in _options(first, b, alike):
        if second.detail.ok:
            same = a.key == b.key and second.beam is first.beam
            return _joined(first, first if same else second)
        failed = second if second.beam is not first.beam or not failed else failed
    assert failed
    return first, failed


def _joined(first: Laid, second: Laid) -> tuple[Laid, Laid]:
    """Where the two end zones meet: the first end's links stop at the middle, and the second is laid round it."""
    a, b, span = _layout(first), _layout(second), first.loaded.design.spec.span
    levers = first.loaded.design.lever.value + second.loaded.design.lever.value
    long = first.loaded.site.length or (span - levers if span else math.inf)
    if a.bars_end + b.bars_end + BETWEEN_ZONES <= long:
        return first, second
    assert first.other and second.other
    rows = (end.links.rows[-1] if len(end.links.rows) > 2 else end.links.stations for end in (a, b))
    pitch = min(max((y - x for x, y in pairwise(row)), default=LAP_PITCH) for row in rows)
    middle = min(up_to(long / 2 + PAST_MIDDLE, 5), a.links.stations[-1] + pitch)
    expected = [middle + pitch * k for k in range(int((long - middle) / pitch))]
    near = first.loaded.lay_beam(replace(first.other, stations=expected, pitch=pitch))
    first = replace(first, beam=near, support=first.loaded.lay_support(near))
    if not first.detail.ok:
        return first, second
    a, there = _layout(first), Frame((long, 0, 0), (-1, 0, 0))
    site = second.loaded.site.with_obstacles(as_obstacles("the other end", a.detail.parts, a.detail.bars, there))
    passing = tails_of(a.bottom.front.legs) if a.bottom.lap_end + b.bottom.lap_end + BETWEEN_ZONES > long else ()
    other = replace(second.other, stations=_from_beyond(a, long), pitch=pitch, tails=passing)
    if (second := lay(second.loaded.design.spec, site, other)).detail.ok:
        first = replace(first, beam=replace(a, links=replace(a.links, beyond=_from_beyond(_layout(second), long))))
    return first, second


def _from_beyond(layout: BeamLayout, long: float) -> list[float]:
    return sorted(long - x for x in layout.links.stations)


def lay_beam(a: End, b: End) -> tuple[Laid, Laid]:
    """`a` is the more loaded end. It chooses the long bars, unless the other end can do with none but its own."""
    pins = [bars.diameters[0] for end in (a, b) for bars in (end.spec.p1, end.spec.p2) if bars]
    if pins:
        thickest = {"link_diameter": max(*pins, a.spec.link_diameter or 0)}
        a, b = (replace(end, spec=end.spec.changed(thickest)) for end in (a, b))
    first, second = _in_order(a, b)
    if first.detail.ok and not second.detail.ok and a.key != b.key:
        other, one = _in_order(b, a)
        if not other.detail.ok and not other.other:
            return (first if not first.meets else lay(a.spec, a.site)), other
        if one.detail.ok and other.detail.ok:
            return one, other
    return first, second
