"""Read measurements as people say them: `36 x 70, 57x45`, or `36 high, 70 wide, rail 23`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

from railcode.messages.units import MM_PER_INCH
from railcode.words import fold, word_lists

_FIGURE = r"(?:[0-9]{1,4}(?:\.[0-9]+)?|(?<!\w)\.[0-9]+)"
_WITH_A_COMMA = re.compile(r"(?<![0-9.])(?<![0-9],)([0-9]+),([0-9]{1,3})(?![.,]?[0-9])")
# The comma of 36x70,57x45 separates two measurements, and so does that of 36,70 with no more.
_SEPARATING_COMMA = re.compile(
    r"(?<=[x×*]) *[0-9]+,[0-9]{2,}(?= *[x×*])|\A *[0-9]+,[0-9]{2,} *\Z", re.IGNORECASE
)
_FRACTION = re.compile(r"(?<![0-9./])(?:([0-9])[ -])?([0-9]{1,2})/(2|4|8|16|32|64)(?![0-9/])")
_UNIT = r"""\ ?(?:(?:mm|cm|inch(?:es)?|in)(?![a-wyz])|["″])"""
_WORD = re.compile(
    rf"""(?P<thread>m[0-9]{{1,2}}(?:\.[0-9])?(?:x[0-9.]+)?)\b
      | (?P<figures>{_FIGURE}(?:{_UNIT})? (?:\ *(?:[x×*]|by)\ *{_FIGURE}(?:{_UNIT})?)*) (?![0-9])
      | [hw]1(?![0-9.]) | [hwlbjfp](?=[0-9]) | [^\W\d]\w* | [0-9]+ | [,;]""",
    re.IGNORECASE | re.VERBOSE,
)
_INCHES = re.compile(r"""[0-9] ?(?:in|["″])""", re.IGNORECASE)
_HOLE_SPACINGS = 2  # across and along
_ENVELOPE = ("height", "width", "length")
_FILLERS = frozenset({"thread", "threaded", "overall", "total", "mm", "at", "x", "hxw", "hxwxl"})


class Measurements(NamedTuple):
    """The ways to read a text as arguments for `identify`, if any, the likeliest first."""

    readings: list[dict[str, Any]]
    unused: list[str]


@dataclass
class _Word:
    text: str
    figures: tuple[float, ...] = ()  # in mm
    name: str | None = None  # of the measurement that it names or gives
    is_used: bool = False


def read_measurements(text: str) -> Measurements:
    """Read the named figures of a text first, and then those that have no name."""
    words = list(_split_words(_write_as_decimals(text)))
    given: dict[str, Any] = {}
    for word in words:
        if word.name == "thread":
            word.is_used = given.setdefault("thread", word.text) == word.text
    # The word rail names its width only if no other word names the figure.
    for is_rail in (False, True):
        for index, word in enumerate(words):
            if word.name and not word.figures and (word.name == "rail") == is_rail:
                _take_named(words, index, given)
    left = [word for word in words if not word.is_used]
    # Lone figures are measurements only in a row: not in `25 flange, stroke 500`.
    runs = (list(run) for has_figures, run in groupby(left, _has_figures) if has_figures)
    bare = [word for run in runs for word in run if run[1:] or word.figures[1:]]
    readings = [each for each in _place_unnamed_figures(bare, given) if each]
    return Measurements(readings, [word.text for word in words if not word.is_used])


def _write_as_decimals(text: str) -> str:
    """Write 35,98 as 35.98, and 1 7/16 of an inch as 1.4375."""
    if _WITH_A_COMMA.search(_SEPARATING_COMMA.sub(" ", text)):
        text = _WITH_A_COMMA.sub(r"\1.\2", text)
    if _INCHES.search(text):
        text = _FRACTION.sub(lambda m: str(int(m[1] or 0) + int(m[2]) / int(m[3])), text)
    return text


def _has_figures(word: _Word) -> bool:
    return bool(word.figures)


def _split_words(text: str) -> Iterator[_Word]:
    lists, is_of_the_rail = word_lists(), False
    for match in _WORD.finditer(text):
        word = fold(match[0])
        if word in lists.rails or word in lists.blocks or word in ",;":
            is_of_the_rail = word in lists.rails
        name = lists.measurement_nouns.get(word) or lists.measurement_adjectives.get(word)
        if match["figures"]:
            yield _Word(match[0].strip(), _list_millimetres(match[0].lower()))
        elif match["thread"]:
            yield _Word(match[0], name="thread")
        elif name and is_of_the_rail:
            of_the_rail = {"height": "rail_height", "width": "rail_width", "holes": "pitch"}
            yield _Word(match[0], name=of_the_rail.get(name, "pitch" if name == "pitch" else None))
        elif name or word in lists.rails:
            yield _Word(match[0], name=name or "rail", is_used=True)
        elif word in ",;":
            yield _Word(match[0], is_used=True)
        elif (
            word
            not in lists.fillers
            | lists.approximately
            | lists.ordering
            | lists.guide_nouns
            | lists.field_names
            | _FILLERS
        ):
            yield _Word(match[0])


def _list_millimetres(text: str) -> tuple[float, ...]:
    unit = MM_PER_INCH if _INCHES.search(text) else 10 if "cm" in text else 1
    figures = map(float, re.findall(_FIGURE, text))
    return tuple(round(figure * unit, 2) for figure in figures)


def _take_named(words: list[_Word], index: int, given: dict[str, Any]) -> None:
    """Give a name the figure beside it. With one on each side, it is the one before."""
    label = words[index]
    if label.name == "thread":
        return
    label.is_used = True
    beside = (words[at] for at in (index - 1, index + 1) if 0 <= at < len(words))
    free = [word for word in beside if word.figures and not word.is_used]
    is_adjective = fold(label.text) in word_lists().measurement_adjectives
    if free[1:] and not is_adjective and (free[0].figures[1:] or label.name == "holes"):
        free.pop(0)  # 36x70 pitch 60, and 4 holes 57x45
    if not free:
        return
    name, figures = label.name, free[0].figures
    if name == "holes" and len(holes := given.get(name, ()) + figures) <= _HOLE_SPACINGS:
        given[name], free[0].is_used = holes, True
        return
    names = ("rail_width", "rail_height") if name == "rail" else (str(name),)
    if len(figures) <= len(names) and given.keys().isdisjoint(names[: len(figures)]):
        given.update(zip(names, figures, strict=False))
        free[0].is_used = True


def _place_unnamed_figures(bare: list[_Word], given: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield each way to read the unnamed figures as height, width and length, and as holes."""
    groups = [[word] for word in bare if word.figures[1:] and not word.figures[3:]]
    singles = [word for word in bare if not word.figures[1:]]
    if not groups and len(singles) in (2, 3, 4):
        groups = [singles[:2], singles[2:]] if singles[3:] else [singles]
    elif len(groups) == 1 and len(singles) == 1 and bare[-1] is singles[0]:
        groups.append(singles)  # the spacing of two holes
    places = [place for place in ("envelope", "holes") if _is_free(place, given)]
    groups = groups[: len(places)]
    if not groups:
        yield given
        return
    figures = [tuple(f for word in group for f in word.figures) for group in groups]
    for order in dict.fromkeys([tuple(places), tuple(reversed(places))]):
        placed = dict(zip(order, figures, strict=False))
        envelope = placed.pop("envelope", ())
        if len(envelope) == 1 or placed.get("holes", ())[2:]:
            continue
        for word in (word for group in groups for word in group):
            word.is_used = True
        # No block is higher than it is wide.
        in_order = (*sorted(envelope[:2]), *envelope[2:])
        yield dict(zip(_ENVELOPE, in_order, strict=False)) | placed | given
    if not any(word.is_used for word in bare):
        yield given


def _is_free(place: str, given: dict[str, Any]) -> bool:
    return given.keys().isdisjoint(("height", "width") if place == "envelope" else (place,))
