"""The results of `alternatives`: the codes that are offered, and how each one differs."""

from railcode.diagnostics import Frozen, RenderedText, wrong_key
from railcode.makers.differences import DifferenceKind, round_life_ratio
from railcode.messages import any_of, msg
from railcode.spec.original import GuideFigures, Original


class Difference(Frozen):
    """One difference between the original guide and an alternative.

    A number is in N, in mm or, for a tolerance, in µm. Null means that the guide has no such thing.
    """

    kind: DifferenceKind
    original: float | str | None
    replacement: float | str | None
    worse: bool
    prevents_drop_in: bool
    message: RenderedText


class Alternative(Frozen):
    """An SBC code that can replace the original guide, and what changes with it.

    `life_ratio` is its life divided by the original's, under the same load. `drop_in` means that it
    bolts to the same bed and table with no machining. `weaker` means a shorter life or a lower C0.
    `conditions` are the assumptions behind those two verdicts: confirm them before ordering.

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

    @property
    def other_remarks(self) -> list[str]:
        """The messages in `changes` and `remarks` that are not also in `differences`."""
        already_listed = {each.message for each in self.differences}
        return [each for each in (*self.changes, *self.remarks) if each not in already_listed]

    @property
    def rounded_life_ratio(self) -> float:
        """The life ratio to two places. A shorter life never rounds up to 1."""
        return round_life_ratio(self.life_ratio)


class Alternatives(Frozen):
    """The SBC codes that can replace a guide, best first.

    `nearest` is filled only if no block has the original's height, width and hole spacings.

    For an SBC code, those that run on the same rail come first, then those with the longest life.
    For another maker's number, drop-ins come first: the shortest block that is not weaker, or else
    the strongest.
    """

    code: str
    catalog: str
    alternatives: tuple[Alternative, ...]
    original: Original | None = None
    nearest: tuple[Alternative, ...] = ()
    summary: RenderedText = ""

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
