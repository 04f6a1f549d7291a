"""Keep users' text as text, and tell many things in few words."""

from __future__ import annotations

import re
from collections.abc import Sequence


def inert(text: str) -> str:
    """For a CSV cell: a spreadsheet would take these starts for a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def some(names: Sequence[str], most: int = 12) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def natural_order(name: str) -> list[tuple[int, str]]:
    """Return a key by which B2 comes before B10: a shorter number sorts first, and words come after any number."""
    after_numbers = 99
    digits_and_words = re.findall(r"\d+|\D+", name)
    return [(len(part) if part.isdigit() else after_numbers, part) for part in digits_and_words]
