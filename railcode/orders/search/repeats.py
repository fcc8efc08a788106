"""Tell a second item in an order line from a repeat of the first.

One line often gives its code twice: again in full, cut short by the item field, as a mere model in
the description, or beside the other maker's number that it replaces.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from railcode.catalog import Catalog
from railcode.fields import MODEL_PARTS
from railcode.freetext import Item
from railcode.freetext.remarks import build_warning
from railcode.messages import msg
from railcode.orders.rule_ids import STRUCK_OUT, UNCLEAR_END
from railcode.orders.search.marks import get_mark
from railcode.orders.search.rows import Row
from railcode.syntax.spelling import normalize_text
from railcode.words import Token, word_lists

_MOST_COMPARED = 20  # items in one line
_NARROWEST_FIELD = 12  # characters
_SMALLEST_PART_NUMBER = 1000
_LOOK_BEHIND = 30  # characters


class Placed(NamedTuple):
    """An item and the row that it stands in."""

    item: Item
    row: Row

    @property
    def column(self) -> int:
        """The index of the column where the item starts."""
        return self.row.column_at(self.item.span[0])

    def list_tokens_before(self) -> list[Token]:
        """List the words and numbers just before the item in its column."""
        start = self.item.span[0]
        span = (max(self.row.columns[self.column][0], start - _LOOK_BEHIND), start)
        return [t for t in self.row.tokenize(span) if t.kind != "mark" or t.word in "+&"]


def skip_repeats(found: Sequence[Placed], catalog: Catalog) -> list[Placed]:
    """Mark the repeats among the items of one order line as skipped, and return the others."""
    if len(found) == 1:
        return list(found)
    # The fullest text is the original. Of equal ones, a plain cell comes before a marked one.
    ranked = sorted(
        found,
        key=lambda each: (
            each.item.code is None,
            -len(get_key(each.item)),
            any(get_mark(each.row, each.item.span[0])),
        ),
    )
    originals: list[Placed] = []
    for placed in ranked:
        others = (each for each in originals[:_MOST_COMPARED] if _repeats(placed, each, catalog))
        if original := next(others, None):
            placed.item.skipped = "repeat"
            _pass_on_doubts(placed, original)
        else:
            originals.append(placed)
    return [each for each in found if not each.item.skipped]


def get_key(item: Item) -> str:
    """Return what two spellings of one code or number have in common."""
    if item.checked and item.checked.canonical:
        return item.checked.canonical
    original = item.checked.original if item.checked else None
    if original and original.kind not in ("no-figures", "roller"):
        return "".join(each.text for each in original.segments if each.field != "brand").upper()
    return _squeeze(item.text)


def _squeeze(text: str) -> str:
    return "".join(normalize_text(text).split())


def _repeats(placed: Placed, original: Placed, catalog: Catalog) -> bool:
    """Return whether an item says nothing that the original does not."""
    item, other = placed.item, original.item
    key, other_key = get_key(item), get_key(other)
    is_elsewhere = (placed.row, placed.column) != (original.row, original.column)
    is_foreign = bool(item.checked and item.checked.foreign)
    if key == other_key:
        return is_elsewhere and not (_is_own_item(placed) and _is_own_item(original))
    if is_foreign and other.is_valid:
        return any(each.word in word_lists().replacing for each in placed.list_tokens_before())
    if _is_own_item(placed):
        return False
    if item.is_valid:
        is_front = _squeeze(other.text).startswith(_squeeze(item.text))
        fills_field = placed.row.get_column(placed.column) == placed.row.cased[slice(*item.span)]
        is_cut = fills_field and (is_front or other_key.startswith(f"{key}-"))
        return is_elsewhere and is_cut and not _is_own_item(original)
    if is_elsewhere and other_key.startswith(key) and (is_foreign or len(key) >= _NARROWEST_FIELD):
        return True
    return only_refers_to(item, other, catalog)


def only_refers_to(item: Item, other: Item, catalog: Catalog) -> bool:
    """Return whether an item is a mere model, size or description of another's whole code."""
    code, picks = other.code, _get_picks(item)
    if code is None or code.kind in ("model", "accessory") or not picks:
        return False
    if "block_type" not in picks and "series" in picks:  # then it names only the rail
        series = picks.pop("series")
        if catalog.rail_series(series) != catalog.rail_series(code.series):
            return False
    return all(getattr(code, name) == value for name, value in picks.items() if name != "kind")


def _get_picks(item: Item) -> dict[str, Any]:
    if item.description:
        return dict(item.description.picks)
    code = item.code
    if not (code and item.checked and code.kind == "model") or item.checked.reading.faults[1:]:
        return {}
    return {name: getattr(code, name) for name in MODEL_PARTS if getattr(code, name) is not None}


def _is_own_item(placed: Placed) -> bool:
    """Return whether an item is counted or added on its own, as in "and 2 SBG25 rails"."""
    before = placed.list_tokens_before()[-2:]
    starts = word_lists().adding | {"+", "&"}
    is_counted = any(0 < (each.value or 0) < _SMALLEST_PART_NUMBER for each in before)
    return is_counted or any(each.word in starts for each in before)


def _pass_on_doubts(repeat: Placed, original: Placed) -> None:
    """Keep what a repeat casts doubt on, though the repeat itself is dropped."""
    item, kept = repeat.item, original.item
    if item.is_valid and item.code != kept.code:
        message = msg(
            "another cell has only its front, {front}, which is valid but another part",
            front=item.text,
        )
        kept.remarks.append(build_warning(UNCLEAR_END, message, kept.text, is_on_end=True))
    elif item.is_valid:
        is_doubted = any(each.rule == UNCLEAR_END for each in kept.remarks)
        doubts = [each for each in item.remarks if each.rule == UNCLEAR_END and not is_doubted]
        kept.remarks += (each.model_copy(update={"span": (0, len(kept.text))}) for each in doubts)
    if get_mark(repeat.row, item.span[0]).struck and not any(get_mark(original.row, kept.span[0])):
        message = msg("it is struck out in another cell of its line")
        kept.remarks.append(build_warning(STRUCK_OUT, message, kept.text))
