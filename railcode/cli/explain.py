"""The `explain` command: what a rule checks, or what a symbol means."""

import click

from railcode.catalog import Catalog
from railcode.checking import check
from railcode.checking.explanations import (
    RuleInWords,
    SymbolInWords,
    explain_rules,
    explain_symbol,
    list_symbol_names,
)
from railcode.cli import arguments, console
from railcode.cli.diagnostic_lines import SEVERITY_LABELS, format_diagnostics
from railcode.diagnostics import InputError
from railcode.messages import capitalized, msg, with_suggestion
from railcode.messages.formatting import make_printable

_LONGEST_SYMBOL = 4  # letters, as in SBML; a longer unknown name is taken for a mistyped rule id


@click.command("explain")
@click.argument("name", metavar="[RULE|SYMBOL|FIELD]", required=False)
@arguments.json_option
@arguments.catalog_option
def command(name: str | None, as_json: bool, catalog: Catalog) -> None:
    """List the rules, give one rule's reason with examples, or say what a symbol means.

    A symbol is any word of a code, such as K3, MF, FL or SBI. A field, such as preload, gives all
    of its symbols.
    """
    rules = {each.rule: each for each in explain_rules(catalog)}
    found: list[RuleInWords] | list[SymbolInWords]
    if name is None:
        found = list(rules.values())
        rows = [(r.rule, SEVERITY_LABELS[r.severity], r.reason) for r in rules.values()]
        lines = console.format_table(rows, indent="")
    elif rule := rules.get(name.lower()):
        found, lines = [rule], _format_rule(rule, catalog)
    elif meanings := explain_symbol(name, catalog):
        found, lines = meanings, console.join_sections([_format_symbol(each) for each in meanings])
    else:
        problem = msg("no rule or symbol '{name}'", name=make_printable(name))
        hint = msg("`railcode explain` lists the rules")
        if len(name) > _LONGEST_SYMBOL:
            raise InputError(with_suggestion(problem, name.lower(), rules, hint))
        raise InputError(with_suggestion(problem, name.upper(), list_symbol_names(catalog), hint))
    if as_json:
        for each in found:
            console.print_json(each)
    else:
        console.print_lines(*lines)


def _format_symbol(meaning: SymbolInWords) -> list[str]:
    title = f"{console.paint(meaning.symbol, bold=True)} ({meaning.label}): {meaning.description}"
    sentences = [*meaning.advice, *(f"{capitalized(each)}." for each in meaning.facts)]
    return [title, *(line for each in sentences for line in console.wrap(each, "  "))]


def _format_rule(rule: RuleInWords, catalog: Catalog) -> list[str]:
    """Format a rule's reason, a code that passes, and a code that fails with its diagnostic."""
    lines = [f"{console.paint(rule.rule, bold=True)} ({SEVERITY_LABELS[rule.severity]})", ""]
    lines += console.wrap(rule.reason)
    if rule.passes and rule.fails:
        flag = " --allow-joints" if rule.allow_joints else ""
        result = check(rule.fails, catalog, allow_joints=rule.allow_joints)
        shown = [diagnostic for diagnostic in result.diagnostics if diagnostic.rule == rule.rule]
        passes, fails = (
            msg("passes: {code}", code=rule.passes),
            msg("fails:  {code}", code=rule.fails + flag),
        )
        lines += ["", str(passes), str(fails)]
        lines += ["", *format_diagnostics(shown, rule.fails)] if shown else []
    return lines
