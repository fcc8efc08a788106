"""The `alternatives` command: the SBC guides that can replace a given guide."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.diagnostics import InputError, InvalidCode
from railcode.makers.strength import STRENGTH_LABELS
from railcode.messages import Text, current_locale, joined, msg, render_sentence
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Kilonewtons, Length
from railcode.replacements import Alternatives, alternatives
from railcode.replacements.axis_check import describe_axis_check
from railcode.replacements.offers import Alternative, Difference, choose_tone
from railcode.support.files import write_atomically

_COLOURS = {"holds": "green", "doubtful": "yellow", "fails": "red"}
# Translators: each says how a replacement guide does on the customer's axis.
_AXIS_LABELS = {
    "pass": msg("enough for this axis"),
    "caution": msg("in doubt on this axis"),
    "fail": msg("not enough for this axis"),
    "not-judged": msg("not judged on this axis"),
}


@click.command("alternatives", context_settings=arguments.CODE_ARGUMENTS)
@click.argument(
    "words", metavar="CODE", nargs=-1, required=True, callback=arguments.reject_unknown_options
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write the replacement sheet, as .pdf or .html.",
)
@click.option(
    "--choose",
    metavar="MODEL|N",
    help="The alternative to show in full and to put on the sheet; the first if not given.",
)
@click.option(
    "--axis",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="An axis file. Says whether each guide is enough for that axis.",
)
@arguments.document_options()
@arguments.json_option
@arguments.catalog_option
@arguments.joints_option
def command(
    words: tuple[str, ...],
    output: Path | None,
    choose: str | None,
    axis: Path | None,
    page_setup: dict[str, Any],
    as_json: bool,
    catalog: Catalog,
    allow_joints: bool,
) -> int:
    """List the SBC codes that fit the holes of a guide, SBC's or another maker's, and what changes.

    Exit status 1 means that the block is not known, or that part of its number was not understood.
    """
    try:
        found = alternatives(" ".join(words), catalog, axis=axis, allow_joints=allow_joints)
    except InvalidCode as error:
        return arguments.report_invalid_code(
            error, catalog, as_json=as_json, allow_joints=allow_joints
        )
    assert found.original
    chosen = found.chosen(choose) if found.alternatives or found.nearest else None
    if as_json:
        console.print_json(found)
    elif (
        found.original.maker == catalog.facts.maker and found.alternatives and not (choose or axis)
    ):
        console.print_lines(
            msg("These fit the holes of {code}:", code=found.code),
            *_format_alternative_table(found, with_changes=True),
        )
    else:
        console.print_lines(*_format_details(found, chosen))
    if output and chosen:
        _write_sheet(" ".join(words), choose, axis, output, page_setup, catalog, allow_joints)
    elif output and found.original.model:
        raise InputError(msg("there is no replacement to make a sheet of"))
    return int(found.original.model is None or bool(found.original.unread))


def _write_sheet(
    text: str,
    choose: str | None,
    axis: Path | None,
    output: Path,
    page_setup: dict[str, Any],
    catalog: Catalog,
    allow_joints: bool,
) -> None:
    """Write the replacement sheet, searching again so that its texts are in its own language."""
    # The documents are slow to load, and most calls want none.
    from railcode.documents.page_setup import PageSetup  # noqa: PLC0415
    from railcode.documents.replacement import build_replacement_document  # noqa: PLC0415

    arguments.refuse_to_overwrite(output, axis, page_setup["brand"])
    setup = PageSetup.from_options(**page_setup)
    with arguments.use_document_locale(setup, catalog):
        found = alternatives(text, catalog, axis=axis, allow_joints=allow_joints)
        chosen = found.chosen(choose)
        document = build_replacement_document(
            found, chosen, setup, catalog, allow_joints=allow_joints
        )
    write_atomically(output, document.render_for_path(output))
    console.print_status(
        msg("wrote the replacement sheet for {code} to {path}", code=chosen.code, path=output)
    )


def _format_details(found: Alternatives, chosen: Alternative | None) -> list[str]:
    """Format the headline, what changes with the chosen alternative, and the table of all."""
    assert found.original
    colour = _COLOURS[choose_tone(found.alternatives[0])] if found.alternatives else None
    summary = console.wrap(make_printable(render_sentence(found.headline)))
    sections = [[console.paint(line, bold=True, fg=colour) for line in summary]]
    if chosen:
        if found.alternatives:
            title = msg("What changes with {code}:", code=chosen.code)
        else:
            title = msg("What changes with the nearest, {code}:", code=chosen.code)
        differences = [line for each in chosen.differences for line in _format_difference(each)]
        on_axis = describe_axis_check(chosen.on_axis) if chosen.on_axis else []
        sections += [
            [str(title), *differences, *_format_bullets(chosen.other_remarks)],
            _add_title(msg("Confirm before ordering:"), _format_bullets(chosen.conditions)),
            _add_title(msg("On this axis:"), _format_bullets(on_axis)),
            _add_title(msg("Assumed:"), _format_bullets(found.original.assumptions)),
            _add_title(
                msg("All that fit its holes:") if found.alternatives else msg("The nearest:"),
                _format_alternative_table(found, with_changes=False),
            ),
        ]
    return console.join_sections(sections)


def _add_title(title: Text, lines: list[str]) -> list[str]:
    """Put a title above the lines, or return nothing if there are no lines."""
    return [str(title), *lines] if lines else []


def _format_bullets(texts: Iterable[str]) -> list[str]:
    return [line for text in texts for line in console.wrap(make_printable(text), "  - ")]


def _format_difference(difference: Difference) -> list[str]:
    mark = console.paint("!", fg="red", bold=True) if difference.needs_warning else "-"
    return console.wrap(make_printable(difference.message), f"  {mark} ")


def _format_alternative_table(found: Alternatives, *, with_changes: bool) -> list[str]:
    header = (
        msg("code"),
        f"C {Kilonewtons.unit()}",
        f"C0 {Kilonewtons.unit()}",
        msg("life"),
        msg("block {unit}", unit=Length.unit()),
        "",
    )
    rows = (_format_row(each, with_changes) for each in found.alternatives or found.nearest)
    return console.format_table([header, *rows], right=(1, 2, 3, 4))


def _format_row(each: Alternative, with_changes: bool) -> tuple[Text, ...]:
    """Format one alternative's cells. The last lists its changes, or says if it is a drop-in."""
    sign = "" if each.length_change_mm < 0 else "+"
    change = f"{sign}{Length(each.length_change_mm):bare}"
    if current_locale().units == "mm":  # inches have their millimetres in brackets already
        change = f"({change})"
    verdicts: list[Text] = [STRENGTH_LABELS[each.strength]]
    if each.on_axis:
        verdicts.append(_AXIS_LABELS[each.on_axis.assessment])
    if with_changes:
        verdicts += each.changes
    elif not each.drop_in:
        verdicts.append(msg("no drop-in"))
    else:
        verdicts.append(msg("drop-in if confirmed") if each.conditions else msg("drop-in"))
    return (
        each.code,
        Kilonewtons(each.dynamic_load_n / 1000).bare(),
        Kilonewtons(each.static_load_n / 1000).bare(),
        msg("× {ratio:.2f}", ratio=each.rounded_life_ratio),
        f"{Length(each.overall_length_mm):bare} {change}",
        joined(verdicts, "; "),
    )
