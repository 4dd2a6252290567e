"""collapse."""

from pathlib import Path
from typing import Any

import click

import analog
from analog.cli import common
from analog.cli.common import PATH, working_on, written
from analog.formats.output import write_folder


@click.command()
@common.file_argument
@common.method_option("closed-loop", "stiffness", help="Current limiters in ngspice, or the static theorem.")
@click.option("--decks", type=PATH, metavar="DIR", help="Write each case's circuit there, for ngspice -b.")
@common.json_option
@common.force_option
@common.size_option
@common.case_option
@common.all_option
def collapse(file: str, decks: Path | None, as_json: bool, in_full: bool, force: bool, **options: Any) -> None:
    """Plastic collapse: the load factor, and the hinges in order.

    To draw the result, use plot --kind mechanism, or plot --kind load-curve.
    """
    if decks and options["method"] == "stiffness":
        raise click.UsageError("--method stiffness runs no circuit; leave it out, or leave out --decks")
    with working_on(file):
        found = analog.collapse(analog.read_frame(file), **options)
        if decks:
            write_folder(decks, found.netlists(), "collapse", force)
        text = written(found, as_json, in_full)
    click.echo(text)
