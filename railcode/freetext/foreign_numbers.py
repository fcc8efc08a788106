"""Find other makers' numbers in a line, in whatever the SBC codes leave of it."""

import csv
import re
import tomllib
from collections.abc import Callable, Iterator
from functools import cache
from itertools import takewhile

from railcode.checking import Examination
from railcode.diagnostics import OTHER_PRODUCT, Span
from railcode.freetext.line import Item, Line
from railcode.freetext.lookalikes import find_link_or_file, list_words_around
from railcode.resources import CATALOGS
from railcode.support.patterns import build_alternation
from railcode.words import fold, word_lists, words_in

REST_OF_A_WORD = re.compile(r"[A-Z0-9]{0,20}")

_BARE_NAME = re.compile(r"[A-Z]+[- ]?[0-9]{2,3}")
_WORDS_AFTER = re.compile(r"(?: [^\W\d]{4,})+\Z")
_BARRIER = "\n"  # no number goes on over it


@cache
def get_start_pattern() -> re.Pattern[str]:
    """Return a pattern for how any maker's number starts. It spares most files `makers`."""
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
    with_a_size = rf"{build_alternation(prefixes)}(?: ?- ?| )?[0-9]{{1,3}}(?![0-9])"
    # The look-ahead only saves time. An X before a number may be that of "2X".
    return re.compile(
        rf"(?<![A-WYZ])(?=[A-Z]{{1,12}}[- ]{{0,3}}[0-9]|[0-9]{{4}}-)(?:(?<![A-Z])|(?<=[0-9]X))"
        rf"{build_alternation(brands)}?(?:{with_a_size}|{build_alternation(patterns)})"
    )


def add_foreign_numbers(
    items: list[Item], line: Line, examine: Callable[[str], Examination], taken: list[Span]
) -> list[Item]:
    """Return the items of a line together with its other makers' numbers, in order.

    An item that only resembles such a number gives way to it. `taken` spans are not searched.
    """
    ours = {item.span for item in items if _is_sbc(item)}
    rest = _blank_out(line, [*ours, *taken])
    found = [_build_item(span, line, examine) for span in _find_spans(rest, line)]
    covered = bytearray(len(rest))
    kept = []
    for item in (*found, *items, *_list_short_names(rest, line)):
        start, end = item.span
        if item.span in ours or not any(covered[start:end]):
            kept.append(item)
            covered[start:end] = b"\1" * (end - start)
    return sorted(kept, key=lambda item: item.span)


def _is_sbc(item: Item) -> bool:
    if item.checked and item.code is None:
        return all(each.rule != OTHER_PRODUCT for each in item.checked.findings)
    return not item.skipped


def _blank_out(line: Line, spans: list[Span]) -> str:
    """Return the line with a barrier over these spans and between its columns."""
    rest = list(_BARRIER * len(line.cased))
    for start, end in line.columns:
        rest[start:end] = line.cased[start:end]
    for start, end in spans:
        rest[start:end] = _BARRIER * (end - start)
    return "".join(rest)


def _find_spans(rest: str, line: Line) -> Iterator[Span]:
    if not get_start_pattern().search(rest.upper()):
        return
    from railcode import makers  # noqa: PLC0415 - a file with no such number must not pay for it

    # A word for a guide anywhere in the line is evidence for a short name.
    names_guide = not word_lists().guide_nouns.isdisjoint(words_in(line.text))
    for start, end in makers.find_guides(f"{rest}{_BARRIER}guide" if names_guide else rest):
        number = _WORDS_AFTER.sub("", rest[start:end])
        if not _names_other_product(line, start, end) or makers.find_guides(number):
            yield start, end


def _names_other_product(line: Line, start: int, end: int) -> bool:
    """Tell `DIN rail relay SSR25` from `Linear bearing ME25` and `ME25 block for the motor`."""
    lists, words = word_lists(), list_words_around(line, start, end)
    subject = takewhile(lambda word: word not in lists.joining, words)
    return lists.guides.isdisjoint(words) and not lists.other_products.isdisjoint(subject)


def _build_item(span: Span, line: Line, examine: Callable[[str], Examination]) -> Item:
    typed = line.get_typed(*span)
    if reason := find_link_or_file(line.text, *span):
        return Item(span, typed, skipped=reason)
    checked = examine(typed)
    guide = checked.foreign
    # Letters and a size that no table has, such as SNS 32, need a word to show that it is a guide.
    if guide and not (guide.block or guide.rail) and _BARE_NAME.fullmatch(line.text, *span):
        words = list_words_around(line, *span)
        if word_lists().guide_nouns.isdisjoint(words) and fold(guide.maker.name) not in words:
            return Item(span, typed, skipped="something-else")
    return Item(span, typed, checked)


def _list_short_names(rest: str, line: Line) -> Iterator[Item]:
    """Yield what is written like a number, as skipped, where nothing shows that it is one."""
    for match in get_start_pattern().finditer(line.text):
        word = REST_OF_A_WORD.match(line.text, match.end())
        span = (match.start(), word.end() if word else match.end())
        if match[0].isalnum() and rest[match.start()] != _BARRIER:
            yield Item(span, line.get_typed(*span), skipped="something-else")
