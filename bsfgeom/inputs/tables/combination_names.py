"""What the name of a load combination says about it. A file's own declaration always goes before this."""

from __future__ import annotations

import re

from bsfgeom.inputs.keys.key import plain
from bsfgeom.inputs.tables.headings import has_label, words_for

# ETABS and SAP2000 give these names to their own combinations for deflection.
_FOR_DEFLECTION = re.compile(r"u?d(stld|cmpd|slbs)[0-9]+", re.IGNORECASE)
_TERM = r"(1([.,]0+)?\*?)?(dead|live|s?dl?|ll?|gk?|qk?)"
_PLAIN_SUM = re.compile(rf"{_TERM}(\+{_TERM})+", re.IGNORECASE)


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", name.casefold()))


def is_ultimate(name: str) -> bool:
    """Say whether the name marks the ultimate limit state, or an equation of EN 1990 for it."""
    return "6.10" in name or any(word in words_for("ultimate") or word.startswith("uls") for word in _words(name))


def is_serviceability(name: str) -> bool:
    """Say whether the name leaves no doubt. "Service 2" does, and "Service loads leading" does not."""
    if is_ultimate(name):
        return False
    if _FOR_DEFLECTION.fullmatch(name):
        return True
    words = _words(name)
    if any(word in words_for("serviceability") or word.startswith("sls") for word in words):
        return True
    return may_be_serviceability(name) and words <= words_for("perhaps_serviceability") | words_for("neutral")


def may_be_serviceability(name: str) -> bool:
    """Say whether the name hints at the serviceability limit state, by a word or by an equation of EN 1990."""
    if is_ultimate(name):
        return False
    by_equation = re.search(r"6\.1[456]", name)
    by_word = _words(name) & words_for("perhaps_serviceability")
    return bool(by_equation or by_word)


def is_unfactored(combination: object) -> bool:
    """Say whether a table's row names a load that is no design load. A sum of factored cases is not judged."""
    name = plain(combination)
    if "*" in name or is_ultimate(name):
        return False
    if is_serviceability(name):
        return True
    if "leading" in _words(name):
        return False
    if has_label(name, "unfactored"):
        return True
    parts = name.split("_")  # the word may follow a prefix, as in LC1_Dead
    return len(parts) > 1 and has_label(parts[1], "unfactored")


def has_no_factor(name: str) -> bool:
    """Say whether the name adds dead and live load up as they are, like "D+L" or "1.0G + 1.0Q"."""
    return bool(_PLAIN_SUM.fullmatch("".join(name.split())))
