"""convert and examples."""

import json
from pathlib import Path
from typing import Any

import click

import analog
from analog.cli import common
from analog.cli.common import PATH, files_written, working_on
from analog.formats.examples import RECORD, example_path
from analog.formats.output import write_file
from analog.support.tables import Table


@click.command()
@common.file_argument
@click.option("--out", type=PATH, required=True, metavar="FRAME.toml", help="A .toml or .json file.")
@common.json_option
@common.force_option
def convert(file: str, out: Path, as_json: bool, force: bool) -> None:
    """Write any frame as TOML or JSON."""
    with working_on(file):
        analog.write_frame(analog.read_frame(file), out, force=force)
        text = files_written([out], as_json)
    click.echo(text)


@click.command()
@click.argument("name", required=False)
@click.option(
    "--out", type=PATH, metavar="FRAME.toml", help="Copy the example to this file or folder, in place of printing it."
)
@common.json_option
@common.force_option
def examples(name: str | None, out: Path | None, as_json: bool, force: bool) -> None:
    """List the shipped examples, or print or copy the one named.

    `tremor` is a ground motion, for a time history by shake.
    """
    if name is None and out:
        raise click.UsageError("name the example to copy")
    with working_on():
        if name is None:
            titles = {each: analog.read_frame(each).title for each in analog.example_names()}
            text = json.dumps(titles) if as_json else Table("", ["example", "title"], list(titles.items())).text()
        else:
            source = RECORD if name == RECORD.stem else example_path(name)
            if out:
                out = out if out.suffix.lower() == source.suffix else out / source.name
                write_file(out, source.read_bytes(), force)
                text = files_written([out], as_json)
            else:
                text = json.dumps(_content(source)) if as_json else source.read_text(encoding="utf-8").rstrip()
    click.echo(text)


def _content(source: Path) -> dict[str, Any]:
    if source != RECORD:
        return analog.read_frame(source).to_dict()
    record = analog.read_record(source)
    return {"times": record.times.tolist(), "accelerations": record.accelerations.tolist()}
