"""The editor's server: whom it answers, what it writes, and what it says of a frame."""

import io
import json
import os
import signal
import socket
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from threading import Event
from urllib.parse import urlsplit

import pytest

import analog
from analog.formats.examples import example_path
from analog.web.editor import guard, routes
from analog.web.editor.answer import answer_to
from analog.web.editor.opened_file import OpenedFile, as_toml
from analog.web.editor.rewriting import document_of
from analog.web.editor.templates import template_text
from tests.common import CASES, ROOT
from tests.web.editor.user import serving

PORTAL = example_path("portal").read_text(encoding="utf-8")
ROUTES = ["/", "/version", "/read", "/save", "/start", "/convert", "/edit", "/answer", "/download/report.html", "/else"]


def ask(address, route, body=None, query=None, **headers):
    """The status and the body of the answer."""
    place = urlsplit(address)
    connection = HTTPConnection(place.netloc, timeout=60)
    content = json.dumps(body) if isinstance(body, dict) else body
    connection.request(
        "POST" if content else "GET", f"{route}?{place.query if query is None else query}", content, headers
    )
    with connection.getresponse() as response:
        return response.status, response.read()


@pytest.fixture(scope="module")
def address():
    with serving("portal") as server:
        yield server.address


@pytest.mark.parametrize("route", ROUTES)
def test_every_request_needs_the_token_and_the_servers_own_host_and_origin(address, route):
    port = urlsplit(address).port
    for wrong in ({"query": ""}, {"query": "token=%C3%A9"}, {"Host": f"elsewhere.test:{port}"}, {"Origin": "null"}):
        assert ask(address, route, **wrong)[0] == ask(address, route, {"text": ""}, **wrong)[0] == 403
    assert ask(address, route, Origin=f"http://127.0.0.1:{port + 1}")[0] == 403
    assert ask(address, route, Origin=f"http://127.0.0.1:{port}")[0] != 403


def test_it_listens_on_the_loopback_alone_and_says_when_its_port_is_taken(address, cli):
    port = urlsplit(address).port
    with socket.socket() as other, pytest.raises(ConnectionRefusedError):
        other.connect(("127.0.0.2", port))
    assert f"port {port} cannot be used" in cli("edit", "--port", port, "--no-browser", status=2).stderr


def test_a_request_is_limited_in_size_and_in_time(address, monkeypatch):
    assert ask(address, "/answer", b"{}", **{"Content-Length": guard.MOST_BYTES + 1})[0] == 413
    assert ask(address, "/answer", b"[1, 2")[0] == ask(address, "/edit", {"text": "", "edits": [{}]})[0] == 400
    monkeypatch.setattr(guard, "MOST_BYTES", 100)
    assert ask(address, "/answer", iter([b" " * 80] * 2))[0] == 413
    monkeypatch.setattr(guard, "SECONDS_TO_SEND", 0.05)
    assert ask(address, "/answer", b"{", **{"Content-Length": 2})[0] == 408
    monkeypatch.setattr(routes, "SECONDS_TO_ANSWER", 0.05)
    monkeypatch.setattr(routes, "answer_to", lambda text, case: time.sleep(0.3))
    status, said = ask(address, "/answer", {"text": ""})
    assert (status, b"took more than 0.05 s" in said) == (504, True)


def test_questions_that_are_overtaken_while_they_wait_are_dropped(address, monkeypatch):
    solved, go_on = [], Event()
    monkeypatch.setattr(routes, "answer_to", lambda text, case: [solved.append(text), go_on.wait(30)])
    with ThreadPoolExecutor(4) as pool:
        for text in "abcd":
            pool.submit(ask, address, "/answer", {"text": text})
            time.sleep(0.1)
        go_on.set()
    assert solved == ["a", "d"]


def test_an_example_is_never_written_and_its_netlists_come_as_a_zip(address):
    version = json.loads(ask(address, "/version")[1])["version"]
    assert ask(address, "/save", {"text": "spoilt", "version": version})[0] == 422
    assert example_path("portal").read_text(encoding="utf-8") == PORTAL
    archive = zipfile.ZipFile(io.BytesIO(ask(address, "/download/netlists.zip", {"text": PORTAL})[1]))
    assert {name: archive.read(name).decode() for name in archive.namelist()} == analog.netlists(
        analog.read_frame("portal")
    )


def test_a_kit_and_the_report_are_downloaded_and_a_refusal_says_why(address, tmp_path):
    beam = {"text": template_text("beam", {"spans": "5"})}
    zipfile.ZipFile(io.BytesIO(ask(address, "/download/kit.zip", beam)[1])).extractall(tmp_path)
    assert analog.read_kit(tmp_path).frame["nodes"] == {"A": [0, 0, 0], "B": [5, 0, 0]}
    assert b"31.25" in ask(address, "/download/report.html", beam)[1]  # ql²/8
    status, said = ask(address, "/download/direct-kit.zip", {"text": template_text("blank", {})})
    assert (status, b"at least one member" in said) == (422, True)


def test_saving_writes_only_the_file_as_it_was_written_and_never_over_a_change(tmp_path):
    path, link = tmp_path / "mine.toml", tmp_path / "link.toml"
    path.write_bytes(PORTAL.replace("\n", "\r\n").encode("utf-8-sig"))
    path.chmod(0o640)
    link.symlink_to(path)
    file = OpenedFile.of(str(link))
    text, version = file.read()
    file.save(text + "# more\n", version)
    assert path.read_bytes() == (PORTAL + "# more\n").replace("\n", "\r\n").encode("utf-8-sig")
    assert (sorted(tmp_path.iterdir()), link.is_symlink(), path.stat().st_mode & 0o777) == ([link, path], True, 0o640)
    with pytest.raises(analog.InputError, match="changed on disk"):
        file.save(text, version)


def test_a_json_file_is_edited_as_toml_and_stays_json(tmp_path):
    (path := tmp_path / "mine.json").write_text(json.dumps(document_of(PORTAL) | {"damping": None}))
    file = OpenedFile.of(str(path))
    text, version = file.read()
    file.save(text.replace("Plane portal", "Straße"), version)
    assert json.loads(path.read_bytes()) == document_of(PORTAL) | {"title": "Straße"}


def test_another_programs_file_opens_as_its_frame_and_is_not_written():
    path = ROOT / "tests" / "stored" / "bracket.3dd"
    assert not OpenedFile.of(str(path)).writable
    converted = analog.Frame.from_dict(document_of(as_toml(path.read_bytes(), "old.3dd")))
    assert converted.to_dict() == analog.read_frame(path).to_dict()


@pytest.mark.parametrize("file", ["missing.3dd", "no-folder/mine.toml", "mine.docx", "no-such-example"])
def test_a_file_that_cannot_be_edited_is_refused_by_name(cli, tmp_path, monkeypatch, file):
    monkeypatch.chdir(tmp_path)
    assert cli("edit", file, "--no-browser", status=2).stderr.startswith(f"error: {file}: ")


@pytest.mark.parametrize("name", analog.example_names())
def test_every_example_is_solved_without_a_message(name):
    answer = answer_to(example_path(name).read_text(encoding="utf-8"), None)
    assert answer["messages"] == []
    assert answer["summary"]["sentences"][0].startswith("Solved")


@pytest.mark.parametrize(
    ("change", "level", "nodes", "members"),
    [
        (("at = 2", "at = 9"), "error", [], ["BC"]),
        (("D = [6, 0, 0]", "D = [6, 0, 0]\nE = [3, 0, 4]"), "error", ["E"], ["BC"]),
        (('["D", "C"]', '["D", "F"]'), "error", [], ["DC"]),
        (('A = "fixed"\nD = "pinned"', 'A = "roller"\nD = "roller"'), "hint", ["A", "B", "C", "D"], []),
        (('D = "pinned"', 'D = ["ux", "uy"]'), "warning", ["D"], []),
    ],
)
def test_a_message_points_at_its_parts_and_the_frame_is_still_drawn(change, level, nodes, members):
    answer = answer_to(PORTAL.replace(*change), None)
    message = answer["messages"][0]
    assert (message["level"], sorted(message["nodes"]), message["members"]) == (level, nodes, members)
    assert ("summary" in answer, len(answer["data"]["joints"]) >= 4) == (level == "warning", True)
    assert answer.get("motion") in (None, [[1, 0, 0]] * 4, [[-1, 0, 0]] * 4)


@pytest.mark.parametrize("path", sorted((CASES / "advice").glob("*.toml")), ids=lambda path: path.stem)
def test_the_editor_gives_every_warning_that_solve_gives(path):
    answer = answer_to(path.read_text(encoding="utf-8"), None)
    warnings = analog.solve(analog.read_frame(path), "stiffness", cases=answer["case"]).warnings
    assert [message["text"] for message in answer["messages"]] == warnings


def test_the_command_runs_from_a_wheel_prints_its_address_first_and_stops_quietly(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(installed := tmp_path / "installed")
    (installed / "analog" / "web" / "editor" / "script" / "editor.css").write_text("/* the wheel's own */")
    words = [sys.executable, "-m", "analog", "edit", "new.toml", "--port", "0", "--no-browser"]
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(installed)}, "text": True}
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options) as process:
        try:
            address = process.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:")
            assert b"the wheel's own" in ask(address, "/")[1]
            assert "summary" in json.loads(ask(address, "/answer", {"text": PORTAL})[1])
            assert ask(address, "/save", {"text": PORTAL, "version": ""})[0] == 200
        finally:
            process.send_signal(signal.SIGTERM)
        assert "Traceback" not in process.communicate(timeout=30)[1]
    assert (tmp_path / "new.toml").read_text(encoding="utf-8") == PORTAL
