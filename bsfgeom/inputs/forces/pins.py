"""A BSF joint is a pin. Work out what a beam's ends take as pins, where the analysis has held them otherwise."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from bsfgeom.inputs.forces.analysis import NOISE
from bsfgeom.inputs.forces.supports import AtSupport, Range, Supports

NEGLIGIBLE = 0.02  # of V × L for a moment, and of V for a reaction
LONGEST_OFFSET = 0.7  # m from a node to the face of its support, where ETABS and SAP2000 put the first station
START, END = 0, 1


def other(end: int) -> int:
    return END if end == START else START


@dataclass(frozen=True)
class Span:
    """One beam under its design combinations."""

    supports: Supports
    forces: Mapping[str, tuple[AtSupport, AtSupport]]  # by combination
    held_between: bool  # it runs over a support

    @cached_property
    def greatest_shear(self) -> float:
        return max(end.reaction.size for ends in self.forces.values() for end in ends)

    @cached_property
    def _offsets(self) -> tuple[float, float]:
        """Return the distance from each end's station out to its node."""
        first, last = self.supports.first, self.supports.last
        if (length := self.supports.beam.member.length) is not None:
            return first, length - last
        # The table does not say where the far node is. At a pin it is where the moment comes to nothing, under every
        # combination alike. Otherwise it is taken to lie as far out as the first node does.
        loaded = [end for _, end in self.forces.values() if end.reaction.high > NOISE]
        arms = [end.moment.high / end.reaction.high for end in loaded]
        if arms and self._is_pinned(START, first, last + first):
            arm, play = median(arms), NEGLIGIBLE * last
            if -play < arm <= LONGEST_OFFSET and max(arms) - min(arms) < play:
                return first, max(arm, 0.0)
        return first, first

    @property
    def length(self) -> float:
        """Return the level distance between its nodes."""
        return (self.supports.last + self._offsets[END]) * self.supports.beam.member.level_share

    def _small_moments(self, end: int, offset: float, length: float) -> bool:
        """In an envelope, a pin's greatest moment at the face goes with its greatest reaction."""
        for ends in self.forces.values():
            moment, reaction = ends[end].moment, ends[end].reaction
            at_node = max(abs(moment.high - reaction.high * offset), abs(moment.low - reaction.low * offset))
            if at_node > max(NEGLIGIBLE * max(each.reaction.size for each in ends) * length, NOISE):
                return False
        return True

    def _is_pinned(self, end: int, offset: float, length: float) -> bool:
        """A program may put the pin at the node, or at the support's face, where the station is."""
        return self._small_moments(end, offset, length) or self._small_moments(end, 0.0, length)

    def is_held(self, end: int) -> bool:
        """Say whether the analysis has a moment at this end."""
        return self.supports.beam.has_moments and not self._is_pinned(end, self._offsets[end], self.length)

    def node_moment(self, combination: str, end: int) -> Range:
        forces = self.forces[combination][end]
        return forces.moment - forces.reaction * self._offsets[end]

    def pinned_reaction(self, combination: str, end: int) -> Range:
        """For an envelope these are bounds, since its shears and moments do not act together."""
        shift = (self.node_moment(combination, END) - self.node_moment(combination, START)) * (1 / self.length)
        reaction = self.forces[combination][end].reaction
        return reaction - shift if end == START else reaction + shift

    def is_free(self, end: int) -> bool:
        """Say whether nothing holds this end up, so that the beam is a cantilever from its other end."""
        reactions = [ends[end].reaction for ends in self.forces.values()]
        little = NEGLIGIBLE * self.greatest_shear
        if self.greatest_shear <= NOISE or any(reaction.high > little for reaction in reactions):
            return False
        unloaded = all(reaction.size <= little for reaction in reactions)
        if not self.supports.beam.has_moments:
            return unloaded
        # A tip that carries a load has a shear, but no moment.
        return self.is_held(other(end)) and (unloaded or not self.is_held(end))

    def sags_at(self, end: int) -> bool:
        """Say whether this end has a sagging moment under every combination, as a place in a span does."""
        return self.is_held(end) and all(self.node_moment(text, end).low > 0 for text in self.forces)
