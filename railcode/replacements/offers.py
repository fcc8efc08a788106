"""What `alternatives` answers with."""

from railcode.diagnostics import Frozen, Worded, wrong_key
from railcode.makers.differences import DifferenceKind, rounded_ratio
from railcode.messages import any_of, msg
from railcode.spec.original import GuideFigures, Original


class Difference(Frozen):
    """One thing that changes. A number is in N, mm or, for a tolerance, µm; null is nothing."""

    kind: DifferenceKind
    original: float | str | None
    replacement: float | str | None
    worse: bool
    prevents_drop_in: bool
    message: Worded


class Alternative(Frozen):
    """`life_ratio` is its life over the original's, under the same load.

    `drop_in` means that it bolts to the same bed and table with no machining. `weaker` means a
    shorter life or a lower C0. `differences` start with weakness, and then what prevents a drop-in.
    `conditions` are the assumptions on which those two verdicts rest: confirm them before ordering.
    `remarks` are the catalog's warnings and notes on the code.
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
    changes: tuple[Worded, ...]
    # These have defaults so that a stored answer without them still loads.
    drop_in: bool = False
    conditions: tuple[Worded, ...] = ()
    weaker: bool = False
    differences: tuple[Difference, ...] = ()
    remarks: tuple[Worded, ...] = ()
    figures: GuideFigures | None = None

    @property
    def other_remarks(self) -> list[str]:
        """What `changes` and `remarks` say beyond the differences."""
        told = {each.message for each in self.differences}
        return [each for each in (*self.changes, *self.remarks) if each not in told]

    @property
    def rounded_life_ratio(self) -> float:
        return rounded_ratio(self.life_ratio)


class Alternatives(Frozen):
    """The best comes first. `nearest` is filled only where no block has the original's footprint.

    For an SBC code, those that run on the same rail come first, then the longest-lived. For another
    maker's, drop-ins come first: the smallest that is no weaker, and failing that the strongest.
    """

    code: str
    catalog: str
    alternatives: tuple[Alternative, ...]
    original: Original | None = None
    nearest: tuple[Alternative, ...] = ()
    summary: Worded = ""

    def chosen(self, choice: str | int | None = None) -> Alternative:
        """One of the alternatives, or else of the nearest: by its model, code or number from 1.

        Raises InputError if there is no such one.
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
