"""Explain another maker's guide to the user: what each segment means, and what was assumed."""

from collections.abc import Iterable, Iterator

from railcode.catalog import Catalog
from railcode.fields import FIELDS
from railcode.makers import rows
from railcode.makers.figures import collect_guide_figures
from railcode.makers.guides import ForeignGuide
from railcode.makers.parser import UNREAD, TaggedWord, parse_numeric_value
from railcode.makers.phrases import IGNORED
from railcode.messages import (
    Message,
    all_of,
    any_of,
    catalog_text,
    joined,
    msg,
    plural,
    with_page_variant,
)
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Length
from railcode.spec import Segment
from railcode.spec.original import GuideFigures, Original
from railcode.syntax.spelling import normalize_text
from railcode.words import tokenize

_LABELS = {name: field.label for name, field in FIELDS.items()} | {
    "shape": msg("block shape"),
    "body": msg("block length"),
    "mounting": msg("block mounting"),
    "rail_type": msg("rail"),
    "rail_variant": msg("rail holes"),
    "material": msg("material"),
    "special": msg("special"),
    "option": msg("option"),
    "rail_option": msg("rail option"),
    "end_distance": msg("end distance"),
    "quantity": msg("quantity"),
    "brand": msg("maker"),
    UNREAD: msg("unknown"),
}
_ADVICE_TO_MEASURE = with_page_variant(
    msg("measure the block, and `railcode identify` finds what fits its holes"),
    on_page=msg("measure the block, and type its height, width and hole spacings"),
    in_erp=msg("the block must be measured to find what fits its holes"),
)
RAIL_MUST_CHANGE_TOO = msg(
    "rail and blocks change together, as no block is made for another maker's rail"
)


def describe_original(guide: ForeignGuide) -> Original:
    """Return the public description of a guide: its figures, segments and assumptions."""
    figures = collect_guide_figures(guide) if guide.block else None
    return Original(
        maker=guide.maker.name,
        model=guide.block.model if guide.block else None,
        name=guide.name,
        kind=guide.kind,
        figures=figures,
        quantity=guide.quantity,
        segments=tuple(
            _describe_segment(word, guide) for word in guide.words if word.field in _LABELS
        ),
        unread=tuple(guide.unread),
        assumptions=tuple(list_assumptions(guide, figures)) if figures else (),
    )


def _describe_segment(word: TaggedWord, guide: ForeignGuide) -> Segment:
    return Segment(
        field=word.field,
        label=_LABELS[word.field],
        text=guide.text[word.start : word.end],
        meaning=catalog_text(word.symbol.meaning) if word.symbol else _explain_word(word, guide),
        span=(word.start, word.end),
    )


def _explain_word(word: TaggedWord, guide: ForeignGuide) -> Message:
    """Return the meaning of a word that has no row in symbols.csv, such as a size or a length."""
    match word.field:
        case "brand":
            return joined([guide.maker.name])
        case "size":
            return msg("size {size}", size=int(parse_numeric_value(word)))
        case "count":
            count = int(parse_numeric_value(word))
            return plural("{count} block on each rail", "{count} blocks on each rail", count)
        case "quantity":
            return plural("{count} piece", "{count} pieces", int(parse_numeric_value(word)))
        case "length_mm":
            return msg("rail {length} long", length=Length(parse_numeric_value(word)))
        case "end_distance":
            return msg("a hole {distance} from the end", distance=Length(parse_numeric_value(word)))
        case "rails":
            return plural("one rail", "{count} rails work together", guide.rails)
    return msg("not understood")


def explain_missing_block(guide: ForeignGuide, catalog: Catalog) -> Message:
    """Explain why a guide with no known block gets no replacement, and what the user can do."""
    values = {"maker": guide.maker.name, "name": make_printable(guide.name)}
    if guide.kind == "roller":
        fact = msg(
            "this is {maker} {name}, a roller guide, which has no equivalent in the {catalog} "
            "catalog",
            catalog=catalog.name,
            **values,
        )
        return joined([fact, msg("a ball guide of its size would be much weaker")], "; ")
    if guide.kind == "no-figures":
        if guide.name in guide.maker.manifest.brands:
            fact = msg("this names {maker}, but no model for which there are figures", **values)
        else:
            fact = msg("this is {maker} {name}, for which there are no figures", **values)
        return joined([fact, _ADVICE_TO_MEASURE], "; ")
    if guide.kind == "rail":
        assert guide.rail
        blocks = [b.model for b in guide.maker.blocks.values() if b.rail == guide.rail.rail]
        fact = msg("this is a rail alone, {maker} {name}", **values)
        question = msg("which blocks run on it (for example {models})?", models=any_of(blocks[:3]))
        return joined([fact, RAIL_MUST_CHANGE_TOO, question], "; ")
    return joined([_explain_unknown_model(guide), _ADVICE_TO_MEASURE], "; ")


def _explain_unknown_model(guide: ForeignGuide) -> Message:
    """Say that the tables lack this model, and list the models or sizes that they do have."""
    maker = guide.maker
    values = {"maker": maker.name, "name": make_printable(guide.name), "series": guide.series}
    fact = msg(
        "this looks like a part number from {maker}, but its tables have no model {name}", **values
    )
    models = [block.model for block in maker.list_blocks(guide.series, guide.size)]
    if models:
        alike = [model for model in models if model.startswith(guide.name)]
        instead = msg("the tables list {models}", models=all_of(alike or models))
    else:
        sizes = all_of(maker.list_sizes(guide.series))
        instead = msg("{series} is made in sizes {sizes}", sizes=sizes, **values)
    return joined([fact, instead], "; ")


def describe_unread(pieces: Iterable[str]) -> Message:
    """Return the message that lists the pieces of a text that were not understood."""
    return msg("not understood, and so not carried over: {parts}", parts=_quote_each(pieces))


def _quote_each(pieces: Iterable[str]) -> Message:
    return all_of(f"'{make_printable(each)}'" for each in dict.fromkeys(pieces))


def list_assumptions(guide: ForeignGuide, figures: GuideFigures) -> list[Message]:
    """Return everything that was assumed in reading a guide, for the customer to confirm."""
    return [
        *list_code_assumptions(guide, figures),
        *_list_rail_assumptions(guide, figures),
        *_list_data_assumptions(guide),
    ]


def list_code_assumptions(guide: ForeignGuide, figures: GuideFigures) -> Iterator[Message]:
    """Yield the assumptions that affect the replacement's order code."""
    for symbol in guide.symbols:
        if symbol.effect == "assumed" and (symbol.field != "accuracy" or guide.length_mm):
            taken = msg("{symbol} is assumed", symbol=symbol.sbc_symbol)
            yield joined([catalog_text(symbol.meaning), taken], ": ")
    if guide.length_mm and guide.count is None:
        yield msg("no number of blocks is given: one on each rail is assumed")
    if guide.is_pair_assumed:
        yield msg("the two rails are assumed to work as a pair, which is II")
    if guide.length_mm and figures.end_distances_mm is None:
        yield msg(
            "no end distances are given, and no standard one suits this length: "
            "equal ends are assumed, so measure the first hole in the bed and give it as in G1=15"
        )
    if not guide.length_mm and _mentions_rail(guide):
        yield msg("no rail length is given, so the code is that of the block alone")
    if _list_lookalike_rails(guide):
        yield _describe_assumed_rail(guide)
    if guide.unknown_words:
        yield describe_unread(guide.unknown_words)
    if words := guide.list_texts(IGNORED):
        yield msg("these words were ignored: {words}", words=make_printable(" ".join(words)))


def list_conditions(guide: ForeignGuide, old: GuideFigures, new: GuideFigures) -> Iterator[Message]:
    """Yield the assumptions that could make the drop-in or strength verdict wrong.

    Each is worded as something to confirm before ordering.
    """
    yield from _ask_about_unknown_words(guide.unknown_words)
    if new.end_distances_mm and not old.end_distances_mm and old.pitch_mm == new.pitch_mm:
        yield msg(
            "it fits the bed only if the first hole is {end} from the rail's end",
            end=Length(new.end_distances_mm[0]),
        )
    if old.rail_bolt == new.rail_bolt and (others := _list_lookalike_rails(guide)):
        yield msg(
            "it fits only if the bed is tapped {bolt}, and not {others}",
            bolt=new.rail_bolt,
            others=any_of(str(rail.bolt) for rail in others),
        )
    if guide.block and guide.block.doubt:
        doubt = catalog_text(guide.block.doubt)
        yield msg("a figure of {model} is in doubt: {doubt}", model=old.model, doubt=doubt)


def _ask_about_unknown_words(words: list[str]) -> Iterator[Message]:
    """Yield a question about any unclear length, and another about the remaining words."""
    lengths = [w for w in words if [t.kind for t in tokenize(normalize_text(w))] == ["length"]]
    if lengths:
        yield msg(
            "confirm the rail's length, as {parts} leaves it open", parts=_quote_each(lengths)
        )
    if others := [word for word in words if word not in lengths]:
        yield msg("confirm what is meant by {parts}", parts=_quote_each(others))


def _mentions_rail(guide: ForeignGuide) -> bool:
    """Return whether the text mentions a rail: by its number, by a word, or by a suffix like II."""
    fields = [word.field for word in guide.words]
    return fields.count("series") > 1 or bool({"rail", "rails"}.intersection(fields))


def _list_possible_rails(guide: ForeignGuide) -> list[rows.MakerRail]:
    """Return the other rail variants that the text could mean, besides the assumed one."""
    rail = guide.rail
    assert rail
    variants = (each for each in guide.maker.rails.values() if each.rail == rail.rail)
    return [each for each in variants if each is not rail and guide.is_rail_assumed]


def _list_lookalike_rails(guide: ForeignGuide) -> list[rows.MakerRail]:
    """Return the other possible rails that look the same from above, but take other bolts."""
    return [rail for rail in _list_possible_rails(guide) if rail.mounted_from == "top"]


def _describe_assumed_rail(guide: ForeignGuide) -> Message:
    assert guide.rail
    return msg(
        "the rail is assumed to be {rail}, and not {others}",
        rail=_describe_rail(guide.rail),
        others=joined(map(_describe_rail, _list_possible_rails(guide)), " / "),
    )


def _list_rail_assumptions(guide: ForeignGuide, figures: GuideFigures) -> Iterator[Message]:
    """Yield the assumptions about the rail's variant, its end distances and the number of rails."""
    if _list_possible_rails(guide) and not _list_lookalike_rails(guide):
        yield _describe_assumed_rail(guide)
    if figures.end_distances_mm and not guide.end_distances_mm:
        yield msg(
            "the holes in the bed are assumed to start at {maker}'s standard end distance, {end}",
            maker=guide.maker.name,
            end=Length(figures.end_distances_mm[0]),
        )
    if guide.rails > 1 and guide.length_mm:
        if guide.maker.manifest.code_is_one_rail:
            yield msg(
                "one {maker} code orders one rail, even for an axis with several: state the number "
                "of rails with the order",
                maker=guide.maker.name,
            )
        else:
            yield msg("the axis has several rails: state their number with the order")


def _describe_rail(rail: rows.MakerRail) -> Message:
    if rail.mounted_from == "bottom":
        return msg("{rail} (tapped {bolt} from below)", rail=rail.model, bolt=rail.bolt)
    return msg("{rail} (for {bolt} bolts)", rail=rail.model, bolt=rail.bolt)


def _list_data_assumptions(guide: ForeignGuide) -> Iterator[Message]:
    """Yield the reasons why the figures in the tables may not apply to the customer's guide."""
    block, manifest = guide.block, guide.maker.manifest
    assert block
    written = [symbol for symbol in guide.symbols if symbol.symbol]
    is_graded = any(symbol.field in ("preload", "accuracy") for symbol in written)
    if guide.series in manifest.often_copied and not is_graded:
        yield msg(
            "it is assumed to be a genuine {maker} guide; such a number with no preload or "
            "class often names a copy, to which {maker}'s ratings do not apply",
            maker=guide.maker.name,
        )
    if manifest.sources[block.source].is_older:
        yield msg("its figures are from an older edition, and a later one may rate it higher")
    if block.doubt:
        yield catalog_text(block.doubt)
    if unseen := [symbol.symbol for symbol in written if symbol.source == rows.ASSUMED]:
        yield msg(
            "the meaning of {symbols} is assumed, and was not found in a catalog",
            symbols=all_of(unseen),
        )
    lengthening = [
        symbol.symbol
        for symbol in written
        if symbol.sbc_field in ("seal", "container") and symbol.effect != "feature"
    ]
    if lengthening:
        yield msg(
            "the original's length is published for standard seals only: with {options} it is "
            "longer, so less room and stroke are lost than shown",
            options=all_of(lengthening),
        )
