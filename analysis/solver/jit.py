"""Runs the kernel functions, compiled by Numba or as the plain Python that they are.

A small structure is interpreted sooner than Numba loads, and much sooner than it compiles. So a
process interprets at first, and changes to compiled code once its work has grown. Both ways run the
same source and give the same bits.
Kernels never allocate: their callers hand them all the memory that they need.
"""

import hashlib
import logging
import math
import os
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numpy as np

from analysis.solver.interpreter import interpret

Function = TypeVar("Function", bound=Callable[..., Any])

# The seconds of interpreting after which a process loads the compiled code, which takes about as
# long; and those after which it compiles that code, which takes longer but is done only once.
BEFORE_LOADING, BEFORE_COMPILING = 1.0, 5.0

_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_IS_DISABLED = os.environ.get("NUMBA_DISABLE_JIT", "").strip() not in ("", "0")
_kernels: list[Callable[..., Any]] = []
_separate: dict[Callable[..., Any], tuple[np.dtype, ...]] = {}
_registered: set[Callable[..., Any]] = set()
_interpreting: ContextVar[bool | None] = ContextVar("interpreting", default=None)
# The seconds that each kernel has been interpreted for. It is infinite once it has run compiled.
_spent: defaultdict[Callable[..., Any], float] = defaultdict(float)
_log = logging.getLogger("crackspan")


def kernel(function: Function) -> Function:
    """Mark a function as callable from compiled code. It stays a plain function."""
    _kernels.append(function)
    return function


def separate_kernel(*records: np.dtype) -> Callable[[Function], Function]:
    """For a kernel that takes one or three arrays of such records, and is compiled once, by itself.

    Numba would optimise it again within each kernel above it. For the one that works out a user's
    law, that would make the whole compilation half as long again.
    """

    def mark(function: Function) -> Function:
        _separate[function] = records
        return kernel(function)

    return mark


@contextmanager
def interpreted(enabled: bool = True) -> Iterator[None]:
    """Inside the block, run all kernels without Numba; or with False, all of them compiled."""
    token = _interpreting.set(enabled)
    try:
        yield
    finally:
        _interpreting.reset(token)


def run(function: Callable[..., Any], *arguments: Any, seconds: float = math.inf) -> Any:
    """Call a kernel from ordinary Python. `seconds` is a guess at the time to interpret the call.

    Each kernel that is called so is compiled by itself.
    """
    if (is_interpreted := _IS_DISABLED or _interpreting.get()) is None:
        total = _spent[function] + seconds
        is_interpreted = total < BEFORE_LOADING or (
            total < BEFORE_COMPILING and not _is_stored(function)
        )
    if not is_interpreted:
        _spent[function] = math.inf
        return _run_compiled(function, arguments)
    start = time.perf_counter()
    found = interpret(function, *arguments)
    _spent[function] += time.perf_counter() - start
    return found


@cache
def _is_stored(function: FunctionType) -> bool:
    """Whether an earlier process has left its compiled code. Numba is slow to load and ask."""
    folder = _cache_folder(function) or _compiled(function).stats.cache_path
    return bool(_stored(folder, f"{_entry_name(function)}*.nbc"))


def _cache_folder(function: FunctionType) -> Any:
    """False if only Numba knows it."""
    beside = Path(function.__code__.co_filename).with_name("__pycache__")
    return os.environ.get("NUMBA_CACHE_DIR") or (os.access(beside, os.W_OK) and beside)


def _stored(folder: Any, ending: str) -> list[Path]:
    return [*Path(folder).rglob(f"*{ending}")] if folder else []


def _entry_name(function: FunctionType) -> str:
    """Numba's cache watches the file of the entry function alone.

    A digest of all the kernels in the entry's name makes an edit to any of them compile afresh.
    """
    return f"{function.__name__}_{_kernel_digest()}"


def _run_compiled(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    compiled = _compiled(function)
    try:
        return compiled(*arguments)
    except Exception as error:
        if compiled.signatures and not isinstance(error, OSError):
            raise
    # Kernels raise nothing, so the cache has failed, and nothing has run.
    if not compiled.signatures:  # one of its files may be cut, and `recompile` forgets them
        with suppress(OSError):
            compiled.recompile()
            return compiled(*arguments)
    # Code that could not be saved is still there for this process.
    return (compiled if compiled.signatures else _compiled(function, cached=False))(*arguments)


@cache
def _compiled(function: FunctionType, cached: bool = True) -> Any:
    import numba
    from numba.extending import register_jitable

    _registered.update(new := [helper for helper in _kernels if helper not in _registered])
    for helper in (helper for helper in new if helper not in _separate):
        register_jitable(forceinline=True, **_OPTIONS)(helper)
    _announce_compilation()
    for helper in _callees(function, set()) & _separate.keys():
        _link(helper)

    entry = FunctionType(function.__code__, function.__globals__, function.__name__)
    entry.__qualname__ = _entry_name(function)
    try:
        return numba.njit(cache=cached, nogil=True, **_OPTIONS)(entry)
    except RuntimeError:  # no folder can be written, so compile for this process only
        return numba.njit(nogil=True, **_OPTIONS)(entry)


def _callees(function: Any, found: set[Any]) -> set[Any]:
    for used in map(function.__globals__.get, function.__code__.co_names):
        if isinstance(used, FunctionType) and used in _registered and used not in found:
            found.add(used)
            _callees(used, found)
    return found


@cache  # which also keeps its code alive
def _link(function: Any) -> Any:
    """Compile a separate kernel, and let the others call it by a name, as they would call C."""
    from llvmlite.binding import add_symbol
    from numba import carray, cfunc, types
    from numba.extending import overload, register_jitable

    name, records = _entry_name(function), _separate[function]
    signature = types.void(*(types.voidptr, types.intp) * len(records))
    body = register_jitable(**_OPTIONS)(FunctionType(function.__code__, function.__globals__))
    used = {"__name__": __name__, "body": body, "carray": carray}
    used |= {f"kind{number}": kind for number, kind in enumerate(records)}
    called, caller = (_from_one, _to_one) if len(records) == 1 else (_from_three, _to_three)
    entry = FunctionType(called.__code__, used)
    entry.__qualname__ = name
    try:
        compiled = cfunc(signature, cache=True, error_model="numpy")(entry)
    except Exception:  # its cache cannot be written, or is damaged
        compiled = cfunc(signature, error_model="numpy")(entry)
        with suppress(OSError):
            for file in _stored(_cache_folder(entry), f"{name}*.nb[ic]"):
                file.unlink()
    add_symbol(name, compiled.address)
    call = FunctionType(caller.__code__, used | {"body": types.ExternalFunction(name, signature)})
    overload(function, jit_options=_OPTIONS, strict=False)(lambda *arrays: call)
    return compiled


# The two sides of such a call. `_link` gives them these names.
body = carray = kind0 = kind1 = kind2 = cast(Any, None)


def _to_one(a: Any) -> None:
    body(a.ctypes.data, len(a))


def _from_one(a: int, i: int) -> None:
    body(carray(a, i, kind0))


def _to_three(a: Any, b: Any, c: Any) -> None:
    body(a.ctypes.data, len(a), b.ctypes.data, len(b), c.ctypes.data, len(c))


def _from_three(a: int, i: int, b: int, j: int, c: int, k: int) -> None:
    body(carray(a, i, kind0), carray(b, j, kind1), carray(c, k, kind2))


def _kernel_digest() -> str:
    """Of the code and the constants as they were imported, whatever the files hold by now."""

    def described(thing: Any) -> Any:
        if isinstance(thing, CodeType):
            return thing.co_code, thing.co_names, [described(c) for c in thing.co_consts]
        if isinstance(thing, np.ndarray):
            return thing.tobytes()
        if isinstance(thing, ModuleType) or callable(thing):
            return thing.__name__, getattr(thing, "_fields", None)
        return thing

    parts: list[Any] = [_OPTIONS]
    for function in sorted(_kernels, key=lambda f: (f.__module__, f.__qualname__)):
        used = [function.__globals__.get(name) for name in function.__code__.co_names]
        used += [cell.cell_contents for cell in function.__closure__ or ()]
        parts.append([described(thing) for thing in (function.__code__, *used)])
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


@cache
def _announce_compilation() -> None:
    from numba.core import event

    announced: list[bool] = []

    class Announcer(event.Listener):
        def on_start(self, started: Any) -> None:
            if not announced and started.data["dispatcher"].py_func in _registered:
                announced.append(True)
                _log.warning("Compiling the solver with Numba (about 45 s; kept for later runs).")

        def on_end(self, ended: Any) -> None:
            """Numba's interface asks for this method."""

    event.register("numba:compile", Announcer())
