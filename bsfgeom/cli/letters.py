"""Readable stand-ins for letters that a console's encoding lacks."""

from __future__ import annotations

import codecs
import sys
import unicodedata

STAND_IN = "bsfgeom-stand-in"
_SIGNS = {"×": "x", "±": "+/-", "°": " deg", "‰": " per mille", "≤": "<=", "≥": ">=", "−": "-", "–": "-", "—": "-"}
_SIGNS |= {"Ø": "O", "ø": "o", "Æ": "AE", "æ": "ae", "ß": "ss", "Ł": "L", "ł": "l", "“": '"', "”": '"', "’": "'"}


def _plain(letter: str, after: str) -> str:
    if letter == "Ø" and after.isdigit():
        return "d"  # a diameter: 3d25
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower()
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SIGNS.get(letter) or bare or f"<U+{ord(letter):04X}>"


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object
    return "".join(_plain(text[i], text[i + 1 : i + 2]) for i in range(error.start, error.end)), error.end


codecs.register_error(STAND_IN, _stand_in)


def printable(text: str) -> str:
    """As standard output will show it, so that a table can be measured."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, STAND_IN).decode(encoding)
