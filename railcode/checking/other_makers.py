"""Recognize another maker's part number in a text that is not an SBC code.

The package `makers` is imported only for such a text, to keep checking SBC codes fast.
"""

from typing import TYPE_CHECKING

from railcode import diagnostics as ids
from railcode.checking.nearest_valid import CodeFixer
from railcode.checking.spellcheck import guess_intended_codes
from railcode.diagnostics import Finding
from railcode.fields import OrderCode
from railcode.messages import msg
from railcode.rules import Rulebook
from railcode.rules.unknown_models import find_other_product, report_other_product
from railcode.support.limits import CODE_CHARACTERS
from railcode.syntax.reader import START_TERMINALS, is_too_long
from railcode.syntax.spelling import normalize_text

if TYPE_CHECKING:
    from railcode.makers import ForeignGuide


def starts_like_sbc(text: str, rulebook: Rulebook) -> bool:
    """Tell whether a text starts with one of the catalog's series and a number."""
    shape = [
        terminal
        for terminal in rulebook.vocabulary.scan(normalize_text(text))[1]
        if terminal != "MAKER"
    ]
    return bool(shape) and shape[0] in START_TERMINALS and shape[1:2] == ["NUMBER"]


def parse_foreign_number(text: str, rulebook: Rulebook) -> "ForeignGuide | None":
    """Parse the text as another maker's number, even if it looks like a mistyped SBC code.

    Return None if it is not one, or if it starts with one of the catalog's own series.
    """
    if is_too_long(text) or starts_like_sbc(text, rulebook):
        return None
    from railcode import makers  # noqa: PLC0415 - an SBC code must not load it

    return makers.read_guide(text)


def report_other_maker(text: str, fixer: CodeFixer) -> "tuple[Finding, ForeignGuide | None] | None":
    """Return an `other-product` finding and the guide, if the text is another maker's number.

    Return None if it is not, or if it is more likely a mistyped SBC code. The guide is None for
    a maker that is known only from the catalog's table of other products.
    """
    rulebook, start = fixer.rulebook, text[:CODE_CHARACTERS]
    if starts_like_sbc(start, rulebook):
        return None
    if guide := parse_foreign_number(text, rulebook):
        if _is_mistyped_sbc_code(text, guide, fixer):
            return None
        message = msg("this looks like a number of {maker}'s", maker=guide.maker.name)
        return Finding(ids.OTHER_PRODUCT, "error", "", message, span=guide.name_span), guide
    # A catalog may list rail guides of makers that have no folder in catalogs/makers.
    listed = find_other_product(start, rulebook.catalog, is_rail=True)
    if listed and not _is_mistyped_sbc_code(text, None, fixer):
        return report_other_product(*listed, rulebook.catalog), None
    return None


def _is_mistyped_sbc_code(text: str, guide: "ForeignGuide | None", fixer: CodeFixer) -> bool:
    """Tell whether a text that looks like another maker's number is an SBC code with a typo.

    SHS25SL-K1 is SBS25SL-K1 with one wrong letter. But a number that was read completely, or
    that comes with its maker's name, is never taken for a typo.
    """
    is_whole = guide and guide.kind in ("block", "assembly", "rail") and not guide.unread
    if is_whole or (guide and guide.is_branded):
        return False
    has_figures = guide is not None and guide.kind not in ("roller", "no-figures")
    for code in find_similar_sbc_codes(text, fixer):
        # SRG25-1000L is a real THK number, although our tables have no figures to confirm it.
        is_plain_rail = code.kind == "rail" and len(code.tail()) == 1
        if has_figures or not is_plain_rail:
            return True
    shape = fixer.rulebook.vocabulary.scan(normalize_text(text[:CODE_CHARACTERS]))[1]
    return "PRELOAD" in shape and not (guide and guide.block)


def find_similar_sbc_codes(text: str, fixer: CodeFixer) -> list[OrderCode]:
    """Return the valid SBC codes that the text could be a typo of.

    Accessories with no length are left out: their codes are so short that a match is chance.
    """
    text = text.strip()
    if len(text) > CODE_CHARACTERS:
        return []
    as_block = f"{text}-{fixer.rulebook.usual_preloads[0]}"  # the spellcheck skips bare models
    codes = guess_intended_codes(text, fixer) or guess_intended_codes(as_block, fixer)
    return [code for code in codes if code.kind != "accessory" or code.length_mm]
