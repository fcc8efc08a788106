"""The tables of an HTML page, which is what many an ERP's "Excel export" really is."""

from collections.abc import Iterator
from html.parser import HTMLParser

from railcode import limits
from railcode.orders.rows import Row, past_limit


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.done: list[list[str]] = []
        self._cells: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag == "tr":
            self.end_row()
            self._cells = []
        elif self._cells is not None and tag in ("td", "th") and len(self._cells) <= limits.COLUMNS:
            self._cells.append("")
        elif tag in ("br", "p", "div"):
            self.handle_data("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self.end_row()

    def handle_data(self, data: str) -> None:
        if self._cells and len(self._cells[-1]) <= limits.CELL_CHARACTERS:
            self._cells[-1] += data

    def end_row(self) -> None:
        if self._cells is not None:
            self.done.append([cell.strip() for cell in self._cells])
        self._cells = None


def html_rows(lines: Iterator[str]) -> Iterator[Row]:
    return (Row(number, cells) for number, cells in enumerate(_records(lines), start=1))


def _records(lines: Iterator[str]) -> Iterator[list[str]]:
    tables = _Tables()
    for line in lines:
        tables.feed(line)
        if len(tables.rawdata) > limits.LINE_CHARACTERS:
            raise past_limit("an HTML tag", limits.LINE_CHARACTERS, "characters")
        yield from tables.done
        tables.done.clear()
    tables.close()
    tables.end_row()
    yield from tables.done
