"""Routes for configuring a code, listing accessories, and finding and comparing replacements."""

from functools import partial

from fastapi import Request, Response
from pydantic import Field, StrictFloat, StrictInt
from starlette.concurrency import run_in_threadpool

from railcode import configurator, replacements
from railcode.documents.replacement import build_replacement_document
from railcode.sizing.axis import Axis
from railcode.web.bodies import CodeRequest, DocumentRequest, RequestBody, example_config
from railcode.web.routing import (
    create_api_router,
    describe_file_responses,
    document_response,
    get_service,
    json_response,
    resolve_options,
    use_document_locale,
)

api = create_api_router()

_AXIS_HELP = "The keys of an axis file, to check whether each guide is enough for that axis."


class OptionsRequest(RequestBody):
    """A request for the choices that are left. `selection` maps fields to the values chosen."""

    model_config = example_config(selection={"series": "SBG", "size": 15})
    selection: dict[str, str | StrictInt] = Field(default_factory=dict)


class ReplacementSheetRequest(DocumentRequest):
    """A request for the PDF that compares a guide with its replacement."""

    model_config = example_config(
        code="HGH20CA2R1000ZAH", customer="Example Ltd", reference="Q-2041"
    )
    code: str
    choose: str | StrictInt | None = Field(
        None, description="An alternative's model, code or number from 1. The first if not given."
    )
    axis: Axis | None = Field(None, description=_AXIS_HELP)


class IdentifyRequest(RequestBody):
    """A request to find a block by any of these measurements, in mm."""

    model_config = example_config(height=36, width=70, holes="57x45")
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


class CompareRequest(RequestBody):
    """A request to compare two or more codes."""

    model_config = example_config(codes=["SBG25FL-K1", "HGW25CC"])
    codes: list[str]


class AccessoriesRequest(RequestBody):
    """A request for the accessories of one guide."""

    model_config = example_config(code="SBG25FL-N-2-K1-1000-N", stroke=600)
    code: str
    stroke: StrictFloat | None = Field(None, description="The table's travel in mm, for bellows.")


@api.post("/options", response_model=configurator.Options)
def options(body: OptionsRequest, request: Request) -> Response:
    """Give the choices left for a partial selection, and its code once it is complete."""
    return json_response(configurator.options(body.selection, **resolve_options(request, body)))


@api.post("/alternatives", response_model=replacements.Alternatives)
def alternatives(body: CodeRequest, request: Request) -> Response:
    """List the SBC codes that fit the holes of a guide, SBC's or another maker's."""
    options = resolve_options(request, body)
    return json_response(replacements.alternatives(body.code, axis=body.axis, **options))


@api.post(
    "/replacement-sheet", response_class=Response, responses=describe_file_responses("pdf", "html")
)
async def replacement_sheet(body: ReplacementSheetRequest, request: Request) -> Response:
    """Make the PDF page that compares a guide with its replacement."""
    options = resolve_options(request, body)
    find = partial(replacements.alternatives, body.code, axis=body.axis, **options)
    code = (await run_in_threadpool(find)).chosen(body.choose).code
    page_setup = get_service(request).create_page_setup(body.customer, body.reference, body.paper)
    # The first search reports errors in the request's language. This one words the document.
    with use_document_locale(request):
        found = await run_in_threadpool(find)
        document = build_replacement_document(
            found, found.chosen(body.choose), page_setup, **options
        )
    return await document_response(document, f"{code}-replacement", body.format, request)


@api.post("/identify", response_model=replacements.Identification)
def identify(body: IdentifyRequest, request: Request) -> Response:
    """Find a block, SBC's or another maker's, by whichever measurements are given."""
    measurements = body.model_dump(exclude=set(RequestBody.model_fields))
    catalog = resolve_options(request, body)["catalog"]
    return json_response(replacements.identify(catalog=catalog, **measurements))


@api.post("/compare", response_model=replacements.Comparison)
def compare(body: CompareRequest, request: Request) -> Response:
    """Say what differs between codes, SBC's or other makers', in segments and in figures."""
    return json_response(replacements.compare(body.codes, **resolve_options(request, body)))


@api.post("/accessories", response_model=configurator.Accessories)
def accessories(body: AccessoriesRequest, request: Request) -> Response:
    """List a guide's caps, tape and grease fittings, and its bellows for a stroke."""
    options = resolve_options(request, body)
    return json_response(configurator.accessories(body.code, stroke=body.stroke, **options))
