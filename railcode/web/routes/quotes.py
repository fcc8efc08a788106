"""Routes that quote an enquiry, and make the files that go to the customer."""

from functools import partial
from typing import Annotated, Literal

from fastapi import File, Request, Response, UploadFile
from pydantic import BaseModel, ConfigDict, Field, StrictBool

from railcode.diagnostics import InputError
from railcode.documents.page_setup import Paper
from railcode.enquiries import Enquiry, Quotation
from railcode.messages import msg
from railcode.quote_files import FORMATS
from railcode.web.bodies import CatalogName, Language, RequestBody, UnitsName, example_config
from railcode.web.quoting import (
    QuoteJob,
    extract_enquiry,
    load_server_prices,
    quote_enquiry,
    read_upload,
    run_step,
)
from railcode.web.routing import (
    LOCALE_KEYS,
    create_api_router,
    describe_file_responses,
    download_response,
    get_service,
    json_response,
    use_document_locale,
)

api = create_api_router()

FileFormat = Literal["pdf", "html", "xlsx", "csv", "txt", "zip", "toml"]
PastedOrder = Annotated[
    str | None, Field(description="A mail or a list. Its lines come after the enquiry's own.")
]
_SHEETS = "Append the datasheets and replacement sheets."
_EXAMPLE_LINES = [{"code": "SBI20SL-2-K1-820-N", "quantity": 2, "unit_price": "130.00"}]


class QuoteRequest(RequestBody, Enquiry):
    """An enquiry, with the keys of an enquiry file, and any pasted order to add to it."""

    model_config = example_config(customer="Example Ltd", line=_EXAMPLE_LINES, text="4 pcs HGH20CA")
    text: PastedOrder = None


@api.post("/quote", response_model=Quotation, responses={503: {}})
async def quote(body: QuoteRequest, request: Request) -> Response:
    """Check and price an enquiry, and propose a line for each item of a pasted order.

    The answer's `enquiry` can be changed and sent again. Prices come from the server's list.
    """
    return json_response(await quote_enquiry(body, body.text, request, body))


class QuotationFileRequest(RequestBody):
    """A request for one of the files that go to the customer."""

    model_config = example_config(enquiry={"line": _EXAMPLE_LINES}, format="txt")
    enquiry: Enquiry = Enquiry()
    text: PastedOrder = None
    format: FileFormat = "pdf"
    sheets: StrictBool = Field(True, description=_SHEETS)
    paper: Paper = "a4"


@api.post("/quote/file", response_class=Response, responses=describe_file_responses(*FORMATS))
async def quotation_file(body: QuotationFileRequest, request: Request) -> Response:
    """Make the quotation as a file, in the customer's language and units.

    The header Railcode-Draft is `true` if it must not be sent as it is.
    """
    # Saving an enquiry takes no prices, and must work while the price list is broken.
    prices = None if body.format == "toml" else await load_server_prices(request)
    job = QuoteJob((extract_enquiry(body.enquiry),), body.text, prices)
    return await _respond_with_file(job, body, request)


class QuoteUpload(BaseModel):
    """An order file or an enquiry file, and the options for quoting it."""

    model_config = ConfigDict(extra="forbid")

    file: UploadFile
    prices: UploadFile | None = Field(None, description="It takes the place of the server's list.")
    format: Literal["json", FileFormat] = "json"
    sheets: bool = Field(True, description=_SHEETS)
    paper: Paper = "a4"
    catalog: CatalogName = None
    allow_joints: bool | None = None
    language: Language = None
    units: UnitsName = None


@api.post("/quote/upload", response_model=Quotation, responses=describe_file_responses(*FORMATS))
async def quote_upload(upload: Annotated[QuoteUpload, File()], request: Request) -> Response:
    """Quote an order file or an enquiry file, at the server's prices or those sent with it."""
    form = await request.form()
    has_second_file = any(form.getlist(name)[1:] for name in ("file", "prices"))
    if has_second_file or request.query_params.keys() - LOCALE_KEYS:
        raise InputError(msg("send one file, and its options as form fields"))
    prices = await (read_upload(upload.prices) if upload.prices else load_server_prices(request))
    job = QuoteJob((await read_upload(upload.file),), prices=prices)
    if upload.format == "json":
        return json_response(await run_step(job.quote, request, upload))
    return await _respond_with_file(job, upload, request)


async def _respond_with_file(
    job: QuoteJob, wanted: QuotationFileRequest | QuoteUpload, request: Request
) -> Response:
    setup = get_service(request).page_setup
    write = partial(
        job.write,
        format=wanted.format,
        sheets=wanted.sheets,
        paper=wanted.paper,
        brand=setup.brand,
        templates=setup.templates,
        language=wanted.language or request.query_params.get("language"),
        units=wanted.units or request.query_params.get("units"),
    )
    is_quick = job.is_quick and wanted.format in ("txt", "toml")
    with use_document_locale(request):
        file = await run_step(write, request, wanted, is_quick=is_quick)
    stem = "quotation-draft" if file.is_draft else "quotation"
    stem = "enquiry" if wanted.format == "toml" else stem
    response = download_response(file.content, stem, wanted.format)
    response.headers["Railcode-Draft"] = "true" if file.is_draft else "false"
    return response
