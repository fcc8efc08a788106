"""Every error as application/problem+json (RFC 9457)."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from railcode.diagnostics import Diagnostic, Frozen, InputError, InvalidCode, RailcodeError
from railcode.messages import Text, current_locale, msg, using
from railcode.support.settings import describe
from railcode.web.methods import allowed_methods
from railcode.web.workers import BusyError

MEDIA_TYPE = "application/problem+json"

_RETRY_AFTER_S = "2"
_MOST_DETAILS = 10


class Problem(Frozen):
    """`diagnostics` are those of the code, when an invalid code is the problem."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    diagnostics: tuple[Diagnostic, ...] = ()


def problem(
    status: int,
    detail: Text,
    diagnostics: Sequence[Diagnostic] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    body = Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        detail=str(detail).encode(errors="replace").decode(),
        diagnostics=tuple(diagnostics),
    )
    return Response(body.model_dump_json(), status, headers, MEDIA_TYPE)


async def answer(request: Request, error: Exception) -> Response:
    with using(getattr(request.state, "locale", current_locale())):
        return _of_error(request, error)


def _of_error(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException(status_code=405):
            allowed = ", ".join(allowed_methods(request.scope))
            return problem(405, error.detail, headers={"Allow": allowed})
        case HTTPException():
            return problem(error.status_code, error.detail, headers=error.headers)
        case RequestValidationError():
            return _of_request(error.errors())
        case InvalidCode():
            return problem(422, str(error), error.diagnostics)
        case InputError():
            return problem(422, str(error))
        case BusyError():
            return problem(503, str(error), headers={"Retry-After": _RETRY_AFTER_S})
        case RailcodeError():
            return problem(503, str(error))
    return problem(500, msg("a bug in railcode; the server's log has the details"))


HANDLED = (HTTPException, RequestValidationError, RailcodeError, Exception)


def _of_request(errors: Sequence[Any]) -> Response:
    first = errors[0]
    if first["type"] == "json_invalid":
        return problem(400, msg("the body is not valid JSON: {cause}", cause=first["ctx"]["error"]))
    if isinstance(first["input"], bytes):
        return problem(422, msg("send the body as JSON, with Content-Type: application/json"))
    in_body: list[Any] = [e | {"loc": e["loc"][1:] or e["loc"]} for e in errors[:_MOST_DETAILS]]
    details = (str(describe(each, first=0)) for each in in_body)
    return problem(422, "\n".join(details))
