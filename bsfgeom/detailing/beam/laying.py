"""Lay out the end of the supported beam: try the simplest layouts first, and keep the first that passes.

Each `Attempt` lays the steel in this order, and each piece is an obstacle to those after it: the top bars
(`top_bars`), the unit (`unit_level`), the bottom steel (`seeds`), the front saddles
(`bottoms`), and then the rear saddles, U-bars and links (`finishing`).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.materials import joint_cover_check
from bsfgeom.design.saddles import Group
from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.assumed_bars import AssumedBars
from bsfgeom.detailing.beam.attempt import Attempt, Outcome, Trial, badness
from bsfgeom.detailing.beam.checking import check, unit_checks
from bsfgeom.detailing.beam.finishing import Finisher
from bsfgeom.detailing.beam.groups import MOST_GROUPS, GroupOptions, front_options, rear_options
from bsfgeom.detailing.beam.layout import TOPS, BeamLayout, OtherEnd, Saddled
from bsfgeom.detailing.beam.links import link_options
from bsfgeom.detailing.beam.own_bars import in_host
from bsfgeom.detailing.beam.places import all_given, misplaced
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.beam.seeds import Freedom, freedoms
from bsfgeom.detailing.beam.unit import BeamUnit, DepthRange, unit_depths
from bsfgeom.detailing.beam.unit_level import UnitPlacer
from bsfgeom.detailing.results import Refusal, failing
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Effort
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Part
from bsfgeom.model.site import Site

# How many tests each stage of the search may make.
EFFORT = 10_000
HASTY_EFFORT = 1200
ROUND_EFFORT = 1200  # for saddles of round heights
NARROW_EFFORT = EFFORT // 4  # for each trial in a narrow beam, however little the others have left
LANE_EFFORT = EFFORT // 2
EXPLAINING_EFFORT = EFFORT // 3  # for the layout that shows what is wrong
MOVING_EFFORT = EFFORT // 4

NARROW_WITHIN = 60  # of the maker's least width
NARROW_GROUPS = 2  # sets of bars that are tried on each half-round of a narrow beam
LANE = 80.0  # for the rear tails, between the unit and the inner links, where the usual ones gave no layout
FAR_SHORT = 1.3  # times what all the given main bars take. No other saddles would bring the tension down so far
# The ids of the checks that other saddles and links would not help.
_IN_THE_SPAN = ("bottom_steel_beyond_the_tails", "compression_zone", "modelled_span")
_OWN_BARS_FALL_SHORT = (
    "bottom_steel",
    *_IN_THE_SPAN,
    "span_for_the_bars",
    "lap_of_large_bars",
    "torsion_top_bars",
    "beam_cover_of_modelled_bars",
)


def refusal_at_once(design: BeamEndDesign) -> list[Check]:
    """Return the checks of cover that even the thinnest link would fail."""
    link = min(link_options(design))
    return failing(
        design.materials.bond_cover_check("beam", "the links", link, design.spec.cover),
        joint_cover_check("beam", "the links", link, design.spec.end_cover),
    )


def far_short(design: BeamEndDesign, faults: Sequence[Check]) -> bool:
    """Say whether `faults` show that the beam's own steel is too little for any layout, with any unit."""
    given = design.spec.main_bars
    if any(fault.id in _IN_THE_SPAN and fault.utilisation > FAR_SHORT for fault in faults):
        return True
    if not given or design.spec.strands:
        return False
    area = sum(bar_area(diameter) for diameter in given.diameters)
    most = FAR_SHORT * area * design.materials.f_yd.value
    return any(fault.id == "bottom_steel" and fault.demand.value > most for fault in faults)


def given_bar_faults(design: BeamEndDesign) -> list[Check]:
    """Return the failed check of given main bars that cannot take R_VO. Beside strands they need not."""
    spec = design.spec
    if not spec.main_bars or spec.strands:
        return []
    return failing(design.main_bar_check(spec.main_bars.diameters))


def _is_final(outcome: Outcome) -> bool:
    """Say whether it passes, or fails only where other saddles and links would not help."""
    return all(fault.id in _OWN_BARS_FALL_SHORT for fault in outcome.faults)


def _with_fewest_bars(groups: Sequence[Group]) -> list[Group]:
    return sorted(groups, key=lambda group: len(group.diameters))[:NARROW_GROUPS]


@dataclass(frozen=True)
class BeamSearch:
    """The search for the layout of one beam end, with one unit."""

    design: BeamEndDesign
    site: Site
    support_parts: Callable[[float], Sequence[Part]]  # the support's fixed steel, for a level of the knife's underside
    other: OtherEnd | None = None
    depths: tuple[float, float] = (0.0, math.inf)  # between which the unit has to lie, for the sake of its support

    def lay_out(self, *, hasty: bool = False) -> BeamLayout | Refusal:
        """Return the first layout that passes, or else the one that shows best what is wrong.

        A `hasty` search gives up early, and does not ask why. What it finds, the full one finds too.
        """
        design = self.design
        cover_faults = refusal_at_once(design)
        if cover_faults or failing(*unit_checks(design)):
            return Refusal(cover_faults)  # the unit's checks are reported with every refusal
        if faults := [*self._fronts.faults, *self._rears.faults, *given_bar_faults(design)]:
            return Refusal(faults)

        outcomes = []
        for freedom in self._freedoms:
            if freedom is Freedom.FALL_SHORT and not design.may_limit_length:
                continue  # too few bars can only show what is lacking
            trials = [replace(trial, freedom=freedom) for trial in self._trials()]
            outcome = self._search(trials, hasty=hasty)
            if not outcome.faults or self._hopeless(outcome.faults):
                return outcome.layout
            outcomes.append(outcome)
        if final := [outcome for outcome in outcomes if _is_final(outcome)]:
            return min(final, key=lambda outcome: badness(outcome.faults)).layout
        if hasty:
            return outcomes[0].layout
        return self._explanation()

    def _search(self, trials: Sequence[Trial], *, hasty: bool) -> Outcome:
        """Return the first outcome that other saddles and links would not better, or else the last."""
        round_effort = Effort(ROUND_EFFORT)
        effort = Effort(HASTY_EFFORT if hasty else EFFORT)
        met_inner_links = False
        for trial in trials:
            if not hasty and trial.narrow:
                effort.left = max(effort.left, NARROW_EFFORT)
            if not hasty and not trial.narrow and round_effort.left > 0:
                outcome = self._attempt(replace(trial, rounded=True), round_effort)
                if not outcome.faults or self._hopeless(outcome.faults):
                    return outcome
            outcome = self._attempt(trial, effort)
            if _is_final(outcome) or self._hopeless(outcome.faults):
                return outcome
            if isinstance(outcome.layout, BeamLayout) and outcome.layout.bottom.inner.centres:
                met_inner_links = True
        if met_inner_links and not hasty:
            return self._with_lanes(trials) or outcome
        return outcome

    def _explanation(self) -> BeamLayout | Refusal:
        """Seek room alone, so that the checks can put figures on what is wrong."""
        first_refusal = None
        for freedom in self._freedoms:
            trial = replace(self._trials()[0], strict=False, freedom=freedom)
            layout = self._attempt(trial, Effort(EXPLAINING_EFFORT)).layout
            if isinstance(layout, BeamLayout):
                return layout
            first_refusal = first_refusal or layout
        assert first_refusal
        return first_refusal

    @cached_property
    def _freedoms(self) -> list[Freedom]:
        """The steel that a beam's other end has placed stays where it is."""
        if self.other and self.other.mains.ours:
            return [Freedom.NONE]
        return freedoms(self.design, self.site)

    def likely_floor(self) -> float | None:
        """Return the level of the knife's underside in the first layout that is tried, where nothing is in its way."""
        fronts = self._fronts.groups
        rears = self._rears.groups
        if not fronts or not rears:
            return None
        placed = self._placer.place(self._cage(self._links[0]), fronts[0], rears[0], Obstacles())
        return placed.floor if isinstance(placed, BeamUnit) else None

    def moved(self, layout: BeamLayout, depth: float) -> BeamLayout | None:
        """Return the layout with its unit at `depth`, or None where that fails.

        The front tails and the long bars stay where they are.
        """
        design = self.design
        assert isinstance(layout.rear, Saddled)
        front = design.front_group(layout.bottom.front.diameters)
        rear = design.rear_group(layout.rear.diameters)
        if not unit_depths(design.unit, layout.cage, front, rear).holds(depth):
            return None
        placed = replace(layout.placed, depth=depth)
        legs = [replace(leg, seat=placed.front) for leg in layout.bottom.front.legs]
        if not all(leg.gripped for leg in legs):
            return None
        bottom = replace(layout.bottom, front=replace(layout.bottom.front, legs=legs))

        obstacles = Obstacles(self.site.obstacles).with_wires(layout.tops.wires(TOPS, layout.end_cover))
        obstacles = obstacles.with_parts(placed.kit.parts)
        saddles = Saddles(design, layout.cage, Effort(MOVING_EFFORT), strict=True)
        moved = Finisher(saddles, placed, obstacles, [rear], layout.tops, self.other).finish(bottom)
        if not check(moved, design).ok:
            return None
        detail = moved.detail
        if verify.clashes(detail.parts, detail.bars, detail.own_bars, self.site):
            return None
        return moved

    def _trials(self) -> list[Trial]:
        """Return the trials, the simplest first."""
        links = sorted(self._links) if self.site.thin_links else self._links
        thinnest = min(links)
        fronts = self._fronts_that_suit_support(thinnest)
        rears = self._rears.groups
        trials = [Trial(link, front, rears[:MOST_GROUPS]) for link, front in product(links, fronts[:MOST_GROUPS])]
        if self.design.spec.beam_width < self.design.unit.least_width + NARROW_WITHIN:
            # There is no room for legs side by side: take one bar on a half-round, and thin top bars.
            for front in _with_fewest_bars(fronts):
                trials.append(Trial(thinnest, front, _with_fewest_bars(rears), narrow=True))
        return trials

    def _fronts_that_suit_support(self, link: float) -> Sequence[Group]:
        """Return the front groups that let the unit lie as high as its support needs, or all where none does."""
        cage = self._cage(link)
        rear = self._rears.groups[0]
        suiting = [
            front
            for front in self._fronts.groups
            if unit_depths(self.design.unit, cage, front, rear).least <= self._placer.for_support.most
        ]
        return suiting or self._fronts.groups

    def _with_lanes(self, trials: Sequence[Trial]) -> Outcome | None:
        """Try each trial's links and front saddles again, with inner links that leave a lane for the rear tails."""
        effort = Effort(LANE_EFFORT)
        rears = self._rears.groups[:MOST_GROUPS]
        for trial in trials:
            outcome = self._attempt(Trial(trial.link, trial.front, rears, lane=LANE, freedom=trial.freedom), effort)
            if _is_final(outcome):
                return outcome
        return None

    def _attempt(self, trial: Trial, effort: Effort) -> Outcome:
        assumed = self._assumed_bars[trial.link]
        return Attempt(
            self.design, self.site, self.other, self._placer, self._given_mains, self._hopeless, assumed, trial, effort
        ).run()

    @cached_property
    def _assumed_bars(self) -> dict[float, AssumedBars]:
        """Return them by the diameter of the links."""
        return {link: AssumedBars(self.design, self._cage(link), self.site) for link in self._links}

    def _hopeless(self, faults: Sequence[Check]) -> bool:
        return not self._has_host_steel and far_short(self.design, faults)

    def _cage(self, link: float) -> Cage:
        spec = self.design.spec
        return Cage(spec.section, spec.cover, link, self.design.materials)

    @cached_property
    def _links(self) -> Sequence[float]:
        """Return the diameters to try for the links, the preferred first. A beam's two ends have the same."""
        if self.other:
            return [self.other.link]
        options = link_options(self.design)
        given = all_given(self.design.spec)
        holding = [link for link in options if not misplaced(given, self._cage(link))]
        return holding or [min(options)]

    @cached_property
    def _unit_at_any_level(self) -> BeamUnit:
        """Return the unit for questions that do not depend on its level."""
        return BeamUnit(self.design.unit, 0, self.design.spec.gap)

    @cached_property
    def _fronts(self) -> GroupOptions:
        return front_options(self.design, self._unit_at_any_level.front)

    @cached_property
    def _rears(self) -> GroupOptions:
        return rear_options(self.design, self._unit_at_any_level.rear)

    @cached_property
    def _placer(self) -> UnitPlacer:
        return UnitPlacer(self.design, self.site, self.support_parts, DepthRange(*self.depths))

    @cached_property
    def _given_mains(self) -> BarSet | None:
        """Return the user's main bars, where they are the only bottom steel."""
        spec = self.design.spec
        return None if spec.strands or self._has_host_steel else spec.main_bars

    @cached_property
    def _has_host_steel(self) -> bool:
        return bool(in_host(self.site, self.design.spec.section, top=False).hosts)
