"""Detail the column: its box on a base plate, the rods, and the bars round them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.design import beam_column as rules
from bsfgeom.design.anchorage import Anchors
from bsfgeom.design.beam_column import Column
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.working import length, work
from bsfgeom.detailing import sheets, verify
from bsfgeom.detailing.beam_unit import BeamUnit
from bsfgeom.detailing.cage import Cage, Spot
from bsfgeom.detailing.column_bars import ColumnBars
from bsfgeom.detailing.half import Half
from bsfgeom.detailing.hardware import SHEET, STEEL, Kit, Rods, pocket
from bsfgeom.detailing.rod_ties import Ties, corner_condition, tie_diameters
from bsfgeom.detailing.room import Room
from bsfgeom.detailing.shapes import down_to, straight_bars, up_to
from bsfgeom.inputs.notation import BarSet
from bsfgeom.inputs.specs import BeamColumn
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.bodies import Extrusion, circle, cuboid
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.detail import SHEET_STEEL, Member, Part
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame, Vec, Z

ABOVE = 200.0  # the stub runs this far above the beam
THINNEST_LINK = 8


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
        half = Half("column", design.checks(), own_rules=list(rules.OWN_RULES))
        if not (thinnest := design.front_leg_check(THINNEST_LINK)).ok:
            half.checks.append(thinnest)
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

    def _ties(self, rods: Rods, rod: float, floor: float) -> Ties:
        design, spec, unit, face = self.design, self.design.spec, self.design.unit, -self.design.spec.gap
        depth, free = face - rods.plate_face(rod), design.width / 2 - rods.ys[-1]
        anchors = Anchors(
            "column",
            design.forces.friction,
            rods.thread,
            len(rods.ys),
            rods.ys[-1] - rods.ys[0],
            None,
            depth,
            design.depth - depth,
            (free - spec.column_offset, free + spec.column_offset),
            (math.inf, math.inf),
            design.materials,
            floor + unit.pocket_height + unit.box_wall + spec.cover - rods.z,
        )
        return Ties(anchors, rods, face, design.materials.bond != "poor")

    def _upright(self, name: str, spots: Sequence[Spot], foot: float, top: float) -> list[Bar]:
        spec = self.design.spec
        starts = [((s.z - spec.gap, spec.column_offset + s.u, foot), s.diameter) for s in spots]
        return straight_bars("", name, "column", spec.steel_grade, starts, Z, top - foot)

    def detail(self, placed: BeamUnit) -> Half:
        design, spec, m = self.design, self.design.spec, self.design.materials
        rods, required = self._rods(placed.floor), design.splitting_steel().value
        reach = min(design.depth - spec.cover, self.site.reach or math.inf)
        longest = down_to(min(rods.length_to(-spec.gap - reach), design.unit.column_rod_length), 10)
        preferred = next((d for d in (8, 10) if 8 * bar_area(d) >= required), 12)
        links = [d for d in (12, 10) if d <= preferred and m.least_cover(d) <= spec.cover]
        links = [*(d for d in links if design.front_leg_check(d).utilisation <= 1), THINNEST_LINK]
        ties = [d for d in tie_diameters(design.forces.friction.value, m.f_yd.value) if m.least_cover(d) <= spec.cover]
        plain = self._ties(rods, longest, placed.floor).anchors.cone_check("").ok
        failed = None
        for link, tie in ((link, tie) for link in dict.fromkeys((links[0], links[-1])) for tie in [0] * plain + ties):
            half = self._attempt(placed, longest, link, tie)
            if half.ok:
                return half
            failed = failed or half
        return failed or self._attempt(placed, longest, links[0], 0)

    def _attempt(self, placed: BeamUnit, longest: float, link: int, tie: int) -> Half:
        """With no ties where `tie` is 0."""
        design, spec, unit, half = self.design, self.design.spec, self.design.unit, self.first()
        floor, face, centre = placed.floor, -spec.gap, spec.column_offset
        box, rods, bars = self._box(floor), self._rods(floor), ColumnBars(design, self.site, floor)
        foot, top = bars.under - unit.welded_length - 100, max(ABOVE, floor + unit.pocket_height + ABOVE)
        cage = Cage(design.width, design.depth, spec.cover, max(link, tie), design.materials)
        spots = bars.own(cage)
        if spots is None:
            return half.no_room("the column's own bars", "each other")
        half.context = self._upright("Column bars", spots, foot, top)
        room = Room(self.site.obstacles).with_bars(half.context)
        if cut := room.part_blocker(box.parts):
            return half.no_room("the column box", cut)
        links = bars.links(room.with_parts(box.parts), link)
        if isinstance(links, str):
            return half.no_room("the splitting links C1", links)
        room = room.with_bars([links])
        rod = rods.longest_clear(longest, room, lambda what: half.no_room("the rods", what))
        if rod is None:
            return half
        box.extend(rods.kit(rod))
        half.parts, half.articles, half.bars = box.parts, box.articles, [links]
        half.checks.append(design.splitting_check(link, bars.measured(links)))
        half.values.append(design.splitting_steel())
        half.conditions += design.conditions()

        ties, room, laid = self._ties(rods, rod, floor), room.with_parts(box.parts), None
        for option, corners in bars.ties(ties, cage, tie, links, room) if tie else ():
            held = self._upright("Corner bars of C2", corners, foot, top)
            if option.frames and not any(room.with_bars([option]).bar_blocker(bar, ribs=False) for bar in held):
                laid = laid or option
                if all(check.ok for check in ties.checks(option)):
                    laid = option
                    half.context += held
                    half.conditions += [corner_condition(option)] * bool(held)
                    break
        ties.record(
            half, laid, "No ties C2 fit near enough to the rods: use a deeper column, so that they run further."
        )

        foot = min(foot, *(frame.origin[2] - 100 for bar in half.bars for frame in bar.frames))
        y = design.width / 2
        body = cuboid((face, centre - y, foot), (face - design.depth, centre + y, top))
        half.member = Member("column", "column", body.less(pocket(unit, face, floor)[1]), design.materials.concrete)
        faces = dict.fromkeys(("-x", "+x", "-y", "+y"), spec.cover)
        half.checks += verify.cover_checks(half, design.materials, faces, {})
        if spots:
            half.chosen["column_bars"] = str(BarSet.of(s.diameter for s in spots))
        self._describe(half, placed, (rods.end(rod), 0, rods.z))
        return half

    def _describe(self, half: Half, placed: BeamUnit, rod_end: Vec) -> None:
        design, spec, unit, floor = self.design, self.design.spec, self.design.unit, placed.floor
        (_, right, foot), (face, left, _) = sheets.extents(half)
        under = floor - design.plate_thickness
        half.notes.append("Column levels are measured from the top of the beam that it carries.")
        plate = design.plate_width / 2
        side = [
            *(sheets.row_chain("z", "-x", (face - design.depth, 0, floor), [bar]) for bar in half.bars),
            sheets.chain(
                "x",
                "-z",
                *((face - u, 0, foot) for u in (0, spec.cover, design.depth - spec.cover, design.depth)),
            ),
        ]
        front = [
            sheets.chain(
                "y",
                "-z",
                (face, right, foot),
                (face, -plate, under),
                (face, plate, under),
                (face, left, foot),
            ),
            sheets.chain(
                "z",
                "+y",
                (face, left, 0),
                (face, plate, floor),
                (face, plate, under),
                (face, 0, under - unit.welded_length),
            ),
        ]
        for bar in half.bars:
            edges = [(face, round(float(corner[1])), foot) for corner in bar.tubes[0].bounds()]
            if edges[1][1] - edges[0][1] < design.width - 2 * spec.cover - 1:
                front.append(
                    sheets.chain("y", "-z", (face, right, foot), *edges, (face, left, foot), names=("", bar.mark))
                )
        half.sheets = sheets.support(half, "Column", placed, rod_end, side, front)
