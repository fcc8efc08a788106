"""Weigh what the rest of an input says about an item: other sentences, parts and quoted mails."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import NamedTuple

from railcode.catalog import Catalog
from railcode.freetext import Item
from railcode.freetext.lead_ins import find_unexplained_lead_in, is_known_key
from railcode.freetext.sentences import find_unexplained_sentence, speaks_of_other_lines
from railcode.orders import review
from railcode.orders.search.cells import list_cells
from railcode.orders.search.repeats import get_key, only_refers_to
from railcode.orders.search.rows import Row
from railcode.words import fold, parse_number, word_lists, words_in

_PRICE = re.compile(r"(?<![-/.0-9])[0-9]+(?:[.,][0-9]{2}(?![.0-9])|(?= KR\b))")
_MOST_REMEMBERED_CODES = 100_000
_ROWS_UNDER_A_HEADING = 100
_LONGEST_GREETING = 8  # words
_MOST_ITEMS_IN_A_HEADING = 3


@dataclass
class _Document:
    """What is known of one mail, attachment or file, whatever its pages and sheets."""

    is_letter: bool = False  # it has a subject or a greeting, so every sentence counts
    sender: str = ""  # folded
    is_signature: bool = False
    is_history: bool = False  # the rest of it is a quoted mail
    has_items: bool = False
    section: object = None  # of the last item on this sheet
    supplier: str = ""  # the first word of the first one that stands beside a code
    has_text: bool = False
    sheet: str | None = None
    lead_in: str = ""  # the last text, until an item follows it
    is_under_heading: bool = False  # that text is a row of a table, after a gap or the header
    holder: str = ""  # the keys that lead to the last record with an item
    change: str | None = None  # the first sentence that puts every item in doubt
    unexplained: str | None = None  # the first that does so only in a letter or beside prose


class _Place(NamedTuple):
    part: tuple[str, str | None]  # the document and the sheet
    section: object
    position: str
    row: int
    indent: int
    price: str


class OrderContext:
    """Collects what bears on all the items of an input. `held` are the rows not yet given out."""

    def __init__(self, catalog: Catalog, held: Sequence[Row]) -> None:
        self._catalog, self._held = catalog, held
        self._documents: dict[str, _Document] = {}
        self._first_places: dict[int, _Place] = {}  # by the hash of each code, to save memory
        self._repeated: set[int] = set()
        self._overlapping: set[tuple[str, str | None]] = set()  # the parts that share a code
        self._has_judged = False
        self.has_quantities = False
        self.has_late_doubt = False  # it came after the items that it bears on were given out

    def see_row(self, row: Row, ahead: Sequence[Row]) -> None:
        """Take note of a row whose items have been found, and set whether it is quoted."""
        source = row.source
        document = self._documents.get(row.document)
        if document is None:
            document = self._documents[row.document] = _Document()
        if source.sheet != document.sheet:
            document.sheet, document.section = source.sheet, None
            self.note_change(
                row, find_unexplained_sentence(source.sheet or "", self._catalog, is_strict=False)
            )
        if not row.is_in_table:
            document.is_letter |= row.is_subject
            document.sender = fold(source.sender) if source.sender else document.sender
            document.is_history = document.is_history or _starts_quoted_mail(row, document, ahead)
            document.has_text |= not row.is_subject and ":" not in row.text[:-1]
        row.is_quoted = document.is_history or _is_marked_as_quoted(row) or _is_attribution(row)
        if source.marks and any(mark.aside == "comment" for mark in source.marks.values()):
            self._blame_comment(row)
        if row.items:
            self.see_items(row)

    def see_items(self, row: Row) -> None:
        """Take note of a row's items. `see_row` does so too, but a plain row needs no more."""
        self._documents[row.document].has_items |= not row.is_subject
        self.has_quantities = self.has_quantities or "quantity" in row.roles
        for item in row.ordered:
            self._note_place(item, row)

    def _blame_comment(self, comment: Row) -> None:
        """Put the items of the row that a comment is attached to in review."""
        place = (comment.source.part, comment.source.sheet, comment.source.number)
        rows = [r for r in self._held if (r.source.part, r.source.sheet, r.source.number) == place]
        self.has_late_doubt |= self._has_judged and not rows
        for item in (item for row in rows for item in row.ordered):
            item.review.append(review.report_words(comment.cased))

    def _note_place(self, item: Item, row: Row) -> None:
        """Notice a code that stands in two parts. Two positions of one table are two orders."""
        if row.is_subject and not any(token.kind == "quantity" for token in row.tokenize()):
            return  # a subject only announces the code
        key = hash(get_key(item))
        part, position = (row.document, row.source.sheet), row.get_text("position")
        indent = row.columns[0][0] if row.is_padded and not position else 0
        price = "" if position else _find_price(row)
        place = _Place(part, row.section, position, row.source.number, indent, price)
        first = self._first_places.get(key)
        if first is None and len(self._first_places) >= _MOST_REMEMBERED_CODES:
            self.has_late_doubt |= next(iter(self._first_places.values())).part != place.part
        elif first is None and not row.is_quoted:
            self._first_places[key] = place
        elif first:
            # Indented under itself, a code lists its deliveries.
            is_copy = first.section != place.section or place.indent > first.indent + 1
            if first.position and (place.position or row.get_text("quantity")):
                is_copy = place.position in (first.position, "")
            # At another price and with no position, it may be one of several tiers to choose from.
            is_copy |= (
                len({parse_number(each) or each for each in (first.price, price) if each}) > 1
            )
            is_same_row = first.row == place.row and first.section == place.section
            if (is_copy and not is_same_row) or first.part != place.part or row.is_quoted:
                self._repeated.add(key)
            if first.part != place.part and not row.is_quoted:
                self._overlapping |= {first.part, place.part}

    def read_sentences(self, row: Row, text: str) -> None:
        """Note a text without items, which ends in this row, if it could change the order."""
        document = self._documents[row.document]
        if row.is_quoted or document.change or not text.strip():
            return
        if document.sender and _is_name_of(document.sender, text):
            return
        self._note_lead_in(row, text, document)
        find = partial(
            find_unexplained_sentence, text, self._catalog, is_signature=document.is_signature
        )
        is_prose = not (row.is_in_table or row.is_subject)
        if is_prose and not document.unexplained:
            document.unexplained = find(is_strict=True)
            self.has_late_doubt |= bool(document.unexplained) and self._has_judged
        if document.unexplained or not is_prose:  # what passed the strict reading passes this one
            # A record's note was typed for this order, unlike what is printed on a form.
            self.note_change(row, find(is_strict=row.has_keys, is_subject=row.is_subject))
        if is_prose and len(words := words_in(text)) <= _LONGEST_GREETING:
            is_greeting = not word_lists().greetings.isdisjoint(words[:2] + words[-1:])
            document.is_letter |= is_greeting and not (row.is_paged or row.source.sheet)
            document.is_signature |= not word_lists().closings.isdisjoint(words)

    def _note_lead_in(self, row: Row, text: str, document: _Document) -> None:
        """Keep a text as the lead-in of the next entry. Other goods may come between the two."""
        is_under_colon = document.lead_in.endswith(":")
        if not (is_under_colon and any(token.kind == "quantity" for token in row.tokenize())):
            may_lead_in = not (row.has_keys or row.is_subject or row.is_header)
            document.lead_in = text.strip() if may_lead_in else ""
        is_apart = not self._held or self._held[-1].is_header or not self._held[-1].text.strip()
        document.is_under_heading = row.is_in_table and row.source.layout == "table" and is_apart

    def see_entry(self, row: Row) -> None:
        """Take note of a line that lists something, and read what leads in to it."""
        document = self._documents[row.document]
        ordered = row.ordered
        if ordered and (text := document.lead_in):
            document.lead_in = ""
            # Between two tables stands a heading, unless a new page repeats its letterhead.
            is_between = document.section not in (None, row.section) and not row.is_paged
            is_heading = document.is_under_heading or is_between
            is_form = row.is_in_table and not (document.is_letter or is_heading)
            self.note_change(row, find_unexplained_lead_in(text, may_be_letterhead=is_form))
        if ordered:
            document.section = row.section
            self._note_supplier(row, document)
        if row.is_in_table and not row.is_plain:
            texts = (cell.text for cell in list_cells(row) if cell.role not in ("position", "date"))
            self.note_change(row, next(filter(speaks_of_other_lines, texts), None))
        if not row.source.paths:
            return
        for item in ordered:
            document.holder = row.get_holder(row.cell_at(item.span[0]))
            keys = (key for key in document.holder.split("/") if not is_known_key(key))
            item.review += map(review.report_words, keys)
        if not row.items and (count := row.get_text("quantity")) not in ("", "1"):
            column = row.roles.index("quantity")  # a record's own values follow those inside it
            holder = row.get_holder(column)
            is_sibling = document.holder in map(row.get_holder, range(len(row.cells)))
            if holder and document.holder.startswith(f"{holder}/") and not is_sibling:
                self.note_change(row, f"{row.get_name(column)}: {count}")

    def _note_supplier(self, row: Row, document: _Document) -> None:
        """Notice a list whose codes are meant for several suppliers. A part number names none."""
        name = row.get_text("maker")
        if name and row.ordered[0].is_valid and not any(map(str.isdigit, name)):
            word = fold(name.split()[0])
            document.supplier = document.supplier or word
            self.note_change(row, None if word == document.supplier else name)

    def note_change(self, row: Row, sentence: str | None) -> None:
        """Note a sentence that puts every item of its document in doubt."""
        if sentence and not row.is_quoted:
            document = self._documents[row.document]
            document.change = document.change or sentence
            self.has_late_doubt |= self._has_judged

    def judge_items(self, row: Row) -> None:
        """Add the reasons that come from elsewhere to a row's items, and skip mere headings."""
        self._has_judged = True
        sentence = self._find_sentence_for(row)
        for item in row.ordered:
            is_repeated = bool(self._repeated) and hash(get_key(item)) in self._repeated
            may_be_heading = not item.has_quantity and len(row.items) <= _MOST_ITEMS_IN_A_HEADING
            if may_be_heading and self._is_heading(item, row):
                item.skipped = "repeat"
            elif row.is_quoted:
                item.review.append(review.build_reason("quoted-mail"))
                item.quantity = None if is_repeated else item.quantity  # the reply has a newer one
            elif is_repeated:
                item.review.append(review.build_reason("repeated"))
            elif (row.document, row.source.sheet) in self._overlapping:
                item.review.append(review.build_reason("overlapping-parts"))
            if sentence and sentence != row.cased:
                item.review.append(review.report_sentence(sentence))

    def _find_sentence_for(self, row: Row) -> str | None:
        """Return a sentence of the row's document, or of a mail around it, that could change it."""
        name = row.document
        while True:
            if document := self._documents.get(name):
                is_strict = document.is_letter or (name == row.document and not row.is_in_table)
                if sentence := document.change or (document.unexplained if is_strict else None):
                    return sentence
            if not name:
                return None
            name = name.rpartition("/")[0]

    def _is_heading(self, item: Item, row: Row) -> bool:
        """Return whether an item only announces a code below it, as "SBG25 guides" does."""
        is_subject = row.is_subject
        rest = f"{row.cased[: item.span[0]]} {row.cased[item.span[1] :]}"
        names_guide = not word_lists().guide_nouns.isdisjoint(words_in(row.text))
        has_type = bool(item.code and item.code.block_type) or item.is_valid
        if not is_subject and (has_type or not names_guide or row.get_text("position")):
            return False
        if not is_subject and find_unexplained_sentence(rest, self._catalog, is_strict=True):
            return False
        words = set(words_in(row.text))
        kinds = {"assembly", "block", "rail"}
        kinds -= {"block"} if words & word_lists().rails else set()
        kinds -= {"rail"} if words & word_lists().blocks else set()
        return any(
            get_key(item) == get_key(other)
            or (only_refers_to(item, other, self._catalog) and other.code.kind in kinds)
            for below in islice(self._held, _ROWS_UNDER_A_HEADING)
            for other in below.ordered
            if other.is_valid and other.code
        )


def _find_price(row: Row) -> str:
    if row.is_in_table:
        return row.get_text("price")
    return found[0] if (found := _PRICE.search(row.text)) else ""


def _is_name_of(sender: str, text: str) -> bool:
    """Return whether a text only has words of the sender's name or address, and no known one."""
    known, words = word_lists().all_words, text.split()
    return all(
        word[2:].isalpha() and word in sender and word not in known for word in map(fold, words)
    )


def _starts_quoted_mail(row: Row, document: _Document, ahead: Sequence[Row]) -> bool:
    """Return whether a line such as `From: Eva` or `Eva wrote:` brings in an earlier mail."""
    lists = word_lists()
    if _is_attribution(row):  # where there are marks, they say how far the quotation goes
        return not any(map(_is_marked_as_quoted, islice(ahead, 2)))
    if _get_label(row) not in lists.sender:
        return False
    is_mail_header = any(_get_label(each) in lists.mail_fields for each in ahead)
    is_form = row.is_paged or row.source.sheet is not None
    return (document.has_items and not is_form) or (document.has_text and is_mail_header)


def _get_label(row: Row) -> str:
    label, colon, _ = row.text[:40].partition(":")
    return fold("".join(filter(str.isalpha, label))) if colon else ""


def _is_marked_as_quoted(row: Row) -> bool:
    return row.source.is_quoted or row.text.lstrip()[:1] == ">"


def _is_attribution(row: Row) -> bool:
    """Return whether a line is like `On 5 January, Eva wrote:`."""
    return row.text.rstrip()[-1:] == ":" and not word_lists().wrote.isdisjoint(words_in(row.text))
