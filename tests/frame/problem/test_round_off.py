"""A real force is never shown as 0, and round-off never as a force."""

import pytest

import analog
from tests.common import METHODS

pytestmark = pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
GIRDER = ["BM", "MN", "NC"]
SETTLED, HEATED = {"node": "D", "uz": -0.02}, {"member": GIRDER, "temperature": 30, "gradient_z": 20}


def portal(short, times, loads, axial="elastic"):
    """It is determinate, and has a post, CP, 3 high. Its girder has a `short` member, and E by so many `times`."""
    members = {name: {"nodes": list(name), "section": "s", "material": "steel"} for name in ("AB", "DC", "CP")}
    members |= {name: {"nodes": list(name), "section": "s", "material": "stiff"} for name in GIRDER}
    nodes = {"A": [0, 0], "B": [0, 4], "M": [3, 4], "N": [3 + short, 4], "C": [6, 4], "D": [6, 0], "P": [6, 7]}
    return analog.Frame.from_dict(
        {
            "kind": "plane",
            "axial": axial,
            "materials": {"steel": {"E": 2.1e8}, "stiff": {"E": 2.1e8 * times, "alpha": 1e-5}},
            "sections": {"s": {"A": 5e-3, "Iy": 8e-5}},
            "nodes": nodes,
            "members": members,
            "supports": {"A": "pinned", "D": ["uz"]},
            "loads": loads,
        }
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("short", "times", "imposed"), [(1e-3, 1, SETTLED), (1e-5, 1, HEATED), (1, 1e15, HEATED)])
def test_a_small_moment_in_a_post_is_kept(short, times, imposed, method):
    loads = [{"node": "P", "fx": 1e-6}, {"node": "M", "fz": -100}, imposed]
    peaks = analog.solve(portal(short, times, loads), method).cases["default"].peaks
    assert peaks["CP"]["My"].max == pytest.approx(3e-6, rel=1e-2)
    assert peaks["AB"]["N"].min == pytest.approx(-50, rel=1e-6)
    assert peaks["CP"]["N"] == peaks["DC"]["Vz"] == (0, 0, 0, 0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("short", "times", "imposed", "axial"),
    [(1e-3, 1e6, SETTLED, "rigid"), (1, 1e6, HEATED, "rigid"), (1, 1e15, HEATED, "elastic")],
)
def test_a_frame_that_is_free_to_move_has_no_forces(short, times, imposed, axial, method):
    peaks = analog.solve(portal(short, times, [imposed], axial), method).cases["default"].peaks
    assert {own[force] for own in peaks.values() for force in ("N", "Vz", "My")} == {(0, 0, 0, 0)}
