"""Exchange the files of an output folder as a whole, or not at all.

A build writes into `.bsfgeom/new-N`. Only then are the earlier files moved to `.bsfgeom/old-N`, result.json
first, and the new ones moved in, result.json last. A journal lets the moves be undone: at once after an
error, or by the next build after a kill. While it stands, so does INCOMPLETE.txt.

N is a number that no folder there has, so a file that an older build could not delete is never restored.
"""

from __future__ import annotations

import contextlib
import json
import os
import re
import shutil
import stat
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from bsfgeom.issue.ledger import OUR_NAMES, Ledger

HOME = ".bsfgeom"
LEDGER = f"{HOME}/ledger.json"
JOURNAL = f"{HOME}/journal.json"
RESULT = "result.json"
MARKER = "INCOMPLETE.txt"
_MARKER_TEXT = "A build was stopped while it replaced these files. Do not use them: build again.\n"


@dataclass(frozen=True)
class Exchange:
    """One build's two working folders."""

    folder: Path  # the output folder
    suffix: str  # "-N"

    @staticmethod
    def begin(folder: Path) -> Exchange:
        """Make the folder that a build writes into."""
        used = [int(path.name.partition("-")[2] or 0) for path in _working_folders(folder)]
        exchange = Exchange(folder, f"-{max(used, default=0) + 1}")
        exchange.new.mkdir()
        return exchange

    @property
    def new(self) -> Path:
        return self.folder / HOME / f"new{self.suffix}"

    @property
    def old(self) -> Path:
        return self.folder / HOME / f"old{self.suffix}"

    def carry_out(self, going: Iterable[str], coming: Iterable[str]) -> None:
        """Move the `going` files out of the output folder, and the `coming` ones into it."""
        coming_in_order = _result_last(coming)
        journal = self.new / "journal"
        journal.write_text(json.dumps({"suffix": self.suffix, "names": coming_in_order[::-1]}), "utf-8")
        for path in (*(self.new / name for name in coming_in_order), journal):
            _flush(path)
        _move(journal, self.folder / JOURNAL)
        (self.folder / MARKER).write_text(_MARKER_TEXT)
        for name in sorted(going, key=lambda name: name != RESULT):
            _move(self.folder / name, self.old / name)
        for name in coming_in_order:
            _move(self.new / name, self.folder / name)
        (self.folder / JOURNAL).unlink()


def clear_up(folder: Path) -> None:
    """Undo an unfinished exchange, and remove what any exchange has left."""
    if (folder / JOURNAL).exists():
        _undo(folder)
    with contextlib.suppress(OSError, UnicodeError):
        if (folder / MARKER).read_text() in (_MARKER_TEXT, ""):
            (folder / MARKER).unlink()
    for working in _working_folders(folder):
        _remove(working)


def _undo(folder: Path) -> None:
    journal = json.loads((folder / JOURNAL).read_text("utf-8"))
    if isinstance(journal, list):  # as release 1.0.0 wrote it, with one pair of folders for all builds
        journal = {"suffix": "", "names": journal}
    exchange = Exchange(folder, re.sub("[^-0-9]", "", journal["suffix"]))
    for name in journal["names"]:
        is_ours = OUR_NAMES.fullmatch(name) or name == LEDGER
        if is_ours and not (exchange.new / name).exists():
            _move(folder / name, exchange.new / name)
    # The new files are out again. If this undoing is stopped too, the next must not take the old ones for them.
    (folder / JOURNAL).write_text(json.dumps({"suffix": exchange.suffix, "names": []}))

    old_ledger = exchange.old / LEDGER if (exchange.old / LEDGER).exists() else folder / LEDGER
    for name in _result_last([*Ledger.read(old_ledger).files, LEDGER]):
        if (exchange.old / name).exists() and not (folder / name).exists():
            _move(exchange.old / name, folder / name)
    (folder / JOURNAL).unlink()


def _result_last(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: name == RESULT)


def _working_folders(folder: Path) -> list[Path]:
    return [path for path in (folder / HOME).iterdir() if re.fullmatch(r"(new|old)(-[0-9]+)?", path.name)]


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)


def _flush(path: Path) -> None:
    with path.open("rb+") as stream:
        os.fsync(stream.fileno())


def _remove(folder: Path) -> None:
    """Remove a folder as far as it can be. Windows does not delete a file that is read-only."""
    shutil.rmtree(folder, ignore_errors=True)
    for path in folder.rglob("*"):
        with contextlib.suppress(OSError):
            if path.is_file() and not path.is_symlink():
                path.chmod(stat.S_IREAD | stat.S_IWRITE)
    shutil.rmtree(folder, ignore_errors=True)
