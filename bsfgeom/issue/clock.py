"""The one clock that outputs are dated by."""

from __future__ import annotations

import datetime as dt
import os

from bsfgeom.errors import InputError


def now() -> dt.datetime:
    """Return the time of this build. SOURCE_DATE_EPOCH fixes it, so that two builds give the same bytes."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    if not epoch:
        return dt.datetime.now().astimezone().replace(microsecond=0)
    if not (epoch.isascii() and epoch.isdigit() and len(epoch) < 12):
        raise InputError(f"SOURCE_DATE_EPOCH: '{epoch}' is not a time. Give whole seconds since 1970, or unset it.")
    return dt.datetime.fromtimestamp(int(epoch), dt.UTC)
