"""An edit changes what it should in a frame's text, and nothing else."""

import random
import re
import tomllib

import pytest

import analog
from analog.formats.examples import example_path
from analog.web.editor.edits import ChangeKind, Delete, Draw, Join, Move, Put, edited
from analog.web.editor.templates import TEMPLATES, template_text

PORTAL = example_path("portal").read_text(encoding="utf-8")
BLANK = template_text("blank", {})
ODD = """Kind = "Plane"   # keys in any case, names that are numbers, and tables written out
loads = [{ member = [1, "2"], qz = -3 }, { node = 2, fx = 1 }]
sections.bar.EI = 2e4

[Nodes]
1 = [0, 0]  # the left foot
2 = [4, 0]
3 = [8, 0]

[members.1]
nodes = [1, 2]  # first span
[supports]
1 = "fixed"
[members.2]
nodes = [2, 3]
"""


def frame_of(text):
    return analog.Frame.from_dict(tomllib.loads(text))


def whole_line_comments(text):
    return re.findall(r"^#.*", text, re.M)


def test_a_move_changes_one_line_and_keeps_its_comment():
    assert edited(ODD, [Move("1", (None, None, -1.5))]) == ODD.replace("[0, 0]", "[0, -1.5]")
    assert edited(PORTAL, [Move("C", (7, None, 4.5))]) == PORTAL.replace("C = [6, 0, 4]", "C = [7, 0, 4.5]")


def test_a_value_is_put_in_its_place_and_a_removed_load_leaves_the_notes_below_it():
    assert edited(PORTAL, [Put(["loads", 0, "qz"], -15)]) == PORTAL.replace("qz = -12", "qz = -15")
    text = edited(PORTAL, [Put(["loads", 2], None)])
    assert whole_line_comments(text) == whole_line_comments(PORTAL)
    assert frame_of(text).combinations == {"ULS": {"dead": 1.35}}


def test_loads_in_a_list_keep_the_comments_on_their_lines():
    text = 'loads = [\n  { node = "B", fx = 5 },  # wind\n  { node = "B", fz = -1 },  # snow\n]\n'
    assert edited(text, [Put(["loads", 1, "fz"], -2)]) == text.replace("-1", "-2")
    changed = edited(text, [Put(["loads", -1], {"node": "C", "fx": 1}), Put(["loads", 0], None)])
    assert '{ node = "B", fz = -1 },  # snow\n' in changed


def test_a_renamed_case_keeps_its_factor_in_a_combination():
    text = edited(PORTAL, [Put(["loads", 2, "case"], "gale")])
    assert frame_of(text).combinations == {"ULS": {"dead": 1.35, "gale": 1.5}}


def test_a_member_is_joined_to_the_nodes_that_it_passes_and_the_members_that_it_ends_on():
    lines = [((0, 0), (8, 0)), ((2, 3), (2, 0)), ((2, 3), (2, -2)), ((0, 0), (8, 0))]
    frame = frame_of(edited(BLANK, [Draw((a[0], 0, a[1]), (b[0], 0, b[1])) for a, b in lines]))
    assert frame.nodes == {"A": (0, 0, 0), "B": (8, 0, 0), "C": (2, 0, 3), "D": (2, 0, 0), "E": (2, 0, -2)}
    assert set(frame.members) == {"AD", "DB", "CD", "DE"}


def test_a_split_member_keeps_its_loads_and_its_hinge():
    hinged = edited(PORTAL, [Put(["members", "BC", "hinge"], "end"), Put(["loads", 0, "qz"], [-4, -9])])
    split = edited(hinged, [Join((1.5, 0, 4)), Join((5, 0, 4))])
    before, after = (analog.solve(frame_of(text), "stiffness").cases["ULS"] for text in (hinged, split))
    assert list(frame_of(split).members) == ["AB", "DC", "BE", "EF", "FC"]
    assert after.reactions["A"] == pytest.approx(before.reactions["A"])
    assert after.end_forces["FC"].end.my == pytest.approx(0, abs=1e-9)


def test_a_deleted_part_takes_only_what_stood_on_it():
    frame = frame_of(edited(ODD, [Delete(members=["1"])]))
    assert (list(frame.nodes), list(frame.members), frame.supports) == (["2", "3"], ["2"], {})
    assert frame.to_dict()["loads"] == [{"member": ["2"], "qz": -3}, {"node": "2", "fx": 1}]


def test_members_name_their_section_once_there_is_a_second_and_one_in_use_stays():
    text = edited(template_text("portal", {}), [Put(["sections", "heavy"], {"Iy": 1e-3})])
    assert {member.section for member in frame_of(text).members.values()} == {"IPE300"}
    with pytest.raises(analog.InputError, match="section 'IPE300' is in use"):
        edited(text, [Put(["sections", "IPE300"], None)])


def test_a_plane_frame_stays_where_it_is_in_space():
    frame = frame_of(edited(ODD, [Move("3", (8, None, 2)), ChangeKind("space")]))
    assert (frame.kind, frame.nodes["3"]) == ("space", (8, 0, 2))


@pytest.mark.parametrize(
    "edit", [Move("gone", (1, 1, 1)), Put(["members", "gone", "hinge"], "end"), Put(["loads", 9, "fx"], 1)]
)
def test_an_edit_of_a_part_that_is_gone_is_refused(edit):
    with pytest.raises(analog.InputError, match="not in the frame any more"):
        edited(PORTAL, [edit])


@pytest.mark.parametrize(("seed", "name"), list(enumerate(["odd", "blank", "portal", "shaking-table", "tied-frame"])))
def test_random_edits_leave_a_frame_with_its_comments_and_all_that_has_no_control(seed, name):
    draw = random.Random(seed)
    text = first = {"odd": ODD, "blank": BLANK}.get(name) or example_path(name).read_text(encoding="utf-8")
    for _ in range(25):
        frame, (start, end) = frame_of(text), ((draw.randint(-3, 9), 0, draw.randint(0, 6)) for _ in range(2))
        edits = [Draw(start, end), Draw(start, end, truss=True)]
        if frame.members:
            node, member = draw.choice(list(frame.nodes)), draw.choice(list(frame.members))
            edits += [Delete([node]), Delete(members=[member]), Put(["members", member, "hinge"], "both")]
            edits += [Put(["supports", node], "roller"), Put(["loads", -1], {"member": member, "qz": -1.5})]
            edits += [Put(["springs", node, "ux"], 5), Put(["combinations", "new"], {"default": 2})]
        text = edited(text, [draw.choice(edits)])
    frame, original = frame_of(text), frame_of(first)
    assert {node for member in frame.members.values() for node in member.nodes} == set(frame.nodes)
    assert {*frame.supports, *frame.springs, *frame.masses} <= set(frame.nodes)
    assert (frame.damping, frame.materials, frame.sections) == (original.damping, original.materials, original.sections)
    assert whole_line_comments(text) == whole_line_comments(first)


@pytest.mark.parametrize("name", [name for name, template in TEMPLATES.items() if template.sizes])
def test_every_template_solves_without_a_warning(name):
    assert analog.solve(frame_of(template_text(name, {})), "stiffness").warnings == []


@pytest.mark.parametrize("spans", ["6 4.5 6", "6, 4.5, 6", "6,4.5,6", "6; 4,5; 6", " 6 4,5 6 "])
def test_a_templates_lengths_are_read_however_they_are_typed(spans):
    assert [x for x, _, _ in frame_of(template_text("beam", {"spans": spans})).nodes.values()] == [0, 6, 10.5, 16.5]


@pytest.mark.parametrize("spans", ["", "six", "6 -4", "nan", "1 " * 400])
def test_a_template_refuses_what_is_no_length(spans):
    with pytest.raises(analog.InputError, match="spans"):
        template_text("beam", {"spans": spans})
