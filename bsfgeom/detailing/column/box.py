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

MARK = "U3"


@dataclass(frozen=True)
class ColumnBox:
    """The box in its connection's axes, in which the column lies behind its face, towards -x."""

    unit: BsfUnit
    edition: str
    plate_width: float
    plate_thickness: float
    face: float  # the x of the column's face
    floor: float  # the knife's underside

    @staticmethod
    def of(design: ColumnDesign, floor: float) -> ColumnBox:
        """Return the box that the `design` takes, with the knife's underside at the level `floor`."""
        spec = design.spec
        return ColumnBox(design.unit, spec.edition, design.plate_width, design.plate_thickness, -spec.gap, floor)

    @property
    def under(self) -> float:
        """Return the level of the base plate's underside."""
        return self.floor - self.plate_thickness

    @property
    def roof(self) -> float:
        """Return the level of the top of the box's inside."""
        return self.floor + self.unit.pocket_height

    @property
    def pocket(self) -> Extrusion:
        """Return the void that the box leaves in the concrete."""
        _, void = pocket(self.unit, self.face, self.floor)
        return void

    @cached_property
    def rods(self) -> Rods:
        """Return the two rods. Their inserts stand beside the box, and far enough apart for the anchor plates."""
        unit = self.unit
        size = thread(unit.column_thread)
        beside_box = unit.pocket_width / 2 + unit.box_wall + size.insert_side / 2
        y = max(size.plate_side / 2, beside_box)
        return Rods(
            name="Column",
            number=3,
            member="column",
            thread=size,
            face=self.face - unit.plate_length,
            direction=-1,
            ys=(-y, y),
            z=self.floor + size.insert_side / 2,
        )

    @cached_property
    def parts(self) -> list[Part]:
        """Return the pieces that are welded together, which is all but the rods with their plates and nuts."""
        shell, _ = pocket(self.unit, self.face, self.floor)
        y = self.plate_width / 2
        plate = cuboid((self.face, -y, self.floor), (self.rods.face, y, self.under))
        return [
            Part(MARK, "Column box", "column", "unit", shell, SHEET_STEEL, SHEET),
            Part(MARK, "Base plate", "column", "unit", plate, "S355", STEEL),
            *self._inserts(),
            *self._welded_bars(),
        ]

    def _inserts(self) -> list[Part]:
        rods = self.rods
        side = rods.thread.insert_side
        front = rods.face + rods.thread.insert_length
        inserts = []
        for number, (y, hole) in enumerate(zip(rods.ys, rods.holes(), strict=True), 1):
            block = cuboid((rods.face, y - side / 2, self.floor), (front, y + side / 2, self.floor + side))
            inserts.append(Part(MARK, f"Threaded insert {number}", "column", "unit", block.less(hole), "S355", STEEL))
        return inserts

    def _welded_bars(self) -> list[Part]:
        unit = self.unit
        ys = sorted({-unit.welded_y, unit.welded_y})  # a single bar lies at 0
        bars = []
        for number, y in enumerate(ys, 1):
            foot = Frame((self.face - unit.load_point, y, self.under - unit.welded_length))
            body = Extrusion(foot, circle(unit.welded_diameter), unit.welded_length)
            bars.append(Part(MARK, f"Welded bar {number}", "column", "unit", body, "B500C", STEEL))
        return bars

    @property
    def back_area(self) -> float:
        """Return the area with which the base plate and the inserts bear on the concrete behind them."""
        size = self.rods.thread
        insert = size.insert_side**2 - bar_area(size.diameter)
        return self.plate_width * self.plate_thickness + len(self.rods.ys) * insert

    def kit(self, rods: Kit) -> Kit:
        """Return all that is bought for the box, with these `rods`."""
        kit = Kit("column", list(self.parts))
        published_mass = self.unit.column_box_mass if self.edition == "2020" else None
        kit.order(MARK, f"{self.unit.name} column box ({self.edition})", mass=published_mass)
        kit.extend(rods)
        return kit
