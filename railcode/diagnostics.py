"""Problems with a code or an axis: rule ids, findings, diagnostics and exceptions."""

from collections.abc import Iterable
from typing import Annotated, Any, Final, Literal, NamedTuple

from pydantic import BaseModel, BeforeValidator, ConfigDict

from railcode.messages import Message, Text, joined, msg

Severity = Literal["error", "warning", "note"]
Span = tuple[int, int]

SEVERITY_ORDER: Final = {"error": 0, "warning": 1, "note": 2}
MAX_SUGGESTIONS: Final = 3  # for each diagnostic

# The ids of the rules that the Python code refers to. Catalogs add ids of their own.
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
NO_GREASE_FITTING: Final = "no-grease-fitting"
DISPUTED_FIGURE: Final = "disputed-figure"
# Those on how a code stands in free text. Order files have more, in orders/rule_ids.py.
UNCLEAR_START: Final = "unclear-start"
RAIL_IN_WORDS: Final = "rail-in-words"
GUIDE_IN_WORDS: Final = "guide-in-words"


class Frozen(BaseModel):
    """The base of immutable result models. Its validator is built on first use, to start faster."""

    model_config = ConfigDict(
        frozen=True,
        defer_build=True,
        json_schema_serialization_defaults_required=True,
    )


def _render(text: object) -> object:
    """Turn a `Message` into a string in the current locale, and pass anything else through."""
    return str(text) if isinstance(text, Message) else text


RenderedText = Annotated[str, BeforeValidator(_render)]
"""A model field that accepts a `Message`, and stores it as a string in the current locale."""


class Diagnostic(Frozen):
    """One error, warning or note about a code or an axis.

    `span` is half-open and indexes the text as typed.
    """

    rule: str
    severity: Severity
    message: RenderedText
    span: Span | None = None
    suggestions: tuple[str, ...] = ()


class ReviewReason(Frozen):
    """One reason why a person should look at a line. Branch on `reason`, which is a stable id."""

    reason: str
    message: RenderedText


class Finding(NamedTuple):
    """What one rule found. It is cheap to create, and becomes a `Diagnostic` when it is shown."""

    rule: str
    severity: Severity
    field: str
    message: Text
    related: tuple[str, ...] = ()  # other fields that could be changed to fix it
    span: Span | None = None  # None for the span of `field`
    second_symbol: str | None = None  # set if the text gives `field` twice
    figures: tuple[str, ...] = ()  # paths of the spec figures that it calls into question


def has_error(remarks: Iterable[Finding | Diagnostic]) -> bool:
    """Tell whether any of the findings or diagnostics is an error."""
    for remark in remarks:  # noqa: SIM110 - any() costs three times as much, on every check
        if remark.severity == "error":
            return True
    return False


class RailcodeError(Exception):
    """The base of all failures whose message is meant for the user."""

    def __init__(self, *args: object) -> None:
        super().__init__(*map(_render, args))


class InputError(RailcodeError, ValueError):
    """A file or an argument cannot be used."""


class WrongKey(NamedTuple):
    """One key of a settings file or mapping, and what is wrong with it."""

    key: str  # such as motion.stroke_mm or mass[2].kg; empty if no single key is at fault
    cause: Text

    def __str__(self) -> str:
        return f"{self.key}: {self.cause}" if self.key else str(self.cause)


class SettingsError(InputError):
    """Some keys of a file or a mapping are wrong.

    `problems` lists them, so that the command line or the page can show each under its own name.
    """

    def __init__(self, problems: Iterable[WrongKey] | str, where: str = "") -> None:
        if isinstance(problems, str):  # callers may re-create any exception as type(error)(message)
            problems = [WrongKey("", problems)]
        self.problems, self.where = tuple(problems), where
        lines = (f"{where}: {each}" if where else str(each) for each in self.problems)
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problems, self.where)


def wrong_key(key: str, cause: Text, where: object = "") -> SettingsError:
    """Create the `SettingsError` for one wrong key. `where` names the file or the line."""
    return SettingsError([WrongKey(key, cause)], str(where))


class CatalogError(InputError):
    """A catalog cannot be found or is broken."""


class InvalidCode(RailcodeError, ValueError):  # noqa: N818 - the name is public contract
    """A code breaks a rule. `diagnostics` holds every fault."""

    def __init__(self, text: str, diagnostics: Iterable[Diagnostic]) -> None:
        self.input = text
        self.diagnostics = tuple(diagnostics)
        errors = [remark for remark in self.diagnostics if remark.severity == "error"]
        values = {"code": repr(text[:80]), "reasons": joined((e.message for e in errors), "; ")}
        suggestion = next((code for error in errors for code in error.suggestions), None)
        self._text = str(
            msg(
                "{code} is not a valid order code: {reasons} (try {other})",
                other=suggestion,
                **values,
            )
            if suggestion
            else msg("{code} is not a valid order code: {reasons}", **values)
        )
        self.args = (text, self.diagnostics)

    def __str__(self) -> str:
        return self._text
