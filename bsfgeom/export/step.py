"""STEP files that are the same from run to run."""

from __future__ import annotations

import datetime as dt
import importlib
import itertools
import re
from pathlib import Path

from bsfgeom.errors import InputError
from bsfgeom.export.groups import Group

_MISSING = (
    "The CAD kernel cannot start ({error}). On Debian or Ubuntu run 'apt-get install libgl1 libglib2.0-0 "
    "libxrender1'; on Fedora 'dnf install mesa-libGL'. Or leave step out with --only."
)


def load_kernel(module: str = "OCP") -> None:
    try:
        importlib.import_module(module)
    except ImportError as error:
        raise InputError(_MISSING.format(error=error)) from None


def write_step(whole: Group, path: Path, made: dt.datetime) -> None:
    load_kernel()
    from bsfgeom.export.xcaf import export

    export(whole, path)
    text = path.read_text("ascii") if path.exists() else ""
    if not text.rstrip().endswith("END-ISO-10303-21;"):
        raise OSError(None, "the STEP file could not be written whole; the disk may be full", str(path))
    path.write_bytes(_repeatable(text, made).encode("ascii"))


def _repeatable(text: str, made: dt.datetime) -> str:
    """OpenCascade writes the clock, and counters that run on from file to file."""
    numbers = itertools.count(1)
    text = re.sub(r"\d{4}-\d\d-\d\dT[\d:]{8}", made.strftime("%Y-%m-%dT%H:%M:%S"), text, count=1)
    *noisy, rest = re.split(r"E-(?:1[2-9]|[2-9]\d)\b", text)  # rounding noise, which differs from run to run
    text = "".join(f"{before.rstrip('-.0123456789')}0." for before in noisy) + rest
    text = _sorted_colours(re.sub(r"\n +", "", text))
    return re.sub(r"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\(')\d+", lambda found: f"{found[1]}{next(numbers)}", text)


def _sorted_colours(text: str) -> str:
    """The colours come last, in the order of addresses in memory. Number them again, by their solids."""
    root = "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION"
    start, end = text.rindex("\n", 0, text.index(root)) + 1, text.rindex("ENDSEC;")
    entities = dict(re.findall(r"^(#\d+) = (.*)$", text[start:end], re.MULTILINE))
    first, numbers = int(next(iter(entities))[1:]), dict[str, str]()

    def visit(old: str) -> None:
        if old in entities and old not in numbers:
            numbers[old] = f"#{first + len(numbers)}"
            for inner in re.findall(r"#\d+", entities[old]):
                visit(inner)

    roots = [old for old, entity in entities.items() if entity.startswith(root)]
    for old in [*sorted(roots, key=lambda old: int(re.findall(r"#(\d+)", entities[old])[-1])), *entities]:
        visit(old)
    lines = (
        f"{new} = " + re.sub(r"#\d+", lambda m: numbers.get(m[0], m[0]), entities[old]) for old, new in numbers.items()
    )
    return text[:start] + "\n".join(lines) + "\n" + text[end:]
