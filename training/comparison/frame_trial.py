"""The frame networks against the procedure, on frames larger than the one they learnt from."""

import warnings

import numpy as np

from analysis import StructureWarning, analyse
from analysis.arrays import Array
from models.prediction.frames import predict_frame
from models.prediction.network_set import NetworkSet
from training.studies.real_frames import random_frame


def try_on_larger_frames(networks: NetworkSet, count: int, seed: int) -> dict[str, Array]:
    """The sizes of the errors, in % of the frame's largest end moment or deflection."""
    random = np.random.default_rng(seed)
    quantities = {
        "moments": ("top_moment_left", "top_moment_right"),
        "deflections": ("midspan_deflection",),
    }
    errors: dict[str, list[Array]] = {quantity: [] for quantity in quantities}
    for _ in range(count):
        frame = random_frame(random)
        # A slender frame's second-order effects are missing on both sides of this comparison.
        with warnings.catch_warnings(action="ignore", category=StructureWarning):
            results = analyse(frame).beams, predict_frame(frame, networks).beams
        for quantity, names in quantities.items():
            exact, found = (
                np.array([getattr(beam, name) for beam in beams for name in names])
                for beams in results
            )
            errors[quantity].append(100 * np.abs(found - exact) / np.abs(exact).max())
    return {quantity: np.concatenate(parts) for quantity, parts in errors.items()}
