from pathlib import Path
from typing import Any

import click

from railcode import sizing
from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.cli.axis_flags import LIFE_FLAGS, flag_options, names_of, naming_flags, take_keys
from railcode.cli.document_options import document_options, for_the_document
from railcode.cli.remarks import assumed, remarks
from railcode.diagnostics import InputError, InvalidCode
from railcode.messages import msg, msg_in
from railcode.messages.formatting import printable
from railcode.messages.quantities import Force, Travel
from railcode.sizing import Life
from railcode.sizing.main_figures import main_figures
from railcode.sizing.readable import lifetime
from railcode.sizing.verdict import tone_of
from railcode.support.files import write_whole

COLOURS = {"holds": "green", "doubtful": "yellow", "fails": "red"}


@click.command("life", context_settings=arguments.CODE_ARGUMENTS)
@click.argument("words", metavar="[CODE]", nargs=-1, callback=arguments.code_words)
@click.option("--axis", type=click.Path(path_type=Path), metavar="FILE", help="An axis file.")
@arguments.json_option
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="Write the life summary here."
)
@flag_options(LIFE_FLAGS)
@document_options()
@arguments.catalog_option
@arguments.joints_option
@arguments.strict_option
def command(
    words: tuple[str, ...],
    axis: Path | None,
    as_json: bool,
    output: Path | None,
    page_setup: dict[str, Any],
    catalog: Catalog,
    allow_joints: bool,
    strict: bool,
    **flags: Any,
) -> int:
    """Calculate block loads, static safety and life.

    Give the load on one block with --load, or describe the whole axis in a file. A code or a flag
    replaces what the file says. A figure may carry its unit, as in --stroke 1.2m.
    """
    keys = take_keys(flags, LIFE_FLAGS)
    if axis is None and not {"load", "torque_nm"} & set(keys):
        raise InputError(msg("give --load N or --axis FILE"))
    code = " ".join(words) or None
    try:
        with naming_flags(names_of(LIFE_FLAGS), keys, has_file=axis is not None):
            life = sizing.life(code, axis=axis, catalog=catalog, allow_joints=allow_joints, **keys)
    except InvalidCode as error:
        return arguments.refuse(error, catalog, as_json=as_json, allow_joints=allow_joints)
    if output:
        _write_summary(life, output, page_setup, axis, catalog)
    if as_json:
        console.say_json(life)
    else:
        console.say(*_screen(life))
    if output:
        console.tell(str(msg("wrote the life summary to {file}", file=output)))
    has_warning = any(diagnostic.severity == "warning" for diagnostic in life.diagnostics)
    return int(not life.valid or (strict and has_warning))


def _write_summary(
    life: Life, output: Path, page_setup: dict[str, Any], axis: Path | None, catalog: Catalog
) -> None:
    from railcode.documents.document import life_document  # noqa: PLC0415 - slow to import
    from railcode.documents.page_setup import PageSetup  # noqa: PLC0415

    arguments.keep_inputs(output, axis, page_setup["brand"])
    paper = PageSetup.of(**page_setup)
    with for_the_document(paper, catalog):
        document = life_document(life, paper)
    write_whole(output, document.rendered_for(output))


def _screen(life: Life) -> list[str]:
    verdict = console.paint(life.verdict, fg=COLOURS[tone_of(life.diagnostics)])
    sections = [
        [console.paint(printable(life.guide.name), bold=True), verdict],
        console.table([(str(label), printable(str(value))) for label, value in main_figures(life)]),
        _block_table(life),
        remarks(life.diagnostics, life.axis.code or ""),
        assumed(life.assumptions),
    ]
    return console.spaced(sections)


def _block_table(life: Life) -> list[str]:
    header = (
        msg("block"),
        f"x {Travel.unit()}",
        f"y {Travel.unit()}",
        # Translators: the heads of the columns of a block's mean load and its largest load.
        msg("mean {unit}", unit=Force.unit()),
        msg("max {unit}", unit=Force.unit()),
        msg("life"),
        "",
    )
    limiting = life.limiting_block if len(life.blocks) > 1 else None
    rows = [
        (
            block.number,
            Travel(block.x_mm, places=1).bare(),
            Travel(block.y_mm, places=1).bare(),
            Force(block.mean_load_n, places=0, grouped=True).bare(),
            Force(block.max_load_n, places=0, grouped=True).bare(),
            lifetime(block.life_km),
            # Translators: marks the block with the shortest life.
            msg_in("block", "limiting") if block.number == limiting else "",
        )
        for block in life.blocks
    ]
    cells = [tuple(map(str, row)) for row in (header, *rows)]
    return console.table(cells, right=(0, 1, 2, 3, 4, 5))
