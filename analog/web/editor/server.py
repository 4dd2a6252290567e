"""The editor's server, which listens on this computer alone."""

import os
import socket
from secrets import token_urlsafe
from threading import Thread

import uvicorn

from analog.support.errors import InputError
from analog.web.editor.answer import answer_to
from analog.web.editor.opened_file import OpenedFile
from analog.web.editor.routes import application
from analog.web.editor.templates import template_text

HOST = "127.0.0.1"
USUAL_PORT = 19610  # a browser keeps unsaved work by port, so a server that is started again should have the same
PORTS_TRIED = 10


class Server:
    """It listens as soon as it is made, so its `address` may be opened before it is `run`."""

    def __init__(self, file: str | None, port: int | None) -> None:
        opened = OpenedFile.of(file)
        opened.read()  # so that a file which cannot be opened is refused at once
        self._socket = _listening(port)
        port, token = self._socket.getsockname()[1], token_urlsafe(24)
        self.address = f"http://{HOST}:{port}/?token={token}"
        settings = uvicorn.Config(
            application(opened, token, port),
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        self._server = uvicorn.Server(settings)

    def run(self) -> None:
        """Answer until a signal comes, or `stop` is called."""
        Thread(target=answer_to, args=(template_text("portal", {}), None)).start()  # loads the solvers meanwhile
        with self._socket:
            self._server.run([self._socket])

    def stop(self) -> None:
        self._server.should_exit = True


def _listening(port: int | None) -> socket.socket:
    """On the given port; or else on the usual one, one just after it, or any."""
    for number in [*range(USUAL_PORT, USUAL_PORT + PORTS_TRIED), 0] if port is None else [port]:
        try:
            listener = socket.create_server((HOST, number))
        except OSError as error:
            reason = os.strerror(error.errno or 0)
        else:
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # else each answer waits for 40 ms
            return listener
    raise InputError(f"port {port} cannot be used: {reason}; choose another, or --port 0 for any free one")
