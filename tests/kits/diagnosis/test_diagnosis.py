"""Boards as people misbuild and misread them, each simulated in ngspice."""

import json

import pytest

import analog
from analog.kits.diagnosis.miswiring import as_wired, wiring_errors
from analog.kits.layout.placement import place
from benchmarks.kits import is_named
from benchmarks.workshop import KINDS, Workshop
from tests.kits.student import as_csv, filled_sheet, measure
from tests.kits.synthetic import synthetic_assembly


@pytest.fixture
def readings(cli, folder, tmp_path):
    """Runs the command on a sheet with the given cells, by (deck, probe)."""

    def run(cells, *options, status):
        (tmp_path / "mine.csv").write_text(as_csv(filled_sheet(folder, cells)))
        return cli("readings", folder, tmp_path / "mine.csv", *options, status=status)

    return run


@pytest.mark.parametrize(
    "mistakes",
    [*([kind] for kind in KINDS if kind != "meter"), ["jumper", "misreading"], ["wrong resistor", "lead"]],
    ids=" and ".join,
)
def test_seeded_faults_are_named(kit, mistakes):
    shop = Workshop(kit, seed=13)
    for _ in range(3):
        build = shop.build(*mistakes)
        evaluation = analog.evaluate_readings(kit, shop.read(build))
        assert is_named(build, evaluation) or evaluation.error < 1.5 * kit.spread.worst
        assert not evaluation.sound or evaluation.error < 1.5 * kit.spread.worst


def test_any_missing_jumper_that_matters_is_named(kit):
    shop = Workshop(kit, seed=12)
    for name in shop.placement.named_jumpers:
        build = shop.build()
        del build.jumpers[name]
        evaluation = analog.evaluate_readings(kit, shop.read(build))
        named = any(name in cause.names for cause in evaluation.causes[:3])
        assert named or evaluation.error < 1.5 * kit.spread.worst, name


def test_a_meter_of_one_megohm_is_named_or_harmless(kit):
    shop = Workshop(kit, seed=12)
    evaluation = analog.evaluate_readings(kit, shop.read(shop.build("meter")))
    assert evaluation.error < 0.013
    assert [cause.kind for cause in evaluation.causes[:1]] in ([], ["meter"])


def test_the_verdict_comes_first_and_sets_the_exit_status(readings, folder, measured, tmp_path):
    assert readings(measured, status=0).stdout.startswith("Every reading is in line.")
    wrong = measure(folder, tmp_path, {"R22": 10})
    assert readings(wrong, status=1).stdout.startswith("Fault found: R22 explains the sheet")
    document = json.loads(readings(wrong, "--json", status=1).stdout)
    assert (document["sound"], document["suspects"][0], document["causes"][0]["kind"]) == (False, "R22", "resistor")


@pytest.mark.parametrize("key", [("step-05.cir", "y_5"), ("step-05.cir", "y_6"), ("step-01.cir", "supply")])
def test_a_misreading_is_pointed_at_and_no_resistor_blamed(kit, measured, key):
    evaluation = analog.evaluate_readings(kit, measured | {key: 1.3 * measured[key]})
    assert evaluation.out_of_line == [key]
    assert evaluation.suspects == []


def test_millivolts_without_their_unit(readings, measured):
    key = ("step-01.cir", "x_6")
    verdict = readings(measured | {key: 1000 * measured[key]}, status=1).stdout.splitlines()[0]
    assert "step-01.cir, probe x_6" in verdict
    assert "write mV after it" in verdict


@pytest.mark.parametrize(("factor", "advice"), [(0, "dead"), (-1, "wrong way round"), (1000, "write mV")])
def test_a_fault_in_every_reading(readings, measured, factor, advice):
    assert advice in readings({key: factor * volts for key, volts in measured.items()}, "--all", status=1).stdout


def test_a_partial_sheet_is_checked_as_far_as_it_goes(readings, folder, kit, measured, tmp_path):
    def begun(volts):
        return {key: value if key[0] <= "step-04.cir" else "" for key, value in volts.items()}

    text = readings(begun(measured), status=0).stdout
    assert text.startswith("No fault shows so far")
    assert "still to be measured: step-05.cir" in text
    part = next(each.resistors[0].name for each in kit.board.branches if each.nodes == (kit.readings[0].fed, "0"))
    document = json.loads(readings(begun(measure(folder, tmp_path, {part: 0.1})), "--json", status=1).stdout)
    assert part in document["suspects"]
    assert document["cases"] == {}


def test_any_one_reading_alone_is_no_fault(kit, measured):
    for key in [(reading.deck, reading.probe) for reading in kit.readings[:4]]:
        assert analog.evaluate_readings(kit, {key: measured[key]}).sound


def test_an_empty_sheet_is_refused(readings, measured):
    assert "still to be measured" in readings(dict.fromkeys(measured, ""), status=2).stderr


def test_a_board_with_chips_is_wired_as_meant_until_a_jumper_is_left_out():
    assembly = synthetic_assembly(60, 2)
    placement, meant = place(assembly), {part.name: part.pins for part in assembly.parts}
    assert as_wired(assembly, placement).pins == meant
    found = list(wiring_errors(assembly, placement))
    assert {error.kind for error in found} == {"jumper", "rail"}
    assert {name for error in found for name in error.names} == set(placement.named_jumpers)
