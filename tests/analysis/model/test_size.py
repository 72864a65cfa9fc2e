"""The limits of an analysis, and the memory that it keeps."""

import tracemalloc
from dataclasses import replace

import pytest

from analysis import (
    Beam,
    InputError,
    LongTerm,
    PointLoad,
    Span,
    analyse,
    analyse_batch,
    load_structure,
)
from analysis.model import analysis, builder, store
from analysis.output.records import result_record
from analysis.solver.jit import _compiled
from analysis.solver.rows import over_rows
from scripts import generate
from tests.support.builders import CONCRETE, ROOT, SECTION, furnished, random_frame

LOADS = [PointLoad(6 * index, 200, live=index % 2 == 0) for index in range(1000)]


@pytest.mark.parametrize("name", ["code-check", "hinged-beam", "office-frame"])
def test_what_the_store_drops_is_worked_out_again_to_the_bit(name, monkeypatch):
    structure = load_structure(ROOT / "examples" / f"{name}.toml")
    kept = result_record(analyse(structure))
    monkeypatch.setattr(store, "BUDGET", 0)
    monkeypatch.setattr(analysis, "KEPT_STATES", 0)
    assert result_record(analyse(structure)) == kept


def test_memory_does_not_grow_with_the_patterns(monkeypatch):
    monkeypatch.setattr(store, "BUDGET", 1e6)

    def peak(loaded_spans):
        dead = [replace(load, live=False) for load in LOADS[::5]]
        spans = [
            Span(6000, SECTION, loads=LOADS[::5] if i < loaded_spans else dead, udl=20)
            for i in range(5)
        ]
        beam = Beam(spans, CONCRETE, long_term=LongTerm(2, 0.0005))
        tracemalloc.start()
        assert analyse(beam).checks
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(1)  # which may load the compiled solver
    assert peak(5) < 2 * peak(1)  # 32 patterns against 2


def test_a_structure_past_the_limit_is_refused():
    beam = Beam([Span(6000, SECTION, loads=LOADS)] * 100, CONCRETE)
    frame = replace(
        random_frame(0), bays=[6000] * 101, udl=9, bases="pin", beam=random_frame(0).beam[0][0]
    )
    frame = replace(frame, loads=[(bay, 1, load) for bay in range(1, 102) for load in LOADS])
    for work, structure in ((analyse, beam), (analyse_batch, beam), (analyse, frame)):
        with pytest.raises(InputError, match="at most 100,000 loads"):
            work(structure)


def test_too_many_different_sections_are_refused(monkeypatch):
    monkeypatch.setattr(builder, "MAX_SECTIONS", 3)

    def beam(depths):
        return Beam([Span(6000, replace(SECTION, depth=d), udl=20) for d in depths], CONCRETE)

    for work in (analyse, analyse_batch):
        with pytest.raises(InputError, match="at most 3 different sections"):
            work(beam([500, 510, 520, 530]))
    copies = beam([500, 510, 520, 520])
    moment = analyse_batch(copies, width=[SECTION.width, 400]).moment_right[0, 0]
    assert moment == analyse(copies).spans[0].moment_right


def test_one_compilation_serves_beams_frames_batches_and_sweeps(folder):
    beam = load_structure(ROOT / "examples" / "code-check.toml")
    for structure in (beam, replace(beam, law="patel"), furnished(random_frame(1), 1)):
        result_record(analyse(structure))
    assert analyse_batch(beam, fc=[30, 35]).checks
    generate("deflection-ss", "rows.csv", jobs=1, rows=20)
    assert _compiled.cache_info().currsize == len(_compiled(over_rows).signatures) == 1


def test_a_file_past_the_limit_is_refused_before_it_is_parsed(crackspan, folder):
    load = '{ type = "point", at = 1, force = 1 },\n'
    (folder / "huge.toml").write_text("this is no TOML\n" + load * 100_001)
    assert "huge.toml: an analysis takes at most" in crackspan.refuses("analyse", "huge.toml")
    beam = (ROOT / "examples" / "two-span.toml").read_text()
    (folder / "remarks.toml").write_text(beam + f"# {load}" * 100_001)
    crackspan("analyse", "remarks.toml")
