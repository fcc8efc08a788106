"""The catalog's data rules, prepared for one model and one kind of code."""

import string
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from railcode.catalog.conditions import FIELDS_OF_KIND, MODEL_FIELDS, NONE, Conditions, Tests
from railcode.catalog.manifest import Misprint, Rule
from railcode.diagnostics import DISPUTED_FIGURE, Finding
from railcode.syntax import OrderCode


class Restriction(NamedTuple):
    """A rule less its tests of the model, which are known to hold."""

    when: Tests
    unless: Tests | None
    fields: frozenset[str]
    finding: Finding
    is_template: bool  # the message still has placeholders


def about(code: OrderCode, rail_series: str) -> dict[str, Any]:
    """A code as conditions see it."""
    return {**code._asdict(), "model": code.model, "rail_series": rail_series}


def holds(conditions: Conditions, facts: Mapping[str, Any]) -> bool:
    fields = FIELDS_OF_KIND[facts["kind"]]
    return all(field in fields and facts[field] in values for field, values in conditions.tests())


def disputes(misprints: Iterable[Misprint]) -> list[Rule]:
    """A note for each disputed figure, on the codes whose spec has that figure."""
    return [
        Rule(
            id=DISPUTED_FIGURE,
            severity="note",
            field="model",
            when=_with_a_block(misprint.when) if misprint.table == "blocks" else misprint.when,
            message=misprint.text.replace("{", "{{").replace("}", "}}"),
        )
        for misprint in misprints
        if misprint.disputed and misprint.when
    ]


def _with_a_block(conditions: Conditions) -> Conditions:
    return conditions.model_copy(update={"kind": ("model", "block", "assembly")})


class Prepared(NamedTuple):
    rule: Rule
    when: Tests
    unless: Tests | None

    @classmethod
    def of(cls, rule: Rule) -> "Prepared":
        return cls(rule, rule.when.tests(), rule.unless.tests() or None if rule.unless else None)

    def for_model(self, facts: Mapping[str, Any]) -> Restriction | None:
        """What is left of the rule for this model, or None if it can never fire."""
        rule, when, unless = self
        named = [field for field, _ in (*when, *(unless or ()))]
        if not FIELDS_OF_KIND[facts["kind"]].issuperset(named) or not _model_passes(when, facts):
            return None
        if facts["kind"] == "accessory" and not (
            rule.when.kind or rule.when.series or rule.when.model
        ):
            return None  # a rule on sizes or lengths means guides, unless it names accessories
        if unless is not None:
            unless = _open_tests(unless) if _model_passes(unless, facts) else None
            if unless == ():
                return None
        open_fields = {
            name for _, name, _, _ in string.Formatter().parse(rule.message) if name
        } - MODEL_FIELDS
        message = rule.message if open_fields else _filled(rule.message, facts)
        related = tuple(dict.fromkeys(f for f in named if f not in (rule.field, "kind")))
        finding = Finding(rule.id, rule.severity, rule.field, message, related)
        return Restriction(_open_tests(when), unless, frozenset(named), finding, bool(open_fields))


def _model_passes(tests: Tests, facts: Mapping[str, Any]) -> bool:
    return all(facts[field] in values for field, values in tests if field in MODEL_FIELDS)


def _open_tests(tests: Tests) -> Tests:
    return tuple(test for test in tests if test[0] not in MODEL_FIELDS)


def _filled(message: str, facts: Mapping[str, Any]) -> str:
    return message.format_map({k: NONE if v is None else v for k, v in facts.items()})


def broken(
    restrictions: Iterable[Restriction], code: OrderCode, rail_series: str, unsure: frozenset[str]
) -> list[Finding]:
    findings = []
    for when, unless, fields, finding, is_template in restrictions:
        if not _passes(when, code) or (unless and _passes(unless, code)):
            continue
        if unsure and not unsure.isdisjoint(fields):
            continue
        if is_template:
            message = _filled(finding.message, about(code, rail_series))
            findings.append(finding._replace(message=message))
        else:
            findings.append(finding)
    return findings


def _passes(tests: Tests, code: OrderCode) -> bool:
    for field, values in tests:  # noqa: SIM110 - all() costs three times as much, on every check
        if getattr(code, field) not in values:
            return False
    return True
