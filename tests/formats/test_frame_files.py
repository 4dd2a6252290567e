"""Frame files as editors save them, and as the package writes them."""

import json
import unicodedata
import warnings

import pytest

import analog
from analog.formats import text
from analog.formats.examples import example_path
from tests import random_frames
from tests.common import ROOT, bar, changed

TOML = example_path("portal").read_text(encoding="utf-8").replace("Plane portal", "Portique à Besançon")
TOML = TOML.replace("\nbeam =", '\n"linteau-é" =').replace('"beam"', '"linteau-é"')
CLEAN = {
    ".toml": TOML,
    ".json": json.dumps(analog.read_frame("portal").to_dict(), indent=1).replace("beam", "linteau-é"),
    ".3dd": (ROOT / "tests" / "stored" / "bracket.3dd").read_text(encoding="utf-8"),
}
FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "one accent decomposed": lambda text: text.replace("é", unicodedata.normalize("NFD", "é"), 1).encode(),
    "keywords in upper case": lambda text: (
        text.replace('"fixed"', '"FIXED"').replace('"plane"', '"Plane"').replace("qz", "QZ").encode()
    ),
}


def read(folder, suffix, content):
    (folder / f"frame{suffix}").write_bytes(content)
    return analog.read_frame(folder / f"frame{suffix}")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("suffix", CLEAN)
def test_saved_forms_give_the_same_result(tmp_path, suffix, form):
    clean = read(tmp_path, suffix, CLEAN[suffix].encode())
    with warnings.catch_warnings(record=True, action="always") as warned:
        saved = read(tmp_path, suffix.upper(), FORMS[form](CLEAN[suffix]))
    assert analog.solve(saved, "stiffness").to_dict() == analog.solve(clean, "stiffness").to_dict()
    assert list(saved.sections) == list(clean.sections)
    assert ["Windows-1252" in str(warning.message) for warning in warned] == (
        [True] if form == "Windows code page" else []
    )


@pytest.mark.parametrize(
    ("suffix", "content", "complaint"),
    [
        (".toml", "kind = “plane”".encode(), "line 1.*plain quotes"),
        (".toml", b"[sections.a]\nIy = 1,5", "line 2.*decimals with a point"),
        (".toml", b"[nodes]\nA = [0, 0, 0]\nA = [1, 0, 0]", "line 3.*twice"),
        (".toml", 'title = "żółć"\n#'.encode() + b"\xe9", "line 2.*two encodings"),
        (".toml", b"a = " + b"[" * 5000, "nesting is deeper than the limit of 32"),
        (".toml", b"", "empty"),
        (".json", b'{"nodes": {"A": [0, 0, 0], "A": [1, 0, 0]}}', "'A' is given twice"),
        (".json", b'{\n"kind": "plane"\n"axial": "rigid"}', "line 3"),
        (".json", b"[" * 100_000, "nesting"),
        (".json", b"[1, 2]", "expected a table"),
        (".json", b"PK\x03\x04", "workbook"),
        (".json", json.dumps({"members": dict.fromkeys(range(150_001), 0)}).encode(), "limit of 150,000"),
        (".3dd", b"title\n2\n1 0,5 0 0 0\n", "line 3.*decimal comma"),
        (".3dd", b"title\n2\n1 0 0 0 0\n2 1 O 0 0", "line 4: 'O' in node 2"),
        (".3dd", b"title\n2\n1 0 0 0 0\n", "the file ends"),
        (".txt", b"x", "ends in .toml, .json, .3dd or .csv"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_names_the_cause(tmp_path, suffix, content, complaint):
    with pytest.raises(analog.InputError, match=f"frame{suffix}: .*{complaint}"):
        read(tmp_path, suffix, content)


def test_an_oversize_file_is_refused(tmp_path):
    with pytest.raises(analog.InputError, match="limit of 64 MiB"):
        read(tmp_path, ".toml", b"#" * (text.MAX_BYTES + 1))


@pytest.mark.parametrize("suffix", [".toml", ".json"])
def test_written_frames_read_back_the_same(tmp_path, suffix):
    frames = [analog.read_frame(name) for name in analog.example_names()]
    frames += [analog.read_frame(path) for path in sorted((ROOT / "tests" / "cases" / "ordinary").glob("*.toml"))]
    frames += [analog.Frame.from_dict(random_frames.general(1, kind)) for kind in random_frames.MEMBER_KINDS]
    frames += [
        analog.Frame.from_dict(random_frames.rectangular(0)),
        changed(bar(), title='a "b"\\\n\x7f\t🙂' + "[" * 40),
    ]
    for number, frame in enumerate(frames):
        analog.write_frame(frame, tmp_path / f"{number}{suffix}")
        assert vars(analog.read_frame(tmp_path / f"{number}{suffix}")) == vars(frame)


def test_format_version_1_still_opens(cli):
    """Nothing in stored/ may be edited: it is what users of a release have on their disks."""
    stored = ROOT / "tests" / "stored"
    result = json.loads(cli("readings", stored / "kit-1", stored / "kit-1" / "sheet.csv", "--json").stdout)
    assert result["cases"]["default"]["displacements"]["6"]["ux"] == pytest.approx(-15.11, abs=0.02)
    assert result["findings"] == []
    assert analog.compare(analog.read_frame(stored / "every-key.toml")).agrees
