"""The bought parts of a BSF unit as cadquery objects, in mm. They have no rods.

Each has its origin in the face of the concrete that holds it, on the beam's centre line, level with the knife's
underside. x runs into the supported beam's span, y across it and z up. So the knife and the beam box lie at x >= 0, and
the two other boxes at x <= 0. Only the column box differs between the editions, "2020" and "2014".
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import cadquery as cq

__all__ = ["bb_box", "beam_box", "column_box", "knife"]


def _assembly(unit: str, which: str, edition: str | int) -> cq.Assembly:
    from bsfgeom.export.groups import of_library_part
    from bsfgeom.export.step import load_kernel
    from bsfgeom.products.bsf.library import library_part, unit_named

    found = library_part(unit_named(unit), which, str(edition))
    load_kernel()
    from bsfgeom.export.assemblies import as_assembly

    return as_assembly(of_library_part(found))


def knife(unit: str, edition: str | int = "2020") -> cq.Solid:
    """Slid into its box, with its tip at x = 0."""
    return _assembly(unit, "knife", edition).toCompound().Solids()[0]


def beam_box(unit: str, edition: str | int = "2020") -> cq.Assembly:
    """With its two half-rounds."""
    return _assembly(unit, "beam_box", edition)


def column_box(unit: str, edition: str | int = "2020") -> cq.Assembly:
    """With its base plate, inserts and welded bars."""
    return _assembly(unit, "column_box", edition)


def bb_box(unit: str, edition: str | int = "2020") -> cq.Assembly:
    """With its half-round."""
    return _assembly(unit, "bb_box", edition)
