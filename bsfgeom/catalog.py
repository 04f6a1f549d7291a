"""Load `catalog/*.toml` into frozen types. Each field is described there, with its source and status.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""

from __future__ import annotations

import math
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Figure:
    key: str
    about: str
    value: float | str
    unit: str
    status: str  # published, derived or assumed
    source: str


@dataclass(frozen=True, eq=False)
class Item:
    name: str
    figures: tuple[Figure, ...]


@dataclass(frozen=True, eq=False)
class BsfUnit(Item):
    capacity: float
    colour: str
    a: float
    b: float
    printed_front_nominal: float | None
    printed_front_worst: float | None
    unit_depth: float
    load_point: float
    front_x: float
    rear_x: float
    least_width: float
    least_height: float
    full_load_width: float | None
    full_load_height: float | None
    beam_concrete: float
    column_concrete: float
    tolerance_across: float
    knife_length: float
    knife_height: float
    knife_thickness: float
    knife_mass: float
    beam_box_mass: float
    column_box_mass: float
    bb_box_mass: float
    box_width: float
    box_height: float
    box_length: float
    box_wall: float
    front_diameter: float
    front_length: float
    front_height: float
    rear_diameter: float
    rear_length: float
    front_thread: int
    front_rod_length: float
    front_rod_y: float
    front_rod_z: float
    rear_thread: int
    rear_rod_length: float
    pocket_width: float
    pocket_height: float
    pocket_depth: float
    plate_length: float
    plate_width: float
    plate_thickness: float
    plate_width_2014: float | None
    plate_thickness_2014: float | None
    welded_count: int
    welded_diameter: float
    welded_length: float
    welded_y: float
    column_thread: int
    column_rod_length: float
    bb_diameter: float
    bb_length: float
    bb_height: float
    bb_rods: int
    bb_thread: int
    bb_rod_length: float
    bb_rod_y: float
    bb_rod_z: float
    bb_plate_width: float | None
    bb_plate_limit: float | None
    near_leg: float
    far_leg: float


@dataclass(frozen=True, eq=False)
class Thread(Item):
    diameter: float
    stress_area: float
    strength: float
    across_flats: float
    nut_height: float
    plate_side: float
    plate_thickness: float
    plate_strength: float
    thread_depth: float
    insert_length: float
    insert_side: float
    overhang: float
    coupler_length: float


@dataclass(frozen=True, eq=False)
class VsBox(Item):
    reference: str
    table: int
    loops: int
    length: float
    width: float
    mouth: float
    height: float
    anchor_length: float
    loop_length: float
    loop_width: float
    rope: float
    mass: float
    clip: str
    thixotropic_factor: float | None
    joint_bar: int
    joint_bar_yield: int
    spacing: float
    most_spacing: float
    edge: float
    sheet: float
    gap: float
    recess_depth: float
    recess_floor: float
    recess_mouth: float
    loop_offset: float


@dataclass(frozen=True, eq=False)
class BarSize(Item):
    over_ribs: float


@dataclass(frozen=True)
class Cell:
    """One resistance in the VS manual's tables."""

    table: int
    symbol: str  # N, V or v
    wall: int
    grout: str
    concrete: str
    value: float
    rebuilt: bool


@cache
def _file(name: str) -> dict[str, Any]:
    package = Path(__file__).parent
    in_wheel = package / "_catalog_data"
    folder = in_wheel if in_wheel.is_dir() else package.parent / "catalog"
    return tomllib.loads((folder / f"{name}.toml").read_text("utf-8"))


def _items(file: str) -> dict[str, dict[str, Any]]:
    items = {}
    for i, name in enumerate(_file(file)["names"]):
        fields: dict[str, Any] = {"name": name, "figures": ()}
        for key, row in _file(file)["figures"].items():
            value, status, source = (
                v[i] if isinstance(v := row[k], list) else v for k in ("values", "status", "source")
            )
            if isinstance(value, float) and math.isnan(value):
                fields[key] = None
            else:
                fields[key] = value
                fields["figures"] += (Figure(key, row["about"], value, row["unit"], status, source),)
        items[name] = fields
    return items


@cache
def units() -> dict[str, BsfUnit]:
    """The smallest first."""
    return {name: BsfUnit(**fields) for name, fields in _items("bsf").items()}


@cache
def threads() -> dict[str, Thread]:
    return {name: Thread(**fields) for name, fields in _items("threads").items()}


def thread(size: int) -> Thread:
    return threads()[f"M{size}"]


@cache
def boxes() -> dict[str, VsBox]:
    return {name: VsBox(**fields) for name, fields in _items("vs").items()}


@cache
def bar_sizes() -> dict[str, BarSize]:
    return {name: BarSize(**fields) for name, fields in _items("bars").items()}


@cache
def over_ribs(diameter: float) -> float:
    size = bar_sizes().get(f"Ø{diameter:g}")
    return size.over_ribs if size else 1.25 * diameter


def legacy() -> dict[str, str]:
    """Each name from before 2014 with its successor, or with "" where it has none."""
    return dict(_file("bsf")["legacy"])


def legacy_hints() -> dict[str, str]:
    """The old units had other dimensions, so their names are explained and never taken silently."""
    hints = {}
    for old, new in legacy().items():
        remedy = f'Its successor is {new}: write "{new}"' if new else 'It has no successor: write "auto"'
        hints[old] = hints[old.removeprefix("BSF")] = f"{old} is a unit from before 2014. {remedy}"
    return hints


def grout_strengths(grout: str) -> tuple[float, float]:
    """The mean cube and prism strengths that the VS manual's tables ask of one of their grout classes."""
    row = _file("vs_tables")["grout"][grout]
    return row["cube"], row["prism"]


@cache
def cells(table: int) -> tuple[Cell, ...]:
    tables = _file("vs_tables")
    return tuple(
        Cell(table, symbol, row["wall"], row["grout"], concrete, float(text.rstrip("r")), text.endswith("r"))
        for row in tables[f"table_{table}"]
        for symbol in ("N", "V", "v")
        if symbol in row
        for concrete, text in zip(tables["concrete"], row[symbol].split(), strict=True)
    )
