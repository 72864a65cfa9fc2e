"""Reads a beam or a frame from its TOML file."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, NamedTuple

from analysis.errors import InputError, choose, located
from analysis.files.beam_schema import BeamTable
from analysis.files.disk import as_path, decoded, read_bytes, read_text
from analysis.files.documents import lookup, parse_toml, require_known_version, validate
from analysis.files.frame_schema import FrameTable
from analysis.model.builder import require_size
from analysis.structures.beam import Beam, require_span_count
from analysis.structures.frame import Frame
from analysis.units import SI, units_named, using

FORMAT_VERSION = 1
_LOAD_OR_COMMENT = re.compile(r"""#.*|type *= *["'](point|distributed|couple)""")


def load_structure(path: str | Path) -> Beam | Frame:
    """Read a beam or a frame from a structure file.

    Parameters
    ----------
    path : str or Path
        A TOML file. It is in m, mm, MPa and kN, or with ``units = "US"`` in ft, in, psi and kip.

    Returns
    -------
    Beam or Frame
        The structure, converted to N and mm.

    Raises
    ------
    InputError
        If the file cannot be read, or does not describe a structure.

    Examples
    --------
    >>> import crackspan as cs
    >>> beam = cs.load_structure("examples/two-span.toml")
    >>> [span.length for span in beam.spans]
    [7000.0, 5500.0]
    """
    file = as_path("the structure", path)
    with located(path):
        return structure_of(parse_toml(read_text(file)))


def structure_of(data: dict[str, Any]) -> Beam | Frame:
    """From the keys of a file."""
    table = table_of(data)
    with using(units_named(table.units)):
        return table.build()


def table_of(data: dict[str, Any]) -> BeamTable | FrameTable:
    """The checked keys of a file, with its numbers in N and mm."""
    require_known_version(lookup(data, "format_version"), FORMAT_VERSION)
    if (kind := lookup(data, "kind")) is None:
        if lookup(data, "recipe") is not None:
            raise InputError("is a study, and not a structure; `crackspan generate` runs it")
        raise InputError('the key \'kind\' is missing; add kind = "beam" or kind = "frame"')
    is_frame = choose("kind", kind, ("beam", "frame")) == "frame"
    if not is_frame and isinstance(spans := lookup(data, "spans"), list):
        require_span_count(len(spans))
    with using(SI if (units := lookup(data, "units")) is None else units_named(units)):
        return validate(FrameTable, data) if is_frame else validate(BeamTable, data)


class StructureFile(NamedTuple):
    structure: Beam | Frame
    content: bytes  # that it was read from; the file may change later, or be a pipe

    @property
    def data(self) -> dict[str, Any]:
        return parse_toml(decoded(self.content)[0])


def load_for_analysis(path: Path) -> StructureFile:
    """A file with too many loads is refused before the long work of parsing it."""
    with located(path):
        text, _ = decoded(content := read_bytes(path))
        require_size(sum(map(bool, _LOAD_OR_COMMENT.findall(text))))
        return StructureFile(structure_of(parse_toml(text)), content)
