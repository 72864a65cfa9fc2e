"""`crackspan equal-spans`."""

import json

import click

from scripts.commands.options import (
    json_option,
)


@click.command("equal-spans")
@click.option("--spans", type=int, required=True)
@click.option("--length", type=float, required=True, help="Of each span, m.")
@click.option("--udl", type=float, required=True, help="kN/m.")
@click.option("--method", default="exact", show_default=True, help="exact, or the printed series.")
@json_option
def equal_spans(spans: int, length: float, udl: float, method: str, as_json: bool) -> None:
    """Elastic support moments of equal spans."""
    from analysis import equal_span_moments
    from analysis.output.text import Grid, fixed

    moments = equal_span_moments(spans, length, udl, method)  # kN and m serve as N and mm do
    series = equal_span_moments(spans, length, udl, "series")
    if as_json:
        click.echo(json.dumps({"support_moments": moments}))
        return
    columns = {method.lower(): moments, "series": series}
    rows = [
        [n, *(fixed(m, 4) for m in row)]
        for n, row in enumerate(zip(*columns.values(), strict=True), 2)
    ]
    click.echo(Grid("Interior support moments, kNm, sagging positive", ["support", *columns], rows))
