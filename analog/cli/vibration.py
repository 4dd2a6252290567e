"""modes, sweep (harmonic response) and shake (time history)."""

from pathlib import Path
from typing import Any

import click

import analog
from analog.cli import common
from analog.cli.common import PATH, working_on, written
from analog.cli.pictures import prepare_to_draw
from analog.formats.output import write_folder
from analog.formats.spreadsheet import csv_files


def _numbers(context: click.Context, option: click.Parameter, text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a list of frequencies in Hz, such as 1.5,3") from None


def _scale(context: click.Context, option: click.Parameter, text: str | None) -> float | str | None:
    if text is None:
        return None
    try:
        return "auto" if text.lower() == "auto" else float(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is neither a number, such as 9.81, nor auto") from None


def record_in(path: Path | None, dt: float | None) -> Any:
    """The ground motion that --record and --dt give, if any."""
    if path is None and dt is not None:
        raise click.UsageError("--dt is the time step of a record; give --record too")
    return None if path is None else analog.read_record(path, dt=dt)


def _drawn(picture: Path | None, of: str | None, frame: "analog.Frame") -> dict[str, Any]:
    """The plot's node or member, and its direction. Of a node and a member with one name, the node is meant."""
    if of is None:
        return {}
    if picture is None:
        raise click.UsageError("--of chooses what --plot draws; give both")
    name, colon, direction = of.rpartition(":")
    if not (colon and direction[:1] in ("u", "r")):
        name, direction = of, ""
    part = "member" if name in frame.members and name not in frame.nodes else "node"
    return {part: name, "direction": direction or None}


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The options that were not left out."""
    return {name: value for name, value in options.items() if value not in (None, ())}


modes_option = click.option("--modes", type=int, metavar="N", help="How many of the lowest modes.  [default: up to 6]")
at_option = click.option("--at", callback=_numbers, metavar="F,F,...", help="The frequencies of the loads, in Hz.")
record_option = click.option("--record", type=PATH, metavar="FILE", help="The ground motion of a time history.")
direction_option = click.option(
    "--direction", type=click.Choice(["x", "y", "z"], case_sensitive=False), help="Of the ground motion.  [default: x]"
)
scale_option = click.option(
    "--scale", callback=_scale, metavar="S|auto", help="Multiplies the record; auto converts from the unit it states."
)
dt_option = click.option("--dt", type=float, metavar="SECONDS", help="The time step of a record that has no times.")
after_option = click.option("--after", type=float, metavar="SECONDS", help="Run on so long after the record ends.")
plot_option = click.option("--plot", "picture", type=PATH, metavar="PICTURE", help="Also draw it: .png, .svg or .pdf.")
of_option = click.option(
    "--of", metavar="NAME[:ux]", help="The node or member that --plot draws.  [default: the largest movement]"
)
method_option = common.method_option(
    "closed-loop", "stiffness", help="The first runs ngspice; the other is the reference."
)


@click.command()
@common.file_argument
@modes_option
@method_option
@common.json_option
@common.size_option
@common.all_option
def modes(file: str, as_json: bool, in_full: bool, **options: Any) -> None:
    """Modal analysis: natural frequencies, shapes and effective mass."""
    with working_on(file):
        text = written(analog.modes(analog.read_frame(file), **options), as_json, in_full)
    click.echo(text)


@click.command()
@common.file_argument
@at_option
@click.option("--between", callback=_numbers, metavar="F,F", help="A range in Hz, in which to catch every peak.")
@method_option
@common.case_option
@click.option(
    "--csv", "folder", type=PATH, metavar="DIR", help="Also write every amplitude and phase to CSV files here."
)
@plot_option
@of_option
@common.json_option
@common.force_option
@common.size_option
@common.all_option
def sweep(
    file: str,
    folder: Path | None,
    picture: Path | None,
    of: str | None,
    as_json: bool,
    in_full: bool,
    force: bool,
    **options: Any,
) -> None:
    """Harmonic response: amplitudes and phases as the loads oscillate."""
    with working_on(file):
        frame = analog.read_frame(file)
        drawn = _drawn(picture, of, frame)
        result = analog.sweep(frame, **options)
        if folder:
            write_folder(folder, csv_files([case.raw.spreadsheet() for case in result.cases.values()]), "sweep", force)
        if picture:
            prepare_to_draw()(analog.plot_sweep(result, **drawn), picture, force)
        pieces = common.json_pieces(result.to_dict(lazy=True)) if as_json else [written(result, False, in_full)]
    for piece in pieces:
        click.echo(piece, nl=False)
    click.echo()


@click.command()
@common.file_argument
@click.argument("record", type=PATH)
@direction_option
@scale_option
@dt_option
@after_option
@method_option
@click.option("--csv", "folder", type=PATH, metavar="DIR", help="Also write the peaks and histories to CSV files here.")
@plot_option
@of_option
@common.json_option
@common.force_option
@common.size_option
@common.all_option
def shake(
    file: str,
    record: Path,
    dt: float | None,
    folder: Path | None,
    picture: Path | None,
    of: str | None,
    as_json: bool,
    in_full: bool,
    force: bool,
    **options: Any,
) -> None:
    """Time history: the response to a ground motion.

    RECORD is a PEER, ESM or COSMOS file, or a table of times and accelerations; `tremor` is an example.
    """
    with working_on(file):
        frame = analog.read_frame(file)
        drawn = _drawn(picture, of, frame)
        result = analog.shake(frame, record_in(record, dt), **given(options))
        if folder:
            from analog.analysis.dynamics.time_history_tables import history_tables

            write_folder(folder, csv_files(result.tables() + history_tables(result.raw)), "shake", force)
        if picture:
            prepare_to_draw()(analog.plot_shake(result, **drawn), picture, force)
        text = written(result, as_json, in_full)
    click.echo(text)
