"""The flexural strength, against structuralcodes, thin strips and a closed form."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.sections import GenericSection

from analysis import (
    Bars,
    Beam,
    Concrete,
    Frame,
    Plate,
    Section,
    Span,
    Steel,
    analyse,
    analyse_batch,
)
from analysis.model.analysis import Analysis
from analysis.results.warnings import of_moments
from analysis.sections import strength
from tests.support.builders import random_section
from tests.support.random_members import with_frp
from tests.support.studies import beam as document
from tests.support.studies import record, rows_of, study

STEEL, C30 = Steel(fy=500), Concrete(30e3, 3, fc=30)
GLASS = {"material": "frp", "E": 45e3, "strength": 700}
PLATE = Plate(200, 1.2, 165e3, 2800)


def concrete_of(fc):
    return ConcreteEC2_2004(fck=fc, alpha_cc=1, gamma_c=1)


def by_structuralcodes(section, fc):
    """Its bars displace no concrete, so each bar's own law takes that concrete's stress away."""
    concrete = concrete_of(fc)
    top, step, web, _, _, depth = section.outline
    right = [(top / 2, 0), (top / 2, -step), (web / 2, -step), (web / 2, -depth)]
    shape = SurfaceGeometry(Polygon(right + [(-x, y) for x, y in right[::-1]]), concrete)
    parts = [(part.area, part.depth, bars) for part, bars in section.layers]
    if plate := section.bottom_plate:
        parts.append((plate.area, depth + plate.thickness / 2, plate))
    for area, at, own in parts:
        is_plate, last = isinstance(own, Plate), 0.5
        if is_frp := is_plate or own.material == "frp":
            last = own.strength / own.E
        if is_plate:
            last = min(0.9 * last, 0.41 * np.sqrt(fc / (own.E * own.thickness)))
        strains = np.concatenate([np.linspace(-0.004, 0, 401), np.linspace(0, last, 2001)[1:]])
        stress = own.E * strains.clip(0) if is_frp else (200e3 * strains).clip(-500, 500)
        if not is_plate:
            stress = stress - concrete.constitutive_law.get_stress(strains.clip(-concrete.eps_cu2))
        material = GenericMaterial(1, UserDefined(strains, stress, eps_u=(-0.004, last)))
        shape = add_reinforcement(shape, (0, -at), np.sqrt(4 * area / np.pi), material)
    return abs(GenericSection(shape).section_calculator.calculate_bending_strength().m_y)


TOP = {"top": Bars(400, 50)}
TEE = {"flange_width": 900, "flange_depth": 60}


@pytest.mark.parametrize(
    ("fc", "parts", "failure"),
    [
        (30, TOP | {"bottom": Bars(1250, 50)}, "crushing"),
        (20, TOP | {"bottom": [Bars(4000, 50), Bars(2500, 110)]}, "crushing"),  # no yield
        (70, TOP | {"bottom": Bars(5000, 60)}, "crushing"),
        (25, TEE | {"bottom": Bars(4500, 60)}, "crushing"),
        (30, {"top": Bars(900, 40, **GLASS), "bottom": Bars(1800, 50, **GLASS)}, "crushing"),
        (30, TEE | {"bottom": [Bars(400, 50, **GLASS), Bars(300, 90)]}, "rupture"),
        (30, TOP | {"bottom": Bars(1250, 50), "bottom_plate": PLATE}, "debonding"),
        (45, {"bottom": Bars(500, 50), "bottom_plate": Plate(250, 0.11, 230e3, 2500)}, "rupture"),
    ],
)
def test_against_structuralcodes(fc, parts, failure):
    section = Section(300, 500, **parts)
    found = section.flexural_strength(Concrete(30e3, 3, fc=fc), STEEL).sagging
    assert found.failure == failure
    assert found.Mu == approx(by_structuralcodes(section, fc), rel=1e-3)


def test_a_rectangle_has_the_closed_form():
    """The parabola and rectangle have a mean stress of 17/21·fc, which acts at 99/238·x."""
    x = 1250 * 500 / (17 / 21 * 30 * 300)
    found = Section(300, 500, top=Bars(1250, 50)).flexural_strength(C30, STEEL)
    assert found.hogging.Mu == approx(1250 * 500 * (450 - 99 / 238 * x), rel=1e-10)
    assert found.sagging == (None, None)


def by_strips(section, fc):
    """Under hogging. The curvature rises, in equilibrium, until a first part is at its limit."""
    y = (np.arange(4000) + 0.5) / 4000 * section.depth  # from the bottom
    areas = section.width_at(section.depth - y) * section.depth / 4000

    def concrete(shortening):
        return fc * (1 - (1 - shortening.clip(0, 0.002) / 0.002) ** 2)

    def state(curvature, x):
        forces, arms, use = areas * concrete(curvature * (x - y)), x - y, curvature * x / 0.0035
        force, moment = forces.sum(), forces @ arms
        for part, own in section._reinforcement:
            arm = section.depth - part.depth - x
            strain, E, fy = (
                np.float64(curvature * arm),
                own.E or 200e3,
                getattr(own, "fy", 0) or 500,
            )
            stress = max(E * strain, 0) if own.strength else np.clip(E * strain, -fy, fy)
            if isinstance(own, Plate):
                use = max(
                    use,
                    stress / 0.9 / own.strength,
                    strain / 0.41 * np.sqrt(E * own.thickness / fc),
                )
            else:
                use = max(use, stress / own.strength) if own.strength else use
                stress += concrete(-strain)
            force, moment = force - part.area * stress, moment + part.area * stress * arm
        return force, moment, use

    def balanced(curvature):
        return state(curvature, brentq(lambda x: state(curvature, x)[0], 0, section.depth))

    return balanced(brentq(lambda curvature: balanced(curvature)[2] - 1, 1e-7, 1e-3, xtol=1e-14))[1]


def test_random_sections_against_thin_strips():
    failures = set()
    for seed in range(30):
        random = np.random.default_rng(seed)
        beam = Beam(Span(5000, random_section(random, 300, 500)), C30)
        (section,), fc = with_frp(beam, seed).spans[0].sections, random.uniform(15, 50)
        found = section.flexural_strength(replace(C30, fc=fc), STEEL).hogging
        failures.add(found.failure)
        assert found.Mu == approx(by_strips(section, fc), rel=5e-4)
    assert failures == {"crushing", "rupture", "debonding"}


@pytest.mark.parametrize(
    ("concrete", "steel", "bars"),
    [
        (Concrete(30e3, 3), STEEL, Bars(900, 50)),
        (C30, Steel(), Bars(900, 50)),
        (C30, STEEL, Bars(900, 50, material="frp", E=45e3)),
        (C30, STEEL, ()),
    ],
)
def test_without_a_strength_there_is_none(concrete, steel, bars):
    found = Section(300, 500, bottom=bars).flexural_strength(concrete, steel)
    assert found == ((None, None), (None, None))


def test_a_batch_gives_each_row_its_own():
    section = Section(300, 500, bottom=Bars(1250, 50), bottom_plate=Plate(200, 0.2, 230e3, 2600))
    areas, strengths = [300, 1250, 0, 4000, -1], [60, 20, 30, 30, 30]
    beam = Beam(Span(4000, section, udl=1), C30, STEEL)
    batch = analyse_batch(beam, bottom_area=areas, fc=strengths, errors="report")
    found = batch.flexural_strengths[section].sagging
    for row, (area, fc) in enumerate(zip(areas[:4], strengths, strict=False)):
        own = replace(section, bottom=Bars(area, 50)).flexural_strength(replace(C30, fc=fc), STEEL)
        assert (found.Mu[row], found.failure[row]) == (approx(own.sagging.Mu), own.sagging.failure)
    assert len(set(found.failure[:4])) > 1
    assert np.isnan(found.Mu[4]) and found.failure[4] == ""


def test_a_study_takes_the_strength_and_its_failure(folder):
    def structure(thickness, udl):
        plate = {"width": 200, "thickness": thickness, "E": 230e3, "strength": 2400}
        return document({"udl": udl}, {"bottom_plate": plate}, steel={"fy": 500})

    side = "sections.s.sagging"
    quantities = {"Mu": f"{side}.Mu", "failure": f"{side}.failure", "M": "spans[1].max_moment"}
    quantities["is_brittle"] = f"{side}.failure != 'crushing'"
    given = study(structure("=t", f"=0.5 * 8 * {side}.Mu / 36"), {"t": [0, 0.1, 2]}, quantities)
    rows, _ = rows_of(given)
    assert list(rows.failure) == ["crushing", "rupture", "debonding"]
    assert list(rows.is_brittle) == [0, 1, 1]
    expected = [record(structure(t, 1))["sections"][0]["sagging"]["Mu"] for t in rows.t]
    assert list(rows.Mu) == approx(expected)
    assert list(rows.M) == approx(list(rows.Mu / 2))


def test_it_is_worked_out_only_when_it_is_needed(monkeypatch):
    calls, real = [], strength._strength
    monkeypatch.setattr(strength, "_strength", lambda *given: calls.append(given) or real(*given))
    section = Section(300, 500, top=Bars(1251, 50), bottom=Bars(1251, 50))
    beam = Beam([Span(6000, section, udl=20)] * 2, C30, STEEL)
    assert (
        analyse(beam).warnings
        == analyse(Frame([6000], [3000], 20, section, section, C30, STEEL)).warnings
        == ()
    )
    batch = analyse_batch(beam, bottom_area=np.linspace(900, 1500, 50))
    assert batch.warnings == () and not calls
    assert batch.flexural_strengths[section].sagging.Mu.shape == (50,)
    assert len(calls) == 2


def test_the_moments_that_spare_it_are_below_it():
    for seed in range(200):
        random = np.random.default_rng(seed)
        section, steel = random_section(random, 300, 500), Steel(fy=random.uniform(220, 700))
        section = replace(section, bottom=Bars(10 ** random.uniform(1.7, 4), 60))
        concrete = Concrete.from_code(random.uniform(12, 90), "Eurocode 2")
        (safe,) = of_moments._safe_moments(Analysis(Beam(Span(5000, section), concrete, steel)))
        assert (safe <= [side.Mu for side in section.flexural_strength(concrete, steel)]).all()


@pytest.mark.parametrize(
    ("bottom", "plate", "advice"),
    [
        (Bars(1250, 50), None, "check the loads"),
        (Bars(1250, 50), PLATE, "check the loads"),
        (Bars(100, 50), None, "as soon as it cracks, so give it more bottom bars"),
    ],
)
def test_a_moment_past_it_warns(bottom, plate, advice):
    section = Section(300, 500, bottom=bottom, bottom_plate=plate)
    Mu = section.flexural_strength(C30, STEEL).sagging.Mu
    udls = np.array([0.99, 1.01]) * 8 * Mu / 6000**2
    beams = [Beam(Span(6000, section, udl=udl), C30, STEEL) for udl in udls]
    under, (over,) = ([n for n in analyse(b).warnings if "flexural" in n] for b in beams)
    assert under == [] and f"Mu = {Mu / 1e6:.1f} kNm" in over and advice in over
    of_batch = [n for n in analyse_batch(beams[0], udls=udls).warnings if "flexural" in n]
    assert of_batch == [f"in 1 row(s), first in row 2, {over}"]


def test_in_a_frame_only_a_beam_warns():
    weak, strong = (
        Section(300, 500, top=bars, bottom=bars) for bars in (Bars(250, 50), Bars(3000, 50))
    )

    def places(beam, column):
        notes = analyse(Frame([7000], [3000], 60, beam, column, C30, STEEL)).warnings
        return [note.partition(":")[0] for note in notes if "flexural" in note]

    assert places(weak, strong) == ["bay 1, floor 1"]
    assert places(strong, weak) == []
