"""The one exception that users meet."""

from __future__ import annotations


class InputError(ValueError):
    """Input, a file or a folder that cannot be used. Each problem names its place and its cure."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
