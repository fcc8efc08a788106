"""List the formats of a quotation. A format's module is imported only when it is written."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from railcode.diagnostics import wrong_key
from railcode.messages import any_of, msg
from railcode.messages.formatting import quote_input
from railcode.quote_files.job import QuotationJob

Writer = Callable[[QuotationJob], bytes]


class _Format(NamedTuple):
    media_type: str
    module: str
    function: str


_FORMATS = {
    "pdf": _Format("application/pdf", "printed", "write_pdf"),
    "html": _Format("text/html; charset=utf-8", "printed", "write_html"),
    "xlsx": _Format(
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "tables", "write_xlsx"
    ),
    "csv": _Format("text/csv; charset=utf-8", "tables", "write_csv"),
    "txt": _Format("text/plain; charset=utf-8", "texts", "write_reply"),
    "zip": _Format("application/zip", "archive", "write_zip"),
    "toml": _Format("application/toml", "texts", "write_enquiry"),
}
# The media type of each format. A format's name is also its file suffix.
FORMATS = {name: each.media_type for name, each in _FORMATS.items()}


def find_writer(name: str) -> Writer:
    """Return the function that writes a format. Raise InputError if there is no such format."""
    found = _FORMATS.get(str(name).lower())
    if found is None:
        choices, given = any_of(FORMATS), quote_input(name)
        raise wrong_key(
            "format", msg("should be {choices}, not {given}", choices=choices, given=given)
        )
    writer: Writer = getattr(import_module(f"railcode.quote_files.{found.module}"), found.function)
    return writer
