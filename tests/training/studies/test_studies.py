import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from analysis import Bars, Beam, Concrete, InputError, Section, Span, Steel, analyse
from models import load_network
from models.inputs.beam_arrays import FIELD
from scripts.reproduction.printed import printed
from training.metrics import rms
from training.studies.chunks import chunk_count, run_chunk
from training.studies.study_file import GROUPS, load_study, study_text


def rows_of(study, chunks=None, seed=0, quota=None):
    done = [run_chunk([study], seed, n, quota) for n in chunks or range(chunk_count(study))]
    return dict(zip(study.columns, np.hstack([c.tables[0] for c in done]), strict=True)), done


@pytest.fixture
def edited(tmp_path):
    def edited(name, *changes):
        text = study_text(name)
        for old, new in changes:
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "own.toml").write_text(text)
        return load_study(tmp_path / "own.toml")

    return edited


@pytest.mark.parametrize(
    ("name", "ratios", "error"),
    [("moment-ti", 3, 0.035), ("moment-mi", 10, 0.042), ("moment-mp", 8, 0.062)],
)
def test_the_moment_grids_come_near_the_authors_rows_and_none_repeats(name, ratios, error):
    study = load_study(name)
    rows, chunks = rows_of(study)
    assert sum(c.kept + c.dropped.total() for c in chunks) == 10**3 * 7**2 * 7 * ratios
    table = np.column_stack(list(rows.values()))
    assert len(np.unique(table[:, :-1].round(8), axis=0)) == len(table) > 70_000
    assert not load_network(f"published:{name}").outside(table[:, :-1]).any()
    assert len(table) == approx(printed()["networks"][name]["rows"], rel=0.2)
    balanced = table[np.isclose(rows["load_ratio"], rows["stiffness_ratio"] ** 2)]
    assert (
        rms(load_network(f"published:{name}").compute(balanced[:, :-1]) - balanced[:, -1]) < error
    )
    assert rows["C_support"].min() == 0.1
    assert np.isclose(rows["R_support"], 1).any()
    cycles = sum(chunk.cycles for chunk in chunks)
    assert cycles[:7].sum() > cycles.sum() / 2


@pytest.mark.parametrize("row", [0, 1500, -1])
def test_a_row_is_that_of_a_beam_built_by_hand(row):
    rows, _ = rows_of(load_study("moment-ti"), [7])
    value = {name: values[row] for name, values in rows.items()}
    materials = Concrete(20_000, 2.5), Steel(150_000)

    def section(ratio, face, other, side):
        def made(area):
            return Section(300, 500, **{face: Bars(area, 50), other: Bars(300, 50)})

        def miss(area):
            return (
                getattr(made(area).properties(*materials), side).Icr / (300 * 500**3 / 12) - ratio
            )

        return made(brentq(miss, 10, 5e4))

    left, right = (section(value[c], "bottom", "top", "sagging") for c in ("C_left", "C_right"))
    over = section(value["C_support"], "top", "bottom", "hogging")
    a, b, load = 5000, 5000 * value["stiffness_ratio"], value["load_ratio"]
    elastic = over.properties(*materials).hogging.Mcr / value["R_support"]
    udl = elastic * 8 * (a + b) / (load * a**3 + b**3)
    spans = [
        Span(a, [left, over], breaks=[0.75], udl=load * udl),
        Span(b, [over, right], breaks=[0.25], udl=udl),
    ]
    assert value["output"] == approx(
        -elastic / analyse(Beam(spans, *materials), "patel").support_moments[1]
    )
    assert value["R_right"] == approx(
        right.properties(*materials).sagging.Mcr / (udl * b**2 / 8 - elastic / 2)
    )


def test_the_simple_span_holds_table_1_and_is_elastic_until_it_cracks():
    rows, _ = rows_of(load_study("deflection-ss"))
    assert len(rows["output"]) == 630
    assert rows["output"][rows["R_span"] > 1] == approx(1)
    at = np.isclose(rows["R_span"], 0.5) & (rows["C_span"] == 0.2)
    assert rows["output"][at] == approx([0.27], abs=0.005)
    other, _ = rows_of(load_study("deflection-ss", law="branson"))
    assert other["output"][at] != approx(rows["output"][at], rel=0.05)


def test_one_sweep_feeds_the_twenty_frame_sets_and_fits_the_published_network():
    studies = [load_study(name) for name in GROUPS["frames"]]
    assert len({study.sweep_key for study in studies}) == 1
    chunks = [run_chunk(studies, 0, number, 150) for number in range(0, chunk_count(studies[0]), 6)]
    b06 = np.hstack([chunk.tables[5] for chunk in chunks])
    assert rms(load_network("published:frame-b06").compute(b06[:-1].T) / b06[-1] - 1) < 0.01
    assert np.unique(b06[0].round(9)).tolist() == [0.36, 0.46, 0.57]
    assert np.isclose(b06[1], 1 / 0.75).any()  # only a mirrored frame has this stiffness ratio


def test_no_frame_row_has_a_twin(edited):
    """In this small grid most frames have their mirror image, or are their own."""
    ratios = ("[0.5, 0.75, 1.0, 1.5, 2.0]", "[0.5, 1.0, 2.0]")
    rows, _ = rows_of(edited("frame-d04", ("[0.36, 0.46, 0.57]", "0.46"), *[ratios] * 4))
    # A span and its mirror image deflect alike, and have each other's stress ratios.
    ends = np.sort([rows["alpha_l(i,j)"], rows["alpha_r(i,j)"]], axis=0)
    outer = np.sort([rows["alpha_l(i-1,j)"], rows["alpha_r(i+1,j)"]], axis=0)
    signature = np.vstack([ends, outer, rows["output"]]).round(9)
    assert np.unique(signature, axis=1).shape == signature.shape
    assert signature.shape[1] > 5000


@pytest.mark.parametrize("method", ["sobol", "latin-hypercube"])
def test_a_quasi_random_design_is_stratified_and_seeded(edited, method):
    study = edited(
        "deflection-ss",
        ('method = "grid"', f'method = "{method}"\npoints = 8192'),
        (
            "C_span = [0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1.2, 1.5, 1.8, 2.0]",
            "C_span = { min = 0.2, max = 1.2 }",
        ),
    )

    def values(seed):
        return np.concatenate([study.plan.values(n, n + 4096, seed)["C_span"] for n in (0, 4096)])

    assert sorted(((values(1) - 0.2) * 8192 + 1e-9).astype(int)) == list(range(8192))
    assert (values(2) != values(1)).all()


def test_the_section_and_the_output_can_change(edited):
    study = edited(
        "deflection-te",
        ("C_end_supports =", "# C_end_supports ="),
        ("width = 300", "width = 300\nflange_width = 400\nflange_depth = 100"),
        ('"deflection_change"', '"deflection_ratio"'),
        ('"C_span",', '"C_span", "log_cracking_ratio",'),
    )
    rows, _ = rows_of(study, quota=200)
    # With little steel, the flange alone lifts the centroid by 12.5 mm, and Mcr follows it.
    light = rows["log_cracking_ratio"][rows["C_span"] == 0.1]
    assert light == approx(np.log(262.5 / 237.5), abs=0.01)
    assert 0 < np.median(rows["output"]) <= 1.01


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "load_ratio = ",
            "lode_ratio = ",
            "grid: unknown variable 'lode_ratio'; did you mean 'load_ratio'",
        ),
        ('"R_left"', '"R_lift"', "inputs: unknown input 'R_lift'"),
        ("support = 2", "", "grid.support: is missing"),
        ("support = 2", "support = 3", "must lie from 2 to 2"),
        ("C_left = [0.1,", "C_left = [-0.1,", "grid.C_left: its values must lie"),
        ("C_left = [0.1,", "C_left = [0.2,", "listed twice"),
        ("C_left = [0.1,", "C_left = { min = 1, max = 2 } #", "needs a count"),
        ('method = "grid"', 'method = "sobol"', "need points"),
        ("hidden = 10", "hidden = 0", "network.hidden: must be at least 1"),
        ('"patel"', '"bronson"', "did you mean 'branson'"),
        ("keep = [0.25, 4.0]", "keep = [4, 1]", "keep"),
        ("support = 2", "support = 2\nC_other_spans = 1", "C_other_spans: the place has no such"),
        ("spans = 2", 'spans = 2\ncontrolled = ["R_span"]', "controlled: unknown ratio"),
        ("format_version = 1", "format_version = 2", "upgrade"),
    ],
)
def test_a_faulty_study_is_refused(edited, old, new, message):
    with pytest.raises(InputError, match=f"own.toml: .*{message}"):
        edited("moment-ti", (old, new))


def test_a_c_that_no_steel_gives_is_refused(edited):
    with pytest.raises(InputError, match="no amount of steel gives it C = 9"):
        rows_of(edited("moment-ti", ("C_left = [0.1,", "C_left = [9,")), [0])


@pytest.mark.parametrize(
    ("name", "place", "spans", "supports"),
    [
        (
            "moment-mi",
            {"support": 3, "C_left": 0.2, "C_support": 0.3, "C_right": 0.4},
            [0.6, 0.2, 0.4, 0.6, 0.6],
            [0.7, 0.3, 0.7, 0.7],
        ),
        (
            "deflection-mi",
            {"span": 2, "C_left": 0.2, "C_span": 0.3, "C_right": 0.4},
            [0.6, 0.3, 0.6, 0.6, 0.6],
            [0.2, 0.4, 0.7, 0.7],
        ),
    ],
)
def test_the_sections_outside_the_inputs(name, place, spans, supports):
    study = load_study(name)
    values = (
        dict.fromkeys(study.grid, 1.0) | place | {"C_other_spans": 0.6, "C_other_supports": 0.7}
    )
    beams = study._beams({key: np.array([value], float) for key, value in values.items()})
    table = beams.table
    assert beams.at(table.sagging.Icr / table.Ig, FIELD)[0] == approx(spans)
    assert (table.hogging.Icr / table.Ig)[beams.support_section[0, 1:-1]] == approx(supports)


def test_a_c_that_is_no_input_varies_the_output_and_no_input():
    rows, _ = rows_of(load_study("deflection-te"), [5])
    inputs = np.column_stack([values for name, values in rows.items() if name != "output"])
    _, which, counts = np.unique(inputs.round(8), axis=0, return_inverse=True, return_counts=True)
    assert np.median(counts) == 10
    assert 0 < max(np.ptp(rows["output"][which == n]) for n in range(len(counts))) < 0.3


def test_only_a_controlled_ratio_is_held_to_the_grid():
    study = load_study("deflection-mi")
    rows, _ = rows_of(study, range(200, 400, 7))
    on_grid = {n: np.isclose(rows[n][:, None], study.grid["R"].levels).any(axis=1) for n in rows}
    assert on_grid["R_span"].all()
    assert on_grid["R_left"].mean() < 0.2
