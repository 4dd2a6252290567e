"""The frame files, and the record of ground motion, that come with the package."""

from pathlib import Path

from analog.support.arguments import check_choice

FOLDER = Path(__file__).parent.parent / "examples"
RECORD = FOLDER / "tremor.csv"


def example_names() -> list[str]:
    """The names of the shipped examples, which `read_frame` and every command accept in place of a file."""
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def example_path(name: str) -> Path:
    """An example's file."""
    check_choice(name, example_names(), "example")
    return FOLDER / f"{name}.toml"
