"""solve, compare and netlist."""

import sys
from pathlib import Path

import click

import analog
from analog.cli.common import (
    OUTSIDE_TOLERANCE,
    PATH,
    announce_files,
    file_argument,
    force_option,
    json_option,
    method_option,
    size_option,
    working_on,
    written,
)
from analog.formats.output import write_folder
from analog.formats.spreadsheet import csv_files


@click.command()
@file_argument
@method_option("two-stage", "closed-loop", "stiffness", help="The first two run ngspice; the last is the reference.")
@click.option("--stages", is_flag=True, help="Also show stage one, each phase and the prop equations.")
@click.option("--second-order", is_flag=True, help="Include the P-delta effects of the axial forces.")
@click.option("--csv", "folder", type=PATH, metavar="DIR", help="Also write each table to a CSV file here.")
@json_option
@force_option
@size_option
def solve(
    file: str,
    method: str,
    stages: bool,
    second_order: bool,
    folder: Path | None,
    as_json: bool,
    force: bool,
    size_limit: bool,
) -> None:
    """Find displacements, reactions and member forces."""
    if stages and (method != "two-stage" or second_order):
        raise click.UsageError("--stages shows the first-order two-stage method; leave out --method and --second-order")
    with working_on(file):
        frame = analog.read_frame(file)
        result = (
            analog.stages(frame, size_limit=size_limit)
            if stages
            else analog.solve(frame, method, second_order=second_order, size_limit=size_limit)
        )
        if folder:
            write_folder(folder, csv_files(result._tables()), "tables", force)
        text = written(result, as_json)
    click.echo(text)


@click.command()
@file_argument
@method_option("two-stage", "closed-loop", help="The circuit to simulate.")
@click.option("--tolerance", type=float, default=1e-6, help="Relative to the largest value in each case.")
@json_option
@size_option
def compare(file: str, method: str, tolerance: float, as_json: bool, size_limit: bool) -> None:
    """Show the analog's readings beside direct stiffness results."""
    with working_on(file):
        comparison = analog.compare(analog.read_frame(file), method, tolerance=tolerance, size_limit=size_limit)
        text = written(comparison, as_json)
    click.echo(text)
    if not comparison.agrees:
        sys.exit(OUTSIDE_TOLERANCE)


@click.command()
@file_argument
@click.option("--out", type=PATH, required=True, metavar="DIR", help="The folder for the decks.")
@method_option("two-stage", "closed-loop", help="The circuit to export.")
@json_option
@force_option
@size_option
def netlist(file: str, out: Path, method: str, as_json: bool, force: bool, size_limit: bool) -> None:
    """Write SPICE decks that `ngspice -b` runs as they are."""
    with working_on(file):
        decks = analog.netlists(analog.read_frame(file), method, size_limit=size_limit)
        write_folder(out, decks, f"{method} decks", force)
    announce_files(out, list(decks), as_json, f"Wrote {len(decks)} deck{'s' * (len(decks) != 1)} to {out}.")
