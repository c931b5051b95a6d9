"""The page and its one question, served to that page alone."""

import asyncio
import json
import socket
from collections.abc import Awaitable, Callable
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from cohortes.diagnostics.faults import BuildError, InputError
from cohortes.exploring.answers import Answers
from cohortes.report.page import asset, plotly_script

LOOPBACK = "127.0.0.1"
LARGEST_REQUEST = 16_384
_ASSETS = Path(__file__).parent / "assets"
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src data: blob:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
Handler = Callable[[Request], Awaitable[Response]]


def serve(answers: Answers, listener: socket.socket) -> None:
    app = application(answers, listener.getsockname()[1])
    uvicorn.Server(uvicorn.Config(app, log_level="warning", proxy_headers=False)).run([listener])


def application(answers: Answers, port: int) -> Starlette:
    hosts = {f"{LOOPBACK}:{port}", f"localhost:{port}"}

    def guard(handler: Handler) -> Handler:
        async def check_origin(request: Request) -> Response:
            host = request.headers.get("host", "")
            # A browser names the origin of every POST, and of any request of another site's script.
            default = "" if request.method == "POST" else f"http://{host}"
            origin = request.headers.get("origin", default)
            if host not in hosts or origin != f"http://{host}":
                return _refusal(403, "This server answers only its own page.")
            response = await handler(request)
            response.headers.update(_HEADERS)
            return response

        return check_origin

    def serve_text(content: str, kind: str) -> Handler:
        async def answer(_: Request) -> Response:
            return Response(content, media_type=kind)

        return guard(answer)

    assets = {path.name: path.read_text("utf-8") for path in _ASSETS.iterdir()}
    scripts = [asset(f"{name}.js") for name in ("texts", "elements", "plots")]
    files = {
        "/": serve_text(assets["page.html"], "text/html"),
        "/style.css": serve_text(asset("style.css") + assets["style.css"], "text/css"),
        "/plotly.js": serve_text(plotly_script(), "text/javascript"),
        "/page.js": serve_text(
            "\n".join([*scripts, assets["texts.js"], assets["page.js"]]), "text/javascript"
        ),
        "/about": serve_text(json.dumps(answers.about()), "application/json"),
    }
    routes = [Route(path, handler) for path, handler in files.items()]
    what_if = Route("/what-if", guard(_Queue(answers).answer), methods=["POST"])
    return Starlette(routes=[*routes, what_if])


class _Queue:
    """One what-if is worked out at a time. Of those that wait, only the latest."""

    def __init__(self, answers: Answers) -> None:
        self._answers, self._turn, self._latest = answers, asyncio.Lock(), 0

    async def answer(self, request: Request) -> Response:
        length = request.headers.get("content-length", "")
        if not length.isdecimal() or "transfer-encoding" in request.headers:
            return _refusal(411, "A request must state its length.")
        if int(length) > LARGEST_REQUEST:
            return _refusal(413, f"A request may have {LARGEST_REQUEST:,} bytes.")
        try:
            asked = await request.json()
        except (ValueError, RecursionError):
            return _refusal(400, "The request is not JSON.")
        ticket = self._latest = self._latest + 1
        async with self._turn:
            if ticket != self._latest:
                return _refusal(409, "A later request took its place.")
            try:
                return JSONResponse(await run_in_threadpool(self._answers.compare, asked))
            except (InputError, BuildError) as error:
                return _refusal(422, str(error))


def _refusal(status: int, message: str) -> Response:
    return JSONResponse({"error": message}, status)
