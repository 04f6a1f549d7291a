"""Colours that every picture and model shares."""

from __future__ import annotations

CONCRETE = "#c8c6c0"
CONTEXT_BAR = "#9aa3ab"

_BY_NUMBER = ("#8a6d3b", "#2f7fbf", "#3aa6a0", "#d1402f", "#e8931d", "#8e5bb5", "#6f9a3c")


def bar_colour(mark: str) -> str:
    """By the number in the mark, so that P3a and P3b look alike."""
    number = int("".join(filter(str.isdigit, mark)) or 0)
    return _BY_NUMBER[number % len(_BY_NUMBER)]
