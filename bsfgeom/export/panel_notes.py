"""The words of the numbered notes and requirements in the panel of a shop drawing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence

from bsfgeom.export.display import STAYS_EUROCODE, Display
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Caution, Condition, Reader
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import ConnectionType
from bsfgeom.model.text import some
from bsfgeom.model.views import Sheet

_MOST_IDS = 40
_ID_LETTERS = 300  # the ids that a sheet names have fewer letters than this in all
_MOST_CUTS = 4
_LABELS = (
    "A label gives the count, the diameter, any pitch c, and the (schedule mark). "
    "Where c is a range, follow the dimensions. "
    "Bars' sizes are outer, and radii inner."
)


def listed_bars(design: ConnectionDesign, sheet: Sheet) -> list[Bar]:
    """Return the scheduled bars that a sheet lists, labels and sketches. The sheet of the joint has none."""
    if not sheet.lists:
        return []
    return [bar for bar in design.bars if bar.member in sheet.members]


def sheet_notes(connection_type: ConnectionType, sheet: Sheet, display: Display) -> list[str]:
    """Return the notes of one sheet, in the order in which they are numbered."""
    design = connection_type.design
    marks = {bar.mark for bar in listed_bars(design, sheet)}

    on_design = [words for member, words in design.notes if member in ("", sheet.about)]
    if sheet.lists:
        on_design += _own_bar_notes(design, sheet.members)
        on_design += _warnings(connection_type, marks)

    notes = []
    if display.imperial:
        notes.append(STAYS_EUROCODE)
    notes += [display.sentence(note) for note in on_design]
    if marks:
        notes.append(_LABELS)
    notes += _node_notes(connection_type, sheet)
    if sheet.lists:
        if "beam" in sheet.members:
            notes += _cut_notes(connection_type)
        notes.append("Do not cast before a qualified engineer has checked the calculation.")
    notes.append(_connections_note(connection_type))
    return notes


def sheet_requirements(connection_type: ConnectionType, sheet: Sheet, reader: Reader, display: Display) -> list[str]:
    """Return the requirements that this reader has to find on this sheet."""
    return [
        display.sentence(requirement.text)
        for requirement in connection_type.requirements_on_sheets
        if requirement.reader == reader and sheet in _sheets_of(requirement, connection_type.design.sheets)
    ]


def _sheets_of(requirement: Condition, sheets: Sequence[Sheet]) -> list[Sheet]:
    """Return the sheets that carry a requirement: its member's for the factory, and the joint's for the erector.

    Where the type has no such sheet, any that shows the member carries it.
    """
    showing = [sheet for sheet in sheets if requirement.member in ("", *sheet.members)]
    is_for_the_factory = requirement.reader == "factory"
    return [sheet for sheet in showing if sheet.lists == is_for_the_factory] or showing


def _own_bar_notes(design: ConnectionDesign, members: Collection[str]) -> list[str]:
    """Return a note on the members' own bars, if they have any."""
    own = [f"{bar.name} {bar.count}Ø{bar.diameter:g}" for bar in design.own_bars if bar.member in members]
    if not own:
        return []
    return [f"Not scheduled, and drawn with thin lines: {', '.join(own)}. The layout relies on their places."]


def _warnings(connection_type: ConnectionType, sheet_marks: Collection[str]) -> list[str]:
    """Return the warnings of all the type's connections, each once.

    One that is about bars names only those of this sheet, and is left out where it has none.
    """
    warnings: list[Caution] = []
    for connection in connection_type.connections:
        warnings += connection.design.calculation.warnings

    shown = []
    for warning in dict.fromkeys(warnings):
        marks_here = tuple(mark for mark in warning.marks if mark in sheet_marks)
        if marks_here or not warning.marks:
            shown.append(str(Caution(warning.text, marks_here)))
    return shown


def _node_notes(connection_type: ConnectionType, sheet: Sheet) -> list[str]:
    """Return a note on whose sheet shows a shared column, and whose order has its boxes."""
    shows_others_boxes = connection_type.design.share.guest_parts and "column" in sheet.members
    if shows_others_boxes:
        if not sheet.lists:
            return []
        return ["The boxes with a letter are ordered with their own connections, with two nuts to a rod."]

    boxes = set()
    for connection in connection_type.connections:
        node = connection.node
        if node and node.lead != connection.id:
            boxes.add(f"{node.box} of {node.lead_type}")
    if not boxes:
        return []
    return [f"The column is drawn with its node. This connection's box is {', or '.join(sorted(boxes))}."]


def _cut_notes(connection_type: ConnectionType) -> list[str]:
    """Return the lengths of the beams that are cast shorter than the host model has them."""
    ids_by_cut: defaultdict[tuple[float, float], list[str]] = defaultdict(list)
    for connection in connection_type.connections:
        placement = connection.placement
        if placement and placement.cut_back:
            ids_by_cut[placement.beam_length, placement.cut_back].append(connection.id)

    notes = [
        f"The beam is {length:.0f} mm long, with {cut:.0f} mm taken off the modelled one at this end: {some(ids, 4)}."
        for (length, cut), ids in sorted(ids_by_cut.items())[:_MOST_CUTS]
    ]
    if len(ids_by_cut) > _MOST_CUTS:
        notes.append("The lengths of the other beams are in schedule.xlsx.")
    return notes


def _connections_note(connection_type: ConnectionType) -> str:
    """Name as many of the type's connections as there is room for, and at least one."""
    ids = [connection.id for connection in connection_type.connections]
    shown = ids[:_MOST_IDS]
    while len(shown) > 1 and len("".join(shown)) >= _ID_LETTERS:
        shown.pop()

    note = f"Connections of this type: {', '.join(shown)}"
    if len(shown) < len(ids):
        note += f" and {len(ids) - len(shown)} more, listed in schedule.xlsx"
    return note
