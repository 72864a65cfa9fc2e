"""Names and numbers in LaTeX, and the fragment's tables, cut so that each fits a page."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.words import column_owners
from models.labels import MARK, TERM, Label, is_symbol, label_of, one_line
from models.network import Network

# The room in the standard article class, which at 12 pt is the least, in \footnotesize.
LINES, HEAD_LINES = 34, 3
WIDTH, PADDING, FIRST_COLUMN = 39.0, 0.8, 2.3  # em
NAME_WIDTH = 15.0  # em; a longer name wraps
_WIDTHS = {"-": 0.78, ".": 0.28, "e": 2.3}  # em; a digit takes 0.5, and "e" is set as × 10
_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
}
_MATH = {
    letter: f"\\{name.title() if letter.isupper() else name}" for letter, name in _GREEK.items()
}
_MATH |= {"µ": r"\mu", "²": "^2", "³": "^3", "⁴": "^4", "°": r"^\circ", "·": r"\cdot"}
_MATH |= {"×": r"\times", "′": "'"}
_MATH |= {"ς": r"\varsigma", "Υ": r"\Upsilon", "⁻": "^-", "¹": "^1"}
_AS_LATIN = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")  # LaTeX has no other form of these
_TEX = {char: "\\" + char for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    **{char: f"${math}$" for char, math in _MATH.items()},
}


class Column(NamedTuple):
    head: str
    cells: list[str]
    width: float  # em
    layout: str = "r"
    lines: int = 1  # of its tallest cell


class Block(NamedTuple):
    """Some columns of a table, with every cell in LaTeX."""

    layout: str
    heads: list[str]
    rows: list[list[str]]
    lines: int  # of its tallest row


def tex_text(text: str) -> str:
    """pdfLaTeX stops at most characters beyond ASCII, so those are written as code points."""
    return "".join(
        _TEX.get(char, char if char.isascii() else f"(U+{ord(char):04X})")
        for char in one_line(text)
    )


def _text_width(text: str) -> float:
    """In em, and seldom too little."""
    shown = "".join(char if char in _TEX else tex_text(char) for char in text)
    return sum(1.05 if char in "MWm%@" else 0.8 if char.isupper() else 0.55 for char in shown)


def tex_name(name: str) -> str:
    """A word that is longer than a line of its table may break between any two letters."""
    joints = (
        (r"\hspace{0pt}" * (_text_width(word) > NAME_WIDTH), word) for word in name.split(" ")
    )
    return " ".join(joint.join(map(tex_text, word)) for joint, word in joints)


def tex_symbol(symbol: str) -> str:
    """For math mode, in LaTeX and in Matplotlib. A subscript of several letters is upright."""

    def letters(text: str) -> str:
        return "".join(f"{{{_MATH[c]}}}" if c in _MATH else c for c in text.translate(_AS_LATIN))

    def term(found: re.Match[str]) -> str:
        base, below, prime = found.groups("")
        own = rf"\mathrm{{{letters(below)}}}" if len(below) > 1 else letters(below)
        return letters(base) + prime * ("'" not in base) + f"_{{{own}}}" * bool(below)

    return r"\,".join(TERM.sub(term, symbol).split())


def tex_marked(text: str) -> str:
    """A text in which the symbols have marks around them."""
    parts = enumerate(text.split(MARK))
    return "".join(
        f"${tex_symbol(part)}$" if number % 2 and is_symbol(part) else tex_text(part)
        for number, part in parts
    )


def tex_label(label: Label) -> str:
    """Its symbol or else its name, with any meaning and unit."""
    start = f"${tex_symbol(label.symbol)}$" if label.symbol else tex_name(label.name)
    meaning = f", {tex_name(label.meaning)}" * bool(label.meaning)
    return start + meaning + f", in {tex_name(label.unit)}" * bool(label.unit)


def tex_number(number: Any) -> str:
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", str(number).removesuffix(".0"))


def _width(cell: str) -> float:
    return sum(_WIDTHS.get(char, 0.5) for char in cell)


def _blocks(first: str, columns: Sequence[Column]) -> Iterator[Block]:
    """Each block numbers its rows, under the head `first`, and takes as many columns as fit."""
    for count in range(1, len(columns) + 1):
        size = -(-len(columns) // count)
        parts = [columns[start : start + size] for start in range(0, len(columns), size)]
        if all(sum(c.width + PADDING for c in part) <= WIDTH - FIRST_COLUMN for part in parts):
            break
    for part in parts:
        rows = enumerate(zip(*(column.cells for column in part), strict=True), 1)
        yield Block(
            "r" + "".join(column.layout for column in part),
            [first, *(column.head for column in part)],
            [[str(number), *cells] for number, cells in rows],
            max(column.lines for column in part),
        )


def _numbers(head: str, values: Array) -> Column:
    texts = [repr(value).removesuffix(".0") for value in values.tolist()]
    return Column(head, [f"${tex_number(text)}$" for text in texts], max(2.5, *map(_width, texts)))


def _names(labels: Sequence[Label]) -> Column:
    cells = list(map(tex_label, labels))
    widest = max(_text_width(each.in_full) for each in labels)
    if widest <= NAME_WIDTH:
        return Column("$u_i$", cells, widest, "l")
    boxes = [rf"\parbox[t]{{{NAME_WIDTH:g}em}}{{\raggedright\strut {c}\strut}}" for c in cells]
    return Column("$u_i$", boxes, NAME_WIDTH, "l", 1 + int(1.3 * widest / NAME_WIDTH))


def _pages(blocks: Iterable[Block]) -> list[list[Block]]:
    """A long block is cut, and short ones share a page."""
    pages: list[list[Block]] = []
    room = 0
    for block in blocks:
        most = max((LINES - HEAD_LINES) // block.lines, 1)
        for start in range(0, len(block.rows), most):
            part = block._replace(rows=block.rows[start : start + most])
            if (height := len(part.rows) * part.lines + HEAD_LINES) > room:
                pages.append([])
                room = LINES
            pages[-1].append(part)
            room -= height
    return pages


def input_tables(network: Network) -> list[list[Block]]:
    """A row for each input of numbers, and for each word. Each list of blocks fits one page."""
    at, labels = column_owners(network.word_counts), []
    for name in network.inputs:
        label, words = label_of(network, name), network.vocabulary.get(name)
        labels += [Label(f"{label.meaning or name} is {w}") for w in words] if words else [label]
    columns = [
        _names(labels),
        _numbers("$p_i$", network.input_offsets[at]),
        _numbers("$s_i$", network.input_scales[at]),
    ]
    if network.input_ranges is not None:
        is_word = np.array(network.word_counts)[at, None] > 0
        ends = np.where(is_word, (0, 1), network.input_ranges[at]).T
        columns += map(_numbers, ("from", "to"), ends)
    return _pages(_blocks("$i$", columns))


def weight_tables(network: Network) -> list[list[Block]]:
    """Likewise, with a row for each hidden unit."""
    values = {f"$w_{{j,{i}}}$": own for i, own in enumerate(network.hidden_weights.T, 1)}
    values |= {"$b_j$": network.hidden_biases, "$v_j$": network.output_weights}
    return _pages(_blocks("$j$", [_numbers(head, own) for head, own in values.items()]))
