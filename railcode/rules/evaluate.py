"""Apply every rule to one order code."""

from collections.abc import Iterable, Sequence

from railcode import diagnostics as ids
from railcode.catalog import rows
from railcode.diagnostics import Finding
from railcode.fields import END_DISTANCES, LENGTHENING_FIELDS, OrderCode
from railcode.messages import msg
from railcode.rules import lengths
from railcode.rules.lengths import EPSILON_MM, compute_hole_pattern
from railcode.rules.restrictions import find_violations
from railcode.rules.rulebook import ModelData, Rulebook
from railcode.rules.unknown_models import (
    find_other_product,
    list_block_types,
    report_other_product,
    report_unknown_model,
)
from railcode.support.limits import CODE_CHARACTERS
from railcode.syntax import Reading
from railcode.syntax.spelling import normalize_text

_NO_FIELDS: frozenset[str] = frozenset()


def evaluate_reading(
    reading: Reading, rulebook: Rulebook, *, allow_joints: bool = False
) -> tuple[OrderCode | None, Sequence[Finding]]:
    """Apply every rule to a text that has been read, and return its code and all findings.

    The code is normalized. It is None if the text is unreadable or names another product.
    The findings include the reading's syntax faults.
    """
    if reading.faults and (other := _check_other_product(reading.text, rulebook)):
        return None, other
    if reading.code is None:
        return None, reading.faults
    code = normalize_code(reading.code, rulebook)
    findings = apply_rules(code, rulebook, allow_joints=allow_joints, unsure=reading.unsure)
    if reading.faults:
        findings = _merge_syntax_faults(findings, reading, code, rulebook)
    return code, findings


def normalize_code(code: OrderCode, rulebook: Rulebook) -> OrderCode:
    """Return the one form of a code that all spellings of the same part share.

    A rail gets its own series and the default grade. End distances are dropped where they are
    standard and the length already implies them.
    """
    if code.kind != "rail" and code.end_distances_mm is None:
        return code
    model_data = rulebook.get_model_data(code)
    if code.kind == "rail":
        grade = code.accuracy or rulebook.plain_grade
        code = code._replace(series=model_data.rail_series, accuracy=grade)
    rail = model_data.rail
    if rail and code.length_mm and code.end_distances_mm == (rail.end_distance_mm,) * 2:
        # End distances that do not match the pitch are kept, so that they get reported.
        implied = compute_hole_pattern(rail, code.length_mm, None)
        if implied and implied.ends_mm == code.end_distances_mm:
            return code._replace(end_distances_mm=None)
    return code


def apply_rules(
    code: OrderCode,
    rulebook: Rulebook,
    *,
    allow_joints: bool = False,
    unsure: frozenset[str] = _NO_FIELDS,
) -> list[Finding]:
    """Apply every rule to a code's fields, and return the findings.

    `unsure` names the fields whose values are unknown or doubtful. The rules that depend on them
    are skipped.
    """
    if code.size is None and "size" in unsure:
        return []
    model_data = rulebook.get_model_data(code)
    findings = find_violations(model_data.restrictions, code, model_data.rail_series, unsure)
    if not (model_data.block or model_data.accessory or (model_data.rail and code.kind == "rail")):
        findings.insert(0, report_unknown_model(code, rulebook))
    elif code.kind == "model":
        message = msg(
            "{model} is a model, not an order code: a block also needs its preload",
            model=code.model,
        )
        findings.insert(0, Finding(ids.INCOMPLETE_CODE, "error", "preload", message))

    if code.rail_mounting and model_data.rail and model_data.bottom_rail is None:
        message = msg("{rail} rail is not made for mounting from below", rail=model_data.rail.model)
        findings.append(Finding(ids.OPTION_UNAVAILABLE, "error", "rail_mounting", message))

    if model_data.accessory and isinstance(model_data.accessory, rows.Bellows):
        if code.collapsed_mm and code.length_mm and not unsure:
            findings += lengths.check_bellows(
                code.collapsed_mm, code.length_mm, model_data.accessory
            )
    elif model_data.rail and code.length_mm:
        findings += _check_rail(code, code.length_mm, model_data, rulebook, allow_joints, unsure)
    if model_data.block:
        findings += _check_block(code, rulebook, findings, unsure)
    return _drop_moot_findings(findings) if ids.has_error(findings) else findings


def give_standard_lengths(
    code: OrderCode, lengths_mm: Iterable[int], rulebook: Rulebook
) -> list[OrderCode]:
    """Give a valid code each of these standard lengths, and return the codes that stay valid.

    For speed, this applies only the rules that depend on the length.
    """
    plain = code.with_field(END_DISTANCES, None) if code.end_distances_mm else code
    model_data = rulebook.get_model_data(code)
    rail, facts = model_data.rail, rulebook.catalog.facts
    if not rail or model_data.restricts_length:
        changed = (plain.with_field("length_mm", length) for length in lengths_mm)
        return [each for each in changed if not ids.has_error(apply_rules(each, rulebook))]
    shortest = code.count * rulebook.get_block_length(code).length_mm if code.count else 0
    longest = lengths.get_max_piece_mm(code, rail, model_data.bottom_rail)
    return [
        plain.with_field("length_mm", length)
        for length in lengths_mm
        if shortest - EPSILON_MM <= length <= longest
        and not lengths.check_holes(plain, length, rail, facts)
    ]


def _check_rail(
    code: OrderCode,
    length: int,
    model_data: ModelData,
    rulebook: Rulebook,
    allow_joints: bool,
    unsure: frozenset[str],
) -> list[Finding]:
    """Check a rail's length and its hole pattern."""
    rail, facts = model_data.rail, rulebook.catalog.facts
    assert rail is not None
    findings = []
    longest = lengths.get_max_piece_mm(code, rail, model_data.bottom_rail)
    if length > longest:
        findings.append(lengths.report_too_long(code, length, rail, longest, facts, allow_joints))
    if "length_mm" in unsure:
        return findings  # the digits may have been cut, so only "too long" is certain
    if length <= longest and length not in model_data.standard_lengths_mm:
        findings.append(lengths.report_non_standard_length(length, model_data.rail_model))
    if END_DISTANCES not in unsure:
        findings += lengths.check_holes(code, length, rail, facts)
    return findings


def _check_block(
    code: OrderCode, rulebook: Rulebook, earlier: list[Finding], unsure: frozenset[str]
) -> list[Finding]:
    """Check that the catalog gives the block's length, and that the blocks fit on the rail."""
    findings = []
    block_length, origin = rulebook.get_block_length(code)
    if origin == "assumed" and not ids.has_error(earlier):
        field = next(name for name in LENGTHENING_FIELDS if getattr(code, name))
        message = msg(
            "the catalog has no length for {model} with these options, so it is given on request",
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
        findings.append(lengths.report_blocks_do_not_fit(code.count, block_length, code.length_mm))
    return findings


def _drop_moot_findings(findings: list[Finding]) -> list[Finding]:
    """Drop the warnings and notes on fields that also have an error, and so must change anyway."""
    wrong = [finding.field for finding in findings if finding.severity == "error"]
    return [f for f in findings if f.severity == "error" or f.field not in wrong]


def _merge_syntax_faults(
    findings: list[Finding], reading: Reading, code: OrderCode, rulebook: Rulebook
) -> list[Finding]:
    """Put the syntax faults before the findings, and drop the findings that only repeat them."""
    faults = list(reading.faults)
    for index, fault in enumerate(faults):
        if fault.field != "block_type" or not fault.span:
            continue
        # Unknown letters in the place of a required block type are reported as an unknown model.
        typed = reading.text[slice(*fault.span)].upper()
        types = list_block_types(code, rulebook.catalog)
        if code.block_type is None and all(types) and types and typed.isascii() and typed.isalpha():
            unknown = report_unknown_model(code._replace(block_type=typed), rulebook)
            faults[index] = unknown._replace(span=fault.span)
        findings = [f for f in findings if f.field != "model" or f.rule != ids.INCOMPLETE_CODE]
    if code.kind == "model":
        findings = [f for f in findings if f.field != "preload"]
    return [*faults, *findings]


def _check_other_product(text: str, rulebook: Rulebook) -> list[Finding]:
    """Report a text that names a product other than a rail guide, such as a ball screw.

    Other makers' rail guides are left to `checking`, which can suggest a replacement.
    """
    text = text[:CODE_CHARACTERS]
    found = find_other_product(text, rulebook.catalog, is_rail=False)
    if found is None or "PRELOAD" in rulebook.vocabulary.scan(normalize_text(text))[1]:
        return []  # a bushing has no preload, so SBH25FL-K1 is a rail guide with a typo
    return [report_other_product(*found, rulebook.catalog)]
