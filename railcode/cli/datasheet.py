"""The `datasheet` command: a PDF or HTML datasheet for each code."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from railcode import sizing
from railcode.catalog import Catalog
from railcode.checking import check, decode
from railcode.cli import arguments, batches, console
from railcode.diagnostics import InputError
from railcode.documents.batch import render_pdfs
from railcode.documents.document import (
    HTML_SUFFIXES,
    Document,
    build_datasheet_document,
    make_file_stem,
)
from railcode.documents.page_setup import PageSetup
from railcode.messages import Message, msg, plural
from railcode.sizing import Life
from railcode.sizing.axis import load_axis
from railcode.support.files import open_atomically, write_atomically


@click.command("datasheet", context_settings=arguments.CODE_ARGUMENTS)
@click.argument("words", metavar="CODE...", nargs=-1, callback=arguments.reject_unknown_options)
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
@arguments.document_options()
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
    setup = PageSetup.from_options(**page_setup)
    texts, has_skipped = batches.collect_codes(words, source, catalog, allow_joints)
    check_code = partial(check, catalog=catalog, allow_joints=allow_joints)
    sheets, has_failed = batches.report_results(map(check_code, texts), strict=strict)

    path = Path(output)
    arguments.refuse_to_overwrite(path, source, axis, page_setup["brand"])
    lives = _calculate_lives(sheets, axis, catalog, allow_joints) if axis else {}

    def build_document(code: str) -> Document:
        with arguments.use_document_locale(setup, catalog):
            return build_datasheet_document(check_code(sheets[code]), setup, lives.get(code))

    documents = map(build_document, sheets)
    is_folder = batches.is_folder_path(output)
    if not sheets:
        return 1
    if len(texts) == 1 and not is_folder and (not source or path.suffix.lower() in HTML_SUFFIXES):
        write_atomically(path, next(documents).render_for_path(path))
    elif path.suffix.lower() == ".pdf" and not is_folder:
        _write_combined_pdf(path, list(sheets), documents, jobs)
    else:
        _write_folder(path, list(sheets), documents, jobs)
    wrote = plural(
        "wrote {count} datasheet to {path}",
        "wrote {count} datasheets to {path}",
        len(sheets),
        path=path,
    )
    console.print_status(str(wrote))
    has_failed_life = not all(life and life.valid for life in lives.values())
    return int(has_failed or has_skipped or has_failed_life)


def _calculate_lives(
    sheets: dict[str, str], path: Path, catalog: Catalog, allow_joints: bool
) -> dict[str, Life | None]:
    """Calculate the life on the axis in `path` for each code with a block, and print the verdicts.

    In a batch, a code that does not suit the axis maps to None, and its sheet has no life summary.
    """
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
            console.print_lines(
                str(msg("{code}: no life summary: {cause}", code=code, cause=str(error)))
            )
        else:
            console.print_lines(f"{code}: {life.verdict}")
    return lives


def _show_progress(pdfs: Iterable[bytes], total: int) -> Iterator[bytes]:
    def describe_progress(done: int) -> Message:
        return plural(
            "{done:,} of {count:,} datasheet", "{done:,} of {count:,} datasheets", total, done=done
        )

    return console.show_progress(pdfs, describe_progress)


def _write_combined_pdf(
    path: Path, codes: list[str], documents: Iterator[Document], jobs: int | None
) -> None:
    """Write all the datasheets into one PDF, with a bookmark for each code."""
    from railcode.documents.binding import bind  # noqa: PLC0415 - slow, and rarely needed

    titled = (replace(each, collection=msg("Datasheets")) for each in documents)
    with open_atomically(path) as file:
        pdfs = _show_progress(render_pdfs(titled, jobs), len(codes))
        bind(zip(codes, pdfs, strict=True), file)


def _write_folder(
    path: Path, codes: list[str], documents: Iterator[Document], jobs: int | None
) -> None:
    """Write one PDF for each code into a folder."""
    if path.suffix.lower() in HTML_SUFFIXES and not path.is_dir():
        raise InputError(msg("an .html page holds one code; for several, give a folder or a .pdf"))
    batches.make_folder(path)
    pdfs = _show_progress(render_pdfs(documents, jobs), len(codes))
    for code, pdf in zip(codes, pdfs, strict=True):
        write_atomically(path / f"{make_file_stem(code)}.pdf", pdf)
