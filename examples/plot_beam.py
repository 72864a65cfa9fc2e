"""Draws floor-beam.toml into floor-beam.png, the picture in the README."""

from pathlib import Path

from matplotlib.figure import Figure

from analysis import analyse, load_structure
from analysis.plots import plot_deflections, plot_moments, plot_structure

result = analyse(load_structure(Path(__file__).with_name("floor-beam.toml")))
figure = Figure(figsize=(9, 6), layout="constrained")
axes = figure.subplots(3, sharex=True)
for plot, ax in zip((plot_structure, plot_moments, plot_deflections), axes, strict=True):
    plot(result, ax).label_outer()
figure.savefig("floor-beam.png", dpi=100)
