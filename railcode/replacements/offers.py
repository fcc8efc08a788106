"""The results of `alternatives`: the codes that are offered, and how each one differs."""

from typing import Literal, Self

from pydantic import model_validator

from railcode.diagnostics import Frozen, RenderedText, wrong_key
from railcode.makers.differences import DifferenceKind, round_life_ratio
from railcode.makers.strength import Strength
from railcode.messages import any_of, msg
from railcode.sizing.assessment import Assessment
from railcode.spec.original import GuideFigures, Original


class Difference(Frozen):
    """One difference between the original guide and an alternative.

    A number is in N, in mm or, for a tolerance, in µm. Null means that the guide has no such thing.
    `minor` marks what is `worse` but needs no warning: a rating, length or stroke within 3 % of the
    original's, or a tolerance of the normal grade.
    """

    kind: DifferenceKind
    original: float | str | None
    replacement: float | str | None
    worse: bool
    prevents_drop_in: bool
    message: RenderedText
    minor: bool = False

    @property
    def needs_warning(self) -> bool:
        """Whether it is worse by enough to matter."""
        return self.worse and not self.minor


class AxisCheck(Frozen):
    """How an alternative does on the user's axis. `life` gives the whole calculation.

    `name` is the axis's. `summary` puts the figures into words. `problems` are the calculation's
    errors and warnings.
    """

    name: str | None
    assessment: Assessment
    verdict: RenderedText
    summary: RenderedText
    life_km: float | None
    life_h: float | None
    life_years: float | None
    static_safety: float | None
    problems: tuple[RenderedText, ...]


class Alternative(Frozen):
    """An SBC code that can replace the original guide, and what changes with it.

    `life_ratio` is its life divided by the original's, under the same load. `drop_in` means that it
    bolts to the same bed and table with no machining. `strength` is `weaker` if C or C0 is below
    97 % of the original's, `stronger` if both are above 103 %, and otherwise `equivalent`. The flag
    `weaker` means a shorter life or a lower C0, by however little. `conditions` are the assumptions
    behind those verdicts: confirm them before ordering. `on_axis` is null unless an axis was given.

    `differences` start with lower ratings, followed by what prevents a drop-in. `remarks` are the
    catalog's warnings and notes on the code.
    """

    code: str
    model: str
    dynamic_load_n: float
    static_load_n: float
    life_ratio: float
    overall_length_mm: float
    length_change_mm: float
    same_rail: bool
    options_lost: tuple[str, ...]
    changes: tuple[RenderedText, ...]
    # These have defaults so that a stored answer without them still loads.
    drop_in: bool = False
    conditions: tuple[RenderedText, ...] = ()
    weaker: bool = False
    differences: tuple[Difference, ...] = ()
    remarks: tuple[RenderedText, ...] = ()
    figures: GuideFigures | None = None
    strength: Strength = "equivalent"
    on_axis: AxisCheck | None = None

    @model_validator(mode="after")
    def _judge_stored_answer(self) -> Self:
        """Call an answer that an earlier release stored weaker, if any rating is lower."""
        if "strength" not in self.model_fields_set and (self.weaker or self.life_ratio < 1):
            vars(self)["strength"] = "weaker"
        return self

    @property
    def other_remarks(self) -> list[str]:
        """The messages in `changes` and `remarks` that are not also in `differences`."""
        already_listed = {each.message for each in self.differences}
        return [each for each in (*self.changes, *self.remarks) if each not in already_listed]

    @property
    def rounded_life_ratio(self) -> float:
        """The life ratio to two places. A shorter life never rounds up to 1."""
        return round_life_ratio(self.life_ratio)


def choose_tone(alternative: Alternative) -> Literal["holds", "doubtful", "fails"]:
    """Choose an alternative's colour: green, amber or red, by the names of their CSS classes.

    A weaker guide is red, or amber if it passes on the axis. Green leaves nothing to confirm.
    """
    assessment = alternative.on_axis.assessment if alternative.on_axis else None
    if assessment == "fail":
        return "fails"
    if alternative.strength == "weaker":
        return "doubtful" if assessment == "pass" else "fails"
    has_problems = alternative.on_axis and assessment != "pass" and alternative.on_axis.problems
    is_certain = alternative.drop_in and not alternative.conditions and not has_problems
    return "holds" if is_certain else "doubtful"


class Alternatives(Frozen):
    """The SBC codes that can replace a guide, best first.

    `nearest` is filled only if no block has the original's height, width and hole spacings.
    `summary` is the `headline`, followed for another maker's number by the first one's conditions.

    For an SBC code, those that run on the same rail come first, then those with the longest life.
    For another maker's number, drop-ins come first: the equivalent or stronger block that needs the
    least extra room, or else the strongest.
    """

    code: str
    catalog: str
    alternatives: tuple[Alternative, ...]
    original: Original | None = None
    nearest: tuple[Alternative, ...] = ()
    summary: RenderedText = ""
    headline: RenderedText = ""

    def chosen(self, choice: str | int | None = None) -> Alternative:
        """Return the alternative with this model, code or number (from 1). The default is the best.

        If there are no alternatives, choose from `nearest`. Raises InputError if none matches.
        """
        offered = self.alternatives or self.nearest
        wanted = "1" if choice is None else str(choice).strip().upper()
        for number, each in enumerate(offered, start=1):
            if wanted in (str(number), each.model, each.code):
                return each
        if not offered:
            raise wrong_key("", self.summary)
        models = any_of(each.model for each in offered)
        raise wrong_key("", msg("choose {models}, not {given}", models=models, given=repr(choice)))
