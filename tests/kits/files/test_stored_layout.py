"""The layout that kit.json holds from format 3 on."""

import json
from unittest.mock import patch

import pytest

import analog
from analog.kits.kinds import assembly_of, placement_of
from analog.kits.layout.placement import place

DAMAGE = {
    "none at all": lambda layout: layout.clear(),
    "a jumper lost": lambda layout: layout["jumpers"].pop(),
    "a part lost": lambda layout: layout["resistors"].pop("R2"),
    "a test point lost": lambda layout: layout["probes"].pop("x_5"),
    "a place for the lead lost": lambda layout: layout["feeds"].pop("x_5"),
    "a leg on another node": lambda layout: layout["resistors"]["R2"].reverse(),
    "a short": lambda layout: layout["jumpers"].append([[1, "top red", 30], [1, "top blue", 30]]),
    "a stray jumper": lambda layout: layout["jumpers"].append([[1, "a", 62], [1, "a", 63]]),
    "a hole used twice": lambda layout: layout["feeds"].update(x_5=layout["probes"]["x_5"]),
    "no such hole": lambda layout: layout.update(meter_common=[1, "top blue", 8]),
    "no such row": lambda layout: layout.update(meter_common=[1, "k", 8]),
    "not a hole": lambda layout: layout.update(meter_common="a1"),
    "too many boards": lambda layout: layout.update(boards=10**9),
}


def test_a_layout_is_searched_for_only_when_a_kit_is_written(folder, measured):
    with patch("analog.kits.kinds.place", side_effect=AssertionError):
        analog.design_kit(analog.read_frame("portal"))
        kit = analog.read_kit(folder)
        assert not analog.evaluate_readings(kit, measured | {list(measured)[3]: 5.0}).sound
        placement = placement_of(kit)
    assert placement == place(assembly_of(kit))


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_layout_is_refused(folder, tmp_path, damage):
    data = json.loads((folder / "kit.json").read_text())
    DAMAGE[damage](data["layout"])
    (tmp_path / "kit.json").write_text(json.dumps(data))
    with pytest.raises(analog.InputError, match=r"kit\.json: .*damaged"):
        analog.read_kit(tmp_path)
