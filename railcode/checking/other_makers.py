"""A text that is no SBC code may be another maker's number. `makers` is loaded only for those."""

from dataclasses import replace
from typing import TYPE_CHECKING

from railcode import diagnostics as ids
from railcode.checking.nearest_valid import NearestValid
from railcode.checking.spellcheck import intended_codes
from railcode.diagnostics import Finding
from railcode.fields import OrderCode
from railcode.messages import msg
from railcode.rules import Review, Rulebook
from railcode.rules.unknown_models import looks_like, other_product
from railcode.support.limits import CODE_CHARACTERS, PADDED_CODE_CHARACTERS
from railcode.syntax.reader import FIRST_WORDS
from railcode.syntax.spelling import plain

if TYPE_CHECKING:
    from railcode.makers import Guide


def starts_like_sbc(text: str, rulebook: Rulebook) -> bool:
    shape = [
        terminal for terminal in rulebook.vocabulary.scan(plain(text))[1] if terminal != "MAKER"
    ]
    return bool(shape) and shape[0] in FIRST_WORDS and shape[1:2] == ["NUMBER"]


def guide_in(text: str, rulebook: Rulebook) -> "Guide | None":
    """However likely it is to be a mistyped SBC code."""
    is_too_long = len(text) > PADDED_CODE_CHARACTERS or len(text.strip()) > CODE_CHARACTERS
    if is_too_long or starts_like_sbc(text, rulebook):
        return None
    from railcode import makers  # noqa: PLC0415 - an SBC code must not pay for it

    return makers.read(text)


def reviewed_as_foreign(found: Review) -> "tuple[Review, Guide | None]":
    """For a text with faults of syntax: its review as another maker's number, if it is one."""
    text, rulebook = found.reading.text, found.rulebook
    is_named = found.findings[0].rule == ids.OTHER_PRODUCT  # as a ball screw, say
    if is_named or starts_like_sbc(text[:CODE_CHARACTERS], rulebook):
        return found, None
    guide = guide_in(text, rulebook)
    # A catalog may list rail guides of makers that have no folder in catalogs/makers.
    listed = (
        None if guide else other_product(text[:CODE_CHARACTERS], rulebook.catalog, is_rail=True)
    )
    if guide and not _is_a_slip(found, guide):
        message = msg("this looks like a number of {maker}'s", maker=guide.maker.name)
        finding = Finding(ids.OTHER_PRODUCT, "error", "", message, span=guide.name_span)
    elif listed and not _is_a_slip(found, None):
        finding = looks_like(*listed, rulebook.catalog)
    else:
        return found, None
    reading = replace(found.reading, code=None)
    return replace(found, reading=reading, code=None, findings=[finding]), guide


def _is_a_slip(found: Review, guide: "Guide | None") -> bool:
    """SHS25SL-K1 is SBS25SL-K1 with one wrong letter. But a maker's whole number is its own."""
    is_whole = guide and guide.kind in ("block", "assembly", "rail") and not guide.unread
    if is_whole or (guide and guide.is_branded):
        return False
    has_figures = guide is not None and guide.kind not in ("roller", "no-figures")
    for code in sbc_codes_like(found):
        # SRG25-1000L is THK's as it stands, though the tables cannot show that.
        is_plain_rail = code.kind == "rail" and len(list(code.tail())) == 1
        if has_figures or not is_plain_rail:
            return True
    shape = found.rulebook.vocabulary.scan(plain(found.reading.text[:CODE_CHARACTERS]))[1]
    return "PRELOAD" in shape and not (guide and guide.block)


def sbc_codes_like(found: Review) -> list[OrderCode]:
    """Those that the text is a slip away from. A name with no length is too short to say so."""
    text = found.reading.text.strip()
    if len(text) > CODE_CHARACTERS:
        return []
    nearest = NearestValid(found.rulebook, found.allow_joints)
    as_a_block = f"{text}-{found.rulebook.usual_preloads[0]}"  # the speller finds no bare model
    codes = intended_codes(text, nearest) or intended_codes(as_a_block, nearest)
    return [code for code in codes if code.kind != "accessory" or code.length_mm]
