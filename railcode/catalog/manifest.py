"""The schema of a catalog's TOML files. `Manifest` is the main file, `catalog.toml`."""

import string
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    field_validator,
    model_validator,
)

from railcode.catalog.conditions import TESTABLE_FIELDS, Conditions
from railcode.catalog.rows import Positive
from railcode.diagnostics import Severity
from railcode.messages import Message, catalog_text, msg, with_suggestion
from railcode.support.settings import StrictModel

Identifier = Annotated[str, Field(pattern=r"^[a-z0-9]+(-[a-z0-9]+)*$")]


def _require_ascending(interval: tuple[float, float]) -> tuple[float, float]:
    if interval[0] > interval[1]:
        raise ValueError(msg("give the lower figure first"))
    return interval


Interval = Annotated[tuple[float, float], AfterValidator(_require_ascending)]
LintCheck = Literal["height", "width", "block-length"]


class Rule(StrictModel):
    """A rule written as data.

    It applies to a code that matches `when` and not `unless`. `field` is the segment to underline.
    `message` may have placeholders such as `{size}`.
    """

    model_config = ConfigDict(defer_build=False)  # so that `RulesFile` and `Manifest` share it

    id: Identifier
    severity: Severity = "error"
    field: str
    when: Conditions = Field(default_factory=Conditions)
    unless: Conditions | None = None
    message: str

    @field_validator("field")
    @classmethod
    def _is_a_field(cls, field: str) -> str:
        return _require_known_field(field)

    @field_validator("message")
    @classmethod
    def _has_known_placeholders(cls, message: str) -> str:
        for _, name, spec, conversion in string.Formatter().parse(message):
            if spec or conversion:
                raise ValueError(
                    msg("a placeholder is a plain field name, such as {example}", example="{size}")
                )
            if name is not None:
                _require_known_field(name)
        return message

    @model_validator(mode="after")
    def _has_a_condition(self) -> "Rule":
        if not self.when.tests and not (self.unless and self.unless.tests):
            raise ValueError(msg("a rule needs a condition in `when` or `unless`"))
        named = {field for each in (self.when, self.unless) if each for field, _ in each.tests}
        for kind in self.when.kind or ():
            if absent := sorted(named - TESTABLE_FIELDS[kind]):
                raise ValueError(
                    msg(
                        "a code of kind {kind} has no {field}, so this never applies",
                        kind=kind,
                        field=absent[0],
                    )
                )
        return self


def _require_known_field(name: str) -> str:
    """Return the name if it is a field of a code, and otherwise raise `ValueError`."""
    if name not in Conditions.model_fields:
        fault = msg("'{name}' is not a field of a code", name=name)
        raise ValueError(with_suggestion(fault, name, Conditions.model_fields))
    return name


class Explanation(StrictModel):
    """What `railcode explain` prints for a rule id, with a code that passes and one that fails."""

    severity: Severity = "error"
    reason: str
    passes: str | None = None
    fails: str | None = None
    allow_joints: bool = False


class Misprint(StrictModel):
    """A record of a doubtful figure in a source: what is printed, what is used, and why.

    `when` selects the codes that it concerns, and `figures` the paths in their spec. A `disputed`
    one adds a note to those codes. `waives` names the lint checks that it excuses.
    `message` is the one sentence that a customer reads in place of the record.
    """

    table: str | None = None  # a catalog that replaces this table does not inherit the record
    where: str
    printed: str
    used: str
    why: str
    message: str | None = None
    when: Conditions | None = None
    figures: tuple[str, ...] = ()
    disputed: bool = False
    waives: tuple[LintCheck, ...] = ()

    @property
    def text(self) -> Message:
        """The sentence for a note or a footnote: the record's own, or a general one."""
        if self.message:
            return catalog_text(self.message)
        return msg(
            "{where}: the catalog's figure is in doubt, so confirm it if it matters.",
            where=catalog_text(self.where),
        )


class Notation(StrictModel):
    """The spaces and separators with which the catalog prints a code."""

    size_prefix: str = ""
    block_type_prefix: str = ""
    separator: str = "-"
    rail_ends: bool = False  # a rail is given by its end distances, with no L


class AccessoryFacts(StrictModel):
    """What a catalog says of every size of its dust tape, or of its hole caps."""

    material: str | None = None
    advice: str | None = None
    tolerance_mm: Positive | None = None  # ± on each dimension


class Facts(StrictModel):
    """The values under `[facts]`, which hold for the whole catalog and belong to no table."""

    maker: Annotated[str, Field(pattern=r"^[A-Za-z]{2,}$")]  # may be typed before a code
    product: str  # completes the message "this looks like ..., not {product}"
    unlisted_coating: str  # the hint for an unknown word in the position of a coating
    rating_distance_km: Positive
    rating_to_100_km: Positive
    max_jointed_length_mm: Annotated[int, Field(gt=0, le=1_000_000)]
    min_holes: Annotated[int, Field(gt=0)]
    min_holes_per_piece: Annotated[int, Field(gt=0)]
    grease: str
    grease_temperature_c: Annotated[Interval | None, BeforeValidator(lambda given: given or None)]
    regrease_km: Positive
    regrease_months: Positive
    max_temperature_c: float
    # Whether a length with options is the block's own length plus the step in `overall_lengths`.
    lengths_by_step: bool = False
    side_fitting_supplied: Conditions | None = None
    tape: AccessoryFacts = Field(default_factory=AccessoryFacts)
    cap: AccessoryFacts = Field(default_factory=AccessoryFacts)
    # What to propose, by field, for a guide in words. Otherwise the first value in the tables.
    usual_choices: dict[Literal["series", "block_type", "preload", "accuracy"], str] = Field(
        default_factory=dict
    )
    # Whether "2 × …-II" means two rails or two axes. The catalogs do not say; a seller may.
    quantity_counts: Literal["rails", "axes"] | None = None


class Method(StrictModel):
    """The constants of the load and life calculation."""

    gravity_m_s2: Positive
    full_hardness_hrc: Interval
    full_rating_up_to_c: float
    sine_mean_share: Positive
    half_sine_mean_share: Positive
    friction_coefficient: tuple[Positive, Positive]
    seal_drag_n: Positive
    roller_rating_distance_km: Positive
    roller_rating_to_100_km: Positive
    preload_lift_off: Positive
    max_share_of_100_km_rating: Positive
    min_stroke_in_bodies: Positive
    close_contact_gap_share: Positive
    ball_rows_share: Annotated[float, Field(ge=0, le=1)]
    overtravel_mm: Annotated[float, Field(ge=0, le=1e6)]
    noticeable_share: Annotated[float, Field(gt=0, lt=1)]
    usual_top_speed_m_s: Positive
    usual_top_acceleration_m_s2: Positive
    least_load_share: Positive
    hours_per_day: Annotated[float, Field(gt=0, le=24)]
    days_per_year: Annotated[float, Field(gt=0, le=366)]
    no_lever_share: Positive
    no_lever_mm: Interval
    trial_lever_mm: Positive
    trial_offset_mm: Positive
    trial_drive_offset_mm: Positive
    trial_speed_m_s: Positive
    trial_acceleration_m_s2: Positive
    trial_emergency_stop_m_s2: Positive


class TableSource(StrictModel):
    """Where one table comes from: its CSV file, and the document and section that it copies."""

    file: str | None = None  # NAME.csv beside the manifest, unless given
    document: str
    section: str
    replace: bool = False  # if False, its cells override those of the inherited rows
    derived: dict[str, str] = Field(default_factory=dict)  # column -> how it was derived


class Drop(StrictModel):
    """The inherited rules and misprints that a catalog removes."""

    rules: tuple[str, ...] = ()
    misprints: tuple[str, ...] = ()


class RulesFile(StrictModel):
    """A TOML file of rules, explanations and misprints, such as those that a manifest includes."""

    rules: dict[Identifier, Rule] = Field(default_factory=dict)
    explain: dict[Identifier, Explanation] = Field(default_factory=dict)
    misprints: dict[Identifier, Misprint] = Field(default_factory=dict)


class Manifest(RulesFile):
    """A catalog's main TOML file. It names the base catalog, the tables and the other files."""

    format: Literal[1] = 1
    name: Annotated[str, Field(pattern=r"^\w[\w .-]*$")] | None = None
    title: str | None = None
    extends: str | None = None
    include: tuple[str, ...] = ()
    documents: dict[str, str] = Field(default_factory=dict)
    # These three are validated after they are merged with the inherited values.
    notation: dict[str, Any] = Field(default_factory=dict)
    facts: dict[str, Any] = Field(default_factory=dict)
    method: dict[str, Any] = Field(default_factory=dict)
    tables: dict[str, TableSource] = Field(default_factory=dict)
    keep: Conditions | None = None
    drop: Drop = Field(default_factory=Drop)
