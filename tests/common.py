"""Small frames, and the checks that many tests share."""

import re
import subprocess
from pathlib import Path

import numpy as np

import analog

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
ANALOG_METHODS = ("two-stage", "closed-loop")
METHODS = (*ANALOG_METHODS, "stiffness")
PARTNER = {"u": "r", "r": "u", "f": "m", "m": "f"}


def case_file(name):
    (path,) = CASES.glob(f"*/{name}.toml")
    return path


def case_frame(name):
    return analog.read_frame(case_file(name))


def changed(frame, **tables):
    """The frame with some of its top-level keys replaced."""
    return analog.Frame.from_dict(frame.to_dict() | tables)


def bar(end=(2, 0, 0), supports=("fixed", None), loads=(), kind="space", axial="rigid", **member):
    """One member from A to B, with EIy = 3, EIz = 5, GJ = 2 and EA = 400; section "thin" has a sixteenth of each I."""
    frame = analog.Frame(kind=kind, axial=axial)
    frame.add_material("unit", E=1, G=0.5, alpha=1e-3, unit_weight=0.01)
    frame.add_section("thick", A=400, Iy=3, Iz=5, J=4)
    frame.add_section("thin", A=100, Iy=3 / 16, Iz=5 / 16, J=4 / 16)
    frame.add_node("A", 0, 0, 0)
    frame.add_node("B", *end)
    frame.add_member("AB", "A", "B", "thick", **member)
    for node, hold in zip("AB", supports, strict=True):
        if hold:
            frame.add_support(node, hold)
    for load in loads:
        frame.add_load(**load)
    return frame


def first_case(frame, method="two-stage", **options):
    return next(iter(analog.solve(frame, method, **options).cases.values()))


def leaves(tree, path=()):
    if isinstance(tree, list):
        tree = dict(enumerate(tree))
    if not isinstance(tree, dict):
        return {path: tree}
    return {found: value for key, branch in tree.items() for found, value in leaves(branch, (*path, key)).items()}


def assert_same_cases(found, expected, *, rtol, atol=0.0):
    """Each expected value is met, to `rtol` of the largest translation, rotation, force or moment of its case."""
    assert expected
    for case, tables in expected.items():
        wanted, got = leaves(tables), leaves(found[case])
        size = {kind: max((abs(v) for path, v in wanted.items() if path[-1][0] == kind), default=0) for kind in PARTNER}
        for path, value in wanted.items():
            kind = path[-1][0]
            allowed = rtol * max(size[kind], 1e-3 * size[PARTNER[kind]]) + atol
            assert abs(got[path] - value) <= allowed, (case, path, got[path], value)


def assert_same(found, expected, *, rtol, atol=0.0):
    assert_same_cases(found.to_dict()["cases"], expected.to_dict()["cases"], rtol=rtol, atol=atol)


def assert_close(found, expected, *, rtol):
    """Arrays agree to `rtol` of the largest expected value."""
    np.testing.assert_allclose(found, expected, rtol=0, atol=rtol * np.abs(expected).max())


def run_deck(path):
    """What `ngspice -b` prints for a deck, by quantity."""
    run = subprocess.run(["ngspice", "-b", path], capture_output=True, text=True, check=True, timeout=60)
    assert not re.search("singular|error|warning", run.stdout + run.stderr, re.I), run.stdout + run.stderr
    return {
        name: float(value) for name, value in re.findall(r"^([vi]\(\S+\)|[ur][xyz]_\w+) = (\S+)$", run.stdout, re.M)
    }


def parts_of(deck):
    """The words of each line that is a part."""
    return [line.split() for line in deck.split(".control")[0].splitlines()[1:] if not line.startswith("*")]
