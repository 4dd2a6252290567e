"""Cutting members at their inner nodes changes no result."""

import random

import numpy as np
import pytest

import analog
from analog.formats.splitting import inner_nodes, split_members
from tests.common import assert_close, bar, first_case

END = np.array([6.0, 2.0, 3.0])  # 7 from the origin


def numbered(name, number):
    return f"{name}.{number + 1}"


def with_nodes(frame, *shares):
    for share in shares:
        frame.add_node(f"at {share}", *(share * END))
    return frame


def loaded_member(seed):
    """A skew member on springs, with every kind of load, and in turn every kind of offset."""
    draw = random.Random(seed)
    offsets = [None, {"start": 0.3, "end": 0.2}, {"start": [0.2, 0, -0.3], "end": [0, 0.1, 0.2]}][seed % 3]

    def pair():
        return [draw.uniform(-5, 5), draw.uniform(-5, 5)]

    loads = [
        {"qz": pair(), "qy": 2, "tx": pair()},
        {"qx": pair(), "from_": draw.uniform(0, 3), "to": draw.uniform(3, 6), "axes": "local"},
        {"qz": pair(), "from_": 1.4, "to": 3.5, "projected": True},
        {"qy": pair(), "from_": 4, "to": 4.5, "at": draw.uniform(0, 6), "fx": 3, "temperature": pair()},
        {"gradient_y": pair(), "gradient_z": 4},
        *({"at": at, "fz": -2, "my": 1} for at in (0, 1.4, 3.5, 6.4)),
    ]
    ends = {"releases": {"end": ["ry"]}, "end_springs": {"start": {"rz": 4, "ux": 90}, "end": {"uy": 3}}}
    loads = [{"member": ["AB"], **load} for load in loads]
    frame = bar(END, loads=loads, axial="elastic", roll=draw.uniform(0, 360), offsets=offsets, **ends)
    frame.add_spring("B", ux=2, uy=1, uz=3, rx=5, ry=4, rz=6)
    return frame


@pytest.mark.parametrize("seed", range(6))
def test_the_parts_behave_as_the_member_did(seed):
    whole, frame = first_case(loaded_member(seed), "stiffness"), with_nodes(loaded_member(seed), 0.5, 0.2, 0.85)
    inner = inner_nodes(frame)
    assert inner == {"AB": ["at 0.2", "at 0.5", "at 0.85"]}
    assert split_members(frame, inner, numbered) == {"AB": ["AB.1", "AB.2", "AB.3", "AB.4"]}
    split = first_case(analog.Frame.from_dict(frame.to_dict()), "stiffness")
    assert_close(split.displacements["B"], whole.displacements["B"], rtol=1e-9)
    assert_close(split.reactions["A"], whole.reactions["A"], rtol=1e-9)
    assert_close(split.end_forces["AB.4"].end, whole.end_forces["AB"].end, rtol=1e-9)


def test_a_part_takes_no_other_members_name_or_load():
    frame = with_nodes(bar(END, loads=[{"member": ["AB", "AB.1"], "qz": -1}]), 0.5)
    frame.add_node("C", 6, 2, 5)
    frame.add_member("AB.1", "B", "C", "thick")
    assert split_members(frame, inner_nodes(frame), numbered) == {"AB": ["AB.1 (part)", "AB.2"]}
    assert frame.members["AB.1"].nodes == ("B", "C")
    assert first_case(frame, "stiffness").reactions["A"].fz == pytest.approx(7 + 2)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"offsets": {"end": 4}}, "node 'at 0.5', which lies within a rigid offset"),
        ({"end_section": "thin", "taper": "solid"}, "'AB' is tapered"),
        ({"loads": [{"member": "AB", "at": 8, "fz": 1}]}, "off the member"),
        ({"loads": [{"member": "AB", "from_": -1, "qz": [1, 2]}]}, "off the member"),
        ({"loads": [{"member": "AB", "from_": 5, "to": 2, "qz": 1}]}, "off the member"),
        ({"loads": [{"member": "AB", "fz": 1}]}, "give 'at'"),
    ],
)
def test_what_cannot_be_split_is_refused_and_no_wrong_load_is_lost(options, complaint):
    frame = with_nodes(bar(END, **options), 0.5)
    with pytest.raises(analog.InputError, match=complaint):
        split_members(frame, inner_nodes(frame), numbered)
        analog.solve(frame, "stiffness")
