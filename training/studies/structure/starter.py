"""Writes a study of a structure file, for the user to start from."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import tomlkit

from analysis.errors import located
from analysis.files.disk import read_text
from analysis.files.documents import lookup, parse_toml
from analysis.files.structure_file import structure_of
from analysis.structures.beam import Beam
from analysis.units import Units
from training.studies.study import FORMAT_VERSION

Table = Any  # of tomlkit, which keeps the layout and the comments of the file
_HEADER = re.compile(r"""^[ \t]*\[\[?[ \t]*(?=["']?[A-Za-z])""", re.MULTILINE)
PLACES = "at", "from", "to"
INTENSITIES = "udl", "live", "force", "moment", "start", "end"
OF_BEAMS = {
    "deflection": "spans[1].max_deflection",
    "moment": "max(spans[1].max_moment, -spans[1].min_moment)",
}
OF_FRAMES = {
    "deflection": "beams[1].max_deflection",
    "moment": "beams[1].moment_right",
}
TEXT = """\
# A study to start from. Run it with: crackspan generate FILE.toml --out FILE.parquet
format_version = {version}
recipe = "structure"
# By default, the inputs are the variables of [grid], and the outputs are the [quantities].

[design]
method = "sobol"
points = 1024

[grid]
{grid}

# Any number that `crackspan analyse --json` prints, or a formula of such numbers.
[quantities]
{quantities}

[network]
output_activation = "identity"  # a linear output, which can reach the ends of the range

# Any number below may be a formula of the variables, written in quotes after an =.
[structure]
{structure}"""


def _keys(table: Table, *names: str) -> list[str]:
    """As the file spells them."""
    return [key for key in table if key.strip().casefold() in names]


def _multiply(holder: Table, keys: Iterable[Any], factor: str) -> int:
    """Change the numbers at these keys, and in lists there, but for 0. Returns how many."""
    count = 0
    for key in keys:
        if isinstance(value := holder[key], list):
            count += _multiply(value, range(len(value)), factor)
        elif value:
            holder[key], count = f"={value.as_string()} * {factor}", count + 1
    return count


def _range(name: str, low: float, high: float, remark: str) -> str:
    return (
        f"{name} = {{ min = {float(f'{low:.3g}'):g}, max = {float(f'{high:.3g}'):g} }}  # {remark}"
    )


def _vary_length(data: Table, units: Units) -> str:
    """That of the first span or bay. Its loads keep their shares of it."""
    if spans := lookup(data, "spans"):
        holder, (key,), what = spans[0], _keys(spans[0], "length"), "span"
        loads = lookup(spans[0], "loads") or []
    else:
        holder, key, what = lookup(data, "bays"), 0, "bay"  # type: ignore[assignment]
        loads = [load for load in lookup(data, "loads") or [] if lookup(load, "bay") == 1]
    length, holder[key] = holder[key].unwrap(), "=L"
    for load in loads:
        _multiply(load, _keys(load, *PLACES), f"L / {length}")
    return _range("L", 0.8 * length, 1.1 * length, f"{units.length}, the first {what}")


def _vary_loads(data: Table) -> list[str]:
    members = lookup(data, "spans") or [data]
    tables = [*members, *(load for member in members for load in lookup(member, "loads") or [])]
    count = sum(_multiply(table, _keys(table, *INTENSITIES), "load") for table in tables)
    remark = "a factor on the vertical loads, without the self weight"
    return [_range("load", 0.7, 1.1, remark)] * bool(count)


def _vary_concrete(data: Table, units: Units) -> list[str]:
    if not (concrete := lookup(data, "concrete")):
        return []
    (key,) = _keys(concrete, "ft") or _keys(concrete, "fc")
    name = key.strip().casefold()
    value, concrete[key] = concrete[key].unwrap(), f"={name}"
    return [_range(name, 0.85 * value, 1.2 * value, units.stress.name)]


def starter_text(path: Path) -> str:
    with located(path):
        structure = structure_of(parse_toml(text := read_text(path)))
    data = tomlkit.parse(text.replace("\xa0", " "))
    quantities = dict(OF_BEAMS if isinstance(structure, Beam) else OF_FRAMES)
    if structure.long_term:
        quantities["final_deflection"] = f"long_term.{quantities['deflection']}"
    units = structure._units
    grid = _vary_length(data, units), *_vary_loads(data), *_vary_concrete(data, units)
    shown = {"deflection": units.size, "final_deflection": units.size, "moment": units.moment}
    lines = (f'{n} = "{path}"  # {shown[n]}' for n, path in quantities.items())
    return TEXT.format(
        version=FORMAT_VERSION,
        grid="\n".join(grid),
        quantities="\n".join(lines),
        structure=_HEADER.sub(r"\g<0>structure.", data.as_string()),
    )
