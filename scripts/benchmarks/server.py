"""The HTTP server under load, on loopback."""

import asyncio
import contextlib
import re
import socket
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice, repeat
from pathlib import Path
from typing import Any, NamedTuple

import httpx
from fastapi import FastAPI

from benchmarks.measuring import RAILCODE, Line, Setting, in_turns
from benchmarks.samples import CODE, valid_codes

_CONNECTIONS = 16
_SECONDS_TO_START = 60
_SECONDS_TO_ANSWER = 120
_CONTENT_LENGTH = re.compile(rb"content-length: *(\d+)", re.IGNORECASE)


class Call(NamedTuple):
    route: str
    content: bytes  # the whole request


class Server(NamedTuple):
    port: int
    pid: int


def call(method: str, path: str, **parts: Any) -> Call:
    """Encoded beforehand and sent as bytes, since a client library is slower than the server."""
    request = httpx.Request(method, f"http://localhost{path}", **parts)
    start = b"%s %s HTTP/1.1" % (method.encode(), request.url.raw_path)
    headers = [b"%s: %s" % header for header in request.headers.raw]
    return Call(f"{method} {path}", b"\r\n".join([start, *headers, b"", request.read()]))


def send_all(server: Server, calls: Iterator[Call]) -> Counter[tuple[str, int]]:
    """Share the calls between the connections, and count the answers by route and status."""
    answers: Counter[tuple[str, int]] = Counter()

    async def connection() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", server.port)
        for route, content in calls:
            writer.write(content)
            async with asyncio.timeout(_SECONDS_TO_ANSWER):
                head = await reader.readuntil(b"\r\n\r\n")
                if not route.startswith("HEAD"):
                    await reader.readexactly(int(_CONTENT_LENGTH.findall(head)[0]))
            answers[route, int(head.split()[1])] += 1
        writer.close()

    async def together() -> None:
        await asyncio.gather(*(connection() for _ in range(_CONNECTIONS)))

    asyncio.run(together())
    return answers


@contextlib.contextmanager
def serving(*command: str) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    process = subprocess.Popen([*command, "--port", str(port)], stderr=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + _SECONDS_TO_START
        while not _is_listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise SystemExit(f"{command} did not start")
            time.sleep(0.1)
        yield Server(port, process.pid)
    finally:
        process.terminate()
        process.wait()


def _is_listening(port: int) -> bool:
    with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


def empty_app() -> FastAPI:
    app = FastAPI()

    @app.post("/v1/check")
    async def nothing() -> dict[str, str]:
        return {}

    return app


def http(setting: Setting) -> Iterator[Line]:
    requests, rounds = setting.scaled(2000), 9
    codes = iter(valid_codes(2 * requests * rounds))
    empty = [sys.executable, "-m", "uvicorn", "--factory", f"{__name__}:empty_app"]
    empty += ["--no-access-log", "--app-dir", str(Path(__file__).parents[1])]
    any_call = repeat(call("POST", "/v1/check", json={"codes": [CODE]}))

    def load(server: Server, calls: Iterator[Call]) -> None:
        assert send_all(server, islice(calls, requests)) == {("POST /v1/check", 200): requests}

    with serving(RAILCODE, "serve") as ours, serving(*empty) as theirs:
        for work, options, at_most in (
            ("POST /v1/check, a new code each time", {}, 4.7),
            ("the same, with no spec", {"spec": False}, None),
        ):
            bodies = ({"codes": [code], **options} for code in islice(codes, requests * rounds))
            calls = iter([call("POST", "/v1/check", json=body) for body in bodies])
            times = in_turns(rounds, partial(load, ours, calls), partial(load, theirs, any_call))
            yield Line(work, *(each / requests for each in times), at_most)
