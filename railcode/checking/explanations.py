"""Explain a catalog's rules and the symbols of its codes, for `railcode explain` and the API."""

from collections.abc import Iterable, Iterator

from railcode.catalog import Catalog, rows
from railcode.catalog.conditions import Conditions
from railcode.diagnostics import Frozen, RenderedText, Severity
from railcode.fields import END_DISTANCES, FIELDS, ROMAN_NUMERALS, SYMBOL_FIELDS, OrderCode
from railcode.messages import Message, Text, all_of, catalog_text, joined, msg, plural
from railcode.messages.quantities import Percent, Temperature, Tolerance
from railcode.rules import apply_rules, get_rulebook
from railcode.spec.descriptions import name_accessory_type
from railcode.syntax.spelling import normalize_text


class RuleInWords(Frozen):
    """The explanation of one rule.

    `passes` is a code that it accepts, and `fails` one that it reports.
    """

    rule: str
    severity: Severity
    reason: RenderedText
    passes: str | None = None
    fails: str | None = None
    allow_joints: bool = False


def explain_rules(catalog: Catalog) -> list[RuleInWords]:
    """Explain every rule of a catalog. A rule with no explanation gets its message instead."""
    explained = {
        id_: RuleInWords(rule=id_, **dict(each) | {"reason": catalog_text(each.reason)})
        for id_, each in catalog.explanations.items()
    }
    placeholders = {name: f"<{name}>" for name in Conditions.model_fields}
    for rule in catalog.rules.values():
        reason = catalog_text(rule.message, placeholders)
        explained.setdefault(
            rule.id, RuleInWords(rule=rule.id, severity=rule.severity, reason=reason)
        )
    return list(explained.values())


_ACCESSORY = "accessory"  # used as the field of an accessory's symbol

_EXPLAINED_FIELDS = (
    "series",
    "block_type",
    *SYMBOL_FIELDS,
    "length_mm",
    END_DISTANCES,
    "rails",
    _ACCESSORY,
)
_TERMINALS_IN_A_SEGMENT = frozenset(
    {"SERIES", "NUMBER", "BLOCK_TYPE", "OPTION", "CAP", "TAPE", "BELLOWS", "VARIANT"}
)
# The grammar's own symbols, which no catalog describes.
_GRAMMAR_SYMBOLS = {
    "L": msg("it follows the length of a rail that is sold alone, or of tape"),
    "G1": msg("from the rail's first end to the centre of its first hole"),
    "G2": msg("from the centre of the rail's last hole to its other end"),
}


class SymbolInWords(Frozen):
    """One meaning of a symbol. `advice` is the catalog's, and `facts` come from its tables."""

    symbol: str
    field: str
    label: RenderedText
    description: RenderedText
    advice: tuple[RenderedText, ...] = ()
    facts: tuple[RenderedText, ...] = ()


def explain_symbol(name: str, catalog: Catalog) -> list[SymbolInWords]:
    """Return each meaning of a symbol: N has two, and an unknown name has none.

    The name of a field gives all of its symbols. A segment of several symbols, such as MFZZ or
    SBG25FL, gives each of them.
    """
    segment = normalize_text(name).strip(" -+")
    named_field = segment.lower().replace("-", "_").replace(" ", "_")
    known = list(_list_symbols(catalog))
    found = [(field, each) for field, each in known if each == segment or field == named_field]
    found = found or [
        pair for s in _split_segment(segment, catalog) for pair in known if pair[1] == s
    ]
    return [_describe_symbol(field, each, catalog) for field, each in found]


def _split_segment(segment: str, catalog: Catalog) -> list[str]:
    """Split a model or a run of options into its symbols.

    Any other text gives an empty list. Elsewhere in a code, a symbol's meaning depends on its
    position.
    """
    words = get_rulebook(catalog).vocabulary.locate_words(segment)
    is_one_segment = segment.isalnum() and _TERMINALS_IN_A_SEGMENT.issuperset(
        w.terminal for w in words
    )
    return [word.text for word in words] if is_one_segment else []


def list_symbol_names(catalog: Catalog) -> list[str]:
    """List every symbol that `explain_symbol` knows."""
    return [symbol for _, symbol in _list_symbols(catalog)]


def get_symbol_advice(field: str, symbol: str, catalog: Catalog) -> tuple[Message, ...]:
    """Return the catalog's advice on when to choose a symbol."""
    row = catalog.symbols.get(field, symbol)
    preload = catalog.preloads.get(symbol) if field == "preload" else None
    texts = (row and row.advice, preload and preload.uses)
    return tuple(catalog_text(text) for text in texts if text)


def _list_symbols(catalog: Catalog) -> Iterator[tuple[str, str]]:
    """Yield every pair of a field and one of its symbols."""
    words = get_rulebook(catalog).vocabulary.symbols
    accessories = [w for kind in ("bellows", "tape", "cap", "grease_fitting") for w in words[kind]]
    marks = {"length_mm": ["L"], END_DISTANCES: ["G1", "G2"]}
    symbols = {**words, **marks, "rails": ROMAN_NUMERALS, _ACCESSORY: accessories}
    return ((field, symbol) for field in _EXPLAINED_FIELDS for symbol in symbols[field])


def _describe_symbol(field: str, symbol: str, catalog: Catalog) -> SymbolInWords:
    """Describe one symbol of one field, with its advice and its figures."""
    description: Text
    facts: list[Message] = []
    if field == _ACCESSORY:
        description = name_accessory_type(OrderCode("accessory", symbol), get_rulebook(catalog))
    elif field in ("length_mm", END_DISTANCES):
        description = _GRAMMAR_SYMBOLS[symbol]
    elif field == "rails":
        rails = ROMAN_NUMERALS.index(symbol) + 1
        description = plural("one rail", "{count} rails work together", count=rails)
    elif field in SYMBOL_FIELDS:
        row = catalog.symbols[field, symbol]
        description = catalog_text(row.description)
        blocks = [block for block in catalog.blocks if _can_take_symbol(block, row, catalog)]
        facts = [*_describe_symbol_figures(row, catalog), _describe_availability(blocks, catalog)]
    else:
        table = catalog.table("series" if field == "series" else "block_types")
        description = catalog_text(table[symbol].description)
        facts = [
            _describe_availability(
                [b for b in catalog.blocks if getattr(b, field) == symbol], catalog
            )
        ]
    if field == "series":
        facts.append(msg("its blocks run on {series} rail", series=catalog.rail_series(symbol)))
    return SymbolInWords(
        symbol=symbol,
        field=field,
        label=msg("accessory") if field == _ACCESSORY else FIELDS[field].label,
        description=description,
        advice=get_symbol_advice(field, symbol, catalog),
        facts=tuple(facts),
    )


def _describe_symbol_figures(row: rows.Symbol, catalog: Catalog) -> Iterator[Message]:
    """Yield what the tables say about a symbol: its preload, temperature limit or tolerances."""
    preload = catalog.preloads.get(row.symbol) if row.field == "preload" else None
    if preload and preload.max_clearance_mm:
        yield msg("clearance up to {clearance}", clearance=Tolerance(preload.max_clearance_mm))
    elif preload:
        shares = (100 * preload.min_share_of_c, 100 * preload.max_share_of_c)
        yield msg("the preload is {share} of C", share=Percent(*shares, between=None))
    if row.max_temperature_c is not None:
        yield msg("for up to {limit}", limit=Temperature(row.max_temperature_c))
    for grade in catalog.accuracy if row.field == "accuracy" else ():
        if grade.accuracy == row.symbol and any(r.series == grade.series for r in catalog.rails):
            yield msg(
                "on {series} rail, height ±{height} and side offset ±{offset}",
                series=grade.series,
                height=Tolerance(grade.height_tolerance_mm),
                offset=Tolerance(grade.offset_tolerance_mm),
            )


def _can_take_symbol(block: rows.Block, row: rows.Symbol, catalog: Catalog) -> bool:
    """Tell whether the catalog's rules allow a block to be ordered with this symbol."""
    code = OrderCode("assembly", block.series, block.size, block.block_type)
    unsure = frozenset(FIELDS) - {"series", "size", "block_type", row.field}
    findings = apply_rules(
        code.with_field(row.field, row.symbol), get_rulebook(catalog), unsure=unsure
    )
    return not any(each.severity == "error" for each in findings)


def _describe_availability(blocks: Iterable[rows.Block], catalog: Catalog) -> Message:
    """Say which series and sizes these blocks cover, and name the models that are exceptions.

    Series that have the same sizes are listed together.
    """
    made = list(blocks)
    if not made:
        return msg("the {catalog} catalog has it on no model", catalog=catalog.name)
    sizes: dict[str, set[int]] = {}
    for block in made:
        sizes.setdefault(block.series, set()).add(block.size)
    series_by_sizes: dict[tuple[int, ...], list[str]] = {}
    for series, its_sizes in sizes.items():
        series_by_sizes.setdefault(tuple(sorted(its_sizes)), []).append(series)
    groups = (
        plural(
            "{series} in size {sizes}",
            "{series} in sizes {sizes}",
            count=len(its_sizes),
            series=all_of(names),
            sizes=all_of(its_sizes),
        )
        for its_sizes, names in series_by_sizes.items()
    )
    clauses = [msg("made for {models}", models=joined(groups, "; "))]
    types = {block.block_type for block in made}
    left_out = [
        block.model
        for block in catalog.blocks
        if block.size in sizes.get(block.series, ()) and block not in made and len(types) > 1
    ]
    if left_out:
        clauses.append(msg("not for {models}", models=all_of(left_out)))
    return joined(clauses, "; ")
