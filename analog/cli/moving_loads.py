"""influence."""

from pathlib import Path
from typing import Any

import click

import analog
from analog.cli import common
from analog.cli.common import PATH, working_on, written
from analog.cli.pictures import prepare_to_draw
from analog.formats.output import write_folder


@click.command()
@common.file_argument
@click.option("--path", required=True, multiple=True, metavar="AB,BC", help="The members that the load travels along.")
@click.option("--of", required=True, metavar="WHAT", help="reaction:A:fz, displacement:B:uz or member:BC:My@2.5.")
@click.option("--at", metavar="0,1.5", help="Distances along the path; by default enough to show the line.")
@common.axles_option
@common.method_option("closed-loop", "stiffness", help="The first runs ngspice; the second is the reference.")
@click.option("--plot", "picture", type=PATH, metavar="FILE", help="Draw the line and the load as .png, .svg or .pdf.")
@click.option("--decks", type=PATH, metavar="DIR", help="Write the driven circuit, for `ngspice -b`.")
@common.json_option
@common.force_option
@common.size_option
@common.all_option
def influence(
    file: str, picture: Path | None, decks: Path | None, as_json: bool, in_full: bool, force: bool, **options: Any
) -> None:
    """Influence line, and the worst positions of a moving load."""
    with working_on(file):
        line = analog.influence(analog.read_frame(file), **options)
        if picture:
            prepare_to_draw()(analog.plot_influence(line), picture, force)
        if decks:
            write_folder(decks, line.netlists(), "influence decks", force)
        text = written(line, as_json, in_full)
    click.echo(text)
