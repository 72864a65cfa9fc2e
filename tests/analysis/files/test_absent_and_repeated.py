"""Zero for an absent part, `repeat`, and the verdict `passes`."""

import pytest

from analysis import Bars, InputError, Section, Support, analyse, analyse_batch
from analysis.files.structure_file import structure_of
from analysis.output.records import result_record

BARS = {"count": 4, "diameter": 20, "effective_cover": 50}
SECTION = {"width": 300, "depth": 500, "bottom": BARS}
SPAN = {"length": 6, "udl": 12, "live": 6, "section": "s"}
GIRDER = {
    "slab": {"width": 1500, "depth": 120},
    "girder": {"depth": 360, "area": 7270, "inertia": 162.7e6},
}


def beam(section=SECTION, **keys):
    concrete = {"fc": 30, "code": "Eurocode 2"}
    return structure_of(
        {"kind": "beam", "concrete": concrete, "spans": [SPAN], "sections": {"s": section}} | keys
    )


@pytest.mark.parametrize(
    "absent",
    [
        {"top": {"area": 0, "effective_cover": 0}},
        {"Top": [BARS | {"count": 0.0}]},
        {"bottom": [{"count": 0, "diameter": 0}, BARS]},
        {"flange_depth": 0, "flange_width": 900},
        {"bottom_flange_depth": 0, "bottom_flange_width": 0},
    ],
)
def test_a_zero_is_the_same_as_no_part(absent):
    assert beam(SECTION | absent) == beam()


def test_zero_for_a_slabs_bars_for_a_rotational_spring_and_in_python():
    assert beam(GIRDER | {"bars": BARS | {"count": 0}}) == beam(GIRDER)
    assert beam(supports=[{"rotational_stiffness": 0, "creeps": True}, "pin"]) == beam()
    assert Support(rotational_stiffness=0) == Support()
    none = {"top": [Bars(0, 50), Bars.of(0, 20, 50)], "flange_width": 900, "flange_depth": 0}
    assert Section(300, 500, **none) == Section(300, 500)


def test_a_batch_row_with_no_top_bars():
    spaced = {"diameter": 12, "spacing": 100, "effective_cover": 40}
    batch = analyse_batch(beam(SECTION | {"top": spaced}), top_area=[0, 900], lengths=[5e4, 6e3])
    alone = analyse(beam(spans=[SPAN | {"length": 50}]))
    assert batch.midspan_deflection[0, 0] == pytest.approx(alone.deflection(25_000))
    assert f"in 1 row(s), first in row 1, {alone.warnings[0]}" in batch.warnings


def test_repeat():
    both, short = SECTION | {"top": BARS}, SPAN | {"length": 4}
    spans = [short, SPAN | {"repeat": 3}, short | {"repeat": 0}]
    repeated = beam(both, spans=spans, supports=["fixed", {"repeat": 4}])
    assert repeated == beam(both, spans=[short, *[SPAN] * 3], supports=["fixed", *["pin"] * 4])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"spans": [SPAN | {"repeat": 0}]}, "1 to 10,000 spans, not 0"),
        ({"spans": [SPAN | {"repeat": 9000}] * 2}, "not 18,000"),
        ({"spans": [SPAN | {"repeat": 1.5}]}, "whole number"),
        ({"spans": [SPAN | {"repeat": -1}]}, "at least 0"),
        ({"section": SECTION | {"top": {"area": 0, "covr": 5}}}, "top: unknown key 'covr'"),
        ({"section": SECTION | {"top": BARS | {"area": 0}}}, "give either area"),
        ({"section": SECTION | {"top": {"area": -1, "effective_cover": 50}}}, "greater than 0"),
        ({"section": SECTION | {"top": [{"area": 0}, {"area": 9}]}}, r"top\[2\]: give either"),
    ],
)
def test_what_is_still_refused(keys, message):
    with pytest.raises(InputError, match=message):
        beam(**keys)


WHOLE = {"code": "Eurocode 2", "steel": {"fy": 500}, "long_term": {"humidity": 70}}
NO_DIAMETER = SECTION | {"bottom": {"area": 1257, "effective_cover": 50}}
OFF = dict.fromkeys(("total", "long_term", "after_finishes"), False)


@pytest.mark.parametrize(
    ("keys", "passes"),
    [
        (WHOLE, True),
        (WHOLE | {"limits": {"long_term": 2000}}, False),
        (WHOLE | {"steel": {}}, None),
        (WHOLE | {"steel": {}, "limits": {"long_term": 2000}}, False),
        (WHOLE | {"steel": {}, "limits": {"steel_stress": False}}, True),
        (WHOLE | {"section": NO_DIAMETER}, None),
        ({"code": "ACI 318-19", "limits": OFF}, True),
        ({"code": "ACI 318-19", "limits": OFF, "section": NO_DIAMETER}, None),
        ({}, None),
        ({"limits": OFF | {"live": 250, "crack_width": False}, "section": NO_DIAMETER}, True),
        ({"limits": OFF | {"crack_width": False}}, None),
    ],
)
def test_passes_is_true_only_if_each_check_with_a_limit_was_made(keys, passes):
    result = analyse(given := beam(**keys))
    assert result.passes is passes
    assert result_record(result)["passes"] is passes
    assert analyse_batch(given, udls=[12, 12]).passes.tolist() == [passes is True] * 2
