from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from railcode import sizing
from railcode.catalog import Catalog
from railcode.checking import check, decode
from railcode.cli import arguments, batches, console, progress
from railcode.cli.document_options import document_options, for_the_document
from railcode.diagnostics import InputError
from railcode.documents.batch import rendered
from railcode.documents.document import HTML_SUFFIXES, Document, datasheet_document, file_stem
from railcode.documents.page_setup import PageSetup
from railcode.messages import Message, msg, plural
from railcode.sizing import Life
from railcode.sizing.axis import load_axis
from railcode.support.files import replacing, write_whole


@click.command("datasheet", context_settings=arguments.CODE_ARGUMENTS)
@click.argument("words", metavar="CODE...", nargs=-1, callback=arguments.code_words)
@batches.source_option
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="PATH",
    help="A .pdf or .html file. Several codes make a folder, or one bookmarked .pdf.",
)
@click.option(
    "--axis", type=click.Path(path_type=Path), metavar="FILE", help="Append the life summary."
)
@document_options()
@batches.jobs_option
@arguments.catalog_option
@arguments.joints_option
@arguments.strict_option
def command(
    words: tuple[str, ...],
    source: Path | None,
    output: str,
    axis: Path | None,
    page_setup: dict[str, Any],
    jobs: int | None,
    catalog: Catalog,
    allow_joints: bool,
    strict: bool,
) -> int:
    """Write the PDF datasheet of each code. An invalid or doubtful code is reported instead."""
    paper = PageSetup.of(**page_setup)
    texts, has_gap = batches.given_codes(words, source, catalog, allow_joints)
    checked = partial(check, catalog=catalog, allow_joints=allow_joints)
    sheets, has_fault = batches.reported(map(checked, texts), strict=strict)

    path = Path(output)
    arguments.keep_inputs(path, source, axis, page_setup["brand"])
    lives = _lives(sheets, axis, catalog, allow_joints) if axis else {}

    def document_of(code: str) -> Document:
        with for_the_document(paper, catalog):
            return datasheet_document(checked(sheets[code]), paper, lives.get(code))

    documents = map(document_of, sheets)
    is_folder = batches.names_a_folder(output)
    if not sheets:
        return 1
    if len(texts) == 1 and not is_folder and (not source or path.suffix.lower() in HTML_SUFFIXES):
        write_whole(path, next(documents).rendered_for(path))
    elif path.suffix.lower() == ".pdf" and not is_folder:
        _write_bound(path, list(sheets), documents, jobs)
    else:
        _write_folder(path, list(sheets), documents, jobs)
    wrote = plural(
        "wrote {count} datasheet to {path}",
        "wrote {count} datasheets to {path}",
        len(sheets),
        path=path,
    )
    console.tell(str(wrote))
    is_unfit = not all(life and life.valid for life in lives.values())
    return int(has_fault or has_gap or is_unfit)


def _lives(
    sheets: dict[str, str], path: Path, catalog: Catalog, allow_joints: bool
) -> dict[str, Life | None]:
    """For each code with a block. One that does not suit the axis gets a sheet with no summary."""
    axis = load_axis(path)
    lives: dict[str, Life | None] = {}
    for code in (code for code in sheets if decode(code, catalog, allow_joints=allow_joints).block):
        try:
            lives[code] = life = sizing.life(
                code, axis=axis, catalog=catalog, allow_joints=allow_joints
            )
        except InputError as error:
            if len(sheets) == 1:
                raise
            lives[code] = None
            console.say(str(msg("{code}: no life summary: {cause}", code=code, cause=str(error))))
        else:
            console.say(f"{code}: {life.verdict}")
    return lives


def _with_progress(pdfs: Iterable[bytes], total: int) -> Iterator[bytes]:
    def line_for(done: int) -> Message:
        return plural(
            "{done:,} of {count:,} datasheet", "{done:,} of {count:,} datasheets", total, done=done
        )

    return progress.counting(pdfs, line_for)


def _write_bound(
    path: Path, codes: list[str], documents: Iterator[Document], jobs: int | None
) -> None:
    from railcode.documents.binding import bind  # noqa: PLC0415 - slow, and rarely needed

    titled = (replace(each, collection=msg("Datasheets")) for each in documents)
    with replacing(path) as file:
        pdfs = _with_progress(rendered(titled, jobs), len(codes))
        bind(zip(codes, pdfs, strict=True), file)


def _write_folder(
    path: Path, codes: list[str], documents: Iterator[Document], jobs: int | None
) -> None:
    if path.suffix.lower() in HTML_SUFFIXES and not path.is_dir():
        raise InputError(msg("an .html page holds one code; for several, give a folder or a .pdf"))
    batches.make_folder(path)
    pdfs = _with_progress(rendered(documents, jobs), len(codes))
    for code, pdf in zip(codes, pdfs, strict=True):
        write_whole(path / f"{file_stem(code)}.pdf", pdf)
