"""Send values between processes without what they have cached."""

from __future__ import annotations

from dataclasses import fields
from typing import Any


class Lean:
    """For a dataclass whose cached properties are large, and quick to work out again."""

    def __getstate__(self: Any) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}
