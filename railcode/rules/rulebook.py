"""Index a catalog for fast checking: its vocabulary, and the rows and rules of each model."""

import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from typing import Literal, NamedTuple

from railcode.catalog import Catalog, per_catalog, rows
from railcode.fields import (
    END_DISTANCES,
    FIELDS_OF_KIND,
    LENGTHENING_FIELDS,
    SYMBOL_FIELDS,
    Kind,
    OrderCode,
    is_implied,
)
from railcode.rules.restrictions import (
    CompiledRule,
    Restriction,
    compile_disputed_figures,
    condition_values,
)
from railcode.syntax import Vocabulary, read_code

AccessoryRow = rows.Bellows | rows.Tape | rows.Cap | rows.Fitting

_ACCESSORY_NAME = re.compile(r"([A-Z]+)([0-9]+)([A-Z]*)")
_get_length_options = attrgetter(*LENGTHENING_FIELDS)


@dataclass(frozen=True, slots=True)
class ModelData:
    """The catalog's rows and rules for one model. A row that the catalog lacks is None."""

    rail_series: str
    rail_model: str
    block: rows.Block | None
    rail: rows.Rail | None
    bottom_rail: rows.BottomRail | None
    accessory: AccessoryRow | None
    standard_lengths_mm: tuple[int, ...]
    restrictions: tuple[Restriction, ...]
    restricts_length: bool  # one of them tests the length or the end distances


class BlockLength(NamedTuple):
    """The length of a block with its options, and where that figure comes from."""

    length_mm: float
    origin: Literal["printed", "derived", "assumed"]


class Rulebook:
    """A catalog indexed for checking codes.

    Get one with `get_rulebook`. `plain_grade` is the accuracy of a rail that is sold alone.
    `usual_preloads` lists the preloads in the order in which to suggest them.
    """

    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self.accessories: Mapping[str, AccessoryRow] = {
            row.model: row
            for table in (catalog.bellows, catalog.tapes, catalog.caps, catalog.fittings)
            for row in table
        }
        self.vocabulary = Vocabulary(_collect_words(catalog), catalog.facts.unlisted_coating)
        self.plain_grade = catalog.symbols_of("accuracy")[0]
        # A block with clearance is the rare choice, so it comes last.
        self.usual_preloads = sorted(
            catalog.symbols_of("preload"), key=lambda s: catalog.preloads[s].max_share_of_c == 0
        )
        self._rules = [
            *map(CompiledRule.from_rule, catalog.rules.values()),
            *compile_disputed_figures(catalog.misprints.values()),
        ]
        self._model_data = lru_cache(maxsize=2048)(self._collect_model_data)
        self._length = lru_cache(maxsize=4096)(self._compute_length)
        self.shortest_length = lru_cache(maxsize=1024)(self._compute_shortest_length)

    def get_model_data(self, code: OrderCode) -> ModelData:
        """Return the catalog's rows and rules for a code's model."""
        return self._model_data(code.kind, code.series, code.size, code.block_type)

    def get_block_length(self, code: OrderCode) -> BlockLength:
        """Return the length of a code's block with its options. The block must exist."""
        return self._length(code.series, code.size, code.block_type, _get_length_options(code))

    def reads_back(self, code: OrderCode) -> bool:
        """Tell whether a code's canonical text parses back to the same fields.

        It may not, if one of the catalog's symbols is spelled like another word of a code.
        """
        reading = read_code(code.canonical, self.vocabulary)
        if reading.faults or reading.code is None:
            return False
        written = (name for name in FIELDS_OF_KIND[code.kind] if not is_implied(name, code.kind))
        return all(getattr(reading.code, name) == getattr(code, name) for name in written)

    def _collect_model_data(
        self, kind: Kind, series: str, size: int | None, block_type: str | None
    ) -> ModelData:
        catalog = self.catalog
        code = OrderCode(kind, series, size, block_type)
        rail_series = catalog.rail_series(series)
        rail = catalog.rails.get(rail_series, size)
        standard = catalog.standard_lengths.get(rail_series, size)
        lengths = standard.lengths_mm if rail and standard else ()
        values = condition_values(code, rail_series)
        restrictions = tuple(filter(None, (rule.for_model(values) for rule in self._rules)))
        return ModelData(
            rail_series,
            rail.model if rail else "",
            None if kind == "rail" else catalog.blocks.get(series, size, block_type),
            rail,
            catalog.bottom_rails.get(rail_series, size),
            self.accessories.get(code.model) if kind == "accessory" else None,
            tuple(sorted(length for length in lengths if rail and length <= rail.max_length_mm)),
            restrictions,
            any(each.fields & {"length_mm", END_DISTANCES} for each in restrictions),
        )

    def _compute_shortest_length(self, series: str, size: int, block_type: str | None) -> float:
        """Return a block's shortest length with any options. HT end plates make it shorter."""
        choices = ([None, *self.catalog.symbols_of(field)] for field in LENGTHENING_FIELDS)
        return min(
            self._compute_length(series, size, block_type, options).length_mm
            for options in itertools.product(*choices)
        )

    def _compute_length(
        self, series: str, size: int, block_type: str | None, options: tuple[str | None, ...]
    ) -> BlockLength:
        """Look up or derive a block's length with these options, or else assume the plain one."""
        catalog = self.catalog
        block = catalog.blocks[series, size, block_type]
        if not any(options):
            return BlockLength(block.length_mm, "printed")
        key = (catalog.rail_series(series), block.body)
        row = catalog.overall_lengths.get(*key, "+".join(filter(None, options)))
        plain = catalog.overall_lengths.get(*key, "none")
        if row is None or plain is None:
            return BlockLength(block.length_mm, "assumed")
        if catalog.facts.lengths_by_step:
            step = row.length_mm - plain.length_mm
            return BlockLength(round(block.length_mm + step, 3), "derived")
        return BlockLength(row.length_mm, "derived" if row.derived else "printed")


@per_catalog
def get_rulebook(catalog: Catalog) -> Rulebook:
    """Return a catalog's rulebook, which is built on first use."""
    return Rulebook(catalog)


def split_accessory_model(model: str) -> tuple[str, int, str | None]:
    """Split a name such as SH25A into its series, size and variant."""
    series, size, variant = _ACCESSORY_NAME.findall(model)[0]
    return series, int(size), variant or None


def _collect_words(catalog: Catalog) -> dict[str, list[str]]:
    """Collect the words that the scanner must know, for each field."""
    words = {field: list(catalog.symbols_of(field)) for field in SYMBOL_FIELDS}
    words["series"] = [row.series for row in catalog.series]
    words["offered_series"] = list(dict.fromkeys(block.series for block in catalog.blocks))
    words["block_type"] = [row.block_type for row in catalog.block_types]
    untyped = {block.size for block in catalog.blocks if block.block_type is None}
    words["size_without_type"] = sorted({f"{size:0{n}d}" for size in untyped for n in (1, 2)})
    # An accessory that this catalog leaves out is still parsed, to report it as an unknown model.
    lineage = [catalog]
    while lineage[-1].base:
        lineage.append(lineage[-1].base)
    words["maker"] = sorted({each.facts.maker.upper() for each in lineage})
    words["grease_fitting"] = sorted({row.model for each in lineage for row in each.fittings})
    variants = set()
    for field, table in (("bellows", "bellows"), ("tape", "tapes"), ("cap", "caps")):
        names = [split_accessory_model(row.model) for each in lineage for row in each.table(table)]
        words[field] = sorted({series for series, _, _ in names})
        variants |= {variant for _, _, variant in names if variant}
    words["variant"] = sorted(variants)
    return words
