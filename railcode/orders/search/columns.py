"""Give each column a role from its header, and track which header applies to each line."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from railcode.diagnostics import Span
from railcode.freetext import Line
from railcode.orders.lines import OrderLine, Role
from railcode.words import fold, tokenize, word_lists, words_in, words_in_key

# The roles of columns that name or describe the item, and of those that may hold more of its code.
NAMING: frozenset[Role] = frozenset({"item", "description"})
MAY_HOLD_CODE: frozenset[Role | None] = NAMING | {"segment", "length", "remark", "unknown", None}

_LONGEST_NAME = 60
_MOST_NAMES = 200
_KEY_STEP = re.compile(r"[./@]")
_INNER_MARK = re.compile(r"(?<=\b[Qq])['’.](?=\w)")  # Q'ty, Q.tà
# A column with only a figure and its unit shows that a row is no header, though a year does not.
_FIGURE = re.compile(
    r"(?:^|[\t|]|  )(?!20[0-9]{2}\b) ?[-+]?[0-9][0-9.,]* ?[^\W\d]{0,3}\.?(?:$|[\t|]|  )"
)
_CURRENCY_SIGNS = frozenset("$€£₩")
_REFERENCE = frozenset({"ref", "reference"})  # in French, of the item
_SCALE_OR_YEAR = re.compile(r"00|[0-9]{4}")  # Qty (1000), Qty 2025
_ID_ENDINGS = ("num", "number", "nummer", "nr")  # PONUM
_STARTS_WITH_FIGURE = re.compile(r"(?:^|: *)[0-9]")  # or its value does: Qty: 4
_FOUR_DIGITS = re.compile(r"[0-9]{4}")
_LETTER = re.compile(r"[^\W\d_]")


@lru_cache(maxsize=2048)
def find_role(name: str) -> Role:
    """Return the role of the column with this header, which may be in two languages."""
    if len(name) > _LONGEST_NAME:
        return "unknown"
    last_word, lists, parts = "".join(words_in_key(name)[-1:]), word_lists(), _split_name(name)
    if last_word in lists.unit_headers and not re.search(r"[/(\n$€£₩]", name):
        others = parts - {last_word} - lists.quantity_qualifiers
        if _is_quantity(name) or (last_word[1:] and others <= lists.item_headers | lists.quantity):
            return "unit"  # Bestellmengeneinheit, product_uom
    if _is_quantity(name):
        return "quantity"
    has_currency = parts & lists.currencies or not _CURRENCY_SIGNS.isdisjoint(name)
    if has_currency and not parts & (lists.amount_headers | lists.adjustment_headers):
        name = f"{name} price"
    whole = fold("".join(name.split()))
    words = {whole, *parts, *map(fold, name.split())}  # the last for such as P.U.
    if whole in lists.item_headers:
        words = {whole}  # "Stock code" says nothing of stock
    is_rate = "of" in words or words & lists.per or words & lists.each  # No. of machines
    if words & lists.changes or (is_rate and words & lists.machines):
        return "status"
    if words <= lists.vague_headers:
        return "date"  # whose cell must then hold a date or a reference, and no count or flag
    is_sum = words & lists.totals or words & {"extended", "ext"}
    is_named = words & lists.maker_headers or words & lists.reference_headers
    is_qualified = (parts - _REFERENCE) & lists.reference_headers  # Order reference
    # The first role that fits wins, so that "Old part no." is no item and "Unit price" no unit.
    roles: Sequence[tuple[Role, object]] = (
        ("adjustment", parts & lists.price_headers and last_word in lists.quantity),  # price is for
        ("status", words & lists.status_headers or words & lists.quantity or words & lists.packs),
        ("remark", words & lists.remark_headers),
        ("adjustment", words & lists.adjustment_headers),
        ("amount" if is_sum else "price", words & lists.price_headers),
        ("amount", words & lists.amount_headers),
        ("length", (words if words <= {"l", "mm", "l(mm)"} else words - {"l"}) & lists.length),
        ("date", words & lists.date_headers and last_word not in lists.item_headers),
        ("maker", words & lists.maker_headers and last_word == "name"),
        (
            "reference" if is_named else "description",
            (words - {"text"}) & lists.description_headers,
        ),
        ("description", words & lists.description_headers),
        (
            "item",
            (words - {"code", "p"} - (_REFERENCE if is_qualified else set())) & lists.item_headers,
        ),
        ("maker", words & lists.maker_headers),
        ("position", last_word in lists.positions and parts - {last_word} <= lists.order_words),
        ("reference", words & lists.reference_headers),
        ("segment", words & lists.segment_headers),
        ("unit", words & lists.unit_headers),
        ("item", parts <= lists.all_words and words & lists.item_headers),
        ("position", not is_rate and (words & lists.position_headers or "#" in words)),
    )
    otherwise: Role = "reference" if last_word.endswith(_ID_ENDINGS) else "unknown"
    return next((role for role, fits in roles if fits), otherwise)


def _split_name(name: str) -> set[str]:
    return set(words_in_key(_INNER_MARK.sub("", name)))


def _is_quantity(name: str) -> bool:
    """Return whether a header means the ordered quantity, and not one in stock or in a pack."""
    lists = word_lists()
    words: set[str] = set()
    for part in re.split(r"[/\n]", name):
        squeezed = fold("".join(part.split()))
        words |= {squeezed} if squeezed in lists.quantity else _split_name(part)
    counting = (words & lists.quantity) | ((words & lists.pieces) - lists.unit_headers)
    units = words & lists.unit_headers
    allowed = units if "(" in name else units - lists.pieces  # "Qty (Unit)", but not "Qty/unit"
    others = words - counting - allowed - lists.quantity_qualifiers
    is_rate = ("/" in name and lists.quantity.isdisjoint(words)) or _SCALE_OR_YEAR.search(name)
    is_to_order = words in ({"to", "order"}, {"amount", "to", "order"}, {"ordered"}, {"bestellt"})
    return is_to_order or (bool(counting) and not others and not is_rate)


@lru_cache(maxsize=2048)
def find_role_of_key(path: str) -> Role:
    """Return the role of a record's key, such as `lines.2.qty` or `Quantity/value`."""
    lists = word_lists()
    steps = [step for step in _KEY_STEP.split(path) if step and not step.isdigit()]
    if len(steps) > 1 and fold(steps[-1]) in ("value", "#text"):
        steps.pop()
    role = find_role(path if len(steps) < 2 or _INNER_MARK.search(path) else steps[-1])
    parent = find_role(steps[-2]) if steps[1:] else "unknown"
    if role in ("unit", "amount", "position") and parent in ("price", "length", "reference"):
        return "reference" if role != "amount" else parent  # the unit of a weight, say
    if parent == "unit":
        return parent  # uom.code
    if role == "unknown" and parent in ("reference", "maker"):
        return "reference"  # the town of an address
    parents = _split_name(" ".join(steps[-2:-1])) - lists.quantity_qualifiers - lists.positions
    is_not_ordered = parents & lists.not_ordered or parents & lists.packs
    return "status" if role == "quantity" and is_not_ordered else role


class Header(NamedTuple):
    """The names and roles of a table's columns.

    Some ERPs print each item on two lines under a header of two lines. `lower_roles` are then the
    roles on the second line.
    """

    names: Sequence[str]
    roles: tuple[Role, ...]
    spans: Sequence[Span]  # of the names, which is what counts in padded text
    is_padded: bool
    groups: Sequence[int] = ()  # of each column, where the same table stands twice side by side
    lower_roles: tuple[Role, ...] = ()

    @property
    def has_quantity(self) -> bool:
        """Whether a column holds the ordered quantity."""
        return "quantity" in self.roles or "quantity" in self.lower_roles

    def find_column_above(self, span: Span) -> int | None:
        """In padded text, return the index of the one name that stands over a span."""
        above = [
            i for i, (start, end) in enumerate(self.spans) if start < span[1] and span[0] < end
        ]
        return above[0] if len(above) == 1 else None


def _find_roles(names: Sequence[str]) -> tuple[Role, ...]:
    """Return the roles of a header's columns. Beside Quantity, Units is a unit and Each a price."""
    lists, roles = word_lists(), list(map(find_role, names))
    for index, name in enumerate(names if "quantity" not in roles else ()):
        if [find_role(word) for word in name.split()] == ["quantity", "unit"]:
            roles[index] = "quantity"  # with no other, `Qty UoM` stands over "8 EA"
    units = [i for i, name in enumerate(names) if fold(name) in lists.pieces - lists.quantity]
    if roles.count("quantity") > sum(roles[index] == "quantity" for index in units):
        for index in units:
            roles[index] = "price" if fold(names[index]) in ("each", "ea") else "unit"
    return tuple(roles)


def _split_off_quantity(text: str, span: Span) -> list[Span]:
    """Split names that only one space divides, as in `QTY U/M PART NUMBER`."""
    start, end = span
    spaces = [at for at in range(start, min(end, start + _LONGEST_NAME)) if text[at] == " "]
    for space in reversed(spaces):
        first, _, unit = text[start:space].partition(" ")
        is_quantity = find_role(first) == "quantity" and (not unit or find_role(unit) == "unit")
        if is_quantity and find_role(text[space + 1 : end]) in NAMING:
            return [(start, space), (space + 1, end)]
    return [span]


def _build_header(names: Sequence[str], line: Line) -> Header:
    spans = line.columns[: len(names)]
    if line.is_padded and "quantity" not in map(find_role, names):
        spans = [each for span in spans for each in _split_off_quantity(line.cased, span)]
        names = [line.cased[slice(*span)].strip() for span in spans]
    roles = _find_roles(names)
    header = Header(names, roles, spans, line.is_padded)
    upper = tuple(find_role(name.partition("\n")[0]) for name in names)
    lower = tuple(find_role(name.rpartition("\n")[2]) for name in names)
    if "quantity" not in roles and "quantity" in lower and upper[lower.index("quantity")] in NAMING:
        return header._replace(roles=upper, lower_roles=lower)
    first = next((name for name in names if name), "")
    if roles.count("quantity") == names.count(first) > 1:
        groups = [max(names[: index + 1].count(first) - 1, 0) for index in range(len(names))]
        return header._replace(groups=groups)
    return header


class HeaderTracker:
    """Tracks which header applies to each line of one table. Show it every line in turn."""

    def __init__(self) -> None:
        self.header: Header | None = None
        self.count = 0  # of the headers seen, so that a repeated one starts a new section
        self._width = 0  # of the last row with figures; 0 directly under the header
        self._is_after_gap = True
        self._last_row = ""

    def see(self, line: Line, source: OrderLine, *, has_mention: bool) -> bool:
        """Take note of a line, and return whether it is a header."""
        if has_mention or _FIGURE.search(line.text):
            width = len(line.cells)
            if self._is_after_gap and source.delimiter and self._width not in (0, width):
                self.header = None
            self._width, self._is_after_gap, self._last_row = width, False, line.text
        elif _LETTER.search(line.text):
            return self._see_words(line)
        elif not line.text.strip():
            self._is_after_gap = True
            if not word_lists().totals.isdisjoint(words_in(self._last_row[:_LONGEST_NAME])[:1]):
                self.header, self._last_row = None, ""
        return False

    def _see_words(self, line: Line) -> bool:
        names = [line.get_column(i) for i in range(min(len(line.columns), _MOST_NAMES))]
        numbered = (name for name in names if _STARTS_WITH_FIGURE.search(name))
        if any(token.word == "4 pcs" for name in numbered for token in tokenize(name)[:3]):
            return False  # an entry with no code
        roles = [find_role(name) for name in names if name]
        if len(roles) == 1:  # a title; that of a section leaves the header in force
            if roles == ["price"] and self._is_after_gap:
                self.header = None
            return False
        known, above = sum(role != "unknown" for role in roles), self.header
        has_quantity = above is not None and "quantity" in above.roles
        if above and not self._width and not self._is_after_gap:
            if has_quantity and not (known > 1 and len(roles) >= len(above.roles)):
                return self._add_second_row(above, names, known)
            if (
                "quantity" in roles
                and NAMING.isdisjoint(roles)
                and not NAMING.isdisjoint(above.roles)
            ):
                self.header = above._replace(lower_roles=_build_header(names, line).roles)
                return True
        elif above and has_quantity:
            name = "".join(names[above.roles.index("quantity") :][:1])
            is_renamed = find_role(name) not in ("unknown", "date", "status")  # not "as needed"
            if not (known > 1 or (name and (self._is_after_gap or is_renamed))):
                return False
        may_be_header = known or (above is None and self._is_after_gap)
        if not has_quantity and (self._is_letterhead(names, roles) or not may_be_header):
            return False
        self.header, self._width, self._is_after_gap = _build_header(names, line), 0, False
        self.count += 1
        return True

    def _is_letterhead(self, names: list[str], roles: list[Role]) -> bool:
        """Tell fields with their values, as in `Vendor 10877` or `Buyer: | Eva`, from a header."""
        if "quantity" in roles:
            return False
        is_among_pairs = self._width == 2 and not self._is_after_gap and "unknown" in roles
        if len(names) == 2 and (names[0].endswith(":") or is_among_pairs):
            return True
        return "item" not in roles and any(map(_FOUR_DIGITS.search, names))

    def _add_second_row(self, above: Header, names: list[str], known: int) -> bool:
        """Read a row of words directly under the header as its second row: Quantity, In stock."""
        column = above.roles.index("quantity")
        if above.is_padded or not "".join(names[column : column + 1]) or not known:
            return False
        upper = [*above.names, *[""] * len(names)][: max(len(names), len(above.names))]
        joined = [f"{top} {low}".strip() for top, low in zip(upper, [*names, *upper], strict=False)]
        joined[len(names) :] = upper[len(names) :]
        self.header = above._replace(names=joined, roles=_find_roles(joined))
        return True
