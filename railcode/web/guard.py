"""What every request passes first: the API key, the size limit, the headers and the locale."""

import hmac

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from railcode.messages import Locale, msg, using
from railcode.support.limits import MIB, REQUEST_BYTES, UPLOAD_BYTES
from railcode.web.problems import problem

_KEYED = ("/v1/", "/desk/")
_UPLOADS = ("/v1/check-file", "/desk/list")
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'"
)
_NO_SNIFFING = (b"x-content-type-options", b"nosniff")
_PAGE_HEADERS = [
    _NO_SNIFFING,
    (b"content-security-policy", _POLICY.encode()),
    (b"referrer-policy", b"no-referrer"),
]


class Guard:
    def __init__(self, app: ASGIApp, api_key: str | None) -> None:
        self._app = app
        self._key = api_key.encode() if api_key else None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        path = scope["path"].removeprefix(scope.get("root_path", ""))
        added = [_NO_SNIFFING] if path.startswith("/v1/") else _PAGE_HEADERS
        limit = UPLOAD_BYTES if path in _UPLOADS else REQUEST_BYTES
        received = 0

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:
                detail = msg("the request is past the limit of {limit} MiB", limit=limit // MIB)
                raise HTTPException(413, str(detail))
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *added]
            await send(message)

        app = self._app
        if self._key and path.startswith(_KEYED) and not _has_key(Headers(scope=scope), self._key):
            detail = msg("send the API key as Authorization: Bearer KEY, or as X-API-Key")
            app = problem(401, detail, headers={"WWW-Authenticate": "Bearer"})
        # Never the language of the terminal that started the server.
        with using(Locale(on_page=path == "/" or path.startswith("/desk/"))):
            await app(scope, counted, with_headers)


def _has_key(headers: Headers, key: bytes) -> bool:
    scheme, _, token = headers.get("authorization", "").partition(" ")
    offered = (headers.get("x-api-key", ""), token.strip() if scheme.lower() == "bearer" else "")
    return any(hmac.compare_digest(each.encode("latin-1"), key) for each in offered)
