"""The route that checks one line of an ERP's order."""

from fastapi import Request, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from railcode.orders import line_check
from railcode.web.bodies import RequestBody, example_config
from railcode.web.routing import create_api_router, json_response, resolve_options

api = create_api_router()


class LineRequest(RequestBody):
    """A request to check one order line."""

    model_config = example_config(item="SBI25SL-K1", description="SBI25SL block")
    item: str | None = Field(None, description="The item's code or article number.")
    description: str | None = Field(None, description="The line's text, plain or HTML.")


@api.post("/check-line", response_model=line_check.LineCheck)
async def check_line(body: LineRequest, request: Request) -> Response:
    """Check one line of an ERP's order. Stop it for its `errors`, and only show its `remarks`."""
    options = resolve_options(request, body)
    return json_response(
        await run_in_threadpool(line_check.check_line, body.item, body.description, **options)
    )
