"""What `explain` prints."""

import math
from dataclasses import fields
from typing import Any

from analysis.output.text import ABSENT, Grid, Group, fixed
from models.labels import label_of, output_label, output_name
from training.explanation import SHUFFLES, Explanation, few_valued

SPREADS = {
    "uniform": "each input is uniform over its training range",
    "data": "each input is spread as its column in the table is",
}
MOSTLY = 0.9  # of an input's changes, for the output to count as rising or falling with it
WEAKNESS = (
    "Garson's and Olden's shares are here for comparison with the literature. They use the weights "
    "alone and ignore the slopes of the sigmoids, so two networks that give the same answers can "
    "get different shares, and Olden's sign can be wrong."
)


def explanation_record(found: Explanation) -> dict[str, Any]:
    values = {field.name: getattr(found, field.name) for field in fields(found) if field.repr}
    if found.permutation is None:
        del values["permutation"], values["permutation_sd"]
    return {"format_version": 1, "output": output_name(found.network), **values}


def _direction(rising: float | None) -> int:
    return 0 if rising is None else (rising >= MOSTLY) - (rising <= 1 - MOSTLY)


def sensitivity_grid(found: Explanation) -> Grid:
    def short(name: str) -> str:
        return label_of(found.network, name).short

    header: list[str | Group] = ["input", Group("Sobol index", ("first", "total")), "rising %"]
    rows = [
        [
            short(name),
            fixed(found.sobol_first[name], 3),
            fixed(found.sobol_total[name], 3),
            ABSENT if rising is None else fixed(100 * rising, 0),
        ]
        for name, rising in found.rising.items()
    ]
    notes = [
        "The first index is the share of the output's variance that an input causes alone. The "
        f"total one adds its interactions. Here {SPREADS[found.distribution]}. The standard error "
        f"of an index is {math.ceil(1000 * found.standard_error) / 1000:.3f} or less.",
        "Rising is the share of an input's increases that raise the output.",
    ]
    if found.distribution == "uniform" and (marked := found.network.input_markers):
        values = ", ".join(f"{name} = {value:g}" for name, value in marked.items())
        notes[0] += f" An input with another valid value ({values}) takes it half of the time."
    if found.distribution == "uniform" and (few := few_valued(found.network)):
        notes[0] += f" An input that had only a few values ({', '.join(few)}) takes each as often."
    if found.distribution == "uniform" and (worded := found.network.vocabulary):
        notes[0] += f" An input of words ({', '.join(worded)}) takes each as often."
    if found.permutation is not None and found.permutation_sd is not None:
        header.append(Group("permutation", ("mean", "sd")))
        for row, name in zip(rows, found.rising, strict=True):
            row += [fixed(found.permutation[name], 3), fixed(found.permutation_sd[name], 3)]
        notes.append(
            "Permutation importance is the fall in R² when the input's column is shuffled, in "
            f"{SHUFFLES} trials. For independent inputs it is about twice the total index."
        )
    if dependent := found.dependent_inputs:
        header.append(Group("depends most", ("on", "Cramér's V")))
        for row, own in zip(rows, map(dependent.get, found.rising), strict=True):
            row += [short(own["on"]), fixed(own["cramers_v"])] if own else [ABSENT, ABSENT]
        notes.append("Cramér's V is 0 for independent inputs, and 1 where one fixes the other.")
    elif dependent is not None:
        notes.append("No two inputs were found to depend on each other.")
    return Grid(
        f"Sensitivity of {output_label(found.network).short}", header, rows, "\n".join(notes)
    )


def weights_note(found: Explanation) -> str:
    wrong = [
        name for name, sign in found.olden.items() if sign * _direction(found.rising[name]) < 0
    ]
    unsigned = " The share of an input of words has no sign." * bool(found.network.vocabulary)
    return WEAKNESS + f" Here it is wrong for {', '.join(wrong)}." * bool(wrong) + unsigned


def weights_grid(found: Explanation) -> Grid:
    rows = [
        [
            label_of(found.network, name).short,
            fixed(found.garson[name], 3),
            fixed(found.olden[name], 3),
        ]
        for name in found.olden
    ]
    return Grid("Shares from the weights", ["input", "Garson", "Olden"], rows, weights_note(found))


def explanation_text(found: Explanation) -> str:
    return f"{sensitivity_grid(found)}\n\n{weights_grid(found)}"
