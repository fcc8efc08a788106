"""Routes that make a file of a code: its datasheet, or its CAD model."""

from typing import Literal

from fastapi import Request, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from railcode import sizing
from railcode.cad_files.formats import parse_cad_format
from railcode.cad_files.placing import lay_out_for_cad
from railcode.checking import check, decode
from railcode.documents.document import build_datasheet_document
from railcode.sizing.axis import Axis
from railcode.web.bodies import EXAMPLE_CODE, DocumentRequest, RequestBody, example_config
from railcode.web.routing import (
    create_api_router,
    describe_file_responses,
    document_response,
    download_response,
    get_service,
    resolve_options,
    use_document_locale,
)

api = create_api_router()


class DatasheetRequest(DocumentRequest):
    """A request for the PDF datasheet of one code."""

    model_config = example_config(code=EXAMPLE_CODE, customer="Example Ltd", reference="Q-2041")
    code: str
    axis: Axis | None = Field(None, description="Appends the life summary for this axis.")


@api.post("/datasheet", response_class=Response, responses=describe_file_responses("pdf", "html"))
async def datasheet(body: DatasheetRequest, request: Request) -> Response:
    """Make the PDF datasheet of a valid code or a bare model."""
    options = resolve_options(request, body)
    spec = decode(body.code, **options)
    life = None
    if body.axis:
        life = await run_in_threadpool(sizing.life, body.code, axis=body.axis, **options)
    page_setup = get_service(request).create_page_setup(body.customer, body.reference, body.paper)
    with use_document_locale(request):
        result = check(body.code, **options)
        document = await run_in_threadpool(build_datasheet_document, result, page_setup, life)
    return await document_response(document, spec.code, body.format, request)


class CadRequest(RequestBody):
    """A request for the STEP or DXF file of one code."""

    model_config = example_config(code=EXAMPLE_CODE, format="dxf")
    code: str
    format: Literal["step", "dxf"] = "step"
    axis: Axis | None = Field(None, description="Places the rails and blocks at its spacings.")


@api.post("/cad", response_class=Response, responses=describe_file_responses("step", "dxf"))
async def cad(body: CadRequest, request: Request) -> Response:
    """Make a STEP assembly or a DXF drawing of a valid code or a bare model.

    The header Railcode-Warning says what was assumed.
    """
    options = resolve_options(request, body)
    spec = decode(body.code, **options)
    layout = await run_in_threadpool(lay_out_for_cad, spec, body.axis, options["catalog"])
    content = await get_service(request).workers.run(parse_cad_format(body.format).write, layout)
    return download_response(content, spec.code, body.format, layout.assumptions)
