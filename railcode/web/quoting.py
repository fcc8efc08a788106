"""Read, quote and print an enquiry, in a worker process unless the job is small."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from fastapi import Request, UploadFile
from starlette.concurrency import run_in_threadpool

from railcode.catalog import Catalog
from railcode.enquiries import Enquiry, PriceList, Quotation, quote
from railcode.enquiries.sources import read_enquiry
from railcode.quote_files import quotation_file
from railcode.support.settings import validate_settings
from railcode.web.price_file import NamedBytes
from railcode.web.routing import LONGEST_FILE_NAME, CatalogChoice, get_service, resolve_options
from railcode.web.uploads import pickle_catalog, unpickle_catalog

Output = TypeVar("Output")

# A job within these limits skips the workers, so that a click never waits behind a PDF.
_QUICK_LINES = 50
_QUICK_CHARACTERS = 4_000


class QuotationFile(NamedTuple):
    """A file that goes to the customer, and whether it is only a draft."""

    content: bytes
    is_draft: bool


@dataclass(frozen=True)
class QuoteJob:
    """What a request wants quoted. Each method takes the catalog, and can run in a worker."""

    sources: tuple[Enquiry | NamedBytes, ...]
    text: str | None = None
    prices: PriceList | NamedBytes | None = None

    @property
    def is_quick(self) -> bool:
        """Whether there is no file to read, and only a short text and a few lines."""
        is_short = len(self.text or "") <= _QUICK_CHARACTERS
        return is_short and all(
            isinstance(each, Enquiry) and len(each.line) <= _QUICK_LINES for each in self.sources
        )

    def read(self, catalog: Catalog, allow_joints: bool) -> Enquiry:
        """Join the sources into one enquiry, without pricing it."""
        return read_enquiry(self.sources, catalog, text=self.text, allow_joints=allow_joints)

    def quote(self, catalog: Catalog, allow_joints: bool) -> Quotation:
        """Quote the sources."""
        options: dict[str, Any] = {"catalog": catalog, "allow_joints": allow_joints}
        return quote(self.sources, text=self.text, prices=self.prices, **options)

    def write(self, catalog: Catalog, allow_joints: bool, **file_options: Any) -> QuotationFile:
        """Make a file of the quotation, with these arguments of `quotation_file`."""
        quotation = self.quote(catalog, allow_joints)
        if isinstance(self.prices, NamedBytes):
            self.prices.seek(0)
        options: dict[str, Any] = {"catalog": catalog, "allow_joints": allow_joints}
        content = quotation_file(quotation.enquiry, prices=self.prices, **options, **file_options)
        return QuotationFile(content, quotation.draft)


def extract_enquiry(body: Enquiry) -> Enquiry:
    """Return the enquiry in a request, without its options. Refuse a newer format."""
    return validate_settings(Enquiry, body.model_dump(include=set(Enquiry.model_fields)), "")


async def read_upload(upload: UploadFile) -> NamedBytes:
    """Read an uploaded file into a form that can be sent to a worker."""
    return NamedBytes(await upload.read(), (upload.filename or "upload")[:LONGEST_FILE_NAME])


async def load_server_prices(request: Request) -> PriceList | None:
    """Return the server's price list as it is now, or None if it was started without one."""
    file = get_service(request).price_file
    return await run_in_threadpool(file.load) if file else None


async def quote_enquiry(
    enquiry: Enquiry, text: str | None, request: Request, choice: CatalogChoice
) -> Quotation:
    """Quote an enquiry, and any pasted order after it, at the server's prices."""
    job = QuoteJob((extract_enquiry(enquiry),), text, await load_server_prices(request))
    return await run_step(job.quote, request, choice, is_quick=job.is_quick)


async def run_step(
    step: Callable[[Catalog, bool], Output],
    request: Request,
    choice: CatalogChoice,
    *,
    is_quick: bool = False,
) -> Output:
    """Run a method of a `QuoteJob` with the request's options, in a worker unless it is quick."""
    options = resolve_options(request, choice)
    catalog, allow_joints = options["catalog"], options["allow_joints"]
    if is_quick:
        return await run_in_threadpool(step, catalog, allow_joints)
    workers = get_service(request).workers
    return await workers.run(_run_with_catalog, step, pickle_catalog(catalog), allow_joints)


def _run_with_catalog(
    step: Callable[[Catalog, bool], Output], pickled_catalog: bytes, allow_joints: bool
) -> Output:
    return step(unpickle_catalog(pickled_catalog), allow_joints)
