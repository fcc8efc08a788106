"""Another maker's guide in words: each segment's meaning, and what can be said of the whole."""

from railcode.catalog import Catalog
from railcode.fields import FIELDS
from railcode.makers.assumptions import assumptions
from railcode.makers.figures import figures_of_guide
from railcode.makers.grammars import Word
from railcode.makers.guides import Guide
from railcode.makers.parts import UNREAD, value_of
from railcode.messages import Message, all_of, any_of, by_medium, catalog_text, joined, msg, plural
from railcode.messages.formatting import printable
from railcode.messages.quantities import Length
from railcode.spec import Segment
from railcode.spec.original import Original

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
_MEASURE = by_medium(
    msg("measure the block, and `railcode identify` finds what fits its holes"),
    on_page=msg("measure the block, and type its height, width and hole spacings"),
)
TOGETHER = msg("rail and blocks change together, as no block is made for another maker's rail")


def original_of(guide: Guide) -> Original:
    figures = figures_of_guide(guide) if guide.block else None
    return Original(
        maker=guide.maker.name,
        model=guide.block.model if guide.block else None,
        name=guide.name,
        kind=guide.kind,
        figures=figures,
        quantity=guide.quantity,
        segments=tuple(_segment(word, guide) for word in guide.words if word.field in _LABELS),
        unread=tuple(guide.unread),
        assumptions=tuple(assumptions(guide, figures)) if figures else (),
    )


def _segment(word: Word, guide: Guide) -> Segment:
    return Segment(
        field=word.field,
        label=_LABELS[word.field],
        text=guide.text[word.start : word.end],
        meaning=catalog_text(word.symbol.meaning) if word.symbol else _meaning(word, guide),
        span=(word.start, word.end),
    )


def _meaning(word: Word, guide: Guide) -> Message:
    match word.field:
        case "brand":
            return joined([guide.maker.name])
        case "size":
            return msg("size {size}", size=int(value_of(word)))
        case "count":
            count = int(value_of(word))
            return plural("{count} block on each rail", "{count} blocks on each rail", count)
        case "quantity":
            return plural("{count} piece", "{count} pieces", int(value_of(word)))
        case "length_mm":
            return msg("rail {length} long", length=Length(value_of(word)))
        case "end_distance":
            return msg("a hole {distance} from the end", distance=Length(value_of(word)))
        case "rails":
            return plural("one rail", "{count} rails work together", guide.rails)
    return msg("not understood")


def without_a_block(guide: Guide, catalog: Catalog) -> Message:
    """Why no replacement can be given, and what would give one."""
    told = {"maker": guide.maker.name, "name": printable(guide.name)}
    if guide.kind == "roller":
        fact = msg(
            "this is {maker} {name}, a roller guide, which has no equal in the {catalog} catalog",
            catalog=catalog.name,
            **told,
        )
        return joined([fact, msg("a ball guide of its size would be much weaker")], "; ")
    if guide.kind == "no-figures":
        if guide.name in guide.maker.manifest.brands:
            fact = msg("this names {maker}, but no number for which there are figures", **told)
        else:
            fact = msg("this is {maker} {name}, for which there are no figures", **told)
        return joined([fact, _MEASURE], "; ")
    if guide.kind == "rail":
        assert guide.rail
        blocks = [b.model for b in guide.maker.blocks.values() if b.rail == guide.rail.rail]
        fact = msg("this is a rail alone, {maker} {name}", **told)
        question = msg("which blocks are on it, such as {models}?", models=any_of(blocks[:3]))
        return joined([fact, TOGETHER, question], "; ")
    return joined([_no_such_model(guide), _MEASURE], "; ")


def _no_such_model(guide: Guide) -> Message:
    maker = guide.maker
    told = {"maker": maker.name, "name": printable(guide.name), "series": guide.series}
    fact = msg("this looks like a number of {maker}'s, but its tables have no model {name}", **told)
    models = [block.model for block in maker.blocks_of(guide.series, guide.size)]
    if models:
        alike = [model for model in models if model.startswith(guide.name)]
        instead = msg("they have {models}", models=all_of(alike or models))
    else:
        sizes = all_of(maker.sizes_of(guide.series))
        instead = msg("{series} is made in sizes {sizes}", sizes=sizes, **told)
    return joined([fact, instead], "; ")
