"""Fill a sheet with its views, at the largest scale at which they and the bars' sketches fit."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations

from bsfgeom.export.display import Display
from bsfgeom.export.paper.annotate import annotated
from bsfgeom.export.paper.canvas import Box, Canvas, Point, overlap
from bsfgeom.export.paper.linework import Linework
from bsfgeom.model.space import dot
from bsfgeom.model.views import View

SCALES = (2, 2.5, 5, 7.5, 10, 12.5, 15, 20, 25, 50, 100, 200, 500)
APART = 2.5
LEAST_PICTURE = 45.0  # an isometric that would be smaller than this either way is left out
Size = tuple[float, float]


@dataclass(frozen=True)
class _Room:
    """The largest empty rectangles of a sheet. They may overlap."""

    free: Sequence[Box]

    def place(self, size: Size) -> Point | None:
        """The top left corner, as high up and then as far left as can be."""
        fitting = (
            box for box in self.free if box[2] - box[0] >= size[0] + APART and box[3] - box[1] >= size[1] + APART
        )
        return min(((box[0], box[3]) for box in fitting), key=lambda p: (-round(p[1]), p[0]), default=None)

    def less(self, corner: Point, size: Size) -> _Room:
        x0, y0, x1, y1 = taken = (corner[0], corner[1] - size[1] - APART, corner[0] + size[0] + APART, corner[1])
        boxes = []
        for a, b, c, d in self.free:
            sides = [(a, b, x0, d), (x1, b, c, d), (a, b, c, y0), (a, y1, c, d)]
            boxes += (
                [s for s in sides if s[2] > s[0] and s[3] > s[1]]
                if overlap((a, b, c, d), taken, -1e-6)
                else [(a, b, c, d)]
            )
        boxes = list(dict.fromkeys(boxes))
        inside = {
            p for p, q in permutations(boxes, 2) if q[0] <= p[0] and q[1] <= p[1] and p[2] <= q[2] and p[3] <= q[3]
        }
        return _Room([box for box in boxes if box not in inside])


def _packed(room: _Room, sizes: Sequence[Size], views: int) -> tuple[list[Point], _Room] | None:
    """In their order if they will go; or else with the first `views` in another."""
    for first in permutations(range(views)):
        corners, left = dict[int, Point](), room
        for i in (*first, *range(views, len(sizes))):
            if not (corner := left.place(sizes[i])):
                break
            corners[i], left = corner, left.less(corner, sizes[i])
        else:
            return [corners[i] for i in range(len(sizes))], left
    return None


@dataclass(frozen=True)
class _Block:
    canvas: Canvas
    box: Box

    @staticmethod
    def of(canvas: Canvas) -> _Block:
        return _Block(canvas, canvas.bounds())

    @property
    def size(self) -> Size:
        return self.box[2] - self.box[0], self.box[3] - self.box[1]

    def paste(self, sheet: Canvas, corner: Point) -> None:
        sheet.paste(self.canvas, corner[0] + APART / 2 - self.box[0], corner[1] - APART / 2 - self.box[3])


def _bare(work: Linework, scale: float) -> Size:
    """The least that it can take, with its title and dimensions."""
    upright = sum(abs(dot(d.along, work.eye.up)) > 0.5 for d in work.view.dimensions if len(d.points) > 1)
    level = sum(len(d.points) > 1 for d in work.view.dimensions) - upright
    x0, y0, x1, y1 = work.box
    width = (x1 - x0) / scale + 6 * upright
    height = (y1 - y0) / scale + 6 * level + 6
    if work.anchors:
        height += 8  # for a row of labels
    return width, height


def lay_out(
    canvas: Canvas,
    box: Box,
    views: Sequence[View],
    needed: Sequence[Linework],
    work_of: Callable[[View], Linework],
    sketches: Sequence[Canvas],
    display: Display,
    about: Mapping[str, str],
) -> float:
    """Draw them into the `box`, and give their scale. Those that are not `needed` take the room that is left."""
    room, cells = _Room([(box[0] + 1, box[1] + 1, box[2] - 1, box[3] - 1)]), list(map(_Block.of, sketches))
    sections = [v for v in views if v.letter and (v.enlarged or not v.optional)]

    def drawn(work: Linework, scale: float) -> _Block:
        title = f"{work.view.title}  1:{scale:g}" if work.view.square_on else f"{work.view.title}, not to scale"
        return _Block.of(annotated(work, scale, display, [] if work.view.parts else sections, title, about))

    for scale in SCALES:
        # Annotating takes time, so first see whether the bare views would fit.
        if _packed(room, [*(_bare(work, scale) for work in needed), *(cell.size for cell in cells)], len(needed)):
            blocks = [*(drawn(work, scale) for work in needed), *cells]
            if found := _packed(room, [block.size for block in blocks], len(needed)):
                break
    else:
        raise ValueError("the views fit no scale")
    corners, room = found
    for block, corner in zip(blocks, corners, strict=True):
        block.paste(canvas, corner)
    for view in (view for view in views if view.optional):
        spaces = [(x1 - x0 - APART, y1 - y0 - APART) for x0, y0, x1, y1 in room.free]
        if not any(min(space) >= LEAST_PICTURE for space in spaces):
            break
        work = work_of(view)
        wide, high = work.box[2] - work.box[0], work.box[3] - work.box[1]
        margin = 22 if work.anchors else 8
        largest = min(max(wide / (w - 6), high / (h - margin)) for w, h in spaces if min(w, h) >= LEAST_PICTURE)
        for size in (SCALES if view.enlarged else (scale,)) if view.square_on else (largest, 1.15 * largest):
            if room.place(_bare(work, size)) and (at := room.place((block := drawn(work, size)).size)):
                block.paste(canvas, at)
                room = room.less(at, block.size)
                break
    return scale
