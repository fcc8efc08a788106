"""The `decode` command: the meaning of each segment of a code, and its key figures."""

import click

from railcode.catalog import Catalog
from railcode.checking import Result, check
from railcode.checking.word_groups import group_into_codes
from railcode.cli import arguments, console
from railcode.cli.diagnostic_lines import format_diagnostics
from railcode.messages import Text, joined, msg
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Kilonewtons, Length, RatingDistance
from railcode.spec.key_figures import key_figures
from railcode.spec.original import GuideFigures

_LONGEST_TITLE = 80
_VALID_KINDS = {
    "assembly": msg("valid assembly"),
    "block": msg("valid block"),
    "rail": msg("valid rail"),
    "accessory": msg("valid accessory"),
}


@click.command("decode", context_settings=arguments.CODE_ARGUMENTS)
@click.argument(
    "words", metavar="CODE...", nargs=-1, required=True, callback=arguments.reject_unknown_options
)
@arguments.json_option
@arguments.catalog_option
@arguments.joints_option
@arguments.strict_option
def command(
    words: tuple[str, ...], as_json: bool, catalog: Catalog, allow_joints: bool, strict: bool
) -> int:
    """Explain each segment of a code, and print its figures.

    Another maker's number is taken apart too, and its replacement is named.
    A code may be typed with spaces and without quotes: railcode decode SBG 25FL - K1
    """
    results = [
        check(text, catalog, allow_joints=allow_joints) for text in group_into_codes(words, catalog)
    ]
    for index, result in enumerate(results):
        if as_json:
            console.print_json(result)
        else:
            separator = [""] if index else []
            console.print_lines(*separator, *_format_result(result))
    return int(any(arguments.is_failure(result, strict=strict) for result in results))


def _format_result(result: Result) -> list[str]:
    spec = result.spec
    title = spec.code if spec else make_printable(result.input.strip()[:_LONGEST_TITLE])
    if result.valid and result.kind:
        verdict = console.paint(_VALID_KINDS[result.kind], fg="green")
    elif result.original:
        maker = result.original.maker
        verdict = console.paint(
            msg("a part number from {maker}, not an SBC code", maker=maker), fg="red"
        )
    else:
        verdict = console.paint(msg("a model, not orderable") if spec else msg("invalid"), fg="red")
    segments = spec.segments if spec else result.segments
    figures = result.original.figures if result.original else None
    sections = [
        [f"{console.paint(title, bold=True)}  {verdict} ({result.catalog})".lstrip()],
        console.format_table([(make_printable(s.text), s.label, s.meaning) for s in segments]),
        console.format_table(key_figures(spec)) if spec else [],
        console.format_table(_list_other_makers_figures(figures)) if figures else [],
        format_diagnostics(result.diagnostics, result.input),
    ]
    return console.join_sections(sections)


def _list_other_makers_figures(figures: GuideFigures) -> list[tuple[Text, Text]]:
    """List the key figures of another maker's guide, as pairs of a label and a value."""
    ratings = msg(
        "C {dynamic} over {distance}, C0 {static} ({edition})",
        dynamic=Kilonewtons(figures.dynamic_load_n / 1000),
        distance=RatingDistance(figures.rating_distance_km),
        static=Kilonewtons(figures.static_load_n / 1000),
        edition=figures.edition,
    )
    holes = msg(
        "{count} × {bolt}, {spacings} apart",
        count=figures.holes,
        bolt=figures.thread or figures.through_bolt,
        spacings=Length(*figures.hole_spacings_mm),
    )
    rail: list[Text] = [
        figures.rail_model,
        Length(figures.rail_width_mm, figures.rail_height_mm),
        msg("pitch {pitch}", pitch=Length(figures.pitch_mm)),
        *filter(None, [figures.rail_bolt]),
    ]
    return [
        (msg("Ratings"), ratings),
        ("H × W × L", Length(figures.height_mm, figures.width_mm, figures.length_mm)),
        (msg("Block holes"), holes),
        (msg("Rail"), joined(rail)),
    ]
