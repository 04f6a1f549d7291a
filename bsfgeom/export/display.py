"""Figures for people, in metric or imperial units. The design itself is always metric."""

from __future__ import annotations

import re
from dataclasses import dataclass

from bsfgeom.model.calculation import KIP, Condition, Step, figure
from bsfgeom.model.job import JobCondition
from bsfgeom.model.text import some

_IMPERIAL = {
    "mm": ("in", 1 / 25.4),
    "mm2": ("in²", 1 / 645.16),
    "mm²": ("in²", 1 / 645.16),
    "mm2/mm": ("in²/ft", 304.8 / 645.16),
    "kN": ("kip", 1 / KIP),
    "kNm": ("kip-ft", 1 / KIP / 0.3048),
    "kN/m": ("kip/ft", 0.3048 / KIP),
    "MPa": ("ksi", 0.64516 / KIP),
    "kg": ("lb", 1 / 0.45359237),
    "m": ("ft", 1 / 0.3048),
}
_MOST_IDS = 30  # of the connections that a departure concerns
STAYS_EUROCODE = "Figures are shown in imperial units. The design is to Eurocode 2, in SI units, with metric bars."


@dataclass(frozen=True)
class Display:
    imperial: bool = False

    def unit(self, metric: str) -> str:
        name = _IMPERIAL[metric][0] if self.imperial and metric in _IMPERIAL else metric
        return name.replace("mm2", "mm²").replace("deg", "°")

    @property
    def lengths_in(self) -> str:
        return f"Dimensions in {'inches' if self.imperial else 'mm'}"

    def value(self, value: float, metric: str) -> float:
        return value * _IMPERIAL[metric][1] if self.imperial and metric in _IMPERIAL else value

    def quantity(self, value: float, metric: str) -> str:
        return f"{figure(self.value(value, metric))} {self.unit(metric)}".strip().replace(" °", "°")

    def step(self, step: Step) -> str:
        return self.quantity(*step.shown)

    def condition(self, condition: Condition) -> dict[str, str]:
        return {"name": condition.name, "value": self.step(condition.value), "text": self.sentence(condition.text)}

    def departure(self, departure: JobCondition) -> dict[str, str]:
        """Return a job's departure with its governing figure, and with the connections that it concerns."""
        where = departure.where
        if len(departure.connections) > 1:
            where += f". They are {some(departure.connections, _MOST_IDS)}"
        if len(departure.connections) > _MOST_IDS:
            where += ", listed in schedule.xlsx"
        return self.condition(departure.governing) | {"where": where}

    def places(self, metric_places: int) -> int:
        return 2 if self.imperial else metric_places

    def length(self, mm: float, places: int = 0) -> str:
        """Without its unit, and without trailing zeros."""
        text = f"{self.value(round(mm, 3), 'mm'):.{self.places(places)}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text

    def mass(self, kg: float) -> str:
        return f"{self.value(kg, 'kg'):.2f}"

    def sentence(self, text: str) -> str:
        """One of ours, never the user's. The metric figure stays, since rules are written in it."""
        if not self.imperial:
            return text
        pattern = r"(?<![\w.])([0-9]+(?:\.[0-9]+)?) (mm²|mm|kNm|kN/m|kN|MPa)(?![\w/])"
        return re.sub(pattern, lambda m: f"{self.quantity(float(m[1]), m[2])} ({m[0]})", text)
