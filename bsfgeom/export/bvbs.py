"""BVBS 3.1, for bending machines."""

from __future__ import annotations

import math
import unicodedata

from bsfgeom.model.bars import Shape
from bsfgeom.model.centreline import Line
from bsfgeom.model.job import Job, ScheduleRow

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
    """A saddle has several radii in two planes. The guideline sends it without geometry."""
    return shape.flat


def for_the_bender(job: Job) -> str:
    """Some readers drop a line that has no geometry, and say nothing."""
    sketched = [row.mark for row in job.schedule if not describable(row.shape)]
    words = f"bars.abs holds {len(job.schedule)} marks, and the bender should see them all."
    if not sketched:
        return words
    listed = ", ".join(sketched[:12]) + (f" and {len(sketched) - 12} more" if len(sketched) > 12 else "")
    return (
        f"{words} Some programs show only the {len(job.schedule) - len(sketched)} that have geometry. BVBS cannot "
        f"describe the other {len(sketched)}: bend them from their sketches (marks {listed})."
    )


def _geometry(shape: Shape) -> tuple[str, int]:
    """The G block, and the sum of its outer legs. Bends above the smallest mandrel are elements of their own.

    With those the length is the cut length: the guideline's sum along the inner radii would cut the bar short.
    """
    d, mandrel = shape.diameter, min(shape.mandrels, default=0)
    bends = {bend.arcs[0]: bend for bend in shape.bends}
    sense = math.copysign(1, shape.bends[0].arcs[0].normal[0]) if bends else 1
    fields, total, leg = "", 0, 0.0
    for segment in shape.line.segments:
        if isinstance(segment, Line):
            leg += segment.length
        elif bend := bends.get(segment):
            turn, outer = (
                round(sense * math.copysign(math.degrees(bend.angle), segment.normal[0])),
                bend.mandrel / 2 + d,
            )
            # A leg is measured to the outside of a bend on the mandrel, and to the start of any other.
            into = outer * math.tan(min(bend.angle, math.pi / 2) / 2) if bend.mandrel == mandrel else 0
            fields += f"l{round(leg + into)}@" + (f"w{turn}@" if into else f"w0@r{bend.mandrel / 2:g}@w{turn}@w0@")
            total += round(leg + into)
            leg = into
    return f"G{fields}l{round(leg)}@w0@", round(shape.cut_length) if "@r" in fields else total + round(leg)


def _line(job: Job, row: ScheduleRow) -> str:
    shape = row.shape
    geometry, length = _geometry(shape) if describable(shape) else ("", round(shape.cut_length))
    header = {
        "j": _ascii(job.name),
        "r": "schedule" + (f" ({len(job.failed)} failing left out)" if job.failed else ""),
        "i": _ascii(job.revision),
        "p": row.mark,
        "l": length,
        "n": row.count,
        "e": f"{shape.mass:.3f}",
        "d": f"{shape.diameter:g}",
        "g": row.grade,
        "s": f"{min(shape.mandrels, default=4 * shape.diameter):g}",
        "v": "",
    }
    text = ("BF2D@H" if shape.flat else "BF3D@H") + "".join(f"{field}{value}@" for field, value in header.items())
    text += geometry + "C"
    return f"{text}{96 - sum(text.encode()) % 32}@\r\n"


def bvbs(job: Job) -> bytes:
    return "".join(_line(job, row) for row in job.schedule).encode("ascii")
