"""Run independent pieces of work on several cores."""

from __future__ import annotations

import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self, TypeVar

from bsfgeom.errors import InputError
from bsfgeom.garbage import collect_rarely
from bsfgeom.progress import Progress, silent

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

T = TypeVar("T")
MOST_WORKERS = 8  # each may load the CAD kernel, at some 500 MB


def all_cores() -> int:
    """Return the number of workers to use where the user has not said."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_WORKERS)


class Workers:
    """Processes that start when they are first needed, and stop at the end of a `with` block.

    A count of 1 means this process alone. More are spawned, on every system alike, so they need a main module that is
    safe to import, and work that can be pickled.
    """

    def __init__(self, count: int = 1, tell: Progress = silent) -> None:
        self.count = count
        self.tell = tell
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def stop(self) -> None:
        """End the processes, which frees their memory. The next `run` starts new ones."""
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def run_here(self, stage: str, tasks: Sequence[Callable[[], T]]) -> list[T]:
        """Do the tasks in this process, and return their results."""
        self.tell(stage, 0, len(tasks))
        results = []
        for task in tasks:
            results.append(task())
            self.tell(stage, len(results), len(tasks))
        return results

    def run(
        self, stage: str, tasks: Sequence[Callable[[], T]], *, least: int = 2, meanwhile: Sequence[Callable[[], T]] = ()
    ) -> list[T]:
        """Start the tasks in their order, and return their results in it. Fewer than `least` are done here.

        This process does the tasks `meanwhile` as the workers do the others. Their results come last.
        """
        size = len(tasks) + len(meanwhile)
        if self.count == 1 or size < least or not tasks:
            return self.run_here(stage, [*tasks, *meanwhile])
        # These are slow to import, and a small job never comes here.
        from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
        from multiprocessing import get_context

        if self._pool is None:
            self._pool = ProcessPoolExecutor(self.count, get_context("spawn"), _prepare_worker)
        self.tell(stage, 0, size)
        own_results = []
        try:
            futures = []
            for task in tasks:
                # The pool would pickle it in a thread, while this process goes on working with the same values.
                pickled = pickle.dumps(task)
                with _interrupts_held():
                    futures.append(self._pool.submit(_run_pickled, pickled))
            for task in meanwhile:
                own_results.append(task())
                self.tell(stage, len(own_results), size)
            for done, future in enumerate(as_completed(futures), len(own_results) + 1):
                future.result()  # raises what the task raised, without waiting for the others
                self.tell(stage, done, size)
        except BrokenExecutor:
            raise InputError(
                "A worker process was stopped, perhaps for lack of memory. Try again with --workers 1. "
                'In a script, a call with several workers has to stand under `if __name__ == "__main__":`.'
            ) from None
        return [*(future.result() for future in futures), *own_results]


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Hold Ctrl+C back while workers start. They inherit that, and so print no traceback before they can ignore it."""
    if not hasattr(signal, "pthread_sigmask"):  # as on Windows
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _run_pickled(task: bytes) -> Any:
    return pickle.loads(task)()


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the main process, which then stops its workers
    threading.Thread(target=_end_with_parent, daemon=True).start()
    collect_rarely()


def _end_with_parent() -> None:
    """A main process that is killed cannot stop its workers, so they watch for that."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)
