"""A selection as people write it, FIELD=VALUE, and as the solver holds it."""

import re
from collections.abc import Mapping
from typing import Any

from railcode.catalog import Catalog
from railcode.configurator.solver import Picks, symbol_values
from railcode.diagnostics import InputError, wrong_key
from railcode.fields import (
    ENDS,
    FIELDS,
    FIELDS_OF_KIND,
    NONE,
    ROMAN_NUMERALS,
)
from railcode.messages import all_of, any_of, msg, with_suggestion
from railcode.messages.formatting import quoted
from railcode.syntax.spelling import plain

KINDS = ("block", "assembly", "rail")
# End distances can be picked too, but have no list of values.
LISTED_FIELDS = ("kind", *(name for name in FIELDS_OF_KIND["assembly"] if name != ENDS))

_ALIASES = {"length": "length_mm", "type": "block_type", "blocks": "count", "end_distances": ENDS}
_WHOLE_NUMBER = re.compile(r"0*([1-9][0-9]{0,8})")
_TWO_NUMBERS = re.compile(r"([0-9]{1,6}(?:\.[0-9]{1,2})?)/([0-9]{1,6}(?:\.[0-9]{1,2})?)")


def values_of(field: str, catalog: Catalog) -> list[Any]:
    """Every value of a field that has a closed list."""
    if field == "kind":
        return list(KINDS)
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
    return symbol_values(field, catalog)


def written(field: str, value: Any) -> str:
    if value is None:
        return NONE
    if field == ENDS:
        return FIELDS[ENDS].written(value)
    if field == "rails":
        return ROMAN_NUMERALS[value - 1]
    return f"{value:02d}" if field == "size" else str(value)


def parsed(given: Mapping[str, object], catalog: Catalog) -> Picks:
    """Raises InputError for a field or a value that does not exist."""
    picks: dict[str, Any] = {}
    for key, raw in given.items():
        name = key.strip().lower().replace("-", "_")
        field = _ALIASES.get(name, name)
        if field not in (*LISTED_FIELDS, ENDS):
            fault = msg("no field {name}", name=quoted(key))
            known = msg("the fields are {fields}", fields=all_of(LISTED_FIELDS))
            raise InputError(with_suggestion(fault, field, LISTED_FIELDS, known))
        if field in picks:
            raise InputError(msg("{field} is given twice", field=field))
        if raw is not None:
            picks[field] = _value(field, plain(str(raw)).strip(), catalog)
    return picks


def _value(field: str, text: str, catalog: Catalog) -> Any:
    whole, given = _WHOLE_NUMBER.fullmatch(text), quoted(text)
    if field in ("count", "length_mm"):
        if whole:
            return int(whole[1])
        raise wrong_key(field, msg("should be a whole number above 0, not {given}", given=given))
    if field == ENDS:
        if pair := _TWO_NUMBERS.fullmatch(text.replace(",", ".").replace(" ", "")):
            return float(pair[1]), float(pair[2])
        raise wrong_key(
            field, msg("should be two distances such as 10/30, not {given}", given=given)
        )
    values = values_of(field, catalog)
    for value in values:
        if (text or NONE.upper()) == written(field, value).upper() or (
            whole and int(whole[1]) == value
        ):
            return value
    choices = any_of(written(field, value) for value in values)
    raise wrong_key(field, msg("should be {choices}, not {given}", choices=choices, given=given))
