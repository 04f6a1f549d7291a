"""Read the trade's short forms: bar sets, strands, radii, mandrels and grades.

Each reader raises ValueError with the cause and the remedy.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from bsfgeom.inputs.keys.quantities import read_quantity, shown
from bsfgeom.model.concrete import CUBE_STRENGTHS
from bsfgeom.model.section import StrandRow
from bsfgeom.model.strands import AREAS

DIAMETERS = (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40)
MOST_BARS = 100
_MOST_MANDRELS = 60

_TIMES = r"(?:[x×*]?[ø⌀∅φ]|[x×*])"  # between a count and a diameter: 4x25, 4ø25 or 4xø25
_DECIMAL = r"[0-9]{1,4}(?:\.[0-9]{1,2})?"
_BARS = re.compile(rf"(?P<count>[0-9]{{1,4}}){_TIMES}(?P<diameter>[0-9]{{1,3}})")
_STRANDS = re.compile(rf"(?P<count>[0-9]{{1,2}}){_TIMES}(?P<diameter>{_DECIMAL})@(?P<height>{_DECIMAL})")
_CONCRETE = re.compile(r"[BC](?P<cylinder>[0-9]{2})(?:/(?P<cube>[0-9]{2,3}))?")
_STEEL_GRADE = re.compile(r"(?P<letter>[BK]?)(?P<strength>[0-9]{3})N?[ABC]")


@dataclass(frozen=True)
class BarSet:
    """Bars of one or more diameters, which are written like 2x16+1x12."""

    diameters: tuple[int, ...]  # one for each bar, thickest first

    @staticmethod
    def of(diameters: Iterable[float]) -> BarSet:
        """Return the set of these bars, which may come in any order."""
        rounded = [round(diameter) for diameter in diameters]
        return BarSet(tuple(sorted(rounded, reverse=True)))

    def __str__(self) -> str:
        return "+".join(f"{count}x{diameter}" for diameter, count in Counter(self.diameters).items())


@dataclass(frozen=True)
class StrandSet:
    """Rows of strands, which are written like 10x12.7@55+2x12.7@105."""

    rows: tuple[StrandRow, ...]  # the lowest first

    def __str__(self) -> str:
        return "+".join(f"{row.count}x{row.diameter:g}@{row.height:g}" for row in self.rows)


def _without_spaces(value: object) -> str:
    return "".join(str(value).split())


def read_diameter(value: object) -> int:
    """Return the diameter of a bar that is made. It may be typed with its sign, as in Ø12."""
    if isinstance(value, str):
        value = value.strip().lstrip("Øø⌀∅")
    diameter = read_quantity(value, "mm")
    if diameter not in DIAMETERS:
        known = ", ".join(str(each) for each in DIAMETERS)
        raise ValueError(f"there is no Ø{diameter:g} bar. Use one of {known}")
    return int(diameter)


def read_bars(value: object) -> BarSet:
    """Return the bars of a value such as 4x25 or 2x16+1x12."""
    diameters: list[int] = []
    for group in _without_spaces(value).lower().split("+"):
        match = _BARS.fullmatch(group)
        if not match or int(match["count"]) < 1:
            raise ValueError(f'{shown(value)} is not a set of bars. Write it like "4x25", "4Ø25" or "2x16+1x12"')
        diameters += [read_diameter(match["diameter"])] * int(match["count"])
        if len(diameters) > MOST_BARS:
            raise ValueError(f"a set may hold at most {MOST_BARS} bars. Write the number first, as in 4x25")
    return BarSet.of(diameters)


def read_strands(value: object) -> StrandSet | None:
    """Return the strands of a value such as 10x12.7@55, or None for the word "none"."""
    typed = _without_spaces(value).lower().replace(",", ".")
    if typed == "none":
        return None
    rows = []
    for group in typed.split("+"):
        match = _STRANDS.fullmatch(group)
        if not match or int(match["count"]) < 1:
            raise ValueError(
                f"{shown(value)} is not a set of strands. Give each row's count, diameter and height above the soffit, "
                'like "10x12.7@55 + 2x12.7@105"'
            )
        diameter = float(match["diameter"])
        if diameter not in AREAS:
            known = ", ".join(f"{each:g}" for each in AREAS)
            raise ValueError(f"there is no strand of {match['diameter']} mm. Use one of {known}")
        rows.append(StrandRow(int(match["count"]), diameter, float(match["height"])))
    if sum(row.count for row in rows) > MOST_BARS:
        raise ValueError(f"a beam may hold at most {MOST_BARS} strands")
    return StrandSet(tuple(sorted(rows, key=lambda row: row.height)))


def read_radii(value: object) -> tuple[float, ...]:
    """Return the radii in a list, or in a value such as 225 or 225/330/225."""
    pieces = value if isinstance(value, list | tuple) else str(value).split("/")
    radii = tuple(read_quantity(piece, "mm") for piece in pieces)
    if not radii or not all(10 <= radius <= 2000 for radius in radii):
        raise ValueError('each radius must be from 10 to 2000 mm. Write it like 225 or "225/330/225"')
    return radii


def read_concrete(value: object) -> str:
    """Return the strength class by its full name: `B35`, `C35` and `c35/45` are all `C35/45`."""
    if match := _CONCRETE.fullmatch(_without_spaces(value).upper()):
        cylinder = int(match["cylinder"])
        cube = CUBE_STRENGTHS.get(cylinder)
        typed_cube = int(match["cube"]) if match["cube"] else cube
        if cube is not None and typed_cube == cube:
            return f"C{cylinder}/{cube}"
    known = ", ".join(f"C{cylinder}/{cube}" for cylinder, cube in CUBE_STRENGTHS.items())
    raise ValueError(f"{shown(value)} is not a strength class. Use one of {known}")


def cylinder_strength(concrete: str) -> int:
    """Return f_ck in MPa for a class as `read_concrete` gives it: 35 for C35/45."""
    return int(concrete[1:3])


def read_steel_grade(value: object) -> str:
    """Return the grade in capitals and with its first letter: `500c` is `B500C`."""
    grade = _without_spaces(value).upper()
    match = _STEEL_GRADE.fullmatch(grade)
    if not match or not 400 <= int(match["strength"]) <= 600:
        raise ValueError(f'{shown(value)} is not a steel grade from 400 to 600 MPa. Write it like "B500C"')
    return grade if match["letter"] else f"B{grade}"


def yield_strength(grade: str) -> int:
    """Return f_yk in MPa for a grade as `read_steel_grade` gives it: 500 for B500C."""
    return int(grade[1:4])


def read_mandrels(value: object) -> tuple[float, ...]:
    """Return the mandrels in a list, or in figures with any mark between them, the smallest first.

    No mandrel has decimals, so a comma parts them too.
    """
    pieces = value if isinstance(value, list | tuple) else re.findall(r"[^\s,;/\[\]]+", str(value).replace("mm", " "))
    mandrels = sorted({read_quantity(piece, "mm") for piece in pieces})
    in_range = all(16 <= mandrel <= 2000 for mandrel in mandrels)
    if not mandrels or len(mandrels) > _MOST_MANDRELS or not in_range:
        raise ValueError(f'{shown(value)} cannot be used. Give diameters from 16 to 2000 mm, like "32/48/64/200"')
    return tuple(mandrels)
