"""Writes a network as a closed form: plain text, LaTeX, Python, MATLAB, a workbook or a page.

Names come from users. Every form holds them as quoted or escaped text, never as code.
"""

import keyword
import logging
import re
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.files.disk import as_path, replacing, require_suffix, write_text
from analysis.files.matlab import KEYWORDS, LONGEST
from analysis.files.templates import fill_template
from models.export.description import described_inputs, one_line
from models.network import SLACK, Network
from models.network_file import as_network

TEMPLATES = Path(__file__).with_name("templates")
SUFFIXES = (".txt", ".tex", ".py", ".m", ".xlsx", ".html")
# A file of one of these names would be refused, or would take the place of what it calls.
_TAKEN = {
    ".m": KEYWORDS
    | {"abs", "any", "error", "exp", "Inf", "max", "NaN", "numel", "size", "varargin", "warning"},
    ".py": {*keyword.kwlist, "math", "warnings"},
}
_log = logging.getLogger("crackspan")
_TEX = {char: "\\" + char for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
}


def tex_text(text: str) -> str:
    """pdfLaTeX stops at most characters beyond ASCII, so they are written as code points."""
    return "".join(
        _TEX.get(char, char) if char.isascii() else f"(U+{ord(char):04X})"
        for char in one_line(text)
    )


def matlab_text(text: str) -> str:
    return "'" + one_line(text).replace("'", "''") + "'"


def signed(value: float) -> str:
    return f"{'-' if value < 0 else '+'} {abs(value)!r}"


def tex_number(text: Any) -> str:
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", str(text))


def closed_form(network: Network, suffix: str, name: str = "predict") -> str:
    """The text of one of the forms. `name` is that of the MATLAB function."""
    units = zip(
        network.hidden_weights.tolist(),
        network.hidden_biases.tolist(),
        network.output_weights.tolist(),
        strict=True,
    )
    values = {
        "network": network,
        "inputs": described_inputs(network),
        "units": list(units),
        "name": name,
        "slack": SLACK,
    }
    if suffix == ".html":
        values["formula"] = closed_form(network, ".txt")
    filters = (one_line, tex_text, tex_number, matlab_text, signed, ascii)
    return fill_template(TEMPLATES, f"formula{suffix}.jinja", values, filters)


def export_network(network: Network, path: str | Path) -> None:
    """Write the closed form, with its scaling and valid ranges, in the form that `path` ends in."""
    network, path = as_network(network), as_path("path", path)
    suffix = require_suffix(path, SUFFIXES)
    takes_logs = suffix == ".m" and network.log_inputs
    if path.stem in _TAKEN.get(suffix, ()) or (path.stem == "log" and takes_logs):
        raise InputError(
            f"{path}: {path.stem!r} is a word that the formula or its language needs, so the file "
            f"could not run; name it {path.stem}_formula{suffix} or the like"
        )
    if suffix == ".xlsx":
        from models.export.workbook import build_workbook

        with replacing(path) as temporary:
            build_workbook(network).save(temporary)
        return
    is_name = re.fullmatch(rf"[A-Za-z]\w{{,{LONGEST - 1}}}", path.stem, re.ASCII)
    write_text(path, closed_form(network, suffix, path.stem if is_name else "predict"))
    if suffix == ".m" and not is_name:
        _log.warning("%s: MATLAB calls a function by its file's name; rename it predict.m", path)
