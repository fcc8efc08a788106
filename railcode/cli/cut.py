"""The `cut` command: plan the sawing of an order's rails, and write the saw sheet."""

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from railcode import cutting
from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.diagnostics import InputError
from railcode.documents.page_setup import PageSetup
from railcode.documents.quotation_content import name_lines, shorten
from railcode.messages import Text, capitalized, joined, msg, msg_in
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Length
from railcode.messages.units import typed_length_mm
from railcode.saw_sheets import FORMATS, write_sheet
from railcode.saw_sheets.cuts import BarGroup, group_bars
from railcode.support.files import write_together

_PATH = click.Path(path_type=Path)


@click.command("cut")
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True, type=_PATH)
@click.option(
    "--stock",
    type=_PATH,
    metavar="FILE",
    help="Your bars and remnants, as CSV or a workbook. Without it, any number of new bars.",
)
@click.option(
    "--kerf",
    type=typed_length_mm,
    default=str(cutting.KERF_MM),
    metavar="MM",
    help=f"The width of a saw cut; {cutting.KERF_MM:g} unless given.",
)
@click.option(
    "--shortest-remnant",
    type=typed_length_mm,
    default=str(cutting.SHORTEST_REMNANT_MM),
    metavar="MM",
    help=f"A shorter end of a bar is waste; {cutting.SHORTEST_REMNANT_MM:g} unless given.",
)
@click.option(
    "--time-limit",
    type=float,
    default=cutting.TIME_LIMIT_S,
    metavar="S",
    help=f"How many seconds the solver may take; {cutting.TIME_LIMIT_S:g} unless given.",
)
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=_PATH,
    metavar="FILE",
    help="The saw sheet as .pdf, .html or .csv. Give it several times for several files.",
)
@click.option("--stock-out", type=_PATH, metavar="FILE", help="The stock that is left, as .csv.")
@arguments.document_options("brand", "templates", "paper")
@arguments.catalog_option
@arguments.joints_option
@arguments.json_option
def command(
    sources: tuple[Path, ...],
    stock: Path | None,
    outputs: tuple[Path, ...],
    stock_out: Path | None,
    page_setup: dict[str, Any],
    catalog: Catalog,
    as_json: bool,
    **settings: Any,
) -> int:
    """Plan how to saw an order's rails from drilled bars.

    A SOURCE is an order file, an enquiry file, or - for standard input.

    Exit status: 0 planned, 1 a line is in review or the stock cannot serve it, 2 bad input.
    """
    setup = PageSetup.from_options(**page_setup)
    templates = setup.templates.rglob("*.html") if setup.templates else ()
    inputs = [*sources, stock, page_setup["brand"], *templates, *catalog.files]
    _check_outputs(outputs, stock_out, inputs)
    files = [sys.stdin.buffer if str(path) == "-" else path for path in sources]
    plan = cutting.cut(files, stock=stock, catalog=catalog, **settings)

    contents = {path: write_sheet(plan, path.suffix[1:], setup) for path in outputs}
    if stock_out:
        contents[stock_out] = plan.dump_stock_left().encode()
    write_together(contents)  # so that a sheet and its stock are of one plan

    if as_json:
        console.print_json(plan)
    else:
        console.print_lines(*console.join_sections(list(_list_sections(plan))))
    for path in contents:
        console.print_status(msg("wrote {path}", path=path))
    return int(not plan.complete)


def _check_outputs(
    sheets: Sequence[Path], stock_out: Path | None, inputs: Sequence[Path | None]
) -> None:
    """Raise InputError if an output would replace an input or another output, or has no format."""
    for sheet in sheets:
        arguments.refuse_to_overwrite(sheet, *inputs)
        arguments.require_suffix(sheet, FORMATS)
    if stock_out:
        taken = msg("{path} is already in use; give --stock-out another name", path=stock_out)
        try:
            arguments.refuse_to_overwrite(stock_out, *inputs, *sheets)
        except InputError as error:
            raise InputError(taken) from error
        if os.path.realpath(stock_out) in map(os.path.realpath, sheets):  # neither exists yet
            raise InputError(taken)
        arguments.require_suffix(stock_out, ["csv"])


def _list_sections(plan: cutting.CutPlan) -> Iterator[list[str]]:
    yield from map(_format_bars, group_bars(plan))
    if plan.not_cut:
        lines = [console.paint(msg("Not cut"), bold=True)]
        for each in plan.not_cut:
            what = f"{each.quantity or '?'} × {each.code or shorten(each.asked)}"
            text = make_printable(f"{what}: {each.message}")
            lines += console.wrap(text, f"  {name_lines((each.line,))}  ")
        yield lines
    if plan.warnings:
        yield [row for each in plan.warnings for row in console.wrap(each, "! ")]
    assumed = joined([msg("Assumed"), joined(plan.assumptions, "; ")], ": ")
    yield [*console.wrap(f"{capitalized(plan.summary)}."), *console.wrap(f"{assumed}.")]


def _format_bars(group: BarGroup) -> list[str]:
    def format_cut(number: int | None, position: float) -> Text:
        return Length(position) if number else msg("no cut")

    cuts = [msg("Cut at the start"), msg("Cut at the end")]
    rows: list[list[Text]] = [["", *cuts, msg_in("quotation", "Line"), msg("Code")]]
    for letter, piece, start_cut, end_cut in group.steps:
        start, end = format_cut(start_cut, piece.start_mm), format_cut(end_cut, piece.end_mm)
        rows.append([letter, start, end, str(piece.line), piece.code])
    return [
        console.paint(f"{group.name}: {group.material}", bold=True),
        f"  {group.first_end}",
        *console.format_table(rows, right=(1, 2, 3)),
        *([f"  {group.remnant_label}"] if group.remnant_label else []),
    ]
