"""What every exported form says of a network's inputs."""

from typing import NamedTuple

from models.network import Network


class Input(NamedTuple):
    name: str
    offset: float
    scale: float
    range: list[float] | None
    limits: list[float]  # the range, widened for rounding
    marker: float | None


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
        )
        for index, name in enumerate(network.inputs)
    ]


def one_line(text: str) -> str:
    """With line breaks and other control characters spelt out."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
