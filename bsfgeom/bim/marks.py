"""Short marks for a model's members, which are the same in the next scan."""

from __future__ import annotations

import hashlib
import re
from collections import Counter
from collections.abc import Sequence

from bsfgeom.bim.source import Entity

LONGEST = 12
_PLAIN = re.compile(rf"[A-Za-z0-9][A-Za-z0-9._/-]{{0,{LONGEST - 1}}}")
_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # no I, L, O or U, which are misread


def _digest(element: Entity, size: int) -> str:
    return "".join(_LETTERS[byte % 32] for byte in hashlib.sha256(str(element.GlobalId).encode()).digest()[:size])


def marks(elements: Sequence[Entity], letter: str) -> dict[str, str]:
    """By GlobalId: a name or a tag that is short and that no other has, or else some letters of a digest."""

    def options(element: Entity) -> list[str]:
        words = [str(text or "").strip() for text in (element.Name, element.Tag)]
        plain = [letter * word[0].isdigit() + word for word in words if _PLAIN.fullmatch(word)]
        return list(dict.fromkeys([*plain, *(f"{letter}-{_digest(element, size)}" for size in (4, 6, 16))]))

    each = {str(element.GlobalId): options(element) for element in elements}
    used = Counter(mark for listed in each.values() for mark in {mark.casefold() for mark in listed})
    return {guid: next((m for m in listed if used[m.casefold()] == 1), listed[-1]) for guid, listed in each.items()}
