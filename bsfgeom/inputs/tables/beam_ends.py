"""Tell which beam end each row of a table is, from its mark and its end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.keys.key import plain, squeezed
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import JOINT_FORCES
from bsfgeom.inputs.tables.diagrams import DIAGRAM
from bsfgeom.inputs.tables.headings import END
from bsfgeom.model.text import counted

LETTERS = {"start": "A", "end": "B"}  # that follow a beam's mark in the id of each end
OWN_TO_A_ROW = ("load", "combination", DIAGRAM, *JOINT_FORCES)  # they differ between the combinations of one end
_OWN_TO_AN_END = ("column_offset", "column_mark", "column_face", "support_rise", "support_guid", "cut_back")
_WORDS_FOR_ENDS = (("start", "end"), ("a", "b"), ("1", "2"), ("i", "j"))
_OTHER_SIDE = {"left": "right", "right": "left"}


@dataclass(frozen=True)
class _Name:
    """A row's mark and its word for the end, as they were typed. Either may be empty."""

    mark: str
    end: str

    @property
    def letter(self) -> str:
        """What stands for the end in an id."""
        return LETTERS.get(self.end.casefold(), self.end)


def with_ids(place: str, entries: Sequence[Entry], raw: Raw, *, exact_id: bool) -> list[Entry]:
    """Return the rows of the table at `place`, with ids such as B1-A where a mark and an end make up the id.

    `exact_id` says that a column is headed `id` itself. Such an id is taken for a mark only where it is repeated.
    """
    if not entries:
        return []
    columns = entries[0].columns
    mark_key = "id" if "id" in columns else "beam_mark"
    end_key = END if END in columns else "beam_end"
    if mark_key in columns:
        entries = _filled_in(place, entries, mark_key, raw)
    if mark_key not in columns or end_key not in columns:
        return [replace(entry, values=_without_end_column(entry)) for entry in entries]

    names = [_Name(plain(entry.values.get(mark_key, "")), plain(entry.values.get(end_key, ""))) for entry in entries]
    makes_ids = mark_key != "id" or _ids_are_marks(names, exact_id)
    beam_ends = _beam_ends_by_word(names)
    named = []
    for entry, name in zip(entries, names, strict=True):
        values = _without_end_column(entry)
        if makes_ids and name.mark and name.end:
            values["id"] = f"{name.mark}-{name.letter}"
        beam_end = beam_ends.get(name.end.casefold())
        if beam_end and "beam_mark" in values and "beam_end" not in values:
            values["beam_end"] = beam_end
        named.append(replace(entry, values=values))

    if makes_ids:
        example = shown(named[0].values.get("id", ""))
        warning = f"{place}: each id is made of {columns[mark_key]} and {columns[end_key]}, such as {example}."
        if "beam_mark" not in columns:
            warning += ' The ends are designed apart. For one beam, read that column as "beam_mark" under [columns].'
        raw.warnings.append(warning)
    return named


def _without_end_column(entry: Entry) -> dict[str, object]:
    return {key: value for key, value in entry.values.items() if key != END}


def _ids_are_marks(names: Sequence[_Name], exact_id: bool) -> bool:
    """Say whether the column that is read as `id` names beams, and not their ends."""
    marks = {name.mark for name in names}
    one_mark_has_two_ends = len(set(names)) > len(marks)
    if one_mark_has_two_ends:
        return True
    if exact_id:
        return False
    return not all(name.mark.endswith(name.letter) for name in names)


def _beam_ends_by_word(names: Sequence[_Name]) -> dict[str, str]:
    """Return start or end for each of the table's words for an end, if they are all of one known pair."""
    words = {name.end.casefold() for name in names if name.end}
    for start, end in _WORDS_FOR_ENDS:
        if words <= {start, end}:
            return {start: "start", end: "end"}
    return {}


def _filled_in(place: str, entries: Sequence[Entry], mark_key: str, raw: Raw) -> list[Entry]:
    """Return the rows, with the empty cells of each that has no mark taken from the row above.

    Such a row goes on with the same beam, and with the same end unless it names another.
    """
    filled: list[Entry] = []
    count = 0
    for entry in entries:
        goes_on = entry.lacks(mark_key) and (END in entry.values or "combination" in entry.values)
        if goes_on and filled and not entry.headed:
            inherited = _inherited(entry, above=filled[-1])
            filled.append(replace(entry, values=inherited | entry.values))
            count += 1
        else:
            filled.append(entry)
    if count:
        raw.warnings.append(
            f"{place}: in {counted(count, 'row')} with no mark, empty cells are read as in the row above."
        )
    return filled


def _inherited(entry: Entry, above: Entry) -> dict[str, object]:
    """Return the values of the row above that hold for this one too."""
    not_inherited = {*OWN_TO_A_ROW, *entry.defaulted}
    values = {key: value for key, value in above.values.items() if key not in not_inherited}
    end_keys = [key for key in (END, "beam_end") if key in entry.values]
    is_same_end = all(plain(entry.values[key]) == plain(values.get(key)) for key in end_keys)
    if is_same_end:
        return values
    if other_side := _OTHER_SIDE.get(squeezed(values.get("ledges", ""))):
        values["ledges"] = other_side  # they are seen from each end's own support
    return {key: value for key, value in values.items() if key not in _OWN_TO_AN_END}
