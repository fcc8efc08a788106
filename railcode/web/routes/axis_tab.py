"""Routes for the page's "Size an axis" tab: its result, its live sketch, and its axis files."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from fastapi import Request, Response, UploadFile
from fastapi.responses import HTMLResponse
from pydantic import TypeAdapter, ValidationError

from railcode import sizing
from railcode.catalog import Catalog
from railcode.checking import check
from railcode.diagnostics import InputError, InvalidCode, SettingsError
from railcode.documents.drawings.axis import AxisScene, BlockSize, LoadMark, draw_axis_views
from railcode.documents.life_sheet import build_life_sheet
from railcode.documents.typography import keep_figures_whole
from railcode.messages import derive_locale, use_locale
from railcode.sizing.assessment import TONES
from railcode.sizing.axis import Axis, load_axis
from railcode.sizing.axis.files import dump_axis_toml, dump_given_keys
from railcode.sizing.axis.model import key_to_location
from railcode.sizing.axis.tables import Position
from railcode.sizing.guide_ratings import estimate_ball_depth_mm
from railcode.sizing.loads.layout import build_layout
from railcode.sizing.models import Life
from railcode.sizing.result_text import format_capped, format_life, format_safety, format_years
from railcode.spec import Spec
from railcode.support.limits import AXIS_LOADS
from railcode.support.settings import parse_settings, validate_settings
from railcode.web.bodies import CodeRequest, RequestBody
from railcode.web.pages import render_template
from railcode.web.routing import (
    LONGEST_FILE_NAME,
    create_desk_router,
    resolve_options,
)

desk = create_desk_router()
_DRAWN_KEYS = (
    "code",
    "guide",
    "mounting",
    "tilt_x_deg",
    "tilt_y_deg",
    "rails",
    "blocks_per_rail",
    "rail_spacing_mm",
    "block_spacing_mm",
    "block_positions_mm",
    "heights_from",
    "drive_at_mm",
)
_PLACE = TypeAdapter(Position)


class AxisForm(RequestBody):
    """The axis as it is typed in the form, and the series to search for guides."""

    axis: dict[str, Any]  # validated by the route, which names a wrong key as the form does
    series: tuple[str, ...] = ()
    is_short: bool = False  # whether the short form is shown, whose labels an error then uses


@desk.post("/axis")
def render_result(body: AxisForm, request: Request) -> Response:
    """Size the axis in the form, and return the HTML of its life and of the guides that suit it."""
    with _name_fields_in_errors(request, is_short=body.is_short):
        values = _size_axis(load_axis(body.axis), body.series, resolve_options(request, body))
    helpers = {
        "capped": format_capped,
        "lifetime": format_life,
        "safety": format_safety,
        "years": format_years,
    }
    return HTMLResponse(
        keep_figures_whole(render_template("axis.html", request, tones=TONES, **helpers, **values))
    )


def _size_axis(axis: Axis, series: tuple[str, ...], options: dict[str, Any]) -> dict[str, Any]:
    """Calculate the values for the template: the life, the selection, or why the code is invalid.

    Guides are selected if the axis names none, or if it requires a life and other guides can be
    sized for it. If it names a size that fails, or a series is searched, all sizes are tried.
    """
    try:
        life = sizing.life(axis=axis, **options) if axis.code or axis.guide else None
    except InvalidCode as error:
        return {"invalid_code": error, "life": None, "selection": None}
    is_possible = axis.torque_nm is None and (axis.has_stroke or axis.load is not None)
    is_turning = axis.motion and axis.motion.revolutions_per_min
    is_wanted = not life or (axis.requires_life and is_possible and not is_turning)
    if axis.size and (series or (life and life.assessment == "fail")):
        axis = axis.model_copy(update={"code": None})
    return {
        "invalid_code": None,
        "size": axis.size,
        "life": build_life_sheet(life) if life else None,
        "pieces": _count_pieces(life, options) if life else None,
        "selection": sizing.select(axis, series=series, **options) if is_wanted else None,
    }


def _count_pieces(life: Life, options: dict[str, Any]) -> int | None:
    """Count the rails, or loose blocks, of one axis. Return None unless its code is valid."""
    result = check(life.code, **options) if life.code else None
    if not (result and result.valid):
        return None
    rails = {block.rail for block in life.blocks}
    return len(rails if result.kind == "assembly" else life.blocks)


@desk.post("/axis/sketch")
def render_sketch(body: AxisForm, request: Request) -> dict[str, Any]:
    """Draw what is typed so far, and return the HTML with a message for each wrong field."""
    catalog, views = resolve_options(request, body)["catalog"], []
    problems: dict[str, str] = {}
    try:
        load_axis(body.axis)
    except SettingsError as error:
        problems |= {wrong.key: str(wrong.cause) for wrong in error.problems}
    if not (body.axis.get("load") or body.axis.get("torque_nm")):
        try:
            views = draw_axis_views(_build_partial_scene(body.axis, catalog))
        except SettingsError as error:
            problems = {wrong.key: str(wrong.cause) for wrong in error.problems} | problems
    axis = _read_drawn_keys(body.axis)
    html = render_template(
        "axis_sketch.html",
        request,
        views=views,
        is_from_top=axis.heights_from == "block-top",
        mounting=axis.mounting or "horizontal",
    )
    return {"html": html, "problems": problems}


@desk.post("/axis/guide")
def get_fields_from_code(body: CodeRequest, request: Request) -> dict[str, Any]:
    """Return the form fields that a code from the Decode tab fills: none, unless it has a block."""
    spec = _find_block_spec(body.code, resolve_options(request, body)["catalog"])
    if spec is None:
        return {}
    counts = {"rails": spec.rails_per_axis, "blocks_per_rail": spec.blocks_per_rail}
    return {"code": spec.code} | {key: count for key, count in counts.items() if count}


@desk.post("/axis/open")
def open_axis_file(file: UploadFile) -> dict[str, Any]:
    """Validate an uploaded axis file, and return its keys for the form."""
    name = (file.filename or "axis")[:LONGEST_FILE_NAME]
    with use_locale(derive_locale(on_page=False)):  # read and reported as on the command line
        return dump_given_keys(
            validate_settings(Axis, parse_settings(file.file.read(), name), name)
        )


@desk.post("/axis/file")
def save_axis_file(body: AxisForm, request: Request) -> Response:
    """Return the axis in the form as a TOML file to download."""
    with _name_fields_in_errors(request):
        text = dump_axis_toml(load_axis(body.axis))
    headers = {"Content-Disposition": 'attachment; filename="axis.toml"'}
    return Response(text, headers=headers, media_type="application/toml")


@contextmanager
def _name_fields_in_errors(request: Request, *, is_short: bool = False) -> Iterator[None]:
    """Rewrite a SettingsError from the block so that it names the form's labels instead of keys."""
    try:
        yield
    except SettingsError as error:
        problems = [(*_locate_field(wrong.key), wrong) for wrong in error.problems]
        text = render_template("axis_problems.txt", request, problems=problems, is_short=is_short)
        raise InputError(text.strip()) from error


def _locate_field(key: str) -> tuple[str, int | None, int | None]:
    """Split a key into the form's field, its row and its item, both numbered from 1.

    For example, `mass[2].at_mm[3]` is the field `mass.at_mm`, row 2 and item 3.
    """
    path = key_to_location(key)
    row = path[1] + 1 if len(path) > 2 and isinstance(path[1], int) else None
    item = path[-1] + 1 if path and isinstance(path[-1], int) else None
    return ".".join(part for part in path if isinstance(part, str)), row, item


def _find_block_spec(code: str | None, catalog: Catalog) -> Spec | None:
    """Return the spec of a code that has a block, or None for any other text."""
    spec = check(code, catalog, allow_joints=True).spec if code else None
    return spec if spec and spec.block else None


def _read_drawn_keys(keys: Mapping[str, Any]) -> Axis:
    """Build an axis from those keys of an unfinished one that are valid and that a sketch shows."""
    readable = {}
    for key in _DRAWN_KEYS:
        with suppress(ValidationError, InputError, KeyError):
            readable[key] = getattr(Axis.model_validate({key: keys[key]}), key)
    return Axis.model_construct(**readable)


def _build_partial_scene(keys: Mapping[str, Any], catalog: Catalog) -> AxisScene:
    """Build the scene to draw from whichever keys of an unfinished axis are valid.

    It raises SettingsError if those are not yet enough to place the blocks.
    """
    axis = _read_drawn_keys(keys)
    spec, guide, size = _find_block_spec(axis.code, catalog), axis.guide, BlockSize()
    if spec and (block := spec.block):
        depth = estimate_ball_depth_mm(block, catalog.method)
        size = BlockSize(block.overall_length_mm, block.width_mm, block.height_mm, depth)
    elif guide:
        size = BlockSize(guide.length_mm, guide.width_mm, None, guide.ball_depth_mm)
    marks = list(_list_load_marks(keys, axis))
    return AxisScene(axis, build_layout(axis, spec).places, size, marks)


def _list_load_marks(keys: Mapping[str, Any], axis: Axis) -> Iterator[LoadMark]:
    """Yield a mark for each mass, force and point whose x, y and z have all been typed."""
    for letter, table in (("M", "mass"), ("F", "force"), ("P", "point")):
        rows = keys[table] if isinstance(keys.get(table), list) else []
        for number, row in enumerate(rows[:AXIS_LOADS], start=1):
            if isinstance(row, Mapping) and (place := _parse_place(row.get("at_mm"))):
                yield LoadMark(f"{letter}{number}", place, _parse_force(row, axis))


def _parse_place(given: object) -> Position | None:
    """Parse an x, y and z, or return None if they are not valid."""
    try:
        return _PLACE.validate_python(given)
    except ValidationError:
        return None


def _parse_force(row: Mapping[str, Any], axis: Axis) -> Position | None:
    """Return the x, y and z of a row's force on this mounting, or None if it has no valid one."""
    mounting = {key: getattr(axis, key) for key in ("mounting", "tilt_x_deg", "tilt_y_deg")}
    force = {key: row.get(key) for key in ("direction", "n", "at_mm")}
    try:
        return Axis.model_validate(mounting | {"force": [force]}).force[0].n
    except ValidationError:
        return None
