"""From a selection to its code, whole or in draft, and back. Defaults fill only gaps."""

from typing import Any

from railcode.configurator.picks import LISTED_FIELDS
from railcode.configurator.solver import Picks, Solver, fields_of
from railcode.diagnostics import CatalogError
from railcode.fields import (
    ENDS,
    OPTION_FIELDS,
    OrderCode,
)
from railcode.messages import joined, msg
from railcode.rules.evaluate import settled

_GAP = "?"


def outcome(picks: Picks, solver: Solver) -> tuple[OrderCode | None, list[str]]:
    """For a selection with no conflict: its code, or else the fields still to choose."""
    filled, missing = _with_defaults(picks, solver)
    if missing:
        return None, missing
    if code := solver.completion(filled):
        if not solver.rulebook.reads_back(code):
            fault = msg("{code} does not read back as it is written", code=code.canonical)
            raise CatalogError(joined([fault, msg("run `railcode catalog lint`")], "; "))
        return settled(code, solver.rulebook), []
    kept = consistent(filled, solver)  # a house rule forbids some default
    return None, [name for name in filled if name not in kept]


def draft(picks: Picks, solver: Solver) -> tuple[str, list[str]]:
    """The code as far as it is chosen, valid or not, with a ? for each field that is missing."""
    filled, missing = _with_defaults(picks, solver)
    fields = {**filled, **dict.fromkeys(missing, _GAP)}
    code = OrderCode(**{name: fields[name] for name in fields.keys() & fields_of(fields["kind"])})
    size = _GAP if "size" in missing else f"{code.size:02d}"
    text = "-".join([f"{code.series}{size}{code.block_type or ''}", *code.tail()])
    return text if picks else "", missing


def _with_defaults(picks: Picks, solver: Solver) -> tuple[dict[str, Any], list[str]]:
    of_a_rail = fields_of("assembly") - fields_of("block")
    is_assembly = any(picks.get(name) is not None for name in of_a_rail) or (
        # House rules may sell no block alone.
        solver.completion(picks) and not solver.completion({**picks, "kind": "block"})
    )
    kind = picks.get("kind", "assembly" if is_assembly else "block")
    defaults: dict[str, Any] = {**dict.fromkeys(OPTION_FIELDS), "count": 1, "rails": 1}
    if kind == "rail":
        defaults["accuracy"] = solver.rulebook.plain_grade
    of_the_series = (b for b in solver.rulebook.catalog.blocks if b.series == picks.get("series"))
    if {block.block_type for block in of_the_series} == {None}:
        defaults["block_type"] = None
    unset = [name for name in LISTED_FIELDS[1:] if name in fields_of(kind) and name not in picks]
    filled = {
        **picks,
        "kind": kind,
        **{name: defaults[name] for name in unset if name in defaults},
    }
    return filled, [name for name in unset if name not in defaults]


def consistent(picks: Picks, solver: Solver) -> Picks:
    """As much of a selection as can stand together. Earlier entries win."""
    if solver.completion(picks):
        return picks
    kept: dict[str, Any] = {}
    for name, value in picks.items():
        if solver.completion({**kept, name: value}):
            kept[name] = value
    return kept


def picks_of(code: OrderCode, *, is_whole: bool) -> Picks:
    """What a typed code has chosen. Only a whole code has chosen to go without an option."""
    if code.kind == "accessory":
        return {}
    picks = {name: getattr(code, name) for name in (*LISTED_FIELDS, ENDS)}
    if code.kind == "model" or (code.kind == "block" and not is_whole):
        del picks["kind"]
    absent = (*OPTION_FIELDS, "block_type") if is_whole else ()
    has = fields_of(picks.get("kind", "assembly"))
    return {k: v for k, v in picks.items() if k in has and (v is not None or k in absent)}
