"""Kits: what is in them, and that a board built from them gives the frame back."""

import json
import re
import shutil

import eseries
import networkx as nx
import numpy as np
import pytest

import analog
from analog.kits.parts.resistors import colour_bands
from benchmarks.buildings import building
from tests.common import bar, case_file, changed, parts_of
from tests.kits.follower import hole_of, strip_of
from tests.kits.student import as_csv, filled_sheet, measure, rows_of

FRAMES = ["lisowski", "irregular-1", "irregular-2", "irregular-3", "tapered_space_static", "foundation_grid"]


def worst_error(found, expected):
    """Among translations and among rotations, relative to the largest of each."""
    found, expected = (
        np.array([list(each.values()) for each in case.values()]).reshape(-1, 2, 3) for case in (found, expected)
    )
    sizes = np.abs(expected).max(axis=(0, 2))
    return (np.abs(found - expected).max(axis=(0, 2))[sizes > 1e-12] / sizes[sizes > 1e-12]).max()


def assert_gives_the_frame_back(result, name, within):
    for case, expected in json.loads(case_file(name).with_suffix(".expected.json").read_text())["cases"].items():
        moved = result["cases"][case]["displacements"]
        wanted = {
            node: {key: expected["displacements"][node].get(key, 0.0) for key in moved[node]}
            for node in expected["displacements"]
        }
        assert worst_error({node: moved[node] for node in wanted}, wanted) < within


@pytest.mark.parametrize("name", FRAMES)
def test_round_trip_with_exact_parts(cli, kit_folder, tmp_path, name):
    folder = kit_folder(name)
    measured = measure(folder, tmp_path)
    for row in rows_of(folder / "sheet.csv"):
        assert not row["measured"]
        assert float(row["expected"]) == pytest.approx(measured[row["deck"], row["probe"]], rel=6e-4, abs=1e-9)
    (tmp_path / "filled.csv").write_text(as_csv(filled_sheet(folder, measured)))
    result = json.loads(cli("readings", folder, tmp_path / "filled.csv", "--json").stdout)
    assert_gives_the_frame_back(result, name, within=0.005)
    assert result["findings"] == []


@pytest.mark.parametrize("name", FRAMES)
def test_one_supply_and_stock_resistors_that_never_change(kit_folder, name):
    folder, stock = kit_folder(name), {round(ohms) for ohms in eseries.erange(eseries.E96, 100, 1e6)}
    listed = {part: float(row["ohms"]) for row in rows_of(folder / "parts.csv") for part in row["designators"].split()}
    assert set(listed.values()) <= stock
    boards = set()
    for deck in folder.glob("*.cir"):
        supply, feed, *others = parts_of(deck.read_text())
        assert supply == ["Vsupply", "supply", "0", "10.0"]
        assert {words[0]: float(words[3]) for words in (feed, *others)} == listed
        assert 10**2 / float(feed[3]) < 0.1  # watts
        boards.add(str(others))
    assert len(boards) == 1


def strip(hole):
    return strip_of(hole_of(hole))


@pytest.mark.parametrize("name", FRAMES)
def test_the_placement_builds_the_decks_circuit(kit_folder, name):
    folder = kit_folder(name)
    placed, sheet = rows_of(folder / "placement.csv"), rows_of(folder / "sheet.csv")
    page = (folder / "instructions.html").read_text(encoding="utf-8")
    plus, minus, common, lead = re.findall(r"<td>the [^<]*</td><td>([^<]*?) *</td>", page)
    holes = [row[end] for row in placed for end in ("from", "to")] + [plus, minus, common, lead]
    holes += {row[key] for row in sheet for key in ("lead_in", "meter_in")}
    assert len(set(holes)) == len(holes)
    for step in {row["deck"]: row for row in sheet}.values():
        wires = nx.empty_graph(map(strip, holes))
        wires.add_edges_from((strip(row["from"]), strip(row["to"])) for row in placed if row["value"] == "jumper")
        wires.add_edge(strip(lead), strip(step["lead_in"]))
        net = {each: number for number, joined in enumerate(nx.connected_components(wires)) for each in joined}
        nodes = {words[0]: words[1:3] for words in parts_of((folder / step["deck"]).read_text())[1:]}
        pairs = {("0", minus), ("0", common), ("supply", plus), *((row["probe"], row["meter_in"]) for row in sheet)}
        for row in (row for row in placed if row["value"] != "jumper"):
            pairs |= set(zip(nodes.pop(row["part"]), (row["from"], row["to"]), strict=True))
        matched = {(node, net[strip(hole)]) for node, hole in pairs}
        assert not nodes
        assert len(matched) == len(dict(matched)) == len({number for _, number in matched})


@pytest.mark.parametrize("name", ["lisowski", "irregular-3"])
def test_the_schematics_show_each_resistor_once_with_its_value(kit_folder, name):
    drawn = "".join(path.read_text(encoding="utf-8") for path in kit_folder(name).glob("schematic-*.svg"))
    labels = re.findall(r"\b(R\d+)\s+([\d.]+ [kM]?Ω)", re.sub("<[^>]*>", " ", drawn))
    fitted = [
        (row["part"], row["value"]) for row in rows_of(kit_folder(name) / "placement.csv") if row["part"][0] == "R"
    ]
    assert sorted(label for label in labels if label != fitted[0]) == sorted(fitted[1:])


@pytest.mark.parametrize(
    ("part", "bands"),
    [
        ((4750, "E96", 1), "yellow violet green brown brown"),
        ((100, "E96", 0.1), "brown black black black violet"),
        ((1e6, "E96", 1), "brown black black yellow brown"),
        ((4700, "E24", 5), "yellow violet red gold"),
        ((220e3, "E12", 10), "red red yellow silver"),
    ],
)
def test_colour_bands(part, bands):
    assert colour_bands(*part) == bands.split()


@pytest.mark.usefixtures("no_pictures")
def test_options_and_seed(cli, tmp_path):
    cli("breadboard", "portal", "--out", tmp_path, "--supply", 5, "--series", "e24", "--tolerance", 2, "--seed", 3)
    stock = {round(ohms) for ohms in eseries.erange(eseries.E24, 100, 1e6)}
    assert {int(row["ohms"]) for row in rows_of(tmp_path / "parts.csv")} <= stock
    assert "Vsupply supply 0 5.0" in (tmp_path / "step-01.cir").read_text()
    again, other = (
        analog.design_kit(analog.read_frame("portal"), supply=5, series="E24", tolerance=2, seed=s) for s in (3, 4)
    )
    assert analog.read_kit(tmp_path).spread.worst == again.spread.worst != other.spread.worst


def test_a_sheet_with_measurements_is_never_overwritten(cli, kit_folder, tmp_path):
    folder = shutil.copytree(kit_folder("lisowski"), tmp_path / "kit")
    begun = (folder / "sheet.csv").read_text().replace(",\n", ",9.98\n", 1)
    (folder / "sheet.csv").write_text(begun)
    assert "never overwritten" in cli("breadboard", "portal", "--out", folder, "--force", status=2).stderr
    assert (folder / "sheet.csv").read_text() == begun
    assert analog.read_kit(folder) == analog.read_kit(kit_folder("lisowski"))


def test_a_frame_that_cannot_be_built_is_told_why():
    lisowski = analog.read_frame("lisowski")
    data = lisowski.to_dict()
    stiff = changed(
        lisowski,
        sections=data["sections"] | {"stiff": {"Iy": 1e10, "Iz": 2e3, "J": 6e3}},
        members=data["members"] | {"7-8": {"nodes": [7, 8], "section": "stiff"}},
    )
    steep = bar(
        supports=("pinned", "pinned"), loads=[{"node": "B", "my": 1}], kind="plane", end_section="thin", taper="solid"
    )
    steep = changed(steep, sections={"thick": {"Iy": 1}, "thin": {"Iy": 1e-3}})
    for frame, complaint in (
        (stiff, "too wide a range.*'7-8'"),
        (steep, "member 'AB' leaves no network"),
        (analog.read_frame("rakowski-grid"), "member '.*' leaves no network"),
        (analog.Frame.from_dict(building(4, 4, 6)), r"at least \d+ resistors"),
        (bar(supports=("fixed", "fixed")), "every joint is fixed"),
    ):
        with pytest.raises(analog.InputError, match=complaint):
            analog.design_kit(frame)
