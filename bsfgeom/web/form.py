"""The form's fields and values, made from the same input model as files are read by."""

from __future__ import annotations

from bsfgeom.inputs import templates
from bsfgeom.inputs.keys.project import Project
from bsfgeom.inputs.keys.record import Record, keys_of, required
from bsfgeom.inputs.keys.specs import KIND, KINDS, Spec
from bsfgeom.inputs.tables.headings import targets


def _fields(record: type[Record]) -> list[dict[str, object]]:
    return [
        {
            "key": name,
            "label": key.help + (f", {key.measure}" if key.measure else ""),
            "group": key.group,
            "choices": key.choices,
            "default": templates.default_of(record, name),
            "required": required(record, name),
        }
        for name, key in keys_of(record).items()
    ]


def description() -> dict[str, object]:
    kinds = {
        kind: {"title": spec.title, "fields": _fields(spec), "example": templates.example(kind)}
        for kind, spec in KINDS.items()
    }
    return {"project": _fields(Project), "kinds": kinds, "kindLabel": KIND.help, "targets": targets()}


def typed(record: Record) -> dict[str, str]:
    """What was given, as it would be typed."""

    def text(value: object) -> str:
        if isinstance(value, tuple):
            return "/".join(map(text, value))
        return (
            str(value).lower()
            if isinstance(value, bool)
            else str(value).removesuffix(".0")
            if isinstance(value, float)
            else str(value)
        )

    values = {name: text(getattr(record, name)) for name in keys_of(type(record)) if name in record.given}
    return {"id": record.id, "kind": record.kind} | values if isinstance(record, Spec) else values
