"""Write the quotation and its sheets for printing, as one PDF or one HTML page."""

import io

from railcode.documents.batch import render_pdfs
from railcode.documents.binding import bind
from railcode.documents.quotation import (
    QuotationPart,
    build_quotation_document,
    build_sheets,
    join_as_html,
)
from railcode.quote_files.job import QuotationJob


def write_pdf(job: QuotationJob) -> bytes:
    """Write the quotation as a PDF, followed by its sheets, each under a bookmark."""
    parts = _build_parts(job)
    if len(parts) == 1:
        return parts[0].pdf()
    pdfs = job.progress(render_pdfs(parts, job.processes), len(parts))
    file = io.BytesIO()
    bind(zip((str(part.title) for part in parts), pdfs, strict=True), file)
    return file.getvalue()


def write_html(job: QuotationJob) -> bytes:
    """Write the quotation and its sheets as one HTML page that needs no other file."""
    first, *sheets = _build_parts(job)
    return join_as_html(first, sheets)


def _build_parts(job: QuotationJob) -> list[QuotationPart]:
    sheets = build_sheets(job.quotation, job.page_setup, job.catalog) if job.has_sheets else []
    return [build_quotation_document(job.quotation, job.page_setup), *sheets]
