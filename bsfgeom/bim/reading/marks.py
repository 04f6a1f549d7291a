"""Short marks for a model's members, which are the same in the next scan."""

from __future__ import annotations

import hashlib
import re
from collections import Counter
from collections.abc import Sequence

from bsfgeom.bim.reading.members import Member

LONGEST = 12
_PLAIN = re.compile(rf"[A-Za-z0-9][A-Za-z0-9._/-]{{0,{LONGEST - 1}}}")
_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # no I, L, O or U, which are misread


def _digest(member: Member, size: int) -> str:
    return "".join(_LETTERS[byte % 32] for byte in hashlib.sha256(member.key.encode()).digest()[:size])


def marks(members: Sequence[Member], letter: str) -> dict[str, str]:
    """By key: a name or a tag that is short and that no other has, or else some letters of a digest."""

    def options(member: Member) -> list[str]:
        words = [str(text or "").strip() for text in (member.element.Name, member.element.Tag)]
        piece = f".{member.piece}" if member.piece else ""
        plain = [letter * word[0].isdigit() + word + piece for word in words if _PLAIN.fullmatch(word)]
        return list(dict.fromkeys([*plain, *(f"{letter}-{_digest(member, size)}" for size in (4, 6, 16))]))

    each = {member.key: options(member) for member in members}
    used = Counter(mark for listed in each.values() for mark in {mark.casefold() for mark in listed})
    return {key: next((m for m in listed if used[m.casefold()] == 1), listed[-1]) for key, listed in each.items()}
