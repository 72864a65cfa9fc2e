import tomllib

import pytest
from pyarrow import parquet
from pytest import approx

from scripts import generate
from tests.support.builders import ROOT


@pytest.mark.filterwarnings("ignore::analysis.StructureWarning")
@pytest.mark.parametrize("file", sorted(ROOT.glob("examples/*.toml")), ids=lambda path: path.stem)
def test_the_study_of_a_file_runs_and_holds_that_structure(crackspan, folder, file):
    text = crackspan("study", file).stdout
    assert file.read_text("utf-8").splitlines()[0] in text
    study, own = tomllib.loads(text), tomllib.loads(file.read_text("utf-8"))
    study["design"]["points"] = 32
    assert generate(study, "rows.parquet", jobs=1)[0].kept == 32

    length = own["spans"][0]["length"] if "spans" in own else own["bays"][0]
    values = own["concrete"] | {"L": length, "load": 1}
    one = {"design": None, "grid": {name: values[name] for name in study["grid"]}}
    generate(study | one, "rows.parquet", jobs=1)
    result = crackspan.json("analyse", file)
    expected = result["spans" if "spans" in own else "beams"][0]["max_deflection"]
    assert parquet.read_table("rows.parquet")["deflection"].to_pylist() == [approx(expected)]


def test_each_command_says_which_kind_of_file_it_was_given(crackspan, folder):
    study, beam = ROOT / "examples/studies/moving-load.toml", ROOT / "examples/two-span.toml"
    for command in ("study", "analyse"):
        assert "`crackspan generate` runs it" in crackspan.refuses(command, study)
    assert "is a structure" in crackspan.refuses("generate", beam, "--out", "rows.csv")
