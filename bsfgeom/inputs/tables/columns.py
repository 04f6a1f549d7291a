"""What each column of one table is read as, and in which unit."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from bsfgeom.inputs.entries import Raw, Reading
from bsfgeom.inputs.keys.key import squeezed
from bsfgeom.inputs.keys.quantities import UNITS, shown
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.inputs.keys.unsupported import UNSUPPORTED
from bsfgeom.inputs.tables.diagrams import DIAGRAM
from bsfgeom.inputs.tables.finding import Table
from bsfgeom.inputs.tables.grids import column_letters
from bsfgeom.inputs.tables.headings import (
    ALL_UNITS,
    IGNORE,
    KNOWN_BY_CELLS,
    NO_UNIT,
    SECTIONS,
    Heading,
    Headings,
    ambiguity,
    bare_unit,
    could_head,
    has_label,
    heading,
    keys_given_by,
    measure_of,
    near_miss,
)

BETWEEN_SIZES = re.compile(r"(?<=[\w\"'])\s*[x×*/]\s*(?=[0-9.,])", re.IGNORECASE)  # the x in 400x600
_DESIGN_LOAD = ("uls", "design", "factored", "brudd", "gzt")  # in brackets after a load, where a unit may stand
_FIGURE = re.compile(r"[-+−]?[0-9][0-9., ]*")
_HEIGHT_FIRST = re.compile(r"\b(?:h|d|height|depth|høyde|höjd|højde|höhe)\s*[x×*/]\s*[bw]", re.IGNORECASE)


@dataclass
class Columns:
    """How one table's columns are read. `read_columns` fills it in, and what there is to tell is added to `raw`."""

    table: Table
    raw: Raw
    keys: dict[int, str] = field(default_factory=dict)  # by column
    units: dict[str, str] = field(default_factory=dict)  # by key
    places: dict[str, str] = field(default_factory=dict)  # by key: "column C (Load)"
    refused: set[str] = field(default_factory=set)  # keys whose problem is told once, and not again for each row
    height_first: set[str] = field(default_factory=set)  # the sections that are headed like "h x b"

    def add_problem(self, row: int, column: int, words: str) -> None:
        """Tell a problem with one cell."""
        place = f"{self.table.place_of(row)}, {self.table.name_of(column)}"
        self.raw.problems.append(f"{place}: {words}.")

    def add_unit(self, row: int, column: int, unit: str) -> None:
        """Take the unit that a cell gives for its column. It has to suit the key, and any unit given before."""
        key = self.keys[column]
        measure = measure_of(key)
        earlier = self.units.get(key)
        if unit in UNITS[measure] and earlier in (None, unit):
            self.units[key] = unit
            return
        is_remark = not measure and unit not in ALL_UNITS  # as in "Mark (drawing)"
        if unit in NO_UNIT or is_remark:
            return
        suitable = earlier or ", ".join(UNITS[measure]) or "no unit"
        self.add_problem(row, column, f"{shown(unit)} is not a unit for {key}. Use {suitable}")
        self.refused.update([key, *keys_given_by(key)])


def read_columns(table: Table, known: Headings, raw: Raw) -> Columns:
    """Decide what each column is, and add the readings, problems and warnings to `raw`."""
    columns = Columns(table, raw)
    headings = [known.read(text) for text in table.headings]
    certain_keys = {each.key for each in headings if each.key and each.certain}
    headed_by_keys = _is_headed_by_keys(headings)
    for column, text in enumerate(table.headings):
        found = headings[column]
        key = _key_of(table, column, found, certain_keys)
        if key is None:
            _leave_out(columns, column, found, headed_by_keys)
        elif key != IGNORE:
            _take(columns, column, key, found)
        if text:
            raw.readings.append(Reading(text, columns.keys.get(column, ""), table.cells_under(column)[:3]))
    _tell_other_words(columns, headings)
    return columns


def _is_headed_by_keys(headings: Sequence[Heading]) -> bool:
    """Say whether the keys themselves head the table. Release 1.0.0 read such a one, and left other columns out."""
    exact = {each.key for each in headings if each.exact}
    in_other_words = {each.key for each in headings} - exact
    return "id" in exact and not in_other_words & {"load", "beam_width"}


def _key_of(table: Table, column: int, found: Heading, certain_keys: set[str]) -> str | None:
    """Return what the column is, in the light of the other headings and of its cells."""
    key = found.key
    if key in KNOWN_BY_CELLS and not found.mapped and _holds_something_else(table, column, key):
        return None
    if key is None or found.certain:
        return key
    if "wall_thickness" in certain_keys and key not in keys_of(WallJoint):
        return None  # among walls, b and h are no beam's
    if certain_keys & {key, *keys_given_by(key)}:
        return None  # another word for a key gives way to the key itself
    if key in SECTIONS and not any(_is_two_sizes(cell) for cell in table.cells_under(column)):
        return None  # "Column" and "Section" head names as often as sizes
    return key


def _holds_something_else(table: Table, column: int, key: str) -> bool:
    """Say whether a column is not the key that its heading reads like.

    Under the key's own spelling that takes bare figures. Any other cell there is a slip, which has to be refused.
    """
    cells = table.cells_under(column)
    if table.headings[column] == key:
        return key != DIAGRAM and bool(cells) and all(_FIGURE.fullmatch(cell) for cell in cells)
    return not could_head(key, cells)


def _is_two_sizes(cell: str) -> bool:
    return cell[0].isdigit() and BETWEEN_SIZES.search(cell) is not None


def _take(columns: Columns, column: int, key: str, found: Heading) -> None:
    """Read the column as `key`, unless an earlier column gives that."""
    table = columns.table
    text = table.headings[column]
    for given in keys_given_by(key):
        if given in columns.places:
            words = f"{given} is in {columns.places[given]} too. Keep one of them. {_say_which(text)}"
            columns.add_problem(table.header, column, words)
            return

    columns.keys[column] = key
    for given in keys_given_by(key):
        columns.places[given] = table.name_of(column)
    if key == DIAGRAM:
        _refuse_other_units(columns, column, found.unit)
    elif not (key == "load" and found.unit in _DESIGN_LOAD):
        columns.add_unit(table.header, column, found.unit)
    if key in SECTIONS and _HEIGHT_FIRST.search(text):
        columns.height_first.add(key)
    if table.header > 0 and measure_of(key):
        _read_line_above(columns, column, found)


def _refuse_other_units(columns: Columns, column: int, remark: str) -> None:
    """A diagram has two units, so its heading cannot set them. It may only repeat them."""
    if set(re.findall("[a-z]+", remark)) & ALL_UNITS.keys() <= {"mm", "kn"}:
        return
    words = (
        f"its bare numbers are mm and kN, not {shown(remark)}. Give each figure its unit, like 0:99kip / 22ft:-99kip"
    )
    columns.add_problem(columns.table.header, column, words)
    columns.refused.add(DIAGRAM)


def _read_line_above(columns: Columns, column: int, found: Heading) -> None:
    """Take a unit from the line above the headings, and refuse a column whose meaning that line changes."""
    table = columns.table
    row = table.header - 1
    key = columns.keys[column]
    above = table.grid.text(row, column)
    if bare_unit(above) in ALL_UNITS:
        columns.add_unit(row, column, bare_unit(above))
    elif key == "load" and has_label(above, "unfactored"):
        words = f"{shown(above)} above it names an unfactored load. Give the design loads (ULS)"
        columns.add_problem(row, column, words)
    elif not found.certain and key in (*SECTIONS, "beam_width", "beam_height"):
        spanning = heading(_spanning_text(table, row, column)).key
        if spanning in SECTIONS and _member_of(spanning) != _member_of(key):
            words = f"the line above makes it a size of the {_member_of(spanning)}. Head it with its key"
            columns.add_problem(row, column, words)


def _spanning_text(table: Table, row: int, column: int) -> str:
    """Return the cell's text, or else the nearest to its left, which may be meant to span it."""
    for left in reversed(range(column + 1)):
        if text := table.grid.text(row, left):
            return text
    return ""


def _member_of(size_key: str) -> str:
    """Return beam, column or support."""
    return size_key.split("_")[0]


def _leave_out(columns: Columns, column: int, found: Heading, headed_by_keys: bool) -> None:
    """Tell of a column that is no key: as a problem where it may hold something that matters, or else as a warning."""
    table = columns.table
    text = table.headings[column]
    cells = table.cells_under(column)
    if refusal := _refusal_of(found.words):
        if any(cell not in ("-", "0") for cell in cells):
            columns.add_problem(table.header, column, refusal)
        return

    ambiguous = ambiguity(found.words)
    if ambiguous and cells and not headed_by_keys:
        columns.add_problem(table.header, column, f"it could be {ambiguous.meanings}. {_say_which(text)}")
        columns.refused.update(ambiguous.keys)
    elif text and not found.key and (meant := near_miss(found.words, cells)):
        words = f"not a key. Did you mean {meant}? If not, give the column another name"
        columns.add_problem(table.header, column, words)
        columns.refused.add(meant)
    elif text or cells:
        columns.raw.warnings.append(
            f"{table.grid.place}: column {column_letters(column)} {shown(text)} is no key, and is left out."
        )


def _refusal_of(words: str) -> str | None:
    """Return the answer to a heading that asks for something that is not supported."""
    for name, refusal in UNSUPPORTED.items():
        if squeezed(name) == squeezed(words):
            return refusal
    return None


def _say_which(text: str) -> str:
    return f'Say which under [columns]: {json.dumps(text, ensure_ascii=False)} = "a key", or "{IGNORE}"'


def _tell_other_words(columns: Columns, headings: Sequence[Heading]) -> None:
    """Warn how the columns were read, if any is headed by another word than its key."""
    other_words = []
    keys_themselves = []
    for column, key in columns.keys.items():
        text = shown(columns.table.headings[column])
        if headings[column].exact:
            keys_themselves.append(text)
        else:
            other_words.append(f"{text} as {key}")
    if not other_words:
        return
    warning = f"{columns.table.grid.place}: read {', '.join(other_words)}."
    if keys_themselves:
        warning += f" {', '.join(keys_themselves)}: as the key of that name."
    columns.raw.warnings.append(warning)


def mapping_to_paste(name: str, readings: Sequence[Reading]) -> str:
    """Return the advice for a file whose columns were not understood: a section [columns] to fill in."""
    lines = [f'{json.dumps(each.heading, ensure_ascii=False)} = "{each.key or IGNORE}"' for each in readings]
    section = "\n".join(["[columns]", *dict.fromkeys(lines)])
    stem = name.rpartition(".")[0]
    return (
        f"{name}: to say what its columns are, save these lines as {stem}.toml, and put keys such as id, load and "
        f"beam_section in place of {IGNORE}:\n{section}"
    )
