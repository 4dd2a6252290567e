"""Every warning about a model is given, once, by every command that it bears on, and by no other."""

import json

import pytest

import analog
from analog.cli import commands
from analog.kits.direct import design as direct_design
from analog.kits.measuring import tolerance
from tests.drawing.unrendered import skip_rendering

STEEL = {"E": 210e6, "nu": 0.3, "unit_weight": 78.5, "density": 7.85}
JOIST = {"A": 5.38e-3, "Iy": 8.36e-5, "Mpy": 150}
PORTAL = {
    "kind": "plane",
    "axial": "rigid",
    "units": {"length": "m", "force": "kN"},
    "materials": {"steel": STEEL},
    "sections": {"joist": JOIST},
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
    "members": {name: {"nodes": list(name), "section": "joist"} for name in ("AB", "BC", "DC")},
    "supports": {"A": "fixed", "D": "fixed"},
    "masses": {"B": 10, "C": 10},
    "damping": {"ratio": 0.05, "frequencies": [2, 10]},
    "loads": [{"case": "dead", "node": "B", "fx": 20, "fz": -30}, {"case": "dead", "member": "BC", "qz": -10}],
}

# What each command uses of a frame: its structure always, and perhaps its loads, their size, or its mass.
RUNS = {
    "solve": "loads size",
    "solve --stages": "loads size",
    "solve --second-order": "loads size",
    "compare": "loads size",
    "compare --analysis modes": "mass",
    "netlist --out decks": "loads size mass",
    "influence --path BC --of displacement:B:ux": "",
    "breadboard --out kit": "loads size",
    "breadboard --direct --out kit": "loads size",
    "buckle": "loads",
    "collapse": "loads",
    "modes": "mass",
    "sweep --at 1": "loads size mass",
    "shake pulse.csv --after 1": "mass",
    "plot --kind moment --out moment.svg": "loads size",
    "plot --kind vibration --out mode.svg": "mass",
    "report --out report.html": "loads size mass",
    "explore --out explore.html": "loads size mass",
}
STATICS_AND_MODES = {"netlist", "report", "explore"}  # these say what stretching would do to each of the two
OF_STRETCHING = {"axial left out", "a rounded node"}
NO_ANALYSIS_OF_A_FILE = {"convert", "examples", "readings", "roof"}
WITH_A_PAGE_OF_ITS_OWN = {"edit"}  # its warnings are tried in tests/web/editor


def with_members(**members):
    return PORTAL["members"] | {name: {"nodes": list(name), "section": "joist"} | own for name, own in members.items()}


RAFTERS = {
    "nodes": PORTAL["nodes"] | {"E": [2, 4.667], "C": [6, 6]},
    "members": {name: {"nodes": list(name), "section": "joist"} for name in ("AB", "BE", "EC", "DC")},
    "supports": PORTAL["supports"] | {"B": "pinned", "C": "pinned"},
    "masses": {"E": 10},
    "loads": [{"node": "E", "fz": -2}, {"member": "AB", "qx": 0.1}],
}

# A frame may have several mistakes. A mistake is words of its warning, and what a command must use to earn it.
MISTAKES = {
    "in the file": (
        {
            "shear": True,
            "materials": {"steel": STEEL | {"density": 785}},
            "sections": {"joist": JOIST, "wider": JOIST | {"A": 8e-3}},
            "members": with_members(AB={"end_section": "wider", "taper": "solid"}, DC={"releases": {"end": ["rz"]}}),
            "supports": {"A": {"hold": "fixed", "angle": 30}, "D": ["ux", "uz", "rz"]},
            "loads": [*PORTAL["loads"], {"case": "Dead", "self_weight": -1}],
            "combinations": {"ULS": {"dead": 1.35}},
        },
        {
            "are not similar": "",
            "shear = true changes nothing": "",
            "holds rz": "",
            "write tilt": "",
            "does nothing": "",
            "spell them alike": "loads",
            "in no combination": "loads",
            "acts upward": "loads",
            "which is not g": "mass",
        },
    ),
    "in the units": (
        {
            "materials": {"steel": {"E": 210e4, "nu": 0.3}},
            "loads": [{"node": "B", "fx": 60}, {"member": "BC", "qz": -1}],
        },
        {"consistent units": "size"},
    ),
    "axial left out": (
        RAFTERS | {"axial": None, "nodes": RAFTERS["nodes"] | {"E": [3, 4.3], "C": [6, 4]}},
        {"axial is left to its default": ""},
    ),
    "a rounded node": (RAFTERS, {"locks as a very flat arch": ""}),
}


@pytest.fixture(autouse=True)
def only_the_warnings_matter(monkeypatch):
    skip_rendering(monkeypatch)
    for module in (direct_design, tolerance):
        monkeypatch.setattr(module, "BUILDS", 5)


def test_every_command_is_tried():
    assert {run.split()[0] for run in RUNS} | NO_ANALYSIS_OF_A_FILE | WITH_A_PAGE_OF_ITS_OWN == set(commands.commands)


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("kind", MISTAKES)
def test_a_mistake_is_named_once_wherever_it_matters(cli, tmp_path, monkeypatch, kind, run):
    changes, mistakes = MISTAKES[kind]
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pulse.csv").write_text("time [s],acceleration [m/s2]\n0,0\n0.1,1\n0.2,0\n")
    data = {key: value for key, value in (PORTAL | changes).items() if value is not None}
    analog.write_frame(analog.Frame.from_dict(data), "frame.json")
    command, *options = run.split()
    if "BC" not in data["members"]:
        options = [option.replace("BC", "BE,EC") for option in options]

    outcome = cli(command, "frame.json", *options, "--json")
    listed = json.loads(outcome.stdout)["warnings"]
    for words, needed in mistakes.items():
        expected = int(not needed or needed in RUNS[run])
        if kind in OF_STRETCHING and command in STATICS_AND_MODES:
            expected = 2
        assert sum(words in warning for warning in listed) == outcome.stderr.count(words) == expected, words
