"""Studies, data sets, the estimator and its metrics.

The names load on first use, so that the workers of a sweep do not import scikit-learn.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from training.estimator import SigmoidRegressor
    from training.evaluation import evaluate
    from training.explanation import explain
    from training.fit.leakage import DataWarning
    from training.fitting import train

__all__ = ["DataWarning", "SigmoidRegressor", "evaluate", "explain", "train"]
_MODULES = {
    "DataWarning": "fit.leakage",
    "SigmoidRegressor": "estimator",
    "evaluate": "evaluation",
    "explain": "explanation",
    "train": "fitting",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"training.{_MODULES[name]}"), name)
