"""The lettering, and how much room it takes."""

from __future__ import annotations

import importlib.util
import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from PIL import ImageFont

FAMILY = "DejaVu Sans"
CAP_HEIGHT = 0.729  # of the font's size
NARROW = 0.85  # the width factor on drawings
_GREEK_AND_SIGNS = re.compile("[α-ωΔ‰∥⊥≤≥−–“”]")  # our own texts hold these, and need not have the font opened for them
_NOT_LATIN = re.compile("[^\0-\u024f]")


@cache
def folder() -> Path:
    """matplotlib ships the font. It is found without the cost of importing it."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"


@cache
def _font() -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(folder() / "DejaVuSans.ttf", 1000, layout_engine=ImageFont.Layout.BASIC)


@cache
def _covered() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(folder() / "DejaVuSans.ttf", lazy=True) as font:
        return frozenset(font.getBestCmap())


def lacks(letter: str) -> bool:
    return letter > "\u024f" and not _GREEK_AND_SIGNS.match(letter) and ord(letter) not in _covered()


def missing(text: str) -> str:
    """The letters of the text that our font lacks, each once."""
    return "" if text.isascii() else "".join(filter(lacks, sorted(set(_NOT_LATIN.findall(text)))))


@cache
def _advance(letter: str) -> float:
    return 1.05 if unicodedata.east_asian_width(letter) in "WF" or lacks(letter) else _font().getlength(letter) / 1000


@lru_cache(maxsize=8192)
def width(text: str, height: float) -> float:
    """`height` is that of a capital."""
    return sum(map(_advance, text)) * height / CAP_HEIGHT * NARROW


def wrapped(text: str, height: float, room: float) -> list[str]:
    """Broken at spaces, or inside a word that is too long for a line."""
    lines: list[str] = []
    while text and width(text, height) > room:
        used, fits = 0.0, 0
        while (used := used + width(text[fits], height)) <= room:
            fits += 1
        cut = text.rfind(" ", 1, fits + 1)
        lines.append(text[: cut if cut > 0 else max(fits, 1)])
        text = text[len(lines[-1]) + (cut > 0) :]
    return [*lines, text] if text else lines
