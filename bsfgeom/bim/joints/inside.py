"""Whether our steel stays inside a host's real concrete, which has openings and ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold, Mesh64

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.reading.boxes import box_round, boxes_meeting, solid_box
from bsfgeom.bim.reading.meshes import lumps_thicker_than
from bsfgeom.model.bodies import Body
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.space import Array
from bsfgeom.solids.mesh import manifold_of, mesh_of

OUTSIDE = 0.5  # mm that steel may stand proud, for facets and rounding


@dataclass(frozen=True, eq=False)
class _Steel:
    """One bar or part of ours."""

    name: str
    body: Body
    is_sheet: bool = False

    @cached_property
    def box(self) -> Array:
        return np.array(self.body.bounds())

    def leaves(self, concrete: Manifold) -> bool:
        """Say whether it stands out of the concrete. A sheet box may lie in a pocket that the model has for it."""
        mesh = mesh_of(self.body)
        solid = Manifold(Mesh64(mesh.points, mesh.triangles.astype(np.uint64)))
        allowed = concrete.hull() if self.is_sheet else concrete
        return bool(lumps_thicker_than(solid - allowed, OUTSIDE))


@dataclass(frozen=True, eq=False)
class _CastIn:
    """Our steel in one member, and the concrete that the design takes to be round it."""

    steel: Sequence[_Steel]
    needed: Manifold

    def where_concrete_lacks(self, concrete: Manifold) -> list[_Steel]:
        """Return the steel that is near a place where the real concrete is less. Only that has to be meshed."""
        lacking = lumps_thicker_than(self.needed - concrete, OUTSIDE)
        if not lacking:
            return []
        boxes = np.array([box_round(lump) for lump in lacking])
        return [steel for steel in self.steel if boxes_meeting(boxes, steel.box)]


@dataclass(frozen=True, eq=False)
class Inside:
    """Tests one design, at any number of joints."""

    design: ConnectionDesign

    def outside(self, joint: Joint) -> list[str]:
        """Return the names of our bars and parts that leave their member at this joint."""
        names = []
        for member, cast_in in zip((joint.beam, joint.support), self._cast_in, strict=True):
            concrete = member.seen_from(joint.frame)
            for steel in cast_in.where_concrete_lacks(concrete):
                if steel.name not in names and steel.leaves(concrete):
                    names.append(steel.name)
        return names

    @cached_property
    def _cast_in(self) -> list[_CastIn]:
        found = []
        for stub in self.design.stubs:
            steel = list(self._steel_in(stub.name))
            corners = np.concatenate([each.box for each in steel])
            round_the_steel = solid_box(corners.min(axis=0) + OUTSIDE, corners.max(axis=0) - OUTSIDE)
            found.append(_CastIn(steel, manifold_of(replace(stub.body, voids=())) ^ round_the_steel))
        return found

    def _steel_in(self, member: str) -> Iterator[_Steel]:
        for bar in self.design.bars:
            if bar.member == member:
                yield from (_Steel(bar.mark, tube) for tube in bar.tubes)
        for part in self.design.parts:
            if part.member == member and not part.retracts:
                yield _Steel(part.name, part.body, part.sheet)
