"""The portal's star kit, built with real cells and with mistakes, and read in ngspice."""

import numpy as np
import pytest

import analog
from benchmarks.kits import coarse_builds, faulty_builds, sound_builds
from benchmarks.star_workshop import STAR_KINDS, StarWorkshop
from tests.kits.stars.test_star_kits import portal_kit


@pytest.mark.parametrize("kind", [*STAR_KINDS, "misplaced end", "wrong resistor", "misreading"])
def test_a_seeded_fault_is_named(kind):
    tally = faulty_builds(StarWorkshop(portal_kit(), seed=2), kind, 2)
    assert tally["of those named"] == tally["matter"] > 0
    assert not tally["wrongly"]


@pytest.mark.parametrize("one_cell", [False, True])
def test_a_board_within_tolerance_is_sound(one_cell):
    _, _, accused = sound_builds(StarWorkshop(portal_kit(), seed=2, one_cell=one_cell), 3)
    assert not accused


def test_the_20_volt_range_is_noticed():
    tally = coarse_builds(StarWorkshop(portal_kit(), seed=2), 1)
    assert (tally["told to use a lower range"], tally["accused"]) == (1, 0)


def test_a_reversed_emf_is_named_by_its_step_and_its_holes():
    shop = StarWorkshop(portal_kit(), seed=2)
    step = shop.kit.steps[1]
    link, volts = next(iter(step.emfs.items()))
    build = shop.build()
    build.emfs[step.deck, link] = -volts
    first, second = (hole.text(1) for hole in shop.placement.links[link])
    verdict = analog.evaluate_readings(shop.kit, shop.read(build)).findings[0]
    assert f"in step 2 the EMF in {link}, from {first} to {second}, has its leads the wrong way round" in verdict


def test_a_sheet_of_nonsense_gets_causes_but_no_certainty():
    kit = portal_kit()
    draw = np.random.default_rng(2)
    measured = {(each.deck, each.probe): draw.normal() for each in kit.readings}
    evaluation = analog.evaluate_readings(kit, measured)
    assert evaluation.causes
    assert evaluation.findings[0].startswith("Something is wrong, and no few faults explain all of it.")
