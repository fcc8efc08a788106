"""Write the formats that are plain text: the reply for a mail, and the enquiry file."""

from railcode.quote_files.job import QuotationJob


def write_enquiry(job: QuotationJob) -> bytes:
    """Write the enquiry file, which the desk can edit and quote again."""
    return job.quotation.enquiry.to_toml().encode()


def write_reply(job: QuotationJob) -> bytes:
    """Write a short reply to paste into a mail."""
    lines = (f"{line.quantity} × {line.code or line.text}\n" for line in job.quotation.offered)
    return "".join(lines).encode()
