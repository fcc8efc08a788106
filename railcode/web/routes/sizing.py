"""Life and selection, and the page's tab for an axis."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fastapi import Request, Response, UploadFile
from fastapi.responses import HTMLResponse
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from railcode import sizing
from railcode.diagnostics import InputError, InvalidCode, SettingsError
from railcode.documents.document import life_document
from railcode.documents.drawings.axis import axis_views
from railcode.documents.life_sheet import life_sheet_of
from railcode.messages import chosen_locale, using
from railcode.sizing.axis import Axis, load_axis
from railcode.sizing.axis.files import axis_toml, given_keys
from railcode.sizing.axis.model import location_of
from railcode.sizing.readable import capped, lifetime
from railcode.sizing.selection_models import Wishes
from railcode.sizing.verdict import tone_of
from railcode.support.settings import parse_settings, validated
from railcode.web.axis_sketch import guide_spec, scene_so_far
from railcode.web.bodies import Body, CodeRequest, DocumentRequest, example
from railcode.web.pages import rendered
from railcode.web.routing import (
    api_router,
    chosen,
    desk_router,
    for_the_document,
    gives,
    json_response,
    pdf_response,
    service_of,
)

_AXIS: dict[str, Any] = {
    "code": "SBG25FL-2-K1-1480-N-II",
    "rail_spacing_mm": 400,
    "block_spacing_mm": 300,
    "motion": {"stroke_mm": 1000, "speed_m_s": 1, "acceleration_m_s2": 5, "cycles_per_min": 8},
    "mass": [{"kg": 300, "at_mm": [50, 0, 200]}],
    "required_life_km": 20000,
}

api = api_router()
desk = desk_router()


class LifeRequest(Body):
    model_config = example(axis=_AXIS)
    axis: Axis


class SummaryRequest(DocumentRequest):
    model_config = example(axis=_AXIS, customer="Example Ltd")
    axis: Axis


class SelectRequest(Body):
    model_config = example(axis=_AXIS, wishes={"series": ["SBI"], "style": "flange"})
    axis: Axis
    wishes: Wishes = Field(default_factory=Wishes)


class AxisView(Body):
    axis: dict[str, Any]  # validated by the route, which names a wrong key as the form does
    series: tuple[str, ...] = ()


@api.post("/life", response_model=sizing.Life)
def life(body: LifeRequest, request: Request) -> Response:
    """Calculate loads, static safety and life. `axis` has the keys of an axis file."""
    return json_response(sizing.life(axis=body.axis, **chosen(request, body)))


@api.post("/life/summary", response_class=Response, responses=gives("pdf"))
async def life_summary(body: SummaryRequest, request: Request) -> Response:
    """Make the PDF life summary of an axis."""
    sized = await run_in_threadpool(sizing.life, axis=body.axis, **chosen(request, body))
    page_setup = service_of(request).page_setup_for(body.customer, body.reference, body.paper)
    with for_the_document(request):
        document = await run_in_threadpool(life_document, sized, page_setup)
    return await pdf_response(document, "life-summary", request)


@api.post("/select", response_model=sizing.Selection)
def select(body: SelectRequest, request: Request) -> Response:
    """List the guides that reach the axis's required life and static safety, smallest first."""
    return json_response(sizing.select(body.axis, **chosen(request, body), **dict(body.wishes)))


@desk.post("/axis")
def sized_axis(body: AxisView, request: Request) -> Response:
    with _naming_fields(request):
        values = _sized(load_axis(body.axis), body.series, chosen(request, body))
    helpers = {"capped": capped, "lifetime": lifetime, "tone_of": tone_of}
    return HTMLResponse(rendered("axis.html", request, **helpers, **values))


def _sized(axis: Axis, series: tuple[str, ...], options: dict[str, Any]) -> dict[str, Any]:
    try:
        life = sizing.life(axis=axis, **options) if axis.code or axis.guide else None
    except InvalidCode as error:
        return {"refused": error, "life": None, "selection": None}
    is_required = axis.required_life_km or axis.required_life_h
    is_possible = axis.torque_nm is None and (axis.has_stroke or axis.load is not None)
    is_turning = axis.motion and axis.motion.revolutions_per_min
    is_wanted = not life or (is_required and is_possible and not is_turning)
    return {
        "refused": None,
        "life": life_sheet_of(life) if life else None,
        "selection": sizing.select(axis, series=series, **options) if is_wanted else None,
    }


@desk.post("/axis/sketch")
def sketch(body: AxisView, request: Request) -> dict[str, Any]:
    """The views of what is typed so far, and what is wrong with each field."""
    catalog, views = chosen(request, body)["catalog"], []
    problems: dict[str, str] = {}
    try:
        load_axis(body.axis)
    except SettingsError as error:
        problems |= {wrong.key: str(wrong.cause) for wrong in error.problems}
    if not (body.axis.get("load") or body.axis.get("torque_nm")):
        try:
            views = axis_views(scene_so_far(body.axis, catalog))
        except SettingsError as error:
            problems = {wrong.key: str(wrong.cause) for wrong in error.problems} | problems
    is_from_top = body.axis.get("heights_from") == "block-top"
    html = rendered("axis_sketch.html", request, views=views, is_from_top=is_from_top)
    return {"html": html, "problems": problems}


@desk.post("/axis/guide")
def guide(body: CodeRequest, request: Request) -> dict[str, Any]:
    """The fields that a code from the Decode tab fills: none, unless it has a block."""
    spec = guide_spec(body.code, chosen(request, body)["catalog"])
    if spec is None:
        return {}
    counts = {"rails": spec.rails_per_axis, "blocks_per_rail": spec.blocks_per_rail}
    return {"code": spec.code} | {key: count for key, count in counts.items() if count}


@desk.post("/axis/open")
def opened(file: UploadFile) -> dict[str, Any]:
    name = (file.filename or "axis")[:200]
    with using(chosen_locale(on_page=False)):  # it is a file, and means what it does anywhere
        return given_keys(validated(Axis, parse_settings(file.file.read(), name), name))


@desk.post("/axis/file")
def axis_file(body: AxisView, request: Request) -> Response:
    with _naming_fields(request):
        text = axis_toml(load_axis(body.axis))
    headers = {"Content-Disposition": 'attachment; filename="axis.toml"'}
    return Response(text, headers=headers, media_type="application/toml")


@contextmanager
def _naming_fields(request: Request) -> Iterator[None]:
    """An error names each wrong key as the form labels it."""
    try:
        yield
    except SettingsError as error:
        problems = [(*_field_of(wrong.key), wrong) for wrong in error.problems]
        raise InputError(
            rendered("axis_problems.txt", request, problems=problems).strip()
        ) from error


def _field_of(key: str) -> tuple[str, int | None, int | None]:
    """`mass[2].at_mm[3]` is the field mass.at_mm, in row 2, and its item 3."""
    path = location_of(key)
    row = path[1] + 1 if len(path) > 2 and isinstance(path[1], int) else None
    item = path[-1] + 1 if path and isinstance(path[-1], int) else None
    return ".".join(part for part in path if isinstance(part, str)), row, item
