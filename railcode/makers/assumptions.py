"""What was taken for granted in reading a guide, for the customer to confirm."""

from collections.abc import Iterator

from railcode.makers import rows
from railcode.makers.guides import Guide
from railcode.makers.phrases import PASSED_OVER
from railcode.messages import Message, all_of, any_of, catalog_text, joined, msg
from railcode.messages.formatting import printable
from railcode.messages.quantities import Length
from railcode.spec.original import GuideFigures


def assumptions(guide: Guide, figures: GuideFigures) -> list[Message]:
    return [*of_the_code(guide, figures), *_of_rail(guide, figures), *_of_tables(guide)]


def of_the_code(guide: Guide, figures: GuideFigures) -> Iterator[Message]:
    """Those that shape the replacement's code."""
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
    if not guide.length_mm and _names_a_rail(guide):
        yield msg("no rail length is given, so the code is that of the block alone")
    if _other_beds(guide):
        yield _which_rail(guide)
    if words := guide.texts(PASSED_OVER):
        yield msg("these words were passed over: {words}", words=printable(" ".join(words)))


def conditions(guide: Guide, old: GuideFigures, new: GuideFigures) -> Iterator[Message]:
    """The assumptions that could overturn the verdict, each as a thing to be confirmed."""
    if new.end_distances_mm and not old.end_distances_mm and old.pitch_mm == new.pitch_mm:
        yield msg(
            "it fits the bed only if the first hole is {end} from the rail's end",
            end=Length(new.end_distances_mm[0]),
        )
    if old.rail_bolt == new.rail_bolt and (others := _other_beds(guide)):
        yield msg(
            "it fits the bed only if that is tapped {bolt}, and not {others}",
            bolt=new.rail_bolt,
            others=any_of(str(rail.bolt) for rail in others),
        )
    if guide.block and guide.block.doubt:
        doubt = catalog_text(guide.block.doubt)
        yield msg("a figure of {model} is in doubt: {doubt}", model=old.model, doubt=doubt)


def _names_a_rail(guide: Guide) -> bool:
    """Or several, as II does."""
    fields = [word.field for word in guide.words]
    return fields.count("series") > 1 or bool({"rail", "rails"}.intersection(fields))


def _other_rails(guide: Guide) -> list[rows.Rail]:
    """Those that the number leaves open."""
    rail = guide.rail
    assert rail
    variants = (each for each in guide.maker.rails.values() if each.rail == rail.rail)
    return [each for each in variants if each is not rail and guide.is_rail_assumed]


def _other_beds(guide: Guide) -> list[rows.Rail]:
    """Of those, the ones that look the same from above, and take other bolts."""
    return [rail for rail in _other_rails(guide) if rail.mounted_from == "top"]


def _which_rail(guide: Guide) -> Message:
    assert guide.rail
    return msg(
        "the rail is assumed to be {rail}, and not {others}",
        rail=_rail(guide.rail),
        others=joined(map(_rail, _other_rails(guide)), " / "),
    )


def _of_rail(guide: Guide, figures: GuideFigures) -> Iterator[Message]:
    if _other_rails(guide) and not _other_beds(guide):
        yield _which_rail(guide)
    if figures.end_distances_mm and not guide.end_distances_mm:
        yield msg(
            "the holes in the bed are assumed to start at {maker}'s standard end distance, {end}",
            maker=guide.maker.name,
            end=Length(figures.end_distances_mm[0]),
        )
    if guide.rails > 1 and guide.length_mm:
        if guide.maker.manifest.code_is_one_rail:
            yield msg(
                "at {maker} one code is one rail, even for an axis of several: "
                "state the number of rails with the order",
                maker=guide.maker.name,
            )
        else:
            yield msg("the axis has several rails: state their number with the order")


def _rail(rail: rows.Rail) -> Message:
    if rail.mounted_from == "bottom":
        return msg("{rail} (tapped {bolt} from below)", rail=rail.model, bolt=rail.bolt)
    return msg("{rail} (for {bolt} bolts)", rail=rail.model, bolt=rail.bolt)


def _of_tables(guide: Guide) -> Iterator[Message]:
    block, manifest = guide.block, guide.maker.manifest
    assert block
    written = [symbol for symbol in guide.symbols if symbol.symbol]
    is_graded = any(symbol.field in ("preload", "accuracy") for symbol in written)
    if guide.series in manifest.often_copied and not is_graded:
        yield msg(
            "it is assumed to be {maker}'s own; such a number with no preload or class often "
            "names a copy, for which {maker}'s ratings do not hold",
            maker=guide.maker.name,
        )
    if manifest.sources[block.source].is_older:
        yield msg("its figures are from an older edition, and a later one may rate it higher")
    if block.doubt:
        yield catalog_text(block.doubt)
    if unseen := [symbol.symbol for symbol in written if symbol.source == rows.ASSUMED]:
        yield msg(
            "the meaning of {symbols} is assumed, and is from no catalog", symbols=all_of(unseen)
        )
    lengthening = [
        symbol.symbol
        for symbol in written
        if symbol.sbc_field in ("seal", "container") and symbol.effect != "feature"
    ]
    if lengthening:
        yield msg(
            "its length is printed with standard seals only: {options} made it longer, "
            "so less room and stroke are lost than is shown",
            options=all_of(lengthening),
        )
