"""Run Typst. The template is ours; everything else reaches it as JSON data, and is never read as markup."""

from __future__ import annotations

import datetime as dt
import json
from collections.abc import Sequence
from functools import cache
from typing import Any, Literal

import typst

from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import Page
from bsfgeom.export.paper.svg import as_svg

_PAGES = b"""
#let data = json(bytes(sys.inputs.data))
#set document(title: data.title)
#set page(width: auto, height: auto, margin: 0pt)
#for svg in data.pages { page(image(bytes(svg), format: "svg")) }
"""
PPI = 150
AT_A_TIME = 16


@cache
def _fonts(system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=system, include_embedded_fonts=True, font_paths=[str(fonts.folder())])


def typeset(template: bytes, data: object, made: dt.datetime, kind: Literal["pdf", "png"] = "pdf") -> Any:
    """The machine's own fonts are used only for scripts that ours lacks."""
    text = json.dumps(data, ensure_ascii=False)
    return typst.compile(
        template,
        font_paths=_fonts(bool(fonts.missing(text))),
        format=kind,
        ppi=PPI,
        sys_inputs={"data": text},
        timestamp=int(made.timestamp()),
        pdf_tags=False,
    )


def forget() -> None:
    """Typst keeps the layouts of its last ten documents in memory, so give it ten empty ones."""
    compiler = typst.Compiler(font_paths=_fonts(False))
    for _ in range(10):
        compiler.compile(b"")


def as_pdf(pages: Sequence[Page], title: str, made: dt.datetime) -> bytes:
    svgs = [as_svg(page.canvas, (0, 0, *page.size)) for page in pages]
    return bytes(typeset(_PAGES, {"title": title, "pages": svgs}, made))


def as_pngs(svgs: Sequence[str], made: dt.datetime) -> list[bytes]:
    """A few at a time, since Typst holds a whole document's pictures in memory."""
    made_so_far: list[bytes] = []
    for start in range(0, len(svgs), AT_A_TIME):
        pictures = typeset(_PAGES, {"title": "", "pages": svgs[start : start + AT_A_TIME]}, made, "png")
        made_so_far += pictures if isinstance(pictures, list) else [pictures]
        forget()
    return made_so_far
