"""Bought steel: the helpers that every box shares, and rods with their nuts and plates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from bsfgeom.catalog import BsfUnit, Thread
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.model.bars import STEEL_DENSITY
from bsfgeom.model.bodies import Extrusion, along_x, circle, circular_segment, cuboid, hexagon
from bsfgeom.model.detail import Article, Part

# The colours of parts.
STEEL = "#5b6670"
ZINC = "#b4bcc4"
SHEET = "#8793a0"
COLOUR_CODES = {"blue": "#2b5fb4", "green": "#2e8b57", "silver": "#aeb4ba", "brown": "#7b4b2a", "yellow": "#e3bd1c"}

ROD_STEP = 10  # rods are cut to multiples of this
OVERCUT = 1  # a void runs this far past a face, to leave a clean opening
FINE_SHORTENING = 100  # a rod is shortened by 10 mm at a time until it has lost this much, and then by 30


@dataclass
class Kit:
    """The bought parts for one member and their lines on the order, as they are gathered."""

    member: str
    parts: list[Part] = field(default_factory=list)
    articles: list[Article] = field(default_factory=list)

    def order(self, mark: str, name: str, count: int = 1, mass: float | None = None) -> None:
        """Put the parts of this mark on the order. Their mass is the model's unless it is given."""
        if not mass:
            bodies = [part.body for part in self.parts if part.mark == mark and isinstance(part.body, Extrusion)]
            mass = sum(_volume(body) for body in bodies) * STEEL_DENSITY / count
        self.articles.append(Article(name, mass, count, self.member, mark))

    def extend(self, other: Kit) -> None:
        """Add the parts and the articles of `other` to this kit."""
        self.parts += other.parts
        self.articles += other.articles


def _volume(body: Extrusion) -> float:
    """Return the volume, good to a few per cent. A void counts by the share of its extents that the body's enclose."""
    low, high = body.bounds()
    volume = body.gross_volume
    for void in body.voids:
        void_low, void_high = void.bounds()
        sizes_inside = void_high.clip(low, high) - void_low.clip(low, high)
        share_inside = float((sizes_inside / (void_high - void_low)).prod())
        volume -= void.gross_volume * share_inside
    return volume


def half_round(seat: Seat, *holes: Extrusion) -> Extrusion:
    """Return the steel block of the `seat`, less the `holes` for its rods."""
    profile = circular_segment(seat.diameter, seat.height, seat.sign)
    return along_x(profile, seat.start, seat.end, 0, seat.flat_z).less(*holes)


def pocket(unit: BsfUnit, face: float, floor: float) -> tuple[Extrusion, Extrusion]:
    """Return the sheet box, open at its floor, and the pocket that it forms in a support whose face is x = `face`."""
    wall = unit.box_wall
    y = unit.pocket_width / 2
    back = face - unit.pocket_depth
    top = floor + unit.pocket_height
    far_corner = (back - wall, y + wall, top + wall)
    inside = cuboid((face + OVERCUT, -y, floor - OVERCUT), (back, y, top))
    sheet_box = cuboid((face, -y - wall, floor), far_corner).less(inside)
    void_in_concrete = cuboid((face + OVERCUT, -y - wall, floor), far_corner)
    return sheet_box, void_in_concrete


@dataclass(frozen=True)
class Rods:
    """Rods that are screwed into a face at x = `face`, and run along `direction` × x.

    A `length` is that of a whole rod, with the part that is screwed in.
    """

    name: str  # "Front"
    number: int  # in the marks: R1, A1, N1
    member: str
    thread: Thread
    face: float
    direction: int
    ys: Sequence[float]  # one for each rod
    z: float
    shared_plate: float | None = None  # the width of one anchor plate for all the rods; None where each has its own

    @property
    def shortest(self) -> float:
        """The least round length that takes an anchor plate between its two nuts."""
        thread = self.thread
        return up_to(thread.thread_depth + 2 * thread.nut_height + thread.plate_thickness + thread.overhang, 5)

    @property
    def shortest_cut(self) -> float:
        """The least length that is cut for a rod with its plate and nuts."""
        return up_to(self.shortest, ROD_STEP)

    def end(self, length: float) -> float:
        """Return the x of the rods' far end."""
        return self.face + self.direction * (length - self.thread.thread_depth)

    def length_to(self, x: float) -> float:
        """Return the length of a rod that ends at `x`."""
        return self.direction * (x - self.face) + self.thread.thread_depth

    def plate_face(self, length: float) -> float:
        """Return the x of the anchor plate's face that bears on the concrete."""
        thread = self.thread
        return self.end(length) - self.direction * (thread.overhang + thread.nut_height + thread.plate_thickness)

    def holes(self) -> list[Extrusion]:
        """Return the threaded holes that the rods are screwed into."""
        return [self._cylinder(-self.thread.thread_depth, OVERCUT, y) for y in self.ys]

    def longest_clear(self, longest: float, obstacles: Obstacles) -> float | str:
        """Return the greatest round length up to `longest` that cuts nothing, or else what is in the way."""
        length = down_to(longest, ROD_STEP)
        blocker = "the cover at the far face"
        while length >= self.shortest:
            blocker = obstacles.part_blocker(self.kit(length).parts)
            if not blocker:
                return length
            length -= 10 if longest - length < FINE_SHORTENING else 30
        return blocker

    def kit(self, length: float) -> Kit:
        """Return the rods, each of which ends in an anchor plate between two nuts."""
        kit = Kit(self.member)
        for index, y in enumerate(self.ys, 1):
            kit.parts.append(self._rod(index, y, length))
            kit.parts += self._nuts(index, y, length)
            if not self.shared_plate:
                kit.parts.append(self._plate(index, y, [y], length))
        if self.shared_plate:
            kit.parts.append(self._plate(1, 0, self.ys, length))
        self._order_rods(kit, length)
        self._order_plates(kit)
        kit.order(self._nut_mark, f"Nut {self.thread.name}, 8.8", 2 * len(self.ys))
        return kit

    def coupled(self, length: float, *, couplers: bool) -> Kit:
        """Return rods that run on into those of an opposite box, with or without the coupling nuts that join them."""
        thread = self.thread
        kit = Kit(self.member)
        kit.parts += [self._rod(index, y, length) for index, y in enumerate(self.ys, 1)]
        self._order_rods(kit, length)
        if couplers:
            kit.parts += [self._coupler(index, y, length) for index, y in enumerate(self.ys, 1)]
            kit.order(self._nut_mark, f"Coupling nut {thread.name}×{thread.coupler_length:g}, 8.8", len(self.ys))
        return kit

    @property
    def _rod_mark(self) -> str:
        return f"R{self.number}"

    @property
    def _plate_mark(self) -> str:
        return f"A{self.number}"

    @property
    def _nut_mark(self) -> str:
        return f"N{self.number}"

    @property
    def _plate_width(self) -> float:
        return self.shared_plate or self.thread.plate_side

    def _plate_back(self, length: float) -> float:
        return self.plate_face(length) + self.direction * self.thread.plate_thickness

    def _order_rods(self, kit: Kit, length: float) -> None:
        """Add the rods to the order of `kit`."""
        kit.order(self._rod_mark, f"Threaded rod {self.thread.name}×{length:g}, 8.8", len(self.ys))

    def _order_plates(self, kit: Kit) -> None:
        """Add the anchor plates to the order of `kit`."""
        thread = self.thread
        sizes = f"{self._plate_width:g}×{thread.plate_side:g}×{thread.plate_thickness:g}"
        name = f"Anchor plate {sizes} for {thread.name}, S355"
        if self.shared_plate:
            kit.order(self._plate_mark, f"{name}, holes {max(self.ys) - min(self.ys):g} apart")
        else:
            kit.order(self._plate_mark, name, len(self.ys))

    def _cylinder(self, start: float, end: float, y: float) -> Extrusion:
        """Return a stretch of the rod at `y`, between two distances from the face."""
        start_x = self.face + self.direction * start
        end_x = self.face + self.direction * end
        return along_x(circle(self.thread.diameter), start_x, end_x, y, self.z)

    def _threaded_part(self, mark: str, name: str, form: Literal["rod", "nut"], body: Extrusion, length: float) -> Part:
        sizes = (("NominalDiameter", float(self.thread.diameter)), ("NominalLength", float(length)))
        return Part(mark, name, self.member, form, body, "8.8", ZINC, properties=sizes)

    def _rod(self, index: int, y: float, length: float) -> Part:
        screwed_in = self.thread.thread_depth
        body = self._cylinder(-screwed_in, length - screwed_in, y)
        return self._threaded_part(self._rod_mark, f"{self.name} rod {index}", "rod", body, length)

    def _nuts(self, index: int, y: float, length: float) -> list[Part]:
        """Return the nuts on the two faces of a rod's anchor plate."""
        return [
            self._nut(f"{self.name} rod {index} inner nut", self.plate_face(length), -self.direction, y),
            self._nut(f"{self.name} rod {index} outer nut", self._plate_back(length), self.direction, y),
        ]

    def _nut(self, name: str, x: float, towards: int, y: float) -> Part:
        """Return a nut that sits on a face at `x`, and stands out along `towards` × x."""
        thread = self.thread
        height = thread.nut_height
        solid = along_x(hexagon(thread.across_flats), x, x + towards * height, y, self.z)
        bore = along_x(circle(thread.diameter), x - towards * OVERCUT, x + towards * (height + OVERCUT), y, self.z)
        return self._threaded_part(self._nut_mark, name, "nut", solid.less(bore), height)

    def _coupler(self, index: int, y: float, length: float) -> Part:
        """Return the coupling nut whose middle is at the end of a rod."""
        thread = self.thread
        start = self.end(length) - thread.coupler_length / 2
        stop = self.end(length) + thread.coupler_length / 2
        solid = along_x(hexagon(thread.across_flats), start, stop, y, self.z)
        bore = along_x(circle(thread.diameter), start - OVERCUT, stop + OVERCUT, y, self.z)
        name = f"{self.name} rod {index} coupler"
        return self._threaded_part(self._nut_mark, name, "nut", solid.less(bore), thread.coupler_length)

    def _plate(self, index: int, middle_y: float, rod_ys: Sequence[float], length: float) -> Part:
        """Return an anchor plate, with a hole for each of the rods at `rod_ys`."""
        half_width = self._plate_width / 2
        half_height = self.thread.plate_side / 2
        solid = cuboid(
            (self.plate_face(length), middle_y - half_width, self.z - half_height),
            (self._plate_back(length), middle_y + half_width, self.z + half_height),
        )
        bores = [self._cylinder(0, length - self.thread.thread_depth, y) for y in rod_ys]
        name = f"{self.name} anchor plate {index}"
        return Part(self._plate_mark, name, self.member, "plate", solid.less(*bores), "S355", STEEL)
