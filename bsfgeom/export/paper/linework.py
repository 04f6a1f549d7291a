"""One view of a connection at full size: see-through concrete, and steel with its hidden lines removed."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
from manifold3d import CrossSection

from bsfgeom.export.palette import bar_colour
from bsfgeom.export.paper.canvas import Box, Canvas, Curve, Fill, Point
from bsfgeom.export.paper.gaps import Drawn, Gap
from bsfgeom.export.paper.hidden import Screen, on_circles
from bsfgeom.export.paper.lines import Lines
from bsfgeom.export.paper.projection import Eye, Seen
from bsfgeom.model.bodies import Tube
from bsfgeom.model.shares import Share
from bsfgeom.model.space import ORIGIN, Array, Frame, Vec, dot
from bsfgeom.model.views import View

LEAST_GAP, BESIDE_GAP = 250.0, 90.0  # that is worth breaking out, and that is left on each side
SPECK = 0.3  # mm of paper: a shorter line is left out, and so is one that lies on another


@dataclass
class Linework:
    view: View
    eye: Eye
    box: Box
    marks: list[Drawn] = field(default_factory=list)
    anchors: dict[str, Array] = field(default_factory=dict)  # for each mark, points at which it can be seen
    datum: Vec = ORIGIN  # a corner of the concrete
    gap: Gap = field(default_factory=Gap)


def scaled(marks: Sequence[Drawn], scale: float) -> Canvas:
    def small(points: Collection[Point]) -> list[Point]:
        return [(x / scale, y / scale) for x, y in points]

    canvas, drawn = Canvas(), dict[str, set[int]]()
    for mark in marks:
        if isinstance(mark, Lines):
            lines = replace(mark, points=mark.points / scale).thinned(SPECK, drawn.setdefault(mark.layer, set()))
            if len(lines.counts):
                canvas.marks.append(lines)
        elif isinstance(mark, Curve):
            (x, y), radius = mark.centre, mark.radius / scale
            canvas.marks.append(Curve((x / scale, y / scale), radius, mark.start, mark.sweep, mark.layer, mark.colour))
        else:
            canvas.marks.append(Fill([small(ring) for ring in mark.rings], mark.layer, mark.colour))
    return canvas


def _steel(
    share: Share, members: Collection[str], eye: Eye, wires: bool
) -> Iterator[tuple[Seen | None, str, str, str]]:
    """Each piece with mark, layer and colour. A member alone has its knife slid in; a joint has clear boxes."""
    for part in share.drawn_parts:
        if part.member in members:
            body = part.body.placed(Frame(part.retracts)) if part.retracts and len(members) == 1 else part.body
            yield eye.see(body, hides=len(members) == 1 or not part.sheet), part.mark, "UNIT", ""
    for bar in share.bars + share.own_bars:
        if bar.member not in members:
            continue
        colour = bar_colour(bar)
        if bar.sprung and wires:
            yield from ((seen, bar.mark, "LINKS", colour) for seen in eye.wires(bar.shape.line, bar.frames))
        else:
            # A cut along a link is no bar's end.
            whole = bool(bar.sprung) and abs(dot(bar.frames[0].x, eye.look)) > 0.999
            copies = eye.copies(
                Tube(bar.line, bar.diameter), bar.frames, hides=bool(bar.mark) or not wires, whole=whole
            )
            yield from ((seen, bar.mark, "BARS" if bar.mark else "OWN-BARS", colour) for seen in copies)


def _rings(rings: Collection[Array]) -> list[list[Point]]:
    return [[(x, y) for x, y in np.asarray(ring).tolist()] for ring in rings]


def _along(pieces: Array) -> Array:
    long, shares = pieces[np.abs(pieces[:, 1] - pieces[:, 0]).sum(axis=1) > 2], np.array([0.2, 0.5, 0.8])[:, None, None]
    return np.asarray(long[:, 0] * shares + long[:, 1] * (1 - shares)).reshape(-1, 2)


def _anchors(
    labelled: Sequence[tuple[Seen, str]], axes: Sequence[Array], outlines: Sequence[Array]
) -> dict[str, Array]:
    """In a bar's cut, or on its axis: its edge may be its neighbour's too. On the longer edges of anything else."""
    found: dict[str, tuple[list[Array], list[Array]]] = {}
    for (seen, mark), axis, outline in zip(labelled, axes, outlines, strict=True):
        cuts, lines = found.setdefault(mark, ([], []))
        cuts += [ring[:-1].mean(axis=0, keepdims=True) for ring in seen.cut if seen.axis is not None]
        lengths = np.abs(outline[:, 1] - outline[:, 0]).sum(axis=1)
        lines.append(outline[lengths >= lengths.max(initial=0) / 2] if seen.axis is None else axis)
    points = {m: np.concatenate(cuts) if cuts else _along(np.concatenate(lines)) for m, (cuts, lines) in found.items()}
    return {mark: some for mark, some in points.items() if len(some)}


def linework(share: Share, members: Collection[str], view: View) -> Linework:
    """Outside sections, links are single lines, and neither they nor the members' own bars hide anything."""
    eye = Eye(view)
    if view.parts:
        share = Share(parts=tuple(part for part in share.parts if part.name in view.parts))
    bodies = [(seen, m.form) for m in share.stubs if m.name in members and (seen := eye.see(m.body))]
    concrete = [seen for seen, _ in bodies]
    steel = [
        (seen, mark, layer, colour) for seen, mark, layer, colour in _steel(share, members, eye, not view.cut) if seen
    ]
    edges = [seen.edges for seen in concrete + [item[0] for item in steel]]
    points = np.concatenate(edges).reshape(-1, 3).T.copy()
    (x0, y0, _), (x1, y1, _) = points.min(axis=1).tolist(), points.max(axis=1).tolist()
    work = Linework(view, eye, (x0, y0, x1, y1))
    screen = Screen(np.concatenate([np.empty((0, 3, 3)), *(item[0].triangles for item in steel)]))
    if cut := [ring for seen, form in bodies if form != "grout" for ring in seen.cut]:
        covered = CrossSection(list(screen.triangles[..., :2])).offset(0.1).simplify(0.3)
        work.marks.append(Fill(_rings((CrossSection(cut) - covered).to_polygons()), "HATCH"))
    labelled = {
        i: item[:2] for i, item in enumerate(steel, len(concrete)) if item[1] and item[1].startswith(view.marks)
    }
    visible = screen.visible(
        [*edges, *(seen.edges[:0] if seen.axis is None else seen.axis for seen, _ in labelled.values())]
    )
    by_pen = {("CONCRETE", ""): visible[: len(concrete)]}
    for (seen, mark, layer, colour), pieces in zip(steel, visible[len(concrete) : len(edges)], strict=True):
        if seen.cut and mark:  # the members' own bars stay hollow, to tell them from ours without colour
            work.marks.append(Fill(_rings(seen.cut), layer, colour or ("#8793a0" if layer == "UNIT" else "")))
        arcs, others = on_circles(pieces, seen.circles, layer, colour)
        work.marks += arcs
        by_pen.setdefault((layer, colour), []).append(others)
    work.marks += [Lines.joined(np.concatenate(some), *pen) for pen, some in by_pen.items() if any(map(len, some))]
    work.anchors = _anchors(list(labelled.values()), visible[len(edges) :], [visible[i] for i in labelled])
    work.anchors |= {words: np.array([point]) @ eye.axes[:2].T for words, point in view.labels}
    x, y, z = next(m for m in share.stubs if m.name in members).body.bounds()[1].tolist() if concrete else ORIGIN
    work.datum = (x, y, z)
    return broken(work) if view.plain else work


def broken(work: Linework) -> Linework:
    """Less the longest part of the view's plain stretch that holds no end of a dimension."""
    assert work.view.plain
    (start, end), right = work.view.plain, work.eye.right[0]
    ends = sorted({start, end, *(p[0] for d in work.view.dimensions for p in d.points if start < p[0] < end)})
    low, high = max(pairwise(ends), key=lambda pair: pair[1] - pair[0], default=(0, 0))
    if high - low < LEAST_GAP + 2 * BESIDE_GAP or right < 0.999:
        return work
    gap, (x0, y0, x1, y1) = Gap(low + BESIDE_GAP, high - BESIDE_GAP), work.box
    anchors = {
        mark: points[(points[:, 0] < gap.start) | (points[:, 0] > gap.end)] for mark, points in work.anchors.items()
    }
    anchors = {mark: gap.points(points) for mark, points in anchors.items() if len(points)}
    marks = [piece for mark in work.marks for piece in gap.pieces(mark)] + [gap.edges(y0, y1)]
    return replace(work, box=(x0, y0, gap.point((x1, 0))[0], y1), marks=marks, anchors=anchors, gap=gap)
