"""HTTP for the workbench, on a thread of its own. It lets in nobody but the holder of the address."""

from __future__ import annotations

import asyncio
import json
import secrets
import threading
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from string import Template
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, HTTPError, RequestHandler, stream_request_body

from bddcalc.shell.web.workbench import Workbench
from bddcalc.shell.web.worker import Worker

LOOPBACK = "127.0.0.1"
MOST_REQUEST_BYTES = 1 << 20
MOST_HEADER_BYTES = 1 << 16  # other programs on 127.0.0.1 leave their cookies here too
MEDIA_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
EXPLANATIONS = {
    403: "Use the whole address that `bddcalc web` printed, with its token.",
    413: f"A request may have {MOST_REQUEST_BYTES:,} bytes. Put long text in a file, and `include` that.",
}


class _Site:
    """What all requests share. The token is in every address, since a cookie would go to every port of the host."""

    def __init__(self, workbench: Workbench, worker: Worker, port: int) -> None:
        self.workbench, self.worker = workbench, worker
        self.token = secrets.token_urlsafe(32)
        self.hosts = {name + ("" if port == 80 else f":{port}") for name in (LOOPBACK, "localhost")}
        folder = files(__package__) / "static"
        self.files = {each.name: each.read_text(encoding="utf-8") for each in folder.iterdir() if each.is_file()}
        modules = {f"/{name}": f"/{name}?token={self.token}" for name in self.files if name.endswith(".js")}
        import_map = json.dumps({"imports": modules})
        self.files["index.html"] = Template(self.files["index.html"]).substitute(token=self.token, imports=import_map)
        digest = b64encode(sha256(import_map.encode()).digest()).decode()
        self.headers = {
            "Content-Security-Policy": f"default-src 'none'; script-src 'self' 'sha256-{digest}'; style-src 'self'; "
            "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
            "Referrer-Policy": "no-referrer",
            "X-Content-Type-Options": "nosniff",
            "Cross-Origin-Opener-Policy": "same-origin",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Cache-Control": "no-store",
        }


@stream_request_body
class _Guarded(RequestHandler):
    """Every request passes `prepare`, before any of its body is read."""

    @property
    def site(self) -> _Site:
        return self.settings["site"]

    def set_default_headers(self) -> None:
        for name, value in self.site.headers.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        headers, token = self.request.headers, self.request.query_arguments.get("token", [b""])[0]
        host = headers.get("Host", "")
        is_ours = host in self.site.hosts and headers.get("Origin") in (None, f"http://{host}")
        if not (is_ours and secrets.compare_digest(token, self.site.token.encode())):
            raise HTTPError(403)
        length = headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > MOST_REQUEST_BYTES:
            raise HTTPError(413)
        self.body = bytearray()

    def data_received(self, chunk: bytes) -> None:
        self.body += chunk

    def send(self, text: str, media_type: str) -> None:
        self.set_header("Content-Type", f"{media_type}; charset=utf-8")
        self.write(text)

    def write_error(self, status_code: int, **details: Any) -> None:
        self.send(f"{status_code} {self._reason}. {EXPLANATIONS.get(status_code, '')}\n", "text/plain")

    def compute_etag(self) -> None:
        return None


class _Files(_Guarded):
    def get(self) -> None:
        name = self.request.path.removeprefix("/") or "index.html"
        if name not in self.site.files:
            raise HTTPError(404)
        self.send(self.site.files[name], MEDIA_TYPES.get(name.rpartition(".")[2], "text/plain"))


class _Actions(_Guarded):
    """The body is `{"seen": N, …arguments}`. `state`, `progress` and `stop` do not wait for the engine."""

    async def post(self) -> None:
        workbench, worker, action = self.site.workbench, self.site.worker, self.request.path.removeprefix("/api/")
        try:
            arguments = dict(json.loads(self.body or b"{}"))
            seen = int(arguments.pop("seen", 0))
            job = None if action in ("state", "progress", "stop") else workbench.prepare(action, arguments)
        except (ValueError, TypeError, OverflowError, RecursionError):
            raise HTTPError(400) from None
        if action == "stop":
            worker.stop()
        answer = await asyncio.wrap_future(worker.submit(job)) if job else None
        if answer is None:
            answer = {"progress": worker.progress(), "state": workbench.state.since(seen)}
        self.send(json.dumps(answer), "application/json")


def start_server(workbench: Workbench, worker: Worker, port: int) -> str:
    """Listen from now on, and give the address."""
    sockets = bind_sockets(port, LOOPBACK)
    port = sockets[0].getsockname()[1]
    site = _Site(workbench, worker, port)

    async def serve() -> None:
        routes: Any = [("/api/.*", _Actions), (".*", _Files)]
        application = Application(routes, site=site, log_function=lambda handler: None)  # a log would hold the token
        server = HTTPServer(application, max_body_size=MOST_REQUEST_BYTES, max_header_size=MOST_HEADER_BYTES)
        server.add_sockets(sockets)
        await asyncio.Event().wait()

    threading.Thread(target=lambda: asyncio.run(serve()), daemon=True).start()
    return f"http://{LOOPBACK}:{port}/?token={site.token}"
