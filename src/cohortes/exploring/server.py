"""The page and its two questions, served to that page alone."""

import asyncio
import json
import socket
import sys
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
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
    scripts = [asset(f"{name}.js") for name in ("texts", "notes", "elements", "plots")]
    scripts += [assets[f"{name}.js"] for name in ("texts", "address", "results", "page")]
    files = {
        "/": serve_text(assets["page.html"], "text/html"),
        "/style.css": serve_text(asset("style.css") + assets["style.css"], "text/css"),
        "/plotly.js": serve_text(plotly_script(), "text/javascript"),
        "/page.js": serve_text("\n".join(scripts), "text/javascript"),
        "/about": serve_text(json.dumps(answers.about()), "application/json"),
    }
    routes = [Route(path, handler) for path, handler in files.items()]
    turn = asyncio.Lock()
    routes += [
        Route(path, guard(partial(_answer_in_turn, question, turn)), methods=["POST"])
        for path, question in {"/levers": answers.levers, "/what-if": answers.compare}.items()
    ]
    return Starlette(routes=routes)


async def _answer_in_turn(
    question: Callable[[Any], object], turn: asyncio.Lock, request: Request
) -> Response:
    """One question is worked out at a time, and none that its page has given up."""
    length = request.headers.get("content-length", "")
    if not length.isdecimal() or "transfer-encoding" in request.headers:
        return _refusal(411, "A request must state its length.")
    if int(length) > LARGEST_REQUEST:
        return _refusal(413, f"A request may have {LARGEST_REQUEST:,} bytes.")
    try:
        asked = await request.json()
    except (ValueError, RecursionError, ClientDisconnect):
        return _refusal(400, "The request is not JSON.")
    async with turn:
        if await request.is_disconnected():
            return _refusal(409, "Nobody waits for the answer.")
        try:
            return JSONResponse(await run_in_threadpool(question, asked))
        except (InputError, BuildError) as error:
            # The page words its own message, in its language.
            print(error, file=sys.stderr, flush=True)
            return _refusal(422 if isinstance(error, InputError) else 500, str(error))


def _refusal(status: int, message: str) -> Response:
    return JSONResponse({"error": message}, status)
