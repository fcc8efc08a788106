"""What becomes of another maker's preload, class, seals and options in an SBC code."""

from collections.abc import Iterator

from railcode.catalog import Catalog
from railcode.makers import rows
from railcode.makers.carrying import Carried
from railcode.makers.differences import Change, obstacle, rating
from railcode.makers.guides import Guide
from railcode.messages import Message, Text, all_of, catalog_text, joined, msg
from railcode.messages.formatting import printable
from railcode.messages.quantities import FineTolerance, Number

_MICRONS = 1000


def changes_of_symbols(guide: Guide, carried: Carried, catalog: Catalog) -> Iterator[Change]:
    if guide.unread:
        yield obstacle("unread", " ".join(guide.unread), None, not_understood(guide))
    if guide.length_mm and carried.code.length_mm is None:
        fact = msg("the code is that of the block alone")
        message = joined([fact, carried.refusals["length_mm"]], ": ")
        yield obstacle("rail-length", guide.length_mm, None, message)
    for symbol in guide.symbols:
        if symbol.field == "preload":
            yield from _of_preload(symbol, carried, catalog)
        elif symbol.field == "accuracy":
            yield from _of_class(symbol, carried)
            yield from _of_tolerances(guide, symbol, carried, catalog)
        elif carried.code.series not in symbol.kept_by:
            yield from _of_option(symbol, carried, catalog)
    yield from _of_load_direction(guide)


def not_understood(guide: Guide) -> Message:
    parts = all_of(f"'{printable(each)}'" for each in dict.fromkeys(guide.unread))
    return msg("not understood, and so not carried over: {parts}", parts=parts)


def _named(symbol: rows.Symbol) -> Message:
    return msg("{symbol} ({meaning})", symbol=symbol.symbol, meaning=catalog_text(symbol.meaning))


def _with_reason(message: Message, field: str | None, carried: Carried) -> Text:
    reason = carried.refusals.get(field or "")
    return joined([message, reason], ": ") if reason else message


def _of_preload(symbol: rows.Symbol, carried: Carried, catalog: Catalog) -> Iterator[Change]:
    ours = carried.code.preload
    is_refused = ours != symbol.sbc_symbol
    if not symbol.symbol and not is_refused:
        return  # it is among the assumptions
    row = catalog.preloads[ours]
    shares = Number(row.min_share_of_c, row.max_share_of_c, between=None)
    new = msg("{symbol} ({shares} C)", symbol=ours, shares=shares) if row.max_share_of_c else ours
    old = _named(symbol) if symbol.symbol else symbol.sbc_symbol
    if symbol.effect == "between" and not is_refused:
        message = msg(
            "{old} lies between two of SBC's, and becomes the lighter {new}", old=old, new=new
        )
    else:
        message = msg("{old} becomes {new}", old=old, new=new)
    yield Change(
        "preload",
        symbol.symbol or None,
        ours,
        _with_reason(message, "preload", carried),
        is_worse=is_refused or symbol.effect == "between",
    )


def _of_class(symbol: rows.Symbol, carried: Carried) -> Iterator[Change]:
    ours = carried.code.accuracy
    if ours is None:
        if symbol.symbol and symbol.sbc_symbol != carried.plain_grade:
            message = msg(
                "{old} is lost: a grade is ordered with the rail, not with a block alone",
                old=_named(symbol),
            )
            yield Change("accuracy", symbol.symbol, None, message, is_worse=True)
    elif symbol.effect == "lost":
        message = msg("{old} has no SBC equal, and becomes {new}", old=_named(symbol), new=ours)
        yield Change("accuracy", symbol.symbol, ours, message, is_worse=True)
    elif ours != symbol.sbc_symbol:
        message = msg("grade {old} becomes {new}", old=symbol.sbc_symbol, new=ours)
        reasoned = _with_reason(message, "accuracy", carried)
        yield Change("accuracy", symbol.symbol or None, ours, reasoned, ours == carried.plain_grade)


def _of_tolerances(
    guide: Guide, symbol: rows.Symbol, carried: Carried, catalog: Catalog
) -> Iterator[Change]:
    """Bands are compared by their width, since some are one-sided."""
    code = carried.code
    ours = catalog.accuracy.get(
        catalog.rail_series(code.series), code.accuracy or carried.plain_grade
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
    height, offset, in_a_set = (
        round(each * _MICRONS, 3)
        for each in (ours.height_tolerance_mm, ours.offset_tolerance_mm, ours.height_difference_mm)
    )
    told: dict[str, object] = {"grade": ours.accuracy}
    if 2 * height > (band := theirs.height_high_um - theirs.height_low_um):
        told |= {
            "new": _band(-height, height),
            "old": _band(theirs.height_low_um, theirs.height_high_um),
        }
        message = msg("grade {grade} is looser in height: {new} against {old}", **told)
        yield Change("tolerance", band, 2 * height, message, is_worse=True)
    if 2 * offset > (band := theirs.offset_high_um - theirs.offset_low_um):
        told |= {
            "new": _band(-offset, offset),
            "old": _band(theirs.offset_low_um, theirs.offset_high_um),
        }
        message = msg("grade {grade} is looser sideways: {new} against {old}", **told)
        yield Change("tolerance", band, 2 * offset, message, is_worse=True)
    if in_a_set > theirs.height_difference_um:
        told |= {"new": FineTolerance(in_a_set), "old": FineTolerance(theirs.height_difference_um)}
        message = msg(
            "grade {grade} is looser in the height difference within a set: {new} against {old}",
            **told,
        )
        yield Change("tolerance", theirs.height_difference_um, in_a_set, message, is_worse=True)


def _band(low: float, high: float) -> Message:
    if low == -high:
        return joined(["±", FineTolerance(high)], "")
    return FineTolerance(low, high, between=None)


def _of_option(symbol: rows.Symbol, carried: Carried, catalog: Catalog) -> Iterator[Change]:
    field, old = symbol.sbc_field, _named(symbol)
    ours = getattr(carried.code, field) if field else None
    match symbol.effect:
        case "special":
            message = msg("{old}: the drawing decides where its holes are", old=old)
            yield obstacle("special", symbol.symbol, None, message)
        case "stainless":
            message = msg(
                "the original is of stainless steel, and {model} is not", model=carried.code.model
            )
            yield Change("stainless", symbol.symbol, None, message, is_worse=True)
        case "feature" if not ours:
            message = msg(
                "{old} has a feature that {model} lacks", old=old, model=carried.code.model
            )
            if field and symbol.sbc_symbol in catalog.symbols_of(field):
                nearest = msg("the nearest option is {symbol}", symbol=symbol.sbc_symbol)
                message = joined([message, nearest], "; ")
            yield Change("feature", symbol.symbol, None, message, is_worse=True)
        case "lost":
            if ours:
                message = msg("{old} has no SBC equal, and becomes {new}", old=old, new=ours)
            else:
                message = msg("{old} has no SBC equal, and is lost", old=old)
            yield Change("option", symbol.symbol, ours, message, is_worse=True)
        case None if field and field != "rail_mounting":  # which the figures show
            if ours is None or field in carried.refusals:
                lost = _with_reason(msg("{old} is lost", old=old), field, carried)
                yield Change("option", symbol.symbol, ours, lost, is_worse=True)
            elif ours != symbol.symbol:
                message = msg("{old} becomes {new}", old=old, new=ours)
                yield Change("option", symbol.symbol, ours, message)


def _of_load_direction(guide: Guide) -> Iterator[Change]:
    shares = guide.maker.manifest.rated_radially.get(guide.series)
    if shares and guide.block:
        lift_off, lateral = (share * guide.block.dynamic_load_n for share in shares)
        message = msg(
            "the original's C holds for radial load only: it has {lift_off} against lift-off and "
            "{lateral} sideways, where SBC's C holds in every direction",
            lift_off=rating(lift_off),
            lateral=rating(lateral),
        )
        yield Change("load-direction", "radial", "any", message)
