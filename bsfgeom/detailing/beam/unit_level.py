"""Choose the level of the unit in the beam."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.unit import BeamUnit, DepthRange, unit_depths
from bsfgeom.detailing.results import Refusal, failing, no_room
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.model.detail import Part
from bsfgeom.model.site import Site

FURTHEST_DOWN = 200  # how far the unit is lowered to clear something
STEP = 5  # the unit's depth is a multiple of this, where there is room


@dataclass(frozen=True)
class UnitPlacer:
    """Finds the highest level, from the maker's depth down, at which the unit and the support's box have room."""

    design: BeamEndDesign
    site: Site
    support_parts: Callable[[float], Sequence[Part]]  # the support's fixed steel, for a level of the knife's underside
    for_support: DepthRange  # in which the unit has to lie, for the sake of its support

    def place(self, cage: Cage, front: Group, rear: Group, obstacles: Obstacles) -> BeamUnit | Refusal:
        """Return the unit in its place, with room for the hairpins of these saddles."""
        design = self.design
        inside_links = unit_depths(design.unit, cage, front, rear)
        start = min(self._preferred_depth(inside_links), self.for_support.most)
        if not inside_links.holds(start):
            faults = failing(*design.depth_checks(start, inside_links.least, inside_links.most))
            return Refusal(faults or [no_room("beam", "the unit", "the links")])

        refusals = []
        for depth in self._depths(start, inside_links):
            placed = BeamUnit(design.unit, depth, design.spec.gap)
            if blocker := self._own_blocker(placed, front, rear, obstacles):
                refusals.append(no_room("beam", "the unit and its saddles", blocker))
            elif blocker := self._support_blocker(placed, obstacles):
                refusals.append(no_room("beam", "the unit at a level that suits the support's box", blocker))
            else:
                return placed
        return Refusal([refusals[0]])

    def _preferred_depth(self, inside_links: DepthRange) -> float:
        """Return the given depth, or else the round one that is nearest the maker's."""
        if self.design.spec.unit_depth:
            return self.design.spec.unit_depth
        depth = min(self.design.unit.unit_depth, down_to(inside_links.most, STEP))
        depth = max(depth, up_to(inside_links.least, STEP))
        if inside_links.least <= inside_links.most < depth:  # the range holds no round depth
            depth = math.ceil(inside_links.least)
        return max(depth, self.for_support.least)

    def _depths(self, start: float, inside_links: DepthRange) -> list[float]:
        """Return the depths to try, from `start` down. A given depth is the only one."""
        if self.design.spec.unit_depth:
            return [start]
        deepest = min(inside_links.most, self.for_support.most)
        furthest = int(min(deepest - start, FURTHEST_DOWN))
        return [start + down for down in (*range(0, furthest, STEP), furthest)]

    def _own_blocker(self, placed: BeamUnit, front: Group, rear: Group, obstacles: Obstacles) -> str:
        """Return the name of something in the way of the unit or its saddles' hairpins, or "" if nothing is."""
        unit = self.design.unit
        if blocker := obstacles.body_blocker(placed.front.crown(front.diameters, unit.front_x)):
            return blocker
        if blocker := obstacles.part_blocker(placed.kit.parts):
            return blocker
        if not self.site.obstacles:
            return ""
        return obstacles.body_blocker(placed.rear.crown(rear.diameters, unit.rear_x))

    def _support_blocker(self, placed: BeamUnit, obstacles: Obstacles) -> str:
        """Return the name of something in the way of the support's box, which only a site can have."""
        if not self.site.obstacles:
            return ""
        return obstacles.part_blocker(self.support_parts(placed.floor))
