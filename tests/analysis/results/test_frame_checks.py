"""The checks of frames and of composite girders, and the warnings of second-order effects."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analysis import (
    Bars,
    Beam,
    Column,
    CompositeSection,
    Frame,
    Girder,
    Limits,
    PointLoad,
    Slab,
    Span,
    Steel,
    analyse,
    load_structure,
)
from analysis.output.notes import result_notes
from tests.support.builders import CASES, CONCRETE, ROOT
from tests.support.checking import checks

FILE = ROOT / "examples" / "concrete-frame.toml"
FRAME = load_structure(FILE)
RIGID, STEEL = Column(1e9, 1e15, depth=3000), Column(5000, 4e7, depth=200)


def test_each_check_is_the_worst_of_its_cases():
    """All the load stays here, so that no sum of states can be worse."""
    frame = replace(FRAME, wind=(), long_term=replace(FRAME.long_term, sustained_live=1))
    result, found = analyse(frame), checks(frame)
    first, later = result.envelope.cases, result.long_term.envelope.cases

    def greatest(cases, name):
        return max(abs(getattr(m, name, 0) or 0) for c in cases for m in c.beams + c.columns)

    assert {
        name: check.value for name, check in found.items() if name != "after_finishes"
    } == approx(
        {
            "long_term": greatest(later, "max_deflection"),
            "drift": greatest(first + later, "drift"),
            "crack_width": greatest(later, "crack_width"),
            "steel_stress": greatest(first + later, "bar_stress"),
            "concrete_stress": greatest(first + later, "concrete_stress"),
            "sustained_concrete_stress": greatest(first + later, "concrete_stress"),
        },
        rel=1e-5,
    )
    limits = {name: found[name].limit for name in ("long_term", "drift", "concrete_stress")}
    assert limits == approx({"long_term": 7000 / 250, "drift": 4000 / 400, "concrete_stress": 18})
    stress = found["concrete_stress"]
    case = first[stress.case - 1]
    assert (case.live_on, case.wind) == (set(stress.pattern), stress.wind)
    place = (
        case.beam(stress.bay, stress.floor)
        if stress.bay
        else case.column(stress.line, stress.storey)
    )
    assert place.concrete_stress == approx(stress.value)
    in_columns = {check.name for check in result.member_checks if check.line}
    assert in_columns == set(found) - {"long_term", "after_finishes"}


def test_the_drift_and_the_stress_of_steel_columns_under_a_rigid_beam():
    limits = Limits(drift={"mm": 5})
    frame = Frame(6000, 3000, 0, RIGID, STEEL, CONCRETE, Steel(fy=275), wind=4e4, limits=limits)
    frame = replace(frame, column=replace(STEEL, area=1e8, depth=200))
    found = checks(frame)
    assert abs(found["drift"].value) == approx(2e4 * 3000**3 / (12 * 2e5 * 4e7), rel=1e-4)
    assert (found["drift"].limit, found["drift"].passes) == (5, False)
    stress = found["structural_steel_stress"]
    assert (stress.value, stress.limit) == approx((2e4 * 1500 * 100 / 4e7, 275), rel=1e-4)
    assert set(found) == {"drift", "structural_steel_stress"}


def test_a_steel_column_without_a_depth_never_passes():
    frame = Frame(6000, 3000, 10, STEEL, Column(5000, 4e7), CONCRETE, Steel(fy=355))
    result, check = analyse(frame), checks(frame)["structural_steel_stress"]
    assert (check.complete, check.passes) == (False, None)
    assert result.columns[0].structural_steel_stress is None
    assert "because a steel section has no depth" in " ".join(result_notes(result))


def test_a_sections_name_does_not_choose_the_advice():
    tube = Column(5000, 4e7, name="diameter 219")
    frame = Frame(6000, 3000, 10, STEEL, tube, CONCRETE, limits=Limits(structural_steel_stress=355))
    assert analyse(frame).warnings == (
        "section 'diameter 219' has no depth, so its structural steel stress is not checked",
    )


def test_a_slabs_crack_width_by_hand():
    """Eurocode 2, 7.3.4, with the bar stress of Eurocode 4, 7.4.3."""
    bars = Bars.spaced(12, 150, 35, width=1500)
    section = CompositeSection(Slab(1500, 120), Girder(400, 8450, 231.3e6), bars)
    beam = Beam(
        Span(2000, section, loads=PointLoad(2000, 1e5)), CONCRETE, supports=["fixed", "free"]
    )
    area = 8450 + bars.area
    axis = (8450 * 320 + bars.area * 35) / area
    inertia = 231.3e6 + 8450 * (320 - axis) ** 2 + bars.area * (axis - 35) ** 2
    stress, ratio = 2e8 * (axis - 35) / inertia, bars.area / (1500 * 87.5)
    added = 0.4 * 3 / (area * inertia / (8450 * 231.3e6) * bars.area / (1500 * 120))
    k2 = (axis + axis - 120) / (2 * axis)
    strain = (
        max(stress + added - 0.6 * 3 * (1 + 20 / 3 * ratio) / ratio, 0.6 * (stress + added)) / 2e5
    )
    found = analyse(beam).support_stresses[0]
    assert found.crack_width == approx((3.4 * 29 + 0.425 * 0.8 * k2 * 12 / ratio) * strain)
    assert (found.steel, found.girder) == approx((stress, -2e8 * (520 - axis) / inertia))
    bare = replace(beam, spans=replace(beam.spans[0], sections=replace(section, bars=None)))
    assert "the slab of a composite section has no bars" in analyse(bare).unchecked[-1].reason


def test_compression_narrows_a_columns_cracks():
    def width(force):
        loads = [(1, 1, PointLoad(x, force)) for x in (0, 6000)]
        frame = Frame(6000, 3000, 0, RIGID, FRAME.column[0], CONCRETE, horizontal=8e4, loads=loads)
        return analyse(frame).columns[0].crack_width

    assert width(0) > 1.3 * width(2e5) > 0
    assert width(3e6) is None


@pytest.mark.parametrize(("theta", "warns"), [(0.09, False), (0.15, True)])
def test_second_order_effects_warn_by_the_stability_coefficient(theta, warns):
    """Under a rigid beam, a column on a pin has θ = P·h²/(3·EI)."""
    force = theta * 3 * 2e5 * 4e7 / 4000**2
    loads = [(1, 1, PointLoad(x, force)) for x in (0, 6000)]
    frame = Frame(6000, 4000, 0, RIGID, STEEL, CONCRETE, bases="pin", loads=loads)
    found = [note for note in analyse(frame).warnings if "second-order" in note]
    assert [re.findall(r"is (0\.\d+), past", note) for note in found] == [["0.15"]] * warns


def test_a_slender_column_warns_though_the_others_hold_the_frame():
    force = 0.4 * np.pi**2 * 2e5 * 4e7 / 4000**2
    columns, loads = [[STEEL, Column(5e4, 5e9)]], [(1, 1, PointLoad(0, force))]
    found = analyse(Frame(6000, 4000, 0, STEEL, columns, CONCRETE, loads=loads)).warnings
    (note,) = [note for note in found if "second-order" in note]
    assert note.startswith("line 1, storey 1: the column carries 40% of its Euler load")


def test_aci_gives_its_checks_and_says_what_is_not_its_own():
    result = analyse(
        replace(FRAME, code="ACI 318-19", long_term=replace(FRAME.long_term, humidity=None))
    )
    assert {"live", "after_finishes", "bar_spacing"} <= {check.name for check in result.checks}
    assert not any(check.line for check in result.member_checks if check.name == "bar_spacing")
    assert result.long_term.multipliers == approx(
        [2 / (1 + 50 * 628.3 / (300 * 507))] * 4, rel=1e-4
    )
    notes = " ".join(result_notes(result))
    assert "for bending alone" in notes
    assert "sway has no creep" in notes


def test_a_frames_checks_and_long_term_reach_every_output(crackspan, folder):
    (folder / "frame.toml").write_text(FILE.read_text().replace("drift = 400", "drift = 2000"))
    strict = crackspan("analyse", "frame.toml", "--strict", "--stations", "all.csv", code=4)
    assert strict.stderr.endswith("frame.toml: drift\n")
    assert re.search(r"drift, height/2000 .* FAILS +long term +line \d, storey 1", strict.stdout)
    record, stations = crackspan.json("analyse", "frame.toml"), pd.read_csv("all.csv")
    foot = stations.query("line == 1 and storey == 1").iloc[0]
    assert foot.long_term_moment == approx(
        record["long_term"]["columns"][0]["moment_bottom"], abs=1e-5
    )
    assert foot.min_moment == approx(
        record["envelope"]["columns"][0]["moment_bottom"]["min"], abs=1e-5
    )
    beam = stations.query("bay == 1 and floor == 1")
    assert beam.total_deflection.max() > beam.long_term_deflection.max() > beam.deflection.max()
    assert (record["wind"], sorted(set(record["envelope"]["wind"]))) == ([18, 9], [-1, 0, 1])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('section = "composite"', 'section = "composit"', r"beam\[2\]: .*did you mean 'composite'"),
        ("breaks = [0.6]", "breaks = [2.2]", r"column\[1\]: breaks are fractions of the member"),
        ("depth = 260", "dept = 260", r"column\[2\]: unknown key 'dept'; did you mean 'depth'"),
        ("girder = {", "# girder = {", "sections.composite: the key 'girder' is missing"),
        ("wind = [15]", "wind = [15, 5]", "wind needs one value a floor"),
    ],
)
def test_a_slip_in_a_frame_file_is_named(crackspan, folder, old, new, words):
    (folder / "slip.toml").write_text(
        (CASES / "every-frame-key.toml").read_text("utf-8").replace(old, new)
    )
    assert re.search(words, crackspan.refuses("analyse", "slip.toml"))
