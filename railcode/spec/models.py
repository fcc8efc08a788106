"""The data models of a spec.

Units are in the field names, and a figure that no source prints is None. The comments give the
letters that the catalog's drawings use.
"""

from typing import Literal

from pydantic import ConfigDict

from railcode.diagnostics import Frozen, RenderedText, Span
from railcode.fields import Kind


class _SpecModel(Frozen):
    """A model whose validator is built at import, so that the models that contain it reuse it."""

    model_config = ConfigDict(defer_build=False)


class Segment(_SpecModel):
    """One segment of a code, and what it means. `span` indexes the text that it was read from."""

    field: str
    label: RenderedText
    text: str
    meaning: RenderedText
    span: Span


class Footnote(_SpecModel):
    """A note on figures that are not simply as printed. `figures` are paths such as `rail.bolt`."""

    kind: Literal["derived", "assumed", "disputed", "absent"]
    figures: tuple[str, ...]
    text: RenderedText


class ContainerSpec(_SpecModel):
    """The dimensions of the lubricating or wiping unit at a block's end."""

    width_mm: float
    thickness_mm: float
    height_mm: float
    hole_diameter_mm: float


class BlockSpec(_SpecModel):
    """The dimensions, load ratings and limits of a block with its ordered options."""

    model: str
    series: str
    size: int
    block_type: str | None
    style: Literal["flange", "slim"]
    rail_model: str
    rail_width_mm: float  # W1
    rail_height_mm: float  # H1

    height_mm: float  # H, from the rail's base
    width_mm: float  # W
    length_mm: float  # L, with the standard end seals
    overall_length_mm: float  # with the ordered options
    body_length_mm: float  # L1
    body_height_mm: float  # K
    clearance_mm: float  # E
    side_offset_mm: float  # W2
    flange_thickness_mm: float | None  # T
    hole_spacing_across_mm: float  # B
    hole_spacing_along_mm: float | None  # J
    holes: int
    thread: str  # M
    thread_depth_mm: float | None
    through_bolt: str | None  # S, for bolting a flange from below
    front_port: str | None  # Q1
    front_port_height_mm: float | None  # T1
    front_fitting_length_mm: float | None  # N1
    side_port: str | None  # Q2
    side_port_height_mm: float | None  # T2
    side_port_offset_mm: float | None  # N2

    dynamic_load_n: float  # C
    rating_distance_km: float
    dynamic_load_100km_n: float
    static_load_n: float  # C0
    roll_moment_nm: float
    pitch_moment_nm: float
    yaw_moment_nm: float
    mass_kg: float

    end_seals: int  # at each end
    scraper: bool
    container: ContainerSpec | None
    end_plate_length_mm: float | None
    seal_drag_n: float | None
    min_temperature_c: float | None
    max_temperature_c: float
    material: RenderedText | None = None
    advice: tuple[RenderedText, ...] = ()  # the catalog's, on the ordered options
    flange_tolerance_mm: float | None = None  # ± on T, where the catalog prints one


class Torque(_SpecModel):
    """The tightening torque of the rail's bolts, for each material that they are screwed into."""

    steel_nm: float
    cast_iron_nm: float
    aluminium_nm: float


class RailPiece(_SpecModel):
    """One piece of a rail. A rail with no joints has only one."""

    length_mm: float
    holes: int


class RailSpec(_SpecModel):
    """The profile, holes, pieces and mass of a rail of the ordered length."""

    model: str
    length_mm: int
    is_standard_length: bool
    max_length_mm: int  # L0, in one piece
    width_mm: float  # W1
    height_mm: float  # H1
    pitch_mm: float  # F
    holes: int  # in each row
    hole_rows: int
    hole_row_spacing_mm: float | None  # W3
    end_distances_mm: tuple[float, float]  # G1 and G2
    end_distances_origin: Literal["standard", "given", "assumed"]
    pieces: tuple[RailPiece, ...]
    joints_mm: tuple[float, ...]  # from the G1 end
    mounted_from: Literal["top", "bottom"]
    hole_diameter_mm: float | None  # d
    counterbore_diameter_mm: float | None  # D
    counterbore_depth_mm: float | None  # h
    thread: str | None  # S
    thread_depth_mm: float | None  # h2
    bolt: str
    torque: Torque | None
    mass_kg_per_m: float
    mass_kg: float
    material: RenderedText | None = None
    advice: tuple[RenderedText, ...] = ()  # the catalog's, on the ordered options


class PreloadSpec(_SpecModel):
    """The ordered preload class, with its range of force or its clearance."""

    symbol: str
    description: RenderedText
    min_force_n: float
    max_force_n: float
    max_clearance_mm: float | None
    radial_clearance_um: tuple[float, float] | None


class AccuracySpec(_SpecModel):
    """The tolerances of the ordered accuracy grade.

    Tolerances are ±. Differences are between the blocks of one rail.
    """

    symbol: str
    description: RenderedText
    height_tolerance_mm: float
    offset_tolerance_mm: float
    height_difference_mm: float
    offset_difference_mm: float


class LevelOffset(_SpecModel):
    """One source's limit on the height difference between rails: a figure, or a factor."""

    source: str
    document: RenderedText = ""  # the source's short name
    tolerance_mm: float | None = None
    per_rail_spacing: float | None = None
    per_block_spacing: float | None = None


class MountingSpec(_SpecModel):
    """What the mounting surfaces need: shoulders, parallelism and level."""

    fillet_radius_mm: float | None
    block_shoulder_mm: float | None
    rail_shoulder_mm: float | None
    parallelism_mm: float | None
    level_offsets: tuple[LevelOffset, ...]
    block_reference_face: RenderedText | None = None  # how to tell it from the other side
    rail_reference_face: RenderedText | None = None


class FittingSpec(_SpecModel):
    """A grease fitting or connector that suits the block. `quantity` is for one block."""

    model: str
    position: Literal["front", "side", "connector", "pipe"]
    thread: str
    region: str | None
    quantity: int


class LubricationSpec(_SpecModel):
    """The block's grease fittings, its grease and how often to regrease.

    Where `fittings` has both an Asian and a European one, the code does not say which is supplied.
    """

    fittings: tuple[FittingSpec, ...]
    summary: RenderedText
    grease: RenderedText
    grease_temperature_c: tuple[float, float] | None
    regrease_km: float
    regrease_months: float
    oil: RenderedText | None = None
    fitting_position: Literal["front", "side"] | None = None  # None if the block has no fitting
    fitting_reach_mm: float | None = None  # the most that it protrudes beyond L or W


class MassSpec(_SpecModel):
    """The mass of one rail with its blocks, and of all the rails of the axis with theirs."""

    per_rail_kg: float
    per_axis_kg: float


class Part(_SpecModel):
    """One line of the parts list of a rail or an assembly."""

    code: str
    description: RenderedText
    per_rail: int
    per_axis: int
    orderable_separately: bool
    remark: RenderedText | None = None


class BellowsFit(_SpecModel):
    """The dimensions for mounting bellows on one block model."""

    block: str
    a_mm: float
    b3_mm: float | None
    b4_mm: float | None


class Dimension(_SpecModel):
    """One dimension of an accessory.

    `name` is its label and its symbol together. A symbol that no drawing explains has no label.
    """

    name: RenderedText
    value_mm: float
    label: RenderedText = ""
    symbol: str = ""


class AccessorySpec(_SpecModel):
    """The figures of bellows, tape, a cap or a grease fitting. Those of other types are empty."""

    model: str
    type: Literal["bellows", "tape", "cap", "grease fitting"]
    fits: tuple[str, ...]  # rail models
    dimensions_mm: tuple[Dimension, ...]
    length_mm: int | None = None
    collapsed_length_mm: int | None = None
    stroke_mm: int | None = None
    ratio: float | None = None
    max_ratio: float | None = None
    block_bolts: tuple[str, ...] = ()
    rail_bolt: str | None = None
    block_fits: tuple[BellowsFit, ...] = ()
    thread: str | None = None
    inlet_thread: str | None = None
    use: RenderedText | None = None
    material: RenderedText | None = None
    advice: tuple[RenderedText, ...] = ()  # the catalog's, on what it does and how to fit it
    tolerance_mm: float | None = None  # ± on each of `dimensions_mm`


class Spec(_SpecModel):
    """Everything that the catalog says about one part. A section that does not apply is None."""

    code: str
    printed: str
    kind: Kind
    catalog: str
    catalog_title: RenderedText
    description: RenderedText
    segments: tuple[Segment, ...]
    block: BlockSpec | None = None
    rail: RailSpec | None = None
    accessory: AccessorySpec | None = None
    blocks_per_rail: int | None = None
    rails_per_axis: int | None = None
    max_stroke_mm: float | None = None  # with the blocks touching
    preload: PreloadSpec | None = None
    accuracy: AccuracySpec | None = None
    mounting: MountingSpec | None = None
    lubrication: LubricationSpec | None = None
    mass: MassSpec | None = None
    parts: tuple[Part, ...] = ()
    footnotes: tuple[Footnote, ...] = ()
