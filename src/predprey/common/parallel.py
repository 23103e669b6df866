"""Spreading independent pieces of work over all cores."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from functools import cache
from threading import Event, local
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_asked = os.environ.get("NUMBA_NUM_THREADS", "").strip()
THREADS = max(int(_asked), 1) if _asked.isdecimal() else CORES
PIECE = 1_000_000  # model steps that a kernel takes in well under a second
_worker = local()


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(THREADS)


if hasattr(os, "register_at_fork"):  # threads do not survive a fork
    os.register_at_fork(after_in_child=_pool.cache_clear)


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """Like `map`, on NUMBA_NUM_THREADS threads. `work` should spend its time in a kernel, and not call this.

    Only a few results are held ahead of the reader, so memory stays flat.
    """
    if THREADS == 1 or sys.platform == "emscripten":  # Python in a browser has no threads
        yield from map(work, items)
        return
    pending: deque[Future[Result]] = deque()
    unwanted = Event()

    def attend(item: Item) -> Result:
        _worker.unwanted = unwanted
        return work(item)

    try:
        for item in items:
            pending.append(_pool().submit(attend, item))
            if len(pending) > 4 * THREADS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        unwanted.set()
        for future in pending:
            future.cancel()


def pieces(count: int, size: float) -> Iterator[slice]:
    """`range(count)` in slices of this `size`. No kernel can be interrupted, so after Ctrl-C work ends between them."""
    for start in range(0, count, step := max(int(size), 1)):
        if hasattr(_worker, "unwanted") and _worker.unwanted.is_set():
            raise CancelledError
        yield slice(start, min(start + step, count))
