"""The lettered dimensions by which a bar is bent. Lengths are outer, and radii inner, as in BS 8666."""

from __future__ import annotations

import math
from itertools import combinations

from bsfgeom.model.bars import HOOKED_LINK_CODE, LINK_CODE, SADDLE_CODE, TELLS_APART, Shape
from bsfgeom.model.centreline import Line
from bsfgeom.model.job import Job
from bsfgeom.model.text import some


def dimensions(shape: Shape) -> dict[str, float]:
    d, corners = shape.diameter, shape.corners
    if shape.code == "00":
        return {"A": shape.cut_length}
    if shape.code == "21":
        legs = [math.dist(corners[i], corners[i + 1]) for i in range(3)]
        return {"A": legs[0] + d / 2, "B": legs[1] + d, "C": legs[2] + d / 2, "r": shape.radii[0]}
    if shape.code in (LINK_CODE, HOOKED_LINK_CODE):
        tail = shape.line.segments[0]
        assert isinstance(tail, Line)
        end = tail.length + shape.radii[0] + d
        _, y, z = corners[2]
        return {"A": 2 * abs(y) + d, "B": 2 * abs(z) + d, "C": end, "D": end, "r": shape.radii[0]}
    # A saddle is symmetric. From its crown outwards: the large bend's corner, the tail's, and any turned end.
    _, bend, tail_end, *back = corners[len(corners) // 2 :]
    radii = shape.radii[len(shape.radii) // 2 :]
    sizes = {"A": d - bend[2], "B": 2 * bend[1] + d, "C": math.dist(bend, tail_end) + (d if back else d / 2)}
    if back:
        sizes["D"] = math.dist(tail_end, back[0]) + d / 2
    return sizes | {f"r{i}": radius for i, radius in enumerate(radii, 1)}


def look_alikes(job: Job) -> dict[str, list[str]]:
    """For each saddle's schedule mark, the others that a tape would hardly tell from it."""
    saddles = sorted(
        (
            row.shape.diameter,
            row.shape.flat,
            [v for k, v in dimensions(row.shape).items() if k[0] != "r"],
            row.mark,
            row.grade,
        )
        for row in job.schedule
        if row.shape.code == SADDLE_CODE
    )
    found: dict[str, list[str]] = {}
    for (*kind, sizes, mark, _), (*other_kind, other_sizes, other, _) in combinations(saddles, 2):
        if (
            kind == other_kind
            and len(sizes) == len(other_sizes)
            and all(abs(a - b) < TELLS_APART - 0.01 for a, b in zip(sizes, other_sizes, strict=True))
        ):
            found.setdefault(mark, []).append(other)
            found.setdefault(other, []).append(mark)
    return found


def look_alike_warnings(job: Job) -> list[str]:
    marks = sorted(look_alikes(job), key=int)
    if not marks:
        return []
    words = f"The saddles {some(marks)} each lie within {TELLS_APART:g} mm of another, and have no room to differ more."
    return [f"{words} Tag them; the schedule says which are alike."]
