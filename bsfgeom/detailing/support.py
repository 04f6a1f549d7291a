"""Detail the supporting beam: the BB box, its rods, and the bars that hang the load up."""

from __future__ import annotations

import math
import string
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.design import beam_beam as rules
from bsfgeom.design.anchorage import Anchors
from bsfgeom.design.beam_beam import Support
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.saddles import Group, bar_sets
from bsfgeom.design.working import length, work
from bsfgeom.detailing import sheets, verify
from bsfgeom.detailing.beam_unit import BeamUnit
from bsfgeom.detailing.cage import Cage, Spot, host_bars
from bsfgeom.detailing.half import Half
from bsfgeom.detailing.hangers import TOP_BARS, Hangers, cross_bar_radius
from bsfgeom.detailing.hardware import SHEET, STEEL, Kit, Rods, half_round, pocket
from bsfgeom.detailing.legs import Leg, Seat
from bsfgeom.detailing.links import closest_pitch, open_pitch
from bsfgeom.detailing.rod_ties import Ties
from bsfgeom.detailing.room import Room
from bsfgeom.detailing.search import Effort
from bsfgeom.detailing.shapes import rib, straight_bars, up_to
from bsfgeom.detailing.support_bars import FAR, SupportBars, link_count
from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.inputs.notation import BarSet
from bsfgeom.inputs.specs import BeamBeam
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.detail import SHEET_STEEL, Member, Part
from bsfgeom.model.site import Site
from bsfgeom.model.space import Y

EFFORT = 2500  # for each set of hangers


@dataclass(frozen=True)
class SupportDetailer:
    design: Support
    site: Site

    @staticmethod
    def of(spec: BeamBeam, unit: BsfUnit, forces: Reactions, site: Site) -> SupportDetailer:
        return SupportDetailer(Support(spec, unit, Materials.of(spec, spec.support_concrete), forces), site)

    @property
    def lever(self) -> Step:
        design = self.design
        near = length("x_0", design.spec.gap + design.unit.load_point, "load point to the beam's end face")
        if not design.spec.torsion_lock:
            return near
        return work(
            "x_s", "mm", "x_0 + e", near, design.eccentricity, note="the lock moves the span's end to the centre"
        )

    def _seat(self, floor: float) -> Seat:
        unit, face = self.design.unit, -self.design.spec.gap
        return Seat("BB half-round", face - unit.bb_length, face, floor, unit.bb_diameter, unit.bb_height, -1)

    def _rods(self, seat: Seat) -> Rods:
        unit = self.design.unit
        ys, z = sorted({-unit.bb_rod_y, unit.bb_rod_y}), seat.flat_z - unit.bb_rod_z
        return Rods("Support", 3, "support", thread(unit.bb_thread), seat.start, -1, ys, z, unit.bb_plate_width)

    def fixed_parts(self, floor: float) -> list[Part]:
        seat = self._seat(floor)
        return [
            Part("U3", "BB box", "support", "unit", pocket(self.design.unit, seat.end, floor)[0], SHEET_STEEL, SHEET),
            Part("U3", seat.name, "support", "unit", half_round(seat, *self._rods(seat).holes()), "S355", STEEL),
        ]

    def _least_steel(self, floor: float) -> list[Part]:
        """What the bars have to keep clear of. The rods are made as long as the bars allow afterwards."""
        rods = self._rods(self._seat(floor))
        return self.fixed_parts(floor) + rods.kit(up_to(rods.shortest, 10)).parts

    def first(self) -> Half:
        design, spec = self.design, self.design.spec
        half = Half("support", design.checks(), values=design.values(), own_rules=list(rules.OWN_RULES))
        half.assumptions = list(rules.ASSUMPTIONS)
        rods = self._rods(self._seat(0))
        block, cover = length("l_u", design.unit.bb_length, "half-round"), length("c_nom", spec.cover, "cover")
        rod = length("l_rod", up_to(rods.shortest, 10) - rods.thread.thread_depth, "shortest rod with plate and nuts")
        needed, has = (
            work("B_req", "mm", "l_u + l_rod + c_nom", block, rod, cover),
            length("B_s", spec.support_width, "support width"),
        )
        half.checks.append(
            Check("support width", "the 3D model", "ours", "detailing", needed, has, "Use a wider supporting beam.")
        )
        half.chosen["support_concrete"] = design.materials.concrete
        if spec.torsion_lock:
            half.chosen["lock_height"] = design.lock_height.value
        return half

    def _link_options(self, under: float) -> list[int]:
        """The thinnest whose row is short enough comes first."""
        design = self.design
        room = design.link_reach(under).value + design.unit.pocket_width / 2 - design.unit.bb_diameter / 2 - 50

        def too_long(d: int, pitch: Callable[[float, Materials], float]) -> bool:
            return (link_count(design, d) - 1) * pitch(d, design.materials) > room

        covered = [d for d in (10, 12, 16, 20) if design.materials.least_cover(d) <= design.spec.cover] or [10]
        fitting = [d for d in covered if not too_long(d, closest_pitch)] or covered[:-3:-1]
        return sorted(fitting, key=lambda d: (d == 20, too_long(d, open_pitch), link_count(design, d) > 6))[:3]

    def _own_bars(self, cage: Cage) -> tuple[list[Spot], list[Spot], list[Spot]] | None:
        """The top and the bottom bars that we place, and the host's top bars. A Spot's `u` is its x."""
        spec = self.design.spec
        centre, top = -spec.gap - cage.width / 2, spec.support_rise
        runs = [Spot(line.start[0], line.start[2], d) for line, d in host_bars(self.site, 1, -200, 200)]
        if hosts := [s for s in runs if abs(s.u - centre) < cage.width / 2 and top - cage.height / 3 < s.z < top]:
            return [], [], hosts
        given = spec.support_top_bars.diameters if spec.support_top_bars else (16, 16)
        tops, bottoms = cage.spread(given, top=True) or cage.pack(given, top=True), cage.spread((20, 20), top=False)
        if not tops or not bottoms:
            return None
        tops, bottoms = ([Spot(centre + s.u, top + s.z, s.diameter) for s in spots] for spots in (tops, bottoms))
        return tops, bottoms, []

    def _top_layouts(self, tops: list[Spot], x: float, d: int, cage: Cage) -> Iterator[tuple[list[Spot], bool]]:
        """First with an inner one of the user's top bars moved into the bend of the hanger at `x`."""
        inner = sorted(tops, key=lambda s: -s.u)[1:-1]
        if self.design.spec.support_top_bars and inner and inner[0].diameter >= d:
            bar, radius = inner[0], cross_bar_radius(d)
            # The hanger's tail passes under the other top bars, and this one lies half way round its bend.
            tail = math.floor(max(s.z - s.diameter / 2 - rib(s.diameter) for s in tops) - d / 2 - rib(d)) - 3
            inside = d / 2 + radius - (radius - bar.diameter / 2 - 1) / math.sqrt(2)
            moved = Spot(x - inside, tail - inside, bar.diameter)
            others = [s for s in tops if s is not bar]
            if all(cage.apart(moved, s) for s in others):
                yield [*others, moved], True
        yield tops, False

    def _ties(self, rods: Rods, rod: float) -> Ties:
        design, spec, face = self.design, self.design.spec, -self.design.spec.gap
        depth, above = face - rods.plate_face(rod), spec.support_rise - rods.z
        anchors = Anchors(
            "support",
            design.forces.friction,
            rods.thread,
            len(rods.ys),
            rods.ys[-1] - rods.ys[0],
            rods.shared_plate,
            depth,
            spec.support_width - depth,
            (math.inf, math.inf),
            (above, spec.support_height - above),
            design.materials,
        )
        return Ties(anchors, rods, face, design.materials.bond != "poor")

    def _context(
        self, tops: Sequence[Spot], bottoms: Sequence[Spot], reach: float, corners: Sequence[Spot] = ()
    ) -> list[Bar]:
        grade = self.design.spec.steel_grade
        return [
            bar
            for name, spots in ((TOP_BARS, tops), ("Support's bottom bars", bottoms), ("Corner bars of H7", corners))
            for bar in straight_bars(
                "", name, "support", grade, [((s.u, -reach, s.z), s.diameter) for s in spots], Y, 2 * reach
            )
        ]

    def detail(self, placed: BeamUnit) -> Half:
        design, spec, unit, half = self.design, self.design.spec, self.design.unit, self.first()
        seat, centroid = self._seat(placed.floor), -spec.gap - unit.load_point
        under = placed.floor - unit.bb_height - spec.support_rise + spec.support_height
        roof = placed.floor + unit.pocket_height + unit.box_wall
        if roof > spec.support_rise - spec.cover or under < spec.cover + 100:
            return half.no_room(
                "the box at the knife's level", "the top" if under > spec.support_height / 2 else "the soffit"
            )
        sets = bar_sets(design.hanger_steel.value, seat.diameter)
        bearing = [s for s in sets if seat.bears(seat.places(s, centroid), seat.end, spec.end_cover)]
        if not bearing:
            return half.no_room(f"hangers of {design.hanger_steel}", "the end cover and the length of the half-round")
        effort, failed, steel = Effort(0), None, self._least_steel(placed.floor)
        for diameters in islice(bearing, 4):
            effort.left = EFFORT
            group = Group("hanger", "Memo 526 2.2", design.hanger_steel, diameters, design.materials)
            places = seat.places(diameters, centroid)
            for link in self._link_options(under):
                cage = Cage(spec.support_width, spec.support_height, spec.cover, link, design.materials)
                if not (own := self._own_bars(cage)):
                    return half.no_room("the support's own bars", "the links")
                layouts = [(own[0], True), (own[0], False)] if own[2] else self._top_layouts(own[0], *places[0], cage)
                for tops, cross_bar in layouts:
                    room = Room(self.site.obstacles).with_bars(self._context(tops, own[1], FAR))
                    if cut := room.part_blocker(self.fixed_parts(placed.floor)):
                        effort.blockers[cut] += 1000
                        continue
                    hangers = Hangers(group, seat, places, cage, spec.support_rise, tops + own[2], effort)
                    for legs in islice(hangers.layouts(room.with_parts(steel), cross_bar=cross_bar), 3):
                        trial = self._finish(placed, hangers, legs, room, tops, own[1])
                        if trial.ok:
                            return trial
                        failed = failed or trial
        in_the_way = effort.in_the_way("the top and the far side, which leave too little room for the bends and tails")
        return failed or half.no_room(f"the hangers H1 and H2 ({BarSet(bearing[0])})", in_the_way)

    def _finish(
        self, placed: BeamUnit, hangers: Hangers, legs: list[Leg], room: Room, tops: list[Spot], bottoms: list[Spot]
    ) -> Half:
        design, spec, unit, half = self.design, self.design.spec, self.design.unit, self.first()
        seat, group, facts = hangers.seat, hangers.group, []
        for mark, sideways in (("H1", False), ("H2", True)):
            alike = sorted((leg for leg in legs if leg.sideways == sideways), key=lambda leg: -leg.x)
            for letter, leg in zip(string.ascii_lowercase if len(alike) > 1 else [""], alike, strict=False):
                half.bars.append(leg.bar(mark + letter, "Hanger", "support", spec.steel_grade))
                facts.append(leg.facts(mark + letter, legs, hangers.faces(leg)))
                if not leg.least_a_b[0]:
                    half.conditions.append(rules.cross_bar_condition(mark + letter, leg.diameter))
        half.checks += [
            group.steel_check(),
            group.splay_check(facts),
            group.block_check(seat.diameter),
            *group.bend_checks(facts),
            group.anchorage_check(facts, "the end of its top bend"),
        ]
        half.values.append(spreading := design.spreading_steel(len(legs), sum(leg.sideways for leg in legs)))
        rods, bars = self._rods(seat), SupportBars(half, design, hangers.cage, seat, legs)
        for lay in (bars.links, bars.u_bars, bars.under_the_box):
            lay(room.with_parts(self._least_steel(placed.floor)).with_bars(half.bars))
            if not half.ok:
                return half
        reach = min(spec.support_width - spec.cover, self.site.reach or math.inf)
        longest = min(rods.length_to(seat.end - reach), unit.bb_rod_length)
        rod = rods.longest_clear(longest, room.with_bars(half.bars), lambda what: half.no_room("the rods", what))
        if rod is None:
            return half
        kit = Kit("support", self.fixed_parts(placed.floor))
        kit.order("U3", f"{unit.name} BB box")
        kit.extend(rods.kit(rod))
        half.parts, half.articles = kit.parts, kit.articles
        ties = self._ties(rods, rod)
        corners = bars.rod_ties(ties, room.with_parts(half.parts).with_bars(half.bars), [*hangers.tops, *bottoms])
        y = up_to(max(float(abs(points[:, 1]).max()) for bar in half.bars for points in bar.polylines) + 100, 100)
        face, back, top = seat.end, seat.end - spec.support_width, spec.support_rise
        bottom = top - spec.support_height
        body = cuboid((face, -y, top), (back, y, bottom)).less(pocket(unit, face, placed.floor)[1])
        half.member = Member("support", "beam", body, design.materials.concrete)
        half.context = self._context(tops, bottoms, y, corners)
        faces = dict.fromkeys(("-x", "-z", "+z"), spec.cover)
        half.checks += verify.cover_checks(half, design.materials, faces, {"+x": spec.end_cover})
        cone = up_to(rods.ys[-1] + CONE_SPREAD * ties.anchors.depth, 100)
        half.conditions += design.conditions(spreading, y if sheets.marked(half, "H7") else max(y, cone), placed.floor)
        half.conditions += design.materials.bond_conditions("support", top - bottom, (leg.z - bottom for leg in legs))
        half.chosen["support_top_bars"] = str(BarSet.of(s.diameter for s in hangers.tops))
        if any(leg.x + leg.diameter / 2 > face - spec.cover for leg in legs):
            half.notes.append(f"The hangers have {spec.end_cover:g} mm of cover only where the joint is grouted.")
        half.notes.append("Hangers: rib to rib on the half-round, with their centroid within ±2 mm.")

        under = [frame.origin for bar in sheets.marked(half, "H5") for frame in bar.frames]
        side = [
            sheets.chain(
                "x",
                "-z",
                *((x, 0, bottom) for x in (back, back + spec.cover, face)),
                (face - unit.load_point, 0, placed.floor),
                names=("", "", "hanger centroid"),
            ),
            sheets.chain(
                "x", "-z", *under, *(bar.frames[0].origin for bar in sheets.marked(half, "H6")), (face, 0, bottom)
            ),
            sheets.chain("z", "+x", (face, 0, top), *((leg.x, 0, leg.z) for leg in legs), *under, (face, 0, bottom)),
            sheets.chain("z", "-x", (back, 0, top), (back, 0, bottom)),
        ]
        if len(tops) > 2:
            side.append(sheets.chain("x", "+z", (back, 0, top), *((round(s.u), 0, s.z) for s in tops), (face, 0, top)))
        if across := sheets.marked(half, "H4"):
            astride = [replace(bar, frames=tuple(f for f in bar.frames if f.x[0])) for bar in across]
            side.append(sheets.row_chain("x", "+z", (face, 0, top), astride))
        front = [
            sheets.row_chain("y", "-z", (face, 0, bottom), sheets.marked(half, "H3")),
            sheets.chain("z", "-y", *((face, -y, z) for z in (top, top - spec.cover, bottom + spec.cover, bottom))),
        ]
        for bar in sheets.marked(half, "H7"):
            front.insert(1, sheets.row_chain("y", "-z", (face, 0, bottom), [bar]))
            edges = [(back, 0.0, round(float(corner[2]))) for corner in bar.tubes[0].bounds()]
            side.insert(3, sheets.chain("z", "-x", (back, 0, top), *edges, (back, 0, bottom), names=("", "H7")))
        half.sheets = sheets.support(half, "Supporting beam", placed, (rods.end(rod), 0, rods.z), side, front)
        return half
