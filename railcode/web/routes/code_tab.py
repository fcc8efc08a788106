"""The route for the page's "Decode" tab, which has one text box and a picker for each field.

The box may hold an SBC code, a guide described in words, another maker's number, several codes to
compare, or measurements. The first two also set the pickers; `web/code_answers.py` has the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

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
from railcode.diagnostics import RAIL_TOO_LONG, Diagnostic, SettingsError
from railcode.documents.drawings.canvas import Drawing, align_in_row
from railcode.documents.drawings.rail import draw_rail_plan, draw_rail_section
from railcode.documents.drawings.views import draw_spec_views
from railcode.enquiries.offers import describe_delivery
from railcode.enquiries.proposals import as_pieces, count_rails
from railcode.fields import END_DISTANCES, FIELDS, MODEL_PARTS, OPTION_FIELDS
from railcode.freetext.descriptions import Description
from railcode.freetext.questions import CodeWithQuantity, read_question
from railcode.freetext.remarks import describe_assumptions
from railcode.geometry.block import build_block_shape
from railcode.geometry.rail import build_rail_shape
from railcode.messages import Text, msg, plural
from railcode.messages.quantities import Length
from railcode.rules import get_rulebook
from railcode.spec import Spec
from railcode.spec.key_figures import key_figures
from railcode.web.bodies import RequestBody
from railcode.web.code_answers import Answer, answer_question
from railcode.web.pages import render_template, split_by_severity
from railcode.web.routing import create_desk_router, resolve_options

desk = create_desk_router()

_PHONE_WIDTH_MM = 84  # at which a drawing's figures can be read on a screen of 360 px
_HTML_PARTS = ("marks", "verdict", "current", "pickers", "details")
_RARE_FIELDS = (*OPTION_FIELDS, END_DISTANCES, "rails")  # their pickers are folded away
_UNCLEAR_QUANTITY = msg("the quantity is unclear, so ask for it")


class CodeForm(RequestBody):
    """The text in the box or, if a picker was used, the selection with its newest choice first.

    With a selection come the `quantity` and the words (`asked`) that were typed before it.
    """

    text: str = ""
    selection: dict[str, str] | None = None
    clears_conflicts: bool = False
    stroke: str = ""
    quantity: int | None = None
    asked: str | None = None


@dataclass
class _Order:
    """An SBC code as far as it is known, and what was said beside it."""

    text: str  # the code as typed, or its draft
    examined: Examination | None  # None if the code is empty or incomplete
    selection: Picks
    quantity: int | None = None  # of rails, if the code has a rail
    quantity_doubt: Text | None = None
    asked: str | None = None  # the whole text, if it was more than a code
    around: tuple[str, str] = ("", "")  # what the box holds before and after the code
    description: Description | None = None
    cleared: Sequence[str] = ()  # the fields that a newer choice conflicted with


@desk.post("/code")
def render_code_tab(body: CodeForm, request: Request) -> dict[str, Any]:
    """Work out what the box or the pickers ask for, and return the tab's new state and HTML."""
    options = resolve_options(request, body)
    solver = Solver(get_rulebook(options["catalog"]), options["allow_joints"])
    if body.selection is not None:
        order = _read_pickers(body.selection, body, solver)
    elif not body.text.strip():
        order = _Order(body.text, None, {})
    else:
        question = read_question(body.text, **options)
        if isinstance(question, CodeWithQuantity):
            order = _read_counted_code(question, body.text)
        elif isinstance(question, Description):
            order = _read_description(question, body.text, solver)
        elif isinstance(question, Examination) and not question.foreign:
            order = _Order(body.text, question, _extract_picks(question))
        else:
            answer = answer_question(question, body.text, **options)
            return _render_answer(answer, body.text, request)
    return _render_order(order, solver, body.stroke, request)


def _read_pickers(selection: dict[str, str], body: CodeForm, solver: Solver) -> _Order:
    """Build an order from the picked values, complete or not."""
    wanted = parse_picks(selection, solver.rulebook.catalog)
    kept = drop_conflicts(wanted, solver) if body.clears_conflicts else wanted
    order = _draft_order(kept, solver)
    order.cleared = [name for name in wanted if name not in kept and wanted[name] is not None]
    order.quantity, order.asked = as_pieces(body.quantity), body.asked
    return order


def _draft_order(selection: Picks, solver: Solver) -> _Order:
    text, missing = draft_code(selection, solver)
    catalog, joints = solver.rulebook.catalog, solver.allow_joints
    return _Order(text, None if missing else examine(text, catalog, allow_joints=joints), selection)


def _read_counted_code(question: CodeWithQuantity, typed: str) -> _Order:
    """Build an order from a code that was typed with its quantity."""
    checked, quantity = question.checked, as_pieces(question.quantity)
    before, _, after = typed.partition(checked.input)
    order = _Order(checked.input, checked, _extract_picks(checked), quantity, asked=typed)
    order.around = before, after
    rails = (checked.code.rails or 1) if checked.code else 1
    if quantity is None:
        order.quantity_doubt = _UNCLEAR_QUANTITY
    elif rails > 1:
        counted, doubt = count_rails(quantity, rails, checked.rulebook.catalog)
        order.quantity, order.quantity_doubt = as_pieces(counted), doubt.message if doubt else None
    return order


def _read_description(description: Description, typed: str, solver: Solver) -> _Order:
    """Build an order from a guide in words, and its proposal for what they leave open."""
    assumed = description.proposal.assumed if description.proposal else {}
    order = _draft_order(description.picks | assumed, solver)
    order.description, order.asked = description, typed
    order.quantity = as_pieces(description.quantity)
    if description.quantity and not order.quantity:
        order.quantity_doubt = _UNCLEAR_QUANTITY
    return order


def _render_order(order: _Order, solver: Solver, stroke: str, request: Request) -> dict[str, Any]:
    """Render the tab for an SBC code, complete or not."""
    catalog, examined, selection = solver.rulebook.catalog, order.examined, order.selection
    result = Result.of(examined) if examined else None
    spec = result.spec if result else None
    others = None
    if spec and spec.block:
        others = replacements.alternatives(spec.code, catalog, allow_joints=solver.allow_joints)
    before, after = order.around
    diagnostics = result.diagnostics if result else ()
    marks = split_by_severity(order.text, diagnostics) if result and not order.description else []
    values = {
        "order": order,
        "text": order.text,
        "result": result,
        "spec": spec,
        # A suggestion keeps the quantity that was typed beside the code.
        "diagnostics": [_embed_suggestions(d, before, after) for d in diagnostics],
        "delivery": _describe_totals(spec, order.quantity) if spec and order.quantity else None,
        "jointed": _find_jointed_rail(examined) if examined else None,
        # An invalid choice stays in the code, but must not grey out every other picker.
        "choices": build_options(drop_conflicts(selection, solver), solver),
        "picked": _format_picks({**_extract_picks(examined), **selection}),
        "conflict": None if result else explain_conflict(selection, solver),
        "marks": [(before, None), *marks] if marks else [],
        "drawings": draw_spec_views(spec) if spec else [],
        "phone_drawings": _draw_for_phone(spec) if spec else [],
        "figures": key_figures(spec) if spec else [],
        "others": others and others.alternatives,
        **_describe_fields(catalog),
        **_describe_words(order.description),
    }
    html = {part: render_template(f"code/{part}.html", request, **values) for part in _HTML_PARTS}
    html["accessories"] = _render_accessories(order, stroke, request)
    return {
        "text": order.text,
        "code": spec.code if spec else None,
        "replaced": None,
        "is_invalid": bool(result and not result.valid),
        "has_pickers": True,
        "selection": _format_picks(selection),
        "quantity": order.quantity,
        "asked": order.asked,
        "html": html,
    }


def _describe_fields(catalog: Catalog) -> dict[str, Any]:
    """Return the template values that explain the pickers."""
    preloads = catalog.symbols_of("preload")
    return {
        "our_maker": catalog.facts.maker,
        "labels": {name: field.label for name, field in FIELDS.items()},
        "rare_fields": {name: FIELDS[name].part for name in _RARE_FIELDS},
        "symbols": catalog.symbols,
        "preload_advice": {s: get_symbol_advice("preload", s, catalog) for s in preloads},
    }


def _describe_words(description: Description | None) -> dict[str, Any]:
    """Return the template values that say what was read from plain words, and what was assumed."""
    picks = description.picks if description else {}
    proposal = description.proposal if description else None
    return {
        "described": [(name, _describe_pick(name, value)) for name, value in picks.items()],
        "assumptions": describe_assumptions(proposal) if proposal and proposal.assumed else None,
    }


def _describe_totals(spec: Spec, quantity: int) -> Text:
    """Say what a quantity delivers, such as "2 rails, 4 blocks in all"."""
    if not (spec.rail and spec.blocks_per_rail and quantity > 1):
        return describe_delivery(spec, quantity)
    return msg(
        "{rails}, {blocks} in all",
        rails=plural("{count} rail", "{count} rails", quantity),
        blocks=plural("{count} block", "{count} blocks", quantity * spec.blocks_per_rail),
    )


def _find_jointed_rail(examined: Examination) -> Spec | None:
    """Return the spec with joints allowed, if the code's only fault is that it needs them."""
    if all(finding.rule != RAIL_TOO_LONG for finding in examined.findings):
        return None
    return examine(examined.input, examined.rulebook.catalog, allow_joints=True).spec


def _embed_suggestions(diagnostic: Diagnostic, before: str, after: str) -> Diagnostic:
    """Put each suggested code back among the rest of the text that was typed."""
    whole = tuple(before + code + after for code in diagnostic.suggestions)
    return diagnostic.model_copy(update={"suggestions": whole})


def _render_answer(answer: Answer, text: str, request: Request) -> dict[str, Any]:
    """Render the tab for a text that sets no pickers."""
    name, values = answer
    parts = {
        part: render_template(f"code/{name}_{part}.html", request, **values)
        for part in ("verdict", "details")
    }
    return {
        "text": text,
        "code": None,
        "replaced": text if values.get("has_sheet") else None,
        "is_invalid": values["found"] is None,
        "has_pickers": False,
        "selection": {},
        "quantity": None,
        "asked": None,
        "html": dict.fromkeys((*_HTML_PARTS, "accessories"), "") | parts,
    }


def _render_accessories(order: _Order, stroke: str, request: Request) -> str:
    """Render a guide's accessories. A wrong stroke is shown as an error, and is left out."""
    examined = order.examined
    if examined is None or examined.spec is None or examined.spec.accessory:
        return ""
    try:
        found, problem = list_accessories(examined, stroke.strip() or None), None
    except SettingsError as error:
        found, problem = list_accessories(examined, None), error.problems[0].cause
    values = {"accessories": found, "stroke_error": problem, "quantity": order.quantity}
    return render_template("code/accessories.html", request, spec=examined.spec, **values)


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
