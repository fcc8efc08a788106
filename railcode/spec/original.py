"""The data models for a guide that is to be replaced, and for comparing makers' guides."""

from typing import Literal

from railcode.diagnostics import Frozen, RenderedText
from railcode.spec.models import Segment


class GuideFigures(Frozen):
    """The figures that every maker prints for a block and its rail, and those that a code adds.

    `edition` names the catalog that the ratings are from, since they change between editions.
    """

    maker: str
    model: str
    edition: str

    height_mm: float  # H, from the rail's base
    width_mm: float  # W
    length_mm: float  # another maker's with standard seals; SBC's with the ordered options
    hole_spacing_across_mm: float | None  # B
    hole_spacing_along_mm: float | None  # J
    holes: int
    mounted_from: Literal["top", "bottom", "either"]
    thread: str | None
    through_bolt: str | None  # for bolting a flange from below

    dynamic_load_n: float  # C
    static_load_n: float  # C0
    rating_distance_km: float

    rail_model: str
    rail_width_mm: float
    rail_height_mm: float
    pitch_mm: float
    hole_row_spacing_mm: float | None
    rail_mounted_from: Literal["top", "bottom"]
    rail_bolt: str | None
    rail_thread_depth_mm: float | None

    rail_length_mm: int | None = None
    end_distances_mm: tuple[float, float] | None = None  # null where they are not known
    blocks_per_rail: int | None = None
    rails_per_axis: int | None = None

    # Each of these is null where the maker does not print it.
    thread_depth_mm: float | None = None  # of the block's holes; also null if they go through
    threaded_through: bool = False  # the block's holes are known to go through
    clearance_mm: float | None = None  # from the rail's base to the block's underside
    rail_shoulder_mm: float | None = None  # the heights that the maker recommends
    block_shoulder_mm: float | None = None

    @property
    def hole_spacings_mm(self) -> tuple[float, ...]:
        """The hole spacings B and J, or just one of them for a block with two holes."""
        return tuple(filter(None, (self.hole_spacing_across_mm, self.hole_spacing_along_mm)))

    @property
    def stroke_mm(self) -> float | None:
        """The longest stroke, with the blocks touching. It is None without both rail and blocks."""
        if not (self.rail_length_mm and self.blocks_per_rail):
            return None
        return round(self.rail_length_mm - self.blocks_per_rail * self.length_mm, 3)


class Original(Frozen):
    """The guide that a text names, and that is to be replaced.

    `name` is its number without options.

    `model` and `figures` are null unless it names a block that the tables have. `unread` is what
    was not understood. `quantity` counts rails if the text has a rail, and otherwise blocks.
    """

    maker: str
    model: str | None
    name: str
    kind: Literal["block", "assembly", "rail", "unknown-model", "no-figures", "roller"]
    figures: GuideFigures | None = None
    quantity: int | None = None
    segments: tuple[Segment, ...] = ()
    unread: tuple[str, ...] = ()
    assumptions: tuple[RenderedText, ...] = ()
