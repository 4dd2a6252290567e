"""What the page can ask for beside the answer: other pages, and files to download. All are public functions'."""

import io
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from markupsafe import Markup

import analog
from analog.frame.model.frame import Frame
from analog.web.templating import page


def _netlists(frame: Frame, case: str | None) -> bytes:
    return _zipped({name: deck.encode() for name, deck in analog.netlists(frame).items()})


def _star_kit(frame: Frame, case: str | None) -> bytes:
    return _zipped_kit(analog.design_star_kit(frame, case))


def _measuring_kit(frame: Frame, case: str | None) -> bytes:
    return _zipped_kit(analog.design_kit(frame))


def _direct_kit(frame: Frame, case: str | None) -> bytes:
    return _zipped_kit(analog.design_direct_kit(frame, case))


def _report(frame: Frame, case: str | None) -> bytes:
    with TemporaryDirectory() as folder:
        analog.write_report(frame, path := Path(folder, "report.html"))
        return path.read_bytes()


def _explore(frame: Frame, case: str | None) -> bytes:
    return analog.explore(frame).html.encode()


def _comparison(frame: Frame, case: str | None) -> bytes:
    comparison = analog.compare(frame, cases=case)
    parts = [comparison.summary.html(), *(table.html() for table in comparison.tables())]
    return page("comparison.html", title="Comparison", content=Markup("\n".join(parts))).encode()


DOWNLOADS: dict[str, Callable[[Frame, str | None], bytes]] = {
    "netlists.zip": _netlists,
    "star-kit.zip": _star_kit,
    "kit.zip": _measuring_kit,
    "direct-kit.zip": _direct_kit,
    "report.html": _report,
    "explore.html": _explore,
    "comparison.html": _comparison,
}


def _zipped_kit(kit: "analog.Kit | analog.DirectKit | analog.StarKit") -> bytes:
    with TemporaryDirectory() as folder:
        return _zipped({name: Path(folder, name).read_bytes() for name in analog.write_kit(kit, folder)})


def _zipped(files: Mapping[str, bytes]) -> bytes:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, content in files.items():
            zipped.writestr(name, content)
    return archive.getvalue()
