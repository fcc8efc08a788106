"""The page's first tab: the one box and the pickers."""

from typing import Any

from fastapi import Request

from railcode import replacements
from railcode.checking import Examination, Result, examine
from railcode.checking.symbols import advice_on
from railcode.configurator.accessory_list import accessories_of
from railcode.configurator.choices import KINDS_IN_WORDS, conflict_in, options_for
from railcode.configurator.completion import consistent, draft, picks_of
from railcode.configurator.picks import parsed, values_of, written
from railcode.configurator.solver import Picks, Solver
from railcode.diagnostics import SettingsError
from railcode.documents.drawings.canvas import Drawing, in_a_row
from railcode.documents.drawings.rail import rail_plan
from railcode.documents.drawings.rail_section import rail_section
from railcode.documents.drawings.views import views
from railcode.fields import FIELDS, MODEL_PARTS
from railcode.freetext.described_guides import Described
from railcode.freetext.questions import question_in
from railcode.geometry.block import block_shape
from railcode.geometry.rail import rail_shape
from railcode.messages import Text
from railcode.messages.quantities import Length
from railcode.rules import rulebook_of
from railcode.spec import Spec
from railcode.spec.key_figures import key_figures
from railcode.web import box_answers
from railcode.web.bodies import Body
from railcode.web.marks import marks
from railcode.web.pages import rendered
from railcode.web.routing import chosen, desk_router

desk = desk_router()

_PHONE_WIDTH_MM = 84  # at which a drawing's figures can be read on a screen of 360 px
_PARTS = ("marks", "verdict", "current", "pickers", "details")


class CodeView(Body):
    """What was typed or, if a picker was used, the selection with its newest choice first."""

    text: str = ""
    selection: dict[str, str] | None = None
    clears_conflicts: bool = False
    stroke: str = ""


@desk.post("/code")
def code(body: CodeView, request: Request) -> dict[str, Any]:
    options = chosen(request, body)
    solver = Solver(rulebook_of(options["catalog"]), options["allow_joints"])
    if body.selection is not None:
        wanted = parsed(body.selection, options["catalog"])
        kept = consistent(wanted, solver) if body.clears_conflicts else wanted
        cleared = [name for name in wanted if name not in kept and wanted[name] is not None]
        return _of_a_selection(kept, solver, body, request, cleared=cleared)
    if not body.text.strip():
        return _of_a_code(body.text, None, {}, solver, body, request)
    question = question_in(body.text, **options)
    if isinstance(question, Described):
        read_as = [(name, _shown(name, value)) for name, value in question.picks.items()]
        told = {"described": read_as, "unused": question.unused, "marks": []}
        return _of_a_selection(question.picks, solver, body, request, **told)
    if isinstance(question, Examination) and not question.foreign:
        return _of_a_code(body.text, question, _typed(question), solver, body, request)
    name, values = box_answers.answer(question, body.text, **options)
    parts = {
        p: rendered(f"code/{name}_{p}.html", request, **values) for p in ("verdict", "details")
    }
    return {
        "text": body.text,
        "code": None,
        "replaced": body.text if values.get("has_sheet") else None,
        "is_invalid": values["found"] is None,
        "has_pickers": False,
        "selection": {},
        "html": dict.fromkeys((*_PARTS, "accessories"), "") | parts,
    }


def _of_a_selection(
    selection: Picks, solver: Solver, body: CodeView, request: Request, **told: Any
) -> dict[str, Any]:
    text, missing = draft(selection, solver)
    catalog, joints = solver.rulebook.catalog, solver.allow_joints
    examined = None if missing else examine(text, catalog, allow_joints=joints)
    return _of_a_code(text, examined, selection, solver, body, request, **told)


def _of_a_code(
    text: str,
    examined: Examination | None,
    selection: Picks,
    solver: Solver,
    body: CodeView,
    request: Request,
    **told: Any,
) -> dict[str, Any]:
    catalog = solver.rulebook.catalog
    result = Result.of(examined) if examined else None
    # A choice that is at fault stays in the code, but must not grey out every other picker.
    choices = options_for(consistent(selection, solver), solver)
    spec = result.spec if result else None
    others = None
    if spec and spec.block:
        others = replacements.alternatives(spec.code, catalog, allow_joints=solver.allow_joints)
    values = {
        "text": text,
        "result": result,
        "spec": spec,
        "choices": choices,
        "picked": _written({**_typed(examined), **selection}),
        "conflict": None if result else conflict_in(selection, solver),
        "cleared": [],
        "described": [],
        "labels": {name: field.label for name, field in FIELDS.items()},
        "symbols": catalog.symbols,
        "preload_advice": {
            s: advice_on("preload", s, catalog) for s in catalog.symbols_of("preload")
        },
        "marks": marks(text, result.diagnostics) if result else [],
        "drawings": views(spec) if spec else [],
        "phone_drawings": _phone_drawings(spec) if spec else [],
        "figures": key_figures(spec) if spec else [],
        "others": others and others.alternatives,
        **told,
    }
    html = {part: rendered(f"code/{part}.html", request, **values) for part in _PARTS}
    html["accessories"] = _accessories(examined, body.stroke, request)
    return {
        "text": text,
        "code": spec.code if spec else None,
        "replaced": None,
        "is_invalid": bool(result and not result.valid),
        "has_pickers": True,
        "selection": _written(selection),
        "html": html,
    }


def _accessories(examined: Examination | None, stroke: str, request: Request) -> str:
    if examined is None or examined.spec is None or examined.spec.accessory:
        return ""
    try:
        found, fault = accessories_of(examined, stroke.strip() or None), None
    except SettingsError as error:
        found, fault = accessories_of(examined, None), error.problems[0].cause
    return rendered("code/accessories.html", request, accessories=found, stroke_fault=fault)


def _phone_drawings(spec: Spec) -> list[Drawing]:
    if spec.rail is None:
        return []
    rail, block = rail_shape(spec.rail), block_shape(spec) if spec.block else None
    plan = rail_plan(rail, block, spec.blocks_per_rail or 0, _PHONE_WIDTH_MM)
    return [plan] if block else [*in_a_row(rail_section(rail, _PHONE_WIDTH_MM)), plan]


def _typed(examined: Examination | None) -> dict[str, Any]:
    if examined is None or (code := examined.review.code) is None:
        return {}
    selection = picks_of(code, is_whole=not examined.review.reading.faults and code.kind != "model")
    catalog = examined.review.rulebook.catalog
    return {
        k: v for k, v in selection.items() if k not in MODEL_PARTS or v in values_of(k, catalog)
    }


def _written(selection: Picks) -> dict[str, str]:
    return {name: written(name, value) for name, value in selection.items()}


def _shown(name: str, value: Any) -> Text:
    if name == "kind":
        return KINDS_IN_WORDS[value]
    return Length(value) if name == "length_mm" else written(name, value)
