"""solve, compare and netlist."""

import sys
from pathlib import Path
from typing import Any

import click

import analog
from analog.cli import common, vibration
from analog.cli.common import PATH, files_written, working_on, written
from analog.cli.process import OUTSIDE_TOLERANCE
from analog.formats.output import write_folder
from analog.formats.spreadsheet import csv_files
from analog.support.names import counted

ANALYSIS_OF = {
    "modes": "modes",
    "at": "sweep",
    "record": "shake",
    "direction": "shake",
    "scale": "shake",
    "after": "shake",
}


@click.command()
@common.file_argument
@common.method_option(
    "two-stage", "closed-loop", "stiffness", help="The first two run ngspice; the last is the reference."
)
@common.case_option
@click.option("--peaks", is_flag=True, help="Also show each member's least and greatest values, and their envelope.")
@click.option("--stages", is_flag=True, help="Also show stage one, each phase and the prop equations.")
@click.option("--second-order", is_flag=True, help="Include the P-delta effects of the axial forces.")
@click.option("--csv", "folder", type=PATH, metavar="DIR", help="Also write each table to a CSV file here.")
@common.json_option
@common.force_option
@common.size_option
@common.all_option
def solve(
    file: str,
    method: str | None,
    stages: bool,
    second_order: bool,
    folder: Path | None,
    as_json: bool,
    in_full: bool,
    force: bool,
    **options: Any,
) -> None:
    """Static analysis: displacements, reactions and member forces."""
    if stages and (method not in (None, "two-stage") or second_order):
        raise click.UsageError("--stages shows the first-order two-stage method; leave out --method and --second-order")
    with working_on(file):
        frame = analog.read_frame(file)
        result: analog.Stages | analog.Result
        if stages:
            result = analog.stages(frame, **options)
        else:
            result = analog.solve(frame, method, second_order=second_order, **options)
        if folder:
            write_folder(folder, csv_files(result.tables()), "tables", force)
        text = written(result, as_json, in_full)
    click.echo(text)


@click.command()
@common.file_argument
@common.method_option("two-stage", "closed-loop", help="The circuit to simulate.")
@click.option("--tolerance", type=float, help="Relative to the largest value in each case.  [default: 1e-06 for solve]")
@click.option(
    "--analysis",
    type=click.Choice(["solve", "modes", "sweep", "shake"], case_sensitive=False),
    help="What to compare: sweep is a harmonic response, and shake a time history."
    "  [default: solve, or the one whose options are given]",
)
@vibration.modes_option
@vibration.at_option
@vibration.record_option
@vibration.direction_option
@vibration.scale_option
@vibration.dt_option
@vibration.after_option
@common.json_option
@common.size_option
@common.case_option
@common.all_option
def compare(file: str, method: str | None, analysis: str | None, as_json: bool, in_full: bool, **options: Any) -> None:
    """Check the circuit's solution against direct stiffness."""
    options = vibration.given(options)
    implied = next((ANALYSIS_OF[option] for option in options if option in ANALYSIS_OF), None)
    if implied and analysis == "solve":
        raise click.UsageError(f"some of these options are for --analysis {implied}; leave them out")
    analysis = analysis or implied or "solve"
    with working_on(file):
        frame = analog.read_frame(file)
        if record := vibration.record_in(options.get("record"), options.pop("dt", None)):
            options["record"] = record
        comparison = (
            analog.compare(frame, method, **options)
            if analysis == "solve"
            else analog.compare_vibration(frame, analysis, **options)
        )
        text = written(comparison, as_json, in_full)
    click.echo(text)
    if not comparison.agrees:
        sys.exit(OUTSIDE_TOLERANCE)


@click.command()
@common.file_argument
@click.option("--out", type=PATH, required=True, metavar="DIR", help="The folder for the decks.")
@common.method_option("two-stage", "closed-loop", help="The circuit to export.")
@vibration.record_option
@vibration.direction_option
@vibration.scale_option
@vibration.dt_option
@common.json_option
@common.force_option
@common.size_option
def netlist(
    file: str, out: Path, method: str | None, record: Path | None, as_json: bool, force: bool, **options: Any
) -> None:
    """Write SPICE netlists that `ngspice -b` runs as they are.

    A frame with mass also gets RLC decks: the harmonic response of each case, and with --record a time history.
    """
    with working_on(file):
        frame = analog.read_frame(file)
        motion = vibration.record_in(record, options.pop("dt"))
        decks = analog.netlists(frame, method, record=motion, **vibration.given(options))
        write_folder(out, decks, f"{method or 'two-stage'} decks", force)
        text = files_written([out / name for name in decks], as_json, f"Wrote {counted(len(decks), 'deck')} to {out}.")
    click.echo(text)
