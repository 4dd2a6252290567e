"""Draws the tutorial's pictures: the portal under wind, its circuit, and its star kit's board."""

import io
import tempfile
from pathlib import Path

from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

import analog
from benchmarks.browser import blank_page

DOCS = Path(__file__).parent.parent / "docs"
CASE = "wind"
COLOURS = 128  # a palette keeps the files small


def png_of(figure: Figure) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=100, bbox_inches="tight")
    return picture.getvalue()


def frame_and_results(frame: analog.Frame, result: analog.Result) -> bytes:
    figure, (loads, deflection, moments) = pyplot.subplots(1, 3, figsize=(12, 3.8), layout="constrained")
    analog.plot_frame(frame, CASE, ax=loads)
    analog.plot_deflection(result, CASE, ax=deflection)
    analog.plot_forces(result, "moment", CASE, ax=moments)
    return png_of(figure)


def circuit(result: analog.Result) -> bytes:
    _, ax = pyplot.subplots(figsize=(9, 7), layout="constrained")
    return png_of(analog.plot_network(result, "y", CASE, ax=ax))


def board(frame: analog.Frame) -> bytes:
    """The board as the kit's instructions show it."""
    with tempfile.TemporaryDirectory() as folder, blank_page(1200, 900) as page:
        analog.write_kit(analog.design_star_kit(frame, CASE), folder)
        page.goto((Path(folder) / "instructions.html").as_uri())
        return page.locator("img.board").screenshot()


def main() -> None:
    frame = analog.read_frame("portal")
    result = analog.solve(frame, cases=[CASE])
    pictures = {"frame": frame_and_results(frame, result), "circuit": circuit(result), "board": board(frame)}
    for name, png in pictures.items():
        picture = Image.open(io.BytesIO(png)).convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
        picture.save(DOCS / f"tutorial-{name}.png", optimize=True)


if __name__ == "__main__":
    main()
