"""The format of one maker's files in catalogs/makers: maker.toml, and the rows of each table.

An empty `series` means every series. `source` is a key of the manifest's `sources`. It is `assumed`
for a symbol or a pattern that was not found in any catalog.
"""

from typing import Literal

from pydantic import Field

from railcode.catalog.rows import Letters, Name, Positive, Size, Words
from railcode.support.settings import StrictModel

ASSUMED = "assumed"


class Source(StrictModel):
    """A maker's catalog that figures or symbols were taken from."""

    title: str
    edition: str  # the short name that is shown beside a load rating
    is_older: bool = False


class WithoutFigures(StrictModel):
    """A pattern for part numbers that are recognised, but have no figures in the tables."""

    pattern: str
    example: str
    source: str
    is_roller: bool = False
    is_short: bool = False  # so short that a match may be some other product


class MakerManifest(StrictModel):
    """The contents of maker.toml: the maker's names, its sources and facts about its series."""

    name: str
    brands: tuple[Letters, ...]
    grammar: str | None = None  # a maker with no grammar has no tables either
    sources: dict[str, Source] = Field(default_factory=dict)
    often_copied: tuple[str, ...] = ()  # series whose numbers are also used for copies
    # For a series whose C is radial only: the lift-off and lateral ratings, as shares of C.
    rated_radially: dict[str, tuple[Positive, Positive]] = Field(default_factory=dict)
    code_is_one_rail: bool = False  # one number orders one rail, even if it ends in II
    without_figures: tuple[WithoutFigures, ...] = ()


class MakerBlock(StrictModel):
    """A row of blocks.csv: one block model, as one edition of the maker's catalog gives it.

    `rail_variant` is the rail that the maker's table shows with this block.
    """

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
    through_bolt: str | None = None  # derived from the clearance hole in the maker's table
    # These four are empty where the edition does not print them. `through` is inferred for a thread
    # that also takes a bolt from below.
    thread_depth_mm: Positive | Literal["through"] | None = None
    clearance_mm: Positive | None = None  # under the block, from the rail's base; standard seals
    rail_shoulder_mm: Positive | None = None  # the height that the maker recommends
    block_shoulder_mm: Positive | None = None
    rail: Name
    rail_variant: str = ""
    dynamic_load_n: Positive
    static_load_n: Positive
    rating_distance_km: Positive
    source: str
    doubt: str | None = None  # why a figure in this row may be wrong


class MakerRail(StrictModel):
    """A row of rails.csv: one variant of a rail. Variants differ in their bolt holes."""

    rail: Name
    variant: str = ""
    width_mm: Positive
    height_mm: Positive
    pitch_mm: Positive
    hole_row_spacing_mm: Positive | None = None
    end_distance_mm: Positive | None = None
    mounted_from: Literal["top", "bottom"]
    bolt: str | None = None  # derived from the hole if the maker does not give it
    thread_depth_mm: Positive | None = None
    source: str

    @property
    def model(self) -> str:
        """The rail's name followed by its variant, such as `SR25 Y`."""
        return f"{self.rail} {self.variant}".strip()


class MakerSymbol(StrictModel):
    """A row of symbols.csv: a symbol in a part number, its meaning, and the nearest SBC symbol.

    A row with an empty `symbol` says what it means when the field is left out. `effect` says what
    happens if there is no exact SBC equivalent:

    - `assumed`: the field is left out, and the SBC symbol is assumed.
    - `between`: it lies between the SBC symbol and the next one.
    - `lost`: SBC has no equivalent, so at best the nearest symbol is used.
    - `feature`: it is built into the series. The SBC symbol is suggested, but not added.
    - `stainless`: the guide is made of stainless steel.
    - `special`: the guide is made to a drawing, so its holes may be anywhere.

    The SBC series in `kept_by` have the same feature or steel, so nothing is lost with them.
    """

    field: str
    symbol: str = ""
    series: Words = ()
    after: str = ""  # the symbol has this meaning only if this text comes before it
    meaning: str
    sbc_field: str | None = None
    sbc_symbol: str | None = None
    effect: Literal["assumed", "between", "lost", "feature", "stainless", "special"] | None = None
    feature: str = ""  # for the effect `feature`: what the series has, such as "a ball cage"
    kept_by: Words = ()
    source: str

    def applies_to(self, series: str) -> bool:
        """Return whether this row applies to the given series of the maker."""
        return not self.series or series in self.series


class Tolerances(StrictModel):
    """A row of tolerances.csv: the limits of one accuracy class, for a range of sizes.

    `grade` is the SBC symbol of the class with the same name.
    """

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
