"""A checked order as `railcode check` reports it: its codes, its totals, and what was left out."""

import csv
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from railcode.cli import console, progress
from railcode.cli.remarks import remarks
from railcode.messages import Text, msg, plural
from railcode.messages.formatting import printable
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
from railcode.orders.totals import Adder, Total, order_doubts
from railcode.orders.writers import inert, write_code_list

_COLOURS: dict[Status, str] = {"valid": "green", "warning": "yellow", "invalid": "red"}
_LONGEST_INPUT = 100
_MOST_UNREAD = 50
_REASONS_WORTH_A_NOTICE: tuple[Reason, ...] = ("link", "file-name", "drop-down")


class OrderReport:
    def __init__(self, form: str, *, totals: bool, passed_over: bool) -> None:
        self._form, self._lists_passed_over = form, passed_over
        self._adder = Adder() if totals else None

    def adding(self, rows: Iterable[CheckedRow]) -> Iterator[CheckedRow]:
        """The same rows. Each is added to the totals, and what it passed over is told."""
        for row in rows:
            if self._adder:
                for code in row.codes:
                    self._adder.add(code)
            for each in row.passed_over if self._lists_passed_over else ():
                progress.erase()
                told = {"text": printable(each.input), "reason": REASON_LABELS[each.reason]}
                place = _place(each.location)
                console.tell(msg("{place}: passed over {text}: {reason}", place=place, **told))
            yield row

    def write(self, rows: Iterable[CheckedRow], checker: OrderChecker) -> None:
        if self._form != "text":
            console.use_utf8()
        if self._adder or self._lists_passed_over:
            rows = self.adding(rows)
        try:
            self._write_rows(rows, checker)
        except NoCodeError:
            if self._form == "jsonl" and checker.unread:  # or a program would be told nothing
                console.say(checker.summary.model_dump_json())
            raise
        self.write_totals(checker)

    def _write_rows(self, rows: Iterable[CheckedRow], checker: OrderChecker) -> None:
        if self._adder and self._form != "text":
            for _ in rows:
                pass
        elif self._form == "csv":
            write_code_list(checker.with_unread(rows), sys.stdout)
        else:
            _write_codes(self._form, rows)

    def write_totals(self, checker: OrderChecker) -> None:
        if self._adder is None:
            return
        totals = self._adder.totals(has_unread=bool(checker.unread))
        if self._form == "jsonl":
            console.say(*(total.model_dump_json() for total in totals))
        elif self._form == "csv":
            writer = csv.writer(sys.stdout, lineterminator="\n")
            writer.writerow(Total.model_fields)
            writer.writerows([inert(_cell(value)) for _, value in total] for total in totals)
        else:
            console.say("", *_table_of(totals))


def _write_codes(form: str, rows: Iterable[CheckedRow]) -> None:
    shares_the_terminal = sys.stdout.isatty()
    label_of = cache(_label_of)
    for row in rows:
        for code in row.codes:
            if shares_the_terminal:
                progress.erase()
            lines = [code.model_dump_json()] if form == "jsonl" else lines_of(code, label_of)
            console.say(*lines)


def _cell(value: object) -> str:
    if isinstance(value, tuple):
        return " ".join(value)
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _table_of(totals: tuple[Total, ...]) -> list[Text]:
    rows = [(each.shown_quantity, _name(each), each.remark) for each in totals]
    doubts = [console.paint(doubt, fg="yellow") for doubt in order_doubts(totals)]
    return [console.paint(msg("Totals"), bold=True), *console.table(rows, right=(0,)), *doubts]


def _name(code: FoundCode | Total) -> str:
    return code.canonical or printable(code.input.strip()[:_LONGEST_INPUT])


def _place(at: Location) -> str:
    return printable(":".join(filter(None, (at.file, at.part, at.sheet, str(at.row or "")))))


def _label_of(status: Status) -> str:
    width = console.widest(STATUS_LABELS[each] for each in _COLOURS)
    return console.paint(console.padded(STATUS_LABELS[status], width), fg=_COLOURS[status])


def lines_of(code: FoundCode, label_of: Callable[[Status], str] = _label_of) -> list[str]:
    is_in_a_file = bool(code.location.file)
    place = f"{_place(code.location)}: " if is_in_a_file else ""
    head = f"{place}{label_of(code.status)} {_name(code)}"
    if not code.diagnostics:
        return [head]
    # A file's many codes are listed without their notes, but a join is always named.
    shown = [
        each
        for each in code.diagnostics
        if each.severity != "note" or not is_in_a_file or each.rule == JOINED_CODE
    ]
    return [head, *(f"  {line}" for line in remarks(shown, code.input))]


def tell_what_was_left_out(checker: OrderChecker, *, is_listed: bool) -> None:
    """Each unread part, and how many codes were passed over unless they have been listed."""
    for part in checker.unread[:_MOST_UNREAD]:
        console.tell(printable(str(part)))
    if (more := len(checker.unread) - _MOST_UNREAD) > 0:
        console.tell(plural("and {count} more part", "and {count} more parts", more))
    count = sum(checker.tally.passed_over_by_reason[reason] for reason in _REASONS_WORTH_A_NOTICE)
    if count and not is_listed:
        console.tell(
            plural(
                "passed over {count} code in a link, a file's name or a drop-down list; "
                "`railcode check --passed-over` shows it",
                "passed over {count} codes in links, files' names or drop-down lists; "
                "`railcode check --passed-over` shows them",
                count,
            )
        )
