"""The layers, the public names, and the examples in the manual and the notebooks."""

import ast
import re
import shlex
import subprocess
import sys
import zipfile

import nbformat
import pytest
from nbclient import NotebookClient

import analog
from tests.support import ROOT

LAYERS = [
    "errors",
    "arguments",
    "cholesky",
    "numerics",
    "elimination",
    "grading",
    "geometry",
    "polynomials",
    "progress",
    "text",
    "spice",
    "members",
]
LAYERS += ["model", "structure", "problem"]
LAYERS += [
    "stiffness",
    "circuit",
    "reciprocity",
    "stability",
    "one_way",
    "plastic",
    "dynamics",
    "analysis",
    "breadboard",
    "formats",
    "drawing",
    "pages",
    "kit_folder",
]
LAYERS += ["cli", "__main__", "__init__"]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def test_imports_run_one_way():
    for path in (ROOT / "analog").rglob("*.py"):
        own = path.relative_to(ROOT / "analog").parts[0].removesuffix(".py")
        modules = [node.module for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.ImportFrom)]
        used = {module.split(".")[1] for module in modules if module.startswith("analog.")}
        assert all(LAYERS.index(layer) <= LAYERS.index(own) for layer in used), path
        assert own != "circuit" or "stiffness" not in used, path


def test_every_layer_is_in_the_order_and_in_the_manual():
    parts = [path for path in (ROOT / "analog").iterdir() if path.suffix == ".py" or (path / "__init__.py").exists()]
    assert {path.stem for path in parts} == set(LAYERS)
    manual = (ROOT / "docs" / "development.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (`\w+(?:/|\.py)`.*?) \|", manual, re.M)
    assert re.findall(r"`(\w+)", " ".join(rows))[: len(LAYERS) - 2] == LAYERS[:-2]


def test_every_public_name_exists_is_typed_and_is_in_the_manual():
    tree = ast.parse((ROOT / "analog" / "__init__.py").read_bytes())
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.module.startswith("analog")]
    assert sorted(alias.name for node in imports for alias in node.names) == analog.__all__
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for name in analog.__all__:
        assert getattr(analog, name).__doc__
        assert re.search(rf"\b{name}\b", manual), name


@every_page
def test_the_manuals_examples_run_and_its_links_lead_somewhere(cli, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for code in re.findall(r"```python\n(.*?)```", text, re.S):
        printed = []
        exec(code, names | {"print": lambda *values, printed=printed: printed.extend(values)}, names)
        if promised := re.search(r"\)  # (-?\d.*)$", code):
            assert printed == pytest.approx([float(value) for value in promised[1].split(",")], rel=2e-3)
    for command in re.findall(r"^frame-analog (?!readings)(.*)$", text, re.M):
        assert cli(*shlex.split(command, comments=True)).stdout
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_run_and_are_stored_with_their_outputs(path, tmp_path):
    def kinds_of_output(notebook):
        return [
            [sorted(output.get("data", [])) for output in cell.get("outputs", []) if output.get("name") != "stderr"]
            for cell in notebook.cells
        ]

    notebook = nbformat.read(path, as_version=4)
    stored = kinds_of_output(notebook)
    # The kernel sends what a cell prints in as many pieces as its timing makes, so they are joined.
    NotebookClient(notebook, timeout=120, coalesce_streams=True, resources={"metadata": {"path": tmp_path}}).execute()
    assert kinds_of_output(notebook) == stored


def test_the_wheel_holds_the_examples_templates_and_scripts(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    needed = {
        path.relative_to(ROOT).as_posix()
        for end in ("py", "toml", "html", "js", "css", "csv")
        for path in ROOT.glob(f"analog/**/*.{end}")
    }
    assert needed <= set(zipfile.ZipFile(wheel).namelist())
