"""What detailing has made of one member so far."""

from __future__ import annotations

from dataclasses import dataclass, field

from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.detail import Article, Member, Part
from bsfgeom.model.views import Sheet


@dataclass
class Half:
    name: str
    checks: list[Check] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    values: list[Step] = field(default_factory=list)
    member: Member | None = None
    parts: list[Part] = field(default_factory=list)
    articles: list[Article] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    context: list[Bar] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    chosen: dict[str, str | float] = field(default_factory=dict)  # values taken for input keys
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    own_rules: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self.checks)

    def no_room(self, what: str, in_the_way: str) -> Half:
        cure = f"There is no room for {what} in the {self.name}. In the way: {in_the_way}."
        self.checks.append(
            Check.rule(f"room in the {self.name}", "the 3D model", "ours", "detailing", holds=False, cure=cure)
        )
        return self
