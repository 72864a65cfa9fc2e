"""The element and its iteration, as kernels. They know flexibilities, and no concrete or steel.

The papers (Patel, Chaudhary and Nagpal; Ramnavas et al.) divide a span into five zones: the cracked
lengths xA, xS and xB, and two uncracked zones between them. Here a span can have any loads and
sections, so it is divided three times. A *piece* has one section and one cubic of M. A *run* is a
part of a piece on which M only rises or only falls. A *stretch* is the cracked part of a run. Under
one uniform load, a span is one piece with two runs, xA and xB are one stretch each, and xS is two.

in the papers                           here
--------------------------------------  ------------------------------------------------------------
the crack lengths xA, xS and xB         `zones.find_zones`: the stretches that share a `zone`
the two uncracked zones                 `element.prepare`, which takes the whole span as uncracked
average interpolation coefficients ξ    `element.zone_ratio` gives M/Mcr, and `laws.coefficient` ξ
the revised flexibility matrix          `element.soften` adds each stretch to `tangent`
the displacement analysis               `cycle.find_correction`
the revised forces and displacements    `cycle.advance`
the error in the displacements          `cycle.update_residuals`, into `residual`
the out-of-balance forces               `cycle.assemble`: the stiffness times that error
the cycle, and its tolerance            `cycle.iterate`, which `rows.over_rows` calls

docs/theory.md has the equations, under "The iteration".
"""
