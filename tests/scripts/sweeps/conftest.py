import pytest
from pyarrow import parquet

from scripts import generate
from training.studies.study_file import study_text


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """Ten chunks, which take long enough to be interrupted."""
    path = tmp_path_factory.mktemp("study") / "long.toml"
    path.write_text(study_text("wide-deflection").replace("262144", "81920"))
    return str(path)


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory, study):
    path = tmp_path_factory.mktemp("sweep") / "rows.parquet"
    generate(study, path, jobs=1, seed=5)
    return parquet.read_table(path)
