"""Ranges of cells in a worksheet's XML, and the Excel tables that cover them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from railcode.orders.lines import column_letters
from railcode.orders.readers.workbooks.xlsx_parts import parse_cell_address
from railcode.orders.writers import markup
from railcode.orders.writers.markup import CannotPatchError


class CellRange(NamedTuple):
    """A rectangle of cells. Rows and columns count from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def from_attributes(cls, attributes: str) -> "CellRange":
        """Parse the `ref` attribute of an element, such as `ref="A1:C9"`."""
        corners = (markup.get_attribute(attributes, "ref") or "").split(":")
        return cls(*parse_cell_address(corners[0]), *parse_cell_address(corners[-1]))

    def overlaps(self, other: "CellRange") -> bool:
        """Return whether the two ranges share a cell."""
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right

    def __str__(self) -> str:
        first, last = column_letters(self.left), column_letters(self.right)
        return f"{first}{self.top + 1}:{last}{self.bottom + 1}"


class ExcelTable:
    """The XML of an Excel table, which can be widened over the verdict columns."""

    def __init__(self, xml: str) -> None:
        found = markup.element_pattern("table").search(xml)
        if found is None:
            raise CannotPatchError
        self.xml, self._attributes = xml, found["attributes"]
        self.area = CellRange.from_attributes(self._attributes)
        self._columns = list(markup.element_pattern("tableColumn").finditer(xml))

    @property
    def has_a_header(self) -> bool:
        """Whether the table's first row holds the names of its columns."""
        return markup.get_attribute(self._attributes, "headerRowCount") != "0"

    def can_widen_to(self, column: int, obstacles: Iterable[CellRange]) -> bool:
        """Return whether the table can be widened to this column.

        It cannot grow over a merged cell, a filter or another table, nor if a query sets its
        columns.
        """
        added = self.area._replace(left=self.area.right + 1, right=column)
        is_own = markup.get_attribute(self._attributes, "tableType") in (None, "worksheet")
        is_clear = added.left > added.right or not any(map(added.overlaps, obstacles))
        return is_own and is_clear and bool(self._columns)

    def set_headers(self, headers: Mapping[int, str]) -> dict[int, str]:
        """Rename or add the columns at these indexes. Return the names that their cells must show.

        The table grows to the last of them. An added column with no header is named by its letter.
        """
        columns = dict(enumerate(self._columns, self.area.left))
        self.area = self.area._replace(right=max(self.area.right, *headers))
        taken = {
            (markup.get_attribute(each["attributes"], "name") or "").lower()
            for index, each in columns.items()
            if index not in headers
        }
        last_id = max(int(markup.get_attribute(c["attributes"], "id") or 0) for c in self._columns)
        prefix, names, elements = self._columns[0]["prefix"], {}, []
        for index in range(self.area.left, self.area.right + 1):
            if index in columns and index not in headers:
                elements.append(columns[index][0])
                continue
            name = headers.get(index, column_letters(index))
            while name.lower() in taken:  # no two columns of a table have one name
                name += " "
            taken.add(name.lower())
            names[index] = name
            if index in columns:
                number = markup.get_attribute(columns[index]["attributes"], "id")
            else:
                number = str(last_id := last_id + 1)
            attributes = f' id="{number}" name={quoteattr(name)}'
            elements.append(markup.format_element(prefix, "tableColumn", attributes))
        listed = markup.format_element(
            prefix, "tableColumns", f' count="{len(elements)}"', "".join(elements)
        )
        self.xml = markup.element_pattern("tableColumns").sub(lambda _: listed, self.xml, count=1)
        for name in ("table", "autoFilter", "sortState"):
            self.xml = set_last_column(self.xml, name, self.area.right)
        return names


def find_ranges(xml: str, name: str) -> list[CellRange]:
    """Return the range of each element of that name."""
    return [
        CellRange.from_attributes(each["attributes"])
        for each in markup.element_pattern(name).finditer(xml)
    ]


def set_last_column(xml: str, name: str, column: int) -> str:
    """Return the XML with the range of the first element of that name ending at the column."""
    found = markup.element_pattern(name).search(xml)
    if found is None or (area := CellRange.from_attributes(found["attributes"])).left > column:
        return xml
    attributes = markup.set_attribute(found["attributes"], "ref", area._replace(right=column))
    return xml[: found.start("attributes")] + attributes + xml[found.end("attributes") :]
