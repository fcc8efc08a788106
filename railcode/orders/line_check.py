"""Check one line of an ERP's order, and decide what must stop it and what is only worth a remark.

A line has two texts: the item's code and a description. The order search finds the codes in each.
In an order file, whatever is not a valid code is an error. An ERP also sells grease "for SBI25"
and other makers' guides, so here only a wrong SBC code is an error, or two codes that disagree.
"""

import html
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Final, Literal, NamedTuple

from railcode import diagnostics as ids
from railcode.catalog import Catalog, CatalogLike, resolve_catalog
from railcode.checking import Examination
from railcode.checking.result import Verdict
from railcode.diagnostics import CatalogError, Diagnostic, Frozen, InputError, RenderedText
from railcode.fields import FIELDS, MODEL_PARTS, OrderCode
from railcode.freetext import Item, LineReader
from railcode.languages import locale_for
from railcode.messages import Text, joined, msg, use_locale
from railcode.messages.formatting import make_printable
from railcode.orders.checker import OrderChecker
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.readers import read_text
from railcode.orders.readers.plain_text import to_text_lines
from railcode.orders.results import FoundCode
from railcode.orders.rule_ids import MAY_BE_CUT, ODD_QUANTITY, UNCLEAR_END
from railcode.orders.search.repeats import only_refers_to
from railcode.support import limits
from railcode.words import word_lists, words_in

LineField = Literal["item", "description"]

CODES_DIFFER: Final = "codes-differ"
OTHER_PART: Final = "other-part"
MODEL_MENTIONED: Final = "model-mentioned"
NOT_READ: Final = "not-read"

_IN_WORDS = frozenset({ids.RAIL_IN_WORDS, ids.GUIDE_IN_WORDS})
# A line has no quantity here, and most rails are cut to length. Neither is worth a dialog.
_UNREMARKABLE = frozenset({ODD_QUANTITY, ids.NON_STANDARD_LENGTH})
_HTML_TAG = re.compile(r"</[a-z][a-z0-9]*>|<(?:br|p|div)\b[^<>]*>", re.IGNORECASE)
# What may be attached to a model: words or other sizes, as in SBI25-GREASE and SBI25/30.
_ATTACHED = re.compile(r"(?:-[^\W\d_]{3,}|/(?:[0-9]{2})?[A-Z]*)+$", re.IGNORECASE)
# A number after a space may belong to the next word instead, as in "SBI25SL - 2 hours".
_LOOSE_NUMBER = re.compile(r"(?: [-\u2013])? [0-9]+$")
_MISTYPED_END = re.compile(r"[- ]?[0-9]?[A-Z]{1,3}", re.IGNORECASE)  # SBI25XX, SBI2OSL
_NEXT_WORD = re.compile(r" ?[^\W\d_]")
_LOOK_AROUND = 40  # characters


class LineCode(Verdict):
    """The verdict on a code or a model, and the text of the line in which it was found."""

    field: LineField


class LineProblem(Frozen):
    """One error or remark on an order line. Branch on `rule`, and show `message` to the user."""

    rule: str
    input: str
    field: LineField
    message: RenderedText

    def __str__(self) -> str:
        return self.message


class LineCheck(Frozen):
    """The result for one order line. Stop the order for its `errors`, and only show `remarks`.

    A model that is only mentioned is among the `codes` and is not valid, yet it is no error.
    """

    codes: tuple[LineCode, ...]
    errors: tuple[LineProblem, ...]
    remarks: tuple[LineProblem, ...]


class _Context(NamedTuple):
    """The text of a line that stands just before and after a find."""

    field: LineField
    before: str
    after: str
    is_whole_text: bool = False

    @property
    def is_aside(self) -> bool:
        """Whether the words before it say that the line's part replaces it, or is made for it."""
        lists = word_lists()
        return any(w in lists.replacing or w in lists.purpose for w in words_in(self.before)[-1:])

    @property
    def is_label(self) -> bool:
        """Whether it opens the text in brackets, as the item's code does in every Odoo line."""
        return self.before == "[" and self.after.startswith("]")


class _Found(NamedTuple):
    """Something that the search found. A mention names a model or a guide, and is not its code."""

    context: _Context
    verdict: FoundCode
    item: Item
    is_mention: bool

    def report(self, rule: str, message: Text) -> LineProblem:
        return LineProblem(rule=rule, input=self.verdict.input, field=self.field, message=message)

    def report_diagnostic(self, diagnostic: Diagnostic, rule: str | None = None) -> LineProblem:
        """Turn a diagnostic into a problem whose message names the code."""
        message = joined([self.name, diagnostic.message], ": ")
        best = next(iter(diagnostic.suggestions), "")
        # A shorter rail is suggested for one that is too long, but the length is no typo.
        if best not in diagnostic.message and diagnostic.rule != ids.RAIL_TOO_LONG:
            message = joined([message, msg("did you mean {choice}?", choice=best)], "; ")
        return self.report(rule or diagnostic.rule, message)

    @property
    def field(self) -> LineField:
        return self.context.field

    @property
    def name(self) -> str:
        return self.verdict.canonical or make_printable(" ".join(self.verdict.input.split()))


def check_line(
    item: str | None,
    description: str | None = "",
    *,
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> LineCheck:
    """Check one line of an ERP's quotation or order. No text makes it raise an exception.

    These are errors: an SBC code that breaks a rule or may be cut short, an item that is an
    incomplete code, and an item and a description with different codes for the same kind of part.
    A mentioned model, another maker's number, a warning and a text that cannot be read are remarks.

    Args:
        item: The item's code or article number. None counts as empty.
        description: The line's text, plain or HTML. None counts as empty.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: The messages' language, such as `"de"`. Rule ids never change.
        units: `"mm"` or `"inch"`, for the figures inside those messages.

    Returns:
        The `codes` that were found, the `errors` that should stop the line, and the `remarks`.

    Raises:
        CatalogError: The catalog cannot be found or is broken.
        InputError: There is no such language, or no such units.
        TypeError: The item or the description is not a string.

    Example:
        >>> import railcode
        >>> railcode.check_line("SBI25SL-K1", "SBI25SL block").errors
        ()
        >>> print(*railcode.check_line("SBI25SL-K1", "Block SBI25SL-K2").errors)
        the item is SBI25SL-K1, but the description gives SBI25SL-K2
    """
    texts: dict[LineField, str] = {"item": item or "", "description": description or ""}
    with use_locale(locale_for(language, units, catalog)._replace(in_erp=True)):
        reader = LineReader(resolve_catalog(catalog), allow_joints=allow_joints)
        found: list[_Found] = []
        unread: list[LineProblem] = []
        for field, text in texts.items():
            if not isinstance(text, str):
                raise TypeError(f"a line's {field} is a string, not {type(text).__name__}")
            verdicts, causes = _search(text, OrderChecker(reader.catalog, allow_joints))
            found += (_classify(*each, reader) for each in _locate(verdicts, field, text))
            unread += (_report_unread(field, cause) for cause in causes)
        problems = [*_judge_codes(found), *_compare_with_item(found, reader.catalog)]
        return LineCheck(
            codes=tuple(LineCode(field=each.field, **dict(each.verdict)) for each in found),
            errors=_drop_repeats(each for is_error, each in problems if is_error),
            remarks=_drop_repeats(
                [*(each for is_error, each in problems if not is_error), *unread]
            ),
        )


def _search(text: str, checker: OrderChecker) -> tuple[list[FoundCode], list[Text]]:
    """Return the codes in a text, and the reason for each part of it that was not read."""
    if len(text) > limits.CELL_CHARACTERS:
        limit = limits.CELL_CHARACTERS
        return [], [msg("it is longer than {limit:,} characters", limit=limit)]
    codes: list[FoundCode] = []
    try:
        for row in checker.check_lines(_read_lines(text), "-"):
            codes += row.codes
    except CatalogError:  # no fault of the text
        raise
    except InputError as error:
        return codes, [str(error)]
    return codes, [part.message for part in checker.unread]


def _read_lines(text: str) -> Iterator[OrderLine | Unread]:
    """Read HTML or plain text. No other format is tried, as "[A1] Block" starts like JSON."""
    if _HTML_TAG.search(text):
        return read_text(f"<!DOCTYPE html><body>{text}")
    return to_text_lines(html.unescape(text).splitlines())  # HTML need not have a tag


def _report_unread(field: LineField, cause: Text) -> LineProblem:
    if field == "item":
        message = msg("the item was not fully checked for rail codes: {cause}", cause=cause)
    else:
        message = msg("the description was not fully checked for rail codes: {cause}", cause=cause)
    return LineProblem(rule=NOT_READ, input="", field=field, message=message)


def _locate(
    verdicts: Iterable[FoundCode], field: LineField, text: str
) -> Iterator[tuple[FoundCode, _Context]]:
    """Yield each find with its context, which is empty if markup or a line break divides it."""
    end = 0
    for verdict in verdicts:
        if (start := text.find(verdict.input, end)) < 0:
            yield verdict, _Context(field, "", "")
            continue
        end = start + len(verdict.input)
        before, after = text[max(start - _LOOK_AROUND, 0) : start], text[end : end + _LOOK_AROUND]
        is_whole_text = not any(map(str.isalnum, before + after))
        yield verdict, _Context(field, before, after, is_whole_text)


def _classify(verdict: FoundCode, context: _Context, reader: LineReader) -> _Found:
    """Decide whether a find is meant as a code, or only mentions a model or a guide."""
    text = verdict.input
    item = Item((0, len(text)), text, reader.examine(text))
    if any(each.rule in _IN_WORDS for each in verdict.diagnostics):
        described, _ = reader.read(text)
        return _Found(context, verdict, described[0] if described else item, is_mention=True)
    if verdict.valid or not item.code or _has_block_symbol(item.code):
        return _Found(context, verdict, item, is_mention=False)
    front = _ATTACHED.sub("", text) if reader.examine(text).reading.faults else text
    if context.field == "description" and _NEXT_WORD.match(context.after):
        front = _LOOSE_NUMBER.sub("", front)
    if not _is_mere_model(model := reader.examine(front)):
        return _Found(context, verdict, item, is_mention=False)
    item.checked = model
    # The search gives no kind to what is only faintly like a model, such as the number SBG2500123.
    is_the_item = context.field == "item" and context.is_whole_text and verdict.kind is not None
    return _Found(context, verdict, item, is_mention=front != text or not is_the_item)


def _is_mere_model(examined: Examination) -> bool:
    """Tell whether the parser read only a model, whose block type it may not know."""
    reading = examined.reading
    ends = {name: end for name, (_, end) in reading.spans().items() if name in MODEL_PARTS}
    rest = reading.text[max(ends.values(), default=0) :]
    is_unknown_type = "block_type" not in ends and _MISTYPED_END.fullmatch(rest)
    return reading.code is not None and bool(not rest or is_unknown_type)


def _has_block_symbol(code: OrderCode) -> bool:
    """Tell whether a code has a block's option or a preload, which a mere model has not."""
    return any(getattr(code, name) for name, field in FIELDS.items() if field.part == "block")


def _judge_codes(found: Sequence[_Found]) -> Iterator[tuple[bool, LineProblem]]:
    """Yield the problems that each code has by itself, with whether each is an error."""
    item_codes = {each.name for each in found if each.field == "item"}
    for each in (each for each in found if not each.is_mention):
        is_confirmed = each.field == "description" and each.name in item_codes
        for diagnostic in each.verdict.diagnostics:
            # With what follows it, the code would be another valid one.
            if diagnostic.rule == UNCLEAR_END and diagnostic.suggestions and not is_confirmed:
                yield True, each.report_diagnostic(diagnostic, MAY_BE_CUT)
            elif diagnostic.severity != "note" and diagnostic.rule not in _UNREMARKABLE:
                is_error = diagnostic.severity == "error" and diagnostic.rule != ids.OTHER_PRODUCT
                yield is_error, each.report_diagnostic(diagnostic)


def _compare_with_item(
    found: Sequence[_Found], catalog: Catalog
) -> Iterator[tuple[bool, LineProblem]]:
    """Yield what disagrees with the item's code, and the mentions that no code accounts for."""
    codes = [each for each in found if not each.is_mention and each.item.code]
    ordered = [each for each in codes if each.field == "item" and each.verdict.valid]
    described = [each for each in codes if each.field == "description" and each.verdict.valid]
    for other in described:
        if ordered and not any(_includes(each, other, catalog) for each in ordered):
            yield from _compare_codes(ordered[0], other, described)
    guide = next((each for each in ordered if each.verdict.kind != "accessory"), None)
    for mention in (each for each in found if each.is_mention):
        if any(_agrees(mention, each, catalog) for each in ordered or codes):
            continue
        if guide and mention.field == "description":
            yield False, _report_other_part(guide, mention)
        else:
            yield from ((False, remark) for remark in _report_mention(mention))


def _includes(whole: _Found, part: _Found, catalog: Catalog) -> bool:
    """Tell whether two codes are the same, or the second is the block or the rail of the first."""
    code = whole.item.code
    assert code
    parts = [code]
    if code.kind == "assembly":
        rail = code.extract_part("rail").with_field("series", catalog.rail_series(code.series))
        parts += [code.extract_part("block"), rail]
    return part.name in (each.canonical for each in parts)


def _compare_codes(
    ordered: _Found, other: _Found, described: Sequence[_Found]
) -> Iterator[tuple[bool, LineProblem]]:
    """Yield the problem, if any, with a code in the description that is not the item's."""
    ours, theirs = ordered.item.code, other.item.code
    assert ours and theirs
    if "accessory" in (ours.kind, theirs.kind) and ours.series != theirs.series:
        return  # such as the caps that go with a rail
    repeats_item = any(e.name == ordered.name and not e.context.is_label for e in described)
    if ours.kind == theirs.kind and not (repeats_item or other.context.is_aside):
        message = msg(
            "the item is {item}, but the description gives {other}",
            item=ordered.name,
            other=other.name,
        )
        yield True, other.report(CODES_DIFFER, message)
    else:
        yield False, _report_other_part(ordered, other)


def _agrees(mention: _Found, code: _Found, catalog: Catalog) -> bool:
    """Tell whether a mention says nothing that a code does not."""
    ours, theirs = mention.item.code, code.item.code
    is_same_model = ours is not None and theirs is not None and ours.model == theirs.model
    return is_same_model or only_refers_to(mention.item, code.item, catalog)


def _report_other_part(ordered: _Found, other: _Found) -> LineProblem:
    message = msg(
        "the item is {item}, but the description mentions {other}",
        item=ordered.name,
        other=other.name,
    )
    return other.report(OTHER_PART, message)


def _report_mention(mention: _Found) -> Iterator[LineProblem]:
    """Yield the remark on a mention, unless it is only faintly like a model that does not exist."""
    checked, described = mention.item.checked, mention.item.description
    is_unknown = checked and any(each.rule == ids.UNKNOWN_MODEL for each in checked.findings)
    if is_unknown and not mention.verdict.kind:
        return
    if is_unknown or (described and described.proposal):
        yield mention.report_diagnostic(mention.verdict.diagnostics[0])
    else:
        message = msg("{text} is only mentioned, and is not an order code", text=mention.name)
        yield mention.report(MODEL_MENTIONED, message)


def _drop_repeats(problems: Iterable[LineProblem]) -> tuple[LineProblem, ...]:
    """Keep the first of the problems that read the same, as descriptions often repeat the item."""
    by_message: dict[str, LineProblem] = {}
    for problem in problems:
        by_message.setdefault(problem.message, problem)
    return tuple(by_message.values())
