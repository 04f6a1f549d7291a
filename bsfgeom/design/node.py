"""The boxes of one column together. These rules are ours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from bsfgeom.design.beam_column import ColumnDesign, SplittingLink
from bsfgeom.design.working import steel_area, work
from bsfgeom.ec2 import strength
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.faces import Face
from bsfgeom.model.space import Array, Frame, Vec, Z, add, sub

OWN_RULE = (
    "The boxes of a node are one design, and that is ours. In each direction, the links C1 under any run of boxes take "
    "the sum of those boxes' splitting forces. A cone is halved where rods from a square "
    "face share its concrete. Closed ties C2 run from face to face, and one set serves two opposite boxes, whose pulls "
    "do not add up in it."
)
COUPLED = (
    "Two opposite boxes share their rods, which coupling nuts join. A pull on one box is then anchored by the other, "
    "whose base plate and inserts bear on the concrete behind them at fcd. The cone starts there. The maker does not "
    "describe this."
)
LETTERS = "ABCD"
_QUARTERS = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (-1.0, 0.0, 0.0), (0.0, -1.0, 0.0))


@dataclass(frozen=True)
class NodeDesign:
    """One column, as each of its boxes sees it. The node's axes are those of the first connection."""

    columns: Sequence[ColumnDesign]
    faces: Sequence[Face] = (Face(),)

    @cached_property
    def frames(self) -> list[Frame]:
        def centre(column: ColumnDesign) -> Vec:
            return -column.spec.gap - column.depth / 2, column.spec.column_offset, 0.0

        frames = []
        for column, face in zip(self.columns, self.faces, strict=True):
            x = _QUARTERS[face.quarter]
            origin = sub(centre(self.columns[0]), Frame(x=x).direction(centre(column)))
            frames.append(Frame(add(origin, Z, face.rise), x))
        return frames

    @cached_property
    def letters(self) -> list[str]:
        """Of each box: its face, and a number from the second on that face."""
        quarters = [face.quarter for face in self.faces]
        numbers = (quarters[: i + 1].count(quarter) for i, quarter in enumerate(quarters))
        return [LETTERS[quarter] + str(n) * (n > 1) for quarter, n in zip(quarters, numbers, strict=True)]

    def turn(self, a: int, b: int) -> int:
        """0 for two boxes on one face, 2 for opposite faces."""
        return (self.faces[a].quarter - self.faces[b].quarter) % 4

    def _runs(self, links: Sequence[Sequence[SplittingLink]]) -> Iterator[tuple[int, list[int], int]]:
        """Each direction and each run of boxes down the column, with the legs that any of them can use."""
        downwards = sorted(range(len(self.columns)), key=lambda i: -links[i][0].below)
        for axis in (0, 1):
            legs = [
                [column.legs_each_way(link)[(axis + face.quarter) % 2] for link in seen]
                for column, face, seen in zip(self.columns, self.faces, links, strict=True)
            ]
            # A link counts for the box that gets least from it, so that any box may take any share.
            fewest = [min(filter(None, each), default=0) for each in zip(*legs, strict=True)]
            for start, end in combinations(range(len(downwards) + 1), 2):
                run = downwards[start:end]
                yield axis, sorted(run), sum(n for k, n in enumerate(fewest) if any(legs[i][k] for i in run))

    def _force(self, box: int, axis: int) -> Step:
        return self.columns[box].splitting_forces[(axis + self.faces[box].quarter) % 2]

    def splitting_check(self, diameter: float, links: Sequence[Sequence[SplittingLink]]) -> Check:
        """`links` are the same links, as each box sees them."""
        axis, run, legs = max(
            self._runs(links), key=lambda r: sum(self._force(i, r[0]).value for i in r[1]) / (r[2] or 1e-9)
        )
        forces = [replace(self._force(i, axis), symbol=f"T_{self.letters[i]}") for i in run]
        f_yd = min((column.materials.f_yd for column in self.columns), key=lambda step: step.value)
        formula, note = f"({' + '.join(f.symbol for f in forces)}) / f_yd", f"from face {LETTERS[axis]} to its opposite"
        needed = work("A_s_node", "mm2", formula, *forces, f_yd, note=note)
        n = Step("n", legs, "", "legs that way, under those boxes")
        has = work("A_s", "mm2", "n * A_s_1", n, steel_area("A_s_1", [diameter], 1))
        remedy = "Use a larger column, or bring the beams to one level."
        return Check("node splitting links", strength.splitting_force.source, "ours", "strength", needed, has, remedy)

    def conditions(self) -> list[Condition]:
        total = Step("F_node", sum(column.forces.load.value for column in self.columns), "N")
        text = (
            f"The column has to be designed for its {len(self.columns)} beams together, {total} in all, and for any of "
            "them loaded alone."
        )
        return [Condition("node load", text, total, "column")]

    def beams_check(self) -> Check:
        """The beams' concrete, ledges included."""

        def blocks(box: int) -> list[Array]:
            s, frame = self.columns[box].spec.section, self.frames[box]
            parts = [(-s.width / 2, s.width / 2, 0.0), *[(*s.edges, s.ledge_height - s.height)] * bool(s.ledges)]
            return [frame.box(np.array([0, y0, -s.height]), np.array([1e4, y1, top])) for y0, y1, top in parts]

        cut = [
            f"{self.letters[a]} and {self.letters[b]}"
            for a, b in combinations(range(len(self.columns)), 2)
            if any((np.minimum(p[1], q[1]) - np.maximum(p[0], q[0]) > 1).all() for p in blocks(a) for q in blocks(b))
        ]
        remedy = f"The beams at the boxes {', '.join(cut)} run into each other. Use a larger column, or narrower beams."
        return Check.rule(
            "beams clear of each other", "the 3D model", "ours", "detailing", holds=not cut, remedy=remedy
        )
