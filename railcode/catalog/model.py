"""The `Catalog` in memory, and the immutable tables that it is made of."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, Generic, Literal, NamedTuple, TypeVar, get_args

from railcode.catalog import rows
from railcode.catalog.manifest import Explanation, Facts, Method, Misprint, Notation, Rule
from railcode.fields import SYMBOL_FIELDS
from railcode.messages import Message, catalog_text, msg

Value = TypeVar("Value")
AnyRow = TypeVar("AnyRow", bound=rows.Row)
Key = tuple[Any, ...]

# ISO 14728-1
ISO_RATING_DISTANCE_KM = 100
LIFE_EXPONENTS = {"ball": 3.0, "roller": 10 / 3}


class FrozenMapping(Mapping[str, Value]):
    """A read-only mapping. Unlike `MappingProxyType`, it can be pickled for a worker process."""

    def __init__(self, items: Mapping[str, Value]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> Value:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)


class TableEntry(NamedTuple, Generic[AnyRow]):
    """One row of a table, and where it came from."""

    row: AnyRow
    document: str  # the title of the source document
    section: str
    place: str  # the CSV file and line

    @property
    def source(self) -> str:
        """The document and section that print the row."""
        return f"{self.document}: {self.section}"


class Table(Generic[AnyRow]):
    """The rows of one catalog table, in order and indexed by their `KEY` columns.

    Iterating gives the rows. `derived` maps each column that no source prints to how it was
    derived.
    """

    def __init__(
        self,
        entries: Mapping[Key, TableEntry[AnyRow]] | None = None,
        derived: Mapping[str, str] | None = None,
    ) -> None:
        self._entries = dict(entries or {})
        self.derived = FrozenMapping(derived or {})

    def __iter__(self) -> Iterator[AnyRow]:
        return (entry.row for entry in self._entries.values())

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, key: Any) -> AnyRow:
        return self._entries[key if isinstance(key, tuple) else (key,)].row

    def get(self, *key: Any) -> AnyRow | None:
        """Return the row with these key values, or None."""
        entry = self._entries.get(key)
        return entry.row if entry else None

    def entries(self) -> dict[Key, TableEntry[AnyRow]]:
        """Return a new dictionary of every row with its origin, by key."""
        return dict(self._entries)

    def source_of(self, row: AnyRow) -> str:
        """Return the document and section that print a row."""
        return self._entries[key_of(row)].source

    def get_document(self, row: AnyRow) -> str:
        """Return the short name of the document that prints a row: its title up to a comma."""
        return self._entries[key_of(row)].document.partition(",")[0]

    def place_of(self, row: AnyRow) -> str:
        """Return the CSV file and line of a row, for error messages."""
        return self._entries[key_of(row)].place

    def sources(self) -> list[str]:
        """List the documents and sections that the rows come from, each once."""
        return list(dict.fromkeys(entry.source for entry in self._entries.values()))

    def where(self, keep: Callable[[AnyRow], bool]) -> "Table[AnyRow]":
        """Return a table of the rows for which `keep` is true."""
        kept = {key: entry for key, entry in self._entries.items() if keep(entry.row)}
        return Table(kept, self.derived)


def key_of(row: rows.Row) -> Key:
    """Return the values of a row's `KEY` columns."""
    return tuple([getattr(row, column) for column in row.KEY])


class RatingBasis(NamedTuple):
    """The basis of a dynamic load rating: balls or rollers, and the distance that it is for.

    Dividing the rating by `rating_to_100_km` converts it to the 100 km basis.
    """

    element: rows.RollingElement
    rating_distance_km: float
    rating_to_100_km: float

    @property
    def life_exponent(self) -> float:
        """The exponent in the life formula: 3 for balls, and 10/3 for rollers."""
        return LIFE_EXPONENTS[self.element]


@dataclass(frozen=True, eq=False, repr=False)
class Catalog:
    """Everything that one maker or seller offers. Load one with `load_catalog`.

    `name` and `title` say which it is. Pass it as `catalog=` to any function.
    """

    name: str
    title: str
    has_own_title: bool
    base: "Catalog | None"  # the one that it extends
    files: tuple[Path, ...]
    locale_folders: tuple[Path, ...]  # folders with translations of its own texts
    documents: FrozenMapping[str]
    notation: Notation
    facts: Facts
    method: Method
    rules: FrozenMapping[Rule]
    explanations: FrozenMapping[Explanation]
    misprints: FrozenMapping[Misprint]

    series: Table[rows.Series]
    block_types: Table[rows.BlockType]
    symbols: Table[rows.Symbol]
    blocks: Table[rows.Block]
    rails: Table[rows.Rail]
    bottom_rails: Table[rows.BottomRail]
    standard_lengths: Table[rows.StandardLengths]
    overall_lengths: Table[rows.OverallLength]
    end_plates: Table[rows.EndPlate]
    containers: Table[rows.Container]
    seal_drag: Table[rows.SealDrag]
    preloads: Table[rows.Preload]
    radial_clearances: Table[rows.RadialClearance]
    accuracy: Table[rows.Accuracy]
    shoulders: Table[rows.Shoulder]
    parallelism: Table[rows.Tolerance]
    level_offsets: Table[rows.Tolerance]
    level_offset_factors: Table[rows.LevelOffsetFactor]
    torques: Table[rows.Torque]
    fittings: Table[rows.Fitting]
    caps: Table[rows.Cap]
    tapes: Table[rows.Tape]
    bellows: Table[rows.Bellows]
    bellows_mounting: Table[rows.BellowsMounting]
    other_products: Table[rows.OtherProduct]
    duties: Table[rows.Duty]
    general_duties: Table[rows.Duty]
    load_factors: Table[rows.LoadFactor]
    contact_factors: Table[rows.ContactFactor]
    reliability_factors: Table[rows.ReliabilityFactor]
    friction: Table[rows.Friction]

    def __repr__(self) -> str:
        return f"<Catalog {self.name}: {len(self.blocks)} models>"

    def __getstate__(self) -> dict[str, Any]:
        """Leave out what `per_catalog` has built, which is large and may not be picklable."""
        return {name: value for name, value in vars(self).items() if name != "_built"}

    @cached_property
    def _built(self) -> dict[object, Any]:
        return {}

    def table(self, name: str) -> Table[Any]:
        """Return a table by its name, such as "blocks"."""
        table: Table[Any] = getattr(self, name)
        return table

    def rail_series(self, series: str) -> str:
        """Return the series of the rail that a series of blocks runs on: SBG for SBS."""
        row = self.series.get(series)
        return row.rail_series if row else series

    def symbols_of(self, field: str) -> tuple[str, ...]:
        """Return the symbols that a field can have, such as K0 to K3 for the preload."""
        return self._symbols_by_field.get(field, ())

    @property
    def worded_title(self) -> Message:
        """The title as a message, which is rendered in the reader's language."""
        if self.has_own_title or self.base is None:
            return catalog_text(self.title)
        return msg("{name}, on the {catalog}", name=self.name, catalog=self.base.worded_title)

    @cached_property
    def _symbols_by_field(self) -> dict[str, tuple[str, ...]]:
        return {
            field: tuple(row.symbol for row in self.symbols if row.field == field)
            for field in SYMBOL_FIELDS
        }

    def rolling_of(self, series: str) -> RatingBasis:
        """Return the basis of the dynamic load ratings of a series."""
        return self.rolling(self.series[series].rolling_element)

    def rolling(
        self, element: rows.RollingElement, distance_km: float | None = None
    ) -> RatingBasis:
        """Return the rating basis for balls or rollers.

        The rating distance is this catalog's for that element, unless `distance_km` is given.
        """
        facts, method = self.facts, self.method
        if element == "ball":
            usual, divisor = facts.rating_distance_km, facts.rating_to_100_km
        else:
            usual, divisor = method.roller_rating_distance_km, method.roller_rating_to_100_km
        distance = distance_km or usual
        return RatingBasis(element, distance, 1 if distance == ISO_RATING_DISTANCE_KM else divisor)

    def hottest_end_plate(self) -> rows.Symbol | None:
        """Return the end plate that raises a block's temperature limit the most, or None."""
        plain = self.facts.max_temperature_c
        plates = (row for row in self.symbols if row.field == "end_plate")
        hotter = [row for row in plates if (row.max_temperature_c or plain) > plain]
        return max(hotter, key=lambda row: row.max_temperature_c or plain, default=None)

    def style_of(self, block: rows.Block) -> Literal["flange", "slim"]:
        """Return whether a block is a flange block or a slim one. One with no type is slim."""
        block_type = self.block_types.get(block.block_type)
        return block_type.style if block_type else "slim"

    def about_block(self, block: rows.Block) -> dict[str, Any]:
        """Return a block's values for the fields that conditions can test."""
        return {
            "series": block.series,
            "rail_series": self.rail_series(block.series),
            "size": block.size,
            "block_type": block.block_type,
            "model": block.model,
        }


def per_catalog(build: Callable[[Catalog], Value]) -> Callable[[Catalog], Value]:
    """Decorate a function of a catalog, so that it runs once for each catalog.

    The result is stored on the catalog and is freed with it, whereas a global `lru_cache` would
    keep the catalog alive. To cache by further arguments, let `build` return an `lru_cache`.
    """

    @wraps(build)
    def get(catalog: Catalog) -> Value:
        try:
            value: Value = catalog._built[build]
        except KeyError:
            # With setdefault, threads that build at the same time all get the same result.
            value = catalog._built.setdefault(build, build(catalog))
        return value

    return get


# The row class of each table, by the table's name.
ROW_TYPES: Mapping[str, type[rows.Row]] = {
    field.name: get_args(field.type)[0]
    for field in fields(Catalog)
    if getattr(field.type, "__origin__", None) is Table
}
