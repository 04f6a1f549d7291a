"""The VS boxes behind the engine's protocol."""

from __future__ import annotations

from collections.abc import Sequence

from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.products.protocol import Demand, Product, Result


class Vs(Product[WallJoint]):
    def lay_out(self, ends: Sequence[Demand[WallJoint]]) -> list[Result]:
        from bsfgeom.products.vs.joint import design_of  # only a job that has a wall joint loads its code

        return [Result(design_of(end.row, end.site)) for end in ends]
