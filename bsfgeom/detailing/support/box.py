"""A BB box, with its half-round and rods."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.detailing.hardware import SHEET, STEEL, Kit, Rods, half_round, pocket
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.model.bodies import Extrusion
from bsfgeom.model.detail import SHEET_STEEL, Part

MARK = "U3"


@dataclass(frozen=True)
class BbBox:
    """The box in its connection's axes, in which the support lies behind its face, towards -x."""

    unit: BsfUnit
    face: float  # the x of the support's face
    floor: float  # the knife's underside

    @cached_property
    def seat(self) -> Seat:
        """Return the half-round under the box. The hangers rise from it."""
        return Seat(
            name="BB half-round",
            start=self.face - self.unit.bb_length,
            end=self.face,
            flat_z=self.floor,
            diameter=self.unit.bb_diameter,
            height=self.unit.bb_height,
            sign=-1,
        )

    @property
    def under(self) -> float:
        """Return the level of the half-round's lowest point."""
        return self.floor - self.unit.bb_height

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
        """Return the rods, which are screwed into the half-round's back."""
        unit = self.unit
        return Rods(
            name="Support",
            number=3,
            member="support",
            thread=thread(unit.bb_thread),
            face=self.seat.start,
            direction=-1,
            ys=sorted({-unit.bb_rod_y, unit.bb_rod_y}),  # a single rod lies at 0
            z=self.floor - unit.bb_rod_z,
            shared_plate=unit.bb_plate_width,
        )

    @cached_property
    def parts(self) -> list[Part]:
        """Return the sheet box and its half-round, without the rods."""
        shell, _ = pocket(self.unit, self.face, self.floor)
        block = half_round(self.seat, *self.rods.holes())
        return [
            Part(MARK, "BB box", "support", "unit", shell, SHEET_STEEL, SHEET),
            Part(MARK, self.seat.name, "support", "unit", block, "S355", STEEL),
        ]

    @cached_property
    def least_steel(self) -> list[Part]:
        """Return what the bars have to keep clear of. The rods are made as long as the bars allow afterwards."""
        return self.parts + self.rods.kit(self.rods.shortest_cut).parts

    def kit(self, rod: float) -> Kit:
        """Return all that is bought for the box, with rods of this length."""
        kit = Kit("support", list(self.parts))
        kit.order(MARK, f"{self.unit.name} BB box", mass=self.unit.bb_box_mass)
        kit.extend(self.rods.kit(rod))
        return kit
