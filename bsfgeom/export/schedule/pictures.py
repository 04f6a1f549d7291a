"""The bars' sketches as PNG, for the workbook."""

from __future__ import annotations

import datetime as dt
import hashlib
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path

from bsfgeom.export.display import Display
from bsfgeom.export.paper.svg import as_svg
from bsfgeom.export.paper.typeset import as_pngs
from bsfgeom.export.schedule.sketch import WIDTH, height_of, sketch
from bsfgeom.model.bars import Shape

_END = 12  # bytes of a PNG's last chunk


def _stamp(svg: str) -> bytes:
    """A PNG's text chunk, with the digest of what the picture was made from."""
    text = b"Sketch\0" + hashlib.sha256(svg.encode()).hexdigest().encode()
    return len(text).to_bytes(4) + b"tEXt" + text + zlib.crc32(b"tEXt" + text).to_bytes(4)


def _pictures_in(workbook: Path) -> dict[bytes, bytes]:
    """By their stamps."""
    size = len(_stamp(""))
    with zipfile.ZipFile(workbook) as book:
        found = [book.read(name) for name in book.namelist() if name.endswith(".png")]
    return {png[-size - _END : -_END]: png for png in found}


def pictures(shapes: Sequence[Shape], made: dt.datetime, earlier: Path | None) -> list[bytes]:
    """Those that an `earlier` workbook of ours has already are taken from there."""
    svgs = [as_svg(sketch(shape, Display()), (0, 0, WIDTH, height_of(shape))) for shape in shapes]
    stamps, known = list(map(_stamp, svgs)), _pictures_in(earlier) if earlier else {}
    new = {stamp: svg for stamp, svg in zip(stamps, svgs, strict=True) if stamp not in known}
    for stamp, png in zip(new, as_pngs(list(new.values()), made), strict=True):
        known[stamp] = png[:-_END] + stamp + png[-_END:]
    return [known[stamp] for stamp in stamps]
