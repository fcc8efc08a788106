"""List the filled cells of a table's row, each with its column's role."""

from collections.abc import Iterator
from typing import NamedTuple

from railcode.orders.lines import Role
from railcode.orders.search.rows import Row


class Cell(NamedTuple):
    """A filled cell of a table. Its `text` and `span` leave out the outer spaces."""

    row: Row
    column: int
    role: Role | None
    text: str
    span: tuple[int, int]


def list_cells(row: Row) -> Iterator[Cell]:
    """Yield a row's filled cells. Under a header of two lines, a cell of two lines is two cells."""
    lower = row.header.lower_roles if row.header and not row.is_padded else ()
    for column, (role, (start, end)) in enumerate(zip(row.roles, row.columns, strict=True)):
        text = row.cased[start:end]
        upper, _, last = text.rpartition("\n")
        if upper and lower[column:] and lower[column] != role:
            yield Cell(row, column, role, upper.strip(), (start, start + len(upper)))
            yield Cell(row, column, lower[column], last.strip(), (end - len(last), end))
        elif stripped := text.strip():
            start += len(text) - len(text.lstrip())  # noqa: PLW2901
            yield Cell(row, column, role, stripped, (start, start + len(stripped)))
