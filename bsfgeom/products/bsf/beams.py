"""Lay out both ends of one beam, with the same long bars and the same link diameter."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from bsfgeom.design.beam_end import LAP_PITCH
from bsfgeom.detailing.beam.laps import tails_of
from bsfgeom.detailing.beam.layout import BeamLayout, OtherEnd
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import BsfSpec, DesignKey
from bsfgeom.model.site import as_obstacles
from bsfgeom.model.space import Frame
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.products.bsf.layout import BsfLayout
from bsfgeom.products.bsf.units import lay_out_end
from bsfgeom.products.protocol import Demand

BETWEEN_ZONES = 150.0  # where less than this is left between the two ends' steel, their links become one row
PAST_MIDDLE = 40  # the first end's links stop about this far short of the other's
BothEnds = tuple[BsfLayout, BsfLayout]


def beam_input(row: BsfSpec) -> DesignKey:
    """Return the part of a row that its beam's steel rests on, which is all but the keys of its support."""
    return tuple((key, value) for key, value in row.resolved().items() if key in keys_of(BsfSpec))


def lay_out_beam(heavier: Demand[BsfSpec], lighter: Demand[BsfSpec]) -> BothEnds:
    """The heavier end chooses the long bars, unless the lighter can do with none but its own."""
    heavier, lighter = _with_one_link_diameter(heavier, lighter)
    heavy, light = _in_order(heavier, lighter)
    if not heavy.design.ok or light.design.ok or heavier.key == lighter.key:
        return heavy, light

    light_first, heavy_second = _in_order(lighter, heavier)
    fails_by_itself = not light_first.design.ok and not light_first.other_end
    if fails_by_itself:
        if heavy.meets_other_end:
            heavy = lay_out_end(heavier.row, heavier.site)
        return heavy, light_first
    if heavy_second.design.ok and light_first.design.ok:
        return heavy_second, light_first
    return heavy, light


def _with_one_link_diameter(one: Demand[BsfSpec], other: Demand[BsfSpec]) -> tuple[Demand[BsfSpec], Demand[BsfSpec]]:
    """Give both ends the thickest links that either has been given."""
    given = [links.diameters[0] for end in (one, other) for links in (end.row.p1, end.row.p2) if links]
    if not given:
        return one, other
    thickest = {"link_diameter": max(*given, one.row.link_diameter or 0)}
    return replace(one, row=one.row.changed(thickest)), replace(other, row=other.row.changed(thickest))


def _in_order(leading: Demand[BsfSpec], following: Demand[BsfSpec]) -> BothEnds:
    """Lay out one end freely, and then the other with the long bars and the links that the first has fixed."""
    same_demand = leading.key == following.key
    first = lay_out_end(leading.row, leading.site)
    if not first.design.ok:
        return first, first if same_demand else lay_out_end(following.row, following.site)

    beam = first.laid_beam
    first = replace(first, other_end=OtherEnd(beam.cage.link, beam.bottom.mains, beam.tops))
    failed = None
    for second in _second_ends(first, leading.row, following):
        is_copy = second.beam is first.beam
        if second.design.ok:
            return _joined(first, first if same_demand and is_copy else second)
        if failed is None or not is_copy:  # an end's own layout tells best why it fails
            failed = second
    assert failed
    return first, failed


def _second_ends(first: BsfLayout, first_row: BsfSpec, end: Demand[BsfSpec]) -> Iterator[BsfLayout]:
    """Yield the layouts to try at the second end: its own, and where that could serve, a copy of the first end's."""
    beam = first.laid_beam
    fixed = OtherEnd(beam.cage.link, beam.bottom.mains.mirrored, beam.tops.mirrored)
    symmetric = {*fixed.mains.all, *fixed.tops.all} == {*beam.bottom.mains.all, *beam.tops.all}
    same_but_for_load = beam_input(first_row) == beam_input(end.row.changed({"load": first_row.load}))
    can_copy = same_but_for_load and symmetric and first.connection.site.obstacles == end.site.obstacles

    def copy() -> BsfLayout:
        connection = BsfConnection.of(end.row, first.connection.unit, end.site)
        return BsfLayout(connection, beam, connection.lay_out_support(beam), fixed, first.why)

    if can_copy and first_row.load == end.row.load:
        yield copy()
    yield lay_out_end(end.row, end.site, fixed)
    if can_copy and first_row.load > end.row.load:
        yield copy()


def _joined(first: BsfLayout, second: BsfLayout) -> BothEnds:
    """Where the two end zones meet, stop the first end's links at the middle, and lay out the second round them."""
    length = _length(first, second)
    if first.steel_length + second.steel_length + BETWEEN_ZONES <= length:
        return first, second

    pitch = min(_last_pitch(first.laid_beam), _last_pitch(second.laid_beam))
    first = _stopped_at_the_middle(first, length, pitch)
    if not first.design.ok:
        return first, second
    second = _round_the_first(second, first.laid_beam, length, pitch)
    if second.design.ok:
        links = replace(first.laid_beam.links, beyond=_links_from_far_end(second.laid_beam, length))
        first = replace(first, beam=replace(first.laid_beam, links=links))
    return first, second


def _length(first: BsfLayout, second: BsfLayout) -> float:
    """Return the beam's length between its end faces. It is infinite where neither a model nor a span tells it."""
    if first.connection.site.length:
        return first.connection.site.length
    if first.row.shortest_span:
        return first.row.shortest_span - (first.lever + second.lever)
    return math.inf


def _last_pitch(beam: BeamLayout) -> float:
    """Return the widest pitch of the links that lie furthest from the end face."""
    has_lap_links = len(beam.links.rows) > 2
    stations = beam.links.rows[-1] if has_lap_links else beam.links.stations
    return max((far - near for near, far in pairwise(stations)), default=LAP_PITCH)


def _stopped_at_the_middle(first: BsfLayout, length: float, pitch: float) -> BsfLayout:
    assert first.other_end
    middle = min(up_to(length / 2 + PAST_MIDDLE, 5), first.laid_beam.links.stations[-1] + pitch)
    expected_links = [middle + pitch * step for step in range(int((length - middle) / pitch))]
    beam = first.connection.lay_out_beam(replace(first.other_end, stations=expected_links, pitch=pitch))
    return replace(first, beam=beam, support=first.connection.lay_out_support(beam))


def _round_the_first(second: BsfLayout, first: BeamLayout, length: float, pitch: float) -> BsfLayout:
    assert second.other_end
    far_end = Frame((length, 0, 0), (-1, 0, 0))
    steel = as_obstacles("the other end", first.detail.parts, first.detail.bars, far_end)
    tails_pass = first.bottom.lap_end + second.laid_beam.bottom.lap_end + BETWEEN_ZONES > length
    other_end = replace(
        second.other_end,
        stations=_links_from_far_end(first, length),
        pitch=pitch,
        tails=tails_of(first.bottom.front.legs) if tails_pass else (),
    )
    return lay_out_end(second.row, second.connection.site.with_obstacles(steel), other_end)


def _links_from_far_end(beam: BeamLayout, length: float) -> list[float]:
    return sorted(length - x for x in beam.links.stations)
