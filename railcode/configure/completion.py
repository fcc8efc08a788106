"""From a selection to its code, whole or in draft, and back. Defaults fill only gaps."""

from typing import Any

from railcode.configure.selection import ENDS, FIELDS
from railcode.configure.solver import Selection, Solver, fields_of
from railcode.rules.evaluate import settled
from railcode.syntax import OrderCode
from railcode.syntax.code import OPTIONAL_FIELDS

_GAP = "?"


def outcome(selection: Selection, solver: Solver) -> tuple[OrderCode | None, list[str]]:
    """For a selection with no conflict: its code, or else the fields still to choose."""
    filled, missing = _with_defaults(selection, solver)
    if missing:
        return None, missing
    if code := solver.completion(filled):
        return settled(code, solver.rulebook), []
    kept = consistent(filled, solver)  # a house rule forbids some default
    return None, [name for name in filled if name not in kept]


def draft(selection: Selection, solver: Solver) -> tuple[str, list[str]]:
    """The code as far as it is chosen, valid or not, with a ? for each field that is missing."""
    filled, missing = _with_defaults(selection, solver)
    fields = {**filled, **dict.fromkeys(missing, _GAP)}
    code = OrderCode(**{name: fields[name] for name in fields.keys() & fields_of(fields["kind"])})
    size = _GAP if "size" in missing else f"{code.size:02d}"
    text = "-".join([f"{code.series}{size}{code.block_type or ''}", *code.tail()])
    return text if selection else "", missing


def _with_defaults(selection: Selection, solver: Solver) -> tuple[dict[str, Any], list[str]]:
    of_a_rail = fields_of("assembly") - fields_of("block")
    is_assembly = any(selection.get(name) is not None for name in of_a_rail) or (
        # House rules may sell no block alone.
        solver.completion(selection) and not solver.completion({**selection, "kind": "block"})
    )
    kind = selection.get("kind", "assembly" if is_assembly else "block")
    defaults: dict[str, Any] = {**dict.fromkeys(OPTIONAL_FIELDS), "count": 1, "rails": 1}
    if kind == "rail":
        defaults["accuracy"] = solver.rulebook.plain_grade
    of_the_series = (
        b for b in solver.rulebook.catalog.blocks if b.series == selection.get("series")
    )
    if {block.block_type for block in of_the_series} == {None}:
        defaults["block_type"] = None
    unset = [name for name in FIELDS[1:] if name in fields_of(kind) and name not in selection]
    filled = {
        **selection,
        "kind": kind,
        **{name: defaults[name] for name in unset if name in defaults},
    }
    return filled, [name for name in unset if name not in defaults]


def consistent(selection: Selection, solver: Solver) -> Selection:
    """As much of a selection as can stand together. Earlier entries win."""
    if solver.completion(selection):
        return selection
    kept: dict[str, Any] = {}
    for name, value in selection.items():
        if solver.completion({**kept, name: value}):
            kept[name] = value
    return kept


def selection_of(code: OrderCode, *, is_whole: bool) -> Selection:
    """What a typed code has chosen. Only a whole code has chosen to go without an option."""
    if code.kind == "accessory":
        return {}
    selection = {name: getattr(code, name) for name in (*FIELDS, ENDS)}
    if code.kind == "model" or (code.kind == "block" and not is_whole):
        del selection["kind"]
    absent = (*OPTIONAL_FIELDS, "block_type") if is_whole else ()
    has = fields_of(selection.get("kind", "assembly"))
    return {k: v for k, v in selection.items() if k in has and (v is not None or k in absent)}
