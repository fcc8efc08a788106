"""How a life summary writes its numbers and labels its phases."""

import itertools
import string
from collections.abc import Iterator

from railcode.messages import Message, joined
from railcode.messages.quantities import Number
from railcode.sizing.models import Life

MAX_PHASES_SHOWN = 8


def format_without_unit(kind: type[Number], *values: float, places: int = 1) -> Message:
    """Format values for a column or formula that names their unit: `120 / −50 / 0.125`.

    `kind` is the quantity, such as `Force`. Thousands are grouped, and a value below 10 gets three
    decimals unless `places` is 0. Templates call this `rounded`.
    """
    figures = (
        kind(value, places=3 if places and abs(value) < 10 else places, grouped=True, typeset=True)
        for value in values
    )
    return joined((each.bare() for each in figures), " / ")


def format_with_unit(kind: type[Number], *values: float, places: int = 1) -> Message:
    """Format values of the quantity `kind`, followed by their unit: `120 / −50 / 0.125 N`."""
    return joined([format_without_unit(kind, *values, places=places), kind.unit()], " ")


def format_plain_number(value: float, places: int = 1) -> str:
    """Format a number that is never converted to other units. Templates call this `figure`."""
    return str(format_without_unit(Number, value, places=places))


def label_phases(life: Life) -> list[str]:
    """Return a short label for each phase, as the tables, charts and formulas use it.

    A stroke out and back has A, B, C and so on. In a cycle of moves, 2a and 2b are phases of the
    second move.
    """
    if not life.axis.move:
        return [
            letters.upper() for letters, _ in zip(_generate_letters(), life.phases, strict=False)
        ]
    return [
        f"{move}{letters}"
        for move, phases in itertools.groupby(life.phases, key=lambda phase: phase.move)
        for letters, _ in zip(_generate_letters(), phases, strict=False)
    ]


def _generate_letters() -> Iterator[str]:
    """Yield a, b, ... z, aa, ab and so on, without end."""
    for length in itertools.count(1):
        yield from map("".join, itertools.product(string.ascii_lowercase, repeat=length))


def select_phases_to_show(life: Life) -> list[int]:
    """Return the indexes of the phases that the summary's tables show.

    That is all of them if they are few. Otherwise it is those that the formulas use and then the
    heaviest, skipping any whose loads repeat another's.
    """
    indexes = range(len(life.resultants))
    if len(indexes) <= MAX_PHASES_SHOWN:
        return list(indexes)
    loads = [tuple(round(block.loads[i].equivalent_n, 1) for block in life.blocks) for i in indexes]
    traced = [step.phase - 1 for step in life.trace if step.phase and not step.point]
    distinct: dict[tuple[float, ...], int] = {}
    for index in (*traced, *sorted(indexes, key=lambda i: -max(loads[i]))):
        distinct.setdefault(loads[index], index)
    return sorted(list(distinct.values())[:MAX_PHASES_SHOWN])
