"""Read the shear in beams from an analysis program's table: ETABS, SAP2000, or a SAF workbook."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from bsfgeom.errors import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.grids import Grid, column_letters, grids
from bsfgeom.inputs.keys import plain, squeezed
from bsfgeom.inputs.problems import by_cause
from bsfgeom.inputs.quantities import UNITS, shown

_FORCES = UNITS["kN"] | {"lb": UNITS["kN"]["lbf"], "kgf": 0.00980665, "tonf": 9.80665}
_ROLES = {
    "beam": ("beam", "frame", "member"),
    "rib": ("memberrib",),
    "story": ("story",),
    "case": ("outputcase", "loadcasecombo", "loadcase"),
    "combination": ("loadcombination",),
    "type": ("casetype", "resultfor"),
    "step": ("steptype",),
    "station": ("station", "sectionat"),
    "V2": ("v2",),
    "Vz": ("vz",),
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words}
_MODES = ("linmodeigen", "linmodritz", "linmodal", "linbuckling")
_HEADING = re.compile(r"(.*?)\s*(?:[(\[]\s*(.*?)\s*[)\]])?", re.DOTALL)


@dataclass
class Forces:
    # By beam, case and station, in kN. A shear is positive where it holds the start of the beam up.
    shears: dict[str, dict[str, dict[float, list[float]]]] = field(default_factory=dict)
    combined: dict[str, bool] = field(default_factory=dict)  # for each case, whether the file calls it a combination
    serviceability: set[str] = field(default_factory=set)  # the cases that the file says are
    steps: dict[str, set[str]] = field(default_factory=dict)  # by case; an envelope has "max" and "min"
    sure_of_sign: bool = True
    warnings: list[str] = field(default_factory=list)


def _heading(cell: object) -> tuple[str, str]:
    found = _HEADING.fullmatch(str(cell).strip()[:80]) if isinstance(cell, str) else None
    return (_ROLE_OF.get(squeezed(found[1]), ""), found[2] or "") if found else ("", "")


def _score(row: Sequence[object]) -> int:
    return len({_heading(cell)[0] for cell in row} - {""})


def _tables(row: Sequence[object]) -> Iterator[dict[str, int]]:
    """The columns of each table that this row heads. They may stand side by side."""
    if not any(isinstance(cell, str) and cell.lstrip()[:2].lower() in ("v2", "vz") for cell in row):
        return
    tables = [dict[str, int]()]
    for j, role in ((j, role) for j, cell in enumerate(row) if (role := _heading(cell)[0])):
        tables += [{}] * (role in tables[-1])
        tables[-1][role] = j
    for table in tables:
        if all(table.keys() & some for some in ({"beam", "rib"}, {"case", "combination"}, {"station"}, {"V2", "Vz"})):
            yield table


def _number(grid: Grid, i: int, j: int) -> float:
    try:
        value = float(grid.text(i, j).replace(",", "." if grid.delimiter != "," else ",").replace("−", "-"))
    except ValueError:
        value = float("nan")
    if not abs(value) < 1e12:
        place = f"{grid.place}, row {i + 1}, column {column_letters(j)}"
        raise InputError(f"{place}: {shown(grid.text(i, j))} is not a number. Export the table again.")
    return value


def _read(grid: Grid, header: int, end: int, table: Mapping[str, int], forces: Forces) -> Iterator[str]:
    """Gives the problems."""
    shear = table.get("V2", table.get("Vz", 0))
    unit, first = _heading(grid.rows[header][shear])[1], header + 1
    if first < end and grid.text(first, shear)[:1].isalpha():
        unit, first = grid.text(first, shear), first + 1
    if unit.lower() not in _FORCES:
        yield (
            f"{grid.place}, row {header + 1}, column {column_letters(shear)}: the shear's unit is "
            f"{shown(unit) if unit else 'not given'}. Export it in kN, with its row of units."
        )
        return
    # Under gravity, V2 is negative at a beam's start, and Vz is positive.
    factor, modes = _FORCES[unit.lower()] * (-1 if "V2" in table else 1), 0
    forces.sure_of_sign &= "V2" in table
    for i in range(first, end):
        cells = {role: grid.text(i, j) for role, j in table.items() if role not in ("V2", "Vz", "station")}
        kind, beam = squeezed(cells.get("type", "")), cells.get("beam") or cells.get("rib")
        if not (grid.own(i, shear) or grid.own(i, table["station"])):
            continue
        combined = kind.endswith("combination") or (not kind and bool(cells.get("combination")))
        case = cells.get("combination" if combined and "combination" in table else "case", "")
        if kind in _MODES or squeezed(cells.get("step", "")) == "mode" or squeezed(case) == "modal":
            modes += 1
            continue
        try:
            if not (beam and case and cells.get("story", beam)):
                raise InputError(
                    f"{grid.place}, row {i + 1}: it lacks its beam, story or case. Export the table again."
                )
            value, station = factor * _number(grid, i, shear), round(_number(grid, i, table["station"]), 4)
        except InputError as error:
            yield from error.problems
            continue
        name = " ".join(plain(grid.rows[i][table[role]]) for role in ("story", "beam", "rib") if cells.get(role))
        values = forces.shears.setdefault(name, {}).setdefault(case, {}).setdefault(station, [])
        values += [value, -value] if "respspec" in kind else [value]
        forces.combined[case] = combined
        if "respspec" not in kind:
            forces.steps.setdefault(case, set()).add(squeezed(cells.get("step", "")))
    if modes:
        forces.warnings.append(f"{grid.place}: {modes} rows of modes are left out.")


def _records(sheets: Sequence[Grid], name: str) -> Iterator[dict[str, str]]:
    """Of a SAF sheet."""
    for grid in (grid for grid in sheets if squeezed(grid.name) == squeezed(name)):
        yield from (dict(zip(map(squeezed, grid.rows[0]), map(plain, row), strict=False)) for row in grid.rows[1:])


def read_forces(file: File) -> Forces:
    forces, problems = Forces(), list[str]()
    sheets = grids(file, forces.warnings, _score)
    for grid in sheets:
        headers = {i: tables for i, row in enumerate(grid.rows) if (tables := list(_tables(row)))}
        for header, end in pairwise([*headers, len(grid.rows)]):
            problems += [problem for table in headers[header] for problem in _read(grid, header, end, table, forces)]
    if problems:
        raise InputError(*by_cause(problems))
    for record in _records(sheets, "StructuralLoadCombination"):
        if "SLS" in record.get("category", "").upper() + record.get("nationalstandard", "").upper():
            forces.serviceability.add(record.get("name", ""))
    upright = [
        r.get("name", "") for r in _records(sheets, "StructuralCurveMember") if "column" in r.get("type", "").lower()
    ]
    if count := sum(forces.shears.pop(name, None) is not None for name in upright):
        forces.warnings.append(f"{file.name}: the forces of {count} columns are left out.")
    if not forces.shears:
        raise InputError(
            f"{file.name}: it holds no forces of beams. Export ETABS's 'Element Forces - Beams', SAP2000's 'Element "
            "Forces - Frames', or a SAF workbook with ResultInternalForce1D. "
            "A table of reactions goes straight to --loads."
        )
    return forces
