"""The beam networks against the default procedure, on fresh beams like the papers' examples."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from analysis.arrays import Array
from analysis.output.text import Grid, fixed
from analysis.sections.properties import stacked
from analysis.solver.laws import DEFAULT_LAW, LAWS
from models.inputs.beam_arrays import BeamArrays, response
from models.inputs.places import SUPPORTS, PlaceKind
from models.prediction.beams import apply_networks, as_arrays
from models.prediction.network_set import NetworkSet
from models.prediction.roles import paper_studies
from scripts.reproduction.printed import BEAMS, DATA, Figures, example
from training.metrics import rms
from training.studies.real_beams import by_span_count
from training.studies.study_file import load_study

COPIES, MIXED = 200, 2000  # beams for each example, and of the mixed kind
LENGTH, LOAD, STEEL = 0.15, 0.2, 0.3  # how far each may differ from the example's
KINDS = {"near": "the examples, varied", "mixed": "any mix of their spans and loads"}


def _varied_examples(random: np.random.Generator) -> Iterator[BeamArrays]:
    """Each span draws its own length and load, and each layer of a named section its own steel."""

    def factors(reach: float, count: int) -> Array:
        return random.uniform(1 - reach, 1 + reach, (COPIES, count))

    for beam in map(example, BEAMS):
        one, spans = as_arrays(beam), len(beam.spans)
        names = [
            span.sections[end].name
            for span in beam.spans
            for end in (0, len(span.sections) // 2, -1)
        ]
        kind = np.unique(names, return_inverse=True)[1]
        definition = stacked([one.definition] * COPIES)
        bars = [
            b._replace(area=b.area * factors(STEEL, len(names))[:, kind].ravel())
            for b in definition.bars
        ]
        yield replace(
            one,
            length=one.length * factors(LENGTH, spans),
            udl=one.udl * factors(LOAD, spans),
            section=np.arange(COPIES * len(names)).reshape(COPIES, spans, -1),
            definition=definition._replace(bars=bars),
        )


def _in_range(beams: BeamArrays, kind: PlaceKind) -> Array:
    """Beams × places: where `predict` would give no warning of the inputs."""
    moments, shipped = beams.gross_moments, NetworkSet("retrained")
    usual = (beams.midspan_moments(moments) > 0).all(axis=1) & (moments[:, 1:-1] < 0).all(axis=1)
    studies, places = paper_studies(kind, beams.length.shape[1]), []
    for index, study in enumerate(studies):
        far = len(studies) - 1 - index
        view, at = (beams, index) if index <= far else (beams.mirrored(), far)
        if network := shipped.get(study):
            inputs = kind.inputs(view, network.inputs)
            rows = np.column_stack([inputs[name][:, at] for name in network.inputs])
            places.append(usual & ~network.outside(rows).any(axis=1))
    return np.column_stack(places)


def try_on_fresh_beams(kind: PlaceKind, sets: Mapping[str, NetworkSet], seed: int) -> Figures:
    """The rms error in %: of each moment, or of each beam's largest deflection."""
    random, found = np.random.default_rng([seed, 0, 2]), {}
    mixed = by_span_count(load_study(DATA / "example-like.toml").plan.draw(MIXED, random))
    for label, groups in zip(KINDS, (_varied_examples(random), (b for _, b in mixed)), strict=True):
        errors: dict[str, list[Array]] = {name: [] for name in sets}
        for beams in groups:
            cracked, counted = response(beams.solve(LAWS[DEFAULT_LAW])), _in_range(beams, kind)
            exact = cracked.moments[:, 1:-1] if kind is SUPPORTS else cracked.deflections
            scale = exact if kind is SUPPORTS else np.abs(exact).max(axis=1, keepdims=True)
            for name, networks in sets.items():
                errors[name].append(
                    ((apply_networks(beams, kind, networks) - exact) / scale)[counted]
                )
        joined = {name: np.concatenate(parts) for name, parts in errors.items()}
        found[label] = {"places": len(joined["wide"])} | {
            n: 100 * rms(e) for n, e in joined.items()
        }
    return found


def fresh_grid(title: str, found: Figures) -> Grid:
    sets = [name for name in found["near"] if name != "places"]
    rows = [
        [KINDS[k], f"{e['places']:,}", *(fixed(e[n], 1) for n in sets)] for k, e in found.items()
    ]
    return Grid(title, ["beams", "places in range", *sets], rows)
