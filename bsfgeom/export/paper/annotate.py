"""A view at a scale, with its leaders, dimensions, cutting lines and title."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np

from bsfgeom.export.display import Display
from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import NORMAL, SMALL, Box, Canvas, Curve, Fill, Point, Text, around, overlap
from bsfgeom.export.paper.linework import Linework, scaled
from bsfgeom.export.paper.measures import measure, witness_lines
from bsfgeom.model.space import Array, Vec, add, dot, sub
from bsfgeom.model.views import Dimension, View

BAND = 10.0  # above or below a view, for its labels
CLEAR_OF_A_DOT = 1.0
FAR_ASIDE = 20.0  # a label that had to move so far gets a point nearer to it
TITLE, SECOND_LINE = 3.0, 3.0
BETWEEN = 4.6  # from one chain's figures to the next chain


def annotated(
    work: Linework, scale: float, display: Display, sections: Sequence[View], title: str, about: Mapping[str, str] = {}
) -> Canvas:
    """`about` has the second line of each mark's label."""
    canvas, eye = scaled(work.marks, scale), work.eye
    x0, y0, x1, y1 = (edge / scale for edge in work.box)

    def on_paper(point: Vec) -> Point:
        x, y = work.gap.point((dot(point, eye.right), dot(point, eye.up)))
        return x / scale, y / scale

    chains = []
    for dimension in (_whole(dimension, work.datum) for dimension in work.view.dimensions):
        upright = abs(dot(dimension.along, eye.up)) > 0.5
        outwards = round(dot(dimension.side, eye.right if upright else eye.up))
        order = round(dot(dimension.along, eye.up if upright else eye.right))
        points = [on_paper(point) for point in dimension.points][::order]
        if len(points) > 1:
            spans = [dot(sub(b, a), dimension.along) for a, b in pairwise(dimension.points)]
            chains.append((points, upright, outwards, (_prefixes(dimension, spans, display)[::order], spans[::order])))
    witnesses = [
        line
        for points, upright, outwards, _ in chains
        if not upright
        for line in witness_lines(points, outwards * 1e4, False)
    ]
    _cutting_lines(canvas, work, scale, sections, witnesses)
    below, above = (BAND if used else 3.0 for used in _leaders(canvas, work, scale, witnesses, about))

    levels = {(False, 1): y1 + above + 2, (False, -1): y0 - below - 4, (True, 1): x1 + 7, (True, -1): x0 - 5}
    for k, (points, upright, outwards, (prefixes, spans)) in enumerate(chains):
        later = [
            line
            for p, u, o, _ in chains[k + 1 :]
            if (u, o) == (upright, outwards)
            for line in witness_lines(p, o * 1e4, u)
        ]
        reached = measure(canvas, points, levels[upright, outwards], upright, scale, display, prefixes, 1, later, spans)
        levels[upright, outwards] = reached + outwards * BETWEEN
    top = max(y1, *(box[3] for box in canvas.taken), levels[False, 1] - BETWEEN + 1)
    canvas.write(Text((x0 + x1) / 2, top + 2.5, title, TITLE, "centre"))
    return canvas


def _whole(dimension: Dimension, datum: Vec) -> Dimension:
    """With each point a whole number of mm from the mould's faces."""
    points: list[Vec] = []
    for point in dimension.points:
        station = dot(sub(point, datum), dimension.along)
        moved = add(point, dimension.along, math.floor(station + 0.5 + 1e-6) - station)
        if not points or dot(sub(moved, points[-1]), dimension.along) > 0.5:
            points.append(moved)
    return replace(dimension, points=tuple(points))


def _prefixes(dimension: Dimension, spans: Sequence[float], display: Display) -> list[str]:
    return [
        (f"{name} " if name else "") + (f"{run}×{display.length(span / run, 1)}=" if run and run > 1 else "")
        for span, run, name in zip_longest(spans, dimension.runs, dimension.names)
    ]


def _cutting_lines(canvas: Canvas, work: Linework, scale: float, sections: Sequence[View], lines: list[Box]) -> None:
    """In the upright views: a stroke on each side, with an arrow the way that the section looks."""
    eye, box = work.eye, [edge / scale for edge in work.box]
    for section in sections:
        if work.view.cut or abs(eye.up[2]) < 0.999 or abs(dot(section.look, eye.look)) > 1e-6 or not section.cut:
            continue
        dx, dy = dot(section.look, eye.right), dot(section.look, eye.up)
        u, v = dot(section.cut, eye.right) / scale, dot(section.cut, eye.up) / scale
        for out, edge in ((-1, box[1 if dx else 0]), (1, box[3 if dx else 2])):
            (ax, ay), (bx, by) = ((u, edge + out * k) if dx else (edge + out * k, v) for k in (0.6, 3))
            tip = (bx + 3.5 * dx, by + 3.5 * dy)
            canvas.line("CUTS", (ax, ay), (bx, by), (bx + 2 * dx, by + 2 * dy))
            canvas.marks.append(
                Fill([[tip, *((bx + 1.5 * dx + s * dy, by + 1.5 * dy + s * dx) for s in (-0.7, 0.7))]], "CUTS")
            )
            canvas.taken.append(around([(ax, ay), tip]))
            spots = [(tip[0] + k * dx, tip[1] + k * dy - NORMAL / 2) for k in (2.2, -6, 4.5, 7, 10)]
            canvas.write(canvas.first_free([Text(x, y, section.letter, NORMAL, "centre") for x, y in spots], lines))


def _leaders(
    canvas: Canvas, work: Linework, scale: float, lines: Sequence[Box], about: Mapping[str, str]
) -> list[bool]:
    """Label each mark below or above, near that edge and apart from the others. Says which sides are used."""
    x0, y0, x1, y1 = (edge / scale for edge in work.box)
    sides: tuple[list[tuple[Point, str]], ...] = ([], [])
    choices: dict[str, tuple[Array, Array]] = {}
    for mark, found in sorted(work.anchors.items(), key=lambda item: float(np.ptp(item[1][:, 0]))):
        points, best = found / scale, (math.inf, 0, (0.0, 0.0))
        others = np.concatenate(
            [np.empty((0, 2)), *(p[:: 1 + len(p) // 80] for m, p in work.anchors.items() if m != mark)]
        )
        points = points[:: 1 + len(points) // 50]
        # A point beside another bar's edge would be taken for that bar's.
        crowded = np.zeros(len(points))
        if len(others):
            u, v = others.T / scale
            crowded = 8 * (2 - np.sqrt(((points[:, :1] - u) ** 2 + (points[:, 1:] - v) ** 2).min(axis=1))).clip(0)
        choices[mark] = points, crowded
        for side, edge in enumerate((y0, y1)):
            cost = 0.6 * np.abs(points[:, 1] - edge) + crowded + len(sides[side]) * 100 / (x1 - x0)
            for (x, _), _ in sides[side]:
                cost += 2.5 * (16 - np.abs(points[:, 0] - x)).clip(0)
            i = int(cost.argmin())
            best = min(best, (float(cost[i]), side, (float(points[i, 0]), float(points[i, 1]))))
        sides[best[1]].append((best[2], mark))
    leaders: dict[str, tuple[Point, Point]] = {}
    for side, baseline in enumerate((y0 - BAND + 3.6, y1 + BAND - 2.6)):
        labels = sorted(sides[side])
        rows = [
            _row(labels, about, baseline, shift, [*canvas.taken, *lines])
            for shift in (2, 0, -3, -6, -10, -15, -22, -30)
        ]
        texts = min(
            rows, key=lambda row: sum((text.x - p[0] - 2) ** 2 for text, (p, _) in zip(row, labels, strict=True))
        )
        for text, (end, mark) in zip(texts, labels, strict=True):
            canvas.write(text)
            canvas.write(Text(text.x, baseline - SECOND_LINE, about.get(mark, ""), SMALL, "centre"))
            if not side:  # the label stands below the view, so its leader starts over it
                level = baseline + NORMAL + 0.7
            elif mark in about:
                level = baseline - 0.8 - SECOND_LINE
            else:
                level = baseline - 0.8
            leaders[mark] = (text.x, level), end
    for mark, (start, end) in leaders.items():
        rest, (points, crowded) = [line for m, line in leaders.items() if m != mark], choices[mark]
        if abs(start[0] - end[0]) > FAR_ASIDE or _mistaken(start, end, rest):
            ranked = points[(np.hypot(*(points - start).T) + crowded).argsort(kind="stable")].tolist()
            x, y = next((p for p in ranked if not _mistaken(start, p, rest)), ranked[0])
            leaders[mark] = start, (x, y)
        canvas.line("LEADERS", *leaders[mark])
        canvas.marks += [Curve(leaders[mark][1], radius, 0, 2 * math.pi, "LEADERS") for radius in (0.15, 0.3)]
    return list(map(bool, sides))


def _mistaken(start: Point, end: Point, others: Sequence[tuple[Point, Point]]) -> bool:
    """Whether this leader runs through the dot of one of the `others`, or one of those through its dot."""

    def through(a: Point, b: Point, p: Point) -> bool:
        dx, dy = b[0] - a[0], b[1] - a[1]
        share = min(max(((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy), 0), 1)
        return math.dist(p, (a[0] + share * dx, a[1] + share * dy)) < CLEAR_OF_A_DOT

    return any(through(start, end, b) or through(a, b, end) for a, b in others)


def _row(
    labels: Sequence[tuple[Point, str]], about: Mapping[str, str], baseline: float, shift: float, blocked: Sequence[Box]
) -> list[Text]:
    """From left to right in the order of their points, so that leaders do not cross."""
    texts, free = [], -math.inf
    for i, ((x, _), mark) in enumerate(labels):
        half = max(fonts.width(mark, NORMAL), fonts.width(about.get(mark, ""), SMALL)) / 2
        crowd = i + 1 < len(labels) and labels[i + 1][0][0] - x < 25
        text = Text(max(x + (shift if crowd else 2), free + half), baseline, mark, NORMAL, "centre")
        while hit := [
            box[2]
            for box in blocked
            if overlap((text.x - half, baseline - SECOND_LINE - 0.5, text.x + half, baseline + NORMAL), box, 0.5)
        ]:
            text = text.moved(max(hit) + 0.6 + half - text.x, 0)
        texts.append(text)
        free = text.x + half + 1.8
    return texts
