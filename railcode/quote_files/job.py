"""Define what every format is given: a quotation, and how it is to be printed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from railcode.catalog import Catalog
from railcode.documents.page_setup import PageSetup
from railcode.enquiries import Quotation

# Is given the parts of a file as they are made, and their number. It passes the parts on.
Progress = Callable[[Iterable[bytes], int], Iterable[bytes]]


def _show_no_progress(parts: Iterable[bytes], _total: int) -> Iterable[bytes]:
    return parts


@dataclass(frozen=True)
class QuotationJob:
    """A quotation that is to be written. Write it in the locale in which it was quoted."""

    quotation: Quotation
    catalog: Catalog
    page_setup: PageSetup
    has_sheets: bool = True
    processes: int | None = 1  # None for every core, which only a program's own main may ask for
    progress: Progress = _show_no_progress
