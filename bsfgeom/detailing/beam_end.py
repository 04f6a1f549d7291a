"""Detail the end of the supported beam: try the simplest layouts first, and keep the first that passes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from bsfgeom.catalog import thread
from bsfgeom.design.beam_end import P5_ABOVE, BeamEnd, spacing_check, waived_bend
from bsfgeom.design.knife import limits
from bsfgeom.design.materials import joint_cover_check
from bsfgeom.design.rods import rod_checks
from bsfgeom.design.saddles import Group, LegFacts, bar_sets
from bsfgeom.design.working import length, work
from bsfgeom.detailing import sheets, verify
from bsfgeom.detailing.beam_links import lay_links, lay_u_bars, link_options
from bsfgeom.detailing.beam_unit import BeamUnit
from bsfgeom.detailing.cage import Cage, Spot
from bsfgeom.detailing.half import Half
from bsfgeom.detailing.inner_links import InnerLinks, inner_links
from bsfgeom.detailing.laps import Lapper, Laps, over_tails, tail_depth, tails_of
from bsfgeom.detailing.legs import Leg, Seat
from bsfgeom.detailing.main_bars import Filler, preference
from bsfgeom.detailing.own_bars import OwnBars, main_bar_options, top_bars
from bsfgeom.detailing.room import Room
from bsfgeom.detailing.saddles import Saddles, finished
from bsfgeom.detailing.search import Effort
from bsfgeom.detailing.shapes import down_to, rib, straight_bars, up_to
from bsfgeom.inputs.notation import BarSet
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check, Step, passes
from bsfgeom.model.detail import Member, Part
from bsfgeom.model.site import Site
from bsfgeom.model.space import X

EFFORT = 10_000
FURTHEST_DOWN = 200  # how far the unit is lowered to clear something
_OWN_BARS_FALL_SHORT = (
    "bottom steel",
    "span for the bars",
    "lap of large bars",
)  # other saddles and links would not help


@dataclass
class BeamEndDetailer:
    design: BeamEnd
    site: Site
    lever: Step  # from the beam's point of support to its end face
    support_parts: Callable[
        [float], Sequence[Part]
    ]  # the support's fixed steel, for the level of the knife's underside

    def first(self) -> Half:
        """With the checks that need no layout."""
        design, unit, forces = self.design, self.design.unit, self.design.forces
        checks = limits(design.spec, unit, design.materials, forces.load)
        checks += rod_checks("front", unit, forces.front_friction, 2, thread(unit.front_thread), design.materials)
        checks += rod_checks("rear", unit, forces.rear_friction, 1, thread(unit.rear_thread), design.materials)
        spec, link = design.spec, min(link_options(design))
        covers = (
            design.materials.bond_cover_check("beam", "the links", link, spec.cover),
            joint_cover_check("beam", "the links", link, spec.end_cover),
        )
        return Half("beam", checks + [check for check in covers if not check.ok])

    def run(self) -> tuple[Half, BeamUnit | None]:
        design, unit, forces, half = self.design, self.design.unit, self.design.forces, self.first()
        if not half.ok:
            return half, None
        seats = BeamUnit(unit, 0, design.spec.gap)
        fronts = self._groups(half, "front", seats.front, unit.front_x, forces.front_steel, design.spec.p3)
        rears = self._groups(half, "rear", seats.rear, unit.rear_x, forces.rear_steel, design.spec.p4)
        if design.spec.main_bars and not (check := design.main_bar_check(design.spec.main_bars.diameters)).ok:
            half.checks.append(check)
        if not half.ok:
            return half, None

        links, effort = link_options(design), Effort(EFFORT)
        for link in links:
            for front in fronts:
                done = self._attempt(Half("beam", list(half.checks)), link, front, rears, effort, strict=True)
                if all(check.ok or check.name in _OWN_BARS_FALL_SHORT for check in done[0].checks):
                    return done
        return self._attempt(half, links[0], fronts[0], rears, Effort(EFFORT // 3), strict=False)

    def _groups(
        self, half: Half, which: str, seat: Seat, centroid: float, required: Step, pin: BarSet | None
    ) -> list[Group]:
        """The sets of bars that are worth a search. Where there is none, `half` is told why."""
        design = self.design

        def group(diameters: tuple[int, ...]) -> Group:
            return Group(f"{which} saddle", "Memo 551", required, diameters, design.materials)

        def fits(diameters: tuple[int, ...]) -> bool:
            return seat.bears(seat.places(diameters, centroid), 0, design.spec.end_cover)

        sets = [pin.diameters] if pin else list(bar_sets(required.value, seat.diameter))
        if pin:
            checks = (group(sets[0]).steel_check(), group(sets[0]).block_check(seat.diameter))
            half.checks += [check for check in checks if not check.ok]
        if not any(map(fits, sets)):
            what = f"the {which} saddles ({BarSet(sets[0]) if sets else required})"
            half.no_room(what, f"the end cover and the {seat.end - seat.start:g} mm length of the half-round")
        return list(islice(map(group, filter(fits, sets)), 4))

    def _depths(self, cage: Cage, front: Group, rear: Group) -> tuple[float, float]:
        """The least and the greatest depth of the unit that keep its steel inside the links."""
        unit = self.design.unit
        d, plates = max(front.diameters), [thread(t).plate_side / 2 for t in (unit.front_thread, unit.rear_thread)]
        above = max(unit.front_height + d + rib(d), unit.front_rod_z + plates[0] + 2)
        d = max(rear.diameters)
        below = max(unit.rear_diameter / 2 + d + rib(d), unit.rear_diameter / 4 + plates[1] + 2)
        return above - cage.top, -cage.bottom - below - unit.box_height

    def _place_unit(self, half: Half, cage: Cage, front: Group, rear: Group, room: Room) -> BeamUnit | None:
        spec, unit = self.design.spec, self.design.unit
        least, most = self._depths(cage, front, rear)
        start = spec.unit_depth or max(min(unit.unit_depth, down_to(most, 5)), up_to(least, 5))
        depth = length("z_u", start, "beam top to knife top")
        needed = length("z_u_min", least, "cover, link, saddle and half-round")
        below = length("h_u", spec.beam_height - most, "box, rear saddle or plate, link and cover")
        height = length("H", spec.beam_height, "beam height")
        checks = [
            Check("unit depth", "the 3D model", "ours", "detailing", needed, depth, "Set the unit lower."),
            Check(
                "height for the unit",
                "the 3D model",
                "ours",
                "detailing",
                work("H_req", "mm", "z_u + h_u", depth, below),
                height,
                "Use a higher beam.",
            ),
        ]
        if start < least or start > most:
            half.checks += [check for check in checks if not check.ok]
            if half.ok:
                half.no_room("the unit", "the links")
            return None
        first_blocker, what = "", "the unit and its saddles"
        for lower in range(0, 1 if spec.unit_depth else int(min(most - start, FURTHEST_DOWN)) + 1, 5):
            placed = BeamUnit(unit, start + lower, spec.gap)
            crown = placed.front.crown(front.diameters, unit.front_x)
            blocker = next((hit[0] for hit in room.body_hits(crown)), "") or room.part_blocker(placed.kit.parts)
            if self.site.obstacles and not blocker:
                crown = placed.rear.crown(rear.diameters, unit.rear_x)
                blocker = next((hit[0] for hit in room.body_hits(crown)), "")
                if (
                    not blocker
                    and (blocker := room.part_blocker(self.support_parts(placed.floor)))
                    and not first_blocker
                ):
                    what = "the unit at a level that suits the support's box"
            if not blocker:
                return placed
            first_blocker = first_blocker or blocker
        half.no_room(what, first_blocker)
        return None

    def _attempt(
        self, half: Half, link: int, front: Group, rears: list[Group], effort: Effort, *, strict: bool
    ) -> tuple[Half, BeamUnit | None]:
        design, spec = self.design, self.design.spec
        cage = Cage(spec.beam_width, spec.beam_height, spec.cover, link, design.materials)
        crushing = design.crushing_check(
            length("d", -cage.bottom - max(front.diameters) / 2, "to the bottom layer"), math.inf
        )
        covered = design.materials.bond_cover_check("beam", "the tails", max(front.diameters), spec.cover + link)
        if not (crushing.ok and covered.ok):
            half.checks += [check for check in (crushing, covered) if not check.ok]
            return half, None
        if effort.left <= 0 or not (tops := top_bars(design, cage, self.site)):
            return half.no_room("the top bars", "the links"), None
        room = Room(self.site.obstacles).with_wires(tops.wires("Top bars", spec.end_cover))
        if not (placed := self._place_unit(half, cage, front, rears[0], room)):
            return half, None
        room = room.with_parts(placed.kit.parts)
        # The rear saddles come later, but their crowns will be where the front tails want to pass.
        kept = room.with_bodies([("Rear saddles", placed.rear.crown(rears[0].diameters, design.unit.rear_x))])

        saddles, blockers = Saddles(design, cage, effort, strict), list[str]()
        failed: Half | None = None
        for seed in main_bar_options(design, cage, self.site, kept, blockers):
            for laps, inner in self._bottoms(saddles, placed, front, kept, seed, tops):
                trial = Half("beam", list(half.checks))
                self._finish(trial, saddles, placed, room, front, laps, inner, rears, tops)
                if trial.ok:
                    return trial, placed
                failed = min(failed or trial, trial, key=_shortfall)
        if failed:
            return failed, placed
        if not effort.blockers and blockers:
            return half.no_room("the main bars", blockers[0]), None
        in_the_way = effort.in_the_way("the links and the soffit, which leave too little room for the bends and tails")
        return half.no_room(f"the front saddles P3 ({BarSet(front.diameters)})", in_the_way), None

    def _bottoms(
        self, saddles: Saddles, placed: BeamUnit, front: Group, room: Room, seed: OwnBars, tops: OwnBars
    ) -> Iterator[tuple[Laps, InnerLinks]]:
        """The front saddles with their main bars and any inner links. Enough steel comes before roomy laps."""
        design, cage, lapper = self.design, saddles.cage, Lapper(self.design, self.lever, front)
        unit = max(float(part.body.bounds()[1][1]) for part in placed.kit.parts if part.form != "unit" or part.sheet)
        short: list[tuple[Laps, InnerLinks]] = []
        tried: list[list[Spot]] = []
        for roomy in (True, False):
            beside = room.with_wires(seed.wires("Main bars", design.spec.end_cover))
            legs = saddles.front(front, placed.front, beside, seed, roomy=roomy)
            if not legs or tails_of(legs) in tried:
                continue
            tried.append(tails := tails_of(legs))
            around = room.with_bars(finished(legs, "P3", "Front saddle", cage)[0])
            inner = inner_links(cage, tail_depth(legs).value, tails, [*seed.all, *tops.all], around, unit)
            if not inner:
                saddles.effort.blockers["the inner links P7"] += 1
                continue
            filler = Filler(lapper, cage, legs, inner, around, 2 if cage.height > P5_ABOVE or design.spec.p5 else 3)
            if seed.assumed:
                laps = filler.given(given.diameters) if (given := design.spec.main_bars) else filler.best(seed.ours)
            else:
                laps = lapper.lap(legs, seed)
            if laps and passes(laps.steel.used):
                yield laps, inner
            elif laps:
                short.append((laps, inner))
        yield from sorted(short, key=lambda option: preference(option[0]))

    def _bends(self, half: Half, group: Group, facts: Sequence[LegFacts]) -> None:
        for check in group.bend_checks(facts):
            if check.ok or self.design.spec.bend_check == "both":
                half.checks.append(check)
            else:
                half.conditions.append(waived_bend(check))

    def _rear_tries(self, rears: list[Group], front: Sequence[Leg]) -> Iterator[tuple[Group, float | None]]:
        """More steel with straight tails is simpler than tails that turn down."""
        yield from ((group, None) for group in rears)
        behind_front = max(leg.x + leg.diameter for leg in front) + 30
        yield from ((group, stop) for group in rears for stop in (self.design.spec.end_cover, behind_front))

    def _finish(
        self,
        half: Half,
        saddles: Saddles,
        placed: BeamUnit,
        room: Room,
        front: Group,
        laps: Laps,
        inner: InnerLinks,
        rears: list[Group],
        tops: OwnBars,
    ) -> None:
        design, spec, cage, forces = self.design, self.design.spec, saddles.cage, self.design.forces
        legs, mains, depth, lap_end = laps.legs, laps.mains, laps.steel.tail_depth, laps.steel.lap_end
        corners = OwnBars(inner.corner_bars([*tails_of(legs), *mains.all, *tops.all]) or ())
        room = room.with_wires([*mains.wires("Main bars", spec.end_cover), *corners.wires(_CORNERS, spec.end_cover)])
        half.parts, half.articles = placed.kit.parts, placed.kit.articles
        half.bars, facts = finished(legs, "P3", "Front saddle", cage)
        half.checks += [
            front.steel_check(),
            front.splay_check(facts),
            front.block_check(placed.front.diameter),
            design.strut_check("front saddle", forces.front, 2 * min(leg.radius for leg in legs), over_tails(legs)),
        ]
        half.conditions += [*laps.steel.conditions(), *laps.conditions]
        self._bends(half, front, facts)
        half.checks += [front.lap_check(facts), *laps.steel.checks(), design.crushing_check(depth, over_tails(legs))]
        half.values += laps.steel.values()
        if len(legs) > 1:
            clear = min(a.spot.gap(b.spot) for a, b in combinations(legs, 2))
            half.checks.append(spacing_check("front tail", design.materials, min(front.diameters), clear))
        if mains.end < lap_end:
            half.no_room(f"a lap that ends {lap_end:.0f} mm in", "the end of the model's main bars")
        room = room.with_bars(half.bars)

        saddles.effort.blockers.clear()
        in_lanes, at_top = (
            room.with_bodies(inner.lanes()),
            [*tops.all, *(s for s in corners.ours if s.z > -cage.height / 2)],
        )
        for rear, stop in self._rear_tries(rears, legs):
            crown = placed.rear.crown(rear.diameters, design.unit.rear_x)
            fits = rear is rears[0] or placed.depth <= self._depths(cage, front, rear)[1]
            blocked = rear is not rears[0] and any(hit[0] not in _OWN for hit in room.body_hits(crown))
            if fits and not blocked and (rear_legs := saddles.rear(rear, placed.rear, in_lanes, at_top, stop)):
                break
        else:
            in_the_way = saddles.effort.in_the_way(
                "the links and the end face, which leave too little room for the tails"
            )
            half.no_room(f"the rear saddles P4 ({BarSet(rears[0].diameters)})", in_the_way)
            return
        bars, facts = finished(rear_legs, "P4", "Rear saddle", cage)
        half.bars += bars
        half.checks += [
            rear.steel_check(),
            rear.splay_check(facts),
            rear.block_check(placed.rear.diameter),
            design.strut_check("rear saddle", forces.rear, 2 * rear_legs[0].radius, over_tails(rear_legs)),
        ]
        self._bends(half, rear, facts)
        half.checks.append(rear.anchorage_check(facts, "the start of its large bend"))
        room = room.with_bars(bars)
        before = len(half.bars)
        lay_u_bars(half, design, cage, room, placed.box_bottom)
        lay_links(half, design, inner, room.with_bars(half.bars[before:]), laps)
        half.conditions += design.materials.bond_conditions(
            "beam", cage.height, (cage.height + leg.z for leg in rear_legs)
        )
        bars_end = max(float(points[:, 0].max()) for bar in half.bars for points in bar.polylines)
        half.checks += design.span_check(self.lever, bars_end, max(leg.x + leg.reach for leg in legs))
        half.conditions += design.span_conditions(self.lever, bars_end)

        stub = up_to(
            max(
                bars_end,
                design.unit.front_length + design.unit.front_rod_length,
                spec.beam_width,
            )
            + 100,
            100,
        )
        side = spec.beam_width / 2
        body = cuboid((0, -side, -spec.beam_height), (stub, side, 0)).less(placed.pocket)
        half.member = Member("beam", "beam", body, spec.concrete)
        half.context = [
            bar
            for name, own in (("Main bars", mains), ("Top bars", tops), (_CORNERS, corners))
            for bar in straight_bars(
                "",
                name,
                "beam",
                spec.steel_grade,
                [((spec.end_cover, s.u, s.z), s.diameter) for s in own.ours],
                X,
                stub - spec.end_cover,
            )
        ]
        half.bars.sort(key=lambda bar: bar.mark)
        half.checks += verify.cover_checks(
            half, design.materials, dict.fromkeys(("-y", "+y", "-z", "+z"), spec.cover), {"-x": spec.end_cover}
        )
        half.sheets = sheets.beam_end(half, placed, legs, rear_legs, spec.cover)
        half.chosen |= {
            "unit_depth": placed.depth,
            "p3": str(BarSet(front.diameters)),
            "p4": str(BarSet(rear.diameters)),
            "p3_radius": "/".join(f"{leg.radius:g}" for leg in legs),
            "main_bars": _as_set(mains),
            "top_bars": _as_set(tops),
        }


_CORNERS = "Corner bars of P7"
_OWN = ("Rear half-round", "Beam box", "Rear rod 1", "Knife")


def _shortfall(half: Half) -> tuple[int, float]:
    over = [check.utilisation for check in half.checks if not check.ok]
    return len(over), max(over)


def _as_set(bars: OwnBars) -> str:
    return str(BarSet.of(spot.diameter for spot in bars.all))
