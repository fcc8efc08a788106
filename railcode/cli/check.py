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
from railcode.checking.word_groups import continues, is_foreign
from railcode.cli import arguments, console, progress
from railcode.cli.order_report import OrderReport, tell_what_was_left_out
from railcode.diagnostics import InputError
from railcode.messages import msg, plural
from railcode.messages.formatting import printable
from railcode.orders.checker import NoCodeError, OrderChecker
from railcode.orders.readers import Source
from railcode.orders.results import CheckedRow
from railcode.orders.writers import write_marked
from railcode.support.files import replacing
from railcode.support.windows import with_wildcards_expanded

STANDARD_INPUT = "-"

# A slash between digits belongs to a code (70/420), and so does a point (22.5).
_LIKE_A_PATH = re.compile(r"\.[A-Za-z]\w{1,5}$|\\|^[.~]*/.|[A-Za-z_]{2}/[A-Za-z_.]|/$")
_ONLY_IN_A_PATH = re.compile(r"\.[A-Za-z]\w{1,5}$|\\|^[.~]|/$|[a-z]{4}/")
_SUFFIX_OF_A_NUMBER = re.compile(r"[A-Z0-9+]*(?:/[A-Z][A-Z0-9]{0,3})+")
_FORMS = {".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl", ".csv": "csv"}


@click.command("check", context_settings=arguments.CODE_ARGUMENTS)
@click.argument(
    "words", metavar="FILE|CODE|-...", nargs=-1, required=True, callback=arguments.code_words
)
@click.option("--format", "form", type=click.Choice(["text", "jsonl", "csv"], case_sensitive=False))
@click.option("--json", "form", flag_value="jsonl", help="The same as --format jsonl.")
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
    help="Warn of a code that fills such a field.",
)
@click.option("--encoding", metavar="NAME", help="Of a text file, if it is guessed wrongly.")
@arguments.catalog_option
@arguments.joints_option
@arguments.strict_option
def command(
    words: tuple[str, ...],
    form: str | None,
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
    inputs = _inputs(with_wildcards_expanded(words), catalog)
    checker = OrderChecker(catalog, allow_joints, column, sheet, field_width, encoding)
    marked = _marked_form(output, form, totals=totals) if output else None
    form = form or _form_of(output)
    report = OrderReport(form, totals=totals, passed_over=passed_over)
    # The text report lists a file's codes without their notes.
    checker.is_brief = form == "text" and not marked and all(isinstance(i, Path) for i in inputs)
    empty: list[str] = []
    with ExitStack() as stack:
        sources = _sources(inputs, stack, can_seek=marked is not None)
        rows = progress.counting(
            _rows(inputs, sources, checker, empty),
            lambda _: plural("{count:,} row", "{count:,} rows", checker.tally.rows),
        )
        if output is None:
            report.write(rows, checker)
        else:
            arguments.keep_inputs(output, *(each for each in inputs if isinstance(each, Path)))
            with replacing(output) as file:
                if marked:
                    write_marked(checker.with_unread(report.adding(rows)), file, marked, sources)
                    report.write_totals(checker)
                else:
                    _write_report(report, rows, checker, file)
    summary = checker.summary
    tell_what_was_left_out(checker, is_listed=passed_over)
    console.tell(
        msg("{summary}; wrote {path}", summary=str(summary), path=output)
        if output
        else str(summary)
    )
    if empty:
        raise InputError("\n".join(empty))
    return int(bool(summary.invalid or summary.unread or (strict and summary.with_warnings)))


def _inputs(words: tuple[str, ...], catalog: Catalog) -> list[Path | str]:
    """Files as paths, and codes with their unquoted words joined."""
    inputs: list[Path | str] = []
    for word, following in zip(words, [*words[1:], None], strict=True):
        code = inputs[-1] if inputs and isinstance(inputs[-1], str) else None
        if word == STANDARD_INPUT:
            is_hyphen = code and following and not _is_path(following)
            if code and following and is_hyphen and continues(f"{code} -", following, catalog):
                inputs[-1] = f"{code} -"
            else:
                inputs.append(Path(STANDARD_INPUT))
        elif _is_path(word) and not _belongs_to_a_code(word, code, catalog):
            if not os.path.exists(word):  # noqa: PTH110 - pathlib's raises for an odd name
                raise InputError(msg("cannot read {path}: no such file", path=printable(word)))
            inputs.append(Path(word))
        elif code is not None and continues(code, word, catalog):
            inputs[-1] = f"{code} {word}"
        else:
            inputs.append(word)
    return inputs


def _is_path(word: str) -> bool:
    return os.path.exists(word) or bool(_LIKE_A_PATH.search(word))  # noqa: PTH110


def _belongs_to_a_code(word: str, before: str | None, catalog: Catalog) -> bool:
    """For a word that looks like a path. Other makers put a slash between letters: DD/E2."""
    if word == "/":
        return bool(before)
    if os.path.exists(word) or _ONLY_IN_A_PATH.search(word):  # noqa: PTH110
        return False
    if _SUFFIX_OF_A_NUMBER.fullmatch(word) and is_foreign(before or "", catalog):
        return True
    return not word.startswith("/") and is_foreign(word, catalog)


def _sources(inputs: list[Path | str], stack: ExitStack, *, can_seek: bool) -> dict[str, Source]:
    """Each file under its name. A marked copy reads it twice, which a pipe does not allow."""
    sources: dict[str, Source] = {}
    for path in (each for each in inputs if isinstance(each, Path)):
        name = str(path).encode(errors="replace").decode()
        sources[name] = sys.stdin.buffer if name == STANDARD_INPUT else path
        if can_seek and (name == STANDARD_INPUT or path.is_fifo()):
            sources[name] = _copy_of(path, stack.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
    return sources


def _copy_of(pipe: Path, copy: BinaryIO) -> BinaryIO:
    with nullcontext(sys.stdin.buffer) if str(pipe) == STANDARD_INPUT else pipe.open("rb") as file:
        shutil.copyfileobj(file, copy)
    copy.seek(0)
    return copy


def _rows(
    inputs: list[Path | str], sources: dict[str, Source], checker: OrderChecker, empty: list[str]
) -> Iterator[CheckedRow]:
    """A file with no code goes into `empty`, so that the other inputs are still checked."""
    for is_file, group in groupby(inputs, key=lambda each: isinstance(each, Path)):
        names = map(str, group)
        if not is_file:
            yield from checker.rows_of_codes(names)
        for name in (each.encode(errors="replace").decode() for each in names):
            try:
                yield from checker.rows_of_file(sources[name], name)
            except NoCodeError as error:
                empty.append(str(error))
    if not checker.summary.codes:
        raise NoCodeError("\n".join(empty))


def _marked_form(output: Path, form: str | None, *, totals: bool) -> Literal["xlsx", "csv"] | None:
    """That of the marked copy, or None if the file is to get the report."""
    suffix = output.suffix.lower()
    if suffix in (".xls", ".ods", ".pdf") or (suffix == ".xlsx" and form):
        raise InputError(msg("rows with verdicts are written as .xlsx (with no --format) or .csv"))
    if suffix == ".xlsx":
        return "xlsx"
    return "csv" if suffix == ".csv" and form in (None, "csv") and not totals else None


def _form_of(output: Path | None) -> str:
    return _FORMS.get(output.suffix.lower(), "text") if output else "text"


def _write_report(
    report: OrderReport, rows: Iterable[CheckedRow], checker: OrderChecker, file: BinaryIO
) -> None:
    text = io.TextIOWrapper(file, "utf-8", errors="replace")
    with redirect_stdout(text):
        report.write(rows, checker)
    text.detach()
