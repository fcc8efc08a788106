"""The limits and options ("wishes") that `select` takes, and the result that it returns."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from railcode.diagnostics import Diagnostic, Frozen, RenderedText
from railcode.fields import SYMBOL_FIELDS
from railcode.sizing.assessment import Assessment
from railcode.sizing.axis.tables import Name, Size, normalize_keyword
from railcode.sizing.axis.units import COUNT, AcceptsUnits
from railcode.sizing.models import Assumption
from railcode.support.settings import StrictModel, add_fields


@add_fields(dict.fromkeys(SYMBOL_FIELDS, (Name | None, None)))
class Wishes(StrictModel):
    """Limits on the search, and the options that each code is to have."""

    series: Annotated[tuple[Name, ...], Field(max_length=50)] = ()
    size: Annotated[int, Field(strict=True, ge=0, le=999), AcceptsUnits(COUNT)] | None = None
    style: Annotated[Literal["flange", "slim"], BeforeValidator(normalize_keyword)] | None = None
    max_height_mm: Size | None = None
    max_width_mm: Size | None = None

    def symbol(self, field: str) -> str | None:
        """Return the symbol asked for in an option field, such as `ZZ` for `seal`, or None."""
        symbol: str | None = getattr(self, field)
        return symbol


class Candidate(Frozen):
    """A guide that meets every requirement. For a load with no stroke, it is a block alone."""

    code: str
    model: str
    life_km: float | None
    life_h: float | None
    life_with_preload_km: float | None
    static_safety: float | None
    contact_factor: float
    height_mm: float
    width_mm: float
    overall_length_mm: float
    rail_length_mm: int = Field(description="0 for a block alone, whose code has no rail.")
    diagnostics: tuple[Diagnostic, ...]
    spare_travel_mm: float | None = Field(
        default=None,
        description="The travel beyond the stroke, at both ends together: at least twice "
        "`overtravel_mm`. Null for a block alone.",
    )
    ball_depth_mm: float | None = None  # from the block's top to the ball rows; assumed
    life_years: float | None = None
    assessment: Assessment = "not-judged"
    family: str = Field(default="", description="The series of the rail that the block runs on.")


class Obstacle(Frozen):
    """A requirement that the nearest guide does not meet.

    `requirement` is a rule's id, or the name of a limit. `change` says what would remove the
    obstacle.
    """

    requirement: str
    message: RenderedText
    change: RenderedText | None = None


class Nearest(Frozen):
    """The guide that comes closest when none meets every requirement, and what stops it."""

    model: str = Field(description="Empty if the selection's `diagnostics` rule out any choice.")
    obstacles: tuple[Obstacle, ...]
    code: str | None = Field(
        default=None,
        description="Its order code once the changes are made. Null if an obstacle has no change.",
    )

    @property
    def changes(self) -> list[str]:
        """The distinct changes that would remove the obstacles, in order."""
        return list(dict.fromkeys(each.change for each in self.obstacles if each.change))


class Selection(Frozen):
    """The guides that suit an axis.

    `candidates` are smallest first. `nearest` is given only when there is no candidate.
    """

    catalog: str
    candidates: tuple[Candidate, ...]
    nearest: Nearest | None
    assumptions: tuple[Assumption, ...]
    diagnostics: tuple[Diagnostic, ...] = Field(
        default=(),
        description="What must be fixed in the axis before any guide can be chosen: "
        "`no-lever-arm` or `no-load`.",
    )
    best_of_each_family: tuple[Candidate, ...] = Field(
        default=(),
        description="For each family, its smallest candidate that passes, or else its smallest. "
        "Those that pass come first.",
    )

    def list_best_first(self) -> list[Candidate]:
        """List all candidates as they are shown: the best of each family, and then the others."""
        best = self.best_of_each_family
        return [*best, *(each for each in self.candidates if each not in best)]
