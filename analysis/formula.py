"""A formula of a study or of a law, worked out for all its rows at once.

Python's parser reads the text, but nothing of it is ever run. Each part of the tree is looked up in
the tables below, and any other part is refused. All values are floats: true is 1, false is 0, a
word is its code, and NaN is no value.
"""

import ast
import keyword
import math
import re
import unicodedata
import warnings
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values
from analysis.errors import InputError, choose, nearest
from analysis.words import RESULT_WORDS, Vocabulary, Words, as_word, at_codes, code_table, is_truth

LONGEST, MOST_PARTS = 1000, 250  # characters; and numbers, names and operations
Path = tuple[str | int, ...]  # of a result: keys, and places in lists, which count from 1
Known = Mapping[Any, Array]  # by name, or by the path of a result
Part = Callable[[Known], Values]


def _finite(values: Values) -> Values:
    return np.where(np.isfinite(values), values, np.nan)


def _needing_values(operation: Callable[..., Values]) -> Callable[..., Values]:
    """NumPy would say that NaN < 1 is false, and that NaN**0 is 1."""

    def apply(*operands: Values) -> Values:
        return np.where(
            reduce(np.logical_or, map(np.isnan, operands)), np.nan, operation(*operands)
        )

    return apply


def _not(value: Values) -> Values:
    return np.where(np.isnan(value), np.nan, value == 0)


def _and(left: Values, right: Values) -> Values:
    """It is false if either side is, even where the other has no value."""
    return np.where((left == 0) | (right == 0), 0.0, np.where(np.isnan(left + right), np.nan, 1.0))


def _or(left: Values, right: Values) -> Values:
    return _not(_and(_not(left), _not(right)))


def _choice(condition: Values, one: Values, other: Values) -> Values:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, one, other))


def _round(value: Values, digits: Values = 0.0) -> Values:
    """A half goes away from zero, as in a spreadsheet."""
    scale = 10.0 ** np.trunc(digits)
    return np.copysign(np.floor(np.abs(value) * scale + 0.5), value) / scale


class Function(NamedTuple):
    apply: Callable[..., Values]
    least: int = 1  # of its arguments
    most: float = 1


OPERATORS: dict[type, Callable[..., Values]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.FloorDiv: np.floor_divide,
    ast.Mod: np.mod,
    ast.Pow: _needing_values(np.power),
    ast.UAdd: np.positive,
    ast.USub: np.negative,
    ast.Lt: _needing_values(np.less),
    ast.LtE: _needing_values(np.less_equal),
    ast.Gt: _needing_values(np.greater),
    ast.GtE: _needing_values(np.greater_equal),
    ast.Eq: _needing_values(np.equal),
    ast.NotEq: _needing_values(np.not_equal),
    ast.Not: _not,
    ast.And: _and,
    ast.Or: _or,
}
_OF_ONE = "sqrt exp log log10 abs floor ceil sin cos tan"
FUNCTIONS = {name: Function(getattr(np, name)) for name in _OF_ONE.split()} | {
    "min": Function(lambda *values: reduce(np.minimum, values), 2, math.inf),
    "max": Function(lambda *values: reduce(np.maximum, values), 2, math.inf),
    "round": Function(_round, 1, 2),
    "default": Function(lambda value, other: np.where(np.isnan(value), other, value), 2, 2),
}
CONSTANTS = {"pi": math.pi, "true": 1.0, "false": 0.0}
PLAIN_RESULTS = "passes", "iterations", "shear_deformation", "format_version"  # paths of one key
# Text in quotes, a number, # or ^, or a key of a result that is one of Python's own words.
SPECIAL = re.compile(
    r"""'[^']*'|"[^"]*"|\b\d+\.|[#^]|\.(?P<key>""" + "|".join(keyword.kwlist) + r")\b"
)
ALLOWED = "a formula holds numbers, names, + - * / **, comparisons, and, or, not, if and functions"
OF_WORDS = "a word can stand alone, after if or else, or beside == or != and another word"


def plain_name(name: str) -> str:
    """As Python's parser spells it. The micro sign µ, for one, becomes the Greek letter μ."""
    return unicodedata.normalize("NFKC", name)


def _as_python(found: re.Match[str]) -> str:
    """What stands in quotes stays as it is."""
    if found[0] == "#":  # which would hide the rest
        raise SyntaxError
    if found["key"]:  # such as the unit `in`
        return f'["{found["key"]}"]'
    return "**" if found[0] == "^" else found[0]


def require_name(name: str) -> None:
    """Of a variable or a quantity."""
    if not name.isidentifier():
        raise InputError("a name has plain letters, digits and _, and starts with a letter")
    if keyword.iskeyword(plain_name(name)) or plain_name(name) in CONSTANTS:
        raise InputError(f"{name} has a meaning in formulas; choose another name, such as {name}_1")


def tidied(text: str) -> str:
    return " ".join(text.split()).removeprefix("=").lstrip()


def _parsed(text: str) -> ast.expr:
    if len(text) > LONGEST:
        raise InputError(f"a formula has at most {LONGEST:,} characters; split it into quantities")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(SPECIAL.sub(_as_python, text), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(
            f"{text[:80]!r} is no formula; check its brackets, write * for every product, and == "
            "to compare"
        ) from None
    if sum(isinstance(node, ast.expr) for node in ast.walk(tree)) > MOST_PARTS:
        raise InputError(f"a formula has at most {MOST_PARTS} parts; split it into quantities")
    return tree


def names_in(text: str) -> list[str]:
    """Those that a formula could take for variables, in their order in the text."""
    nodes = [*ast.walk(_parsed(tidied(text)))]
    others = [node.func for node in nodes if isinstance(node, ast.Call)]
    others += [node.value for node in nodes if isinstance(node, ast.Attribute | ast.Subscript)]
    found = {n.col_offset: n.id for n in nodes if isinstance(n, ast.Name) and n not in others}
    return [*dict.fromkeys(name for _, name in sorted(found.items()) if name not in CONSTANTS)]


def _applied(operation: Callable[..., Values], *operands: Part) -> Part:
    return lambda known: _finite(operation(*[operand(known) for operand in operands]))


class _Worded(NamedTuple):
    part: Part  # which gives codes
    words: Words

    def among(self, known: Words) -> Part:
        table = code_table(self.words, known)
        return lambda values: at_codes(table, self.part(values), np.nan)


class Formula:
    """`names` are the variables and the quantities that it uses, and `paths` the results.

    `vocabulary` has the words of each name that is no number. If the formula itself gives words,
    they are in `words`.
    """

    def __init__(
        self, text: str, offered: Collection[str], vocabulary: Vocabulary | None = None
    ) -> None:
        self.text = tidied(text)
        self.tree = _parsed(self.text)
        self.names: set[str] = set()
        self.paths: list[Path] = []
        self._offered = {plain_name(name): name for name in offered if name not in CONSTANTS}
        self._vocabulary = {n: own for n, own in (vocabulary or {}).items() if not is_truth(own)}
        worded = self._worded(self.tree)
        self._whole = worded.part if worded else self._part(self.tree)
        self.words = worded.words if worded else None

    def __call__(self, known: Known, rows: int | tuple[int, ...]) -> Array:
        with np.errstate(all="ignore"):
            return np.zeros(rows) + self._whole(known)

    def _worded(self, node: ast.expr) -> _Worded | None:
        """None for a part that gives numbers."""
        match node:
            case ast.Constant(str(word)):
                return _Worded(lambda known: np.float64(0), [as_word(word)])
            case ast.Name(name) if self._offered.get(name) in self._vocabulary:
                return _Worded(self._name(name), self._vocabulary[self._offered[name]])
            case ast.Attribute(_, key) if key.casefold() in RESULT_WORDS:
                return _Worded(self._result(self._path(node)), RESULT_WORDS[key.casefold()])
            case ast.IfExp(condition, one, other) if sides := self._all_worded(node, one, other):
                words = [*dict.fromkeys([*sides[0].words, *sides[1].words])]
                parts = self._part(condition), *(side.among(words) for side in sides)
                return _Worded(_applied(_choice, *parts), words)
        return None

    def _all_worded(self, whole: ast.expr, *nodes: ast.expr) -> list[_Worded]:
        """It is empty if they are all numbers."""
        found = [side for side in map(self._worded, nodes) if side]
        if 0 < len(found) < len(nodes):
            raise InputError(f"{ast.unparse(whole)[:80]!r} mixes words and numbers; {OF_WORDS}")
        return found

    def _compared(self, node: ast.Compare) -> list[Part]:
        """Words are compared in any letter case. One in quotes must be among the other side's."""
        nodes = node.left, *node.comparators
        if not (sides := self._all_worded(node, *nodes)):
            return [*map(self._part, nodes)]
        if not all(isinstance(op, ast.Eq | ast.NotEq) for op in node.ops):
            raise InputError(f"{ast.unparse(node)[:80]!r}: words have no order; {OF_WORDS}")
        folded = [s._replace(words=[word.casefold() for word in s.words]) for s in sides]
        quoted = [isinstance(each, ast.Constant) for each in nodes]
        varied = [w for s, fixed in zip(sides, quoted, strict=True) for w in s.words if not fixed]
        for word in (side.words[0] for side in compress(sides, quoted) if varied):
            choose("word", word, {each.casefold(): each for each in varied}.values())
        words = [word for side in folded for word in side.words]
        return [side.among(words) for side in folded]

    def _part(self, node: ast.expr) -> Part:
        match node:
            case ast.Constant(int() | float() as number) if abs(number) < 1e300:
                return lambda known: np.float64(number)
            case ast.Constant(str()) | ast.Name() | ast.Attribute() if self._worded(node):
                raise InputError(f"{ast.unparse(node)[:80]} is a word, and no number; {OF_WORDS}")
            case ast.Name(name):
                return self._name(name)
            case ast.Attribute() | ast.Subscript():
                return self._result(self._path(node))
            case ast.UnaryOp(op, operand) if type(op) in OPERATORS:
                return _applied(OPERATORS[type(op)], self._part(operand))
            case ast.BinOp(left, op, right) if type(op) in OPERATORS:
                return _applied(OPERATORS[type(op)], self._part(left), self._part(right))
            case ast.BoolOp(op, values):
                both = OPERATORS[type(op)]
                return _applied(lambda *sides: reduce(both, sides), *map(self._part, values))
            case ast.Compare(_, ops, _) if all(type(op) in OPERATORS for op in ops):
                tests = [OPERATORS[type(op)] for op in ops]

                def chained(*sides: Values) -> Values:
                    return reduce(_and, (test(*sides[i : i + 2]) for i, test in enumerate(tests)))

                return _applied(chained, *self._compared(node))
            case ast.IfExp(condition, one, other):
                return _applied(_choice, *map(self._part, (condition, one, other)))
            case ast.Call(ast.Name(name), arguments, []):
                return _applied(_function(name, len(arguments)), *map(self._part, arguments))
            case ast.Tuple():
                raise InputError(f"{self.text[:80]!r} has a comma; write numbers with a point")
        raise InputError(f"{ast.unparse(node)[:80]!r} cannot be used; {ALLOWED}")

    def _name(self, name: str) -> Part:
        if name in self._offered:
            self.names.add(typed := self._offered[name])
            return lambda known: known[typed]
        if name in CONSTANTS:
            return lambda known: np.float64(CONSTANTS[name])
        if name in PLAIN_RESULTS:
            return self._result((name,))
        if not (offer := nearest(name, self._offered)).endswith("?"):
            offer += ". A result is named by its whole path, as in spans[1].max_deflection"
        raise InputError(f"{name!r} is no variable and no quantity; {offer}")

    def _result(self, path: Path) -> Part:
        self.paths.append(path)
        return lambda known: known[path]

    def _path(self, node: ast.expr) -> Path:
        match node:
            case ast.Name(name):
                return (name,)
            case ast.Attribute(holder, key) | ast.Subscript(holder, ast.Constant(str(key))):
                return *self._path(holder), key
            case ast.Subscript(holder, ast.Constant(int(place))) if place >= 1:
                return *self._path(holder), int(place)
            case ast.Subscript(holder, ast.UnaryOp(ast.USub(), ast.Constant(int(place)))) if place:
                return *self._path(holder), -place
            case ast.Subscript():
                raise InputError(
                    f"{ast.unparse(node)[:80]}: a place in a list is a whole number, counted from "
                    "1; the last is -1"
                )
        raise InputError(f"{ast.unparse(node)[:80]!r} cannot start the path of a result")


def _function(name: str, count: int) -> Callable[..., Values]:
    if (function := FUNCTIONS.get(name.lower())) is None:
        offer = "did you mean 'log'?" if name == "ln" else nearest(name, FUNCTIONS)
        raise InputError(f"unknown function {name!r}; {offer}")
    apply, least, most = function
    if not least <= count <= most:
        takes = least if least == most else f"{least} or {'more' if most == math.inf else most}"
        raise InputError(f"{name} takes {takes} value(s), not {count}")
    return apply
