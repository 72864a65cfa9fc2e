"""Where in a structure a network serves. Each such role has the name of a built-in study."""

from functools import cache

import numpy as np

from models.inputs.places import SUPPORTS, PlaceKind
from models.network import Network
from models.network_file import WEIGHTS, load_network

WIDE_MOMENT, WIDE_DEFLECTION, LONG_TERM = "wide-moment", "wide-deflection", "wide-long-term"


def paper_studies(kind: PlaceKind, spans: int) -> list[str]:
    """The papers' network for each place, counted from the nearer end of the beam."""
    if kind is SUPPORTS:
        names, count = ["moment-ti"] if spans == 2 else ["moment-mp", "moment-mi"], spans - 1
    else:
        few = {1: ["deflection-ss"], 2: ["deflection-te"]}
        names, count = few.get(spans, ["deflection-me", "deflection-mp", "deflection-mi"]), spans
    return [names[min(index, count - 1 - index, len(names) - 1)] for index in range(count)]


def wide_study(kind: PlaceKind) -> str:
    return WIDE_MOMENT if kind is SUPPORTS else WIDE_DEFLECTION


@cache
def shipped() -> dict[str, Network]:
    """Our own network for each role."""
    paths = (path for name in ("retrained", "wide") for path in (WEIGHTS / name).glob("*.json"))
    return {path.stem: load_network(path) for path in sorted(paths)}


def roles_of(network: Network) -> list[str]:
    """Those that it records; or else that of its study, its paper's weights or its inputs."""
    made_by = network.provenance
    if isinstance(recorded := made_by.get("serves"), list):
        return [role for role in shipped() if role in recorded]
    if (study := str(made_by.get("study"))) in shipped():
        return [study]
    if network.is_published:
        for path in (WEIGHTS / "published").glob("*.json"):
            if np.array_equal(load_network(path).hidden_weights, network.hidden_weights):
                return [path.stem] * (path.stem in shipped())
    alike = [role for role, ours in shipped().items() if set(ours.inputs) == set(network.inputs)]
    if len(alike) > 1:  # a marker shows that an input lay on an end support
        ends = set(network.input_markers)
        alike = [role for role in alike if set(shipped()[role].input_markers) == ends]
    return alike if len(alike) == 1 else []
