"""Lay out the end of the supported beam: try the simplest layouts first, and keep the first that passes."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice, product

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.materials import joint_cover_check
from bsfgeom.design.saddles import Group, bar_sets
from bsfgeom.design.working import length
from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.bottoms import bottoms
from bsfgeom.detailing.beam.checking import bottom_findings, check, unit_checks
from bsfgeom.detailing.beam.finishing import finish
from bsfgeom.detailing.beam.layout import TOPS, BeamLayout, OtherEnd, Saddled
from bsfgeom.detailing.beam.links import link_options
from bsfgeom.detailing.beam.own_bars import in_host, main_bar_options, top_bars
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.beam.unit import BeamUnit, unit_depths
from bsfgeom.detailing.results import Refusal, failing, no_room
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Effort
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Part
from bsfgeom.model.site import Site

EFFORT, HASTY = 10_000, 1200
MOST_GROUPS = 4  # sets of bars that are tried on one half-round
FURTHEST_DOWN = 200  # how far the unit is lowered to clear something
NARROW_WITHIN = 60  # of the maker's least width
LANE = 80.0  # for the rear tails, between the unit and the inner links, where the usual ones gave no layout
# Other saddles and links would not help these.
_OWN_BARS_FALL_SHORT = ("bottom steel", "span for the bars", "lap of large bars")
FAR_SHORT = 1.3  # times what all the given main bars take. No other saddles would bring the tension down so far
_Failed = tuple[BeamLayout | Callable[[], BeamLayout], Sequence[Check]]  # a layout, or what would finish it


def refusal_at_once(design: BeamEndDesign) -> list[Check]:
    """The cover that not even the thinnest link would have."""
    spec, link = design.spec, min(link_options(design))
    return failing(
        design.materials.bond_cover_check("beam", "the links", link, spec.cover),
        joint_cover_check("beam", "the links", link, spec.end_cover),
    )


def far_short(design: BeamEndDesign, faults: Sequence[Check]) -> bool:
    """Whether the main bars that the user gave are too few for any layout, with any unit."""
    if not (given := design.spec.main_bars) or design.spec.strands:
        return False
    most = FAR_SHORT * sum(map(bar_area, given.diameters)) * design.materials.f_yd.value
    return any(fault.name == "bottom steel" and fault.demand.value > most for fault in faults)


def _badness(faults: Sequence[Check]) -> tuple[int, float]:
    return len(faults), max(fault.utilisation for fault in faults)


def bar_groups(
    design: BeamEndDesign, group: Callable[[tuple[int, ...]], Group], seat: Seat, centroid: float, pin: BarSet | None
) -> tuple[list[Group], list[Check]]:
    """The sets of bars that are worth a search, and the checks that fail where there is none."""

    def fits(diameters: tuple[int, ...]) -> bool:
        return seat.bears(seat.places(diameters, centroid), 0, design.spec.end_cover)

    name, required = group(()).name, group(()).required
    sets = [pin.diameters] if pin else list(bar_sets(required.value, seat.diameter))
    faults = failing(group(sets[0]).steel_check(), group(sets[0]).block_check(seat.diameter)) if pin else []
    if not any(map(fits, sets)):
        what = f"the {name}s ({BarSet(sets[0]) if sets else required})"
        faults.append(
            no_room("beam", what, f"the end cover and the {seat.end - seat.start:g} mm length of the half-round")
        )
    return list(map(group, filter(fits, sets))), faults


@dataclass(frozen=True)
class BeamSearch:
    design: BeamEndDesign
    site: Site
    support_parts: Callable[[float], Sequence[Part]]  # the support's fixed steel, for a level of the knife's underside
    other: OtherEnd | None = None
    depths: tuple[float, float] = (0.0, math.inf)  # between which the unit has to lie, for the sake of its support

    def lay_out(self, *, hasty: bool = False) -> BeamLayout | Refusal:
        """Where no layout passes, the one that shows best what is wrong.

        A `hasty` search gives up early, and does not ask why. What it finds, the full one finds too.
        """
        design, spec, unit = self.design, self.design.spec, self.design.unit
        if (faults := refusal_at_once(design)) or failing(*unit_checks(design)):
            return Refusal(faults)
        seats = BeamUnit(unit, 0, spec.gap)
        fronts, faults = bar_groups(design, design.front_group, seats.front, unit.front_x, spec.p3)
        rears, more = bar_groups(design, design.rear_group, seats.rear, unit.rear_x, spec.p4)
        if (
            faults := faults
            + more
            + (failing(design.main_bar_check(spec.main_bars.diameters)) if spec.main_bars and not spec.strands else [])
        ):
            return Refusal(faults)
        links, effort = [self.other.link] if self.other else link_options(design), Effort(HASTY if hasty else EFFORT)
        for_round = Effort(HASTY)
        links = sorted(links) if self.site.thin_links else links
        thinnest = Cage(spec.section, spec.cover, min(links), design.materials)
        fronts = [
            front for front in fronts if unit_depths(unit, thinnest, front, rears[0])[0] <= self.depths[1]
        ] or fronts
        tries = [(link, front, rears, False) for link, front in product(links, fronts[:MOST_GROUPS])]
        if spec.beam_width < unit.least_width + NARROW_WITHIN:
            # There is no room for legs side by side: take one bar on a half-round, and thin top bars.
            few = [sorted(groups, key=lambda group: len(group.diameters))[:2] for groups in (fronts, rears)]
            tries += [(min(links), front, few[1], True) for front in few[0]]
        inner = False  # whether a layout had inner links
        for link, front, rear_options, thin in tries:
            if for_round.left > 0 and not (thin or hasty):
                found, failed = self._attempt(
                    link, front, rear_options[:MOST_GROUPS], for_round, strict=True, rounded=True
                )
                if not failed or self._hopeless(failed):
                    return found
            effort.left = max(effort.left, (thin and not hasty) * EFFORT // 4)
            found, failed = self._attempt(link, front, rear_options[:MOST_GROUPS], effort, strict=True, thin=thin)
            if all(fault.name in _OWN_BARS_FALL_SHORT for fault in failed) or self._hopeless(failed):
                return found
            inner |= isinstance(found, BeamLayout) and bool(found.bottom.inner.centres)
        if hasty:
            return found
        effort = Effort(EFFORT // 2)
        for link, front, *_ in tries * inner:
            found, failed = self._attempt(link, front, rears[:MOST_GROUPS], effort, strict=True, lane=LANE)
            if all(fault.name in _OWN_BARS_FALL_SHORT for fault in failed):
                return found
        return self._attempt(links[0], fronts[0], rears[:MOST_GROUPS], Effort(EFFORT // 3), strict=False)[0]

    def likely_floor(self) -> float | None:
        """The level of the knife's underside in the first layout that is tried, where nothing is in its way."""
        design, spec, seats = self.design, self.design.spec, BeamUnit(self.design.unit, 0, self.design.spec.gap)
        fronts, _ = bar_groups(design, design.front_group, seats.front, design.unit.front_x, spec.p3)
        rears, _ = bar_groups(design, design.rear_group, seats.rear, design.unit.rear_x, spec.p4)
        cage = Cage(
            spec.section, spec.cover, self.other.link if self.other else link_options(design)[0], design.materials
        )
        placed = self._place_unit(cage, fronts[0], rears[0], Obstacles()) if fronts and rears else None
        return placed.floor if isinstance(placed, BeamUnit) else None

    @cached_property
    def _given_mains(self) -> BarSet | None:
        """Where they are the only bottom steel."""
        spec = self.design.spec
        return None if spec.strands or in_host(self.site, spec.section, top=False).hosts else spec.main_bars

    def _hopeless(self, faults: Sequence[Check]) -> bool:
        return bool(self._given_mains) and far_short(self.design, faults)

    def _before_any_search(self, cage: Cage, front: Group) -> list[Check]:
        design, cover, thickest = self.design, cage.cover + cage.link, max(front.diameters)
        deepest = length("d", -cage.bottom - thickest / 2, "to the bottom layer")
        checks = [
            design.crushing_check(deepest, math.inf),
            design.materials.bond_cover_check("beam", "the tails", thickest, cover),
        ]
        if self._given_mains:
            d = min(self._given_mains.diameters)
            checks.append(design.materials.bond_cover_check("beam", "the main bars", d, cover + cage.inset(d) - d / 2))
        return failing(*checks)

    def moved(self, layout: BeamLayout, depth: float) -> BeamLayout | None:
        """With the unit at another depth, and the front tails and long bars where they are. None where that fails."""
        design, cage, front, rear = self.design, layout.cage, layout.bottom.front, layout.rear
        assert isinstance(rear, Saddled)
        placed, rears = replace(layout.placed, depth=depth), [design.rear_group(rear.diameters)]
        least, most = unit_depths(design.unit, cage, design.front_group(front.diameters), rears[0])
        legs = [replace(leg, seat=placed.front) for leg in front.legs]
        if not (least <= depth <= most and all(leg.gripped for leg in legs)):
            return None
        room = (
            Obstacles(self.site.obstacles)
            .with_wires(layout.tops.wires(TOPS, layout.end_cover))
            .with_parts(placed.kit.parts)
        )
        bottom, saddles = (
            replace(layout.bottom, front=replace(front, legs=legs)),
            Saddles(design, cage, Effort(EFFORT // 4), True),
        )
        found = finish(saddles, placed, room, bottom, rears, layout.tops, self.other)
        sound = check(found, design).ok and not verify.clashes(
            found.detail.parts, found.detail.bars, found.detail.own_bars, self.site
        )
        return found if sound else None

    def _place_unit(self, cage: Cage, front: Group, rear: Group, room: Obstacles) -> BeamUnit | list[Check]:
        spec, unit = self.design.spec, self.design.unit
        least, most = unit_depths(unit, cage, front, rear)
        start = max(min(unit.unit_depth, down_to(most, 5)), up_to(least, 5))
        start = spec.unit_depth or max(math.ceil(least) if least <= most < start else start, self.depths[0])
        start = min(start, self.depths[1])
        if start < least or start > most:
            return failing(*self.design.depth_checks(start, least, most)) or [no_room("beam", "the unit", "the links")]
        first_blocker, what = "", "the unit and its saddles"
        furthest = 0 if spec.unit_depth else int(min(min(most, self.depths[1]) - start, FURTHEST_DOWN))
        for lower in dict.fromkeys([*range(0, furthest, 5), furthest]):
            placed = BeamUnit(unit, start + lower, spec.gap)
            blocker = room.body_blocker(placed.front.crown(front.diameters, unit.front_x)) or room.part_blocker(
                placed.kit.parts
            )
            if self.site.obstacles and not blocker:
                blocker = room.body_blocker(placed.rear.crown(rear.diameters, unit.rear_x))
                if (
                    not blocker
                    and (blocker := room.part_blocker(self.support_parts(placed.floor)))
                    and not first_blocker
                ):
                    what = "the unit at a level that suits the support's box"
            if not blocker:
                return placed
            first_blocker = first_blocker or blocker
        return [no_room("beam", what, first_blocker)]

    def _attempt(
        self,
        link: float,
        front: Group,
        rears: list[Group],
        effort: Effort,
        *,
        strict: bool,
        thin: bool = False,
        rounded: bool = False,
        lane: float = 0.0,
    ) -> tuple[BeamLayout | Refusal, Sequence[Check]]:
        """With the checks that it fails."""
        design, spec = self.design, self.design.spec

        def refused(*checks: Check) -> tuple[Refusal, Sequence[Check]]:
            return Refusal(checks), checks

        cage = Cage(spec.section, spec.cover, link, design.materials)
        if faults := self._before_any_search(cage, front):
            return refused(*faults)
        other = self.other
        tops = other.tops if other and other.tops.ours else top_bars(design, cage, self.site, thin=thin)
        if effort.left <= 0 or not tops:
            return refused(no_room("beam", "the top bars" + " and the upper strands" * bool(spec.strands), "the links"))
        room = Obstacles(self.site.obstacles).with_wires(tops.wires(TOPS, spec.end_cover))
        if isinstance(placed := self._place_unit(cage, front, rears[0], room), list):
            return refused(*placed)
        room = room.with_parts(placed.kit.parts)
        # The rear saddles come later, but their crowns will be where the front tails want to pass.
        kept = room.with_bodies([("Rear saddles", placed.rear.crown(rears[0].diameters, design.unit.rear_x))])

        saddles, blockers, failed = (
            Saddles(design, cage, effort, strict, other.tails if other else (), rounded),
            list[str](),
            list[_Failed](),
        )
        keep = other.mains if other and other.mains.ours else None
        seeds = main_bar_options(design, cage, self.site, kept, blockers)
        if keep:
            # Its bars were filled in round tails that were laid like this, so the same tails are likely to suit.
            seeds = chain(islice(seeds, 0 if spec.strands else 1), [keep])
        for seed in seeds:
            for bottom in bottoms(saddles, placed.front, front, kept, seed, tops, placed.half_width + lane, keep=keep):
                if faults := bottom_findings(bottom, design).failures:
                    failed.append((partial(finish, saddles, placed, room, bottom, rears, tops, other), faults))
                    continue
                layout = finish(saddles, placed, room, bottom, rears, tops, other)
                if not (faults := check(layout, design).failures):
                    return layout, faults
                failed.append((layout, faults))
        if failed:
            return self._least_bad(failed)
        if not effort.blockers and blockers:
            return refused(no_room("beam", "the strands" if spec.strands else "the main bars", blockers[0]))
        in_the_way = effort.in_the_way("the links and the soffit, which leave too little room for the bends and tails")
        return refused(no_room("beam", f"the front saddles P3 ({BarSet(front.diameters)})", in_the_way))

    def _least_bad(self, failed: Sequence[_Failed]) -> tuple[BeamLayout, Sequence[Check]]:
        """What fails at the bottom already is finished only while it could still turn out the least bad."""
        best: tuple[BeamLayout, Sequence[Check]] | None = None
        for layout, faults in sorted(failed, key=lambda trial: _badness(trial[1])):
            if best and (_badness(best[1]) <= _badness(faults) or self._hopeless(best[1])):
                break
            if not isinstance(layout, BeamLayout):
                faults = check(layout := layout(), self.design).failures
            if not best or _badness(faults) < _badness(best[1]):
                best = layout, faults
        assert best
        return best
