"""Turn findings into diagnostics, by adding the span to underline and valid codes to try."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

from railcode import diagnostics as ids
from railcode.catalog import Catalog, per_catalog
from railcode.checking.nearest_valid import CodeFixer
from railcode.checking.spellcheck import (
    LOOK_ALIKE_COST,
    Guess,
    guess_intended_codes,
    to_latin,
    undo_one_typo,
)
from railcode.diagnostics import MAX_SUGGESTIONS, SEVERITY_ORDER, Diagnostic, Finding, Span
from railcode.fields import END_DISTANCES, MODEL_PARTS, OrderCode
from railcode.messages import joined, msg
from railcode.rules import evaluate_reading, get_rulebook
from railcode.support.limits import CODE_CHARACTERS
from railcode.syntax import Reading, read_code
from railcode.syntax.spelling import normalize_text

_MAX_USUAL_COUNT = 12  # a larger block count, such as 21 or 31, is more likely a mistyped preload


def build_diagnostics(
    findings: Sequence[Finding],
    reading: Reading,
    code: OrderCode | None,
    fixer: CodeFixer,
    *,
    valid: bool,
) -> tuple[Diagnostic, ...]:
    """Return a diagnostic for each finding: errors, then warnings, then notes, in text order.

    `code` is the reading's normalized code. Warnings get suggestions only if it is `valid`.
    """
    if not findings:
        return ()
    diagnostics = _convert(findings, reading, code, fixer, valid=valid)
    if valid:
        return diagnostics
    is_series_unread = reading.faults and not (code and code.size)
    if is_series_unread and findings[0].rule != ids.OTHER_PRODUCT:
        guess = _guess_series(reading.text, fixer)
        return _add_hidden_errors(diagnostics, guess, fixer) if guess else diagnostics
    if code and code.kind == "model" and not code.block_type and not reading.faults:
        return (_add_example_rail(diagnostics[0], code, fixer), *diagnostics[1:])
    return diagnostics


def _convert(
    findings: Iterable[Finding],
    reading: Reading,
    code: OrderCode | None,
    fixer: CodeFixer,
    *,
    valid: bool,
) -> tuple[Diagnostic, ...]:
    """Give each finding its span and its suggestions, and sort the resulting diagnostics."""
    spans = reading.spans()
    diagnostics = []
    for finding in findings:
        if finding.severity == "error":
            codes = _suggest_for_error(finding, reading, code, fixer)
        else:
            codes = fixer.suggest_for_warning(code, finding) if code and valid else []
        diagnostic = Diagnostic(
            rule=finding.rule,
            severity=finding.severity,
            message=str(finding.message),
            span=finding.span or _find_span(finding.field, spans),
            suggestions=_list_canonical(codes) if codes else (),
        )
        diagnostics.append(diagnostic)
    if len(diagnostics) > 1:
        diagnostics.sort(key=lambda each: (SEVERITY_ORDER[each.severity], each.span))
    return tuple(diagnostics)


def _list_canonical(codes: Iterable[OrderCode]) -> tuple[str, ...]:
    return tuple({each.canonical: None for each in codes})[:MAX_SUGGESTIONS]


def _add_example_rail(diagnostic: Diagnostic, code: OrderCode, fixer: CodeFixer) -> Diagnostic:
    """Also suggest a rail for a text such as SBG25, which could mean a rail or a block."""
    rail = fixer.make_example_rail(code)
    if rail is None:
        return diagnostic
    advice = msg(
        "a rail needs its length, and that of {code} is only an example", code=rail.canonical
    )
    return diagnostic.model_copy(
        update={
            "message": str(joined([diagnostic.message, advice], "; ")),
            "suggestions": (*diagnostic.suggestions[: MAX_SUGGESTIONS - 1], rail.canonical),
        }
    )


def _find_span(field: str, spans: dict[str, Span]) -> Span:
    """Return the span of a field, or of the model if the field was not typed."""
    if field == "collapsed_mm" and field in spans:
        return spans[field][0], spans.get("length_mm", spans[field])[1]
    if field in spans:
        return spans[field]
    model = [spans[part] for part in MODEL_PARTS if part in spans]
    return model[0][0], model[-1][1]


def _suggest_for_error(
    finding: Finding, reading: Reading, code: OrderCode | None, fixer: CodeFixer
) -> list[OrderCode]:
    """Return valid codes to try: respellings for a likely typo, or else the smallest changes."""
    if code is None:
        is_other_product = finding.rule == ids.OTHER_PRODUCT
        respelled = _suggest_respellings(reading, code, fixer)
        return [each for each in respelled if not (is_other_product and each.size is None)]
    if finding.field == "kind" and len(reading.faults) == 1:
        return list(filter(None, [fixer.fix(code)]))
    if finding.second_symbol:
        return _suggest_for_repeated(finding, reading, code, fixer)
    if finding.rule == ids.INCOMPLETE_CODE and finding.field != "model":
        return _suggest_for_incomplete(reading, code, fixer)

    is_misread = finding.span is not None
    names_no_model = finding.rule in (ids.UNKNOWN_MODEL, ids.INCOMPLETE_CODE)
    # For an accessory, the nearest size is a better guess than the nearest spelling.
    may_be_a_typo = is_misread or (names_no_model and code.kind != "accessory")
    if may_be_a_typo and (respelled := _suggest_respellings(reading, code, fixer)):
        return respelled
    if code.kind == "model":
        return fixer.complete(code) if names_no_model else []
    is_cut = any(fault.rule == ids.INCOMPLETE_CODE for fault in reading.faults)
    if fixer.list_missing_fields(code) or is_cut or (is_misread and not names_no_model):
        return []
    errors = fixer.find_errors(code)
    return fixer.suggest_for_error(code, errors[0] if is_misread else finding) if errors else []


def _suggest_respellings(
    reading: Reading, code: OrderCode | None, fixer: CodeFixer
) -> list[OrderCode]:
    """Return the valid codes that the text could be a typo of.

    A text that starts like a guide is never turned into a grease fitting with a similar spelling.
    """
    text = reading.text.strip()
    if len(text) > CODE_CHARACTERS:
        return []
    is_guide = code is not None and code.kind != "accessory"
    guesses = guess_intended_codes(text, fixer)
    return [each for each in guesses if not (is_guide and each.size is None)]


def _suggest_for_repeated(
    finding: Finding, reading: Reading, code: OrderCode, fixer: CodeFixer
) -> list[OrderCode]:
    """Suggest the code with each of the two symbols that were given for one field."""
    if fixer.list_missing_fields(code) or len(reading.faults) > 1:
        return []
    either = [code, code.with_field(finding.field, finding.second_symbol)]
    kept = [fix for fix in map(fixer.fix, either) if fix]
    return kept + (_suggest_respellings(reading, code, fixer) if finding.rule == ids.SYNTAX else [])


def _suggest_for_incomplete(reading: Reading, code: OrderCode, fixer: CodeFixer) -> list[OrderCode]:
    """Suggest completions of a code that lacks a segment, alternating with respellings."""
    segments = re.split(r"[-\s]+", normalize_text(reading.text))
    has_count = str(code.count) in segments and (code.count or 0) <= _MAX_USUAL_COUNT
    if code.kind == "assembly" and code.length_mm is None and has_count:
        return []  # it was cut before its length, so any suggestion would be a different order
    is_only_incomplete = all(fault.rule == ids.INCOMPLETE_CODE for fault in reading.faults)
    # A completion would drop what the text ends in: a lone number, or half of a segment.
    text = reading.text.rstrip()
    would_drop = END_DISTANCES in reading.unsure or (
        text[-1].isalpha() and max(end for _, end in reading.spans().values()) < len(text)
    )
    completed = fixer.complete(code) if is_only_incomplete and not would_drop else []
    respelled = _suggest_respellings(reading, code, fixer)
    return [each for each in chain.from_iterable(zip_longest(completed, respelled)) if each]


class _SeriesGuess(NamedTuple):
    """A text read again, with its mistyped series replaced by the one that was probably meant."""

    series: str
    typed: Span  # where the mistyped series is in the text as typed
    reading: Reading
    code: OrderCode | None
    errors: list[Finding]

    def to_typed_span(self, span: Span) -> Span:
        """Convert a span in the corrected text to a span in the text as typed."""
        start, end = self.typed
        moved = end - start - len(self.series)
        first, last = (at if at <= start else max(at + moved, start) for at in span)
        return first, last


def _guess_series(text: str, fixer: CodeFixer) -> _SeriesGuess | None:
    """Guess the series that a text was meant to start with.

    A series that looks the same wins. Otherwise, of those that are one typo away, the one that
    leaves the fewest errors does.
    """
    rulebook = fixer.rulebook
    name = _compile_series_pattern(rulebook.catalog).match(text)
    if name is None or len(text) > CODE_CHARACTERS:
        return None
    candidates = _index_series_typos(rulebook.catalog).get(to_latin(name[1]), [])
    look_alikes = [each for each in candidates if each[0] <= LOOK_ALIKE_COST]
    guesses = []
    for _, series in sorted(look_alikes)[:1] or sorted(candidates):
        corrected = text[: name.start(1)] + series + text[name.end(1) :]
        reading = read_code(corrected, rulebook.vocabulary)
        code, findings = evaluate_reading(reading, rulebook, allow_joints=fixer.allow_joints)
        errors = [each for each in findings if each.severity == "error"]
        guesses.append(_SeriesGuess(series, name.span(1), reading, code, errors))
    return min(guesses, key=_rank_guess, default=None)


def _rank_guess(guess: _SeriesGuess) -> tuple[bool, int]:
    """Return a sort key that prefers a model that exists, and then the fewest errors."""
    return any(error.rule == ids.UNKNOWN_MODEL for error in guess.errors), len(guess.errors)


def _add_hidden_errors(
    diagnostics: tuple[Diagnostic, ...], guess: _SeriesGuess, fixer: CodeFixer
) -> tuple[Diagnostic, ...]:
    """Report the mistyped series, and then the errors that appear once it is corrected."""
    hidden = [
        each.model_copy(update={"span": each.span and guess.to_typed_span(each.span)})
        for each in _convert(guess.errors, guess.reading, guess.code, fixer, valid=False)
    ]
    if not hidden:
        return diagnostics
    note = msg("the rest is checked as if the series were {series}", series=guess.series)
    message = str(joined([diagnostics[0].message, note], "; "))
    return (diagnostics[0].model_copy(update={"message": message}), *hidden)


@per_catalog
def _compile_series_pattern(catalog: Catalog) -> re.Pattern[str]:
    """Compile a pattern that captures whatever was typed as the series, just before a size."""
    sizes = "|".join({f"0?{rail.size}" for rail in catalog.rails})
    maker = re.escape(catalog.facts.maker)
    return re.compile(
        rf"\s*(?:{maker}[-\s]*)?([^-\s]{{2,5}}?)[-\s]?(?:{sizes})(?![0-9])", re.IGNORECASE
    )


@per_catalog
def _index_series_typos(catalog: Catalog) -> dict[str, list[Guess]]:
    """Map each text that is one typo away from a series to those series, with their costs.

    A series also maps to itself, for when it was typed in another alphabet.
    """
    index: dict[str, list[Guess]] = {}
    for series in get_rulebook(catalog).vocabulary.symbols["offered_series"]:
        cheapest_last = sorted([(0.0, series), *undo_one_typo(series)], reverse=True)
        for name, cost in {name: cost for cost, name in cheapest_last}.items():
            index.setdefault(name, []).append((cost, series))
    return index
