"""Ramnavas, Patel, Chaudhary and Nagpal (2017): composite frames."""

from typing import Any

import numpy as np

from analysis import analyse
from analysis.output.text import Grid, fixed, small
from analysis.plots import plot_structure
from analysis.plots.pictures import new_figure, picture
from analysis.units import KNM
from models.prediction.frames import elastic_arrays, predict_frame
from models.prediction.network_set import NetworkSet
from scripts.output.training_text import SIDES
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.printed import Figures, example, percent_errors, printed
from scripts.reproduction.retraining import Run
from training.comparison.frame_trial import try_on_larger_frames
from training.metrics import rms
from training.studies.study_file import GROUPS

TITLE = "Composite frames"
FRAMES, QUANTITIES = ("ef1", "ef2"), ("moments", "deflections")
LARGER_FRAMES = 100
TABLES = {"ef1": {"moments": 7, "deflections": 8}, "ef2": {"moments": 10, "deflections": 11}}
COLUMNS = [
    "printed elastic",
    "elastic",
    "printed procedure",
    "procedure",
    "printed network",
    "retrained",
]


def _value(result: Any, bays: int, place: Figures) -> float | None:
    beam = result.beams[(place["floor"] - 1) * bays + place["bay"] - 1]
    if "end" not in place:
        return beam.midspan_deflection
    moment = getattr(beam, f"top_moment_{place['end']}")
    return None if moment is None else -moment / KNM


def frame_figures(name: str, retrained: NetworkSet) -> Figures:
    frame, theirs = example(name), printed()["examples"][name]
    result = analyse(frame)
    results = {
        "elastic": result.uncracked,
        "procedure": result,
        "retrained": predict_frame(frame, retrained),
        "published": predict_frame(frame, NetworkSet("published")),
    }
    found: Figures = {}
    for quantity in QUANTITIES:
        found[quantity] = [
            {
                key if key in ("bay", "floor", "end") else f"printed {key}": v
                for key, v in place.items()
            }
            | {label: _value(each, len(frame.bays), place) for label, each in results.items()}
            for place in theirs[quantity]
        ]
    arrays = elastic_arrays(result.uncracked)
    found["largest_input_differences"] = {
        key: float(np.abs(getattr(arrays, key)[0] - values).max())
        for key, values in theirs["inputs"].items()
    }
    return found


def figures(run: Run) -> Figures:
    frames = {name: frame_figures(name, run.retrained) for name in FRAMES}
    claims, b06 = printed()["claims"], run.studies["frame-b06"]
    test_errors = list(map(run.test_mse, GROUPS["frames"]))
    larger = try_on_larger_frames(run.retrained, LARGER_FRAMES, run.seed)

    def difference(quantities: tuple[str, ...], method: str) -> float:
        rows = [
            row for frame in frames.values() for quantity in quantities for row in frame[quantity]
        ]
        return max(map(abs, percent_errors(rows, method, f"printed {method}")))

    return {
        "claims": [
            compare.numbers.at_most(
                "The twenty networks: largest test MSE", claims["frame_goal"], max(test_errors)
            ),
            compare.numbers.at_most(
                f"frame-b06 ({b06['architecture']}): test MSE",
                b06["printed"]["metrics"]["test"]["mse"],
                run.test_mse("frame-b06"),
            ),
            compare.numbers.matches(
                "EF1 and EF2, elastic values", difference(QUANTITIES, "elastic"), 0.1
            ),
            compare.numbers.matches(
                "EF1 and EF2, inelastic moments", difference(("moments",), "procedure"), 0.2
            ),
            compare.numbers.matches(
                "EF1 and EF2, inelastic deflections", difference(("deflections",), "procedure"), 0.3
            ),
            *(
                compare.numbers.at_most(
                    f"{name.upper()} {quantity}, retrained against the procedure: rms error in %",
                    claims[f"{name}_rms"][quantity],
                    rms(percent_errors(frames[name][quantity], "retrained", "procedure")),
                )
                for name in FRAMES
                for quantity in QUANTITIES
            ),
        ],
        "published_error": b06["comparison"]["published"]["rms_percent"],
        "largest_difference": difference(QUANTITIES, "procedure"),
        "examples": frames,
        "larger_frames": {
            "count": LARGER_FRAMES,
            "errors": {
                name: np.percentile(e, [50, 95, 100]).tolist() for name, e in larger.items()
            },
        },
    }


def blocks(found: Figures, studies: show.Studies) -> dict[str, list[show.Block]]:
    b06, frames = {"frame-b06": studies["frame-b06"]}, found["examples"]
    twenty = [
        [
            name,
            studies[name]["architecture"],
            *(small(studies[name]["metrics"][side]["mse"]) for side in SIDES),
        ]
        for name in GROUPS["frames"]
    ]
    figure, axes = new_figure(1, 1, 6.0)
    plot_structure(analyse(example("ef1")), axes[0, 0])
    examples: list[show.Block] = [picture(figure, "EF1 with its loads and cracked zones.")]
    for name in FRAMES:
        title = f"Table {TABLES[name]['moments']}, {name.upper()}: hogging moments, kNm"
        examples.append(
            show.value_grid(
                title, frames[name]["moments"], ["floor", "bay", "end"], [*COLUMNS, "published"]
            )
        )
        title = f"Table {TABLES[name]['deflections']}, {name.upper()}: deflections, mm"
        examples.append(
            show.value_grid(title, frames[name]["deflections"], ["floor", "bay"], COLUMNS, 3)
        )
    differences = {name: frames[name]["largest_input_differences"] for name in FRAMES}
    inputs = [
        [key, *(small(differences[name][key]) for name in FRAMES)] for key in differences["ef1"]
    ]
    examples.append(
        Grid(
            "Tables 6 and 9: the largest difference of each input", ["input", "EF1", "EF2"], inputs
        )
    )
    return {
        "training": [
            show.count_grid({"each of the twenty": studies["frame-b06"]}),
            Grid("MSE on the min-max scale", ["study", "architecture", *SIDES], twenty),
            show.metric_grid("Table 5", b06),
            show.training_picture(
                {name: studies[name] for name in ("frame-b01", "frame-b06", "frame-d04")}
            ),
        ],
        "weights": show.comparison_blocks(b06),
        "examples": examples,
        "larger": [
            Grid(
                "Errors against the procedure, % of the frame's largest value",
                ["", "median", "95th percentile", "largest"],
                [[name, *map(fixed, e)] for name, e in found["larger_frames"]["errors"].items()],
            )
        ],
    }
