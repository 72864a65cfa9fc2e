"""The symbol, the meaning and the unit of a column, from the `[labels]` of its study."""

import re
import unicodedata
from typing import Any, NamedTuple

from analysis.errors import InputError
from models.network import Network

LONGEST = 20  # characters of a symbol, so that it fits on a line of an axis
MARK = "\x01"  # on both sides of a symbol, in a text that is still to be typeset
_LETTER = "A-Za-z0-9Α-ΡΣ-Ωα-ω"
# Letters with an optional subscript, and a prime before or after that.
TERM = re.compile(rf"([{_LETTER}]+'?)(?:_([{_LETTER}]+(?:,[{_LETTER}]+)*))?('?)")
_SYMBOL = re.compile(rf"{TERM.pattern}(?:[ \xa0/]{TERM.pattern})*")


class Label(NamedTuple):
    name: str
    symbol: str = ""
    meaning: str = ""
    unit: str = ""

    @property
    def is_given(self) -> bool:
        return bool(self.symbol or self.meaning or self.unit)

    @property
    def short(self) -> str:
        return self.symbol or self.name

    @property
    def marked(self) -> str:
        """`short`, with marks around a symbol. No-break spaces keep its parts on one line."""
        if not self.symbol:
            return one_line(" ".join(self.name.split()))
        return MARK + self.symbol.replace(" ", "\xa0") + MARK

    @property
    def in_brackets(self) -> str:
        """The unit, to follow a name."""
        return f" ({self.unit})" if self.unit else ""

    @property
    def heading(self) -> str:
        """Of a row or a column of a table."""
        return self.short + self.in_brackets

    @property
    def in_full(self) -> str:
        return ", ".join(filter(None, (self.short, self.meaning, self.unit and f"in {self.unit}")))

    @property
    def explanation(self) -> str:
        """What the label adds to the column's name."""
        return self.in_full.removeprefix(self.name * (self.short == self.name)).lstrip(", ")

    def amount(self, number: str) -> str:
        return f"{number}{' ' * (self.unit != '%')}{self.unit}".rstrip()


def is_symbol(text: str) -> bool:
    return len(text) <= LONGEST and bool(_SYMBOL.fullmatch(text))


def checked_symbol(text: str) -> str:
    """With one form of each letter, so that the micro sign is μ and ϕ is φ."""
    symbol = re.sub(" ?/ ?", "/", " ".join(re.sub("[′’]", "'", text).split()))
    symbol = "".join(unicodedata.normalize("NFKC", c) if c.isalpha() else c for c in symbol)
    if not is_symbol(symbol):
        raise InputError(
            f"{text[:40]!r} is no symbol; write up to {LONGEST} letters, Greek letters, subscripts "
            'and slashes, as in "I_cr/I_g" or "ρ_t", and no LaTeX'
        )
    return symbol


def label_of(network: Network, name: str) -> Label:
    """Of an input or the output. A file may be edited, so a symbol is checked here too."""
    labels: Any = network.provenance.get("labels")
    given = labels.get(name) if isinstance(labels, dict) else None
    texts = given if isinstance(given, dict) else {}
    symbol, meaning, unit = (
        one_line(" ".join(str(texts.get(key, "")).split())) for key in Label._fields[1:]
    )
    shown = output_name(network) if name == network.output else name
    return Label(shown, symbol if is_symbol(symbol) else "", meaning, unit)


def labels_of(network: Network) -> list[Label]:
    """Of the inputs, and then of the output."""
    return [label_of(network, name) for name in (*network.inputs, network.output)]


def output_label(network: Network) -> Label:
    return label_of(network, network.output)


def output_name(network: Network) -> str:
    """Its column's name. The built-in studies call theirs "output", and record what it means."""
    if network.output != "output":
        return network.output
    return str(network.provenance.get("output_name") or network.provenance.get("output", "output"))


def one_line(text: str) -> str:
    """With line breaks and other control characters spelt out."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
