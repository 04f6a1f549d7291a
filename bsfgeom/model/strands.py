"""Seven-wire strands."""

from __future__ import annotations

# The nominal diameters in use, and their areas in mm².
AREAS = {
    9.3: 52,
    9.6: 55,
    11.0: 70,
    11.3: 75,
    12.5: 93,
    12.7: 100,
    12.9: 100,
    13.0: 100,
    15.2: 139,
    15.3: 140,
    15.7: 150,
}
STRANDS = "Strands"  # their name among a member's own bars
ROUNDED = 0.06  # a model's diameter may fall this short of the nominal one


def strand_area(diameter: float) -> float:
    """Of the largest strand that is no thicker; 0 where there is none."""
    return max((area for size, area in AREAS.items() if size <= diameter + ROUNDED), default=0)
