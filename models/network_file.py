"""Reads and writes networks as JSON, and finds the ones that ship with the package."""

import json
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import ConfigDict, Field

from analysis.errors import InputError, choose, located
from analysis.files.disk import as_path, read_text, write_text
from analysis.files.documents import Schema, require_known_version, validate
from analysis.words import column_owners, word_counts
from models.network import ACTIVATIONS, Network

FORMAT_VERSION = 3
# The format that brought each key. A network is written in the first that has all which it uses.
NEW_IN = {"log_inputs": 2, "log_output": 2, "input_words": 3}
WEIGHTS = Path(__file__).with_name("weights")
SETS = ("wide", "retrained", "published")


class NetworkTable(Schema):
    model_config = ConfigDict(protected_namespaces=())

    format_version: float = FORMAT_VERSION
    source: str = ""
    note: str = ""
    inputs: Annotated[list[str], Field(min_length=1)]
    output: str = "output"
    input_offsets: list[float]
    input_scales: list[float]
    hidden_weights: Annotated[list[list[float]], Field(min_length=1)]
    hidden_biases: list[float]
    output_weights: list[float]
    output_bias: float
    output_activation: str
    output_offset: float
    output_scale: float
    input_ranges: list[list[float]] | None = None
    input_markers: dict[str, float] = {}
    positive_output: bool = False
    provenance: dict[str, Any] = {}
    metrics: dict[str, Any] = {}
    log_inputs: list[str] = []
    log_output: bool = False
    input_words: dict[str, Annotated[list[str], Field(min_length=1)]] = {}

    def build(self) -> Network:
        inputs, hidden = len(self.inputs), len(self.hidden_weights)
        values = self.model_dump(exclude={"format_version"})
        words = {choose("input", n, self.inputs): tuple(w) for n, w in self.input_words.items()}
        shapes = {
            "input_offsets": (inputs,),
            "input_scales": (inputs,),
            "hidden_weights": (hidden, len(column_owners(word_counts(self.inputs, words)))),
            "hidden_biases": (hidden,),
            "output_weights": (hidden,),
        } | ({} if self.input_ranges is None else {"input_ranges": (inputs, 2)})
        for key, shape in shapes.items():
            if np.array(values[key], object).shape != shape:
                raise InputError(
                    f"{key}: needs {' × '.join(map(str, shape))} numbers for {inputs} inputs and "
                    f"{hidden} hidden units; the file is damaged, so restore it or train again"
                )
            values[key] = np.array(values[key], float)
        if 0 in self.input_scales or self.output_scale == 0:
            raise InputError("input_scales and output_scale must not hold 0")
        if len(set(self.inputs)) < inputs:
            raise InputError("inputs: a name is given twice; each input needs its own")
        activation = choose("output_activation", self.output_activation, ACTIVATIONS)
        values.update(inputs=tuple(self.inputs), output_activation=activation)
        values["log_inputs"] = tuple(choose("log input", n, self.inputs) for n in self.log_inputs)
        for name, own in words.items():
            at = self.inputs.index(name)
            is_scaled = (self.input_offsets[at], self.input_scales[at]) != (0, 1)
            if is_scaled or name in values["log_inputs"] or len(set(own)) < len(own):
                raise InputError(
                    f"input_words: {name} needs distinct words, the offset 0, the scale 1 and no "
                    "logarithm; the file is damaged, so restore it or train again"
                )
        values["input_words"] = words or None
        return Network(**values)


def network_path(reference: str | Path) -> Path:
    """The file behind a path, or behind "published:NAME", "retrained:NAME" or "wide:NAME"."""
    kind, colon, name = str(reference).partition(":")
    if not (colon and kind.lower() in SETS):
        return as_path("the network", reference)
    files = {path.stem: path for path in sorted((WEIGHTS / kind.lower()).glob("*.json"))}
    if name.lower() not in files:
        raise InputError(f"there is no {kind} network {name!r}; use one of {', '.join(files)}")
    return files[name.lower()]


def load_network(reference: str | Path) -> Network:
    """Read a network from a file, or take one that comes with crackspan.

    Parameters
    ----------
    reference : str or Path
        The path of a JSON file, or a name that starts with "published:", "retrained:" or "wide:".

    Returns
    -------
    Network

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.load_network("published:moment-ti").architecture
    '8-10-1'
    """
    path = network_path(reference)
    with located(reference):
        text = read_text(path)
        try:
            data = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"is not a network file, or is damaged ({error}); restore it or train again"
            ) from None
        if isinstance(data, dict):
            require_known_version(data.get("format_version"), FORMAT_VERSION)
        return validate(NetworkTable, data).build()


def as_network(given: object) -> Network:
    """A network, that of a fitted `SigmoidRegressor`, or the one that a path or a name gives."""
    if isinstance(given, str | Path):
        return load_network(given)
    if not isinstance(network := getattr(given, "network_", given), Network):
        raise InputError(
            f"a {type(given).__name__} is no network; pass a Network, a fitted SigmoidRegressor, "
            "or the path of a network file"
        )
    return network


def save_network(network: Network, path: str | Path) -> None:
    """Write a network to a JSON file. The numbers keep all their digits.

    Parameters
    ----------
    network : Network or SigmoidRegressor
        An estimator must be fitted.
    path : str or Path

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.save_network(cs.load_network("published:moment-ti"), "copy.json")
    >>> cs.load_network("copy.json").architecture
    '8-10-1'
    """
    network, path = as_network(network), as_path("path", path)
    version = max([1, *(first for key, first in NEW_IN.items() if getattr(network, key))])
    lines = [f' "format_version": {version}']
    for field in (f for f in fields(network) if NEW_IN.get(f.name, 1) <= version):
        value = getattr(network, field.name)
        text = json.dumps(value, allow_nan=False, default=lambda of_numpy: of_numpy.tolist())
        lines.append(f' "{field.name}": {text}')
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")
