"""The `check` command: verdicts on typed codes, and on every code in order files."""

import gc
import io
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, nullcontext, redirect_stdout
from itertools import groupby
from pathlib import Path
from typing import BinaryIO, Literal

import click

from railcode.catalog import Catalog
from railcode.checking.word_groups import continues_code, has_foreign_number
from railcode.cli import arguments, console
from railcode.cli.order_report import OrderReport, report_unchecked
from railcode.diagnostics import InputError
from railcode.messages import msg, plural
from railcode.messages.formatting import make_printable
from railcode.orders.checker import NoCodeError, OrderChecker
from railcode.orders.readers import Source
from railcode.orders.results import CheckedRow
from railcode.orders.writers import write_marked
from railcode.support.files import open_atomically
from railcode.support.windows import expand_wildcards

STANDARD_INPUT = "-"

_ALLOCATIONS_BETWEEN_COLLECTIONS = 400_000  # more than a batch of rows, which leaves no cycles

# A slash between digits belongs to a code (70/420), and so does a point (22.5).
_LIKE_A_PATH = re.compile(r"\.[A-Za-z]\w{1,5}$|\\|^[.~]*/.|[A-Za-z_]{2}/[A-Za-z_.]|/$")
_ONLY_IN_A_PATH = re.compile(r"\.[A-Za-z]\w{1,5}$|\\|^[.~]|/$|[a-z]{4}/")
_OTHER_MAKERS_SUFFIX = re.compile(r"[A-Z0-9+]*(?:/[A-Z][A-Z0-9]{0,3})+")
_REPORT_FORMATS = {".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl", ".csv": "csv"}


@click.command("check", context_settings=arguments.CODE_ARGUMENTS)
@click.argument(
    "words",
    metavar="FILE|CODE|-...",
    nargs=-1,
    required=True,
    callback=arguments.reject_unknown_options,
)
@click.option(
    "--format", "report_format", type=click.Choice(["text", "jsonl", "csv"], case_sensitive=False)
)
@click.option("--json", "report_format", flag_value="jsonl", help="The same as --format jsonl.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="An .xlsx or .csv gets your rows back with verdicts; any other file gets the report.",
)
@click.option(
    "--totals",
    is_flag=True,
    help="Sum the quantities by canonical code. In jsonl and csv, totals replace the codes.",
)
@click.option(
    "--passed-over", is_flag=True, help="List what looks like a code and was not checked."
)
@click.option("--column", metavar="HEADER|LETTER|N", help="Search only this column.")
@click.option("--sheet", metavar="NAME", help="Search only this sheet.")
@click.option(
    "--field-width",
    type=click.IntRange(1),
    metavar="N",
    help="Warn of a code that fills a field of N characters, as it may have been cut.",
)
@click.option(
    "--encoding", metavar="NAME", help="A text file's encoding, if it is guessed wrongly."
)
@arguments.catalog_option
@arguments.joints_option
@arguments.strict_option
def command(
    words: tuple[str, ...],
    report_format: str | None,
    output: Path | None,
    totals: bool,
    passed_over: bool,
    column: str | None,
    sheet: str | None,
    field_width: int | None,
    encoding: str | None,
    catalog: Catalog,
    allow_joints: bool,
    strict: bool,
) -> int:
    """Check codes, or every code in order files.

    It reads text, CSV, workbooks, PDF, Word, saved mail, HTML, JSON, XML, EDIFACT, X12 and zips of
    these. A lone - is standard input. If any part cannot be read, the exit status is not 0.
    """
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    inputs = _parse_inputs(expand_wildcards(words), catalog)
    checker = OrderChecker(catalog, allow_joints, column, sheet, field_width, encoding)
    marked_format = _choose_marked_format(output, report_format, totals=totals) if output else None
    report_format = report_format or _choose_report_format(output)
    report = OrderReport(report_format, totals=totals, passed_over=passed_over)
    # The text report lists a file's codes without their notes.
    checker.is_brief = (
        report_format == "text" and not marked_format and all(isinstance(i, Path) for i in inputs)
    )
    no_code_errors: list[str] = []
    with ExitStack() as stack:
        sources = _open_sources(inputs, stack, can_seek=marked_format is not None)
        rows = console.show_progress(
            _check_inputs(inputs, sources, checker, no_code_errors),
            lambda _: plural("{count:,} row", "{count:,} rows", checker.tally.rows),
        )
        if output is None:
            report.write(rows, checker)
        else:
            arguments.refuse_to_overwrite(
                output, *(each for each in inputs if isinstance(each, Path))
            )
            with open_atomically(output) as file:
                if marked_format:
                    write_marked(
                        checker.with_unread(report.track(rows)), file, marked_format, sources
                    )
                    report.write_totals(checker)
                else:
                    _write_report(report, rows, checker, file)
    summary = checker.summary
    report_unchecked(checker, is_listed=passed_over)
    console.print_status(
        msg("{summary}; wrote {path}", summary=str(summary), path=output)
        if output
        else str(summary)
    )
    report.print_review_count()
    if no_code_errors:
        raise InputError("\n".join(no_code_errors))
    return int(bool(summary.invalid or summary.unread or (strict and summary.with_warnings)))


def _parse_inputs(words: tuple[str, ...], catalog: Catalog) -> list[Path | str]:
    """Sort the arguments into files, as paths, and codes, as strings with their words rejoined."""
    inputs: list[Path | str] = []
    for word, following in zip(words, [*words[1:], None], strict=True):
        code = inputs[-1] if inputs and isinstance(inputs[-1], str) else None
        if word == STANDARD_INPUT:
            is_hyphen = code and following and not _looks_like_path(following)
            if code and following and is_hyphen and continues_code(f"{code} -", following, catalog):
                inputs[-1] = f"{code} -"
            else:
                inputs.append(Path(STANDARD_INPUT))
        elif _looks_like_path(word) and not _is_part_of_code(word, code, catalog):
            if not os.path.exists(word):  # noqa: PTH110 - pathlib's raises for an odd name
                raise InputError(msg("cannot read {path}: no such file", path=make_printable(word)))
            inputs.append(Path(word))
        elif code is not None and continues_code(code, word, catalog):
            inputs[-1] = f"{code} {word}"
        else:
            inputs.append(word)
    return inputs


def _looks_like_path(word: str) -> bool:
    return os.path.exists(word) or bool(_LIKE_A_PATH.search(word))  # noqa: PTH110


def _is_part_of_code(word: str, before: str | None, catalog: Catalog) -> bool:
    """Return whether a word that looks like a path is really a code, or continues the code before.

    Other makers put a slash between letters, as in DD/E2.
    """
    if word == "/":
        return bool(before)
    if os.path.exists(word) or _ONLY_IN_A_PATH.search(word):  # noqa: PTH110
        return False
    if _OTHER_MAKERS_SUFFIX.fullmatch(word) and has_foreign_number(before or "", catalog):
        return True
    return not word.startswith("/") and has_foreign_number(word, catalog)


def _open_sources(
    inputs: list[Path | str], stack: ExitStack, *, can_seek: bool
) -> dict[str, Source]:
    """Map each input file's name to something that can be read.

    With `can_seek`, a pipe is first copied to a temporary file, because a marked copy reads its
    input twice.
    """
    sources: dict[str, Source] = {}
    for path in (each for each in inputs if isinstance(each, Path)):
        name = str(path).encode(errors="replace").decode()
        sources[name] = sys.stdin.buffer if name == STANDARD_INPUT else path
        if can_seek and (name == STANDARD_INPUT or path.is_fifo()):
            sources[name] = _copy_pipe(path, stack.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
    return sources


def _copy_pipe(pipe: Path, copy: BinaryIO) -> BinaryIO:
    """Copy a named pipe or standard input into `copy`, and return `copy` rewound."""
    with nullcontext(sys.stdin.buffer) if str(pipe) == STANDARD_INPUT else pipe.open("rb") as file:
        shutil.copyfileobj(file, copy)
    copy.seek(0)
    return copy


def _check_inputs(
    inputs: list[Path | str],
    sources: dict[str, Source],
    checker: OrderChecker,
    no_code_errors: list[str],
) -> Iterator[CheckedRow]:
    """Yield the checked rows of all inputs, and raise NoCodeError if none of them had a code.

    The error of a file with no code is added to `no_code_errors`, so that the other inputs are
    still checked.
    """
    for is_file, group in groupby(inputs, key=lambda each: isinstance(each, Path)):
        names = map(str, group)
        if not is_file:
            yield from checker.check_codes(names)
        for name in (each.encode(errors="replace").decode() for each in names):
            try:
                yield from checker.check_file(sources[name], name)
            except NoCodeError as error:
                no_code_errors.append(str(error))
    if not checker.summary.codes:
        raise NoCodeError("\n".join(no_code_errors))


def _choose_marked_format(
    output: Path, report_format: str | None, *, totals: bool
) -> Literal["xlsx", "csv"] | None:
    """Return the format of the marked copy to write to `output`, or None if it gets the report."""
    suffix = output.suffix.lower()
    if suffix in (".xls", ".ods", ".pdf") or (suffix == ".xlsx" and report_format):
        raise InputError(msg("rows with verdicts are written as .xlsx (with no --format) or .csv"))
    if suffix == ".xlsx":
        return "xlsx"
    return "csv" if suffix == ".csv" and report_format in (None, "csv") and not totals else None


def _choose_report_format(output: Path | None) -> str:
    """Return the report format that the output file's suffix implies, which by default is text."""
    return _REPORT_FORMATS.get(output.suffix.lower(), "text") if output else "text"


def _write_report(
    report: OrderReport, rows: Iterable[CheckedRow], checker: OrderChecker, file: BinaryIO
) -> None:
    """Write the report to a file instead of standard output."""
    text = io.TextIOWrapper(file, "utf-8", errors="replace")
    with redirect_stdout(text):
        report.write(rows, checker)
    text.detach()
