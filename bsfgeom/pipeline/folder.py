"""An output folder that changes as a whole or not at all.

A build writes into `.bsfgeom/new-N`. Only then are the earlier files moved to `.bsfgeom/old-N`, result.json
first, and the new ones moved in, result.json last. A journal lets the moves be undone: at once after an
error, or by the next build after a kill. While it stands, so does INCOMPLETE.txt.

N is a number that no folder there has, so a file that an older build could not delete is never restored.
"""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import json
import os
import re
import shutil
import stat
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from filelock import FileLock, Timeout

from bsfgeom.errors import InputError, told
from bsfgeom.pipeline.ledger import OUR_NAMES, Ledger

LEDGER, RESULT, MARKER = ".bsfgeom/ledger.json", "result.json", "INCOMPLETE.txt"
_MARKER_TEXT = "A build was stopped while it replaced these files. Do not use them: build again.\n"


def sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)


def _flush(path: Path) -> None:
    with path.open("rb+") as stream:
        os.fsync(stream.fileno())


def _remove(folder: Path) -> None:
    """As far as it can be. Windows does not delete a read-only file."""
    shutil.rmtree(folder, ignore_errors=True)
    for path in folder.rglob("*"):
        with contextlib.suppress(OSError):
            if path.is_file() and not path.is_symlink():
                path.chmod(stat.S_IREAD | stat.S_IWRITE)
    shutil.rmtree(folder, ignore_errors=True)


class Folder:
    def __init__(self, path: Path) -> None:
        self.path, self.home, self.suffix = path, path / ".bsfgeom", ""
        self.journal = self.home / "journal.json"
        self.ledger = Ledger()
        self._removed: Collection[str] = ()

    @property
    def new(self) -> Path:
        return self.home / f"new{self.suffix}"

    @property
    def old(self) -> Path:
        return self.home / f"old{self.suffix}"

    def _left_over(self) -> list[Path]:
        return [path for path in self.home.iterdir() if re.fullmatch(r"(new|old)(-[0-9]+)?", path.name)]

    @contextlib.contextmanager
    def opened(self) -> Iterator[Folder]:
        with told(self.path, "The earlier outputs are kept."):
            self.home.mkdir(parents=True, exist_ok=True)
            try:
                lock = FileLock(self.home / "lock").acquire(timeout=3)
            except Timeout:
                raise InputError(
                    f"{self.path}: another build is writing here. Wait for it, or use another folder."
                ) from None
            with lock:
                self._settle()
                self.ledger = Ledger.read(self.path / LEDGER)
                used = [int(path.name[4:] or 0) for path in self._left_over()]
                self.suffix = f"-{max(used, default=0) + 1}"
                self.new.mkdir()
                try:
                    yield self
                finally:
                    self._settle()

    def _undo(self) -> None:
        journal = json.loads(self.journal.read_text("utf-8"))
        if isinstance(journal, list):  # as release 1.0.0 wrote it, with one pair of folders for all builds
            journal = {"suffix": "", "names": journal}
        self.suffix = re.sub("[^-0-9]", "", journal["suffix"])
        for name in journal["names"]:
            if (OUR_NAMES.fullmatch(name) or name == LEDGER) and not (self.new / name).exists():
                _move(self.path / name, self.new / name)
        self.journal.write_text(json.dumps({"suffix": self.suffix, "names": []}))
        ours = Ledger.read(self.old / LEDGER if (self.old / LEDGER).exists() else self.path / LEDGER).files
        for name in sorted([*ours, LEDGER], key=RESULT.__eq__):
            if (self.old / name).exists() and not (self.path / name).exists():
                _move(self.old / name, self.path / name)
        self.journal.unlink()

    def _settle(self) -> None:
        """Undo an unfinished exchange, and clear up."""
        if self.journal.exists():
            self._undo()
        with contextlib.suppress(OSError, UnicodeError):
            if (self.path / MARKER).read_text() in (_MARKER_TEXT, ""):
                (self.path / MARKER).unlink()
        for folder in self._left_over():
            _remove(folder)
        for name in ("solids", "drawings"):
            if any(file.startswith(name) for file in self._removed):
                with contextlib.suppress(OSError):
                    (self.path / name).rmdir()

    def claim(self, names: Collection[str], inputs: Collection[Path]) -> None:
        """Refuse to take the place of a file that is not ours, or that this build reads."""
        read = {path.resolve() for path in inputs}
        problems = [
            f"{self.path / name}: this build reads it, and would replace it. Build into another folder."
            for name in sorted({*names, *self.ledger.files})
            if (self.path / name).resolve() in read
        ] or [
            f"{self.path / name}: bsfgeom did not write it, and will not replace it. Move it, or use another folder."
            for name in names
            if name not in self.ledger.files and os.path.lexists(self.path / name)
        ]
        if problems:
            raise InputError(*problems)

    def still_valid(self, sources: Mapping[str, str]) -> set[str]:
        """Of the files that rest on these `sources`, those that are there as we wrote them."""
        ledger = self.ledger
        same = (name for name, source in sources.items() if ledger.sources.get(name) == source and name in ledger.files)
        return {
            name for name in same if (self.path / name).is_file() and sha256(self.path / name) == ledger.files[name]
        }

    def publish(self, names: Collection[str], state: str, sources: Mapping[str, str]) -> list[str]:
        """Exchange our earlier files for the new ones, and give what the user should know of that.

        A file that is not written again stays if what it rests on is the same: its source, or else the whole `state`.
        """
        ledger, warnings = self.ledger, []
        present = {name: sha for name, sha in ledger.files.items() if (self.path / name).is_file()}
        valid = (n for n in present if (ledger.sources.get(n) == sources[n] if n in sources else state == ledger.state))
        kept = {name: present[name] for name in valid if name not in names}
        ledger.sources = {name: source for name, source in sources.items() if name in kept or name in names}
        going = [name for name in present if name not in kept]
        for name in going:
            if sha256(path := self.path / name) != present[name]:
                copies = (path.with_stem(f"{path.stem}.edited{f'-{n}' if n > 1 else ''}") for n in itertools.count(1))
                shutil.copy2(path, copy := next(copy for copy in copies if not os.path.lexists(copy)))
                warnings.append(f"{path} had been edited. That version is kept as {copy.name}.")
        ledger.state, ledger.files = (
            state,
            dict(sorted((kept | {name: sha256(self.new / name) for name in names}).items())),
        )
        (self.new / LEDGER).parent.mkdir()
        (self.new / LEDGER).write_text(ledger.text(), "utf-8")
        coming = sorted([*names, LEDGER], key=RESULT.__eq__)
        (self.new / "journal").write_text(json.dumps({"suffix": self.suffix, "names": coming[::-1]}), "utf-8")
        for name in (*coming, "journal"):
            _flush(self.new / name)
        _move(self.new / "journal", self.journal)
        (self.path / MARKER).write_text(_MARKER_TEXT)
        for name in sorted(going + [LEDGER] * (self.path / LEDGER).exists(), key=RESULT.__ne__):
            _move(self.path / name, self.old / name)
        for name in coming:
            _move(self.new / name, self.path / name)
        self.journal.unlink()
        self._removed = going
        return warnings
