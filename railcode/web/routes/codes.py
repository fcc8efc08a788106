"""Checking and decoding codes."""

from typing import Annotated

from fastapi import Query, Request, Response
from pydantic import Field, StrictBool
from starlette.concurrency import run_in_threadpool

from railcode.catalog import Catalog
from railcode.checking import Result, check
from railcode.checking.result import Verdict
from railcode.diagnostics import Frozen
from railcode.support import limits
from railcode.web.bodies import (
    EXAMPLE_CODE,
    LOCALE_IN_QUERY,
    Body,
    CatalogName,
    CodeRequest,
    example,
)
from railcode.web.routing import JSON, api_router, chosen, json_response

_CODES_ON_THE_LOOP = 8  # a thread costs more than checking this many

api = api_router()


class CheckRequest(Body):
    model_config = example(codes=[EXAMPLE_CODE, "SBG15FL-2-K3-820-N"])
    codes: Annotated[list[str], Field(max_length=limits.CODES_PER_REQUEST)]
    spec: StrictBool = Field(True, description="False leaves each spec out, which is faster.")


class Results(Frozen):
    """In the order of the request's codes."""

    results: tuple[Result | Verdict, ...]


def _results(body: CheckRequest, catalog: Catalog, allow_joints: bool) -> str:
    left_out = None if body.spec else {"spec"}
    results = (check(code, catalog, allow_joints=allow_joints) for code in body.codes)
    return f'{{"results":[{",".join(each.model_dump_json(exclude=left_out) for each in results)}]}}'


@api.post("/check", response_model=Results)
async def check_codes(body: CheckRequest, request: Request) -> Response:
    """Check up to 10,000 codes. An invalid code is a result with status 200."""
    if len(body.codes) <= _CODES_ON_THE_LOOP:
        return Response(_results(body, **chosen(request, body)), media_type=JSON)
    return Response(
        await run_in_threadpool(_results, body, **chosen(request, body)), media_type=JSON
    )


@api.post("/decode", response_model=Result)
async def decode(body: CodeRequest, request: Request) -> Response:
    """Give the result for one code, with its spec if it is valid or a bare model."""
    return json_response(check(body.code, **chosen(request, body)))


@api.get("/decode", response_model=Result, dependencies=LOCALE_IN_QUERY)
async def decode_by_query(
    request: Request,
    code: Annotated[str, Query(examples=["SBG20FL-K1"])],
    catalog: CatalogName = None,
    allow_joints: bool | None = None,
) -> Response:
    """The same as POST, for a link."""
    return await decode(CodeRequest(code=code, catalog=catalog, allow_joints=allow_joints), request)
