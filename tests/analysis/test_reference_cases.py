"""The frames in cases/. Each expected file names the independent source of its values."""

import json

import pytest

import analog
from tests.common import CASES, METHODS, assert_same_cases, case_file

STATIC = sorted(
    path.stem for folder in ("rectangular", "general", "ordinary") for path in (CASES / folder).glob("*.toml")
)
BUCKLING = sorted(path.stem for path in (CASES / "stability").glob("*.toml"))


def expected_of(name):
    return json.loads(case_file(name).with_suffix(".expected.json").read_text())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", STATIC)
def test_static_case(cli, name, method):
    expected = expected_of(name)
    outcome = cli("solve", case_file(name), "--method", method, "--json", status=expected.get("exit", 0))
    if "exit" in expected:
        assert not outcome.stdout
        assert all(word in outcome.stderr for word in [*expected["mentions"], name])
    else:
        result = json.loads(outcome.stdout)
        assert result["method"] == method
        assert_same_cases(result["cases"], expected["cases"], rtol=expected["rtol"], atol=expected.get("atol", 0.0))


@pytest.mark.parametrize("method", ["stiffness", "closed-loop"])
@pytest.mark.parametrize("name", BUCKLING)
def test_buckling_case(cli, name, method):
    factors = expected_of(name)["cases"]["default"]["factors"]
    outcome = cli("buckle", case_file(name), "--method", method, "--modes", len(factors), "--json")
    assert json.loads(outcome.stdout)["cases"]["default"]["factors"] == pytest.approx(factors, rel=1e-8)


@pytest.mark.parametrize("name", analog.example_names())
def test_every_example_agrees_with_the_reference(cli, name):
    text = cli("compare", name, "--tolerance", 1e-9).stdout
    assert "agrees with direct stiffness within a tolerance of 1e-09" in text
