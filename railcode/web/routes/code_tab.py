"""The route for the page's "Decode" tab, which has one text box and a picker for each field.

The box may hold an SBC code, a guide described in words, another maker's number, several codes to
compare, or measurements. The first two also set the pickers.
"""

from typing import Any, NamedTuple

from fastapi import Request

from railcode import replacements
from railcode.catalog import Catalog
from railcode.checking import Examination, Result, examine
from railcode.checking.explanations import get_symbol_advice
from railcode.configurator.accessory_list import list_accessories
from railcode.configurator.choices import KIND_LABELS, build_options, explain_conflict
from railcode.configurator.picks import (
    draft_code,
    drop_conflicts,
    extract_picks,
    format_value,
    list_values,
    parse_picks,
)
from railcode.configurator.solver import Picks, Solver
from railcode.diagnostics import Diagnostic, SettingsError
from railcode.documents.drawings.canvas import Drawing, align_in_row
from railcode.documents.drawings.rail import draw_rail_plan, draw_rail_section
from railcode.documents.drawings.views import draw_spec_views
from railcode.fields import FIELDS, MODEL_PARTS
from railcode.freetext.descriptions import Description
from railcode.freetext.measurements import Measurements
from railcode.freetext.questions import CodeWithQuantity, SeveralCodes, read_question
from railcode.geometry.block import build_block_shape
from railcode.geometry.rail import build_rail_shape
from railcode.makers.phrases import IGNORED
from railcode.messages import Text
from railcode.messages.quantities import Length
from railcode.replacements.comparison import build_comparison, is_comparable
from railcode.rules import get_rulebook
from railcode.spec import Spec
from railcode.spec.key_figures import key_figures
from railcode.web.bodies import RequestBody
from railcode.web.pages import render_template, split_by_severity
from railcode.web.routing import create_desk_router, resolve_options

desk = create_desk_router()

_PHONE_WIDTH_MM = 84  # at which a drawing's figures can be read on a screen of 360 px
_HTML_PARTS = ("marks", "verdict", "current", "pickers", "details")
_MOST_MATCHES = 60


class CodeForm(RequestBody):
    """The text in the box or, if a picker was used, the selection with its newest choice first."""

    text: str = ""
    selection: dict[str, str] | None = None
    clears_conflicts: bool = False
    stroke: str = ""


@desk.post("/code")
def render_code_tab(body: CodeForm, request: Request) -> dict[str, Any]:
    """Work out what the box or the pickers ask for, and return the tab's new state and HTML."""
    options = resolve_options(request, body)
    solver = Solver(get_rulebook(options["catalog"]), options["allow_joints"])
    if body.selection is not None:
        wanted = parse_picks(body.selection, options["catalog"])
        kept = drop_conflicts(wanted, solver) if body.clears_conflicts else wanted
        cleared = [name for name in wanted if name not in kept and wanted[name] is not None]
        return _render_selection(kept, solver, body, request, cleared=cleared)
    if not body.text.strip():
        return _render_code(body.text, None, {}, solver, body, request)
    question = read_question(body.text, **options)
    if isinstance(question, CodeWithQuantity):
        question = question.checked
        body = body.model_copy(update={"text": question.input})
    if isinstance(question, Description):
        read_as = [(name, _describe_pick(name, value)) for name, value in question.picks.items()]
        extra_values = {"described": read_as, "unused": question.unused, "marks": []}
        return _render_selection(question.picks, solver, body, request, **extra_values)
    if isinstance(question, Examination) and not question.foreign:
        return _render_code(body.text, question, _extract_picks(question), solver, body, request)
    name, values = _answer_other_question(question, body.text, **options)
    parts = {
        p: render_template(f"code/{name}_{p}.html", request, **values)
        for p in ("verdict", "details")
    }
    return {
        "text": body.text,
        "code": None,
        "replaced": body.text if values.get("has_sheet") else None,
        "is_invalid": values["found"] is None,
        "has_pickers": False,
        "selection": {},
        "html": dict.fromkeys((*_HTML_PARTS, "accessories"), "") | parts,
    }


def _render_selection(
    selection: Picks, solver: Solver, body: CodeForm, request: Request, **extra_values: Any
) -> dict[str, Any]:
    """Build a code from the picked values, and render the tab for it, complete or not."""
    text, missing = draft_code(selection, solver)
    catalog, joints = solver.rulebook.catalog, solver.allow_joints
    examined = None if missing else examine(text, catalog, allow_joints=joints)
    return _render_code(text, examined, selection, solver, body, request, **extra_values)


def _render_code(
    text: str,
    examined: Examination | None,
    selection: Picks,
    solver: Solver,
    body: CodeForm,
    request: Request,
    **extra_values: Any,
) -> dict[str, Any]:
    """Render the tab for an SBC code. `examined` is None if the code is empty or incomplete."""
    catalog = solver.rulebook.catalog
    result = Result.of(examined) if examined else None
    # An invalid choice stays in the code, but must not grey out every other picker.
    choices = build_options(drop_conflicts(selection, solver), solver)
    spec = result.spec if result else None
    others = None
    if spec and spec.block:
        others = replacements.alternatives(spec.code, catalog, allow_joints=solver.allow_joints)
    values = {
        "text": text,
        "result": result,
        "spec": spec,
        "choices": choices,
        "picked": _format_picks({**_extract_picks(examined), **selection}),
        "conflict": None if result else explain_conflict(selection, solver),
        "cleared": [],
        "described": [],
        "labels": {name: field.label for name, field in FIELDS.items()},
        "symbols": catalog.symbols,
        "preload_advice": {
            s: get_symbol_advice("preload", s, catalog) for s in catalog.symbols_of("preload")
        },
        "marks": split_by_severity(text, result.diagnostics) if result else [],
        "drawings": draw_spec_views(spec) if spec else [],
        "phone_drawings": _draw_for_phone(spec) if spec else [],
        "figures": key_figures(spec) if spec else [],
        "others": others and others.alternatives,
        **extra_values,
    }
    html = {part: render_template(f"code/{part}.html", request, **values) for part in _HTML_PARTS}
    html["accessories"] = _render_accessories(examined, body.stroke, request)
    return {
        "text": text,
        "code": spec.code if spec else None,
        "replaced": None,
        "is_invalid": bool(result and not result.valid),
        "has_pickers": True,
        "selection": _format_picks(selection),
        "html": html,
    }


def _render_accessories(examined: Examination | None, stroke: str, request: Request) -> str:
    """Render a guide's accessories. A wrong stroke is shown as an error, and is left out."""
    if examined is None or examined.spec is None or examined.spec.accessory:
        return ""
    try:
        found, problem = list_accessories(examined, stroke.strip() or None), None
    except SettingsError as error:
        found, problem = list_accessories(examined, None), error.problems[0].cause
    return render_template(
        "code/accessories.html", request, accessories=found, stroke_error=problem
    )


def _draw_for_phone(spec: Spec) -> list[Drawing]:
    """Draw the rail narrow enough for a phone. A code with no rail needs no such drawings."""
    if spec.rail is None:
        return []
    rail, block = build_rail_shape(spec.rail), build_block_shape(spec) if spec.block else None
    plan = draw_rail_plan(rail, block, spec.blocks_per_rail or 0, _PHONE_WIDTH_MM)
    return [plan] if block else [*align_in_row(draw_rail_section(rail, _PHONE_WIDTH_MM)), plan]


def _extract_picks(examined: Examination | None) -> dict[str, Any]:
    """Return the picker values that a typed code sets, leaving out unknown parts of a model."""
    if examined is None or (code := examined.code) is None:
        return {}
    selection = extract_picks(code, is_whole=not examined.reading.faults and code.kind != "model")
    catalog = examined.rulebook.catalog
    return {
        k: v for k, v in selection.items() if k not in MODEL_PARTS or v in list_values(k, catalog)
    }


def _format_picks(selection: Picks) -> dict[str, str]:
    """Turn picked values into the strings that the page's pickers use."""
    return {name: format_value(name, value) for name, value in selection.items()}


def _describe_pick(name: str, value: Any) -> Text:
    """Word one picked value for the "Read as" line."""
    if name == "kind":
        return KIND_LABELS[value]
    return Length(value) if name == "length_mm" else format_value(name, value)


class _Answer(NamedTuple):
    """The answer to a text that sets no pickers. `values["found"]` is None if it has an error."""

    template_prefix: str
    values: dict[str, Any]


def _answer_other_question(
    question: Examination | SeveralCodes | Measurements,
    text: str,
    catalog: Catalog,
    *,
    allow_joints: bool,
) -> _Answer:
    """Answer a text that is another maker's number, several codes to compare, or measurements."""
    if isinstance(question, SeveralCodes):
        return _Answer("comparison", _compare_codes(question))
    if isinstance(question, Measurements):
        return _Answer("measured", _identify_block(question, catalog))
    found = None
    if is_comparable(question):
        found = replacements.alternatives(text, catalog, allow_joints=allow_joints)
    has_sheet = bool(found and (found.alternatives or found.nearest))
    guide = question.foreign
    assert guide
    values = {
        "found": found,
        "result": Result.of(question),
        "has_sheet": has_sheet,
        "not_understood": [*guide.unread, *guide.list_texts(IGNORED)],
    }
    return _Answer("foreign", values)


def _compare_codes(several: SeveralCodes) -> dict[str, Any]:
    """Return the template values for a comparison, or for the errors that prevent it."""
    texts = [each.reading.text for each in several.codes]

    def suggest_whole_list(diagnostic: Diagnostic, index: int) -> Diagnostic:
        lists = ([*texts[:index], code, *texts[index + 1 :]] for code in diagnostic.suggestions)
        return diagnostic.model_copy(update={"suggestions": tuple(map(", ".join, lists))})

    errors = [
        (texts[index], [suggest_whole_list(d, index) for d in each.diagnostics])
        for index, each in enumerate(several.codes)
        if not is_comparable(each)
    ]
    found = None if errors else build_comparison(several.codes)
    return {"found": found, "errors": errors, "unused": several.unused}


def _identify_block(spoken: Measurements, catalog: Catalog) -> dict[str, Any]:
    """Return the template values for measurements that were typed as text.

    Such a text can often be read in several ways. The first reading that matches a block is used,
    or else the most likely one.
    """
    values: dict[str, Any] = {
        "unused": spoken.unused,
        "our_maker": catalog.facts.maker,
        "most_matches": _MOST_MATCHES,
    }
    try:
        tried = [(each, replacements.identify(catalog=catalog, **each)) for each in spoken.readings]
    except SettingsError as error:
        return values | {"found": None, "reading": spoken.readings[0], "errors": error.problems}
    reading, found = next((each for each in tried if each[1].matches), tried[0])
    return values | {"found": found, "reading": reading, "errors": ()}
