"""Turns the formula of a law into the terms that `formula_law.py` works through."""

import ast
from collections.abc import Sequence
from functools import reduce

import numpy as np

from analysis.arrays import Array
from analysis.formula import CONSTANTS, Formula, plain_name
from analysis.solver import formula_law as law
from analysis.solver.records import TERM

MULTIPLIED = 8  # a whole power up to this is a product, which is several times as fast
_OPERATIONS: dict[type | str, int] = {
    ast.Add: law.ADD,
    ast.Sub: law.SUBTRACT,
    ast.Mult: law.MULTIPLY,
    ast.Div: law.DIVIDE,
    ast.Pow: law.POWER,
    ast.Lt: law.LESS,
    ast.Eq: law.EQUAL,
    ast.And: law.BOTH,
    ast.IfExp: law.CHOICE,
    "min": law.LEAST,
    "max": law.GREATEST,
    "default": law.DEFAULT,
    "sqrt": law.SQRT,
    "exp": law.EXP,
    "log": law.LOG,
    "floor": law.FLOOR,
    "sin": law.SINE,
    "cos": law.COSINE,
}
_FROM_OTHERS: dict[type | str, str] = {
    ast.FloorDiv: "floor(a / b)",
    ast.Mod: "a - b * floor(a / b)",
    ast.UAdd: "a",
    ast.USub: "0 - a",
    ast.LtE: "not b < a",
    ast.Gt: "b < a",
    ast.GtE: "not a < b",
    ast.NotEq: "not a == b",
    ast.Not: "a == 0",
    ast.Or: "not (not a and not b)",
    "log10": "log(a) / log(10)",
    "abs": "max(a, -a)",
    "ceil": "-floor(-a)",
    "tan": "sin(a) / cos(a)",
    "round": "floor(abs(a) * 10 ** (b - b % (1 if b > 0 else -1)) + 0.5)"
    " / 10 ** (b - b % (1 if b > 0 else -1)) * (1 if a > 0 else -1)",
}
Term = tuple[int, ...] | float  # an operation with the places of its operands, or a number


class _Terms:
    """Each method gives the place of a term. Equal terms are worked out once."""

    def __init__(self, first: int) -> None:
        self.first, self.places = first, dict[Term, int]()

    def add(self, term: Term) -> int:
        return self.places.setdefault(term, self.first + len(self.places))

    def applied(self, operation: type | str, *operands: int) -> int:
        if operation in _OPERATIONS:
            return self.add((_OPERATIONS[operation], *operands))
        names = dict(zip("ab", (*operands, self.add(0.0)), strict=False))
        return self.of(ast.parse(_FROM_OTHERS[operation], mode="eval").body, names)

    def joined(self, operation: type | str, places: Sequence[int]) -> int:
        return reduce(lambda a, b: self.applied(operation, a, b), places)

    def of(self, node: ast.expr, names: dict[str, int]) -> int:
        def each(*nodes: ast.expr) -> list[int]:
            return [self.of(own, names) for own in nodes]

        match node:
            case ast.Constant(int() | float() as number):
                return self.add(float(number))
            case ast.Name(name):
                return names[name] if name in names else self.add(CONSTANTS[name])
            case ast.UnaryOp(op, operand):
                return self.applied(type(op), *each(operand))
            case ast.BinOp(base, ast.Pow(), ast.Constant(int(power))) if 0 < power <= MULTIPLIED:
                return self.joined(ast.Mult, each(base) * power)
            case ast.BinOp(left, op, right):
                return self.applied(type(op), *each(left, right))
            case ast.BoolOp(op, values):
                return self.joined(type(op), each(*values))
            case ast.Compare(left, ops, others):
                sides = each(left, *others)
                tests = [self.applied(type(op), *sides[i : i + 2]) for i, op in enumerate(ops)]
                return self.joined(ast.And, tests)
            case ast.IfExp(condition, one, other):
                return self.applied(ast.IfExp, *each(condition, one, other))
            case ast.Call(ast.Name(name), arguments) if len(arguments) > 1:
                return self.joined(name.lower(), each(*arguments))
            case ast.Call(ast.Name(name), arguments):
                return self.applied(name.lower(), *each(*arguments))
        raise NotImplementedError(ast.unparse(node))


def formula_terms(
    formula: Formula, constants: Sequence[str], gives_inertia: bool, takes_peak: bool
) -> Array:
    """The terms of the `constants` follow the given ones, and get their values in each row."""
    terms = _Terms(first := law.GIVEN + len(constants))
    names = {plain_name(name): place for place, name in enumerate(constants, law.GIVEN)}
    names |= {"r": law.RATIO, "Icr": law.INERTIA_RATIO, "Iun": terms.add(1.0)}
    last = terms.of(formula.tree, names)
    found = [*terms.places]
    if last != first + len(found) - 1 or isinstance(found[-1], float):
        found.append((law.MULTIPLY, last, names["Iun"]))
    order = sorted(range(len(found)), key=lambda index: isinstance(found[index], tuple))
    moved = [*range(first), *(first + np.argsort(order))]  # since the numbers go first
    table = np.zeros(first + len(found), TERM)
    for place, term in enumerate((found[index] for index in order), first):
        if isinstance(term, float):
            table["value"][place], table["first"][law.ASKED] = term, place + 1
        else:
            operands = [moved[each] for each in term[1:]]
            table[place] = (term[0], *(operands * 3)[:3], 0.0)
    table["second"][law.ASKED], table["operation"][law.ASKED] = gives_inertia, takes_peak
    return table
