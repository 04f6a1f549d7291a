"""Lay the hangers of a BB box: H1 into the supporting beam's section, and H2 along the beam."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from bsfgeom.design.saddles import Group
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.leg import GOOD_GRIP, Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Effort, Search
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import ROUND, rib, up_to
from bsfgeom.detailing.routing.tails import anchored, tail_places
from bsfgeom.detailing.support.beside import crowded_by
from bsfgeom.detailing.support.layout import TOP_BARS, bend_faces
from bsfgeom.detailing.support.own_bars import bent_round, cross_bar_radius, underside
from bsfgeom.model.site import Hairpin, Sharing

LAYERS = 3  # in which the tails may lie
WIDEST_SPREAD = 150  # of H1's tails, beyond the half-round
LOWEST_BEND = 80  # below the cover, for a hanger that is bent round a top bar
LIKELY_A_B = 1.6  # diameters, between hangers that lie a layer apart
BESIDE_A_TAIL = 40  # how far a splayed H1 spreads beyond the half-round, so that another box's tail has room beside it
BEFORE_FAR_HANGERS = (120, 160, 200)  # how much sooner an H1 may turn down, to clear a box in the other face
ANY_LENGTH = 1e5  # for the tail of H2, in a beam that runs on
MOST_RADII = 7  # of the top bend, from the least that Eq. 8.1 may allow
RADII_FOR_ONE = 5  # of those, how many are tried for a single H1
RADII_FOR_SEVERAL = 4  # and for several


@dataclass(frozen=True)
class _Hanger:
    """A hanger where it wraps the half-round, before its tails are chosen."""

    x: float
    diameter: int


@dataclass
class HangerSearch:
    """Finds tails for one set of hangers. It uses up its `effort`, and keeps the tails of H1 that it has worked out.

    All places are in the connection's axes; a top bar's `u` is its x.
    """

    group: Group
    seat: Seat
    places: Sequence[tuple[float, int]]  # each hanger's x and diameter. The first is the innermost, far from the face
    cage: Cage
    top: float  # the level of the support's top
    tops: Sequence[BarPosition]
    effort: Effort
    room_along: float  # how far a tail may reach to each side of the box
    beside: Sequence[Hairpin]  # the legs of other connections
    sharing: Sharing
    _inward_by_radius: dict[tuple[_Hanger, float], list[Leg]] = field(default_factory=dict, init=False)
    _crowded_by: dict[Leg, str] = field(default_factory=dict, init=False)

    def layouts(self, obstacles: Obstacles, *, cross_bar: bool) -> Iterator[list[Leg]]:
        """Yield sets of legs, the preferred first: at most one for each choice of which hangers are H2.

        With `cross_bar`, yield only those whose innermost hanger is bent round a top bar.
        """
        hangers = [_Hanger(x, diameter) for x, diameter in self.places]
        radii = self._radii()
        search = Search(
            obstacles,
            self.cage,
            self.effort,
            lambda leg: bend_faces(leg, self.cage.width),
            touching=[TOP_BARS] if cross_bar else [],
        )
        sideways_choices = _sideways_choices(hangers, cross_bar=cross_bar)
        if self.sharing != "usual":
            sideways_choices.sort(key=len, reverse=True)  # so that the fewest hangers cross the beam
        for sideways in sideways_choices:
            inward = [hanger for hanger in reversed(hangers) if hanger not in sideways]
            for radius in self._radii_to_try(radii, len(inward)):
                if self.effort.left <= 0:
                    return
                choices = self._inward_choices(inward, radius, cross_bar=cross_bar)
                if not all(choices):
                    continue
                same_radius_first = [radius, *(other for other in radii if other != radius)]
                choices += [self._sideways_legs(hanger, same_radius_first) for hanger in sideways]
                if legs := search.fit(choices, lambda chosen: self._leaves_others_room(chosen[-1]), ordered=False):
                    yield legs
                    break

    def _mandrel(self, a_b: float) -> float:
        """Return the mandrel that Eq. 8.1 asks of the thickest hanger, with no splay."""
        diameter = max(self.group.diameters)
        return self.group.mandrel(self.group.force(diameter, 0), diameter, a_b)

    def _radii(self) -> list[float]:
        """Return the radii for the top bends, rising from the least that a hanger on its own may have."""
        diameter = max(self.group.diameters)
        least = self._mandrel(a_b=(self.seat.diameter + diameter) / 2)
        return self.group.materials.bender.radii(least, diameter)[:MOST_RADII]

    def _radii_to_try(self, radii: list[float], inward_count: int) -> list[float]:
        """Return the least radii for a single H1. Several crowd each other, so theirs start from a likelier one."""
        if inward_count == 1:
            return radii[:RADII_FOR_ONE]
        likely = self._mandrel(a_b=LIKELY_A_B * max(self.group.diameters)) / 2
        return sorted(radii, key=lambda radius: abs(radius - likely))[:RADII_FOR_SEVERAL]

    def _inward_choices(self, inward: Sequence[_Hanger], radius: float, *, cross_bar: bool) -> list[list[Leg]]:
        """Return the legs that each H1 may have. `inward` runs from the face; one round a top bar is put first."""
        if not cross_bar:
            return [self._inward_legs(hanger, radius) for hanger in inward]
        *others, innermost = inward
        return [self._legs_round_a_bar(innermost), *(self._inward_legs(hanger, radius) for hanger in others)]

    def _inward_legs(self, hanger: _Hanger, radius: float) -> list[Leg]:
        """Return the anchored legs for an H1, the least splayed first."""
        if (hanger, radius) in self._inward_by_radius:
            return self._inward_by_radius[hanger, radius]
        levels = self._levels(hanger.diameter)
        widest = self.seat.diameter / 2 + WIDEST_SPREAD
        most_splay = self.group.most_splay
        legs = []
        for layer, z in enumerate(levels):
            for bare in tail_places(self.seat, hanger.x, hanger.diameter, radius, [z], most_splay, widest, layer):
                leg = self._with_inward_tail(self._with_needs(bare), levels[0])
                if leg is None:
                    break  # a leg that leans further carries more, so it cannot be anchored either
                if leg.least_a_b[0] <= leg.y:
                    legs += self._as_shared(leg, self._with_needs(bare), levels[0])
        legs.sort(key=lambda leg: (leg.y, leg.rank))
        self._inward_by_radius[hanger, radius] = legs
        return legs

    def _as_shared(self, leg: Leg, bare: Leg, highest: float) -> list[Leg]:
        """Return the H1 `leg` if it suits the way that the beam is shared, and the `bare` one with shorter tails."""
        if self.sharing == "usual":
            return [leg]
        if self.sharing == "splayed":
            return [leg] if leg.y >= leg.wrap + BESIDE_A_TAIL else []
        shorter = (self._with_inward_tail(bare, highest, sooner) for sooner in BEFORE_FAR_HANGERS)
        return list({each.run: each for each in (leg, *shorter) if each}.values())

    def _legs_round_a_bar(self, hanger: _Hanger) -> list[Leg]:
        """Return an anchored leg for an H1 at each level at which a top bar lies in its bend."""
        materials = self.cage.materials
        diameter = hanger.diameter
        cover = max(self.cage.cover, materials.least_cover(diameter))
        highest = math.floor(self.top - cover - diameter / 2)
        radius = cross_bar_radius(diameter, materials.bender)
        legs = []
        for down in range(LOWEST_BEND):
            bare = Leg(self.seat, hanger.x, diameter, (self.seat.diameter + diameter) / 2, highest - down, radius)
            if not bare.gripped or not any(bent_round(bare, bar) for bar in self.tops):
                continue
            if leg := self._with_inward_tail(self._with_needs(bare, waived=True), self._levels(diameter)[0]):
                legs.append(leg)
        return legs

    def _sideways_legs(self, hanger: _Hanger, radii: Sequence[float]) -> list[Leg]:
        """Return the anchored legs for an H2, level by level."""
        diameter = hanger.diameter
        from_centre = hanger.x - (self.seat.end - self.cage.width / 2)
        legs = []
        for z in self._levels(diameter):
            for radius in radii:
                bare = Leg(self.seat, hanger.x, diameter, (self.seat.diameter + diameter) / 2, z, radius, sideways=True)
                if 0 < bare.straight < GOOD_GRIP * diameter:
                    bare = replace(bare, z=z - bare.straight)  # one bend then runs into the next
                bends_fit = bare.straight > -1e-6
                inside = self.cage.holds(BarPosition(from_centre, bare.z - self.top, diameter))
                if not (bends_fit and inside and all(self.cage.apart(bare.position, bar) for bar in self.tops)):
                    continue
                longest = min(self.room_along - bare.y, ANY_LENGTH)
                if leg := anchored(self._with_needs(bare), self.group, longest, bend_counts=False, turn_back=False):
                    legs.append(leg)
        return legs

    def _leaves_others_room(self, leg: Leg) -> bool:
        """Say whether it keeps far enough from other connections' legs. One that is too near is noted in the effort."""
        if leg not in self._crowded_by:
            self._crowded_by[leg] = crowded_by(leg, self.beside, self.cage.materials)
        if name := self._crowded_by[leg]:
            self.effort.blockers[name] += 1
        return not name

    def _levels(self, diameter: float) -> list[float]:
        """Return the levels for a tail: just under the top bars, and in the layers below."""
        top_bar = max(self.tops, key=lambda bar: bar.z, default=None)
        ceiling = self.top + self.cage.top if top_bar is None else underside(top_bar)
        highest = self.seat.round_level(ceiling - diameter / 2 - rib(diameter), diameter)
        pitch = up_to(diameter + self.cage.materials.clear_spacing(diameter), ROUND)
        return [highest - layer * pitch for layer in range(LAYERS)]

    def _with_needs(self, leg: Leg, *, waived: bool = False) -> Leg:
        """Return the leg with the bond at its level, and the a_b that its bend needs unless Eq. 8.1 is `waived`."""
        if waived:
            least_a_b = 0.0
        else:
            force = self.group.force(leg.diameter, leg.splay)
            least_a_b = self.group.least_a_b(force, leg.diameter, 2 * leg.radius)
        height = self.cage.height
        good_bond = self.cage.materials.good_bond(height, height + leg.z - self.top)
        return replace(leg, least_a_b=(least_a_b,), good_bond=good_bond)

    def _with_inward_tail(self, leg: Leg, highest: float, sooner: float = 0) -> Leg | None:
        """Return the leg with a straight tail that anchors it, or else one that turns down; None where neither fits.

        A tail under the `highest` level turns down sooner, so that the tails nest. Any other stops at least
        `sooner` before the far side's links.
        """
        far_side = self.seat.end - self.cage.width
        longest = leg.x - far_side - self.cage.cover - self.cage.link - max(highest - leg.z, sooner)
        for turn_back in (False, True):
            tailed = anchored(leg, self.group, longest, bend_counts=False, turn_back=turn_back)
            if tailed and tailed.z - tailed.back * math.cos(tailed.angle) >= self.top + self.cage.bottom:
                return tailed
        return None


def _sideways_choices(hangers: Sequence[_Hanger], *, cross_bar: bool) -> list[list[_Hanger]]:
    """Return each choice of the hangers that are H2, the preferred first.

    At least one hanger stays an H1. With `cross_bar`, the innermost does.
    """
    innermost = hangers[0]
    outermost = hangers[-1]
    choices = [[outermost], []] if cross_bar else [[outermost], [innermost], [innermost, outermost], []]
    return [choice for choice in choices if len(choice) < len(hangers)]
