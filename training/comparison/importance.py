"""How much each input matters to a network, from its weights alone.

Garson (1991) shares each hidden unit's weight in the output among its inputs. Olden and Jackson
(2002) sum the signed products of the weights along each path.
"""

import numpy as np

from analysis.arrays import Array
from analysis.words import column_owners
from models.network import Network, in_logs


def _weights(network: Network, rows: Array, weights: Array) -> Array:
    """For one standard deviation of each input, so that a network's own scaling has no effect.

    An input of words has no sign. It counts with the standard deviation of its words' weights.
    """
    owners, found = column_owners(network.word_counts), []
    spread = in_logs(rows, network.is_logged).std(axis=0)
    for at, count in enumerate(network.word_counts):
        own = weights[..., owners == at]
        if count:
            found.append(own[..., rows[:, at].astype(int)].std(axis=-1))
        else:
            found.append(own[..., 0] * spread[at] / network.input_scales[at])
    return np.stack(found, axis=-1)


def _shares(values: Array) -> Array:
    total = np.abs(values).sum(axis=-1, keepdims=True)
    return values / np.where(total > 0, total, 1)


def garson(network: Network, rows: Array) -> Array:
    """Shares that sum to 1."""
    sizes = np.abs(_weights(network, rows, network.hidden_weights))
    return _shares(np.abs(network.output_weights) @ _shares(sizes))


def olden(network: Network, rows: Array) -> Array:
    """Signed shares whose sizes sum to 1."""
    outer = np.sign(network.output_scale) * network.output_weights
    products = outer @ _weights(network, rows, network.hidden_weights)
    of_words = _weights(network, rows, outer @ network.hidden_weights)
    return _shares(np.where(network.word_counts, of_words, products))
