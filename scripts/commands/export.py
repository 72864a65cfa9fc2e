"""`crackspan export`."""

from pathlib import Path

import click

from scripts.commands.options import out_option
from scripts.commands.reporting import warn


@click.command()
@click.argument("net")
@out_option("FILE", "A .txt, .tex, .py, .m or .xlsx file, or an .html calculator.")
@click.option(
    "--digits",
    type=click.IntRange(1, 17),
    metavar="N",
    help="Round to N significant digits, and state the largest error that this adds.",
)
@click.option(
    "--fragment", is_flag=True, help="For .tex: equations and tables to paste into a paper."
)
def export(net: str, out: Path, digits: int | None, fragment: bool) -> None:
    """Write a network as a closed form.

    NET is a file, published:NAME, retrained:NAME or wide:NAME.
    """
    from analysis.files.disk import require_writable
    from models import load_network
    from models.export.forms import write_form

    require_writable(out, net)
    rounded = write_form(load_network(net), out, digits, fragment)
    if rounded:
        click.echo(rounded.statement)
        warn(out, rounded.warnings)
    click.echo(f"Wrote {out}")
