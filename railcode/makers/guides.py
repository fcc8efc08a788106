"""Combine the words of a phrase into one guide: its block, its rail and their quantities."""

import math
import re
from dataclasses import dataclass, field
from typing import Literal

from railcode.diagnostics import Span
from railcode.fields import ROMAN_NUMERALS
from railcode.makers import rows
from railcode.makers.library import Library, Maker
from railcode.makers.parser import (
    MODEL_FIELDS,
    REPEATABLE_FIELDS,
    UNREAD,
    PartNumber,
    TaggedWord,
    parse_numeric_value,
)
from railcode.makers.phrases import IGNORED, NumberPhrase

GuideKind = Literal["block", "assembly", "rail", "unknown-model", "no-figures", "roller"]

_NUMBER_FIELDS = MODEL_FIELDS | {"count", "length_mm", "rails"}
_PAIR = 2
_MIN_END_SHARE = 0.1  # the shortest end distance with room for a hole, as a share of the pitch
_UNBROKEN_TEXT = re.compile(
    r"(?:(?![,;])[!-~]|[‐-―])+"
)  # ASCII and dashes, up to a space or a comma


@dataclass
class ForeignGuide:
    """Another maker's guide, as it was read from a text.

    `block` and `rail` are rows of the maker's tables, or None if the text names none. The positions
    of `words` refer to `text`, which is kept as it was typed.
    """

    maker: Maker
    kind: GuideKind
    name: str
    text: str = ""
    name_span: Span = (0, 0)  # where the series and size are in `text`
    words: list[TaggedWord] = field(default_factory=list)
    series: str = ""
    size: int = 0
    block: rows.MakerBlock | None = None
    rail: rows.MakerRail | None = None
    is_rail_assumed: bool = True  # the text does not say which variant of the rail it is
    length_mm: int | None = None
    end_distances_mm: tuple[float, float] | None = None
    count: int | None = None  # blocks on each rail, if the text says so
    rails: int = 1  # rails that work together on one axis
    is_pair_assumed: bool = False  # a quantity of two rails was taken to be a matched pair
    quantity: int | None = None  # of rails if there is a rail, and otherwise of blocks

    @classmethod
    def from_block(cls, maker: Maker, block: rows.MakerBlock) -> "ForeignGuide":
        """Make a guide from a row of the maker's table: one plain block on its usual rail."""
        rail = maker.rails[block.rail, block.rail_variant]
        return cls(
            maker,
            "block",
            block.model,
            series=block.series,
            size=block.size,
            block=block,
            rail=rail,
        )

    def list_texts(self, field: str) -> list[str]:
        """Return the typed text of each word that fills this field."""
        return [self.text[word.start : word.end] for word in self.words if word.field == field]

    @property
    def unread(self) -> list[str]:
        """The pieces of the text that were not understood."""
        return self.list_texts(UNREAD)

    @property
    def unknown_symbols(self) -> list[str]:
        """The unread pieces that are written as part of a number, as the XYZ of `HGW25CC-XYZ`."""
        return [self.text[w.start : w.end] for w in self.words if self._is_unknown_symbol(w)]

    @property
    def unknown_words(self) -> list[str]:
        """The unread pieces that stand apart from the numbers, as in a shop's title."""
        apart = (w for w in self.words if w.field == UNREAD and not self._is_unknown_symbol(w))
        return [self.text[word.start : word.end] for word in apart]

    def _is_unknown_symbol(self, word: TaggedWord) -> bool:
        if word.field != UNREAD:
            return False
        starts = [each.start for each in self.words if each.symbol or each.field in _NUMBER_FIELDS]
        return any(
            run.start() <= word.start < run.end() and run.start() <= start < run.end()
            for run in _UNBROKEN_TEXT.finditer(self.text)
            for start in starts
        )

    @property
    def is_branded(self) -> bool:
        """Whether the text includes the maker's name."""
        return any(word.field == "brand" for word in self.words)

    @property
    def symbols(self) -> list[rows.MakerSymbol]:
        """The rows for the symbols in the text, then the default rows for fields left out."""
        written = list(dict.fromkeys(word.symbol for word in self.words if word.symbol))
        fields = {symbol.field for symbol in written}
        absent = (row for row in self.maker.symbols if not row.symbol and row.field not in fields)
        return written + [row for row in absent if row.applies_to(self.series)]


def build_guide(phrase: NumberPhrase, library: Library) -> ForeignGuide:
    """Build the guide that a phrase describes.

    The positions of its words still refer to the normalized text, not to the typed text.
    """
    _, start, end, without_figures = phrase.opening
    around = [_interpret_word(word, phrase.maker, library) for word in phrase.around]
    if without_figures:
        kind: GuideKind = "roller" if without_figures.is_roller else "no-figures"
        return ForeignGuide(phrase.maker, kind, "", name_span=(start, end), words=around)
    main = next((part for part in phrase.parts if part.block), phrase.parts[0])
    guide = ForeignGuide(
        phrase.maker, "unknown-model", main.name, series=main.series, size=main.size
    )
    guide.name_span, guide.block = (phrase.start, end), main.block
    in_numbers = [word for part in phrase.parts for word in part.words]
    guide.words = _mark_conflicts([*in_numbers, *around])
    _read_length_and_counts(guide)
    _read_rail(guide, main, in_numbers)
    _read_end_distances(guide)
    _read_quantities(guide, phrase)
    after_name = next((word for word in main.words[1:] if word.field not in MODEL_FIELDS), None)
    if guide.block:
        guide.kind = "assembly" if guide.length_mm else "block"
    elif after_name and after_name.field == UNREAD and after_name.text[0].isalpha():
        guide.name += after_name.text  # unknown letters after the size are part of the model's name
        guide.words.remove(after_name)
    elif guide.rail and (guide.length_mm or _is_called_a_rail(guide)):
        guide.kind = "rail"
    guide.words.sort(key=lambda word: word.start)
    return guide


def _interpret_word(word: TaggedWord, maker: Maker, library: Library) -> TaggedWord:
    """Ignore another maker's brand, and turn a word for stainless steel into a material symbol."""
    if word.field == "brand" and library.brands.get(word.text, maker) is not maker:
        return word._replace(field=IGNORED)
    if word.field == "stainless":
        symbols = (row for each in library.makers for row in each.symbols)
        steel = next(row for row in symbols if (row.field, row.effect) == ("material", "stainless"))
        return word._replace(
            field="material", symbol=steel.model_copy(update={"symbol": word.text})
        )
    return word


def _mark_conflicts(words: list[TaggedWord]) -> list[TaggedWord]:
    """Mark a word as not understood if an earlier word gave its field a different value."""
    first_values: dict[str, object] = {}
    kept = []
    for word in words:
        is_length = word.field == "length_mm"
        if is_length or (word.symbol and word.field not in MODEL_FIELDS | REPEATABLE_FIELDS):
            value = parse_numeric_value(word) if is_length else word.symbol
            agrees = first_values.setdefault(word.field, value) == value
            kept.append(word if agrees else word._replace(field=UNREAD, symbol=None))
        else:
            kept.append(word)
    return kept


def _read_length_and_counts(guide: ForeignGuide) -> None:
    """Set the guide's rail length, blocks on each rail and number of rails from its words."""
    for word in guide.words:
        match word.field:
            case "length_mm":
                guide.length_mm = int(parse_numeric_value(word))
            case "count":
                guide.count = int(parse_numeric_value(word))
            case "rails":
                numeral = word.symbol.sbc_symbol if word.symbol else word.text
                guide.rails = ROMAN_NUMERALS.index(numeral) + 1


def _read_end_distances(guide: ForeignGuide) -> None:
    """Set the guide's end distances from its words.

    If only the first is given, the second is calculated from the rail's length and pitch.
    """
    words = [word for word in guide.words if word.field == "end_distance"]
    rail, length = guide.rail, guide.length_mm
    usable = words[:2] if rail and length else []
    for word in words[len(usable) :]:
        _mark_unread(guide, word)
    if not (usable and rail and length):
        return
    first = parse_numeric_value(usable[0])
    second = round((length - first) % rail.pitch_mm, 3)
    if usable[1:]:
        second = parse_numeric_value(usable[1])
    elif second < rail.pitch_mm * _MIN_END_SHARE:
        second += rail.pitch_mm
    guide.end_distances_mm = (first, second)


def _read_rail(guide: ForeignGuide, main: PartNumber, in_numbers: list[TaggedWord]) -> None:
    """Set the guide's rail: the variant that the number names, or else the maker's usual one."""
    variants = {key[1]: rail for key, rail in guide.maker.rails.items() if key[0] == main.rail}
    if not variants:
        return
    named = next((word for word in guide.words if word.field == "rail_variant"), None)
    if named and named.text not in variants:
        _mark_unread(guide, named)
    if named and named.text in variants:
        guide.rail, guide.is_rail_assumed = variants[named.text], False
    elif "" in variants and any(word.field == "length_mm" for word in in_numbers):
        guide.rail, guide.is_rail_assumed = variants[""], False
    else:
        guide.rail = variants[main.block.rail_variant if main.block else next(iter(variants))]


def _is_called_a_rail(guide: ForeignGuide) -> bool:
    """Return whether a word or a symbol in the text says that this is a rail."""
    return any(word.field in ("rail", "rail_type", "rail_variant") for word in guide.words)


def _mark_unread(guide: ForeignGuide, word: TaggedWord) -> None:
    """Mark one of the guide's words as not understood."""
    guide.words[guide.words.index(word)] = word._replace(field=UNREAD, symbol=None)


def _read_quantities(guide: ForeignGuide, phrase: NumberPhrase) -> None:
    """Set the guide's quantity, and its blocks on each rail, from the quantities in the text.

    `2x HGR20/800 + 4x HGH20CA` becomes a pair of rails with two blocks on each.
    """
    counted: dict[str, TaggedWord] = {}
    for word in [word for word in guide.words if word.field == "quantity"]:
        if counted.setdefault(_classify_quantity(word, phrase), word) is not word:
            _mark_unread(guide, word)
    rails, blocks, guides = (
        int(parse_numeric_value(counted[what])) if what in counted else None
        for what in ("rail", "block", "whole")
    )
    if not guide.length_mm and guide.block:
        of_blocks = blocks or guides
        guide.quantity = guide.count * (of_blocks or 1) if guide.count else of_blocks
        return
    guide.quantity = rails or guides
    if blocks and guide.block:
        per_rail = math.ceil(blocks / (rails or 1))
        if blocks % (rails or 1) or guide.count not in (None, per_rail):
            _mark_unread(guide, counted["block"])
        guide.count = guide.count or per_rail
    if rails == _PAIR and guide.block and guide.rails == 1:
        guide.rails, guide.is_pair_assumed = _PAIR, True


def _classify_quantity(quantity: TaggedWord, phrase: NumberPhrase) -> str:
    """Return what a quantity counts: `rail`, `block`, or the `whole` guide.

    The word after the quantity decides, or else the part number that it stands beside.
    """
    after = next((word for word in phrase.around if word.start >= quantity.end), None)
    if after and after.field in ("rail", "block") and after.start - quantity.end <= 1:
        return after.field
    if len({part.rule for part in phrase.parts}) == 1:
        return "whole"
    quantities = [word for word in phrase.around if word.field == "quantity"]
    if len(quantities) == len(phrase.parts):
        part = phrase.parts[quantities.index(quantity)]
    else:
        part = min(phrase.parts, key=lambda part: _measure_gap(quantity, part))
    return "rail" if part.rule == "rail" else "block"


def _measure_gap(word: TaggedWord, part: PartNumber) -> int:
    """Return the number of characters between a word and a part number."""
    return max(part.words[0].start - word.end, word.start - part.words[-1].end)
