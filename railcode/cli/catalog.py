"""The `catalog` command, with its subcommands `list`, `show`, `misprints` and `lint`."""

import csv
import os
import sys

import click

from railcode.catalog import Catalog, builtin_names, load_catalog
from railcode.catalog.lint import find_contradictions
from railcode.catalog.model import ROW_TYPES
from railcode.checking.catalog_trials import run_catalog_trials
from railcode.cli import console
from railcode.cli.locale_options import get_locale_choice
from railcode.diagnostics import InputError
from railcode.messages import Message, catalog_text, joined, msg, plural, with_suggestion
from railcode.messages.formatting import format_number

_source_argument = click.argument("source", metavar="[NAME|PATH]", required=False)
_source_option = click.option(
    "--catalog", "option_source", metavar="NAME|PATH", help="The same as NAME|PATH."
)


def _load_chosen_catalog(source: str | None, option_source: str | None) -> Catalog:
    """Load the catalog option_source by the argument, option or environment, and set the locale."""
    catalog = load_catalog(source or option_source or os.environ.get("RAILCODE_CATALOG") or "sbc")
    get_locale_choice().activate(catalog)
    return catalog


def _describe_model_count(catalog: Catalog) -> Message:
    return plural("{count} model", "{count} models", count=len(catalog.blocks))


@click.group("catalog", invoke_without_command=True)
@click.pass_context
def command(context: click.Context) -> None:
    """List, show and lint catalogs, and list their misprints."""
    if context.invoked_subcommand is None:
        context.invoke(list_catalogs)


@command.command("list")
def list_catalogs() -> None:
    """List the catalogs that come with railcode."""
    get_locale_choice().activate("sbc")
    catalogs = map(load_catalog, builtin_names())
    rows = [(each.name, _describe_model_count(each), each.worded_title) for each in catalogs]
    console.print_lines(*console.format_table(rows, indent=""))


@command.command()
@_source_argument
@_source_option
@click.option("--table", metavar="NAME", help="Print one table as CSV.")
def show(source: str | None, option_source: str | None, table: str | None) -> None:
    """Show a catalog's models and tables, with their sources."""
    catalog = _load_chosen_catalog(source, option_source)
    if table is not None:
        _print_table(catalog, table)
        return
    title_parts = [catalog.worded_title]
    if catalog.base:
        title_parts.append(msg("extends {catalog}", catalog=catalog.base.name))
    counts = (
        _describe_model_count(catalog),
        plural("{count} rule", "{count} rules", count=len(catalog.rules)),
        plural("{count} misprint", "{count} misprints", count=len(catalog.misprints)),
    )
    models: dict[str, list[str]] = {}
    for block in catalog.blocks:
        models.setdefault(block.series, []).append(block.model.removeprefix(block.series))
    tables = [(name, catalog.table(name)) for name in ROW_TYPES if catalog.table(name)]
    console.print_lines(
        f"{catalog.name}: {joined(title_parts)}",
        joined(counts),
        "",
        *console.format_table(
            [(series, " ".join(sorted(names))) for series, names in models.items()]
        ),
        "",
        *console.format_table(
            [(k, str(len(t)), " | ".join(t.sources())) for k, t in tables], right=(1,)
        ),
    )


def _print_table(catalog: Catalog, name: str) -> None:
    if name not in ROW_TYPES:
        raise InputError(with_suggestion(msg("no table '{name}'", name=name), name, ROW_TYPES))
    console.use_utf8()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(ROW_TYPES[name].model_fields)
    writer.writerows([_format_csv_cell(value) for _, value in row] for row in catalog.table(name))


def _format_csv_cell(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case float():
            return format_number(value, 8)
        case tuple():
            return " ".join(map(str, value))
    return "" if value is None else str(value)


@command.command()
@_source_argument
@_source_option
def misprints(source: str | None, option_source: str | None) -> None:
    """List each misprint: as printed, as used, and why."""
    for name, record in _load_chosen_catalog(source, option_source).misprints.items():
        rows = [
            (msg("printed"), catalog_text(record.printed)),
            (msg("used"), catalog_text(record.used)),
            (msg("why"), catalog_text(record.why)),
        ]
        console.print_lines(
            f"{console.paint(catalog_text(record.where), bold=True)} [{name}]",
            *console.format_table(rows),
            "",
        )


@command.command()
@_source_argument
@_source_option
def lint(source: str | None, option_source: str | None) -> int:
    """Check a catalog's keys, references, physical identities, symbols and examples.

    Exits 2 if the catalog cannot be loaded, and 1 if its figures or examples are wrong.
    """
    catalog = _load_chosen_catalog(source, option_source)
    problems = [*find_contradictions(catalog), *run_catalog_trials(catalog)]
    console.print_lines(*problems)
    found = plural("{count} problem", "{count} problems", count=len(problems))
    console.print_status(joined([catalog.name, found if problems else msg("no problems")], ": "))
    return int(bool(problems))
