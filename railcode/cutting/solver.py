"""Improve a simple cutting plan with HiGHS, one goal after another.

No goal is met at the cost of an earlier one. They are: serve as much as the stock allows, open the
fewest new bars, take the most from remnants, and leave the longest remnants.
"""

import math
import time
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from railcode.cutting.flow_model import TOLERANCE, Arc, FlowModel, Goal, Result
from railcode.cutting.packing import UM_PER_MM, FilledBar, Job, count_pieces, pack_longest_first

_ARCS_PER_SECOND = 20_000  # a larger model would use up the time limit before its first bound
_FEW_BARS = 6  # the exact search plans so many at once
_REMNANT_STEP = 10 * UM_PER_MM  # finer steps would give costs too large for HiGHS to keep exact
_SERVING_ENDS_AT = 0.4  # of the time limit
_SAVING_BARS_ENDS_AT = 0.8
_TIDYING_SHARE = 0.2  # for each goal after those


class Solution(NamedTuple):
    """A plan, and a number of new bars that no plan which serves as much can go below."""

    plan: list[FilledBar]
    fewest_new_bars: int
    is_optimal: bool  # it serves the most with the fewest new bars, and HiGHS proved that


def solve(job: Job, seconds: float) -> Solution:
    """Return the best plan that is found within the time. It is never worse than the simple one."""
    began = time.monotonic()
    plan = pack_longest_first(job)
    if not plan:
        return Solution(plan, 0, is_optimal=True)  # no piece fits on any bar
    places = sum(bar.length // job.pitch for bar in job.bars) * len(job.demand)
    if places > _ARCS_PER_SECOND * seconds:
        return Solution(plan, _count_bars_by_length(job, plan), is_optimal=False)

    def cost_of_shortfall(arc: Arc) -> int:
        return -(arc.piece.length // UM_PER_MM) if arc.piece else 0

    def cost_of_new_bar(arc: Arc) -> int:
        return int(arc.opens_bar and not job.bars[arc.bar].is_remnant)

    def cost_of_unused_remnants(arc: Arc) -> int:
        return cost_of_shortfall(arc) * job.bars[arc.bar].is_remnant

    def cost_of_short_remnants(arc: Arc) -> int:
        # Squares make one long remnant worth more than two short ones.
        opened = job.bars[arc.bar].length * arc.opens_bar
        return (opened // _REMNANT_STEP) ** 2 - (arc.leftover // _REMNANT_STEP) ** 2

    model, serves_most = FlowModel(job, with_leftovers=False), True
    kept: list[Goal] = []
    if count_pieces(plan) != model.servable:
        result = _minimize(model, cost_of_shortfall, plan, kept, began + seconds * _SERVING_ENDS_AT)
        plan, serves_most, kept = (
            result.plan,
            _is_proved(model, cost_of_shortfall, result),
            [cost_of_shortfall],
        )
    plan, bound = _minimize(
        model, cost_of_new_bar, plan, kept, began + seconds * _SAVING_BARS_ENDS_AT
    )
    fewest = max(math.ceil(max(bound, 0) - TOLERANCE), _count_bars_by_length(job, plan))
    kept.append(cost_of_new_bar)
    model = FlowModel(job, with_leftovers=True)
    has_choice = len({bar.is_remnant for bar in job.bars}) > 1
    for goal in (
        (cost_of_unused_remnants, cost_of_short_remnants)
        if has_choice
        else (cost_of_short_remnants,)
    ):
        deadline = min(began + seconds, time.monotonic() + seconds * _TIDYING_SHARE)
        plan = _minimize(model, goal, plan, kept, deadline).plan
        kept.append(goal)
    return Solution(plan, fewest, serves_most and model.measure(cost_of_new_bar, plan) <= fewest)


def _minimize(
    model: FlowModel, goal: Goal, plan: list[FilledBar], kept: Sequence[Goal], deadline: float
) -> Result:
    """Try the quick ways first, and stop as soon as the plan meets the bound."""
    result = model.round_relaxation(goal, plan, kept, (time.monotonic() + 3 * deadline) / 4)
    for improve in (_replan_emptiest_bars, FlowModel.search_exactly):
        if not _is_proved(model, goal, result) and time.monotonic() < deadline:
            plan, bound = improve(model, goal, result.plan, kept, deadline)
            result = Result(plan, max(bound, result.bound))
    return result


def _is_proved(model: FlowModel, goal: Goal, result: Result) -> bool:
    return model.measure(goal, result.plan) < result.bound + 1 - TOLERANCE  # values are whole


def _replan_emptiest_bars(
    model: FlowModel, goal: Goal, plan: list[FilledBar], kept: Sequence[Goal], deadline: float
) -> Result:
    """Search exactly on the few bars with the most room. That proves nothing about the whole."""
    job = model.job
    by_room = sorted(
        plan, key=lambda each: sum(p.length for p in each.pieces) - job.bars[each.bar].length
    )
    emptiest, settled = by_room[:_FEW_BARS], by_room[_FEW_BARS:]
    if not settled:
        return Result(plan, -math.inf)
    taken = Counter(each.bar for each in settled)
    bars = [
        bar if bar.in_stock is None else bar._replace(in_stock=bar.in_stock - taken[index])
        for index, bar in enumerate(job.bars)
    ]
    rest = job._replace(demand=job.demand - count_pieces(settled), bars=bars)
    small = FlowModel(rest, with_leftovers=model.with_leftovers)
    return Result(settled + small.search_exactly(goal, emptiest, kept, deadline).plan, -math.inf)


def _count_bars_by_length(job: Job, plan: list[FilledBar]) -> int:
    """Return how many new bars a plan's pieces would need if there were no waste at all."""
    needed = sum(piece.length for piece in count_pieces(plan).elements())
    needed -= sum(bar.length * (bar.in_stock or 0) for bar in job.bars if bar.is_remnant)
    longest = max((bar.length for bar in job.bars if not bar.is_remnant), default=0)
    return -(-needed // longest) if needed > 0 else 0
