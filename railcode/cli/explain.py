import click

from railcode.catalog import Catalog
from railcode.checking import check
from railcode.checking.explanations import RuleInWords, explanations
from railcode.checking.symbols import SymbolInWords, meanings_of, symbol_names
from railcode.cli import arguments, console
from railcode.cli.remarks import SEVERITIES, remarks
from railcode.diagnostics import InputError
from railcode.messages import capitalized, msg, with_suggestion
from railcode.messages.formatting import printable


@click.command("explain")
@click.argument("name", metavar="[RULE|SYMBOL|FIELD]", required=False)
@arguments.json_option
@arguments.catalog_option
def command(name: str | None, as_json: bool, catalog: Catalog) -> None:
    """List the rules, give one rule's reason with examples, or say what a symbol means.

    A symbol is any word of a code, such as K3, MF, FL or SBI. A field, such as preload, gives all
    of its symbols.
    """
    rules = {each.rule: each for each in explanations(catalog)}
    found: list[RuleInWords] | list[SymbolInWords]
    if name is None:
        found = list(rules.values())
        rows = [(r.rule, SEVERITIES[r.severity], r.reason) for r in rules.values()]
        screen = console.table(rows, indent="")
    elif rule := rules.get(name.lower()):
        found, screen = [rule], _in_full(rule, catalog)
    elif meanings := meanings_of(name, catalog):
        found, screen = meanings, console.spaced([_of_symbol(each) for each in meanings])
    else:
        fault = msg("no rule or symbol '{name}'", name=printable(name))
        hint = msg("`railcode explain` lists the rules")
        if len(name) > len("SBML"):
            raise InputError(with_suggestion(fault, name.lower(), rules, hint))
        raise InputError(with_suggestion(fault, name.upper(), symbol_names(catalog), hint))
    if as_json:
        for each in found:
            console.say_json(each)
    else:
        console.say(*screen)


def _of_symbol(meaning: SymbolInWords) -> list[str]:
    title = f"{console.paint(meaning.symbol, bold=True)} ({meaning.label}): {meaning.description}"
    sentences = [*meaning.advice, *(f"{capitalized(each)}." for each in meaning.facts)]
    return [title, *(line for each in sentences for line in console.wrapped(each, "  "))]


def _in_full(rule: RuleInWords, catalog: Catalog) -> list[str]:
    lines = [f"{console.paint(rule.rule, bold=True)} ({SEVERITIES[rule.severity]})", ""]
    lines += console.wrapped(rule.reason)
    if rule.passes and rule.fails:
        flag = " --allow-joints" if rule.allow_joints else ""
        result = check(rule.fails, catalog, allow_joints=rule.allow_joints)
        shown = [diagnostic for diagnostic in result.diagnostics if diagnostic.rule == rule.rule]
        passes, fails = (
            msg("passes: {code}", code=rule.passes),
            msg("fails:  {code}", code=rule.fails + flag),
        )
        lines += ["", str(passes), str(fails)]
        lines += ["", *remarks(shown, rule.fails)] if shown else []
    return lines
