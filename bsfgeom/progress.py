"""How a long job tells where it has got to."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]  # takes the stage, how much of it is done, and its size


def silent(stage: str, done: int, size: int) -> None:
    """Tell nobody."""
