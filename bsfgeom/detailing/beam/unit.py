"""The knife and the beam box, with its half-rounds and rods."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.design.saddles import Group
from bsfgeom.detailing.hardware import COLOUR_CODES, SHEET, STEEL, Kit, Rods, half_round
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import rib
from bsfgeom.model.bars import STEEL_DENSITY
from bsfgeom.model.bodies import Extrusion, cuboid, polygon
from bsfgeom.model.detail import SHEET_STEEL, Part
from bsfgeom.model.space import Frame, X

PLATE_PLAY = 2  # between an anchor plate and the links


@dataclass(frozen=True)
class BeamUnit:
    unit: BsfUnit
    depth: float  # beam top to knife top
    gap: float

    @property
    def floor(self) -> float:
        """The level of the knife's underside, where it rests in the support."""
        return -self.depth - self.unit.knife_height

    @property
    def box_bottom(self) -> float:
        return -self.depth - self.unit.box_height

    @cached_property
    def front(self) -> Seat:
        u = self.unit
        return Seat("Front half-round", 0, u.front_length, -self.depth, u.front_diameter, u.front_height, 1)

    @cached_property
    def rear(self) -> Seat:
        u = self.unit
        start, end = u.rear_x - u.rear_length / 2, u.rear_x + u.rear_length / 2
        return Seat("Rear half-round", start, end, self.box_bottom, u.rear_diameter, u.rear_diameter / 2, -1)

    @property
    def outside(self) -> Extrusion:
        u = self.unit
        y, wall = u.box_width / 2 + u.box_wall, u.box_wall
        return cuboid((0, -y, self.box_bottom - wall), (u.box_length + wall, y, wall - self.depth))

    @property
    def pocket(self) -> Extrusion:
        low, high = self.outside.bounds()
        return cuboid((-1, low[1], low[2]), (high[0], high[1], high[2]))

    @property
    def half_width(self) -> float:
        """Of the box, the rods and their plates."""
        return max(float(part.body.bounds()[1][1]) for part in self.kit.parts if part.form != "unit" or part.sheet)

    def _knife(self) -> Part:
        """The two top corners carry nothing, so they are cut until the mass is the published one."""
        u = self.unit
        length, height = u.knife_length, u.knife_height
        nose = 20.0
        spare = length * height - nose**2 / 2 - u.knife_mass / STEEL_DENSITY / u.knife_thickness
        drop = math.sqrt(spare)
        outline = polygon(
            (0, 0),
            (length, 0),
            (length, height - drop),
            (length - 2 * drop, height),
            (nose, height),
            (0, height - nose),
        )
        out = self.gap + u.pocket_depth
        body = Extrusion(Frame((-out, u.knife_thickness / 2, self.floor), X, (0, -1, 0)), outline, u.knife_thickness)
        return Part("U1", "Knife", "beam", "unit", body, "S355", COLOUR_CODES[u.colour], (out, 0.0, 0.0))

    @cached_property
    def kit(self) -> Kit:
        u, front, rear = self.unit, self.front, self.rear
        y = u.front_rod_y
        front_rods = Rods(
            "Front", 1, "beam", thread(u.front_thread), front.end, 1, (-y, y), front.flat_z + u.front_rod_z
        )
        rear_rods = Rods("Rear", 2, "beam", thread(u.rear_thread), rear.end, 1, (0,), rear.flat_z - rear.height / 2)
        inside, wide = u.box_width / 2, u.box_width
        box = self.outside.less(
            cuboid((-1, -inside, self.box_bottom), (u.box_length, inside, -self.depth)),
            cuboid((-1, -wide, front.flat_z), (front.end, wide, front.flat_z + 10)),
            cuboid((rear.start, -wide, rear.flat_z), (rear.end, wide, rear.flat_z - 10)),
        )
        kit = Kit("beam")
        kit.parts += [
            self._knife(),
            Part("U2", "Beam box", "beam", "unit", box, SHEET_STEEL, SHEET),
            Part("U2", front.name, "beam", "unit", half_round(front, *front_rods.holes()), "S355", STEEL),
            Part("U2", rear.name, "beam", "unit", half_round(rear, *rear_rods.holes()), "S275", STEEL),
        ]
        kit.order("U1", f"{u.name} knife", mass=u.knife_mass)
        kit.order("U2", f"{u.name} beam box", mass=u.beam_box_mass)
        kit.extend(front_rods.kit(u.front_rod_length))
        kit.extend(rear_rods.kit(u.rear_rod_length))
        return kit


def unit_depths(unit: BsfUnit, cage: Cage, front: Group, rear: Group) -> tuple[float, float]:
    """The least and the greatest depth of the unit that keep its steel inside the links."""
    plates = [thread(t).plate_side / 2 + PLATE_PLAY for t in (unit.front_thread, unit.rear_thread)]
    d = max(front.diameters)
    above = max(unit.front_height + d + rib(d), unit.front_rod_z + plates[0])
    d = max(rear.diameters)
    below = max(unit.rear_diameter / 2 + d + rib(d), unit.rear_diameter / 4 + plates[1])
    return above - cage.top, -cage.bottom - below - unit.box_height
