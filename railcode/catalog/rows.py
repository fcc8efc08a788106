"""The schema of a catalog's CSV tables: one class for the rows of each.

Outside the tables `series` and `blocks`, the column `series` is the rail's series.
"""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PositiveFloat, PositiveInt, model_validator

from railcode.fields import FIELDS, OPTION_FIELDS, SYMBOL_FIELDS
from railcode.messages import msg
from railcode.support.settings import StrictModel

_SPACE_SEPARATED = BeforeValidator(lambda cell: cell.split() if isinstance(cell, str) else cell)

Positive = PositiveFloat  # a model is built faster from this than from a Field(gt=0)
Size = Annotated[int, Field(gt=0, lt=1000)]
Letters = Annotated[str, Field(pattern=r"^[A-Z]+$")]
Name = Annotated[str, Field(pattern=r"^[A-Z0-9]+$")]
AccessoryModel = Annotated[str, Field(pattern=r"^[A-Z]+[0-9]{2,3}[A-Z]*$")]
Words = Annotated[tuple[str, ...], _SPACE_SEPARATED]
WholeNumbers = Annotated[tuple[PositiveInt, ...], _SPACE_SEPARATED]

RollingElement = Literal["ball", "roller"]


class Row(StrictModel):
    """The base of all rows. `KEY` names the columns that identify a row in its table."""

    KEY: ClassVar[tuple[str, ...]] = ("series", "size")
    # Columns that restate the description. A row with a new description does not inherit them.
    DESCRIPTION_VARIANTS: ClassVar[tuple[str, ...]] = ()


class Series(Row):
    """A series of blocks, such as SBS, and the series of the rail that it runs on."""

    KEY = ("series",)
    series: Letters
    rail_series: Letters
    description: str
    rolling_element: RollingElement = "ball"  # a roller's C is for `roller_rating_distance_km`
    # The rest are words for the datasheet, which leaves out a line that has none.
    material: str | None = None
    block_reference_face: str | None = None  # how to tell it from the other side
    rail_reference_face: str | None = None
    oil: str | None = None  # for lubricating with oil in place of grease


class BlockType(Row):
    """A block's shape and length, such as FL for a flange block."""

    KEY = ("block_type",)
    DESCRIPTION_VARIANTS = ("plural",)
    block_type: Letters
    style: Literal["flange", "slim"]
    description: str
    plural: str | None = None


class Symbol(Row):
    """One value that a field of a code can have, such as ZZ for the seal."""

    KEY = ("field", "symbol")
    DESCRIPTION_VARIANTS = ("short_description", "advice")
    field: Literal[SYMBOL_FIELDS]  # type: ignore[valid-type]
    symbol: Annotated[str, Field(pattern=r"^[A-Z]+[0-9]?$")]
    description: str
    short_description: str | None = None  # for use next to the field's label
    end_seals: int = 1
    scraper: bool = False
    position: Literal["front", "side"] | None = None  # of a fitting; None is taken as the side
    # The limits of a block with this option. An end plate sets the range, and other options only
    # narrow it. Without them, the plain block's limits hold.
    min_temperature_c: float | None = None
    max_temperature_c: float | None = None
    advice: str | None = None  # whole sentences, for the datasheet

    @model_validator(mode="after")
    def _has_valid_temperatures(self) -> Self:
        limits = [
            each for each in (self.min_temperature_c, self.max_temperature_c) if each is not None
        ]
        if limits != sorted(limits):
            raise ValueError(msg("give the lower figure first"))
        if limits and not (self.field in OPTION_FIELDS and FIELDS[self.field].part == "block"):
            raise ValueError(msg("only a block's option can limit the temperature"))
        return self


class Block(Row):
    """The dimensions, load ratings and mass of one block model, with no options."""

    KEY = ("series", "size", "block_type")
    series: Letters
    size: Size
    block_type: Letters | None = None
    body: str | None = None  # its row in overall_lengths
    height_mm: Positive
    width_mm: Positive
    length_mm: Positive
    clearance_mm: Positive
    side_offset_mm: Positive
    hole_spacing_across_mm: Positive
    hole_spacing_along_mm: Positive | None = None
    thread: str
    thread_depth_mm: Positive | None = None
    through_bolt: str | None = None
    body_length_mm: Positive
    flange_thickness_mm: Positive | None = None
    flange_tolerance_mm: Positive | None = None  # ±, where the table prints one
    body_height_mm: Positive
    front_port_height_mm: Positive | None = None
    front_fitting_length_mm: Positive | None = None
    side_port_height_mm: Positive | None = None
    side_port_offset_mm: Positive | None = None
    front_port: str | None = None
    side_port: str | None = None
    dynamic_load_n: Positive
    static_load_n: Positive
    roll_moment_nm: Positive
    pitch_moment_nm: Positive
    yaw_moment_nm: Positive
    mass_kg: Positive

    @property
    def model(self) -> str:
        """The model's name, such as SBG25FL."""
        return f"{self.series}{self.size:02d}{self.block_type or ''}"


class SizedRow(Row):
    """The base of the rows that belong to one rail series and size."""

    series: Letters
    size: Size


class Rail(SizedRow):
    """The profile, hole pattern and maximum length of a rail that is bolted from above."""

    width_mm: Positive
    height_mm: Positive
    pitch_mm: Annotated[float, Field(ge=1)]
    hole_row_spacing_mm: Positive | None = None
    hole_diameter_mm: Positive
    counterbore_diameter_mm: Positive
    counterbore_depth_mm: Positive
    end_distance_mm: Positive
    max_length_mm: PositiveInt
    mass_kg_per_m: Positive
    min_end_distance_mm: Positive
    bolt: str
    jointable: bool = False
    cap: str | None = None

    @property
    def model(self) -> str:
        """The rail's name, such as SBG25."""
        return f"{self.series}{self.size:02d}"


class BottomRail(SizedRow):
    """The figures that differ when a rail is bolted from below."""

    thread: str
    thread_depth_mm: Positive | None = None  # absent where the thread goes right through
    max_length_mm: PositiveInt
    mass_kg_per_m: Positive


class StandardLengths(SizedRow):
    """The lengths of a rail that need not be cut to order."""

    lengths_mm: WholeNumbers


class OverallLength(Row):
    """The length of a block body with one combination of options."""

    KEY = ("series", "body", "options")
    series: Letters
    body: str
    options: str  # "none", or container, seal and end plate joined by +
    length_mm: Positive
    derived: bool = False


class EndPlate(SizedRow):
    """The length of an optional end plate, such as HT."""

    KEY = ("series", "size", "symbol")
    symbol: Letters
    length_mm: Positive


class Container(SizedRow):
    """The dimensions of a container, which is a lubricating or wiping unit at a block's end."""

    KEY = ("series", "model")
    model: str
    block_types: Words = ()  # empty means all
    symbols: Words
    width_mm: Positive
    thickness_mm: Positive
    height_mm: Positive
    hole_diameter_mm: Positive


class SealDrag(SizedRow):
    """The friction force of an end seal or a container."""

    KEY = ("series", "size", "part")
    part: str  # "end seal" or a container's symbol
    drag_n: Positive


class Preload(Row):
    """A preload class, with its force as a share of the dynamic load rating C."""

    KEY = ("preload",)
    preload: Name
    min_share_of_c: Annotated[float, Field(ge=0)]
    max_share_of_c: Annotated[float, Field(ge=0)]
    max_clearance_mm: Positive | None = None
    uses: str | None = None  # whole sentences, on the machines that it suits


class Accuracy(Row):
    """The tolerances of one accuracy grade on one rail series."""

    KEY = ("series", "accuracy")
    series: Letters
    accuracy: Name
    height_tolerance_mm: Positive
    offset_tolerance_mm: Positive
    height_difference_mm: Positive
    offset_difference_mm: Positive


class Shoulder(SizedRow):
    """The shoulder heights and the corner radius of the surfaces that a guide is mounted on."""

    fillet_radius_mm: Positive
    block_shoulder_mm: Positive
    rail_shoulder_mm: Positive
    clearance_mm: Positive


class PreloadedRow(SizedRow):
    """The base of the rows that belong to one rail series, size and preload."""

    KEY = ("series", "size", "preload")
    preload: Name


class Tolerance(PreloadedRow):
    """A permitted mounting error between two rails: in parallelism, or in level."""

    tolerance_mm: Positive


class LevelOffsetFactor(PreloadedRow):
    """A permitted difference in level, as a factor of the rail spacing or the block spacing."""

    per_rail_spacing: Positive
    per_block_spacing: Positive | None = None


class RadialClearance(PreloadedRow):
    """The range of radial clearance for a preload. A negative one means preloaded."""

    min_um: float
    max_um: float


class Torque(Row):
    """The tightening torque of a bolt size, for each material that it is screwed into."""

    KEY = ("bolt",)
    bolt: str
    steel_nm: Positive
    cast_iron_nm: Positive
    aluminium_nm: Positive


class Fitting(Row):
    """A grease fitting or connector, and the blocks that it suits."""

    KEY = ("model", "series")
    model: Name
    series: Letters
    sizes: WholeNumbers
    position: Literal["front", "side", "connector", "pipe"]
    thread: str
    inlet_thread: str | None = None
    region: str | None = None
    options: Words = ()  # the containers and seals that a front fitting reaches through
    length_mm: Positive | None = None
    thread_length_mm: Positive | None = None
    doubled_on_sizes: WholeNumbers = ()
    block_types: Words = ()  # empty means all


class Cap(Row):
    """A cap that closes a rail's bolt hole."""

    KEY = ("model",)
    model: AccessoryModel
    diameter_mm: Positive
    height_mm: Positive


class Tape(SizedRow):
    """A dust tape that covers a rail's bolt holes."""

    KEY = ("model",)
    model: AccessoryModel
    width_mm: Positive
    thickness_mm: Positive


class Bellows(SizedRow):
    """The dimensions of bellows. `max_ratio` limits the extended over the collapsed length."""

    KEY = ("model",)
    model: AccessoryModel
    width_mm: Positive
    height_mm: Positive
    h1_mm: Positive
    p1_mm: Positive
    p2_mm: Positive
    p3_mm: Positive
    b1_mm: Positive | None = None
    b2_mm: Positive | None = None
    t1_mm: Positive | None = None
    t2_mm: Positive | None = None
    t3_mm: Positive | None = None
    t4_mm: Positive | None = None
    block_bolts: Words
    rail_bolt: str
    max_ratio: Annotated[float, Field(gt=1)]
    ratio_derived: bool = False


class BellowsMounting(Row):
    """The dimensions for mounting one bellows model on one block."""

    KEY = ("model", "block")
    model: AccessoryModel
    block: str
    a_mm: float
    b3_mm: Positive | None = None
    b4_mm: Positive | None = None


class OtherProduct(Row):
    """A product that is not one of the catalog's guides, and how to recognize its numbers."""

    KEY = ("description",)
    description: str
    maker: Letters | None = None  # a name that may be typed before its part numbers
    is_rail: bool = False
    prefixes: Words = ()  # each is followed by a size
    names: Words = ()


class Duty(Row):
    """A kind of service, and the range of static safety factor that it needs."""

    KEY = ("duty",)
    duty: str
    description: str
    min_safety: Positive
    max_safety: Positive


class LoadFactor(Row):
    """The range of the load factor fW, for a level of vibration and speed."""

    KEY = ("vibration",)
    vibration: str
    up_to_m_s: Positive | None = None
    min_factor: Positive
    max_factor: Positive


class ContactFactor(Row):
    """The factor that reduces the ratings of blocks that are mounted close together."""

    KEY = ("blocks",)
    blocks: PositiveInt  # the last row covers that many blocks or more
    factor: Positive


class ReliabilityFactor(Row):
    """The factor that converts the nominal life to the life at a given reliability."""

    KEY = ("percent",)
    percent: Annotated[int, Field(gt=0, lt=100)]
    factor: Positive


class Friction(Row):
    """The range of the friction coefficient of a type of guide."""

    KEY = ("guide_type",)
    guide_type: str
    min_coefficient: Positive
    max_coefficient: Positive
