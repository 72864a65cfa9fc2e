"""The two studies of `studies.py`, and their rows by a loop over `analyse`.

The loop uses only names that release 0.2.0 has, since that release runs it too.
"""

import sys
import time
import warnings

import numpy as np

from analysis import (
    Bars,
    Beam,
    Column,
    CompositeSection,
    Concrete,
    Frame,
    Girder,
    LongTerm,
    PointLoad,
    Section,
    Slab,
    Span,
    analyse,
)

BEAM = """
recipe = "structure"
[grid]
L = { min = 5, max = 8 }
a = { min = 0.2, max = 0.8 }
flange = { min = 600, max = 1400 }
live = { min = 5, max = 15 }
humidity = { min = 45, max = 85 }

[quantities]
final = "long_term.spans[1].midspan_deflection"
crack = "checks.crack_width.value"

[structure]
kind = "beam"
concrete = { fc = 30, code = "Eurocode 2" }
long_term = { humidity = "=humidity" }

[[structure.spans]]
length = "=L"
udl = 18
live = "=live"
section = "s"
loads = [{ type = "point", at = "=a * L", force = 30 }]

[[structure.spans]]
length = 6
udl = 18
live = "=live"
section = "s"

[structure.sections.s]
width = 300
depth = 550
flange_width = "=flange"
flange_depth = 120
top = { count = 5, diameter = 20, effective_cover = 50 }
bottom = { count = 4, diameter = 20, effective_cover = 50 }
"""
FRAME = """
recipe = "structure"
[grid]
L = { min = 5, max = 8 }
slab = { min = 100, max = 160 }
live = { min = 5, max = 15 }
wind = { min = 5, max = 20 }

[quantities]
moment = "envelope.beams[1].moment_right.min"
drift = "sway[2]"

[structure]
kind = "frame"
concrete = { fc = 30, code = "Eurocode 2" }
bays = ["=L", 6, 6]
storeys = [4, 3.5]
udl = 22
live = "=live"
horizontal = ["=wind", "=wind"]
column = { area = 11800, inertia = 149e6 }

[structure.beam]
slab = { width = 1200, depth = "=slab" }
bars = { area = 1100, effective_cover = 30 }
girder = { depth = 360, area = 7270, inertia = 162.7e6 }
"""


def beam_row(L, a, flange, live, humidity):
    bars = {"top": Bars.of(5, 20, 50), "bottom": Bars.of(4, 20, 50)}
    section = Section(300, 550, flange_width=flange, flange_depth=120, **bars)
    first = Span(1000 * L, section, udl=18, live_udl=live, loads=PointLoad(1000 * a * L, 30e3))
    spans = [first, Span(6000, section, udl=18, live_udl=live)]
    concrete = Concrete.from_code(30, "Eurocode 2")
    result = analyse(Beam(spans, concrete, long_term=LongTerm(humidity=humidity)))
    crack = next(check for check in result.checks if check.name == "crack_width")
    return result.long_term.spans[0].midspan_deflection, crack.value


def frame_row(L, slab, live, wind):
    beam = CompositeSection(Slab(1200, slab), Girder(360, 7270, 162.7e6), Bars(1100, 30))
    parts = beam, Column(11800, 149e6), Concrete.from_code(30, "Eurocode 2")
    sizes = [1000 * L, 6000, 6000], [4000, 3500]
    result = analyse(Frame(*sizes, 22, *parts, live_udl=live, horizontal=1000 * wind))
    return result.envelope.beams[0].moment_right.min / 1e6, result.sway[1]


STUDIES = {"beam": (BEAM, beam_row), "frame": (FRAME, frame_row)}


def loop_seconds(name, inputs):
    """For each row of the inputs."""
    start = time.perf_counter()
    for row in inputs.tolist():
        STUDIES[name][1](*row)
    return (time.perf_counter() - start) / len(inputs)


if __name__ == "__main__":  # each line names a study, and a file of its inputs
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        name, file = line.strip().split(";")
        print(loop_seconds(name, np.load(file)), flush=True)
