"""The record of one use of a network, from which a reader can repeat it by hand."""

import math
from dataclasses import dataclass

from analysis.arrays import Array
from models.network import Network


@dataclass(frozen=True)
class NetworkUse:
    """A place is a support or a span, or a bay, a floor and where on that beam. Each counts from 1.

    If `mirrored`, the inputs are those of the structure's mirror image, and the place is still
    that in the structure itself. `output` is the network's own, such as Mel/Min.
    """

    network: str
    place: dict[str, int | str]
    mirrored: bool
    inputs: dict[str, float | None]
    output: float | None


def network_uses(
    role: str, network: Network, rows: Array, places: list[dict[str, int | str]], mirrored: bool
) -> list[NetworkUse]:
    """One for each row of inputs. None stands for a value that does not exist."""

    def plain(values: Array) -> list[float | None]:
        return [value if math.isfinite(value) else None for value in values.tolist()]

    return [
        NetworkUse(role, place, mirrored, dict(zip(network.inputs, plain(row), strict=True)), value)
        for place, row, value in zip(places, rows, plain(network.compute(rows)), strict=True)
    ]
