"""The notes that the sheets of a column share, whether it has one box or several."""

from __future__ import annotations

from collections import Counter

from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.column.pockets import links_of, serves_as_column_link, where_own_links_go
from bsfgeom.inputs.keys.column_notation import CORNERS
from bsfgeom.views.notes import poker_notes

CORNER_TIES = "The ties C3 stand in for the column's links beside the pockets. Tie each to the long bars in its bends."


def first_step(layout: ColumnLayout) -> str:
    """Return the first step of the order of assembly."""
    if serves_as_column_link(layout):
        return "Thread the links C1, and then any ties C3, onto the column's bars, and leave them loose."
    return "Lay the links C1 loose in the cage, between the column's own. Thread any ties C3 onto the column's bars."


def column_notes(layout: ColumnLayout) -> list[str]:
    """Return the notes on the column's long bars, on the ties that hold them, and on links that lie close."""
    notes = []
    if len(layout.own) > CORNERS:
        notes.append(_places_in_words(layout))
    if layout.corner_ties:
        notes.append(CORNER_TIES)
    # A model's bars are no part of a type, so its sheet cannot give a spacing that rests on them.
    spacing = f"at most {links_of(layout).greatest_spacing} apart" if layout.own else "as they are designed"
    notes.append(f"The column's own links go on {spacing}. {where_own_links_go(layout)}")
    return [*notes, *poker_notes(layout.detail)]


def _places_in_words(layout: ColumnLayout) -> str:
    """Return where the long bars lie, such as "4Ø25 at 58 and 108"."""
    counts = Counter[tuple[float, float, float]]()
    for bar in layout.own:
        from_face = min(-bar.z, layout.cage.height + bar.z)
        from_side = layout.cage.width / 2 - abs(bar.u)
        counts[round(from_face, 1), round(from_side, 1), bar.diameter] += 1
    told = [
        f"{count}Ø{diameter:g} at {from_face:.0f} and {from_side:.0f}"
        for (from_face, from_side, diameter), count in sorted(counts.items())
    ]
    face = "the box's face" if len(layout.boxes) == 1 else "face A"
    return f"Column bars, in mm from {face} or its opposite, and from the nearer side: {'; '.join(told)}."
