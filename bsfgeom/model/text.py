"""Keep users' text as text."""

from __future__ import annotations


def inert(text: str) -> str:
    """For a CSV cell: a spreadsheet would take these starts for a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
