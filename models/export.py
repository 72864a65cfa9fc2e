"""Writes a network as a closed form: plain text, LaTeX, Python, MATLAB or a workbook.

Names come from users. Every form holds them as quoted or escaped text, never as code.
"""

import re
from pathlib import Path
from typing import Any, NamedTuple

from analysis.files import replacing, require_suffix, write_text
from models.network import SLACK, Network

SUFFIXES = (".txt", ".tex", ".py", ".m", ".xlsx")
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


class Input(NamedTuple):
    name: str
    offset: float
    scale: float
    range: list[float] | None
    limits: list[float]  # the range, widened for rounding
    marker: float | None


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
        )
        for index, name in enumerate(network.inputs)
    ]


def one_line(text: str) -> str:
    """With line breaks and other control characters spelt out."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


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
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    filters = (one_line, tex_text, tex_number, matlab_text, signed, ascii)
    environment.filters.update({function.__name__: function for function in filters})
    units = zip(
        network.hidden_weights.tolist(),
        network.hidden_biases.tolist(),
        network.output_weights.tolist(),
        strict=True,
    )
    return environment.get_template(f"formula{suffix}.jinja").render(
        network=network, inputs=described_inputs(network), units=list(units), name=name, slack=SLACK
    )


def export_network(network: Network, path: str | Path) -> None:
    """Write the closed form, with its scaling and valid ranges, in the form that `path` ends in."""
    path = Path(path)
    suffix = require_suffix(path, SUFFIXES)
    if suffix == ".xlsx":
        from models.workbook import build_workbook

        with replacing(path) as temporary:
            build_workbook(network).save(temporary)
    else:
        name = path.stem if re.fullmatch(r"[A-Za-z]\w*", path.stem, re.ASCII) else "predict"
        write_text(path, closed_form(network, suffix, name))
