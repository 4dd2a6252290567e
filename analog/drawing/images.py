"""Figures as files, and as parts of a page."""

import base64
import io
import re
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from analog.drawing.canvas import PYPLOT
from analog.formats.output import MAKER, write_file
from analog.support.errors import InputError

METADATA: dict[str, dict[str, str | None]] = {
    "png": {"Software": MAKER},
    "svg": {"Creator": MAKER, "Date": None},
    "pdf": {"Creator": MAKER, "CreationDate": None},
}


def image_format(path: Path) -> str:
    """The format that a file's name asks for."""
    if (suffix := path.suffix.lower().removeprefix(".")) not in METADATA:
        raise InputError(f"{path}: a plot is saved as .png, .svg or .pdf; end the name with one of those")
    return suffix


def save_figure(figure: Figure, path: Path, force: bool) -> None:
    """Write the figure, and close it."""
    write_file(path, rendered(figure, image_format(path)), force)


def rendered(figure: Figure, suffix: str) -> bytes:
    """The figure's file, the same for the same figure. The figure is closed."""
    from matplotlib import pyplot

    stream = io.BytesIO()
    with PYPLOT, matplotlib.rc_context({"svg.hashsalt": MAKER}):
        figure.savefig(stream, format=suffix, dpi=150, facecolor="white", metadata=METADATA[suffix])
        pyplot.close(figure)
    return stream.getvalue()


def data_address(svg: bytes) -> str:
    """An image's source that needs no other file."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def compact(svg: bytes) -> bytes:
    """matplotlib's SVG at a third of its size, with its paths to a tenth of a printer's point."""

    def shortened(path: re.Match[bytes]) -> bytes:
        return b" ".join(re.sub(rb"(?<=\.\d)\d+|L ", b"", path[0]).split()) + b" "

    svg = re.sub(rb'(?<=<path )d="[^"]*" ', shortened, svg)
    # A line that is followed by one of the same style is drawn with it.
    return re.sub(rb'" (clip-path="[^"]*" style="fill: none[^"]*")/>\s*<path d="(?=[^"]*" \1)', b"", svg)
