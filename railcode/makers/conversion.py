"""Convert what another maker's number orders into a valid SBC code, and report what is lost.

`translate_fields` gives the SBC fields that would order the same thing. `convert` applies them to
one SBC block, and changes any field that the rules refuse. `compare_symbols` then tells the user
what became of each preload, accuracy class, seal and option.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from railcode.catalog import Catalog, rows
from railcode.diagnostics import Finding
from railcode.fields import END_DISTANCES, FIELDS_OF_KIND, OPTION_FIELDS, SYMBOL_FIELDS, OrderCode
from railcode.makers.descriptions import describe_unread
from railcode.makers.differences import Change, format_rating, make_obstacle
from railcode.makers.guides import ForeignGuide
from railcode.makers.rows import MakerSymbol
from railcode.messages import Message, Text, catalog_text, joined, msg
from railcode.messages.quantities import FineTolerance, Number
from railcode.rules import Rulebook, apply_rules
from railcode.rules.evaluate import normalize_code
from railcode.spec.original import GuideFigures

_MOST_CHANGES = 10  # fixes to try on one code before giving up
_MICRONS_PER_MM = 1000


class Conversion(NamedTuple):
    """A valid SBC code for another maker's guide, with the reasons for what had to change."""

    code: OrderCode
    refusals: dict[str, Text]  # for each field that had to change, the error that forced it
    findings: list[Finding]  # the warnings and notes on the code
    plain_grade: str  # the accuracy grade of a block that is ordered without a rail


def translate_fields(
    guide: ForeignGuide, figures: GuideFigures, rulebook: Rulebook
) -> dict[str, Any]:
    """Return the SBC fields that would order the same as the guide, before any rule is checked."""
    catalog = rulebook.catalog
    wanted: dict[str, Any] = {
        "preload": rulebook.usual_preloads[0],
        "accuracy": rulebook.plain_grade,
        "count": figures.blocks_per_rail,
        "rails": figures.rails_per_axis,
        "length_mm": figures.rail_length_mm,
        END_DISTANCES: figures.end_distances_mm,
    }
    for symbol in guide.symbols:
        field, ours = symbol.sbc_field, symbol.sbc_symbol
        if field and ours in catalog.symbols_of(field) and symbol.effect != "feature":
            is_second_seal = field == "seal" and field in wanted
            wanted[field] = _combine_seals(wanted[field], ours, catalog) if is_second_seal else ours
    return wanted


def _combine_seals(first: str, second: str, catalog: Catalog) -> str:
    """Return the SBC seal that includes both seals, or the first if there is none.

    IKO orders double seals and scrapers with two symbols, and SBC with one.
    """
    both = [catalog.symbols["seal", first], catalog.symbols["seal", second]]
    needed = (max(row.end_seals for row in both), any(row.scraper for row in both))
    seals = (row for row in catalog.symbols if row.field == "seal")
    return next((row.symbol for row in seals if (row.end_seals, row.scraper) == needed), first)


def convert(
    wanted: dict[str, Any], block: rows.Block, rulebook: Rulebook, *, allow_joints: bool
) -> Conversion | None:
    """Build a valid code for this block, as close to the wanted fields as the rules allow.

    The length and the count are never changed, since that would be a different order. If one of
    them is refused, the code is for the block alone. Return None if the catalog does not sell the
    block at all.
    """
    refusals: dict[str, Text] = {}
    for kind in ("assembly", "block") if wanted["length_mm"] else ("block",):
        fields = {name: wanted[name] for name in FIELDS_OF_KIND[kind] if name in wanted}
        code = OrderCode(kind, block.series, block.size, block.block_type, **fields)
        for _ in range(_MOST_CHANGES):
            findings = apply_rules(code, rulebook, allow_joints=allow_joints)
            error = next((each for each in findings if each.severity == "error"), None)
            if error is None:
                return Conversion(
                    normalize_code(code, rulebook), refusals, findings, rulebook.plain_grade
                )
            changed = next(_find_fixes(code, error, rulebook, allow_joints), None)
            if changed is None:
                refusals["length_mm"] = error.message
                break
            refusals.setdefault(error.field, error.message)
            code = changed
    return None


def _find_fixes(
    code: OrderCode, error: Finding, rulebook: Rulebook, allow_joints: bool
) -> Iterator[OrderCode]:
    """Yield codes in which the faulty field has a valid value, the smallest change first."""
    for value in _list_other_values(code, error.field, rulebook.catalog):
        changed = code.with_field(error.field, value)
        findings = apply_rules(changed, rulebook, allow_joints=allow_joints)
        if not any(each.severity == "error" and each.field == error.field for each in findings):
            yield changed


def _list_other_values(code: OrderCode, field: str, catalog: Catalog) -> list[str | None]:
    """Return the values to try for a field that was refused, the nearest first."""
    if field == END_DISTANCES:
        return [None]
    if field not in SYMBOL_FIELDS or field not in FIELDS_OF_KIND[code.kind]:
        return []
    symbols, current = catalog.symbols_of(field), getattr(code, field)
    others = [symbol for symbol in symbols if symbol != current]
    if field in OPTION_FIELDS:
        return [None, *others]
    # If two are equally near, prefer the heavier preload or the finer grade.
    ranks = {symbol: rank for rank, symbol in enumerate(symbols)}
    return [*sorted(others, key=lambda s: (abs(ranks[s] - ranks[current]), -ranks[s]))]


def compare_symbols(
    guide: ForeignGuide, conversion: Conversion, catalog: Catalog
) -> Iterator[Change]:
    """Yield a change for each symbol of the guide that the SBC code changes or leaves out."""
    if symbols := guide.unknown_symbols:
        yield make_obstacle("unread", " ".join(symbols), None, describe_unread(symbols))
    if guide.length_mm and conversion.code.length_mm is None:
        outcome = msg("the code is that of the block alone")
        message = joined([outcome, conversion.refusals["length_mm"]], ": ")
        yield make_obstacle("rail-length", guide.length_mm, None, message)
    for symbol in guide.symbols:
        if symbol.field == "preload":
            yield from _compare_preload(symbol, conversion, catalog)
        elif symbol.field == "accuracy":
            yield from _compare_accuracy_class(symbol, conversion)
            yield from _compare_tolerances(guide, symbol, conversion, catalog)
        elif conversion.code.series not in symbol.kept_by:
            yield from _compare_option(symbol, conversion, catalog)
    yield from _compare_load_directions(guide)


def _describe_symbol(symbol: MakerSymbol) -> Message:
    return msg("{symbol} ({meaning})", symbol=symbol.symbol, meaning=catalog_text(symbol.meaning))


def _add_reason(message: Message, field: str | None, conversion: Conversion) -> Text:
    """Append the error that forced this field to change, if there was one."""
    reason = conversion.refusals.get(field or "")
    return joined([message, reason], ": ") if reason else message


def _compare_preload(
    symbol: MakerSymbol, conversion: Conversion, catalog: Catalog
) -> Iterator[Change]:
    """Yield which SBC preload replaces the original's, and whether that is a drawback."""
    ours = conversion.code.preload
    is_refused = ours != symbol.sbc_symbol
    if not symbol.symbol and not is_refused:
        return  # `list_assumptions` reports this case
    row = catalog.preloads[ours]
    shares = Number(row.min_share_of_c, row.max_share_of_c, between=None)
    new = msg("{symbol} ({shares} C)", symbol=ours, shares=shares) if row.max_share_of_c else ours
    old = _describe_symbol(symbol) if symbol.symbol else symbol.sbc_symbol
    if symbol.effect == "between" and not is_refused:
        message = msg(
            "{old} lies between two SBC preloads, and becomes the lighter {new}", old=old, new=new
        )
    else:
        message = msg("{old} becomes {new}", old=old, new=new)
    yield Change(
        "preload",
        symbol.symbol or None,
        ours,
        _add_reason(message, "preload", conversion),
        is_worse=is_refused or symbol.effect == "between",
    )


def _compare_accuracy_class(symbol: MakerSymbol, conversion: Conversion) -> Iterator[Change]:
    """Yield a change if the SBC code does not keep the original's accuracy class."""
    ours = conversion.code.accuracy
    if ours is None:
        if symbol.symbol and symbol.sbc_symbol != conversion.plain_grade:
            message = msg(
                "{old} is lost: a grade is ordered with the rail, not with a block alone",
                old=_describe_symbol(symbol),
            )
            yield Change("accuracy", symbol.symbol, None, message, is_worse=True)
    elif symbol.effect == "lost":
        message = msg(
            "{old} has no SBC equivalent, and becomes {new}", old=_describe_symbol(symbol), new=ours
        )
        yield Change("accuracy", symbol.symbol, ours, message, is_worse=True)
    elif ours != symbol.sbc_symbol:
        message = msg("grade {old} becomes {new}", old=symbol.sbc_symbol, new=ours)
        with_reason = _add_reason(message, "accuracy", conversion)
        yield Change(
            "accuracy", symbol.symbol or None, ours, with_reason, ours == conversion.plain_grade
        )


def _compare_tolerances(
    guide: ForeignGuide, symbol: MakerSymbol, conversion: Conversion, catalog: Catalog
) -> Iterator[Change]:
    """Yield each tolerance that is looser in the SBC grade than in the original's class.

    Tolerance bands are compared by their width, since some makers' bands are one-sided.
    """
    code = conversion.code
    ours = catalog.accuracy.get(
        catalog.rail_series(code.series), code.accuracy or conversion.plain_grade
    )
    theirs = next(
        (
            row
            for row in guide.maker.tolerances
            if guide.series in row.series and row.from_size <= guide.size <= row.to_size
            if row.grade == symbol.sbc_symbol and symbol.effect != "lost"
        ),
        None,
    )
    if ours is None or theirs is None or (code.accuracy is None and ours.accuracy != theirs.grade):
        return
    height, offset, height_difference = (
        round(each * _MICRONS_PER_MM, 3)
        for each in (ours.height_tolerance_mm, ours.offset_tolerance_mm, ours.height_difference_mm)
    )
    values: dict[str, object] = {"grade": ours.accuracy}
    # A buyer of the normal grade did not ask for precision, and nearly all such codes differ here.
    looser = partial(
        Change, "tolerance", is_worse=True, is_minor=theirs.grade == conversion.plain_grade
    )
    if 2 * height > (band := theirs.height_high_um - theirs.height_low_um):
        values |= {
            "new": _format_band(-height, height),
            "old": _format_band(theirs.height_low_um, theirs.height_high_um),
        }
        message = msg("grade {grade} is looser in height: {new} against {old}", **values)
        yield looser(band, 2 * height, message)
    if 2 * offset > (band := theirs.offset_high_um - theirs.offset_low_um):
        values |= {
            "new": _format_band(-offset, offset),
            "old": _format_band(theirs.offset_low_um, theirs.offset_high_um),
        }
        message = msg("grade {grade} is looser sideways: {new} against {old}", **values)
        yield looser(band, 2 * offset, message)
    if height_difference > theirs.height_difference_um:
        values |= {
            "new": FineTolerance(height_difference),
            "old": FineTolerance(theirs.height_difference_um),
        }
        message = msg(
            "grade {grade} is looser in the height difference within a set: {new} against {old}",
            **values,
        )
        yield looser(theirs.height_difference_um, height_difference, message)


def _format_band(low: float, high: float) -> Message:
    """Return a tolerance band in µm, written with ± if it is symmetric."""
    if low == -high:
        return joined(["±", FineTolerance(high)], "")
    return FineTolerance(low, high, between=None)


def _compare_option(
    symbol: MakerSymbol, conversion: Conversion, catalog: Catalog
) -> Iterator[Change]:
    """Yield what becomes of a seal, an option, a material or a built-in feature."""
    field, old = symbol.sbc_field, _describe_symbol(symbol)
    ours = getattr(conversion.code, field) if field else None
    match symbol.effect:
        case "special":
            message = msg("{old}: the drawing decides where its holes are", old=old)
            yield make_obstacle("special", symbol.symbol, None, message)
        case "stainless":
            message = msg(
                "the original is stainless steel, and {model} is not",
                model=conversion.code.model,
            )
            yield Change("stainless", symbol.symbol, None, message, is_worse=True)
        case "feature" if not ours:
            message = msg(
                "{series} has {feature}, but {model} does not",
                series=symbol.symbol,
                feature=catalog_text(symbol.feature),
                model=conversion.code.model,
            )
            if field and symbol.sbc_symbol in catalog.symbols_of(field):
                nearest = msg("the nearest option is {symbol}", symbol=symbol.sbc_symbol)
                message = joined([message, nearest], "; ")
            yield Change("feature", symbol.symbol, None, message, is_worse=True)
        case "lost":
            if ours:
                message = msg("{old} has no SBC equivalent, and becomes {new}", old=old, new=ours)
            else:
                message = msg("{old} has no SBC equivalent, and is lost", old=old)
            yield Change("option", symbol.symbol, ours, message, is_worse=True)
        case None if field and field != "rail_mounting":  # `compare_figures` reports the mounting
            if ours is None or field in conversion.refusals:
                lost = _add_reason(msg("{old} is lost", old=old), field, conversion)
                yield Change("option", symbol.symbol, ours, lost, is_worse=True)
            elif ours != symbol.symbol:
                message = msg("{old} becomes {new}", old=old, new=ours)
                yield Change("option", symbol.symbol, ours, message)


def _compare_load_directions(guide: ForeignGuide) -> Iterator[Change]:
    """Yield a note if the original's C applies to radial load only, unlike SBC's."""
    shares = guide.maker.manifest.rated_radially.get(guide.series)
    if shares and guide.block:
        lift_off, lateral = (share * guide.block.dynamic_load_n for share in shares)
        message = msg(
            "the original's C applies to radial load only: it has {lift_off} against lift-off "
            "and {lateral} sideways, while SBC's C applies in every direction",
            lift_off=format_rating(lift_off),
            lateral=format_rating(lateral),
        )
        yield Change("load-direction", "radial", "any", message)
