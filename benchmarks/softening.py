"""The fibre model on the papers' example beams, against the FEM values that they print.

The papers describe beam elements whose concrete softens linearly after cracking, and give no
softening strain. So this tries several, and chooses none.

Run from the repository: python -m benchmarks.softening [--write]
"""

import argparse
import json
from importlib.metadata import version

from joblib import Parallel, delayed

from analysis.units import KNM
from benchmarks.fibres import Mesh, fibre_model
from scripts.reproduction.papers import fibre_model as stored
from scripts.reproduction.printed import BEAMS, TESTS, example

SOFTENING = (2, 3, 4, 5, 6, 8, 10)  # the strain at which tension ends, in cracking strains
MESH = Mesh(elements=64, fibres=50, steps=20)


def analyse_examples(softening: int) -> dict[str, dict[str, list[float]]]:
    """Hogging moments in kNm, and deflections in mm."""
    found = {}
    for name in (*BEAMS, *TESTS):
        moments, deflections = fibre_model(example(name), softening, MESH, steady=True)
        found[name] = {
            "moments": [round(-moment / KNM, 2) for moment in moments],
            "deflections": [round(deflection, 3) for deflection in deflections],
        }
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--write", action="store_true", help="renew the values that the report uses"
    )
    write = parser.parse_args().write
    runs = Parallel(-1)(delayed(analyse_examples)(softening) for softening in SOFTENING)
    record = {
        "format_version": 1,
        "source": f"benchmarks/softening.py, with OpenSeesPy {version('openseespy')}",
        "mesh": MESH._asdict(),
        "results": dict(zip(map(str, SOFTENING), runs, strict=True)),
    }
    if write:
        stored.RESULTS.write_text(json.dumps(record) + "\n", "utf-8")
    print(stored.error_grid(stored.errors(record)))


if __name__ == "__main__":
    main()
