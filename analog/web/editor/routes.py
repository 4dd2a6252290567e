"""What the editor's server answers, and the time that it allows for each."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import anyio
import msgspec
from msgspec import Struct
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from analog.formats.examples import example_names, example_path
from analog.formats.frames import READERS
from analog.support.arguments import check_choice
from analog.support.errors import AnalogError, warnings_muted, warnings_so_far
from analog.web.editor.answer import answer_to, frame_of
from analog.web.editor.downloads import DOWNLOADS
from analog.web.editor.edits import Edit, edited
from analog.web.editor.guard import HEADERS, Guard, body_of
from analog.web.editor.opened_file import ChangedOnDiskError, OpenedFile, as_toml
from analog.web.editor.rewriting import parse_ahead
from analog.web.editor.templates import TEMPLATES, template_text
from analog.web.explore.page import STYLES
from analog.web.scripts import joined_script, joined_styles
from analog.web.templating import page

T = TypeVar("T")

SOURCES = Path(__file__).with_name("script")
SECONDS_TO_ANSWER, SECONDS_TO_DOWNLOAD = 30.0, 180.0


class Question(Struct):
    text: str
    case: str | None = None


class Edits(Struct):
    text: str
    edits: list[Edit]


class Saving(Struct):
    text: str
    version: str


class Start(Struct):
    example: str | None = None
    template: str = "blank"
    sizes: dict[str, str] = {}


class Routes:
    """One for each request of the page's. The work is done in threads, so that the server stays free to answer."""

    def __init__(self, file: OpenedFile) -> None:
        self._file = file
        self._solving, self._editing, self._downloading = anyio.Lock(), anyio.Lock(), anyio.Lock()
        self._latest: dict[str, Request] = {}  # by page: the question that it asked last

    async def page(self, request: Request) -> Response:
        html = page(
            "editor.html",
            file=self._file,
            templates=TEMPLATES,
            examples=example_names(),
            suffixes=READERS,
            blank=answer_to(template_text("blank", {}), None),
            styles=joined_styles(*STYLES, SOURCES / "editor.css"),
            script=joined_script(SOURCES / "main.js"),
        )
        return HTMLResponse(html, headers=HEADERS)

    async def version(self, request: Request) -> Response:
        return _json({"version": await _in_a_thread(self._file.version)})

    async def read(self, request: Request) -> Response:
        contents, warnings = await _in_a_thread(partial(_with_warnings, self._file.read))
        return _json(contents._asdict() | {"warnings": warnings})

    async def save(self, request: Request) -> Response:
        asked = await _decoded(request, Saving)
        return _json({"version": await _in_a_thread(partial(self._file.save, asked.text, asked.version))})

    async def start(self, request: Request) -> Response:
        asked = await _decoded(request, Start)
        if asked.example is None:
            return _json({"text": template_text(asked.template, asked.sizes), "warnings": []})
        return _json({"text": example_path(asked.example).read_text(encoding="utf-8"), "warnings": []})

    async def convert(self, request: Request) -> Response:
        work = partial(as_toml, await body_of(request), request.query_params.get("name", ""))
        text, warnings = await _in_a_thread(partial(_with_warnings, work))
        return _json({"text": text, "warnings": warnings})

    async def edit(self, request: Request) -> Response:
        """With no edits, the text is only made ready for them."""
        asked = await _decoded(request, Edits)
        work = partial(edited, asked.text, asked.edits) if asked.edits else partial(parse_ahead, asked.text)
        async with self._editing:
            return _json({"text": await _in_a_thread(work) or asked.text})

    async def answer(self, request: Request) -> Response:
        """A question that waits behind another is dropped, if its page has asked again meanwhile."""
        asked, asker = await _decoded(request, Question), request.query_params.get("page", "")
        self._latest[asker] = request
        async with self._solving:
            if self._latest.get(asker) is not request:
                return _json({"stale": True})
            del self._latest[asker]
            return _json(await _in_a_thread(partial(answer_to, asked.text, asked.case)))

    async def download(self, request: Request) -> Response:
        asked, name = await _decoded(request, Question), request.path_params["name"]
        check_choice(name, DOWNLOADS, "download")
        async with self._downloading:
            content = await _in_a_thread(lambda: DOWNLOADS[name](frame_of(asked.text), asked.case), SECONDS_TO_DOWNLOAD)
        return Response(content, headers=HEADERS, media_type="application/octet-stream")


def application(file: OpenedFile, token: str, port: int) -> Starlette:
    """The editor of one file."""
    routes = Routes(file)
    posted = {name: getattr(routes, name) for name in ("save", "start", "convert", "edit", "answer")}
    return Starlette(
        routes=[
            Route("/", routes.page),
            Route("/version", routes.version),
            Route("/read", routes.read),
            Route("/download/{name}", routes.download, methods=["POST"]),
            *(Route(f"/{name}", answer, methods=["POST"]) for name, answer in posted.items()),
        ],
        middleware=[Middleware(Guard, token=token, port=port)],
        exception_handlers=dict.fromkeys((AnalogError, HTTPException, ClientDisconnect), _refusal),
    )


async def _decoded(request: Request, kind: type[T]) -> T:
    try:
        return msgspec.json.decode(await body_of(request), type=kind)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise HTTPException(400, f"the request is not one of the page's: {error}") from None


async def _in_a_thread(work: Callable[[], T], seconds: float | None = None) -> T:
    """Warnings go to the page with the work's result, and not to the terminal."""
    seconds = seconds or SECONDS_TO_ANSWER
    with anyio.move_on_after(seconds):
        return await anyio.to_thread.run_sync(warnings_muted()(work), abandon_on_cancel=True)
    raise HTTPException(504, f"this took more than {seconds:g} s; save the frame, and use the command line for it")


def _with_warnings(work: Callable[[], T]) -> tuple[T, list[str]]:
    return work(), warnings_so_far()


def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _json({"error": error.detail}, error.status_code)
    return _json({"error": str(error)}, 409 if isinstance(error, ChangedOnDiskError) else 422)


def _json(content: Any, status: int = 200) -> Response:
    return Response(msgspec.json.encode(content), status, HEADERS, "application/json")
