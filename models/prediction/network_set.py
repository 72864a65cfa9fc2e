"""A folder of networks, each named for the study that it came from."""

from collections.abc import Container, Sequence
from pathlib import Path

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, first_few, suggestion
from analysis.files.disk import as_path
from models.network import Network
from models.network_file import SETS, WEIGHTS, load_network

ALL_AT_ONCE = "all live load acts at once; `crackspan analyse` gives its envelope"


class NetworkSet:
    """A shipped set or a folder, or those of its networks that are in `only`.

    Networks are read when first needed.
    """

    def __init__(self, name: str | Path, only: Container[str] | None = None) -> None:
        self._only, self._assumed = only, dict[str, str]()
        as_path("networks", name)
        is_shipped = isinstance(name, str) and name.lower() in SETS
        self.name = str(name).lower() if is_shipped else str(name)
        self.folder = WEIGHTS / self.name if is_shipped else Path(name)
        if not self.folder.is_dir():
            raise InputError(f"networks: {name} is not a folder; {suggestion(str(name), SETS)}")
        if (self.folder / "networks").is_dir():  # what `reproduce` wrote
            self.folder /= "networks"
        self._loaded: dict[str, Network | None] = {}

    def get(self, study: str) -> Network | None:
        if study not in self._loaded:
            path = self.folder / f"{study}.json"
            present = path.is_file() and (self._only is None or study in self._only)
            self._loaded[study] = load_network(path) if present else None
        return self._loaded[study]

    def __getitem__(self, study: str) -> Network:
        if (network := self.get(study)) is None:
            raise InputError(f"networks: {self.name} has no {study}")
        return network

    def output_of(self, study: str, usual: str) -> str:
        """What a network's output means. Where its file does not say, `remarks` tells the user."""
        network = self.get(study)
        if network and "output" not in network.provenance and not network.is_published:
            self._assumed[study] = usual
        return network.provenance.get("output", usual) if network else usual

    def remarks(self, law: str) -> list[str]:
        """What a user should know of the networks that were asked for so far."""
        found = {study: network for study, network in self._loaded.items() if network}
        if not found:
            raise InputError(
                f"networks: {self.name} has none for this structure; "
                f"it needs a file such as {next(iter(self._loaded))}.json"
            )
        remarks = first_few(
            f"{study} records no training ranges, so its inputs were not checked"
            for study, network in found.items()
            if network.input_ranges is None
        ) + first_few(
            f"{study} does not record what its output means, so it was assumed to be {output}; "
            "train it on a data set that has its provenance, such as a .parquet file"
            for study, output in self._assumed.items()
        )
        laws = {network.provenance.get("law", law) for network in found.values()} - {law}
        return remarks + [
            f"the networks were trained with the law {other}, and ignore the structure's {law}"
            for other in sorted(laws)
        ]


def range_warnings(study: str, network: Network, rows: Array, places: Sequence[str]) -> list[str]:
    """One warning for each row with inputs outside the training range, naming its place."""
    outside = network.outside(rows)
    return [
        f"{places[row]} ({study}): "
        + "; ".join(network.describe_outside(c, rows[row, c]) for c in np.flatnonzero(outside[row]))
        for row in np.flatnonzero(outside.any(axis=1)).tolist()
    ]
