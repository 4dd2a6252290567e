"""What the commands share: options, error reporting and output."""

import json
import re
import shutil
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import click
import msgspec

from analog.cli.process import INTERRUPTED, NGSPICE_FAILED, WRONG_INPUT, defer_numpy_tools
from analog.cli.screen import screenful
from analog.cli.status import status_line
from analog.support.errors import (
    AnalogError,
    AnalogWarning,
    SimulationError,
    collecting_warnings,
    naming,
    warnings_so_far,
)
from analog.support.tabulated import Answer

PATH = click.Path(path_type=Path)

file_argument = click.argument("file")
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document in place of tables.")
all_option = click.option("--all", "in_full", is_flag=True, help="On a terminal too, show every table.")
case_option = click.option(
    "--case", "cases", multiple=True, metavar="NAME", help="Keep only this case or combination; it may be repeated."
)
force_option = click.option("--force", is_flag=True, help="Replace files that are in the way.")
axles_option = click.option(
    "--axles", metavar="0:100,1.8:60", help="Each axle's distance behind the first, and its weight; by default 0:1."
)
size_option = click.option(
    "--no-size-limit",
    "size_limit",
    flag_value=False,
    default=True,
    show_default=False,
    help="Simulate a frame that may take many minutes.",
)


def method_option(*methods: str, help: str) -> Any:
    """A choice of method. The first is the default; but whether "two-stage" applies is for the frame to say."""
    choice = click.Choice(methods, case_sensitive=False)
    if methods[0] == "two-stage":
        return click.option("--method", type=choice, show_default="two-stage, where it applies", help=help)
    return click.option("--method", type=choice, default=methods[0], show_default=True, help=help)


@contextmanager
def working_on(file: object = None) -> Iterator[None]:
    """Show progress meanwhile, and afterwards the warnings, or one error that names the file."""
    failure: tuple[str, int] | None = None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AnalogWarning)
        try:
            with status_line(), naming(file) if file else nullcontext(), collecting_warnings():
                defer_numpy_tools()
                yield
        except AnalogError as error:
            failure = (f"error: {error}", NGSPICE_FAILED if isinstance(error, SimulationError) else WRONG_INPUT)
        except MemoryError:
            failure = (f"error: {file or 'the problem'} is too large for this computer's memory; split it", WRONG_INPUT)
        except OSError as error:  # such as matplotlib's, when it has nowhere to keep its fonts' list
            failure = (f"error: {error}", WRONG_INPUT)
        except KeyboardInterrupt:
            failure = ("interrupted", INTERRUPTED)
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        click.echo(f"warning: {message}", err=True)
    if failure:
        click.echo(failure[0], err=True)
        sys.exit(failure[1])


def written(result: Answer, as_json: bool, in_full: bool) -> str:
    """A result's JSON, or its summary and tables. On a terminal they are cut to one screen, unless wanted in full."""
    if as_json:
        return _json(result.to_dict())
    if in_full or not sys.stdout.isatty():
        return str(result)
    return screenful(result, shutil.get_terminal_size(), warned_above=sys.stderr.isatty())


def json_pieces(value: object) -> Iterator[str]:
    """JSON, a piece at a time. An iterator among the dictionaries' values is a list that is never held whole."""
    if isinstance(value, dict):
        yield "{"
        for number, (key, item) in enumerate(value.items()):
            yield f"{',' if number else ''}{_json(key)}:"
            yield from json_pieces(item)
        yield "}"
    elif isinstance(value, Iterator):
        yield "["
        yield from (f"{',' if number else ''}{_json(item)}" for number, item in enumerate(value))
        yield "]"
    else:
        yield _json(value)


def _json(value: object) -> str:
    text = msgspec.json.encode(value).decode()  # ten times as quick as json, but it escapes no accent
    return text if text.isascii() else re.sub("[^\0-\x7f]+", lambda accents: json.dumps(accents[0])[1:-1], text)


def files_written(paths: list[Path], as_json: bool, in_words: str = "") -> str:
    """What to say of the files that the present piece of work has written."""
    if as_json:
        return json.dumps({"warnings": warnings_so_far(), "files": list(map(str, paths))})
    return in_words or f"Wrote {paths[0]}."
