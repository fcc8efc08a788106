"""The report of `railcode check`: an order's codes, its totals, and what was not checked."""

import csv
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from railcode.cli import console
from railcode.cli.diagnostic_lines import format_diagnostics
from railcode.messages import Text, msg, plural
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Number
from railcode.orders.checker import NoCodeError, OrderChecker
from railcode.orders.results import (
    REASON_LABELS,
    STATUS_LABELS,
    CheckedRow,
    FoundCode,
    Location,
    Reason,
    Status,
)
from railcode.orders.rule_ids import JOINED_CODE
from railcode.orders.totals import Total, TotalsBuilder, list_order_doubts
from railcode.orders.writers import escape_formula, write_code_list

_COLOURS: dict[Status, str] = {"valid": "green", "warning": "yellow", "invalid": "red"}
_LONGEST_INPUT = 100
_MOST_UNREAD = 50
_REASONS_WORTH_A_NOTICE: tuple[Reason, ...] = ("link", "file-name", "drop-down")


class OrderReport:
    """Prints checked rows as text, JSON lines or CSV, with totals and passed-over text if asked."""

    def __init__(self, report_format: str, *, totals: bool, passed_over: bool) -> None:
        self._format, self._lists_passed_over = report_format, passed_over
        self._totals = TotalsBuilder() if totals else None
        self._lines_to_review = 0

    def track(self, rows: Iterable[CheckedRow]) -> Iterator[CheckedRow]:
        """Yield the rows unchanged, and count those to review.

        If it was asked to, the report also sums them and prints what they passed over.
        """
        for row in rows:
            if row.codes:
                self._lines_to_review += any(code.shown_review for code in row.codes)
            if self._totals:
                for code in row.codes:
                    self._totals.add(code)
            for each in row.passed_over if self._lists_passed_over else ():
                console.erase_progress()
                values = {"text": make_printable(each.input), "reason": REASON_LABELS[each.reason]}
                place = _format_location(each.location)
                console.print_status(
                    msg("{place}: passed over {text}: {reason}", place=place, **values)
                )
            yield row

    def write(self, rows: Iterable[CheckedRow], checker: OrderChecker) -> None:
        """Print the whole report to standard output, reading `rows` to its end."""
        if self._format != "text":
            console.use_utf8()
        try:
            self._write_rows(self.track(rows), checker)
        except NoCodeError:
            if self._format == "jsonl" and checker.unread:  # or else a program would get no output
                console.print_lines(checker.summary.model_dump_json())
            raise
        self.write_totals(checker)

    def _write_rows(self, rows: Iterable[CheckedRow], checker: OrderChecker) -> None:
        """Print the codes, unless totals replace them, as they do in JSON lines and CSV."""
        if self._totals and self._format != "text":
            for _ in rows:
                pass
        elif self._format == "csv":
            write_code_list(checker.with_unread(rows), sys.stdout)
        else:
            _write_codes(self._format, rows)

    def write_totals(self, checker: OrderChecker) -> None:
        """Print the totals of the rows seen so far, if totals were asked for."""
        if self._totals is None:
            return
        totals = self._totals.build(checker)
        if self._format == "jsonl":
            console.print_lines(*(total.model_dump_json() for total in totals))
        elif self._format == "csv":
            writer = csv.writer(sys.stdout, lineterminator="\n")
            writer.writerow(Total.model_fields)
            writer.writerows(
                [escape_formula(_format_csv_cell(value)) for _, value in total] for total in totals
            )
        else:
            console.print_lines("", *_format_totals(totals))

    def print_review_count(self) -> None:
        """Print to standard error how many lines a person should look at, if there are any."""
        if count := self._lines_to_review:
            console.print_status(plural("{count} line to review", "{count} lines to review", count))


def _write_codes(report_format: str, rows: Iterable[CheckedRow]) -> None:
    is_terminal = sys.stdout.isatty()
    format_status = cache(_format_status)
    for row in rows:
        for code in row.codes:
            if is_terminal:
                console.erase_progress()
            if report_format == "jsonl":
                console.print_lines(code.model_dump_json())
            else:
                console.print_lines(*format_found_code(code, format_status))


def _format_csv_cell(value: object) -> str:
    if isinstance(value, tuple):
        return " ".join(value)
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _format_totals(totals: tuple[Total, ...]) -> list[Text]:
    rows = [(each.shown_quantity, _format_code(each), each.remark) for each in totals]
    doubts = [console.paint(doubt, fg="yellow") for doubt in list_order_doubts(totals)]
    return [
        console.paint(msg("Totals"), bold=True),
        *console.format_table(rows, right=(0,)),
        *doubts,
    ]


def _format_code(code: FoundCode | Total) -> str:
    """Return the canonical code or, if there is none, the start of the text as typed."""
    return code.canonical or make_printable(code.input.strip()[:_LONGEST_INPUT])


def _format_location(at: Location) -> str:
    """Format a location as `file:part:sheet:row`, leaving out what does not apply."""
    return make_printable(":".join(filter(None, (at.file, at.part, at.sheet, str(at.row or "")))))


def _format_status(status: Status, is_in_review: bool) -> str:
    width = console.measure_widest(STATUS_LABELS[each] for each in _COLOURS)
    colour = _COLOURS["warning" if is_in_review and status == "valid" else status]
    return console.paint(console.pad(STATUS_LABELS[status], width), fg=colour)


def format_found_code(
    code: FoundCode, format_status: Callable[[Status, bool], str] = _format_status
) -> list[str]:
    """Format a found code as a line with its location, status and quantity.

    Its diagnostics and its reasons for review follow on lines of their own.
    """
    is_in_a_file, reasons = bool(code.location.file), code.shown_review
    place = f"{_format_location(code.location)}: " if is_in_a_file else ""
    head = f"{place}{format_status(code.status, bool(reasons))} {_format_code(code)}"
    if code.quantity is not None:
        head += "  " + str(msg("quantity {quantity}", quantity=Number(code.quantity)))
    messages = (msg("review: {reason}", reason=each) for each in reasons)
    review = [f"  {console.paint(each, fg='yellow')}" for each in messages]
    if not code.diagnostics:
        return [head, *review]
    # Notes are left out for a file's codes, except the note that a code was joined from parts.
    shown = [
        each
        for each in code.diagnostics
        if each.severity != "note" or not is_in_a_file or each.rule == JOINED_CODE
    ]
    return [head, *(f"  {line}" for line in format_diagnostics(shown, code.input)), *review]


def report_unchecked(checker: OrderChecker, *, is_listed: bool) -> None:
    """Print the parts that could not be read, and a count of the codes that were passed over.

    The count is of codes in links, file names and drop-down lists. It is left out if `is_listed`,
    which means that each was printed already.
    """
    for part in checker.unread[:_MOST_UNREAD]:
        console.print_status(make_printable(str(part)))
    if (more := len(checker.unread) - _MOST_UNREAD) > 0:
        console.print_status(plural("and {count} more part", "and {count} more parts", more))
    count = sum(checker.tally.passed_over_by_reason[reason] for reason in _REASONS_WORTH_A_NOTICE)
    if count and not is_listed:
        console.print_status(
            plural(
                "passed over {count} code in a link, a file's name or a drop-down list; "
                "`railcode check --passed-over` shows it",
                "passed over {count} codes in links, files' names or drop-down lists; "
                "`railcode check --passed-over` shows them",
                count,
            )
        )
