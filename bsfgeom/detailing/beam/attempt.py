"""One attempt at a beam end: with one diameter of links and one group of front saddles."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.saddles import Group
from bsfgeom.design.working import length
from bsfgeom.detailing.beam.assumed_bars import AssumedBars
from bsfgeom.detailing.beam.bottoms import BottomSearch
from bsfgeom.detailing.beam.checking import bottom_findings, check
from bsfgeom.detailing.beam.finishing import Finisher
from bsfgeom.detailing.beam.layout import TOPS, BeamLayout, Bottom, OtherEnd
from bsfgeom.detailing.beam.own_bars import HOST_FROM, OwnBars
from bsfgeom.detailing.beam.places import misplaced
from bsfgeom.detailing.beam.refusals import cramped_bends, misplaced_steel
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.beam.seeds import Freedom, Seeds
from bsfgeom.detailing.beam.top_bars import top_bars
from bsfgeom.detailing.beam.unit_level import UnitPlacer
from bsfgeom.detailing.results import Refusal, failing, no_room
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Effort
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.calculation import GREATEST_SPAN, Check, Findings
from bsfgeom.model.site import Site

MOST_FINISHED = 4  # layouts that fail above a sound bottom. Other bottom steel is then unlikely to help


@dataclass(frozen=True)
class Trial:
    """The choices that are fixed for one attempt."""

    link: float
    front: Group
    rears: Sequence[Group]  # the preferred first
    strict: bool = True  # as for `Saddles`
    rounded: bool = False  # the saddles' heights are to be round
    narrow: bool = False  # it is meant for a narrow beam, so assumed top bars are thin
    lane: float = 0.0  # left free between the unit and the inner links
    freedom: Freedom = Freedom.NONE


@dataclass(frozen=True)
class Outcome:
    """What an attempt gave, with the checks that it fails."""

    layout: BeamLayout | Refusal
    faults: Sequence[Check]


@dataclass(frozen=True)
class _Failure:
    """A bottom that failed by itself, or a whole layout that failed."""

    laid: Bottom | BeamLayout
    faults: Sequence[Check]


def _refused(*faults: Check) -> Outcome:
    return Outcome(Refusal(faults), faults)


def badness(faults: Sequence[Check]) -> tuple[int, float]:
    """Return a key by which the layout that fails least sorts first."""
    return len(faults), max(fault.utilisation for fault in faults)


@dataclass(frozen=True)
class Attempt:
    """Lays out a beam end for one `Trial`, and spends `effort` on it."""

    design: BeamEndDesign
    site: Site
    other: OtherEnd | None
    placer: UnitPlacer
    given_mains: BarSet | None  # the user's main bars, where they are the only bottom steel
    hopeless: Callable[[Sequence[Check]], bool]  # says of these faults that no other layout would mend them
    assumed: AssumedBars
    trial: Trial
    effort: Effort

    def run(self) -> Outcome:
        """Return the first layout that passes, or else the least bad one, or else a refusal."""
        spec = self.design.spec
        if faults := self._faults_before_search():
            return _refused(*faults)
        tops = self._top_bars()
        if self.effort.left <= 0 or not tops:
            what = "the top bars and the upper strands" if spec.strands else "the top bars"
            return _refused(no_room("beam", what, "the links"))
        if fault := misplaced(tops.ours, self._cage):
            return _refused(misplaced_steel(self.design.terms, fault))
        obstacles = Obstacles(self.site.obstacles).with_wires(tops.wires(TOPS, spec.end_cover))
        placed = self.placer.place(self._cage, self.trial.front, self.trial.rears[0], obstacles)
        if isinstance(placed, Refusal):
            return _refused(*placed.checks)
        obstacles = obstacles.with_parts(placed.kit.parts)
        passing = self.other.tails if self.other else ()
        saddles = Saddles(self.design, self._cage, self.effort, self.trial.strict, passing, self.trial.rounded)
        return self._search(Finisher(saddles, placed, obstacles, self.trial.rears, tops, self.other))

    @cached_property
    def _cage(self) -> Cage:
        spec = self.design.spec
        return Cage(spec.section, spec.cover, self.trial.link, self.design.materials)

    def _faults_before_search(self) -> list[Check]:
        """Return the checks that would fail even with every bar in its best place."""
        cage = self._cage
        materials = self.design.materials
        inside_links = cage.cover + cage.link
        thickest = max(self.trial.front.diameters)
        deepest = length("d", -cage.bottom - thickest / 2, "to the bottom layer")
        crushing = self.design.crushing_check(deepest, math.inf)
        checks = [crushing, materials.bond_cover_check("beam", "the tails", thickest, inside_links)]
        if self.design.torsion:
            checks.append(self.design.torsion.crushing_check(crushing))
        if self.given_mains and not self.given_mains.rows:
            thinnest = min(self.given_mains.diameters)
            in_corner = inside_links + cage.inset(thinnest) - thinnest / 2
            checks.append(materials.bond_cover_check("beam", "the main bars", thinnest, in_corner))
        return failing(*checks)

    def _top_bars(self) -> OwnBars | None:
        if self.other and self.other.tops.ours:
            return self.other.tops
        return top_bars(self.design, self._cage, self.site, thin=self.trial.narrow)

    @property
    def _kept_mains(self) -> OwnBars | None:
        """Return the main bars that the beam's other end has placed, if it has."""
        if self.other and self.other.mains.ours:
            return self.other.mains
        return None

    def _search(self, finisher: Finisher) -> Outcome:
        """Try each bottom round each seed, and finish those that pass by themselves."""
        design = self.design
        trial = self.trial
        placed = finisher.placed
        # The rear saddles come later, but their crowns will be where the front tails want to pass.
        rear_crown = placed.rear.crown(trial.rears[0].diameters, design.unit.rear_x)
        obstacles = finisher.obstacles.with_bodies([("Rear saddles", rear_crown)])
        unit_reach = placed.half_width + trial.lane
        bottoms = BottomSearch(finisher.saddles, placed.front, trial.front, obstacles, finisher.tops, unit_reach)
        seeds = Seeds(design, self._cage, self.site, obstacles, self.assumed)
        failures: list[_Failure] = []
        for seed in [self._kept_mains] if self._kept_mains else seeds.options(trial.freedom):
            if self.effort.left <= 0:
                break
            for bottom in bottoms.options(seed):
                found = bottom_findings(bottom, design)
                if found.failures:
                    failures.append(_Failure(bottom, found.failures))
                    continue
                if self._may_do_better(found):
                    continue
                layout = finisher.finish(bottom)
                faults = check(layout, design).failures
                if not faults:
                    return Outcome(layout, faults)
                failures.append(_Failure(layout, faults))
            if failures and trial.freedom is Freedom.FALL_SHORT and not design.may_limit_length:
                break  # weaker bars would only fall shorter
            if sum(isinstance(failure.laid, BeamLayout) for failure in failures) >= MOST_FINISHED:
                break
        if failures:
            return self._least_bad(failures, finisher)
        return _refused(self._no_bottom(seeds))

    def _may_do_better(self, found: Findings) -> bool:
        """Say whether a bottom holds only up to a span, while bars that need no such limit are still being sought."""
        is_limited = any(condition.id == GREATEST_SPAN for condition in found.conditions)
        return is_limited and self.trial.freedom is not Freedom.FALL_SHORT and not self._kept_mains

    def _no_bottom(self, seeds: Seeds) -> Check:
        """Return the check that says why not one bottom was found."""
        spec = self.design.spec
        if not seeds.any_had_room and not self._kept_mains:
            what = "the strands" if spec.strands else "the main bars"
            if seeds.blockers:
                return no_room("beam", what, self._uncounted(seeds.blockers[0]))
            if seeds.misplacements and spec.steel_rows:
                return misplaced_steel(self.design.terms, seeds.misplacements[0])
            return no_room("beam", what, "the links and each other")
        in_the_way = self.effort.in_the_way(cramped_bends(self.design.terms))
        return no_room("beam", f"the front saddles P3 ({BarSet(self.trial.front.diameters)})", in_the_way)

    def _uncounted(self, blocker: str) -> str:
        """Return the name of what is in the way, and for a bar of the model, why it is not taken for a main bar."""
        if not any(obstacle.reinforcement and obstacle.name == blocker for obstacle in self.site.obstacles):
            return blocker
        return f"{blocker}, which is a main bar only if it runs straight and level from {HOST_FROM:g} mm behind the end"

    def _least_bad(self, failures: Sequence[_Failure], finisher: Finisher) -> Outcome:
        """Return the layout that fails least. A failed bottom is finished only while it could still be that one."""
        best: Outcome | None = None
        for failure in sorted(failures, key=lambda failure: badness(failure.faults)):
            if best and (badness(best.faults) <= badness(failure.faults) or self.hopeless(best.faults)):
                break
            if isinstance(failure.laid, BeamLayout):
                outcome = Outcome(failure.laid, failure.faults)
            else:
                layout = finisher.finish(failure.laid)
                outcome = Outcome(layout, check(layout, self.design).failures)
            if not best or badness(outcome.faults) < badness(best.faults):
                best = outcome
        assert best
        return best
