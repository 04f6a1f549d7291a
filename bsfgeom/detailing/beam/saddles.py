"""What the searches for front and rear saddles share: the radii, levels and legs that are worth a try."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.saddles import MOST_SPLAY, Group
from bsfgeom.detailing.beam.laps import over_tails
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Choices, Effort, Search
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import ROUND, rib, up_to
from bsfgeom.detailing.routing.tails import tail_places
from bsfgeom.model.calculation import Step, passes

MOST_LARGER_RADII = 4  # of those that are likely to hold, so many are tried
FURTHEST_LAYER = 4  # pitches from the links: a level just past the beam's own bars has to lie nearer than this
_LegsKey = tuple[Group, Seat, float, int, float, tuple[float, ...]]  # the arguments of `Saddles.legs`


@dataclass
class Saddles:
    """The rules by which saddles are sought in one cage, and the effort that is left for it.

    With `strict` off, only room is sought, so that the checks can put figures on what is wrong.
    """

    design: BeamEndDesign
    cage: Cage
    effort: Effort
    strict: bool
    passing: Sequence[BarPosition] = ()  # tails that come from the beam's other end
    rounded: bool = False  # the bars' heights are to be round
    _legs: dict[_LegsKey, Choices] = field(default_factory=dict, init=False)

    def search(self, obstacles: Obstacles) -> Search:
        """Return a new search among these obstacles, which spends our effort."""
        faces = (-self.cage.width / 2, self.cage.width / 2)
        return Search(obstacles, self.cage, self.effort, lambda _: faces, bends=self.strict)

    def radii(self, group: Group, force: Step) -> list[float]:
        """Return the radii to try for the large bends.

        The likeliest comes first, which is the smallest that holds with the legs a little apart. A few larger ones
        follow, and then the smaller ones, which need the legs well spread.
        """
        design = self.design
        bender = design.materials.bender
        diameter = max(group.diameters)
        likely_mandrel = design.strut_mandrel(force, over_tails=0).value
        if self._meets_eq_8_1:
            likely_mandrel = max(likely_mandrel, group.mandrel(group.force(diameter, 0), diameter, 2 * diameter))
        least_mandrel = design.strut_mandrel(force, over_tails=math.inf).value if self.strict else 0
        larger = bender.radii(likely_mandrel, diameter)
        smaller = [radius for radius in reversed(bender.radii(least_mandrel, diameter)) if radius not in larger]
        return larger[:MOST_LARGER_RADII] + smaller

    def strut_holds(self, force: Step, legs: Sequence[Leg]) -> bool:
        """Say whether the bends are large enough for the strut that `force` gives, as far as we are strict."""
        if not self.strict:
            return True
        mandrel = self.design.strut_mandrel(force, over_tails(legs)).value
        return passes(mandrel / 2 / min(leg.radius for leg in legs))

    def legs(
        self, group: Group, seat: Seat, x: float, diameter: int, radius: float, levels: tuple[float, ...]
    ) -> Choices:
        """Return the legs that one bar could have, the preferred first. Their tails have no length yet."""
        key = (group, seat, x, diameter, radius, levels)
        if key not in self._legs:
            self._legs[key] = Choices(self._new_legs(group, seat, x, diameter, radius, levels))
        return self._legs[key]

    def _new_legs(
        self, group: Group, seat: Seat, x: float, diameter: int, radius: float, levels: Sequence[float]
    ) -> Iterator[Leg]:
        cage = self.cage
        most_splay = group.most_splay if self.strict else MOST_SPLAY
        for leg in tail_places(seat, x, diameter, radius, levels, most_splay, cage.side - diameter / 2):
            if not cage.holds(leg.position):
                continue
            least_a_b = 0.0
            if self._meets_eq_8_1:
                least_a_b = group.least_a_b(group.force(diameter, leg.splay), diameter, 2 * radius)
            # No leg lies further than a quarter of the width from both the centre and the face.
            if self.strict and least_a_b > cage.width / 4:
                continue
            good_bond = cage.materials.good_bond(cage.height, cage.height + leg.z)
            yield replace(leg, least_a_b=(least_a_b,), good_bond=good_bond)

    @property
    def _meets_eq_8_1(self) -> bool:
        """Say whether the large bends have to meet Eq. 8.1, besides the strut rule."""
        return self.design.spec.bend_check == "both"

    def levels(
        self, seat: Seat, diameter: float, own_bars: Sequence[BarPosition], *, top: bool, clear: float = 0
    ) -> tuple[float, ...]:
        """Return the levels for tails: on the links, a layer or two further in, and just past the beam's own bars.

        The layers keep at least `clear` between them.
        """
        cage = self.cage
        if top:
            inwards = -1
            on_links = cage.top - diameter / 2
        else:
            inwards = 1
            on_links = cage.bottom + diameter / 2
        spacing = cage.materials.clear_spacing(diameter)
        pitch = math.ceil(diameter + max(clear, spacing))
        steps = {0, pitch, 2 * pitch}

        def rib_to_rib(bar: BarPosition) -> float:
            """Return how far in a tail lies that rests on this bar."""
            return inwards * (bar.z - on_links) + bar.diameter / 2 + rib(bar.diameter) + diameter / 2 + rib(diameter)

        past_own_bars = max((rib_to_rib(bar) for bar in own_bars), default=0)
        if pitch < past_own_bars < FURTHEST_LAYER * pitch:
            steps.add(math.ceil(past_own_bars))

        # A tail keeps its distance from a strand, and from a tail that it does not lap with.
        not_to_touch = [bar for bar in own_bars if bar.strand]
        if not top:
            not_to_touch += self.passing
        for bar in not_to_touch:
            past = math.ceil(inwards * (bar.z - on_links) + (bar.diameter + diameter) / 2 + spacing)
            steps.update((past, past + pitch))

        if self.rounded:
            first = seat.round_level(on_links, diameter)
            round_steps = {up_to(step, ROUND) for step in steps}
            return tuple(first + inwards * step for step in sorted(round_steps))
        return tuple(on_links + inwards * step for step in sorted(steps))
