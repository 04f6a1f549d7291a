"""Short marks for a model's members, which are the same in the next scan."""

from __future__ import annotations

import hashlib
import re
from collections import Counter
from collections.abc import Sequence

from bsfgeom.bim.reading.members import Member

LONGEST = 12
DIGEST_SIZES = (4, 6, 16)
_PLAIN = re.compile(rf"[A-Za-z0-9][A-Za-z0-9._/-]{{0,{LONGEST - 1}}}")
_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # no I, L, O or U, which are misread


def marks(members: Sequence[Member], letter: str) -> dict[str, str]:
    """Return each member's mark, by its key.

    That is a name or a tag that is short and that no other has, or else `letter` and some letters of a digest.
    """
    options = {member.key: _options(member, letter) for member in members}
    uses = Counter[str]()
    for its_options in options.values():
        uses.update({mark.casefold() for mark in its_options})
    chosen = {}
    for key, its_options in options.items():
        unique = [mark for mark in its_options if uses[mark.casefold()] == 1]
        chosen[key] = unique[0] if unique else its_options[-1]
    return chosen


def _options(member: Member, letter: str) -> list[str]:
    """Return the marks that a member could have, the best first."""
    options = []
    for text in (member.element.Name, member.element.Tag):
        mark = str(text or "").strip()
        if not _PLAIN.fullmatch(mark):
            continue
        if mark[0].isdigit():
            mark = letter + mark
        if member.piece:
            mark += f".{member.piece}"
        options.append(mark)
    return options + [f"{letter}-{_digest(member, size)}" for size in DIGEST_SIZES]


def _digest(member: Member, size: int) -> str:
    digest = hashlib.sha256(member.key.encode()).digest()
    return "".join(_LETTERS[byte % len(_LETTERS)] for byte in digest[:size])
