"""The moment and the shear along a beam, by what is known of its load. x runs from the end face."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple

import numpy as np

from bsfgeom.design.working import Along, length, work, work_along
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Step
from bsfgeom.model.shear_diagram import ShearDiagram
from bsfgeom.model.space import Array

BESIDE_A_STATION = 0.01  # mm. The shear may jump at a station, so it is looked at on both sides


class SectionForces(NamedTuple, Generic[Along]):
    """The moment `M_x` and the size of the shear `V_x`, at one place or at many."""

    moment: Along
    shear: Along


@dataclass(frozen=True)
class Bending(ABC):
    """The forces in a beam whose end carries `load`."""

    load: Step
    lever: Step  # from the point of support to the end face

    @abstractmethod
    def at(self, x: Along) -> SectionForces[Along]:
        """Return the forces at `x`, whose symbol is x_c."""

    @property
    def greatest_moment(self) -> Step | None:
        """`M_max`, where it is known."""
        return None

    @property
    def peak(self) -> float:
        """The x of the greatest moment. It is infinite where that is not known."""
        return math.inf

    @property
    def span(self) -> float | None:
        """From one point of support to the other, where that is known."""
        return None

    @property
    def middle(self) -> float:
        """The x half way between the points of support. It is infinite where the span is not known."""
        return self.span / 2 - self.lever.value if self.span else math.inf

    @property
    def tells_far_half(self) -> bool:
        """Whether the forces are known past the middle of the span too."""
        return False

    @property
    def jumps(self) -> list[float]:
        """The x on each side of every place where the shear may jump or turn."""
        return []

    def greatest_shear(self, until: float) -> Step:
        """Return the greatest shear from the support to x = `until`."""
        return self.load

    def _from_support(self, x: Along) -> Along:
        lever = self.lever
        return work_along(x, "s", "mm", f"{lever.symbol} + x_c", lever, note="from the point of support", x_c=x)


@dataclass(frozen=True)
class UnknownLoad(Bending):
    """Nothing is known of the span. No load on it can give more than a shear that stays as it is at the support."""

    def at(self, x: Along) -> SectionForces[Along]:
        moment = work_along(x, "M_x", "Nmm", "F_V * s", self.load, s=self._from_support(x))
        shear = work_along(x, "V_x", "N", "F_V", self.load, note="the load on the span is not known")
        return SectionForces(moment, shear)


@dataclass(frozen=True)
class Overhang(Bending):
    """A cantilever that carries the load at its tip."""

    overhang: float  # from the end face to its root

    @cached_property
    def _length(self) -> Step:
        return length("L_c", self.overhang, "end face to the cantilever's root")

    def at(self, x: Along) -> SectionForces[Along]:
        formula = f"F_V * ({self.lever.symbol} + min(x_c, L_c))"
        moment = work_along(x, "M_x", "Nmm", formula, self.load, self.lever, self._length, x_c=x)
        return SectionForces(moment, work_along(x, "V_x", "N", "F_V", self.load))

    @cached_property
    def greatest_moment(self) -> Step:
        return work("M_max", "Nmm", f"F_V * ({self.lever.symbol} + L_c)", self.load, self.lever, self._length)

    @property
    def peak(self) -> float:
        return self.overhang


@dataclass(frozen=True)
class UniformLoad(Bending):
    """A uniform load. Where the other end carries more, the load grows evenly towards that end."""

    loaded_span: float
    other_load: Step | None = None

    @cached_property
    def _span(self) -> Step:
        return length("L", self.loaded_span, "span, uniformly loaded")

    @cached_property
    def _near_share(self) -> Step | None:
        if not self.other_load:
            return None
        note = "what is left at this end of a load that grows evenly towards the other, which is our rule"
        return work("k_w", "", "max(2 - F_far / F_V, 0)", self.other_load, self.load, note=note)

    def at(self, x: Along) -> SectionForces[Along]:
        near = f"{self.lever.symbol} + x_c"
        # Where the other end is heavier, its own check answers for the far half.
        formula = f"min({near}, L / 2)" if self.other_load else f"min({near}, L - ({near}))"
        s = work_along(x, "s", "mm", formula, self.lever, self._span, note="from the nearer point of support", x_c=x)
        terms = [self.load, self._span]
        loaded = "s"
        if self._near_share:
            terms.append(self._near_share)
            loaded = "k_w * s"
        moment = work_along(x, "M_x", "Nmm", f"F_V * s * (1 - {loaded} / L)", *terms, s=s)
        shear = work_along(x, "V_x", "N", f"F_V * (1 - 2 * {loaded} / L)", *terms, s=s)
        return SectionForces(moment, shear)

    @cached_property
    def greatest_moment(self) -> Step:
        heavier = self.other_load or self.load
        return work("M_max", "Nmm", f"{heavier.symbol} * L / 4", heavier, self._span)

    @property
    def peak(self) -> float:
        return self.middle

    @property
    def span(self) -> float:
        return self.loaded_span

    @property
    def tells_far_half(self) -> bool:
        return not self.other_load


@dataclass(frozen=True)
class DiagramLoad(Bending):
    """The load that a shear diagram shows. It is scaled up where it starts below the load at the support."""

    diagram: ShearDiagram

    @cached_property
    def _scale(self) -> Step:
        reaction = Step("V_0", self.diagram.reaction * 1e3, "N", "the first shear of shear_diagram")
        return work("k_V", "", "max(F_V / V_0, 1)", self.load, reaction)

    def at(self, x: Along) -> SectionForces[Along]:
        s = self._from_support(x)
        stretch = self._stretch_at(s)
        moment = "k_V * (M_i + V_i * (s - s_i) - q_i * (s - s_i)**2 / 2)"
        shear = "k_V * abs(V_i - q_i * (s - s_i))"
        for_shear = {symbol: term for symbol, term in stretch.items() if symbol != "M_i"}
        return SectionForces(
            work_along(x, "M_x", "Nmm", moment, self._scale, note="", s=s, **stretch),
            work_along(x, "V_x", "N", shear, self._scale, note="", s=s, **for_shear),
        )

    @cached_property
    def _stretches(self) -> Array:
        """One row for each stretch of the diagram: its start, the moment and the shear there, and its line load."""
        rows = [(each.start.x, each.start_moment, each.start.shear, each.line_load) for each in self.diagram.stretches]
        return np.multiply(rows, (1.0, 1e3, 1e3, 1e3))

    def _stretch_at(self, s: Along) -> dict[str, Any]:
        """Return the figures of the stretch that each place lies in, by their symbols."""
        places = s.value if isinstance(s, Step) else s
        index = np.searchsorted(self._stretches[:, 0], places, side="right") - 1
        start, moment, shear, line_load = self._stretches[index].T
        if not isinstance(s, Step):
            return {"s_i": start, "M_i": moment, "V_i": shear, "q_i": line_load}
        return {
            "s_i": length("s_i", float(start), "the station of shear_diagram before this place"),
            "M_i": Step("M_i", float(moment), "Nmm", "the area of shear_diagram up to that station"),
            "V_i": Step("V_i", float(shear), "N", "the shear just past that station"),
            "q_i": Step("q_i", float(line_load), "N/mm", "the load from there to the next station"),
        }

    @cached_property
    def greatest_moment(self) -> Step:
        x, moment = self.diagram.peak
        area = Step("M_d", moment * 1e3, "Nmm", f"the area of shear_diagram up to {x:.0f} mm, where it is greatest")
        return work("M_max", "Nmm", "k_V * M_d", self._scale, area)

    @property
    def peak(self) -> float:
        return self.diagram.peak.x - self.lever.value

    @property
    def span(self) -> float:
        return self.diagram.span

    @property
    def tells_far_half(self) -> bool:
        return True

    @property
    def jumps(self) -> list[float]:
        stations = [station.x - self.lever.value for station in self.diagram.stations]
        return [x + side * BESIDE_A_STATION for x in stations for side in (-1, 1)]

    def greatest_shear(self, until: float) -> Step:
        places = np.array([x for x in (*self.jumps, until) if 0 <= x <= until])
        greatest = float(self.at(places).shear.max())
        if greatest <= self.load.value:
            return self.load
        return Step("V_max", greatest, "N", f"the greatest shear of shear_diagram, up to {until:.0f} mm")


def bending_of(spec: BsfSpec, load: Step, lever: Step) -> Bending:
    """Return the forces along a supported beam. A diagram outranks a span."""
    if spec.shear_diagram:
        return DiagramLoad(load, lever, spec.shear_diagram)
    if not spec.span:
        return UnknownLoad(load, lever)
    if spec.other_load > spec.load:
        return UniformLoad(load, lever, spec.span, Step("F_far", spec.other_load * 1e3, "N", "at the beam's other end"))
    return UniformLoad(load, lever, spec.span)
