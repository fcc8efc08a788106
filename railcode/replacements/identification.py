"""Which block has these measurements, among SBC's and the other makers'."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from railcode import makers
from railcode.catalog import CatalogLike, resolve_catalog
from railcode.diagnostics import Frozen, Worded
from railcode.fields import OrderCode
from railcode.languages import localized
from railcode.makers.figures import figures_of_code, figures_of_guide
from railcode.makers.library import packaged
from railcode.messages import Locale, Message, current_locale, joined, msg, plural
from railcode.replacements.measurements import (
    MEASURES,
    Agreement,
    Holes,
    Measurements,
    agreement,
    figure_of,
    measurements_of,
)
from railcode.rules import Rulebook, rulebook_of
from railcode.spec.original import GuideFigures

_MOST_NEAREST = 3
_LEAST_SEALS_SHARE = 0.1  # of the length, for a size on which SBC has no options to go by


class Match(Frozen):
    """`replacement` is the SBC model that replaces another maker's, if one has its footprint.

    `weaker`, `drop_in` and `conditions` are that replacement's, as in an `Alternative`.
    `misses` names the measurements that are off by more than a caliper's error.
    """

    maker: str
    model: str
    figures: GuideFigures
    replacement: str | None = None
    weaker: bool | None = None
    drop_in: bool | None = None
    conditions: tuple[Worded, ...] = ()
    misses: tuple[str, ...] = ()
    remarks: tuple[Worded, ...] = ()


class Identification(Frozen):
    """The best match comes first. `nearest` is filled only where nothing matches.

    `next_measurement` is the argument that would best tell the matches apart, if any would.
    """

    catalog: str
    measurements: Measurements
    matches: tuple[Match, ...]
    nearest: tuple[Match, ...]
    next_measurement: str | None
    summary: Worded


class _Known(NamedTuple):
    figures: GuideFigures
    guide: makers.Guide | None  # None for an SBC block
    seals_mm: float


def identify(
    *,
    height: float | str | None = None,
    width: float | str | None = None,
    holes: Holes | None = None,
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
        height: From the rail's base to the block's top.
        width: The block's.
        holes: The spacings of the block's holes in either order, as `"57x45"` or `(57, 45)`.
            One figure for a block with two holes.
        length: The block's, over its seals.
        rail_width: The rail's width.
        pitch: The distance between the rail's holes.
        rail_height: The rail's height.
        thread: That of the block's holes, such as `"M8"`.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        language: That of the texts, such as `"de"`. Keys, ids and numbers never change.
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
        measurements = measurements_of(dict(zip(MEASURES, in_order, strict=True)))
        rulebook = rulebook_of(resolve_catalog(catalog))
        values = {name: getattr(measurements, measure.field) for name, measure in MEASURES.items()}
        given = {name: value for name, value in values.items() if value is not None}
        judged = [
            (known, {n: agreement(n, v, known.figures, known.seals_mm) for n, v in given.items()})
            for known in _known_blocks(rulebook, current_locale())
        ]
        judged.sort(key=lambda each: round(sum(way.cost for way in each[1].values()), 6))
        within = [each for each in judged if all(way.is_within for way in each[1].values())]
        matches = [_match(*each, rulebook) for each in within]
        is_half_measured = len(measurements.holes_mm or ()) == 1
        left = [
            name for name in MEASURES if name not in given or (name == "holes" and is_half_measured)
        ]
        telling = _most_telling(left, [match.figures for match in matches])
        return Identification(
            catalog=rulebook.catalog.name,
            measurements=measurements,
            matches=tuple(matches),
            nearest=()
            if matches
            else tuple(_match(*each, rulebook) for each in judged[:_MOST_NEAREST]),
            next_measurement=telling,
            summary=_summary(len(matches), telling),
        )


@lru_cache(maxsize=8)
def _known_blocks(rulebook: Rulebook, _locale: Locale) -> list[_Known]:
    """SBC's first. Any maker's seals are taken to add as much as SBC's do on such a rail.

    They are kept for each locale, since the figures name their edition in words.
    """
    catalog = rulebook.catalog
    ours, seals = [], dict[float, float]()
    for block in catalog.blocks:
        code = OrderCode("model", block.series, block.size, block.block_type)
        ours.append(figures_of_code(code, rulebook))
        body = (catalog.rail_series(block.series), block.body)
        lengths = [
            row.length_mm for row in catalog.overall_lengths if (row.series, row.body) == body
        ]
        step = max(lengths, default=block.length_mm) - block.length_mm
        seals[ours[-1].rail_width_mm] = max(step, seals.get(ours[-1].rail_width_mm, 0))
    guides = [makers.Guide.of_block(m, b) for m in packaged().makers for b in m.blocks.values()]
    pairs = [*((f, None) for f in ours), *((figures_of_guide(g), g) for g in guides)]
    return [
        _Known(f, guide, max(seals.get(f.rail_width_mm, 0), _LEAST_SEALS_SHARE * f.length_mm))
        for f, guide in pairs
    ]


def _match(known: _Known, agreements: dict[str, Agreement], rulebook: Rulebook) -> Match:
    found = makers.replacements(known.guide, rulebook, allow_joints=False) if known.guide else []
    best = found[0] if found else None
    return Match(
        maker=known.figures.maker,
        model=known.figures.model,
        figures=known.figures,
        replacement=best.code.model if best else None,
        weaker=best.is_weaker if best else None,
        drop_in=best.is_drop_in if best else None,
        conditions=best.conditions if best else (),
        misses=tuple(name for name, way in agreements.items() if not way.is_within),
        remarks=tuple(str(way.remark) for way in agreements.values() if way.remark),
    )


def _most_telling(names: Sequence[str], blocks: Sequence[GuideFigures]) -> str | None:
    """The measurement that leaves the fewest pairs of blocks that it cannot tell apart."""

    def pairs_alike(name: str) -> int:
        counts = Counter(figure_of(name, block) for block in blocks)
        error = MEASURES[name].error_mm
        return sum(counts[a] * counts[b] for a in counts for b in counts if _is_alike(a, b, error))

    best = min(names, key=pairs_alike, default=None)
    return best if best and pairs_alike(best) < len(blocks) ** 2 else None


def _is_alike(one: Any, other: Any, error: float) -> bool:
    if isinstance(one, tuple):
        pairs = zip(one, other, strict=False)
        return len(one) == len(other) and all(abs(a - b) <= error for a, b in pairs)
    return abs(one - other) <= error if isinstance(one, float) else bool(one == other)


def _summary(count: int, telling: str | None) -> Message:
    if not count:
        return msg("no block in the tables has these measurements")
    found = plural("{count} block matches", "{count} blocks match", count)
    if telling:
        advice = msg("to tell them apart, measure {what}", what=MEASURES[telling].label)
    elif count > 1:
        advice = msg("no further measurement tells them apart, so look for a name on the block")
    else:
        return found
    return joined([found, advice], "; ")
