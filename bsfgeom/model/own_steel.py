"""The members' own long bars and strands, as a design took them. They are never scheduled or ordered."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from bsfgeom.model.bars import Bar

Role = Literal["main", "top", "strand", "column"]


@dataclass(frozen=True)
class OwnSteel:
    """Long bars of one role and one diameter in one member."""

    bar: Bar
    role: Role
    assumed: bool  # neither the user nor the model gave them
    in_host: bool = False  # the host model has them, so nothing draws them again
