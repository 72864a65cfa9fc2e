"""Random frames, larger than the one that the frame paper sweeps."""

import numpy as np

from analysis import Bars, Column, CompositeSection, Concrete, Frame, Girder, Slab
from analysis.procedure import under_full_load
from analysis.solver.laws import UNCRACKED
from models.prediction.frames import elastic_arrays


def random_frame(random: np.random.Generator) -> Frame:
    """3 to 6 bays and 4 to 10 storeys, loaded to a largest stress ratio of 1.5 to 3."""
    bays, storeys = random.integers(3, 7), random.integers(4, 11)
    slab, inertia = Slab(1000, random.uniform(45, 85)), random.uniform(3e8, 6e8)
    beam = CompositeSection(slab, Girder(305, 5132, 85.03e6), Bars(113, 15))
    column = Column(1.6 * inertia**0.5, inertia)
    sizes = random.uniform(4800, 7000, bays).tolist(), [random.uniform(2800, 3600)] * storeys
    udl = random.uniform(30, 45, bays)

    def loaded(factor: float) -> Frame:
        return Frame(*sizes, (factor * udl).tolist(), beam, column, Concrete(34_129, 3.04))

    elastic = elastic_arrays(under_full_load(loaded(1.0), UNCRACKED))
    return loaded(random.uniform(1.5, 3.0) / max(elastic.alpha_l.max(), elastic.alpha_r.max()))
