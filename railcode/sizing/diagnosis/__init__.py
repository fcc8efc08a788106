"""Check a guide on an axis against every sizing rule, and report errors and warnings.

Each rule takes a `Case` and yields diagnostics. `guide_rules.py` checks the guide against its
limits, `motion_rules.py` checks the stroke and the speeds, and `input_rules.py` looks for mistakes
in the input. If the guide passes, `omitted_inputs.py` tries likely values for the keys that were
left out. Read `diagnose_case` below first.
"""

from collections.abc import Iterator

from railcode.diagnostics import Diagnostic, has_error
from railcode.messages import msg
from railcode.sizing import rule_ids as ids
from railcode.sizing.case import Case
from railcode.sizing.diagnosis.guide_rules import diagnose_heat, diagnose_life
from railcode.sizing.diagnosis.input_rules import (
    describe_unused_keys,
    diagnose_foreign_number,
    diagnose_missing_load,
    diagnose_units,
)
from railcode.sizing.diagnosis.motion_rules import assume_least_acceleration, diagnose_motion
from railcode.sizing.diagnosis.omitted_inputs import diagnose_omissions
from railcode.sizing.loads.deflection import is_deflection_determined
from railcode.sizing.loads.table_loads import calculate_cycle_loads
from railcode.sizing.rule_ids import warning

# After one of these the axis is already in doubt, so omitted keys are not tried.
_SERIOUS_RULES = {ids.LIFE_TOO_SHORT, ids.STATIC_SAFETY, ids.NO_LEVER_ARM, ids.NO_LOAD}
# These rules already ask for a key, so it is not asked for twice.
_KEY_ASKED_BY_RULE = {
    ids.ACCELERATION_NEEDED: "motion.acceleration_m_s2",
    ids.CYCLE_RATE: "motion.speed_m_s",
}


def diagnose_case(case: Case) -> list[Diagnostic]:
    """Run every rule that bears on life or safety, and return the diagnostics in their order."""
    accelerated, acceleration_warning = assume_least_acceleration(case)
    found = [
        *diagnose_missing_load(accelerated),
        *filter(None, [acceleration_warning]),
        *diagnose_as_given(case),
    ]
    return [*found, *diagnose_defaults(case, found)]


def diagnose_as_given(case: Case) -> Iterator[Diagnostic]:
    """Run the rules that judge the axis as it is given, without trying other values."""
    yield from diagnose_life(case)
    yield from diagnose_motion(case)
    yield from diagnose_units(case)
    yield from diagnose_foreign_number(case)
    yield from (warning(ids.UNUSED_KEY, message) for message in describe_unused_keys(case))
    yield from diagnose_heat(case)


def diagnose_extras(case: Case) -> Iterator[Diagnostic]:
    """Warn of extra results that cannot be given. These do not bear on life or safety."""
    axis = case.axis
    if axis.operation and case.cycle.per_min is None:
        message = msg("a life in years needs the stroke and the cycles a minute")
        yield warning(ids.UNUSED_KEY, message)
    if axis.block_stiffness_n_um and not axis.point:
        message = msg("a stiffness is given, but no point whose deflection is wanted")
        yield warning(ids.UNUSED_KEY, message)
    if axis.point and not is_deflection_determined(case.table, calculate_cycle_loads(case.table)):
        message = msg(
            "with one rail, or one block per rail, the blocks tip under a moment of their own, and "
            "a radial stiffness does not say how far; so no deflection is given"
        )
        yield warning(ids.DEFLECTION_UNKNOWN, message)


def diagnose_defaults(case: Case, found: list[Diagnostic]) -> Iterator[Diagnostic]:
    """Warn of defaults that may hide a failure, unless `found` already shows a serious problem."""
    rules = {each.rule for each in found}
    if not (has_error(found) or rules & _SERIOUS_RULES):
        yield from diagnose_omissions(
            case, {_KEY_ASKED_BY_RULE[rule] for rule in rules & set(_KEY_ASKED_BY_RULE)}
        )
