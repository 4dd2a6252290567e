"""Models with stiff, soft and short parts, as people bring them: each gets the right number, a warning or an error."""

import json

import pytest

from tests.common import CASES, leaves

TRUST = CASES / "trust"
NAMES = sorted(path.name.removesuffix(".expected.json") for path in TRUST.glob("*.expected.json"))
both_methods = pytest.mark.parametrize("method", ["closed-loop", "stiffness"])


@both_methods
@pytest.mark.parametrize("name", NAMES)
def test_trust_case(cli, monkeypatch, name, method):
    monkeypatch.chdir(TRUST)
    expected = json.loads((TRUST / f"{name}.expected.json").read_text())
    words = [expected.get("command", "solve"), f"{name}.toml", *expected.get("args", []), "--method", method]
    outcome = cli(*words, "--json", status=expected.get("exit", 0))
    assert all(word in outcome.stderr for word in expected.get("mentions", []) + expected.get("warns", []))
    if "rtol" in expected:
        found = leaves(json.loads(outcome.stdout))
        wanted = leaves({key: expected[key] for key in ("cases", "frequencies", "peaks") if key in expected})
        assert {path: found[path] for path in wanted} == pytest.approx(wanted, rel=expected["rtol"])


@both_methods
def test_a_sweep_finds_the_peak_between_the_joints(cli, method):
    """One mode: F/(2ζω²·m·l/2)."""
    outcome = cli("sweep", TRUST / "peak-inside-member.toml", "--between", "1.2,2.6", "--method", method)
    assert outcome.stdout.startswith("The largest amplitude is 0.01137 m, 12 along AB, at 2.039 Hz")


@both_methods
def test_the_summary_finds_a_node_beyond_an_offset(cli, method):
    """H·(L³ − a³)/3EI."""
    assert "12.116  node B" in cli("solve", TRUST / "offset-node.toml", "--method", method).stdout


@both_methods
def test_a_stiff_beam_collapses_by_its_own_mechanism(cli, method):
    """2·(100 + 200)/(100·2.5)."""
    outcome = cli("collapse", TRUST / "stiff-beam.toml", "--method", method)
    assert outcome.stdout.startswith("The frame collapses at 2.4 times")
