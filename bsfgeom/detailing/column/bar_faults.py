"""What is wrong with the bars that `column_bars` gives, before any layout, and the least change that mends it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.own_bars import (
    LOOSEST,
    THICKEST_LINK,
    THINNEST_LINK,
    cage_of,
    given_bars,
    looseness,
    name_of,
    place_of,
    too_close,
)
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Part
from bsfgeom.model.distance import TOUCH

_DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1))
_GIVE_PLACES = "Use a larger column or fewer bars, or give their places in column_bars."


def bar_checks(design: ColumnDesign) -> list[Check]:
    """Check that the given bars, if there are any, fit the column's links, each other and the box."""
    given = design.spec.column_bars
    if not given:
        return []
    faults = _faults_of_places(design) if given.placed else _faults_of_gathering(design)
    fault = next(faults, "")
    name = "places of the column's bars"
    return [Check.rule(name, "the 3D model", "ours", "detailing", holds=not fault, remedy=fault, id="column_bars_fit")]


def _faults_of_gathering(design: ColumnDesign) -> Iterator[str]:
    bars = given_bars(design)
    cage = cage_of(design, THICKEST_LINK)
    no_room = f"There is no room for {design.spec.column_bars} at the column's corners"
    if too_close(cage, bars) or not all(map(cage.holds, bars)):
        yield f"{no_room}, with the spacing of 8.2. {_GIVE_PLACES}"
    parts = _box_steel(design)
    for bar in bars:
        if part := _part_at(design, parts, bar):
            yield f"{no_room}. In the way: {part.name}. {_GIVE_PLACES}"


def _faults_of_places(design: ColumnDesign) -> Iterator[str]:
    bars = given_bars(design)
    cage = cage_of(design, THINNEST_LINK)
    parts = _box_steel(design)

    def has_room(bar: BarPosition) -> bool:
        return cage.holds(bar) and not _part_at(design, parts, bar)

    for bar in bars:
        if not cage.holds(bar):
            fault = f"No link C1 can pass between the cover and {name_of(design, bar)}."
            yield f"{fault} {_least_move(design, bar, has_room)}"
    if pair := too_close(cage, bars):
        one, other = pair
        lacking = design.materials.clear_spacing(max(one.diameter, other.diameter)) - one.gap(other)
        fault = f"There is less than the spacing of 8.2 between {name_of(design, one)} and {name_of(design, other)}."
        yield f"{fault} Move them {math.ceil(lacking)} mm further apart."
    for bar in bars:
        if part := _part_at(design, parts, bar):
            fault = f"The {part.name.lower()} would cut {name_of(design, bar)}."
            yield f"{fault} {_least_move(design, bar, has_room)}"

    in_thickest = cage_of(design, THICKEST_LINK)

    def in_corner(bar: BarPosition) -> bool:
        return looseness(in_thickest, bar) <= LOOSEST

    outermost = min(bars, key=lambda bar: looseness(in_thickest, bar))
    if not in_corner(outermost):
        fault = f"No bar lies in the corners of the links C1. The nearest is {name_of(design, outermost)}."
        yield f"{fault} {_least_move(design, outermost, in_corner)}"


def _box_steel(design: ColumnDesign) -> list[Part]:
    """Return the box with its shortest rods."""
    box = ColumnBox.of(design, floor=0)
    return [*box.parts, *box.rods.kit(box.rods.shortest).parts]


def _part_at(design: ColumnDesign, parts: Sequence[Part], bar: BarPosition) -> Part | None:
    """Return a part that the bar would pass through. Seen from above, each is taken as a rectangle."""
    x = bar.z - design.spec.gap
    y = bar.u + design.spec.column_offset
    for part in parts:
        (back, right, _), (front, left, _) = part.body.bounds()
        if math.hypot(max(back - x, 0, x - front), max(right - y, 0, y - left)) < bar.diameter / 2 - TOUCH:
            return part
    return None


def _least_move(design: ColumnDesign, bar: BarPosition, will_do: Callable[[BarPosition], bool]) -> str:
    """Return the words for the shortest move along a face or a diagonal to a place that `will_do`, and is free."""
    cage = cage_of(design, THINNEST_LINK)
    staying = [other for other in given_bars(design) if place_of(design, other) != place_of(design, bar)]
    steps = range(1, round(min(design.width, design.depth) / 2))
    moves = [(step * across, step * along) for step in steps for across, along in _DIRECTIONS]
    for across, along in sorted(moves, key=lambda move: math.hypot(*move)):
        moved = BarPosition(bar.u + across, bar.z + along, bar.diameter)
        if will_do(moved) and all(cage.apart(moved, other) for other in staying):
            place = place_of(design, moved)
            return f"The least change is to move it to {place.along:g}:{place.across:g}."
    return "Use a larger column."
