"""The `life` command: block loads, static safety and life of a guide on an axis."""

from pathlib import Path
from typing import Any

import click

from railcode import sizing
from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.cli.axis_flags import (
    LIFE_FLAGS,
    flag_options,
    map_keys_to_flags,
    name_flags_in_errors,
    pop_axis_keys,
)
from railcode.cli.diagnostic_lines import ASSESSMENT_COLOURS, format_assumptions, format_diagnostics
from railcode.diagnostics import InputError, InvalidCode
from railcode.messages import msg, msg_in
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Force, Travel
from railcode.sizing import Life
from railcode.sizing.result_text import format_life, list_main_figures
from railcode.support.files import write_atomically


@click.command("life", context_settings=arguments.CODE_ARGUMENTS)
@click.argument("words", metavar="[CODE]", nargs=-1, callback=arguments.reject_unknown_options)
@click.option("--axis", type=click.Path(path_type=Path), metavar="FILE", help="An axis file.")
@arguments.json_option
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="Write the life summary here."
)
@flag_options(LIFE_FLAGS)
@arguments.document_options()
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

    CODE is an order code, a model, a size such as 20, or another maker's number. Give the load on
    one block with --load, or describe the whole axis in a file. A code or a flag replaces what the
    file says. A figure may carry its unit, as in --stroke 1.2m.
    """
    keys = pop_axis_keys(flags, LIFE_FLAGS)
    if axis is None and not {"load", "torque_nm"} & set(keys):
        raise InputError(msg("give --load N or --axis FILE"))
    code = " ".join(words) or None
    try:
        with name_flags_in_errors(map_keys_to_flags(LIFE_FLAGS), keys, has_file=axis is not None):
            life = sizing.life(code, axis=axis, catalog=catalog, allow_joints=allow_joints, **keys)
    except InvalidCode as error:
        return arguments.report_invalid_code(
            error, catalog, as_json=as_json, allow_joints=allow_joints
        )
    if output:
        _write_summary(life, output, page_setup, axis, catalog)
    if as_json:
        console.print_json(life)
    else:
        console.print_lines(*_format_result(life))
    if output:
        console.print_status(msg("wrote the life summary to {file}", file=output))
    has_warning = any(diagnostic.severity == "warning" for diagnostic in life.diagnostics)
    return int(not life.valid or (strict and has_warning))


def _write_summary(
    life: Life, output: Path, page_setup: dict[str, Any], axis: Path | None, catalog: Catalog
) -> None:
    from railcode.documents.document import build_life_document  # noqa: PLC0415 - slow to import
    from railcode.documents.page_setup import PageSetup  # noqa: PLC0415

    arguments.refuse_to_overwrite(output, axis, page_setup["brand"])
    setup = PageSetup.from_options(**page_setup)
    with arguments.use_document_locale(setup, catalog):
        document = build_life_document(life, setup)
    write_atomically(output, document.render_for_path(output))


def _format_result(life: Life) -> list[str]:
    verdict = console.paint(life.verdict, fg=ASSESSMENT_COLOURS[life.assessment])
    checked_code = life.code if life.axis.size else life.axis.code
    choice = [each.text for each in life.assumptions if each.key == "code"]
    others = [each for each in life.assumptions if each.key != "code"]
    sections = [
        [console.paint(make_printable(life.guide.name), bold=True), *choice, verdict],
        console.format_table(
            [(str(label), make_printable(str(value))) for label, value in list_main_figures(life)]
        ),
        _format_block_table(life),
        format_diagnostics(life.diagnostics, checked_code or ""),
        format_assumptions(others),
    ]
    return console.join_sections(sections)


def _format_block_table(life: Life) -> list[str]:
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
            format_life(block.life_km),
            # Translators: marks the block with the shortest life.
            msg_in("block", "limiting") if block.number == limiting else "",
        )
        for block in life.blocks
    ]
    cells = [tuple(map(str, row)) for row in (header, *rows)]
    return console.format_table(cells, right=(0, 1, 2, 3, 4, 5))
