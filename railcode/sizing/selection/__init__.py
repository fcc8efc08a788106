"""Find the guides in a catalog that suit an axis, smallest first.

Every block of the catalog gets a trial (`trials.py`): an order code is built for it, and the same
rules that `life` uses are run on it. If no block passes, `nearest_guide.py` finds the one that
needs the least change. Read `select_guides` below first.
"""

from collections.abc import Sequence

from railcode.catalog import Catalog, rows
from railcode.checking import check, examine, require_spec
from railcode.diagnostics import InputError, wrong_key
from railcode.fields import FIELDS, NONE, SYMBOL_FIELDS
from railcode.messages import Message, all_of, any_of, joined, msg, with_page_variant
from railcode.messages.quantities import Percent, Travel
from railcode.rules import get_rulebook
from railcode.sizing import rule_ids as ids
from railcode.sizing.assessment import assess
from railcode.sizing.axis import Axis
from railcode.sizing.axis.model import make_choice_error
from railcode.sizing.counts import fill_in_counts
from railcode.sizing.defaults import (
    AssumedTexts,
    find_inherited_source,
    make_assumptions,
    with_source,
)
from railcode.sizing.diagnosis import diagnose_defaults, diagnose_extras
from railcode.sizing.loads.layout import build_layout
from railcode.sizing.loads.motion import build_cycle
from railcode.sizing.selection.nearest_guide import find_nearest
from railcode.sizing.selection.trials import CodeBuilder, Trial, try_block
from railcode.sizing.selection_models import Candidate, Nearest, Obstacle, Selection, Wishes
from railcode.spec import Spec

# These assumptions differ from one guide to the next.
_PER_GUIDE_ASSUMPTIONS = ("contact_factor", "preload", "heights_from", "guide.ball_depth_mm")
_NO_BLOCK_OF_STYLE = {
    "flange": msg("the catalog has no flange block in those series"),
    "slim": msg("the catalog has no slim block in those series"),
    None: msg("the catalog has no block in those series"),
}


def select_guides(axis: Axis, wishes: Wishes, catalog: Catalog, *, allow_joints: bool) -> Selection:
    """Try every block that the wishes allow on the axis, and return those that pass.

    Options that the wishes leave open are taken from the axis's own order code. Raises InputError.
    """
    _check_request(axis, wishes)
    own_spec = None
    if axis.code and axis.size is None:
        examined = examine(axis.code, catalog, allow_joints=True)
        own_spec = None if examined.foreign else require_spec(examined)
        axis = fill_in_counts(axis, axis.code, catalog)
    inherited = {
        segment.field: segment.text
        for segment in (own_spec.segments if own_spec else ())
        if segment.field in SYMBOL_FIELDS and wishes.symbol(segment.field) is None
    }
    size = axis.size if wishes.size is None else wishes.size
    wishes = wishes.model_copy(update=inherited | {"size": size})
    builder = _make_builder(
        axis, own_spec, _normalize_wishes(wishes, catalog), catalog, allow_joints
    )
    trials = _try_blocks(builder)

    if missing_load := next((trial.missing_load for trial in trials if trial.missing_load), []):
        passing: list[Trial] = []
        # Callers count on a `nearest` wherever there is no candidate.
        obstacles = tuple(
            Obstacle(requirement=each.rule, message=each.message) for each in missing_load
        )
        best, nearest = trials[0], Nearest(model="", obstacles=obstacles)
    elif passing := [trial for trial in trials if trial.is_suitable]:
        best, nearest = passing[0], None
    else:
        best, nearest = find_nearest(trials, builder)
    assumed = _list_shared_assumptions(axis, best, builder, has_code=own_spec is not None)
    if inherited:
        text = msg("{symbols}, as in the axis's own code", symbols=all_of(inherited.values()))
        assumed["options"] = with_page_variant(
            joined([text, msg("`none` drops one")], "; "), on_page=text
        )
    candidates = tuple(_make_candidate(trial, builder) for trial in passing)
    return Selection(
        catalog=catalog.name,
        candidates=candidates,
        best_of_each_family=_pick_best_of_each_family(candidates),
        nearest=nearest,
        assumptions=make_assumptions(assumed.items()),
        diagnostics=tuple(missing_load),
    )


def choose_guide_of_size(
    axis: Axis, catalog: Catalog, *, allow_joints: bool
) -> tuple[str, Message]:
    """Choose the guide of the axis's `size` that suits it best. Returns its code and the reason.

    That is the one that `select` shows first. If none is suitable, or no life is required, it is
    the one that lasts longest of those with the fewest faults. Raises InputError.
    """
    builder = _make_builder(axis, None, Wishes(size=axis.size), catalog, allow_joints)
    trials = _try_blocks(builder)
    suitable = [trial for trial in trials if trial.is_suitable and not trial.missing_load]
    if suitable and axis.requires_life:
        code = _pick_best_of_each_family([_make_candidate(t, builder) for t in suitable])[0].code
        return code, msg(
            "{code} is chosen, as the most compact guide of size {size} that suits the axis",
            code=code,
            size=axis.size,
        )
    best = min(trials, key=_rank_by_faults_and_life)
    code = best.block.model if best.code_errors else best.code.canonical
    return code, msg(
        "{code} is chosen, as the guide of size {size} that lasts longest on the axis",
        code=code,
        size=axis.size,
    )


def _rank_by_faults_and_life(trial: Trial) -> tuple[float, ...]:
    """Return a sort key that puts guides that fit the axis first, and the longest life first."""
    misfits = [
        each
        for each in trial.shortfalls
        if each.requirement not in (ids.LIFE_TOO_SHORT, ids.STATIC_SAFETY)
    ]
    return len(trial.code_errors) + len(misfits), -(trial.case.life_km or 0)


def _make_builder(
    axis: Axis, own_spec: Spec | None, wishes: Wishes, catalog: Catalog, allow_joints: bool
) -> CodeBuilder:
    """Prepare to build codes for an axis, with the numbers of rails and blocks that it has now."""
    layout = build_layout(axis, own_spec)
    counts = {"rails": layout.rails, "blocks_per_rail": layout.per_rail}
    unused = {"code": None, "guide": None, "point": (), "block_stiffness_n_um": None}
    sized = axis.model_copy(update=counts | unused)
    overtravel = catalog.method.overtravel_mm if axis.overtravel_mm is None else axis.overtravel_mm
    return CodeBuilder(
        sized, wishes, layout, build_cycle(axis), get_rulebook(catalog), overtravel, allow_joints
    )


def _try_blocks(builder: CodeBuilder) -> list[Trial]:
    """Try each block that the wishes allow, the smallest first."""
    blocks = _list_blocks(builder.rulebook.catalog, builder.wishes)
    return [try_block(block, builder) for block in sorted(blocks, key=_rank_by_size)]


def _pick_best_of_each_family(candidates: Sequence[Candidate]) -> tuple[Candidate, ...]:
    """Pick each family's first candidate, preferring those that pass to those with a caution."""
    best: dict[str, Candidate] = {}
    for candidate in sorted(candidates, key=lambda each: each.assessment != "pass"):
        best.setdefault(candidate.family, candidate)
    return tuple(best.values())


def _check_request(axis: Axis, wishes: Wishes) -> None:
    """Raise InputError if the axis lacks what a selection needs, or is for a ball spline."""
    if not axis.requires_life:
        in_file = msg("give the life that is required, in km or in hours (`required_life_km`)")
        on_page = msg("give a code to check, or the required life to find one")
        raise InputError(with_page_variant(in_file, on_page=on_page))
    if axis.torque_nm is not None:
        raise wrong_key("torque_nm", msg("is for a ball spline, and the catalog has rail guides"))
    has_rail_option = any(
        wishes.symbol(field) for field in SYMBOL_FIELDS if FIELDS[field].part == "rail"
    )
    if not axis.has_stroke and (axis.load is None or has_rail_option):
        raise wrong_key("motion.stroke_mm", msg("is required to choose the rail's length"))


def _list_blocks(catalog: Catalog, wishes: Wishes) -> list[rows.Block]:
    """List the catalog's blocks of the wanted series, style and size. Raises InputError if none."""
    blocks = [
        block
        for block in catalog.blocks
        if block.series in (wishes.series or [block.series])
        and wishes.style in (None, catalog.style_of(block))
    ]
    if not blocks:
        raise InputError(_NO_BLOCK_OF_STYLE[wishes.style])
    sizes = sorted({block.size for block in blocks})
    if wishes.size is not None and wishes.size not in sizes:
        raise InputError(
            msg(
                "the size should be {sizes}, not {size}",
                sizes=any_of(map(str, sizes)),
                size=wishes.size,
            )
        )
    return [block for block in blocks if wishes.size in (None, block.size)]


def _rank_by_size(block: rows.Block) -> tuple[float, ...]:
    """Return a sort key that puts small blocks first, and the stronger first among equals."""
    return block.size, block.height_mm, block.width_mm, block.length_mm, -block.dynamic_load_n


def _normalize_wishes(wishes: Wishes, catalog: Catalog) -> Wishes:
    """Put the wishes in upper case. Raises SettingsError for a name that the catalog lacks."""
    tidy: dict[str, object] = {"series": tuple(name.upper() for name in wishes.series)}
    offered = dict.fromkeys(block.series for block in catalog.blocks)
    for name in wishes.series:
        if name.upper() not in offered:
            raise make_choice_error("series", offered, name)
    for field in SYMBOL_FIELDS:
        symbol = (wishes.symbol(field) or NONE).upper()
        if symbol != NONE.upper() and symbol not in catalog.symbols_of(field):
            raise make_choice_error(field, catalog.symbols_of(field), symbol)
        tidy[field] = None if symbol == NONE.upper() else symbol
    return wishes.model_copy(update=tidy)


def _list_shared_assumptions(
    axis: Axis, best: Trial, builder: CodeBuilder, *, has_code: bool
) -> AssumedTexts:
    """List the assumptions that hold for every guide that was tried."""
    catalog = builder.rulebook.catalog
    assumed = {
        key: text for key, text in best.case.assumed.items() if key not in _PER_GUIDE_ASSUMPTIONS
    }
    if not axis.has_stroke:
        assumed["motion.stroke_mm"] = msg("with no stroke, blocks are chosen without a rail")
    elif axis.overtravel_mm is None:
        assumed["overtravel_mm"] = msg(
            "each rail leaves an overtravel of {overtravel} or more at each end",
            overtravel=Travel(builder.overtravel_mm),
        )
    if axis.has_stroke and axis.has_given_load and not (has_code or builder.layout.span):
        assumed["block_spacing_mm"] = msg("the rail holds its blocks end to end, or one alone")
    if axis.motion and not (axis.motion.acceleration_m_s2 or axis.motion.deceleration_m_s2):
        assumed.pop("motion.deceleration_m_s2", None)
        if best.assumes_acceleration:
            assumed["motion.acceleration_m_s2"] = msg(
                "guides are sized for the least acceleration that the motion needs"
            )
    if "heights_from" in best.case.assumed:
        assumed["heights_from"] = msg("heights are from the middle of the ball rows")
    if "guide.ball_depth_mm" in best.case.assumed:
        assumed["guide.ball_depth_mm"] = msg(
            "the depth of each block's ball rows is derived from its printed heights"
        )
    if best.case.guide.preload_n and best.code.preload:
        row = catalog.preloads[best.code.preload]
        text = msg(
            "{preload} is taken at its upper limit, {share} of C",
            preload=row.preload,
            share=Percent(100 * row.max_share_of_c),
        )
        assumed["preload"] = with_source(text, find_inherited_source(catalog, "preloads", row))
    return assumed


def _make_candidate(trial: Trial, builder: CodeBuilder) -> Candidate:
    """Convert a trial that passed into a result, with all the warnings on it."""
    case, code = trial.case, trial.code
    result = check(code.canonical, case.catalog, allow_joints=builder.allow_joints)
    block_length = builder.rulebook.get_block_length(code).length_mm
    needed = case.layout.rail_needed_mm(case.cycle.stroke_mm or 0, block_length)
    decisive = [*trial.diagnostics, *diagnose_defaults(case, trial.diagnostics)]
    return Candidate(
        code=code.canonical,
        model=trial.block.model,
        life_km=case.life_km,
        life_h=case.hours(case.life_km),
        life_with_preload_km=case.life_with_preload_km,
        static_safety=case.static_safety,
        contact_factor=case.factors.contact,
        height_mm=trial.block.height_mm,
        width_mm=trial.block.width_mm,
        overall_length_mm=block_length,
        rail_length_mm=code.length_mm or 0,
        spare_travel_mm=round(code.length_mm - needed, 6) if code.length_mm else None,
        ball_depth_mm=case.guide.ball_depth_mm,
        life_years=case.years(case.life_km),
        assessment=assess(case.axis, decisive),
        family=case.catalog.rail_series(trial.block.series),
        diagnostics=(*decisive, *diagnose_extras(case), *result.diagnostics),
    )
