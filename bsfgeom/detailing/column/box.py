"""A column box on its base plate, with its inserts, welded bars and rods."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.detailing.hardware import SHEET, STEEL, Kit, Rods, pocket
from bsfgeom.model.bars import bar_area
from bsfgeom.model.bodies import Extrusion, circle, cuboid
from bsfgeom.model.detail import SHEET_STEEL, Part
from bsfgeom.model.space import Frame


@dataclass(frozen=True)
class ColumnBox:
    unit: BsfUnit
    edition: str
    plate_width: float
    plate_thickness: float
    face: float  # the x of the column's face
    floor: float  # the knife's underside

    @staticmethod
    def of(design: ColumnDesign, floor: float) -> ColumnBox:
        spec = design.spec
        return ColumnBox(design.unit, spec.edition, design.plate_width, design.plate_thickness, -spec.gap, floor)

    @property
    def under(self) -> float:
        return self.floor - self.plate_thickness

    @property
    def roof(self) -> float:
        return self.floor + self.unit.pocket_height

    @property
    def pocket(self) -> Extrusion:
        return pocket(self.unit, self.face, self.floor)[1]

    @cached_property
    def rods(self) -> Rods:
        unit, t = self.unit, thread(self.unit.column_thread)
        y = max(t.plate_side / 2, unit.pocket_width / 2 + unit.box_wall + t.insert_side / 2)
        return Rods(
            "Column", 3, "column", t, self.face - unit.plate_length, -1, (-y, y), self.floor + t.insert_side / 2
        )

    @cached_property
    def parts(self) -> list[Part]:
        unit, face, floor, rods, y = self.unit, self.face, self.floor, self.rods, self.plate_width / 2
        pieces = [
            ("Column box", pocket(unit, face, floor)[0], SHEET_STEEL, SHEET),
            ("Base plate", cuboid((face, -y, floor), (rods.face, y, self.under)), "S355", STEEL),
        ]
        side, long = rods.thread.insert_side, rods.thread.insert_length
        for i, (y, hole) in enumerate(zip(rods.ys, rods.holes(), strict=True), 1):
            body = cuboid((rods.face, y - side / 2, floor), (rods.face + long, y + side / 2, floor + side))
            pieces.append((f"Threaded insert {i}", body.less(hole), "S355", STEEL))
        for i, y in enumerate(sorted({-unit.welded_y, unit.welded_y}), 1):
            foot = Frame((face - unit.load_point, y, self.under - unit.welded_length))
            body = Extrusion(foot, circle(unit.welded_diameter), unit.welded_length)
            pieces.append((f"Welded bar {i}", body, "B500C", STEEL))
        return [Part("U3", name, "column", "unit", body, grade, colour) for name, body, grade, colour in pieces]

    @property
    def back(self) -> float:
        """The area with which the base plate and the inserts bear on the concrete behind them."""
        t = self.rods.thread
        return self.plate_width * self.plate_thickness + len(self.rods.ys) * (t.insert_side**2 - bar_area(t.diameter))

    def kit(self, rods: Kit) -> Kit:
        kit = Kit("column", list(self.parts))
        published = self.unit.column_box_mass if self.edition == "2020" else None
        kit.order("U3", f"{self.unit.name} column box ({self.edition})", mass=published)
        kit.extend(rods)
        return kit
