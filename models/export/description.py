"""What every exported form says of a network's inputs and errors."""

import math
from typing import NamedTuple

import numpy as np

from analysis.words import Words, column_owners
from models.accuracy import Naming, accuracy_statements, by_name
from models.export.rounding import Rounded
from models.labels import Label, label_of, labels_of
from models.network import Network


class Input(NamedTuple):
    name: str
    offset: float
    scale: float
    range: list[float] | None
    limits: list[float]  # the range, widened for rounding
    marker: float | None
    is_logged: bool
    label: Label
    words: Words = ()  # if it is no number
    first: int = 1  # the number of its x, or of its first word's

    @property
    def typical(self) -> float | str:
        """A value to start a calculator with."""
        if self.words:
            return self.words[0]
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
            label_of(network, name),
            network.vocabulary.get(name, ()),
            1 + int(np.searchsorted(column_owners(network.word_counts), index)),
        )
        for index, name in enumerate(network.inputs)
    ]


def legend(network: Network) -> list[str]:
    """A line for each input and output that has a label."""
    labels = labels_of(network)
    return [f"{label.name}: {label.explanation}" for label in labels if label.explanation]


def statements(network: Network, rounded: Rounded | None, named: Naming = by_name) -> list[str]:
    """Paragraphs on its errors, on where it holds, and on any rounding."""
    found = accuracy_statements(network, named)
    is_stated = "fresh" in network.metrics or "off_grid" in network.provenance
    before = " The other errors given here are those before the rounding." * is_stated
    return [*found, rounded.stated(named) + before] if rounded else found
