"""Routes that plan the sawing of an enquiry's rails, and make the files of a plan.

Solving twice may give two plans, so a file is made from a plan that the client sends back.
"""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Literal

from fastapi import File, Request, Response, UploadFile
from pydantic import BaseModel, ConfigDict, Field, StrictFloat
from starlette.concurrency import run_in_threadpool

from railcode import cutting
from railcode.catalog import Catalog
from railcode.cutting import CutPlan, StockBar
from railcode.cutting.plan import CutBar
from railcode.cutting.stock import dump_stock, load_stock
from railcode.diagnostics import wrong_key
from railcode.documents.page_setup import Paper
from railcode.enquiries import Enquiry
from railcode.messages import msg
from railcode.saw_sheets import FORMATS
from railcode.saw_sheets.printed import build_plan_values, build_saw_document
from railcode.saw_sheets.table import write_csv
from railcode.support import limits
from railcode.web.bodies import CatalogName, Language, RequestBody, UnitsName, example_config
from railcode.web.pages import render_template
from railcode.web.price_file import NamedBytes
from railcode.web.quoting import extract_enquiry, read_upload, run_step
from railcode.web.routes.quotes import PastedOrder
from railcode.web.routing import (
    create_api_router,
    create_desk_router,
    describe_file_responses,
    document_response,
    download_response,
    get_service,
    json_response,
)

api, desk = create_api_router(), create_desk_router()

_EXAMPLE_PLAN = {
    "bars": [],
    "not_cut": [],
    "optimal": True,
    "complete": True,
    "new_bars": 0,
    "fewest_new_bars": 0,
    "kerf_mm": cutting.KERF_MM,
    "shortest_remnant_mm": cutting.SHORTEST_REMNANT_MM,
    "stock_left": [],
    "summary": "there is nothing to saw",
    "assumptions": [],
}


class CutRequest(RequestBody, Enquiry):
    """An enquiry and any pasted order, with the stock that their rails are to be sawn from."""

    model_config = example_config(
        line=[{"code": "SBG20-1000L", "quantity": 4}],
        stock=[{"rail": "SBG20", "length_mm": 4000, "first_hole_mm": 20, "count": 10}],
    )
    text: PastedOrder = None
    stock: Annotated[list[StockBar], Field(max_length=limits.STOCK_ROWS)] | None = Field(
        None, description="Any number of each rail at its longest, if not given."
    )
    kerf: StrictFloat = Field(cutting.KERF_MM, ge=0, le=limits.WIDEST_KERF_MM, description="In mm.")
    shortest_remnant: StrictFloat = Field(
        cutting.SHORTEST_REMNANT_MM, ge=0, le=limits.LONGEST_BAR_MM, description="In mm."
    )
    time_limit: StrictFloat = Field(
        cutting.TIME_LIMIT_S, ge=0, le=limits.LONGEST_SERVED_SOLVE_S, description="In seconds."
    )

    def solve(self, catalog: Catalog, allow_joints: bool) -> CutPlan:
        """Make the plan. This runs in a worker."""
        return cutting.cut(
            extract_enquiry(self),
            text=self.text,
            stock=self.stock,
            kerf=self.kerf,
            shortest_remnant=self.shortest_remnant,
            time_limit=self.time_limit,
            catalog=catalog,
            allow_joints=allow_joints,
        )


@api.post("/cut", response_model=CutPlan, responses={503: {}})
async def cut(body: CutRequest, request: Request) -> Response:
    """Plan how to saw the rails of an enquiry or a pasted order from drilled bars."""
    return json_response(await run_step(body.solve, request, body))


class SawSheetRequest(RequestBody):
    """A request for a file of a plan. Give the language and units that the plan was made in."""

    model_config = example_config(plan=_EXAMPLE_PLAN, format="csv")
    plan: CutPlan
    format: Literal["pdf", "html", "csv", "stock"] = "pdf"
    paper: Paper = "a4"


@api.post("/cut/file", response_class=Response, responses=describe_file_responses(*FORMATS))
async def saw_sheet(body: SawSheetRequest, request: Request) -> Response:
    """Make the saw sheet of an answer of /v1/cut, or with `stock` a CSV of the stock it leaves."""
    plan, service = body.plan, get_service(request)
    if not _can_print(plan):
        raise wrong_key("plan", msg("should be an answer of /v1/cut, unchanged"))
    if body.format == "stock":
        # Only known rails may reach a spreadsheet, since their names are not escaped.
        bars = await run_in_threadpool(
            load_stock, plan.stock_left, service.get_catalog(body.catalog)
        )
        return download_response(dump_stock(bars).encode(), "stock-left", "csv")
    if body.format == "csv":
        return download_response(await run_in_threadpool(write_csv, plan), "saw-sheet", "csv")
    setup = replace(service.page_setup, paper=body.paper)
    document = await run_in_threadpool(build_saw_document, plan, setup)
    return await document_response(document, "saw-sheet", body.format, request)


def _can_print(plan: CutPlan) -> bool:
    """Return whether a client's plan can be printed, with no more work than one of ours."""
    try:
        plan.model_dump_json()
    except ValueError:  # a text has half of a surrogate pair, which no file can hold
        return False
    texts = [plan.summary, "".join(plan.assumptions)]
    texts += (f"{each.code}{each.message}" for each in plan.not_cut)
    return (
        sum(len(bar.pieces) for bar in plan.bars) <= limits.CUT_PIECES
        and len(plan.not_cut) <= limits.ENQUIRY_LINES
        and max(map(len, texts)) <= limits.CUT_MESSAGE_CHARACTERS
        and 0 <= plan.kerf_mm <= limits.WIDEST_KERF_MM
        and all(map(_can_draw, plan.bars))
    )


def _can_draw(bar: CutBar) -> bool:
    lengths, names = [bar.length_mm, bar.first_hole_mm, bar.pitch_mm], [bar.rail]
    for piece in bar.pieces:
        lengths += (piece.start_mm, piece.end_mm, piece.length_mm, *piece.end_distances_mm)
        names.append(piece.code)
    lengths += [bar.remnant.first_hole_mm] if bar.remnant else []
    return (
        bool(bar.pieces)
        and all(0 <= each <= limits.LONGEST_BAR_MM for each in lengths)
        and 1 <= bar.length_mm <= bar.pitch_mm * limits.BAR_HOLES
        and max(map(len, names)) <= limits.CODE_CHARACTERS
    )


class StockUpload(BaseModel):
    """A stock file, to be read into bars."""

    model_config = ConfigDict(extra="forbid")

    file: UploadFile
    catalog: CatalogName = None
    allow_joints: bool | None = None
    language: Language = None
    units: UnitsName = None


@desk.post("/cut/stock")
async def read_stock(upload: Annotated[StockUpload, File()], request: Request) -> list[StockBar]:
    """Return the bars of a stock file."""
    return await run_step(partial(_load_bars, await read_upload(upload.file)), request, upload)


def _load_bars(file: NamedBytes, catalog: Catalog, _allow_joints: bool) -> list[StockBar]:
    return load_stock(file, catalog)


@desk.post("/cut")
async def render_plan(body: CutRequest, request: Request) -> dict[str, Any]:
    """Make a plan, and return it with the HTML that shows it."""
    plan = await run_step(body.solve, request, body)
    html = await run_in_threadpool(
        lambda: render_template("saw_sheet/plan.html", request, **build_plan_values(plan))
    )
    return {"plan": plan, "html": html}
