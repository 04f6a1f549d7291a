"""Whether our steel stays inside a host's real concrete, which has openings and ends."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from manifold3d import Manifold, Mesh64

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.model.bodies import Body
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.space import Array
from bsfgeom.solids.mesh import manifold_of, mesh_of

OUTSIDE = 0.5  # mm that steel may stand proud, for facets and rounding


class Inside:
    """For one detail, at any number of joints."""

    def __init__(self, design: ConnectionDesign) -> None:
        self.steel: list[list[tuple[str, Body, bool, Array]]] = []
        self.needed: list[Manifold] = []
        for member in design.stubs:
            bars = [(bar.mark, tube, False) for bar in design.bars if bar.member == member.name for tube in bar.tubes]
            parts = [(p.name, p.body, p.sheet) for p in design.parts if p.member == member.name and not p.retracts]
            self.steel.append([(name, body, sheet, np.array(body.bounds())) for name, body, sheet in (*bars, *parts)])
            corners = np.concatenate([box for *_, box in self.steel[-1]])
            low, high = corners.min(axis=0) + OUTSIDE, corners.max(axis=0) - OUTSIDE
            self.needed.append(manifold_of(replace(member.body, voids=())) ^ Manifold.cube(high - low).translate(low))

    def outside(self, joint: Joint) -> list[str]:
        """Our steel that leaves its member. A sheet box may lie in a pocket that the model has for it."""
        found = []
        for member, steel, needed in zip((joint.beam, joint.support), self.steel, self.needed, strict=True):
            solid = member.seen_from(joint.frame)
            lacking = [np.reshape(piece.bounding_box(), (2, 3)) for piece in _thick(needed - solid)]
            for name, body, sheet, (low, high) in steel:
                if name not in found and any(((low < box[1]) & (high > box[0])).all() for box in lacking):
                    mesh = mesh_of(body)
                    piece = Manifold(Mesh64(mesh.points, mesh.triangles.astype(np.uint64)))
                    found += [name] * bool(_thick(piece - (solid.hull() if sheet else solid)))
        return found


def _thick(solid: Manifold) -> list[Manifold]:
    return [piece for piece in solid.decompose() if 2 * piece.volume() > OUTSIDE * piece.surface_area()]
