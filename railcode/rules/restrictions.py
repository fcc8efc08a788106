"""Evaluate the rules that a catalog gives as data.

This takes three steps, for speed. A `Rule` becomes a `CompiledRule` once for each catalog. That
becomes a `Restriction` once for each model and kind of code, with its tests of the model already
done. Checking a code then runs only the tests that remain.
"""

import string
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from railcode.catalog.conditions import MODEL_FIELDS, TESTABLE_FIELDS, Conditions, FieldTests
from railcode.catalog.manifest import Misprint, Rule
from railcode.diagnostics import DISPUTED_FIGURE, Finding
from railcode.fields import NONE, OrderCode
from railcode.messages import Message, catalog_text

IndexedTests = tuple[tuple[int, Container[Any]], ...]  # each field by its index in an OrderCode


@dataclass(frozen=True, slots=True)
class Restriction:
    """A rule as it applies to one model: only its tests of the other fields remain."""

    when: IndexedTests
    unless: IndexedTests | None
    fields: frozenset[str]
    finding: Finding
    template: str | None  # the message, if it has placeholders that the model alone cannot fill


def condition_values(code: OrderCode, rail_series: str) -> dict[str, Any]:
    """Return a code's values for the fields that conditions can test."""
    return {**code._asdict(), "model": code.model, "rail_series": rail_series}


def conditions_hold(conditions: Conditions, code_values: Mapping[str, Any]) -> bool:
    """Tell whether a code matches the conditions, given its `condition_values`."""
    fields = TESTABLE_FIELDS[code_values["kind"]]
    for field, values in conditions.tests:
        if field not in fields or code_values[field] not in values:
            return False
    return True


def compile_disputed_figures(misprints: Iterable[Misprint]) -> Iterator["CompiledRule"]:
    """Yield a rule for each disputed misprint, which adds a note to the codes that it concerns."""
    for misprint in misprints:
        if misprint.disputed and misprint.when:
            when = (
                _limit_to_codes_with_a_block(misprint.when)
                if misprint.table == "blocks"
                else misprint.when
            )
            rule = Rule(id=DISPUTED_FIGURE, severity="note", field="model", when=when, message="")
            yield CompiledRule.from_rule(rule)._replace(misprint=misprint)


def _limit_to_codes_with_a_block(conditions: Conditions) -> Conditions:
    """Return the conditions, changed so that a rail or an accessory never matches."""
    return Conditions.model_validate(
        dict(conditions.list_given()) | {"kind": ("model", "block", "assembly")}
    )


class CompiledRule(NamedTuple):
    """A catalog's rule, with its conditions turned into tests."""

    rule: Rule
    when: FieldTests
    unless: FieldTests | None
    tested_fields: tuple[str, ...]
    is_template: bool
    misprint: Misprint | None = None  # if set, it supplies the message

    @classmethod
    def from_rule(cls, rule: Rule) -> "CompiledRule":
        """Compile a rule as the catalog's file gives it."""
        when, unless = rule.when.tests, rule.unless.tests if rule.unless else ()
        tested_fields = tuple(dict.fromkeys(field for field, _ in (*when, *unless)))
        placeholders = {name for _, name, _, _ in string.Formatter().parse(rule.message) if name}
        return cls(rule, when, unless or None, tested_fields, not placeholders <= MODEL_FIELDS)

    def for_model(self, code_values: Mapping[str, Any]) -> Restriction | None:
        """Return what is left to test for this model, or None if the rule can never apply to it."""
        rule, when, unless, tested_fields, is_template, misprint = self
        if not TESTABLE_FIELDS[code_values["kind"]].issuperset(tested_fields) or not _model_passes(
            when, code_values
        ):
            return None
        if code_values["kind"] == "accessory" and not (
            rule.when.kind or rule.when.series or rule.when.model
        ):
            return None  # a rule applies to accessories only if it names them
        exception = (
            _index_remaining_tests(unless)
            if unless and _model_passes(unless, code_values)
            else None
        )
        if exception == ():
            return None
        message = misprint.text if misprint else _fill_message(rule.message, code_values)
        related = tuple(field for field in tested_fields if field not in (rule.field, "kind"))
        finding = Finding(
            rule.id,
            rule.severity,
            rule.field,
            message,
            related,
            figures=misprint.figures if misprint else (),
        )
        template = rule.message if is_template else None
        return Restriction(
            _index_remaining_tests(when), exception, frozenset(tested_fields), finding, template
        )


def can_match_model(tests: FieldTests, code_values: Mapping[str, Any]) -> bool:
    """Tell whether some code of this model and kind could pass the tests."""
    fields = TESTABLE_FIELDS[code_values["kind"]]
    return all(field in fields for field, _ in tests) and _model_passes(tests, code_values)


def _model_passes(tests: FieldTests, code_values: Mapping[str, Any]) -> bool:
    """Run only the tests of the model's fields."""
    return all(code_values[field] in values for field, values in tests if field in MODEL_FIELDS)


def _index_remaining_tests(tests: FieldTests) -> IndexedTests:
    """Return the tests of the fields outside the model, each by its index in `OrderCode`."""
    place = OrderCode._fields.index
    return tuple((place(field), values) for field, values in tests if field not in MODEL_FIELDS)


def _fill_message(message: str, code_values: Mapping[str, Any]) -> Message:
    """Fill the placeholders of a rule's message with a code's values."""
    return catalog_text(message, {k: NONE if v is None else v for k, v in code_values.items()})


def find_violations(
    restrictions: Iterable[Restriction], code: OrderCode, rail_series: str, unsure: frozenset[str]
) -> list[Finding]:
    """Return a finding for each restriction that a code violates.

    A restriction that tests an `unsure` field is skipped.
    """
    findings = []
    for rule in restrictions:
        for place, values in rule.when:  # not all(), which costs three times as much
            if code[place] not in values:
                break
        else:
            if rule.unless and _passes(rule.unless, code):
                continue
            if unsure and not unsure.isdisjoint(rule.fields):
                continue
            finding = rule.finding
            if rule.template:
                finding = finding._replace(
                    message=_fill_message(rule.template, condition_values(code, rail_series))
                )
            findings.append(finding)
    return findings


def _passes(tests: IndexedTests, code: OrderCode) -> bool:
    for place, values in tests:  # noqa: SIM110
        if code[place] not in values:
            return False
    return True
