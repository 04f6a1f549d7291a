"""A BB box, with its half-round and rods."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.detailing.hardware import SHEET, STEEL, Kit, Rods, half_round, pocket
from bsfgeom.detailing.routing.legs import Seat
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.model.bodies import Extrusion
from bsfgeom.model.detail import SHEET_STEEL, Part


@dataclass(frozen=True)
class BbBox:
    unit: BsfUnit
    face: float  # the x of the support's face
    floor: float  # the knife's underside

    @cached_property
    def seat(self) -> Seat:
        unit = self.unit
        return Seat(
            "BB half-round", self.face - unit.bb_length, self.face, self.floor, unit.bb_diameter, unit.bb_height, -1
        )

    @property
    def roof(self) -> float:
        return self.floor + self.unit.pocket_height

    @property
    def pocket(self) -> Extrusion:
        return pocket(self.unit, self.face, self.floor)[1]

    @cached_property
    def rods(self) -> Rods:
        unit = self.unit
        ys, z = sorted({-unit.bb_rod_y, unit.bb_rod_y}), self.floor - unit.bb_rod_z
        return Rods("Support", 3, "support", thread(unit.bb_thread), self.seat.start, -1, ys, z, unit.bb_plate_width)

    @cached_property
    def parts(self) -> list[Part]:
        return [
            Part("U3", "BB box", "support", "unit", pocket(self.unit, self.face, self.floor)[0], SHEET_STEEL, SHEET),
            Part("U3", self.seat.name, "support", "unit", half_round(self.seat, *self.rods.holes()), "S355", STEEL),
        ]

    @cached_property
    def least_steel(self) -> list[Part]:
        """What the bars have to keep clear of. The rods are made as long as the bars allow afterwards."""
        return self.parts + self.rods.kit(up_to(self.rods.shortest, 10)).parts

    def kit(self, rod: float) -> Kit:
        """With rods of this length."""
        kit = Kit("support", list(self.parts))
        kit.order("U3", f"{self.unit.name} BB box", mass=self.unit.bb_box_mass)
        kit.extend(self.rods.kit(rod))
        return kit
