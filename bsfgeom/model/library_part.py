"""A bought unit's knife or box by itself, for a library of parts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from bsfgeom.model.detail import Part


@dataclass(frozen=True)
class LibraryPart:
    """Its origin is in the face of the concrete, on the beam's centre line, level with the knife's underside."""

    name: str  # "BSF700 beam box"
    parts: tuple[Part, ...]
    facts: Mapping[str, str | float]
