"""Sets of networks against the procedure, on fresh real beams."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.solver.laws import LAWS
from models.inputs.beam_arrays import response
from models.inputs.places import SPANS, SUPPORTS
from models.prediction.beams import apply_networks, network_values
from models.prediction.network_set import NetworkSet
from models.prediction.roles import LONG_TERM
from training.studies.real_beams import by_span_count
from training.studies.study_file import built_in_study

ELASTIC = "elastic"


class Errors(NamedTuple):
    """Sizes in % of the beam's largest value, for each place. NaN where there is no network."""

    spans: Array  # of the place's beam
    by_set: dict[str, Array]


def try_on_real_beams(
    sets: Mapping[str, NetworkSet], count: int, seed: int
) -> tuple[Errors, Errors]:
    """The errors of support moments and of mid-span deflections, beside the elastic analysis's.

    The beams are plain random draws from the ranges of the wide studies, whose own beams come
    from a Sobol sequence, so none was seen in training.
    """
    study, random = built_in_study("wide-deflection"), np.random.default_rng(seed)
    points = study.plan.draw(count, random)
    groups = [(beams, response(beams.solve(LAWS[study.law]))) for _, beams in by_span_count(points)]
    results = []
    for kind, field, inner in (
        (SUPPORTS, "moments", np.s_[:, 1:-1]),
        (SPANS, "deflections", np.s_[:]),
    ):
        spans: list[Array] = []
        errors: dict[str, list[Array]] = {name: [] for name in (ELASTIC, *sets)}
        for beams, cracked in groups:
            exact = getattr(cracked, field)[inner]
            largest = np.abs(exact).max(axis=1, keepdims=True, initial=0)
            found = {ELASTIC: getattr(beams.uncracked, field)[inner]}
            found |= {
                name: apply_networks(beams, kind, networks) for name, networks in sets.items()
            }
            spans.append(np.full(exact.size, beams.length.shape[1]))
            for name, values in found.items():
                errors[name].append((100 * np.abs(values - exact) / largest).ravel())
        by_set = {name: np.concatenate(parts) for name, parts in errors.items()}
        results.append(Errors(np.concatenate(spans), by_set))
    return results[0], results[1]


def try_long_term(networks: NetworkSet, count: int, seed: int) -> Array:
    """The size of the error on each fresh simple span, in % of its own final deflection."""
    study, random = built_in_study(LONG_TERM), np.random.default_rng(seed)
    ((_, beams),) = by_span_count(study.plan.draw(count, random))
    exact = response(beams.solve(LAWS[study.law], long_term=True)).deflections
    found, _ = network_values(beams, SPANS, networks, LONG_TERM, np.ones(1, bool))
    return 100 * np.abs(found / exact - 1).ravel()
