"""Tables and progress for people. Users' text is never read as markup."""

from __future__ import annotations

import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from bsfgeom.cli.letters import printable
from bsfgeom.progress import Progress

if TYPE_CHECKING:
    from rich.console import Console

PIPED_WIDTH = 160
QUIET_FOR = 2.0  # seconds: quicker work shows no progress


def _console(*, stderr: bool = False) -> Console:
    from rich.console import Console

    width = None if stderr or sys.stdout.isatty() else PIPED_WIDTH
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def say(words: str = "", style: str = "") -> None:
    if style and sys.stdout.isatty():
        _console().print(words, style=style, soft_wrap=True)
    else:
        print(words)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A heading that starts with > is of figures."""
    right = [heading.startswith(">") for heading in headings]
    lines = [[printable(cell) for cell in row] for row in ([heading.lstrip(">") for heading in headings], *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    say(f"\n{title}" if title else "", "bold")
    if sum(widths) + 3 * len(widths) > (shutil.get_terminal_size().columns if sys.stdout.isatty() else PIPED_WIDTH):
        return _folded(lines, right)
    for i, row in enumerate(lines):
        cells = (cell.rjust(n) if to else cell.ljust(n) for cell, n, to in zip(row, widths, right, strict=True))
        say("   ".join(cells).rstrip(), "bold red" if "FAILS" in row else "" if i else "bold")
        if not i:
            say("-" * (sum(widths) + 3 * len(widths) - 3))
    return None


def _folded(lines: Sequence[Sequence[str]], right: Sequence[bool]) -> None:
    from rich import box
    from rich.table import Table

    drawn = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading, to in zip(lines[0], right, strict=True):
        drawn.add_column(heading, justify="right" if to else "left", overflow="fold")
    for row in lines[1:]:
        drawn.add_row(*row, style="bold red" if "FAILS" in row else None)
    _console().print(drawn)


@contextmanager
def progress() -> Iterator[Progress]:
    """On standard error: a bar on a terminal, and otherwise a plain line now and then."""
    last, bar = time.monotonic(), None

    def tell(stage: str, done: int, size: int) -> None:
        nonlocal last, bar
        if not bar and time.monotonic() - last < QUIET_FOR:
            return
        last = time.monotonic()
        if not sys.stderr.isatty():
            print(f"{stage}: {done} of {size}", file=sys.stderr, flush=True)
            return
        if not bar:
            from rich.progress import Progress as Bar

            bar = Bar(console=_console(stderr=True), transient=True, auto_refresh=False)
            bar.start()
            bar.add_task(stage)
        bar.update(bar.task_ids[0], description=stage, completed=done, total=size, refresh=True)

    try:
        yield tell
    finally:
        if bar:
            bar.stop()
