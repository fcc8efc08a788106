"""Several PDFs as one, each under a bookmark and with its attachments."""

import io
from collections.abc import Iterable
from itertools import chain
from typing import Any, BinaryIO

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, NameObject


def bind(pdfs: Iterable[tuple[str, bytes]], file: BinaryIO) -> None:
    """The first PDF's colour profile and metadata are kept, so the whole is PDF/A as well."""
    writer: Any = PdfWriter()
    writer.pdf_header = "%PDF-1.7"
    writer.page_mode = "/UseOutlines"
    root = writer.root_object
    attached: dict[Any, Any] = {}
    for bookmark, pdf in pdfs:
        reader: Any = PdfReader(io.BytesIO(pdf))
        first_page = len(writer.pages)
        if not first_page:
            writer.metadata = reader.metadata
            for key in ("/Lang", "/Metadata", "/OutputIntents", "/Names"):
                root[NameObject(key)] = reader.root_object.raw_get(key).clone(writer)
        for page in reader.pages:
            writer.add_page(page)
        writer.add_outline_item(title=bookmark, page_number=first_page)
        names = reader.root_object["/Names"]["/EmbeddedFiles"]["/Names"]
        attached |= zip(names[::2], (each.clone(writer) for each in names[1::2]), strict=True)
        writer.reset_translation(reader)  # or the writer keeps every reader alive
    root[NameObject("/AF")] = ArrayObject(attached.values())
    listing = ArrayObject(chain.from_iterable(sorted(attached.items())))
    root["/Names"]["/EmbeddedFiles"][NameObject("/Names")] = listing
    writer.generate_file_identifiers()
    writer.write(file)
