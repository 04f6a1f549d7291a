"""Notes and steps of assembly that the sheets of several members share."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence

from bsfgeom.model.detail import Detail
from bsfgeom.views.dimensions import origins

POKER = 60  # the clear gap between links that a poker needs, in mm
RODS_IN = "Screw each rod right home. Lock its plate between two nuts, with 5 mm of thread left at the end."


def poker_notes(detail: Detail) -> list[str]:
    """Return a note on the links that lie too close for a poker, if there are any."""
    dense = [bar.mark for bar in detail.bars if bar.sprung and bar.pitches and min(bar.pitches) - bar.diameter < POKER]
    if not dense:
        return []
    return [
        f"The links {', '.join(dense)} leave less than {POKER} mm for a poker. Do not move them: use self-compacting "
        "concrete, a form vibrator, or a 25 mm needle from beside them."
    ]


def layer_notes(detail: Detail, names: Collection[str], face: str, face_level: float) -> list[str]:
    """Return a note on where the member's own long bars of each name lie, measured from its top or its soffit.

    A chain of dimensions cannot tell one layer from another.
    """
    notes = []
    for name in names:
        layers = _layers(detail, name, face_level)
        if layers:
            notes.append(f"{name}, by layer from the {face}, and in mm from the centre. {'; '.join(layers)}.")
    return notes


def _layers(detail: Detail, name: str, face_level: float) -> list[str]:
    """Return words such as "Ø25 at 55 mm: 0, ±90" for each layer and diameter of the long bars called `name`."""
    offsets: defaultdict[tuple[int, float], list[int]] = defaultdict(list)
    for bar in detail.own_bars:
        if bar.name == name:
            for _, y, z in origins([bar]):
                distance = round(abs(z - face_level))
                offsets[distance, bar.diameter].append(round(y))
    return [
        f"Ø{diameter:g} at {distance} mm: {_offsets_in_words(in_layer)}"
        for (distance, diameter), in_layer in sorted(offsets.items())
    ]


def _offsets_in_words(offsets: Sequence[int]) -> str:
    """Return the distances from the centre, with a symmetric pair as one figure."""
    figures = []
    for y in sorted(offsets):
        if y == 0:
            figures.append("0")
        elif -y not in offsets:
            figures.append(f"{y:+}")
        elif y > 0:
            figures.append(f"±{y}")
    return ", ".join(figures)
