"""breadboard and readings."""

import sys
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

import analog
from analog.cli import common
from analog.cli.common import PATH, files_written, working_on, written
from analog.cli.process import OUTSIDE_TOLERANCE
from analog.support.names import counted


@click.command()
@common.file_argument
@click.option("--out", type=PATH, required=True, metavar="DIR", help="The folder for the kit.")
@click.option("--stars", is_flag=True, help="The 1961 circuit itself, with AA cells for its EMFs. Start here.")
@click.option("--direct", is_flag=True, help="Wire one load case in, so that the voltages are the frame's answer.")
@click.option("--case", metavar="NAME", help="With --stars or --direct: by default the first combination or case.")
@click.option("--supply", type=float, default=10.0, metavar="VOLTS", help="The bench supply's voltage.")
@click.option(
    "--series",
    type=click.Choice(["E12", "E24", "E96"], case_sensitive=False),
    default="E96",
    metavar="E12|E24|E96",
    help="The stock values.",
)
@click.option(
    "--tolerance", type=float, metavar="PERCENT", help="The parts' tolerance: by default 10, 5 or 1, by series."
)
@click.option("--seed", type=int, default=0, help="For the simulated builds.")
@common.json_option
@common.force_option
def breadboard(
    file: str, out: Path, stars: bool, direct: bool, case: str | None, as_json: bool, force: bool, **options: Any
) -> None:
    """Make a kit to build from stock resistors and measure.

    Without --stars or --direct it is a measuring kit, which serves every load case.
    """
    if stars and direct:
        raise click.UsageError("--stars and --direct are two kinds of kit; choose one")
    if case is not None and not (stars or direct):
        raise click.UsageError("--case goes with --direct or --stars; a kit without them serves every case")
    if stars and click.get_current_context().get_parameter_source("supply") is not ParameterSource.DEFAULT:
        raise click.UsageError("a star kit runs on AA cells; leave out --supply")
    with working_on(file):
        from analog.kits.choice import Kind, kit_of_kind

        kind: Kind = "stars" if stars else "direct" if direct else "measuring"
        kit = kit_of_kind(kind, analog.read_frame(file), case, **options)
        names = analog.write_kit(kit, out, force=force)
        summary = (
            f"Wrote {_described(kit)} and {len(kit.readings)} readings to {out}.\n"
            f"With {kit.board.tolerance:g} % parts, 95 of 100 builds are within {100 * kit.spread.worst:.1f} % of the"
            f" largest displacement.\nOpen {out / 'instructions.html'} to begin."
        )
        text = files_written([out / name for name in names], as_json, summary)
    click.echo(text)


@click.command()
@click.argument("kit_dir", type=PATH)
@click.argument("sheet", type=PATH)
@common.json_option
@common.all_option
def readings(kit_dir: Path, sheet: Path, as_json: bool, in_full: bool) -> None:
    """Check a kit's measured voltages, and turn them into results.

    SHEET is the kit's sheet.csv, filled in and saved as CSV or .xlsx.
    Exits with 1 if the board or the sheet is at fault.
    """
    with working_on(sheet):
        kit = analog.read_kit(kit_dir)
        evaluation = analog.evaluate_readings(kit, analog.read_sheet(sheet, kit))
        text = written(evaluation, as_json, in_full)
    for finding in evaluation.findings if as_json else []:
        click.echo(f"warning: {finding}", err=True)
    click.echo(text)
    if not evaluation.sound:
        sys.exit(OUTSIDE_TOLERANCE)


def _described(kit: "analog.Kit | analog.DirectKit | analog.StarKit") -> str:
    if isinstance(kit, analog.StarKit):
        return f"a star kit for case {kit.case!r} of {len(kit.board.resistors)} resistors, {counted(kit.cells, 'cell')}"
    if not isinstance(kit, analog.DirectKit):
        return f"a kit of {len(kit.board.resistors) + 1} resistors"
    chips = {amplifier.name[:-1] for amplifier in kit.board.amplifiers}
    active = f", {counted(len(chips), 'op-amp chip')}" if chips else ""
    return f"a direct kit for case {kit.case!r} of {len(kit.board.resistors)} resistors{active}"
