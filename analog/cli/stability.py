"""buckle and roof."""

from pathlib import Path
from typing import Any

import click

import analog
from analog.cli import common
from analog.cli.common import PATH, working_on, written
from analog.cli.pictures import prepare_to_draw


@click.command()
@common.file_argument
@click.option("--modes", type=int, default=1, metavar="N", help="How many of the lowest factors to find.")
@common.method_option("stiffness", "closed-loop", help="The second finds the factors from ngspice's voltages alone.")
@common.json_option
@common.size_option
@common.case_option
@common.all_option
def buckle(file: str, as_json: bool, in_full: bool, **options: Any) -> None:
    """Buckling: critical load factors, modes and effective lengths."""
    with working_on(file):
        text = written(analog.buckle(analog.read_frame(file), **options), as_json, in_full)
    click.echo(text)


@click.command()
@click.option("--shape", type=click.Choice(["cylinder", "conoid"], case_sensitive=False), required=True)
@click.option("--arches", type=int, required=True, metavar="N", help="Between the two rigid gables.")
@click.option("--length-ratio", type=float, required=True, metavar="X", help="The roof's length over its span.")
@click.option("--stiffness-ratio", type=float, required=True, metavar="T", help="A purlin's EJ over an arch's.")
@click.option("--rise", type=float, default=0.3, help="Over the span; for a conoid, at the high gable.")
@click.option("--purlins", type=int, default=9, help="With the two at the springings.")
@click.option("--segments", type=int, default=6, help="The equal chords of an arch in Czulak's method.")
@click.option("--span", type=float, help="With --arch-stiffness, gives the load per plan area in your units.")
@click.option("--arch-stiffness", type=float, metavar="EJ", help="An arch's bending stiffness.")
@click.option("--plot", "picture", type=PATH, metavar="FILE", help="Draw the lowest mode as .png, .svg or .pdf.")
@common.json_option
@common.force_option
@common.all_option
def roof(picture: Path | None, as_json: bool, in_full: bool, force: bool, **options: Any) -> None:
    """Buckling load of an arch-and-purlin roof."""
    with working_on():
        found = analog.roof(**options)
        if picture:
            prepare_to_draw()(analog.plot_roof(found), picture, force)
        text = written(found, as_json, in_full)
    click.echo(text)
