"""Apply every rule to one text. The rest of the package works with the `Examination` it gives."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.checking.nearest_valid import CodeFixer
from railcode.checking.other_makers import report_other_maker
from railcode.checking.suggestions import build_diagnostics
from railcode.diagnostics import OTHER_PRODUCT, Diagnostic, Finding, has_error
from railcode.fields import OrderCode
from railcode.messages import Locale, current_locale, use_locale
from railcode.rules import Rulebook, evaluate_reading, get_rulebook
from railcode.spec import Segment, Spec, build_spec
from railcode.spec.descriptions import describe_typed_segments, format_as_printed
from railcode.spec.original import Original
from railcode.support.properties import cached_property
from railcode.syntax import Reading, read_code

if TYPE_CHECKING:
    from railcode.makers import ForeignGuide

_SURROGATE = re.compile("[\ud800-\udfff]")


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
        if self.foreign is None and self.locale is current_locale():
            return diagnose(self, self.findings)  # the fast path: no locale to enter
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
