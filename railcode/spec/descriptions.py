"""A code in words: the meaning of each segment, one line for the whole, and the printed form."""

from functools import lru_cache
from typing import Any

from railcode.catalog import Catalog, rows
from railcode.fields import FIELDS, OrderCode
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
from railcode.messages.formatting import number
from railcode.messages.quantities import Length
from railcode.rules import Rulebook
from railcode.spec.models import Segment
from railcode.spec.sharing import resting_on
from railcode.syntax import Reading, read

_ACCESSORY_TYPES = {"bellows": msg("bellows"), "tape": msg("dust tape"), "cap": msg("hole cap")}
_ACCESSORY_LABELS = {"series": msg("accessory"), "block_type": msg("type")}


def segments(reading: Reading, rulebook: Rulebook) -> tuple[Segment, ...]:
    """Each segment that could be read, in the order typed."""
    code = reading.code
    if code is None:
        return ()
    return tuple(
        Segment(
            field=field,
            label=_label(field, code),
            text=reading.text[slice(*span)],
            meaning=_meaning(field, code, rulebook),
            span=span,
        )
        for field, span in reading.spans().items()
        if getattr(code, field) is not None
    )


def canonical_segments(code: OrderCode, rulebook: Rulebook) -> tuple[Segment, ...]:
    if code.kind == "accessory":
        return segments(read(code.canonical, rulebook.vocabulary), rulebook)
    catalog, locale = rulebook.catalog, current_locale()
    return tuple(
        [
            _segment(field, getattr(code, field), text, start, catalog, locale)
            for field, text, start in code.written()
        ]
    )


@lru_cache(maxsize=2048)
def _segment(
    field: str, value: Any, text: str, start: int, catalog: Catalog, _worded_for: Locale
) -> Segment:
    meaning, span = _guide_meaning(field, value, catalog), (start, start + len(text))
    return Segment(field=field, label=FIELDS[field].label, text=text, meaning=meaning, span=span)


def _label(field: str, code: OrderCode) -> Message:
    if code.kind == "accessory":
        return _ACCESSORY_LABELS.get(field, FIELDS[field].label)
    return FIELDS[field].label


def _meaning(field: str, code: OrderCode, rulebook: Rulebook) -> Message:
    if code.kind == "accessory":
        return _accessory_meaning(field, code, rulebook)
    return _guide_meaning(field, getattr(code, field), rulebook.catalog)


def _guide_meaning(field: str, value: Any, catalog: Catalog) -> Message:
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


def _accessory_meaning(field: str, code: OrderCode, rulebook: Rulebook) -> Message:
    row = rulebook.accessories.get(code.model)
    value = getattr(code, field)
    match field:
        case "series":
            return accessory_type(code, rulebook)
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


def accessory_type(code: OrderCode, rulebook: Rulebook) -> Message:
    symbols = rulebook.vocabulary.symbols
    names = (name for field, name in _ACCESSORY_TYPES.items() if code.series in symbols[field])
    return next(names, msg("grease fitting"))


def guide_description(code: OrderCode, rulebook: Rulebook) -> Message:
    blocks, series_and_size = _of_the_model(code, rulebook)
    what: Text = blocks
    if code.length_mm and code.count:
        what = msg("{blocks} on a rail of {length}", blocks=blocks, length=Length(code.length_mm))
    elif code.length_mm:
        what = msg("rail of {length}", length=Length(code.length_mm))
    return capitalized(joined([what, series_and_size]))


@resting_on("size", "block_type", "count")
def _of_the_model(code: OrderCode, rulebook: Rulebook) -> tuple[str, str]:
    """Its blocks in words, and its series and size."""
    catalog = rulebook.catalog
    row = catalog.block_types.get(code.block_type)
    if code.count:
        blocks = _counted_blocks(code.count, row)
    else:
        blocks = catalog_text(row.description) if row else msg("block")
    meanings = (_guide_meaning(name, getattr(code, name), catalog) for name in ("series", "size"))
    return str(blocks), str(joined(meanings))


def _counted_blocks(count: int, row: rows.BlockType | None) -> Message:
    if row is None:
        return plural("{count} block", "{count} blocks", count=count)
    name = row.description if count == 1 else row.plural
    if name is None:
        return joined([count, catalog_text(row.description)], " × ")
    # Translators: as in "2 flange blocks". The catalog gives the name in singular and plural.
    return msg("{count} {block_type}", count=count, block_type=catalog_text(name))


def printed(code: OrderCode, rulebook: Rulebook) -> str:
    """The code as the catalog prints it. It reads back as the same part."""
    notation = rulebook.catalog.notation
    if code.kind == "accessory":
        tail = [part.replace("/", " / ") for part in code.tail()]
        return notation.separator.join([code.model, *tail])
    model = f"{code.series}{notation.size_prefix}{code.size:02d}"
    model += f"{notation.block_type_prefix}{code.block_type}" if code.block_type else ""
    tail = list(code.tail())
    if code.kind == "rail" and notation.rail_ends and (ends := _printable_ends(code, rulebook)):
        extras = list(code._replace(end_distances_mm=None).tail())[1:]
        tail = [str(code.length_mm), *map(number, ends), *extras]
    return notation.separator.join([model, *tail])


def _printable_ends(code: OrderCode, rulebook: Rulebook) -> tuple[float, float] | None:
    """Assumed end distances are not printed, since that would make them an instruction."""
    rail = rulebook.subject_of(code).rail
    if code.end_distances_mm or not (rail and code.length_mm):
        return code.end_distances_mm
    standard = rail.end_distance_mm
    return (standard, standard) if (code.length_mm - 2 * standard) % rail.pitch_mm == 0 else None
