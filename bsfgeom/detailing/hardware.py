"""Bought steel: the helpers that every box shares, and rods with their nuts and plates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from bsfgeom.catalog import BsfUnit, Thread
from bsfgeom.detailing.routing.legs import Seat
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.model.bars import STEEL_DENSITY
from bsfgeom.model.bodies import Extrusion, along_x, circle, circular_segment, cuboid, hexagon
from bsfgeom.model.detail import Article, Part

STEEL, ZINC, SHEET = "#5b6670", "#b4bcc4", "#8793a0"
COLOUR_CODES = {"blue": "#2b5fb4", "green": "#2e8b57", "silver": "#aeb4ba", "brown": "#7b4b2a", "yellow": "#e3bd1c"}


@dataclass
class Kit:
    member: str
    parts: list[Part] = field(default_factory=list)
    articles: list[Article] = field(default_factory=list)

    def order(self, mark: str, name: str, count: int = 1, mass: float | None = None) -> None:
        """Put the parts of this mark on the order. Their mass is the model's unless it is given."""
        bodies = [part.body for part in self.parts if part.mark == mark and isinstance(part.body, Extrusion)]
        mass = mass or sum(map(_volume, bodies)) * STEEL_DENSITY / count
        self.articles.append(Article(name, mass, count, self.member, mark))

    def extend(self, other: Kit) -> None:
        self.parts += other.parts
        self.articles += other.articles


def _volume(body: Extrusion) -> float:
    """Good to a few per cent: voids are cut off at the body's extents, which they pass to leave a clean opening."""
    low, high = body.bounds()
    volume = body.gross_volume
    for void in body.voids:
        a, b = void.bounds()
        volume -= void.gross_volume * float(((b.clip(low, high) - a.clip(low, high)) / (b - a)).prod())
    return volume


def half_round(seat: Seat, *holes: Extrusion) -> Extrusion:
    profile = circular_segment(seat.diameter, seat.height, seat.sign)
    return along_x(profile, seat.start, seat.end, 0, seat.flat_z).less(*holes)


def pocket(unit: BsfUnit, face: float, floor: float) -> tuple[Extrusion, Extrusion]:
    """The sheet box in a support whose face is at x = `face`, open at its floor, and the pocket that it forms."""
    wall, y = unit.box_wall, unit.pocket_width / 2
    back, top = face - unit.pocket_depth, floor + unit.pocket_height
    inside = cuboid((face + 1, -y, floor - 1), (back, y, top))
    shell = cuboid((face, -y - wall, floor), (back - wall, y + wall, top + wall)).less(inside)
    return shell, cuboid((face + 1, -y - wall, floor), (back - wall, y + wall, top + wall))


@dataclass(frozen=True)
class Rods:
    """Rods that are screwed into a face at x = `face`, and run along `direction` × x."""

    name: str  # "Front"
    number: int  # in the marks: R1, A1, N1
    member: str
    thread: Thread
    face: float
    direction: int
    ys: Sequence[float]
    z: float
    shared_plate: float | None = None

    def _along(self, diameter: float, start: float, end: float, y: float) -> Extrusion:
        return along_x(
            circle(diameter), self.face + self.direction * start, self.face + self.direction * end, y, self.z
        )

    def holes(self) -> list[Extrusion]:
        return [self._along(self.thread.diameter, -self.thread.thread_depth, 1, y) for y in self.ys]

    @property
    def shortest(self) -> float:
        t = self.thread
        return up_to(t.thread_depth + 2 * t.nut_height + t.plate_thickness + t.overhang, 5)

    def end(self, length: float) -> float:
        return self.face + self.direction * (length - self.thread.thread_depth)

    def plate_face(self, length: float) -> float:
        """The x of the face that bears on the concrete."""
        t = self.thread
        return self.end(length) - self.direction * (t.overhang + t.nut_height + t.plate_thickness)

    def _bare(self, length: float) -> Kit:
        t, kit, mark = self.thread, Kit(self.member), f"R{self.number}"
        for i, y in enumerate(self.ys, 1):
            sizes = (("NominalDiameter", float(t.diameter)), ("NominalLength", float(length)))
            body = self._along(t.diameter, -t.thread_depth, length - t.thread_depth, y)
            kit.parts.append(Part(mark, f"{self.name} rod {i}", self.member, "rod", body, "8.8", ZINC, None, sizes))
        kit.order(mark, f"Threaded rod {t.name}×{length:g}, 8.8", len(self.ys))
        return kit

    def coupled(self, length: float, *, couplers: bool) -> Kit:
        """Rods that run on into those of an opposite box, with or without the coupling nuts that join them."""
        t, kit, mark, end = self.thread, self._bare(length), f"N{self.number}", self.end(length)
        for i, y in enumerate(self.ys if couplers else (), 1):
            start, stop = end - t.coupler_length / 2, end + t.coupler_length / 2
            body = along_x(hexagon(t.across_flats), start, stop, y, self.z)
            body = body.less(along_x(circle(t.diameter), start - 1, stop + 1, y, self.z))
            sizes = (("NominalDiameter", float(t.diameter)), ("NominalLength", float(t.coupler_length)))
            kit.parts.append(
                Part(mark, f"{self.name} rod {i} coupler", self.member, "nut", body, "8.8", ZINC, None, sizes)
            )
        if couplers:
            kit.order(mark, f"Coupling nut {t.name}×{t.coupler_length:g}, 8.8", len(self.ys))
        return kit

    def kit(self, length: float) -> Kit:
        t, bare, sign = self.thread, self._bare(length), self.direction
        kit, (plate, nut) = Kit(self.member, [], bare.articles), (f"{letter}{self.number}" for letter in "AN")
        near = self.plate_face(length)
        far, side = near + sign * t.plate_thickness, t.plate_side
        out = length - t.thread_depth
        bores = [self._along(t.diameter, 0, out, y) for y in self.ys]
        for i, (y, bore) in enumerate(zip(self.ys, bores, strict=True), 1):
            kit.parts.append(bare.parts[i - 1])
            for which, x, towards in (("inner", near, -sign), ("outer", far, sign)):
                body = along_x(hexagon(t.across_flats), x, x + towards * t.nut_height, y, self.z)
                body = body.less(along_x(circle(t.diameter), x - towards, x + towards * (t.nut_height + 1), y, self.z))
                sizes = (("NominalDiameter", float(t.diameter)), ("NominalLength", float(t.nut_height)))
                name = f"{self.name} rod {i} {which} nut"
                kit.parts.append(Part(nut, name, self.member, "nut", body, "8.8", ZINC, None, sizes))
            if not self.shared_plate:
                body = cuboid((near, y - side / 2, self.z - side / 2), (far, y + side / 2, self.z + side / 2)).less(
                    bore
                )
                kit.parts.append(
                    Part(plate, f"{self.name} anchor plate {i}", self.member, "plate", body, "S355", STEEL)
                )
        width = self.shared_plate or side
        if self.shared_plate:
            body = cuboid((near, -width / 2, self.z - side / 2), (far, width / 2, self.z + side / 2)).less(*bores)
            kit.parts.append(Part(plate, f"{self.name} anchor plate 1", self.member, "plate", body, "S355", STEEL))
        count = len(self.ys)
        name = f"Anchor plate {width:g}×{side:g}×{t.plate_thickness:g} for {t.name}, S355"
        name += f", holes {max(self.ys) - min(self.ys):g} apart" if self.shared_plate else ""
        kit.order(plate, name, 1 if self.shared_plate else count)
        kit.order(nut, f"Nut {t.name}, 8.8", 2 * count)
        return kit

    def longest_clear(self, longest: float, room: Obstacles) -> float | str:
        """The greatest round length up to `longest` that cuts nothing, or else what is in the way."""
        length, blocker = down_to(longest, 10), "the cover at the far face"
        while length >= self.shortest:
            if not (blocker := room.part_blocker(self.kit(length).parts)):
                return length
            length -= 10 if longest - length < 100 else 30
        return blocker

    def length_to(self, x: float) -> float:
        return self.direction * (x - self.face) + self.thread.thread_depth
