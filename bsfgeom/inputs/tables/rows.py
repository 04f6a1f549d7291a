"""Tell a table's connections from its footers, subheadings and remarks."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.inputs.tables.headings import ALL_UNITS, after_label, bare_unit, has_label, heading


@dataclass(frozen=True)
class Row:
    """A row under the headings that has something in it."""

    index: int
    filled: Sequence[str]  # every cell that holds something
    values: Mapping[str, str]  # those of them that stand under a key
    banner: bool  # it is one cell, merged across columns
    set_apart: bool  # an empty row or a ruled line stands above it

    @property
    def after_footer_word(self) -> str | None:
        """What follows a word such as Total in the first cell, or None where there is no such word.

        A beam may be called Max, and so may a combination among the rows.
        """
        is_beam_end = self.values.get("beam_end") in ("start", "end")
        is_combination = self.values.get("combination") == self.filled[0] and not self.set_apart
        if is_beam_end or is_combination:
            return None
        return after_label(self.filled[0], "footers")


@dataclass(frozen=True)
class _Usual:
    """What the rows that are surely connections are like."""

    stems: frozenset[str]  # of their ids
    fewest_values: int
    last_index: int


def left_out(rows: Sequence[Row]) -> dict[int, str]:
    """Return what each row that is no connection is, in words, by its index."""
    usual = _usual(rows)
    others: dict[int, str] = {}
    below_a_footer = False
    for row in rows:
        if usual and _is_footer(row, usual):
            others[row.index] = "a footer"
            below_a_footer = True
        elif not row.values:
            others[row.index] = "in no column that is read"
        elif _is_subheading(row, usual, below_a_footer):
            others[row.index] = "a subheading or a remark"
    return others


def _usual(rows: Sequence[Row]) -> _Usual | None:
    sure = [row for row in rows if len(row.values) > 1 and row.after_footer_word is None]
    if not sure:
        return None
    return _Usual(
        stems=frozenset(_stem(row.values["id"]) for row in sure if "id" in row.values),
        fewest_values=min(len(row.values) for row in sure),
        last_index=sure[-1].index,
    )


def _stem(text: str) -> str:
    """Return the letters that the text starts with: "b" for B12-A."""
    return re.split(r"[\W\d_]", text.casefold())[0]


def _is_footer(row: Row, usual: _Usual) -> bool:
    """Say whether the row sums up others.

    A connection may be called Sum, but then it stands among the others and has more to it than figures.
    """
    rest = row.after_footer_word
    if rest is None:
        return False
    names_what_is_summed = heading(rest).key or bare_unit(rest) in ALL_UNITS  # "Total load", "Sum [kN]"
    if rest and not names_what_is_summed:
        # "Total level 2" is a footer if it has fewer values than a connection. "Max-1" is an id.
        before_rest = row.filled[0][-len(rest) - 1]
        return before_rest == " " and len(row.values) < usual.fewest_values
    with_letters = [text for text in row.values.values() if re.search("[a-zA-Z]", text)]
    return row.index > usual.last_index or len(with_letters) <= 1


def _is_subheading(row: Row, usual: _Usual | None, below_a_footer: bool) -> bool:
    """Say whether the row is one cell of prose.

    A lone id that is like the others is a connection whose values are missing, or are all defaults.
    """
    if len(row.filled) != 1:
        return False
    text = row.filled[0]
    if row.banner or text.startswith("# "):
        return True
    if usual is None:
        return False
    wordy = " " in text or text.endswith(":") or has_label(text, "subheadings")
    unlike_the_others = _stem(text) not in usual.stems or row.set_apart or below_a_footer
    return wordy and unlike_the_others
