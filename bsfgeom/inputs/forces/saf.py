"""What a SAF workbook says of its units, its members' axes and its combinations."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from bsfgeom.errors import InputError
from bsfgeom.inputs.forces.analysis import Member, Standing
from bsfgeom.inputs.forces.records import Record, records
from bsfgeom.inputs.forces.units import FORCES, LENGTHS
from bsfgeom.inputs.keys.key import squeezed
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.tables.grids import Grid
from bsfgeom.model.space import Vec, X, Y, Z, add, cross, dot, scale, sub, unit

STRAIGHT_WITHIN = 0.001  # m by which the way through all of a member's nodes may exceed its length
_VERTICALS = {
    f"{word}{letter}vertical": scale(axis, sign)
    for letter, axis in zip("xyz", (X, Y, Z), strict=True)
    for word, sign in (("", 1), ("minus", -1))
}


@dataclass(frozen=True)
class Model:
    """The sheet Model. The units are None where it does not name them."""

    up: Vec = Z
    force_unit: float | None = None
    length_unit: float | None = None


def model_of(sheets: Sequence[Grid]) -> Model:
    for grid in (grid for grid in sheets if squeezed(grid.name) == "model"):
        settings = {squeezed(grid.text(i, 0)): grid.text(i, 1) for i in range(len(grid.rows))}
        vertical = settings.get("globalcoordinatesystem") or "Z vertical"
        if not (up := _VERTICALS.get(squeezed(vertical))):
            raise InputError(f"{grid.place}: {shown(vertical)} does not say which way is up. Write it like Z vertical.")
        units = squeezed(settings.get("systemofunits", ""))
        if units.startswith("metric"):
            return Model(up, FORCES["kn"], LENGTHS["m"])
        if units.startswith("imperial"):
            return Model(up, FORCES["kip"], LENGTHS["ft"])
        return Model(up)
    return Model()


def _coordinates(record: Record, model: Model) -> Vec:
    x, y, z = (record.length(f"coordinate{axis}", model.length_unit or 1.0) for axis in "xyz")
    return x, y, z


def _up_in_own_axes(record: Record, start: Vec, along: Vec, model: Model) -> Vec | None:
    """Return the vertical in the member's axes, or None where the file does not fix those."""
    system = squeezed(record.text("lcs"))
    if system not in ("ybyvector", "zbyvector", "ybypoint", "zbypoint"):
        return None
    towards = _coordinates(record, model)
    if system.endswith("point"):
        towards = sub(towards, start)
    square = add(towards, along, -dot(towards, along))
    if math.hypot(*square) < 1e-9:
        return None
    y = unit(square) if system.startswith("y") else cross(unit(square), along)
    turn = math.radians(record.number("lcsrotation"))
    y = add(scale(y, math.cos(turn)), cross(along, y), math.sin(turn))
    return dot(model.up, along), dot(model.up, y), dot(model.up, cross(along, y))


def _member(record: Record, nodes: Mapping[str, Vec], model: Model) -> Member:
    called_column = "column" in record.text("type").lower()
    names = [name.strip() for name in record.text("nodes").split(";")]
    points = [nodes[name] for name in names if name in nodes]
    if len(points) < max(len(names), 2) or points[0] == points[-1]:
        return Member(None, record.length("length", model.length_unit or 1.0) or None, called_column=called_column)
    length, along = math.dist(points[0], points[-1]), unit(sub(points[-1], points[0]))
    only_lines = {squeezed(segment) for segment in record.text("segments").split(";")} <= {"line", ""}
    straight = only_lines and sum(math.dist(a, b) for a, b in pairwise(points)) < length + STRAIGHT_WITHIN
    upright = abs(dot(along, model.up)) > math.sin(math.radians(45))
    return Member(_up_in_own_axes(record, points[0], along, model), length, straight, called_column or upright)


def members(sheets: Sequence[Grid], model: Model) -> dict[str, Member]:
    nodes = {node.text("name"): _coordinates(node, model) for node in records(sheets, "StructuralPointConnection")}
    listed = records(sheets, "StructuralCurveMember", "StructuralCurveMemberRib")
    return {record.text("name"): _member(record, nodes, model) for record in listed}


def _standing(record: Record) -> Standing | None:
    category, standard = squeezed(record.text("category")), squeezed(record.text("nationalstandard"))
    declared = category if category.startswith(("uls", "sls", "als")) else standard
    if "sls" in declared or "serviceability" in declared:
        return Standing.SERVICEABILITY
    if declared.startswith("als") or "accidental" in declared or "seismic" in declared:
        return Standing.ACCIDENTAL
    if "asd" in declared:
        return Standing.ALLOWABLE_STRESS
    if "uls" in declared or "ultimate" in declared:
        return Standing.DESIGN
    return None


def declared_combinations(sheets: Sequence[Grid]) -> dict[str, Standing]:
    """Return the combinations whose limit state the file names."""
    listed = records(sheets, "StructuralLoadCombination")
    return {record.text("name"): standing for record in listed if (standing := _standing(record))}
