"""Write a quotation's lines and their parts for an ERP to import, as a workbook or as CSV.

Column names, statuses and units are the same in every language. Left-out lines have no row. No cell
holds a line break, which many importers would take for a new row.
"""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from railcode.documents.quotation_content import join_lines, number_offered_lines
from railcode.enquiries.price_list import get_currency_digits
from railcode.enquiries.quotation import Quotation, QuotedLine
from railcode.orders.writers.csv_files import escape_formula
from railcode.quote_files.job import QuotationJob

Row = Mapping[str, str | int | Decimal | None]

# The columns, with their widths in a workbook. Programs may read them by position, so a new one
# goes at the end.
_COLUMNS = {
    "line": 7,
    "type": 7,
    "status": 9,
    "draft": 8,
    "item_number": 16,
    "code": 30,
    "description": 56,
    "quantity": 11,
    "unit": 8,
    "unit_price": 13,
    "amount": 14,
    "currency": 11,
    "asked": 40,
    "customer": 24,
    "reference": 16,
}
_PRICE_COLUMNS = ("unit_price", "amount", "currency")
_PART_COLUMNS = [name for name in _COLUMNS if name not in (*_PRICE_COLUMNS, "description", "asked")]


def write_csv(job: QuotationJob) -> bytes:
    """Write one table, in which each line is followed by its parts.

    It starts with a byte-order mark, so that Excel reads it as UTF-8.
    """
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for row in _list_rows(job.quotation):
        values = (row.get(name) for name in _COLUMNS)
        writer.writerow(f"{v:f}" if isinstance(v, Decimal) else escape_formula(v) for v in values)
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(job: QuotationJob) -> bytes:
    """Write a workbook with the sheets `lines` and `parts`."""
    import xlsxwriter  # noqa: PLC0415 - slow, and CSV does not need it

    file, rows = io.BytesIO(), list(_list_rows(job.quotation))
    money = f"#,##{0:.{get_currency_digits(job.quotation.currency)}f}"
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": job.page_setup.date})
        formats = {
            "header": book.add_format({"bold": True, "bottom": 1}),
            "text": book.add_format({"num_format": "@"}),  # so that editing keeps a leading zero
            **dict.fromkeys(("unit_price", "amount"), book.add_format({"num_format": money})),
        }
        for kind, columns in (("line", list(_COLUMNS)), ("part", _PART_COLUMNS)):
            own_rows = [row for row in rows if row["type"] == kind]
            _write_sheet(book.add_worksheet(f"{kind}s"), columns, own_rows, formats)
    return file.getvalue()


def _write_sheet(
    sheet: Any, columns: Sequence[str], rows: Sequence[Row], formats: Mapping[str, Any]
) -> None:
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    for column, name in enumerate(columns):
        sheet.set_column(column, column, _COLUMNS[name])
        sheet.write_string(0, column, name, formats["header"])
        for number, row in enumerate(rows, start=1):
            if (value := row.get(name)) is None or value == "":
                continue
            if isinstance(value, str) and value.startswith("<r>"):  # XlsxWriter takes it for XML
                sheet.write_rich_string(number, column, "<", "r", value[2:], formats["text"])
            elif isinstance(value, str):
                sheet.write_string(number, column, value, formats["text"])
            else:
                sheet.write_number(number, column, float(value), formats.get(name))


def _list_rows(quotation: Quotation) -> Iterator[Row]:
    """Yield a row for each line, followed by one for each of its parts. A part has no price."""
    enquiry = quotation.enquiry
    for number, line in number_offered_lines(quotation):
        shared: Row = {
            "line": number,
            "status": line.status,
            "draft": "yes" if quotation.draft else "no",
            "customer": join_lines(enquiry.customer),
            "reference": join_lines(enquiry.reference),
        }
        yield {
            **shared,
            "type": "line",
            "item_number": _find_item_number(line),
            "code": line.code if line.valid else None,
            "description": line.description or join_lines(line.text or ""),
            "quantity": line.quantity,
            "unit": "piece",
            "unit_price": line.unit_price,
            "amount": line.amount,
            "currency": quotation.currency,
            "asked": join_lines(line.asked or ("" if line.valid else line.code or "")),
        }
        for part in line.parts:
            yield {
                **shared,
                "type": "part",
                "item_number": part.item_number,
                "code": part.item,
                "quantity": part.quantity.normalize(),
                "unit": part.unit,
            }


def _find_item_number(line: QuotedLine) -> str | None:
    """Return the seller's number for a line that is one of the seller's items, and nothing more."""
    is_one_item = len(line.parts) == 1 and line.parts[0].quantity == line.quantity
    return line.parts[0].item_number if is_one_item else None
