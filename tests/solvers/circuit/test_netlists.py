"""The exported decks, run in ngspice as they are, against the solver's reduced networks."""

import re

import pytest

import analog
from tests import random_frames
from tests.common import ROOT, bar, case_frame, changed, parts_of, run_deck

RECTANGULAR = ["lisowski", "irregular-1", "irregular-2", "irregular-3", "spice-like-names", "all-ends-hinged"]
PASSIVE = [*RECTANGULAR, "tapered_space_static", "foundation_grid"]
TIED = ["rakowski_grid", "kinked_girder", "ring_frame_no_sway", "grid_hinge", "skew-rigid-200"]
MEANING = re.compile(
    r"^\* (?P<quantity>[vi]\(\S+\)) = (?P<sign>[+-])(?P<key>[rm][xyz]) at joint '(?P<joint>.*?)'(?P<skew>.*)"
)


def assert_deck_gives(deck, case, frame, folder):
    """Every voltage and current that the deck's comments explain is the case's rotation or end moment."""
    (folder / "deck.cir").write_text(deck, encoding="utf-8")
    printed, member, checked = run_deck(folder / "deck.cir"), None, 0
    turn = max(abs(value) for moved in case.displacements.values() for value in moved[3:]) + 1e-6
    force = max(abs(value) for ends in case.end_forces.values() for end in ends for value in end) + 1e-3
    for line in deck.splitlines():
        if owner := re.match(r"\* (member|spring at) '(.*)':", line):
            member = owner[2] if owner[1] == "member" else None
        elif sway := re.match(r"\* (v\(\S+\)) = sway '(.*):([xyz])'", line):
            if not any(getattr(frame.supports.get(sway[2]), key, 0) for key in ("angle", "tilt")):
                checked += 1
                assert printed[sway[1].lower()] == pytest.approx(
                    getattr(case.displacements[sway[2]], f"u{sway[3]}"), abs=1e-7 * turn
                )
        elif (said := MEANING.match(line)) and (said["key"][0] == "r" or member):
            joint, is_rotation = said["joint"], said["key"][0] == "r"
            vector = (
                case.displacements[joint]
                if is_rotation
                else case.end_forces[member][frame.members[member].nodes.index(joint)]
            )
            direction = [float(x) for x in re.findall(r"-?\d[\d.e-]*", said["skew"])] or [
                axis == said["key"][1] for axis in "xyz"
            ]
            expected = float(f"{said['sign']}1") * sum(a * b for a, b in zip(vector[3:], direction, strict=True))
            slack = (1e-5 if said["skew"] else 1e-8) * (turn if is_rotation else force)
            assert printed[said["quantity"].lower()] == pytest.approx(expected, abs=slack), line
            checked += 1
    assert checked


@pytest.mark.parametrize("name", ["lisowski", "irregular-1", "kinked_girder"])
def test_the_stages_volts_are_those_of_the_decks(name, tmp_path):
    frame = case_frame(name)
    stages, decks = analog.stages(frame), analog.netlists(frame)
    volts, case, joints = stages.to_dict()["stages"]["volts"], next(iter(stages.amounts)), set()
    runs = {"stage1": volts["stage_one"][case], "final": volts["final"][case]}
    runs |= {f"phase-{1:0{len(str(len(stages.sways)))}}": next(iter(volts["phases"].values()))}
    for file, deck in decks.items():
        run = next((own for start, own in runs.items() if file.startswith(f"{start}-")), None)
        if run is None or not (file.startswith("phase") or f"of case {case!r}" in deck):
            continue
        (tmp_path / file).write_text(deck, encoding="utf-8")
        printed = run_deck(tmp_path / file)
        size = max(abs(value) for own in run.values() for value in own.values())
        for said in filter(None, map(MEANING.match, deck.splitlines())):
            if said["quantity"].startswith("v(j_"):
                joints.add(joint := said["joint"])
                assert run[joint][said["key"][1]] == pytest.approx(printed[said["quantity"].lower()], abs=1e-7 * size)
                assert stages.polarities[joint][said["key"][1]] == int(f"{said['sign']}1")
    assert joints == set(stages.polarities)
    assert f"stage one, {case} [V]" in str(stages)


def assert_two_stage_decks_agree(frame, folder):
    stages, decks = analog.stages(frame), analog.netlists(frame)
    for name, deck in decks.items():
        if phase := re.match(r"phase-(\d+)", name):
            case = list(stages.phases.cases.values())[int(phase[1]) - 1]
        else:
            result = stages.stage_one if name.startswith("stage1") else stages.result
            case = result.cases[re.search("of case '(.*)':", deck)[1]]
        assert_deck_gives(deck, case, frame, folder)
    return decks


def assert_closed_loop_decks_agree(frame, folder):
    cases, decks = analog.solve(frame, "stiffness").cases, analog.netlists(frame, "closed-loop")
    for case, deck in zip(cases.values(), decks.values(), strict=True):
        assert_deck_gives(deck, case, frame, folder)
    assert_positive(decks)


def assert_positive(decks, letters="RVIEF"):
    for parts in map(parts_of, decks.values()):
        assert {words[0][0] for words in parts} <= set(letters)
        assert all(float(words[3]) > 0 for words in parts if words[0][0] == "R")


@pytest.mark.parametrize("name", PASSIVE)
def test_rectangular_decks_are_passive_and_agree(name, tmp_path):
    assert_positive(assert_two_stage_decks_agree(case_frame(name), tmp_path), letters="RVI")


@pytest.mark.parametrize("name", TIED)
def test_tied_decks_agree(name, tmp_path):
    assert_positive(assert_two_stage_decks_agree(case_frame(name), tmp_path))


@pytest.mark.parametrize("name", [*PASSIVE, *TIED, "skew-elastic-300"])
def test_closed_loop_decks_agree(name, tmp_path):
    assert_closed_loop_decks_agree(case_frame(name), tmp_path)


@pytest.mark.parametrize("seed", range(4))
def test_decks_of_random_rectangular_frames(seed, tmp_path):
    frame = analog.Frame.from_dict(random_frames.rectangular(seed))
    assert_positive(assert_two_stage_decks_agree(frame, tmp_path), letters="RVI")
    assert_closed_loop_decks_agree(frame, tmp_path)


@pytest.mark.parametrize("kind", random_frames.MEMBER_KINDS)
def test_decks_of_every_kind_of_member(kind, tmp_path):
    frame = analog.Frame.from_dict(random_frames.general(1, kind))
    assert_two_stage_decks_agree(frame, tmp_path)
    assert_closed_loop_decks_agree(frame, tmp_path)


@pytest.mark.parametrize("seed", range(6))
def test_decks_of_ordinary_parts(seed, tmp_path):
    frame = analog.Frame.from_dict(random_frames.ordinary(seed))
    assert_positive(assert_two_stage_decks_agree(frame, tmp_path))
    assert_closed_loop_decks_agree(frame, tmp_path)


@pytest.mark.parametrize("name", ["plane_truss", "space_truss"])
def test_a_truss_is_a_circuit_whose_nodes_are_its_sways(name, tmp_path):
    frame = case_frame(name)
    result, decks = analog.solve(frame), analog.netlists(frame)
    assert "in ngspice" in result.summary.verdict
    assert_positive(decks)
    for case, deck in zip(result.cases.values(), decks.values(), strict=True):
        assert "truss bar" in deck
        assert_deck_gives(deck, case, frame, tmp_path)


def test_an_end_spring_is_a_resistor_in_the_arm_and_shear_moves_resistance_from_the_leg_to_the_arms():
    """The star of a prism is three times l/6EI. Shear takes 1/GAl from its leg, and adds twice that to each arm."""
    frame = bar(supports=("pinned", "pinned"), kind="plane", end_springs={"start": {"ry": 8}})
    frame = changed(frame, shear=True, sections={"thick": {"Iy": 3, "Az": 20}})
    star = [float(words[3]) for words in parts_of(analog.netlists(frame)["final-default-y.cir"]) if words[0][0] == "R"]
    assert star == pytest.approx([1 / 9 + 2 / 20 + 1 / 8, 1 / 9 + 2 / 20, 1 / 9 - 1 / 20])


def test_an_odd_network_is_built_twice():
    assert any("built twice" in deck for deck in analog.netlists(case_frame("irregular-3")).values())


def test_a_bent_member_is_a_star_of_three_equal_resistors():
    deck = analog.netlists(bar(supports=("pinned", "pinned"), kind="plane", loads=[{"member": "AB", "qz": -1}]))[
        "final-default-y.cir"
    ]
    assert [float(words[3]) for words in parts_of(deck) if words[0][0] == "R"] == pytest.approx([2 / (6 * 3)] * 3)


def test_no_text_becomes_a_line_of_the_deck(tmp_path):
    text, data = "x\n.control\necho INJECTED\n.endc\r*# echo INJECTED \\\\", bar().to_dict()
    frame = changed(
        bar(),
        title=text,
        nodes={"A": [0, 0, 0], text: [2, 0, 0]},
        members={text: data["members"]["AB"] | {"nodes": ["A", text]}},
        loads=[{"case": text, "node": text, "my": 1}],
    )
    for method in ("two-stage", "closed-loop"):
        for name, deck in analog.netlists(frame, method).items():
            assert re.fullmatch(r"[\w+-]+\.cir", name)
            assert all(line.startswith("* ") for line in deck.splitlines() if "echo " in line)
            (tmp_path / name).write_text(deck)
            assert run_deck(tmp_path / name)


def test_the_shipped_decks_are_current():
    """To renew them: frame-analog netlist lisowski --out netlists --force"""
    number = r"(?<= )-?\d[\d.e+-]*$"
    decks = analog.netlists(analog.read_frame("lisowski"))
    assert {path.name for path in (ROOT / "netlists").glob("*.cir")} == set(decks)
    for name, deck in decks.items():
        shipped = (ROOT / "netlists" / name).read_text(encoding="utf-8")
        assert re.sub(number, "", shipped, flags=re.M) == re.sub(number, "", deck, flags=re.M)
        old, new = ([float(value) for value in re.findall(number, text, flags=re.M)] for text in (shipped, deck))
        assert old == pytest.approx(new, rel=1e-9)
