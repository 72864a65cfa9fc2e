"""The frame networks against the procedure, on frames larger than the one they learnt from."""

import numpy as np

from analysis import Column, CompositeSection, Concrete, Frame, Girder, Slab, analyse
from analysis.arrays import Array
from analysis.sections.reinforced import Bars
from models.prediction.frames import elastic_arrays, predict_frame
from models.prediction.network_set import NetworkSet


def _random_frame(random: np.random.Generator) -> Frame:
    """3 to 6 bays and 4 to 10 storeys, loaded to a largest stress ratio of 1.5 to 3."""
    bays, storeys = random.integers(3, 7), random.integers(4, 11)
    slab, inertia = Slab(1000, random.uniform(45, 85)), random.uniform(3e8, 6e8)
    beam = CompositeSection(slab, Girder(305, 5132, 85.03e6), Bars(113, 15))
    column = Column(1.6 * inertia**0.5, inertia)
    sizes = random.uniform(4800, 7000, bays).tolist(), [random.uniform(2800, 3600)] * storeys
    udl = random.uniform(30, 45, bays)

    def loaded(factor: float) -> Frame:
        return Frame(*sizes, (factor * udl).tolist(), beam, column, Concrete(34_129, 3.04))

    elastic = elastic_arrays(analyse(loaded(1.0)).uncracked)
    return loaded(random.uniform(1.5, 3.0) / max(elastic.alpha_l.max(), elastic.alpha_r.max()))


def try_on_larger_frames(networks: NetworkSet, count: int, seed: int) -> dict[str, Array]:
    """The sizes of the errors, in % of the frame's largest end moment or deflection."""
    random = np.random.default_rng(seed)
    quantities = {
        "moments": ("top_moment_left", "top_moment_right"),
        "deflections": ("midspan_deflection",),
    }
    errors: dict[str, list[Array]] = {quantity: [] for quantity in quantities}
    for _ in range(count):
        frame = _random_frame(random)
        results = analyse(frame).beams, predict_frame(frame, networks).beams
        for quantity, names in quantities.items():
            exact, found = (
                np.array([getattr(beam, name) for beam in beams for name in names])
                for beams in results
            )
            errors[quantity].append(100 * np.abs(found - exact) / np.abs(exact).max())
    return {quantity: np.concatenate(parts) for quantity, parts in errors.items()}
