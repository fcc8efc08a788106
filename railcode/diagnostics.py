"""What can be wrong with a code or an axis, and the exceptions that carry it."""

from collections.abc import Iterable
from typing import Final, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

Severity = Literal["error", "warning", "note"]
Span = tuple[int, int]

SEVERITY_ORDER: Final = {"error": 0, "warning": 1, "note": 2}

# The rules that Python checks. Catalogs add ids of their own.
SYNTAX: Final = "syntax"
INCOMPLETE_CODE: Final = "incomplete-code"
OTHER_PRODUCT: Final = "other-product"
UNKNOWN_MODEL: Final = "unknown-model"
OPTION_UNAVAILABLE: Final = "option-unavailable"
OPTION_CONFLICT: Final = "option-conflict"
RAIL_TOO_LONG: Final = "rail-too-long"
JOINTED_RAIL: Final = "jointed-rail"
BLOCKS_DO_NOT_FIT: Final = "blocks-do-not-fit"
HOLE_PATTERN: Final = "hole-pattern"
END_DISTANCE: Final = "end-distance"
NON_STANDARD_LENGTH: Final = "non-standard-length"
ASK_SUPPLIER: Final = "ask-supplier"
BELLOWS_RATIO: Final = "bellows-ratio"
DISPUTED_FIGURE: Final = "disputed-figure"
MAY_BE_CUT: Final = "may-be-cut"
STATIC_SAFETY: Final = "static-safety"
LIFE_TOO_SHORT: Final = "life-too-short"
LOAD_OUT_OF_RANGE: Final = "load-out-of-range"
SHORT_STROKE: Final = "short-stroke"
RAIL_TOO_SHORT: Final = "rail-too-short"
BLOCKS_OVERLAP: Final = "blocks-overlap"
TEMPERATURE_LIMIT: Final = "temperature-limit"
FACTOR_NEEDED: Final = "factor-needed"
CYCLE_RATE: Final = "cycle-rate"
UNUSED_KEY: Final = "unused-key"
ROTARY_LIFE: Final = "rotary-life"


class Frozen(BaseModel):
    """An immutable model, built on first use so that a command pays only for what it needs."""

    model_config = ConfigDict(
        frozen=True,
        defer_build=True,
        json_schema_serialization_defaults_required=True,
    )


class Diagnostic(Frozen):
    """One remark on a code or an axis. `span` is half-open and indexes the text as typed."""

    rule: str
    severity: Severity
    message: str
    span: Span | None = None
    suggestions: tuple[str, ...] = ()


class Finding(NamedTuple):
    """A diagnostic before it has suggestions: cheap enough to make for every code checked."""

    rule: str
    severity: Severity
    field: str
    message: str
    related: tuple[str, ...] = ()  # other fields whose change would also settle it
    span: Span | None = None  # None for the span of `field`
    rival: str | None = None  # a second symbol that was given for `field`


def has_error(remarks: Iterable[Finding | Diagnostic]) -> bool:
    for remark in remarks:  # noqa: SIM110 - any() costs three times as much, on every check
        if remark.severity == "error":
            return True
    return False


class RailcodeError(Exception):
    """A failure whose message is meant for the user."""


class InputError(RailcodeError, ValueError):
    """A file or an argument cannot be used."""


class CatalogError(InputError):
    """A catalog cannot be found or is broken."""


class InvalidCode(RailcodeError, ValueError):  # noqa: N818 - the name is public contract
    """A code breaks a rule. `diagnostics` holds every fault."""

    def __init__(self, text: str, diagnostics: Iterable[Diagnostic]) -> None:
        self.input = text
        self.diagnostics = tuple(diagnostics)
        super().__init__(text, self.diagnostics)

    def __str__(self) -> str:
        errors = [remark for remark in self.diagnostics if remark.severity == "error"]
        reasons = "; ".join(error.message for error in errors)
        suggestions = [code for error in errors for code in error.suggestions]
        hint = f" (try {suggestions[0]})" if suggestions else ""
        return f"{self.input[:80]!r} is not a valid order code: {reasons}{hint}"
