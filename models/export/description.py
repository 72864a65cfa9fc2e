"""What every exported form says of a network's inputs."""

import math
from typing import NamedTuple

from models.network import Network


class Input(NamedTuple):
    name: str
    offset: float
    scale: float
    range: list[float] | None
    limits: list[float]  # the range, widened for rounding
    marker: float | None
    is_logged: bool

    @property
    def typical(self) -> float:
        """A value to start a calculator with."""
        if self.range:
            return sum(self.range) / 2
        middle = self.offset + self.scale / 2
        return math.exp(middle) if self.is_logged else middle


def described_inputs(network: Network) -> list[Input]:
    ranges = network.input_ranges
    return [
        Input(
            name,
            float(network.input_offsets[index]),
            float(network.input_scales[index]),
            None if ranges is None else ranges[index].tolist(),
            network.limits()[index].tolist(),
            network.input_markers.get(name),
            name in network.log_inputs,
        )
        for index, name in enumerate(network.inputs)
    ]


def output_name(network: Network) -> str:
    """Its column's name. The built-in studies call theirs "output", and record what it means."""
    if network.output != "output":
        return network.output
    return str(network.provenance.get("output_name") or network.provenance.get("output", "output"))


def one_line(text: str) -> str:
    """With line breaks and other control characters spelt out."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
