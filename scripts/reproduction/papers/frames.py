"""Ramnavas, Patel, Chaudhary and Nagpal (2017): composite frames."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analysis import analyse
from analysis.output.text import Grid, Group, brief, fixed, small
from analysis.plots import plot_structure
from analysis.plots.pictures import new_figure, picture
from analysis.units import KNM
from models import load_network
from models.inputs.frames import ROLES
from models.prediction.frames import elastic_arrays, predict_frame
from models.prediction.network_set import NetworkSet
from scripts.output.pages import Blocks
from scripts.output.training_text import SIDES
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.papers.beam_papers import SAME_ERROR
from scripts.reproduction.printed import Figures, example, percent_errors, printed
from scripts.reproduction.retraining import Run
from scripts.reproduction.verdicts import Verdict, grade, training_verdict, verdict
from training.comparison.frame_trial import try_on_larger_frames
from training.metrics import rms
from training.studies.study_file import GROUPS

FRAMES, QUANTITIES = ("ef1", "ef2"), ("moments", "deflections")
LARGER_FRAMES = 100
CONVENTIONS = (
    "These values showed that the paper takes moments about the top of the slab, and deflections "
    "from the chord."
)
ELEMENT = (
    "The paper does not print its element, so ours was built to give these values. It has no "
    "fitted constant."
)
BY_GOAL = "The hidden sizes and the weight penalties were chosen to meet the printed MSE."
FROM_EF1 = "Our training frames start from EF1, so it is no new frame to our networks."
CLOSE = 1.0  # % of the moment, within which rows that are not the authors' are still nearly theirs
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
    found["inputs"] = {key: getattr(arrays, key)[0].tolist() for key in theirs["inputs"]}
    return found


def figures(run: Run) -> Figures:
    frames = {name: frame_figures(name, run.retrained) for name in FRAMES}
    larger = try_on_larger_frames(run.retrained, LARGER_FRAMES, run.seed)
    b06 = run.studies["frame-b06"]
    own = (
        b06["printed"]["metrics"]["test"]["rmse"] * load_network("published:frame-b06").output_scale
    )
    found: Figures = {
        "published_error": b06["comparison"]["published"]["rms_percent"],
        "printed_error": 100 * own / b06["outputs"][1],
        "largest_difference": _difference(frames, QUANTITIES, "procedure"),
        "examples": frames,
        "larger_frames": {
            "count": LARGER_FRAMES,
            "errors": {
                name: np.percentile(e, [50, 95, 100]).tolist() for name, e in larger.items()
            },
        },
    }
    on_our_rows = compare.numbers.within(
        "frame-b06: rms error of the published weights on our rows, % of Me/Mi",
        found["printed_error"],
        found["published_error"],
        SAME_ERROR,
        f"The rounding of Tables A1 and A2 alone gives about {b06['rounding']:.2%}. The rest "
        "probably comes from the frames behind the grid, which the paper does not give.",
    )
    found["claims"] = compare.by_topic(
        procedure=_procedure_claims(frames),
        data=[on_our_rows | {"is_small": found["published_error"] < CLOSE}],
        training=_training_claims(run),
        accuracy=_accuracy_claims(frames),
    )
    return found


def _difference(frames: Figures, quantities: tuple[str, ...], method: str) -> float:
    rows = [row for frame in frames.values() for quantity in quantities for row in frame[quantity]]
    return max(map(abs, percent_errors(rows, method, f"printed {method}")))


def _procedure_claims(frames: Figures) -> Iterator[compare.Claim]:
    for what, quantities, method, limit in (
        ("elastic values", QUANTITIES, "elastic", 0.1),
        ("inelastic moments", ("moments",), "procedure", 0.2),
        ("inelastic deflections", ("deflections",), "procedure", 0.3),
    ):
        kind = compare.numbers.calibrated(ELEMENT if method == "procedure" else CONVENTIONS)
        yield kind.matches(f"EF1 and EF2, {what}", _difference(frames, quantities, method), limit)


def _training_claims(run: Run) -> Iterator[compare.Claim]:
    kind, b06 = compare.numbers.calibrated(BY_GOAL), run.studies["frame-b06"]
    cause = "Each network is fitted once, and with this seed it ended above the printed error."
    largest = max(map(run.test_mse, GROUPS["frames"]))
    goal, theirs = printed()["claims"]["frame_goal"], b06["printed"]["metrics"]["test"]["mse"]
    yield kind.at_most("The twenty networks: largest test MSE", goal, largest, cause)
    claim = f"frame-b06 ({b06['architecture']}): test MSE"
    yield kind.at_most(claim, theirs, run.test_mse("frame-b06"), cause)


def _accuracy_claims(frames: Figures) -> Iterator[compare.Claim]:
    for name in FRAMES:
        for quantity in QUANTITIES:
            yield compare.numbers.calibrated(FROM_EF1 if name == "ef1" else None).at_most(
                f"{name.upper()} {quantity}, retrained against the procedure: rms error in %",
                printed()["claims"][f"{name}_rms"][quantity],
                rms(percent_errors(frames[name][quantity], "retrained", "procedure")),
            )


def verdicts(found: Figures) -> dict[str, Verdict]:
    accuracy = compare.of_topic(found, "accuracy")
    worst = max(accuracy, key=lambda claim: (not claim["agrees"], claim["ours"]))
    return {
        "procedure": verdict(
            grade(compare.of_topic(found, "procedure")),
            f"We get its moments and deflections within {found['largest_difference']:.2f}%.",
            "calibrated",
            yes="on both example frames",
        ),
        "data": verdict(
            grade(compare.of_topic(found, "data")),
            f"That network is {found['published_error']:.1f}% from our moments "
            f"(paper: {found['printed_error']:.2f}%).",
            "independent",
            nearly="for the one printed network",
        ),
        "training": training_verdict(compare.of_topic(found, "training")),
        "accuracy": verdict(
            grade(accuracy),
            f"Our retrained networks are at worst {worst['ours']:.2f}% from the analysis "
            f"(paper: {worst['printed']}%).",
            "calibrated",
            yes="but our training frames start from its first example",
        ),
    }


def _network_grid(studies: show.Studies) -> Grid:
    floors, bays = ("first", "intermediate", "penultimate", "top"), ("exterior", "interior")
    rows = [
        [name, role.output, floors[role.floor], bays[role.bay], studies[name]["architecture"]]
        + [small(studies[name]["metrics"][side]["mse"]) for side in SIDES]
        for name, role in ROLES.items()
    ]
    header = ["study", "output", "floor", "bay", "architecture"]
    return Grid("The twenty networks", [*header, Group("MSE on the min-max scale", SIDES)], rows)


def _range_grid(study: Figures) -> Grid:
    network = load_network("published:frame-b06")
    low, reach = network.output_offset, network.output_scale
    theirs = [*network.limits().tolist(), [low, low + reach]]
    ours = [*study["ranges"], study["outputs"][::2]]
    rows = [
        [name, *(brief(end, 3) for end in (*a, *b))]
        for name, a, b in zip([*study["inputs"], study["output"]], ours, theirs, strict=True)
    ]
    groups = (Group(title, ("least", "greatest")) for title in ("our rows", "printed"))
    return Grid("The ranges of frame-b06", ["quantity", *groups], rows)


def _example_blocks(name: str, frame: Figures) -> Blocks:
    theirs, title = printed()["examples"][name]["inputs"], name.upper()
    inputs = [
        [floor + 1, bay + 1]
        + [
            fixed(source[key][floor][bay], 6 if key.startswith("gamma") else 4)
            for key in theirs
            for source in (theirs, frame["inputs"])
        ]
        for floor, bay in np.ndindex(np.shape(theirs["alpha_l"]))
    ]
    groups = (Group(key, ("printed", "ours")) for key in theirs)
    return {
        f"{name}-inputs": Grid(f"{title}: the networks' inputs", ["floor", "bay", *groups], inputs),
        f"{name}-moments": show.value_grid(
            f"{title}: hogging moments, kNm",
            frame["moments"],
            ["floor", "bay", "end"],
            [*COLUMNS, "published"],
        ),
        f"{name}-deflections": show.value_grid(
            f"{title}: deflections, mm", frame["deflections"], ["floor", "bay"], COLUMNS, 3
        ),
    }


def blocks(found: Figures, studies: show.Studies) -> Blocks:
    b06, (figure, axes) = {"frame-b06": studies["frame-b06"]}, new_figure(1, 1, 6.0)
    plot_structure(analyse(example("ef1")), axes[0, 0])
    return {
        "ef1": picture(figure, "EF1 with its loads and cracked zones."),
        **_example_blocks("ef1", found["examples"]["ef1"]),
        **_example_blocks("ef2", found["examples"]["ef2"]),
        "grid": show.grid_values(["frame-b06"]),
        "rows": show.count_grid({"each of the twenty": studies["frame-b06"]}),
        "ranges": _range_grid(studies["frame-b06"]),
        **show.comparison_blocks(b06),
        "networks": _network_grid(studies),
        "metrics": show.metric_grid(b06),
        "curves": show.training_picture(
            {name: studies[name] for name in ("frame-b01", "frame-b06", "frame-d04")}
        ),
        "larger-frames": Grid(
            "Errors against the procedure, % of the frame's largest value",
            ["quantity", "median", "95th percentile", "largest"],
            [[name, *map(fixed, e)] for name, e in found["larger_frames"]["errors"].items()],
        ),
    }
