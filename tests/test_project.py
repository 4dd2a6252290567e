"""The layers, the public names, and the examples in the manual and the notebooks."""

import ast
import re
import shlex
import subprocess
import sys
import zipfile
from functools import cache

import nbformat
import pytest
from nbclient import NotebookClient

import analog
from tests.common import ROOT

WINGS = ["support", "numerics", "spice", "frame", "solvers", "analysis", "formats", "drawing", "web", "kits", "cli"]
LAYERS = {  # in each folder, a part imports only from those before it
    "analog": [*WINGS, "__main__"],
    "analog.frame": ["members", "model", "structure", "loads", "problem"],
    "analog.solvers": ["stiffness", "circuit", "influence", "stability", "unilateral", "plastic", "dynamics"],
    "analog.kits": [
        *("parts", "specification", "fitting", "layout", "measuring", "direct", "stars", "kinds", "diagnosis"),
        *("choice", "evaluation", "printed_board", "drawings", "files", "pages", "folder"),
    ],
}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def imports_in(path):
    """The modules of the package that a file, or any file in a folder, imports from."""
    files = path.rglob("*.py") if path.is_dir() else [path.with_suffix(".py")]
    return {module for file in files for module in imports_of(file)}


@cache
def imports_of(file):
    return {node.module for node in ast.walk(ast.parse(file.read_bytes())) if isinstance(node, ast.ImportFrom)}


@pytest.mark.parametrize("package", LAYERS)
def test_imports_run_one_way(package):
    order = LAYERS[package]
    for rank, part in enumerate(order):
        inside = [module for module in imports_in(ROOT.joinpath(*package.split("."), part)) if package + "." in module]
        assert {module.removeprefix(package + ".").split(".")[0] for module in inside} <= set(order[: rank + 1]), part


def test_the_circuit_borrows_nothing_from_its_reference():
    used = imports_in(ROOT / "analog" / "solvers" / "circuit")
    assert used
    assert not [module for module in used if module.startswith("analog.solvers.stiffness")]


@pytest.mark.parametrize("package", LAYERS)
def test_every_layer_is_in_the_order_and_in_the_manual(package):
    folder = ROOT.joinpath(*package.split("."))
    parts = [path for path in folder.iterdir() if path.suffix == ".py" or (path / "__init__.py").exists()]
    assert {path.stem for path in parts} == {*LAYERS[package], "__init__"}
    manual = (ROOT / "docs" / "development.md").read_text(encoding="utf-8").split("## Adding to it")[0]
    prefix = "".join(f"{name}/" for name in package.split(".")[1:])
    rows = re.findall(rf"^\| `{prefix}(\w+)(?:/|\.py)", manual, re.M)
    assert list(dict.fromkeys(rows)) == [part for part in LAYERS[package] if part != "__main__"]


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
    commands = re.findall(r"^frame-analog (?!readings|edit)(.*)$", text, re.M)
    for command in [] if page.name == "tutorial.md" else commands:  # test_tutorial.py follows that page, with its kit
        assert cli(*shlex.split(command, comments=True)).stdout
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", line).lower().replace(" ", "-") for line in headings], target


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
