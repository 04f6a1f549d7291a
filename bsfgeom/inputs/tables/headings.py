"""What a table's headings and labels mean."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from bsfgeom.inputs.entries import Entry
from bsfgeom.inputs.keys.key import folded, nearest, squeezed
from bsfgeom.inputs.keys.quantities import UNITS, shown
from bsfgeom.inputs.keys.specs import JOINT_FORCES, all_keys

ALL_UNITS = UNITS["mm"] | UNITS["kN"] | UNITS["kNm"]
NO_UNIT = ("", "-", "pcs", "stk", "no", "nr", "#", "text")
# What a column can be besides a key: nothing, the end that follows a mark, or two sizes in one cell.
IGNORE, END = "ignore", "end"
# `loads` writes these two: what it says of one beam end, and of the whole file of forces.
NOTES = END_NOTE, FILE_NOTES = "analysis_note", "analysis_summary"
SECTIONS = {
    "beam_section": ("beam_width", "beam_height"),
    "column_section": ("column_width", "column_depth"),
    "support_section": ("support_width", "support_height"),
}
_BRACKETED = re.compile(r"(.*?)\s*[(\[]\s*(.*?)\s*[)\]]\s*\*?", re.DOTALL)


@cache
def _known() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def _meanings() -> dict[str, str]:
    others = {squeezed(word): key for key, words in _known()["keys"].items() for word in words}
    return others | {squeezed(key): key for key in (*all_keys(), END, *SECTIONS, *NOTES)}


@cache
def words_for(kind: str) -> frozenset[str]:
    """Return the words that mark a combination of this kind."""
    return frozenset(_known()["combinations"][kind])


def targets() -> list[str]:
    """All that a column can be read as."""
    return [IGNORE, "id", END, *SECTIONS, *(key for key in all_keys() if key != "id"), *NOTES]


def ambiguity(words: str) -> str:
    """The things that a heading could mean, where there are several."""
    listed = _known()["ambiguous"].items()
    return next((meanings for meanings, some in listed if squeezed(words) in map(squeezed, some)), "")


@dataclass(frozen=True)
class Heading:
    key: str | None
    words: str
    unit: str
    mapped: bool = False  # by the user

    @property
    def exact(self) -> bool:
        """It is the key itself, and not another word for it."""
        return squeezed(self.words) == squeezed(self.key) and self.key != END


@lru_cache(maxsize=1024)
def heading(text: str) -> Heading:
    text = unicodedata.normalize("NFKC", text[:200])
    splits = [(text, "")]
    if (match := _BRACKETED.fullmatch(text)) or (
        (match := re.fullmatch(r"(.+?)[\s_/,]+(?:in )?([A-Za-z]+)", text)) and match[2].lower() in ALL_UNITS
    ):
        splits.insert(0, (match[1], match[2].lower()))
    found = (Heading(key, words, unit) for words, unit in splits if (key := _meanings().get(squeezed(words))))
    return next(found, Heading(None, *splits[0]))


class Headings:
    """The known headings, and a user's own before them."""

    def __init__(self, entries: Iterable[Entry], problems: list[str]) -> None:
        self._own: dict[str, tuple[str, Heading]] = {}
        self._met: set[str] = set()
        for entry in entries:
            for text, meant in entry.values.items():
                found = Heading(IGNORE, "", "") if squeezed(meant) == IGNORE else heading(str(meant))
                if found.key:
                    self._own[self._name(text)] = f"{entry.place}: {shown(text)}", found
                else:
                    near = (
                        f"Did you mean {key}?"
                        if (key := nearest(str(meant), targets()))
                        else f'Give a key, or "{IGNORE}".'
                    )
                    problems.append(f"{entry.place}, {shown(text)}: {shown(meant)} is not a key. {near}")

    @staticmethod
    def _name(text: str) -> str:
        return folded(unicodedata.normalize("NFKC", text))

    def __call__(self, text: str) -> Heading:
        found = heading(text)
        name = next((n for n in map(self._name, (text, found.words)) if n in self._own), None) if self._own else None
        if name is None:
            return found
        self._met.add(name)
        meant = self._own[name][1]
        return Heading(meant.key, found.words, meant.unit or found.unit, mapped=True)

    @property
    def unmet(self) -> list[str]:
        return [f"{place} heads no column." for name, (place, _) in self._own.items() if name not in self._met]


def near_miss(words: str) -> str | None:
    """The key that a heading is a slip for. To ignore it would let a default stand in for the user's value."""
    letters = sorted(squeezed(words))
    swapped = (key for key in all_keys() if sorted(squeezed(key)) == letters)
    # Tables of release 1.1.0 may have headings that are near the joint's forces, such as "Joint section".
    return nearest(words, [key for key in all_keys() if key not in JOINT_FORCES], 0.81) or next(swapped, None)


def label(text: str, kind: str) -> str | None:
    """Where the text starts with a word of this kind, what follows that word."""
    words = "|".join(re.escape(word).replace(r"\ ", " ?-?") for word in _known()["rows"][kind])
    match = re.fullmatch(rf"(?:{words})(?![^\W\d])[.:]?\s*(.*)", text.replace("Sub-", "Sub"), re.IGNORECASE | re.DOTALL)
    return match[1] if match else None
