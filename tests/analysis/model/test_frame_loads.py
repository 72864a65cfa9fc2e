"""Loads on a frame's beams, its live load patterns, and its stresses."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analysis import (
    Column,
    Concrete,
    DistributedLoad,
    Frame,
    InputError,
    PointLoad,
    Steel,
    analyse,
    load_structure,
)
from tests.support.builders import ROOT, flipped, furnished, random_frame, stronger
from tests.support.quadrature import load_moment

OFFICE = load_structure(ROOT / "examples" / "office-frame.toml")
BEAM, RIGID = OFFICE.beam[0][0], Column(1e12, 1e17)


def loads_of(frame, bay, floor):
    section = frame.beam[floor - 1][bay - 1]
    weight = 25e-6 * section.slab.width * section.slab.depth + 78.5e-6 * section.girder.area
    udl = frame.udl[floor - 1][bay - 1] + frame.live_udl[floor - 1][bay - 1] + weight
    own = [load for *place, load in frame.loads if place == [bay, floor]]
    return [DistributedLoad.uniform(0, frame.bays[bay - 1], udl), *own]


def strains(frame, section, axial, moments, cracked):
    """At the top of the slab, and the curvature, from strips; and the uncracked centroid."""
    n, slab, girder = frame.steel.Es / frame.concrete.Ec, section.slab, section.girder
    middle, radius = slab.depth + girder.depth / 2, np.sqrt(girder.inertia / girder.area)
    strips = (np.arange(2000) + 0.5) / 2000 * slab.depth
    y = np.array([middle - radius, middle + radius, section.bars.effective_cover, *strips])
    steel = [n * girder.area / 2] * 2
    whole = np.array(
        [*steel, (n - 1) * section.bars.area, *[slab.width * slab.depth / 2000] * 2000]
    )
    areas = np.array([*steel, n * section.bars.area, *[0] * 2000]) if cracked else whole
    centre = whole @ y / whole.sum()
    stiffness = frame.concrete.Ec * np.array([[areas.sum(), areas @ y], [areas @ y, areas @ y**2]])
    return *np.linalg.solve(stiffness, [axial + 0 * moments, moments + axial * centre]), centre


def test_a_point_load_between_rigid_columns():
    load = 1, 1, PointLoad(2000, 90e3)
    frame = Frame(6000, 3000, 0, BEAM, RIGID, Concrete(30_000, 1e6), loads=[load])
    beam = analyse(frame).beams[0]
    assert (beam.moment_left, beam.moment_right) == approx((-80e6, -40e6), rel=1e-5)
    assert (beam.max_moment, beam.max_moment_at) == approx((160e6 / 3, 2000), rel=1e-5)
    assert beam.max_deflection_at == approx(6000 - 2 * 4000 * 6000 / 14_000, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_the_reactions_carry_every_load(seed):
    frame = furnished(random_frame(seed), seed)
    result, x, y = analyse(frame), np.cumsum([0, *frame.bays]), np.cumsum(frame.storeys)

    def moment_about(at):
        total = np.dot(frame.horizontal, y)
        for bay, floor in frame.places:
            total += sum(load_moment(f, at - x[bay - 1]) for f in loads_of(frame, bay, floor))
        for height, columns in zip(frame.storeys, frame.column, strict=True):
            total -= 78.5e-6 * height * np.dot([column.area for column in columns], at - x)
        return total + sum(r.moment + r.vertical * (at - x[r.line - 1]) for r in result.reactions)

    assert [moment_about(at * x[-1]) for at in (1.5, 3)] == approx([0, 0], abs=10)


@pytest.mark.parametrize("seed", range(8))
def test_each_beam_matches_strips_summed_along_it(seed):
    frame = replace(furnished(random_frame(seed), seed), law="pointwise")
    result = analyse(frame)
    for beam in result.beams:
        place, length = (beam.bay, beam.floor), frame.bays[beam.bay - 1]
        section, x = frame.beam[beam.floor - 1][beam.bay - 1], np.linspace(0, length, 40_001)
        moments = result.moment(*place, x)
        loaded = sum(load_moment(load, x[1:-1] + 1e-9) for load in loads_of(frame, *place))
        assert np.abs(np.diff(moments[1:-1] - loaded, 2)).max() < 1e-3
        whole, cracked = (
            np.array(strains(frame, section, beam.axial, moments, c)[:2]) for c in (0, 1)
        )
        ratio = np.maximum(whole[0] * frame.concrete.Ec / frame.concrete.ft, 1)
        curvature = whole[1] + (1 - ratio**-2) * (cracked[1] - whole[1])
        slope = -np.append(0, np.cumsum(curvature[1:] + curvature[:-1])) * x[1] / 2
        shape = np.append(0, np.cumsum(slope[1:] + slope[:-1])) * x[1] / 2
        shape -= shape[-1] * x / length
        assert beam.midspan_deflection == approx(shape[20_000], abs=2e-3)
        assert abs(beam.max_deflection) == approx(np.abs(shape).max(), abs=2e-3)
        assert beam.rotation_right - beam.rotation_left == approx(slope[-1], abs=1e-6)
        assert (beam.min_moment, beam.max_moment) == approx((moments.min(), moments.max()), abs=1e5)
        top, bend = frame.steel.Es * np.where(ratio > 1, cracked, whole)
        faces = np.array([[0], [section.girder.depth]]) + section.slab.depth
        assert abs(beam.girder_stress) == approx(np.abs(top + bend * faces).max(), abs=0.2)
        assert beam.bar_stress == approx((top + bend * section.bars.effective_cover).max(), abs=0.2)


@pytest.mark.parametrize("seed", range(6))
def test_a_mirrored_frame_has_a_mirrored_envelope(seed):
    frame = replace(furnished(random_frame(seed), seed), horizontal=0, patterns="usual")
    last = len(frame.bays) + 1
    rows = {
        n: [row[::-1] for row in getattr(frame, n)] for n in ("udl", "live_udl", "beam", "column")
    }
    loads = [(last - bay, floor, flipped(f, frame.bays[bay - 1])) for bay, floor, f in frame.loads]
    twin = replace(frame, bays=frame.bays[::-1], bases=frame.bases[::-1], loads=loads, **rows)
    others = {(last - b.bay, b.floor): b for b in analyse(twin).envelope.beams}
    for beam in analyse(frame).envelope.beams:
        other = others[beam.bay, beam.floor]
        assert other.moment_right == approx(beam.moment_left, abs=100)
        assert (other.bar_stress, other.girder_stress) == approx(
            (beam.bar_stress, beam.girder_stress)
        )


def test_scaling_loads_and_materials_scales_the_forces_alone():
    frame = replace(OFFICE, unit_weight=0)
    scaled = replace(
        frame,
        udl=7 * np.array(frame.udl),
        live_udl=7 * np.array(frame.live_udl),
        loads=[(bay, floor, stronger(load, 7)) for bay, floor, load in frame.loads],
        concrete=Concrete(7 * frame.concrete.Ec, 7 * frame.concrete.ft),
        steel=Steel(7 * frame.steel.Es),
    )
    for one, other in zip(
        analyse(frame).envelope.beams, analyse(scaled).envelope.beams, strict=True
    ):
        assert np.divide(other.moment, 7) == approx(one.moment)
        assert other.max_deflection == approx(one.max_deflection)


def test_a_pattern_is_the_frame_with_just_that_load():
    frame = replace(OFFICE, loads=[])
    result = analyse(frame)
    case = next(c for c in result.envelope.cases if c.live_on == {(1, 1), (3, 1), (2, 2)})
    alone = analyse(replace(frame, udl=[[33, 18, 33], [12, 17, 12]], live_udl=0))
    assert case.sway == approx(alone.sway)
    assert alone.envelope is None
    assert result.envelope.beams[0].moment.max == approx(alone.beams[0].max_moment)
    assert result.uncracked.live_on == result.live_on == set(frame.places)


def test_a_stress_past_fy_in_any_pattern_warns():
    worst = next(check for check in analyse(OFFICE).checks if check.name == "steel_stress").value
    assert not analyse(OFFICE).warnings
    found = analyse(replace(OFFICE, steel=Steel(fy=worst - 1))).warnings
    assert len(found) == 1
    assert found[0].startswith("bay 2, floor 1: the bar stress reaches")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads": [(4, 1, PointLoad(0, 1e3))]}, r"loads\[1\]: bay must be .* from 1 to 3"),
        ({"loads": [(1, 1, PointLoad(7000, 1e3))]}, "outside the span"),
        ({"loads": [PointLoad(0, 1e3)]}, r"list of \(bay, floor, load\)"),
        ({"column": [[RIGID] * 3] * 2}, "one value a line, 4 in all"),
        ({"live_udl": [1, 2]}, "live needs one value a bay"),
    ],
)
def test_bad_loads_and_columns_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        replace(OFFICE, **changes)
