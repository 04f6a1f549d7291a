"""What a table's headings and labels mean."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from bsfgeom.inputs.keys import nearest, squeezed
from bsfgeom.inputs.quantities import UNITS
from bsfgeom.inputs.specs import all_keys

ALL_UNITS = UNITS["mm"] | UNITS["kN"]
NO_UNIT = ("", "-", "pcs", "stk", "no", "nr", "#", "text")
_BRACKETED = re.compile(r"(.*?)\s*[(\[]\s*(.*?)\s*[)\]]\s*\*?", re.DOTALL)


@cache
def _known() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def _meanings() -> dict[str, str]:
    others = {squeezed(word): key for key, words in _known()["keys"].items() for word in words}
    return others | {squeezed(key): key for key in all_keys()}


@dataclass(frozen=True)
class Heading:
    key: str | None
    words: str
    unit: str

    @property
    def exact(self) -> bool:
        """It is the key itself, and not another word for it."""
        return squeezed(self.words) == squeezed(self.key)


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


def near_miss(words: str) -> str | None:
    """The key that a heading is a slip for. To ignore it would let a default stand in for the user's value."""
    letters = sorted(squeezed(words))
    swapped = (key for key in all_keys() if sorted(squeezed(key)) == letters)
    return nearest(words, all_keys(), 0.81) or next(swapped, None)


def label(text: str, kind: str) -> str | None:
    """Where the text starts with one of the `footers` or `subheadings`, what follows that word."""
    words = "|".join(re.escape(word).replace(r"\ ", " ?-?") for word in _known()["rows"][kind])
    match = re.fullmatch(rf"(?:{words})(?![^\W\d])[.:]?\s*(.*)", text.replace("Sub-", "Sub"), re.IGNORECASE | re.DOTALL)
    return match[1] if match else None
