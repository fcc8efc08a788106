"""Identify a block from its measurements, among SBC's blocks and the other makers'.

Each measurement is scored against each known block. A block matches if every measurement is within
a caliper's error, and the matches are ranked by their total cost.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

from railcode.catalog import Catalog, CatalogLike, per_catalog, resolve_catalog
from railcode.diagnostics import Frozen, RenderedText, SettingsError, WrongKey
from railcode.fields import OrderCode
from railcode.languages import localized
from railcode.makers.figures import collect_code_figures, collect_guide_figures
from railcode.makers.guides import ForeignGuide
from railcode.makers.library import load_packaged_library
from railcode.makers.replacing import MOST_NEAREST, find_replacements
from railcode.makers.strength import Strength
from railcode.messages import Locale, Message, current_locale, joined, msg, plural
from railcode.messages.formatting import quote_input
from railcode.messages.quantities import Length
from railcode.messages.units import INCH_MARK, typed_length_mm
from railcode.rules import Rulebook, get_rulebook
from railcode.spec.original import GuideFigures

HoleSpacings = str | float | Sequence[float]

_LONGEST_MM = 10_000
_SPACING_SEPARATOR = re.compile(r"\s*[x×*/]\s*|\s+", re.IGNORECASE)
_THREAD = re.compile(r"M? ?([0-9]{1,2}(?:\.[0-9])?)(?: ?[X×] ?[0-9.]+)?")
# Costs that rank the matches. A measurement that is off by its whole allowed error costs 1.
_COST_OF_SWAPPED_SPACINGS = 0.25
_COST_OF_ONE_SPACING = 2.0
_COST_OF_EXTRA_SEALS = 2.0
_COST_OF_OTHER_THREAD = 2.0

_MIN_SEALS_SHARE = 0.1  # extra seals may always add this share of a block's length


class _Measurable(NamedTuple):
    """Something that can be measured on a guide."""

    field: str  # its name in Measurements and, except for the holes, in GuideFigures
    label: Message
    error_mm: float  # how far a measurement may be off and still match


# The keys are the arguments of `identify`, the easiest to measure first. Some allow a larger error:
# a hole's centre is hard to find, and a block's length varies with wear and between editions.
_MEASURABLES = {
    "height": _Measurable(
        "height_mm", msg("the height from the rail's base to the block's top"), 0.6
    ),
    "width": _Measurable("width_mm", msg("the block's width"), 0.6),
    "holes": _Measurable(
        "holes_mm", msg("the spacing of the block's holes, across and along"), 1.0
    ),
    "length": _Measurable("length_mm", msg("the block's length over its seals"), 1.0),
    "rail_width": _Measurable("rail_width_mm", msg("the rail's width"), 0.6),
    "pitch": _Measurable("pitch_mm", msg("the distance between the rail's holes"), 1.0),
    "rail_height": _Measurable("rail_height_mm", msg("the rail's height"), 0.4),
    "thread": _Measurable("thread", msg("the thread in the block"), 0),
}


class Measurements(Frozen):
    """The measurements that were given, in mm.

    A single figure in `holes_mm` is the spacing of a block with two holes, or one of the two
    spacings of a larger block.
    """

    height_mm: float | None = None
    width_mm: float | None = None
    holes_mm: tuple[float, ...] | None = None
    length_mm: float | None = None
    rail_width_mm: float | None = None
    pitch_mm: float | None = None
    rail_height_mm: float | None = None
    thread: str | None = None


class _KnownBlock(NamedTuple):
    """A block of any maker that measurements are compared with."""

    figures: GuideFigures
    guide: ForeignGuide | None  # None for an SBC block
    seals_mm: float  # the most that options can add to its length


class _Agreement(NamedTuple):
    """How well one measurement agrees with a block. `cost` is 0 for the exact catalog figure."""

    cost: float
    is_within: bool  # within the allowed error
    remark: Message | None = None


def _parse_measurements(given: dict[str, Any]) -> Measurements:
    """Convert the arguments of `identify` to measurements in mm.

    Raises SettingsError, which names each argument that cannot be used.
    """
    parsers = {"holes": _parse_hole_spacings, "thread": _parse_thread}
    values, problems = {}, []
    for name, value in given.items():
        if value is None:
            continue
        try:
            values[_MEASURABLES[name].field] = parsers.get(name, _parse_length)(value)
        except (ValueError, TypeError, OverflowError):
            problems.append(WrongKey(name, _describe_expected(name, quote_input(value))))
    if not values and not problems:
        problems.append(WrongKey("", msg("give at least one measurement")))
    if problems:
        raise SettingsError(problems)
    return Measurements(**values)


def _describe_expected(name: str, given: str) -> Message:
    if name == "holes":
        return msg("should be two spacings such as 57x45, or one, not {given}", given=given)
    if name == "thread":
        return msg("should be a metric thread such as M6, not {given}", given=given)
    most = Length(_LONGEST_MM)
    return msg("should be a length above 0 and below {most}, not {given}", most=most, given=given)


def _parse_length(value: Any) -> float:
    if isinstance(value, str):
        value = typed_length_mm(value)
    if isinstance(value, bool) or not 0 < float(value) < _LONGEST_MM:
        raise ValueError(value)
    return float(value)


def _parse_hole_spacings(value: Any) -> tuple[float, ...]:
    """Return one or two hole spacings in mm, from a number, a pair or a text such as `57x45`."""
    if isinstance(value, str):
        bare, in_inches = INCH_MARK.subn("", value.lower())
        if in_inches and "mm" in bare:
            raise ValueError(value)
        value = _SPACING_SEPARATOR.split(bare.replace("mm", "").strip())
        if in_inches:
            value = [f"{each} in" for each in value if each != "0"]
    figures = value if isinstance(value, Sequence) else [value]
    spacings = tuple(_parse_length(each) for each in figures if each not in (0, "0"))
    if not spacings or figures[2:]:
        raise ValueError(value)
    return spacings


def _parse_thread(value: Any) -> str:
    """Return a metric thread without its pitch, such as `M6` for `m6x1`."""
    if match := _THREAD.fullmatch(str(value).strip().upper()):
        return f"M{match[1]}"
    raise ValueError(value)


def _get_figure(name: str, figures: GuideFigures) -> Any:
    """Return the block's catalog figure for the measurement with this name."""
    if name == "holes":
        return figures.hole_spacings_mm
    return getattr(figures, _MEASURABLES[name].field)


def _score_measurement(name: str, measured: Any, block: _KnownBlock) -> _Agreement:
    """Return how well one measurement agrees with a block's figures."""
    figures, seals_mm = block.figures, block.seals_mm
    printed, error = _get_figure(name, figures), _MEASURABLES[name].error_mm
    if name == "thread":
        is_same = measured == (printed or figures.through_bolt)
        return _Agreement(0 if is_same else _COST_OF_OTHER_THREAD, is_same)
    if name == "holes":
        return _score_hole_spacings(measured, printed, error)
    excess = round(measured - printed, 6)
    if name == "length" and error < excess <= seals_mm + error:
        remark = msg(
            "it is {step} shorter than was measured, which extra seals or a fitting may explain",
            step=Length(excess),
        )
        return _Agreement(_COST_OF_EXTRA_SEALS + excess / (seals_mm + error), True, remark)
    return _Agreement(abs(excess) / error, abs(excess) <= error)


def _score_hole_spacings(
    measured: tuple[float, ...], printed: tuple[float, ...], error: float
) -> _Agreement:
    """Return how well the measured hole spacings agree with a block's, in either order."""

    def score(spacings: Sequence[float], extra: float, remark: Message | None) -> _Agreement:
        deviations = [round(abs(a - b), 6) for a, b in zip(measured, spacings, strict=False)]
        return _Agreement(extra + sum(deviations) / error, max(deviations) <= error, remark)

    if len(measured) > len(printed):
        return _Agreement(math.dist(measured, (printed[0], 0)) / error, False)
    if len(measured) < len(printed):
        remark = msg("it has more than two holes, {spacings} apart", spacings=Length(*printed))
        scores = [score([spacing], _COST_OF_ONE_SPACING, remark) for spacing in printed]
    else:
        swapped = msg("with the hole spacings taken the other way round")
        scores = [score(printed, 0, None), score(printed[::-1], _COST_OF_SWAPPED_SPACINGS, swapped)]
    return min(scores, key=lambda each: (not each.is_within, each.cost))


class Match(Frozen):
    """A block that has the given measurements, or nearly so.

    For another maker's block, `replacement` is the best SBC model with the same height, width and
    hole spacings, if there is one. `strength`, `weaker`, `drop_in` and `conditions` describe that
    replacement, as in an `Alternative`. `misses` names the measurements that are off by more than a
    caliper's error.
    """

    maker: str
    model: str
    figures: GuideFigures
    replacement: str | None = None
    weaker: bool | None = None
    drop_in: bool | None = None
    conditions: tuple[RenderedText, ...] = ()
    misses: tuple[str, ...] = ()
    remarks: tuple[RenderedText, ...] = ()
    strength: Strength | None = None


class Identification(Frozen):
    """The blocks that match a set of measurements, best first.

    `nearest` is filled only if nothing matches. `next_measurement` is the argument of `identify`
    that would best tell the matches apart, if any would.
    """

    catalog: str
    measurements: Measurements
    matches: tuple[Match, ...]
    nearest: tuple[Match, ...]
    next_measurement: str | None
    summary: RenderedText


def group_by_replacement(matches: Sequence[Match], maker: str) -> dict[str | None, list[Match]]:
    """Group matches by the model to offer for them, in the order of each group's best match.

    A block of our own `maker` is offered for itself. Blocks with no replacement are under None.
    """
    groups: dict[str | None, list[Match]] = {}
    for match in matches:
        offered = match.model if match.maker == maker else match.replacement
        groups.setdefault(offered, []).append(match)
    return groups


def identify(
    *,
    height: float | str | None = None,
    width: float | str | None = None,
    holes: HoleSpacings | None = None,
    length: float | str | None = None,
    rail_width: float | str | None = None,
    pitch: float | str | None = None,
    rail_height: float | str | None = None,
    thread: str | None = None,
    catalog: CatalogLike = "sbc",
    language: str | None = None,
    units: str | None = None,
) -> Identification:
    """Find the blocks, SBC's and other makers', that have the measurements given.

    A figure is in mm, whatever `units` is, unless it is a text that says inches: `"1.42 in"`.

    Args:
        height: The height from the rail's base to the block's top.
        width: The block's width.
        holes: The spacings of the block's holes in either order, as `"57x45"` or `(57, 45)`.
            One figure for a block with two holes.
        length: The block's length, including its seals.
        rail_width: The rail's width.
        pitch: The distance between the rail's holes.
        rail_height: The rail's height.
        thread: The thread of the block's holes, such as `"M8"`.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        The matches within a caliper's error, best first, and what to measure next.

    Raises:
        InputError: No measurement is given, or one is not a length.

    Example:
        >>> found = identify(height=36.1, width=69.8, holes="45x57", length=84)
        >>> best = found.matches[0]
        >>> best.maker, best.model, best.replacement, found.next_measurement
        ('HIWIN', 'HGW25CA', 'SBI25FLL', 'thread')
    """
    with localized(language, units, catalog):
        in_order = (height, width, holes, length, rail_width, pitch, rail_height, thread)
        measurements = _parse_measurements(dict(zip(_MEASURABLES, in_order, strict=True)))
        rulebook = get_rulebook(resolve_catalog(catalog))
        values = {
            name: getattr(measurements, measure.field) for name, measure in _MEASURABLES.items()
        }
        given = {name: value for name, value in values.items() if value is not None}
        scored = [
            (known, {name: _score_measurement(name, value, known) for name, value in given.items()})
            for known in _cache_known_blocks(rulebook.catalog)(current_locale())
        ]
        scored.sort(key=lambda each: round(sum(score.cost for score in each[1].values()), 6))
        within = [each for each in scored if all(score.is_within for score in each[1].values())]
        matches = [_build_match(*each, rulebook) for each in within]
        nearest = [] if matches else scored[:MOST_NEAREST]
        is_half_measured = len(measurements.holes_mm or ()) == 1
        unmeasured = [
            name
            for name in _MEASURABLES
            if name not in given or (name == "holes" and is_half_measured)
        ]
        next_name = _choose_next_measurement(unmeasured, [match.figures for match in matches])
        return Identification(
            catalog=rulebook.catalog.name,
            measurements=measurements,
            matches=tuple(matches),
            nearest=tuple(_build_match(*each, rulebook) for each in nearest),
            next_measurement=next_name,
            summary=_summarize(len(matches), next_name),
        )


@per_catalog
def _cache_known_blocks(catalog: Catalog) -> Callable[[Locale], list[_KnownBlock]]:
    return lru_cache(maxsize=8)(partial(_list_known_blocks, get_rulebook(catalog)))


def _list_known_blocks(rulebook: Rulebook, _locale: Locale) -> list[_KnownBlock]:
    """Return every block of every maker, SBC's first.

    Any maker's seals are assumed to add as much length as SBC's do on a rail of the same width. The
    list is cached for each locale, since the figures include the translated name of an edition.
    """
    catalog = rulebook.catalog
    ours, seals = [], dict[float, float]()
    for block in catalog.blocks:
        code = OrderCode("model", block.series, block.size, block.block_type)
        ours.append(collect_code_figures(code, rulebook))
        body = (catalog.rail_series(block.series), block.body)
        lengths = [
            row.length_mm for row in catalog.overall_lengths if (row.series, row.body) == body
        ]
        added = max(lengths, default=block.length_mm) - block.length_mm
        seals[ours[-1].rail_width_mm] = max(added, seals.get(ours[-1].rail_width_mm, 0))
    guides = [
        ForeignGuide.from_block(m, b)
        for m in load_packaged_library().makers
        for b in m.blocks.values()
    ]
    pairs = [*((f, None) for f in ours), *((collect_guide_figures(g), g) for g in guides)]
    return [
        _KnownBlock(f, guide, max(seals.get(f.rail_width_mm, 0), _MIN_SEALS_SHARE * f.length_mm))
        for f, guide in pairs
    ]


def _build_match(
    known: _KnownBlock, agreements: dict[str, _Agreement], rulebook: Rulebook
) -> Match:
    """Build the public result for one block, with its SBC replacement if it is another maker's."""
    found = find_replacements(known.guide, rulebook, allow_joints=False) if known.guide else []
    best = found[0] if found else None
    return Match(
        maker=known.figures.maker,
        model=known.figures.model,
        figures=known.figures,
        replacement=best.code.model if best else None,
        strength=best.strength if best else None,
        weaker=best.is_weaker if best else None,
        drop_in=best.is_drop_in if best else None,
        conditions=best.conditions if best else (),
        misses=tuple(name for name, score in agreements.items() if not score.is_within),
        remarks=tuple(str(score.remark) for score in agreements.values() if score.remark),
    )


def _choose_next_measurement(names: Sequence[str], blocks: Sequence[GuideFigures]) -> str | None:
    """Return the measurement that tells the most pairs of blocks apart, or None if none helps."""

    def count_alike_pairs(name: str) -> int:
        counts = Counter(_get_figure(name, block) for block in blocks)
        error = _MEASURABLES[name].error_mm
        return sum(counts[a] * counts[b] for a in counts for b in counts if _is_alike(a, b, error))

    best = min(names, key=count_alike_pairs, default=None)
    return best if best and count_alike_pairs(best) < len(blocks) ** 2 else None


def _is_alike(one: Any, other: Any, error: float) -> bool:
    """Return whether two figures are too close for a measurement to tell them apart."""
    if isinstance(one, tuple):
        pairs = zip(one, other, strict=False)
        return len(one) == len(other) and all(abs(a - b) <= error for a, b in pairs)
    return abs(one - other) <= error if isinstance(one, float) else bool(one == other)


def _summarize(count: int, next_name: str | None) -> Message:
    if not count:
        return msg("no block in the tables has these measurements")
    found = plural("{count} block matches", "{count} blocks match", count)
    if next_name:
        advice = msg(
            "look for a name on the block first, and if it has none, measure {what}",
            what=_MEASURABLES[next_name].label,
        )
    elif count > 1:
        advice = msg("no further measurement tells them apart, so look for a name on the block")
    else:
        return found
    return joined([found, advice], "; ")
