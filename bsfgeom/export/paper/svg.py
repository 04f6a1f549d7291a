"""A canvas as SVG, for PDFs and pictures."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from itertools import groupby

from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import LAYERS, Box, Canvas, Curve, Fill, Mark, Measure, Point, Stroke, Text, around
from bsfgeom.export.paper.lines import Lines

HATCH_PITCH = 2.25


def _path(points: Sequence[Point]) -> str:
    return _blanks(len(points)) % tuple([v for x, y in points for v in (x, -y)])


def _blanks(points: int) -> str:
    return "M%.2f %.2f" + " %.2f %.2f" * (points - 1)


def _plain(marks: Sequence[Mark]) -> Iterator[Stroke | Lines | Curve | Fill | Text]:
    for mark in marks:
        yield from mark.pieces if isinstance(mark, Measure) else [mark]


def _fill(fill: Fill, number: int) -> str:
    outline, (weight, colour) = "".join(_path(ring) + "Z" for ring in fill.rings), LAYERS[fill.layer]
    if fill.layer != "HATCH":
        return f'<path d="{outline}" fill="{fill.colour or colour}" fill-rule="evenodd"/>'
    x0, y0, x1, y1 = around(point for ring in fill.rings for point in ring)
    starts = (x0 - (y1 - y0) + k * HATCH_PITCH for k in range(int((x1 - x0 + y1 - y0) / HATCH_PITCH) + 1))
    lines = "".join(_path([(x, y0), (x + y1 - y0, y1)]) for x in starts)
    return (
        f'<clipPath id="c{number}"><path d="{outline}" clip-rule="evenodd"/></clipPath>'
        f'<path d="{lines}" clip-path="url(#c{number})" stroke="{colour}" stroke-width="{weight}"/>'
    )


def _text(text: Text) -> str:
    """The renderer takes one font for a whole text, so letters that ours lacks are set apart from the rest."""
    if not fonts.missing(text.words):
        return _run(text)
    runs, along = [], text.box[text.upright]
    for _, letters in groupby(text.words, fonts.lacks):
        words = "".join(letters)
        x, y = (text.x, along) if text.upright else (along, text.y)
        runs.append(_run(replace(text, x=x, y=y, words=words, align="left")))
        along += fonts.width(words, text.height)
    return "".join(runs)


def _run(text: Text) -> str:
    anchor = {"left": "start", "centre": "middle", "right": "end"}[text.align]
    turn = f"0 -{fonts.NARROW} 1 0" if text.upright else f"{fonts.NARROW} 0 0 1"
    return (
        f'<text transform="matrix({turn} {text.x:.2f} {-text.y:.2f})" font-size="{text.height / fonts.CAP_HEIGHT:.2f}" '
        f'text-anchor="{anchor}" xml:space="preserve">{escape(text.words)}</text>'
    )


def as_svg(canvas: Canvas, box: Box | None = None) -> str:
    """`box` is the paper; without it, the picture is cut to what is drawn."""
    x0, y0, x1, y1 = box or (edge + margin for edge, margin in zip(canvas.bounds(), (-1, -1, 1, 1), strict=True))
    fills, texts, paths = list[str](), list[str](), dict[tuple[str, str], list[str]]()
    for mark in _plain(canvas.marks):
        if isinstance(mark, Text):
            texts.append(_text(mark))
        elif isinstance(mark, Fill):
            fills += [_fill(mark, len(fills))] if mark.rings else []
        elif isinstance(mark, Stroke):
            paths.setdefault((mark.layer, mark.colour), []).append(_path(mark.points))
        elif isinstance(mark, Lines):
            path = "".join(map(_blanks, mark.counts.tolist())) % tuple((mark.points * (1, -1)).ravel().tolist())
            paths.setdefault((mark.layer, mark.colour), []).append(path)
        else:
            steps, r = math.ceil(mark.sweep / 2), f"{mark.radius:.3f}"
            arcs = (f"A{r} {r} 0 0 0 {x:.2f} {-y:.2f}" for x, y in (mark.at(k / steps) for k in range(1, steps + 1)))
            paths.setdefault((mark.layer, mark.colour), []).append(_path([mark.at(0)]) + "".join(arcs))
    lines = (
        f'<path d="{"".join(pieces)}" fill="none" '
        f'stroke="{colour or LAYERS[layer][1]}" stroke-width="{LAYERS[layer][0]}"/>'
        for (layer, colour), pieces in paths.items()
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{x1 - x0:.2f}mm" height="{y1 - y0:.2f}mm" '
        f'viewBox="{x0:.2f} {-y1:.2f} {x1 - x0:.2f} {y1 - y0:.2f}" font-family="{fonts.FAMILY}" '
        f'stroke-linecap="round" stroke-linejoin="round">{"".join([*fills, *lines, *texts])}</svg>'
    )
