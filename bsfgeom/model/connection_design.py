"""One designed connection: its two details and its calculation. Every output is made from it.

Axes of a BSF connection: the origin is the middle of the top edge of the beam's end face, x runs into
the span, y across and z up. Of a wall joint: the origin is the middle of the joint's foot, x runs along
the walls, y through them and z up.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import GREATEST_SPAN, Calculation, Check, Condition, Findings, Setting, Step, of_kind
from bsfgeom.model.detail import Article, Detail, Part, Stub
from bsfgeom.model.own_steel import OwnSteel
from bsfgeom.model.shares import Share, share_of
from bsfgeom.model.space import Vec
from bsfgeom.model.views import Sheet


class Note(NamedTuple):
    member: str  # on whose sheets it stands; "" for all
    text: str


@dataclass(frozen=True)
class Clash:
    a: str
    b: str
    distance: float  # surface to surface, negative for an overlap
    point: Vec


@dataclass(frozen=True, eq=False)
class ConnectionDesign:
    """A connection under its own forces. One that fails may lack any of its steel."""

    kind: str
    title: str  # the kind in words: "Beam to column"
    unit: str  # the BSF unit or the VS box
    calculation: Calculation
    details: tuple[Detail, Detail] = (Detail(), Detail())  # the beam's end and its support; or two walls' edges
    infill: Detail = Detail()  # what is put between the two on site: a wall joint's grout and its bar
    box: int = 0  # which of a node's boxes is this connection's
    clashes: tuple[Clash, ...] = ()
    sheets: tuple[Sheet, ...] = ()
    notes: tuple[Note, ...] = ()
    # For each of the two details and the infill, the figures that its sheets state and that its steel does not show,
    # such as the cover and the prestress. They are part of the type, so that no sheet is shared where they differ.
    specified: tuple[Mapping[str, str | float], ...] = ({}, {}, {})
    at_fault: tuple[str, ...] = ()  # the members in which a check fails
    own_steel: tuple[OwnSteel, ...] = ()  # the members' long bars that are listed under this connection

    @cached_property
    def share(self) -> Share:
        """What the outputs list under this connection. The properties below are its fields."""
        return share_of((*self.details, self.infill), self.box)

    @property
    def stubs(self) -> tuple[Stub, ...]:
        return self.share.stubs

    @property
    def parts(self) -> tuple[Part, ...]:
        return self.share.parts

    @property
    def articles(self) -> tuple[Article, ...]:
        return self.share.articles

    @property
    def bars(self) -> tuple[Bar, ...]:
        return self.share.bars

    @property
    def own_bars(self) -> tuple[Bar, ...]:
        return self.share.own_bars

    @property
    def drawn_parts(self) -> tuple[Part, ...]:
        return self.share.drawn_parts

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(self.calculation.failures)

    @cached_property
    def ok(self) -> bool:
        return not self.failures and not self.clashes

    @property
    def conditions(self) -> tuple[Condition, ...]:
        """Its forces, requirements and departures together. A failure has none."""
        return tuple(self.calculation.conditions) if self.ok else ()

    @property
    def member_forces(self) -> list[Condition]:
        return of_kind("force", self.conditions)

    @property
    def requirements(self) -> list[Condition]:
        return of_kind("requirement", self.conditions)

    @property
    def departures(self) -> list[Condition]:
        return of_kind("departure", self.conditions)

    @property
    def terms_count(self) -> int:
        """How many conditions a verdict counts. A force is a result of the design, and is not one of them."""
        return len(self.requirements) + len(self.departures)

    @cached_property
    def greatest_span(self) -> Step | None:
        """The uniform span up to which it passes, where it does not pass at every span."""
        spans = [step for step in self.calculation.values if step.symbol == GREATEST_SPAN and self.ok]
        return min(spans, key=lambda step: step.value, default=None)

    @cached_property
    def governing(self) -> Check:
        """The first check that fails, or else the most used check of strength."""
        strength = (check for check in self.calculation.checks if check.topic == "strength")
        return self.failures[0] if self.failures else max(strength, key=lambda check: check.utilisation)

    @cached_property
    def reason(self) -> str:
        """Why it fails and what would remedy it; empty where it passes."""
        reasons = dict.fromkeys(check.reason for check in self.failures)
        return " ".join([*reasons, self.calculation.remedy]).strip()

    @property
    def loads(self) -> list[Setting]:
        """Return the forces that the connection itself carries. Those of the keys `joint_...` pass it by."""
        return [s for s in self.calculation.settings if s.unit == "kN" and not s.key.startswith("joint_")]

    @property
    def loading(self) -> tuple[float, float]:
        """Greater for the more heavily loaded of two connections that are made alike."""
        spans = (float(setting.value) for setting in self.calculation.settings if setting.key == "span")
        return sum(float(setting.value) for setting in self.loads), next(spans, math.inf)

    @cached_property
    def bar_mass(self) -> float:
        return sum(bar.count * bar.shape.mass for bar in self.bars)

    def amended(self, more: Findings) -> ConnectionDesign:
        """Return the same steel, with further findings in its calculation."""
        return replace(self, calculation=self.calculation + more)

    def with_remedy(self, remedy: str) -> ConnectionDesign:
        return replace(self, calculation=replace(self.calculation, remedy=remedy))
