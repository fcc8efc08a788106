"""Convert a selection to and from the FIELD=VALUE pairs that people write, and order codes."""

import re
from collections.abc import Mapping
from typing import Any

from railcode.catalog import Catalog
from railcode.configurator.solver import Picks, Solver, list_fields, list_symbol_values
from railcode.diagnostics import CatalogError, InputError, wrong_key
from railcode.fields import (
    END_DISTANCES,
    FIELDS,
    FIELDS_OF_KIND,
    NONE,
    OPTION_FIELDS,
    ROMAN_NUMERALS,
    OrderCode,
)
from railcode.messages import all_of, any_of, joined, msg, with_suggestion
from railcode.messages.formatting import quote_input
from railcode.rules.evaluate import normalize_code
from railcode.syntax.spelling import normalize_text

_KINDS = ("block", "assembly", "rail")
# End distances can be picked too, but have no list of values.
LISTED_FIELDS = ("kind", *(name for name in FIELDS_OF_KIND["assembly"] if name != END_DISTANCES))

_FIELD_ALIASES = {
    "length": "length_mm",
    "type": "block_type",
    "blocks": "count",
    "end_distances": END_DISTANCES,
}
_WHOLE_NUMBER = re.compile(r"0*([1-9][0-9]{0,8})")
_TWO_NUMBERS = re.compile(r"([0-9]{1,6}(?:\.[0-9]{1,2})?)/([0-9]{1,6}(?:\.[0-9]{1,2})?)")

_PLACEHOLDER = "?"


def list_values(field: str, catalog: Catalog) -> list[Any]:
    """Return every value of a field that has a fixed list of them, unlike a count or a length."""
    if field == "kind":
        return list(_KINDS)
    if field == "rails":
        return list(range(1, len(ROMAN_NUMERALS) + 1))
    if field == "size":
        return sorted({block.size for block in catalog.blocks})
    if field in ("series", "block_type"):
        used = {getattr(block, field) for block in catalog.blocks}
        named = [
            getattr(row, field)
            for row in (catalog.series if field == "series" else catalog.block_types)
        ]
        return [value for value in (*named, None) if value in used]
    return list_symbol_values(field, catalog)


def format_value(field: str, value: Any) -> str:
    """Return a field's value as people write it, such as `09`, `II` or `none`."""
    if value is None:
        return NONE
    if field == END_DISTANCES:
        return FIELDS[END_DISTANCES].written(value)
    if field == "rails":
        return ROMAN_NUMERALS[value - 1]
    return f"{value:02d}" if field == "size" else str(value)


def parse_picks(given: Mapping[str, object], catalog: Catalog) -> Picks:
    """Convert the field names and values that a user gave into a selection.

    Raises InputError for a field or a value that does not exist.
    """
    picks: dict[str, Any] = {}
    for key, raw in given.items():
        name = key.strip().lower().replace("-", "_")
        field = _FIELD_ALIASES.get(name, name)
        if field not in (*LISTED_FIELDS, END_DISTANCES):
            fault = msg("no field {name}", name=quote_input(key))
            known = msg("the fields are {fields}", fields=all_of(LISTED_FIELDS))
            raise InputError(with_suggestion(fault, field, LISTED_FIELDS, known))
        if field in picks:
            raise InputError(msg("{field} is given twice", field=field))
        if raw is not None:
            picks[field] = _parse_value(field, normalize_text(str(raw)).strip(), catalog)
    return picks


def _parse_value(field: str, text: str, catalog: Catalog) -> Any:
    """Return the value that the text gives to a field. Raises InputError if it is not allowed."""
    whole, given = _WHOLE_NUMBER.fullmatch(text), quote_input(text)
    if field in ("count", "length_mm"):
        if whole:
            return int(whole[1])
        raise wrong_key(field, msg("should be a whole number above 0, not {given}", given=given))
    if field == END_DISTANCES:
        if pair := _TWO_NUMBERS.fullmatch(text.replace(",", ".").replace(" ", "")):
            return float(pair[1]), float(pair[2])
        raise wrong_key(
            field, msg("should be two distances such as 10/30, not {given}", given=given)
        )
    values = list_values(field, catalog)
    for value in values:
        if (text or NONE.upper()) == format_value(field, value).upper() or (
            whole and int(whole[1]) == value
        ):
            return value
    choices = any_of(format_value(field, value) for value in values)
    raise wrong_key(field, msg("should be {choices}, not {given}", choices=choices, given=given))


def finish_code(picks: Picks, solver: Solver) -> tuple[OrderCode | None, list[str]]:
    """Return a selection's code and an empty list, or None and the fields still to be chosen.

    The selection must have no conflict. Defaults fill the open fields that have one.
    """
    filled, missing = _fill_defaults(picks, solver)
    if missing:
        return None, missing
    if code := solver.complete(filled):
        if not solver.rulebook.reads_back(code):
            fault = msg("{code} does not read back as it is written", code=code.canonical)
            raise CatalogError(joined([fault, msg("run `railcode catalog lint`")], "; "))
        return normalize_code(code, solver.rulebook), []
    kept = drop_conflicts(filled, solver)  # a house rule forbids some default
    return None, [name for name in filled if name not in kept]


def draft_code(picks: Picks, solver: Solver) -> tuple[str, list[str]]:
    """Return the code as far as it is chosen, valid or not, and the fields that are missing.

    The text has a `?` in place of each missing field.
    """
    filled, missing = _fill_defaults(picks, solver)
    fields = {**filled, **dict.fromkeys(missing, _PLACEHOLDER)}
    code = OrderCode(**{name: fields[name] for name in fields.keys() & list_fields(fields["kind"])})
    size = _PLACEHOLDER if "size" in missing else f"{code.size:02d}"
    text = "-".join([f"{code.series}{size}{code.block_type or ''}", *code.tail()])
    return text if picks else "", missing


def _fill_defaults(picks: Picks, solver: Solver) -> tuple[dict[str, Any], list[str]]:
    """Return the selection with defaults for its open fields, and the fields with no default."""
    rail_fields = list_fields("assembly") - list_fields("block")
    is_assembly = any(picks.get(name) is not None for name in rail_fields) or (
        # House rules may sell no block alone.
        solver.complete(picks) and not solver.complete({**picks, "kind": "block"})
    )
    kind = picks.get("kind", "assembly" if is_assembly else "block")
    defaults: dict[str, Any] = {**dict.fromkeys(OPTION_FIELDS), "count": 1, "rails": 1}
    if kind == "rail":
        defaults["accuracy"] = solver.rulebook.plain_grade
    series_blocks = (b for b in solver.rulebook.catalog.blocks if b.series == picks.get("series"))
    if {block.block_type for block in series_blocks} == {None}:
        defaults["block_type"] = None
    unset = [name for name in LISTED_FIELDS[1:] if name in list_fields(kind) and name not in picks]
    filled = {
        **picks,
        "kind": kind,
        **{name: defaults[name] for name in unset if name in defaults},
    }
    return filled, [name for name in unset if name not in defaults]


def drop_conflicts(picks: Picks, solver: Solver) -> Picks:
    """Return the selection without the choices that conflict with earlier ones."""
    if solver.complete(picks):
        return picks
    kept: dict[str, Any] = {}
    for name, value in picks.items():
        if solver.complete({**kept, name: value}):
            kept[name] = value
    return kept


def extract_picks(code: OrderCode, *, is_whole: bool) -> Picks:
    """Return the selection that a typed code stands for.

    If the code `is_whole`, an option that it lacks is chosen as "none". Otherwise it stays open.
    """
    if code.kind == "accessory":
        return {}
    picks = {name: getattr(code, name) for name in (*LISTED_FIELDS, END_DISTANCES)}
    if code.kind == "model" or (code.kind == "block" and not is_whole):
        del picks["kind"]
    absent = (*OPTION_FIELDS, "block_type") if is_whole else ()
    fields = list_fields(picks.get("kind", "assembly"))
    return {k: v for k, v in picks.items() if k in fields and (v is not None or k in absent)}
