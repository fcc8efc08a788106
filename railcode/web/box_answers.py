"""What the page shows for another maker's number, for several codes, and for measurements."""

from typing import Any, NamedTuple

from railcode import replacements
from railcode.catalog import Catalog
from railcode.checking import Examination, Result
from railcode.diagnostics import Diagnostic, SettingsError
from railcode.freetext.questions import Several
from railcode.freetext.spoken_measurements import Spoken
from railcode.replacements.comparison import comparison_of, is_comparable

_MOST_MATCHES = 60


class Answer(NamedTuple):
    """`values["found"]` is None if the text is at fault."""

    templates: str  # how their names start
    values: dict[str, Any]


def answer(
    question: Examination | Several | Spoken, text: str, catalog: Catalog, *, allow_joints: bool
) -> Answer:
    if isinstance(question, Several):
        return Answer("comparison", _compared(question))
    if isinstance(question, Spoken):
        return Answer("measured", _measured(question, catalog))
    found = None
    if is_comparable(question):
        found = replacements.alternatives(text, catalog, allow_joints=allow_joints)
    has_sheet = bool(found and (found.alternatives or found.nearest))
    return Answer(
        "foreign", {"found": found, "result": Result.of(question), "has_sheet": has_sheet}
    )


def _compared(several: Several) -> dict[str, Any]:
    texts = [each.review.reading.text for each in several.codes]

    def among_the_others(diagnostic: Diagnostic, index: int) -> Diagnostic:
        lists = ([*texts[:index], code, *texts[index + 1 :]] for code in diagnostic.suggestions)
        return diagnostic.model_copy(update={"suggestions": tuple(map(", ".join, lists))})

    faults = [
        (texts[index], [among_the_others(d, index) for d in each.diagnostics])
        for index, each in enumerate(several.codes)
        if not is_comparable(each)
    ]
    found = None if faults else comparison_of(several.codes)
    return {"found": found, "faults": faults, "unused": several.unused}


def _measured(spoken: Spoken, catalog: Catalog) -> dict[str, Any]:
    """The first reading that a block matches, or else the likeliest."""
    values: dict[str, Any] = {
        "unused": spoken.unused,
        "our_maker": catalog.facts.maker,
        "most_matches": _MOST_MATCHES,
    }
    try:
        tried = [(each, replacements.identify(catalog=catalog, **each)) for each in spoken.readings]
    except SettingsError as error:
        return values | {"found": None, "reading": spoken.readings[0], "faults": error.problems}
    reading, found = next((each for each in tried if each[1].matches), tried[0])
    return values | {"found": found, "reading": reading, "faults": ()}
