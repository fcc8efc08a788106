"""The files of one maker in catalogs/makers: its manifest, and a model for each table's rows.

An empty `series` means every series. `source` is a key of the manifest's `sources` or, for a symbol
or a pattern that was seen in no catalog, `assumed`.
"""

from typing import Literal

from pydantic import Field

from railcode.catalog.rows import Letters, Name, Positive, Size, Words
from railcode.support.settings import Strict

ASSUMED = "assumed"

# A `doubt` asks for something that is not carried over. A length by a `measure` is not the rail's.
WordRole = Literal[
    "block",
    "rail",
    "guide",
    "pieces",
    "quantity",
    "filler",
    "prose",
    "stainless",
    "doubt",
    "measure",
]


class Source(Strict):
    title: str
    edition: str  # as it is named beside a rating
    is_older: bool = False


class WithoutFigures(Strict):
    """Numbers that are recognised by how they start, and no more."""

    pattern: str
    example: str
    source: str
    is_roller: bool = False
    is_short: bool = False  # so that its letters alone prove nothing


class Manifest(Strict):
    name: str
    brands: tuple[Letters, ...]
    grammar: str | None = None  # a maker with none has no tables
    sources: dict[str, Source] = Field(default_factory=dict)
    often_copied: tuple[str, ...] = ()
    rated_radially: dict[str, tuple[Positive, Positive]] = Field(default_factory=dict)
    code_is_one_rail: bool = False  # even where it ends in II
    without_figures: tuple[WithoutFigures, ...] = ()


class Block(Strict):
    """A model has one row for each edition. `rail_variant` is the one in the maker's table."""

    model: Name
    series: Letters
    size: Size
    height_mm: Positive
    width_mm: Positive
    length_mm: Positive
    hole_spacing_across_mm: Positive | None = None
    hole_spacing_along_mm: Positive | None = None
    holes: int
    mounted_from: Literal["top", "bottom", "either"]
    thread: str | None = None
    through_bolt: str | None = None  # derived: the bolt whose clearance hole is printed
    rail: Name
    rail_variant: str = ""
    dynamic_load_n: Positive
    static_load_n: Positive
    rating_distance_km: Positive
    source: str
    doubt: str | None = None


class Rail(Strict):
    rail: Name
    variant: str = ""
    width_mm: Positive
    height_mm: Positive
    pitch_mm: Positive
    hole_row_spacing_mm: Positive | None = None
    end_distance_mm: Positive | None = None
    mounted_from: Literal["top", "bottom"]
    bolt: str | None = None  # where none is printed, derived from the hole
    thread_depth_mm: Positive | None = None
    source: str

    @property
    def model(self) -> str:
        return f"{self.rail} {self.variant}".strip()


class Symbol(Strict):
    """A word of a number, with the nearest SBC symbol. With no `symbol`: what its absence means.

    The effects: `assumed` is such an absence; `between` lies between that SBC symbol and the next;
    `lost` has no SBC equal; `feature` is built in, and SBC's symbol is offered but not added;
    `special` may have any holes. The SBC series in `kept_by` have the feature or the steel too.
    """

    field: str
    symbol: str = ""
    series: Words = ()
    after: str = ""  # a mark that must stand somewhere before it, or it means something else
    meaning: str
    sbc_field: str | None = None
    sbc_symbol: str | None = None
    effect: Literal["assumed", "between", "lost", "feature", "stainless", "special"] | None = None
    kept_by: Words = ()
    source: str

    def holds_for(self, series: str) -> bool:
        return not self.series or series in self.series


class Tolerances(Strict):
    """`grade` is the SBC symbol of the class with the same name."""

    series: Words
    from_size: Size
    to_size: Size
    grade: Name
    height_low_um: float
    height_high_um: float
    offset_low_um: float
    offset_high_um: float
    height_difference_um: Positive
    source: str


class Wording(Strict):
    """Words that people write around a number."""

    role: WordRole
    words: Words
