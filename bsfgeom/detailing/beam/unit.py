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
NOSE = 20.0  # the chamfer at the top of the knife's tip
OPENING_DEPTH = 10  # an opening for a half-round is cut this deep, which is right through the box's wall
KNIFE = "Knife"
BEAM_BOX = "Beam box"


@dataclass(frozen=True)
class BeamUnit:
    """A BSF unit at its level in the beam. x runs from the end face into the span, and z is 0 at the beam's top."""

    unit: BsfUnit
    depth: float  # beam top to knife top
    gap: float

    @property
    def floor(self) -> float:
        """Return the level of the knife's underside, where it rests in the support."""
        return -self.depth - self.unit.knife_height

    @property
    def box_bottom(self) -> float:
        """Return the level of the inside of the box's floor."""
        return -self.depth - self.unit.box_height

    @cached_property
    def front(self) -> Seat:
        """Return the half-round on top of the box, from which the front saddles hang."""
        unit = self.unit
        return Seat("Front half-round", 0, unit.front_length, -self.depth, unit.front_diameter, unit.front_height, 1)

    @cached_property
    def rear(self) -> Seat:
        """Return the half-round under the box, from which the rear saddles rise."""
        unit = self.unit
        start = unit.rear_x - unit.rear_length / 2
        end = unit.rear_x + unit.rear_length / 2
        return Seat("Rear half-round", start, end, self.box_bottom, unit.rear_diameter, unit.rear_diameter / 2, -1)

    @property
    def outside(self) -> Extrusion:
        """Return the box as a solid block."""
        wall = self.unit.box_wall
        y = self.unit.box_width / 2 + wall
        return cuboid((0, -y, self.box_bottom - wall), (self.unit.box_length + wall, y, wall - self.depth))

    @property
    def pocket(self) -> Extrusion:
        """Return what the box takes out of the concrete. It passes the end face, to leave a clean opening."""
        low, high = self.outside.bounds()
        return cuboid((-1, low[1], low[2]), (high[0], high[1], high[2]))

    @property
    def half_width(self) -> float:
        """Return how far the box, the rods and their plates reach from the beam's centre."""
        parts = [part for part in self.kit.parts if part.form != "unit" or part.sheet]
        return max(float(part.body.bounds()[1][1]) for part in parts)

    @cached_property
    def round_rear_crown(self) -> tuple[str, ...]:
        """Return the names of the unit's own parts that reach into the space of the rear saddles' hairpins."""
        rear_kit = self._rear_rods.kit(self.unit.rear_rod_length)
        rods = [part.name for part in rear_kit.parts if part.form == "rod"]
        return (self.rear.name, BEAM_BOX, KNIFE, *rods)

    @cached_property
    def kit(self) -> Kit:
        """Return all the bought steel, as parts of the model and as articles to order."""
        unit = self.unit
        front_rods = self._front_rods
        rear_rods = self._rear_rods
        kit = Kit("beam")
        kit.parts += [
            self._knife(),
            self._box(),
            Part("U2", self.front.name, "beam", "unit", half_round(self.front, *front_rods.holes()), "S355", STEEL),
            Part("U2", self.rear.name, "beam", "unit", half_round(self.rear, *rear_rods.holes()), "S275", STEEL),
        ]
        kit.order("U1", f"{unit.name} knife", mass=unit.knife_mass)
        kit.order("U2", f"{unit.name} beam box", mass=unit.beam_box_mass)
        kit.extend(front_rods.kit(unit.front_rod_length))
        kit.extend(rear_rods.kit(unit.rear_rod_length))
        return kit

    @property
    def _front_rods(self) -> Rods:
        y = self.unit.front_rod_y
        z = self.front.flat_z + self.unit.front_rod_z
        return Rods("Front", 1, "beam", thread(self.unit.front_thread), self.front.end, 1, (-y, y), z)

    @property
    def _rear_rods(self) -> Rods:
        z = self.rear.flat_z - self.rear.height / 2
        return Rods("Rear", 2, "beam", thread(self.unit.rear_thread), self.rear.end, 1, (0,), z)

    def _box(self) -> Part:
        front = self.front
        rear = self.rear
        width = self.unit.box_width
        inside = cuboid((-1, -width / 2, self.box_bottom), (self.unit.box_length, width / 2, -self.depth))
        front_opening = cuboid((-1, -width, front.flat_z), (front.end, width, front.flat_z + OPENING_DEPTH))
        rear_opening = cuboid((rear.start, -width, rear.flat_z), (rear.end, width, rear.flat_z - OPENING_DEPTH))
        body = self.outside.less(inside, front_opening, rear_opening)
        return Part("U2", BEAM_BOX, "beam", "unit", body, SHEET_STEEL, SHEET)

    def _knife(self) -> Part:
        """Return the knife. Its two top corners carry nothing, so they are cut until the mass is the published one."""
        unit = self.unit
        length = unit.knife_length
        height = unit.knife_height
        spare_area = length * height - NOSE**2 / 2 - unit.knife_mass / STEEL_DENSITY / unit.knife_thickness
        drop = math.sqrt(spare_area)
        outline = polygon(
            (0, 0),
            (length, 0),
            (length, height - drop),
            (length - 2 * drop, height),
            (NOSE, height),
            (0, height - NOSE),
        )
        stands_out = self.gap + unit.pocket_depth
        frame = Frame((-stands_out, unit.knife_thickness / 2, self.floor), X, (0, -1, 0))
        body = Extrusion(frame, outline, unit.knife_thickness)
        return Part("U1", KNIFE, "beam", "unit", body, "S355", COLOUR_CODES[unit.colour], (stands_out, 0.0, 0.0))


@dataclass(frozen=True)
class DepthRange:
    """The least and the greatest depth of a unit, from the beam's top to the knife's."""

    least: float
    most: float

    def holds(self, depth: float) -> bool:
        """Say whether `depth` lies in the range."""
        return self.least <= depth <= self.most


def unit_depths(unit: BsfUnit, cage: Cage, front: Group, rear: Group) -> DepthRange:
    """Return the depths of the unit that keep its saddles and anchor plates inside the links."""
    front_bar = max(front.diameters)
    front_plate = thread(unit.front_thread).plate_side / 2 + PLATE_PLAY
    above = max(unit.front_height + front_bar + rib(front_bar), unit.front_rod_z + front_plate)

    rear_bar = max(rear.diameters)
    rear_plate = thread(unit.rear_thread).plate_side / 2 + PLATE_PLAY
    below = max(unit.rear_diameter / 2 + rear_bar + rib(rear_bar), unit.rear_diameter / 4 + rear_plate)
    return DepthRange(least=above - cage.top, most=-cage.bottom - below - unit.box_height)
