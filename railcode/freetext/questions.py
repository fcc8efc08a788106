"""What a text in the sales desk's one box asks."""

import re
from typing import NamedTuple

from railcode.catalog import Catalog
from railcode.checking import Examination, examine
from railcode.checking.other_makers import starts_like_sbc
from railcode.checking.word_groups import split_code_list
from railcode.freetext.described_guides import Described, described
from railcode.freetext.spoken_measurements import Spoken, spoken
from railcode.support.limits import CODES_COMPARED, PADDED_CODE_CHARACTERS

_BEFORE_A_NAME = re.compile(r"(?<=\w)([,;|])(?=[^\W\d])")
_LIKE_A_CODE = re.compile(r"[^\W\d]{2,5} ?[0-9]{1,2}\w*[-+]\w")


class Several(NamedTuple):
    codes: list[Examination]
    unused: list[str]


Question = Examination | Several | Spoken | Described


def question_in(text: str, catalog: Catalog, *, allow_joints: bool = False) -> Question:
    """One code, SBC's or another maker's; several; measurements; or a guide in plain words.

    An SBC code comes first, and a text that is none of these is a code that cannot be read.
    """
    whole = examine(text, catalog, allow_joints=allow_joints)
    guide = whole.foreign
    is_read = not whole.reading.faults or (guide and guide.block and not guide.unread)
    if is_read or len(text) > PADDED_CODE_CHARACTERS:
        return whole
    several = _several(text, catalog, allow_joints)
    if 1 < len(several.codes) <= CODES_COMPARED:
        return several
    if _has_a_number(whole) or _LIKE_A_CODE.search(text):
        return whole

    words, measured = described(text, catalog), spoken(text)
    is_ours = starts_like_sbc(text, whole.rulebook) or text.strip().isalpha()
    readings: list[Spoken | Described] = []
    if words.picks and (words.has_prose or not (is_ours or words.unused)):
        readings.append(words)
    if measured.readings and not is_ours and len(measured.unused) <= len(measured.readings[0]):
        readings.append(measured)
    return min(readings, key=lambda each: len(each.unused), default=whole)


def _several(text: str, catalog: Catalog, allow_joints: bool) -> Several:
    several = Several([], [])
    for each in split_code_list(_BEFORE_A_NAME.sub(r"\1 ", text).split(), catalog):
        examined = examine(each, catalog, allow_joints=allow_joints)
        if examined.code or _has_a_number(examined) or _LIKE_A_CODE.match(each):
            several.codes.append(examined)
        else:
            several.unused.append(each)
    return several


def _has_a_number(examined: Examination) -> bool:
    """Another maker's, and more than its brand."""
    guide = examined.foreign
    return guide is not None and guide.name not in guide.maker.manifest.brands
