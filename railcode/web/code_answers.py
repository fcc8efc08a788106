"""Answer what the Decode tab's box holds if it is no SBC code and no guide in words.

That is another maker's number, several codes to compare, or measurements. Each has two templates in
templates/web/code, such as `foreign_verdict.html` and `foreign_details.html`.
"""

from typing import Any, NamedTuple

from railcode import replacements
from railcode.catalog import Catalog
from railcode.checking import Examination, Result
from railcode.diagnostics import Diagnostic, SettingsError
from railcode.freetext.measurements import Measurements
from railcode.freetext.questions import SeveralCodes
from railcode.makers.phrases import IGNORED
from railcode.makers.strength import STRENGTH_LABELS
from railcode.replacements.comparison import build_comparison, is_comparable
from railcode.replacements.identification import group_by_replacement

_MOST_MATCHES = 60


class Answer(NamedTuple):
    """The answer to a text that sets no pickers. `values["found"]` is None if it has an error."""

    template_prefix: str
    values: dict[str, Any]


def answer_question(
    question: Examination | SeveralCodes | Measurements,
    text: str,
    catalog: Catalog,
    *,
    allow_joints: bool,
) -> Answer:
    """Answer a text that is another maker's number, several codes to compare, or measurements."""
    if isinstance(question, SeveralCodes):
        return Answer("comparison", _compare_codes(question))
    if isinstance(question, Measurements):
        return Answer("measured", _identify_block(question, catalog))
    found = None
    if is_comparable(question):
        found = replacements.alternatives(text, catalog, allow_joints=allow_joints)
    has_sheet = bool(found and (found.alternatives or found.nearest))
    guide = question.foreign
    assert guide
    values = {
        "found": found,
        "result": Result.of(question),
        "has_sheet": has_sheet,
        "strength_labels": STRENGTH_LABELS,
        "not_understood": [*guide.unread, *guide.list_texts(IGNORED)],
    }
    return Answer("foreign", values)


def _compare_codes(several: SeveralCodes) -> dict[str, Any]:
    """Return the template values for a comparison, or for the errors that prevent it."""
    texts = [each.reading.text for each in several.codes]

    def suggest_whole_list(diagnostic: Diagnostic, index: int) -> Diagnostic:
        lists = ([*texts[:index], code, *texts[index + 1 :]] for code in diagnostic.suggestions)
        return diagnostic.model_copy(update={"suggestions": tuple(map(", ".join, lists))})

    errors = [
        (texts[index], [suggest_whole_list(d, index) for d in each.diagnostics])
        for index, each in enumerate(several.codes)
        if not is_comparable(each)
    ]
    found = None if errors else build_comparison(several.codes)
    return {"found": found, "errors": errors, "unused": several.unused}


def _identify_block(spoken: Measurements, catalog: Catalog) -> dict[str, Any]:
    """Return the template values for measurements that were typed as text.

    Such a text can often be read in several ways. The first reading that matches a block is used,
    or else the most likely one.
    """
    values: dict[str, Any] = {
        "unused": spoken.unused,
        "our_maker": catalog.facts.maker,
        "most_matches": _MOST_MATCHES,
    }
    try:
        tried = [(each, replacements.identify(catalog=catalog, **each)) for each in spoken.readings]
    except SettingsError as error:
        return values | {"found": None, "reading": spoken.readings[0], "errors": error.problems}
    reading, found = next((each for each in tried if each[1].matches), tried[0])
    groups = group_by_replacement(found.matches[:_MOST_MATCHES], catalog.facts.maker)
    return values | {"found": found, "groups": groups, "reading": reading, "errors": ()}
