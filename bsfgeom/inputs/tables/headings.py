"""What a table's headings and labels mean. The words that offices use are in `headings.toml`."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from bsfgeom.inputs.entries import Entry
from bsfgeom.inputs.keys.key import folded, nearest, plain, squeezed
from bsfgeom.inputs.keys.quantities import UNITS, Measure, shown
from bsfgeom.inputs.keys.specs import JOINT_FORCES, all_keys

ALL_UNITS = UNITS["mm"] | UNITS["kN"] | UNITS["kNm"]
NO_UNIT = ("", "-", "pcs", "stk", "no", "nr", "#", "text")

# What a column can be besides a key:
IGNORE = "ignore"  # nothing
END = "end"  # the end that follows a mark
END_NOTE = "analysis_note"  # what `bsfgeom loads` says of one beam end
FILE_NOTES = "analysis_summary"  # and of the whole file of forces
NOTES = (END_NOTE, FILE_NOTES)
SECTIONS = {  # two sizes in one cell
    "beam_section": ("beam_width", "beam_height"),
    "column_section": ("column_width", "column_depth"),
    "support_section": ("support_width", "support_height"),
}
# Tables of release 1.1.0 may have columns with headings like these keys, and other things in them: "Mid-span [kNm]".
KNOWN_BY_CELLS = ("shear_diagram", "midspan", "ledge_restraint", "column_cast")

_PAIR_OF_FIGURES = re.compile(r"(?:^|/)\s*0[.,]?0*\s*[a-z]*\s*:\s*[-+−]?[0-9]|:[^:/]*/[^:/]*:")  # as in a shear diagram
_UNIT_IN_BRACKETS = re.compile(r"(?P<words>.*?)\s*[(\[]\s*(?P<unit>.*?)\s*[)\]]\s*\*?", re.DOTALL)  # Load [kN]
_UNIT_AT_END = re.compile(r"(?P<words>.+?)[\s_/,]+(?:in )?(?P<unit>[A-Za-z]+)")  # Load in kN, load_kN
_LONGEST_HEADING = 200  # characters
_MOST_COUNTED = 500  # cells of a row
_SLIP = 0.81  # how like a key a heading has to be, to count as a slip for it


@dataclass(frozen=True)
class Heading:
    """What one heading says."""

    key: str | None  # or one of the other things that a column can be; None where it is not known
    words: str  # without the unit
    unit: str
    mapped: bool = False  # by the user

    @property
    def exact(self) -> bool:
        """It is the key itself, and not another word for it."""
        return squeezed(self.words) == squeezed(self.key) and self.key != END

    @property
    def certain(self) -> bool:
        """It leaves no doubt what the user means."""
        return self.exact or self.mapped


@dataclass(frozen=True)
class Ambiguity:
    """The things that a heading could mean."""

    meanings: str  # in words
    keys: tuple[str, ...]


@cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def _keys_by_word() -> dict[str, str]:
    keys = {}
    for key, words in _vocabulary()["keys"].items():
        for word in words:
            keys[squeezed(word)] = key
    for key in (*all_keys(), END, *SECTIONS, *NOTES):
        keys[squeezed(key)] = key
    return keys


@cache
def words_for(kind: str) -> frozenset[str]:
    """Return the words that mark a combination of this kind."""
    return frozenset(_vocabulary()["combinations"][kind])


def targets() -> list[str]:
    """Return all that a column can be read as, in the order in which the form offers it."""
    other_keys = [key for key in all_keys() if key != "id"]
    return [IGNORE, "id", END, *SECTIONS, *other_keys, *NOTES]


def keys_given_by(key: str) -> tuple[str, ...]:
    """Return the keys that a column gives values to: two for a section, and otherwise its own."""
    return SECTIONS.get(key, (key,))


def measure_of(key: str) -> Measure:
    """Return what the figures of a column are measured in, if anything."""
    if key in SECTIONS:
        return "mm"
    if key == END or key in NOTES:
        return ""
    return all_keys()[key].measure


def bare_unit(cell: str) -> str:
    """Return a cell such as "[kN]" as `ALL_UNITS` would spell it."""
    return cell.strip("[]() ").lower()


@lru_cache(maxsize=1024)
def heading(text: str) -> Heading:
    """Return what the text means as a heading, by the words that bsfgeom knows."""
    text = unicodedata.normalize("NFKC", text[:_LONGEST_HEADING])
    words, unit = _words_and_unit(text)
    if key := _keys_by_word().get(squeezed(words)):
        return Heading(key, words, unit)
    if key := _keys_by_word().get(squeezed(text)):  # what looked like a unit is part of the name
        return Heading(key, text, "")
    return Heading(None, words, unit)


def _words_and_unit(text: str) -> tuple[str, str]:
    if match := _UNIT_IN_BRACKETS.fullmatch(text):
        return match["words"], match["unit"].lower()
    match = _UNIT_AT_END.fullmatch(text)
    if match and match["unit"].lower() in ALL_UNITS:
        return match["words"], match["unit"].lower()
    return text, ""


def ambiguity(words: str) -> Ambiguity | None:
    """Return the things that a heading could mean, where there are several."""
    for listed in _vocabulary()["ambiguous"]:
        if any(squeezed(words) == squeezed(each) for each in listed["headings"]):
            return Ambiguity(listed["meanings"], tuple(listed["keys"]))
    return None


def could_head(key: str, cells: Sequence[str]) -> bool:
    """Say whether a column with these cells may be meant for the key. Only `KNOWN_BY_CELLS` depend on the cells."""
    if key not in KNOWN_BY_CELLS:
        return True
    if choices := all_keys()[key].choices:
        return any(nearest(cell, choices, _SLIP) for cell in set(cells))
    return any(_PAIR_OF_FIGURES.search(cell) for cell in cells)


def near_miss(words: str, cells: Sequence[str]) -> str | None:
    """Return the key that a heading is a slip for. To ignore it would let a default stand in for the user's value."""
    keys = [key for key in all_keys() if could_head(key, cells)]
    # Tables of release 1.1.0 may have headings that are near the joint's forces, such as "Joint section".
    candidates = [key for key in keys if key not in JOINT_FORCES]
    if near := nearest(words, candidates, _SLIP):
        return near
    letters = sorted(squeezed(words))
    for key in keys:
        if sorted(squeezed(key)) == letters:  # its letters are swapped
            return key
    return None


def after_label(text: str, kind: str) -> str | None:
    """Return what follows the first word of the text, if that word is one of this kind under [rows]."""
    # A label of two words may also be written as one, or with a hyphen.
    labels = "|".join(re.escape(word).replace(r"\ ", " ?-?") for word in _vocabulary()["rows"][kind])
    no_letter_follows = r"(?![^\W\d])"
    pattern = rf"(?:{labels}){no_letter_follows}[.:]?\s*(?P<rest>.*)"
    match = re.fullmatch(pattern, text.replace("Sub-", "Sub"), re.IGNORECASE | re.DOTALL)
    return match["rest"] if match else None


def has_label(text: str, kind: str) -> bool:
    """Say whether the text starts with a word of this kind under [rows]."""
    return after_label(text, kind) is not None


@dataclass(frozen=True)
class OwnHeading:
    """A heading that the user explains under [columns]."""

    place: str  # of the explanation
    text: str
    meaning: Heading


@dataclass
class Headings:
    """Reads headings by the user's own words and then by the known ones, and notes which of the user's it meets."""

    own: Mapping[str, OwnHeading]  # by `_own_name`
    met: set[str] = field(default_factory=set)

    @staticmethod
    def of(entries: Iterable[Entry], problems: list[str]) -> Headings:
        """Return the headings with those of the entries under [columns]. Their faults are added to `problems`."""
        own = {}
        for entry in entries:
            for text, meant in entry.values.items():
                meaning = Heading(IGNORE, "", "") if squeezed(meant) == IGNORE else heading(str(meant))
                if meaning.key:
                    own[_own_name(text)] = OwnHeading(entry.place, text, meaning)
                else:
                    near = nearest(str(meant), targets())
                    remedy = f"Did you mean {near}?" if near else f'Give a key, or "{IGNORE}".'
                    problems.append(f"{entry.place}, {shown(text)}: {shown(meant)} is not a key. {remedy}")
        return Headings(own)

    def read(self, text: str) -> Heading:
        """Return what the text means. The user may have named it with its unit or without."""
        known = heading(text)
        if not self.own:
            return known
        for name in (_own_name(text), _own_name(known.words)):
            if name in self.own:
                self.met.add(name)
                meaning = self.own[name].meaning
                return Heading(meaning.key, known.words, meaning.unit or known.unit, mapped=True)
        return known

    def count_keys(self, row: Sequence[object]) -> int:
        """Return how many different keys the row's cells name, which tells a row of headings from the others."""
        keys = {self.read(plain(cell)).key for cell in row[:_MOST_COUNTED] if isinstance(cell, str)}
        return len(keys - {None})

    def unmet(self) -> list[OwnHeading]:
        """Return the user's headings that no cell has had so far."""
        return [own for name, own in self.own.items() if name not in self.met]


def _own_name(text: str) -> str:
    return folded(unicodedata.normalize("NFKC", text))


def unused_headings(tables: Sequence[Headings]) -> list[str]:
    """Return a warning for each of the user's headings that is in none of the table files that were read."""
    if not tables:
        return []
    unused = tables[0].unmet()
    for table in tables[1:]:
        unused = [own for own in unused if own in table.unmet()]
    return [f"{own.place}: {shown(own.text)} heads no column." for own in unused]
