"""What the page asks for as its user works. The answers are HTML, and are no public interface."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated, Any

from fastapi import APIRouter, File, Request, Response
from fastapi.responses import HTMLResponse

from railcode import configure, sizing
from railcode.checking import Result, check
from railcode.configure.choices import consistent, options_for, selection_of
from railcode.configure.selection import parsed
from railcode.configure.solver import Solver
from railcode.diagnostics import Diagnostic, InvalidCode
from railcode.documents.drawings.views import views
from railcode.documents.summary import summary_of
from railcode.limits import CODE_CHARACTERS
from railcode.rules import rulebook_of
from railcode.spec.summary import key_figures
from railcode.syntax import FIELD_LABELS
from railcode.web import bodies
from railcode.web.api import chosen, service_of, upload_job
from railcode.web.pages import rendered

_MOST_LISTED = 500
_WORST_FIRST = ("invalid", "warning", "valid")

router = APIRouter(prefix="/desk", include_in_schema=False)


class CodeView(bodies.Body):
    """What was typed or, if a picker was used, the selection with its newest choice first."""

    text: str = ""
    selection: dict[str, str] | None = None


@router.post("/code")
def code(body: CodeView, request: Request) -> dict[str, Any]:
    options = chosen(request, body)
    catalog = options["catalog"]
    solver = Solver(rulebook_of(catalog), options["allow_joints"])
    result: Result | None
    if body.selection is None:
        result = check(body.text, **options) if body.text.strip() else None
        typed = result and result.review.code
        is_whole = bool(result and not result.review.reading.faults and result.kind != "model")
        wanted = selection_of(typed, is_whole=is_whole) if typed else {}
    else:
        wanted = parsed(body.selection, catalog)
    choices = options_for(consistent(wanted, solver), solver)
    if body.selection is not None:
        result = check(choices.code, **options) if choices.code else None

    spec = result and result.spec
    has_block = result and spec and spec.block
    values = {
        "result": result,
        "spec": spec,
        "choices": choices,
        "labels": FIELD_LABELS,
        "marks": marks(result.input, result.diagnostics) if result else [],
        "drawings": views(spec) if spec else [],
        "figures": key_figures(spec) if spec else [],
        "others": configure.alternatives(spec.code, **options).alternatives
        if spec and has_block
        else None,
    }
    parts = ("marks", "verdict", "pickers", "details")
    return {
        "text": result.input if result else "",
        "code": spec.code if spec else None,
        "is_invalid": bool(result and not result.valid),
        "selection": choices.selection,
        "html": {part: rendered(f"code/{part}.html", request, **values) for part in parts},
    }


def marks(text: str, diagnostics: Sequence[Diagnostic]) -> list[tuple[str, str]]:
    """The text in runs, each with the severity that underlines it, or none."""

    def severity_at(index: int) -> str:
        over = (d for d in diagnostics if d.span and d.span[0] <= index < d.span[1])
        return next((d.severity for d in over if d.severity != "note"), "")

    runs = groupby(enumerate(text[: 2 * CODE_CHARACTERS]), key=lambda each: severity_at(each[0]))
    return [("".join(character for _, character in run), severity) for severity, run in runs]


@router.post("/list")
async def checked_list(upload: Annotated[bodies.Upload, File()], request: Request) -> Response:
    job = await upload_job(upload, request)
    found = await service_of(request).workers.run(job.results)
    ranked = sorted(found.results, key=lambda each: _WORST_FIRST.index(each.status))
    shown = [(each, marks(each.input, each.diagnostics)) for each in ranked[:_MOST_LISTED]]
    return HTMLResponse(rendered("list.html", request, summary=found.summary, shown=shown))


@router.post("/axis")
def sized_axis(body: bodies.LifeRequest, request: Request) -> Response:
    axis, options = body.axis, chosen(request, body)
    has_requirement = axis.required_life_km or axis.required_life_h
    try:
        life = sizing.life(axis=axis, **options) if axis.code else None
    except InvalidCode as error:
        return HTMLResponse(
            rendered("axis.html", request, refused=error, life=None, selection=None)
        )
    selection = sizing.select(axis, **options) if has_requirement or not life else None
    summary = summary_of(life) if life else None
    return HTMLResponse(
        rendered("axis.html", request, refused=None, life=summary, selection=selection)
    )
