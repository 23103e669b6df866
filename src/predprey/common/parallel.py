"""Spreading independent pieces of work over all cores."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

import numba

Item = TypeVar("Item")
Result = TypeVar("Result")

_config: Any = numba.config
THREADS: int = _config.NUMBA_NUM_THREADS


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """Like `map`, on NUMBA_NUM_THREADS threads. `work` should spend its time in a kernel.

    Only a few results are held ahead of the reader, so memory stays flat.
    """
    pool = ThreadPoolExecutor(THREADS)  # a new one each time, since threads do not survive a fork
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > 4 * THREADS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
