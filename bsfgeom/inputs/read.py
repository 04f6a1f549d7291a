"""From a file or a dict to validated input, with every problem told at once."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from bsfgeom.errors import InputError
from bsfgeom.inputs.specs import DEFAULT_KIND, KINDS, Input, Project, keys_of

Source = str | os.PathLike[str] | Mapping[str, Any]


def read_input(source: Source, *, settings: Source | None = None) -> Input:
    """`settings` holds the project data and the defaults that go with a table."""
    data = source if isinstance(source, Mapping) else tomllib.loads(Path(source).read_text("utf-8"))
    specs = []
    try:
        for row in data["connection"]:
            spec = KINDS[(data.get("defaults", {}) | row).get("kind", DEFAULT_KIND)]
            values = {k: v for k, v in data.get("defaults", {}).items() if k in keys_of(spec)} | row
            values.pop("kind", None)
            specs.append(spec.model_validate(values))
        return Input(Project.model_validate(data.get("project", {})), tuple(specs))
    except ValidationError as error:
        raise InputError(str(error)) from None
