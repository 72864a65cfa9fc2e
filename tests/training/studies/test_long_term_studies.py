"""Creep and shrinkage in studies, and the network of the final deflection."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analysis import Bars, Beam, LongTerm, Section, Span, analyse
from analysis.solver.laws import LAWS
from models import predict
from models.inputs.beam_arrays import response
from models.prediction.beams import as_arrays
from models.prediction.network_set import NetworkSet
from tests.support.builders import CONCRETE
from training.comparison.real_beam_trial import try_long_term

FIELD = Section(300, 500, top=Bars(400, 50), bottom=Bars(1250, 50))
TERM = LongTerm(2, 0.0005)
STUDY = """
recipe = "support-grid"
spans = 2
keep = [0.25, 10]
inputs = ["creep", "shrinkage", "R_support"]
output = "long_term_moment_ratio"
[grid]
support = 2
stiffness_ratio = 1
load_ratio = 1
C_left = 0.6
C_support = 0.3
C_right = 0.6
R = [2]
creep = [0, 2]
shrinkage = [0, 0.0002]
"""


@pytest.mark.parametrize("law", ["zone-average", "patel"])
def test_a_sweep_ages_a_beam_as_analyse_does(law):
    support = Section(300, 500, top=Bars(1500, 50), bottom=Bars(600, 50))
    spans = [
        Span(7000, [FIELD, support], breaks=0.75, udl=25),
        Span(6000, [support, FIELD], breaks=0.25, udl=25),
    ]
    beam = Beam(spans, CONCRETE, law=law, long_term=TERM)
    later = analyse(beam).long_term
    found = response(as_arrays(beam).changed(ageing=later.ageing[FIELD]).solve(LAWS[law], True))
    assert found.moments[0] == approx(later.support_moments)
    assert found.deflections[0] == approx([span.midspan_deflection for span in later.spans])


def test_creep_and_shrinkage_are_swept(crackspan, folder):
    (folder / "study.toml").write_text(STUDY)
    crackspan("generate", "study.toml", "--out", "rows.parquet", "--jobs", 1)
    rows = (
        pd.read_parquet("rows.parquet").query("R_support > 1.9").set_index(["creep", "shrinkage"])
    )
    assert rows.output[0, 0] == approx(1, abs=0.03)  # nothing cracks
    assert rows.output[2, 0.0002] < rows.output[2, 0] - 0.05  # the bottom bars add hogging


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("shrinkage = [0, 0.0002]", "", "needs both creep and shrinkage"),
        ("0.0002", "200", "must lie from 0 to 0.002"),
        ("long_term_moment", "moment", "has no effect"),
        ("spans = 2", 'spans = 2\nlaw = "aci-318-19"', "takes no creep"),
    ],
)
def test_a_study_that_cannot_age_is_refused(crackspan, folder, old, new, words):
    (folder / "study.toml").write_text(STUDY.replace(old, new))
    assert words in crackspan.refuses("generate", "study.toml", "--out", "rows.parquet")


def test_the_shipped_network_on_fresh_beams():
    assert (np.percentile(try_long_term(NetworkSet("wide"), 3000, 7), [50, 95]) < [2, 6]).all()


@pytest.mark.filterwarnings("ignore::models.RangeWarning")
def test_predict_gives_a_simple_spans_final_deflection_and_says_where_it_cannot():
    span = Span(6000, FIELD, udl=17, live_udl=10)
    assert predict(Beam(span, CONCRETE, long_term=TERM)).long_term_deflection == approx(
        16.352, 0.02
    )
    two = predict(Beam([span] * 2, CONCRETE, long_term=TERM))
    assert two.long_term_deflection is None
    assert any("long_term is left out" in warning for warning in two.warnings)
