"""Every rule, applied to one code."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from railcode import diagnostics as ids
from railcode.catalog import rows
from railcode.diagnostics import Finding
from railcode.fields import (
    ENDS,
    LENGTHENING_FIELDS,
    OrderCode,
)
from railcode.messages import msg
from railcode.rules import lengths
from railcode.rules.holes import EPSILON_MM, hole_pattern
from railcode.rules.restrictions import broken
from railcode.rules.rulebook import Rulebook, Subject
from railcode.rules.unknown_models import block_types, looks_like, other_product, unknown_model
from railcode.support.limits import CODE_CHARACTERS
from railcode.syntax import Reading, read
from railcode.syntax.spelling import plain

_NOTHING: frozenset[str] = frozenset()


@dataclass(slots=True)  # not frozen, which would slow every check
class Review:
    """A text with all that the rules found in it."""

    reading: Reading
    code: OrderCode | None  # as the catalog names it
    findings: Sequence[Finding]
    valid: bool
    rulebook: Rulebook
    allow_joints: bool

    @property
    def is_bare_model(self) -> bool:
        """A model with no other fault: it cannot be ordered, but it has figures."""
        errors = [finding for finding in self.findings if finding.severity == "error"]
        is_model = self.code is not None and self.code.kind == "model"
        return is_model and not self.reading.faults and [e.field for e in errors] == ["preload"]


def review(text: str, rulebook: Rulebook, *, allow_joints: bool = False) -> Review:
    reading = read(text, rulebook.vocabulary)
    foreign = _of_another_product(text[:CODE_CHARACTERS], rulebook) if reading.faults else None
    if foreign or reading.code is None:
        reading = replace(reading, code=None)
        return Review(reading, None, foreign or reading.faults, False, rulebook, allow_joints)
    code = settled(reading.code, rulebook)
    findings = judge(code, rulebook, allow_joints=allow_joints, unsure=reading.unsure)
    if reading.faults:
        findings = _with_faults(findings, reading, code, rulebook)
    return Review(reading, code, findings, not ids.has_error(findings), rulebook, allow_joints)


def settled(code: OrderCode, rulebook: Rulebook) -> OrderCode:
    """Drop what two spellings of one part differ in."""
    if code.kind != "rail" and code.end_distances_mm is None:
        return code
    subject = rulebook.subject_of(code)
    if code.kind == "rail":
        grade = code.accuracy or rulebook.plain_grade
        code = code._replace(series=subject.rail_series, accuracy=grade)
    rail = subject.rail
    if rail and code.length_mm and code.end_distances_mm == (rail.end_distance_mm,) * 2:
        # Ends that are off the pitch stay, to be reported.
        implied = hole_pattern(rail, code.length_mm, None)
        if implied and implied.ends_mm == code.end_distances_mm:
            return code._replace(end_distances_mm=None)
    return code


def judge(
    code: OrderCode,
    rulebook: Rulebook,
    *,
    allow_joints: bool = False,
    unsure: frozenset[str] = _NOTHING,
) -> list[Finding]:
    """The findings on a code's fields. Rules that depend on an `unsure` field are passed over."""
    if code.size is None and "size" in unsure:
        return []
    subject = rulebook.subject_of(code)
    findings = broken(subject.restrictions, code, subject.rail_series, unsure)
    if not (subject.block or subject.accessory or (subject.rail and code.kind == "rail")):
        findings.insert(0, unknown_model(code, rulebook))
    elif code.kind == "model":
        message = msg(
            "{model} is a model, not an order code: a block also needs its preload",
            model=code.model,
        )
        findings.insert(0, Finding(ids.INCOMPLETE_CODE, "error", "preload", message))

    if code.rail_mounting and subject.rail and subject.bottom_rail is None:
        message = msg("{rail} rail is not made for mounting from below", rail=subject.rail.model)
        findings.append(Finding(ids.OPTION_UNAVAILABLE, "error", "rail_mounting", message))

    if subject.accessory and isinstance(subject.accessory, rows.Bellows):
        if code.collapsed_mm and code.length_mm and not unsure:
            findings += lengths.bellows_faults(code.collapsed_mm, code.length_mm, subject.accessory)
    elif subject.rail and code.length_mm:
        findings += _of_rail(code, code.length_mm, subject, rulebook, allow_joints, unsure)
    if subject.block:
        findings += _of_block(code, rulebook, findings, unsure)
    return _without_moot(findings) if ids.has_error(findings) else findings


def _of_rail(
    code: OrderCode,
    length: int,
    subject: Subject,
    rulebook: Rulebook,
    allow_joints: bool,
    unsure: frozenset[str],
) -> list[Finding]:
    rail, facts = subject.rail, rulebook.catalog.facts
    assert rail is not None
    findings = []
    longest = lengths.longest_piece_mm(code, rail, subject.bottom_rail)
    if length > longest:
        findings.append(lengths.too_long(code, length, rail, longest, facts, allow_joints))
    if "length_mm" in unsure:
        return findings  # the digits may have been cut, so only "too long" is certain
    if length <= longest and length not in subject.standard_lengths_mm:
        findings.append(lengths.not_standard(length, subject.rail_model))
    if ENDS not in unsure:
        findings += lengths.hole_faults(code, length, rail, facts)
    return findings


def _of_block(
    code: OrderCode, rulebook: Rulebook, so_far: list[Finding], unsure: frozenset[str]
) -> list[Finding]:
    findings = []
    block_length, origin = rulebook.length_of(code)
    if origin == "assumed" and not ids.has_error(so_far):
        field = next(name for name in LENGTHENING_FIELDS if getattr(code, name))
        message = msg(
            "the catalog has no length for {model} with these options; ask the supplier",
            model=code.model,
        )
        findings.append(Finding(ids.ASK_SUPPLIER, "warning", field, message))
    if unsure and not unsure.isdisjoint(LENGTHENING_FIELDS):
        block_length = rulebook.shortest_length(code.series, code.size, code.block_type)
    if (
        code.count
        and code.length_mm
        and code.count * block_length > code.length_mm + EPSILON_MM
        and "length_mm" not in unsure
    ):
        findings.append(lengths.do_not_fit(code.count, block_length, code.length_mm))
    return findings


def _without_moot(findings: list[Finding]) -> list[Finding]:
    """A remark on a segment is moot once that segment must change."""
    wrong = [finding.field for finding in findings if finding.severity == "error"]
    return [f for f in findings if f.severity == "error" or f.field not in wrong]


def _with_faults(
    findings: list[Finding], reading: Reading, code: OrderCode, rulebook: Rulebook
) -> list[Finding]:
    """Put the faults of syntax first, without the findings that only echo them."""
    faults = list(reading.faults)
    for index, fault in enumerate(faults):
        if fault.field != "block_type" or not fault.span:
            continue
        # Letters that stand where a block type must are a model that does not exist.
        typed = reading.text[slice(*fault.span)].upper()
        types = block_types(code, rulebook.catalog)
        if code.block_type is None and all(types) and types and typed.isascii() and typed.isalpha():
            unknown = unknown_model(code._replace(block_type=typed), rulebook)
            faults[index] = unknown._replace(span=fault.span)
        findings = [f for f in findings if f.field != "model" or f.rule != ids.INCOMPLETE_CODE]
    if code.kind == "model":
        findings = [f for f in findings if f.field != "preload"]
    return [*faults, *findings]


def _of_another_product(text: str, rulebook: Rulebook) -> list[Finding]:
    """Another maker's rail guide is left to `checking`, which can name its replacement."""
    found = other_product(text, rulebook.catalog, is_rail=False)
    if found is None or "PRELOAD" in rulebook.vocabulary.scan(plain(text))[1]:
        return []  # a bushing has no preload, so SBH25FL-K1 is a rail guide with a typo
    return [looks_like(*found, rulebook.catalog)]
