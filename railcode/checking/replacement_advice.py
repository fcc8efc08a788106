"""Write the diagnostic for another maker's number: what it is, and which SBC code replaces it."""

from railcode import diagnostics as ids, makers
from railcode.checking.nearest_valid import CodeFixer
from railcode.checking.other_makers import find_similar_sbc_codes
from railcode.diagnostics import MAX_SUGGESTIONS, Diagnostic
from railcode.makers.descriptions import (
    RAIL_MUST_CHANGE_TOO,
    describe_unread,
    explain_missing_block,
    list_code_assumptions,
)
from railcode.makers.figures import collect_guide_figures
from railcode.makers.fit import list_fit_checks
from railcode.messages import Message, Text, joined, msg


def advise_replacement(text: str, guide: makers.ForeignGuide, fixer: CodeFixer) -> Diagnostic:
    """Return the `other-product` error for another maker's guide, with its replacements."""
    found = []
    clauses: list[Text]
    if guide.block is None:
        clauses = [explain_missing_block(guide, fixer.rulebook.catalog)]
        clauses += [describe_unread(guide.unread)] if guide.unread and guide.kind == "rail" else []
        if not guide.is_branded and (alike := find_similar_sbc_codes(text, fixer)):
            clauses.append(msg("or did you mean SBC's {code}?", code=alike[0].canonical))
    elif found := makers.find_replacements(guide, fixer.rulebook, allow_joints=fixer.allow_joints):
        clauses = _describe_replacement(guide, found[0])
    else:
        clauses = _describe_nearest(guide, fixer)
    # The message describes only the first suggestion, so the others must not be worse than it.
    as_good = (
        each
        for each in found[1:]
        if each.strength != "weaker" and each.obstacles == found[0].obstacles
        if len(each.conditions) <= len(found[0].conditions)
    )
    suggested = [*found[:1], *as_good][:MAX_SUGGESTIONS]
    return Diagnostic(
        rule=ids.OTHER_PRODUCT,
        severity="error",
        message=joined(clauses, "; "),
        span=guide.name_span,
        suggestions=tuple(each.code.canonical for each in suggested),
    )


def describe_best_replacement(guide: makers.ForeignGuide, best: makers.Replacement) -> Message:
    """Say which code replaces a guide, and whether it is weaker or not a drop-in replacement."""
    values = {"maker": guide.maker.name, "model": guide.name, "code": best.code.canonical}
    if best.strength == "weaker" and best.is_drop_in:
        return msg("a weaker guide replaces {maker} {model}: {code}", **values)
    if best.strength == "weaker":
        return msg("a weaker guide, and no drop-in, replaces {maker} {model}: {code}", **values)
    if best.is_drop_in:
        return msg("{maker} {model} is replaced by {code}", **values)
    return msg("{maker} {model} is replaced by {code}, which is no drop-in", **values)


def _describe_replacement(guide: makers.ForeignGuide, best: makers.Replacement) -> list[Text]:
    """List the clauses that name a replacement, its serious differences and what was assumed."""
    # Only the changes that a buyer must not miss. `alternatives` shows the rest.
    serious = (
        change.message
        for change in best.changes
        if change.is_serious_weakness or change.prevents_drop_in or change.loses_symbol
    )
    old = collect_guide_figures(guide)
    return [
        describe_best_replacement(guide, best),
        *serious,
        *list_fit_checks(old, best.figures),
        *list_code_assumptions(guide, old),
        RAIL_MUST_CHANGE_TOO,
    ]


def _describe_nearest(guide: makers.ForeignGuide, fixer: CodeFixer) -> list[Text]:
    """List the clauses that say that no block fits, and how the nearest one differs."""
    clauses: list[Text] = [describe_no_replacement(guide, fixer.rulebook.catalog.name)]
    for each in makers.find_nearest(guide, fixer.rulebook, allow_joints=fixer.allow_joints)[:1]:
        clauses.append(msg("the nearest is {code}", code=each.code.canonical))
        clauses += [c.message for c in each.changes if c.is_serious_weakness or c.prevents_drop_in]
    return clauses


def describe_no_replacement(guide: makers.ForeignGuide, catalog_name: str) -> Message:
    """Say that no block in the catalog has a guide's mounting dimensions."""
    return msg(
        "no block in the {catalog} catalog has the height, width and holes of {maker} {model}",
        maker=guide.maker.name,
        model=guide.name,
        catalog=catalog_name,
    )
