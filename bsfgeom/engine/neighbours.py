"""Keep the boxes in one supporting beam clear of each other, and of the steel at that beam's own ends."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from bsfgeom.engine.results import Results, layout_of
from bsfgeom.engine.workshop import Neighbour, Task, Workshop
from bsfgeom.model.site import Obstacle, as_obstacles
from bsfgeom.model.space import Array, Frame
from bsfgeom.products.protocol import Result
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.members import Structure

MAY_GROW = 300  # mm that a stub may grow, when its bars have to move


def clear_neighbours(structure: Structure, results: Results, shop: Workshop) -> Results:
    """Lay out again each box that lies near other steel of ours. Only a model tells where the boxes lie."""
    tasks = []
    for beam in structure.beams:
        carried = _placed(beam.carried, results)
        if not carried:
            continue
        to_first_box = next(iter(carried.values())).inverse()
        boxes = _neighbours(carried, to_first_box, "support", results)
        own_ends = _neighbours(_placed(beam.ends, results), to_first_box, "beam", results)
        everything = (*boxes, *own_ends)
        if any(_near(box, other) for box in boxes for other in everything if other is not box):
            tasks.append(Task(list(carried), everything, partial(_in_turn, boxes, own_ends)))
    return {**results, **shop.run("Clearing neighbours", tasks, shop.cache.cleared)}


def _placed(ends: Sequence[BeamEnd], results: Results) -> dict[BeamEnd, Frame]:
    """Return the axes in the model of those ends that pass, in the order of their ids."""
    by_id = sorted(ends, key=lambda end: end.id)
    return {end: end.placement.frame for end in by_id if end.placement and results[end].ok}


def _neighbours(placed: dict[BeamEnd, Frame], to_first_box: Frame, member: str, results: Results) -> list[Neighbour]:
    return [
        Neighbour(end.id, layout_of(results[end]), to_first_box.place(axes), member) for end, axes in placed.items()
    ]


def _zone(neighbour: Neighbour) -> Array:
    stub = next(stub for stub in neighbour.layout.design.stubs if stub.name == neighbour.member)
    return neighbour.frame.box(*stub.body.bounds())


def _near(one: Neighbour, other: Neighbour) -> bool:
    low, high = _zone(one)
    other_low, other_high = _zone(other)
    return bool((low < other_high + MAY_GROW).all() and (high > other_low - MAY_GROW).all())


def _steel(neighbour: Neighbour, seen_from: Frame, *, box_only: bool) -> list[Obstacle]:
    """Return its steel in the beam. Of one that has still to be laid out again, only the box is fixed."""
    design = neighbour.layout.design
    parts = [part for part in design.parts if part.member == neighbour.member]
    bars = [bar for bar in design.bars if bar.member == neighbour.member]
    frame = seen_from.inverse().place(neighbour.frame)
    if box_only:
        return as_obstacles(neighbour.id, [part for part in parts if part.form == "unit"], [], frame)
    return as_obstacles(neighbour.id, parts, bars, frame)


def _in_turn(boxes: Sequence[Neighbour], own_ends: Sequence[Neighbour]) -> list[Result]:
    """Lay out each box round the beam's own ends and the boxes before it."""
    done: list[Neighbour] = []
    for turn, box in enumerate(boxes):
        in_the_way: list[Obstacle] = []
        for other in (*own_ends, *done):
            if other.layout.design.ok and _near(box, other):
                in_the_way += _steel(other, box.frame, box_only=False)
        for other in boxes[turn + 1 :]:
            if _near(box, other):
                in_the_way += _steel(other, box.frame, box_only=True)
        if in_the_way:
            box = box._replace(layout=box.layout.with_support_clear_of(in_the_way))
        done.append(box)
    return [Result.of(box.layout) for box in done]
