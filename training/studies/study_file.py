"""Reads study files, and finds the built-in ones."""

import json
import os
import textwrap
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from string import Template
from typing import Any, cast

import numpy as np

from analysis.errors import InputError, choose, located, suggestion
from analysis.files.disk import as_path, read_text
from analysis.files.documents import lookup, parse_toml, require_known_version, validate
from analysis.structures.tension_stiffening import TensionStiffening, as_law
from models.inputs.frames import ROLES, role_inputs
from training.studies.beam_grids import SpanGrid, SupportGrid
from training.studies.frame_grid import FrameGrid
from training.studies.place_study import PlaceStudy
from training.studies.real_beams import RealSpans, RealSupports
from training.studies.structure.recipe import StructureStudy
from training.studies.study import BUILT_IN_FOLDER, FORMAT_VERSION, Study
from training.tables.reading import name_of

RECIPES: dict[str, type[Study]] = {
    "structure": StructureStudy,
    "support-grid": SupportGrid,
    "span-grid": SpanGrid,
    "frame-grid": FrameGrid,
    "real-supports": RealSupports,
    "real-spans": RealSpans,
}
GROUPS = {
    "moments": ["moment-ti", "moment-mi", "moment-mp"],
    "deflections": [f"deflection-{name}" for name in ("ss", "te", "me", "mp", "mi")],
    "frames": list(ROLES),
    "wide": ["wide-moment", "wide-deflection", "wide-long-term"],
}
BUILT_IN = [name for names in GROUPS.values() for name in names]


def study_text(name: str) -> str:
    """The file of a built-in study. The twenty frame studies share a template and a table."""
    name = choose("study", name, BUILT_IN)
    if name not in ROLES:
        return read_text(BUILT_IN_FOLDER / f"{name}.toml")
    role = ROLES[name]
    inputs = textwrap.fill(json.dumps(role_inputs(role))[1:-1], 92, break_on_hyphens=False)
    return Template(read_text(BUILT_IN_FOLDER / "frame.template")).substitute(
        network="Net" + name.removeprefix("frame-").upper(),
        floor=role.floor + 1,
        bay=role.bay + 1,
        output=role.output,
        inputs=textwrap.indent(inputs, "  "),
        choice="as printed" if name == "frame-b06" else "chosen on the validation rows",
        **parse_toml(read_text(BUILT_IN_FOLDER / "frame-architectures.toml"))[name],
    )


def study_of(definition: dict[str, Any]) -> Study:
    """From the keys of a file, or from the definition that a data set records."""
    if (recipe := lookup(definition, "recipe")) is None:
        if lookup(definition, "kind") is not None:
            raise InputError("is a structure; `crackspan study FILE` prints a study of it")
        raise InputError("the key 'recipe' is missing; `crackspan study NAME` prints a start")
    return validate(RECIPES[choose("recipe", recipe, RECIPES)], definition)


def is_built_in(reference: str | Path) -> bool:
    """Or else it is a file."""
    path, built_in = as_path("the study", reference), str(reference).lower() in BUILT_IN
    if not (built_in or path.suffix or os.path.lexists(path)):
        raise InputError(
            f"{reference} is neither a built-in study nor a file; "
            + suggestion(str(reference), BUILT_IN)
        )
    return built_in


def load_study(reference: str | Path | Mapping[str, Any], law: Any = None) -> Study:
    """A built-in study by its name, a study file, or its keys. `law` replaces all its laws."""
    law = as_law(law) if law else None
    changes = {"law": law if isinstance(law, str) else _as_in_a_file(law)} if law else {}
    if isinstance(reference, Mapping):
        data = _as_in_a_file(reference)
        design, table = lookup(data, "design"), None
        if isinstance(design, dict) and not isinstance(design.get("file", ""), str):
            table, design["file"] = design["file"], name_of(design["file"])
        return _checked(data, "study", changes, Path(), table)
    built_in, path = is_built_in(reference), Path(reference)
    name = path.name.lower() if built_in else os.fsencode(path.stem).decode(errors="replace")
    with located(reference):
        text = study_text(str(reference)) if built_in else read_text(path)
        return _checked(parse_toml(text), name, changes, path.parent)


def built_in_study(name: str) -> PlaceStudy:
    return cast(PlaceStudy, load_study(name))


def _checked(
    data: dict[str, Any], name: str, changes: dict[str, Any], folder: Path, table: Any = None
) -> Study:
    """The file of its points is sought from `folder`, unless their `table` is in memory."""
    require_known_version(lookup(data, "format_version"), FORMAT_VERSION)
    study = study_of(data)
    if changes and study.network.off_grid_law:  # whose rows would join the fit under the old law
        changes = changes | {"network": study.network.model_copy(update={"off_grid_law": None})}
    study = study.model_copy(update=changes | {"name": study.name or name})
    if not isinstance(study, StructureStudy):
        if isinstance(changes.get("law"), dict):
            raise InputError('a law of your own needs a study of the recipe "structure"')
    elif study.design.method == "table":
        if not study.design.file:
            raise InputError('design: a table needs its file, as in file = "tests.csv"')
        study = study.with_points_from(folder / study.design.file if table is None else table)
    study = study.checked()
    study.require_labels()
    return study


def _as_in_a_file(value: Any) -> Any:
    """With lists for tuples, ranges and arrays, and with plain numbers for NumPy's."""
    if isinstance(value, Mapping):
        return {str(key): _as_in_a_file(item) for key, item in value.items() if item is not None}
    if isinstance(value, TensionStiffening):
        return _as_in_a_file(asdict(value))
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return [*map(_as_in_a_file, value)] if isinstance(value, list | tuple | range) else value
