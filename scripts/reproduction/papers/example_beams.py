"""The beam papers' example beams: their drawing, their properties and the networks' inputs."""

from collections.abc import Sequence

from analysis import analyse
from analysis.output.text import Grid, brief, fixed
from analysis.plots import plot_structure
from analysis.plots.pictures import Picture, new_figure, picture
from analysis.units import M
from models.inputs.places import SUPPORTS, PlaceKind
from models.prediction.beams import as_arrays
from scripts.reproduction.printed import BEAMS, Figures, example, printed

# Table 7 of the deflection paper repeats the values of Table 5 of the moment paper. These are a
# span's inputs, by their names at its left support and at its right one.
AT_LEFT = {
    "C_left": "C_support",
    "C_span": "C_right",
    "R_previous": "R_left",
    "R_left": "R_support",
    "R_span": "R_right",
    "stiffness_ratio_left": "stiffness_ratio",
    "load_ratio_left": "load_ratio",
}
AT_RIGHT = {
    "C_span": "C_left",
    "C_right": "C_support",
    "R_span": "R_left",
    "R_right": "R_support",
    "R_next": "R_right",
    "stiffness_ratio_right": "stiffness_ratio",
    "load_ratio_right": "load_ratio",
}


def label(name: str) -> str:
    return name.removeprefix("yu-winter-").upper()


def printed_support_inputs(name: str) -> list[Figures]:
    """For each interior support. An input that its network does not take is left out."""
    names, rows = printed()["support_inputs"], printed()["examples"][name]["inputs"]
    return [{n: v for n, v in zip(names, row, strict=True) if v is not None} for row in rows]


def printed_span_inputs(name: str) -> list[Figures]:
    supports = printed_support_inputs(name)
    return [
        {key: left[at] for key, at in AT_LEFT.items() if left}
        | {key: right[at] for key, at in AT_RIGHT.items() if right}
        for left, right in zip([{}, *supports], [*supports, {}], strict=True)
    ]


def input_rows(kind: PlaceKind) -> list[Figures]:
    """The printed inputs at each place of that kind, and ours under the same names."""
    read, rows = printed_support_inputs if kind is SUPPORTS else printed_span_inputs, []
    for name in BEAMS:
        arrays = as_arrays(example(name))
        for index, theirs in enumerate(read(name)):
            found = kind.inputs(arrays, [key for key in kind.input_names if key in theirs])
            ours = {key: float(values[0, index]) for key, values in found.items()}
            place = {"beam": label(name), kind.name: index + kind.first}
            rows.append(place | {"printed": theirs, "ours": ours})
    return rows


def input_grid(place: str, rows: list[Figures]) -> Grid:
    names = list(max((row["ours"] for row in rows), key=len))
    return Grid(
        "The networks' inputs for the example beams",
        ["beam", place, "source", *names],
        [
            [row["beam"], row[place], source]
            + [fixed(row[source].get(n), 2 if "ratio" in n else 4) for n in names]
            for row in rows
            for source in ("printed", "ours")
        ],
    )


def error_grid(place: str, rows: list[Figures], methods: Sequence[str], reference: str) -> Grid:
    def error(value: float | None, fem: float) -> str:
        return fixed(None if value is None else 100 * (1 - value / fem), 1)

    return Grid(
        f"The error at each {place}, in % of the printed FEM value",
        ["beam", place, *methods],
        [[r["beam"], r[place], *(error(r[m], r[reference]) for m in methods)] for r in rows],
        "As in the paper, a positive error means a value that is smaller than the FEM's.",
    )


def section_grid(names: Sequence[str]) -> Grid:
    rows = []
    for name in names:
        beam = example(name)
        for s in dict.fromkeys(section for span in beam.spans for section in span.sections):
            sizes = [s.width, s.depth, s.flange_width, s.flange_depth]
            for bars in (s.top, s.bottom):
                sizes += [bars[0].area, bars[0].effective_cover] if bars else [None, None]
            values = (*sizes, beam.concrete.Ec, beam.concrete.ft)
            rows.append([label(name), s.name, *(brief(value, 6) for value in values)])
    header = ["beam", "section", "width", "depth", "flange width", "flange depth"]
    header += ["top steel", "top cover", "bottom steel", "bottom cover", "Ec", "ft"]
    return Grid("The sections, in mm, mm² and MPa", header, rows)


def span_grid(names: Sequence[str]) -> Grid:
    rows = [
        [
            label(name),
            number,
            brief(s.length / M),
            brief(s.udl),
            ", ".join(c.name for c in s.sections),
        ]
        for name in names
        for number, s in enumerate(example(name).spans, 1)
    ]
    header = ["beam", "span", "length, m", "load, kN/m", "sections, from left to right"]
    return Grid("The spans", header, rows)


def drawing() -> Picture:
    figure, axes = new_figure(len(BEAMS), 1, 7.5)
    for ax, name in zip(axes.flat, BEAMS, strict=True):
        result = analyse(example(name))
        plot_structure(result, ax).set_axis_off()
        ax.set_title(label(name), loc="left", fontsize=10)
        for x, span in zip(result.support_positions, result.beam.spans, strict=False):
            ax.text((x + span.length / 2) / M, -1.6, f"{span.length / M:g} m", ha="center", size=8)
    return picture(
        figure, "The example beams, with their recovered spans and loads, and their cracked zones."
    )
