"""The boxes of one column together. These rules are ours."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, product

import numpy as np

from bsfgeom.design.beam_column import ColumnDesign, SplittingLink
from bsfgeom.design.working import steel_area, work
from bsfgeom.ec2 import strength
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.faces import Face
from bsfgeom.model.site import ColumnShare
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
LETTERS = "ABCD"  # of the faces, anticlockwise from above
SAME_FACE = 0  # as `NodeDesign.turn` gives it
OPPOSITE_FACES = 2
BEAM_LENGTH = 1e4  # long enough for a beam to meet any other at its column
OVERLAP_ALLOWED = 1  # of two beams' concrete
_OUTWARDS = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (-1.0, 0.0, 0.0), (0.0, -1.0, 0.0))  # from each face


@dataclass(frozen=True)
class _Run:
    """Boxes that follow each other down the column, and the legs of C1 that they share in one direction."""

    axis: int  # the node's: 0 for x, 1 for y
    boxes: Sequence[int]
    legs: int


@dataclass(frozen=True)
class NodeDesign:
    """One column, as each of its boxes sees it. The node's axes are those of the first connection.

    A box is known by its number, which is its place in `columns` and `faces`.
    """

    columns: Sequence[ColumnDesign]
    faces: Sequence[Face] = (Face(),)
    share: ColumnShare = field(default_factory=ColumnShare)  # of the column, from the top of the first beam

    @cached_property
    def frames(self) -> list[Frame]:
        """Return the axes of each box's connection, in the node's. They all agree on the column's centre."""
        frames = []
        for column, face in zip(self.columns, self.faces, strict=True):
            outwards = _OUTWARDS[face.quarter]
            to_centre = Frame(x=outwards).direction(_centre(column))
            origin = sub(_centre(self.columns[0]), to_centre)
            frames.append(Frame(add(origin, Z, face.rise), outwards))
        return frames

    @cached_property
    def letters(self) -> list[str]:
        """Return the name of each box: its face's letter, with a number from the second box on that face."""
        letters = []
        counts = Counter[str]()
        for face in self.faces:
            letter = LETTERS[face.quarter]
            counts[letter] += 1
            letters.append(letter if counts[letter] == 1 else f"{letter}{counts[letter]}")
        return letters

    def turn(self, one: int, other: int) -> int:
        """Return the quarter turns between two boxes: 0 on one face, 2 on opposite faces, odd on perpendicular ones."""
        return (self.faces[one].quarter - self.faces[other].quarter) % 4

    def _legs(self, box: int, links: Sequence[SplittingLink], axis: int) -> list[int]:
        """Return how many legs of each link work for the box, along the node's `axis`."""
        own_axis = self.faces[box].own_axis(axis)
        return [self.columns[box].legs_each_way(link)[own_axis] for link in links]

    def _runs(self, links: Sequence[Sequence[SplittingLink]]) -> Iterator[_Run]:
        """Yield each run of boxes down the column in each direction, with the legs that any of them can use."""
        boxes = range(len(self.columns))
        downwards = sorted(boxes, key=lambda box: -links[box][0].below)
        for axis in (0, 1):
            legs_by_box = [self._legs(box, links[box], axis) for box in boxes]
            legs_by_link = list(zip(*legs_by_box, strict=True))
            for start, end in combinations(range(len(downwards) + 1), 2):
                run = downwards[start:end]
                shared = 0
                for legs in legs_by_link:
                    if any(legs[box] for box in run):
                        # A link counts for the box that gets least from it, so that any box may take any share.
                        shared += min(count for count in legs if count)
                yield _Run(axis, sorted(run), shared)

    def _force(self, box: int, axis: int) -> Step:
        """Return the box's splitting force along the node's `axis`."""
        return self.columns[box].splitting_forces[self.faces[box].own_axis(axis)]

    def _force_per_leg(self, run: _Run) -> float:
        force = sum(self._force(box, run.axis).value for box in run.boxes)
        return force / max(run.legs, 1e-9)  # a run with no legs governs

    def splitting_check(self, diameter: float, links: Sequence[Sequence[SplittingLink]]) -> Check:
        """Check the links C1 under the run of boxes that governs. `links` are the same links, as each box sees them."""
        run = max(self._runs(links), key=self._force_per_leg)
        forces = [replace(self._force(box, run.axis), symbol=f"T_{self.letters[box]}") for box in run.boxes]
        f_yd = min((column.materials.f_yd for column in self.columns), key=lambda step: step.value)
        total = " + ".join(force.symbol for force in forces)
        note = f"from face {LETTERS[run.axis]} to its opposite"
        needed = work("A_s_node", "mm2", f"({total}) / f_yd", *forces, f_yd, note=note)
        n = Step("n", run.legs, "", "legs that way, under those boxes")
        has = work("A_s", "mm2", "n * A_s_1", n, steel_area("A_s_1", [diameter], 1))
        source = strength.splitting_force.source
        remedy = "Use a larger column, or bring the beams to one level."
        return Check("node splitting links", source, "ours", "strength", needed, has, remedy, id="node_splitting_links")

    def conditions(self) -> list[Condition]:
        """Return what the column's designer has to allow for, from all its beams together."""
        total = Step("F_node", sum(column.forces.load.value for column in self.columns), "N")
        text = (
            f"The column has to be designed for its {len(self.columns)} beams together, {total} in all, and for any of "
            "them loaded alone."
        )
        return [Condition("node load", text, total, "column", id="node_load", kind="force")]

    def _beam_blocks(self, box: int) -> list[Array]:
        """Return the least and the greatest corner of the beam's web, and of its ledges, in the node's axes."""
        section = self.columns[box].spec.section

        def block(right: float, left: float, top: float) -> Array:
            return self.frames[box].box(np.array([0, right, -section.height]), np.array([BEAM_LENGTH, left, top]))

        web = block(-section.width / 2, section.width / 2, 0.0)
        if not section.ledges:
            return [web]
        right, left = section.edges
        return [web, block(right, left, section.ledge_height - section.height)]

    def beams_check(self) -> Check:
        """Check that the beams' concrete, ledges included, does not run into that of another."""
        blocks = [self._beam_blocks(box) for box in range(len(self.columns))]
        clashes = []
        for one, other in combinations(range(len(self.columns)), 2):
            if any(_overlap(a, b) for a, b in product(blocks[one], blocks[other])):
                clashes.append(f"{self.letters[one]} and {self.letters[other]}")
        pairs = ", ".join(clashes)
        return Check.rule(
            "beams clear of each other",
            "the 3D model",
            "ours",
            "detailing",
            holds=not clashes,
            remedy=f"The beams at the boxes {pairs} run into each other. Use a larger column, or narrower beams.",
            id="beams_clear_of_each_other",
        )


def _centre(column: ColumnDesign) -> Vec:
    """Return the column's centre at the beam's top, in the axes of that beam's connection."""
    return -column.spec.gap - column.depth / 2, column.spec.column_offset, 0.0


def _overlap(one: Array, other: Array) -> bool:
    """Say whether two blocks, each given by its least and its greatest corner, run into each other."""
    shared = np.minimum(one[1], other[1]) - np.maximum(one[0], other[0])
    return bool((shared > OVERLAP_ALLOWED).all())
