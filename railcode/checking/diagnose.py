"""Findings to diagnostics: each gets its span and its suggestions."""

import re
from collections.abc import Iterable
from itertools import chain, zip_longest

from railcode import diagnostics as ids
from railcode.checking.mistyped_series import Rereading, reread
from railcode.checking.nearest_valid import NearestValid
from railcode.checking.spellcheck import intended_codes
from railcode.diagnostics import MOST_SUGGESTIONS, SEVERITY_ORDER, Diagnostic, Finding, Span
from railcode.fields import ENDS, MODEL_PARTS, OrderCode
from railcode.messages import joined, msg
from railcode.rules import Review
from railcode.support.limits import CODE_CHARACTERS
from railcode.syntax.spelling import plain

_USUAL_COUNT = 12  # above it, a 21 or 31 is likelier a mistyped preload


def diagnose(review: Review, findings: Iterable[Finding]) -> tuple[Diagnostic, ...]:
    """Errors, then warnings, then notes; each in the order of the text."""
    if not review.findings:
        return ()
    diagnostics = _diagnostics(review, findings)
    if review.valid or not diagnostics:
        return diagnostics
    if rereading := reread(review):
        return _with_later_faults(diagnostics, rereading)
    return (_with_a_rail(diagnostics[0], review), *diagnostics[1:])


def _diagnostics(review: Review, findings: Iterable[Finding]) -> tuple[Diagnostic, ...]:
    spans = review.reading.spans()
    nearest = NearestValid(review.rulebook, review.allow_joints)
    diagnostics = [
        Diagnostic(
            rule=finding.rule,
            severity=finding.severity,
            message=finding.message,
            span=finding.span or _span(finding.field, spans),
            suggestions=tuple(
                dict.fromkeys(code.canonical for code in _suggestions(finding, review, nearest))
            )[:MOST_SUGGESTIONS],
        )
        for finding in findings
    ]
    return tuple(sorted(diagnostics, key=lambda d: (SEVERITY_ORDER[d.severity], d.span)))


def _with_later_faults(
    diagnostics: tuple[Diagnostic, ...], rereading: Rereading
) -> tuple[Diagnostic, ...]:
    """The fault of a mistyped series, and then those that it hid."""
    errors = [each for each in rereading.review.findings if each.severity == "error"]
    later = [
        each.model_copy(update={"span": each.span and rereading.as_typed(each.span)})
        for each in _diagnostics(rereading.review, errors)
    ]
    if not later:
        return diagnostics
    guess = msg("the rest is judged as if the series were {series}", series=rereading.series)
    message = str(joined([diagnostics[0].message, guess], "; "))
    return (diagnostics[0].model_copy(update={"message": message}), *later)


def _with_a_rail(diagnostic: Diagnostic, review: Review) -> Diagnostic:
    """A series and a size, and no more, are as likely to mean a rail as a block."""
    code = review.code
    if code is None or code.kind != "model" or code.block_type or review.reading.faults:
        return diagnostic
    rail = NearestValid(review.rulebook, review.allow_joints).example_rail(code)
    if rail is None:
        return diagnostic
    advice = msg(
        "a rail needs its length, and that of {code} is only an example", code=rail.canonical
    )
    return diagnostic.model_copy(
        update={
            "message": str(joined([diagnostic.message, advice], "; ")),
            "suggestions": (*diagnostic.suggestions[: MOST_SUGGESTIONS - 1], rail.canonical),
        }
    )


def _span(field: str, spans: dict[str, Span]) -> Span:
    """A field's place. For a field that was not typed, the model's."""
    if field == "collapsed_mm" and field in spans:
        return spans[field][0], spans.get("length_mm", spans[field])[1]
    if field in spans:
        return spans[field]
    model = [spans[part] for part in MODEL_PARTS if part in spans]
    return model[0][0], model[-1][1]


def _suggestions(finding: Finding, review: Review, nearest: NearestValid) -> list[OrderCode]:
    code = review.code
    if finding.severity != "error":
        return nearest.of_warning(code, finding) if code and review.valid else []
    if code is None:
        is_foreign = finding.rule == ids.OTHER_PRODUCT
        return [
            each for each in _retyped(review, nearest) if not (is_foreign and each.size is None)
        ]
    if finding.field == "kind" and len(review.reading.faults) == 1:
        return list(filter(None, [nearest.mended(code)]))
    if finding.rival:
        return _for_repeated(code, finding, review, nearest)
    if finding.rule == ids.INCOMPLETE_CODE and finding.field != "model":
        return _for_incomplete(code, review, nearest)

    is_misread = finding.span is not None
    names_no_model = finding.rule in (ids.UNKNOWN_MODEL, ids.INCOMPLETE_CODE)
    # For an accessory, the nearest size is a better guess than the nearest spelling.
    may_be_a_slip = is_misread or (names_no_model and code.kind != "accessory")
    if may_be_a_slip and (retyped := _retyped(review, nearest)):
        return retyped
    if code.kind == "model":
        return nearest.completions(code) if names_no_model else []
    if nearest.missing(code) or _is_cut(review) or (is_misread and not names_no_model):
        return []
    errors = nearest.errors(code)
    return nearest.of_error(code, errors[0] if is_misread else finding) if errors else []


def _retyped(review: Review, nearest: NearestValid) -> list[OrderCode]:
    """What starts like a guide is not repaired into a grease fitting that is spelt like it."""
    text = review.reading.text.strip()
    if len(text) > CODE_CHARACTERS:
        return []
    is_guide = review.code is not None and review.code.kind != "accessory"
    return [each for each in intended_codes(text, nearest) if not (is_guide and each.size is None)]


def _for_repeated(
    code: OrderCode, finding: Finding, review: Review, nearest: NearestValid
) -> list[OrderCode]:
    """The code with the first of two symbols for one field, and with the second."""
    if nearest.missing(code) or len(review.reading.faults) > 1:
        return []
    either = [code, code.changed(finding.field, finding.rival)]
    kept = [fix for fix in map(nearest.mended, either) if fix]
    return kept + (_retyped(review, nearest) if finding.rule == ids.SYNTAX else [])


def _is_cut(review: Review) -> bool:
    return any(fault.rule == ids.INCOMPLETE_CODE for fault in review.reading.faults)


def _for_incomplete(code: OrderCode, review: Review, nearest: NearestValid) -> list[OrderCode]:
    segments = re.split(r"[-\s]+", plain(review.reading.text))
    has_count = str(code.count) in segments and (code.count or 0) <= _USUAL_COUNT
    if code.kind == "assembly" and code.length_mm is None and has_count:
        return []  # cut before its length: any whole code would be another order
    is_sure = all(fault.rule == ids.INCOMPLETE_CODE for fault in review.reading.faults)
    # A completion would drop what the text ends in: a lone number, or half of a segment.
    would_drop = ENDS in review.reading.unsure or (
        review.reading.text.rstrip()[-1].isalpha()
        and max(end for _, end in review.reading.spans().values())
        < len(review.reading.text.rstrip())
    )
    completed = nearest.completions(code) if is_sure and not would_drop else []
    retyped = _retyped(review, nearest)
    return [each for each in chain.from_iterable(zip_longest(completed, retyped)) if each]
