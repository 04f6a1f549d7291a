"""The commands `init` and `catalog`."""

from __future__ import annotations

import json
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from bsfgeom import catalog as data
from bsfgeom.cli.terminal import say, table
from bsfgeom.errors import InputError
from bsfgeom.inputs import templates
from bsfgeom.inputs.keys.key import nearest, squeezed
from bsfgeom.inputs.keys.specs import DEFAULT_KIND, KIND, KINDS
from bsfgeom.issue.single_files import refuse_existing, save


def init(options: Namespace) -> int:
    try:
        kind = KIND.read(options.kind or DEFAULT_KIND)
    except ValueError as error:
        raise InputError(f"KIND: {error}.") from None
    path = options.out or Path(f"{kind}.toml")
    suffix = path.suffix.lower()
    if suffix == ".toml":
        content = templates.toml_template(kind).encode("utf-8")
    elif suffix in (".csv", ".xlsx"):
        content = templates.table_template([kind] if options.kind else list(KINDS), suffix)
    else:
        raise InputError(f"{path}: its ending is not known. Use .toml, .xlsx or .csv.")
    if not options.force:
        refuse_existing(path)
    save(path, content)
    say(f"Wrote {path}. Edit it, and then run: bsfgeom build {path}")
    return 0


def _find(name: str, items: dict[str, data.Item]) -> list[data.Item]:
    typed = (squeezed(name), "bsf" + squeezed(name))
    for old, new in data.legacy().items():
        if squeezed(old) in typed:
            return [items[new]] if new else []
    if found := [item for item in items.values() if squeezed(item.name) in typed]:
        return found
    near = nearest(name, items)
    raise InputError(
        f"NAME: '{name}' is not in the catalogue. "
        + (f"Did you mean {near}?" if near else "'bsfgeom catalog' lists it all.")
    )


def _export(units: list[data.BsfUnit], options: Namespace) -> int:
    from bsfgeom.issue.library import export

    if not units:
        raise InputError(f"NAME: '{options.name}' has no library parts. Give one of {', '.join(data.units())}.")
    files = export(units, options.export, replace=options.force)
    if options.json:
        print(json.dumps({"files": [path.relative_to(options.export).as_posix() for path in files]}, indent=1))
    else:
        say(f"Written to {options.export}: {len(files)} files, for {', '.join(unit.name for unit in units)}.")
    return 0


def catalog(options: Namespace) -> int:
    items: dict[str, data.Item] = {**data.units(), **data.boxes(), **data.threads(), **data.bar_sizes()}
    shown = _find(options.name, items) if options.name else list(items.values())
    if options.export:
        return _export([item for item in shown if isinstance(item, data.BsfUnit)], options)
    legacy = {
        old: new
        for old, new in data.legacy().items()
        if not options.name or squeezed(old).removeprefix("bsf") == squeezed(options.name).removeprefix("bsf")
    }
    if options.json:
        listed = [{"name": item.name, "figures": [asdict(figure) for figure in item.figures]} for item in shown]
        print(json.dumps({"items": listed, "legacy": {old: new or None for old, new in legacy.items()}}, indent=1))
        return 0
    if options.name:
        for item in shown:
            rows = [
                (f.about, f"{f.value} {f.unit}".strip() if f.unit != "M" else f"M{f.value}", f.status, f.source)
                for f in item.figures
            ]
            table(item.name, ("Figure", ">Value", "Status", "Source"), rows)
    else:
        units = [
            (u.name, f"{u.capacity:g}", f"{u.least_width:g}×{u.least_height:g}", f"{u.knife_mass:g}", u.colour)
            for u in data.units().values()
        ]
        table("BSF units", ("Name", ">Capacity, kN", ">Smallest beam", ">Knife, kg", "Colour"), units)
        boxes = [(b.name, b.reference, str(b.loops), f"{b.length:g}", f"{b.mass:g}") for b in data.boxes().values()]
        table("PFEIFER VS boxes", ("Name", "Reference", ">Loops", ">Length", ">Mass, kg"), boxes)
    if legacy:
        table("Units from before 2014", ("Name", "Successor"), [(old, new or "none") for old, new in legacy.items()])
    if not options.name:
        say(
            f"\nRods: {', '.join(data.threads())}. 'bsfgeom catalog NAME' shows each figure with its source and status."
        )
    return 0
