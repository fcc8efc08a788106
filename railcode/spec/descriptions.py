"""Describe a code in words: the meaning of each segment, a summary line, and the printed form."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from railcode.catalog import Catalog, per_catalog, rows
from railcode.fields import FIELDS, SYMBOL_FIELDS, OrderCode
from railcode.messages import (
    Locale,
    Message,
    Text,
    capitalized,
    catalog_text,
    current_locale,
    joined,
    msg,
    plural,
)
from railcode.messages.formatting import format_number
from railcode.messages.quantities import Length
from railcode.rules import Rulebook
from railcode.spec.models import Segment
from railcode.spec.section_cache import cached_by_fields
from railcode.syntax import Reading, read_code

_ACCESSORY_TYPES = {"bellows": msg("bellows"), "tape": msg("dust tape"), "cap": msg("hole cap")}
_ACCESSORY_LABELS = {"series": msg("accessory"), "block_type": msg("type")}


def describe_typed_segments(reading: Reading, rulebook: Rulebook) -> tuple[Segment, ...]:
    """Describe each segment that could be read from a text, in the order in which it was typed."""
    code = reading.code
    if code is None:
        return ()
    return tuple(
        Segment(
            field=field,
            label=_get_label(field, code),
            text=reading.text[slice(*span)],
            meaning=_describe_field(field, code, rulebook),
            span=span,
        )
        for field, span in reading.spans().items()
        if getattr(code, field) is not None
    )


def describe_canonical_segments(code: OrderCode, rulebook: Rulebook) -> tuple[Segment, ...]:
    """Describe each segment of a code's canonical form."""
    if code.kind == "accessory":
        return describe_typed_segments(read_code(code.canonical, rulebook.vocabulary), rulebook)
    build_segment, locale = _get_segment_builder(rulebook.catalog), current_locale()
    return tuple(
        [
            build_segment(field, getattr(code, field), text, start, locale)
            for field, text, start in code.locate_segments()
        ]
    )


@per_catalog
def _get_segment_builder(catalog: Catalog) -> Callable[[str, Any, str, int, Locale], Segment]:
    """Return a cached function that builds one segment of a guide's code."""

    @lru_cache(maxsize=2048)
    def build(field: str, value: Any, text: str, start: int, _locale: Locale) -> Segment:
        label, meaning = FIELDS[field].label, _describe_guide_field(field, value, catalog)
        span = (start, start + len(text))
        return Segment(field=field, label=label, text=text, meaning=meaning, span=span)

    return build


def _get_label(field: str, code: OrderCode) -> Message:
    if code.kind == "accessory":
        return _ACCESSORY_LABELS.get(field, FIELDS[field].label)
    return FIELDS[field].label


def _describe_field(field: str, code: OrderCode, rulebook: Rulebook) -> Message:
    if code.kind == "accessory":
        return _describe_accessory_field(field, code, rulebook)
    return _describe_guide_field(field, getattr(code, field), rulebook.catalog)


def _describe_guide_field(field: str, value: Any, catalog: Catalog) -> Message:
    """Say what one value of a field means in the code of a block, a rail or an assembly."""
    match field:
        case "series":
            return msg("{kind} series", kind=catalog_text(catalog.series[value].description))
        case "size":
            return msg("size {size}", size=value)
        case "block_type":
            return catalog_text(catalog.block_types[value].description)
        case "count":
            return plural("{count} block on each rail", "{count} blocks on each rail", count=value)
        case "length_mm":
            return msg("rail {length} long", length=Length(value))
        case "end_distances_mm":
            first, last = map(Length, value)
            return msg("end holes {first:bare} and {last} from the ends", first=first, last=last)
        case "rails":
            return plural("one rail", "{count} rails work together", count=value)
    return catalog_text(catalog.symbols[field, value].description)


def _describe_accessory_field(field: str, code: OrderCode, rulebook: Rulebook) -> Message:
    """Say what one field means in an accessory's code."""
    row = rulebook.accessories.get(code.model)
    value = getattr(code, field)
    match field:
        case "series":
            return name_accessory_type(code, rulebook)
        case "size":
            return msg("size {size}", size=value)
        case "block_type" if isinstance(row, rows.SizedRow):
            return msg("for {series} rail", series=row.series)
        case "collapsed_mm":
            return msg("{length} collapsed", length=Length(value))
        case "length_mm" if code.collapsed_mm:
            return msg("{length} extended", length=Length(value))
        case "length_mm":
            return msg("{length} long", length=Length(value))
    return msg("variant")


def name_accessory_type(code: OrderCode, rulebook: Rulebook) -> Message:
    """Name the type of an accessory: bellows, dust tape, hole cap or grease fitting."""
    symbols = rulebook.vocabulary.symbols
    names = (name for field, name in _ACCESSORY_TYPES.items() if code.series in symbols[field])
    return next(names, msg("grease fitting"))


def describe_guide(code: OrderCode, rulebook: Rulebook) -> Message:
    """Describe a block, a rail or an assembly in one line."""
    blocks, series_and_size = _describe_model(code, rulebook)
    what: Text = blocks
    if code.length_mm and code.count:
        what = msg("{blocks} on a rail of {length}", blocks=blocks, length=Length(code.length_mm))
    elif code.length_mm:
        what = msg("rail of {length}", length=Length(code.length_mm))
    description = capitalized(joined([what, series_and_size]))
    if not code.rails or code.rails == 1:
        return description
    # A quantity counts rails, so the line describes one rail and then names the others.
    axis = plural(
        "{count} such rail makes one axis", "{count} such rails make one axis", code.rails
    )
    return joined([description, axis], "; ")


@cached_by_fields("size", "block_type", "count")
def _describe_model(code: OrderCode, rulebook: Rulebook) -> tuple[str, str]:
    """Return two phrases for `describe_guide`: the blocks, and the series with the size."""
    catalog = rulebook.catalog
    row = catalog.block_types.get(code.block_type)
    if code.count:
        blocks = _describe_block_count(code.count, row)
    else:
        blocks = catalog_text(row.description) if row else msg("block")
    meanings = (
        _describe_guide_field(name, getattr(code, name), catalog) for name in ("series", "size")
    )
    return str(blocks), str(joined(meanings))


def _describe_block_count(count: int, row: rows.BlockType | None) -> Message:
    """Return a phrase such as "2 flange blocks"."""
    if row is None:
        return plural("{count} block", "{count} blocks", count=count)
    name = row.description if count == 1 else row.plural
    if name is None:
        return joined([count, catalog_text(row.description)], " × ")
    # Translators: as in "2 flange blocks". The catalog gives the name in singular and plural.
    return msg("{count} {block_type}", count=count, block_type=catalog_text(name))


def format_as_printed(code: OrderCode, rulebook: Rulebook) -> str:
    """Write a code with the catalog's own spacing. The text parses back to the same part."""
    notation = rulebook.catalog.notation
    if code.kind == "accessory":
        tail = [part.replace("/", " / ") for part in code.tail()]
        return notation.separator.join([code.model, *tail])
    model = f"{code.series}{notation.size_prefix}{code.size:02d}"
    model += f"{notation.block_type_prefix}{code.block_type}" if code.block_type else ""
    tail = code.tail()
    if code.kind == "rail" and notation.rail_ends and (ends := _get_printable_ends(code, rulebook)):
        extras = code._replace(end_distances_mm=None).tail()[1:]
        tail = [str(code.length_mm), *map(format_number, ends), *extras]
    return notation.separator.join([model, *tail])


def _get_printable_ends(code: OrderCode, rulebook: Rulebook) -> tuple[float, float] | None:
    """Return the end distances to print: the given ones, or the standard ones if they fit.

    Assumed end distances are never printed, since a supplier would take them as an instruction.
    """
    rail = rulebook.get_model_data(code).rail
    if code.end_distances_mm or not (rail and code.length_mm):
        return code.end_distances_mm
    standard = rail.end_distance_mm
    return (standard, standard) if (code.length_mm - 2 * standard) % rail.pitch_mm == 0 else None


def optional_text(text: str | None) -> Message | None:
    """Mark a catalog's text for translation, or return None if it is empty."""
    return catalog_text(text) if text else None


def collect_advice(code: OrderCode, catalog: Catalog) -> tuple[Message, ...]:
    """Return the catalog's advice on each symbol in the code."""
    symbols = (catalog.symbols.get(field, getattr(code, field)) for field in SYMBOL_FIELDS)
    return tuple(catalog_text(symbol.advice) for symbol in symbols if symbol and symbol.advice)
