"""A view's thousands of lines, held in arrays."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from bsfgeom.model.space import Array

MEETS = 0.05  # a piece that starts this near the end of the one before it goes on from there
STRAIGHT = 1e-3  # radians
_MIX = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F], dtype=np.uint64)


@dataclass(frozen=True, eq=False)
class Lines:
    """Polylines of one pen: all their `points`, as n × 2, and how many of them each has."""

    points: Array
    counts: np.ndarray
    layer: str
    colour: str = ""

    @staticmethod
    def joined(pieces: Array, layer: str, colour: str) -> Lines:
        """From straight pieces, as n × 2 × 2. Those that run straight on become one."""
        (ux, uy), (gx, gy) = (pieces[:, 1] - pieces[:, 0]).T, (pieces[1:, 0] - pieces[:-1, 1]).T
        kept = np.ones((len(pieces), 2), dtype=bool)
        kept[1:, 0] = np.hypot(gx, gy) > MEETS
        across, along = ux[:-1] * uy[1:] - uy[:-1] * ux[1:], ux[:-1] * ux[1:] + uy[:-1] * uy[1:]
        kept[:-1, 1] = kept[1:, 0] | (np.abs(across) >= STRAIGHT * along)
        return Lines(pieces[kept], np.bincount(kept[:, 0].cumsum() - 1, kept.sum(axis=1)).astype(int), layer, colour)

    @property
    def pieces(self) -> Array:
        return np.delete(np.stack([self.points[:-1], self.points[1:]], axis=1), self._starts[1:] - 1, axis=0)

    @property
    def _starts(self) -> np.ndarray:
        return np.asarray(self.counts.cumsum() - self.counts)

    def moved(self, dx: float, dy: float) -> Lines:
        return replace(self, points=self.points + np.array([dx, dy]))

    def thinned(self, speck: float, drawn: set[int]) -> Lines:
        """Less those that stay within a `speck` of their start, or that lie on one of the `drawn`. It adds to these."""
        starts = self._starts
        reach = np.maximum.reduceat(np.hypot(*(self.points - self.points[starts].repeat(self.counts, 0)).T), starts)
        # A line's key is the sum of its points' hashes, so that it is the same from either end.
        cells = np.floor(10 * self.points + 1e-6).astype(np.int64).view(np.uint64) @ _MIX
        keys, kept = np.add.reduceat((cells ^ cells >> 29) * _MIX[0], starts), reach > speck
        for i, key in zip(kept.nonzero()[0].tolist(), keys[kept].tolist(), strict=True):
            if key in drawn:
                kept[i] = False
            drawn.add(key)
        return replace(self, points=self.points[kept.repeat(self.counts)], counts=self.counts[kept])
