"""The entry point of prediction: a structure in, the networks' answers out."""

from pathlib import Path
from typing import overload

from analysis.errors import InputError, warn_of
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from models.network import RangeWarning
from models.prediction.beams import BeamPrediction, predict_beam
from models.prediction.frames import FramePrediction, predict_frame
from models.prediction.network_set import NetworkSet


@overload
def predict(structure: Beam, networks: str | Path = "wide") -> BeamPrediction: ...
@overload
def predict(structure: Frame, networks: str | Path = "wide") -> FramePrediction: ...
def predict(
    structure: Beam | Frame, networks: str | Path = "wide"
) -> BeamPrediction | FramePrediction:
    """Moments and mid-span deflections from "wide", "retrained", "published", a folder or a file.

    Frames have no wide networks, and take the retrained ones for them. Each of the result's
    `warnings` is also given as a `RangeWarning`.
    """
    result: BeamPrediction | FramePrediction
    chosen = NetworkSet(networks)
    if isinstance(structure, Beam):
        result = predict_beam(structure, chosen)
    elif isinstance(structure, Frame):
        result = predict_frame(structure, NetworkSet("retrained") if networks == "wide" else chosen)
    else:
        raise InputError("predict takes a Beam or a Frame; read a file with load_structure first")
    warn_of(result.warnings, RangeWarning)
    return result
