"""Only the page that the command opened may use the server: no other site, and no other user of this computer."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from secrets import compare_digest

import anyio
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

MOST_BYTES = 4 * 2**20  # of a request
SECONDS_TO_SEND = 10.0
HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; connect-src 'self';"
        " base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
}


@dataclass(frozen=True)
class Guard:
    """Middleware that refuses a request without the token, or with another Host or Origin than the server's own."""

    app: ASGIApp
    token: str
    port: int

    def __call__(self, scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        refusal = self._refusal(Request(scope))
        answer: Callable[..., Awaitable[None]] = PlainTextResponse(refusal, 403, HEADERS) if refusal else self.app
        return answer(scope, receive, send)

    def _refusal(self, request: Request) -> str:
        host = request.headers.get("host", "")
        if host not in (f"127.0.0.1:{self.port}", f"localhost:{self.port}"):
            return "The editor answers only at 127.0.0.1."
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return "The editor answers only its own page."
        if not compare_digest(request.query_params.get("token", "").encode(), self.token.encode()):
            return "Open the whole address that `frame-analog edit` printed, with its token."
        return ""


async def body_of(request: Request) -> bytes:
    """What a request holds, if that is not too large and comes in good time."""
    too_large = HTTPException(413, f"this is more than the {MOST_BYTES // 2**20} MiB that the editor takes")
    if int(request.headers.get("content-length", 0)) > MOST_BYTES:
        raise too_large
    body = bytearray()
    with anyio.move_on_after(SECONDS_TO_SEND):
        async for piece in request.stream():
            body += piece
            if len(body) > MOST_BYTES:
                raise too_large
        return bytes(body)
    raise HTTPException(408, "the request took too long to arrive")
