"""The papers' six measures of fit, and R²."""

from typing import Any

import numpy as np

from analysis.arrays import Array

METRICS = ("mse", "r", "r2", "rmse", "mape", "aad", "cov")


def measure(
    target: Array, predicted: Array, offset: float = 0.0, scale: float = 1.0
) -> dict[str, Any]:
    """The metrics of (value − offset)/scale. One that would divide by zero is None.

    With e = predicted − target: MAPE = 100·mean|e/target| over the targets that are not zero,
    AAD = 100·Σ|e|/Σ|target|, COV = 100·RMSE/|mean target| and R² = 1 − MSE/var(target).
    """
    target, error = (target - offset) / scale, (predicted - target) / scale
    mse, counted = np.mean(error**2), target != 0

    def ratio(top: float, bottom: float) -> float | None:
        return float(top / bottom) if bottom else None

    varies = np.ptp(target) > 0 and np.ptp(predicted) > 0
    return {
        "rows": len(target),
        "mse": float(mse),
        "r": float(np.corrcoef(target, target + error)[0, 1]) if varies else None,
        "r2": float(1 - mse / target.var()) if np.ptp(target) > 0 else None,
        "rmse": float(np.sqrt(mse)),
        "mape": ratio(100 * np.abs(error[counted] / target[counted]).sum(), counted.sum()),
        "aad": ratio(100 * np.abs(error).sum(), np.abs(target).sum()),
        "cov": ratio(100 * np.sqrt(mse), abs(target.mean())),
    }


def rms(values: Any) -> float:
    return float(np.sqrt(np.mean(np.square(values))))
