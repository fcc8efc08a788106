"""When no guide passes, find the one that needs the least change, and say what to change."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from railcode.diagnostics import RAIL_TOO_LONG, Finding
from railcode.fields import SYMBOL_FIELDS
from railcode.messages import Message, all_of, msg, with_page_variant
from railcode.sizing.selection.trials import CodeBuilder, Trial, try_block
from railcode.sizing.selection_models import Nearest, Obstacle

# Guides are ranked by the cost of their changes. Every change costs this much, and relaxing a
# requirement also costs the logarithm of the ratio by which it is missed.
_COST_OF_A_CHANGE = 0.1
# The extra cost of each way to fix a code. Joints are free, as they leave the machine as it is.
_JOINTS_COST, _OVERTRAVEL_COST, _OPTION_COST = 0.0, 0.05, 0.2
_MAX_CONCESSIONS = 3


class _Concession(NamedTuple):
    """Something that the user could give up so that a valid code can be built."""

    change: Message
    cost: float
    settings: dict[str, Any]  # the fields of the CodeBuilder to change
    dropped: str | None = None  # the option field to drop from the wishes


class _NearMiss(NamedTuple):
    """A block's first trial, the concessions that make its code valid, and its trial with them."""

    first: Trial
    concessions: tuple[_Concession, ...]
    retried: Trial  # with those concessions made

    @property
    def rank(self) -> tuple[int, float]:
        """A sort key: the number of code errors that remain, then the cost of all changes."""
        costs = [each.cost for each in self.concessions]
        costs += [math.log(each.ratio) for each in self.retried.shortfalls]
        return len(self.retried.code_errors), sum(costs) + _COST_OF_A_CHANGE * len(costs)


def find_nearest(trials: Sequence[Trial], builder: CodeBuilder) -> tuple[Trial, Nearest]:
    """Find the guide that needs the least change, and return its trial and its obstacles.

    Of guides that are equally near, the first wins.
    """
    best = min((_try_concessions(trial, builder) for trial in trials), key=lambda each: each.rank)
    change = all_of(each.change for each in best.concessions) if best.concessions else None
    obstacles = [
        Obstacle(requirement=error.rule, message=error.message, change=change)
        for error in best.first.code_errors
    ]
    obstacles += [
        Obstacle(requirement=each.requirement, message=each.message, change=each.change)
        for each in best.retried.shortfalls
    ]
    code = best.retried.code.canonical if all(each.change for each in obstacles) else None
    return best.retried, Nearest(
        model=best.first.block.model, obstacles=tuple(obstacles), code=code
    )


def _try_concessions(trial: Trial, builder: CodeBuilder) -> _NearMiss:
    """Find the fewest concessions that give a trial's block a valid code, if any do."""
    possible = list(_list_concessions(trial.code_errors, builder))
    for count in range(1, _MAX_CONCESSIONS + 1):
        for chosen in itertools.combinations(possible, count):
            relaxed = _apply_concessions(builder, chosen)
            if not relaxed.build_code(trial.block)[1]:
                return _NearMiss(trial, chosen, try_block(trial.block, relaxed))
    return _NearMiss(trial, (), trial)


def _list_concessions(errors: list[Finding], builder: CodeBuilder) -> Iterator[_Concession]:
    """Yield the concessions that could remove these errors, cheapest first."""
    if any(error.rule == RAIL_TOO_LONG for error in errors):
        if not builder.allow_joints:
            change = with_page_variant(
                msg("allow joints (--allow-joints)"), on_page=msg("tick Allow joints")
            )
            yield _Concession(change, _JOINTS_COST, {"allow_joints": True})
        if builder.overtravel_mm:
            yield _Concession(msg("leave less overtravel"), _OVERTRAVEL_COST, {"overtravel_mm": 0})
    blamed = {field for error in errors for field in (error.field, *error.related)}
    for field in SYMBOL_FIELDS:
        if field in blamed and (symbol := builder.wishes.symbol(field)):
            yield _Concession(msg("do without {symbol}", symbol=symbol), _OPTION_COST, {}, field)


def _apply_concessions(builder: CodeBuilder, concessions: Sequence[_Concession]) -> CodeBuilder:
    """Return a copy of the builder with these concessions made."""
    settings = {key: value for each in concessions for key, value in each.settings.items()}
    dropped = {each.dropped: None for each in concessions if each.dropped}
    axis = builder.axis
    if "overtravel_mm" in settings:
        axis = axis.model_copy(update={"overtravel_mm": None})
    return builder._replace(axis=axis, wishes=builder.wishes.model_copy(update=dropped), **settings)
