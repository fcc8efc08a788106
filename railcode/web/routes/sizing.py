"""Routes that calculate a guide's life on an axis, and select guides for an axis."""

from typing import Any

from fastapi import Request, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from railcode import sizing
from railcode.documents.document import build_life_document
from railcode.sizing.axis import Axis
from railcode.sizing.selection_models import Wishes
from railcode.web.bodies import DocumentRequest, RequestBody, example_config
from railcode.web.routing import (
    create_api_router,
    describe_file_responses,
    document_response,
    get_service,
    json_response,
    resolve_options,
    use_document_locale,
)

_EXAMPLE_AXIS: dict[str, Any] = {
    "code": "SBG25FL-2-K1-1480-N-II",
    "rail_spacing_mm": 400,
    "block_spacing_mm": 300,
    "motion": {"stroke_mm": 1000, "speed_m_s": 1, "acceleration_m_s2": 5, "cycles_per_min": 8},
    "mass": [{"kg": 300, "at_mm": [50, 0, 200]}],
    "required_life_km": 20000,
}

api = create_api_router()


class LifeRequest(RequestBody):
    """A request for the loads, static safety and life of an axis."""

    model_config = example_config(axis=_EXAMPLE_AXIS)
    axis: Axis


class SummaryRequest(DocumentRequest):
    """A request for the PDF life summary of an axis."""

    model_config = example_config(axis=_EXAMPLE_AXIS, customer="Example Ltd")
    axis: Axis


class SelectRequest(RequestBody):
    """A request for the guides that suit an axis. `wishes` narrows the search."""

    model_config = example_config(axis=_EXAMPLE_AXIS, wishes={"series": ["SBI"], "style": "flange"})
    axis: Axis
    wishes: Wishes = Field(default_factory=Wishes)


@api.post("/life", response_model=sizing.Life)
def life(body: LifeRequest, request: Request) -> Response:
    """Calculate loads, static safety and life. `axis` has the keys of an axis file."""
    return json_response(sizing.life(axis=body.axis, **resolve_options(request, body)))


@api.post(
    "/life/summary", response_class=Response, responses=describe_file_responses("pdf", "html")
)
async def life_summary(body: SummaryRequest, request: Request) -> Response:
    """Make the PDF life summary of an axis."""
    result = await run_in_threadpool(sizing.life, axis=body.axis, **resolve_options(request, body))
    page_setup = get_service(request).create_page_setup(body.customer, body.reference, body.paper)
    with use_document_locale(request):
        document = await run_in_threadpool(build_life_document, result, page_setup)
    return await document_response(document, "life-summary", body.format, request)


@api.post("/select", response_model=sizing.Selection)
def select(body: SelectRequest, request: Request) -> Response:
    """List the guides that reach the axis's required life and static safety, smallest first."""
    return json_response(
        sizing.select(body.axis, **resolve_options(request, body), **dict(body.wishes))
    )
