import csv
import os
import sys

import click

from railcode.catalog import Catalog, builtin_names, load_catalog
from railcode.catalog.lint import contradictions
from railcode.catalog.model import ROW_TYPES
from railcode.checking.explanations import wrong_examples
from railcode.cli import console
from railcode.diagnostics import InputError
from railcode.wording import counted, did_you_mean, number

_source_argument = click.argument("source", metavar="[NAME|PATH]", required=False)
_source_option = click.option(
    "--catalog", "named", metavar="NAME|PATH", help="The same as NAME|PATH."
)


def _chosen(source: str | None, named: str | None) -> Catalog:
    return load_catalog(source or named or os.environ.get("RAILCODE_CATALOG") or "sbc")


@click.group("catalog", invoke_without_command=True)
@click.pass_context
def command(context: click.Context) -> None:
    """List, show and lint catalogs, and list their misprints."""
    if context.invoked_subcommand is None:
        context.invoke(list_catalogs)


@command.command("list")
def list_catalogs() -> None:
    """List the catalogs that come with railcode."""
    catalogs = map(load_catalog, builtin_names())
    rows = [(each.name, counted(len(each.blocks), "model"), each.title) for each in catalogs]
    console.say(*console.table(list(rows), indent=""))


@command.command()
@_source_argument
@_source_option
@click.option("--table", metavar="NAME", help="Print one table as CSV.")
def show(source: str | None, named: str | None, table: str | None) -> None:
    """Show a catalog's models and tables, with their sources."""
    catalog = _chosen(source, named)
    if table is not None:
        _print_table(catalog, table)
        return
    extends = f", extends {catalog.base.name}" if catalog.base else ""
    models: dict[str, list[str]] = {}
    for block in catalog.blocks:
        models.setdefault(block.series, []).append(block.model.removeprefix(block.series))
    tables = [(name, catalog.table(name)) for name in ROW_TYPES if catalog.table(name)]
    console.say(
        f"{catalog.name}: {catalog.title}{extends}",
        f"{counted(len(catalog.blocks), 'model')}, {counted(len(catalog.rules), 'rule')}, "
        f"{counted(len(catalog.misprints), 'misprint')}",
        "",
        *console.table([(series, " ".join(sorted(names))) for series, names in models.items()]),
        "",
        *console.table([(k, str(len(t)), " | ".join(t.sources())) for k, t in tables], right=(1,)),
    )


def _print_table(catalog: Catalog, name: str) -> None:
    if name not in ROW_TYPES:
        raise InputError(f"no table '{name}'{did_you_mean(name, ROW_TYPES)}")
    console.use_utf8()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(ROW_TYPES[name].model_fields)
    writer.writerows([_cell(value) for _, value in row] for row in catalog.table(name))


def _cell(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case float():
            return number(value, 8)
        case tuple():
            return " ".join(map(str, value))
    return "" if value is None else str(value)


@command.command()
@_source_argument
@_source_option
def misprints(source: str | None, named: str | None) -> None:
    """List each misprint: as printed, as used, and why."""
    for name, record in _chosen(source, named).misprints.items():
        rows = [("printed", record.printed), ("used", record.used), ("why", record.why)]
        console.say(
            f"{console.paint(record.where, bold=True)} [{name}]", *console.table(list(rows)), ""
        )


@command.command()
@_source_argument
@_source_option
def lint(source: str | None, named: str | None) -> int:
    """Check a catalog's keys, references, physical identities and examples.

    Exits 2 if the catalog cannot be loaded, and 1 if its figures or examples are wrong.
    """
    catalog = _chosen(source, named)
    problems = [*contradictions(catalog), *wrong_examples(catalog)]
    console.say(*problems)
    console.tell(
        f"{catalog.name}: {counted(len(problems), 'problem') if problems else 'no problems'}"
    )
    return int(bool(problems))
