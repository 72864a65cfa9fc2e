"""A concrete frame beside OpenSeesPy's fibre model, with no tension in either. One core each.

Run from the repository: python -m benchmarks.frame_peer
"""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from threadpoolctl import threadpool_limits

from analysis import Bars, Concrete, Frame, Section, StructureWarning, analyse
from benchmarks.fibres import COARSE, Mesh, fibre_section, load_fibres
from benchmarks.timing import seconds
from scripts import generate

BEAM = Section(300, 550, top=Bars(1500, 50), bottom=Bars(1250, 50))
COLUMN = Section(350, 350, top=Bars(950, 50), bottom=Bars(950, 50))
NO_TENSION = Concrete(30_000, 1e-3)
FRAMES = {
    "2 bays and 2 storeys": ([7000, 6000], [4000, 3500], [20e3, 10e3]),
    "4 bays and 6 storeys": ([7000, 6000, 6000, 7000], [4000] + [3500] * 5, 10e3),
}
ROWS = 2048
MESHES = Mesh(8, 20, 1), Mesh(16, 20, 1), COARSE, Mesh(32, 100, 1)
Answers = tuple[list[float], list[float], list[float]]  # end moments, mid-span deflections, sway


def our_answers(sizes: tuple) -> Answers:
    bays, storeys, forces = sizes
    frame = Frame(bays, storeys, 30, BEAM, COLUMN, NO_TENSION, horizontal=forces, law="none")
    result = analyse(frame)
    moments = [m for beam in result.beams for m in (beam.moment_left, beam.moment_right)]
    moments += [m for column in result.columns for m in (column.moment_bottom, column.moment_top)]
    return moments, [beam.midspan_deflection for beam in result.beams], list(result.sway)


def _start(mesh: Mesh) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Elastic", 1, 1e-6 * NO_TENSION.Ec, 0.0, NO_TENSION.Ec)
    ops.uniaxialMaterial("Elastic", 3, 200_000.0)
    ops.uniaxialMaterial("Parallel", 2, 3, 1, "-factors", 1.0, -1.0)  # a bar displaces concrete
    ops.geomTransf("Linear", 1)
    for tag, section in enumerate((BEAM, COLUMN), 1):
        fibre_section(tag, section, mesh.fibres)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)


def fibre_answers(sizes: tuple, mesh: Mesh) -> Answers:
    bays, storeys, forces = sizes
    x, y, count = np.cumsum([0.0, *bays]), np.cumsum([0.0, *storeys]), mesh.elements
    _start(mesh)
    joints = np.arange(len(x) * len(y)).reshape(len(y), len(x))
    for (level, line), node in np.ndenumerate(joints):
        ops.node(int(node), x[line], y[level])
    for node in joints[0].tolist():
        ops.fix(node, 1, 1, 1)
    for node, force in zip(joints[1:, 0].tolist(), np.resize(forces, len(storeys)), strict=True):
        ops.load(node, force, 0.0, 0.0)
    beams = np.column_stack([joints[1:, :-1].ravel(), joints[1:, 1:].ravel()]).tolist()
    columns = np.column_stack([joints[:-1].ravel(), joints[1:].ravel()]).tolist()
    for number, (start, end) in enumerate(beams + columns):
        inner = [joints.size + number * count + index for index in range(1, count)]
        places = np.linspace(ops.nodeCoord(start), ops.nodeCoord(end), count + 1)[1:-1].tolist()
        for node, place in zip(inner, places, strict=True):
            ops.node(node, *place)
        for index, ends in enumerate(zip([start, *inner], [*inner, end], strict=True)):
            is_beam, tag = number < len(beams), number * count + index
            ops.element("dispBeamColumn", tag, *ends, 1, 1 if is_beam else 2)
            if is_beam:
                ops.eleLoad("-ele", tag, "-type", "-beamUniform", -30.0)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-4, 200)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1 / mesh.steps)
    ops.analysis("Static")
    load_fibres(mesh)
    moments = []
    for first in range(0, count * len(beams + columns), count):
        moments += -ops.eleForce(first)[2], ops.eleForce(first + count - 1)[5]
    deflections = [
        np.mean([ops.nodeDisp(node, 2) for node in ends])
        - ops.nodeDisp(joints.size + number * count + count // 2, 2)
        for number, ends in enumerate(beams)
    ]
    return moments, deflections, [ops.nodeDisp(node, 1) for node in joints[1:, 0].tolist()]


def row_seconds(sizes: tuple, folder: Path) -> float:
    """Of a study that varies the first bay and the load, with the writing of its data set."""
    bays, storeys, forces = sizes

    def table(section: Section) -> dict:
        layers = {face: getattr(section, face)[0] for face in ("top", "bottom")}
        bars = {
            face: {"area": b.area, "effective_cover": b.effective_cover}
            for face, b in layers.items()
        }
        return {"width": section.width, "depth": section.depth, **bars}

    structure = {
        "kind": "frame",
        "concrete": {"Ec": NO_TENSION.Ec, "ft": NO_TENSION.ft},
        "tension_stiffening": "none",
        "bays": ["=L", *(length / 1000 for length in bays[1:])],
        "storeys": [height / 1000 for height in storeys],
        "udl": "=w",
        "horizontal": (np.resize(forces, len(storeys)) / 1000).tolist(),
        "beam": table(BEAM),
        "column": table(COLUMN),
    }
    study = {
        "recipe": "structure",
        "design": {"method": "sobol", "points": ROWS},
        "grid": {"L": {"min": 6.5, "max": 7.5}, "w": {"min": 25, "max": 35}},
        "quantities": {
            "moment": "beams[1].moment_left",
            "deflection": "beams[1].midspan_deflection",
        },
        "structure": structure,
    }
    return seconds(partial(generate, study, folder / "rows.parquet", jobs=1), 3) / ROWS


def compare(sizes: tuple, row: float) -> None:
    for mesh in MESHES:
        ours, theirs = partial(our_answers, sizes), partial(fibre_answers, sizes, mesh)
        pairs = zip(ours(), theirs(), strict=True)
        gaps = [np.abs(np.subtract(a, b)).max() / np.abs(b).max() for a, b in pairs]
        # In turns, so that a slow spell of the machine falls on both sides.
        own, peer = np.median([(seconds(ours, 21), seconds(theirs, 1)) for _ in range(5)], 0)
        print(
            f"  {mesh}: {1e3 * peer:.0f} ms, which is {peer / own:.0f} times analyse",
            f"({1e3 * own:.2f} ms) and {peer / row:.0f} times a study's row ({1e3 * row:.2f} ms);",
            "moments, deflections and sway differ by",
            ", ".join(f"{gap:.2%}" for gap in gaps),
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, sizes in FRAMES.items():
            print(name)
            compare(sizes, row_seconds(sizes, Path(folder)))


if __name__ == "__main__":
    warnings.simplefilter("ignore", StructureWarning)  # of the concrete with no tension
    with threadpool_limits(1):
        main()
