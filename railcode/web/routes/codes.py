"""Routes that check and decode codes."""

from typing import Annotated

from fastapi import Query, Request, Response
from pydantic import Field, StrictBool
from starlette.concurrency import run_in_threadpool

from railcode.catalog import Catalog
from railcode.checking import Result, check
from railcode.checking.result import Verdict
from railcode.diagnostics import Frozen, wrong_key
from railcode.messages import msg
from railcode.support import limits
from railcode.web.bodies import (
    EXAMPLE_CODE,
    LOCALE_IN_QUERY,
    CatalogName,
    CodeRequest,
    RequestBody,
    example_config,
)
from railcode.web.routing import JSON, create_api_router, json_response, resolve_options

_MOST_CODES_WITHOUT_THREAD = 8  # a thread costs more than checking this many

api = create_api_router()


class CheckRequest(RequestBody):
    """A request to check a list of codes."""

    model_config = example_config(codes=[EXAMPLE_CODE, "SBG15FL-2-K3-820-N"])
    codes: Annotated[list[str], Field(max_length=limits.CODES_PER_REQUEST)]
    spec: StrictBool = Field(True, description="False leaves each spec out, which is faster.")


class Results(Frozen):
    """One result for each of the request's codes, in the same order."""

    results: tuple[Result | Verdict, ...]


def _check_to_json(body: CheckRequest, catalog: Catalog, allow_joints: bool) -> str:
    """Check the request's codes, and return the response's JSON. One result is held at a time."""
    left_out = None if body.spec else {"spec"}
    results = (check(code, catalog, allow_joints=allow_joints) for code in body.codes)
    return f'{{"results":[{",".join(each.model_dump_json(exclude=left_out) for each in results)}]}}'


@api.post("/check", response_model=Results)
async def check_codes(body: CheckRequest, request: Request) -> Response:
    """Check up to 10,000 codes. An invalid code is a result with status 200."""
    if len(body.codes) <= _MOST_CODES_WITHOUT_THREAD:
        return Response(_check_to_json(body, **resolve_options(request, body)), media_type=JSON)
    return Response(
        await run_in_threadpool(_check_to_json, body, **resolve_options(request, body)),
        media_type=JSON,
    )


@api.post("/decode", response_model=Result)
async def decode(body: CodeRequest, request: Request) -> Response:
    """Give the result for one code, with its spec if it is valid or a bare model."""
    if body.axis:
        raise wrong_key("axis", msg("unknown key"))
    return json_response(check(body.code, **resolve_options(request, body)))


@api.get("/decode", response_model=Result, dependencies=LOCALE_IN_QUERY)
async def decode_by_query(
    request: Request,
    code: Annotated[str, Query(examples=["SBG20FL-K1"])],
    catalog: CatalogName = None,
    allow_joints: bool | None = None,
) -> Response:
    """Give the result for one code, as POST does, but from a query that fits in a link."""
    return await decode(CodeRequest(code=code, catalog=catalog, allow_joints=allow_joints), request)
