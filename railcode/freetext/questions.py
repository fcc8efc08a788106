"""Decide what a text in the sales desk's one box asks."""

import re
from typing import TYPE_CHECKING, NamedTuple

from railcode.catalog import Catalog
from railcode.checking import Examination, examine
from railcode.checking.other_makers import starts_like_sbc
from railcode.checking.word_groups import split_code_list
from railcode.configurator.solver import Solver
from railcode.freetext.descriptions import Description, propose_code, read_description
from railcode.freetext.line import Item
from railcode.freetext.measurements import Measurements, read_measurements
from railcode.freetext.reader import LineReader
from railcode.support.limits import CODES_COMPARED, PADDED_CODE_CHARACTERS
from railcode.words import Quantity, tokenize, word_lists

if TYPE_CHECKING:
    from railcode.makers import ForeignGuide

_BEFORE_A_NAME = re.compile(r"(?<=\w)([,;|])(?=[^\W\d])")
_LIKE_A_CODE = re.compile(r"[^\W\d]{2,5} ?[0-9]{1,2}\w*[-+]\w")


class CodeWithQuantity(NamedTuple):
    """An SBC code, valid or not, that was typed with its quantity: `4x SBG25FL-K1`."""

    checked: Examination
    quantity: Quantity | None  # None if it is unclear, as "2-3 pcs" is


class SeveralCodes(NamedTuple):
    """Codes to compare, and the words between them that are no code."""

    codes: list[Examination]
    unused: list[str]


Question = Examination | CodeWithQuantity | SeveralCodes | Measurements | Description


def read_question(text: str, catalog: Catalog, *, allow_joints: bool = False) -> Question:
    """Read a text as one code, several codes, measurements or a guide in words.

    One code, SBC's or another maker's, comes first. A text that is none of these is returned as a
    code that cannot be read.
    """
    whole = examine(text, catalog, allow_joints=allow_joints)
    if len(text) > PADDED_CODE_CHARACTERS:
        return whole
    items, left = LineReader(catalog, allow_joints=allow_joints).read(text)
    checked = items[0].checked if len(items) == 1 else None
    ordinary = word_lists().fillers | word_lists().ordering | word_lists().guide_nouns
    is_alone = all(token.kind in ("item", "mark") or token.word in ordinary for token in left)
    if checked and not checked.foreign and items[0].has_quantity and is_alone:
        return CodeWithQuantity(checked, items[0].quantity)
    guide = whole.foreign
    is_one_guide = guide and guide.block and (not guide.unread or _are_one_guide(items, guide))
    if is_one_guide or not whole.reading.faults:
        return whole
    several = _split_into_codes(text, catalog, allow_joints)
    if 1 < len(several.codes) <= CODES_COMPARED:
        return several
    if _has_foreign_number(whole) or _LIKE_A_CODE.search(text):
        return whole
    return _read_words_or_measurements(text, whole, has_code=checked is not None) or whole


def _are_one_guide(items: list[Item], guide: "ForeignGuide") -> bool:
    """Return whether each item has a number of this guide, such as its rail or its block."""
    sizes = [word.start for word in guide.words if word.field == "size"]
    return len(items) <= 1 or all(
        any(item.span[0] <= size < item.span[1] for size in sizes) for item in items
    )


def _read_words_or_measurements(
    text: str, whole: Examination, *, has_code: bool
) -> Description | Measurements | None:
    """Return the reading that leaves the fewest words unused, if either is plausible."""
    words = read_description(text, tokenize(text), whole.rulebook.catalog)
    words.proposal = propose_code(words.picks, Solver(whole.rulebook, whole.allow_joints))
    words.other_maker = whole.foreign.maker.name if whole.foreign else None
    measured = read_measurements(text)
    is_ours = starts_like_sbc(text, whole.rulebook) or text.strip().isalpha()
    readings: list[Description | Measurements] = []
    if words.picks and (words.has_prose or not (is_ours or has_code or words.unused)):
        readings.append(words)
    if measured.readings and not is_ours and len(measured.unused) <= len(measured.readings[0]):
        readings.append(measured)
    best = min(readings, key=lambda each: len(each.unused), default=None)
    if whole.foreign:  # its name is answered in a sentence of its own
        brands = whole.foreign.maker.manifest.brands
        words.unused = [word for word in words.unused if word.upper() not in brands]
    return best


def _split_into_codes(text: str, catalog: Catalog, allow_joints: bool) -> SeveralCodes:
    several = SeveralCodes([], [])
    for each in split_code_list(_BEFORE_A_NAME.sub(r"\1 ", text).split(), catalog):
        examined = examine(each, catalog, allow_joints=allow_joints)
        if examined.code or _has_foreign_number(examined) or _LIKE_A_CODE.match(each):
            several.codes.append(examined)
        else:
            several.unused.append(each)
    return several


def _has_foreign_number(examined: Examination) -> bool:
    """Return whether a text has another maker's number, and not only its brand."""
    guide = examined.foreign
    return guide is not None and guide.name not in guide.maker.manifest.brands
