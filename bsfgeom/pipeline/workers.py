"""Run independent pieces of work on all cores."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from bsfgeom.errors import InputError

T = TypeVar("T")
Progress = Callable[[str, int, int], None]  # the stage, what is done of it, and its size
MOST_WORKERS = 8  # each may load the CAD kernel, at some 500 MB


_tasks: list[Callable[[], Any]] = []  # in a forked worker, which has them without their being sent


def _inherited(index: int) -> Any:
    return _tasks[index]()


def _start(tasks: Sequence[Callable[[], Any]]) -> None:
    import multiprocessing
    import signal
    import threading

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    _tasks[:] = tasks
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    gc.freeze()
    gc.set_threshold(200_000)


@dataclass(frozen=True)
class Workers:
    """One worker means this process alone. More need a main module that is safe to import."""

    count: int = 1
    progress: Progress | None = None

    @staticmethod
    def all_cores(progress: Progress | None = None) -> Workers:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return Workers(min(cores, MOST_WORKERS), progress)

    def tell(self, stage: str, done: int, size: int) -> None:
        if self.progress:
            self.progress(stage, done, size)

    def run(self, stage: str, tasks: Sequence[Callable[[], T]], *, least: int = 2) -> list[T]:
        """Tasks start in their order. Fewer than `least` are not worth starting processes for."""
        self.tell(stage, 0, len(tasks))
        if self.count == 1 or len(tasks) < least:
            results = []
            for task in tasks:
                results.append(task())
                self.tell(stage, len(results), len(tasks))
            return results

        import multiprocessing
        from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

        # Forking is quicker, but not safe once a library has started threads of its own.
        threaded = {"manifold3d", "typst", "OCP"} & sys.modules.keys()
        forks = sys.platform == "linux" and not threaded
        context = multiprocessing.get_context("fork" if forks else "spawn")
        pool = ProcessPoolExecutor(min(self.count, len(tasks)), context, _start, (tasks if forks else (),))
        try:
            futures = [pool.submit(partial(_inherited, i) if forks else task) for i, task in enumerate(tasks)]
            for done, future in enumerate(as_completed(futures), 1):
                future.result()
                self.tell(stage, done, len(tasks))
            return [future.result() for future in futures]
        except BrokenExecutor:
            raise InputError(
                "A worker process was stopped, perhaps for lack of memory. Try again with --workers 1."
            ) from None
        finally:
            pool.shutdown(cancel_futures=True)
