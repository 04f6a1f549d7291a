"""Read the trade's short forms: bar sets, strands, radii, mandrels and grades.

Each reader raises ValueError with the cause and the remedy.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from bsfgeom.inputs.keys.quantities import read_quantity, shown
from bsfgeom.model.concrete import CUBE_STRENGTHS
from bsfgeom.model.section import SteelRow
from bsfgeom.model.strands import AREAS

DIAMETERS = (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40)
MOST_BARS = 100
_MOST_MANDRELS = 60

_TIMES = r"(?:[x×*]?[ø⌀∅φ]|[x×*])"  # between a count and a diameter: 4x25, 4ø25 or 4xø25
_DECIMAL = r"[0-9]{1,4}(?:\.[0-9]{1,2})?"
_BARS = re.compile(rf"(?P<count>[0-9]{{1,4}}){_TIMES}(?P<diameter>[0-9]{{1,3}})")
_PLACES = rf"(?::(?P<places>-?{_DECIMAL}(?:/-?{_DECIMAL})*))?"
_ROW = re.compile(rf"(?P<count>[0-9]{{1,2}}){_TIMES}(?P<diameter>{_DECIMAL})@(?P<height>{_DECIMAL}){_PLACES}")
_CONCRETE = re.compile(r"[BC](?P<cylinder>[0-9]{2})(?:/(?P<cube>[0-9]{2,3}))?")
_STEEL_GRADE = re.compile(r"(?P<letter>[BK]?)(?P<strength>[0-9]{3})N?[ABC]")


@dataclass(frozen=True)
class BarSet:
    """Bars of one or more diameters, which are written like 2x16+1x12, or with their places like 4x25@55:45/140."""

    diameters: tuple[int, ...]  # one for each bar, thickest first
    rows: tuple[SteelRow, ...] = field(default=(), repr=False)  # the lowest first; none where no height is given

    @staticmethod
    def of(diameters: Iterable[float]) -> BarSet:
        """Return the set of these bars, which may come in any order."""
        rounded = [round(diameter) for diameter in diameters]
        return BarSet(tuple(sorted(rounded, reverse=True)))

    @property
    def mirrored(self) -> BarSet:
        return replace(self, rows=tuple(row.mirrored for row in self.rows))

    def __str__(self) -> str:
        if self.rows:
            return "+".join(str(row) for row in self.rows)
        return "+".join(f"{count}x{diameter}" for diameter, count in Counter(self.diameters).items())


@dataclass(frozen=True)
class StrandSet:
    """Rows of strands, which are written like 10x12.7@55+2x12.7@105."""

    rows: tuple[SteelRow, ...]  # the lowest first

    @property
    def mirrored(self) -> StrandSet:
        return StrandSet(tuple(row.mirrored for row in self.rows))

    def __str__(self) -> str:
        return "+".join(str(row) for row in self.rows)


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


def read_beam_bars(value: object) -> BarSet:
    """Return a beam's long bars, of a value such as 4x25, 4x25@55 or 4x25@55:45/140."""
    if "@" not in str(value):
        return read_bars(value)
    rows = _read_rows(value, "bars", example="4x25@55:45/140 + 2x20@110")
    diameters = [read_diameter(row.diameter) for row in rows for _ in range(row.count)]
    return replace(BarSet.of(diameters), rows=rows)


def read_strands(value: object) -> StrandSet | None:
    """Return the strands of a value such as 10x12.7@55 or 4x12.7@55:50/150, or None for the word "none"."""
    if _without_spaces(value).lower() == "none":
        return None
    rows = _read_rows(value, "strands", example="10x12.7@55 + 2x12.7@105")
    for row in rows:
        if row.diameter not in AREAS:
            known = ", ".join(f"{each:g}" for each in AREAS)
            raise ValueError(f"there is no strand of {row.diameter:g} mm. Use one of {known}")
    return StrandSet(rows)


def _read_rows(value: object, what: str, example: str) -> tuple[SteelRow, ...]:
    """Return the rows of bars or strands, the lowest first."""
    rows = []
    for group in _without_spaces(value).lower().replace(",", ".").replace("\u2212", "-").split("+"):
        match = _ROW.fullmatch(group)
        if not match or int(match["count"]) < 1:
            raise ValueError(
                f"{shown(value)} is not a set of {what}. Give each row's count, diameter and height above the soffit, "
                f'like "{example}"'
            )
        count = int(match["count"])
        places = _places(count, match["places"]) if match["places"] else ()
        rows.append(SteelRow(count, float(match["diameter"]), float(match["height"]), places))
    if sum(row.count for row in rows) > MOST_BARS:
        raise ValueError(f"a beam may hold at most {MOST_BARS} {what}")
    return tuple(sorted(rows, key=lambda row: row.height))


def _places(count: int, typed: str) -> tuple[float, ...]:
    """Return the y of each bar of a row. There is a figure for each bar, or one for each pair about the centre."""
    figures = [float(figure) + 0.0 for figure in typed.split("/")]  # the sum turns -0.0 into 0.0
    if len(figures) == count:
        places = figures
    else:
        pairs = [y for y in figures if y]
        places = [*pairs, *(-y for y in pairs)]
        if count % 2 or 0 in figures:
            places.append(0.0)
    if len(set(places)) != count or len(places) != count:
        raise ValueError(
            f"{shown(typed)} does not give {count} different places. Give each pair's distance from the web's centre, "
            'as in "4x25@55:45/140"; or a place for each bar, with minus to the right, as in "3x25@55:-140/45/140"'
        )
    return tuple(sorted(places))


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
