"""What a network records of its errors and of where it holds, in sentences for every output."""

import re
from collections.abc import Callable, Iterator, Mapping
from decimal import ROUND_CEILING, Context
from typing import Any

from models.labels import Label, label_of, output_label
from models.network import Network

Record = Mapping[str, Any]
Naming = Callable[[Label], str]  # what a text calls a column
_NAME = re.compile(r""""[^"]*"|'[^']*'|(?<![\w."'])[^\W\d]\w*(?![\w.\[(])""")
DAMAGED = "The network's record of its errors is damaged, so train it again."


def by_name(label: Label) -> str:
    return label.name


def upwards(value: float, digits: int = 3) -> str:
    """To so many digits, and never less than the value."""
    return f"{float(Context(digits, ROUND_CEILING).create_decimal(f'{value:.12g}')):g}"


def percent(share: float) -> str:
    return f"{upwards(100 * share)}%"


def signed_errors(place: Record) -> tuple[str, str]:
    """The relative one in %, which is negative if the size is too small, and the absolute one."""
    error, target = place["prediction"] - place["target"], place["target"]
    share = error / target if target else None
    return (
        "" if share is None else "+-"[share < 0] + upwards(100 * abs(share)),
        "+-"[error < 0] + upwards(abs(error)),
    )


def value_text(value: float | str, digits: int) -> str:
    return value if isinstance(value, str) else f"{value:.{digits}g}"


def place_text(network: Network, place: Record, digits: int = 4, named: Naming = by_name) -> str:
    """Its inputs, and then any variables of the study that are no inputs."""
    values = {**place["inputs"], **place.get("variables", {})}
    labelled = ((label_of(network, name), value_text(v, digits)) for name, v in values.items())
    return ", ".join(f"{named(label)} = {label.amount(value)}" for label, value in labelled)


def goal_text(network: Network, size: float, is_relative: bool) -> str:
    return f"{100 * size:g}%" if is_relative else output_label(network).amount(f"{size:g}")


def _fresh(network: Network, fresh: Record, named: Naming) -> Iterator[str]:
    amount, asked = output_label(network).amount, network.metrics.get("max_error", {})

    def at(place: Record) -> str:
        ours, true = (amount(f"{place[key]:.5g}") for key in ("prediction", "target"))
        values = f"There the formula gives {ours} and the analysis gives {true}."
        return f"It is at {place_text(network, place, named=named)}. {values}"

    start = f"On {fresh['rows']:,} new rows of its study, the worst error that a search found is"
    relative, absolute = fresh["worst_at"], fresh["worst_absolute_at"]
    largest = amount(signed_errors(absolute)[1])
    if fresh.get("reaches_zero"):
        yield f"{start} {largest}. {at(absolute)}"
        yield "The result reaches zero in these ranges, so its relative error can have any size."
    elif asked.get("relative", True):
        yield f"{start} {signed_errors(relative)[0]}%. {at(relative)}"
        yield f"The largest absolute error found is {largest}."
    else:
        yield f"{start} {largest}. {at(absolute)}"
        yield f"The largest relative error found is {signed_errors(relative)[0]}%."
    if "worst_in_table" in fresh:
        yield f"A row of its table has a larger error, of {percent(fresh['worst_in_table'])}."
    if fresh["p95"] is not None:
        inside = "Inside the ranges" + ", where it is not zero" * bool(fresh.get("reaches_zero"))
        yield f"{inside}, 95% of the errors are within {percent(fresh['p95'])}."
    if asked:
        goal = goal_text(network, asked["asked"], asked["relative"])
        found = "no error was found past it" if asked["met"] else "it was not reached"
        yield f"A limit of {goal} was asked for, and {found}."
    if fresh["cut_short"]:
        yield "The search was cut short by its time limit, so a much larger error may exist."
    else:
        yield "A search can miss a larger error."


def _off_grid(found: Record) -> Iterator[str]:
    yield (
        f"On {found['rows']:,} rows of random structures off the study's grid, the rms relative "
        f"error is {100 * found['error']:.2g}%."
    )
    if "worst" in found:
        yield (
            f"Of those errors, 95% are within {percent(found['p95'])}, and the largest is "
            f"{percent(found['worst'])}. No search was made for a larger one."
        )
    if found.get("worst", 0) > 1:
        yield "A relative error is large wherever the true value is near zero."
    if found.get("chose_the_fit", True):
        yield "These structures helped to choose the fit."


def _validity(network: Network, named: Naming) -> Iterator[str]:
    made_by, fresh = network.provenance, network.metrics.get("fresh", {})

    def shown(formula: str) -> str:
        """With each name that is no part of a result's path."""

        def own(found: re.Match[str]) -> str:
            if found[0][0] in "'\"":
                return found[0]
            text = named(label_of(network, found[0]))
            return f"({text})" if re.search(r"[/\s]", text) and found[0] != formula else text

        return _NAME.sub(own, formula)

    if where := made_by.get("where"):
        yield f"The formula holds only where {shown(where)}, and it cannot check that."
        for name, text in made_by.get("where_uses", {}).items():
            yield f"Here {shown(name)} = {shown(text)}."
    for name, values in fresh.get("listed", {}).items():
        listed = ", ".join(f"{value:g}" for value in values)
        yield f"Only these values of {shown(name)} were tried: {listed}."
    if derived := fresh.get("derived"):
        yield (
            f"The study works out {', '.join(map(shown, derived))} from its variables, so the "
            "errors cover only the combinations of the inputs that it gives."
        )


def accuracy_statements(network: Network, named: Naming = by_name) -> list[str]:
    """A paragraph each for the errors on new rows, those off the grid, and where it holds."""
    fresh, off_grid = network.metrics.get("fresh"), network.provenance.get("off_grid")
    parts = _fresh(network, fresh, named) if fresh else (), _off_grid(off_grid) if off_grid else ()
    try:
        return [*filter(None, map(" ".join, (*parts, _validity(network, named))))]
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return [DAMAGED]
