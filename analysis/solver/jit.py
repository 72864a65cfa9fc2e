"""Runs the kernel functions, compiled by Numba or as the plain Python that they are.

Importing Numba and loading its cache takes longer than interpreting a small beam, so the
command line interprets small jobs. Both ways run the same source and give the same bits.
Kernels never allocate: their callers hand them all the memory that they need.
"""

import hashlib
import inspect
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_kernels: list[Callable[..., Any]] = []
_registered: set[Callable[..., Any]] = set()
_interpreting = ContextVar("interpreting", default=False)
_log = logging.getLogger("crackspan")


def kernel(function: Function) -> Function:
    """Mark a function as callable from compiled code. It stays a plain function."""
    _kernels.append(function)
    return function


@contextmanager
def interpreted(enabled: bool = True) -> Iterator[None]:
    """Run kernels without Numba inside the block."""
    token = _interpreting.set(enabled)
    try:
        yield
    finally:
        _interpreting.reset(token)


def run(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a kernel from ordinary Python."""
    if _interpreting.get():
        with np.errstate(all="ignore"):
            return function(*arguments)
    return _compiled(function)(*arguments)


@cache
def _compiled(function: FunctionType) -> Callable[..., Any]:
    import numba
    from numba.extending import register_jitable

    for helper in _kernels:
        if helper not in _registered:
            register_jitable(forceinline=True, **_OPTIONS)(helper)
            _registered.add(helper)
    _announce_compilation()

    # Numba's cache watches the file of the entry function alone. A digest of all the kernels'
    # files in the entry's name makes an edit to any of them compile afresh.
    entry = FunctionType(function.__code__, function.__globals__, function.__name__)
    entry.__qualname__ = f"{function.__name__}_{_source_digest()}"
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(entry)
    except RuntimeError:  # no folder can be written, so compile for this process only
        return numba.njit(nogil=True, **_OPTIONS)(entry)


def _source_digest() -> str:
    files = {Path(inspect.getfile(function)) for function in _kernels}
    files |= {Path(__file__), Path(__file__).with_name("records.py")}
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()[:12]


@cache
def _announce_compilation() -> None:
    from numba.core import event

    announced: list[bool] = []

    class Announcer(event.Listener):
        def on_start(self, started: Any) -> None:
            if not announced and started.data["dispatcher"].py_func in _registered:
                announced.append(True)
                _log.warning("Compiling the solver with Numba (up to 20 s; kept for later runs).")

        def on_end(self, ended: Any) -> None:
            """Numba's interface asks for this method."""

    event.register("numba:compile", Announcer())
