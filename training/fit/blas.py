"""Holds BLAS to one thread, which gives the same bits on any number of cores."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)
_lock = threading.Lock()
_holders: list[Any] = []  # the one limit, once for each fit that is running


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The limit is the whole process's, so of fits in several threads the last one lifts it."""
    with _lock:
        _holders.append(_holders[0] if _holders else _controller().limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _lock:
            limit = _holders.pop()
            if not _holders:
                limit.restore_original_limits()
