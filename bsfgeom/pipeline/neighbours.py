"""Keep the boxes in one supporting beam clear of each other, and of that beam's own ends."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from bsfgeom.connections.bsf import Laid, Loaded
from bsfgeom.model.site import Obstacle, as_obstacles
from bsfgeom.model.space import Array, Frame
from bsfgeom.pipeline.designing import Design, Designed, finished

MAY_GROW = 300  # a stub, when its bars have to move


@dataclass(frozen=True)
class _Neighbour:
    name: str
    laid: Laid
    frame: Frame  # in the first box's axes
    member: str  # its half that lies in the supporting beam

    def steel(self, seen_from: Frame, *, settled: bool) -> list[Obstacle]:
        """Of one that has still to be laid again, only the box is fixed."""
        detail = self.laid.detail
        parts = (p for p in detail.parts if p.member == self.member and (settled or p.form == "unit"))
        bars = (bar for bar in detail.bars if bar.member == self.member and settled)
        return as_obstacles(self.name, parts, bars, seen_from.inverse().place(self.frame))

    @cached_property
    def zone(self) -> Array:
        stub = next(member for member in self.laid.detail.stubs if member.name == self.member)
        return self.frame.box(*stub.body.bounds())

    def near(self, other: _Neighbour) -> bool:
        return bool(((self.zone[0] < other.zone[1] + MAY_GROW) & (self.zone[1] > other.zone[0] - MAY_GROW)).all())


def _in_turn(boxes: Sequence[_Neighbour], ends: Sequence[_Neighbour]) -> list[Designed]:
    """Each box round those before it."""
    done: list[_Neighbour] = []
    for i, box in enumerate(boxes):
        settled = [other for other in (*ends, *done) if other.laid.detail.ok and box.near(other)]
        steel = [o for other in settled for o in other.steel(box.frame, settled=True)]
        steel += [o for other in boxes[i + 1 :] if box.near(other) for o in other.steel(box.frame, settled=False)]
        if steel:
            was = box.laid.loaded
            loaded = Loaded.of(was.design.spec, was.design.unit, was.site.with_obstacles(steel))
            box = replace(box, laid=replace(box.laid, loaded=loaded, support=loaded.lay_support(box.laid.beam)))
        done.append(box)
    return [finished(box.laid) for box in done]


def clear_neighbours(design: Design) -> None:
    passing = {i: place for i, place in design.placements.items() if design.rows[i].detail.ok}
    in_beam: dict[str, dict[str, list[int]]] = {}
    for i in sorted(passing, key=lambda i: design.specs[i].id):
        for member, guid in passing[i].hosts:
            in_beam.setdefault(guid, {}).setdefault(member, []).append(i)
    tasks = []
    for rows in (rows for rows in in_beam.values() if "support" in rows):
        back = passing[rows["support"][0]].frame.inverse()
        boxes, ends = (
            [_Neighbour(design.specs[i].id, design.laid(i), back.place(passing[i].frame), m) for i in rows.get(m, ())]
            for m in ("support", "beam")
        )
        if any(box.near(other) for box in boxes for other in (*boxes, *ends) if other is not box):
            key = tuple((each.name, each.laid, each.frame) for each in (*boxes, *ends))
            tasks.append((rows["support"], key, partial(_in_turn, boxes, ends)))
    design.run("Clearing neighbours", tasks)
