"""A collapse factor is the same however the frame is written, and however stiff its parts are."""

import random

import pytest

import analog
from tests.analysis import test_invariance as rewrites
from tests.solvers.plastic.random_frames import storeys

pytestmark = pytest.mark.filterwarnings(
    "error::analog.AnalogWarning", "ignore:.*hinges. factors and its curve are rough"
)
both_methods = pytest.mark.parametrize("method", rewrites.METHODS)


def plastic_table(seed):
    """Its bracket is strong, so that the frame behind it collapses."""
    data, draw = rewrites.table_frame(seed), random.Random(seed)
    for section in data["sections"].values():
        section |= {"Mpy": draw.uniform(80, 200), "Mpz": draw.uniform(80, 200)}
    data["sections"]["BS"] |= {"Mpy": 2000.0, "Mpz": 2000.0}
    for load in data["loads"]:
        load["fx"] += 50.0
    return data


def in_other_units(data):
    length, force = rewrites.in_other_units(data)
    for section in data["sections"].values():
        section |= {key: section[key] * length * force for key in ("Mpy", "Mpz")}


def factor(data, method):
    (found,) = analog.collapse(analog.Frame.from_dict(data), method).cases["default"].factors
    return found


@both_methods
def test_the_way_a_frame_is_written_changes_nothing(method):
    seed = 1 + rewrites.METHODS.index(method)
    expected = factor(plastic_table(seed), "stiffness")
    for rewrite in (
        in_other_units,
        rewrites.turned_and_moved,
        rewrites.reversed_members,
        rewrites.split,
    ):
        rewrite(data := plastic_table(seed))
        assert factor(data, method) == pytest.approx(expected, rel=2e-4), rewrite.__name__


@both_methods
@pytest.mark.parametrize("length", [1e-3, 1e-5])
def test_a_very_short_member_changes_nothing(length, method):
    data = storeys(random.Random(0), 1, 1) | {"axial": "rigid"}
    for section in ("s0", "s1", "s2"):
        del data["sections"][section]["Np"]
    expected, column = factor(data, "stiffness"), data["members"]["c1.1"]
    data["nodes"]["cut"] = [6, 3.5 - length]
    data["members"] |= {"c1.1": column | {"nodes": ["1.0", "cut"]}, "stub": column | {"nodes": ["cut", "1.1"]}}
    assert factor(data, method) == pytest.approx(expected, rel=2e-4)


@both_methods
def test_a_stiff_part_that_grows_stiffer_changes_nothing(method):
    expected = factor(plastic_table(1), "stiffness")
    for times in (1e6, 1e15):
        assert factor(rewrites.stiffened(plastic_table(1), times), method) == pytest.approx(expected, rel=2e-4)
