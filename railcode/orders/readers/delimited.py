"""The reader of CSV: text in columns, with any usual delimiter and quote character."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import chain, islice

from railcode.orders.lines import OrderLine
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.plain_text import read_bounded_lines

_SAMPLE_LINES = 200
_MOST_LINES_IN_A_CELL = 200
_DECLARED = re.compile(r'"?sep=([^"\'\n])"?[,;\t ]*\n?', re.IGNORECASE)
# The share of lines that must hold a delimiter. Commas are also found in prose and in numbers.
_LEAST_SHARE = {"\t": 0.3, ";": 0.3, "|": 0.3, ",": 0.5}
_DECIMAL_COMMA = re.compile(
    r"(?<=[0-9]),[0-9]{1,2} ?[-/] ?[0-9]+(?:,[0-9]{1,2}\b)?"  # end distances
    r"|(?<=[0-9]),[0-9]{1,3} ?(?:[cm]?m\b|€|EUR\b|kr\b)"
    r"|(?<=[^,\s]) {2,}+[0-9.]+(?: [0-9]{3})*,[0-9]{2,3}(?= |$)"  # in a padded column
)
_IN_PROSE = {",": re.compile(r"(?<!,),(?: (?!\0)|$)"), ";": re.compile(r"(?<!;); (?!\0)")}
_QUOTED = re.compile(r'"[^"]*"')


def recognises(file: OrderFile) -> bool:
    """Return whether the file is text whose lines share a delimiter."""
    return (
        file.encoding is not None
        and _detect_delimiter(_take_sample(read_bounded_lines(file.open_text()))) is not None
    )


def read(file: OrderFile) -> Lines:
    """Yield an order line for each row of the CSV."""
    lines = read_bounded_lines(file.open_text())
    sample = _take_sample(lines)
    delimiter = _detect_delimiter(sample) or ","
    if _DECLARED.fullmatch(sample[0]):
        del sample[0]  # Excel shows no row for it
    records = _parse_rows(chain(sample, lines), delimiter, _detect_quote(sample, delimiter))
    for number, cells in enumerate(records, start=1):
        yield OrderLine(number, cells, delimiter=delimiter)


def _take_sample(lines: Iterator[str]) -> list[str]:
    return list(islice(lines, _SAMPLE_LINES))


def _detect_delimiter(sample: list[str]) -> str | None:
    """Return the delimiter that the lines declare or use, or None if they are plain text."""
    if sample and (declared := _DECLARED.fullmatch(sample[0])):
        return declared[1]
    unquoted = _QUOTED.sub("\0", "".join(sample)).split("\n")
    lines = [_DECIMAL_COMMA.sub("", line) for line in unquoted if re.search(r"[\w\0]", line)]
    shares = {each: _share_of_lines_with(each, lines) for each in _LEAST_SHARE}
    likely = [each for each, least in _LEAST_SHARE.items() if shares[each] >= least]
    best = max((shares[each] for each in likely), default=0)
    is_one_quoted_column = lines.count("\0") > len(lines) / 2
    return next(
        (d for d in likely if shares[d] > best - 0.15), "," if is_one_quoted_column else None
    )


def _share_of_lines_with(delimiter: str, lines: list[str]) -> float:
    """Return the share of the lines that hold the delimiter, from 0 to 1.

    A comma or semicolon before a space counts as prose, unless nearly all lines have as many.
    """
    counts = Counter(line.count(delimiter) for line in lines)
    is_regular = len(lines) > 1 and max(counts.values()) >= 0.9 * len(lines) > counts[0]
    if delimiter in _IN_PROSE and not is_regular:
        lines = [_IN_PROSE[delimiter].sub("", line) for line in lines]
    return sum(delimiter in line for line in lines) / (len(lines) or 1)


def _detect_quote(sample: list[str], delimiter: str) -> str:
    """Return the single quote if most lines have a cell in single quotes, else the double one."""
    text, edge = "".join(sample), re.escape(delimiter)

    def cells_in(quote: str) -> int:
        return len(
            re.findall(rf"(?:^|{edge}) ?{quote}[^{quote}\n]*{quote}(?={edge}|$)", text, re.M)
        )

    filled = sum(bool(line.strip()) for line in sample)
    return "'" if cells_in("'") > max(cells_in('"'), filled / 2) else '"'


def _parse_rows(lines: Iterator[str], delimiter: str, quote: str) -> Iterator[list[str]]:
    """Yield each row's cells as csv.reader does, but let an unclosed quote spoil only its line."""
    put_back: deque[str] = deque()
    # A whole quoted cell, or the end of one that began on an earlier line, before its padding.
    inside, edge = f"(?:[^{quote}]|{quote}{quote})*+{quote}", re.escape(delimiter)
    padded = re.compile(f"((?:^|{edge}) *{quote}{inside}|^{inside}) +(?={edge}|$)")

    def lines_of_row(taken: list[str]) -> Iterator[str]:
        line = taken[0]
        while line and len(taken) < _MOST_LINES_IN_A_CELL:
            yield padded.sub(r"\1", line) if f"{quote} " in line else line
            taken.append(line := next_line())

    def next_line() -> str:
        return put_back.popleft() if put_back else next(lines, "")

    while line := next_line():
        if quote in line:
            taken = [line]
            reader = csv.reader(
                lines_of_row(taken),
                delimiter=delimiter,
                quotechar=quote,
                skipinitialspace=f"{delimiter} {quote}" in line or line.startswith(f" {quote}"),
                strict=True,
            )
            try:
                yield next(reader)
                continue
            except csv.Error:
                put_back.extendleft(filter(None, reversed(taken[1:])))
        yield line.rstrip("\n\x1a").split(delimiter)
