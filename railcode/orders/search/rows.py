"""An order line as the search sees it: its text, the roles of its columns, and its items."""

import re
from collections.abc import Container, Sequence
from itertools import pairwise

from railcode.diagnostics import Span
from railcode.freetext import Item, Line
from railcode.orders.lines import SUBJECT_TABLE, OrderLine, Role
from railcode.orders.search.columns import NAMING, Header, find_role_of_key
from railcode.support.properties import cached_property

_PAGE = re.compile(r"(?:^|/)page [0-9]+$")


def get_document(line: OrderLine) -> str:
    """Return the part of the input that a line is in, without its page."""
    return _PAGE.sub("", line.part) if line.part else ""


class Row(Line):
    """One line of an order. The search fills in its header and its items."""

    header: Header | None = None
    is_header = False
    items: Sequence[Item] = ()
    taken: Span | None = None  # the end of a code that began on a line above
    section: object = None  # its table or paragraph; a code in two sections may be a duplicate
    is_quoted = False
    is_plain = False  # it was read directly from its cells, and needs no search
    is_attached = False  # it belongs to an item on another line, as a line of its quantity does

    def __init__(
        self, as_read: OrderLine, source: OrderLine, wanted: Container[int] | None = None
    ) -> None:
        """`source` is the line without its struck-out text. `wanted` are the cells to search."""
        super().__init__(source.cells, may_be_padded=not source.labels)
        self.as_read, self.source, self.wanted = as_read, source, wanted
        self.document = get_document(source)
        # The labels of a JSON array's items are mere numbers, and its header is a row.
        self.has_keys = bool(source.labels) and not all(map(str.isdigit, source.labels))

    @property
    def ordered(self) -> list[Item]:
        """The items that are not skipped."""
        return [item for item in self.items if not item.skipped] if self.items else []

    @property
    def is_paged(self) -> bool:
        """Whether it is on a page of a PDF."""
        return self.document != (self.source.part or "")

    def set_header(self, header: Header | None) -> None:
        """Set the header, and forget any roles that were asked for while looking ahead."""
        self.header = header
        vars(self).pop("roles", None)

    @cached_property
    def roles(self) -> Sequence[Role | None]:
        """The role of each column, or None for one that has no header."""
        header, count = self.header, len(self.columns)
        if self.has_keys:
            return self.source.roles or [find_role_of_key(key) for key in self.source.labels]
        if header is None or header.is_padded != self.is_padded:
            return [None] * count
        is_lower = header.lower_roles and (self.text[:1].isspace() or not self.get_column(0))
        roles = header.lower_roles if is_lower else header.roles
        if self.is_padded and count == len(roles) - 1 and ("quantity", "unit") in pairwise(roles):
            quantity = self.get_column(roles.index("quantity"))
            if quantity[:1].isdigit() and quantity.rstrip(".")[-1:].isalpha():  # 24 Stück
                return [role for role in roles if role != "unit"]
        if count == len(roles):
            return roles
        if self.is_padded:
            above = (header.find_column_above(span) if count > 1 else None for span in self.columns)
            return [None if index is None else roles[min(index, len(roles) - 1)] for index in above]
        if self.source.delimiter and any(map(str.strip, self.cells[len(roles) :])):
            return [None] * count  # an unquoted delimiter has shifted the cells
        return (*roles, *[None] * count)[:count]

    @property
    def is_unused(self) -> bool:
        """Whether it is a line of a form that is numbered, and not filled in."""
        roles = self.header.roles if self.header and self.source.layout == "table" else ()
        number = self.text.strip()
        return number.isdigit() and ("position", number) in zip(roles, self.cells, strict=False)

    @cached_property
    def is_in_table(self) -> bool:
        """Whether its columns have the roles of an order's table. Any other line is prose."""
        roles = self.roles
        if "quantity" in roles or self.has_keys or self.source.quantity is not None:
            return True
        header = self.header
        if header is None or not any(roles):
            return False
        has_figures = "amount" in roles or header.has_quantity
        return has_figures or (not self.is_padded and not NAMING.isdisjoint(roles))

    def list_free_texts(self) -> list[str]:
        """List what a row without items says. Of a record, only what may be a note counts."""
        if not self.has_keys:
            return [self.cased]
        roles = {"remark", "status", "unknown"}
        if not self.get_text("quantity"):  # then it describes the order, and not other goods
            roles.add("description")
        return [cell for cell, role in zip(self.cells, self.roles, strict=True) if role in roles]

    @property
    def is_subject(self) -> bool:
        """Whether it is a mail's subject."""
        return self.source.table == SUBJECT_TABLE and not self.source.marks

    def get_text(self, role: Role) -> str:
        """Return the text of the first column with this role, or an empty string."""
        roles = self.roles
        return self.get_column(roles.index(role)) if role in roles else ""

    def get_name(self, column: int) -> str:
        """Return the header or key of a column, or else its letter."""
        names = self.header.names if self.header and not self.has_keys else ()
        if column < len(names) == len(self.columns) or (names[column:] and not self.is_padded):
            return " ".join(names[column].split()) or self.source.column(column)
        return self.source.column(self.cell_at(self.columns[column][0]))

    def get_holder(self, cell: int) -> str:
        """Return the keys that lead to a record's cell, without the cell's own."""
        return self.source.paths[cell].rpartition("/")[0].strip("/")

    def get_group(self, column: int) -> object:
        """Tell apart several order lines in one row: tables side by side, or `lines.2.item`."""
        if self.has_keys:
            return tuple(s for s in self.source.labels[column].split(".")[:-1] if s.isdigit())
        groups = self.header.groups if self.header and not self.is_padded else ()
        return groups[min(column, len(groups) - 1)] if groups else ()
