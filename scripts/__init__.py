"""The command line, the parallel sweeps, and the reproduction of the papers.

`generate` loads on first use, so that the command line starts fast.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from scripts.sweeps.sweep import generate

__all__ = ["generate"]


def __getattr__(name: str) -> Any:
    if name != "generate":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from scripts.sweeps.sweep import generate

    return generate
