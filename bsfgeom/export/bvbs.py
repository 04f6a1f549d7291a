"""BVBS 3.1, for bending machines."""

from __future__ import annotations

import math
import unicodedata
from itertools import pairwise

from bsfgeom.model.bars import Shape
from bsfgeom.model.job import Job, ScheduleRow
from bsfgeom.model.space import angle_between, cross, sub

_LETTERS = str.maketrans(
    {
        "Æ": "AE",
        "æ": "ae",
        "Ø": "OE",
        "ø": "oe",
        "Å": "AA",
        "å": "aa",
        "Ä": "AE",
        "ä": "ae",
        "Ö": "OE",
        "ö": "oe",
        "Ü": "UE",
        "ü": "ue",
        "ß": "ss",
        "Ł": "L",
        "ł": "l",
        "×": "x",
        "–": "-",
        "—": "-",
        "@": "(at)",
    }
)


def _ascii(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    return "".join(c if " " <= c <= "~" and c != "@" else "_" for c in plain if not unicodedata.combining(c))


def describable(shape: Shape) -> bool:
    """A saddle has several radii, in two planes as a rule. The guideline sends it without geometry."""
    return shape.code != "99"


def _legs(shape: Shape) -> list[tuple[int, int]]:
    """Each outer leg and the turn after it."""
    directions = [sub(b, a) for a, b in pairwise(shape.corners)]
    turns = [math.copysign(angle_between(a, b), cross(a, b)[0]) for a, b in pairwise(directions)]
    into = [0.0]
    for turn, inner in zip(turns, shape.radii, strict=True):
        half = abs(turn) / 2
        # A leg is measured to the outside of its bend, not to the corner of the centre line.
        into.append((inner + shape.diameter) * min(math.tan(half), 1) - (inner + shape.diameter / 2) * math.tan(half))
    sense = -1 if turns and turns[0] < 0 else 1
    lengths = (
        math.hypot(*d) + before + after for d, before, after in zip(directions, into, [*into[1:], 0], strict=True)
    )
    return [(round(leg), round(sense * math.degrees(turn))) for leg, turn in zip(lengths, [*turns, 0], strict=True)]


def _line(job: Job, row: ScheduleRow) -> str:
    shape = row.shape
    legs = _legs(shape) if describable(shape) else []
    header = {
        "j": _ascii(job.name),
        "r": "schedule" + (f" ({len(job.failed)} failing left out)" if job.failed else ""),
        "i": _ascii(job.revision),
        "p": row.mark,
        "l": sum(leg for leg, _ in legs) or round(shape.cut_length),
        "n": row.count,
        "e": f"{shape.mass:.3f}",
        "d": f"{shape.diameter:g}",
        "g": row.grade,
        "s": f"{min(shape.mandrels, default=4 * shape.diameter):g}",
        "v": "",
    }
    text = ("BF2D@H" if shape.flat else "BF3D@H") + "".join(f"{field}{value}@" for field, value in header.items())
    text += ("G" + "".join(f"l{leg}@w{turn}@" for leg, turn in legs) if legs else "") + "C"
    return f"{text}{96 - sum(text.encode()) % 32}@\r\n"


def bvbs(job: Job) -> bytes:
    return "".join(_line(job, row) for row in job.schedule).encode("ascii")
