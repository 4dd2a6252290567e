"""The explore page: the frame beside its circuit, live, in one file."""

import json
from html import escape
from pathlib import Path

from markupsafe import Markup

from analog.analysis.pipeline import studying
from analog.analysis.statics.stages import STAGES
from analog.formats.output import write_file
from analog.frame.model.frame import Frame
from analog.solvers.circuit.readout import readout_of
from analog.support.arguments import Names, as_path
from analog.support.errors import InputError, collecting_warnings, warnings_so_far
from analog.support.progress import announce
from analog.web.explore.data import page_data
from analog.web.explore.runs import runs_of
from analog.web.scripts import joined_script, joined_styles
from analog.web.templating import page

SOURCES = Path(__file__).with_name("script")
STYLES = (SOURCES / "page.css", SOURCES / "pictures.css")


class Exploration:
    """The explore page. It shows itself in a notebook; `html` is its text, and `warnings` are those at its head."""

    def __init__(self, html: str) -> None:
        self.html, self.warnings = html, warnings_so_far()

    def write(self, path: str | Path, *, force: bool = False) -> None:
        """Write the page, which works offline. It replaces an earlier page; only `force` replaces another file."""
        if as_path(path).suffix.lower() not in (".html", ".htm"):
            raise InputError(f"{path}: this is a web page; end the name with .html")
        write_file(Path(path), self.html.encode(), force)

    def __repr__(self) -> str:
        return "<Exploration: show it in a notebook, or write it to a file>"

    def _repr_html_(self) -> str:
        source = escape(self.html, quote=False).replace("'", "&#39;")
        size = "width:100%;height:60rem;border:0"
        return f"<iframe title='The frame and its circuit' style='{size}' srcdoc='{source}'></iframe>"


@collecting_warnings()
def explore(frame: Frame, *, cases: Names | None = None, size_limit: bool = True) -> Exploration:
    """The frame beside its circuit, with a slider for each sway and for each load case, or for the named `cases`."""
    with studying(frame, STAGES, cases) as study:
        runs = runs_of(study, size_limit)
    announce("drawing the page")
    readout = readout_of(runs.solution, len(runs.cases))
    data = json.dumps(page_data(frame, runs, readout), separators=(",", ":"), allow_nan=False)
    html = page(
        "explore.html",
        title=frame.title or "Frame",
        runs=runs,
        circuit=readout,
        bends=not runs.solution.structure.truss.all(),
        stars=any(part.kind in ("star", "twist") for part in readout.parts),
        data=Markup(data.replace("<", "\\u003c")),  # so that no name can end the element that holds it
        styles=joined_styles(*STYLES),
        script=joined_script(SOURCES / "main.js"),
    )
    return Exploration(html)
