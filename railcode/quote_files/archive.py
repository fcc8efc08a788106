"""Write a zip archive with the quotation's PDF and the CAD files of each guide in it."""

import io
import zipfile
from collections.abc import Callable
from functools import partial
from importlib import import_module

from railcode.cad_files.formats import parse_cad_format
from railcode.cad_files.placing import lay_out_for_cad
from railcode.checking import decode
from railcode.diagnostics import InputError, RailcodeError
from railcode.documents import pdfa
from railcode.documents.batch import write_in_parallel
from railcode.documents.document import make_file_stem
from railcode.messages import Text, msg, render_sentence
from railcode.quote_files.job import QuotationJob
from railcode.quote_files.printed import write_pdf

_EARLIEST_DATE = (1980, 1, 1)  # that the zip format can hold
_READABLE_FILE = 0o100644 << 16  # Unix permissions, as a zip entry stores them


def write_zip(job: QuotationJob) -> bytes:
    """Write the archive. If it lacks a CAD file, its README.txt and a logged warning say so."""
    date = max(job.page_setup.date.timetuple()[:3], _EARLIEST_DATE)
    writers, notes = _plan_cad_files(job)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:

        def add(name: str, content: bytes) -> None:
            entry = zipfile.ZipInfo(name, (*date, 0, 0, 0))
            entry.external_attr = _READABLE_FILE
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)

        add("quotation.pdf", write_pdf(job))
        contents = job.progress(write_in_parallel(writers.values(), job.processes), len(writers))
        for name, content in zip(writers, contents, strict=True):
            add(name, content)
        if notes:
            add("README.txt", "".join(f"{render_sentence(note)}\n" for note in notes).encode())
    return file.getvalue()


def _plan_cad_files(job: QuotationJob) -> tuple[dict[str, Callable[[], bytes]], list[Text]]:
    """Return a writer for each CAD file by its name, and a note on each that cannot be made."""
    codes = dict.fromkeys(line.code for line in job.quotation.offered if line.code and line.valid)
    specs = (decode(code, job.catalog, allow_joints=True) for code in codes)
    guides = [spec for spec in specs if not spec.accessory]
    notes: list[Text] = []
    formats = [parse_cad_format("dxf")]
    if guides and _can_write_step():
        formats.append(parse_cad_format("step"))
    elif guides:
        notes.append(msg("this archive has DXF drawings, but no STEP files"))
    writers: dict[str, Callable[[], bytes]] = {}
    for spec in guides:
        try:
            layout = lay_out_for_cad(spec, None, job.catalog)
        except InputError as error:
            notes.append(msg("{code} has no CAD file: {cause}", code=spec.code, cause=str(error)))
            pdfa.warn(notes[-1])
            continue
        for each in formats:
            name = f"cad/{make_file_stem(spec.code)}{each.suffixes[0]}"
            writers[name] = partial(each.write, layout)
    return writers, notes


def _can_write_step() -> bool:
    """Return whether the CAD extra is installed. If it is not, log how to install it."""
    try:
        import_module("railcode.cad_files.occt")
    except RailcodeError as error:
        pdfa.warn(str(error))
        return False
    return True
