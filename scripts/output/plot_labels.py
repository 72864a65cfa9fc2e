"""Labels for a network's plots that the installed fonts can draw."""

import re
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from matplotlib import font_manager, rc_context, rcParams

from models.export.latex import tex_symbol
from models.labels import MARK, labels_of
from models.network import Network

PRINT_POINTS = 8
NO_FONT = (
    "no installed font has the letters of some names, so the plots number those inputs, as in "
    "the table of training ranges; for the names, install a font such as Noto Sans CJK"
)


class Labels(NamedTuple):
    inputs: list[str]
    target: str
    fonts: list[str]  # for Matplotlib's font.family
    are_numbered: bool  # whether a name had to be replaced
    without_units: list[str]  # the inputs and then the target, for an axis of something else

    @property
    def warnings(self) -> list[str]:
        return [NO_FONT] if self.are_numbered else []


def _missing(letters: set[str], path: str) -> set[str]:
    try:
        font = font_manager.get_font(path)
    except (OSError, RuntimeError):  # the font was removed after Matplotlib listed it
        return letters
    return {letter for letter in letters if not font.get_char_index(ord(letter))}


def _installed_fonts() -> list[font_manager.FontEntry]:
    """Matplotlib keeps an old list of them, so one that was just installed is added here."""
    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {entry.fname for entry in manager.ttflist}:
        with suppress(OSError, RuntimeError):  # it is damaged, or holds only bitmaps
            manager.addfont(path)
    return sorted(manager.ttflist, key=lambda entry: entry.name)


def plot_labels(network: Network) -> Labels:
    """Other fonts are added for the letters that the usual one lacks, such as Chinese ones."""
    labels = labels_of(network)
    names = [label.marked + label.in_brackets for label in labels]
    fonts = list(rcParams["font.family"])
    missing = _missing(
        set("".join(names)) - {MARK}, font_manager.findfont(font_manager.FontProperties())
    )
    for entry in _installed_fonts() if missing else ():
        is_regular = entry.style == "normal" and entry.weight in (400, "normal")
        draws_boxes = entry.name.replace(" ", "").startswith("LastResort")
        if missing and is_regular and not draws_boxes:
            left = _missing(missing, entry.fname)
            fonts += [entry.name] * (left != missing)
            missing = left
    plain = [*(f"input {number}" for number in range(1, len(names))), "target"]
    *inputs, target = (
        other if missing & set(name) else name for name, other in zip(names, plain, strict=True)
    )
    shown = zip((*inputs, target), labels, strict=True)
    bare = [text.removesuffix(label.in_brackets) for text, label in shown]
    return Labels(inputs, target, fonts, bool(missing), bare)


@contextmanager
def labelled(network: Network) -> Iterator[Labels]:
    """Plots made inside the block have fonts for the labels, at a size for print."""
    labels = plot_labels(network)
    with rc_context({"font.family": labels.fonts, "font.size": PRINT_POINTS}):
        yield labels


def wrapped(label: str, width: int = 34) -> str:
    """Matplotlib sets text between dollar signs as a formula, which only a symbol may be."""
    lines = textwrap.wrap(label, width, max_lines=2, placeholder=" …")
    text = "\n".join(lines).replace("$", r"\$")
    return re.sub(f"{MARK}(.*?){MARK}", lambda m: f"${tex_symbol(m[1])}$", text)
