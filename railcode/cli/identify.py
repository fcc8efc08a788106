"""The `identify` command: the blocks that match a set of measurements."""

from collections.abc import Callable, Sequence
from typing import Any

import click

from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.cli.locale_options import warn_of_missing_units
from railcode.diagnostics import SettingsError, WrongKey
from railcode.messages import Text, capitalized, joined, msg, plural
from railcode.messages.quantities import Length
from railcode.replacements import Identification, identify
from railcode.replacements.identification import Match

_MOST_ROWS = 30
_FLAGS = {
    "height": ("MM", "From the rail's base to the block's top."),
    "width": ("MM", "The block's width."),
    "holes": ("BxJ", "Its hole spacings in either order, or one figure for two holes."),
    "length": ("MM", "Its length over the seals."),
    "rail_width": ("MM", "The rail's width."),
    "pitch": ("MM", "The distance between the rail's holes."),
    "rail_height": ("MM", "The rail's height."),
    "thread": ("M8", "The thread in the block."),
}


def _to_flag(name: str) -> str:
    """Turn a measurement's name, such as `rail_width`, into its flag, `--rail-width`."""
    return f"--{name.replace('_', '-')}"


def _measurement_options(function: Callable[..., int]) -> Callable[..., int]:
    """Add an option for each measurement to a command."""
    for name, (metavar, text) in reversed(_FLAGS.items()):
        function = click.option(_to_flag(name), metavar=metavar, help=text)(function)
    return function


@click.command("identify")
@_measurement_options
@arguments.json_option
@arguments.catalog_option
def command(as_json: bool, catalog: Catalog, **measurements: Any) -> int:
    """Find a block, SBC's or another maker's, by whichever measurements you have.

    A figure is in mm unless it says inches: 1.42in. Exit status 1 means that nothing matches.
    """
    lengths = (name for name in _FLAGS if name != "thread")
    warn_of_missing_units({_to_flag(name): (measurements[name], "mm") for name in lengths})
    try:
        found = identify(catalog=catalog, **measurements)
    except SettingsError as error:
        named = (WrongKey(each.key and _to_flag(each.key), each.cause) for each in error.problems)
        raise SettingsError(named) from error
    if as_json:
        console.print_json(found)
    else:
        console.print_lines(*_format_result(found))
    return int(not found.matches)


def _format_result(found: Identification) -> list[Text]:
    summary: Text = capitalized(found.summary)
    if found.next_measurement:
        summary = f"{summary} ({_to_flag(found.next_measurement)})"
    if found.nearest:
        summary = joined([summary, msg("these come nearest:")], "; ")
    similar: dict[tuple[str, ...], list[Match]] = {}
    for match in found.matches or found.nearest:
        similar.setdefault(_format_shared_cells(match), []).append(match)
    rows = [_format_row(matches) for matches in similar.values()]
    header = (
        msg("maker"),
        joined(["H × W × L", Length.unit()]),
        msg("holes"),
        msg("rail"),
        msg("replacement"),
        msg("model"),
    )
    lines: list[Text] = [summary, *console.format_table([header, *rows[:_MOST_ROWS]])]
    if more := len(rows[_MOST_ROWS:]):
        lines.append(
            plural("{count} more row is in --json", "{count} more rows are in --json", more)
        )
    return lines


def _format_shared_cells(match: Match) -> tuple[str, ...]:
    """Format all of a match's cells but the model. Models with equal cells share a row."""
    figures = match.figures
    cells = (
        match.maker,
        Length(figures.height_mm, figures.width_mm, figures.length_mm).bare(),
        Length(*figures.hole_spacings_mm).bare(),
        Length(figures.rail_width_mm, figures.rail_height_mm).bare(),
        _format_replacement(match),
        joined(_list_remarks(match), "; "),
    )
    return tuple(map(str, cells))


def _format_replacement(match: Match) -> Text:
    """Format the SBC code that replaces a match, with its drawbacks in brackets."""
    if match.replacement is None:
        return "–"
    drawbacks = [msg("weaker")] if match.strength == "weaker" else []
    if not match.drop_in:
        drawbacks.append(msg("no drop-in"))
    elif match.conditions:
        drawbacks.append(msg("drop-in if confirmed"))
    return f"{match.replacement} ({joined(drawbacks)})" if drawbacks else match.replacement


def _list_remarks(match: Match) -> list[Text]:
    """List the measurements in which a near match differs, or else the match's own remarks."""
    misses = joined(map(_to_flag, match.misses))
    return [msg("differs in {flags}", flags=misses)] if match.misses else list(match.remarks)


def _format_row(similar: Sequence[Match]) -> tuple[str, ...]:
    """Format one table row for matches that differ only in their model."""
    *cells, remarks = _format_shared_cells(similar[0])
    models = " ".join(match.model for match in similar)
    return *cells, f"{models}: {remarks}" if remarks else models
