"""Find a sentence that could change an order, among those that have no code.

A sentence is harmless only on evidence: we know its words, or know that it is about something such
as the invoice. The words that can limit or change an order (not, only, each, instead) are few in
any language, so they are listed, and a sentence with one is returned for a person to read.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise, takewhile
from typing import NamedTuple

from railcode.catalog import Catalog, per_catalog
from railcode.fields import SYMBOL_FIELDS
from railcode.freetext.quantities import find_multiplier
from railcode.support.patterns import build_alternation
from railcode.words import Token, fold, tokenize, word_lists, words_in

_LONGEST_TEXT = 2_000  # characters; a longer one is not read, and so not understood
_LONGEST_COUNT = 3  # characters; a longer number is a year, a price or a reference
_SHORTEST_SMALL_PRINT = 8  # words, if it speaks of cancelling or deleting
_HANGUL = re.compile("[가-힣]")
_LONGEST_LABEL = 4  # words, as in a signature or on a form
_MOST_UNKNOWN = 2  # words, in a sentence that is not about the order, or only asks for it
# A point after a short word may end an abbreviation, above all that of a unit: 4 pcs. Flange block
_SENTENCE_END = re.compile(
    r"(?:(?<=[^\W\d]{4}[.!?])|(?<=[-\w]{4}[0-9A-Z][.!?]))\s+(?=[^\W\d])|(?<=[다요][.!?])\s*"
    r"|(?:(?<=[a-z] [a-zåäö]{2}[.!?])|(?<=[a-z] [a-zåäö]{3}[.!?]))\s+(?=[A-ZÅÄÖ][a-zåäö])"
)
_KOREAN_ENDING = re.compile(r"[다요오음함것][.!?]?\s*$")
_ADDRESS = re.compile(  # a postcode and its town, or a Korean district and its street
    r"(?:^|, )(?:[A-Z]{1,2}-)?[0-9]{3} ?[0-9]{1,2} [^\W\d_a-z][^\d]*$|[시군구] .{1,20}[로길] ?[0-9]"
)
_ORDER_NUMBER = re.compile(r"[A-Z]{1,3}[-/][0-9]{2}")  # the letters of order HT-204 are no word
_DITTO_MARK = re.compile(r"""^[^"“”„]*(?<!\S)-? ?(?:["“”„〃]|'')(?!\w)[^"“”„]*$""")
_LIST_NUMBER = re.compile(r"^\s*\(?[0-9]{1,2}[.)] +(?=[^\W\d]+ +\w)")
_NUMBER_LABEL = r"no(?=[.:#]\s*\S*[0-9])"  # Vendor No. V10230
_PHRASE_SIGNS = str.maketrans(  # as sentences.toml explains them
    {
        " ": "[ -]",
        ".": r"\.?",
        "'": "['’]",
        "#": "[0-9]{2,}(?:[-/][0-9]{3,})?(?![.,]?[0-9])",
        "?": r"(?=[^.!?]{0,200}\?)",
    }
)
_ENDINGS = ("s", "es", "ing", "ly", "e", "n", "en", "er", "em", "et", "na")
_PAST_ENDINGS = ("d", "ed", "t", "te", "de")
_SHORTEST_STEM = 4  # letters
_FIGURES = ("quantity", "count", "length", "size")


class _Sentence(NamedTuple):
    text: str
    tokens: list[Token]
    words: set[str]

    def has(self, *lists: frozenset[str]) -> bool:
        return any(not self.words.isdisjoint(each) for each in lists)

    @property
    def has_figure(self) -> bool:
        return any(token.kind in _FIGURES for token in self.tokens)

    @property
    def is_about_items(self) -> bool:
        lists = word_lists()
        has_position = any(token.kind == "position" for token in self.tokens)
        return has_position or self.has(
            lists.item_words, lists.guide_nouns, lists.quantity, lists.sets
        )


def find_unexplained_sentence(
    text: str,
    catalog: Catalog,
    *,
    is_strict: bool,
    is_signature: bool = False,
    is_subject: bool = False,
) -> str | None:
    """Return the first sentence of a text without codes that could change the order, if any.

    A letter is read strictly. A printed form is not: its titles and labels may have unknown words.
    """
    if len(text) > _LONGEST_TEXT:
        return text
    is_signature = is_signature or text.startswith("/")  # as a Swedish mail is signed
    for each in split_sentences(text):
        body = _LIST_NUMBER.sub("", each)
        written = drop_harmless_phrases(body, tokenize(body))
        tokens = [_to_stem(t) for t in written if not _ORDER_NUMBER.match(body, t.start)]
        if is_subject:
            tokens = [t for t in tokens if t.word not in word_lists().occasions]
        sentence = _Sentence(body, tokens, {token.word for token in tokens if token.kind == "word"})
        if _could_change_order(sentence, catalog, is_form=not is_strict, is_signature=is_signature):
            return each.strip()
    return None


def _could_change_order(
    sentence: _Sentence, catalog: Catalog, *, is_form: bool, is_signature: bool
) -> bool:
    """Weigh the evidence on one sentence, from the strongest to the weakest."""
    if _is_small_print(sentence):
        return False
    is_ditto = _DITTO_MARK.search(sentence.text)
    if is_ditto or announces_change(sentence.tokens) or _is_title_of_other_document(sentence):
        return True
    if _is_other_item(sentence) or _is_total(sentence) or _has_only_names(sentence, is_signature):
        return False
    if _has_warning_sign(sentence, catalog, is_form=is_form):
        return True
    if _has_harmless_subject(sentence, is_form=is_form, is_signature=is_signature):
        return False
    return not _has_known_words(sentence)


def split_sentences(text: str) -> list[str]:
    """Split a text into its sentences."""
    return [each for each in _SENTENCE_END.split(text) if each]


def split_off_sentences(text: str, tokens: Sequence[Token]) -> tuple[list[Token], list[str]]:
    """Split off a line's sentences that have no item. Return the other tokens and those."""
    kept, sentences = [], []
    ends = [match.end() for match in _SENTENCE_END.finditer(text)]
    for start, end in pairwise([0, *ends, len(text)]):
        inside = [token for token in tokens if start <= token.start < end]
        kinds = {token.kind for token in inside} - {"mark"}
        if ends and kinds and "item" not in kinds:
            sentences.append(text[start:end])
        else:
            kept += inside
    return kept, sentences


def announces_change(tokens: Sequence[Token]) -> bool:
    """Return whether the tokens cancel, correct or multiply an order, or make it an offer."""
    changes = word_lists().changes
    return any(t.word in changes for t in tokens) or bool(
        find_multiplier(tokens) or find_offer(tokens)
    )


def speaks_of_other_lines(text: str) -> bool:
    """Return whether a remark in one row limits or changes others: "Pos. 10 is cancelled"."""
    lists = word_lists()
    if not any(word in lists.positions or word in lists.item_words for word in words_in(text)):
        return False
    tokens = drop_harmless_phrases(text, tokenize(text))
    names_lines = any(t.kind == "position" or t.word in lists.item_words for t in tokens)
    vetoes = (lists.limits, lists.changes, lists.replacing, lists.ditto)
    return names_lines and any(token.word in each for token in tokens for each in vetoes)


def find_offer(tokens: Sequence[Token]) -> Token | None:
    """Find the verb by which the writer offers goods, as in "we can supply" or "liefern wir"."""
    lists = word_lists()
    words = [t for t in tokens if t.kind in ("word", "mark") and t.word not in lists.modals]
    for pair in pairwise(words):
        verb = next((token for token in pair if token.word in lists.supplying), None)
        if verb and any(token.word in lists.we for token in pair):
            return verb
    return None


def _is_small_print(sentence: _Sentence) -> bool:
    """Tell a disclaimer or standard terms from a request that merely has one of their words."""
    lists = word_lists()
    is_request = sentence.has(lists.please) and sentence.has(lists.ordering_verbs)
    has_number = sentence.has_figure or _has_loose_number(sentence)
    is_plain = not (announces_change(sentence.tokens) or sentence.has(lists.limits))
    is_long = len(sentence.words) >= _SHORTEST_SMALL_PRINT or is_plain
    return sentence.has(lists.small_print) and is_long and not (is_request or has_number)


def _is_title_of_other_document(sentence: _Sentence) -> bool:
    """Return whether a line is a title such as "Invoice no. 4711" or "Delivery note"."""
    lists, text = word_lists(), sentence.text
    title = [t.word for t in takewhile(lambda token: token.kind == "word", sentence.tokens)]
    named = set(title) & lists.other_documents
    is_named = len(named) > 1 or bool(named - lists.topics - lists.courtesy)
    is_title = ":" not in text and set(title) - named - lists.labels <= {"order"}
    squeezed = fold("".join(text.split()))
    is_spaced_out = squeezed in lists.other_documents and squeezed not in sentence.words
    return is_spaced_out or (is_title and is_named and not _KOREAN_ENDING.search(text))


def _is_other_item(sentence: _Sentence) -> bool:
    """Return whether a line orders other goods, as "100 pcs screws M6x20" does."""
    lists, kinds = word_lists(), {token.kind for token in sentence.tokens}
    is_part_number = "name" in kinds and not sentence.has(lists.purpose, lists.ordering_verbs)
    names_goods = sentence.has(lists.other_goods) or "other length" in kinds
    refers_back = sentence.has(lists.limits, lists.blocks, lists.rails, lists.having, lists.ditto)
    has_number = sentence.has_figure or "number" in kinds
    return (names_goods or is_part_number) and has_number and not refers_back


def _is_total(sentence: _Sentence) -> bool:
    """Return whether a line gives a sum or a charge, as "Order value 828" does."""
    lists, is_short = word_lists(), len(sentence.words) <= _LONGEST_LABEL
    is_charge = sentence.has(lists.charges, lists.amount_headers) and not sentence.has_figure
    if len(sentence.words) == 1 and "\t" in sentence.text:  # the cells "Shipping" and "25"
        is_charge |= sentence.has(lists.topics) and not (
            sentence.has_figure or sentence.has(lists.ordering_verbs)
        )
    return is_short and (sentence.has(lists.totals) or (is_charge and sentence.text[-1].isdigit()))


def _has_warning_sign(sentence: _Sentence, catalog: Catalog, *, is_form: bool) -> bool:
    """Look for a figure, a limiting word or an option. Any one of them needs a person."""
    lists, text = word_lists(), sentence.text
    if sentence.has_figure or _has_loose_number(sentence) or _speaks_of_unit(sentence):
        return True
    if text[-1] == "." and any(token.kind == "position" for token in sentence.tokens):
        return True
    # "No prices on the invoice" changes nothing. A short "Do not deliver" does.
    is_formality = sentence.has(lists.paperwork) and not sentence.has(lists.ordering_verbs)
    is_long = len(sentence.words) > _LONGEST_LABEL + 1
    limits = sentence.words & lists.limits
    if is_formality and is_long:
        limits -= lists.negations
    if not sentence.is_about_items:
        is_request = sentence.has(lists.please, lists.ordering_verbs)
        if is_form and is_long and sentence.has(lists.harmless_topics):
            limits = set()  # a form's standing instructions are full of them
        if sentence.has(lists.paperwork) and (is_request or _has_known_words(sentence)):
            limits -= lists.everyday  # Please confirm the first date.
        has_topic = sentence.has(lists.topics, lists.greetings, lists.closings)
        if has_topic and not sentence.has(lists.attachments):
            limits -= lists.connectives  # Delivery only on weekdays.
    symbols, packs = _list_option_symbols(catalog), (sentence.words & lists.packs)
    has_symbol = any(text[token.start : token.end] in symbols for token in sentence.tokens)
    has_word = bool(limits or packs - list_polite_words())
    return has_symbol or has_word or sentence.has(lists.options, lists.stainless)


def _has_only_names(sentence: _Sentence, is_signature: bool) -> bool:
    """Tell a greeting, a contact or a firm, whose names may be any words: Per Lind, Rail Ltd."""
    lists, text = word_lists(), sentence.text
    words = [t for t in sentence.tokens if t.kind == "word"]
    words = [t for t in words if t.word not in lists.fillers or text[t.start].isupper()]
    initials = [text[token.start] for token in words]
    if any(map(str.islower, initials)) or not any(map(str.isupper, initials)):
        return False
    has_number = sentence.has_figure or _has_loose_number(sentence)
    if has_number or sentence.has(lists.negations, lists.item_words):
        return False
    is_firm = bool(words[2:]) and words[0].word not in lists.all_words and not text.isupper()
    if sentence.is_about_items:
        is_greeting = sentence.has(lists.greetings) and text[-1] == ","
        is_field = words[0].word in lists.maker_headers and text[words[0].end :][:1] in (":", "\t")
        return is_greeting or is_field or (is_firm and is_signature)
    is_person = words[0].word in lists.first_names and words[-1].word not in lists.all_words
    return is_signature or is_firm or is_person or sentence.has(lists.topics, lists.greetings)


def _speaks_of_unit(sentence: _Sentence) -> bool:
    """Find a unit that counts nothing, except in "Unit 14" and in "price per piece"."""
    lists = word_lists()
    is_price = not lists.price_headers.isdisjoint(words_in(sentence.text))
    return (
        len(sentence.words) > _LONGEST_LABEL
        and not is_price
        and any(
            token.word in lists.unit_nouns and after.kind not in ("number", "name")
            for token, after in pairwise(sentence.tokens)
        )
    )


@per_catalog
def _list_option_symbols(catalog: Catalog) -> frozenset[str]:
    """List the symbols such as K2 and ZZ. One letter alone could be anything."""
    symbols = (each for field in SYMBOL_FIELDS for each in catalog.symbols_of(field))
    return frozenset(symbol for symbol in symbols if len(symbol) > 1)


def _has_harmless_subject(sentence: _Sentence, *, is_form: bool, is_signature: bool) -> bool:
    """Return whether a sentence is a label, or is about something such as the invoice.

    Then its other words need not be known, unless they speak of the items.
    """
    lists, text = word_lists(), sentence.text
    is_short = len(sentence.words) <= _LONGEST_LABEL
    is_whole_sentence = text.rstrip().endswith((".", "!"))
    is_label = (is_form and not is_whole_sentence) or (is_short and (is_form or is_signature))
    has_topic = sentence.has(lists.harmless_topics, lists.greetings) or is_address(text)
    if (has_topic or is_label) and not sentence.is_about_items:
        return True
    # "Pack the rails well" and the title "Order for linear guides" may name the goods.
    may_name_guides = sentence.has(lists.care) or (is_label and sentence.has(lists.asking))
    return may_name_guides and not sentence.has(lists.quantity, lists.item_words)


def _has_known_words(sentence: _Sentence) -> bool:
    """Return whether enough of a sentence's words are known. One about the order needs them all."""
    lists, ending = word_lists(), sentence.text.rstrip()[-1:]
    words = [token for token in sentence.tokens if token.kind == "word"]
    purposes = set(list_purpose_words(sentence.tokens))
    others = [t.word for t in words if not (t in purposes or _is_name(t, sentence))]
    telling = [word for word in others if not is_polite(word)]
    unknown = [word for word in telling if word not in lists.everyday]
    if ending == ":" and sentence.has(lists.ordering_verbs):
        return len(unknown) <= _MOST_UNKNOWN
    # Everyday words can ask or thank, but they can also tell bad news: "We gave it to a friend".
    says_little = len(telling) <= _MOST_UNKNOWN
    is_request = ending in ("?", ":") or sentence.has(lists.please, lists.closings)
    if sentence.is_about_items or sentence.has(lists.order_words):
        return not unknown and (is_request or says_little)
    if not unknown:
        return True
    is_all_unknown = len(unknown) == len(words) and ending != ","  # a greeting ends in a comma
    return not is_all_unknown and (says_little or (is_request and len(unknown) == 1))


def is_address(text: str) -> bool:
    """Return whether a text has a postcode and its town, or a Korean district and its street."""
    return _ADDRESS.search(text) is not None


def is_polite(word: str) -> bool:
    """Return whether a word is in one of the lists that leave an order as it stands."""
    polite, forms = list_polite_words(), (word, word.removesuffix("s"))
    return len(word) == 1 or word in word_lists().not_ordered or not polite.isdisjoint(forms)


def _to_stem(token: Token) -> Token:
    """Replace an unlisted word by its listed stem. A past tense counts only against the order."""
    lists, word = word_lists(), token.word
    if token.kind != "word" or word in lists.all_words:
        return token
    for ending in (*_ENDINGS, *_PAST_ENDINGS):
        stem = word.removesuffix(ending)
        is_veto = stem in lists.changes or stem in lists.limits
        is_listed = is_veto or (stem in lists.all_words and ending in _ENDINGS)
        if is_listed and len(stem) >= _SHORTEST_STEM:
            return token._replace(word=stem)
    return token


@cache
def list_polite_words() -> frozenset[str]:
    """List the words that are harmless even in a clause after a code."""
    lists = word_lists()
    return lists.fillers.union(
        *(lists.ordering, lists.courtesy, lists.topics, lists.paperwork, lists.times),
        *(lists.descriptive, lists.guide_nouns, lists.item_words, lists.field_names, lists.labels),
        *(lists.quantity, lists.first_names),
    )


@cache
def _get_harmless_pattern() -> re.Pattern[str]:
    phrases = (each.translate(_PHRASE_SIGNS) for each in word_lists().harmless_phrases)
    return re.compile(rf"\b{build_alternation([*phrases, _NUMBER_LABEL])}\b", re.IGNORECASE)


def drop_harmless_phrases(text: str, tokens: Sequence[Token]) -> list[Token]:
    """Drop the words of set phrases such as "do not hesitate" and "no later"."""
    if all(token.kind != "word" for token in tokens):
        return list(tokens)  # so a bare list need not wait for the pattern to be compiled
    pattern, spans = _get_harmless_pattern(), [(0, 0)]
    for token in tokens:
        is_free = token.start >= spans[-1][1] and token.kind not in ("item", "mark")
        if is_free and (found := pattern.match(text, token.start, tokens[-1].end)):
            spans.append(found.span())
    return [
        token
        for token in tokens
        if token.kind not in ("word", "number")
        or not any(start <= token.start and token.end <= end for start, end in spans)
    ]


def list_purpose_words(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield what a part is for, as in "for the new gantry". It cannot come before the code."""
    lists = word_lists()
    after_code = max((i for i, token in enumerate(tokens) if token.kind == "item"), default=-1)
    for index, token in enumerate(tokens):
        if token.word in lists.purpose and index > after_code:
            yield from takewhile(lambda each: each.kind != "mark", tokens[index + 1 : index + 5])


def _is_name(token: Token, sentence: _Sentence) -> bool:
    """Return whether a word is a name: one with a capital, in a sentence or among other names.

    Korean has no capitals, so there it is any word of a line that does not end like a sentence.
    """
    text = sentence.text
    if _HANGUL.match(text, token.start):
        is_introduction = text[token.start : token.end].endswith("입니다")
        return not sentence.is_about_items and (is_introduction or not _KOREAN_ENDING.search(text))
    others = [each for each in sentence.tokens if each.kind != "mark" and each.start != token.start]
    is_first = all(each.start > token.start for each in others)
    is_among_names = bool(others) and not text[others[0].start].islower()
    return text[token.start].isupper() and (not is_first or is_among_names)


def _has_loose_number(sentence: _Sentence) -> bool:
    """Find a bare number that is not a house number, a year, a price or a reference."""
    lists, text = word_lists(), sentence.text
    tokens = [each for each in sentence.tokens if each.kind != "mark"]
    for index, token in enumerate(tokens):
        if token.kind != "number" or token.word[0] == "0":
            continue
        beside = [each for each in tokens[max(index - 1, 0) : index + 2] if each is not token]
        before = {tokens[index - 1].word} if index else set()
        is_asked_for = (before & lists.ordering_verbs) - lists.order_words - lists.fillers
        counts_lines = any(each.word in lists.item_words for each in tokens[index + 1 : index + 2])
        if (
            counts_lines
            and sentence.has(lists.attachments)
            and not sentence.has(lists.please)
            and not is_asked_for
        ):
            continue  # The order is attached, 2 lines.
        # Three digits that are not round are a number in "Order 771", unless it is a request.
        is_not_round = len(token.word) == _LONGEST_COUNT and token.word[-1] not in "05"
        is_numbered = is_not_round and before & lists.order_words and not sentence.has(lists.please)
        is_reference = len(token.word) > _LONGEST_COUNT or is_numbered
        is_in_address = text[token.start].isdigit() and any(
            each.kind in ("number", "name", "detail")
            or (each.word[2:] and each.word not in lists.ordering and _is_name(each, sentence))
            for each in beside
        )
        is_in_address = (is_in_address or is_address(text)) and not sentence.is_about_items
        if not ((is_reference and not is_asked_for) or is_in_address):
            return True
    return False
