"""Colours that every picture and model shares."""

from __future__ import annotations

from bsfgeom.model.bars import HOOKED_LINK_CODE, LINK_CODE, SADDLE_CODE, Bar

CONCRETE = "#c8c6c0"
CONTEXT_BAR = "#9aa3ab"

_SADDLES = ("#d98200", "#cf3527")
_LINKS = ("#5f9130", "#2672b5", "#1f958e", "#2672b5")
_BY_CODE = {
    SADDLE_CODE: _SADDLES,
    LINK_CODE: _LINKS,
    HOOKED_LINK_CODE: _LINKS,
    "21": ("#8e4fb5", "#c2489a"),
    "00": ("#8a6d3b",),
}


def bar_colour(bar: Bar) -> str:
    """By the shape and the number in the mark, so that P3a and P3b look alike."""
    if not bar.mark:
        return CONTEXT_BAR
    colours, number = _BY_CODE[bar.shape.code], int("".join(filter(str.isdigit, bar.mark)))
    return colours[(number if number < 6 else 2 * (number - 6)) % len(colours)]
