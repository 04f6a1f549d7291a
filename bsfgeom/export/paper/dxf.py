"""Pages as one DXF. Model space holds them side by side with their views at full size; each has a layout too."""

from __future__ import annotations

import datetime as dt
import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import cast

import ezdxf
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.tagwriter import AbstractTagWriter

from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import LAYERS, SMALL, Canvas, Curve, Fill, Mark, Measure, Page, Point, Text
from bsfgeom.export.paper.lines import Lines
from bsfgeom.export.paper.measures import TICK

STYLE = "BSFGEOM"
_ALIGN = {"left": 0, "centre": 1, "right": 2}
_DIMENSIONS = {"dimtxt": SMALL, "dimtsz": TICK, "dimexo": 0.8, "dimexe": 1.2, "dimgap": 0.8, "dimtad": 1, "dimtih": 0}
_DIMENSIONS |= {"dimtoh": 0, "dimlfac": 1, "dimdec": 1, "dimzin": 8, "dimdsep": ord("."), "dimtmove": 2}
_LINE = "100\nAcDbLine\n 10\n%.4f\n 20\n%.4f\n 11\n%.4f\n 21\n%.4f\n"
_CODES = re.compile(r"%%|\\[UuMm]\+")  # what a CAD program would turn into something else in TEXT


class _Ready(DXFEntity):
    """Plain entities, as text. A sheet has thousands, and ezdxf takes ten times as long to make and write them."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def export_dxf(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str("".join(self.texts))


def _colour(code: str) -> dict[str, int]:
    return {"true_color": int(code[1:], 16)} if code else {}


def _line(figures: tuple[float, ...]) -> tuple[str, str]:
    """Its kind and tags, from the x and y of each point."""
    if (count := len(figures) // 2) == 2:
        return "LINE", _LINE % figures
    return "LWPOLYLINE", f"100\nAcDbPolyline\n 90\n{count}\n 70\n0\n" + (" 10\n%.4f\n 20\n%.4f\n" * count) % figures


class _Pen:
    def __init__(self, document: Drawing, page: Page, left: float) -> None:
        self.document, self.scale, self.left = document, page.scale, left

    def at(self, point: Point) -> Point:
        return round(self.left + point[0] * self.scale, 4), round(point[1] * self.scale, 4)

    def draw(self, space: BaseLayout, mark: Mark) -> None:
        if isinstance(mark, Measure):
            self._dimension(space, mark)
        elif isinstance(mark, Text):
            self._text(space, mark)
        elif isinstance(mark, Fill):
            self._fill(space, mark)
        elif isinstance(mark, Curve):
            self._add(space, mark.layer, mark.colour, self._curve(mark))
        elif isinstance(mark, Lines):
            self._add(space, mark.layer, mark.colour, *self._lines(mark))
        else:
            figures = [figure for x, y in mark.points for figure in (self.left + x * self.scale, y * self.scale)]
            self._add(space, mark.layer, mark.colour, _line(tuple(figures)))

    def _add(self, space: BaseLayout, layer: str, colour: str, *entities: tuple[str, str]) -> None:
        """Each is a kind and its own tags."""
        listed, handle = space.entity_space.entities, self.document.entitydb.handles.next
        if not listed or not isinstance(listed[-1], _Ready):
            listed.append(_Ready())
        shared = f"330\n{space.layout_key}\n100\nAcDbEntity\n  8\n{layer}\n"
        shared += f"420\n{int(colour[1:], 16)}\n" if colour else ""
        cast(_Ready, listed[-1]).texts += [f"  0\n{kind}\n  5\n{handle()}\n{shared}{tags}" for kind, tags in entities]

    def _point(self, point: Point, number: int = 0) -> str:
        return f" 1{number}\n{self.left + point[0] * self.scale:.4f}\n 2{number}\n{point[1] * self.scale:.4f}\n"

    def _curve(self, mark: Curve) -> tuple[str, str]:
        tags = f"100\nAcDbCircle\n{self._point(mark.centre)} 40\n{mark.radius * self.scale:.4f}\n"
        if mark.sweep > 2 * math.pi - 0.02:
            return "CIRCLE", tags
        start, end = math.degrees(mark.start), math.degrees(mark.start + mark.sweep)
        return "ARC", f"{tags}100\nAcDbArc\n 50\n{start:.6f}\n 51\n{end:.6f}\n"

    def _lines(self, mark: Lines) -> list[tuple[str, str]]:
        figures = tuple((mark.points * self.scale + (self.left, 0)).ravel().tolist())
        return [_line(figures[a:b]) for a, b in pairwise([0, *(2 * mark.counts.cumsum()).tolist()])]

    def _fill(self, space: BaseLayout, mark: Fill) -> None:
        hatch = space.add_hatch(color=256, dxfattribs={"layer": mark.layer, **_colour(mark.colour)})
        if mark.layer == "HATCH":
            hatch.set_pattern_fill("ANSI31", color=256, scale=self.scale / 2, style=0)
        for ring in mark.rings:
            hatch.paths.add_polyline_path([self.at(point) for point in ring], flags=0)

    def _text(self, space: BaseLayout, text: Text) -> None:
        height, style = text.height * self.scale, {"layer": text.layer, "style": STYLE}
        words = text.words.replace("^", "^ ")
        if _CODES.search(words):
            # TEXT has no escape that all programs share. In MTEXT, a group breaks a code up.
            words = re.sub(r"[\\{}]", r"\\\g<0>", words)
            words = re.sub(r"(?<=%)%|(?<=\\)[UuMm](?=\+)", r"{\g<0>}", words)
            corner = self.at((text.box[0], text.y + text.height))
            space.add_mtext(words, {**style, "char_height": height, "insert": corner})
            return
        at, line = (text.x, text.y), " ".join(words.splitlines())
        angle = 90 if text.upright else 0
        tags = f"100\nAcDbText\n{self._point(at)} 40\n{height:.4f}\n  1\n{line}\n 50\n{angle}\n"
        tags += f" 41\n{fonts.NARROW}\n  7\n{STYLE}\n 72\n{_ALIGN[text.align]}\n{self._point(at, 1)}100\nAcDbText\n"
        self._add(space, text.layer, "", ("TEXT", tags))

    def _dimension(self, space: BaseLayout, mark: Measure) -> None:
        """Its block holds our own layout. A program that draws it again uses the style, which is alike."""
        document, name = self.document, f"{STYLE}-{self.scale:g}"
        if name not in document.dimstyles:
            document.dimstyles.new(name, {**_DIMENSIONS, "dimscale": self.scale, "dimtxsty": STYLE})
        block = document.blocks.new_anonymous_block("D")
        for piece in mark.pieces:
            self.draw(block, piece)
        (x0, y0, x1, y1), plain = mark.text.box, (mark.factor, mark.places) == (self.scale, 1)
        # LibreCAD measures again and ignores a dimension's own factor, so it is given the figure.
        words = f"{mark.prefix}<>" if plain else mark.text.words
        angle = 90 if mark.text.upright else 0
        # Type 160 is linear, with a block of its own and its text placed by hand.
        tags = (
            f"100\nAcDbDimension\n280\n0\n  2\n{block.name}\n  3\n{name}\n{self._point(mark.base)}"
            f"{self._point(((x0 + x1) / 2, (y0 + y1) / 2), 1)} 70\n160\n 71\n5\n  1\n{words}\n"
            f"100\nAcDbAlignedDimension\n{self._point(mark.start, 3)}{self._point(mark.end, 4)}"
            f" 50\n{angle}\n100\nAcDbRotatedDimension\n"
        )
        if not plain:  # its own DIMLFAC and DIMDEC
            own = f"1070\n144\n1040\n{mark.factor / self.scale}\n1070\n271\n1070\n{mark.places}\n"
            tags += f"1001\nACAD\n1000\nDSTYLE\n1002\n{{\n{own}1002\n}}\n"
        self._add(space, "DIMENSIONS", "", ("DIMENSION", tags))


def _document() -> Drawing:
    document = ezdxf.new("R2010", units=4)  # type: ignore[attr-defined]
    document.header["$LWDISPLAY"] = 1
    document.styles.add(STYLE, font="arial.ttf").dxf.width = fonts.NARROW
    for name, (weight, colour) in LAYERS.items():
        # Colour 7 is black on paper and white on a dark screen.
        document.layers.add(name, color=8 if colour[1] in "89a" else 7, lineweight=round(100 * weight))
    return document


def as_blocks(views: Mapping[str, Canvas], made: dt.datetime) -> str:
    """A block of each view, at full size, and all of them side by side in model space."""
    document, left = _document(), 0.0
    for name, canvas in views.items():
        pen, block, (x0, _, x1, _) = _Pen(document, Page(name, canvas), 0), document.blocks.new(name), canvas.bounds()
        for mark in canvas.marks:
            pen.draw(block, mark)
        document.modelspace().add_blockref(name, (left - x0, 0))
        left += x1 - x0 + 100
    document.set_modelspace_vport(left, (left / 2, 0))
    return _text_of(document, made)


def as_dxf(pages: Sequence[Page], made: dt.datetime) -> str:
    document = _document()
    # LibreCAD knows one style of dimension, which it takes from the header. Sheets with no scale are sized to suit it.
    usual = min(page.scale for page in pages[:2])
    pages = [replace(page, scale=usual) if page.scale == 1 else page for page in pages]
    for variable, value in (_DIMENSIONS | {"dimscale": usual}).items():
        document.header[f"${variable.upper()}"] = value
    space, left = document.modelspace(), 0.0
    for number, page in enumerate(pages, 1):
        pen, (width, height) = _Pen(document, page, left), page.size
        for mark in page.canvas.marks:
            pen.draw(space, mark)
        layout = document.layouts.new(f"Sheet {number}")
        layout.page_setup(size=page.size, margins=(0, 0, 0, 0), units="mm")
        middle = (width / 2, height / 2)
        layout.add_viewport(middle, page.size, pen.at(middle), height * page.scale, status=2)
        left += width * page.scale + 20 * max(p.scale for p in pages)
    document.layouts.delete("Layout1")
    first = pages[0]
    document.set_modelspace_vport(
        first.size[1] * first.scale, (first.size[0] * first.scale / 2, first.size[1] * first.scale / 2)
    )
    return _text_of(document, made)


def _text_of(document: Drawing, made: dt.datetime) -> str:
    document.classes.add_required_classes(document.dxfversion)
    document.classes.classes = dict(sorted(document.classes.classes.items()))  # ezdxf takes them from a set
    text = io.StringIO()
    document.write(text)
    return _repeatable(text.getvalue(), made)


def _repeatable(text: str, made: dt.datetime) -> str:
    """ezdxf writes the clock and random identifiers."""
    julian = made.timestamp() / 86400 + 2440588
    text = re.sub(r"(\$TDU?(?:CREATE|UPDATE)\n 40\n).*", rf"\g<1>{julian:.6f}", text)
    text = re.sub(r"(\$(?:FINGERPRINT|VERSION)GUID\n  2\n).*", r"\g<1>{00000000-0000-0000-0000-000000000000}", text)
    return re.sub(r"(DictionaryVariables\n280\n0\n  1\n[0-9a-z.]+ @ ).*", rf"\g<1>{made.isoformat()}", text)
