"""Bytes and text of an input file, in whichever encoding it was saved."""

from __future__ import annotations

import codecs
from dataclasses import dataclass
from pathlib import Path

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import MOST_ROWS

MOST_BYTES = 20_000_000
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp850",
    "mac_roman",
    "cp932",
    "cp949",
    "gbk",
]


@dataclass(frozen=True)
class Limits:
    """How large a file of one kind may be, so that none fills the memory. These are the limits of a job's input."""

    size: int = MOST_BYTES
    unpacked: int = 200_000_000  # bytes in a workbook
    rows: int = MOST_ROWS
    lines: int = 2 * MOST_ROWS  # of one sheet, with its titles and empty rows
    cells: int = 5_000_000  # of one sheet
    remedy: str = "Split the job."

    def too_many_rows(self, place: str) -> InputError:
        return InputError(f"{place}: more than the limit of {self.rows:,} rows. {self.remedy}")


JOB_LIMITS = Limits()


@dataclass(frozen=True)
class File:
    """An input that is already in memory. Its name is for messages, and its ending says what it is."""

    name: str
    data: bytes
    encoding: str | None = None
    limits: Limits = JOB_LIMITS

    def __post_init__(self) -> None:
        if len(self.data) > self.limits.size:
            limit = f"{self.limits.size // 10**6} MB"
            raise InputError(f"{self.name}: the file is larger than the limit of {limit}. {self.limits.remedy}")

    @staticmethod
    def at(path: Path, encoding: str | None = None, limits: Limits = JOB_LIMITS) -> File:
        try:
            with path.open("rb") as stream:
                return File(str(path), stream.read(limits.size + 1), encoding, limits)
        except FileNotFoundError:
            raise InputError(
                f"{path}: there is no such file. Check the name, or start one with 'bsfgeom init'."
            ) from None
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}). Give a file that you may read.") from None

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    def text(self, warnings: list[str]) -> str:
        encoding = self.encoding or self._marked() or self._guessed(warnings)
        try:
            text = self.data.decode(encoding)
        except LookupError:
            raise InputError(
                f"{self.name}: '{encoding}' is not an encoding. Use a name such as utf-8 or cp1252."
            ) from None
        except UnicodeError:
            raise InputError(f"{self.name}: the text is not valid {encoding}. Save the file as UTF-8.") from None
        if "\0" in text.rstrip("\0"):
            raise InputError(
                f"{self.name}: this is not a text file. Save it as UTF-8 text, or give it its right ending."
            )
        return text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")

    def _marked(self) -> str | None:
        for bom, encoding in _BOMS:
            if self.data.startswith(bom):
                return encoding
        start = self.data[:400]
        if start.count(0) > len(start) / 4:
            return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        try:
            self.data.decode("utf-8")
        except UnicodeDecodeError as error:
            letters = self.data.decode("utf-8", "replace")
            if sum(c > "\x7f" for c in letters) <= 2 * letters.count("\ufffd"):
                return None
            line = self.data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{self.name}, line {line}: a stray byte in text that is otherwise UTF-8. Type the line again."
            ) from None
        return "utf-8"

    def _guessed(self, warnings: list[str]) -> str:
        """Western European unless another code page reads clearly better: short files give little to go on."""
        from charset_normalizer import from_bytes

        lines = [line for line in self.data.splitlines() if not line.isascii()]
        matches = from_bytes(b"\n".join(lines[:500]), cp_isolation=_CODE_PAGES, threshold=1.0, enable_fallback=False)
        chaos = {name: match.chaos for match in matches for name in match.could_be_from_charset}
        best = min(
            chaos, key=lambda name: (chaos[name] + 0.15 * (name != "cp1252"), _CODE_PAGES.index(name)), default="cp1252"
        )
        sample = lines[0].decode(best, "replace")[:60]
        warnings.append(
            f"{self.name}: not UTF-8, so it was read in the code page {best}: {sample!r}. If those letters are "
            "wrong, save it as UTF-8 or give --encoding."
        )
        return best
