"""Detail the column: its box on a base plate, the rods, and the splitting links C1."""

from __future__ import annotations

import math
from dataclasses import dataclass

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.design import beam_column as rules
from bsfgeom.design.beam_column import Column
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.rods import cone_not_checked
from bsfgeom.design.working import length, work
from bsfgeom.detailing import sheets, verify
from bsfgeom.detailing.beam_unit import BeamUnit
from bsfgeom.detailing.cage import Cage, Spot, host_bars
from bsfgeom.detailing.half import Half
from bsfgeom.detailing.hardware import SHEET, STEEL, Kit, Rods, pocket
from bsfgeom.detailing.links import Row, closest_pitch, half_thickness
from bsfgeom.detailing.room import Room
from bsfgeom.detailing.shapes import down_to, straight_bars, up_to
from bsfgeom.inputs.notation import BarSet
from bsfgeom.inputs.specs import BeamColumn
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.bodies import Extrusion, circle, cuboid
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.detail import SHEET_STEEL, Member, Part
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame, Z

ABOVE = 200.0  # the stub runs this far above the beam


@dataclass(frozen=True)
class ColumnDetailer:
    design: Column
    site: Site

    @staticmethod
    def of(spec: BeamColumn, unit: BsfUnit, forces: Reactions, site: Site) -> ColumnDetailer:
        return ColumnDetailer(Column(spec, unit, Materials.of(spec, spec.column_concrete), forces), site)

    @property
    def lever(self) -> Step:
        return length("x_0", self.design.spec.gap + self.design.unit.load_point, "load point to the beam's end face")

    def _rods(self, floor: float) -> Rods:
        unit, t = self.design.unit, thread(self.design.unit.column_thread)
        y = max(t.plate_side / 2, unit.pocket_width / 2 + unit.box_wall + t.insert_side / 2)
        rear = -self.design.spec.gap - unit.plate_length
        return Rods("Column", 3, "column", t, rear, -1, (-y, y), floor + t.insert_side / 2)

    def _box(self, floor: float) -> Kit:
        design, unit, face = self.design, self.design.unit, -self.design.spec.gap
        rods, under, y = self._rods(floor), floor - design.plate_thickness, design.plate_width / 2
        pieces = [
            ("Column box", pocket(unit, face, floor)[0], SHEET_STEEL, SHEET),
            ("Base plate", cuboid((face, -y, floor), (rods.face, y, under)), "S355", STEEL),
        ]
        side, long = rods.thread.insert_side, rods.thread.insert_length
        for i, (y, hole) in enumerate(zip(rods.ys, rods.holes(), strict=True), 1):
            body = cuboid((rods.face, y - side / 2, floor), (rods.face + long, y + side / 2, floor + side))
            pieces.append((f"Threaded insert {i}", body.less(hole), "S355", STEEL))
        for i, y in enumerate(sorted({-unit.welded_y, unit.welded_y}), 1):
            foot = Frame((face - unit.load_point, y, under - unit.welded_length))
            pieces.append(
                (f"Welded bar {i}", Extrusion(foot, circle(unit.welded_diameter), unit.welded_length), "B500C", STEEL)
            )
        kit = Kit(
            "column", [Part("U3", name, "column", "unit", body, grade, colour) for name, body, grade, colour in pieces]
        )
        kit.order("U3", f"{unit.name} column box ({design.spec.edition})")
        return kit

    def fixed_parts(self, floor: float) -> list[Part]:
        return self._box(floor).parts

    def first(self) -> Half:
        design, spec, unit = self.design, self.design.spec, self.design.unit
        rods, cover = self._rods(0), length("c_nom", spec.cover, "cover")
        plate = length("l_p", unit.plate_length, "base plate")
        rod = length("l_rod", up_to(rods.shortest, 10) - rods.thread.thread_depth, "shortest rod with plate and nuts")
        widest = max(design.plate_width, 2 * rods.ys[1] + rods.thread.plate_side)
        steel, offset = (
            length("w_u", widest, "base plate or anchor plates"),
            length("e_y", abs(spec.column_offset), "offset"),
        )
        depth, width = length("D_c", design.depth, "column depth"), length("B_c", design.width, "column width")
        sizes = [
            ("depth", work("D_req", "mm", "l_p + l_rod + c_nom", plate, rod, cover), depth, "Use a deeper column."),
            (
                "width",
                work("B_req", "mm", "w_u + 2 * (e_y + c_nom)", steel, offset, cover),
                width,
                "Use a wider column.",
            ),
        ]
        if self.site.reach is not None:
            both = work("D_req_2", "mm", "2 * (l_p + l_rod)", plate, rod)
            shared = length("D_2", 2 * self.site.reach, "column depth between the two faces")
            cure = "The column takes a beam on the opposite face too, and is too shallow for two column boxes."
            sizes.insert(0, ("depth for two boxes", both, shared, cure))
        half = Half("column", design.checks(), own_rules=list(rules.OWN_RULES), not_checked=list(rules.NOT_CHECKED))
        half.checks += [
            Check(f"column {what}", "the 3D model", "ours", "detailing", needs, has, cure)
            for what, needs, has, cure in sizes
        ]
        half.chosen |= {
            "column_width": design.width,
            "column_depth": design.depth,
            "column_concrete": design.materials.concrete,
        }
        return half

    def _own_bars(self, cage: Cage, floor: float) -> list[Spot] | None:
        """In the corners, and the rest along the two side faces. A Spot's z runs into the column."""
        design = self.design
        if host_bars(self.site, 2, floor - 200, floor) and not design.spec.column_bars:
            return []
        given = design.spec.column_bars
        diameters = given.diameters if given else (16 if design.width < 450 else 20,) * 4
        inset = cage.inset(diameters[0])
        near, far, spots = cage.top - inset, cage.bottom + inset, []
        for sign, side in ((1, diameters[::2]), (-1, diameters[1::2])):
            order = [side[0], *side[2:], side[1]]
            spots += [
                Spot(sign * (cage.side - inset), near + (far - near) * i / (len(order) - 1), d)
                for i, d in enumerate(order)
            ]
        return spots if all(cage.apart(a, b) for i, a in enumerate(spots) for b in spots[:i]) else None

    def _links(self, room: Room, diameter: int, under: float, set_back: float) -> Bar | str:
        design, spec = self.design, self.design.spec
        count = max(3, math.ceil(design.splitting_steel().value / (2 * bar_area(diameter))))
        spread = min(design.width, design.depth)
        pitch = max(min(down_to(spread / count, 10), 100), closest_pitch(diameter, design.materials))
        x = -spec.gap - (design.depth + set_back) / 2
        row = Row(
            "C1",
            "Splitting link",
            "column",
            design.materials,
            design.width - 2 * spec.cover,
            design.depth - 2 * spec.cover - set_back,
            diameter,
            lambda down: Frame((x, spec.column_offset, under - down), Z, (-1, 0, 0)),
        )
        laid = row.lay(room, up_to(half_thickness(diameter) + 25, 10), pitch, count=count)
        return laid if isinstance(laid, str) else laid[0]

    def detail(self, placed: BeamUnit) -> Half:
        design, spec, unit, half = self.design, self.design.spec, self.design.unit, self.first()
        floor, face, centre = placed.floor, -spec.gap, spec.column_offset
        under, required = floor - design.plate_thickness, design.splitting_steel()
        box, rods = self._box(floor), self._rods(floor)
        foot = under - unit.welded_length - 100
        top = max(ABOVE, floor + unit.pocket_height + ABOVE)
        preferred = next((d for d in (8, 10) if 8 * bar_area(d) >= required.value), 12)
        behind = up_to(unit.load_point + unit.welded_diameter / 2 + 2 - spec.cover, 5)
        blocker = ""
        for set_back, diameter in dict.fromkeys((s, d) for s in (0, behind) for d in (preferred, 8)):
            cage = Cage(design.width, design.depth, spec.cover, diameter, design.materials)
            spots = self._own_bars(cage, floor)
            if spots is None:
                return half.no_room("the column's own bars", "each other")
            starts = [((face + s.z, centre + s.u, foot), s.diameter) for s in spots]
            half.context = straight_bars("", "Column bars", "column", spec.steel_grade, starts, Z, top - foot)
            room = Room(self.site.obstacles).with_bars(half.context)
            if cut := room.part_blocker(box.parts):
                return half.no_room("the column box", cut)
            links = self._links(room.with_parts(box.parts), diameter, under, set_back)
            if isinstance(links, Bar):
                break
            blocker = blocker or links
        else:
            return half.no_room("the splitting links C1", blocker)
        if set_back:
            half.warnings.append(
                "The cover leaves no room for the links C1 in front of the welded bar, so they lie behind it. "
                "The column's own links have to enclose that bar."
            )
        reach = min(design.depth - spec.cover, self.site.reach or math.inf)
        longest = min(rods.length_to(face - reach), unit.column_rod_length)
        rod = rods.longest_clear(longest, room.with_bars([links]), lambda what: half.no_room("the rods", what))
        if rod is None:
            return half
        box.extend(rods.kit(rod))
        half.parts, half.articles, half.bars = box.parts, box.articles, [links]
        foot = min(foot, links.frames[-1].origin[2] - 100)
        y = design.width / 2
        body = cuboid((face, centre - y, foot), (face - design.depth, centre + y, top))
        half.member = Member("column", "column", body.less(pocket(unit, face, floor)[1]), design.materials.concrete)
        half.checks.append(rules.splitting_check(required, diameter, links.count))
        half.checks += verify.cover_checks(half, dict.fromkeys(("-x", "+x", "-y", "+y"), spec.cover), {})
        half.values.append(required)
        half.not_checked.append(cone_not_checked("column", design.forces.friction, face - rods.plate_face(rod)))
        if spots:
            half.chosen["column_bars"] = str(BarSet.of(s.diameter for s in spots))
        half.notes.append("Column levels are measured from the top of the beam that it carries.")
        plate = design.plate_width / 2
        side = [
            sheets.row_chain("z", "-x", (face - design.depth, 0, floor), [links]),
            sheets.chain(
                "x",
                "-z",
                *((face - u, 0, foot) for u in (0, spec.cover + set_back, design.depth - spec.cover, design.depth)),
            ),
        ]
        front = [
            sheets.chain(
                "y",
                "-z",
                (face, centre - y, foot),
                (face, -plate, under),
                (face, plate, under),
                (face, centre + y, foot),
            ),
            sheets.chain(
                "z",
                "+y",
                (face, centre + y, 0),
                (face, plate, floor),
                (face, plate, under),
                (face, 0, under - unit.welded_length),
            ),
        ]
        half.sheets = sheets.support(half, "Column", placed, (rods.end(rod), 0, rods.z), side, front)
        return half
