"""Choices, alternatives, identifying a block, comparing codes, and accessories."""

from functools import partial

from fastapi import Request, Response
from pydantic import Field, StrictFloat, StrictInt
from starlette.concurrency import run_in_threadpool

from railcode import configurator, replacements
from railcode.documents.replacement import replacement_document
from railcode.web.bodies import Body, CodeRequest, DocumentRequest, example
from railcode.web.routing import (
    api_router,
    chosen,
    for_the_document,
    gives,
    json_response,
    pdf_response,
    service_of,
)

api = api_router()


class OptionsRequest(Body):
    model_config = example(selection={"series": "SBG", "size": 15})
    selection: dict[str, str | StrictInt] = Field(default_factory=dict)


class ReplacementSheetRequest(DocumentRequest):
    model_config = example(code="HGH20CA2R1000ZAH", customer="Example Ltd", reference="Q-2041")
    code: str
    choose: str | StrictInt | None = Field(
        None, description="An alternative's model, code or number from 1. The first if not given."
    )


class IdentifyRequest(Body):
    """Any of the measurements, in mm."""

    model_config = example(height=36, width=70, holes="57x45")
    height: StrictFloat | None = Field(None, description="From the rail's base to the block's top.")
    width: StrictFloat | None = None
    holes: str | StrictFloat | list[StrictFloat] | None = Field(
        None, description="The hole spacings in either order, or one for a block with two holes."
    )
    length: StrictFloat | None = None
    rail_width: StrictFloat | None = None
    pitch: StrictFloat | None = None
    rail_height: StrictFloat | None = None
    thread: str | None = None


class CompareRequest(Body):
    model_config = example(codes=["SBG25FL-K1", "HGW25CC"])
    codes: list[str]


class AccessoriesRequest(Body):
    model_config = example(code="SBG25FL-N-2-K1-1000-N", stroke=600)
    code: str
    stroke: StrictFloat | None = Field(None, description="The table's travel in mm, for bellows.")


@api.post("/options", response_model=configurator.Options)
def options(body: OptionsRequest, request: Request) -> Response:
    """Give the choices left for a partial selection, and its code once it is complete."""
    return json_response(configurator.options(body.selection, **chosen(request, body)))


@api.post("/alternatives", response_model=replacements.Alternatives)
def alternatives(body: CodeRequest, request: Request) -> Response:
    """List the SBC codes that fit the holes of a guide, SBC's or another maker's."""
    return json_response(replacements.alternatives(body.code, **chosen(request, body)))


@api.post("/replacement-sheet", response_class=Response, responses=gives("pdf"))
async def replacement_sheet(body: ReplacementSheetRequest, request: Request) -> Response:
    """Make the PDF page that sets a guide beside its replacement."""
    options = chosen(request, body)
    find = partial(replacements.alternatives, body.code, **options)
    code = (await run_in_threadpool(find)).chosen(body.choose).code
    page_setup = service_of(request).page_setup_for(body.customer, body.reference, body.paper)
    with for_the_document(request):  # found again, since a fault is told in the request's language
        found = await run_in_threadpool(find)
        document = replacement_document(found, found.chosen(body.choose), page_setup, **options)
    return await pdf_response(document, f"{code}-replacement", request)


@api.post("/identify", response_model=replacements.Identification)
def identify(body: IdentifyRequest, request: Request) -> Response:
    """Find a block, SBC's or another maker's, by whichever measurements are given."""
    measurements = body.model_dump(exclude=set(Body.model_fields))
    catalog = chosen(request, body)["catalog"]
    return json_response(replacements.identify(catalog=catalog, **measurements))


@api.post("/compare", response_model=replacements.Comparison)
def compare(body: CompareRequest, request: Request) -> Response:
    """Say what differs between codes, SBC's or other makers', in segments and in figures."""
    return json_response(replacements.compare(body.codes, **chosen(request, body)))


@api.post("/accessories", response_model=configurator.Accessories)
def accessories(body: AccessoriesRequest, request: Request) -> Response:
    """List a guide's caps, tape and grease fittings, and its bellows for a stroke."""
    options = chosen(request, body)
    return json_response(configurator.accessories(body.code, stroke=body.stroke, **options))
