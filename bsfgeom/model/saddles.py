"""The forms of saddles, as a bender sees them."""

from __future__ import annotations

from dataclasses import dataclass

from bsfgeom.detailing.routing.forms import SaddleForm


@dataclass(frozen=True)
class SaddleRoom:
    """All that decides which other forms a layout's saddles could take."""

    forms: tuple[SaddleForm, ...]
    width: float
    height: float
    bars: tuple[tuple[str, str | float], ...]  # the beam's other steel, by input key
    unit: str
