"""The rules in words, and proof that their examples hold."""

import re

from railcode.catalog import Catalog
from railcode.checking.result import check
from railcode.diagnostics import Frozen, Severity


class RuleInWords(Frozen):
    """`passes` is a code that the rule lets through, and `fails` one that it reports."""

    rule: str
    severity: Severity
    reason: str
    passes: str | None = None
    fails: str | None = None
    allow_joints: bool = False


def explanations(catalog: Catalog) -> list[RuleInWords]:
    """Every rule of a catalog. A house rule with no explanation is told by its message."""
    told = {id_: RuleInWords(rule=id_, **dict(each)) for id_, each in catalog.explanations.items()}
    for rule in catalog.rules.values():
        reason = re.sub(r"\{(\w+)\}", r"<\1>", rule.message)
        told.setdefault(rule.id, RuleInWords(rule=rule.id, severity=rule.severity, reason=reason))
    return list(told.values())


def wrong_examples(catalog: Catalog) -> list[str]:
    """Inherited examples are passed over: they may name a model that this catalog leaves out."""
    problems = []
    for rule, explanation in catalog.explanations.items():
        if catalog.base and catalog.base.explanations.get(rule) == explanation:
            continue
        for key, code in (("passes", explanation.passes), ("fails", explanation.fails)):
            if code is None:
                continue
            result = check(code, catalog, allow_joints=explanation.allow_joints)
            is_reported = any(diagnostic.rule == rule for diagnostic in result.diagnostics)
            if key == "fails" and not is_reported:
                problems.append(f"{catalog.name}: explain.{rule}.fails: {code} does not break it")
            elif key == "passes" and (is_reported or not result.valid):
                problems.append(f"{catalog.name}: explain.{rule}.passes: {code} does not pass")
    return problems
