"""The working of a deflection or a drift: each term of its sum. N and mm."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from analysis.codes.checks import DRIFT
from analysis.codes.common import MULTIPLIER_CLAUSE, TIME_FACTOR_CLAUSE
from analysis.lines import Line
from analysis.model.analysis import Analysis
from analysis.model.casting import Unpropped
from analysis.model.member_sections import bay_ratios, bay_starts
from analysis.model.patterns import Pattern, loaded_spans, wind_of
from analysis.model.shapes import Precamber, Sum
from analysis.model.solution import Solution
from analysis.model.steps import Step, at_days
from analysis.output.working.fibres import ANALYSIS
from analysis.results.checks.movements import drifts_of
from analysis.solver.postprocessing.outputs import FROM_CHORD


class Spot(NamedTuple):
    """The place of a check."""

    span: int  # from 0
    t: float
    bay: int
    spans: range  # of its bay

    @classmethod
    def of(cls, analysis: Analysis, span: int, at: float) -> "Spot":
        lengths = analysis.model.spans["length"][0]
        edges = [*bay_starts(analysis.model).tolist(), len(lengths)]
        bay = int(np.searchsorted(edges, span, "right")) - 1
        return cls(span, min(at / lengths[span], 1.0), bay, range(*edges[bay : bay + 2]))


class Term(NamedTuple):
    symbol: str
    factor: float
    solution: Solution
    pattern: Pattern
    step: Step
    keeps_cracks: bool  # of its pattern's full live load


def terms_of(analysis: Analysis, parts: Sum) -> list[Term]:
    """Without any precamber. Each state of an unpropped girder holds its casting once."""
    found, casting = [], dict[Solution, float]()
    for factor, part in parts:
        if isinstance(part, Precamber):
            continue
        origin = analysis.origin(part)
        if isinstance(part, Unpropped) or origin[1].is_casting:
            alone = part.casting if isinstance(part, Unpropped) else part
            casting[alone] = casting.get(alone, 0.0) + factor
        if not origin[1].is_casting:
            found.append((factor, part.composite, *origin))
    found += [(factor, part, *analysis.origin(part)) for part, factor in casting.items() if factor]
    return [Term(f"δ{number}", *each) for number, each in enumerate(found, 1)]


def _words(analysis: Analysis, term: Term) -> str:
    step, structure = term.step, analysis.structure
    if step.is_casting:
        return "of the steel alone, under the casting"
    when = "after creep and shrinkage" if step.is_aged else "short-term"
    if structure._has_history:
        when += f", {at_days(step.age, step.just_before)}"
    loads = ["the later dead load" if analysis.casting else "the dead load"]
    loads += [f"the case {name}" for name in step.change.cases]
    if loaded_spans(term.pattern) and step.live_share:
        loads.append(f"{step.live_share:.0%} of " * (step.live_share != 1) + "the live load")
    loads += ["the wind"] * abs(wind_of(term.pattern))
    *first, last = loads
    kept = ", with the cracks of the full live load" * term.keeps_cracks
    return f"{when}, under {', '.join(first)}{' and ' * bool(first)}{last}{kept}"


def _value(solution: Solution, name: str, spot: Spot) -> float:
    if name == DRIFT:
        return drifts_of(solution)[0, spot.span]
    return solution.at(FROM_CHORD, np.array([spot.span]), np.array([spot.t])).item()


def _multiplied(analysis: Analysis, term: Term, line: Line, spot: Spot) -> Iterator[Line]:
    """A term under ACI's multiplier."""
    number, step = term.symbol[1:], term.step
    ratio = bay_ratios(analysis.model, analysis.table("compression_ratios", step))[0, spot.bay]
    growth, factor = term.solution.case.growth[0, spot.bay], analysis.creep.time_factor(step)
    words = "time factor" + ", as a mean over the changes" * bool(step.change.number)
    yield Line(words, f"T{number}", factor, clause=TIME_FACTOR_CLAUSE)
    yield Line("ratio of the compression steel", "ρ′", ratio)
    formula = f"{{T{number}}}/(1 + 50·{{ρ′}})"
    yield Line("multiplier", f"λ{number}", growth, "plain", formula, MULTIPLIER_CLAUSE)
    first = _value(analysis.solution(term.pattern, analysis.steps.at_loading), "", spot)
    # An overhang, a settlement or an earlier change of the load can make it more than a product.
    if np.isclose(line.value, (1 + growth) * first):
        yield Line(
            "short-term, under the load that stays", f"δi{number}", first, "size", "", ANALYSIS
        )
        line = line._replace(formula=f"(1 + {{λ{number}}})·{{δi{number}}}", clause="")
    yield line


def movement_lines(
    analysis: Analysis, name: str, terms: list[Term], parts: Sum, spot: Spot, result: Line
) -> Iterator[Line]:
    """The `terms` are those of `parts`. `result` is the last line, and gets its formula here."""
    signed: list[tuple[float, str]] = []
    for term in terms:
        value = _value(term.solution, name, spot)
        line = Line(_words(analysis, term), term.symbol, value, "size", "", ANALYSIS)
        is_multiplied = term.solution.case.growth.size and name != DRIFT
        yield from _multiplied(analysis, term, line, spot) if is_multiplied else [line]
        signed.append((term.factor, term.symbol))
    for factor, part in parts:
        if isinstance(part, Precamber):
            rise: Any = _value(part, name, spot)
            yield Line("precamber at this place", "δp", rise, "size")
            signed.append((factor, "δp"))
    formula = " ".join(f"{'−' if factor < 0 else '+'} {{{symbol}}}" for factor, symbol in signed)
    yield result._replace(formula=formula.removeprefix("+ "))
