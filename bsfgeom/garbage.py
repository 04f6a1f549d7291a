"""The one setting that bsfgeom makes to Python's garbage collector.

Designing makes millions of small values and next to no cycles, so the collector's usual searches only take time. Only
our own processes are set: the command line and its workers. A user's script keeps the settings that it has.
"""

import atexit
import gc

NEW_OBJECTS_PER_SEARCH = 500_000


def collect_rarely() -> None:
    """Search for garbage rarely while this process runs, and not at all as it ends."""
    gc.set_threshold(NEW_OBJECTS_PER_SEARCH)
    atexit.register(gc.freeze)
