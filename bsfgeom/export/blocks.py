"""A library part in three views, as DXF blocks whose base point is the part's origin."""

from __future__ import annotations

import datetime as dt
import re

from bsfgeom.export.paper.dxf import as_blocks
from bsfgeom.export.paper.linework import linework, scaled
from bsfgeom.model.library_part import LibraryPart
from bsfgeom.model.shares import Share
from bsfgeom.model.space import X, Y, Z, scale
from bsfgeom.model.views import View


def as_views(piece: LibraryPart, made: dt.datetime) -> str:
    member = piece.parts[0].member
    steel = Share(parts=piece.parts)
    views = (View("side", Y), View("front", X if member == "beam" else scale(X, -1)), View("plan", scale(Z, -1), Y))
    stem = "_".join(re.findall(r"\w+", piece.name))
    return as_blocks({f"{stem}_{v.title}": scaled(linework(steel, [member], v).marks, 1) for v in views}, made)
