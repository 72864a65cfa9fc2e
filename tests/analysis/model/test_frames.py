import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import Column, Frame, InputError, analyse, load_structure
from tests.support.builders import STRUCTURES, random_frame

PRINTED = json.loads((STRUCTURES.parent / "printed.json").read_text())["examples"]
EF1 = load_structure(STRUCTURES / "ef1.toml")
BEAM = EF1.beam[0][0]


def test_the_section_of_ef1():
    whole, cracked, _ = BEAM.properties(EF1.concrete, EF1.steel)
    assert whole.depth == approx(90.93, abs=0.005)
    assert cracked.inertia / whole.inertia == approx(0.414, abs=5e-4)


@pytest.mark.parametrize("name", ["ef1", "ef2"])
def test_the_papers_frames(name):
    result = analyse(load_structure(STRUCTURES / f"{name}.toml"))
    for case, column, moments, deflections in (
        (result.uncracked, "elastic", 1e-3, 1e-3),
        (result, "procedure", 2e-3, 3e-3),
    ):
        for row in PRINTED[name]["moments"]:
            moment = getattr(case.beam(row["bay"], row["floor"]), f"top_moment_{row['end']}")
            assert -moment / 1e6 == approx(row[column], rel=moments)
        for row in PRINTED[name]["deflections"]:
            found = case.beam(row["bay"], row["floor"]).midspan_deflection
            assert found == approx(row[column], rel=deflections)


@pytest.mark.parametrize("seed", range(20))
def test_every_joint_is_in_equilibrium(seed):
    frame = random_frame(seed)
    result = analyse(frame)
    joints = np.zeros((len(frame.storeys) + 1, len(frame.bays) + 1, 3))  # right, up, clockwise
    joints[1:, 0, 0] = frame.horizontal
    for b in result.beams:
        length, udl = frame.bays[b.bay - 1], frame.udl[b.floor - 1][b.bay - 1]
        shear = (b.moment_right - b.moment_left) / length
        joints[b.floor, b.bay - 1] += b.axial, -udl * length / 2 - shear, -b.moment_left
        joints[b.floor, b.bay] += -b.axial, -udl * length / 2 + shear, b.moment_right
    for c in result.columns:
        joints[c.storey - 1, c.line - 1] += c.shear, c.axial, -c.moment_bottom
        joints[c.storey, c.line - 1] += -c.shear, -c.axial, c.moment_top
    joints[0] += [(r.horizontal, r.vertical, r.moment) for r in result.reactions]
    assert joints / [1e5, 1e5, 1e8] == approx(0, abs=1e-9)
    for base, reaction in zip(frame.bases, result.reactions, strict=True):
        assert (abs(reaction.moment) < 1) == (base == "pin")


@pytest.mark.parametrize("seed", range(10))
def test_a_mirrored_frame_gives_mirrored_results(seed):
    frame = replace(random_frame(seed), horizontal=0)
    flipped = {name: [row[::-1] for row in getattr(frame, name)] for name in ("udl", "beam")}
    twin = analyse(replace(frame, bays=frame.bays[::-1], bases=frame.bases[::-1], **flipped))
    for beam in analyse(frame).beams:
        other = twin.beam(len(frame.bays) + 1 - beam.bay, beam.floor)
        assert other.moment_right == approx(beam.moment_left, abs=10)
        assert other.midspan_deflection == approx(beam.midspan_deflection, abs=1e-6)


def test_the_sway_of_a_portal_with_a_stiff_beam():
    column = Column(1e7, 1e5)
    result = analyse(Frame([4000], [3000], 0, BEAM, column, EF1.concrete, horizontal=[100]))
    assert result.sway[0] == approx(100 * 3000**3 / (24 * 2e5 * 1e5), rel=2e-3)


@pytest.mark.parametrize("push", [-2e5, 2e5])
def test_axial_force_moves_the_crack_front_by_n_over_a(push):
    frame = Frame([7000], [3000], 40, BEAM, EF1.column[0], EF1.concrete, horizontal=[push])
    result = analyse(frame)
    beam, (whole, _, _) = result.beams[0], BEAM.properties(EF1.concrete, EF1.steel)
    fronts = [zone.end if zone.start == 0 else zone.start for zone in beam.zones]
    stresses = beam.axial / whole.area - result.moment(1, 1, fronts) * whole.depth / whole.inertia
    assert abs(beam.axial / whole.area) > 0.05 * EF1.concrete.ft
    assert fronts
    assert stresses == approx(EF1.concrete.ft)


def test_wind_can_sag_one_end_and_crack_the_other_alone():
    frame = Frame(
        [5000], [4000], 10, BEAM, EF1.column[0], EF1.concrete, bases="pin", horizontal=[6e4]
    )
    beam = analyse(frame).beams[0]
    assert beam.moment_left > 0 > beam.moment_right
    assert [zone.end for zone in beam.zones] == [5000]


def test_a_tall_frame_carries_its_load():
    result = analyse(Frame([6000] * 10, [3000] * 60, 40, BEAM, Column(2e5, 5e9), EF1.concrete))
    assert sum(reaction.vertical for reaction in result.reactions) == approx(40 * 6000 * 600)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"udl": [1, 2]}, "one value a bay"),
        ({"udl": [[1], [2]]}, "one value a floor"),
        ({"bases": "roller"}, "unknown base"),
        ({"storeys": [3000] * 4000}, "10,000"),
    ],
)
def test_a_bad_frame_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        replace(EF1, **changes)
