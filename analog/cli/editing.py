"""edit."""

import gc
import os
from contextlib import suppress
from threading import Thread

import click

from analog.cli.common import working_on
from analog.cli.pictures import prepare_to_draw

SECONDS_FOR_NGSPICE = "30"
OBJECTS_BETWEEN_COLLECTIONS = 200_000  # at the usual 700, collecting takes a quarter of a large frame's answer


@click.command()
@click.argument("file", required=False)
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="0 takes any free one.  [default: 19610, or near it]"
)
@click.option("--no-browser", is_flag=True, help="Only print the editor's address.")
def edit(file: str | None, port: int | None, no_browser: bool) -> None:
    """Draw a frame in the browser, and watch its circuit.

    Saving writes FILE, which need not exist yet. An example, or another program's file, is saved as a download.
    """
    with working_on(file):
        prepare_to_draw()
        from analog.web.editor.server import Server

        server = Server(file, port)
    click.echo(server.address)
    click.echo("The editor is at that address, on this computer only. Ctrl+C stops it.", err=True)
    os.environ.setdefault("FRAME_ANALOG_TIMEOUT", SECONDS_FOR_NGSPICE)
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()  # unlike the other commands, this one runs for long
    if not no_browser:
        import webbrowser

        Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.run()
