"""Read a text as another maker's guide, and find such guides in free text.

Short model names are also the names of other things: SR20 is an engine, and SSR25 is a relay. So
this module also decides when there is enough evidence that a name is a guide.
"""

import re

from railcode.diagnostics import Span
from railcode.makers.guides import ForeignGuide, build_guide
from railcode.makers.library import Library, load_packaged_library
from railcode.makers.parser import MODEL_FIELDS, UNREAD, TaggedWord
from railcode.makers.phrases import IGNORED, NumberPhrase, split_into_phrases
from railcode.makers.surroundings import find_figures, get_surroundings
from railcode.syntax.spelling import list_typed_indexes, normalize_text, to_typed_span

# A word with one of these fields shows that the name beside it is a guide.
_EVIDENCE_FIELDS = frozenset({"brand", "block", "rail", "guide"})
# When a second guide is reported as not understood, so are these words beside it.
_SECOND_GUIDE_FIELDS = frozenset({UNREAD, "length_mm", "end_distance"})
# Names of at least this many characters are unlikely to match by accident.
_LONG_NAME = 6  # such as HGW25C
_LONG_SERIES = 3  # such as HSR
_SEPARATORS = " -+/_(),."

# A number that ends in "+", "with" or "+ 4x" still has a part to come.
_AFTER_A_PLUS = re.compile(r"(?:\+|\bWITH)\s*(?:[0-9]{1,2}(?![0-9L])\s*[A-Z×]*\s*)?$")


def read_guide(text: str, library: Library | None = None) -> ForeignGuide | None:
    """Return the other maker's guide that a text names, or None if it names none.

    If the text names a second guide, that one is listed as not understood.
    """
    library = library or load_packaged_library()
    found = [(phrase, build_guide(phrase, library)) for phrase in split_into_phrases(text, library)]
    certain = (each for each in found if _is_certain(*each))
    chosen = min(certain, key=lambda each: each[1].block is None, default=None)
    if chosen is None and len(found) == 1 and _is_likely(found[0][1]):
        chosen = found[0]
    if chosen is None:
        return _read_brand_only(text, library)
    phrase, guide = chosen
    for other, _ in found:
        if other is not phrase:
            beside = [word for word in other.around if word.field in _SECOND_GUIDE_FIELDS]
            guide.words += [TaggedWord(UNREAD, other.start, other.end, "")]
            guide.words += [word._replace(field=UNREAD) for word in beside]
    return _map_to_typed_text(guide, text)


def find_guides(text: str, library: Library | None = None) -> list[Span]:
    """Return the span of each other maker's guide in a text. `read_guide` can read each span.

    A rail and its blocks are one guide. A short name such as ME25 counts only if it comes with a
    brand, a longer part number, or a word such as "rail".
    """
    library = library or load_packaged_library()
    found = [(phrase, build_guide(phrase, library)) for phrase in split_into_phrases(text, library)]
    plain_text = normalize_text(text)
    spans = [_find_span(*each, plain_text) for each in found if _is_certain(*each)]
    if text.isascii() or not spans:
        return spans
    origin = list_typed_indexes(text)
    return [to_typed_span(span, origin) for span in spans]


def _is_certain(phrase: NumberPhrase, guide: ForeignGuide) -> bool:
    """Return whether a phrase is surely a guide, even in a text about other things."""
    if any(word.field in _EVIDENCE_FIELDS for word in guide.words):
        return True
    if phrase.opening.without_figures:
        return not phrase.opening.without_figures.is_short
    if guide.block and (len(guide.series) >= _LONG_SERIES or len(guide.name) >= _LONG_NAME):
        return True
    words = [word for part in phrase.parts for word in part.words]
    if any(word.field == UNREAD for word in words):
        is_a_rail = guide.kind == "rail" and len(guide.series) >= _LONG_SERIES
        return bool((guide.block or is_a_rail) and guide.length_mm)
    if guide.kind == "unknown-model" and len(guide.name) >= _LONG_NAME:
        return phrase.parts[0].rule == "guide" and guide.name[-1].isalpha()
    after_model = "".join(word.text for word in words if word.field not in MODEL_FIELDS)
    return guide.kind == "rail" or (len(after_model) > 1 and guide.block is not None)


def _is_likely(guide: ForeignGuide) -> bool:
    """Return whether this is probably a guide, given that the whole text is meant as a code."""
    is_long = len(guide.series) >= _LONG_SERIES or not guide.name[-1:].isdigit()
    return bool(is_long or guide.maker.list_blocks(guide.series, guide.size)) and not guide.unread


def _read_brand_only(text: str, library: Library) -> ForeignGuide | None:
    """Return a guide with no figures if the text has a maker's name, or else None."""
    match = get_surroundings(library).brand.search(normalize_text(text))
    if match is None:
        return None
    span = to_typed_span(match.span(), list_typed_indexes(text))
    return ForeignGuide(library.brands[match[0]], "no-figures", match[0], text, span)


def _find_span(phrase: NumberPhrase, guide: ForeignGuide, text: str) -> Span:
    """Return the span of the part numbers, plus adjacent words that affect the replacement."""
    start, end = phrase.start, phrase.end
    relevant = {"length_mm", "end_distance", "material", UNREAD, "brand"}
    # One part's quantity belongs to the order line. With several, they give the blocks on a rail.
    relevant |= {"quantity"} if phrase.parts[1:] else set()
    words = sorted(guide.words, key=lambda word: word.start)
    reach = end
    for word in (word for word in words if word.start >= phrase.end):
        if text[reach : word.start].strip(_SEPARATORS) or word.field == IGNORED:
            break
        is_apart = word.field in (UNREAD, "brand") and (
            reach > end or "," in text[end : word.start]
        )
        if is_apart:
            break
        reach = word.end
        end = reach if word.field in relevant or word.field in ("block", "rail") else end
    reach = start
    relevant |= {"quantity"} if guide.count else set()  # as in `2 blocks HGH20CA 1000 mm`
    for word in (word for word in reversed(words) if word.end <= phrase.start):
        if text[word.end : reach].strip(" -/") or word.field in (IGNORED, UNREAD):
            break
        reach = word.start
        start = reach if word.field in relevant else start
    is_open = text.count("(", start, end) > text.count(")", start, end)
    return start, end + 1 if is_open and text.startswith(")", end) else end


def _map_to_typed_text(guide: ForeignGuide, text: str) -> ForeignGuide:
    """Convert the guide's positions from the normalized text to the text as it was typed."""
    origin = list_typed_indexes(text)
    guide.text, guide.name_span = text, to_typed_span(guide.name_span, origin)
    guide.name = guide.name or normalize_text(text[slice(*guide.name_span)])
    words = sorted(guide.words, key=lambda word: word.start)
    spans = (to_typed_span((word.start, word.end), origin) for word in words)
    guide.words = [w._replace(start=s, end=e) for w, (s, e) in zip(words, spans, strict=True)]
    return guide


def continues_number(so_far: str, word: str) -> bool | None:
    """Return whether `word` continues the other maker's number `so_far`, or None if unsure.

    It is used to regroup the words of a command line whose numbers were typed without quotes.
    """
    if _is_number_prefix(so_far):
        return True
    before = read_guide(so_far)
    if before is None:
        return None
    if _AFTER_A_PLUS.search(normalize_text(so_far)):
        return True
    after = read_guide(f"{so_far} {word}")
    if after is None or get_surroundings(load_packaged_library()).find_openings(
        normalize_text(word)
    ):
        return False
    if len(after.list_texts(IGNORED)) > len(before.list_texts(IGNORED)):
        return False
    return True if len(after.unread) <= len(before.unread) else None


def _is_number_prefix(text: str) -> bool:
    """Return whether the text has only what comes before a size: quantity, brand and series."""
    library = load_packaged_library()
    surroundings = get_surroundings(library)
    lead = next((word for word, _ in find_figures(text) if word.field == "quantity"), None)
    rest = normalize_text(
        text[lead.end :] if lead and not lead.start else text.lstrip("0123456789")
    )
    others = [word for word in re.findall(r"[^\s/-]+", rest) if not surroundings.find_maker(word)]
    name = "".join(others)
    return bool(text.strip()) and (
        not name or any(name in each.prefixes for each in library.makers)
    )
