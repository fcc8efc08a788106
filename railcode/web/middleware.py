"""ASGI middleware: allowed hosts, a proxy's prefix, HEAD requests, the API key and size limits."""

import hmac
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from railcode.messages import Locale, msg, use_locale
from railcode.support.limits import MIB, REQUEST_BYTES, UPLOAD_BYTES
from railcode.web.problems import list_allowed_methods, problem_response

_LOOPBACK = ("localhost", "127.0.0.1", "[::1]")  # no other site can have these names
_HOST_HEADER = re.compile(r"(?P<name>[\w.-]+?|\[[0-9a-f:.]+\])\.?(?P<port>:[0-9]+)?")
_PATHS_NEEDING_KEY = ("/v1/", "/desk/")
_CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'"
)
_NO_SNIFFING = (b"x-content-type-options", b"nosniff")
_PAGE_HEADERS = [
    _NO_SNIFFING,
    (b"content-security-policy", _CONTENT_SECURITY_POLICY.encode()),
    (b"referrer-policy", b"no-referrer"),
]


class AllowedHosts:
    """Middleware that answers 400 unless the Host header is a configured name or loopback.

    Starlette's own answers in plain text, and its older releases misread an IPv6 address.
    """

    def __init__(self, app: ASGIApp, hosts: Iterable[str]) -> None:
        self._app = app
        self._patterns = [host.replace("[", "[[]") for host in (*hosts, *_LOOPBACK)]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass the request on if its host is allowed, or else refuse it."""
        app = self._app
        if scope["type"] == "http" and not self._allows(Headers(scope=scope).get("host", "")):
            app = problem_response(
                400, msg("this server does not answer to that Host; see --allowed-host")
            )
        await app(scope, receive, send)

    def _allows(self, header: str) -> bool:
        host = _HOST_HEADER.fullmatch(header.lower())
        spellings = (host["name"], host["name"] + (host["port"] or "")) if host else ()
        return any(fnmatchcase(each, pattern) for each in spellings for pattern in self._patterns)


class RootPath:
    """Middleware for serving under a proxy's URL prefix, whether or not the proxy strips it."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app, self._prefix = app, prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass the request on with the prefix in both `root_path` and `path`, as ASGI requires."""
        app = self._app
        if scope["type"] == "http":
            path = scope["path"] if self._has_prefix(scope) else self._prefix + scope["path"]
            if path == self._prefix:  # the page's links are relative, so it needs the slash
                query = scope["query_string"].decode("latin-1")
                app = RedirectResponse(f"{path}/?{query}" if query else f"{path}/")
            scope = {**scope, "root_path": self._prefix, "path": path}
        await app(scope, receive, send)

    def _has_prefix(self, scope: Scope) -> bool:
        """Return whether the request's path still has the prefix.

        A path that is itself a route does not count: under the prefix /desk, the route /desk/code
        only seems to have it.
        """
        starts_with_it = f"{scope['path']}/".startswith(f"{self._prefix}/")
        return starts_with_it and not list_allowed_methods({**scope, "root_path": ""})


class HeadAsGet:
    """Middleware that answers a HEAD request wherever there is a GET route."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass a HEAD request on as GET, and drop the body of the response."""
        if scope.get("method") != "HEAD":
            await self._app(scope, receive, send)
            return

        async def send_without_body(message: Message) -> None:
            await send({**message, "body": b""} if "body" in message else message)

        await self._app({**scope, "method": "GET"}, receive, send_without_body)


class Guard:
    """Middleware that enforces the API key and the size limit, and adds the security headers."""

    def __init__(self, app: ASGIApp, api_key: str | None, upload_paths: set[str]) -> None:
        self._app, self._upload_paths = app, upload_paths
        self._key = api_key.encode() if api_key else None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Answer 401 if the key is needed and wrong, or else run the request in English and mm."""
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        path = scope["path"].removeprefix(scope.get("root_path", ""))
        extra_headers = [_NO_SNIFFING] if path.startswith("/v1/") else _PAGE_HEADERS
        limit = UPLOAD_BYTES if path in self._upload_paths else REQUEST_BYTES
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:
                detail = msg("the request is past the limit of {limit} MiB", limit=limit // MIB)
                raise HTTPException(413, str(detail))
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *extra_headers]
            await send(message)

        app = self._app
        if (
            self._key
            and path.startswith(_PATHS_NEEDING_KEY)
            and not _has_key(Headers(scope=scope), self._key)
        ):
            detail = msg("send the API key as Authorization: Bearer KEY, or as X-API-Key")
            app = problem_response(401, detail, headers={"WWW-Authenticate": "Bearer"})
        # Start from the default locale, not from that of the terminal that started the server.
        with use_locale(Locale(on_page=path == "/" or path.startswith("/desk/"))):
            await app(scope, receive_within_limit, send_with_headers)


def _has_key(headers: Headers, key: bytes) -> bool:
    """Return whether the headers carry the API key, as a bearer token or as X-API-Key."""
    scheme, _, token = headers.get("authorization", "").partition(" ")
    offered = (headers.get("x-api-key", ""), token.strip() if scheme.lower() == "bearer" else "")
    return any(hmac.compare_digest(each.encode("latin-1"), key) for each in offered)
