from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import click

from railcode.cad_files.formats import FORMATS, CadFormat, format_named, format_of
from railcode.cad_files.placing import placed
from railcode.catalog import Catalog
from railcode.checking import check, decode
from railcode.cli import arguments, batches, console, progress
from railcode.diagnostics import InputError
from railcode.geometry.layout import Layout
from railcode.messages import Message, any_of, msg, plural
from railcode.sizing.axis import load_axis
from railcode.support.files import write_whole


@click.command("cad", context_settings=arguments.CODE_ARGUMENTS)
@click.argument("words", metavar="CODE...", nargs=-1, callback=arguments.code_words)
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
    texts, has_gap = batches.given_codes(words, source, catalog, allow_joints)
    path = Path(output)
    arguments.keep_inputs(path, source, axis_path)
    is_batch = len(texts) > 1 or (source is not None and format_of(path.suffix) is None)
    is_folder = is_batch or batches.names_a_folder(output)
    chosen = _chosen_format(output, format_name, is_folder=is_folder)
    results = (check(text, catalog, allow_joints=allow_joints) for text in texts)
    codes, has_fault = batches.reported(results, strict=strict)

    def layout_for(code: str) -> Layout:
        return placed(decode(code, catalog, allow_joints=allow_joints), axis, catalog)

    fit = [code for code in codes if _is_made(code, layout_for, is_batch=is_batch)]
    if not fit:
        return 1
    if is_folder:
        _write_folder(path, fit, chosen, layout_for, jobs)
    else:
        write_whole(path, chosen.write(layout_for(fit[0])))
    wrote = plural(
        "wrote {count} CAD file to {path}", "wrote {count} CAD files to {path}", len(fit), path=path
    )
    console.tell(wrote)
    return int(has_fault or has_gap or len(fit) < len(codes))


def _chosen_format(output: str, name: str | None, *, is_folder: bool) -> CadFormat:
    path = Path(output)
    by_suffix = None if batches.names_a_folder(output) else format_of(path.suffix)
    names_a_file = path.suffix[1:].isalpha() and not batches.names_a_folder(output)
    if is_folder and by_suffix:
        raise InputError(msg("a CAD file holds one code; for several, give a folder"))
    if is_folder and names_a_file:
        raise InputError(
            msg("{path} reads as a file's name; for a folder, end it with /", path=path)
        )
    if name and by_suffix and by_suffix != format_named(name):
        raise InputError(msg("{path} is no name for a {format} file", path=path, format=name))
    if by_suffix:
        return by_suffix
    if is_folder or (name and not names_a_file):
        return format_named(name or FORMATS[0].name)
    suffixes = any_of(suffix for each in FORMATS for suffix in each.suffixes)
    raise InputError(msg("the name of a CAD file ends in {suffixes}", suffixes=suffixes))


def _is_made(code: str, layout_for: Callable[[str], Layout], *, is_batch: bool) -> bool:
    """Says what was assumed. In a batch, a code that can have no file does not stop the others."""
    try:
        layout = layout_for(code)
    except InputError as error:
        if not is_batch:
            raise
        console.say(msg("{code}: no CAD file: {cause}", code=code, cause=str(error)))
        return False
    for assumption in layout.assumptions:
        console.tell(f"{code}: {assumption}" if is_batch else assumption)
    return True


def _write_folder(
    path: Path,
    codes: list[str],
    chosen: CadFormat,
    layout_for: Callable[[str], Layout],
    jobs: int | None,
) -> None:
    # These load the documents' libraries, which a single file does without.
    from railcode.documents.batch import in_parallel  # noqa: PLC0415
    from railcode.documents.document import file_stem  # noqa: PLC0415

    def line_for(done: int) -> Message:
        return plural(
            "{done:,} of {count:,} CAD file",
            "{done:,} of {count:,} CAD files",
            len(codes),
            done=done,
        )

    batches.make_folder(path)
    writers = (partial(chosen.write, layout_for(code)) for code in codes)
    files: Iterator[bytes] = progress.counting(in_parallel(writers, jobs), line_for)
    for code, content in zip(codes, files, strict=True):
        write_whole(path / f"{file_stem(code)}{chosen.suffixes[0]}", content)
