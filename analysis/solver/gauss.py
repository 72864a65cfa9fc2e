"""The points at which a stretch is sampled, where its flexibility is not constant."""

import numpy as np
from numpy.polynomial.legendre import leggauss

# A pointwise ξ is no polynomial, and neither is cracked concrete under an axial force. The fine
# rule integrates that ξ to 1e-9 for M up to 20 Mcr. Each point of such concrete costs much more, so
# it takes the coarse rule wherever its neutral axis moves slowly.
FINE, COARSE = 24, 12  # Gauss points
NODES, WEIGHTS = np.hstack([leggauss(FINE), leggauss(COARSE)])
NUDGE = 1e-7  # the step of the difference quotient for dξ/dr, so that a law need not give it
