"""Turning every error into an application/problem+json response (RFC 9457)."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from http import HTTPStatus
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Match
from starlette.types import Scope

from railcode.diagnostics import Diagnostic, Frozen, InputError, InvalidCode, RailcodeError
from railcode.messages import Text, current_locale, msg, use_locale
from railcode.support.missing_packages import explain_missing_packages
from railcode.support.settings import describe_validation_error
from railcode.web.workers import BusyError

MEDIA_TYPE = "application/problem+json"
HANDLED_ERRORS = (HTTPException, RequestValidationError, RailcodeError, Exception)

_RETRY_AFTER_S = "2"
_MOST_DETAILS = 10
_ROUTED_METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")


class Problem(Frozen):
    """An error response. If an invalid code caused it, `diagnostics` are those of the code."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    diagnostics: tuple[Diagnostic, ...] = ()


def problem_response(
    status: int,
    detail: Text,
    diagnostics: Sequence[Diagnostic] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    """Build an error response with this HTTP status and explanation."""
    body = Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        detail=str(detail).encode(errors="replace").decode(),
        diagnostics=tuple(diagnostics),
    )
    return Response(body.model_dump_json(), status, headers, MEDIA_TYPE)


async def handle_error(request: Request, error: Exception) -> Response:
    """Turn an exception into an error response in the request's language."""
    with _use_request_locale(request):
        return _respond_to_error(request, error)


async def handle_missing_package(request: Request, error: Exception) -> Response:
    """Answer a ModuleNotFoundError with what to install. For an unknown module, raise it again."""
    try:
        with _use_request_locale(request), explain_missing_packages():
            raise error
    except RailcodeError as explained:
        return await handle_error(request, explained)


def _use_request_locale(request: Request) -> AbstractContextManager[None]:
    return use_locale(getattr(request.state, "locale", current_locale()))


def _respond_to_error(request: Request, error: Exception) -> Response:
    """Choose the status and the explanation for an exception. An unexpected one is a 500."""
    match error:
        case HTTPException(status_code=405):
            allowed = ", ".join(list_allowed_methods(request.scope))
            return problem_response(405, error.detail, headers={"Allow": allowed})
        case HTTPException():
            return problem_response(error.status_code, error.detail, headers=error.headers)
        case RequestValidationError():
            return _respond_to_invalid_request(error.errors())
        case InvalidCode():
            return problem_response(422, str(error), error.diagnostics)
        case InputError():
            return problem_response(422, str(error))
        case BusyError():
            return problem_response(503, str(error), headers={"Retry-After": _RETRY_AFTER_S})
        case RailcodeError():
            return problem_response(503, str(error))
    return problem_response(500, msg("a bug in railcode; the server's log has the details"))


def list_allowed_methods(scope: Scope) -> list[str]:
    """List the HTTP methods of all the routes at the request's path.

    Starlette itself reports only those of the first route that matches.
    """
    routes = scope["app"].routes
    methods = {
        method
        for method in _ROUTED_METHODS
        if any(route.matches({**scope, "method": method})[0] is Match.FULL for route in routes)
    }
    return sorted(methods | {"HEAD"} if "GET" in methods else methods)


def _respond_to_invalid_request(errors: Sequence[Any]) -> Response:
    """Build the response to a request that is not valid JSON or does not fit its model."""
    first = errors[0]
    if first["type"] == "json_invalid":
        return problem_response(
            400, msg("the body is not valid JSON: {cause}", cause=first["ctx"]["error"])
        )
    if isinstance(first["input"], bytes):
        return problem_response(
            422, msg("send the body as JSON, with Content-Type: application/json")
        )
    without_prefix: list[Any] = [
        e | {"loc": e["loc"][1:] or e["loc"]} for e in errors[:_MOST_DETAILS]
    ]
    details = (str(describe_validation_error(each, first=0)) for each in without_prefix)
    return problem_response(422, "\n".join(details))
