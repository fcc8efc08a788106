"""Joining a page's glyphs into phrases, and the phrases into lines of text.

Gaps between glyphs are measured in ems, that is, as a share of the font's size.
"""

import unicodedata
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from railcode.orders.readers.pdf.canvas import Canvas, Glyph, LineSegment, rotate_point
from railcode.orders.readers.rich_text import TextRuns

_SAME_BASELINE = 0.3  # the most that glyphs on one line may differ in height
_OVERLAP = -0.3  # glyphs that overlap more are in different phrases
_SPACE = 0.13  # a wider gap is a space
_GUTTER = 0.9  # a wider gap separates cells
_WIDEST_SPACE = 3.0  # in justified text
_EQUAL_GAP_TOLERANCE = 0.01
_WIDEST_LETTER_SPACING = 0.5

_STRAIGHT_TOLERANCE = 0.6  # points that the ends of a level or upright line may differ by
_MOST_SLANTED, _MOST_VERTICAL = 100, 3_000  # a page with more is a drawing
_STRIKE_BAND = (0.12, 0.62)  # of the font's size, above the baseline


class _DrawnLines:
    """The lines drawn on a page: table borders ("rules") and strike-outs.

    They are sorted into horizontal, vertical and slanted, with the page turned by `angle`.
    """

    def __init__(self, segments: Iterable[LineSegment], angle: int) -> None:
        horizontal, vertical, slanted = set(), set(), []
        for segment in segments:
            (x0, y0), (x1, y1) = sorted(rotate_point(point, angle) for point in segment)
            if abs(y1 - y0) <= _STRAIGHT_TOLERANCE:
                horizontal.add((y0, x0, x1))
            elif x1 - x0 <= _STRAIGHT_TOLERANCE:
                vertical.add((round(x0), min(y0, y1), max(y0, y1)))
            else:
                slanted.append((x0, y0, x1, y1))
        self._horizontal = sorted(horizontal)
        self._heights = [y for y, _, _ in self._horizontal]
        self._vertical = vertical if len(vertical) <= _MOST_VERTICAL else set()
        self._slanted = slanted if len(slanted) <= _MOST_SLANTED else []

    def horizontal_between(self, low: float, high: float) -> list[tuple[float, float, float]]:
        """Return (y, left, right) of each horizontal line between two heights."""
        return self._horizontal[bisect_left(self._heights, low) : bisect_right(self._heights, high)]

    def vertical_at(self, y: float) -> list[int]:
        """Return the x of each vertical line that crosses this height, from left to right."""
        return sorted({x for x, low, high in self._vertical if low <= y <= high})

    def find_struck(self, glyphs: list[Glyph]) -> list[bool]:
        """Return, for each glyph of one text line, whether a drawn line strikes it out."""
        first = glyphs[0]
        low, high = (first.y + share * first.size for share in _STRIKE_BAND)
        spans = [(left, right) for _, left, right in self.horizontal_between(low, high)]
        for x0, y0, x1, y1 in self._slanted:
            left, right = sorted(x0 + (y - y0) * (x1 - x0) / (y1 - y0) for y in (low, high))
            spans.append((max(left, x0), min(right, x1)))
        return (
            [any(left <= g.x + g.width / 2 <= right for left, right in spans) for g in glyphs]
            if spans
            else [False] * len(glyphs)
        )


@dataclass(slots=True)
class Phrase:
    """Words that follow one another on a line, within one cell."""

    runs: TextRuns
    left: float
    right: float
    order: int  # its place in the order of painting
    span: tuple[float, float]  # left and right, widened to the cell's borders if it has any


@dataclass(slots=True)
class TextLine:
    """The phrases on one baseline, from left to right."""

    y: float
    size: float
    phrases: list[Phrase] = field(default_factory=list)
    is_under_a_rule: bool = False


def lines_by_direction(canvas: Canvas) -> list[list[TextLine]]:
    """Return a page's lines from the top down, in one list for each direction of writing.

    The direction with the most text comes first.
    """
    directions: defaultdict[int, list[Glyph]] = defaultdict(list)
    for glyph in canvas.glyphs:
        directions[glyph.angle].append(glyph)
    ranked = sorted(directions.values(), key=len, reverse=True)
    return [_build_lines(glyphs, canvas) for glyphs in ranked]


def _build_lines(glyphs: list[Glyph], canvas: Canvas) -> list[TextLine]:
    """Build the lines from glyphs that all run in one direction."""
    rules = _DrawnLines(canvas.segments, glyphs[0].angle)
    has_spaces = any(glyph.text == " " for glyph in glyphs)
    lines: list[TextLine] = []
    for baseline in _group_by_baseline(glyphs):
        letters = [glyph for glyph in baseline if not glyph.text.isspace()]
        if not letters:
            continue
        line = TextLine(letters[0].y, median(glyph.size for glyph in letters))
        borders = rules.vertical_at(line.y + line.size / 3)
        spacing = _letter_spacing(baseline)
        for group in _group_into_phrases(baseline, borders, spacing, has_spaces):
            runs = _to_text_runs(group, rules, spacing, _is_hidden(group, canvas))
            left, right = group[0].x, group[-1].x + group[-1].width
            line.phrases.append(Phrase(runs, left, right, group[0].order, (left, right)))
        _widen_to_cell_borders(line.phrases, borders)
        line.is_under_a_rule = bool(lines) and _has_rule_between(lines[-1], line, rules)
        lines.append(line)
    return lines


def _group_by_baseline(glyphs: list[Glyph]) -> Iterator[list[Glyph]]:
    """Yield the glyphs of each baseline from the top down, each in the order of painting."""
    baseline: list[Glyph] = []
    for glyph in sorted(glyphs, key=lambda each: -each.y):
        if baseline and baseline[0].y - glyph.y > _SAME_BASELINE * min(
            glyph.size, baseline[0].size
        ):
            yield sorted(baseline, key=lambda each: each.order)
            baseline = []
        baseline.append(glyph)
    yield sorted(baseline, key=lambda each: each.order)


def _glyph_gap(before: Glyph, after: Glyph) -> float:
    """Return the space between two glyphs in ems. It is negative if they overlap."""
    return (after.x - before.x - before.width) / max(before.size, after.size)


def _middle(glyph: Glyph) -> float:
    return glyph.x + glyph.width / 2


def _lies_between(places: Sequence[float], before: Glyph, after: Glyph) -> bool:
    """Return whether any of the sorted x positions lies between the two glyphs."""
    return bisect_right(places, _middle(before)) != bisect_right(places, _middle(after))


def _letter_spacing(baseline: list[Glyph]) -> float:
    """Return the usual extra space between the letters on a baseline, in ems."""
    gaps = [
        gap for pair in pairwise(baseline) if abs(gap := _glyph_gap(*pair)) < _WIDEST_LETTER_SPACING
    ]
    return max(median(gaps), 0) if gaps[2:] else 0


def _group_into_phrases(
    baseline: list[Glyph], borders: list[int], spacing: float, has_spaces: bool
) -> list[list[Glyph]]:
    """Split the glyphs of one baseline into phrases.

    Glyphs are first chained in the order of painting, since a cell's text may overflow into the
    next cell's.
    """
    spaces = sorted(_middle(glyph) for glyph in baseline if glyph.text.isspace())
    justified = _find_justified_spaces(baseline)

    def joins(before: Glyph, after: Glyph) -> bool:
        gap = _glyph_gap(before, after) - spacing
        if (before.order, after.order) in justified:
            return not _lies_between(borders, before, after)
        if not _OVERLAP < gap < _GUTTER:
            return False
        if gap < _SPACE / 2 or _lies_between(spaces, before, after):
            return True
        # Where a page writes its spaces out, a gap with none is between cells.
        return not (_lies_between(borders, before, after) or (has_spaces and gap > _SPACE))

    chains: list[list[Glyph]] = []
    for glyph in (each for each in baseline if not each.text.isspace()):
        if chains and joins(chains[-1][-1], glyph):
            chains[-1].append(glyph)
        elif not (chains and _is_overprint(chains[-1][-1:], [glyph])):
            chains.append([glyph])
    groups: list[list[Glyph]] = []
    for before, chain in pairwise([[], *sorted(chains, key=lambda each: each[0].x)]):
        if _is_overprint(before, chain):
            continue
        if groups and joins(groups[-1][-1], chain[0]):
            groups[-1] += chain
        else:
            groups.append(list(chain))
    return groups


def _find_justified_spaces(baseline: list[Glyph]) -> set[tuple[int, int]]:
    """Find the wide spaces of justified text, which are stretched as much as the next one.

    Returns the painting order of the two glyphs around each.
    """
    spaced = [
        (baseline[index - 1], baseline[index + 1])
        for index in range(1, len(baseline) - 1)
        if baseline[index].text == " "
    ]
    wide = [
        (a, b)
        for a, b in spaced
        if b.text.islower() and _GUTTER <= _glyph_gap(a, b) < _WIDEST_SPACE
    ]
    alike = (
        pair
        for pair in pairwise(wide)
        if abs(_glyph_gap(*pair[0]) - _glyph_gap(*pair[1])) < _EQUAL_GAP_TOLERANCE
    )
    return {(a.order, b.order) for pair in alike for a, b in pair}


def _is_overprint(first: list[Glyph], second: list[Glyph]) -> bool:
    """Return whether the same glyphs are painted twice, as some programs do for bold text."""
    return len(first) == len(second) and all(
        a.text == b.text and abs(a.x - b.x) < a.width / 4
        for a, b in zip(first, second, strict=True)
    )


def _to_text_runs(
    group: list[Glyph], rules: _DrawnLines, spacing: float, is_hidden: bool
) -> TextRuns:
    """Convert a phrase's glyphs to text, with a space for each gap and with its strike-outs."""
    runs, struck = TextRuns(), rules.find_struck(group)
    for index, glyph in enumerate(group):
        if index and _glyph_gap(group[index - 1], glyph) - spacing > _SPACE:
            runs.add(" ", struck=struck[index - 1] and struck[index])
        text = glyph.text if glyph.text.isascii() else _normalize_glyph(glyph.text)
        runs.add(text, struck=struck[index], hidden=is_hidden)
    return runs


def _normalize_glyph(text: str) -> str:
    """Expand a ligature to its letters, and make a soft hyphen the hyphen that it is drawn as."""
    return (
        unicodedata.normalize("NFKC", text)
        if "\ufb00" <= text <= "\ufb06"
        else text.replace("\xad", "-")
    )


def _is_hidden(group: list[Glyph], canvas: Canvas) -> bool:
    """Return whether a phrase is invisible, off the page, white on white, or painted over."""
    for glyph in (group[0], group[-1]):
        place = rotate_point((_middle(glyph), glyph.y + glyph.size / 3), -glyph.angle)
        is_off_the_page = not (0 <= place[0] <= canvas.width and 0 <= place[1] <= canvas.height)
        if glyph.is_invisible or is_off_the_page:
            return True
        if any(each.order > glyph.order and each.contains(place) for each in canvas.white_fills):
            return True
        if glyph.is_white and not any(
            each.contains(place) for each in (*canvas.fills, *canvas.pictures)
        ):
            return True
    return False


def _widen_to_cell_borders(phrases: list[Phrase], borders: list[int]) -> None:
    """Extend the span of each phrase that is alone between two vertical lines out to them.

    It takes three lines, since two alone may be a frame around the whole page.
    """
    places = [bisect_right(borders, phrase.left + 1) for phrase in phrases]
    for phrase, place in zip(phrases, places, strict=True):
        if borders[2:] and 0 < place < len(borders) and places.count(place) == 1:
            phrase.span = (borders[place - 1] + 1, borders[place] - 1)


def _has_rule_between(above: TextLine, below: TextLine, rules: _DrawnLines) -> bool:
    """Return whether a horizontal line separates two lines of text.

    An underline does not count: it is close under the text, and no wider than it.
    """
    for y, left, right in rules.horizontal_between(
        below.y + 0.65 * below.size, above.y - 0.05 * above.size
    ):
        is_underline = above.y - y < 0.25 * above.size and any(
            phrase.left - 1 <= left and right <= phrase.right + 1 for phrase in above.phrases
        )
        if not is_underline and any(
            left < each.right and each.left < right for each in below.phrases
        ):
            return True
    return False
