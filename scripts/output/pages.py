"""Fills the templates of the pages that the commands write."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from analysis.files.templates import fill_template
from analysis.output.notebook import TEMPLATES
from analysis.output.text import Grid
from analysis.plots.pictures import Picture
from analysis.version import product_version
from models.labels import TERM, labels_of
from models.network import Network

FORMAT_VERSION = 1
Blocks = dict[str, Grid | Picture]  # by the name of its file, without the suffix


class Page(NamedTuple):
    html: str
    blocks: Blocks
    warnings: Sequence[str] = ()  # about the page itself, for the screen


def render(template: str, **values: Any) -> str:
    values |= {"version": product_version(), "format_version": FORMAT_VERSION}
    return fill_template([Path(__file__).with_name("templates"), TEMPLATES], template, values)


def network_page(
    network: Network,
    title: str,
    name: str,
    opening: Sequence[str],
    sections: Mapping[str, Blocks],
    warnings: Mapping[str, Sequence[str]],
) -> Page:
    """`name` starts the names of its files. `sections` and `warnings` go by their heading."""
    html = render(
        "network.html", title=title, opening=opening, sections=sections, warnings=warnings
    )
    blocks = {f"{name}-{key}": block for own in sections.values() for key, block in own.items()}
    return Page(_with_subscripts(html, network), blocks)


def _with_subscripts(html: str, network: Network) -> str:
    """The network's symbols, wherever they stand in the text of the page's body."""
    symbols = (label.symbol for label in labels_of(network))
    terms = {
        term[0].replace("'", "&#39;") for own in symbols for term in TERM.finditer(own) if term[2]
    }
    if not terms:
        return html
    choices = "|".join(map(re.escape, sorted(terms, key=len, reverse=True)))
    head, start, body = html.partition("<body")

    def lowered(found: re.Match[str]) -> str:
        return re.sub(r"_([\w,]+)", r"<sub>\1</sub>", found[0]) if found[1] else found[0]

    return head + re.sub(rf"<[^>]*>|(?<!\w)({choices})(?!\w)", lowered, start + body)


def distinct(names: Iterable[str], joint: str) -> list[str]:
    """A name that comes again gets a number."""
    found: list[str] = []
    for name in names:
        own, number = name, 1
        while own in found:
            number += 1
            own = f"{name}{joint}{number}"
        found.append(own)
    return found
