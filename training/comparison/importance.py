"""How much each input matters to a network, from its weights alone.

Garson (1991) shares each hidden unit's weight in the output among its inputs. Olden and Jackson
(2002) sum the signed products of the weights along each path.
"""

import numpy as np

from analysis.arrays import Array
from models.network import Network


def _weights(network: Network, rows: Array) -> Array:
    """For one standard deviation of each input, so that a network's own scaling has no effect."""
    return network.hidden_weights * rows.std(axis=0) / network.input_scales


def garson(network: Network, rows: Array) -> Array:
    """Shares that sum to 1."""
    sizes = np.abs(_weights(network, rows))
    shares = np.abs(network.output_weights) @ (sizes / sizes.sum(axis=1, keepdims=True))
    return shares / shares.sum()


def olden(network: Network, rows: Array) -> Array:
    """Signed shares whose sizes sum to 1."""
    products = np.sign(network.output_scale) * network.output_weights @ _weights(network, rows)
    return products / np.abs(products).sum()
