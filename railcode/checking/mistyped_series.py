"""A code whose series is mistyped is read again with the series that was likeliest meant."""

import re
from functools import lru_cache
from typing import NamedTuple

from railcode.checking import typos
from railcode.diagnostics import OTHER_PRODUCT, UNKNOWN_MODEL, Span
from railcode.rules import Review, Rulebook, review
from railcode.support.limits import CODE_CHARACTERS


class Rereading(NamedTuple):
    series: str
    typed: Span  # of what was typed for it
    review: Review  # of the text with the series put in

    def as_typed(self, span: Span) -> Span:
        start, end = self.typed
        moved = end - start - len(self.series)
        first, last = (at if at <= start else max(at + moved, start) for at in span)
        return first, last


def reread(found: Review) -> Rereading | None:
    """With the series that it looks like, or else the one a slip away that leaves fewest faults."""
    text, rulebook = found.reading.text, found.rulebook
    is_read = not found.reading.faults or (found.code and found.code.size)
    if is_read or found.findings[0].rule == OTHER_PRODUCT or len(text) > CODE_CHARACTERS:
        return None
    name = _name_before_a_size(rulebook).match(text)
    if name is None:
        return None
    slips = _slips_of_series(rulebook).get(typos.in_latin(name[1]), [])
    look_alikes = [slip for slip in slips if slip[0] <= typos.LOOK_ALIKE]
    rereadings = []
    for _, series in sorted(look_alikes)[:1] or sorted(slips):
        mended = text[: name.start(1)] + series + text[name.end(1) :]
        again = review(mended, rulebook, allow_joints=found.allow_joints)
        rereadings.append(Rereading(series, name.span(1), again))
    return min(rereadings, key=_faultiness, default=None)


def _faultiness(rereading: Rereading) -> tuple[bool, int]:
    errors = [each.rule for each in rereading.review.findings if each.severity == "error"]
    return UNKNOWN_MODEL in errors, len(errors)


@lru_cache(maxsize=16)
def _name_before_a_size(rulebook: Rulebook) -> re.Pattern[str]:
    sizes = "|".join({f"0?{rail.size}" for rail in rulebook.catalog.rails})
    maker = re.escape(rulebook.catalog.facts.maker)
    return re.compile(
        rf"\s*(?:{maker}[-\s]*)?([^-\s]{{2,5}}?)[-\s]?(?:{sizes})(?![0-9])", re.IGNORECASE
    )


@lru_cache(maxsize=16)
def _slips_of_series(rulebook: Rulebook) -> dict[str, list[typos.Guess]]:
    """Each name that is a slip from a series. The same name is one typed in another script."""
    slips: dict[str, list[typos.Guess]] = {}
    for series in rulebook.vocabulary.symbols["offered_series"]:
        cheapest_last = sorted([(0.0, series), *typos.undone(series)], reverse=True)
        for name, cost in {name: cost for cost, name in cheapest_last}.items():
            slips.setdefault(name, []).append((cost, series))
    return slips
