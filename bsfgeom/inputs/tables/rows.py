"""Tell a table's connections from its footers, subheadings and remarks."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.inputs.tables.headings import ALL_UNITS, heading, label


@dataclass(frozen=True)
class Row:
    index: int
    filled: Sequence[str]  # every cell that holds something
    values: Mapping[str, str]  # those of them that stand under a key
    banner: bool  # it is one cell, merged across columns
    set_apart: bool  # an empty row or a footer stands above it

    @property
    def footer_rest(self) -> str | None:
        """What follows a word such as Total. A beam may be called Max, and so may a combination among the rows."""
        if self.values.get("beam_end") in ("start", "end"):
            return None
        named = self.values.get("combination") == self.filled[0] and not self.set_apart
        return None if named else label(self.filled[0], "footers")


def _footer(row: Row, usual: int, last: bool) -> bool:
    """A connection may be called Sum, but then it stands among the others and has more to it than figures."""
    rest = row.footer_rest
    if rest is None:
        return False
    if rest and not (heading(rest).key or rest.strip("([]) ").lower() in ALL_UNITS):
        return len(row.values) < usual and row.filled[0][-len(rest) - 1] == " "
    return last or sum(bool(re.search("[a-zA-Z]", text)) for text in row.values.values()) <= 1


def _stem(text: str) -> str:
    return re.split(r"[\W\d_]", text.casefold())[0]


def left_out(rows: Sequence[Row]) -> dict[int, str]:
    """What each row that is no connection is, by its index."""
    whole = [row for row in rows if len(row.values) > 1 and row.footer_rest is None]
    stems, usual = (
        {_stem(row.values["id"]) for row in whole if "id" in row.values},
        min((len(r.values) for r in whole), default=0),
    )
    found: dict[int, str] = {}
    footer_above = False
    for row in rows:
        text = row.filled[0]
        if whole and _footer(row, usual, row.index > whole[-1].index):
            found[row.index], footer_above = "a footer", True
        elif not row.values:
            found[row.index] = "in no column that is read"
        elif len(row.filled) == 1:
            # A lone id that is like the others is a connection whose values are missing, or are all defaults.
            wordy = " " in text or text.endswith(":") or label(text, "subheadings") is not None
            unlike = bool(whole) and (_stem(text) not in stems or row.set_apart or footer_above)
            if row.banner or text.startswith("# ") or (wordy and unlike):
                found[row.index] = "a subheading or a remark"
    return found
