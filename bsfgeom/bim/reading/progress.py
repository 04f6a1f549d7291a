"""How a long task on a model tells its caller how far it has come."""

from collections.abc import Callable

Tell = Callable[[str, int, int], None]  # the stage, what is done of it, and its size
