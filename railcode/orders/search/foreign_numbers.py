"""Other makers' numbers in a line, found after SBC's codes and only in what those leave."""

import csv
import re
import tomllib
from collections.abc import Callable, Iterator
from functools import cache
from itertools import takewhile

from railcode.checking import Result
from railcode.diagnostics import OTHER_PRODUCT, Span
from railcode.orders.search.fates import Checked, Fate, Passed
from railcode.orders.search.line_text import LineText
from railcode.orders.search.links import naming
from railcode.orders.search.mentions import one_of
from railcode.orders.search.words import REST_OF_A_WORD, folded, known_words, words_in
from railcode.resources import CATALOGS
from railcode.spec.original import Original

_CONTEXT = 200  # characters each way
_BARE_NAME = re.compile(r"[A-Z]+[- ]?[0-9]{2,3}")
_LAST_FIGURE = re.compile(r" [0-9]{1,4}\Z")
_NAMED_FIGURE = re.compile(r"[,; ]+([^\W\d]+)[.:= ]+[0-9]{1,4}\Z")
_NEXT_WORD = re.compile(r" ([^\W\d]+)")
_WORDS_AFTER = re.compile(r"(?: [^\W\d]{4,})+\Z")
_APART = "\n"  # no number goes on over it


@cache
def opening() -> re.Pattern[str]:
    """How any number starts, in plain text. It spares most lines, and most files, `makers`."""
    prefixes: set[str] = set()
    patterns, brands = [], []
    for path in (CATALOGS / "makers").glob("*/maker.toml"):
        manifest = tomllib.loads(path.read_text("utf-8"))
        brands += manifest["brands"]
        patterns += [each["pattern"] for each in manifest.get("without_figures", ())]
        if "grammar" in manifest:
            rows = csv.DictReader(path.with_name("blocks.csv").read_text("utf-8").splitlines())
            names = {row[column] for row in rows for column in ("model", "series", "rail")}
            prefixes |= {re.split("[0-9]", name)[0] for name in names}
    with_a_size = rf"{one_of(prefixes)}(?: ?- ?| )?[0-9]{{1,3}}(?![0-9])"
    # The look-ahead only saves time. An X may be that of 2X.
    return re.compile(
        rf"(?<![A-WYZ])(?=[A-Z]{{1,12}}[- ]{{0,3}}[0-9])(?:(?<![A-Z])|(?<=[0-9]X))"
        rf"{one_of(brands)}?(?:{with_a_size}|{one_of(patterns)})"
    )


def with_foreign(fates: list[Fate], text: LineText, check: Callable[[str], Result]) -> list[Fate]:
    """The fates of a line in which `opening` was found, with those of other makers' numbers."""
    ours = {fate.span for fate in fates if _is_ours(fate)}
    left = _left_by([*ours, *filter(None, [text.taken])], text)
    found = [_fate_of(span, text, check) for span in _spans(left, text)]
    # What only resembles such a number gives way to it, and is otherwise kept.
    covered = bytearray(len(left))
    kept: list[Fate] = []
    for fate in (*found, *fates, *_short_names(left, text)):
        start, end = fate.span
        if fate.span in ours or not any(covered[start:end]):
            kept.append(fate)
            covered[start:end] = b"\1" * (end - start)
    return sorted(kept, key=lambda fate: fate.span)


def _is_ours(fate: Fate) -> bool:
    if isinstance(fate, Checked) and fate.result.kind is None:
        return all(each.rule != OTHER_PRODUCT for each in fate.result.diagnostics)
    return not isinstance(fate, Passed)


def _left_by(taken: list[Span], text: LineText) -> str:
    """The line with its small letters, without these spans, and with its columns set apart."""
    left = list(_APART * len(text.cased))
    for start, end in text.columns:
        left[start:end] = text.cased[start:end]
    for start, end in taken:
        left[start:end] = _APART * (end - start)
    return "".join(left)


def _spans(left: str, text: LineText) -> Iterator[Span]:
    if not opening().search(left.upper()):
        return
    from railcode import makers  # noqa: PLC0415 - a file with no such number must not pay for it

    # The search knows the word for a guide in more languages than `makers` does.
    evidence = f"{_APART}guide" if known_words().name_a_guide(words_in(text.text)) else ""
    for start, end in makers.find_guides(left + evidence):
        number = _WORDS_AFTER.sub("", left[start:end])
        if not _names_another_product(text, start, end) or makers.find_guides(number):
            yield start, _before_a_quantity(left, start, end)


def _before_a_quantity(left: str, start: int, end: int) -> int:
    """The 2 szt or the qty 2 after a number is the line's, so that equal numbers are summed."""
    named = _NAMED_FIGURE.search(left, start, end)
    if named and folded(named[1]) in known_words().quantity:
        return named.start()
    figure, unit = _LAST_FIGURE.search(left, start, end), _NEXT_WORD.match(left, end)
    return figure.start() if figure and unit and folded(unit[1]) in known_words().pieces else end


def _names_another_product(text: LineText, start: int, end: int) -> bool:
    """DIN rail relay SSR25 does. Linear bearing ME25 and ME25 block for the motor do not."""
    known, words = known_words(), _words_around(text, start, end)
    subject = takewhile(lambda word: word not in known.joining, words)
    return known.guides.isdisjoint(words) and not known.other_products.isdisjoint(subject)


def _fate_of(span: Span, text: LineText, check: Callable[[str], Result]) -> Fate:
    typed = text.as_typed(*span)
    if reason := naming(text.text, *span):
        return Passed(span, typed, reason)
    fate = Checked(span, typed, check(typed))
    return Passed(span, typed, "something-else") if _is_unproven(fate, text) else fate


def _is_unproven(fate: Checked, text: LineText) -> bool:
    """Letters and a size that no table has, such as SNS 32, with no word to show a guide."""
    original = _original(fate) if _BARE_NAME.fullmatch(text.text, *fate.span) else None
    if original is None or original.figures:
        return False
    words = _words_around(text, *fate.span)
    return not known_words().name_a_guide(words) and folded(original.maker) not in words


def _words_around(text: LineText, start: int, end: int) -> list[str]:
    return words_in(text.text[max(start - _CONTEXT, 0) : end + _CONTEXT])


def _short_names(left: str, text: LineText) -> Iterator[Passed]:
    """What is written like a number is listed, though nothing in the line shows it to be one."""
    for match in opening().finditer(text.text):
        rest = REST_OF_A_WORD.match(text.text, match.end())
        span = (match.start(), rest.end() if rest else match.end())
        if match[0].isalnum() and left[match.start()] != _APART:
            yield Passed(span, text.as_typed(*span), "something-else")


def _original(fate: Fate) -> Original | None:
    return fate.result.original if isinstance(fate, Checked) and fate.result.kind is None else None


def quantity_within(fate: Fate) -> int | None:
    """That of a number which has its own, as 2x HGR20/800 + 4x HGH20CA has."""
    original = _original(fate)
    return original.quantity if original else None


def without_brand(fate: Fate) -> str | None:
    """What two mentions of one number have in common. None if it is no other maker's."""
    original = _original(fate)
    if original is None or original.kind in ("no-figures", "roller"):
        return None
    return "".join(each.text for each in original.segments if each.field != "brand").upper()
