"""Check one text: `check` and `decode`, and the objects that hold the answer.

`examine` returns an `Examination`, which the rest of the package works with. A `Result` is its
public view, which can also be stored and read back. `Verdict` is the schema of a result without
its spec.
"""

import re
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, Self, get_type_hints

from pydantic import ModelWrapValidatorHandler, TypeAdapter, computed_field, model_validator

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.checking.nearest_valid import CodeFixer
from railcode.checking.other_makers import report_other_maker
from railcode.checking.suggestions import build_diagnostics
from railcode.diagnostics import (
    OTHER_PRODUCT,
    Diagnostic,
    Finding,
    Frozen,
    InvalidCode,
    Severity,
    has_error,
)
from railcode.fields import Kind, OrderCode
from railcode.languages import localized
from railcode.messages import Locale, current_locale, use_locale
from railcode.rules import Rulebook, evaluate_reading, get_rulebook
from railcode.spec import Segment, Spec, build_spec
from railcode.spec.descriptions import describe_typed_segments, format_as_printed
from railcode.spec.original import Original
from railcode.syntax import Reading, read_code

if TYPE_CHECKING:
    from railcode.makers import ForeignGuide

_SURROGATE = re.compile("[\ud800-\udfff]")
# The properties of a Result that are computed on first use, or else read from JSON or a pickle.
_LAZY_PROPERTIES = frozenset({"printed", "diagnostics", "spec", "original", "segments"})


@dataclass
class Examination:
    """Everything that is known about one text, after every rule has run.

    The slower parts, such as suggestions and the spec, are computed on first use. They use the
    locale that was current when the text was examined.
    """

    reading: Reading
    code: OrderCode | None  # normalized; None if the text is unreadable or names another product
    findings: Sequence[Finding]
    valid: bool
    canonical: str | None  # None unless it is valid
    rulebook: Rulebook
    allow_joints: bool
    locale: Locale
    foreign: "ForeignGuide | None" = None  # the other maker's guide that the text names

    @property
    def input(self) -> str:
        """The text as it was typed."""
        return self.reading.text

    @property
    def is_bare_model(self) -> bool:
        """Whether the text is only a model, such as SBG25FL: not orderable, but it has a spec."""
        error_fields = [each.field for each in self.findings if each.severity == "error"]
        is_model = self.code is not None and self.code.kind == "model"
        return is_model and not self.reading.faults and error_fields == ["preload"]

    @cached_property
    def printed(self) -> str | None:
        """The code as the catalog prints it, or None if it is invalid."""
        return format_as_printed(self.code, self.rulebook) if self.valid and self.code else None

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The findings, each with its span and its suggestions."""
        with use_locale(self.locale):
            if self.foreign is None:
                return diagnose(self, self.findings)
            # It imports `makers`, which an SBC code must not load.
            from railcode.checking.replacement_advice import advise_replacement  # noqa: PLC0415

            fixer = CodeFixer(self.rulebook, self.allow_joints)
            return (advise_replacement(self.input, self.foreign, fixer),)

    @cached_property
    def original(self) -> Original | None:
        """The description of the other maker's guide, or None if the text names none."""
        if self.foreign is None:
            return None
        from railcode.makers.descriptions import describe_original  # noqa: PLC0415 - loads makers

        with use_locale(self.locale):
            return describe_original(self.foreign)

    @cached_property
    def spec(self) -> Spec | None:
        """The spec of a valid code or a bare model, or None for any other text."""
        if self.code is None or not (self.valid or self.is_bare_model):
            return None
        with use_locale(self.locale):
            return build_spec(self.code, self.rulebook)

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        """The segments that could be read, with spans in the text as typed."""
        if self.original:
            return self.original.segments
        with use_locale(self.locale):
            return describe_typed_segments(self.reading, self.rulebook) if self.code else ()


def examine(text: str, catalog: CatalogLike = "sbc", *, allow_joints: bool = False) -> Examination:
    """Read a text and apply every rule to it. If it is not an SBC code, try the other makers."""
    if not isinstance(text, str):
        raise TypeError(f"an order code is text, not {type(text).__name__}")
    if not text.isascii():
        text = _SURROGATE.sub("\ufffd", text)  # undecodable bytes, which JSON cannot carry
    rulebook = get_rulebook(resolve_catalog(catalog))
    reading = read_code(text, rulebook.vocabulary)
    code, findings = evaluate_reading(reading, rulebook, allow_joints=allow_joints)
    foreign = None
    may_be_foreign = reading.faults and findings[0].rule != OTHER_PRODUCT  # not a ball screw, say
    if may_be_foreign and (report := report_other_maker(text, CodeFixer(rulebook, allow_joints))):
        code, findings, foreign = None, [report[0]], report[1]
    valid = not has_error(findings)
    canonical = code.canonical if code and valid else None
    return Examination(
        reading, code, findings, valid, canonical, rulebook, allow_joints, current_locale(), foreign
    )


def diagnose(examined: Examination, findings: Iterable[Finding]) -> tuple[Diagnostic, ...]:
    """Turn some or all of an examination's findings into diagnostics, in the current locale."""
    fixer = CodeFixer(examined.rulebook, examined.allow_joints)
    return build_diagnostics(
        list(findings), examined.reading, examined.code, fixer, valid=examined.valid
    )


class Verdict(Frozen):
    """A result without its spec. All of its fields are computed in advance."""

    input: str
    valid: bool
    canonical: str | None
    kind: Kind | None
    catalog: str
    printed: str | None
    diagnostics: tuple[Diagnostic, ...]


class Result(Frozen):
    """The verdict on one code. `valid` means that no diagnostic is an error.

    Every rule has been applied. Suggestions and the spec take longer than the verdict, so they
    are computed when they are first read.
    """

    input: str
    valid: bool
    canonical: str | None
    kind: Kind | None
    catalog: str

    @cached_property  # not a private attribute, which would make a check a fifth slower
    def _examination(self) -> Examination | None:
        """The source of the lazy properties. It is None in a result from JSON or a pickle."""
        return None

    @classmethod
    def of(cls, examination: Examination) -> "Result":
        """Create the public result of an examination."""
        code = examination.code
        result = cls(
            input=examination.reading.text,
            valid=examination.valid,
            canonical=examination.canonical,
            kind=code.kind if code else None,
            catalog=examination.rulebook.catalog.name,
        )
        vars(result)["_examination"] = examination
        return result

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @cached_property
    def printed(self) -> str | None:
        """The code as the catalog prints it."""
        return self._examination.printed if self._examination else None

    @computed_field  # type: ignore[prop-decorator]
    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The errors, then the warnings, then the notes."""
        return self._examination.diagnostics if self._examination else ()

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @cached_property
    def spec(self) -> Spec | None:
        """The part's figures. Null for an invalid code, except for a bare model."""
        return self._examination.spec if self._examination else None

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @property
    def original(self) -> Original | None:
        """Another maker's number, taken apart. Null for any other text."""
        return self._examination.original if self._examination else vars(self).get("original")

    @property
    def segments(self) -> tuple[Segment, ...]:
        """The segments that could be read, with spans in the text as typed."""
        return self._examination.segments if self._examination else vars(self).get("segments", ())

    def has(self, severity: Severity) -> bool:
        """Tell whether any diagnostic has this severity, without computing the suggestions."""
        remarks = self._examination.findings if self._examination else self.diagnostics
        return any(each.severity == severity for each in remarks)

    @model_validator(mode="wrap")
    @classmethod
    def _restore_lazy_properties(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        """Keep the lazy properties' values from stored data, which pydantic would ignore."""
        result = handler(data)
        if isinstance(data, dict) and not _LAZY_PROPERTIES.isdisjoint(data):
            for name in sorted(_LAZY_PROPERTIES.intersection(data)):
                vars(result).update(_get_validator(name).validate_python({name: data[name]}))
        return result

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        names = (*type(self).model_fields, *type(self).model_computed_fields)
        return ((name, getattr(self, name)) for name in names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and dict(self) == dict(other)

    def __hash__(self) -> int:
        return hash((self.input, self.catalog))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the computed values, so that the catalog need not be pickled too."""
        return type(self).model_validate, (dict(self) | {"segments": self.segments},)

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        return self.__copy__()  # nothing in it can change


@cache
def _get_validator(name: str) -> TypeAdapter[dict[str, Any]]:
    """Return a validator of `{name: value}` for a lazy property, so that errors name the key."""
    value_type = get_type_hints(getattr(Examination, name).func)["return"]
    return TypeAdapter(dict[str, value_type])  # type: ignore[valid-type]


def require_spec(answer: Examination | Result) -> Spec:
    """Return the spec of a valid code or a bare model. Raise `InvalidCode` for any other text."""
    if answer.spec is None:
        raise InvalidCode(answer.input, answer.diagnostics)
    return answer.spec


def check(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Result:
    """Check an order code against every rule. A bad code gives a result, never an exception.

    Args:
        text: The code, in any spelling.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        The verdict, with its diagnostics and, for a valid code or a bare model, its spec.
        Another maker's number is invalid, and its replacements are the suggestions.

    Raises:
        CatalogError: The catalog cannot be loaded.
        InputError: There is no such language, or no such units.
        TypeError: `text` is not a string.

    Example:
        >>> check("sbg 25fl - k1").canonical
        'SBG25FL-K1'
        >>> fault = check("SBG15FL-K3").diagnostics[0]
        >>> fault.rule, fault.suggestions[0]
        ('preload-unavailable', 'SBG15FL-K2')
        >>> check("HGW25CC").diagnostics[0].suggestions[0]
        'SBI25FLL-K1'
    """
    if language is None and units is None:  # the fast path: entering a locale would slow a check
        return Result.of(examine(text, catalog, allow_joints=allow_joints))
    with localized(language, units, catalog):
        return Result.of(examine(text, catalog, allow_joints=allow_joints))


def decode(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Spec:
    """Look up everything that the catalog says about an order code or a bare model.

    Args:
        text: The code, in any spelling.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        Its spec. Warnings are not in it: `check` gives both.

    Raises:
        InvalidCode: The code breaks a rule.
        CatalogError: The catalog cannot be loaded.
        InputError: There is no such language, or no such units.

    Example:
        >>> spec = decode("SBG25FL-2-K1-820-N")
        >>> spec.block.dynamic_load_n, spec.rail.holes
        (20900.0, 14)
    """
    with localized(language, units, catalog):
        return require_spec(examine(text, catalog, allow_joints=allow_joints))
