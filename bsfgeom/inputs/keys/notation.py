"""Read the trade's short forms: bar sets, radii and strength classes."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from bsfgeom.inputs.keys.quantities import read_quantity, shown
from bsfgeom.model.concrete import CUBE_STRENGTHS
from bsfgeom.model.section import StrandRow
from bsfgeom.model.strands import AREAS

DIAMETERS = (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40)
MOST_BARS = 100


@dataclass(frozen=True)
class BarSet:
    diameters: tuple[int, ...]  # one for each bar, thickest first

    @staticmethod
    def of(diameters: Iterable[float]) -> BarSet:
        return BarSet(tuple(sorted(map(round, diameters), reverse=True)))

    def __str__(self) -> str:
        return "+".join(f"{self.diameters.count(d)}x{d}" for d in dict.fromkeys(self.diameters))


def read_diameter(value: object) -> int:
    diameter = read_quantity(value.strip().lstrip("Øø⌀∅") if isinstance(value, str) else value, "mm")
    if diameter not in DIAMETERS:
        raise ValueError(f"there is no Ø{diameter:g} bar. Use one of {', '.join(map(str, DIAMETERS))}")
    return int(diameter)


def read_bars(value: object) -> BarSet:
    diameters: list[int] = []
    for group in str(value).split("+"):
        match = re.fullmatch(r"([0-9]{1,4})(?:[x×*]?[ø⌀∅φ]|[x×*])([0-9]{1,3})", "".join(group.lower().split()))
        if not match or int(match[1]) < 1:
            raise ValueError(f'{shown(value)} is not a set of bars. Write it like "4x25", "4Ø25" or "2x16+1x12"')
        diameters += [read_diameter(match[2])] * int(match[1])
        if len(diameters) > MOST_BARS:
            raise ValueError(f"a set may hold at most {MOST_BARS} bars. Write the number first, as in 4x25")
    return BarSet.of(diameters)


@dataclass(frozen=True)
class StrandSet:
    rows: tuple[StrandRow, ...]  # the lowest first

    def __str__(self) -> str:
        return "+".join(f"{row.count}x{row.diameter:g}@{row.height:g}" for row in self.rows)


def read_strands(value: object) -> StrandSet | None:
    if (typed := "".join(str(value).lower().replace(",", ".").split())) == "none":
        return None
    rows, figure = [], r"([0-9]{1,4}(?:\.[0-9]{1,2})?)"
    for group in typed.split("+"):
        match = re.fullmatch(rf"([0-9]{{1,2}})(?:[x×*]?[ø⌀∅φ]|[x×*]){figure}@{figure}", group)
        if not match or int(match[1]) < 1:
            raise ValueError(
                f"{shown(value)} is not a set of strands. Give each row's count, diameter and height above the soffit, "
                'like "10x12.7@55 + 2x12.7@105"'
            )
        if float(match[2]) not in AREAS:
            raise ValueError(f"there is no strand of {match[2]} mm. Use one of {', '.join(f'{d:g}' for d in AREAS)}")
        rows.append(StrandRow(int(match[1]), float(match[2]), float(match[3])))
    if sum(row.count for row in rows) > MOST_BARS:
        raise ValueError(f"a beam may hold at most {MOST_BARS} strands")
    return StrandSet(tuple(sorted(rows, key=lambda row: row.height)))


def read_radii(value: object) -> tuple[float, ...]:
    pieces = value if isinstance(value, list | tuple) else str(value).split("/")
    radii = tuple(read_quantity(piece, "mm") for piece in pieces)
    if not radii or not all(10 <= radius <= 2000 for radius in radii):
        raise ValueError('each radius must be from 10 to 2000 mm. Write it like 225 or "225/330/225"')
    return radii


def read_concrete(value: object) -> str:
    """`B35`, `C35` and `c35/45` are all `C35/45`."""
    match = re.fullmatch(r"[BC]([0-9]{2})(?:/([0-9]{2,3}))?", "".join(str(value).upper().split()))
    cylinder = int(match[1]) if match else 0
    if not match or cylinder not in CUBE_STRENGTHS or (match[2] and int(match[2]) != CUBE_STRENGTHS[cylinder]):
        known = ", ".join(f"C{a}/{b}" for a, b in CUBE_STRENGTHS.items())
        raise ValueError(f"{shown(value)} is not a strength class. Use one of {known}")
    return f"C{cylinder}/{CUBE_STRENGTHS[cylinder]}"


def cylinder_strength(concrete: str) -> int:
    return int(concrete[1:3])


def read_steel_grade(value: object) -> str:
    grade = "".join(str(value).upper().split())
    match = re.fullmatch(r"[BK]?([0-9]{3})(N?[ABC])", grade)
    if not match or not 400 <= int(match[1]) <= 600:
        raise ValueError(f'{shown(value)} is not a steel grade from 400 to 600 MPa. Write it like "B500C"')
    return grade if grade[0] in "BK" else f"B{grade}"


def yield_strength(grade: str) -> int:
    return int(grade[1:4])


def read_mandrels(value: object) -> tuple[float, ...]:
    """A list, or figures with any mark between them. No mandrel has decimals, so a comma parts them too."""
    items = value if isinstance(value, list | tuple) else re.findall(r"[^\s,;/\[\]]+", str(value).replace("mm", " "))
    sizes = sorted({read_quantity(item, "mm") for item in items})
    if not sizes or len(sizes) > 60 or not all(16 <= size <= 2000 for size in sizes):
        raise ValueError(f'{shown(value)} cannot be used. Give diameters from 16 to 2000 mm, like "32/48/64/200"')
    return tuple(sizes)
