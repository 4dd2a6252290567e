"""Boards as people misbuild and misread them, each simulated in ngspice."""

import json

import pytest

import analog
from analog.kits.kinds import placement_of
from benchmarks.kits import coarse_builds, faulty_builds, is_named
from benchmarks.workshop import KINDS, UNMODELLED, Workshop
from tests.common import ROOT
from tests.kits.student import as_csv, filled_sheet, measure


@pytest.fixture
def readings(cli, folder, tmp_path):
    """Runs the command on a sheet with the given cells, by (deck, probe)."""

    def run(cells, *options, status):
        (tmp_path / "mine.csv").write_text(as_csv(filled_sheet(folder, cells)))
        return cli("readings", folder, tmp_path / "mine.csv", *options, status=status)

    return run


@pytest.mark.parametrize(
    "mistakes",
    [*([kind] for kind in KINDS if kind != "meter"), ["jumper", "misreading"], ["missing resistor", "lead"]],
    ids=" and ".join,
)
def test_seeded_faults_are_named(kit, mistakes):
    shop = Workshop(kit, seed=13)
    for _ in range(2):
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
    assert readings(wrong, status=1).stdout.startswith("Fault found: R22, from ")
    document = json.loads(readings(wrong, "--json", status=1).stdout)
    assert (document["sound"], document["suspects"][0], document["causes"][0]["kind"]) == (False, "R22", "resistor")


@pytest.mark.parametrize("key", [("step-05.cir", "y_5"), ("step-05.cir", "y_6"), ("step-01.cir", "supply")])
def test_a_misreading_is_pointed_at_and_no_resistor_blamed(kit, measured, key):
    evaluation = analog.evaluate_readings(kit, measured | {key: 1.3 * measured[key]})
    assert evaluation.out_of_line == [key]
    assert evaluation.suspects == []


def test_millivolts_without_their_unit(readings, kit, measured):
    key = ("step-01.cir", "x_6")
    verdict = readings(measured | {key: 1000 * measured[key]}, status=1).stdout.splitlines()[0]
    assert f"step 1, x_6 (red probe in {placement_of(kit).probes['x_6'].text(1)}) is misread" in verdict
    assert "write mV after it" in verdict


@pytest.mark.parametrize(("factor", "advice"), [(0, "dead"), (-1, "wrong way round"), (1000, "write mV")])
def test_a_fault_in_every_reading(readings, measured, factor, advice):
    assert advice in readings({key: factor * volts for key, volts in measured.items()}, "--all", status=1).stdout


def test_a_partial_sheet_is_checked_as_far_as_it_goes(readings, folder, kit, measured, tmp_path):
    def begun(volts):
        return {key: value if key[0] <= "step-04.cir" else "" for key, value in volts.items()}

    text = readings(begun(measured), status=0).stdout
    assert text.startswith("No fault shows so far")
    assert "still to be measured: step 5, " in text
    part = next(each.resistors[0].name for each in kit.board.branches if each.nodes == (kit.readings[0].fed, "0"))
    document = json.loads(readings(begun(measure(folder, tmp_path, {part: 0.1})), "--json", status=1).stdout)
    assert part in document["suspects"]
    assert document["cases"] == {}


def test_any_one_reading_alone_is_no_fault(kit, measured):
    for key in [(reading.deck, reading.probe) for reading in kit.readings[:4]]:
        assert analog.evaluate_readings(kit, {key: measured[key]}).sound


def test_an_empty_sheet_is_refused(readings, measured):
    assert "still to be measured" in readings(dict.fromkeys(measured, ""), status=2).stderr


def test_misplaced_ends_are_named_with_their_holes(direct_kits):
    tally = faulty_builds(Workshop(direct_kits("portal")[0], seed=5), "misplaced end", 15)
    assert tally["of those named"] >= 0.8 * tally["matter"] > 0
    assert not tally["wrongly"]


def test_an_end_in_the_wrong_rail_that_shorts_the_supply_is_pointed_at():
    shop = Workshop(analog.read_kit(ROOT / "tests" / "stored" / "kit-2-direct"), seed=5)
    build = shop.build()
    name, (first, second) = next(each for each in build.jumpers.items() if each[1][0].row == each[1][1].row == "top")
    build.jumpers[name] = first, second.at("top red")
    evaluation = analog.evaluate_readings(shop.kit, shop.read(build))
    assert "the board is dead" in evaluation.findings[0]
    assert name in evaluation.causes[1].names


def test_a_fault_of_an_unknown_kind_is_not_laid_on_a_sound_part(kit):
    tallies = [faulty_builds(Workshop(kit, seed), kind, 1) for seed, kind in enumerate(UNMODELLED)]
    assert sum(tally["matter"] for tally in tallies) >= 3
    assert not any(tally["wrongly"] or tally["passed as sound"] for tally in tallies)


def test_a_good_board_read_on_the_20_volt_range_is_told_to_use_a_lower_one(kit, direct_kits):
    for own in (kit, direct_kits("portal")[0]):
        tally = coarse_builds(Workshop(own, seed=5), 2)
        assert (tally["told to use a lower range"], tally["accused"]) == (2, 0)


def test_a_step_goes_by_its_number_on_the_page_and_a_reading_by_its_band(direct_kits):
    """With no props, the only step is step-02.cir."""
    kit, folder = direct_kits("continuous-beam")
    wrong = max(kit.readings, key=lambda reading: reading.band)
    measured = {(each.deck, each.probe): each.expected * (2 if each is wrong else 1) for each in kit.readings}
    findings = " ".join(analog.evaluate_readings(kit, measured).findings)
    assert "Step 1:" in (folder / "instructions.html").read_text()
    assert f"step 1, {wrong.quantity} (red in " in findings
    assert f" ± {wrong.band:.2g} V" in findings
    assert ".cir" not in findings
