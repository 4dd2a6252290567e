"""Slack ties and lifted supports, against reference cases, closed forms, and a trial of every state."""

import json
from itertools import product

import numpy as np
import pytest

import analog
from analog.solvers.unilateral import by_diodes
from benchmarks.one_way import braced, outcome
from tests.common import CASES, assert_close, assert_same_cases, bar, case_frame, changed, first_case, run_deck
from tests.solvers.circuit.test_netlists import assert_deck_gives

METHODS = ("closed-loop", "stiffness")
every_method = pytest.mark.parametrize("method", METHODS)


@every_method
@pytest.mark.parametrize("path", sorted((CASES / "one-way").glob("*.toml")), ids=lambda path: path.stem)
def test_reference_case(cli, path, method):
    expected = json.loads(path.with_suffix(".expected.json").read_text())
    outcome = cli("solve", path, "--method", method, "--json", status=expected.get("exit", 0))
    if "exit" in expected:
        assert all(word in outcome.stderr for word in expected["mentions"])
        return
    found = json.loads(outcome.stdout)["cases"]
    for name, case in expected["cases"].items():
        assert found[name]["inactive"] == case.pop("inactive")
    assert_same_cases(found, expected["cases"], rtol=expected["rtol"])


@pytest.mark.parametrize("seed", range(6))
def test_random_frames_agree(seed):
    verdict, _ = outcome(analog.Frame.from_dict(braced(seed)))
    assert verdict.islower()


@every_method
def test_a_beam_between_stops_takes_the_state_of_least_energy(method):
    """Every state is tried as a linear frame. Among those that pass no stop, the true one stores the most work."""
    draw = np.random.default_rng(7)
    stops, loads = dict(zip("BCDE", draw.choice(["+uz", "-uz"], 4).tolist(), strict=True)), draw.uniform(-1, 1, 5)
    frame = changed(
        bar(kind="plane"),
        nodes={name: [k, 0] for k, name in enumerate("ABCDEF")},
        members={a + b: {"nodes": [a, b], "section": "thick"} for a, b in zip("ABCDE", "BCDEF", strict=True)},
        loads=[{"node": name, "fz": load, "my": load} for name, load in zip("BCDEF", loads, strict=True)],
    )
    works = {}
    for touching in product([False, True], repeat=4):
        held = {name: ["uz"] for name, touches in zip(stops, touching, strict=True) if touches}
        moved = first_case(changed(frame, supports={"A": "fixed", **held}), "stiffness").displacements
        if all(float(f"{way[0]}1") * moved[name].uz >= 0 for name, way in stops.items()):
            works[moved["F"].uz] = loads @ [moved[name].uz + moved[name].ry for name in "BCDEF"]
    found = first_case(changed(frame, supports={"A": "fixed"} | {name: [way] for name, way in stops.items()}), method)
    assert found.displacements["F"].uz == pytest.approx(max(works, key=works.get))
    assert found.inactive.supports


def pinned_bay(loads, **more):
    data = case_frame("x-braced-bay").to_dict()
    return analog.Frame.from_dict(data | {"axial": "elastic", "loads": loads, **more})


@every_method
def test_a_pinned_bay_under_gravity_stands_where_its_slack_ties_would_hold_it(method):
    frame = pinned_bay([{"node": "B", "fz": -100}, {"node": "C", "fz": -30}])
    result = analog.solve(frame, method)
    (case,), (warning,) = result.cases.values(), result.warnings
    assert "free to move" in warning
    assert case.inactive.members == ["AC", "DB"]
    assert not np.any(case.end_forces["AC"])
    faint = {name: member | {"acts": "both"} for name, member in frame.to_dict()["members"].items()}
    faint |= {name: faint[name] | {"section": "faint"} for name in ("AC", "DB")}
    limit = first_case(changed(frame, members=faint, sections=frame.to_dict()["sections"] | {"faint": {"A": 1e-9}}))
    assert case.displacements["B"] == pytest.approx(limit.displacements["B"], rel=1e-5)
    for tie in ("AC", "DB"):
        joints = [case.displacements[end][:3] for end in tie]
        assert_close(case.along(tie).displacements[[0, -1], :3], joints, rtol=1e-9)
    with pytest.raises(analog.InputError, match="no critical load"):
        analog.buckle(frame)


@every_method
def test_a_case_that_cannot_stand_alone_counts_only_in_its_combination(method):
    loads = [{"case": "dead", "member": "AB", "qz": -3}, {"case": "uplift", "member": "AB", "qz": 1}]
    frame = bar(supports=(["ux", "uz"], ["+uz"]), kind="plane", loads=loads)
    result = analog.solve(changed(frame, combinations={"both": {"dead": 1, "uplift": 1}}), method, peaks=True)
    assert list(result.cases) == ["dead", "both"]
    assert "'uplift' support 'B' lifts" in result.warnings[0]
    assert result.envelope["AB"]["My"].min == pytest.approx(-2 * 2**2 / 8)
    for combinations in ({}, {"both": {"dead": 1, "uplift": 4}}):
        with pytest.raises(analog.MechanismError, match="support 'B' lifts"):
            analog.solve(changed(frame, combinations=combinations), method)


@every_method
def test_a_support_that_settles_away_is_left_behind_and_a_spring_lifts_off(method):
    loads = [
        {"node": "B", "fz": -0.009},
        {"node": "B", "uz": -0.5},
        {"case": "near", "node": "B", "fz": -1, "uz": -0.5},
    ]
    far, near = analog.solve(bar(supports=("fixed", ["+uz"]), loads=loads), method).cases.values()
    assert (far.displacements["B"].uz, far.reactions["B"].fz) == (pytest.approx(-0.009 * 8 / 9), 0)
    assert (near.displacements["B"].uz, near.inactive.supports) == (pytest.approx(-0.5), {})
    loads = [{"case": name, "node": "B", "fz": fz} for name, fz in (("down", -1), ("up", 1))]
    down, up = analog.solve(
        changed(bar(loads=loads), springs={"B": {"uz": 2, "one_way": ["+uz"]}}), method
    ).cases.values()
    assert (down.displacements["B"].uz, up.displacements["B"].uz) == pytest.approx((-1 / (2 + 9 / 8), 8 / 9))
    assert (up.inactive.supports, up.reactions["B"].fz) == ({"B": ["uz"]}, 0)


@every_method
@pytest.mark.parametrize("push", [-1, 1])
def test_a_rigid_member_between_two_stops_bears_on_one(method, push):
    frame = bar(supports=(["+ux", "uz"], ["-ux", "uz"]), kind="plane", loads=[{"member": "AB", "at": 1, "fx": push}])
    case = first_case(frame, method)
    assert [case.reactions[node].fx for node in "AB"] == pytest.approx([max(-push, 0), min(-push, 0)], abs=1e-12)
    assert case.inactive == ([], {})


@every_method
def test_a_tilted_bearing_and_a_rotation_stop_lift_off(method):
    tilted = changed(bar(kind="plane", axial="elastic", loads=[{"node": "B", "fz": 1}]))
    tilted.add_support("B", ["+uz", "+ry"], tilt=30)
    case = first_case(tilted, method)
    assert case.inactive.supports == {"B": ["uz"]}
    assert case.displacements["B"].uz == pytest.approx(2**3 / (12 * 3))


def test_a_wrong_state_from_ngspice_is_a_failure_and_not_an_answer(cli, monkeypatch):
    monkeypatch.setattr(by_diodes, "blocking", lambda _, fed, cathodes: np.zeros((len(cathodes), fed.shape[1]), bool))
    assert "did not converge" in cli("solve", "tied-frame", status=3).stderr


@pytest.mark.parametrize("name", ["states-can-cycle", "guyed-mast", "combination-is-no-sum"])
def test_the_decks_have_diodes_and_give_the_answer(name, tmp_path):
    frame = case_frame(name)
    cases = analog.solve(frame, "stiffness").cases.values()
    for case, deck in zip(cases, analog.netlists(frame).values(), strict=True):
        assert_deck_gives(deck, case, frame, tmp_path)
        gaps = [volts for node, volts in run_deck(tmp_path / "deck.cir").items() if node.startswith("v(gap")]
        assert sum(gap > 1e-9 for gap in gaps) == len(case.inactive.members) + len(case.inactive.supports)


def test_what_superposes_is_refused_and_the_rest_works(cli, tmp_path):
    for command in (
        ["solve", "--method", "two-stage"],
        ["solve", "--stages"],
        ["breadboard", "--out", tmp_path],
        ["explore", "--out", tmp_path / "a.html"],
    ):
        assert "member 'AC', 'DB' and support 'A' can act one way only" in cli(*command, "tied-frame", status=2).stderr
    assert "In case wind, slack: 'DB'; lifted: 'A'." in cli("compare", "tied-frame").stdout
    result = analog.solve(analog.read_frame("tied-frame"))
    for figure in (analog.plot_deflection(result, "storm"), analog.plot_forces(result, "axial", "storm")):
        assert "Orange dashes: slack. Orange rings: lifted." in " ".join(figure.axes[0].get_xlabel().split())


def test_buckling_and_second_order_leave_out_what_is_slack():
    frame = case_frame("gravity-slackens-both")
    bare = changed(
        frame, members={name: each for name, each in frame.to_dict()["members"].items() if "acts" not in each}
    )
    assert analog.buckle(frame).cases["default"].factors == pytest.approx(analog.buckle(bare).cases["default"].factors)
    found, expected = (first_case(each, "closed-loop", second_order=True) for each in (frame, bare))
    assert found.displacements["B"] == pytest.approx(expected.displacements["B"])


@every_method
def test_a_frame_that_buckles_between_its_ties_leans_on_one(method):
    """The tie bears once the sway has taken up the posts' shortening. The P-Δ force is then all that it adds to."""
    frame = pinned_bay([{"node": ["B", "C"], "fz": -100}, {"node": "B", "fx": 0.001}])
    case = first_case(frame, method, second_order=True)
    (width, _, height), sway = frame.nodes["C"], case.displacements["C"].ux
    assert case.inactive.members == ["DB"]
    assert -case.end_forces["AC"].start.fx == pytest.approx(0.001 + 200 * sway / height, rel=0.01)
    assert sway == pytest.approx(-case.displacements["C"].uz * height / width, rel=0.1)
    assert first_case(pinned_bay([{"node": ["B", "C"], "fz": -100}]), method, second_order=True).inactive.members


@every_method
def test_warm_ties_go_slack_and_nothing_moves(method):
    frame = pinned_bay([{"member": ["AC", "DB"], "temperature": 30}], materials={"steel": {"E": 210e6, "alpha": 1e-5}})
    case = first_case(frame, method)
    assert case.inactive.members == ["AC", "DB"]
    assert case.displacements["B"] == pytest.approx([0] * 6, abs=1e-10)


@every_method
def test_a_skew_bearing_of_a_grid_lifts(method):
    grid = bar(kind="grid", loads=[{"node": "B", "fz": 1}])
    grid.add_support("B", ["+uz"], angle=30)
    assert first_case(grid, method).displacements["B"].uz == pytest.approx(8 / 9)
