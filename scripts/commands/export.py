"""`crackspan export`."""

from pathlib import Path

import click

from scripts.commands.options import (
    out_option,
)


@click.command()
@click.argument("net")
@out_option("FILE", "A .txt, .tex, .py, .m or .xlsx file, or an .html calculator.")
def export(net: str, out: Path) -> None:
    """Write a network as a closed form.

    NET is a file, published:NAME, retrained:NAME or wide:NAME.
    """
    from analysis.files.disk import require_writable
    from models import export_network, load_network

    require_writable(out, net)
    export_network(load_network(net), out)
    click.echo(f"Wrote {out}")
