"""Measure our steel against a host's real concrete, which has openings and ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold, Mesh64

from bsfgeom.bim.joints.as_cast import SLIVER, CastMember, Void, lies_in
from bsfgeom.bim.reading.boxes import box_round, boxes_meeting, solid_box
from bsfgeom.bim.reading.meshes import lumps_thicker_than, triangles_of
from bsfgeom.bim.reading.sections import POCKET_REACH, SAME
from bsfgeom.model.bodies import Body, Tube
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Stub
from bsfgeom.model.space import Array, Frame
from bsfgeom.solids.mesh import manifold_of, mesh_of

WITHIN = 150.0  # mm from our steel. A void that is further off is not measured, since no cover is as great
FINE_FACETS = 0.05  # mm that a facet may stray from a bar
ENDLESS = 100  # times its stub, which a member is taken to run on
_AXES = {"beam": 0, "support": 1, "column": 2}  # along which each member runs


class Cover(NamedTuple):
    """The distance from a piece of our steel to a void."""

    piece: str
    diameter: float  # 0 for a part
    distance: float  # where it is negative, the piece would have to move so far along the member to leave the void
    end_cover: float | None  # where the void lies past a grouted joint face


class Measured(NamedTuple):
    """Our steel in one member, at one joint."""

    outside: Sequence[str]  # the names of the bars and parts that leave the concrete
    covers: Sequence[Cover]


@dataclass(frozen=True, eq=False)
class _Steel:
    """One bar or part of ours."""

    name: str
    body: Body
    needs_cover: bool = True  # a box and its blocks lie at a face by design
    is_sheet: bool = False

    @cached_property
    def box(self) -> Array:
        return np.array(self.body.bounds())

    @cached_property
    def solid(self) -> Manifold:
        mesh = mesh_of(self.body, FINE_FACETS)
        return Manifold(Mesh64(mesh.points, mesh.triangles.astype(np.uint64)))

    @property
    def diameter(self) -> float:
        return self.body.diameter if isinstance(self.body, Tube) else 0.0

    def leaves(self, concrete: Manifold) -> bool:
        """Say whether it stands out of the concrete. A sheet box may lie in a pocket that the model has for it."""
        allowed = concrete.hull() if self.is_sheet else concrete
        return bool(lumps_thicker_than(self.solid - allowed, SLIVER))


@dataclass(frozen=True, eq=False)
class CastIn:
    """One design's steel in one of its members. It is measured at any number of joints, and keeps what it finds."""

    design: ConnectionDesign
    stub: Stub
    _covers: dict[tuple[bytes, float | None], list[Cover]] = field(default_factory=dict)  # by void

    def measure(self, member: CastMember, frame: Frame) -> Measured:
        """Measure the steel in the `member`, where the connection's axes are the `frame`."""
        voids = member.voids(frame, self._taken_as_concrete)
        if not voids:
            return Measured((), ())
        concrete = member.seen_from(frame)
        boxes = np.array([void.box for void in voids])
        outside = [steel.name for steel in self._steel if boxes_meeting(boxes, steel.box) and steel.leaves(concrete)]
        open_voids = [void for void in voids if not void.is_pocket and not self._is_round_the_beam_box(void)]
        return Measured(list(dict.fromkeys(outside)), [cover for void in open_voids for cover in self._covers_to(void)])

    @cached_property
    def _steel(self) -> list[_Steel]:
        return list(_steel_in(self.design, self.stub.name))

    @property
    def _axis(self) -> int:
        return _AXES[self.stub.name]

    @cached_property
    def _taken_as_concrete(self) -> Manifold:
        """Return the member round our steel as the design takes it: with no openings, and running on past its stub.

        It is a little smaller than its section, which only has to match the model's as nearly as that.
        """
        along = np.eye(3)[self._axis]
        stub = manifold_of(replace(self.stub.body, voids=()))
        if self.stub.name == "beam":  # it runs on from its end face, which lies at the origin
            endless = stub.scale((ENDLESS, 1, 1))
        else:
            middle = box_round(stub).mean(axis=0)
            endless = stub.translate(-middle).scale(1 + ENDLESS * along).translate(middle)
        corners = np.concatenate([steel.box for steel in self._steel])
        taken = solid_box(corners.min(axis=0) - WITHIN, corners.max(axis=0) + WITHIN)
        for shift in (*np.eye(3), *-np.eye(3)):
            taken ^= endless.translate(SAME * shift)
        return taken

    def _is_round_the_beam_box(self, void: Void) -> bool:
        """Say whether a void in a beam's end is a pocket that the model has for our box."""
        if self.stub.name != "beam":
            return False
        sheets = [steel.box for steel in self._steel if steel.is_sheet]
        margin = np.array([[-POCKET_REACH], [POCKET_REACH]])
        return any(boxes_meeting(void.box[None], sheet) and lies_in(void.box, sheet + margin) for sheet in sheets)

    def _covers_to(self, void: Void) -> list[Cover]:
        """Return the cover of each piece that is near a void. Like voids at other joints are measured only once."""
        corners = np.unique(triangles_of(void.solid).reshape(-1, 3).round(1) + 0.0, axis=0)
        key = (corners.tobytes(), void.end_cover)
        if key not in self._covers:
            round_it = void.box + np.array([[-WITHIN], [WITHIN]])
            near = [steel for steel in self._steel if steel.needs_cover and boxes_meeting(round_it[None], steel.box)]
            self._covers[key] = [
                Cover(steel.name, steel.diameter, round(self._distance(steel, void), 1), void.end_cover)
                for steel in near
            ]
        return self._covers[key]

    def _distance(self, steel: _Steel, void: Void) -> float:
        gap = float(steel.solid.min_gap(void.solid, WITHIN))
        if gap > 0:
            return gap
        steel_low, steel_high = steel.box[:, self._axis].tolist()
        void_low, void_high = void.box[:, self._axis].tolist()
        first, last = box_round(self._taken_as_concrete)[:, self._axis].tolist()
        # A void that reaches the end of what is measured runs on, so the steel can leave it only the other way.
        back = float(steel_high - void_low)
        on = float(void_high - steel_low)
        if void_high > last - SAME:
            return -back
        return -on if void_low < first + SAME else -min(back, on)


def _steel_in(design: ConnectionDesign, member: str) -> Iterator[_Steel]:
    for bar in design.bars:
        if bar.member == member:
            yield from (_Steel(bar.mark, tube) for tube in bar.tubes)
    for part in design.parts:
        if part.member == member and not part.retracts:
            yield _Steel(part.name, part.body, part.form in ("rod", "plate") or part.welded_bar, part.sheet)
