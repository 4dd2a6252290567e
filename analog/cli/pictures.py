"""plot, report and explore."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import analog
from analog.cli import common
from analog.cli.common import PATH, files_written, working_on

DIAGRAMS = ("moment", "torque", "shear", "axial", "stress")
OPTIONS_BY_KIND = {
    "frame": {"case"},
    "deflection": {"case", "method", "second_order"},
    **{kind: {"case", "envelope", "method", "second_order"} for kind in DIAGRAMS},
    "network": {"case", "axis", "method"},
    "phase": {"sway"},
    "mode": {"case", "mode", "method"},
    "mechanism": {"case", "method"},
    "load-curve": {"case", "method"},
    "vibration": {"mode", "method"},
    "comparison": {"method"},
}


@click.command()
@common.file_argument
@click.option("--out", type=PATH, required=True, metavar="PICTURE", help="A .png, .svg or .pdf file.")
@click.option(
    "--kind", type=click.Choice(list(OPTIONS_BY_KIND), case_sensitive=False), default="frame", help="What to draw."
)
@click.option("--case", metavar="NAME", help="A load case or combination; by default the first.")
@click.option("--envelope", is_flag=True, help="A diagram's least and greatest values over the combinations.")
@click.option(
    "--axis",
    type=click.Choice(["x", "y", "z", "sways"], case_sensitive=False),
    help="Which network; by default the one bent most. A truss bar is among the sways.",
)
@click.option("--sway", metavar="NAME", help="Which phase, such as 5:x; by default the first.")
@click.option("--mode", type=int, metavar="N", help="Which mode of buckling or vibration; by default the first.")
@click.option(
    "--method",
    type=click.Choice(["two-stage", "closed-loop", "stiffness"], case_sensitive=False),
    help="As for solve, buckle, collapse, modes or compare.",
)
@click.option("--second-order", is_flag=True, help="As for solve.")
@common.json_option
@common.force_option
@common.size_option
def plot(file: str, out: Path, kind: str, as_json: bool, force: bool, size_limit: bool, **options: Any) -> None:
    """Draw the frame, its results or its circuit."""
    given = {name: value for name, value in options.items() if value is not None and value is not False}
    for stray in given.keys() - OPTIONS_BY_KIND[kind]:
        raise click.UsageError(f"--{stray.replace('_', '-')} does not apply to --kind {kind}; leave it out")
    if given.keys() >= {"case", "envelope"}:
        raise click.UsageError("--envelope covers every combination; leave out --case")
    with working_on(file):
        save = prepare_to_draw()
        save(_figure(analog.read_frame(file), kind, {**given, "size_limit": size_limit}), out, force)
        text = files_written([out], as_json)
    click.echo(text)


@click.command()
@common.file_argument
@click.option("--out", type=PATH, required=True, metavar="PAGE.html", help="The page to write.")
@click.option("--path", "load_path", multiple=True, metavar="AB,BC", help="Add an influence line along these members.")
@click.option("--of", metavar="WHAT", help="That line's quantity, as for influence.")
@common.axles_option
@common.json_option
@common.force_option
@common.size_option
@common.case_option
def report(file: str, out: Path, as_json: bool, **options: Any) -> None:
    """Write the frame, its circuit and its results on one page."""
    with working_on(file):
        prepare_to_draw()
        analog.write_report(analog.read_frame(file), out, **options)
        text = files_written([out], as_json)
    click.echo(text)


@click.command()
@common.file_argument
@click.option("--out", type=PATH, required=True, metavar="PAGE.html", help="The page to write.")
@common.json_option
@common.force_option
@common.size_option
@common.case_option
def explore(file: str, out: Path, as_json: bool, force: bool, **options: Any) -> None:
    """Write a live page of the frame beside its circuit."""
    with working_on(file):
        analog.explore(analog.read_frame(file), **options).write(out, force=force)
        text = files_written([out], as_json)
    click.echo(text)


def prepare_to_draw() -> Callable[[Any, Path, bool], None]:
    """Make matplotlib draw without a window, and return the function that saves a figure."""
    import matplotlib

    from analog.drawing.images import save_figure

    matplotlib.use("agg")
    return save_figure


def _figure(frame: "analog.Frame", kind: str, options: dict[str, Any]) -> Any:
    """Once those that choose the picture are taken out, the options are the analysis's."""
    from analog.drawing.canvas import check_drawable

    if kind not in ("load-curve", "comparison"):
        check_drawable(len(frame.members))
    case, axis, sway, mode, envelope = (options.pop(key, None) for key in ("case", "axis", "sway", "mode", "envelope"))
    if kind == "frame":
        return analog.plot_frame(frame, case)
    if kind == "phase":
        return analog.plot_phase(analog.stages(frame, **options), sway)
    if kind == "mode":
        mode = 1 if mode is None else mode
        return analog.plot_mode(analog.buckle(frame, modes=mode, **options), mode, case)
    if kind in ("mechanism", "load-curve"):
        draw = analog.plot_mechanism if kind == "mechanism" else analog.plot_load_curve
        return draw(analog.collapse(frame, cases=case, **options), case)
    if kind == "vibration":
        mode = 1 if mode is None else mode
        return analog.plot_mode(analog.modes(frame, modes=mode, **options), mode)
    if kind == "comparison":
        return analog.plot_comparison(analog.compare(frame, **options))
    result = analog.solve(frame, **options)
    if envelope:
        return analog.plot_envelope(result, kind)
    if kind == "network":
        return analog.plot_network(result, axis, case)
    return analog.plot_forces(result, kind, case) if kind in DIAGRAMS else analog.plot_deflection(result, case)
