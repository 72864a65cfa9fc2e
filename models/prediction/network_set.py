"""The networks that `predict` draws on, each under the role that it serves."""

from collections.abc import Container, Sequence
from pathlib import Path

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, first_few, suggestion
from analysis.files.disk import read_bytes
from models.network import NO_LOGARITHM, Network
from models.network_file import SETS, WEIGHTS, load_network, network_path
from models.prediction.roles import roles_of, shipped

ALL_AT_ONCE = "all live load acts at once; `crackspan analyse` gives its envelope"


class NetworkSet:
    """A shipped set, a folder or one file; or those of its networks whose roles are in `only`."""

    def __init__(self, name: str | Path, only: Container[str] | None = None) -> None:
        self._only, self._assumed = only, dict[str, str]()
        self._loaded: dict[str, Network | None] = {}
        self._notes: list[str] = []
        path = network_path(name)
        is_shipped = isinstance(name, str) and name.lower() in SETS
        self.name = str(name).lower() if is_shipped else str(name)
        if is_shipped:
            self._files = {file.stem: [file] for file in (WEIGHTS / self.name).glob("*.json")}
        elif path.is_dir():
            folder = path / "networks" if (path / "networks").is_dir() else path  # as `reproduce`
            files = [f for f in sorted(folder.iterdir()) if f.suffix.lower() == ".json"]
            self._files = _by_role(files, self._notes)
        elif path.is_file():
            load_network(path)
            self._files = _by_role([path], self._notes)
        else:
            raise InputError(
                f"networks: {name} is no file and no folder; {suggestion(str(name), SETS)}"
            )

    def source(self, study: str) -> Path:
        first, *others = self._files[study]
        if others:
            raise InputError(
                f"networks: {first.name} and {others[0].name} in {self.name} both serve as "
                f"{study}; name the file to use, or move the other"
            )
        return first

    def get(self, study: str) -> Network | None:
        if study not in self._loaded:
            present = study in self._files and (self._only is None or study in self._only)
            self._loaded[study] = load_network(self.source(study)) if present else None
        return self._loaded[study]

    def compute(self, study: str, rows: Array) -> Array:
        if np.isnan(values := self[study].compute(rows)).any() and self[study].log_inputs:
            raise InputError(f"{self.source(study)} has no value here, {NO_LOGARITHM}")
        return values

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
                f"networks: {self.name} has none for this structure, which needs one like "
                f"{' or '.join(list(self._loaded)[:3])}"
                + f"; it has one like {', '.join(list(self._files)[:3])}" * bool(self._files)
                + "".join(f"; {note}" for note in self._notes[:1])
            )
        remarks = (
            first_few(self._notes)
            + first_few(
                f"{study} records no training ranges, so its inputs were not checked"
                for study, network in found.items()
                if network.input_ranges is None
            )
            + first_few(
                f"{study} does not record what its output means, so it was assumed to be {output}; "
                "train it on a data set that has its provenance, such as a .parquet file"
                for study, output in self._assumed.items()
            )
        )
        laws = {network.provenance.get("law", law) for network in found.values()} - {law}
        return remarks + [
            f"the networks were trained with the law {other}, and ignore the structure's {law}"
            for other in sorted(laws)
        ]


def _by_role(files: Sequence[Path], notes: list[str]) -> dict[str, list[Path]]:
    """By what each holds. A file's name counts only where that is unknown, or has a rival."""
    held: dict[Path, list[str]] = {}
    networks: dict[Path, Network] = {}
    for path in files:
        try:
            networks[path] = load_network(path)
            held[path] = roles_of(networks[path])
        except InputError as error:
            if path.stem in shipped():
                held[path] = []  # refused when it is needed
            elif path.is_file() and b"hidden_weights" in read_bytes(path):
                notes.append(f"{error}; it is not used")
    found: dict[str, list[Path]] = {}
    for path, roles in held.items():
        has_rival = any(path != other and roles == theirs for other, theirs in held.items())
        for role in [path.stem] if roles and has_rival and path.stem in shipped() else roles:
            found.setdefault(role, []).append(path)
    for path in (path for path, roles in held.items() if not roles):
        if path.stem in shipped():
            found.setdefault(path.stem, [path])
        elif "serves" in networks[path].provenance:
            notes.append(
                f"{path.name} comes from a study that `predict` cannot apply to other structures; "
                "give it its inputs with `crackspan evaluate`, or `crackspan export` its formula"
            )
        else:
            notes.append(
                f"{path.name} does not show where in a structure it serves, and is not used; train "
                "it on a study's data set, or name it for the built-in study that it is like"
            )
    return {
        role: [path for path in paths if path.stem == role] or paths
        for role, paths in found.items()
    }


def range_warnings(study: str, network: Network, rows: Array, places: Sequence[str]) -> list[str]:
    """One warning for each row with inputs outside the training range, naming its place."""
    outside = network.outside(rows)
    return [
        f"{places[row]} ({study}): "
        + "; ".join(network.describe_outside(c, rows[row, c]) for c in np.flatnonzero(outside[row]))
        for row in np.flatnonzero(outside.any(axis=1)).tolist()
    ]
