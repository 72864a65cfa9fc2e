"""How much each input matters to a network, from its weights alone.

Garson (1991) shares each hidden unit's weight in the output among its inputs. Olden and Jackson
(2002) sum the signed products of the weights along each path.
"""

import numpy as np

from analysis.arrays import Array
from models.network import Network, in_logs


def _weights(network: Network, rows: Array) -> Array:
    """For one standard deviation of each input, so that a network's own scaling has no effect."""
    spread = in_logs(rows, network.is_logged).std(axis=0)
    return network.hidden_weights * spread / network.input_scales


def _shares(values: Array) -> Array:
    total = np.abs(values).sum(axis=-1, keepdims=True)
    return values / np.where(total > 0, total, 1)


def garson(network: Network, rows: Array) -> Array:
    """Shares that sum to 1."""
    sizes = np.abs(_weights(network, rows))
    return _shares(np.abs(network.output_weights) @ _shares(sizes))


def olden(network: Network, rows: Array) -> Array:
    """Signed shares whose sizes sum to 1."""
    products = np.sign(network.output_scale) * network.output_weights @ _weights(network, rows)
    return _shares(products)
