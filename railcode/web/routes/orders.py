"""Routes that check an uploaded order file, for the API and for the page's list tab."""

from typing import Annotated, Literal

from fastapi import File, Request, Response, UploadFile
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, ConfigDict, Field

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.results import REASON_LABELS, STATUS_LABELS
from railcode.orders.totals import list_order_doubts
from railcode.web.bodies import CatalogName, Language, UnitsName
from railcode.web.pages import render_template, split_by_severity
from railcode.web.routing import (
    JSON,
    LOCALE_KEYS,
    LONGEST_FILE_NAME,
    create_api_router,
    create_desk_router,
    describe_file_responses,
    download_response,
    get_service,
    resolve_options,
)
from railcode.web.uploads import MOST_LISTED, FileResults, UploadJob, pickle_catalog

api = create_api_router()
desk = create_desk_router()


class Upload(BaseModel):
    """An order file, and the options for checking it."""

    model_config = ConfigDict(extra="forbid")

    file: UploadFile
    format: Literal["json", "xlsx", "csv"] = Field(
        "json", description="xlsx and csv give the file's own rows back, with verdicts added."
    )
    column: str | None = Field(None, description="A header, a letter or a number.", examples=["C"])
    sheet: str | None = None
    encoding: str | None = Field(None, description="A text file's encoding.", examples=["cp1252"])
    field_width: Annotated[int, Field(ge=1)] | None = None
    catalog: CatalogName = None
    allow_joints: bool | None = None
    language: Language = None
    units: UnitsName = None


async def _create_job(upload: Upload, request: Request) -> UploadJob:
    """Turn an upload into a job for a worker. Refuse a second file, and options in the query."""
    in_query = request.query_params.keys() - LOCALE_KEYS
    if in_query or (await request.form()).getlist("file")[1:]:
        raise InputError(msg("send one file, and its options as form fields"))
    options = resolve_options(request, upload)
    options |= {
        name: getattr(upload, name) or None
        for name in ("column", "sheet", "field_width", "encoding")
    }
    name = (upload.file.filename or "upload")[:LONGEST_FILE_NAME]
    return UploadJob(
        await upload.file.read(), name, pickle_catalog(options.pop("catalog")), options
    )


@api.post(
    "/check-file", response_model=FileResults, responses=describe_file_responses("xlsx", "csv")
)
async def check_file(upload: Annotated[Upload, File()], request: Request) -> Response:
    """Check every code in an order file: text, CSV, a workbook, PDF, Word, mail, XML or EDI.

    The order is not wholly checked unless `summary.unread` is empty. A file with no code is
    refused, and the refusal names each part that was not read.
    """
    job = await _create_job(upload, request)
    content = await get_service(request).workers.run(job.build_response, upload.format)
    if upload.format == "json":
        return Response(content, media_type=JSON)
    return download_response(content, "checked", upload.format)


@desk.post("/list")
async def render_checked_list(upload: Annotated[Upload, File()], request: Request) -> Response:
    """Check an uploaded order, and return the HTML that the list tab shows."""
    job = await _create_job(upload, request)
    listing = await get_service(request).workers.run(job.build_listing)
    values = {
        "listing": listing,
        "order_doubts": list_order_doubts(listing.totals),
        "split_by_severity": split_by_severity,
        "most_listed": MOST_LISTED,
        "statuses": STATUS_LABELS,
        "reasons": REASON_LABELS,
    }
    return HTMLResponse(render_template("list.html", request, **values))
