"""Fit a sheet's views on the paper at the largest standard scale."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bsfgeom.export.display import Display
from bsfgeom.export.paper.annotate import annotated
from bsfgeom.export.paper.canvas import Box, Canvas, Point
from bsfgeom.export.paper.linework import Linework
from bsfgeom.model.space import dot
from bsfgeom.model.views import View

SCALES = (2, 5, 10, 20, 25, 50, 100, 200, 500)
ISOMETRIC = (0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3.2)  # times the scale of the other views
APART = 4.0


@dataclass(frozen=True)
class _Block:
    canvas: Canvas
    box: Box  # about the view's own origin, on which views line up
    aligned: bool


def _groupings(count: int) -> Iterator[list[range]]:
    for breaks in itertools.product((False, True), repeat=count - 1):
        edges = [0, *(i + 1 for i, broken in enumerate(breaks) if broken), count]
        yield [range(a, b) for a, b in itertools.pairwise(edges)]


def _packed(blocks: Sequence[_Block], room: Box, groups: Sequence[range], axis: int) -> tuple[float, list[Point]]:
    """In rows (axis 0) or columns (axis 1). The least room to spare, and where each view's origin goes."""
    other, places = 1 - axis, {}

    def spread(sizes: Sequence[float], along: int) -> tuple[float, list[float]]:
        gap = (room[along + 2] - room[along] - sum(sizes)) / (len(sizes) + 1)
        starts = [gap * (i + 1) + sum(sizes[:i]) for i in range(len(sizes))]
        return gap, [room[0] + s if along == 0 else room[3] - s - size for s, size in zip(starts, sizes, strict=True)]

    spans = []
    for group in groups:
        lined = [blocks[i].box for i in group if blocks[i].aligned] or [blocks[group[0]].box]
        low, high = min(b[other] for b in lined), max(b[other + 2] for b in lined)
        spans.append((low, high, max(high - low, *(blocks[i].box[other + 2] - blocks[i].box[other] for i in group))))
    least, bands = spread([size for *_, size in spans], other)
    for group, (low, high, size), band in zip(groups, spans, bands, strict=True):
        gap, starts = spread([blocks[i].box[axis + 2] - blocks[i].box[axis] for i in group], axis)
        least = min(least, gap)
        for i, start in zip(group, starts, strict=True):
            box = blocks[i].box
            middle = (low + high) / 2 if blocks[i].aligned else (box[other] + box[other + 2]) / 2
            along, across = start - box[axis], band + size / 2 - middle
            places[i] = (across, along) if axis else (along, across)
    return least, [places[i] for i in range(len(blocks))]


def _margins(work: Linework) -> Box:
    """The least room that labels, title and dimensions take round a view."""
    sides = [(round(dot(d.side, work.eye.right)), round(dot(d.side, work.eye.up))) for d in work.view.dimensions]
    left, below, right, above = (6 * sides.count(side) for side in ((-1, 0), (0, -1), (1, 0), (0, 1)))
    return -left, -8 - below, right, 15 + above


def _best(blocks: Sequence[_Block], room: Box) -> list[Point] | None:
    options = (_packed(blocks, room, groups, axis) for groups in _groupings(len(blocks)) for axis in (0, 1))
    gap, places = max(options, key=lambda option: option[0])
    return places if gap >= APART / 2 else None


def lay_out(canvas: Canvas, room: Box, works: Sequence[Linework], display: Display, sections: Sequence[View]) -> float:
    """Draw the views into the room, and give their scale."""

    def outline(work: Linework, scale: float, margin: Box) -> _Block:
        x0, y0, x1, y1 = (edge / scale + m for edge, m in zip(work.box, margin, strict=True))
        return _Block(Canvas(), (x0, y0, x1, y1), work.view.square_on)

    def drawn(work: Linework, scale: float) -> _Block:
        title = f"{work.view.title}  1:{scale:g}" if work.view.square_on else f"{work.view.title}, not to scale"
        view = annotated(work, scale, display, sections, title)
        return _Block(view, view.bounds(), work.view.square_on)

    for scale in SCALES:
        ready: dict[tuple[int, float], _Block] = {}
        for shrink in ISOMETRIC:
            scales = [scale if work.view.square_on else scale * shrink for work in works]
            # Annotating takes time, so first see whether the bare views would fit.
            if not _best([outline(work, s, _margins(work)) for work, s in zip(works, scales, strict=True)], room):
                continue
            for key in enumerate(scales):
                ready[key] = ready.get(key) or drawn(works[key[0]], key[1])
            blocks = [ready[key] for key in enumerate(scales)]
            if places := _best(blocks, room):
                for block, (dx, dy) in zip(blocks, places, strict=True):
                    canvas.paste(block.canvas, dx, dy)
                return scale
    raise ValueError("the views fit no scale")
