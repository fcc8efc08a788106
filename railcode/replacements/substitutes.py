"""The SBC codes that fit the holes of a guide, whether that is SBC's or another maker's."""

from collections.abc import Sequence

from railcode import makers
from railcode.catalog import CatalogLike
from railcode.checking import Examination, examine
from railcode.checking.nearest_valid import NearestValid
from railcode.checking.replacement_advice import headline, nothing_fits
from railcode.diagnostics import InputError, InvalidCode
from railcode.languages import localized
from railcode.makers.descriptions import TOGETHER, without_a_block
from railcode.makers.figures import figures_of_code
from railcode.messages import Text, joined, msg
from railcode.replacements.offers import Alternative, Alternatives, Difference
from railcode.replacements.sbc_substitutes import nearest_substitutes, substitutes
from railcode.spec.original import GuideFigures, Original


def alternatives(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Alternatives:
    """The models with the same height, width and bolt pattern, as complete codes.

    Args:
        text: A valid code with a block, a bare model, or another maker's number.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: That of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        Each such model's code with what changes, or else the nearest. For another maker's rail
        alone, or a guide with no figures, there is neither, and `summary` says why.

    Raises:
        InvalidCode: The code breaks a rule, or its maker has no such model.
        InputError: It is an SBC code with no block.

    Example:
        >>> [(each.code, each.same_rail) for each in alternatives("SBG15FL-K1").alternatives]
        [('SBI15FLL-K1', False), ('SBI15FL-K1', False)]
        >>> best = alternatives("HGH20CA2R1000ZAH").alternatives[0]
        >>> best.code, best.drop_in, best.weaker
        ('SBI20SL-2-K2-1000-H', True, True)
    """
    with localized(language, units, catalog):
        examined = examine(text, catalog, allow_joints=allow_joints)
        return _of_foreign(examined, examined.foreign) if examined.foreign else _of_sbc(examined)


def _of_foreign(examined: Examination, guide: makers.Guide) -> Alternatives:
    review, original = examined.review, examined.original
    assert original
    if guide.kind == "unknown-model":
        raise InvalidCode(review.reading.text, examined.diagnostics)
    rulebook, joints = review.rulebook, review.allow_joints
    found: list[makers.Replacement] = []
    near: list[makers.Replacement] = []
    if guide.block is None:
        summary = without_a_block(guide, rulebook.catalog)
    elif found := makers.replacements(guide, rulebook, allow_joints=joints):
        summary = joined([headline(guide, found[0]), *found[0].conditions], "; ")
    else:
        near = makers.nearest(guide, rulebook, allow_joints=joints)
        summary = nothing_fits(guide, rulebook.catalog.name)

    def offered(each: makers.Replacement) -> Alternative:
        assert original.figures
        changes = [*(change.message for change in each.changes), TOGETHER]
        return _alternative(each, original.figures, changes, same_rail=False)

    return Alternatives(
        code=review.reading.text.strip(),
        catalog=rulebook.catalog.name,
        original=original,
        alternatives=tuple(map(offered, found)),
        nearest=tuple(map(offered, near)),
        summary=summary,
    )


def _of_sbc(examined: Examination) -> Alternatives:
    spec, code, rulebook = examined.accepted(), examined.review.code, examined.review.rulebook
    assert code
    if spec.block is None:
        raise InputError(
            msg("{code} has no block, and alternatives are other blocks", code=spec.code)
        )
    assumptions = []
    if code.kind == "model":
        code = code._replace(kind="block", preload=rulebook.usual_preloads[0])
        assumptions.append(msg("no preload is given: {symbol} is assumed", symbol=code.preload))
    old = figures_of_code(code, rulebook)
    mender = NearestValid(rulebook, examined.review.allow_joints)
    found = substitutes(code, spec, mender)
    near = [] if found else nearest_substitutes(code, spec, mender)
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
            _alternative(each.replacement, old, each.in_brief, same_rail=each.same_rail)
            for each in found
        ),
        nearest=tuple(
            _alternative(new, old, [c.message for c in new.changes], same_rail=same_rail)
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


def _alternative(
    replacement: makers.Replacement, old: GuideFigures, changes: Sequence[Text], *, same_rail: bool
) -> Alternative:
    new = replacement.figures
    lost = (c.old for c in replacement.changes if c.is_a_lost_symbol and c.old)
    return Alternative(
        code=replacement.code.canonical,
        model=new.model,
        dynamic_load_n=new.dynamic_load_n,
        static_load_n=new.static_load_n,
        life_ratio=round(replacement.life_ratio, 3),
        overall_length_mm=new.length_mm,
        length_change_mm=round(new.length_mm - old.length_mm, 3),
        same_rail=same_rail,
        options_lost=tuple(dict.fromkeys(map(str, lost))),
        changes=tuple(changes),
        drop_in=replacement.is_drop_in,
        conditions=replacement.conditions,
        weaker=replacement.is_weaker,
        differences=tuple(
            Difference(
                kind=change.kind,
                original=change.old,
                replacement=change.new,
                worse=change.is_worse,
                prevents_drop_in=change.prevents_drop_in,
                message=change.message,
            )
            for change in replacement.changes
        ),
        remarks=tuple(replacement.remarks),
        figures=new,
    )
