"""Find the SBC codes that fit the holes of a guide, whether it is SBC's or another maker's."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from railcode.catalog import CatalogLike, rows
from railcode.checking import Examination, examine, require_spec
from railcode.checking.nearest_valid import CodeFixer
from railcode.checking.replacement_advice import describe_best_replacement, describe_no_replacement
from railcode.diagnostics import InputError, InvalidCode
from railcode.fields import FIELDS, SYMBOL_FIELDS, OrderCode
from railcode.languages import localized
from railcode.makers.descriptions import RAIL_MUST_CHANGE_TOO, explain_missing_block
from railcode.makers.differences import Change, DifferenceKind, compare_figures
from railcode.makers.figures import collect_code_figures
from railcode.makers.fit import list_fit_checks
from railcode.makers.guides import ForeignGuide
from railcode.makers.replacing import (
    MOST_NEAREST,
    Replacement,
    find_nearest,
    find_replacements,
    get_footprint,
    group_blocks_by_distance,
    select_remarks,
)
from railcode.makers.strength import compute_ratios
from railcode.messages import Message, Text, joined, msg
from railcode.messages.quantities import Length, Travel
from railcode.replacements.axis_check import check_on_axis, describe_axis_outcomes
from railcode.replacements.offers import Alternative, Alternatives, Difference
from railcode.rules import apply_rules
from railcode.sizing.axis import AxisLike, load_axis
from railcode.spec import Spec, build_spec
from railcode.spec.original import GuideFigures, Original

_DIFFERENCE_KINDS: dict[str, DifferenceKind] = {"preload": "preload", "accuracy": "accuracy"}


def alternatives(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    axis: AxisLike | None = None,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Alternatives:
    """Find the models with the same height, width and bolt pattern, as complete codes.

    Args:
        text: A valid code with a block, a bare model, or another maker's number.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        axis: The path of an axis file, or a mapping with its keys. Each code's `on_axis` then says
            whether it is enough for that axis.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        Each such model's code with what changes, or else the nearest. For another maker's rail
        alone, or a guide with no figures, there is neither, and `summary` says why.

    Raises:
        InvalidCode: The code breaks a rule, or its maker has no such model.
        InputError: It is an SBC code with no block, or the axis cannot be read or calculated.

    Example:
        >>> [(each.code, each.same_rail) for each in alternatives("SBG15FL-K1").alternatives]
        [('SBI15FLL-K1', False), ('SBI15FL-K1', False)]
        >>> best = alternatives("HGH20CA2R1000ZAH").alternatives[0]
        >>> best.code, best.drop_in, best.strength
        ('SBI20SL-2-K2-1000-H', True, 'weaker')
    """
    with localized(language, units, catalog):
        examined = examine(text, catalog, allow_joints=allow_joints)
        found = (
            _replace_foreign_guide(examined, examined.foreign)
            if examined.foreign
            else _replace_sbc_code(examined)
        )
        if axis is not None:
            loaded = examined.rulebook.catalog
            found = check_on_axis(found, load_axis(axis), loaded, allow_joints=allow_joints)
        # The summary of an SBC code names no best alternative, so no conditions belong in it.
        best = found.alternatives[0] if examined.foreign and found.alternatives else None
        headline = joined(
            [found.summary, *describe_axis_outcomes(found.alternatives, already_named=best)], "; "
        )
        summary = joined([headline, *(best.conditions if best else ())], "; ")
        return found.model_copy(update={"headline": str(headline), "summary": str(summary)})


def _replace_foreign_guide(examined: Examination, guide: ForeignGuide) -> Alternatives:
    """Build the result of `alternatives` for another maker's number."""
    original = examined.original
    assert original
    if guide.kind == "unknown-model":
        raise InvalidCode(examined.input, examined.diagnostics)
    rulebook, joints = examined.rulebook, examined.allow_joints
    found: list[Replacement] = []
    near: list[Replacement] = []
    if guide.block is None:
        summary = explain_missing_block(guide, rulebook.catalog)
    elif found := find_replacements(guide, rulebook, allow_joints=joints):
        summary = describe_best_replacement(guide, found[0])
    else:
        near = find_nearest(guide, rulebook, allow_joints=joints)
        summary = describe_no_replacement(guide, rulebook.catalog.name)

    def offer(each: Replacement) -> Alternative:
        assert original.figures
        changes = [*(change.message for change in each.changes), RAIL_MUST_CHANGE_TOO]
        return _build_alternative(each, original.figures, changes, same_rail=False)

    return Alternatives(
        code=examined.input.strip(),
        catalog=rulebook.catalog.name,
        original=original,
        alternatives=tuple(map(offer, found)),
        nearest=tuple(map(offer, near)),
        summary=summary,
    )


def _replace_sbc_code(examined: Examination) -> Alternatives:
    """Build the result of `alternatives` for an SBC code or a bare model."""
    spec, code, rulebook = require_spec(examined), examined.code, examined.rulebook
    assert code
    if spec.block is None:
        raise InputError(
            msg(
                "{code} has no block, and alternatives can be found only for a block",
                code=spec.code,
            )
        )
    assumptions = []
    if code.kind == "model":
        code = code._replace(kind="block", preload=rulebook.usual_preloads[0])
        assumptions.append(msg("no preload is given: {symbol} is assumed", symbol=code.preload))
    old = collect_code_figures(code, rulebook)
    fixer = CodeFixer(rulebook, examined.allow_joints)
    found = _find_substitutes(code, spec, fixer)
    near = [] if found else _find_nearest_substitutes(code, spec, fixer)
    return Alternatives(
        code=spec.code,
        catalog=spec.catalog,
        original=Original(
            maker=old.maker,
            model=old.model,
            name=old.model,
            kind="assembly" if code.length_mm else "block",
            figures=old,
            segments=spec.segments,
            assumptions=tuple(assumptions),
        ),
        alternatives=tuple(
            _build_alternative(each.replacement, old, each.brief_changes, same_rail=each.same_rail)
            for each in found
        ),
        nearest=tuple(
            _build_alternative(new, old, [c.message for c in new.changes], same_rail=same_rail)
            for new, same_rail, _ in near
        ),
        summary=(
            msg("these fit the holes of {code}", code=spec.code)
            if found
            else msg(
                "no other model has the height, width and bolt pattern of {code}", code=spec.code
            )
        ),
    )


def _build_alternative(
    replacement: Replacement, old: GuideFigures, changes: Sequence[Text], *, same_rail: bool
) -> Alternative:
    """Convert a replacement to its public form. `old` has the figures of the original guide."""
    new = replacement.figures
    lost = (c.old for c in replacement.changes if c.loses_symbol and c.old)
    return Alternative(
        code=replacement.code.canonical,
        model=new.model,
        dynamic_load_n=new.dynamic_load_n,
        static_load_n=new.static_load_n,
        life_ratio=round(replacement.ratios.life, 3),
        overall_length_mm=new.length_mm,
        length_change_mm=round(new.length_mm - old.length_mm, 3),
        same_rail=same_rail,
        options_lost=tuple(dict.fromkeys(map(str, lost))),
        changes=tuple(changes),
        drop_in=replacement.is_drop_in,
        conditions=replacement.conditions,
        weaker=replacement.is_weaker,
        strength=replacement.strength,
        differences=tuple(
            Difference(
                kind=change.kind,
                original=change.old,
                replacement=change.new,
                worse=change.is_worse,
                prevents_drop_in=change.prevents_drop_in,
                message=change.message,
                minor=change.is_minor,
            )
            for change in replacement.changes
        ),
        remarks=tuple(replacement.remarks),
        figures=new,
    )


class _Substitute(NamedTuple):
    """An SBC code that can replace another SBC code, and whether the old rail can stay."""

    replacement: Replacement
    same_rail: bool
    brief_changes: list[Text]  # only what concerns the rail, and the options that are lost


def _find_substitutes(code: OrderCode, spec: Spec, fixer: CodeFixer) -> list[_Substitute]:
    """Return the other models with the code's height, width, hole spacings and thread.

    Those on the same rail come first, then those with the longest life. `spec` is the code's spec.
    """
    original = fixer.rulebook.get_model_data(code).block
    assert original
    blocks = (
        block
        for block in fixer.rulebook.catalog.blocks
        if block is not original
        and (get_footprint(block), block.thread) == (get_footprint(original), original.thread)
    )
    found = _build_substitutes(blocks, code, spec, fixer)
    return sorted(found, key=lambda s: (not s.same_rail, -round(s.replacement.ratios.life, 3)))


def _find_nearest_substitutes(code: OrderCode, spec: Spec, fixer: CodeFixer) -> list[_Substitute]:
    """Return the few models that come closest, for a code whose footprint no other model has."""
    for blocks in group_blocks_by_distance(
        collect_code_figures(code, fixer.rulebook), fixer.rulebook.catalog
    ):
        if found := list(_build_substitutes(blocks, code, spec, fixer)):
            return sorted(found, key=lambda each: each.replacement.rank)[:MOST_NEAREST]
    return []


def _build_substitutes(
    blocks: Iterable[rows.Block], code: OrderCode, spec: Spec, fixer: CodeFixer
) -> Iterator[_Substitute]:
    """Yield the code with each of these blocks in place of its own, fixed so that it is valid."""
    rulebook = fixer.rulebook
    old = collect_code_figures(code, rulebook)
    for block in blocks:
        other = fixer.fix(
            code._replace(series=block.series, size=block.size, block_type=block.block_type)
        )
        if other is None or other.model != block.model:
            continue
        new = collect_code_figures(other, rulebook)
        ratios = compute_ratios(old, code.series, new, other.series, rulebook.catalog)
        lost = list(_list_lost_symbols(code, other))
        changes = sorted([*compare_figures(old, new, ratios), *lost], key=lambda c: c.sort_key)
        remarks = select_remarks(apply_rules(other, rulebook, allow_joints=fixer.allow_joints))
        yield _Substitute(
            Replacement(other, new, ratios, changes, remarks, tuple(list_fit_checks(old, new))),
            same_rail=new.rail_model == old.rail_model and other.length_mm == code.length_mm,
            brief_changes=[
                *_list_brief_changes(spec, build_spec(other, rulebook)),
                *(c.message for c in lost),
            ],
        )


def _list_lost_symbols(code: OrderCode, other: OrderCode) -> Iterator[Change]:
    """Yield a change for each symbol of `code` that `other` drops or replaces."""
    for field in SYMBOL_FIELDS:
        symbol, instead = getattr(code, field), getattr(other, field)
        if symbol in (None, instead):
            continue
        if instead is None:
            message = msg("{symbol} is lost", symbol=symbol)
        else:
            label = FIELDS[field].label
            message = msg("{field} {old} becomes {new}", field=label, old=symbol, new=instead)
        yield Change(
            _DIFFERENCE_KINDS.get(field, "option"), symbol, instead, message, is_worse=True
        )


def _list_brief_changes(spec: Spec, other: Spec) -> Iterator[Message]:
    """Yield short notes on what the substitute changes in the rail, thread depth and stroke."""
    old, new = spec.block, other.block
    assert old and new
    is_other_length = spec.rail and other.rail and spec.rail.length_mm != other.rail.length_mm
    if new.rail_model != old.rail_model:
        yield msg("needs {new} rail in place of {old}", new=new.rail_model, old=old.rail_model)
    elif not is_other_length:
        yield msg("runs on the same {rail} rail", rail=old.rail_model)
    if new.thread_depth_mm and old.thread_depth_mm and new.thread_depth_mm < old.thread_depth_mm:
        yield msg("its holes are only {depth} deep", depth=Length(new.thread_depth_mm))
    if spec.rail and other.rail and is_other_length:
        length = Length(other.rail.length_mm)
        if spec.rail.end_distances_origin == "given":
            yield msg(
                "needs a new rail of {length}, without the given end distances", length=length
            )
        else:
            yield msg("needs a new rail of {length}", length=length)
    if spec.blocks_per_rail != other.blocks_per_rail:
        yield msg("the number of blocks on each rail becomes {count}", count=other.blocks_per_rail)
    if spec.max_stroke_mm and other.max_stroke_mm is not None:
        lost = spec.max_stroke_mm - other.max_stroke_mm
        if lost > 0:
            yield msg("the longest stroke is {lost} shorter", lost=Travel(lost))
