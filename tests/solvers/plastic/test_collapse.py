"""Collapse by both methods, against virtual work and against each other."""

import json
import math
import re
import subprocess

import numpy as np
import pytest

import analog
from analog.spice.analyses import limit_sweep
from benchmarks.collapse_check import differences
from tests.common import CASES, case_file, case_frame, changed

both_methods = pytest.mark.parametrize("method", ["closed-loop", "stiffness"])
L, MP, EI = 6.0, 100.0, 2e4
SECTION = {"A": 0.01, "Iy": 1e-4, "Iz": 5e-5, "J": 1e-5}
UNIFORM, TIP = {"member": "AB", "qz": -1}, {"node": "B", "fz": -1}


def beam(far_end, *loads, kind="plane", springs=None, **member):
    """Fixed at A. Section "full" has MP about y and 0.4 of it about z, "thin" an eighth of that, and "elastic" none."""
    return analog.Frame.from_dict(
        {
            "kind": kind,
            "axial": "elastic",
            "materials": {"steel": {"E": 2e8, "G": 8e7, "alpha": 1e-5}},
            "sections": {
                "full": SECTION | {"Mpy": MP, "Mpz": 0.4 * MP},
                "thin": SECTION | {"Iy": 1e-4 / 16, "Mpy": MP / 8},
                "elastic": SECTION,
            },
            "nodes": {"A": [0, 0, 0], "B": [L, 0, 0]},
            "members": {"AB": {"nodes": ["A", "B"], "section": "full", **member}},
            "supports": {"A": "fixed"} | ({"B": far_end} if far_end else {}),
            "springs": springs or {},
            "loads": list(loads),
        }
    )


def only_case(frame, method="closed-loop"):
    return analog.collapse(frame, method).cases["default"]


@both_methods
@pytest.mark.parametrize("name", sorted(path.stem for path in (CASES / "collapse").glob("*.toml")))
def test_reference_case(cli, name, method):
    expected = json.loads(case_file(name).with_suffix(".expected.json").read_text())["cases"]
    found = json.loads(cli("collapse", case_file(name), "--method", method, "--json").stdout)
    assert found["warnings"] == []
    for case, values in expected.items():
        factors = [hinge["factor"] for hinge in found["cases"][case]["hinges"]]
        assert found["cases"][case]["factors"] == pytest.approx(values["factors"], rel=1e-4)
        assert factors == sorted(factors)
        assert all(factors[0] == pytest.approx(first["factor"], rel=1e-6) for first in values.get("hinges", []))


CLOSED_FORMS = {
    "release": (beam("fixed", UNIFORM, releases={"end": ["ry"]}), (6 + 32**0.5) * MP / L**2),
    "end springs": (beam("fixed", UNIFORM, end_springs={"start": {"ry": 300}}), 16 * MP / L**2),
    "offsets": (beam("fixed", UNIFORM, offsets={"start": 0.5, "end": 0.5}), 16 * MP / (L - 1) ** 2),
    "triangle": (beam("fixed", UNIFORM | {"qz": [0, -1]}), 18 * 3**0.5 * MP / L**2),
    "point moment": (beam("fixed", {"member": "AB", "at": 2, "my": 1}), 2 * MP),
    "joint moment": (beam("pinned", {"node": "B", "my": 1}), MP),
    "weak axis": (beam(None, TIP | {"fy": 1}, kind="space"), 0.4 * MP / L),
    "spring": (beam(None, UNIFORM, springs={"B": {"uz": 500}}), (6 + 32**0.5) * MP / L**2),
    "imposed": (
        beam("fixed", UNIFORM, {"node": "B", "uz": -0.01}, {"member": "AB", "gradient_z": 90}),
        16 * MP / L**2,
    ),
    "taper": (beam(None, TIP, end_section="thin", taper="solid"), 27 / 32 * MP / L),  # it yields at mid-length
    "arc": (beam(None, TIP, kind="grid", through=[L / 2, L / 2, 0]), 2 * MP / L),  # where the tip's lever is r
}


@both_methods
@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_form(name, method):
    frame, expected = CLOSED_FORMS[name]
    assert only_case(frame, method).factors == pytest.approx([expected], rel=1e-4)


@both_methods
def test_a_fixed_beams_hinges_and_curve(method):
    case = only_case(beam("fixed", UNIFORM), method)
    assert [(hinge.force, hinge.sign) for hinge in case.hinges] == [("My", 1), ("My", 1), ("My", -1)]
    assert [hinge.at for hinge in case.hinges] == pytest.approx([0, L, L / 2])
    assert [hinge.factor for hinge in case.hinges] == pytest.approx(np.array([12, 12, 16]) * MP / L**2, rel=1e-6)
    assert (case.curve.at, case.curve.direction) == (pytest.approx(L / 2), "-z")
    sags = np.interp(np.array([6, 14]) * MP / L**2, case.curve.factors, case.curve.deflections)
    assert sags == pytest.approx(np.array([6, 12 + 5 * 2]) * MP * L**2 / (384 * EI), rel=1e-6)


@both_methods
def test_equal_members_that_meet_make_one_hinge_in_any_units(method):
    frame = changed(
        beam("fixed"),
        materials={"steel": {"E": 2e5}},
        sections={"full": {"A": 1e4, "Iy": 1e8, "Mpy": 1e8}},
        nodes={"A": [0, 0], "M": [2000, 0], "B": [6000, 0]},
        members={name: {"nodes": list(name), "section": "full"} for name in ("AM", "BM")},
        loads=[{"node": "M", "fz": -1000}],
    )
    case = only_case(frame, method)
    assert case.factors == pytest.approx([2 * 1e8 * 6000 / (2000 * 4000) / 1000], rel=1e-6)
    assert [(hinge.member, hinge.at) for hinge in case.hinges] == [("AM", 0), ("AM", 2000), ("BM", 0)]


def test_the_reference_lets_a_hinge_unload():
    hinges = {(hinge.member, hinge.at): hinge for hinge in only_case(case_frame("hinge-unloads"), "stiffness").hinges}
    assert [place for place, hinge in hinges.items() if not hinge.in_mechanism] == [("BC", 2)]


@both_methods
@pytest.mark.parametrize(
    ("frame", "hinges", "words"),
    [
        (beam(None, {"node": "B", "fx": 1}), 0, "'default' never collapses"),
        (beam(None, TIP, springs={"B": {"uz": 5}}), 1, "'default' never collapses"),
        (beam("fixed", {"node": "B", "uz": -0.01}), 2, "'default' never collapses"),
        (beam(None, TIP, section="elastic"), 0, "give its sections Mpy"),
    ],
)
def test_a_case_that_never_collapses(frame, hinges, words, method):
    with pytest.warns(analog.AnalogWarning, match=words):
        case = only_case(frame, method)
    assert (case.factors, len(case.hinges)) == ([], hinges)


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (beam(["+uz"], UNIFORM), "support 'B' can act one way"),
        (beam(None, TIP, foundation=100), "'AB'.*foundation"),
        (beam(None, TIP, end_section="elastic", taper="solid"), "'AB'.*only one of its two sections has Mpy"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(frame, words):
    with pytest.raises(analog.InputError, match=words):
        analog.collapse(frame)


@pytest.mark.parametrize("seed", [0, 3, 5, 6, 10, 23])
def test_the_circuit_agrees_with_the_reference(seed, recwarn):
    assert max(differences(seed)) < 2e-4


def test_voltages_that_break_kirchhoffs_law_give_no_factor(cli, monkeypatch):
    simulate = limit_sweep.simulate
    monkeypatch.setattr(limit_sweep, "simulate", lambda decks: [run | {"n0": -run["n0"]} for run in simulate(decks)])
    assert "did not converge" in cli("collapse", "plastic-portal", status=3).stderr


def test_the_exported_deck_prints_the_factor(cli, tmp_path):
    frame = changed(beam("fixed", UNIFORM), title="x\n.control\nshell touch made\n.endc")
    analog.write_frame(frame, tmp_path / "beam.json")
    cli("collapse", tmp_path / "beam.json", "--decks", tmp_path)
    run = subprocess.run(["ngspice", "-b", "collapse-default.cir"], cwd=tmp_path, capture_output=True, timeout=60)
    assert float(re.search(rb"\] = (\S+)", run.stdout)[1]) == pytest.approx(16 * MP / L**2, rel=1e-5)
    assert not (tmp_path / "made").exists()


def test_the_pictures_show_the_hinges():
    found = analog.collapse(beam("fixed", UNIFORM))
    ax = analog.plot_mechanism(found).axes[0]
    assert {"1: 33.3", "2: 33.3", "3: 44.4"} <= {text.get_text() for text in ax.texts}
    (line,) = (segment for lines in ax.collections for segment in lines.get_segments() if len(segment) > 10)
    assert line[:, 1] / line[:, 1].min() == pytest.approx(1 - np.abs(2 * line[:, 0] / L - 1), abs=1e-5)
    dots = analog.plot_load_curve(found).axes[0].lines[1].get_xydata()
    assert math.isclose(dots[0, 0], MP * L**2 / (32 * EI), rel_tol=0.05)


def test_the_report_has_a_section_on_collapse(tmp_path):
    analog.write_report(beam("fixed", UNIFORM), tmp_path / "beam.html")
    page = (tmp_path / "beam.html").read_text(encoding="utf-8")
    assert "collapses at 44.444 times" in page
    assert 'alt="Mechanism, case default' in page


@both_methods
@pytest.mark.parametrize("rate", [0.3, 1.0, 3.0])
def test_a_soft_prop_only_delays_the_mechanism(rate, method):
    frame = beam(None, UNIFORM, springs={"B": {"uz": rate}})
    assert only_case(frame, method).factors == pytest.approx([(6 + 4 * math.sqrt(2)) * MP / L**2], rel=2e-4)
