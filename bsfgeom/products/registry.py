"""The product that designs each kind of connection."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from bsfgeom.inputs.keys.specs import BeamBeam, BeamColumn, WallJoint
from bsfgeom.products.bsf.product import Bsf
from bsfgeom.products.protocol import Product
from bsfgeom.products.vs.product import Vs

PRODUCTS: Mapping[str, Product[Any]] = MappingProxyType(
    {
        BeamColumn.kind: Bsf(),
        BeamBeam.kind: Bsf(),
        WallJoint.kind: Vs(),
    }
)
