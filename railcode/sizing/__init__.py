"""Calculate the loads, static safety and life of an axis, and choose a guide for it.

An axis is one direction of a machine's motion: a table that runs on blocks along rails. `axis`
reads the user's description of it, and `loads` works out the load on each block. A `Case` is one
guide on that axis, with `defaults` for all that the user left out. `diagnosis` checks a case,
`calculation` turns it into a `Life`, and `selection` tries a case for each block of the catalog.
Read `case.py` first.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from railcode.catalog import Catalog, CatalogLike, resolve_catalog
from railcode.checking import examine, require_spec
from railcode.checking.examination import diagnose
from railcode.diagnostics import (
    DISPUTED_FIGURE,
    Diagnostic,
    Finding,
    RailcodeError,
    SettingsError,
    wrong_key,
)
from railcode.languages import localized
from railcode.messages import current_locale, msg
from railcode.sizing.axis import Axis, AxisLike, load_axis
from railcode.sizing.axis.files import build_axis, read_axis_keys
from railcode.sizing.calculation import calculate_life
from railcode.sizing.case import Case, build_case
from railcode.sizing.counts import fill_in_counts
from railcode.sizing.defaults import AssumedTexts
from railcode.sizing.models import Life
from railcode.sizing.origin import Origin, attach_origin, differ_only_in_text, find_origin
from railcode.sizing.selection import choose_guide_of_size, select_guides
from railcode.sizing.selection_models import Selection, Wishes
from railcode.support.settings import validate_settings

__all__ = ["Life", "Selection", "life", "select", "translate_life"]


def life(
    code: str | int | None = None,
    *,
    load: float | str | None = None,
    axis: AxisLike | None = None,
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
    **keys: Any,
) -> Life:
    """Calculate the block loads, static safety and life of a guide.

    Args:
        code: An order code, a bare model, a size such as `"20"` (for its best-suited guide), or
            another maker's number. It replaces the axis's own code or guide.
        load: The load on one block in N, or a varying one: `"5000@300,2000@700"` (N at mm),
            `"1000..5000"`, `"sine:5000"` or `"half-sine:5000"`. Any figure, here or in the
            axis, may be text with its unit, such as `"1000 lbf"`.
        axis: The path of an axis file, or a mapping with its keys.
        catalog: `"sbc"`, `"rollco"`, the path of a catalog, or a loaded one.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The texts' language, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.
        **keys: Keys of an axis file, which replace those of `axis`, inside tables too.

    Returns:
        The life, with every default that was used under `assumptions`. A guide that falls short
        raises nothing: its `assessment` is `fail`, and `diagnostics` say why.

    Raises:
        InvalidCode: The code breaks a rule.
        InputError: The axis or the catalog cannot be read, or a key is wrong or missing.

    Example:
        SBC's own example, and then its hours at 0.6 km an hour:

        >>> import railcode
        >>> railcode.life("SBI20SL", load=5000).verdict
        'The guide is rated to last 4370 km. No required life is given, so this is not judged.'
        >>> motion = {"stroke_mm": 500, "cycles_per_min": 10}
        >>> round(railcode.life("SBI20SL", load=5000, motion=motion).life_h)
        7294
    """
    with localized(language, units, catalog):
        loaded = resolve_catalog(catalog)
        own_keys, where = read_axis_keys(axis)
        described = build_axis(own_keys, where, {"code": code, "load": load, **keys})
        if code and isinstance(own_keys.get("code"), str):
            described = _keep_layout(described, own_keys["code"], loaded)
        return _check_and_calculate(described, loaded, allow_joints)


def _keep_layout(axis: Axis, replaced_code: str, catalog: Catalog) -> Axis:
    """Keep the numbers of rails and blocks that a replaced code gave, if the new one gives none."""
    if axis.has_given_load and axis.size is None:
        return axis
    return fill_in_counts(fill_in_counts(axis, axis.code or "", catalog), replaced_code, catalog)


def translate_life(result: Life) -> Life | None:
    """Return a Life with its texts in the current locale, by calculating it again.

    Returns None if its catalog cannot be loaded, or now gives other figures.
    """
    if (origin := find_origin(result)) is None:
        return None
    if origin.locale == current_locale():
        return result
    try:
        again = _check_and_calculate(
            result.axis, resolve_catalog(origin.catalog), origin.allow_joints
        )
    except RailcodeError:
        return None
    return again if differ_only_in_text(result, again) else None


def _check_and_calculate(axis: Axis, catalog: Catalog, allow_joints: bool) -> Life:
    """Find the guide that the axis names, and calculate its life."""
    code, assumed = axis.code, AssumedTexts()
    if axis.size is not None:
        code, assumed["code"] = choose_guide_of_size(axis, catalog, allow_joints=allow_joints)
    examined = None if code is None else examine(code, catalog, allow_joints=allow_joints)
    code_diagnostics: Iterable[Diagnostic] = ()
    if examined is None:
        case = build_case(axis, None, catalog)
    elif examined.foreign and examined.foreign.block:
        counted = fill_in_counts(axis, examined.input, catalog)
        case = build_case(counted, None, catalog, foreign=examined.foreign)
        _require_no_moments(case)
    else:
        case = build_case(axis, require_spec(examined), catalog)
        code_diagnostics = diagnose(examined, filter(_affects_life, examined.findings))
    case = replace(case, assumed=assumed | case.assumed)
    result = calculate_life(case, code_diagnostics, allow_joints=allow_joints)
    return attach_origin(result, Origin(catalog, allow_joints, current_locale()))


def _require_no_moments(case: Case) -> None:
    """Raise InputError if another maker's block takes a moment, as its table rates none."""
    try:
        _ = case.block_load
    except SettingsError as error:
        cause = msg(
            "with one rail, or one block per rail, the blocks take a moment, and no moment rating "
            "of {guide} is known; give its ratings from the maker's catalog instead of its number",
            guide=case.guide.name,
        )
        raise wrong_key("code", cause) from error


def _affects_life(finding: Finding) -> bool:
    """Tell whether a finding on the order code belongs in a life result.

    Errors do not: the only one left here says that a bare model is not a full code. A disputed
    catalog figure does only if it is a load or moment rating.
    """
    if finding.rule == DISPUTED_FIGURE:
        return any(figure.endswith(("_n", "_nm")) for figure in finding.figures)
    return finding.severity != "error"


def select(
    axis: AxisLike | None,
    *,
    load: float | str | None = None,
    life_km: float | str | None = None,
    life_h: float | str | None = None,
    life_years: float | str | None = None,
    static_safety: float | str | None = None,
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
    **wishes: Any,
) -> Selection:
    """Find the guides that reach a life and a static safety on an axis, smallest first.

    Args:
        axis: The path of an axis file, or a mapping with its keys. It must give the stroke,
            unless there is a `load`; then it may be None.
        load: The load on one block, as `life` takes it. With no stroke, blocks are chosen alone.
        life_km: The life required, in km. Any life given here replaces all of the axis's own.
        life_h: The life required, in hours. The axis must then give its cycles a minute.
        life_years: The life required, in years. It needs the cycles a minute too.
        static_safety: The static safety required. If not given, the axis's own or its duty's.
        catalog: `"sbc"`, `"rollco"`, the path of a catalog, or a loaded one.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The texts' language, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.
        **wishes: Limits on the search (`series`, `size`, `style`, `max_height_mm`,
            `max_width_mm`), and the options that each code is to have (`seal`, `preload`, ...). An
            option that is not given is that of the axis's own code; `"none"` drops it.

    Returns:
        The `candidates`, each with a complete order code. If there is none, `nearest` names the
        model that needs the least change, and the change. If the loads reach no block, no model is
        named, and `diagnostics` say what to give.

    Raises:
        InvalidCode: The axis's own code breaks a rule.
        InputError: The axis or the catalog cannot be read, no life is required, or a key or a wish
            is wrong.

    Example:
        Each block carries 980 N, which needs a rating of 980 × ∛(100 000 / 50) = 12.3 kN:

        >>> import railcode
        >>> axis = {
        ...     "rails": 2,
        ...     "blocks_per_rail": 2,
        ...     "rail_spacing_mm": 300,
        ...     "block_spacing_mm": 300,
        ...     "motion": {"stroke_mm": 1000},
        ...     "mass": [{"kg": 400, "at_mm": [0, 0, 100]}],
        ... }
        >>> found = railcode.select(axis, life_km=100_000, series="SBG", style="flange")
        >>> found.candidates[0].code
        'SBG20FL-2-K1-1480-N-II'
        >>> railcode.select(None, load="980 N", life_km=100_000, series="SBG").candidates[0].code
        'SBG20SL-K1'
    """
    required = {
        "load": load,
        "required_life_km": life_km,
        "required_life_h": life_h,
        "required_life_years": life_years,
        "required_static_safety": static_safety,
    }
    if isinstance(wishes.get("series"), str):
        wishes["series"] = [wishes["series"]]
    with localized(language, units, catalog):
        return select_guides(
            load_axis(axis, required),
            validate_settings(Wishes, {k: v for k, v in wishes.items() if v is not None}, "select"),
            resolve_catalog(catalog),
            allow_joints=allow_joints,
        )
