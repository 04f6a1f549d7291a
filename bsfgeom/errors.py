"""The one exception that users meet."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class InputError(ValueError):
    """Input, a file or a folder that cannot be used. Each problem names its place and its remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


@contextmanager
def told(path: Path, comfort: str = "") -> Iterator[None]:
    """Turn a failure to write at or under `path` into a message with its remedy."""
    try:
        yield
    except OSError as error:
        remedy = "Close any program that has it open, or choose a place where you may write."
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            remedy = "Free some disk space, or choose another disk."
        place = path if not error.filename or ".bsfgeom" in str(error.filename) else error.filename
        raise InputError(
            f"{place}: cannot be written ({error.strerror or error}). {remedy} {comfort}".strip()
        ) from None
