"""Take the boxes in one supporting beam together, with that beam's real ends. Only a model tells where they lie."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from bsfgeom.engine.results import Results, amended, layout_of
from bsfgeom.engine.workshop import Task, Workshop
from bsfgeom.model.calculation import Findings
from bsfgeom.model.space import Frame, Vec
from bsfgeom.products.protocol import Neighbour, Result
from bsfgeom.structure.ends import BeamEnd, End
from bsfgeom.structure.members import Beam, Structure

Neighbours = dict[BeamEnd, Neighbour[Any]]


class _InBeam(NamedTuple):
    """The connections that pass and have steel in one beam, in the order of their ids."""

    alone: Neighbours  # the boxes that have no other steel of ours near them, and no long steel that a row gives
    boxes: Neighbours  # the other boxes
    own_ends: Neighbours


def clear_neighbours(structure: Structure, results: Results, shop: Workshop) -> Results:
    """Check each box in its own stretch of its beam. Lay it out again if it fails there or lies near other steel."""
    tasks = []
    for in_beam in _supporting_beams(structure, results):
        tasks += [_task({end: box._replace(frame=Frame())}, {}, shop) for end, box in in_beam.alone.items()]
        if in_beam.boxes:
            tasks.append(_task(in_beam.boxes, in_beam.own_ends, shop))
    return {**results, **shop.run("Clearing neighbours", tasks, shop.cache.cleared)}


def _task(boxes: Neighbours, own_ends: Neighbours, shop: Workshop) -> Task[tuple[Neighbour[Any], ...]]:
    """Return the work for these boxes. It holds no id and no place in the world, so like beams are done once."""
    work = partial(shop.product_of(next(iter(boxes))).lay_out_in_beam, list(boxes.values()), list(own_ends.values()))
    return Task(list(boxes), (*boxes.values(), *own_ends.values()), work)


def check_neighbours(
    structure: Structure, unshaped: Results, shaped: Results, shop: Workshop
) -> tuple[Results, dict[End, Findings]]:
    """Return the `shaped` results, and what is found between neighbours. That holds under any load.

    Each connection has shared its bars' shapes without regard to the others. Where that leaves them too little room,
    all those in that beam keep their `unshaped` steel.
    """
    results = dict(shaped)
    while True:
        found: dict[End, Findings] = {}
        to_restore: dict[End, Result] = {}
        for in_beam in _supporting_beams(structure, results):
            between = _found_between(in_beam, shop)
            found |= between
            if not all(findings.ok for findings in between.values()):
                ends = (*in_beam.boxes, *in_beam.own_ends)
                to_restore |= {end: unshaped[end] for end in ends if results[end] is not unshaped[end]}
        if not to_restore:
            return results, found
        results.update(to_restore)


def add_forces_of_all_boxes(structure: Structure, results: Results, shop: Workshop) -> Results:
    """Tell each box what its supporting beam has to take from all of them."""
    additions: dict[End, Findings] = {}
    for beam in structure.beams:
        boxes = _neighbours(beam, [end for end in beam.carried if results[end].layout], "support", results)
        if len(boxes) > 1:
            product = shop.product_of(next(iter(boxes)))
            additions.update(zip(boxes, product.forces_on_beam(list(boxes.values())), strict=True))
    return amended(results, additions)


def _found_between(in_beam: _InBeam, shop: Workshop) -> dict[End, Findings]:
    if not in_beam.boxes:
        return {}
    boxes, own_ends = list(in_beam.boxes.values()), list(in_beam.own_ends.values())
    key = (*boxes, *own_ends)
    known = shop.cache.between_neighbours
    if key not in known:
        known[key] = shop.product_of(next(iter(in_beam.boxes))).check_in_beam(boxes, own_ends)
    return dict(zip(in_beam.boxes, known[key], strict=True))


def _supporting_beams(structure: Structure, results: Results) -> Iterator[_InBeam]:
    for beam in structure.beams:
        boxes = _neighbours(beam, [end for end in beam.carried if results[end].ok], "support", results)
        if not boxes:
            continue
        own_ends = _neighbours(beam, [end for end in beam.ends if results[end].ok], "beam", results)
        everything = (*boxes.values(), *own_ends.values())
        among_long_steel = bool(own_ends) and beam.own_steel.is_given
        alone = {
            end: box
            for end, box in boxes.items()
            if not among_long_steel and not any(box.is_near(other) for other in everything if other is not box)
        }
        yield _InBeam(alone, {end: box for end, box in boxes.items() if end not in alone}, own_ends)


def _neighbours(beam: Beam, ends: Sequence[BeamEnd], member: str, results: Results) -> Neighbours:
    """Return those of the ends that a model places, in the order of their ids and in the axes of the first box."""
    placed = {end.id: end.placement.frame for end in beam.carried if end.placement}
    if not placed:
        return {}
    to_first_box = placed[min(placed)].inverse()
    return {
        end: Neighbour(layout_of(results[end]), _tidy(to_first_box.place(end.placement.frame)), member, end.stretch)
        for end in sorted(ends, key=lambda end: end.id)
        if end.placement
    }


def _tidy(frame: Frame) -> Frame:
    """Round the noise of the world's coordinates away, so that like beams have equal frames."""

    def rounded(vector: Vec, places: int) -> Vec:
        x, y, z = (round(figure, places) + 0.0 for figure in vector)
        return x, y, z

    return Frame(rounded(frame.origin, 3), rounded(frame.x, 9), rounded(frame.z, 9))
