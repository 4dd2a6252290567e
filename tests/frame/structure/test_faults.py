"""Wrong frames get one error that names the file, the part and the remedy."""

import inspect
import json
import tomllib
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import analog
from analog.solvers.circuit import size_limits
from tests.common import ANALOG_METHODS, METHODS, bar, changed

PORTAL = analog.read_frame("portal").to_dict()
BEAM = {"nodes": ["B", "C"], "section": "beam"}
HINGED = {"start": ["ry"], "end": ["ry"]}

FAULTS = {
    "unknown top-level key": ({"suports": {}}, "did you mean 'supports'"),
    "unknown key": ({"members": {"BC": BEAM | {"rol": 90}}}, "member 'BC': unknown key 'rol'; did you mean 'roll'"),
    "unknown keyword": ({"supports": {"A": "clamped"}}, "support 'A'"),
    "missing node": ({"members": {"BC": BEAM | {"nodes": ["B", "CC"]}}}, "no node 'CC'; did you mean 'C'"),
    "missing section": ({"members": {"BC": BEAM | {"section": "bean"}}}, "member 'BC': there is no section 'bean'"),
    "missing property": ({"sections": {"beam": {"Iz": 1}}}, "section 'beam': Iy is missing"),
    "missing case": ({"combinations": {"ULS": {"snow": 1}}}, "combination 'ULS': there is no load case 'snow'"),
    "zero length": ({"members": {"BC": BEAM | {"nodes": ["B", "B"]}}}, "member 'BC' has zero length"),
    "negative property": ({"sections": {"beam": {"Iy": -1}}}, "section 'beam': Iy = -1 is not valid"),
    "infinite property": ({"materials": {"steel": {"E": float("inf")}}}, "material 'steel': E = inf"),
    "not a number": ({"loads": [{"member": "BC", "qz": [1, float("nan")]}]}, "load 1 on member 'BC': qz"),
    "text for a number": ({"nodes": {"B": [0, 0, "4"]}}, "node 'B'"),
    "out of plane": ({"nodes": {"B": [0, 1, 4]}}, "node 'B' has y = 1"),
    "load off the member": ({"loads": [{"member": "BC", "at": 7, "fz": 1}]}, "at = 7 is off the member"),
    "from after to": ({"loads": [{"member": "BC", "from": 3, "to": 2, "qz": 1}]}, "from = 3 is after to = 2"),
    "point load without a place": ({"loads": [{"member": "BC", "fz": 1}]}, "give 'at'"),
    "load that the kind holds": ({"loads": [{"node": "B", "fy": 1}]}, 'kind = "plane" holds'),
    "settling a free joint": ({"loads": [{"node": "B", "uz": 1}]}, "only a held direction can settle"),
    "heat without alpha": ({"loads": [{"member": "BC", "temperature": 9}]}, "needs alpha in material 'steel'"),
    "half a taper": ({"members": {"BC": BEAM | {"taper": "solid"}}}, "needs both end_section and taper"),
    "straight arc": ({"members": {"BC": BEAM | {"through": [1, 0, 4]}}}, "member 'BC' is in line"),
    "bedded arc": ({"members": {"BC": BEAM | {"through": [3, 0, 5], "foundation": 1}}}, "straight prismatic"),
    "unloaded mechanism": (
        {"supports": {"A": "pinned"}, "members": {"BC": BEAM | {"releases": HINGED}}, "loads": []},
        "mechanism: joint 'B', 'C' can move in ux",
    ),
    "q for qz": ({"loads": [{"member": "BC", "q": 1}]}, "did you mean 'qz'"),
    "roller": ({"supports": {"D": "Sliding"}}, 'write "roller" for one on level ground'),
    "setting under a table": ({"units": {"axial": "elastic"}}, "stands under [units]; move it to the top"),
    "setting among the nodes": ({"nodes": {"kind": "plane"}}, "stands under [nodes]"),
    "setting under a load": ({"loads": [{"node": "B", "fx": 1, "title": "Mine"}]}, "stands under [loads.1]"),
    "member between twin nodes": ({"nodes": {"C": [0, 0, 4]}}, "'B', 'C' at (0, 0, 4); so member 'BC' has zero length"),
    "stray node": ({"nodes": {"E": [9, 0, 9]}}, "no member ends at 'E'"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_wrong_frame_is_refused_before_ngspice_is_needed(cli, tmp_path, monkeypatch, fault):
    monkeypatch.setenv("FRAME_ANALOG_NGSPICE", "none")
    (change, complaint), data = FAULTS[fault], PORTAL | {"combinations": {}}
    data |= {key: data.get(key, {}) | value if isinstance(value, dict) else value for key, value in change.items()}
    (tmp_path / "mine.json").write_text(json.dumps(data))
    outcome = cli("solve", tmp_path / "mine.json", "--json", status=2)
    (line,) = outcome.stderr.splitlines()
    assert line.startswith(f"error: {tmp_path / 'mine.json'}: ")
    assert complaint in line
    assert not outcome.stdout


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("end", [(2, 0, 0), (1, 2, 2)])
@pytest.mark.parametrize("load", [{"node": "B", "ux": 0.1}, {"member": "AB", "temperature": 5}])
def test_stretching_a_rigid_member_points_to_elastic(method, end, load):
    with pytest.raises(analog.InputError, match=r"'AB'.*axial = \"elastic\""):
        analog.solve(bar(end, ("fixed", "fixed"), [load]), method)


def test_a_moment_on_a_joint_where_all_is_hinged():
    hinged = bar(supports=("fixed", "pinned"), releases={"end": ["rx", "ry", "rz"]}, loads=[{"node": "B", "fz": 1}])
    assert analog.solve(hinged).cases["default"].displacements["B"] == (0,) * 6
    with pytest.raises(analog.InputError, match="moment acts on joint 'B'"):
        analog.solve(changed(hinged, loads=[{"node": "B", "my": 1}]))


def test_the_python_interface_checks_as_it_goes():
    frame = bar()
    for mistake, complaint in (
        (lambda: frame.add_node("A", 1, 1, 1), "node 'A' is defined twice"),
        (lambda: frame.add_load(node="B", fzz=1), "did you mean 'fz'"),
        (lambda: analog.solve(frame, "stifness"), "did you mean 'stiffness'"),
        (lambda: analog.solve(frame).cases["default"].along("AB", 3), "from 0 to 2"),
        (lambda: analog.read_frame("lisowsky"), "did you mean 'lisowski'"),
    ):
        with pytest.raises(analog.InputError, match=complaint):
            mistake()


@pytest.mark.parametrize("method", ANALOG_METHODS)
def test_a_frame_past_the_size_limit_names_the_ways_out(cli, monkeypatch, method):
    monkeypatch.setattr(size_limits, "MOST_NODES", 0)
    error = cli("solve", "lisowski", "--method", method, status=2).stderr
    assert "--method stiffness" in error
    assert "--no-size-limit" in error
    assert "-15.114" in cli("solve", "lisowski", "--method", method, "--no-size-limit").stdout


def test_case_names_that_look_alike_earn_a_warning():
    with pytest.warns(analog.AnalogWarning, match="'dead' and 'Dead '"):
        analog.solve(bar(loads=[{"case": case, "node": "B", "fz": 1} for case in ("dead", "Dead ")]), "stiffness")


def test_a_release_that_the_kind_holds_earns_a_warning():
    with pytest.warns(analog.AnalogWarning, match="release of member 'AB' does nothing"):
        analog.solve(bar(kind="plane", releases={"end": ["rz"]}), "stiffness")


def test_an_argument_of_the_wrong_type_says_what_is_wanted():
    with pytest.raises(analog.InputError, match=r"Frame that read_frame\(\) returns, not a str"):
        analog.solve("portal")
    with pytest.raises(analog.InputError, match=r"Result that solve\(\) returns, not a Frame"):
        analog.plot_deflection(bar())


def test_a_skew_beam_is_told_that_it_spins_and_the_remedy_works():
    with pytest.raises(analog.MechanismError, match="'AB' can spin about its own axis; hold ry"):
        analog.solve(bar((1, 3, 2), ("pinned", "pinned")))
    assert analog.solve(bar((1, 3, 2), ("pinned", ["ux", "uy", "uz", "ry"]))).cases


@pytest.mark.parametrize("released", [["ry", "rz"], ["rx", "ry", "rz"]])
def test_the_advice_for_a_pin_jointed_space_truss_works(released):
    def tripod(**keys):
        members = {name: {"nodes": [name, "D"], "section": "thick", **keys} for name in "ABC"}
        nodes = {"A": [0, 0, 0], "B": [4, 0, 0], "C": [2, 3, 0], "D": [2, 1, 3]}
        return changed(bar(), nodes=nodes, members=members, supports=dict.fromkeys("ABC", "pinned"))

    with pytest.raises(analog.MechanismError) as refusal:
        analog.solve(tripod(releases={"start": released, "end": released}))
    assert analog.solve(tripod(**tomllib.loads(str(refusal.value).split("every bar ")[1]))).cases


@pytest.mark.parametrize("wrong", [None, 1.5, "text", [object()], {"a": []}], ids=lambda value: type(value).__name__)
def test_no_wrong_argument_gets_past_as_a_python_error(wrong, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = bar(loads=[{"node": "B", "fx": -1, "fz": -1}])
    result = analog.solve(frame, "stiffness")
    right = {
        "frame": frame,
        "result": result,
        "path": "a.toml",
        "shape": "conoid",
        "member": "AB",
        "method": "stiffness",
    }
    functions = [getattr(analog, name) for name in analog.__all__ if name.islower()]
    functions += [analog.Frame, analog.Frame.from_dict, result.cases["default"].along]
    functions += [getattr(bar(), name) for name in dir(frame) if name.startswith("add_")]
    for function in functions:
        parameters = [each for each in inspect.signature(function).parameters.values() if each.kind != each.VAR_KEYWORD]
        usual = {each.name: right.get(each.name, 1) for each in parameters if each.default is each.empty}
        for name in (each.name for each in parameters if not isinstance(each.default, bool)):
            if wrong is not None or name in usual:
                with suppress(analog.InputError):
                    function(**usual | {name: wrong})
    with pytest.raises(analog.InputError, match="one of the distances is 'mid'"):
        result.cases["default"].along("AB", "mid")


@pytest.mark.parametrize("distance", ["1.5", Decimal("1.5"), np.array(1.5), Fraction(3, 2)])
def test_a_number_of_another_type_will_do(distance):
    case = analog.solve(bar(loads=[{"node": "B", "fz": -1}]), "stiffness").cases["default"]
    assert case.along("AB", [distance]).My == pytest.approx([0.5])
