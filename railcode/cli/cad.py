"""The `cad` command: a STEP or DXF file for each code."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import click

from railcode.cad_files.formats import FORMATS, CadFormat, find_cad_format, parse_cad_format
from railcode.cad_files.placing import lay_out_for_cad
from railcode.catalog import Catalog
from railcode.checking import check, decode
from railcode.cli import arguments, batches, console
from railcode.diagnostics import InputError
from railcode.geometry.layout import GuideLayout
from railcode.messages import Message, any_of, msg, plural
from railcode.sizing.axis import load_axis
from railcode.support.files import write_atomically


@click.command("cad", context_settings=arguments.CODE_ARGUMENTS)
@click.argument("words", metavar="CODE...", nargs=-1, callback=arguments.reject_unknown_options)
@batches.source_option
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="PATH",
    help="A .step, .stp or .dxf file. Several codes make a folder.",
)
@click.option(
    "--format",
    "format_name",
    type=click.Choice([each.name for each in FORMATS], case_sensitive=False),
    help="For the files of a folder; step if not given.",
)
@click.option(
    "--axis",
    "axis_path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Place the rails and blocks at this axis's spacings. With no CODE, use its own.",
)
@batches.jobs_option
@arguments.catalog_option
@arguments.joints_option
@arguments.strict_option
def command(
    words: tuple[str, ...],
    source: Path | None,
    output: str,
    format_name: str | None,
    axis_path: Path | None,
    jobs: int | None,
    catalog: Catalog,
    allow_joints: bool,
    strict: bool,
) -> int:
    """Write a STEP assembly or a DXF drawing of each code. An invalid code gets none."""
    axis = load_axis(axis_path) if axis_path else None
    if axis and axis.code and not (words or source):
        words = (axis.code,)
    texts, has_skipped = batches.collect_codes(words, source, catalog, allow_joints)
    path = Path(output)
    arguments.refuse_to_overwrite(path, source, axis_path)
    is_batch = len(texts) > 1 or (source is not None and find_cad_format(path.suffix) is None)
    is_folder = is_batch or batches.is_folder_path(output)
    cad_format = _choose_format(output, format_name, is_folder=is_folder)
    results = (check(text, catalog, allow_joints=allow_joints) for text in texts)
    codes, has_failed = batches.report_results(results, strict=strict)

    def lay_out(code: str) -> GuideLayout:
        return lay_out_for_cad(decode(code, catalog, allow_joints=allow_joints), axis, catalog)

    drawable = [code for code in codes if _try_layout(code, lay_out, is_batch=is_batch)]
    if not drawable:
        return 1
    if is_folder:
        _write_folder(path, drawable, cad_format, lay_out, jobs)
    else:
        write_atomically(path, cad_format.write(lay_out(drawable[0])))
    wrote = plural(
        "wrote {count} CAD file to {path}",
        "wrote {count} CAD files to {path}",
        len(drawable),
        path=path,
    )
    console.print_status(wrote)
    return int(has_failed or has_skipped or len(drawable) < len(codes))


def _choose_format(output: str, name: str | None, *, is_folder: bool) -> CadFormat:
    """Choose the CAD format from the output's suffix and `--format`, and fail if they disagree."""
    path = Path(output)
    by_suffix = None if batches.is_folder_path(output) else find_cad_format(path.suffix)
    is_file_name = path.suffix[1:].isalpha() and not batches.is_folder_path(output)
    if is_folder and by_suffix:
        raise InputError(msg("a CAD file holds one code; for several, give a folder"))
    if is_folder and is_file_name:
        raise InputError(
            msg("{path} looks like a file name; for a folder, end it with /", path=path)
        )
    if name and by_suffix and by_suffix != parse_cad_format(name):
        raise InputError(msg("{path} is no name for a {format} file", path=path, format=name))
    if by_suffix:
        return by_suffix
    if is_folder or (name and not is_file_name):
        return parse_cad_format(name or FORMATS[0].name)
    suffixes = any_of(suffix for each in FORMATS for suffix in each.suffixes)
    raise InputError(msg("the name of a CAD file ends in {suffixes}", suffixes=suffixes))


def _try_layout(code: str, lay_out: Callable[[str], GuideLayout], *, is_batch: bool) -> bool:
    """Lay out one code, print what was assumed, and return whether a file can be made of it.

    In a batch a failure is printed, so that it does not stop the other codes.
    """
    try:
        layout = lay_out(code)
    except InputError as error:
        if not is_batch:
            raise
        console.print_lines(msg("{code}: no CAD file: {cause}", code=code, cause=str(error)))
        return False
    for assumption in layout.assumptions:
        console.print_status(f"{code}: {assumption}" if is_batch else assumption)
    return True


def _write_folder(
    path: Path,
    codes: list[str],
    cad_format: CadFormat,
    lay_out: Callable[[str], GuideLayout],
    jobs: int | None,
) -> None:
    """Write one CAD file for each code into a folder, using several processes."""
    # These load the documents' libraries, which a single file does not need.
    from railcode.documents.batch import write_in_parallel  # noqa: PLC0415
    from railcode.documents.document import make_file_stem  # noqa: PLC0415

    def describe_progress(done: int) -> Message:
        return plural(
            "{done:,} of {count:,} CAD file",
            "{done:,} of {count:,} CAD files",
            len(codes),
            done=done,
        )

    batches.make_folder(path)
    writers = (partial(cad_format.write, lay_out(code)) for code in codes)
    files: Iterator[bytes] = console.show_progress(
        write_in_parallel(writers, jobs), describe_progress
    )
    for code, content in zip(codes, files, strict=True):
        write_atomically(path / f"{make_file_stem(code)}{cad_format.suffixes[0]}", content)
